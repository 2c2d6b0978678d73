"""A game in which a player has two strategies, as a picture: a segment for each reply, and their envelope."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from simplexam.document.figure import Dot, Figure, Line
from simplexam.document.text import Math
from simplexam.exercises.game.solve import Payoffs, transposed
from simplexam.explain.pictures.axes import Axis, Window
from simplexam.explain.pictures.canvas import Canvas
from simplexam.explain.style import Style
from simplexam.model.numbers import ONE, ZERO, vector

# The most that the payoffs of one picture may differ by.
MAX_SPAN = 14
_TICK_SIZE = 7.0


class Envelope(NamedTuple):
    """`side` is the player who has two strategies. A line holds the payoffs of the first and of the second of them."""

    side: str
    lines: Payoffs

    @staticmethod
    def of(payoffs: Payoffs) -> "Envelope":
        return Envelope("row", transposed(payoffs)) if len(payoffs) == 2 else Envelope("column", payoffs)

    @property
    def variable(self) -> str:
        """The probability of the first strategy, in TeX."""
        return "p_{1}" if self.side == "row" else "q_{1}"

    def heights(self, x: Fraction) -> list[Fraction]:
        return [second + (first - second) * x for first, second in self.lines]

    def corners(self) -> list[tuple[Fraction, Fraction]]:
        """Those of the worst case for the player, from left to right, with both ends."""
        pairs = ((d - b, a - b - c + d) for (a, b), (c, d) in combinations(self.lines, 2))
        crossings = {Fraction(above, below) for above, below in pairs if 0 < above * below < below * below}
        corners = []
        for x in sorted({ZERO, ONE, *crossings}):
            worst = (min if self.side == "row" else max)(heights := self.heights(x))
            if x in (0, 1) or heights.count(worst) > 1:
                corners.append((x, worst))
        return corners

    def best(self) -> tuple[Fraction, Fraction]:
        return (max if self.side == "row" else min)(self.corners(), key=lambda corner: corner[1])

    def through(self, x: Fraction, y: Fraction) -> list[int]:
        return [k for k, height in enumerate(self.heights(x)) if height == y]


def paper(envelope: Envelope, style: Style) -> tuple[Window, Canvas]:
    """A grid over the probabilities, between two upright axes for the payoffs."""
    low, high = min(map(min, envelope.lines)) - 1, max(map(max, envelope.lines)) + 1
    window = Window(Axis(0, 10, ONE / 10), Axis(low, high), 0.5)
    width, height = window.at(vector([1, high]))
    canvas = Canvas(width, height)
    for k in range(11):
        x = k * window.cell
        canvas.grid.append(((x, 0), (x, height)))
        if k % 2 == 0:
            canvas.put((x, -0.25), (style.decimal(Decimal(k) / 10),), _TICK_SIZE)
    for payoff in range(low + 1, high + 1):
        y = (payoff - low) * window.cell
        canvas.grid.append(((0, y), (width, y)))
        canvas.put((-0.32, y), (Math(str(payoff)),), _TICK_SIZE)
    canvas.line(Line(((0, 0), (width + 0.4, 0)), 0.5, arrow=True))
    canvas.line(Line(((0, 0), (0, height + 0.4)), 0.5, arrow=True))
    canvas.line(Line(((width, 0), (width, height)), 0.5))
    canvas.put((width + 0.7, 0), (Math(envelope.variable),), 9)
    return window, canvas


def picture(envelope: Envelope, names: Sequence[str], style: Style) -> Figure:
    """The segments, named at their right ends, with the envelope in bold and its best point."""
    window, canvas = paper(envelope, style)
    for (first, second), name in zip(envelope.lines, names, strict=True):
        end = window.at(vector([1, first]))
        canvas.line(Line((window.at(vector([0, second])), end), 0.6))
        canvas.put((end[0] + 0.32, end[1]), (Math(name),), 9)
    canvas.line(Line(tuple(map(window.at, envelope.corners())), 2.0))
    x, y = window.at(envelope.best())
    canvas.line(Line(((x, 0), (x, y), (0, y)), 0.6, dash="dashed"))
    canvas.dot(Dot((x, y), 0.11))
    return canvas.figure()
