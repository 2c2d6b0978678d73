"""The dual optima at a degenerate vertex: a line of complementary vectors, cut short by the dual's inequalities."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from simplexam.model.errors import verify
from simplexam.model.numbers import ONE, ZERO, Vector, dot, moved, unit
from simplexam.model.problem import FREE, NON_NEGATIVE, Constraint, Problem
from simplexam.simplex.duality import are_optimal, binding, dual_of
from simplexam.simplex.factors import solve_system
from simplexam.simplex.methods import solve

Ends = tuple[Fraction | None, Fraction | None]


class LineCondition(NamedTuple):
    """An inequality of the dual, whose left side is `value + slope·t` on the line.

    It is the sign of the variable with this `number`, or else the constraint with it.
    """

    row: Constraint
    is_sign: bool
    number: int
    value: Fraction
    slope: Fraction

    @property
    def limit(self) -> Fraction:
        return (self.row.rhs - self.value) / self.slope

    @property
    def side(self) -> int:
        """1 if it limits t from above, -1 from below, and 0 if not at all."""
        return 0 if not self.slope else 1 if (self.slope > 0) == (self.row.relation == "<=") else -1


class DualLine(NamedTuple):
    """y = base + t·direction, where t is the dual variable number `free`."""

    tight: tuple[int, ...]
    support: tuple[int, ...]
    free: int
    base: Vector
    direction: Vector
    conditions: tuple[LineCondition, ...]

    def at(self, t: Fraction) -> Vector:
        return moved(self.base, self.direction, t)

    @property
    def ends(self) -> Ends:
        """The range of t. None is no end."""
        low, high = ([one.limit for one in self.conditions if one.side == side] for side in (-1, 1))
        return max(low, default=None), min(high, default=None)

    @property
    def is_unique(self) -> bool:
        low, high = self.ends
        return low is not None and low == high

    @property
    def points(self) -> list[Vector]:
        """The ends of the set, or any of its points if it has none."""
        return [self.at(t) for t in sorted({t for t in self.ends if t is not None})] or [self.base]

    @property
    def rays(self) -> list[Vector]:
        ways = (way for way, t in zip((-1, 1), self.ends, strict=True) if t is None)
        return [tuple(way * d for d in self.direction) for way in ways]

    def extent(self, i: int) -> Ends:
        """The least and the greatest value of y_i."""
        if not self.direction[i]:
            return self.base[i], self.base[i]
        low, high = (None if t is None else self.at(t)[i] for t in self.ends)
        return (low, high) if self.direction[i] > 0 else (high, low)


def line_along(problem: Problem, x: Vector, free: int) -> DualLine | None:
    """None unless the conditions leave one degree of freedom, and this dual variable can take it."""
    tight, support = binding(problem, x)
    rest, rows = [i for i in tight if i != free], problem.matrix
    if not support or free not in tight or len(rest) != len(support):
        return None
    square = [[rows[i][j] for i in rest] for j in support]
    values = solve_system(square, [problem.objective[j] for j in support])
    slopes = values and solve_system(square, [-rows[free][j] for j in support])
    if not values or not slopes:
        return None
    at_zero, per_unit = dict(zip(rest, values, strict=True)), dict(zip(rest, slopes, strict=True)) | {free: ONE}
    base, direction = (tuple(known.get(i, ZERO) for i in range(problem.m)) for known in (at_zero, per_unit))
    dual = dual_of(problem)
    inequalities = [
        (Constraint(unit(i, problem.m), ">=" if dual.bounds[i] == NON_NEGATIVE else "<=", ZERO), True, i)
        for i in tight
        if dual.bounds[i] != FREE
    ]
    inequalities += [(row, False, j) for j, row in enumerate(dual.constraints) if j not in support]
    conditions = tuple(
        LineCondition(row, is_sign, k, dot(row.coefficients, base), dot(row.coefficients, direction))
        for row, is_sign, k in inequalities
    )
    return DualLine(tight, support, free, base, direction, conditions)


def dual_line(problem: Problem, x: Vector) -> DualLine | None:
    """With the parameter that gives the simplest fractions, and the last such."""
    lines = filter(None, (line_along(problem, x, i) for i in reversed(binding(problem, x)[0])))
    return min(lines, key=lambda line: max(a.denominator for a in (*line.base, *line.direction)), default=None)


def check_line(problem: Problem, x: Vector, line: DualLine) -> None:
    """The simplex method must find the same least and greatest value of each y_i among the optima."""
    verify(all(are_optimal(problem, x, y) for y in line.points), "the ends of the dual optima are optimal")
    dual = dual_of(problem)
    optimal = Constraint(dual.objective, "=", dot(problem.objective, x))
    face = replace(dual, constraints=(*dual.constraints, optimal), constant=ZERO)
    for i in range(problem.m):
        least = replace(face, sense="min", objective=unit(i, problem.m))
        traces = map(solve, (least, replace(least, sense="max")))
        extent = tuple(trace.optimum.value if trace.status == "optimal" else None for trace in traces)
        verify(extent == line.extent(i), "the simplex method finds the same dual optima")
