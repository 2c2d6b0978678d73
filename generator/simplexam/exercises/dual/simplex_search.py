"""Minima whose dual the primal method solves nicely. The dual is drawn, and the problem is the dual of that."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from simplexam.exercises.kind import patiently
from simplexam.exercises.sensitivity.solve import rhs_range
from simplexam.exercises.shared.shapes import path_shape
from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.search.shape import Shape
from simplexam.simplex.duality import dual_of
from simplexam.simplex.trace import Trace

# How many duals in a row may be passed over.
PATIENCE = 600


def dual_shape(order: Order) -> Shape:
    """The dual for the primal method. Refuses what cannot be built."""
    dual = replace(order, variables=order.constraints, constraints=order.variables, sense="max")
    try:
        return path_shape(dual, "primal")
    except InputError:
        # Its own message would give the sizes of the dual.
        raise InputError.saying(
            f"`pivots={order.pivots}` cannot be met in the dual at this size; leave it out or change the size"
        ) from None


def minima(order: Order, stream: Stream, *, ranged: bool) -> Iterator[tuple[Problem, int | None]]:
    """Minima, each with a variable whose cost has a nice range if one is to be `ranged`."""
    from simplexam.search import build

    shape = dual_shape(order)

    def suits(run: Trace) -> bool:
        primal = dual_of(run.problem)
        # In two variables, whole tableaux need a zero.
        no_bounds = primal.n == 2 or all(sum(map(bool, row)) > 1 for row in primal.matrix)
        judged = Shape(variables=primal.n, constraints=primal.m)
        return (
            no_bounds
            and (not ranged or bool(_nice_ranges(run, shape.numbers)))
            and promises.has_the_look(judged, primal)
        )

    with suppress(SearchError):
        for run in patiently(build.problems(shape, stream), suits, PATIENCE):
            yield dual_of(run.problem), stream.choice(_nice_ranges(run, shape.numbers)) if ranged else None
    raise SearchError.saying(
        "found no problem whose dual has a nice solution; try `numbers=fractions`, more `variables` or other `pivots`"
    )


def _nice_ranges(run: Trace, level: str) -> list[int]:
    """The variables of the primal's optimum whose costs have nice ranges, in which more than one row has a say."""
    ranges = {j: rhs_range(run, j) for j, x in enumerate(run.optimum.duals) if x}
    return [
        j
        for j, found in ranges.items()
        if len(found.conditions) > 1 and promises.are_nice(level, (one.limit for one in found.conditions))
    ]
