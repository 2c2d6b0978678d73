"""Orders that are plain ones in disguise: with variables shifted or mirrored, or with the slacks written out."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from simplexam.construct import build, draft
from simplexam.construct.promises import MAX_NUMERATOR
from simplexam.construct.shape import Shape
from simplexam.engine.methods import METHODS
from simplexam.model.errors import InputError, SearchError
from simplexam.model.problem import NON_NEGATIVE, Problem
from simplexam.model.stream import Stream

PLAIN_PROBLEMS = 4
SHIFTS = 12


def plain_shape(shape: Shape) -> Shape | None:
    """The order for the general constructor that hides behind this one, if there is one."""
    relations, pattern = shape.relations or (), shape.pattern or ()
    if shape.method == "artificial-constraint" or any((low is None) == (high is None) for low, high in pattern):
        return None
    plain = shape._replace(pattern=None, bounds="none")
    starts = tuple(">=" if i in shape.negative_rhs else "<=" for i in range(shape.constraints))
    if shape.method == "primal" and set(relations) == {"="} and not shape.negative_rhs:
        if any(bound != NON_NEGATIVE for bound in pattern[-shape.constraints :]):
            return None
        plain = plain._replace(variables=shape.variables - shape.constraints, relations=None)
    elif shape.method not in ("primal", "big-m") and not METHODS[shape.method].dual:
        plain = plain._replace(method="primal" if relations == starts else "two-phase")
    try:
        build.check(plain)
    except InputError:
        return None
    return plain


def candidates(shape: Shape, plain: Shape, stream: Stream) -> Iterator[Problem]:
    """A few plain problems in the ordered disguise, or none if the general constructor finds none."""
    try:
        for trace in islice(build.problems(plain, stream), PLAIN_PROBLEMS):
            yield from dict.fromkeys(_disguised(shape, trace.problem, stream))
    except SearchError:
        return


def _disguised(shape: Shape, plain: Problem, stream: Stream) -> Iterator[Problem]:
    relations, pattern = shape.relations or (), shape.pattern or ()
    slacks = shape.variables - plain.n
    turns = [draft.turn_of(bound) for bound in pattern[: plain.n]]
    costs, *matrix = (
        [int(a) * turn for a, turn in zip(row, turns, strict=True)] + [int(k == i) for k in range(slacks)]
        for i, row in enumerate((plain.objective, *plain.matrix), -1)
    )
    data = [int(b) for b in plain.rhs] + [0] * shape.variables
    for _ in range(SHIFTS):
        offsets = [draft.offset_for(bound, stream) for bound in pattern]
        problem = draft.Draft(shape, relations, pattern, matrix, offsets, [], []).problem(costs, data)
        if all(0 < (-b if i in shape.negative_rhs else b) <= MAX_NUMERATOR for i, b in enumerate(problem.rhs)):
            yield problem
