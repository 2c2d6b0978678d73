"""How short and how long a path can be while it keeps the promises. An order beyond that would spend the budget."""

import tomllib
from functools import cache
from math import inf, prod
from pathlib import Path

from simplexam.model.errors import InputError, Message
from simplexam.search.by_path.limits import is_cramped
from simplexam.search.shape import Shape

TRIALS = Path(__file__).with_suffix(".toml")
# The share of the usual reach that is left to each ending of the primal method.
_ENDINGS = {"degenerate": 0.94, "alternative": 0.76, "unbounded": 0.85, "infeasible": 0.8, "redundant": 0.65}


def check(shape: Shape, usual: int) -> None:
    """For an order that its search would take. The `usual` number of pivots is always within reach."""
    if shape.outcome == "degenerate" and shape.pivots == 1 + shape.forced and keeps_artificial_in_a_tie(shape):
        raise InputError(
            Message(
                f"`outcome=degenerate` needs at least {shape.pivots + 1} here: a tie goes to the smaller index, so "
                "the artificial variable needs a step of its own"
            ),
            "pivots",
        )
    if shape.pivots <= usual:
        return
    most = max(min(_known(shape), max(_estimated(shape), usual + 1)), usual)
    if shape.pivots <= most:
        return
    others = {"`numbers=fractions`": shape._replace(numbers="fractions"), "`rule=bland`": shape._replace(rule="bland")}
    helps = [change for change, other in others.items() if min(_known(other), _estimated(other)) >= shape.pivots]
    size = f"{shape.variables} variables and {shape.constraints} constraints"
    advice = ", or ".join([*helps, "other `pivots`, `variables` or `constraints`"])
    cause = f"with {size}, this method, rule and outcome keep the numbers small for at most {most}, not {shape.pivots}"
    raise InputError(Message(f"{cause}; try {advice}"), "pivots")


def keeps_artificial_in_a_tie(shape: Shape) -> bool:
    """Whether a step with a tie cannot be the one that gets rid of the last artificial variable or constraint."""
    by_row = shape.ties == "row" and shape.rule != "bland" and not shape.dual
    has_one = shape.phased or shape.method == "artificial-constraint"
    return has_one and not by_row and shape.rule != "lexicographic"


@cache
def trials() -> dict[str, dict[str, int]]:
    """The most pivots for each order and size at which one more has spent several whole budgets."""
    return tomllib.loads(TRIALS.read_text(encoding="utf-8"))


def _known(shape: Shape) -> float:
    """What is proven, or has been tried. A trial also speaks for the orders that only ask more of the same path."""
    has_ties = shape.outcome in ("degenerate", "redundant")
    # The trials draw their own relations, break ties by index, and make both moves to an upper bound.
    is_other = (
        (shape.relations and (shape.phased or not shape.non_negative))
        or (has_ties and shape.ties == "row")
        or (shape.method == "bounded" and not shape.both_moves)
    )
    method = shape.method
    if not (shape.phased or shape.forced or method == "bounded"):
        method = "dual-simplex" if shape.dual else "primal"
    rule = "dantzig" if shape.rule == "lexicographic" and not has_ties else shape.rule
    tried = {} if is_other else trials().get(" ".join((method, rule, shape.outcome, shape.numbers)), {})
    return min(_proven(shape), tried.get(f"{shape.variables}x{shape.constraints}", inf))


def _as_primal(shape: Shape) -> tuple[int, int, str]:
    """The variables, the constraints and the ending. The dual method is the primal one on the transposed problem."""
    if not shape.dual:
        return shape.variables, shape.constraints, shape.outcome
    ending = {"infeasible": "unbounded", "unbounded": "infeasible"}.get(shape.outcome, shape.outcome)
    return shape.constraints, shape.variables, ending


def _proven(shape: Shape) -> float:
    """What a ratio test of only two rows allows.

    Under the largest coefficient, no integer pivot follows another in the same row: its column would have won before.
    Nor does any pivot under the greatest improvement, which would have taken both steps at once.
    """
    _, rows, ending = _as_primal(shape)
    if rows > 2 or shape.method == "bounded":
        return inf
    if ending == "infeasible" and (
        shape.rule == "greatest" or (shape.rule != "bland" and shape.numbers != "fractions")
    ):
        # The other row keeps its artificial variable.
        return 1 + shape.forced
    if is_cramped(shape):
        # Only the first ratio test has two candidates, and half of all must.
        return 2 + shape.forced
    return inf


def _estimated(shape: Shape) -> int:
    """Past this length the searches practically never succeed.

    The factors are fitted to trials of random orders near their limit. The result is about a third above the length at
    which half of the searches succeed within a tenth of their budget.
    """
    n, m, ending = _as_primal(shape)
    bounded = shape.method == "bounded"
    plain, narrow = not (shape.phased or shape.forced or bounded), m == 2 and not bounded
    factors = (
        (1.08, shape.phased),
        (1.14, shape.forced),
        (1.25, bounded),
        (1.06, min(n, m) > 2),
        (0.81, n == m == 2),
        (0.82, n == 2 < m and plain and shape.numbers != "fractions"),
        (0.86, narrow),
        (0.6, narrow and ending == "infeasible"),
        (0.85, narrow and n > 2 and shape.rule == "greatest"),
        (1.39 if m == 2 else 1.21, shape.rule == "bland" and (n > 2 or shape.forced)),
        (1.36, shape.numbers == "fractions" and shape.rule != "greatest" and not bounded),
        (_ENDINGS.get(ending, 1), not (bounded and ending == "degenerate")),
    )
    # Each upper bound is one more row to stop at, and those rows count the most.
    size = 2 * n + m / 3 + 5 if bounded else n + m + 6
    return int(0.56 * size * prod(factor for factor, applies in factors if applies))
