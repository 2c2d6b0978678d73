"""The dual programme, and the proofs that weighted sums of rows give."""

from .algebra import along, columns, dot
from .fields import expect, same
from .programme import SLACK, Programme


def dual_of(problem):
    """For variables that are limited by their signs only."""
    signs = {1: (0, None), -1: (None, 0), 0: (None, None)}
    relations = {signs[sign]: ("=", ">=", "<=")[sign * problem.sign] for sign in signs}
    matrix = columns(a for a, _, _ in problem.rows)
    rows = [(a, relations[pair], c) for a, pair, c in zip(matrix, problem.bounds, problem.costs, strict=True)]
    bounds = [signs[problem.sign * SLACK[relation]] for _, relation, _ in problem.rows]
    return Programme("min" if problem.sense == "max" else "max", problem.rhs, rows, bounds, problem.constant)


def weighted(problem, weights):
    """The coefficients and the right-hand side of a sum of rows."""
    total = [0] * problem.n
    for weight, (a, _, _) in zip(weights, problem.rows, strict=True):
        total = along(total, a, weight)
    return total, dot(weights, problem.rhs)


def _signs_fit(problem, weights, sign):
    return all(sign * weight * SLACK[row[1]] >= 0 for weight, row in zip(weights, problem.rows, strict=True))


def _most(problem, costs, sign):
    """The greatest value (the least for the sign −1) of a linear function within the bounds alone."""
    ends = [pair[sign * cost > 0] if cost else 0 for cost, pair in zip(costs, problem.bounds, strict=True)]
    expect(None not in ends, "the bounds limit what the sum of rows leaves")
    return dot(costs, ends)


def dual_bound(problem, y):
    """The bound on the objective that y proves."""
    expect(_signs_fit(problem, y, problem.sign), "the dual variables have their signs")
    a, b = weighted(problem, y)
    return b + _most(problem, along(problem.costs, a, -1), problem.sign) + problem.constant


def check_dual_optimum(problem, y, value):
    same(dual_bound(problem, y), value, "the dual's value")


def check_multipliers(problem, weights):
    expect(_signs_fit(problem, weights, 1), "the multipliers have their signs")
    a, b = weighted(problem, weights)
    crossed = any(None not in pair and pair[0] > pair[1] for pair in problem.bounds)
    expect(crossed or _most(problem, a, -1) > b, "no x within its bounds meets the sum of the rows")
