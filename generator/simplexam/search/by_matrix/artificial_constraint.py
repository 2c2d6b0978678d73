"""Problems whose slack basis is neither primal nor dual feasible, for the method of the artificial constraint."""

from collections.abc import Iterator

from simplexam.model.errors import InputError, Message
from simplexam.model.numbers import split
from simplexam.model.problem import Relation
from simplexam.model.stream import Stream
from simplexam.search import open_problem, promises
from simplexam.search.by_matrix import attempts
from simplexam.search.shape import Shape
from simplexam.simplex.trace import Trace

OUTCOMES = ("optimal", "unbounded", "infeasible", "degenerate")


def default_pivots(shape: Shape) -> int:
    """The number of pivots that suits this size, the one in the artificial constraint included."""
    side, whole = min(shape.variables, shape.constraints), shape.numbers == "integer"
    if shape.outcome in ("unbounded", "infeasible"):
        return 3 if side > 2 or whole else 2
    # In the plane, few rows allow a third pivot of ±1 and no two of them may be proportional.
    crowded = whole and shape.variables == 2 and shape.constraints > 3 and shape.outcome == "optimal"
    return 2 if crowded else 3 + (side > 3)


def check(shape: Shape) -> None:
    """Refuse an order that no problem can meet."""
    if shape.outcome not in OUTCOMES:
        raise InputError.saying(
            f"`outcome={shape.outcome}` is not built for the artificial constraint. Choose from: {', '.join(OUTCOMES)}."
        )
    attempts.check(shape)
    if shape.pivots < 2:
        raise InputError("at least 2 are needed, one in the artificial constraint and one of the dual method", "pivots")
    check_numbers(shape)
    if (shape.variables, shape.outcome, shape.numbers) == (2, "degenerate", "integer") and shape.constraints > 5:
        raise InputError(
            Message(
                "a degenerate all-integer problem in two variables is built with at most 5; "
                "lower `constraints`, or use `numbers=nice`"
            ),
            "constraints",
        )
    if shape.non_negative and shape.sense == "min":
        raise InputError("a minimum of positive costs starts dual feasible, so it needs no artificial constraint")
    if set(shape.start_relations) == {"<="}:
        raise InputError("these relations give a feasible start, which calls for the primal method")


def check_numbers(shape: Shape) -> None:
    if shape.outcome == "unbounded" and shape.numbers == "integer":
        raise InputError.saying(
            "`numbers=integer` cannot be had with an unbounded problem here: the variables along the ray share M "
            "between them, which takes fractions; use `numbers=nice`"
        )


def problems(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Endless problems that keep every promise of the order."""

    def draw(effort: int) -> open_problem.OpenProblem | None:
        return open_problem.draw(shape._replace(relations=shape.relations or _relations(shape, stream)), effort, stream)

    return attempts.problems(shape, stream, draw, with_its_start)


def with_its_start(shape: Shape, trace: Trace) -> Iterator[str]:
    """As `broken`, for a problem that does not imitate a teacher's."""
    if trace.phases[0].first.is_feasible():
        yield "a start that is not primal feasible"
    yield from broken(shape, trace)


def broken(shape: Shape, trace: Trace) -> Iterator[str]:
    """The usual promises, but on the way to a ray the coefficients of M in a vertex may be fractions.

    At the end they are non-negative and sum to 1. Integers would make the ray one column, plain from the start.
    """
    for promise in promises.broken(shape, trace):
        if promise != "integer vertices" or shape.outcome != "unbounded" or not _has_integer_constants(trace):
            yield promise


def _has_integer_constants(trace: Trace) -> bool:
    values = [a for tableau in trace.tableaux for a in (*tableau.rhs, tableau.value)]
    return all(split(a)[0].denominator == 1 for a in values)


def _relations(shape: Shape, stream: Stream) -> tuple[Relation, ...]:
    """At least one demand, which the start violates, and at least one capacity."""
    m = shape.constraints
    demands = stream.shuffled(range(m))[: stream.between(1, m - 1 if shape.outcome == "unbounded" else (m + 1) // 2)]
    return tuple(">=" if i in demands else "<=" for i in range(m))
