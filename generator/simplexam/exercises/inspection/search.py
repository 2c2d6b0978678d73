"""Draws small problems by the hundred, and keeps those that a simple vector settles, but no single row or column."""

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simplexam.exercises.inspection.solve import FACTORS, POINTS, simple_vectors
from simplexam.model.problem import Problem, Relation
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.search.integers import is_solvable
from simplexam.search.shape import Shape

Integers = NDArray[np.int64]

BATCH = 300
# How many batches may be drawn for one problem: with any look, and with a given one.
BATCHES, IN_A_LOOK = 3000, 6
MAX_NUMBER = 9
_SIZES = np.array((1, 1, 1, 2, 2, 2, 3, 3, 4))
_COSTS = (1, 1, 2, 2, 3, 3, 4, 5)
_NONE = 1 << 20


class SignPattern(NamedTuple):
    """All that the outcomes of `mixed` share. The signs within a row, and the costs, come in any order."""

    relations: list[Relation]
    rhs: list[int]
    signs: list[list[int]]
    costs: list[int]

    @classmethod
    def of(cls, problem: Problem) -> "SignPattern":
        signs = [[(a > 0) - (a < 0) for a in row] for row in problem.matrix]
        relations = [row.relation for row in problem.constraints]
        return cls(relations, list(map(int, problem.rhs)), signs, list(map(int, problem.objective)))


def problem(shape: Shape, stream: Stream, *, tight: bool = False, look: SignPattern | None = None) -> Problem | None:
    """With `tight`, a simple point reaches the bound of a simple sum. None when the budget runs out."""
    for _ in range(IN_A_LOOK if look else BATCHES):
        for found in _batch(shape, look or _pattern(shape, stream), tight, stream):
            if promises.has_the_look(shape, found):
                return found
    return None


def _pattern(shape: Shape, stream: Stream) -> SignPattern:
    """One row at least is a ≥, so the origin is not feasible. Some cost improves, so the signs give no bound."""
    n, m = shape.variables, shape.constraints
    relations: list[Relation] = ["<=", ">="]
    relations += [stream.choice(relations) for _ in range(m - 2)]
    signs = []
    for _ in range(m):
        minus, zero = stream.choice((0, 1, 1, 1, n // 2)), int(n > 2 and stream.chance(1, 4))
        signs.append([-1] * minus + [0] * zero + [1] * (n - minus - zero))
    negative = stream.between(int(shape.sense == "min"), n // 2)
    costs = [stream.choice(_COSTS) * (-1 if j < negative else 1) for j in range(n)]
    return SignPattern(relations, [stream.between(1, MAX_NUMBER) for _ in range(m)], signs, costs)


def _batch(shape: Shape, look: SignPattern, tight: bool, stream: Stream) -> Iterator[Problem]:
    n, m = shape.variables, shape.constraints
    signs = np.take_along_axis(np.array([look.signs]), stream.raw(BATCH, m, n).argsort(axis=2, kind="stable"), 2)
    matrices = signs * _SIZES[stream.raw(BATCH, m, n) % len(_SIZES)]
    costs = np.array(look.costs)[stream.raw(BATCH, n).argsort(axis=1, kind="stable")]
    turn = np.array([1 if relation == "<=" else -1 for relation in look.relations])
    a, b, sign = matrices * turn[:, None], np.array(look.rhs) * turn, 1 if shape.sense == "max" else -1
    c = _costs_of_a_sum(a, stream) if tight else sign * costs
    suitable = _are_settled(shape.outcome, a, b, c, tight) & c.all(axis=1) & (abs(c) <= MAX_NUMBER).all(axis=1)
    # More than a few of one batch would hardly mend what is wrong with its look.
    for k in np.flatnonzero(suitable & (2 * (sign * c > 0).sum(axis=1) >= n))[:10]:
        matrix = matrices[k].tolist()
        plain = all(gcd(*row) == 1 for row in matrix) and promises.is_presentable(matrix, balanced=True)
        if plain and not (shape.outcome == "optimal" and _one_row_bounds(a[k].tolist(), c[k].tolist())):
            rows = stream.shuffled(zip(matrix, look.relations, look.rhs, strict=True))
            yield Problem.of(shape.sense, (sign * c[k]).tolist(), rows)


def _costs_of_a_sum(a: Integers, stream: Stream) -> Integers:
    """A bound is reached only if the sum has some of the costs exactly, which is rare by chance."""
    count, m, n = a.shape
    several = np.array([y for y in simple_vectors(m, FACTORS) if m - y.count(0) > 1])
    y = several[stream.raw(count) % len(several)]
    return np.asarray((y[:, :, None] * a).sum(axis=1) - np.array((0, 0, 0, 1, 2))[stream.raw(count, n) % 5])


def _are_settled(outcome: str, a: Integers, b: Integers, c: Integers, tight: bool) -> NDArray[np.bool_]:
    """For each problem max cx, ax ≤ b, x ≥ 0 of a batch: whether simple vectors prove this outcome."""
    _, m, n = a.shape
    x, d, y = (np.array(simple_vectors(*which)) for which in ((n, POINTS), (n, FACTORS), (m, FACTORS)))
    if outcome == "unbounded":
        rays = (a @ d.T <= 0).all(axis=1) & (c @ d.T > 0)
        one_column = ((a <= 0).all(axis=1) & (c > 0)).any(axis=1)
        return np.asarray(rays.any(axis=1) & ~one_column & (a @ x.T <= b[:, None]).all(axis=1).any(axis=1))
    sums = y @ a
    bounds = np.where((sums >= c[:, None]).all(axis=2), y @ b, _NONE).min(axis=1)
    if outcome == "infeasible":
        contradictions = (sums >= 0).all(axis=2) & (y @ b < 0)
        shortest = np.where(contradictions, (y > 0).sum(axis=1), _NONE).min(axis=1)
        return np.asarray((shortest == min(m, 3)) & (bounds < _NONE))
    values = np.where((a @ x.T <= b[:, None]).all(axis=1), c @ x.T, -_NONE).max(axis=1)
    return np.asarray(values == bounds if tight else (values > -_NONE) & (bounds < _NONE))


def _one_row_bounds(a: list[list[int]], c: list[int]) -> bool:
    """Whether any multiple of a single row bounds the objective."""
    return any(is_solvable([[-entry, -cost] for entry, cost in zip(row, c, strict=True)]) for row in a)
