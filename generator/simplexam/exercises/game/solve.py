"""A zero-sum matrix game, in which the column player pays the row player, and its linear programme."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import permutations
from typing import NamedTuple

from simplexam.model.errors import require, verify
from simplexam.model.numbers import Matrix, Vector, matrix_times, strings, vector
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.simplex.certificates import Optimum

# Whole payoffs, row by row. The searches and the methods by hand use them, because fractions are slow.
Payoffs = Sequence[Sequence[int]]
# The players, by what they pick.
SIDES = ("row", "column")
OPPONENT = {"row": "column", "column": "row"}


class Equilibrium(NamedTuple):
    """The optimal mixed strategies of the row and the column player, and the value of the game."""

    row: Vector
    column: Vector
    value: Fraction

    def to_json(self) -> Json:
        return {"value": str(self.value), "row_strategy": strings(self.row), "column_strategy": strings(self.column)}

    def of(self, side: str) -> Vector:
        return self.row if side == "row" else self.column


@dataclass(frozen=True, slots=True)
class Game:
    payoffs: Matrix

    @staticmethod
    def of(payoffs: Payoffs) -> "Game":
        return Game(tuple(map(vector, payoffs)))

    @property
    def size(self) -> tuple[int, int]:
        return len(self.payoffs), len(self.payoffs[0])

    @property
    def whole(self) -> Payoffs:
        require(all(a.denominator == 1 for row in self.payoffs for a in row), "whole payoffs")
        return [[a.numerator for a in row] for row in self.payoffs]

    def lines(self, side: str) -> Matrix:
        """The rows or the columns."""
        return self.payoffs if side == "row" else tuple(zip(*self.payoffs, strict=True))

    @property
    def row_minima(self) -> Vector:
        return tuple(map(min, self.payoffs))

    @property
    def column_maxima(self) -> Vector:
        return tuple(map(max, self.lines("column")))

    @property
    def shift(self) -> Fraction:
        """What makes the least payoff 1, and so the value positive."""
        return 1 - min(self.row_minima)

    def programme(self) -> Problem:
        """The column player's problem. Its dual is the row player's."""
        n, shift = len(self.payoffs[0]), self.shift
        problem = Problem.of("max", [1] * n, [([a + shift for a in row], "<=", 1) for row in self.payoffs])
        return replace(problem, names=tuple(f"y{j}" for j in range(1, n + 1)))

    def gains(self, row_strategy: Vector) -> Vector:
        """What the row player expects against each column."""
        return matrix_times(self.lines("column"), row_strategy)

    def losses(self, column_strategy: Vector) -> Vector:
        """What the column player expects to pay against each row."""
        return matrix_times(self.payoffs, column_strategy)

    def equilibrium(self, optimum: Optimum) -> Equilibrium:
        """Normalise the programme's optimum and its duals, and prove the result on the payoffs alone."""
        row, column = (tuple(a / optimum.value for a in scaled) for scaled in (optimum.duals, optimum.x))
        return self.proved(Equilibrium(row, column, 1 / optimum.value - self.shift))

    def proved(self, found: Equilibrium) -> Equilibrium:
        row, column, value = found
        verify(is_distribution(row) and is_distribution(column), "the strategies are distributions")
        verify(min(self.gains(row)) == value == max(self.losses(column)), "the minimax inequalities")
        return found

    def is_strict(self, found: Equilibrium) -> bool:
        """Whether every unused line is a worse reply. An equilibrium that its equations determine is then unique."""
        replies = zip((*found.row, *found.column), (*self.losses(found.column), *self.gains(found.row)), strict=True)
        return all(share or payoff != found.value for share, payoff in replies)


def is_distribution(shares: Vector) -> bool:
    return min(shares) >= 0 and sum(shares) == 1


def support(shares: Vector) -> list[int]:
    return [k for k, share in enumerate(shares) if share]


def transposed(payoffs: Payoffs) -> list[list[int]]:
    return [list(column) for column in zip(*payoffs, strict=True)]


def exchanged(payoffs: Payoffs) -> list[list[int]]:
    """The same game as the other player sees it."""
    return [[-a for a in column] for column in zip(*payoffs, strict=True)]


def part(payoffs: Payoffs, rows: Sequence[int], columns: Sequence[int]) -> list[list[int]]:
    return [[payoffs[i][j] for j in columns] for i in rows]


def canonical(rows: Iterable[Iterable[object]]) -> str:
    """Equal exactly for tables that differ only in the order of their rows and of their columns."""
    table = [tuple(map(str, row)) for row in rows]
    columns = list(zip(*table, strict=True))
    fewer = table if len(table) < len(columns) else columns
    return f"{len(table)} {min(sorted(zip(*lines, strict=True)) for lines in permutations(fewer))}"
