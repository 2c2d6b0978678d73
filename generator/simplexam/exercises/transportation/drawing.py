"""A plan in its table: the cost small in a corner, the amount large, and a loop through the middles of the cells."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from types import MappingProxyType
from typing import NamedTuple

from simplexam.document.blocks import Cell, Table, cell
from simplexam.document.figure import Area, Dot, Figure, Label, Line, Point, Shape
from simplexam.document.text import Math
from simplexam.explain.pictures.geometry import extent
from simplexam.model.transport import Route

# In points.
_LARGE, _MEDIUM, _SMALL = 12.0, 10.0, 8.0
# In centimetres: the heights of a cell and of a margin, and the room round a number.
_HEIGHT, _MARGIN, _PAD = 1.15, 0.55, 0.1
_SHADE = 0.88


class TableMargin(NamedTuple):
    """A column beside the table or a row under it, in TeX. The entry `chosen` is framed."""

    title: str
    entries: Sequence[str]
    chosen: int | None = None


class PlanTable(NamedTuple):
    """Everything in TeX. The first of `right` and `below` labels the rows and columns, and stands before them.

    `notes`, one or two, stand in the corner between the other margins. The least `widths` are those of a cell and
    of a margin, in centimetres.
    """

    costs: Sequence[Sequence[str]]
    amounts: Mapping[Route, str]
    right: Sequence[TableMargin]
    below: Sequence[TableMargin]
    notes: Sequence[str] = ()
    tests: Mapping[Route, str] = MappingProxyType({})
    loop: Sequence[Route] = ()
    widths: tuple[float, float] = (1.7, 0.0)

    @property
    def signs(self) -> dict[Route, str]:
        return {route: r"-\theta" if k % 2 else r"+\theta" for k, route in enumerate(self.loop)}


class _Grid:
    """The edges of the columns from the left and of the rows from the top. Line 0 holds the labels."""

    def __init__(self, table: PlanTable) -> None:
        corners = [*table.tests.values(), *(cost for row in table.costs for cost in row)]
        middles = [*table.amounts.values(), *(entry for row in table.below for entry in row.entries)]
        # A loop runs through the middle, so a corner has only half of the cell.
        width = max(table.widths[0], 2 * _widest(corners, _SMALL) + 5 * _PAD, _widest(middles, _LARGE) + 4 * _PAD)
        stub = _widest([*table.right[0].entries, *(row.title for row in table.below)], _MEDIUM) + 3 * _PAD
        needed = (_widest([one.title, *one.entries], _MEDIUM) + 3 * _PAD for one in table.right[1:])
        margins = [max(table.widths[1], one) for one in needed]
        margins[-1] += max(0, _widest(table.notes, _MEDIUM) + 2 * _PAD - sum(margins))
        self.m, self.n = len(table.costs), len(table.costs[0])
        heights = [_MARGIN, *[_HEIGHT] * self.m, *[_MARGIN] * (len(table.below) - 1)]
        self.xs = list(accumulate([stub, *[width] * self.n, *margins], initial=_PAD / 2))
        self.ys = list(accumulate(reversed(heights), initial=_PAD / 2))[::-1]

    def middle(self, row: int, column: int) -> Point:
        return (self.xs[column] + self.xs[column + 1]) / 2, (self.ys[row] + self.ys[row + 1]) / 2

    def in_corner(self, route: Route, tex: str, right: bool, top: bool) -> Label:
        x, half = self.xs[route[1] + 1 + right], _widest([tex], _SMALL) / 2 + 1.2 * _PAD
        y = self.ys[route[0] + 1] - 2 * _PAD if top else self.ys[route[0] + 2] + 2 * _PAD
        return _label((x - half if right else x + half, y), tex, _SMALL)

    def rules(self) -> Iterator[Line]:
        """Heavy round the cells. The corner between the margins stays open."""
        xs, ys, m, n = self.xs, self.ys, self.m, self.n
        for k, x in enumerate(xs):
            end = ys[m + 1] if n + 1 < k < len(xs) - 1 else ys[-1]
            yield Line(((x, ys[0]), (x, end)), 0.8 if k in (1, n + 1) else 0.3)
        for k, y in enumerate(ys):
            end = xs[n + 1] if m + 1 < k < len(ys) - 1 else xs[-1]
            yield Line(((xs[0], y), (end, y)), 0.8 if k in (1, m + 1) else 0.3)


def drawn(table: PlanTable) -> Figure:
    grid = _Grid(table)
    shapes = (*_loop(table, grid), *grid.rules(), *_cells(table, grid), *_margins(table, grid))
    return Figure(grid.xs[-1] + _PAD / 2, grid.ys[0] + _PAD / 2, shapes, (_written(table),))


def _loop(table: PlanTable, grid: _Grid) -> Iterator[Shape]:
    """It starts at a dot in the shaded cell, and passes behind the amounts."""
    if not table.loop:
        return
    (i, j), middles = table.loop[0], [grid.middle(i + 1, j + 1) for i, j in table.loop]
    yield Area(_box(middles[0], grid.xs[j + 2] - grid.xs[j + 1], _HEIGHT), _SHADE)
    yield Line((*middles, middles[0]), 1.3, 0.35)
    for (i, j), amount in table.amounts.items():
        yield Area(_box(grid.middle(i + 1, j + 1), _widest([amount], _LARGE) + 1.6 * _PAD, 4.6 * _PAD), 1.0)
    yield from (Dot(at, 0.08) for route, at in zip(table.loop, middles, strict=True) if route not in table.amounts)


def _cells(table: PlanTable, grid: _Grid) -> Iterator[Shape]:
    for i, row in enumerate(table.costs):
        yield from (grid.in_corner((i, j), cost, right=True, top=True) for j, cost in enumerate(row) if cost)
    yield from (_label(grid.middle(i + 1, j + 1), amount, _LARGE) for (i, j), amount in table.amounts.items())
    yield from (grid.in_corner(route, test, right=False, top=False) for route, test in table.tests.items())
    yield from (grid.in_corner(route, sign, right=False, top=True) for route, sign in table.signs.items())


def _margins(table: PlanTable, grid: _Grid) -> Iterator[Shape]:
    for is_row, margins, size in ((False, table.right, grid.n), (True, table.below, grid.m)):
        for k, margin in enumerate(margins):
            line = k and size + k
            for place, tex in enumerate((margin.title, *margin.entries)):
                at = grid.middle(line, place) if is_row else grid.middle(place, line)
                if tex:
                    yield _label(at, tex, _MEDIUM)
                if place - 1 == margin.chosen:
                    frame = _box(at, _widest([tex], _MEDIUM) + 1.6 * _PAD, 4.2 * _PAD)
                    yield Line((*frame, *frame[:2]), 0.9)
    for k, note in enumerate(table.notes):
        yield _label(((grid.xs[grid.n + 1] + grid.xs[-1]) / 2, grid.middle(grid.m + 1 + k, 0)[1]), note, _MEDIUM)


def _written(table: PlanTable) -> Table:
    """Each cell takes two lines and two columns: ±θ and the cost above the amount, or the test value in brackets."""
    signs, n = table.signs, len(table.costs[0])
    (labels, *right), (header, *below) = table.right, table.below

    def entry(margin: TableMargin, k: int) -> Cell:
        return cell(margin.entries[k], "pivot" if k == margin.chosen else "plain")

    def content(route: Route) -> Cell:
        if route in table.loop[:1]:
            return cell(table.tests[route], "pivot")
        return cell(f"({table.tests[route]})" if route in table.tests else table.amounts.get(route, ""))

    def across(margin: TableMargin) -> tuple[Cell, ...]:
        return cell(margin.title), *(one for j in range(n) for one in (entry(margin, j), Cell()))

    rows = [(*across(header), *(cell(margin.title) for margin in right))]
    for i, costs in enumerate(table.costs):
        above = (cell(tex) for j, cost in enumerate(costs) for tex in (signs.get((i, j), ""), cost))
        under = (one for j in range(n) for one in (content((i, j)), Cell()))
        rows += [(Cell(), *above), (entry(labels, i), *under, *(entry(margin, i) for margin in right))]
    body, width = len(rows), 1 + 2 * n + len(right)
    rows += map(across, below)
    return Table(
        tuple((*row, *[Cell()] * (width - len(row))) for row in rows),
        "r" * width,
        frozenset({*range(1, body + 1, 2)}),
        frozenset(range(1, 2 * n + 2, 2)),
    )


def _label(at: Point, tex: str, size: float) -> Label:
    return Label(at, (Math(tex),), size)


def _widest(texs: Sequence[str], size: float) -> float:
    """In centimetres. A Greek letter counts as one letter, and a sign between two terms has space round it."""
    plain = (
        tex.replace(r"\theta", "0").replace(r"\Delta", "D").replace(" + ", "=").replace(" - ", "=") for tex in texs
    )
    return max((extent((Math(tex),), size)[0] for tex in plain), default=0)


def _box(centre: Point, width: float, height: float) -> tuple[Point, ...]:
    x, y = centre
    return tuple((x + a * width / 2, y + b * height / 2) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
