"""Small integer programmes whose optimum is no rounding of their relaxation's, as candidates for a tree or for cuts."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np

from simplexam.model.numbers import Vector
from simplexam.model.problem import Problem, Relation, Sense
from simplexam.model.stream import Stream
from simplexam.search.integers import Rows
from simplexam.search.needed_rows import System
from simplexam.search.whole_tableau import Blemish, WholeTableau
from simplexam.simplex.plane import region

# Of integers, or of truth values.
Array = Any

MAX_COST = 20
MAX_RHS = 60
# The largest coordinate of a vertex in a picture.
REACH = 10
_BATCH = 4096


class IntegerShape(NamedTuple):
    """A maximum has ≤ rows and a minimum ≥ rows. No denominator exceeds `limit`.

    The student writes `tableaux`, or else draws. Only a `signed` matrix may have a minus.
    """

    variables: int
    constraints: int
    sense: Sense
    limit: int
    tableaux: bool
    signed: bool

    @property
    def sign(self) -> int:
        return 1 if self.sense == "max" else -1


class WholeProblem(NamedTuple):
    """A candidate. Each of its `rows` is (b, a), and `root` is the optimum of its relaxation."""

    shape: IntegerShape
    costs: list[int]
    rows: Rows
    root: WholeTableau

    def problem(self) -> Problem:
        relation: Relation = "<=" if self.shape.sense == "max" else ">="
        problem = Problem.of(self.shape.sense, self.costs, [(a, relation, b) for b, *a in self.rows])
        return replace(problem, integer=tuple(range(problem.n)))

    def is_presentable(self) -> bool:
        """Every constraint matters, and a picture has room for the region."""
        system, every = System.of(problem := self.problem()), range(len(self.rows))
        if any(system.implies([k for k in every if k != i], i) for i in every):
            return False
        if problem.n != 2:
            return True
        vertices, rays = region(problem.relaxation())
        return max(map(max, vertices)) <= REACH and bool(rays) == (problem.sense == "min")


def is_a_rounding(optimum: Vector, vertex: Vector) -> bool:
    return all(abs(a - b) < 1 for a, b in zip(optimum, vertex, strict=True))


def candidates(shape: IntegerShape, stream: Stream) -> Iterator[WholeProblem]:
    """Without end. The simplex method solves each relaxation without a tie, and within the shape's limit.

    Thousands are sifted at once. The first k rows and columns make the optimal basis, until they are shuffled.
    """
    n, m, sign = shape.variables, shape.constraints, shape.sign
    while True:
        k = stream.between(2, min(n, m))
        batch = _sifted(shape, k, _completed(shape, k, _matrices(shape, k, stream), stream))
        across, down = stream.shuffled(range(1, n + 1)), stream.shuffled(range(1, m + 1))
        for (_, *costs), *rows in batch[:, [0, *down]][:, :, [0, *across]].tolist():
            with suppress(Blemish):
                signed = [[sign * a for a in row] for row in rows]
                root = WholeTableau.solved([sign * c for c in costs], signed, shape.limit, every_entry=shape.tableaux)
                yield WholeProblem(shape, costs, rows, root)


def _matrices(shape: IntegerShape, k: int, stream: Stream) -> Array:
    """With few zeros, and a basis whose determinant is small."""
    n, m = shape.variables, shape.constraints
    low, high = (1, 9) if n == 2 else (0, 5)
    matrix = low + stream.raw(_BATCH, m, n) % (high - low + 1)
    if shape.signed and stream.chance(1, 4):
        matrix[:, stream.below(m), stream.below(n)] *= -1
    size = abs(_determinant(matrix[:, :k, :k]))
    matrix = matrix[(size > 1) & (size <= (shape.limit if shape.tableaux else 5 * shape.limit))]
    zeros = (matrix == 0).sum(axis=2)
    matrix = matrix[(4 * zeros.sum(axis=1) <= m * n) & (zeros < n - 1).all(axis=1)]
    # About 10° between lines that a student draws, and 7° where the picture only illustrates.
    for i, j in combinations(range(m), 2):
        matrix = matrix[_are_apart(matrix[:, i], matrix[:, j], 66 if shape.tableaux else 33)]
    return matrix.repeat(max(1, _BATCH // 2 // max(1, len(matrix))), axis=0)


def _completed(shape: IntegerShape, k: int, matrix: Array, stream: Stream) -> Array:
    """Whole problems, with the costs in row 0 and the right sides in column 0.

    The first k rows meet near a random point, where the costs make a vertex optimal. Any other row passes it by.
    """
    size, m, n = matrix.shape
    whole = np.zeros((size, m + 1, n + 1), np.int64)
    whole[:, 1:, 1:] = matrix
    twelfths = 6 + stream.raw(size, 1, k) % (78 if shape.sense == "max" or n > 2 else 54)
    whole[:, 1:, 0] = (matrix[:, :, :k] * twelfths).sum(axis=2) // 12
    whole[:, k + 1 :, 0] += shape.sign * (1 + stream.raw(size, m - k) % 8)
    whole[:, 0, 1:] = (matrix[:, :k] * (1 + stream.raw(size, k, 1) % 7)).sum(axis=1) // (3 + stream.raw(size, 1) % 4)
    whole[:, 0, k + 1 :] -= shape.sign * (1 + stream.raw(size, n - k) % 3)
    costs, rhs = whole[:, 0, 1:], whole[:, 1:, 0]
    whole = whole[((costs > 0) & (costs <= MAX_COST)).all(axis=1) & ((rhs > 0) & (rhs <= MAX_RHS)).all(axis=1)]
    return whole[(np.gcd.reduce(whole, axis=2) == 1).all(axis=1)]


def _sifted(shape: IntegerShape, k: int, whole: Array) -> Array:
    """Those with a nice fractional vertex, and a best small integer point that is not next to it."""
    sign, n = shape.sign, shape.variables
    for i in range(1, shape.constraints + 1):
        whole = whole[_are_apart(whole[:, 0, 1:], whole[:, i, 1:], 500 if shape.tableaux else 130)]
    if n == 2:
        # The region ends on each axis within reach, and a third row is what ends it on one.
        entries = whole[:, 1:, 1:]
        ends = sign * np.where(entries > 0, whole[:, 1:, :1] / entries.clip(1), np.inf * sign)
        within = (sign * ends.min(axis=1) <= REACH).all(axis=1)
        whole = whole[within & (ends.argmin(axis=1).max(axis=1) == shape.constraints - 1)]
    basis = whole[:, 1 : k + 1, : k + 1]
    size = _determinant(basis[:, :, 1:])[:, None]
    # By Cramer's rule, times the determinant's size.
    vertex = np.zeros((len(whole), n), np.int64)
    for j in range(1, k + 1):
        vertex[:, j - 1] = _determinant(basis[:, :, [0 if i == j else i for i in range(1, k + 1)]])
    vertex, size = vertex * np.sign(size), abs(size)
    below = size[:, 0] // np.gcd(np.gcd.reduce(vertex, axis=1), size[:, 0])
    slacks = sign * (whole[:, k + 1 :, 0] * size - (whole[:, k + 1 :, 1:] * vertex[:, None]).sum(axis=2))
    nice = (below > 1) & (below <= shape.limit) & (vertex[:, :k] > 0).all(axis=1) & (slacks > 0).all(axis=1)
    whole, vertex, size = whole[nice][:96], vertex[nice][:96], size[nice][:96]
    lattice = np.array([*product(range(REACH + 1 if n == 2 else 8), repeat=n)])
    left = sign * whole[:, :, 1:] @ lattice.T
    values = np.where((left[:, 1:] <= sign * whole[:, 1:, :1]).all(axis=1), left[:, 0], -MAX_COST * MAX_RHS)
    return whole[(abs(lattice[values.argmax(axis=1)] * size - vertex) >= size).any(axis=1)]


def _determinant(squares: Array) -> Array:
    """Of matrices with two or three rows."""
    (a, b, *c), (d, e, *f), *last = squares.transpose(1, 2, 0)
    if not last:
        return a * e - b * d
    g, h, i = last[0]
    return (a * e - b * d) * i - (a * h - b * g) * f[0] + (d * h - e * g) * c[0]


def _are_apart(one: Array, other: Array, parts: int) -> Array:
    """Whether the squared sine of the angle between two normals exceeds one part in so many."""
    lengths = (one * one).sum(axis=1) * (other * other).sum(axis=1)
    return parts * (lengths - (one * other).sum(axis=1) ** 2) > lengths
