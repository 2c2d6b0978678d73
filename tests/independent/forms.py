"""`graphical` and `standard-form`: the same problem as a picture, and in other variables."""

from itertools import combinations

from .algebra import along, direction, dot, reduced, times
from .fields import agree, expect, same
from .outcome import check_outcome, check_sum
from .programme import SLACK, Programme

ROLES = {"own": 1, "shifted": 1, "positive": 1, "mirrored": -1, "negative": -1, "slack": 0}


def check_picture(problem, answer):
    check_outcome(problem, answer)
    if answer["status"] == "unbounded":
        agree(answer, objective=[problem.value(answer["point"]), dot(problem.costs, answer["direction"])])
    elif answer["status"] == "infeasible":
        check_sum(problem, answer["multipliers"], answer["contradiction"])


def edges(cone):
    """The directions of a plane cone's edges."""
    return {direction(d) for (p, q), _, _ in cone.limits for d in ([q, -p], [-q, p]) if any(d) and cone.contains(d)}


def check_graphical(exercise, problem, data, answer):
    check_picture(problem, answer)
    crossings = (reduced([[*a, b] for a, _, b in pair], [0, 1]) for pair in combinations(problem.limits, 2))
    vertices = set(filter(problem.contains, ((rows[0][-1], rows[1][-1]) for rows in crossings if rows)))
    same(sorted(map(tuple, data["vertices"])), sorted(vertices), "the list of vertices")
    same(set(map(direction, data["rays"])), edges(problem.cone) if vertices else set(), "the set of rays")


def check_standard_form(exercise, problem, data, answer):
    result, offsets = Programme.of(answer["problem"]), answer["offsets"]
    variables = [(variable["role"], variable["source"] - 1) for variable in answer["variables"]]
    same(result.bounds, [(0, None)] * len(variables), "the list of bounds")
    for j, (low, high) in enumerate(problem.bounds):
        roles = [role for role, source in variables if source == j and role != "slack"]
        if low is None:
            expected = ["positive", "negative"] if high is None else ["mirrored"]
        else:
            expected = ["shifted" if low else "own"]
        same((roles, offsets[j]), (expected, low if low is not None else high or 0), "the substitution")

    def substituted(a):
        return [ROLES[role] and ROLES[role] * a[j] for role, j in variables]

    sign = problem.sign * result.sign
    agree(answer, negated=sign < 0)
    same(result.sense, data.get("goal", result.sense), "the sense")
    same([*result.costs, result.constant], times(sign, [*substituted(problem.costs), problem.value(offsets)]), "z")
    rows = [(substituted(a), relation, b - dot(a, offsets)) for a, relation, b in problem.rows]
    if data.get("form", "equations") == "equations":
        for i, ((a, relation, b), (new, equal, rhs)) in enumerate(zip(rows, result.rows, strict=True)):
            slack = [int(variable == ("slack", i)) for variable in variables]
            row = [*along(a, slack, SLACK[relation]), b]
            expect(sum(slack) == (relation != "=") and [*new, rhs] in (row, times(-1, row)), "the row is the same")
            expect(equal == "=" and rhs >= 0, "the row is an equation with b ≥ 0")
    else:
        relation = "<=" if result.sense == "max" else ">="
        sides = {"=": (1, -1), "<=": (result.sign,), ">=": (-result.sign,)}
        expected = [(times(side, a), relation, side * b) for a, old, b in rows for side in sides[old]]
        same(sorted(result.rows), sorted(expected), "the list of rows")
