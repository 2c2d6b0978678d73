"""An optimum and its partner by complementary slackness."""

from fractions import Fraction

from simplexam.model.errors import InputError, verify
from simplexam.model.numbers import Vector, dot
from simplexam.model.problem import FREE, Problem
from simplexam.simplex.duality import Partner, are_optimal, dual_of, partner


def optimal_partner(problem: Problem, optimum: Vector) -> Partner:
    """The only optimum of the dual, once weak duality has proved both points optimal."""
    found = partner(problem, optimum)
    if found is None:
        raise InputError(
            "complementary slackness does not determine one optimum from the other in this problem; "
            "the optimum must not be degenerate, and some constraint must be tight"
        )
    verify(are_optimal(problem, optimum, found.y), "the complementary points are both optimal")
    return found


def tested(problem: Problem, found: Partner) -> dict[int, Fraction]:
    """The left side of each dual constraint that y is tested in."""
    return {j: dot(problem.column(j), found.y) for j in range(problem.n) if j not in found.support}


def is_strict(problem: Problem, found: Partner) -> bool:
    """No test of y holds with equality. If y passes them, the point is then the only optimum."""
    signs = dual_of(problem).bounds
    if any(not found.y[i] and signs[i] != FREE for i in found.tight):
        return False
    return all(left != problem.objective[j] for j, left in tested(problem, found).items())
