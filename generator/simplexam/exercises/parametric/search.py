"""Draws a matrix and works out all its bases, then tries hundreds of costs or right-hand sides on them at once.

Each basis turns b into its values and c into its reduced costs by two integer matrices. One of these sides is fixed,
and picks the bases that can be optimal. The other moves, and picks the interval of each.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import combinations, islice, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simplexam.exercises.formulation.search import is_sound
from simplexam.exercises.parametric.shape import FURTHEST, SweepShape
from simplexam.exercises.parametric.solve import Sweep, part, swept
from simplexam.model.numbers import finite, vector
from simplexam.model.parameter import ParametricProblem
from simplexam.model.problem import FREE, NON_NEGATIVE, Problem, Relation
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.search.integers import Rows
from simplexam.simplex.basis import on_a_bound
from simplexam.simplex.optimal_set import neutral_columns

Integers = NDArray[np.int64]

# For one matrix: how many fixed and moving sides are drawn, and how many problems are solved exactly.
_FIXED, _MOVING, _SOLVED = 300, 1500, 3
_ENTRIES = (0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5)
_SIGNED = (-3, -2, -2, -1, -1, -1, -1, 0, 1, 1, 1, 1, 1, 2, 2, 3)


class _Bases(NamedTuple):
    """For each basis, times its `determinant`: the matrices that give its `values` and its `reduced` costs."""

    determinant: Integers
    values: Integers
    reduced: Integers
    basic: NDArray[np.bool_]


def attempt(shape: SweepShape, stream: Stream) -> Sweep | None:
    """One try, with one matrix."""
    matrix = _matrix(shape, stream)
    solved = (swept(posed, shape.rule, shape.ties) for posed in islice(_candidates(shape, matrix, stream), _SOLVED))
    return next((sweep for sweep in solved if suits(shape, sweep)), None)


def _matrix(shape: SweepShape, stream: Stream) -> Rows:
    """A `signed` one lets the fixed side's region run off without end, though along no axis."""
    entries = _SIGNED if shape.signed else _ENTRIES
    while True:
        matrix = [[stream.choice(entries) for _ in range(shape.variables)] for _ in range(shape.constraints)]
        if shape.signed:
            lines = np.array(matrix) if shape.moving == "objective" else np.array(matrix).T
            if (lines @ _rays(lines.shape[1])).max(axis=0).min() > 0 or lines.max(axis=0).min() <= 0:
                continue
        if promises.is_presentable(matrix, balanced=True) and len(set(zip(*matrix, strict=True))) == shape.variables:
            return matrix


@cache
def _rays(size: int) -> Integers:
    """Short directions with no negative entry, as columns."""
    return np.array(list(product(range(4), repeat=size))[1:]).T


def _bases(matrix: Rows, sign: int) -> _Bases:
    """The numbers are so small that rounding gives the integers exactly, on any machine."""
    m, n = len(matrix), len(matrix[0])
    full = np.hstack([sign * np.array(matrix, dtype=np.int64), np.eye(m, dtype=np.int64)])
    columns = np.array(list(combinations(range(n + m), m)))
    squares = full[:, columns].transpose(1, 0, 2)
    determinant = np.abs(np.rint(np.linalg.det(squares))).astype(np.int64)
    columns, squares, determinant = (array[determinant > 0] for array in (columns, squares, determinant))
    inverse = np.rint(np.linalg.inv(squares) * determinant[:, None, None]).astype(np.int64)
    basic = np.zeros((len(columns), n + m), dtype=bool)
    np.put_along_axis(basic, columns, True, axis=1)
    costs = np.eye(n + m, n, dtype=np.int64)
    reduced = (inverse @ full).transpose(0, 2, 1) @ costs[columns] - determinant[:, None, None] * costs
    return _Bases(determinant, sign * inverse, sign * reduced[~basic].reshape(-1, n, n), basic)


def _sample(stream: Stream, low: int, high: int, size: int, count: int) -> Integers:
    return low + stream.raw(size, count) % (high - low + 1)


def _every_row_matters(bases: _Bases, sides: Integers) -> NDArray[np.bool_]:
    """For each b: every constraint is tight at some vertex, and no vertex is degenerate."""
    least = (bases.values @ sides).min(axis=1)
    tight = ~bases.basic[:, -len(sides) :]
    matters: NDArray[np.bool_] = (tight.T @ (least > 0)).all(axis=0) & (least != 0).all(axis=0)
    return matters


def _candidates(shape: SweepShape, matrix: Rows, stream: Stream) -> Iterator[ParametricProblem]:
    n, m, in_costs = shape.variables, shape.constraints, shape.moving == "objective"
    bases = _bases(matrix, 1 if shape.sense == "max" else -1)
    small = bases.determinant <= promises.MAX_DENOMINATOR[shape.numbers]
    fixed_by, moving_by = (bases.values, bases.reduced) if in_costs else (bases.reduced, bases.values)
    costs, sides = (2, 14, n), (6 if shape.story else 3, 40, m)
    if shape.signed:
        costs, sides = ((-9, 9, n), (1, 18, m)) if in_costs else ((1, 14, n), (-14, 14, m))

    fixed = _sample(stream, *(sides if in_costs else costs), _FIXED)
    tests = fixed_by @ fixed
    possible = tests.min(axis=1) > 0
    good = possible & small[:, None]
    if shape.numbers == "nice":
        good &= (tests % bases.determinant[:, None, None] == 0).all(axis=1)
    usable = _every_row_matters(bases, fixed) if in_costs else (tests.min(axis=1) != 0).all(axis=0)
    scores = good.sum(axis=0) * usable
    if scores[best := int(scores.argmax())] < shape.intervals:
        return
    kept, chosen = possible[:, best], fixed[:, best].tolist()

    constants = _sample(stream, *(costs if in_costs else sides), _MOVING)
    slopes = _sample(stream, 0 if shape.rising else -3, 4 if shape.rising else 3, len(constants), _MOVING)
    made = bases.basic[kept, :n].sum(axis=1)
    fitting = _as_ordered(shape, moving_by[kept] @ constants, moving_by[kept] @ slopes, good[kept, best], made)
    fitting = fitting[(constants[:, fitting] != 0).all(axis=0)]
    if not in_costs:
        fitting = fitting[_every_row_matters(bases, constants[:, fitting])]
    if not in_costs and shape.numbers == "nice":
        values = moving_by[kept] @ constants[:, fitting]
        broken = (values % bases.determinant[kept, None, None] != 0).any(axis=1) & (values.min(axis=1) > 0)
        fitting = fitting[~broken.any(axis=0)]
    relation: Relation = "<=" if shape.sense == "max" else ">="
    for k in fitting:
        c, b = (constants[:, k].tolist(), chosen)[:: 1 if in_costs else -1]
        base = Problem.of(shape.sense, c, [(row, relation, side) for row, side in zip(matrix, b, strict=True)])
        if not shape.story or is_sound(base.matrix, base):
            yield ParametricProblem(
                base, shape.moving, vector(slopes[:, k].tolist()), FREE if shape.whole else NON_NEGATIVE
            )


def _as_ordered(
    shape: SweepShape, constants: Integers, slopes: Integers, good: NDArray[np.bool_], made: Integers
) -> NDArray[np.intp]:
    """The samples with the ordered intervals. The arrays hold the conditions by basis, condition and sample."""
    starts = (constants.min(axis=1) > 0) & (good & (made == shape.start))[:, None]
    samples = np.flatnonzero(starts.any(axis=0))
    constants, slopes = constants[:, :, samples], slopes[:, :, samples]
    roots = -constants / np.where(slopes == 0, 1, slopes)
    low = np.where(slopes > 0, roots, -np.inf).max(axis=1)
    high = np.where(slopes < 0, roots, np.inf).min(axis=1)
    if not shape.whole:
        low = np.maximum(low, 0)
    visited = (low < high) & ~((slopes == 0) & (constants <= 0)).any(axis=1)
    gaps = 2 - (visited & np.isinf(high)).any(axis=0) - (visited & (np.isinf(low) | (low == 0))).any(axis=0)
    fits = (visited.sum(axis=0) == shape.intervals) & (gaps == shape.gaps) & ~(visited & ~good[:, None]).any(axis=0)
    ends = np.where(np.tile(visited, (2, 1)), np.vstack([low, high]), 0)
    ends[np.isinf(ends)] = 0
    fits &= (np.abs(ends) <= FURTHEST).all(axis=0) & ((ends % 1 == 0).all(axis=0) == (shape.numbers == "nice"))
    if shape.whole:
        fits &= (ends < 0).any(axis=0)
    found: NDArray[np.intp] = samples[fits]
    return found


def suits(shape: SweepShape, sweep: Sweep) -> bool:
    """The exact solution has the ordered steps, small numbers and no tie, and does not just retrace its start."""
    trace = sweep.trace
    steps = [*trace.steps, *sweep.pivots]
    if sweep.first is None or (len(trace.steps), len(sweep.critical)) != (shape.start, shape.critical):
        return False
    if len(sweep.pivots) != shape.intervals - 1 or any(len(crossing.failing) > 1 for crossing in sweep.crossings):
        return False
    moving = [sweep.first, *(step.after for step in sweep.pivots)]
    if any(len(step.tied) > 1 or len(step.rivals) > 1 for step in steps) or any(
        on_a_bound(tableau) or neutral_columns(tableau) for tableau in (*trace.tableaux, *moving)
    ):
        return False
    if sweep.pivots and {frozenset(t.basis) for t in moving} <= {frozenset(t.basis) for t in trace.tableaux}:
        return False
    if shape.numbers == "nice" and any(finite(b).denominator > 1 for t in trace.tableaux for b in t.rhs):
        return False
    shown = [*trace.tableaux, *(part(tableau, power) for tableau in moving for power in (0, 1))]

    return promises.are_nice("fractions", sweep.critical) and all(
        promises.is_small(shape.numbers, tableau) for tableau in shown
    )
