"""Which orders can be built along a path, and how many pivots suit them."""

from math import comb

from simplexam.model.errors import InputError, Message
from simplexam.search.shape import Shape

MAX_PIVOTS = 12


def check(shape: Shape) -> None:
    """Refuse an order that no problem can meet."""
    if obstacle := _against_outcome(shape) or _against_rows(shape):
        raise InputError.saying(obstacle)
    _check_signs(shape)
    if shape.pivots < (least := _fewest_pivots(shape)):
        reason = f"{least} artificial variables must leave the basis" if least > 1 else "an exercise needs a pivot"
        raise InputError(f"{reason}; ask for at least {least}", "pivots")
    most = _most_pivots(shape)
    if shape.pivots > most:
        size = f"{shape.variables} variables and {shape.constraints} constraints"
        raise InputError(
            Message(
                f"with {size}, this method, rule and outcome allow at most {most}, not {shape.pivots}; "
                "lower `pivots`, or raise `variables` or `constraints`"
            ),
            "pivots",
        )
    if shape.pivots > MAX_PIVOTS:
        raise InputError(f"a generated problem has at most {MAX_PIVOTS} pivots, not {shape.pivots}", "pivots")


def default_pivots(shape: Shape) -> int:
    side = min(shape.variables, shape.constraints)
    usual = min(side, 3 if side < 5 else 4)
    if shape.outcome in ("unbounded", "infeasible", "alternative"):
        # In the plane, a ray after one pivot leaves a row without a part.
        usual = max(usual - 1, 2 if shape.outcome == "unbounded" and shape.variables == 2 else 1)
    if shape.outcome == "alternative" and shape.non_negative and is_cramped(shape):
        # After one pivot of 1, the neutral column's cost would be a multiple of the largest cost.
        return max(usual, 2) + (shape.phased and shape.sense == "max")
    if shape.phased and shape.outcome != "infeasible":
        least = _fewest_pivots(shape)
        equations = shape.relations.count("=") if shape.relations else 3 * (shape.outcome == "redundant")
        room = equations - (shape.outcome == "redundant") < shape.variables
        # Such problems have too few vertices for both phases and a second optimum.
        narrow = shape.constraints == 2 or (shape.variables == 2 and shape.sense == "min")
        room &= not (narrow and shape.outcome == "alternative")
        return max(usual, least + 1) if room else least
    return usual


def is_cramped(shape: Shape) -> bool:
    """Every pivot must be ±1, while the rule favours the columns with large entries."""
    return shape.numbers == "integer" and shape.rule in ("dantzig", "lexicographic")


def _fewest_pivots(shape: Shape) -> int:
    """Every artificial variable must leave the basis, but for that of a dependent equation."""
    if not shape.phased or shape.outcome == "infeasible":
        return 1
    spare, relations = shape.outcome == "redundant", shape.start_relations
    artificial = sum(relation != "<=" for relation in relations) if relations else 1 + 2 * spare
    return max(artificial - spare, 1)


def _most_pivots(shape: Shape) -> int:
    """A path visits no vertex twice. Phase I may also visit the bases outside the feasible set."""
    m, n = shape.constraints, shape.variables
    if shape.phased:
        return comb(m + n, n) - 1
    dimension = m if shape.dual else n
    # McMullen's upper bound theorem, for a polyhedron with m + n facets.
    half, rest = dimension // 2, (dimension + 1) // 2
    vertices = comb(m + n - rest, half) + comb(m + n - half - 1, rest - 1)
    if shape.outcome in ("unbounded", "infeasible"):
        return vertices - 2
    # In a polygon, the longest way round ends next to the start, and the greatest improvement goes there at once.
    return vertices - 1 - (shape.outcome == "alternative") - (dimension == 2 and shape.rule == "greatest")


def _against_outcome(shape: Shape) -> str | None:
    method, outcome = shape.method, shape.outcome
    if shape.dual:
        reasons = {
            "unbounded": "a dual feasible start bounds the objective; use `kind=artificial-constraint`",
            "redundant": "the dual method starts from inequalities; use `kind=two-phase`",
            "alternative": "in the dual method a zero reduced cost comes from a tie; use `outcome=degenerate`",
        }
    elif not shape.phased:
        reasons = {
            "infeasible": "a start from the slack variables is feasible; use `kind=two-phase`",
            "redundant": "rows with slack variables are independent; use `kind=two-phase`",
        }
    else:
        reasons = {}
    if outcome in reasons:
        return f"`outcome={outcome}` is impossible with {method}: {reasons[outcome]}"
    if outcome == "redundant" and shape.constraints < 3:
        return "`outcome=redundant` needs `constraints` 3 or more: of two dependent equations, one is a plain multiple"
    return None


def _against_rows(shape: Shape) -> str | None:
    if not (relations := shape.start_relations):
        return None
    equations = relations.count("=")
    if shape.dual:
        if equations or ">=" not in relations:
            return f"{shape.method} needs inequalities only, and one that x = 0 breaks; use `kind=two-phase`"
    elif not shape.phased:
        if set(relations) != {"<="}:
            return f"{shape.method} needs inequalities that x = 0 satisfies; use `kind=two-phase`"
    elif set(relations) == {"<="}:
        return f"x = 0 satisfies every row, so {shape.method} has nothing to do; use `kind=primal`"
    elif shape.outcome == "redundant" and equations < 3:
        return "`outcome=redundant` needs three equations among the constraints; choose another outcome"
    elif shape.outcome != "infeasible":
        room = shape.variables - (equations - (shape.outcome == "redundant"))
        if room < (shape.outcome in ("alternative", "unbounded")):
            return (
                f"{equations} equations in {shape.variables} variables leave no room for "
                f"`outcome={shape.outcome}`; add variables or choose another outcome"
            )
    return None


def _check_signs(shape: Shape) -> None:
    if not shape.non_negative:
        return
    if shape.negative_rhs:
        raise InputError("a row without negative coefficients cannot have a negative right-hand side")
    if not shape.phased and (shape.sense == "min") != shape.dual:
        sense = "min" if shape.dual else "max"
        raise InputError(f"with positive costs, {shape.method} has steps to take only in a {sense} problem", "sense")
    if shape.outcome == "unbounded":
        raise InputError.saying(
            "`outcome=unbounded`: without negative numbers a single column would give it away; choose another outcome"
        )
    if shape.phased and shape.constraints == 2 and shape.outcome != "infeasible" and is_cramped(shape):
        raise InputError.saying(
            "`numbers=integer`: without negative numbers, a phase I is built from 3 constraints on; "
            "raise `constraints`, or use `numbers=nice`"
        )
    if shape.outcome == "infeasible" and shape.relations and set(shape.relations) == {">="}:
        raise InputError.saying(
            "`outcome=infeasible` is impossible: a large x meets every ≥ row without negative numbers"
        )
