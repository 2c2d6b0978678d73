"""`parametric`: the problem solved afresh at the ends and in the middle of each interval.

z(t) is convex or concave, so it is linear on an interval if it meets a line at those three points.
"""

from dataclasses import replace
from itertools import pairwise, product

from . import forms
from .algebra import NEAR, along, check_range, direction, dot, samples, times, whole
from .fields import agree, expect, same
from .programme import Programme, check_point


def moved(problem, parameter, t):
    if "rhs" in parameter:
        return problem.with_rhs(along(problem.rhs, parameter["rhs"], t))
    return replace(problem, costs=along(problem.costs, parameter["objective"], t))


def check(problem, solution, data, answer, order):
    base, parameter = Programme.of(data), data.get("parameter")
    if parameter:
        low, high = limits = parameter.get("range", [None, None])
        first = low if low is not None and low > 0 else high if high is not None and high < 0 else 0
        same(problem, moved(base, parameter, first), "the problem at the first t")
        _check_pieces(base, parameter, limits, solution["pieces"])
        lines = [(piece["status"], piece["value"]) for piece in solution["pieces"]]
        expect(all(a != b for a, b in pairwise(lines)), "equal neighbours are merged")
    if data["task"] in ("vertex", "unbounded"):
        return _check_plane(base, parameter, data.get("vertex"), answer)
    intervals = answer["intervals"]
    _check_pieces(base, parameter, limits, intervals)
    agree(answer, critical=sorted({piece["to"] for piece in solution["pieces"][:-1]}))
    for piece in intervals:
        if piece["status"] != "optimal":
            agree(piece, x=None)
            continue
        ends, inside = samples(piece["from"], piece["to"])
        for t in (*ends, *inside):
            x, value = [a + b * t for a, b in piece["x"]], dot(piece["value"], [1, t])
            check_point(moved(base, parameter, t), {"x": x, "value": value}, value)
    if order:
        _check_promises(base, parameter, answer, order)


def _check_pieces(base, parameter, limits, pieces):
    same([pieces[0]["from"], pieces[-1]["to"]], limits, "the range of the pieces")
    expect(all(a["to"] == b["from"] is not None for a, b in pairwise(pieces)), "the pieces join")
    statuses = {}
    for piece in pieces:
        ends, inside = samples(piece["from"], piece["to"])
        expect(ends[0] <= ends[1], "the pieces are in order")
        optimal = piece["status"] == "optimal"
        for t in {*ends, *inside[len(inside) // 2 :][:1]} if optimal else inside:
            value = dot(piece["value"], [1, t]) if optimal else piece["value"]
            same((piece["status"], value), moved(base, parameter, t).relaxed[:2], f"the result at t = {t}")
        for t in ends:
            statuses.setdefault(t, set()).add(piece["status"])
    for t, found in statuses.items():
        status = next(status for status in ("optimal", "unbounded", "infeasible") if status in found)
        same(status, moved(base, parameter, t).relaxed.status, f"the status at t = {t}")


def _check_plane(base, parameter, vertex, answer):
    def holds(costs):
        problem = replace(base, costs=costs)
        return problem.relaxed.status == "optimal" if vertex is None else problem.relaxed.value == problem.value(vertex)

    cone = base.cone
    if vertex is not None:
        expect(base.contains(vertex), "the vertex is feasible")
        tight = [(a, relation, 0) for a, relation, b in base.limits if dot(a, vertex) == b]
        cone = replace(cone, rows=tight, bounds=[(None, None)] * 2)
    edges = forms.edges(cone)
    same(sorted(map(direction, answer["directions"])), sorted(edges), "the list of directions")
    if not parameter:
        # Two cones in the plane that differ do so on or beside an edge of one of them.
        generators = answer["generators"]
        rims = [*generators, *([q, -p] for p, q in edges), [1, 0], [0, 1]]
        for (p, q), side, turn in product(rims, (1, -1), (-NEAR, 0, NEAR)):
            costs = times(side, [p - turn * q, q + turn * p])
            rows = [([g[k] for g in generators], "=", costs[k]) for k in (0, 1)]
            spanned = Programme("max", [0] * len(generators), rows, [(0, None)] * len(generators)).relaxed.x is not None
            same(spanned, holds(costs), f"whether the generators give {costs}")
    elif answer["range"] is not None:
        within = parameter.get("range", [None, None])
        check_range(lambda t: holds(moved(base, parameter, t).costs), *answer["range"], within)
    else:
        rows = [([base.sign * dot(parameter["objective"], d)], "<=", -base.sign * dot(base.costs, d)) for d in edges]
        same(Programme("max", [0], rows, [tuple(parameter["range"])]).relaxed.status, "infeasible", "the range")


def _check_promises(base, parameter, answer, order):
    options, critical, intervals = order["options"], answer["critical"], answer["intervals"]
    agree(order, variables=base.n, constraints=len(base.rows), sense=base.sense)
    expect(options["parameter"] in parameter, "the parameter stands where it was ordered")
    agree(options, critical=str(len(critical)), range="whole" if parameter["range"][0] is None else "non-negative")
    same(len(intervals), len(critical) + 1, "the number of intervals")
    failing = [piece["status"] for piece in intervals if piece["status"] != "optimal"]
    agree(options, end=("optimal", *failing[:1], "both")[len(failing)])
    expect(all(abs(t) <= 20 for t in critical), "the critical values are within 20")
    same(all(map(whole, critical)), order["numbers"] == "nice", "whether the critical values are whole")
    for piece in intervals:
        if piece["status"] == "optimal":
            expect(order["numbers"] != "nice" or all(map(whole, piece["value"])), "z(t) has whole coefficients")
            t = samples(piece["from"], piece["to"])[1][1]
            expect(moved(base, parameter, t).has_one_optimum(), "the optimum inside an interval is unique")
