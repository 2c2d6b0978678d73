"""Page breaks of a sheet, placed without an engine, so that every engine prints the same number of pages.

The heights are estimates, in centimetres. A `SheetPage` absorbs their error: its room to work stretches or shrinks.
"""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

from simplexam.document import formula
from simplexam.document.blocks import (
    Block,
    Boxed,
    Fields,
    Formula,
    Grids,
    Heading,
    Image,
    Items,
    Keep,
    Page,
    Paragraph,
    Section,
    SheetPage,
    Space,
    Table,
)
from simplexam.document.figure import Figure
from simplexam.document.text import Math, Text
from simplexam.render import extent, flow

_TEXT_HEIGHT = {"a4": 25.7, "letter": 23.9}
_TEXT_WIDTH = 17.0
_POINT = 0.03515
# What `extent` overstates an average line by.
_GENEROUS = 1.12
# The share of its room that a task may be left with, to save a page.
_SQUEEZE = 0.6
# Room runs on to another page if it is more than the first of these, and most of it or the second would be lost.
_LEAST, _MOST_LOST = 4.0, 10.0


class TaskWithSpace(NamedTuple):
    """A task and what follows it. `continued` heads the pages that its room runs on to."""

    statement: Sequence[Block]
    grids: Sequence[Grids]
    room: float
    continued: Block


def paginated(front: Section, tasks: Sequence[TaskWithSpace], page: Page) -> list[SheetPage]:
    """The pages of a sheet that starts with the title and the blocks of `front`."""
    em, full = page.font_size * _POINT, _TEXT_HEIGHT[page.paper]
    pages: list[list[Block]] = [[]]
    filled = [0.0]
    free = full - _title_height(front, page)

    def turn(*top: Block) -> None:
        nonlocal free
        pages.append(list(top))
        filled.append(height(top, em))
        free = full - filled[-1]

    def put(blocks: Sequence[Block], *top: Block, below: float = 0) -> None:
        nonlocal free
        needed = height(blocks, em)
        if needed + below > free and pages[-1]:
            turn(*top)
        pages[-1] += blocks
        filled[-1] += needed
        free -= needed

    for block in front.blocks:
        put([block])
    for number, task in enumerate(tasks):
        # The first task stays under the heading if it can, even if its room must follow overleaf.
        put(task.statement, below=(height(task.grids[:1], em) or _SQUEEZE * task.room) if number else 0)
        for row in task.grids:
            put([row], task.continued)
        room = task.room
        while room > _LEAST and free < max(_SQUEEZE * room / 2, room - _MOST_LOST):
            pages[-1].append(Space(room))
            room -= max(free, 0)
            turn(task.continued)
        if room:
            pages[-1].append(Space(room))
            free -= (1 + _SQUEEZE) / 2 * room
    return [SheetPage(tuple(blocks), used) for blocks, used in zip(pages, filled, strict=True)]


def height(blocks: Sequence[Block], em: float) -> float:
    """A little more than the blocks take, with the space between them, in type of `em` centimetres."""
    return em * sum(_ems(block, em) for block in blocks)


def _title_height(front: Section, page: Page) -> float:
    em = page.font_size * _POINT
    line = _TEXT_WIDTH / em * (0.66 if page.logo else 1)
    ems = 1.35 * _text((front.title,), line / 1.5) + sum(0.35 + _text(detail, line) for detail in front.details)
    return max(em * ems, 1.8 if page.logo else 0) + 1.5 * em


def _ems(block: Block, em: float) -> float:
    line = _TEXT_WIDTH / em
    match block:
        case Heading(text, _, note):
            return 1.7 + _text(text + note, line / 1.3)
        case Paragraph(text, _):
            return 0.5 + _text(text, line)
        case Items(items):
            return 0.3 + sum(0.3 + _text(text, line - 2) for _, text in items)
        case Formula(parts):
            lines = ceil(sum(2 + extent.display_width(part) for part in parts) / line / _GENEROUS)
            return lines * (0.9 + max((_text((part,), float("inf")) for part in parts), default=0))
        case Table(tight=True):
            return 0.9 + len(block.rows) * (1.6 if flow.has_fractions(block) else 1.35)
        case Table(rows, align):
            least = block.cell_size[1] / em if block.cell_size else 0
            rooms = [line / len(align) if column == "p" else float("inf") for column in align]
            return 1 + sum(max(least, 0.5 + max(map(_text, (cell.text for cell in row), rooms))) for row in rows)
        case Keep(blocks) | Boxed(blocks):
            return 2.5 * isinstance(block, Boxed) + sum(_ems(inner, em) for inner in blocks)
        case Fields():
            return 2.8
        case Grids(_, count, _, (_, high)):
            return 1.3 + count * high / em
        case Space() | Figure() | Image():
            return 1 + block.height / em
    return 0


def _text(text: Text, line: float) -> float:
    lines = 1 if line == float("inf") else max(1, ceil(extent.text_width(text) / _GENEROUS / line))
    tall = (span.tex for span in text if isinstance(span, Math) and formula.is_tall(span.tex))
    return 1.25 * lines + sum(1 + 1.4 * tex.count(r"\\") for tex in tall)
