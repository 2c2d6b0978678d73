"""A square of the method drawn: minima in a margin, boxed zeros, and the cover lines behind the numbers."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple

from simplexam.document import maths
from simplexam.document.blocks import TEXT_WIDTH, Cell, Table, cell
from simplexam.document.figure import Area, Figure, Label, Line, Point, Shape
from simplexam.document.text import Math
from simplexam.exercises.assignment.solve import CoverLines
from simplexam.explain.numerals import Numerals
from simplexam.explain.pictures.geometry import capsule, extent

# In points.
_SIZE = 10.0
# In centimetres: the height of a row, the least width of a column, the thickness of a cover line, a ring's radius.
_HEIGHT, _WIDTH, _BAND, _RING = 0.58, 0.85, 0.34, 0.24
_COVERED, _CROSSED = 0.84, 0.68
_NO_LINES = CoverLines(frozenset(), frozenset())


class MarkedSquare(NamedTuple):
    """`right` and `below` hold minima. The cells in `least` are ringed."""

    entries: Sequence[Sequence[Fraction | None]]
    numerals: Numerals
    right: Sequence[Fraction] = ()
    below: Sequence[Fraction] = ()
    boxed: Collection[tuple[int, int]] = ()
    lines: CoverLines = _NO_LINES
    least: Collection[tuple[int, int]] = ()

    def texts(self) -> list[list[str]]:
        """In TeX, with the labels and the margin."""
        size = len(self.entries)
        rows = [["", *(line_name(1, j) for j in range(size)), *[r"\min"] * bool(self.right)]]
        for i, row in enumerate(self.entries):
            rows.append([line_name(0, i), *map(self._entry, (*row, *self.right[i : i + 1]))])
        return rows + [[r"\min", *map(self._entry, self.below)]] * bool(self.below)

    def _entry(self, number: Fraction | None) -> str:
        return "M" if number is None else self.numerals.tex(number)


def line_name(side: int, k: int) -> str:
    """A row (side 0) or a column, in TeX."""
    return maths.indexed("AB"[side], k + 1)


def drawn(square: MarkedSquare) -> Figure:
    texts, size = square.texts(), len(square.entries)
    width = max(_WIDTH, 0.35 + max(extent((Math(tex),), _SIZE)[0] for row in texts[1:] for tex in row[1 : size + 1]))
    # Every square has room for the margin and for the ends of the lines, so that they stand one under another.
    right, top = (size + 2) * width, (len(texts) + 0.4 * (not square.below)) * _HEIGHT

    def at(row: float, column: float) -> Point:
        """The middle of a cell. The labels are row and column −1."""
        return (column + 1.5) * width, top - (row + 1.5) * _HEIGHT

    far = size - 0.5
    shapes: list[Shape] = []
    for i in sorted(square.lines.rows):
        shapes.append(Area(_rectangle(at(i, -0.5), at(i, far + 0.25), 0, _BAND / 2), _COVERED))
    for j in sorted(square.lines.columns):
        shapes.append(Area(_rectangle(at(-0.5, j), at(far + 0.35, j), _BAND / 1.6, 0), _COVERED))
        crossings = (at(i, j) for i in sorted(square.lines.rows))
        shapes += [Area(_rectangle(middle, middle, _BAND / 1.6, _BAND / 2), _CROSSED) for middle in crossings]
    frame = _rectangle(at(-0.5, -0.5), at(far, far), 0, 0)
    shapes.append(Line((*frame, *frame[:2]), 0.4))
    for place in sorted(square.boxed):
        box = _rectangle(at(*place), at(*place), 0.21, 0.21)
        shapes.append(Line((*box, *box[:2]), 0.9))
    shapes += [Line(capsule(at(*place), width / 2 - 0.08, _RING, 10)) for place in sorted(square.least)]
    for i, row in enumerate(texts, -1):
        shapes += [Label(at(i, j), (Math(tex),), _SIZE) for j, tex in enumerate(row, -1) if tex]
    figure = Figure(right, top, tuple(shapes), (_written(square),))
    return figure.scaled(TEXT_WIDTH / right) if right > TEXT_WIDTH else figure


def _written(square: MarkedSquare) -> Table:
    """For a terminal, where an arrow points along each cover line."""
    size, lines = len(square.entries), square.lines
    rows = [
        [cell(tex, "pivot" if (i, j) in square.boxed else "plain") for j, tex in enumerate(row, -1)]
        for i, row in enumerate(square.texts(), -1)
    ]
    if lines.rows:
        rows = [[*row, cell(r"\leftarrow" * (i in lines.rows))] for i, row in enumerate(rows, -1)]
    if lines.columns:
        rows.append([cell(r"\uparrow" * (j in lines.columns)) for j in range(-1, size)])
    width, edges = len(rows[0]), frozenset({1, size + 1})
    return Table(tuple((*row, *[Cell()] * (width - len(row))) for row in rows), "r" * width, edges, edges)


def _rectangle(one: Point, other: Point, across: float, up: float) -> tuple[Point, ...]:
    """From a top left point to a bottom right one, widened."""
    left, top, right, bottom = one[0] - across, one[1] + up, other[0] + across, other[1] - up
    return (left, top), (right, top), (right, bottom), (left, bottom)
