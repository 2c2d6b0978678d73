"""Draws a matrix, then searches for b and c that give it a nice pivot path, until a problem keeps every promise."""

from collections.abc import Callable, Iterator
from itertools import islice

from simplexam.model.errors import InputError
from simplexam.model.stream import Stream
from simplexam.search import promises, verdict
from simplexam.search.by_matrix.open_problem import OpenProblem
from simplexam.search.shape import Shape
from simplexam.simplex.trace import Trace

# Work is counted in units of a few array operations: what one problem, one outline and one matrix may take, and what
# it takes to draw a matrix and to prepare its search.
BUDGET = 300_000
IN_OUTLINE = 5_000
MATRIX_BUDGET = 600
DRAWING = 2
PREPARING = 10
PROPOSALS = 4

# Draws a matrix, given how many have failed.
Drawer = Callable[[int], OpenProblem | None]


def problems(
    shape: Shape, stream: Stream, draw: Drawer, broken: verdict.Judge = promises.broken, *, brief: bool = False
) -> Iterator[Trace]:
    """Endless problems, each with a matrix of its own."""
    while trace := _find(shape, stream, draw, broken, (IN_OUTLINE if shape.outline else BUDGET) // (5 if brief else 1)):
        yield trace
    raise verdict.exhausted(shape)


def _find(shape: Shape, stream: Stream, draw: Drawer, broken: verdict.Judge, budget: int) -> Trace | None:
    # NumPy is slow to import, and checking an order does without it.
    from simplexam.search.by_matrix.path_search import PathSearch

    work = failed = 0
    solving = shape.variables * shape.constraints * (shape.pivots + 2)
    while work < budget:
        work += DRAWING
        if (drawn := draw(failed)) is None:
            continue
        search = PathSearch(drawn, stream, MATRIX_BUDGET)
        for problem in islice(search.proposals(), PROPOSALS):
            work += solving
            if trace := verdict.accepted(shape, problem, broken, stream):
                return trace
        work += PREPARING + search.work
        failed += 1
    return None


def check(shape: Shape, field: str = "pivots") -> None:
    """Refuse a path that is too long to search for."""
    most = shape.variables + shape.constraints + 2
    if not 1 <= shape.pivots <= most:
        raise InputError(f"a problem of this size is built with 1 to {most} pivots, not {shape.pivots}", field)
