"""The part of the plane that a figure shows, and its squared paper."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, count
from math import ceil, dist, floor, log10
from typing import NamedTuple

from simplexam.document.figure import Label, Line, Point
from simplexam.document.text import Math, Text
from simplexam.explain.pictures.canvas import Canvas, Illegible
from simplexam.explain.pictures.geometry import extent
from simplexam.explain.style import Style
from simplexam.model.numbers import ONE, ZERO, Vector

MAX_CELLS = 14
# In centimetres: two dots nearer than this merge.
APART = 0.25
_TEN = Fraction(10)
_TICK_SIZE = 7.0
# In centimetres, from an axis to its numbers: a dot on the axis fits between.
_TICK_GAP = 0.15


class Axis(NamedTuple):
    """From `first` to `last` times `step`."""

    first: int
    last: int
    step: Fraction = ONE

    @property
    def cells(self) -> int:
        return self.last - self.first


class Window(NamedTuple):
    """`cell` is the side of a square of the grid in centimetres."""

    x: Axis
    y: Axis
    cell: float

    def at(self, point: Vector) -> Point:
        x, y = self.x, self.y
        return float(point[0] / x.step - x.first) * self.cell, float(point[1] / y.step - y.first) * self.cell

    def spots(self, points: Iterable[Vector]) -> list[Point]:
        """Where to put a dot for each point. Raises Illegible if two dots would merge."""
        spots = list(map(self.at, points))
        if any(dist(one, other) < APART for one, other in combinations(spots, 2)):
            raise Illegible("two points lie too close together")
        return spots

    def towards(self, normal: Vector) -> Point:
        """The normal of a line as it looks on the page, where the axes may have different scales."""
        a, b = normal[0] * self.x.step, normal[1] * self.y.step
        longest = max(abs(a), abs(b))
        return float(a / longest), float(b / longest)

    def corners(self) -> list[Vector]:
        (left, right), (bottom, top) = ((axis.first * axis.step, axis.last * axis.step) for axis in (self.x, self.y))
        return [(left, bottom), (right, bottom), (right, top), (left, top)]

    def shows(self, point: Vector) -> bool:
        """Whether the point lies within the frame, and not on it."""
        return all(a.first < value / a.step < a.last for a, value in zip((self.x, self.y), point, strict=True))


def window_round(points: Iterable[Vector], side: float, below: int = 1, above: int = 1) -> Window:
    """A window round the points, at most `side` centimetres each way, with spare cells at both ends of an axis."""
    spans = [(min(values), max(values)) for values in zip(*points, strict=True)]
    steps = [_step(high - low) for low, high in spans if high > low] or [ONE]
    if max(steps) <= 2 * min(steps) or len(steps) == 1:
        steps = [max(steps)] * 2
    axes = []
    for (low, high), step in zip(spans, steps, strict=True):
        first, last = floor(low / step) - below, ceil(high / step) + above
        axes.append(Axis(first, max(last, first + 6), step))
    return Window(axes[0], axes[1], min(0.9, side / max(axis.cells for axis in axes)))


def _step(span: Fraction) -> Fraction:
    """The least of 1, 2 and 5 times a power of ten that divides the span into few enough cells."""
    if 1 <= span <= 6:
        # Whole numbers read best on a grid of whole numbers.
        return ONE if span >= 3 else ONE / 2
    steps = (digit * _TEN**power for power in count(_power(span) - 2) for digit in (1, 2, 5))
    return next(step for step in steps if span <= (MAX_CELLS - 2) * step)


def _power(value: Fraction) -> int:
    return floor(log10(value.numerator) - log10(value.denominator) + 1e-9)


def paper(window: Window, names: Sequence[str], style: Style) -> Canvas:
    """A grid with both axes. The numbers stand below the one and left of the other."""
    x, y, cell = window
    width, height = x.cells * cell, y.cells * cell
    canvas = Canvas(width, height)
    canvas.grid += [((k * cell, 0), (k * cell, height)) for k in range(x.cells + 1)]
    canvas.grid += [((0, k * cell), (width, k * cell)) for k in range(y.cells + 1)]
    # An axis that is out of sight is replaced by the edge of the frame.
    left, level = (-axis.first * cell if axis.first <= 0 < axis.last else 0.0 for axis in (x, y))
    canvas.line(Line(((0, level), (width + 0.3, level)), 0.5, arrow=True))
    canvas.line(Line(((left, 0), (left, height + 0.3)), 0.5, arrow=True))

    (across, x_name), (up, y_name) = _ticks(x, names[0], style), _ticks(y, names[1], style)
    canvas.put((width + 0.42 + extent(x_name, 9)[0] / 2, level), x_name, 9)
    canvas.put((left, height + 0.58), y_name, 9)
    every = next(k for k in (1, 2, 5, 10) if all(extent(t, _TICK_SIZE)[0] + 0.12 < k * cell for t in across.values()))
    every_up = max(1 + (cell < 0.35), every * (x == y))

    def tick(label: Text, a: float | None = None, b: float | None = None) -> Label:
        wide, high = extent(label, _TICK_SIZE)
        centre = left - _TICK_GAP - wide / 2 if a is None else a, level - _TICK_GAP - high / 2 if b is None else b
        return Label(centre, label, _TICK_SIZE)

    if 0 in across and 0 in up:
        # The axes cross, and share their zero.
        canvas.ticks.append(tick(across.pop(0)))
        del up[0]
    canvas.ticks += [tick(label, a=(k - x.first) * cell) for k, label in across.items() if k % every == 0]
    canvas.ticks += [tick(label, b=(k - y.first) * cell) for k, label in up.items() if k % every_up == 0]
    return canvas


def _ticks(axis: Axis, name: str, style: Style) -> tuple[dict[int, Text], Text]:
    """The numbers by their multiple of the step, and the axis's name, divided by a power of ten if they are long."""
    power = _power(axis.step)
    unit = power if abs(power) > 3 else 0
    ticks: dict[int, Text] = {}
    for k in range(axis.first + (axis.first != 0), axis.last + 1):
        value = k * axis.step / _TEN**unit
        digits = style.decimal(Decimal(value.numerator) / value.denominator) if value != ZERO else "0"
        if len(digits) > 8:
            raise Illegible("the numbers on an axis are too long")
        ticks[k] = (Math(digits.replace("−", "-").replace(",", "{,}")),)
    label = (Math(f"{name}/10^{{{unit}}}" if unit else name),)
    if extent(label, 9)[0] > 4.5:
        raise Illegible("a variable's name is too long for its axis")
    return ticks, label
