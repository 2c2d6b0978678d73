"""Solved problems from lines of descent."""

from collections.abc import Iterator

from simplexam.model.outline import Outline, drawn_from
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search import verdict
from simplexam.search.integers import dot
from simplexam.search.open_problem import OpenProblem, widths_in
from simplexam.search.shape import Shape
from simplexam.simplex.trace import Trace


def bred(shape: Shape, frame: OpenProblem, stream: Stream) -> Iterator[Problem]:
    """The faultless problems of one line."""
    # NumPy is slow to import, and checking an order does without it.
    from simplexam.search.by_breeding import lineage

    return filter(None, lineage.generations(shape, frame, stream))


def in_outline(shape: Shape, outline: Outline, stream: Stream, broken: verdict.Judge) -> Iterator[Trace]:
    """Problems within the outline, until a whole line has none."""
    return verdict.endless(shape, lambda: [bred(shape, _frame(shape, outline, stream), stream)], stream, broken)


def _frame(shape: Shape, outline: Outline, stream: Stream) -> OpenProblem:
    """The lower bounds shift a right-hand side by more or less as its row changes, but do not turn its sign."""
    if outline.entries and stream.chance(1, 2):
        matrix = outline.matrix(stream, closely=True)
    else:
        matrix = [drawn_from(row, stream) for row in outline.cells] or outline.matrix(stream)
    play, data = 2 * sum(map(abs, outline.offsets)), []
    for row, (low, high) in zip(matrix, outline.rhs, strict=True):
        shift = dot(row, outline.offsets)
        data.append((max(low - shift - play, 1), max(high - shift, 1) + play) if low > 0 else (low, high))
    data += widths_in(outline)
    return OpenProblem(shape, outline.relations, outline.bounds, matrix, outline.offsets, list(outline.costs), data)
