"""A game with one unknown payoff t: the ranges of t, and the strategies and the value on each as functions of it."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from typing import NamedTuple

from simplexam.exercises.game.equalising import equaliser
from simplexam.exercises.game.solve import SIDES, Equilibrium, Game, Payoffs, exchanged, transposed
from simplexam.exercises.shared.spans import allowed, is_point
from simplexam.model.errors import verify
from simplexam.model.numbers import ZERO, vector
from simplexam.model.problem import Bound

# a + b·t
Affine = tuple[int, int]


class GamePiece(NamedTuple):
    """The lines in use over a range. The strategies and the value are still to be divided by `total`, which is > 0.

    `replies` holds each unused line with its payoff against the other player's strategy, also times `total`.
    """

    span: Bound
    rows: tuple[int, ...]
    columns: tuple[int, ...]
    row: list[Affine]
    column: list[Affine]
    value: Affine
    total: Affine
    replies: list[tuple[str, int, Affine]]

    @property
    def is_saddle(self) -> bool:
        return len(self.rows) == 1

    def at(self, t: Fraction) -> Equilibrium:
        total = self.total[0] + self.total[1] * t
        row, column, (value,) = (
            tuple((a + b * t) / total for a, b in part) for part in (self.row, self.column, [self.value])
        )
        return Equilibrium(row, column, value)


class DominanceRange(NamedTuple):
    side: str
    line: int
    by: int
    span: Bound


class OpenGame(NamedTuple):
    """Two rows or two columns of payoffs, with t at `place`."""

    known: Payoffs
    place: tuple[int, int]

    def whole_at(self, t: int) -> Payoffs:
        return [[t if (i, j) == self.place else a for j, a in enumerate(row)] for i, row in enumerate(self.known)]

    def at(self, t: Fraction) -> Game:
        return Game(tuple(vector(t if isinstance(a, str) else a for a in row) for row in self.written()))

    def written(self) -> list[list[int | str]]:
        return [["t" if (i, j) == self.place else a for j, a in enumerate(row)] for i, row in enumerate(self.known)]

    def pieces(self) -> list[GamePiece]:
        """From left to right. Every extreme solution equalises one or two lines of each player, so all are tried."""
        lines = range(len(self.known)), range(len(self.known[0]))
        squares = (square for size in (1, 2) for square in product(*(combinations(side, size) for side in lines)))
        found = [piece for square in squares for piece in self._pieces(*square)]
        return sorted(found, key=lambda piece: (piece.span.lower is not None, piece.span.lower))

    def dominances(self) -> list[DominanceRange]:
        zero, one, found = self.whole_at(0), self.whole_at(1), []
        for side, games in zip(SIDES, ((zero, one), (exchanged(zero), exchanged(one))), strict=True):
            for line, by in permutations(range(len(games[0])), 2):
                gaps = ([b - a for a, b in zip(game[line], game[by], strict=True)] for game in games)
                if span := _where_non_negative(_affine(*gaps)):
                    found.append(DominanceRange(side, line, by, span))
        return found

    def check(self, pieces: Iterable[GamePiece], dominances: Iterable[DominanceRange]) -> None:
        """On games with numbers for t. A claim is linear in t once the denominators are cleared."""
        for piece in pieces:
            for t in _samples(piece.span):
                self.at(t).proved(piece.at(t))
        claimed = {(side, line, by): span for side, line, by, span in dominances}
        payoffs = {a for row in self.known for a in row}
        for t in (a + Fraction(step, 2) for a in payoffs for step in (-1, 0, 1)):
            rows = self.at(t).payoffs
            for side, lines in zip(SIDES, (rows, [[-a for a in one] for one in zip(*rows, strict=True)]), strict=True):
                for line, by in permutations(range(len(lines)), 2):
                    span, holds = claimed.get((side, line, by)), all(map(Fraction.__le__, lines[line], lines[by]))
                    verify(holds == bool(span and span.allows(t)), "the ranges of dominance")

    def _pieces(self, rows: tuple[int, ...], columns: tuple[int, ...]) -> Iterator[GamePiece]:
        """Each weight and each reply is a determinant with t in one place, so two values of t give it."""
        m, n = len(self.known), len(self.known[0])
        plain = _affine(*(_numbers(self.whole_at(t), rows, columns) for t in (0, 1)))
        for sign in (1, -1):
            total, value, *rest = ((sign * a, sign * b) for a, b in plain)
            row, column, losses, gains = rest[:m], rest[m : m + n], rest[m + n : -n], rest[-n:]
            margins = [(value[0] - a, value[1] - b) for a, b in losses]
            margins += [(a - value[0], b - value[1]) for a, b in gains]
            if any(total) and (span := _where_non_negative([*row, *column, *margins])):
                replies = [("row", i, loss) for i, loss in enumerate(losses) if i not in rows]
                replies += [("column", j, gain) for j, gain in enumerate(gains) if j not in columns]
                yield GamePiece(span, rows, columns, row, column, value, total, replies)


def tile(pieces: list[GamePiece]) -> bool:
    """Whether the ranges cover every t and share only their ends, at which no denominator vanishes."""
    if len(pieces) < 2 or pieces[0].span.lower is not None or pieces[-1].span.upper is not None:
        return False
    meet = all(one.span.upper == other.span.lower is not None for one, other in pairwise(pieces))
    return meet and all(one.total[0] + one.total[1] * t > 0 for one in pieces for t in _samples(one.span))


def _numbers(payoffs: Payoffs, rows: tuple[int, ...], columns: tuple[int, ...]) -> list[int]:
    row, column, value, total = equaliser(payoffs, rows, columns)
    against = ((payoffs, column), (transposed(payoffs), row))
    replies = (sum(a * w for a, w in zip(line, mix, strict=True)) for lines, mix in against for line in lines)
    return [total, value, *row, *column, *replies]


def _affine(at_zero: Iterable[int], at_one: Iterable[int]) -> list[Affine]:
    return [(a, b - a) for a, b in zip(at_zero, at_one, strict=True)]


def _where_non_negative(functions: list[Affine]) -> Bound | None:
    """None unless that is more than one point."""
    return span if (span := allowed(functions)) and not is_point(span) else None


def _samples(span: Bound) -> list[Fraction]:
    """Both ends and a point between them. An infinite end is replaced by a far point."""
    low = span.lower if span.lower is not None else (span.upper or ZERO) - 1000
    high = span.upper if span.upper is not None else (span.lower or ZERO) + 1000
    return [low, (low + high) / 2, high]
