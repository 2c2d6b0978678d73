"""Blocks for type so large that a line holds few words. What can be broken is, as an engine would only shrink it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from simplexam.document.blocks import (
    TEXT_WIDTH,
    Block,
    Boxed,
    Cell,
    Fields,
    Formula,
    Image,
    Items,
    Keep,
    Page,
    Paragraph,
    Table,
    formula,
    row_as_text,
)
from simplexam.document.figure import Figure
from simplexam.document.text import Emphasis, Math, Span, Text, bold, joined, spelt_out, text
from simplexam.exam.paper.formula_breaks import broken
from simplexam.explain.layouts.fitting import fitted
from simplexam.render import extent

# In ems: what a frame or a list's label takes from the line.
_INDENT = 2
# A table of numbers is read best whole, so it may shrink to this before it is cut between columns.
_LEAST_SCALE = 0.75
# The share of the page's height that a picture may grow to.
_TALLEST = 0.6


def enlarged(blocks: Sequence[Block], page: Page) -> list[Block]:
    """In type of a usual size, the blocks as they are."""
    return [new for block in blocks for new in _enlarged(block, page)] if page.zoom > 1 else list(blocks)


def _enlarged(block: Block, page: Page) -> Sequence[Block]:
    room = page.line - _INDENT
    match block:
        case Keep(inner) | Boxed(inner):
            return [block._replace(blocks=tuple(enlarged(inner, page)))]
        case Paragraph(words):
            return [block._replace(text=_breakable(words, room))]
        case Items(items):
            return [Items(tuple((label, _breakable(item, room)) for label, item in items))]
        case Formula(parts):
            room *= extent.GENEROUS
            return [Formula(tuple(Math(piece) for part in parts for piece in broken(part.tex, room, displayed=True)))]
        case Fields(fields):
            return [_field(label, value, room) for label, value, _ in fields]
        case Table(cell_size=None) if extent.table_width(block) > page.line * extent.GENEROUS:
            return _system(block, page) if block.tight else _table(block, page)
        case Figure() | Image():
            most = min(page.zoom, TEXT_WIDTH / block.width, _TALLEST * page.text_height / block.height)
            return [block.scaled(max(1, most))]
    return [block]


def _breakable(words: Text, room: float) -> Text:
    """With a space inside any formula or word that is longer than a line."""

    def spaced(span: Span) -> Text:
        if isinstance(span, Math):
            return joined(" ", map(Math, broken(span.tex, room)))
        if isinstance(span, Emphasis):
            return (replace(span, text=_breakable(span.text, room / 1.15)),)
        return (re.sub(r"[^ ]{12,}", lambda word: " ".join(_cut(word[0], room)), str(span)),)

    return text(*map(spaced, spelt_out(words)))


def _cut(word: str, room: float) -> Iterator[str]:
    while word:
        end = next((k for k in range(1, len(word)) if extent.text_width((word[: k + 1],)) > room), len(word))
        yield word[:end]
        word = word[end:]


def _field(label: str, value: str, room: float) -> Block:
    whole = text(label, " ", bold(value))
    return Fields(((label, value, 1.0),)) if extent.text_width(whole) <= room else Paragraph(_breakable(whole, room))


def _scale(table: Table, page: Page) -> float:
    """About what an engine would shrink the table to."""
    return page.line * extent.GENEROUS / max(extent.table_width(table, extent.NARROWEST_WRAP), 1)


def _system(table: Table, page: Page) -> list[Block]:
    """Words such as "subject to" go above their rows. Rows that are still too long give up their alignment."""
    if table.rules_above:
        return [table]
    starts = [i for i, row in enumerate(table.rows) if any(isinstance(span, str) for span in row[0].text)]
    blocks: list[Block] = []
    if starts[:1] == [0] and table.align[1:]:
        for start, end in zip(starts, [*starts[1:], None], strict=True):
            rest = table._replace(rows=table.rows[start:end])
            blocks += [Paragraph(table.rows[start][0].text), _columns(rest, range(1, len(table.align)))]
    else:
        for line in map(row_as_text, table.rows):
            formulas = [span.tex.replace(r"\frac", r"\tfrac") for span in line if isinstance(span, Math)]
            blocks.append(formula(*formulas) if len(formulas) == len(line) else Paragraph(line))
    return enlarged(blocks, page)


def _table(table: Table, page: Page) -> list[Block]:
    """First the margin goes below the table, then words wrap, and last the columns are dealt to several tables."""
    if not (table.rules_above or table.rules_before):
        return enlarged([Paragraph(joined("\u2002 ", (cell.text for cell in row))) for row in table.rows], page)
    bare, *notes = fitted(table, page.line)
    assert isinstance(bare, Table)
    columns = zip(bare.align, zip_longest(*bare.rows, fillvalue=Cell()), strict=False)
    align = "".join("p" if any(_is_wordy(cell.text) for cell in column) else old for old, column in columns)
    return [*_in_parts(bare._replace(align=align), page), *enlarged(notes, page)]


def _is_wordy(words: Text) -> bool:
    has_space = any(isinstance(span, str) and " " in span for span in words)
    return has_space and extent.text_width(words) > extent.NARROWEST_WRAP


def _in_parts(table: Table, page: Page) -> list[Table]:
    """Each part of a framed table repeats the columns that label the rows."""
    count = len(table.align)
    stub = min(table.rules_before - {0}, default=count) if 0 in table.rules_before else count
    parts = [table]
    while min(_scale(part, page) for part in parts) < _LEAST_SCALE and len(parts) < count - stub:
        edges = [stub + (count - stub) * k // (len(parts) + 1) for k in range(len(parts) + 2)]
        parts = [_columns(table, [*range(stub), *range(*edge)]) for edge in pairwise(edges)]
    return parts


def _columns(table: Table, kept: Sequence[int]) -> Table:
    edges = {k for k, j in enumerate(kept) if j in table.rules_before or (k and kept[k - 1] != j - 1)}
    return table._replace(
        rows=tuple(tuple(row[j] for j in kept if j < len(row)) for row in table.rows),
        align="".join(table.align[j] for j in kept),
        rules_before=frozenset(edges | ({len(kept)} if len(table.align) in table.rules_before else set())),
        ruled_columns=None,
    )
