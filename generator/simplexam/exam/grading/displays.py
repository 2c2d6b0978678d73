"""A task and its worked solution with the prose left out."""

from collections.abc import Sequence
from typing import NamedTuple

from simplexam.document.blocks import Block, Boxed, Formula, Heading, Keep, Paragraph, Table, row_as_text, walk
from simplexam.document.conventions import without_conventions
from simplexam.document.figure import Figure
from simplexam.document.text import Emphasis, Math, Text, joined, text
from simplexam.explain.layouts.fitting import without_margin

_BETWEEN = ";\u2002 "


class Display(NamedTuple):
    """The tables, formulas or picture of one passage of a key, under the words in bold that open it."""

    title: Text
    blocks: list[Block]


def displays(solution: Sequence[Block]) -> list[Display]:
    """A tableau keeps its ratios and its pivot, and loses its row operations. A drawn table counts as a table."""
    found = [Display((), [])]
    for block in walk(without_conventions(solution)):
        match block:
            case Heading(title):
                found.append(Display((Emphasis(title),), []))
            case Paragraph((Emphasis() as lead, *_)):
                found.append(Display((lead,), []))
            case Boxed():
                found.append(Display((), []))
            case Figure(instead=()):
                found += [Display((), [block]), Display((), [])]
            case Table():
                found[-1].blocks.append(without_margin(block))
            case Formula() | Figure():
                found[-1].blocks.append(block)
    return [display for display in found if display.blocks]


def run_in(statement: Sequence[Block]) -> list[Block]:
    """A statement without the conventions, and with its programme as running text."""
    blocks: list[Block] = []
    for block in walk(without_conventions(statement)):
        match block:
            case Table(rows, tight=True) if not block.rules_above:
                blocks.append(Paragraph(joined(_BETWEEN, map(row_as_text, rows))))
            case Formula(parts) if isinstance(last := blocks[-1], Paragraph) and isinstance(last.text[-1], Math):
                blocks[-1] = Paragraph(text(last.text, _BETWEEN, joined(" ", parts)))
            case Keep():
                pass
            case _:
                blocks.append(block)
    return blocks
