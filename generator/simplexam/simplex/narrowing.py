"""A relaxation solved again from its last tableau, once the range of a variable has been narrowed.

This is the dual method with bounds, so the tableau keeps its size however deep the branching goes.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, Protocol, Self

from simplexam.model.numbers import ZERO, Vector, finite, unit
from simplexam.model.problem import Bound, Constraint, Problem
from simplexam.model.standard import StandardForm
from simplexam.simplex.certificates import Farkas, Optimum, Result, check
from simplexam.simplex.methods import solve
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Settings

# After so many pivots in one node, Bland's rule takes over, because it cannot cycle.
PATIENCE = 30


class Branch(NamedTuple):
    """The condition that one side of a branching adds."""

    variable: int
    relation: Literal["<=", ">="]
    limit: Fraction

    def row(self, n: int) -> Constraint:
        return Constraint(unit(self.variable, n), self.relation, self.limit)

    def narrowed(self, problem: Problem) -> Problem:
        """With the condition among the bounds. It is tighter than the bound that it replaces."""
        j, bounds = self.variable, problem.bounds
        bound = Bound(bounds[j].lower, self.limit) if self.relation == "<=" else Bound(self.limit, bounds[j].upper)
        return replace(problem, bounds=(*bounds[:j], bound, *bounds[j + 1 :]))


class Relaxation(Protocol):
    """A solved relaxation whose certificate has been checked. `effort` counts the entries that it computed."""

    @property
    def result(self) -> Result: ...

    @property
    def effort(self) -> int: ...

    def under(self, branch: Branch) -> Self: ...


@dataclass(frozen=True, slots=True)
class Narrowed:
    """A relaxation whose branches are bounds. Column j of the `tableau` is measured from `floors[j]`."""

    problem: Problem
    form: StandardForm
    tableau: Tableau
    floors: Vector
    result: Result
    effort: int = 0

    @classmethod
    def root(cls, problem: Problem) -> Narrowed:
        trace = solve(problem.relaxation(), Settings("bounded"))
        return cls(trace.problem, trace.form, trace.last, (ZERO,) * len(trace.form.costs), trace.result)

    @property
    def is_unique(self) -> bool:
        """Whether the reduced costs show that the optimum is the only one."""
        return all(self.tableau.reduced[j] or self.tableau.upper[j] == 0 for j in self.tableau.non_basic())

    def under(self, branch: Branch) -> Narrowed:
        problem, form = branch.narrowed(self.problem), self.form
        bound = problem.bounds[branch.variable]
        if bound.is_empty:
            return replace(self, problem=problem, result=Farkas((ZERO,) * problem.m), effort=0)
        tableau, floors = self.tableau, list(self.floors)
        for j, variable in enumerate(form.variables):
            if variable.structural and variable.source == branch.variable:
                low, high = _column_range(bound, form.offsets[branch.variable], variable.direction)
                tableau = _confined(tableau, j, low - floors[j], None if high is None else high - low)
                floors[j] = low
        tableau, proof, effort = _repaired(tableau)
        result: Result
        if proof:
            result = Farkas(form.multipliers([proof[j] for j in form.start]))
        else:
            x = form.point(
                [finite(a) + low if low else finite(a) for a, low in zip(tableau.values(), floors, strict=True)]
            )
            prices = [finite(tableau.reduced[j] + form.costs[j]) * problem.sign for j in form.start]
            result = Optimum(x, problem.value(x), form.multipliers(prices))
        check(problem, result)
        return Narrowed(problem, form, tableau, tuple(floors), result, effort + problem.n * (10 + problem.m // 3))


def _column_range(bound: Bound, offset: Fraction, direction: int) -> tuple[Fraction, Fraction | None]:
    """The range of a column that counts how far its variable has gone from `offset` in this `direction`."""
    near, far = bound if direction > 0 else bound[::-1]
    low = ZERO if near is None else max(ZERO, direction * (near - offset))
    return low, None if far is None else max(ZERO, direction * (far - offset))


def _confined(tableau: Tableau, j: int, rise: Fraction, width: Fraction | None) -> Tableau:
    """Column j starts `rise` higher, and has this `width`. The objective's value is not kept up."""
    move = rise + width - tableau.bound(j) if width is not None and j in tableau.at_upper else rise
    rhs = tuple(b - row[j] * move if row[j] else b for row, b in zip(tableau.rows, tableau.rhs, strict=True))
    return replace(tableau, rhs=rhs, upper=(*tableau.upper[:j], width, *tableau.upper[j + 1 :]))


def _repaired(tableau: Tableau) -> tuple[Tableau, Vector | None, int]:
    """The last tableau of the dual method, a row that cannot be met if there is one, and the effort."""
    effort = pivots = 0
    while misses := _misses(tableau):
        i = max(misses, key=lambda i: abs(misses[i]) if pivots < PATIENCE else -tableau.basis[i])
        row = tableau.rows[i] if misses[i] < 0 else tuple(-a for a in tableau.rows[i])
        able = [
            j
            for j in tableau.non_basic()
            if row[j] and (row[j].numerator > 0) == (j in tableau.at_upper) and tableau.upper[j] != 0
        ]
        if not able:
            return tableau, row, effort
        column = min(able, key=lambda j: abs(finite(tableau.reduced[j]) / row[j]))
        length = row[column].numerator.bit_length() + row[column].denominator.bit_length()
        changed = sum(map(bool, row)) * (2 + sum(map(bool, tableau.column(column))))
        effort += len(row) + changed * (1 + length // 30)
        tableau, pivots = tableau.pivot(i, column, to_upper=misses[i] > 0), pivots + 1
    return tableau, None, effort


def _misses(tableau: Tableau) -> dict[int, Fraction]:
    """The rows whose variable is out of its range, and by how much: below it if negative."""
    misses = {}
    for i, (j, value) in enumerate(zip(tableau.basis, map(finite, tableau.rhs), strict=True)):
        if value.numerator < 0:
            misses[i] = value
        elif (width := tableau.upper[j]) is not None and value > width:
            misses[i] = value - width
    return misses
