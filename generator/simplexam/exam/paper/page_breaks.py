"""Page breaks of a sheet, placed without an engine, so that every engine prints the same number of pages.

The heights are estimates, in centimetres. A `SheetPage` absorbs their error: its room to work stretches or shrinks.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from simplexam.document import formula
from simplexam.document.blocks import (
    TEXT_WIDTH,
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
from simplexam.document.text import Math, Text, spelt_out
from simplexam.render import extent, flow

# In ems: a line shorter than the first of these loses about the second at its ragged end.
_SHORT_LINE, _RAGGED = 39, 2
# The share of its room that a task may be left with, to save a page.
_SQUEEZE = 0.6
# The share of a page that one paragraph may take, in a statement that needs several.
_TALLEST = 0.6
# What a teacher's picture may shrink to, so that the first task stays under the heading, and a little to spare.
_LEAST_PICTURE, _ROUNDING = 0.7, 0.001
# Room runs on to another page if it is more than the first of these, and most of it or the second would be lost.
_LEAST, _MOST_LOST = 4.0, 10.0


class TaskWithSpace(NamedTuple):
    """A task and what follows it. `continued` heads the pages that its room runs on to."""

    statement: Sequence[Block]
    grids: Sequence[Block]
    room: float
    continued: Block


def paginated(front: Section, tasks: Sequence[TaskWithSpace], page: Page) -> list[SheetPage]:
    """The pages of a sheet that starts with the title and the blocks of `front`."""
    em, full = page.em, page.text_height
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

    for block in _pieces(front.blocks, full, em):
        put([block])
    for number, task in enumerate(tasks):
        # The first task stays under the heading if it can, even if its room must follow overleaf.
        if not number and (runs := _under_heading(task.statement, free, full, em)):
            below = 0.0
        elif height(task.statement, em) <= full:
            runs, below = [task.statement], (height(task.grids[:1], em) or _SQUEEZE * task.room) if number else 0
        else:
            runs, below = _runs(_pieces(task.statement, _TALLEST * full, em)), full / 2 if number else 0
        put(runs[0], below=below)
        for run in runs[1:]:
            put(run, task.continued)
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


def _under_heading(statement: Sequence[Block], free: float, full: float, em: float) -> Sequence[Sequence[Block]]:
    """A statement that only its picture keeps off the first page: with a smaller picture, or cut before it."""
    blocks = [inner for block in statement for inner in (block.blocks if isinstance(block, Keep) else [block])]
    cut = next((k for k, block in enumerate(blocks) if isinstance(block, Figure | Image)), 0)
    words, rest, excess = blocks[:cut], blocks[cut:], height(statement, em) - free
    if excess <= 0 or len(words) < 2 or height(words, em) > free or height(rest, em) > full:
        return []
    # A figure is there to be drawn in or measured, so it keeps its size.
    if isinstance(picture := rest[0], Image) and (scale := 1 - excess / picture.height) >= _LEAST_PICTURE:
        return [[*words, picture.scaled(scale - _ROUNDING), *rest[1:]]]
    return [words, rest]


def _pieces(blocks: Sequence[Block], most: float, em: float) -> Iterator[Block]:
    """The blocks, with any that is taller than `most` taken apart if it can be."""
    for block in blocks:
        parts: Sequence[Block] = ()
        match block:
            case _ if height([block], em) <= most:
                pass
            case Keep(inner):
                parts = inner
            case Items(items) if items[1:]:
                parts = [Items((item,)) for item in items]
            case Items(((label, text),)):
                parts = [Items(((mark, half),)) for mark, half in zip((label, ""), _halves(text), strict=False)]
            case Paragraph(text, small):
                parts = [Paragraph(half, small) for half in _halves(text)]
        yield from _pieces(parts, most, em) if parts else [block]


def _runs(blocks: Iterable[Block]) -> Sequence[Sequence[Block]]:
    """A page may end after each of these, but not after a heading or inside a sentence."""
    runs: list[list[Block]] = []
    for block in blocks:
        if runs and (
            isinstance(last := runs[-1][-1], Heading) or (isinstance(last, Paragraph) and flow.is_display(block))
        ):
            runs[-1].append(block)
        else:
            runs.append([block])
    return runs


def _halves(text: Text) -> list[Text]:
    """Cut near the middle, between sentences if there are several. Nothing if the text has no space."""
    words = [
        word for span in spelt_out(text) for word in (re.split("(?<= )", span) if isinstance(span, str) else [span])
    ]
    words = list(filter(None, words))
    # A full stop and its space may come as two spans.
    ends = ["".join(word if isinstance(word, str) else "x" for word in pair) for pair in pairwise(["", *words])]
    for end in (". ", " "):
        if cuts := [k for k, word in enumerate(ends[:-1], 1) if word.endswith(end)]:
            cut = min(cuts, key=lambda k: abs(2 * k - len(words)))
            return [tuple(words[:cut]), tuple(words[cut:])]
    return []


def _title_height(front: Section, page: Page) -> float:
    em = page.em
    line = page.line * (0.66 if page.logo else 1)
    ems = 1.35 * _text((front.title,), line / 1.5) + sum(0.35 + _text(detail, line) for detail in front.details)
    return max(em * ems, 1.8 if page.logo else 0) + 1.5 * em


def _ems(block: Block, em: float) -> float:
    line = TEXT_WIDTH / em
    running = line - _RAGGED * (line < _SHORT_LINE)
    match block:
        case Heading(text, _, note):
            return 1.7 + _text(text + note, line / 1.3)
        case Paragraph(text, _):
            return 0.5 + _text(text, running)
        case Items(items):
            return 0.3 + sum(0.3 + _text(text, running - 2) for _, text in items)
        case Formula(parts):
            lines = ceil(sum(2 + extent.display_width(part) for part in parts) / line / extent.GENEROUS)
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
    lines = max(1, ceil(extent.text_width(text) / extent.GENEROUS / line))
    tall = (span.tex for span in text if isinstance(span, Math) and formula.is_tall(span.tex))
    return 1.25 * lines + sum(1 + 1.4 * tex.count(r"\\") for tex in tall)
