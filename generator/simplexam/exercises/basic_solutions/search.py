"""Small bounded problems in which every basic solution is nice, the infeasible ones too.

The matrix fixes the inverse of every basis, so many right-hand sides can be tried in all of them at once.
"""

from collections.abc import Sequence
from itertools import combinations
from math import gcd

import numpy as np
from numpy.typing import NDArray

from simplexam.model.errors import SearchError
from simplexam.model.outline import Range
from simplexam.model.problem import Problem, Relation
from simplexam.model.stream import Stream
from simplexam.search.promises import MAX_NUMERATOR, has_the_look
from simplexam.search.shape import Shape

Array = NDArray[np.int64]

TRIES = 20_000
IN_OUTLINE = 40
_SAMPLE = 3000
_ENTRIES = (1, 1, 1, 1, 2, 2, 2, 3, 3, 4, -1, -1, -2, 0)
_SMALL_ENTRIES = (1, 1, 1, 1, 1, 2, 2, 2, 3, -1, 0, 0)
# The largest denominator of a feasible and of an infeasible basic solution.
_DENOMINATORS = {"integer": (1, 1), "nice": (1, 6), "fractions": (12, 12)}


def problem(shape: Shape, singular: bool | None, stream: Stream) -> Problem:
    """`singular` asks for some columns that are no basis, or for none; None leaves it to chance."""
    n, m = shape.variables, shape.constraints
    subsets = np.array(list(combinations(range(n + m), m)))
    sample = _sample(shape.outline.rhs if shape.outline else [(2, 24)] * m, _SAMPLE, stream)
    for _ in range(IN_OUTLINE if shape.outline else TRIES):
        if not (drawn := _matrix(shape, stream)):
            continue
        rows, signs = drawn
        squares = np.hstack([np.array(rows), np.diag(signs)])[:, subsets].transpose(1, 0, 2)
        # The entries are so small that floats round to the exact integers. The exact solution has the last word.
        sizes = np.abs(np.rint(np.linalg.det(squares))).astype(np.int64)
        regular = sizes > 0
        if sizes.max() > 12 or singular == bool(regular.all()) or 4 * (~regular).sum() > len(sizes):
            continue
        sizes = sizes[regular]
        inverses = np.rint(np.linalg.inv(squares[regular]) * sizes[:, None, None]).astype(np.int64)
        sides = _nice_sides(inverses, sizes, sample, shape.numbers)
        for rhs in _well_shaped(inverses, subsets[regular], sides, shape).T[:3]:
            scaled = np.zeros((len(sizes), n + m), dtype=np.int64)
            common = int(np.lcm.reduce(sizes))
            np.put_along_axis(scaled, subsets[regular], inverses @ rhs * (common // sizes)[:, None], axis=1)
            points = np.unique(scaled[scaled.min(axis=1) >= 0, :n], axis=0)
            fractional = bool((points % common).any())
            if fractional == (shape.numbers == "fractions") and (costs := _costs(points, shape, stream)):
                relations: list[Relation] = ["<=" if sign > 0 else ">=" for sign in signs]
                found = Problem.of(shape.sense, costs, zip(rows, relations, rhs.tolist(), strict=True))
                if has_the_look(shape, found):
                    return found
    raise SearchError.saying(
        "found no problem whose basic solutions are all nice; try `numbers=fractions` or a smaller size"
    )


def _sample(ranges: Sequence[Range], count: int, stream: Stream) -> Array:
    """So many vectors, as columns."""
    low, high = np.array(ranges).T[:, :, None]
    return np.asarray(low + stream.raw(len(ranges), count) % (high - low + 1))


def _matrix(shape: Shape, stream: Stream) -> tuple[list[list[int]], list[int]] | None:
    """The rows and the signs of their slacks. The ≤ rows add up to a positive one, so the region is bounded."""
    n, m = shape.variables, shape.constraints
    entries = _ENTRIES if n + m < 6 else _SMALL_ENTRIES
    rows = [[stream.choice(entries) for _ in range(n)] for _ in range(m)]
    signs = [1] * m
    if shape.sense == "min" or stream.chance(1, 3):
        signs[stream.below(m)] = -1
    if shape.outline:
        rows, signs = shape.outline.matrix(stream), [1 if r == "<=" else -1 for r in shape.outline.relations]
    columns = list(zip(*rows, strict=True))
    bounded = all(sum(a for a, sign in zip(column, signs, strict=True) if sign > 0) > 0 for column in columns)
    plain = all(gcd(*row) == 1 and max(row) > 0 for row in rows) and 3 * sum(row.count(0) for row in rows) <= n * m
    lines = {tuple(a * sign for a in row) for row in rows for sign in (1, -1)}
    return (rows, signs) if bounded and plain and len(lines) == 2 * m and len(set(columns)) == n else None


def _nice_sides(inverses: Array, sizes: Array, sides: Array, numbers: str) -> Array:
    """The right-hand sides, as columns, for which every basic solution keeps the promise of `numbers`."""
    feasible, infeasible = _DENOMINATORS[numbers]
    if numbers == "fractions":
        sides = sides[:, :400]
    for k in np.argsort(-sizes, kind="stable"):
        scaled = inverses[k] @ sides
        common = np.gcd(scaled, sizes[k])
        limit = np.where(scaled.min(axis=0) >= 0, feasible, infeasible)
        sides = sides[:, ((sizes[k] <= limit * common) & (np.abs(scaled) <= MAX_NUMERATOR * common)).all(axis=0)]
        if not sides.size:
            break
    return sides


def _well_shaped(inverses: Array, subsets: Array, sides: Array, shape: Shape) -> Array:
    """Those with enough vertices, every constraint tight at one, and degeneracy only as ordered."""
    n, m = shape.variables, shape.constraints
    scaled = inverses @ sides
    feasible, zeros = scaled.min(axis=1) >= 0, (scaled == 0).sum(axis=1)
    degenerate = (feasible & (zeros > 0)).sum(axis=0)
    good = ~(~feasible & (zeros > 0)).any(axis=0) & (zeros < 2).all(axis=0) & ((~feasible).sum(axis=0) > 0)
    # One vertex with a zero too many has at most n + 1 bases.
    good &= (degenerate >= 2) & (degenerate <= n + 1) if shape.outcome == "degenerate" else degenerate == 0
    good &= feasible.sum(axis=0) - np.maximum(degenerate - 1, 0) >= n + 1 + (n + m > 4)
    for slack in range(n, n + m):
        good &= feasible[~(subsets == slack).any(axis=1)].any(axis=0)
    return sides[:, good]


def _costs(points: Array, shape: Shape, stream: Stream) -> list[int] | None:
    """Costs whose best vertex is not the origin, and is tied with one other only for `alternative`."""
    costs = _sample(shape.outline.costs if shape.outline else [(1, 9)] * shape.variables, 60, stream).T
    values = costs @ points.T * (1 if shape.sense == "max" else -1)
    best = values.max(axis=1)
    ties = (values == best[:, None]).sum(axis=1)
    good = np.flatnonzero((best != 0) & (ties == 1 + (shape.outcome == "alternative")))
    return [int(cost) for cost in costs[good[0]]] if good.size else None
