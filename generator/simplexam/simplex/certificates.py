"""Results that carry their proof, and its check against the problem as stated.

Nothing here knows of tableaux or of the standard form: a fault in the pivoting cannot hide itself.
"""

from fractions import Fraction
from typing import NamedTuple

from simplexam.model.errors import verify
from simplexam.model.numbers import ONE, ZERO, Vector, dot, minus_product, plus, signed
from simplexam.model.problem import Problem


class Optimum(NamedTuple):
    """`duals` holds the change in `value` per unit of each right-hand side."""

    x: Vector
    value: Fraction
    duals: Vector


class Ray(NamedTuple):
    """`point + t·direction` is feasible for every t ≥ 0, and the objective improves along it."""

    point: Vector
    direction: Vector


class Farkas(NamedTuple):
    """The constraints times `multipliers` (≥ 0 for ≤, ≤ 0 for ≥) add up to a ≤ that no x within bounds meets."""

    multipliers: Vector


Result = Optimum | Ray | Farkas


def status_of(result: Result) -> str:
    return "optimal" if isinstance(result, Optimum) else "unbounded" if isinstance(result, Ray) else "infeasible"


def check(problem: Problem, result: Result) -> None:
    """Raise VerificationError unless the certificate proves the result."""
    if isinstance(result, Optimum):
        verify(problem.allows(result.x), "the optimum is feasible")
        verify(problem.value(result.x) == result.value, "the optimum has the stated value")
        left, right = combination(problem, tuple([signed(problem.sign, y) for y in result.duals]))
        sign = signed(problem.sign, ONE)
        floor = least(problem, tuple(minus_product(a, sign, c) for a, c in zip(left, problem.objective, strict=True)))
        bound = None if floor is None else plus(signed(problem.sign, right - floor), problem.constant)
        verify(bound == result.value, "the duals bound the objective by the stated value")
    elif isinstance(result, Ray):
        verify(problem.allows(result.point), "the ray starts at a feasible point")
        verify(is_direction(problem, result.direction), "the ray stays feasible")
        verify(problem.sign * dot(problem.objective, result.direction) > 0, "the ray improves the objective")
    elif not any(bound.is_empty for bound in problem.bounds):
        left, right = combination(problem, result.multipliers)
        floor = least(problem, left)
        verify(floor is not None and floor > right, "the multipliers give a contradiction")


def combination(problem: Problem, multipliers: Vector) -> tuple[Vector, Fraction]:
    """The inequality `left·x ≤ right` that the constraints imply with these multipliers."""
    for y, row in zip(multipliers, problem.constraints, strict=True):
        verify(row.relation == "=" or not y or (y.numerator > 0) == (row.relation == "<="), "a multiplier's sign")
    return tuple(dot(multipliers, problem.column(j)) for j in range(problem.n)), dot(multipliers, problem.rhs)


def least(problem: Problem, coefficients: Vector) -> Fraction | None:
    """The minimum of a linear function over the bounds alone; None if it has none."""
    total = ZERO
    for a, (low, high) in zip(coefficients, problem.bounds, strict=True):
        if a:
            end = low if a.numerator > 0 else high
            if end is None:
                return None
            if end:
                total += a * end
    return total


def is_direction(problem: Problem, direction: Vector) -> bool:
    """Whether a feasible point stays feasible however far it moves this way."""
    return all(row._replace(rhs=ZERO).allows(direction) for row in problem.constraints) and all(
        (low is None or d >= 0) and (high is None or d <= 0)
        for d, (low, high) in zip(direction, problem.bounds, strict=True)
    )
