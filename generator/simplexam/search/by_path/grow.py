"""The commonest exercise, grown one row and one column at a time in plain integers.

A solved k×k problem gets a new variable that loses every earlier choice and wins the next, and a new row that stops
it first. Their common entry sets the pivot, and the cost and the right-hand side each have an interval to lie in.
No variable ever leaves, which is the kind of path that `lazy_columns` finds hardest.
"""

from collections.abc import Iterator
from itertools import chain, count, islice, repeat
from operator import mul

import numpy as np

from simplexam.model.stream import Stream
from simplexam.search.by_path.plan import LARGEST_ENTRY, PathPlan
from simplexam.search.integers import Rows, dot
from simplexam.search.promises import MAX_DENOMINATOR, MAX_NUMERATOR
from simplexam.search.shape import Shape

COLUMN_TRIES = 64
ROW_TRIES = 8
PIVOTS = (1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6)

Line = tuple[int, ...]


def applies(shape: Shape) -> bool:
    """A unique optimum with integer vertices, reached from the slacks by the largest coefficients."""
    return (
        not (shape.phased or shape.dual or shape.negative_rhs or shape.outline)
        and shape.outcome == "optimal"
        and shape.numbers != "fractions"
        and shape.rule in ("dantzig", "lexicographic")
        and shape.pivots <= min(shape.variables, shape.constraints)
    )


def grown(plan: PathPlan, stream: Stream, tries: int) -> Iterator[Rows]:
    """The data of problems that follow the plan, as `PathPlan.printed` takes them."""
    dice = _Dice(stream, plan.entries)
    for _ in range(tries):
        problem = _Growing(plan, dice)
        if all(problem.take_step() for _ in range(plan.shape.pivots)) and problem.fill() and problem.is_rich():
            columns = [*stream.shuffled(range(plan.n)), plan.n]
            rows = stream.shuffled([*row, b] for row, b in zip(problem.matrix, problem.rhs, strict=True))
            yield [[row[j] for j in columns] for row in (*rows, [*problem.costs, 0])]


class _Dice:
    """Draws made in bulk, as single ones would take most of the time."""

    def __init__(self, stream: Stream, table: tuple[int, ...]) -> None:
        entries = np.array(table)
        self._numbers: Iterator[int] = chain.from_iterable(stream.raw(64).tolist() for _ in count())
        self._entries = chain.from_iterable(entries[stream.raw(384) % len(table)].tolist() for _ in count())

    def between(self, low: int, high: int) -> int:
        return low + next(self._numbers) % (high - low + 1)

    def generous(self, low: int, high: int) -> int:
        """A draw that leans to the high end."""
        return max(self.between(low, high), self.between(low, high))

    def lines(self, length: int, tries: int) -> Iterator[Line]:
        """So many rows or columns."""
        return islice(zip(*[self._entries] * length, strict=True) if length else repeat(()), tries)


class _Growing:
    """Step k pivots on the k-th diagonal entry. B⁻¹, prices and gains are stored times the determinant."""

    def __init__(self, plan: PathPlan, dice: _Dice) -> None:
        self.plan, self.dice = plan, dice
        self.matrix: Rows = []
        self.rhs: list[int] = []
        self.costs: list[int] = []
        self.inverse: Rows = []
        self.determinant, self.largest_determinant = 1, MAX_DENOMINATOR[plan.shape.numbers]
        self.prices: list[int] = []
        # For each step: the prices, the winning gain, the determinant; the vertex before it; how many ratios it has.
        self.choices: list[tuple[list[int], int, int]] = []
        self.vertices: Rows = [[]]
        self.ratios: list[int] = []
        self.largest_rhs = plan.rhs[0][1]
        self.zeros, self.negatives = plan.zeros, plan.negatives

    def take_step(self) -> bool:
        """Add a column and a row that make the next pivot; False if none is found."""
        k, determinant, prices, dice = len(self.costs), self.determinant, self.prices, self.dice
        # Gains tend to shrink along the path, so each leaves room for those still to come.
        least_gain = self.plan.shape.pivots - k
        too_dear = (self.costs[0] - least_gain) * determinant if k else 1
        for column in dice.lines(k, COLUMN_TRIES):
            if (price := sum(map(mul, prices, column))) >= too_dear or not self._left(column):
                continue
            low, high = max(price // determinant + least_gain, 1), self._highest_cost(column)
            if low > high:
                continue
            rates = [sum(map(mul, row, column)) for row in self.inverse]
            # The step must end before a basic variable reaches zero.
            ends = [(x * determinant - 1) // rate for x, rate in zip(self.vertices[-1], rates, strict=True) if rate > 0]
            reach = min(ends, default=MAX_NUMERATOR**2)
            for row in dice.lines(k, ROW_TRIES if reach else 0):
                if self._try_row(row, column, rates, reach, price, low, high):
                    return True
        return False

    def fill(self) -> bool:
        """Add the variables that never enter and the rows that never bind."""
        for column in self.dice.lines(len(self.matrix), COLUMN_TRIES * (self.plan.n - len(self.costs))):
            if len(self.costs) == self.plan.n:
                break
            high = min(self._highest_cost(column), (dot(self.prices, column) - 1) // self.determinant)
            if high > 0 and self._spend(column):
                self._add_column(column, self.dice.between(1, high))
        for row in self.dice.lines(len(self.costs), COLUMN_TRIES * (self.plan.m - len(self.matrix))):
            if len(self.matrix) == self.plan.m:
                break
            levels = [dot(row, x) for x in self.vertices]
            low = max(*levels, 1) + 1
            if low <= self.largest_rhs and self._spend(row):
                self._add_row(list(row), self.dice.between(low, self.largest_rhs), levels)
        return len(self.costs) == self.plan.n and len(self.matrix) == self.plan.m

    def is_rich(self) -> bool:
        """Enough real ratio tests, and the pivot other than 1 that `nice` asks for."""
        fractions = self.determinant > 1 or self.plan.shape.numbers == "integer"
        return fractions and 2 * sum(count > 1 for count in self.ratios) >= len(self.ratios)

    def _try_row(self, row: Line, column: Line, rates: list[int], reach: int, price: int, low: int, high: int) -> bool:
        """Try a new row for this column, whose `rates` say how fast the basic variables fall within its `reach`."""
        determinant, x = self.determinant, self.vertices[-1]
        pivot = 1
        if 2 * determinant <= self.largest_determinant:
            pivot = PIVOTS[self.dice.between(0, len(PIVOTS) - 1)]
            pivot = pivot if pivot * determinant <= self.largest_determinant else 1
        corner, rest = divmod(pivot * determinant + dot(row, rates), determinant)
        if rest or not -3 <= corner <= LARGEST_ENTRY:
            return False

        # The new row must be slack at every earlier vertex.
        levels = [sum(map(mul, row, vertex)) for vertex in self.vertices]
        shortest = (max(*levels, 1) - levels[-1]) // pivot + 1
        longest = min((self.largest_rhs - levels[-1]) // pivot, reach)
        if shortest > longest:
            return False
        length = self.dice.between(shortest, longest) if x else self.dice.generous(shortest, longest)
        if determinant > 1 and any(length * rate % determinant for rate in rates):
            return False

        # Every price must stay positive, so that no slack variable wants to return.
        shares = [sum(map(mul, row, entries)) for entries in zip(*self.inverse, strict=True)]
        for y, share in zip(self.prices, shares, strict=True):
            if share > 0:
                high = min(high, (price + (pivot * y * determinant - 1) // share) // determinant)
        if low > high or not self._spend((*column, *row, corner)):
            return False

        cost = self.dice.generous(low, high)
        self._add_column(column, cost)
        self._add_row([*row, corner], levels[-1] + pivot * length, levels)
        self.ratios.append(1 + sum(rate > 0 for rate in rates))
        self.vertices.append([*(v - length * r // determinant for v, r in zip(x, rates, strict=True)), length])
        self._pivot(pivot, rates, shares, cost * determinant - price)
        return True

    def _pivot(self, pivot: int, rates: list[int], shares: list[int], gain: int) -> None:
        determinant = self.determinant
        self.choices.append((self.prices, gain, determinant))
        self.prices = [*(pivot * y - gain * s // determinant for y, s in zip(self.prices, shares, strict=True)), gain]
        self.inverse = [
            [*(pivot * a + rate * s // determinant for a, s in zip(entries, shares, strict=True)), -rate]
            for entries, rate in zip(self.inverse, rates, strict=True)
        ]
        self.inverse.append([*(-s for s in shares), determinant])
        self.determinant *= pivot

    def _highest_cost(self, column: Line) -> int:
        high = self.plan.costs[0][1]
        for prices, gain, determinant in self.choices:
            high = min(high, (dot(prices, column) + gain - 1) // determinant)
        return high

    def _add_column(self, column: Line, cost: int) -> None:
        for row, a in zip(self.matrix, column, strict=True):
            row.append(a)
        self.costs.append(cost)

    def _add_row(self, row: list[int], b: int, levels: list[int]) -> None:
        self.matrix.append(row)
        self.rhs.append(b)
        for step in range(len(self.ratios)):
            self.ratios[step] += levels[step + 1] > levels[step]

    def _left(self, entries: Line) -> tuple[int, int] | None:
        """The zeros and negatives that the plan allows after these entries; None if they have too many."""
        zeros, negatives = self.zeros - entries.count(0), self.negatives - len([a for a in entries if a < 0])
        return (zeros, negatives) if zeros >= 0 and negatives >= 0 else None

    def _spend(self, entries: Line) -> bool:
        if left := self._left(entries):
            self.zeros, self.negatives = left
        return bool(left)
