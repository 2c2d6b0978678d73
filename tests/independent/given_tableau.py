"""The kinds about bases and tableaux: `basic-solutions`, `from-basis`, `read-tableau`, `tableau-parameters`,
`optimal-set` and `recover`."""

from itertools import combinations, pairwise, product

from .algebra import along, reduced, times, unit
from .fields import agree, expect, same
from .outcome import check_optima, check_outcome
from .programme import Programme, check_point
from .run import Walk
from .tableau import Tableau, equations, least

PROPERTIES = ("feasible", "degenerate", "optimal", "unbounded", "pivot")


def check_bases(exercise, problem, data, answer):
    check_outcome(problem, answer)
    rows = equations(problem)
    choices = list(map(list, combinations(range(1, len(rows[0])), len(rows))))
    singular = [basis for basis in choices if reduced(rows, [j - 1 for j in basis]) is None]
    tableaux = [Tableau(problem, basis) for basis in choices if basis not in singular]
    for found, t in zip(answer["bases"], tableaux, strict=True):
        vertex = t.point if t.feasible else None
        agree(found, basis=t.basis, x=t.x, feasible=t.feasible, degenerate=0 in t.rhs, vertex=vertex)
    agree(answer, singular=singular)
    same(sorted(map(tuple, answer["vertices"])), sorted({tuple(t.point) for t in tableaux if t.feasible}), "vertices")


def check_from_basis(exercise, problem, data, answer):
    tableau = Tableau.given(problem, answer["tableau"])
    same(tableau.basis, data["basis"], "the basis")
    agree(answer, verdict="optimal" if tableau.optimal else "feasible" if tableau.feasible else "infeasible")
    if data["task"] == "rebuild":
        return agree(answer, inverse=tableau.inverse)
    grids = {
        "problem": [[*a, b] for a, _, b in problem.rows] + [problem.costs],
        "tableau": [[*a, b] for a, b in zip(tableau.rows, tableau.rhs, strict=True)],
    }
    grids["tableau"].append([*tableau.reduced, tableau.value])
    agree(answer, blanks=[grids[at["in"]][(at["row"] or 0) - 1][(at["column"] or 0) - 1] for at in data["blanks"]])


def check_reading(exercise, problem, data, answer):
    tableau, settings = Tableau.given(problem, data["tableau"]), exercise["settings"]
    if data.get("task") == "pivots":
        return _check_pivots(tableau, settings, data["marked"], answer)
    at_a_bound = any(tableau.x[k - 1] in (0, tableau.upper[k - 1]) for k in tableau.basis)
    agree(answer["given"], x=tableau.x, value=tableau.value, feasible=tableau.feasible, optimal=tableau.optimal)
    agree(answer["given"], degenerate=at_a_bound)
    agree(answer, pivots=Walk(tableau, settings).finish().pivots)
    check_outcome(problem, answer)


def _check_pivots(tableau, settings, marked, answer):
    legal = [[j, k] for j in tableau.improving for k in least(tableau.ratios(j))]
    same(sorted(answer["legal"]), sorted(legal), "the list of legal pivots")
    j, k = marked
    ratios = tableau.ratios(j)
    faults = {"column": j not in tableau.improving, "sign": k not in ratios}
    faults["ratio"] = k in ratios and k not in least(ratios)
    same([answer["fault"]], [name for name, holds in faults.items() if holds], "the list of faults")
    agree(answer, chosen=tableau.choice(settings["rule"], settings["ties"]))
    after = tableau.after(*answer["chosen"])
    agree(answer["next"], value=after.value, degenerate=0 in after.rhs)


def check_parameters(exercise, problem, data, answer):
    """Each verdict at every limit that the answer or an entry suggests, between them and beyond."""
    given, unknowns = data["tableau"], data["unknowns"]
    limits = {name: set() for name in data["values"]}
    for entry in unknowns:
        limits[entry["parameter"]].add(-entry["constant"] / entry["slope"])
    for ranges in answer.values():
        for name, intervals in ranges.items():
            limits[name] |= {interval[end] for interval in intervals for end in ("low", "high")} - {None}

    cells = [[entry[name] for name in ("row", "column", "constant", "slope", "parameter")] for entry in unknowns]

    def grid_at(values):
        grid = [[*a, b] for a, b in zip(given["rows"], given["rhs"], strict=True)] + [[*given["reduced"], 0]]
        for i, j, constant, slope, name in cells:
            grid[(i or 0) - 1][(j or 0) - 1] = constant + slope * values[name]
        return grid

    tableau = Tableau(problem, given["basis"])
    rows = [[*a, b] for a, b in zip(tableau.rows, tableau.rhs, strict=True)]
    same(grid_at(data["values"]), [*rows, [*tableau.reduced, 0]], "the problem's tableau")
    enters, leaves = data["pivot"][0] - 1, given["basis"].index(data["pivot"][1])
    trials = {name: _at_and_between(sorted(found)) for name, found in limits.items()}
    allowed = {
        verdict: {
            name: {t for t in trials[name] if any(_within(t, one) for one in ranges[name])} for name in list(ranges)
        }
        for verdict, ranges in ((verdict, answer[verdict]) for verdict in PROPERTIES)
    }
    for point in product(*trials.values()):
        values = dict(zip(limits, point, strict=True))
        *rows, costs = grid_at(values)
        improving = [j for j, cost in enumerate(costs) if problem.sign * cost < 0]
        ratios = {i: row[-1] / row[enters] for i, row in enumerate(rows) if row[enters] > 0}
        verdicts = {
            "feasible": (feasible := all(row[-1] >= 0 for row in rows)),
            "degenerate": any(row[-1] == 0 for row in rows),
            "optimal": not improving,
            "unbounded": any(all(row[j] <= 0 for row in rows) for j in improving),
            "pivot": enters in improving and least(ratios) == [leaves],
        }
        for name, holds in verdicts.items():
            inside = all(values[p] in found for p, found in allowed[name].items())
            expect(inside == (holds and feasible), f"the answer to `{name}`")


def _at_and_between(limits):
    return [limits[0] - 1, *limits, *((a + b) / 2 for a, b in pairwise(limits)), limits[-1] + 1]


def _within(t, interval):
    ends = zip((interval["low"], interval["high"]), interval["closed"], (1, -1), strict=True)
    return all(
        not closed if end is None else side * (t - end) > 0 or (closed and t == end) for end, closed, side in ends
    )


def check_optimal_set(exercise, problem, data, answer):
    points, rays = answer["points"], answer["rays"]
    check_optima(problem, points, rays)
    same(points[0], Tableau.given(problem, data["tableau"]).point, "the first point")
    shape = {(1, 0): "point", (2, 0): "segment", (1, 1): "ray"}.get((len(points), len(rays)), "general")
    agree(answer, value=problem.relaxed.value, shape=shape, unique=shape == "point")


def check_recovery(exercise, problem, data, answer):
    given, m = Tableau.given(problem, data["tableau"]), len(problem.rows)
    expect(given.optimal, "the given tableau is optimal")
    same(Programme.of(answer["problem"]), problem, "the recovered problem")
    basis = given.basis
    for j, k in answer["pivots"]:
        expect(k in basis, "a basic variable leaves")
        basis = Tableau(problem, [j if other == k else other for other in basis]).basis
    same(sorted(basis), list(range(problem.n + 1, problem.n + m + 1)), "the last basis")
    if "target" in data:
        increase = answer["increase"]
        raised = [problem.with_rhs(along(problem.rhs, times(increase["amount"], unit(m, i)))) for i in range(m)]
        chosen = raised.pop(increase["constraint"] - 1)
        check_point(chosen, {"x": increase["x"], "value": chosen.relaxed.value}, data["target"])
        expect(all(problem.sign * (other.relaxed.value - data["target"]) < 0 for other in raised), "no other row does")
        same(increase["amount"] * given.prices[increase["constraint"] - 1], data["target"] - given.value, "the gain")
