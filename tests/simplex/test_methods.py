from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
import sympy

from oracle import CASES, agrees_with_highs, case_problem, highs, random_problem
from simplexam.model.errors import InputError, VerificationError
from simplexam.model.numbers import dot, split, strings, vector
from simplexam.model.order import RULES, TIES
from simplexam.model.problem import Constraint, Problem
from simplexam.simplex.certificates import Farkas, Optimum, Ray, check
from simplexam.simplex.methods import METHODS, solve
from simplexam.simplex.optimal_set import optimal_set
from simplexam.simplex.trace import Settings

PATHS = [(name, path) for name, case in CASES.items() for path in case.get("paths", [])]


@pytest.mark.parametrize("name", CASES)
def test_every_method_gives_the_known_result(name):
    case = CASES[name]
    for method in ("auto", *METHODS):
        for rule in RULES:
            solution = solve(case_problem(name), Settings(method, rule)).to_json()
            assert (solution["status"], solution["value"]) == (case["status"], case["value"])
            for field in ("x", "duals"):
                assert field not in case or solution[field] == case[field]


@pytest.mark.parametrize("method", ["primal", "condensed", "revised", "product-form", "lu", "big-m"])
@pytest.mark.parametrize(("name", "path"), PATHS)
def test_known_paths(name, path, method):
    trace = solve(case_problem(name), Settings(method, path["rule"], path["ties"]))
    pivots = [list(pair) for pair in trace.pivots]
    assert trace.cycled == path.get("cycles", False)
    if trace.cycled:
        assert pivots[:6] == path["pivots"]
        assert trace.steps[5].repeats == 0
        assert {step.rule.name for step in trace.steps[6:]} == {"bland"}
    else:
        last = trace.last
        rows = [*zip(last.rows, last.rhs, strict=True), (last.reduced, last.value)]
        assert pivots == path["pivots"]
        assert [" ".join(strings((*row, b))) for row, b in rows] == path["last_tableau"]


@pytest.mark.parametrize("name", ["rohn-cycle", "beale-cycle", "pitfall-10"])
def test_the_lexicographic_rule_avoids_and_ends_a_cycle(name):
    assert not solve(case_problem(name), Settings("primal", "lexicographic", "row")).cycled
    trace = solve(case_problem(name), Settings("primal", "dantzig", "row", escape="lexicographic"))
    assert trace.cycled
    assert trace.steps[-1].rule.name == "lexicographic"


def test_objective_values_of_the_course():
    for name, method in (("production", "primal"), ("upper-bounds", "bounded")):
        solution = solve(case_problem(name), Settings(method)).to_json()
        assert solution["objective_values"] == CASES[name]["objective_values"]
    assert solution["pivots"] == [[2, 2], [1, 4], [2, 1], [3, 5], [1, 3]]


def test_lower_bounds_shift_the_problem():
    trace = solve(case_problem("lower-bounds"), Settings("bounded", "greatest"))
    assert (trace.form.rhs, trace.form.constant) == ((32, 20), 1168)
    assert [enters for enters, _ in trace.pivots] == [1, 3]


@pytest.mark.parametrize("method", ["auto", *METHODS])
def test_random_problems_agree_with_highs(method):
    random = Random(method)
    statuses = Counter()
    for _ in range(300):
        problem = random_problem(random)
        settings = Settings(method, random.choice(RULES), random.choice(TIES))
        trace = solve(problem, settings)
        solution = trace.to_json()
        assert agrees_with_highs(problem, solution["status"], solution["value"]), problem
        assert solve(problem, settings._replace(path=trace.pivots)).pivots == trace.pivots
        statuses[trace.status] += 1
    assert min(statuses[status] for status in ("optimal", "unbounded", "infeasible")) > 30


def exact(number):
    constant, m = split(number)
    return sympy.Rational(constant) + sympy.Rational(m) * sympy.Symbol("M")


@pytest.mark.parametrize("method", METHODS)
def test_every_tableau_is_the_inverse_basis_times_the_first(method):
    random = Random(f"inverse {method}")
    checked = 0
    while checked < 40:
        trace = solve(random_problem(random), Settings(method))
        form = trace.form
        for phase in trace.phases:
            for tableau in (t for t in phase.tableaux if t.rows):
                a = sympy.Matrix([form.matrix[i] for i in tableau.origins])
                b = sympy.Matrix([exact(form.rhs[i]) for i in tableau.origins])
                for j in tableau.at_upper:
                    b -= a[:, j] * form.upper[j]
                inverse = a[:, list(tableau.basis)].inv()
                costs = sympy.Matrix([[exact(cost) for cost in phase.costs]])
                assert inverse * a == sympy.Matrix(tableau.rows)
                assert inverse == sympy.Matrix(tableau.inverse(form))
                assert list((inverse * b).expand()) == [exact(value) for value in tableau.rhs]
                reduced = costs[:, list(tableau.basis)] * inverse * a - costs
                assert list(reduced.expand()) == [exact(value) for value in tableau.reduced]
                checked += 1


@pytest.mark.parametrize("method", ["two-phase", "big-m", "dual-simplex", "bounded"])
def test_the_optimal_set_reaches_as_far_as_highs_in_every_direction(method):
    random = Random(f"face {method}")
    several = 0
    while several < 25:
        problem = random_problem(random)
        trace = solve(problem, Settings(method))
        if trace.status != "optimal":
            continue
        found = optimal_set(trace)
        several += not found.is_unique
        level = Constraint(problem.objective, "=", trace.optimum.value - problem.constant)
        for _ in range(4):
            way = vector(random.choices(range(-3, 4), k=problem.n))
            status, value = highs(Problem("max", way, (*problem.constraints, level), problem.bounds))
            assert (status == "unbounded") == any(dot(way, ray) > 0 for ray in found.rays)
            assert value is None or value == pytest.approx(max(dot(way, point) for point in found.points))


def test_a_given_path_is_followed():
    trace = solve(case_problem("beale-cycle"), Settings("primal", path=((4, 2), (6, 3))))
    assert (trace.pivots, trace.optimum.value) == (((4, 2), (6, 3)), Fraction(5, 4))


@pytest.mark.parametrize(
    ("path", "reason"),
    [
        (((9, 3),), "no variable 9"),
        (((3, 4),), "already basic$"),
        (((1, 2),), "not basic"),
        (((1, 3),), "2000 is not the smallest.*as_written"),
        (((2, 5),), "would be 0"),
        (((1, 5), (5, 1)), "does not improve"),
        (((1, 5), (2, 3), (5, 4), (3, 1)), "pivot 4 .* already ended"),
    ],
)
def test_an_illegal_pivot_is_refused_with_the_reason(path, reason):
    with pytest.raises(InputError, match=reason):
        solve(case_problem("production"), Settings("primal", path=path))


def test_false_certificates_are_caught():
    problem = case_problem("production")
    good = solve(problem).optimum
    for result in (
        good._replace(x=vector([800, 1801])),
        good._replace(duals=vector([120, 61, 0])),
        good._replace(duals=vector([120, 60, -1])),
        Optimum(vector([0, 0]), Fraction(0), vector([0, 0, 0])),
        Ray(vector([0, 0]), vector([1, 0])),
        Ray(vector([0, 0]), vector([0, 0])),
        Farkas(vector([1, 1, 1])),
    ):
        with pytest.raises(VerificationError):
            check(problem, result)
    with pytest.raises(VerificationError):
        check(replace(problem, sense="min"), good)


def test_an_exponential_path_is_refused():
    n = 14
    rows = [([2 ** (i - j + 1) if j < i else int(i == j) for j in range(n)], "<=", 5 ** (i + 1)) for i in range(n)]
    with pytest.raises(InputError, match="more than 2000 pivots"):
        solve(Problem.of("max", [2 ** (n - 1 - j) for j in range(n)], rows))
