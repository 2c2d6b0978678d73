"""The result of a linear programme as most kinds give it: all optima, a ray, or multipliers."""

from itertools import product

from .algebra import FAR, dot, times
from .duality import check_multipliers, weighted
from .fields import agree, expect, same
from .programme import check_point, check_ray


def check_outcome(problem, answer):
    status, value, _ = problem.relaxed
    agree(answer, status=status)
    if status == "unbounded":
        check_ray(problem, answer["point"], answer["direction"])
    elif status == "infeasible":
        check_multipliers(problem, answer["multipliers"])
    else:
        check_point(problem, answer, value)
        check_optima(problem, answer.get("points", [answer["x"]]), answer.get("rays", []))


def check_optima(problem, points, rays):
    """That these span the optimal set: they lie in it, and reach as far in directions that each single out a vertex."""
    face = problem.optimal_face
    expect(all(map(face.contains, points)), "the points are optimal")
    expect(all(any(ray) and face.cone.contains(ray) for ray in rays), "the rays stay optimal")
    same(len(set(map(tuple, points))), len(points), "the number of different points")
    shifts = range(problem.n if len(points) + len(rays) > 1 else 1)
    for shift, side in product(shifts, (1, -1)):
        costs = times(side, [(-FAR) ** ((j + shift) % problem.n) for j in range(problem.n)])
        most = None if any(dot(costs, ray) > 0 for ray in rays) else max(dot(costs, point) for point in points)
        expect(face.towards(costs).relaxed.value == most, "there is no other optimum")


def check_sum(problem, weights, row):
    a, b = weighted(problem, weights)
    agree(row, coefficients=a, relation="<=", rhs=b)
