"""The simplex kinds and `formulation`, with any start and stop, and `column-geometry`."""

import re
from fractions import Fraction

from .algebra import FAR, along, columns, dot, reduced, times, unit
from .duality import check_dual_optimum, check_multipliers
from .fields import agree, expect, same
from .outcome import check_outcome
from .programme import SLACK, check_point
from .tableau import Tableau, equations


def check_run(problem, solution, settings):
    """The dual values, and each pivot of a run that needs no substitution and nothing artificial."""
    if solution["duals"] is not None:
        check_dual_optimum(problem, solution["duals"], solution["value"])
    plain = all(low == 0 and (high is None or settings["method"] == "bounded") for low, high in problem.bounds)
    start, width = solution["start"], len(equations(problem)[0]) - 1
    if plain and len(start) == len(problem.rows) and max(start) <= width and not settings["path"]:
        first = Tableau(problem, start)
        if first.feasible or (not first.improving and settings["method"] in ("dual-simplex", "lu-dual")):
            last = first.followed(solution["pivots"], settings)
            same(last.point if last.optimal else None, solution["x"], "the last tableau's optimum")


def check(exercise, problem, data, answer):
    stop = data.get("stop", "end")
    if stop == "setup":
        return _check_setup(problem, exercise["settings"]["method"], answer)
    if stop == "phase-1":
        return _check_phase_one(problem, answer)
    if stop == "one-step":
        _check_step(problem, exercise, answer)
    else:
        check_outcome(problem, answer)
    if data.get("unbounded") == "point" and answer.get("status") == "unbounded":
        far = answer["far"]
        check_point(problem, far, far["value"])
        expect(problem.sign * far["value"] >= problem.sign * far["level"] == 1000, "the point is far enough")


def _check_step(problem, exercise, answer):
    start, settings = Tableau(problem, exercise["solution"]["start"]), exercise["settings"]
    pair = [answer["enters"], answer["leaves"]]
    expect(pair in start.choices(settings["rule"], settings["ties"]), "the rule takes this pivot")
    if "prices" in answer:
        # Such a start writes every inequality with ≤.
        agree(answer, prices=[y * (SLACK[row[1]] or 1) for y, row in zip(start.prices, problem.rows, strict=True)])
    if None in pair:
        return check_outcome(problem, answer)
    after = start.after(*pair)
    agree(answer, basis=after.basis, x=after.point, value=after.value)


def _check_phase_one(problem, answer):
    if problem.relaxed.status == "infeasible":
        agree(answer, status="infeasible")
        return check_multipliers(problem, answer["multipliers"])
    agree(answer, status="feasible")
    expect(problem.contains(answer["x"]), "the point is feasible")
    rows, basis = equations(problem), [j - 1 for j in answer["basis"]]
    rows = reduced(rows, basis)
    expect(rows and not any(map(any, rows[len(basis) :])), "the basis is one, without the dependent rows")
    values = {j: row[-1] for j, row in zip(basis, rows, strict=False)}
    agree(answer, x=[values.get(j, 0) for j in range(problem.n)])


def _with_m(entry):
    """A number such as 1-3M, for a very large M."""
    if "M" not in str(entry):
        return entry
    constant, sign, factor = re.fullmatch(r"(-?[\d/]+(?=[+-]))?([+-]?)([\d/]*)M", entry).groups()
    return Fraction(constant or 0) + Fraction(sign + (factor or "1")) * FAR


def _check_setup(problem, method, answer):
    stated, basis, m = equations(problem), answer["basis"], len(problem.rows)
    width = len(stated[0]) - 1
    if method == "auxiliary":
        agree(answer, artificial=[0], basis=list(range(problem.n + 1, width + 1)))
        rows = [times(row[j - 1], row) for row, j in zip(stated, basis, strict=True)]
        added = [[-1]] * m
    else:
        # A row with a zero on the right may have either sign.
        signs = [row[-1] or dot(row[:-1], shown[:width]) for row, shown in zip(stated, answer["rows"], strict=True)]
        rows = [times(1 if sign > 0 else -1, row) for sign, row in zip(signs, stated, strict=True)]
        lacking = [i for i in range(m) if unit(m, i) not in columns(rows)[:-1]]
        agree(answer, artificial=list(range(width + 1, width + 1 + len(lacking))))
        added = [[int(i == k) for k in lacking] for i in range(m)]
    matrix, rhs = [row[:-1] + more for row, more in zip(rows, added, strict=True)], columns(rows)[-1]
    same([columns(matrix)[j - 1] for j in basis], [unit(m, i) for i in range(m)], "the basis matrix")
    own = times(problem.sign * (method == "big-m"), problem.costs)
    costs = own + [0] * (width - problem.n) + [-FAR if method == "big-m" else -1] * len(added[0])
    basic = [costs[j - 1] for j in basis]
    agree(answer, rows=matrix, rhs=rhs)
    same(list(map(_with_m, answer["reduced"])), along([dot(basic, a) for a in columns(matrix)], costs, -1), "reduced")
    same(_with_m(answer["value"]), dot(basic, rhs), "the value")


def check_column_geometry(exercise, problem, data, answer):
    check_outcome(problem, answer)
    tableau = Tableau(problem, data["start"])
    expect(tableau.followed(answer["pivots"], {**exercise["settings"], "ties": "index"}).optimal, "it ends optimal")
    tableaux = [tableau, *(tableau := tableau.after(*pair) for pair in answer["pivots"])]
    agree(answer, values=[tableau.value for tableau in tableaux])
    same(list(map(set, answer["bases"])), [set(tableau.basis) for tableau in tableaux], "the list of segments")
    a, _, b = problem.rows[0]
    expect(all(a[left - 1] <= b <= a[right - 1] for left, right in answer["bases"]), "the left end comes first")
