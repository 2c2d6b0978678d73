"""A condensed tableau in plain integers, by which a search gives up an integer programme at its first blemish."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from simplexam.search.integers import Rows, pivoted
from simplexam.search.promises import MAX_NUMERATOR

# How many dual steps one added row may take.
MAX_STEPS = 2


class Blemish(Exception):
    """A tie, a large number or a long repair."""


class WholeTableau(NamedTuple):
    """Of a maximisation in x ≥ 0, times its `determinant`. The objective is row 0, and the right side column 0.

    `basis` holds the variable of each row. No denominator exceeds `limit`: in any tableau if the student will
    write `every_entry`, and otherwise in the optima.
    """

    rows: Rows
    basis: Sequence[int]
    free: Sequence[int]
    determinant: int
    limit: int
    every_entry: bool

    @classmethod
    def solved(cls, costs: Sequence[int], rows: Rows, limit: int, *, every_entry: bool) -> WholeTableau:
        """The optimum subject to a·x ≤ b, given as (b, a). The slacks are a feasible or a dual feasible start."""
        n, whole = len(costs), [[0, *(-c for c in costs)], *rows]
        tableau = cls(whole, [-1, *range(n, n + len(rows))], [-1, *range(n)], 1, limit, every_entry)
        while min(tableau.rows[0][1:]) < 0:
            column = _only_least({j: (cost, 1) for j, cost in enumerate(tableau.rows[0]) if j})
            ratios = {i: (row[0], row[column]) for i, row in enumerate(tableau.rows) if i and row[column] > 0}
            tableau = tableau._pivot(_only_least(ratios), column)
        if (optimal := tableau._repaired(len(rows) + 1)) is None:
            raise Blemish
        return optimal

    def with_row(self, row: list[int]) -> WholeTableau | None:
        """The optimum with one more row, whose slack is basic; None if there is no feasible point."""
        basis = [*self.basis, len(self.basis) + len(self.free) - 2]
        return self._replace(rows=[*self.rows, row], basis=basis)._repaired(MAX_STEPS)

    def point(self) -> tuple[Fraction, ...]:
        values = {j: row[0] for j, row in zip(self.basis, self.rows, strict=True)}
        return tuple(Fraction(values.get(j, 0), self.determinant) for j in range(len(self.free) - 1))

    def _repaired(self, steps: int) -> WholeTableau | None:
        tableau = self
        while negative := {i: (row[0], 1) for i, row in enumerate(tableau.rows) if i and row[0] < 0}:
            costs, row = tableau.rows[0], _only_least(negative)
            if not (ratios := {j: (costs[j], -a) for j, a in enumerate(tableau.rows[row]) if j and a < 0}):
                return None
            if (steps := steps - 1) < 0:
                raise Blemish
            tableau = tableau._pivot(row, _only_least(ratios))
        if 0 in tableau.rows[0][1:] or tableau.determinant > self.limit * gcd(
            tableau.determinant,
            *(row[0] for j, row in zip(tableau.basis, tableau.rows, strict=True) if j < len(self.free) - 1),
        ):
            raise Blemish
        return tableau

    def _pivot(self, r: int, c: int) -> WholeTableau:
        if self.every_entry and abs(self.rows[r][c]) > self.limit:
            raise Blemish
        rows, determinant = pivoted(self.rows, [(r, c)], self.determinant)
        if determinant < 0:
            rows, determinant = [[-a for a in row] for row in rows], -determinant
        if self.every_entry and any(abs(a) > MAX_NUMERATOR * gcd(a, determinant) for row in rows[1:] for a in row):
            raise Blemish
        basis, free = list(self.basis), list(self.free)
        basis[r], free[c] = free[c], basis[r]
        return WholeTableau(rows, basis, free, determinant, self.limit, self.every_entry)


def _only_least(fractions: dict[int, tuple[int, int]]) -> int:
    """The key of the least fraction. They are too short for floats to confuse two that differ."""
    ranked = sorted((above / below, key) for key, (above, below) in fractions.items())
    if not ranked or (ranked[1:] and ranked[0][0] == ranked[1][0]):
        raise Blemish
    return ranked[0][1]
