"""Strategies that leave the other player indifferent between the lines in use, by Cramer's rule in whole numbers."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from simplexam.exercises.game.solve import Equilibrium, Payoffs, part, transposed
from simplexam.search.promises import MAX_DENOMINATOR


class Equaliser(NamedTuple):
    """Both strategies and the payoff, each times `total`. All four are linear in any one payoff of the game."""

    row: list[int]
    column: list[int]
    payoff: int
    total: int

    @property
    def mixes(self) -> int:
        """How many of the weights make positive probabilities, for the player who has fewer."""
        return min(sum(weight * self.total > 0 for weight in weights) for weights in (self.row, self.column))

    def normalised(self) -> Equilibrium:
        row, column = (tuple(Fraction(weight, self.total) for weight in side) for side in (self.row, self.column))
        return Equilibrium(row, column, Fraction(self.payoff, self.total))


def equaliser(payoffs: Payoffs, rows: Sequence[int], columns: Sequence[int]) -> Equaliser:
    """For as many rows as columns. The other lines get the weight zero."""
    square = part(payoffs, rows, columns)
    p, q = dict(zip(rows, weights(transposed(square)), strict=True)), dict(zip(columns, weights(square), strict=True))
    return Equaliser(
        [p.get(i, 0) for i in range(len(payoffs))],
        [q.get(j, 0) for j in range(len(payoffs[0]))],
        sum(payoffs[rows[0]][j] * weight for j, weight in q.items()),
        sum(q.values()),
    )


def weights(lines: Payoffs) -> list[int]:
    """Weights for the entries of a line that give every line of a square the same sum."""
    first, *others = lines
    gaps = [[a - b for a, b in zip(line, first, strict=True)] for line in others]
    return [_cofactor(gaps, k) for k in range(len(first))]


def are_nice(mixture: Sequence[int]) -> bool:
    """Whether these weights make positive probabilities with a small common denominator."""
    return min(mixture) * max(mixture) > 0 and abs(sum(mixture)) <= MAX_DENOMINATOR["fractions"] * gcd(*mixture)


def _cofactor(rows: Payoffs, k: int) -> int:
    return (-1 if k % 2 else 1) * _determinant([[*row[:k], *row[k + 1 :]] for row in rows])


def _determinant(rows: Payoffs) -> int:
    if len(rows) == 2:
        return rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0]
    return sum(a * _cofactor(rows[1:], k) for k, a in enumerate(rows[0])) if rows else 1
