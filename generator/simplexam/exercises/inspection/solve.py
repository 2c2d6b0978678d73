"""Certificates that can be found by eye.

A feasible point of the dual is a sum of rows that bounds the objective, and a ray of the dual is one that is a
contradiction. So two searches, for a point and for a direction, serve every outcome.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

from simplexam.exercises.farkas.solve import Proof
from simplexam.model.errors import require, verify
from simplexam.model.numbers import Vector, dot, vector
from simplexam.model.problem import Problem
from simplexam.simplex.certificates import Farkas, Ray, check, is_direction
from simplexam.simplex.duality import dual_of
from simplexam.simplex.trace import Trace

CLAIMS = ("right", "high", "low")
DUAL_STATUS = {"optimal": "optimal", "unbounded": "infeasible", "infeasible": "unbounded"}


class Eyesight(NamedTuple):
    """The vectors that a student tries: so many entries are not zero, and their sizes have these limits."""

    entries: int
    largest: int
    total: int


POINTS, FACTORS = Eyesight(2, 4, 5), Eyesight(3, 2, 4)
# A teacher knows her students, so her own problem may ask more of them.
GENEROUS = Eyesight(3, 10, 10)


class Witnesses(NamedTuple):
    """Every problem has two of these: a point or a contradiction, and a direction or a dual point."""

    point: Vector | None = None
    direction: Vector | None = None
    multipliers: Vector | None = None
    dual_point: Vector | None = None

    @property
    def status(self) -> str:
        return "infeasible" if self.point is None else "optimal" if self.direction is None else "unbounded"

    @property
    def dual_status(self) -> str:
        return "infeasible" if self.dual_point is None else DUAL_STATUS[self.status]


class Bracket(NamedTuple):
    """The optimal value lies between `reached`, the value at `point`, and the `bound` that the `multipliers` give."""

    point: Vector
    reached: Fraction
    multipliers: Vector
    bound: Fraction

    def judge(self, claim: Fraction) -> str | None:
        """One of CLAIMS for a claimed optimal value; None if the bracket is too wide to tell."""
        low, high = sorted((self.reached, self.bound))
        return "high" if claim > high else "low" if claim < low else "right" if low == high else None


@cache
def simple_vectors(size: int, sight: Eyesight) -> tuple[tuple[int, ...], ...]:
    """The non-negative ones, the simplest first. The vector of ones is simple at any size."""
    found = {(1,) * size}
    for count in range(sight.entries + 1):
        sizes = [some for some in product(range(1, sight.largest + 1), repeat=count) if sum(some) <= sight.total]
        for places, values in product(combinations(range(size), count), sizes):
            found.add(tuple(values[places.index(j)] if j in places else 0 for j in range(size)))
    return tuple(sorted(found, key=lambda v: (sum(v) + size - v.count(0), [-a for a in v])))


def by_eye(trace: Trace, *, best: bool = False, generous: bool = False) -> Witnesses | None:
    """The simplest witnesses, or with `best` those that enclose the optimum most closely. None if one is not simple."""
    problem, dual = trace.problem, dual_of(trace.problem)
    points, factors = (GENEROUS, GENEROUS) if generous else (POINTS, FACTORS)
    if trace.status == "optimal":
        # A sum needs at least one row.
        x, y = _point(problem, points, best), _point(dual, factors, best, zero=False)
        found = Witnesses(point=x, dual_point=y)
    elif trace.status == "unbounded":
        found = Witnesses(_point(problem, points), _direction(problem, factors))
    else:
        way, y = _direction(dual, factors), _point(dual, factors)
        multipliers = way and tuple(problem.sign * a for a in way)
        found = Witnesses(None, None if y else _direction(problem, factors), multipliers, y)
    return found if found.count(None) == 2 else None


def ensure_fit(problem: Problem, given: Witnesses) -> None:
    """Stored witnesses must prove what they stand for."""
    point, direction, multipliers, y = given
    dual = dual_of(problem)
    require((point is None) != (multipliers is None) and (direction is None) != (y is None), "two witnesses")
    require(point is None or problem.allows(point), "the point is feasible")
    require(direction is None or _improves(problem, direction), "the direction is that of a ray")
    way = multipliers and tuple(problem.sign * a for a in multipliers)
    require(way is None or _improves(dual, way), "the sum is a contradiction")
    require(y is None or (dual.allows(y) and (any(y) or point is None)), "the sum bounds the objective")


def argument(trace: Trace, given: Witnesses) -> Bracket | Proof:
    """What the witnesses prove, checked against the simplex method."""
    problem, dual, (point, direction, multipliers, y) = trace.problem, dual_of(trace.problem), given
    verify(given.status == trace.status, "the simplex method finds the same outcome")
    if point and y:
        found = Bracket(point, problem.value(point), y, dual.value(y))
        reached, best, bound = (problem.sign * z for z in (found.reached, trace.optimum.value, found.bound))
        verify(reached <= best <= bound, "the optimum lies between the point's value and the bound")
        return found
    way = tuple(problem.sign * a for a in multipliers or ())
    proof = Proof(
        Ray(point, direction) if point and direction else Farkas(multipliers or ()),
        Ray(y, way) if y else Farkas(tuple(-problem.sign * d for d in direction or ())),
    )
    check(problem, proof.certificate)
    check(dual, proof.dual)
    return proof


def _tried(problem: Problem, sight: Eyesight) -> Iterator[Vector]:
    """The simple vectors, with the signs that the variables allow."""
    signs = [[sign for sign in (1, -1) if bound.allows(Fraction(sign))] for bound in problem.bounds]
    for sizes in simple_vectors(problem.n, sight):
        options = ([size * sign for sign in own] if size else [0] for size, own in zip(sizes, signs, strict=True))
        yield from map(vector, product(*options))


def _point(problem: Problem, sight: Eyesight, best: bool = False, *, zero: bool = True) -> Vector | None:
    feasible = (x for x in _tried(problem, sight) if (zero or any(x)) and problem.allows(x))
    return max(feasible, key=lambda x: problem.sign * problem.value(x), default=None) if best else next(feasible, None)


def _direction(problem: Problem, sight: Eyesight) -> Vector | None:
    return next((d for d in _tried(problem, sight) if _improves(problem, d)), None)


def _improves(problem: Problem, direction: Vector) -> bool:
    return problem.sign * dot(problem.objective, direction) > 0 and is_direction(problem, direction)
