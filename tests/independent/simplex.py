"""The simplex kinds and `formulation`, with any start and stop, and `column-geometry`."""

from .algebra import FAR, along, columns, dot, reduced, times, unit
from .duality import check_multipliers
from .fields import agree, expect, same
from .outcome import check_outcome
from .programme import SLACK, check_point
from .run import Walk, with_m
from .tableau import Tableau, equations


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
    same(pair, start.choice(settings["rule"], settings["ties"]), "the pivot")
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
    same(list(map(with_m, answer["reduced"])), along([dot(basic, a) for a in columns(matrix)], costs, -1), "reduced")
    same(with_m(answer["value"]), dot(basic, rhs), "the value")


def check_column_geometry(exercise, problem, data, answer):
    check_outcome(problem, answer)
    walk = Walk(Tableau(problem, data["start"]), {**exercise["settings"], "ties": "index"}).finish()
    tableaux = walk.tableaux
    agree(answer, pivots=walk.pivots, values=[tableau.value for tableau in tableaux])
    same(list(map(set, answer["bases"])), [set(tableau.basis) for tableau in tableaux], "the list of segments")
    a, _, b = problem.rows[0]
    expect(all(a[left - 1] <= b <= a[right - 1] for left, right in answer["bases"]), "the left end comes first")
