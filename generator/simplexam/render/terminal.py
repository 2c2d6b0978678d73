"""Blocks as text for a terminal. It imports nothing heavy, because `solve` must start fast."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby

from simplexam.document import formula
from simplexam.document.blocks import Block, Boxed, Cell, Formula, Heading, Items, Keep, Paragraph, Table
from simplexam.document.figure import Figure
from simplexam.document.text import NBSP, Emphasis, Math, Text, spelt_out
from simplexam.render import flow
from simplexam.render.literal import clean
from simplexam.render.unicode import plain, spell, to_unicode

__all__ = ["plain", "to_terminal"]

_STYLES = {"bold": "1", "faint": "2", "heading": "1;4", "line": "36", "pivot": "1;7;33"}
_ANSI = re.compile(r"\x1b\[[\d;]*m")
# By whether a rule goes up, down, left and right of the crossing.
_CROSSINGS = {"1111": "┼", "0111": "┬", "1011": "┴", "1101": "├", "1110": "┤"}
_CROSSINGS |= {"0101": "┌", "0110": "┐", "1001": "└", "1010": "┘"}


def to_terminal(blocks: Sequence[Block], colour: bool = False, width: int = 80) -> str:
    """Text wrapped to `width`, without a final newline. Tables are never cut, and a figure is left out or replaced."""
    lines = _Screen(colour).blocks(flow.arranged(blocks), max(width, 20))
    return "\n".join(line.rstrip() for line in lines).replace(NBSP, " ")


class _Screen:
    def __init__(self, colour: bool) -> None:
        self.colour = colour

    def blocks(self, blocks: Sequence[Block], width: int) -> list[str]:
        parts = [lines for block in blocks if (lines := self._block(block, width))]
        return [line for lines in parts for line in ("", *lines)][1:]

    def _block(self, block: Block, width: int) -> list[str]:
        match block:
            case Heading(text, level, note):
                title = self._text(text, "heading" if level == 1 else "bold")
                lines = _wrap(title + (f" ({self._text(note)})" if note else ""), width)
                return [*lines, "═" * max(map(_width, lines))] if level == 1 and not self.colour else lines
            case Paragraph(text, small):
                return _wrap(self._text(text, "faint" if small else ""), width)
            case Formula(parts):
                return ["  " + line for line in _formulas(parts, width - 2)]
            case Table():
                return ["  " + line for line in self._table(block, width - 2)]
            case Items(items):
                indent = max((_width(clean(label)) for label, _ in items), default=0) + 1
                return [
                    _pad("" if i else clean(label), indent, "l") + line
                    for label, text in items
                    for i, line in enumerate(_wrap(self._text(text), width - indent))
                ]
            case Keep(inner) | Figure(instead=inner):
                return self.blocks(inner, width)
            case Boxed(inner):
                lines = [line.rstrip() for line in self.blocks(inner, width - 4)]
                size = max(map(_width, lines), default=0)
                edge = "─" * (size + 2)
                return [f"┌{edge}┐", *(f"│ {_pad(line, size, 'l')} │" for line in lines), f"└{edge}┘"]
        return []

    def _text(self, text: Text, style: str = "") -> str:
        parts = []
        for span in spelt_out(text):
            if isinstance(span, Emphasis):
                parts.append(self._text(span.text, "bold"))
            elif isinstance(span, Math):
                spelt = to_unicode(span.tex)
                parts.append(self._paint(spelt.replace(" ", NBSP) if len(spelt) < 30 else spelt, style))
            else:
                parts.append(self._paint(clean(span), style))
        return "".join(parts)

    def _paint(self, text: str, style: str) -> str:
        if not (self.colour and style in _STYLES):
            return text
        # Word by word, so that no style is left open where a line wraps.
        return " ".join(f"\x1b[{_STYLES[style]}m{word}\x1b[0m" if word else "" for word in text.split(" "))

    def _table(self, table: Table, width: int) -> list[str]:
        texts = [[self._text(cell.text, cell.mark) for cell in row] for row in table.rows]
        widths = [max(map(_width, column)) for column in zip(*texts, strict=True)]
        if table.cell_size:
            widths = [max(size, 3) for size in widths]
        wrapping = [j for j, align in enumerate(table.align) if align == "p"]
        room = width - sum(size + 2 for j, size in enumerate(widths) if j not in wrapping) - len(table.rules_before)
        for j in wrapping:
            share = max(room // len(wrapping) - 2, 12)
            widths[j] = max(_width(line) for row in texts for line in _wrap(row[j], share))
        lines = []
        for i, row in enumerate(table.rows):
            if i in table.rules_above:
                lines.append(_rule(table, i, widths))
            cells = [_wrap(text, widths[j]) if j in wrapping else [text] for j, text in enumerate(texts[i])]
            for k in range(max(map(len, cells))):
                line = ""
                for j, cell in enumerate(cells):
                    content = _spaced(cell[k] if k < len(cell) else "", row[j], table)
                    line += "│" * (j in table.rules_before)
                    line += _pad(content, widths[j] + 2 * (not table.tight), table.align[j])
                lines.append(line + "│" * (len(widths) in table.rules_before))
        if len(texts) in table.rules_above:
            lines.append(_rule(table, len(texts), widths))
        return lines


def _spaced(content: str, cell: Cell, table: Table) -> str:
    """The pivot's brackets take the place of the padding, so that its digits stay in line."""
    if cell.mark == "pivot":
        return f"[{content}]"
    return content if table.tight else f" {content} "


def _rule(table: Table, row: int, widths: Sequence[int]) -> str:
    ruled = flow.ruled_columns(table)
    line = ""
    for j in range(ruled + 1):
        if j in table.rules_before:
            arms = (row > 0, row < len(table.rows), j > 0, j < ruled)
            line += _CROSSINGS.get("".join(str(int(arm)) for arm in arms), "│")
        if j < ruled:
            line += "─" * (widths[j] + 2 * (not table.tight))
    return line


def _formulas(parts: Sequence[Math], width: int) -> list[str]:
    rows: list[list[str]] = []
    for part in parts:
        lines = _displayed(part.tex)
        if rows and _width(rows[-1][0]) + 4 + _width(lines[0]) <= width:
            rows[-1] = _beside([rows[-1], ["    "], lines])
        else:
            rows.append(lines)
    return [line for lines in rows for line in (_wrap(lines[0], width) if len(lines) == 1 else lines)]


def _displayed(tex: str) -> list[str]:
    """A formula as lines of one width, with its matrices written out."""
    nothing = formula.Group(())
    pieces: list[list[str]] = []
    for is_matrix, run in groupby(formula.parse(tex), lambda node: isinstance(_base(node), formula.Matrix)):
        if not is_matrix:
            pieces.append([spell((nothing, *run, nothing))])
            continue
        for node in run:
            base = _base(node)
            assert isinstance(base, formula.Matrix)
            pieces.append(lines := _matrix(base))
            if isinstance(node, formula.Scripts):
                mark = spell((node._replace(base=nothing),))
                pieces.append([mark, *[" " * _width(mark)] * (len(lines) - 1)])
    return _beside(pieces) if pieces else [""]


def _base(node: formula.Node) -> formula.Node:
    return node.base if isinstance(node, formula.Scripts) else node


def _matrix(matrix: formula.Matrix) -> list[str]:
    rows = [[spell(entry) for entry in row] for row in matrix.rows] or [[]]
    if matrix.rule:
        rows = [[*row[: matrix.rule], "│", *row[matrix.rule :]] for row in rows]
    widths = [max(_width(row[j]) for row in rows if j < len(row)) for j in range(max(map(len, rows)))]
    fences = ["()"] if len(rows) == 1 else ["⎛⎞", *["⎜⎟"] * (len(rows) - 2), "⎝⎠"]
    return [
        left + "  ".join(_pad(row[j] if j < len(row) else "", size, "r") for j, size in enumerate(widths)) + right
        for row, (left, right) in zip(rows, map(tuple, fences), strict=True)
    ]


def _beside(pieces: Sequence[list[str]]) -> list[str]:
    """Pieces of several lines each, side by side with their middle lines level."""
    height = max(map(len, pieces))
    lines = [""] * height
    for piece in pieces:
        top = (height - 1) // 2 - (len(piece) - 1) // 2
        for i in range(height):
            lines[i] += piece[i - top] if 0 <= i - top < len(piece) else " " * _width(piece[0])
    return lines


def _wrap(text: str, width: int) -> list[str]:
    first, *words = text.split(" ")
    lines, used = [first], _width(first)
    for word in words:
        size = _width(word)
        if used + 1 + size <= width or not word:
            lines[-1] += " " + word
            used += 1 + size
        else:
            lines.append(word)
            used = size
    return lines


def _pad(text: str, width: int, align: str) -> str:
    spare = max(width - _width(text), 0)
    left = {"r": spare, "c": spare // 2}.get(align, 0)
    return " " * left + text + " " * (spare - left)


def _width(text: str) -> int:
    """Columns on the screen."""
    shown = _ANSI.sub("", text)
    if shown.isascii():
        return len(shown)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in shown)
