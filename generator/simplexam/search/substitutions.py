"""Problems with bounds, other signs or written-out slacks, made from standard ones by substitution."""

from contextlib import suppress
from itertools import islice

from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import SIZES
from simplexam.model.problem import NON_NEGATIVE, Problem
from simplexam.model.stream import Stream
from simplexam.search import open_problem, verdict
from simplexam.search.by_path import attempts, limits
from simplexam.search.promises import MAX_NUMERATOR, is_balanced
from simplexam.search.shape import Shape
from simplexam.simplex.trace import Trace

STANDARD_PROBLEMS = 60
IN_OUTLINE = 4
SHIFTS = 12


def standard_shape(shape: Shape) -> Shape | None:
    """The order in variables x ≥ 0 from which this one can be made, if `by_path` takes it."""
    relations, pattern = shape.relations or (), shape.pattern or ()
    if shape.forced or any((low is None) == (high is None) for low, high in pattern):
        return None
    standard = shape._replace(pattern=None, bounds="none")
    if shape.method == "primal" and set(relations) == {"="} and not shape.negative_rhs:
        if any(bound != NON_NEGATIVE for bound in pattern[-shape.constraints :]):
            return None
        standard = standard._replace(variables=shape.variables - shape.constraints, relations=None)
    elif shape.method not in ("primal", "big-m") and not shape.dual:
        standard = standard._replace(method="primal" if set(shape.start_relations) == {"<="} else "two-phase")
    # `by_matrix` builds a contradiction between ≥ rows into its matrix; `by_path` would have to come upon one.
    if standard.variables not in SIZES or (standard.outcome == "infeasible" and is_balanced(standard)):
        return None
    try:
        limits.check(standard)
    except InputError:
        return None
    return standard


def find(shape: Shape, standard: Shape, stream: Stream, broken: verdict.Judge) -> Trace | None:
    """The first standard problem that breaks no promise after substitution, if there is one within the budget."""
    if outline := shape.outline:
        shifts = [sum(outline.entries) * sum(outline.offsets) // len(outline.entries)] * shape.constraints
        rhs = ((max(low - k, 1), max(high - k, 1)) for (low, high), k in zip(outline.rhs, shifts, strict=True))
        standard = standard.outlined(outline._replace(rhs=tuple(rhs)))
    with suppress(SearchError):
        for found in islice(attempts.problems(standard, stream), IN_OUTLINE if outline else STANDARD_PROBLEMS):
            problem = _substituted(shape, found.problem, stream)
            if problem and (trace := verdict.accepted(shape, problem, broken)):
                return trace
    return None


def _substituted(shape: Shape, standard: Problem, stream: Stream) -> Problem | None:
    """With its variables shifted or mirrored, so that the right-hand sides keep their signs and stay small."""
    relations, pattern = shape.relations or tuple(row.relation for row in standard.constraints), shape.pattern or ()
    slacks = shape.variables - standard.n
    turns = [open_problem.turn_of(bound) for bound in pattern[: standard.n]]
    costs, *matrix = (
        [int(a) * turn for a, turn in zip(row, turns, strict=True)] + [int(k == i) for k in range(slacks)]
        for i, row in enumerate((standard.objective, *standard.matrix), -1)
    )
    data = [int(b) for b in standard.rhs] + [0] * shape.variables
    for _ in range(SHIFTS):
        offsets = (
            stream.shuffled(shape.outline.offsets)
            if shape.outline
            else [open_problem.offset_for(b, stream) for b in pattern]
        )
        problem = open_problem.OpenProblem(shape, relations, pattern, matrix, offsets, [], []).problem(costs, data)
        if shape.outline and not shape.outline.admits(problem):
            continue
        if all(b * old > 0 and abs(b) <= MAX_NUMERATOR for b, old in zip(problem.rhs, standard.rhs, strict=True)):
            return problem
    return None
