"""Generous guesses of how much room a block takes, in ems.

Measuring in Typst multiplies its time and memory, so only a block that might not fit is measured.
"""

from functools import lru_cache
from itertools import zip_longest
from math import ceil, inf

from simplexam.document import formula as f
from simplexam.document.blocks import Block, Boxed, Cell, Formula, Heading, Image, Items, Keep, Paragraph, Space, Table
from simplexam.document.figure import Figure
from simplexam.document.text import Emphasis, Math, Text, spelt_out

# What an average line is overstated by.
GENEROUS = 1.12
_EMS_A_CENTIMETRE = 2.85
NARROWEST_WRAP = 6.0
_AROUND = {"binary": 0.45, "relation": 0.56, "punctuation": 0.17, "operator": 0.7}
_NARROW = frozenset(" \u00a0,.;:!|()[]ijlí'")
_MEDIUM = frozenset("0123456789abcdefghknopqrstuvxyzáčďéěňóřšťúůýž/")


def text_width(text: Text) -> float:
    if len(text) == 1 and isinstance(text[0], Math):
        # As in nearly every cell.
        return _formula_width(text[0].tex)
    return sum(
        _formula_width(span.tex)
        if isinstance(span, Math)
        else 1.15 * text_width(span.text)
        if isinstance(span, Emphasis)
        else _string_width(span)
        for span in spelt_out(text)
    )


def table_width(table: Table, wrapped: float = inf) -> float:
    """With the columns that may wrap cut down to the width `wrapped`."""
    padding = 0 if table.tight else 1.1
    least = table.cell_size[0] * _EMS_A_CENTIMETRE if table.cell_size else 0
    widths = (max(text_width(cell.text) for cell in column) for column in zip_longest(*table.rows, fillvalue=Cell()))
    limits = (wrapped if align == "p" else inf for align in table.align)
    return sum(max(least, padding + width) for width in map(min, widths, limits))


def display_width(part: Math) -> float:
    return _formula_width(part.tex, displayed=True)


def least_width(block: Block) -> float:
    """The shortest line in which a display need not shrink or wrap."""
    match block:
        case Table():
            return table_width(block)
        case Formula(parts):
            return max(map(display_width, parts), default=0)
        case Figure() | Image():
            return block.width * _EMS_A_CENTIMETRE
    return 0


def height(block: Block, line: float) -> float:
    """The height of a block, with the space around it, where a line is `line` ems long."""
    match block:
        case Heading(text, _, note):
            return 2 + _text_height(text + note, line / 1.3)
        case Paragraph(text, _):
            return 1 + _text_height(text, line)
        case Items(items):
            return sum(1 + _text_height((label, *text), line / 1.3) for label, text in items)
        case Formula(parts):
            return sum(2.5 + _text_height((part,), float("inf")) for part in parts)
        case Table(rows, align):
            least = block.cell_size[1] * _EMS_A_CENTIMETRE if block.cell_size else 0
            room = [NARROWEST_WRAP if column == "p" else float("inf") for column in align]
            return 1 + sum(max(least, 0.4 + max(map(_text_height, (c.text for c in row), room))) for row in rows)
        case Keep(blocks, columns) if columns:
            return 2 + max((height(inner, line / columns) for inner in blocks), default=0)
        case Keep(blocks) | Boxed(blocks):
            return 2 + sum(height(inner, line - 1.5) for inner in blocks)
        case Space() | Figure() | Image():
            return 1 + block.height * _EMS_A_CENTIMETRE
    return 0


@lru_cache(1 << 12)
def _text_height(text: Text, line: float) -> float:
    lines = 1 if line == float("inf") else ceil(1.1 * text_width(text) / line)
    tall = [span.tex for span in text if isinstance(span, Math) and f.is_tall(span.tex)]
    return 1.4 * lines + sum(1.8 * (1 + tex.count(r"\\")) for tex in tall)


@lru_cache(f.CACHE_SIZE)
def _string_width(literal: str) -> float:
    return sum(0.4 if character in _NARROW else 0.58 if character in _MEDIUM else 1.1 for character in literal)


@lru_cache(f.CACHE_SIZE)
def _formula_width(tex: str, *, displayed: bool = False) -> float:
    return _width(f.parse(tex), 1.0 if displayed or r"\dfrac" in tex else 0.8)


def _width(nodes: f.Nodes, fraction: float) -> float:
    """`fraction` is the scale of a numerator."""
    total = 0.0
    for node in nodes:
        match node:
            case f.Symbol(glyph, role):
                total += (0.8 if glyph in "+−=<>≤≥" else _string_width(glyph)) + _AROUND.get(role, 0)
            case f.Words(literal, _):
                total += _string_width(literal)
            case f.Gap(ems):
                total += ems
            case f.Group(body):
                total += _width(body, fraction)
            case f.Quotient(_, above, below):
                total += 0.25 + fraction * max(_width(above, 0.8), _width(below, 0.8))
            case f.Scripts(base, below, above, primes):
                scripts = max(_width(below or (), 0.8), _width(above or (), 0.8))
                total += _width((base,), fraction) + 0.8 * scripts + 0.4 * primes
            case f.Fenced(_, body, _):
                total += 1.6 + _width(body, fraction)
            case f.Styled(command, body):
                total += 1.15 * _width(body, fraction) + 0.6 * (command == "boxed")
            case f.Matrix(rows, _):
                count = max(map(len, rows), default=0)
                total += 1 + sum(0.9 + max(_width(row[j], 1) for row in rows if j < len(row)) for j in range(count))
    return total
