"""Draws a matrix, then searches for b and c that give it a nice pivot path, until a problem keeps every promise."""

from collections.abc import Callable, Iterator
from itertools import islice

from simplexam.model.errors import InputError
from simplexam.model.stream import Stream
from simplexam.search import promises, verdict
from simplexam.search.by_breeding.attempts import bred
from simplexam.search.open_problem import OpenProblem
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
# Past its head start, the search takes turns with breeding, which gets as much work.
HEAD_START = 3_000
# For each step of the path, breeding does a unit of work while it draws so many numbers.
BRED = 600

# Draws a matrix, given how many have failed.
Drawer = Callable[[int], OpenProblem | None]


def problems(
    shape: Shape,
    stream: Stream,
    draw: Drawer,
    broken: verdict.Judge = promises.broken,
    *,
    brief: bool = False,
    is_promising: Callable[[OpenProblem], bool] = bool,
) -> Iterator[Trace]:
    """Endless problems, each with a matrix of its own."""
    budget = (IN_OUTLINE if shape.outline else BUDGET) // (5 if brief else 1)
    return verdict.endless(shape, lambda: _candidates(shape, stream, draw, is_promising, budget), stream, broken)


def _candidates(
    shape: Shape, stream: Stream, draw: Drawer, is_promising: Callable[[OpenProblem], bool], budget: int
) -> Iterator[verdict.Family]:
    # NumPy is slow to import, and checking an order does without it.
    from simplexam.search.by_matrix.path_search import PathSearch

    work = breeding = failed = 0
    solving = shape.variables * shape.constraints * (shape.pivots + 2)
    # An outline gets only a glance here, and breeding does not keep to a teacher's pattern.
    breeds = not (shape.outline or shape.pattern)
    while work + breeding < budget * (1 + breeds):
        work += DRAWING
        if (drawn := draw(failed)) is None:
            continue
        if breeds and work > HEAD_START + breeding:
            start = stream.work
            yield bred(shape, drawn, stream)
            breeding += (stream.work - start) * (shape.pivots + 2) // BRED
        elif is_promising(drawn):
            search = PathSearch(drawn, stream, MATRIX_BUDGET)
            for problem in islice(search.proposals(), PROPOSALS):
                work += solving
                yield [problem]
            work += PREPARING + search.work
            failed += 1


def check(shape: Shape, field: str = "pivots") -> None:
    """Refuse a path that is too long to search for."""
    most = shape.variables + shape.constraints + 2
    if not 1 <= shape.pivots <= most:
        raise InputError(f"a problem of this size is built with 1 to {most} pivots, not {shape.pivots}", field)
