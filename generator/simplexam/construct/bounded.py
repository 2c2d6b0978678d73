"""Problems with lower bounds, upper bounds or both, for the method that keeps bounds out of the tableau."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from simplexam.construct import draft, promises, sifting
from simplexam.construct.shape import Shape
from simplexam.engine.trace import Trace
from simplexam.model.errors import InputError, one_of
from simplexam.model.numbers import ONE, ZERO
from simplexam.model.problem import Bound, Relation
from simplexam.model.stream import Stream

OUTCOMES = ("optimal", "degenerate", "alternative", "unbounded", "infeasible")


def default_pivots(shape: Shape) -> int:
    """The number of steps, moves to a bound included, that suits this size."""
    smaller = min(shape.variables, shape.constraints)
    if shape.outcome in ("unbounded", "infeasible", "alternative"):
        usual = max(2, min(smaller - 1, 3))
    else:
        usual = min(smaller + (shape.bounds != "lower"), 4)
    return max(usual, 3) if _wants_both_moves(shape) else usual


def check(shape: Shape) -> None:
    """Refuse an order that no problem can meet."""
    one_of("bounds", shape.bounds, ("lower", "upper", "both"))
    if shape.outcome not in OUTCOMES:
        raise InputError(
            f"--outcome {shape.outcome} is not built for problems with bounds. Choose from: {', '.join(OUTCOMES)}."
        )
    sifting.check(shape)
    if _wants_both_moves(shape) and shape.pivots < 3:
        raise InputError(
            "--pivots: at least 3 are needed, as one variable must move to its bound without a pivot, and another "
            "must enter the basis before it can leave at its upper bound"
        )
    if shape.outcome == "unbounded" and shape.bounds != "lower" and shape.variables < 3:
        raise InputError("--variables: at least 3 are needed, two for a ray that is not obvious and one with a bound")
    if shape.outcome == "unbounded" and _wants_both_moves(shape) and shape.variables < 4:
        raise InputError("--variables: use at least 4, two for the ray and two for the two kinds of move to a bound")
    if shape.non_negative and shape.outcome == "unbounded":
        raise InputError("--outcome unbounded needs a negative coefficient, and this order allows none")


def problems(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Endless problems that keep every promise of the order."""
    check(shape)
    shape = shape._replace(both_moves=_wants_both_moves(shape))

    def draw(effort: int) -> draft.Draft | None:
        plan = shape._replace(relations=_relations(shape, stream), pattern=shape.pattern or _pattern(shape, stream))
        return draft.draw(plan, (), effort, stream)

    return sifting.problems(shape, stream, draw, lambda trace: promises.broken(shape, trace))


def _wants_both_moves(shape: Shape) -> bool:
    return shape.both_moves and shape.bounds != "lower"


def _relations(shape: Shape, stream: Stream) -> tuple[Relation, ...]:
    """Capacities only, unless the outcome or a minimum of positive costs needs a demand."""
    if shape.relations:
        return shape.relations
    needs_demand = shape.outcome == "infeasible" or (shape.non_negative and shape.sense == "min")
    demand = stream.below(shape.constraints) if needs_demand else None
    return tuple(">=" if i == demand else "<=" for i in range(shape.constraints))


def _pattern(shape: Shape, stream: Stream) -> tuple[Bound, ...]:
    """Every variable has the ordered bounds, but a ray needs some without an upper one."""
    n = shape.variables
    endless = stream.shuffled(range(n))[:2] if shape.outcome == "unbounded" else []
    lower = ZERO if shape.bounds == "upper" else ONE
    return tuple(Bound(lower, None if shape.bounds == "lower" or j in endless else Fraction(2)) for j in range(n))
