"""What each kind with a search or a filter of its own promises, checked on the exercises that it draws."""

from dataclasses import replace
from fractions import Fraction
from itertools import chain, combinations
from math import gcd
from operator import mul

import pytest

import simplexam
from pencil import Pencil
from simplexam.exercises.sensitivity.resume import after_constraint
from simplexam.exercises.simplex_methods.kind import Simplex
from simplexam.model.problem import FREE
from simplexam.simplex import factors, plane
from simplexam.simplex.basis import tableau_of
from simplexam.simplex.optimal_set import alternative_step, optimal_set

LIMITS = {"nice": 6, "integer": 1, "fractions": 12}
each_level = pytest.mark.parametrize("level", LIMITS)


def drawn(count, kind, level="nice", **order):
    return simplexam.generate(count, seed=1, kind=kind, numbers=level, **order)


def keeps(level, numbers):
    numbers = [Fraction(a) for a in numbers if a is not None]
    return all(a.denominator <= LIMITS[level] and abs(a.numerator) <= 99 for a in numbers)


def are_whole(numbers):
    return all(Fraction(a).denominator == 1 for a in numbers)


def cells(tableau):
    return [row[j] for row in (*tableau.rows, tableau.reduced) for j in tableau.non_basic()] + list(tableau.rhs)


def columns(problem):
    return list(zip(*problem.matrix, strict=True))


def non_zeros(line):
    return len(line) - line.count(0)


def check_matrix(problem, spare_minuses=0):
    entries = list(chain(*problem.matrix))
    assert are_whole((*entries, *problem.rhs, *problem.objective))
    assert 3 * entries.count(0) <= len(entries) and all(map(any, (*problem.matrix, *columns(problem))))
    assert sum(a < 0 for a in entries) < sum(a > 0 for a in entries) + spare_minuses
    for p, q in combinations(problem.matrix, 2):
        assert any(p[i] * q[j] != p[j] * q[i] for i, j in combinations(range(problem.n), 2))


def check_rows_are_in_lowest_terms(problem):
    assert all(gcd(*map(int, row)) == 1 and max(row) > 0 for row in problem.matrix)


def check_sizes(problem, cost, rhs):
    assert all(0 < abs(c) <= cost for c in problem.objective) and all(0 < abs(b) <= rhs for b in problem.rhs)


def check_tableau(level, tableau):
    assert keeps(level, cells(tableau)) and abs(tableau.value.numerator) <= 999
    assert level == "fractions" or are_whole((*tableau.rhs, tableau.value))


def check_given_basis(level, exercise, spare_minuses=0):
    problem, tableau = exercise.problem, tableau_of(exercise.trace.form, exercise.basis)
    check_matrix(problem, spare_minuses)
    check_rows_are_in_lowest_terms(problem)
    check_sizes(problem, 15, 40)
    assert keeps(level, cells(tableau)) and (level == "fractions" or are_whole(tableau.rhs))
    assert level != "fractions" or not are_whole(cells(tableau))
    assert all(
        2 * non_zeros(row) > problem.n and 2 * sum(a < 0 for a in row) <= non_zeros(row) for row in problem.matrix
    )
    assert exercise.trace.status == "optimal" and min(problem.rhs) > 0
    return tableau


@each_level
@pytest.mark.parametrize("basis", ["optimal", "feasible", "infeasible"])
def test_from_basis(level, basis):
    for exercise in drawn(15, "from-basis", level, variables=4, options={"basis": basis}):
        tableau = check_given_basis(level, exercise)
        assert all(cells(tableau)[-7:]) and 2 * sum(c > 0 for c in exercise.problem.objective) >= 4
        assert (min(tableau.rhs) < 0) == (basis == "infeasible")
        assert basis == "infeasible" or (min(tableau.reduced) < 0) == (basis == "feasible")
        if level == "nice":
            # Inverting B row by row divides by integers only, and not just by ±1.
            rows = [
                [row[j] for j in exercise.basis if j < 4]
                for row, own in zip(exercise.problem.matrix, exercise.basis, strict=True)
                if own < 4
            ]
            (a, b), (c, d) = rows
            assert (a * d - b * c) % a == 0 and abs(a * d - b * c) > 1


@each_level
@pytest.mark.parametrize(
    ("outcome", "shape"), [("alternative", "segment"), ("alternative", "ray"), ("degenerate", "point")]
)
def test_optimal_set(level, outcome, shape):
    options = {} if shape == "point" else {"set": shape}
    for exercise in drawn(15, "optimal-set", level, outcome=outcome, options=options):
        tableau, answer = check_given_basis(level, exercise), exercise.answer()
        assert answer["shape"] == shape and tableau.rhs.count(0) == (shape == "point")
        (neutral,) = [j for j in tableau.non_basic() if not tableau.reduced[j]]
        ratios = sorted(ratio.value for ratio in tableau.ratios(neutral))
        assert shape != "segment" or ratios.count(ratios[0]) == 1
        assert keeps("fractions" if level == "fractions" else "integer", chain(*answer["points"]))


def check_vertex_problem(problem):
    check_matrix(problem)
    check_rows_are_in_lowest_terms(problem)
    check_sizes(problem, 30, 60)
    assert all(non_zeros(line) > 1 for line in (*problem.matrix, *columns(problem)))
    assert len(set(columns(problem))) == problem.n
    assert all(2 * sum(a < 0 for a in line) <= len(line) for line in (problem.rhs, problem.objective))


@each_level
def test_dual(level):
    for exercise in drawn(30, "dual", level):
        problem, trace = exercise.problem, exercise.trace
        check_vertex_problem(problem)
        check_tableau(level, trace.last)
        assert all(trace.last.rhs) and any(trace.optimum.duals) and keeps(level, trace.optimum.duals)
        assert len({row.relation for row in problem.constraints}) > 1 and len(set(problem.bounds)) > 1
        assert sum(row.relation == "=" for row in problem.constraints) <= 1


@each_level
@pytest.mark.parametrize("answer", ["yes", "no"])
def test_complementary_slackness(level, answer):
    for exercise in drawn(25, "complementary-slackness", level, options={"answer": answer, "relations": "any"}):
        problem, x, y = exercise.problem, exercise.point, [Fraction(a) for a in exercise.answer()["y"]]
        check_vertex_problem(problem)
        assert exercise.trace.status == "optimal" or FREE in problem.bounds
        assert (problem.value(x) == exercise.trace.optimum.value) == (answer == "yes")
        tested = {j: sum(map(mul, problem.column(j), y)) for j in range(problem.n) if not x[j]}
        assert keeps(level, (*y, *tested.values())) and are_whole(y) == (level != "fractions")
        # No test ends in a draw.
        assert all(left != problem.objective[j] for j, left in tested.items())
        assert [bool(price) for price in y] == [sum(map(mul, a, x)) == b for a, _, b in problem.constraints]


def check_ranges(level, trace, answer):
    assert all(cells(trace.last)[-len(trace.last.rhs) - len(trace.last.non_basic()) :])
    ends = [one[end] for one in (*answer["rhs"], *answer["costs"]) for end in ("low", "high")]
    assert keeps(level, (*answer["shadow_prices"], *ends))


@each_level
@pytest.mark.parametrize("ask", ["all", "changes"])
def test_sensitivity(level, ask):
    for exercise in drawn(20, "sensitivity", level, options={"ask": ask, "relations": "any"}):
        problem, trace, cut = exercise.problem, exercise.trace, exercise.amendments.constraint
        check_vertex_problem(problem)
        check_tableau(level, trace.last)
        if ask == "all":
            check_ranges(level, trace, exercise.answer())
        if min(trace.optimum.duals) >= 0:
            new = exercise.amendments.variable
            assert new.cost > 0 and new.column not in columns(problem)
        assert gcd(*map(int, cut.coefficients)) == 1 and non_zeros(cut.coefficients) > 1 and cut.rhs > 0
        assert cut.coefficients not in problem.matrix and not cut.allows(trace.optimum.x)
        after = after_constraint(trace, cut)
        (step,) = after.steps
        assert len(step.ratios) > 1 and len(step.tied) == 1 and keeps(level, (ratio.value for ratio in step.ratios))
        assert level == "fractions" or are_whole([step.before.rows[step.row][step.column]])
        assert min(after.last.rhs) > 0 and all(after.last.reduced[j] for j in after.last.non_basic())
        for tableau in after.tableaux:
            check_tableau(level, tableau)


@each_level
def test_linked_ranges(level):
    for exercise in drawn(12, "primal", level, parts="solve,ranges"):
        check_ranges(level, exercise.trace, exercise.answer()["ranges"])


@each_level
def test_farkas(level):
    for exercise in drawn(15, "farkas", level, variables=4):
        answer = exercise.answer()
        total = answer["inequality"]
        assert keeps(level, (*answer["multipliers"], *total["coefficients"], total["rhs"]))
        # The dual's feasible point must be easy to guess.
        assert answer["dual"] == "unbounded" and non_zeros(exercise.proof.dual.point) <= 1


@pytest.mark.parametrize("size", [2, 3, 5])
def test_standard_form(size):
    for exercise in drawn(20, "standard-form", variables=size, constraints=size):
        problem = exercise.problem
        check_matrix(problem)
        check_sizes(problem, 12, 30)
        assert sum(b < 0 for b in problem.rhs) == 1 and all(2 * non_zeros(row) > size for row in problem.matrix)


@each_level
@pytest.mark.parametrize("outcome", ["optimal", "degenerate", "alternative"])
def test_basic_solutions(level, outcome):
    for exercise in drawn(10, "basic-solutions", level, outcome=outcome, sense="min" if level == "nice" else "max"):
        problem, listed = exercise.problem, exercise.answer()["bases"]
        check_rows_are_in_lowest_terms(problem)
        assert 3 * list(chain(*problem.matrix)).count(0) <= 6 and len(set(columns(problem))) == 2
        assert all(p[0] * q[1] != p[1] * q[0] for p, q in combinations(problem.matrix, 2))
        bases = [basis for basis in listed if basis["x"]]
        feasible = [[Fraction(a) for a in basis["x"]] for basis in bases if basis["feasible"]]
        vertices = {tuple(x[:2]) for x in feasible}
        assert len(bases) >= 8 and keeps(level, chain(*(basis["x"] for basis in bases)))
        assert are_whole(chain(*vertices)) == (level != "fractions")
        assert len(vertices) >= 4 and not plane.region(problem).rays
        assert all(any(not x[slack] for x in feasible) for slack in (2, 3, 4))
        assert len(feasible) - len(vertices) == 2 * (outcome == "degenerate")
        best = exercise.trace.optimum.value
        assert best and [problem.value(x) for x in vertices].count(best) == 1 + (outcome == "alternative")


@pytest.mark.parametrize(("n", "m"), [(2, 2), (3, 2), (4, 2), (3, 3)])
def test_basic_solutions_of_other_sizes(n, m):
    for exercise in drawn(12, "basic-solutions", "fractions", variables=n, constraints=m, sense="min"):
        problem, listed = exercise.problem, exercise.answer()["bases"]
        assert 3 * list(chain(*problem.matrix)).count(0) <= n * m and len(set(columns(problem))) == n
        assert 4 * sum(not basis["x"] for basis in listed) <= len(listed)


def test_a_graphical_optimum_mostly_takes_two_equations():
    optima = [exercise.trace.optimum.x for exercise in drawn(30, "graphical")]
    assert all(map(any, optima)) and sum(map(all, optima)) >= 20


def is_nearly_parallel(p, q):
    return 64 * (p[0] * q[1] - p[1] * q[0]) ** 2 < sum(map(mul, p, p)) * sum(map(mul, q, q))


@pytest.mark.parametrize("level", ["nice", "fractions"])
@pytest.mark.parametrize("outcome", ["optimal", "degenerate", "alternative", "unbounded", "infeasible"])
def test_graphical(level, outcome):
    for exercise in drawn(12, "graphical", level, outcome=outcome, constraints=4):
        problem, region = exercise.problem, plane.region(exercise.problem)
        assert exercise.illegibility("en", usual=True) is None
        assert all(abs(a) <= 5 for a in chain(*problem.matrix)) and sum(not all(a) for a in problem.matrix) <= 1
        check_sizes(problem, 12, 60)
        lines = [*problem.matrix, *[problem.objective] * (outcome != "alternative")]
        assert not any(is_nearly_parallel(p, q) for p, q in combinations(lines, 2))
        for (a, b), _, c in problem.constraints:
            # A ruler can be laid on two points of the grid.
            on = [(x, y) for x in range(11) for y in range(11) if int(a) * x + int(b) * y == int(c)]
            assert max(abs(p - q) for p, q in zip(on[0], on[-1], strict=True)) >= 3
        coordinates = list(chain(*region.vertices))
        assert keeps("nice" if level == "fractions" else "integer", coordinates)
        assert max(coordinates, default=0) <= (9 if region.rays else 10)
        assert all((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 >= 1 for p, q in combinations(region.vertices, 2))
        crowded = [v for v in region.vertices if sum(line.holds(v) for line in plane.boundaries(problem)) > 2]
        assert crowded == ([exercise.trace.optimum.x] if outcome == "degenerate" else [])
        if outcome in ("optimal", "degenerate"):
            assert any(best := exercise.trace.optimum.x) and are_whole(best) == (level != "fractions")


@pytest.mark.parametrize("level", ["nice", "fractions"])
@pytest.mark.parametrize("rule", ["dantzig", "greatest"])
@pytest.mark.parametrize("outcome", ["optimal", "degenerate", "alternative"])
def test_column_geometry(level, rule, outcome):
    for exercise in drawn(8, "column-geometry", level, rule=rule, outcome=outcome):
        problem, answer = exercise.problem, exercise.answer()
        points = list(zip(problem.matrix[0], problem.objective, strict=True))
        assert all(abs(p[0] - q[0]) + abs(p[1] - q[1]) > 1 for p, q in combinations(points, 2))
        assert max(map(problem.matrix[0].count, problem.matrix[0])) <= 2
        tableaux = [tableau_of(exercise.trace.form, [j - 1 for j in basis]) for basis in answer["bases"]]
        gains = [[-tableau.reduced[j] for j in tableau.non_basic()] for tableau in tableaux]
        assert len(tableaux) == 3 and keeps(level, chain(*gains, *(tableau.rhs for tableau in tableaux)))
        assert [row.count(0) for row in gains] == [0, 0, outcome == "alternative"]
        assert any(sum(gain > 0 for gain in row) > 1 for row in gains)
        assert all(len(move.rivals) <= 1 for move in exercise.moves)
        assert (0 in tableaux[-1].rhs) == (outcome == "degenerate")
        assert outcome == "alternative" or are_whole(answer["values"]) == (level != "fractions")


@each_level
def test_tableau_parameters(level):
    for exercise in drawn(25, "tableau-parameters", level):
        family = exercise.family
        regions = {name: family.region(name) for name in ("feasible", "optimal", "unbounded", "pivot")}
        ends = [end for region in regions.values() for part in region.values() for one in part for end in one.ends]
        assert keeps("fractions" if level == "fractions" else "integer", ends) and max(map(abs, ends)) <= 12
        assert regions["feasible"]["alpha"][0].ends != regions["pivot"]["alpha"][0].ends
        assert len({(entry.parameter, entry.root) for entry in family.unknowns.values()}) == len(family.unknowns)


@pytest.mark.parametrize(
    "order",
    [
        {"pivots": 0, "variables": 2, "constraints": 3},
        {"outcome": "degenerate"},
        {"outcome": "degenerate", "rule": "lexicographic", "pivots": 2},
        {"options": {"bounds": "upper"}},
        {"options": {"bounds": "upper"}, "pivots": 0, "variables": 2},
    ],
)
def test_read_tableau(order):
    for exercise in drawn(15, "read-tableau", **order):
        trace = exercise.trace
        given, left = trace.tableaux[exercise.made], trace.steps[exercise.made :]
        assert min(given.basis) < trace.problem.n and (0 in given.rhs) == ("outcome" in order)
        assert "rule" not in order or all(len(step.tied) == 1 for step in left)
        if "options" in order:
            assert given.at_upper and (not left or any(step.row is not None for step in left))


@pytest.mark.parametrize("rule", ["dantzig", "bland", "greatest"])
def test_game(rule):
    for exercise in drawn(8, "game", "fractions", rule=rule, variables=4):
        pencil = Pencil(exercise.problem, "primal", rule)
        assert pencil.solve() == "optimal" and len(pencil.moves) in (2, 3)
        assert keeps("fractions", chain(*chain(*pencil.tableaux))) and all(move.tied == 1 for move in pencil.moves)
        assert pencil.moves[1].rivals == 1


def test_a_story_is_seldom_absurd():
    problems = [exercise.problem for exercise in drawn(30, "formulation", sense="max")]
    assert sum(any(max(a) > b for a, _, b in problem.constraints) for problem in problems) <= 1


@pytest.mark.parametrize("kind", ["product-form", "lu", "lu-dual"])
def test_factors_keep_the_level(kind):
    for exercise in drawn(15, kind, variables=4, constraints=4, pivots=4):
        form, etas = exercise.trace.form, []
        for step in exercise.trace.steps:
            etas, costs = factors.etas_after(etas, step), tuple(form.costs[j] for j in step.after.basis)
            lu = factors.factorise(factors.basis_matrix(form, step.after))
            halves = [*lu.lower, *lu.upper, lu.solve(form.rhs)[0], lu.solve_transposed(costs)[0]]
            assert keeps("nice", chain(*(factors.backward(etas, costs) if kind == "product-form" else halves)))


def test_a_second_optimum_of_the_dual_method_is_one_nice_pivot_away():
    traces = [exercise.trace for exercise in drawn(60, "dual-simplex", outcome="degenerate", variables=4)]
    several = [(trace, found) for trace in traces if not (found := optimal_set(trace)).is_unique]
    assert several
    for trace, found in several:
        assert (len(found.points), len(found.rays)) == (2, 0)
        check_tableau("nice", alternative_step(trace).after)


def test_a_batch_passes_over_a_problem_that_it_has_had(monkeypatch):
    one, other = drawn(2, "primal")
    rows = replace(one.problem, constraints=one.problem.constraints[::-1])
    monkeypatch.setattr(Simplex, "draws", lambda *_: iter([one, simplexam.solve(rows), other]))
    assert drawn(2, "primal") == [one, other]
