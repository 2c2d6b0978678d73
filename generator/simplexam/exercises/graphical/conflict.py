"""Why a region is empty: eliminating one variable leaves limits on the other that cannot both hold."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from simplexam.exercises.shared.weighted_sum import added, multiple
from simplexam.model.errors import VerificationError, verify
from simplexam.model.numbers import Vector, dot, primitive
from simplexam.model.problem import Constraint, Problem
from simplexam.simplex.certificates import Farkas
from simplexam.simplex.plane import Boundary, boundaries


class Elimination(NamedTuple):
    """Two conditions, and the factors with which a variable cancels in their sum."""

    pair: tuple[Boundary, Boundary]
    factors: Vector

    @property
    def multiples(self) -> list[Constraint]:
        return [multiple(line.row, factor) for line, factor in zip(self.pair, self.factors, strict=True)]

    @property
    def total(self) -> Constraint:
        return added(self.multiples)


class Conflict(NamedTuple):
    """Two or three `conditions` with no common point, and the steps that rid them of one `variable`."""

    conditions: tuple[Boundary, ...]
    variable: int
    steps: tuple[Elimination, ...]

    @property
    def untouched(self) -> list[Constraint]:
        """The condition that lacks the variable from the start, if there is one."""
        return [line.row for line in self.conditions if not line.row.coefficients[self.variable]]

    @property
    def remains(self) -> list[Constraint]:
        """Two limits on the other variable; for parallel lines, one false claim about numbers."""
        return [limit(row) for row in (*(step.total for step in self.steps), *self.untouched)]


def limit(row: Constraint) -> Constraint:
    """A row in at most one variable, solved for it."""
    return multiple(row, 1 / a) if (a := sum(row.coefficients, Fraction())) else row


def conflict(problem: Problem, proof: Farkas) -> Conflict:
    """For a proof that uses as few constraints as can be. It takes as few bounds as can be, too."""
    rows = [line for line in boundaries(problem) if line.number and proof.multipliers[line.number - 1]]
    bounds = [line for line in boundaries(problem) if not line.number]
    for lines in ((*rows, *more) for size in range(4 - len(rows)) for more in combinations(bounds, size)):
        if weights := _weights([line.row for line in lines]):
            ways = (Conflict(lines, j, _steps(lines, weights, j)) for j in (0, 1))
            found = min((way for way in ways if way.steps), key=lambda way: len(way.steps))
            verify(bool(_weights(found.remains)), "what the elimination leaves is contradictory")
            return found
    raise VerificationError("no three conditions of an infeasible problem contradict each other; please report this")


def _weights(rows: Sequence[Constraint]) -> Vector | None:
    """Multipliers, none of them zero, that add the rows up to 0 ≤ a negative number."""
    xs, ys = zip(*(row.coefficients for row in rows), strict=True)
    cancelling: Vector = (Fraction(1),)
    if len(rows) == 3:
        cancelling = tuple(xs[k - 2] * ys[k - 1] - xs[k - 1] * ys[k - 2] for k in range(3))
    elif len(rows) == 2:
        cancelling = (xs[1], -xs[0]) if any(xs) else (ys[1], -ys[0])
    if not all(cancelling) or dot(cancelling, xs) or dot(cancelling, ys):
        return None
    for weights in (cancelling, tuple(-weight for weight in cancelling)):
        multiples = list(map(multiple, rows, weights))
        if all(row.relation != ">=" for row in multiples) and added(multiples).rhs < 0:
            return weights
    return None


def _steps(lines: Sequence[Boundary], weights: Vector, j: int) -> tuple[Elimination, ...]:
    """One for each pair in which the variable has opposite signs, once both are turned to ≤."""
    steps = []
    for (first, u), (second, v) in combinations(zip(lines, weights, strict=True), 2):
        a, b = u * first.row.coefficients[j], v * second.row.coefficients[j]
        if a * b < 0:
            steps.append(Elimination((first, second), primitive((u * abs(b), v * abs(a)))))
    return tuple(steps)
