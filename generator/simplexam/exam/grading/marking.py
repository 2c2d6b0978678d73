"""The marking scheme as the key prints it."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import zip_longest

from simplexam.document.blocks import Block, Cell, Table
from simplexam.document.text import bold
from simplexam.exercises.steps import Step
from simplexam.explain.style import Style
from simplexam.publish.record import SheetItem
from simplexam.publish.scheme import scheme
from simplexam.render.extent import text_width

# A scheme with more lines is set in two columns.
_TALL = 7
# In ems.
_LINE, _POINTS_WIDTH = 46, 5


def marking_table(task: SheetItem, style: Style, steps: Sequence[Step] = ()) -> list[Block]:
    lines = scheme(task, style, steps)
    if not lines:
        return []
    total = sum((line.points for line in lines), Decimal(0))
    head = (style.cell("exam.marking.title"), style.cell("exam.marking.points"))
    foot = (style.cell("exam.marking.total"), Cell(bold(style.decimal(total))))
    body = [(Cell(line.lettered(task)), Cell((style.decimal(line.points),))) for line in lines]
    across = 2 if len(lines) > _TALL else 1
    wraps = across * (_POINTS_WIDTH + max(text_width(row[0].text) for row in body)) > _LINE
    rows: list[tuple[Cell, ...]] = [head, *body, foot]
    if across == 2:
        half, gap = (len(body) + 1) // 2, (Cell(), Cell())
        pairs = zip_longest(body[:half], body[half:], fillvalue=gap)
        rows = [(*head, Cell(), head[1]), *(left + right for left, right in pairs), gap + foot]
    rules = frozenset({1, len(rows) - 1}), frozenset({2} if across == 2 else ())
    return [Table(tuple(rows), ("pc" if wraps else "lc") * across, *rules)]
