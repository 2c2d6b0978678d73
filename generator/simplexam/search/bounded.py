"""Problems with lower bounds, upper bounds or both, for the method that keeps bounds out of the tableau."""

from collections.abc import Iterator
from fractions import Fraction

from simplexam.model.errors import InputError, Message, one_of
from simplexam.model.numbers import ONE, ZERO
from simplexam.model.problem import Bound, Relation
from simplexam.model.stream import Stream
from simplexam.search import needed_rows, open_problem, promises, substitutions, verdict
from simplexam.search.by_matrix import attempts
from simplexam.search.by_path import limits
from simplexam.search.shape import Shape
from simplexam.simplex.trace import Trace

OUTCOMES = ("optimal", "degenerate", "alternative", "unbounded", "infeasible")


def default_pivots(shape: Shape) -> int:
    """The number of steps, moves to a bound included, that suits this size."""
    if shape.bounds == "lower":
        return limits.default_pivots(unshifted(shape))
    smaller = min(shape.variables, shape.constraints)
    if shape.outcome in ("unbounded", "infeasible", "alternative"):
        usual = max(2, min(smaller - 1, 3))
    else:
        usual = min(smaller + 1, 4)
    # Pivots of 1 leave the two moves little room to reach a second optimum or a contradiction too.
    tight = shape.outcome in ("alternative", "infeasible") and limits.is_cramped(shape)
    return max(usual, 3 + tight) if shape.both_moves else usual


def check(shape: Shape) -> None:
    """Refuse an order that no problem can meet."""
    one_of("bounds", shape.bounds, ("lower", "upper", "both"))
    if shape.outcome not in OUTCOMES:
        raise InputError.saying(
            f"`outcome={shape.outcome}` is not built for problems with bounds. Choose from: {', '.join(OUTCOMES)}."
        )
    if shape.bounds == "lower":
        limits.check(unshifted(shape))
        return
    attempts.check(shape)
    if shape.both_moves:
        _check_both_moves(shape)
    if shape.outcome == "unbounded" and shape.variables < 3:
        raise InputError("at least 3 are needed, two for a ray that is not obvious and one with a bound", "variables")
    if shape.non_negative and shape.outcome == "unbounded":
        raise InputError.saying("`outcome=unbounded` needs a negative coefficient, and this order allows none")


def problems(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Endless problems that keep every promise of the order."""
    if shape.bounds == "lower":
        return _with_lower_bounds(shape._replace(both_moves=False), stream)
    return with_upper_bounds(shape, stream, allow_ray=shape.outcome == "unbounded")


def with_upper_bounds(shape: Shape, stream: Stream, *, allow_ray: bool) -> Iterator[Trace]:
    """Every variable has the ordered bounds, but with `allow_ray` two go without an upper one."""
    n, lower = shape.variables, ZERO if shape.bounds == "upper" else ONE

    def draw(effort: int) -> open_problem.OpenProblem | None:
        relations = shape.relations or _relations(shape, stream)
        endless = stream.shuffled(range(n))[:2] if allow_ray else []
        pattern = tuple(Bound(lower, None if j in endless else Fraction(2)) for j in range(n))
        return open_problem.draw(shape._replace(relations=relations, pattern=pattern), effort, stream)

    return attempts.problems(shape, stream, draw)


def _check_both_moves(shape: Shape) -> None:
    if shape.pivots < 3:
        raise InputError(
            Message(
                "at least 3 are needed, as one variable must move to its bound without a pivot, and another "
                "must enter the basis before it can leave at its upper bound; or use `options.moves=any`"
            ),
            "pivots",
        )
    if shape.outcome == "unbounded" and shape.variables < 4:
        raise InputError("use at least 4, two for the ray and two for the two kinds of move to a bound", "variables")
    if shape.variables == 2 and shape.outcome == "alternative":
        raise InputError(
            Message(
                "use at least 3, or `options.moves=any`; in the plane, a path with both kinds of move to a "
                "bound reaches no edge that could hold a second optimum"
            ),
            "variables",
        )
    if shape.variables == 2 and limits.is_cramped(shape):
        raise InputError.saying(
            f"`numbers=integer` under `rule={shape.rule}` is built with both kinds of move to a bound from 3 "
            "variables on; raise `variables`, or use `numbers=nice` or `rule=bland`"
        )


def unshifted(shape: Shape) -> Shape:
    """The order that is left once the lower bounds have been substituted."""
    relations = shape.start_relations
    phased = set(relations) != {"<="} if relations else _needs_demand(shape)
    return shape._replace(method="two-phase" if phased else "primal", bounds="none", both_moves=False)


def _with_lower_bounds(shape: Shape, stream: Stream) -> Iterator[Trace]:
    ordered = shape._replace(pattern=(Bound(ONE, None),) * shape.variables)
    while trace := substitutions.find(ordered, unshifted(shape), stream, promises.broken):
        yield trace
    raise verdict.exhausted(shape)


def _needs_demand(shape: Shape) -> bool:
    return shape.outcome == "infeasible" or (shape.non_negative and shape.sense == "min")


def _relations(shape: Shape, stream: Stream) -> tuple[Relation, ...]:
    """Capacities only, unless a minimum of positive costs needs a demand, or a contradiction of three rows two."""
    count = _needs_demand(shape) + needed_rows.is_long_proof_due(shape)
    demands = stream.shuffled(range(shape.constraints))[:count]
    return tuple(">=" if i in demands else "<=" for i in range(shape.constraints))
