import random
import re

import pytest
import sympy

import simplexam
from oracle import highs, random_problem
from printed import is_told, number, sentences, sheet, tables
from simplexam.document.notation import presets
from simplexam.exercises.farkas.kind import KIND
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.model.errors import InputError
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.publish.tasks import in_sequence
from simplexam.simplex.duality import bounds_as_rows, dual_of


def draw(count, **order):
    return simplexam.generate(count, seed=1, kind="farkas", **order)


def times(left, right):
    return sum(int(a) * b for a, b in zip(left, right, strict=True))


@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize("numbers", ["nice", "integer", "fractions"])
def test_the_certificates_prove_what_highs_finds(sense, numbers):
    exercises = draw(6, outcome="mixed", sense=sense, numbers=numbers)
    assert {exercise.trace.status for exercise in exercises} == {"infeasible", "unbounded"}
    assert len({sentences(sheet(exercise, Style("cs"))) for exercise in exercises}) == 1
    for exercise in exercises:
        problem, answer = exercise.problem, exercise.answer()
        assert (answer["status"], answer["dual"]) == (highs(problem)[0], highs(dual_of(problem))[0])
        if y := answer.get("multipliers"):
            assert all(times(y, problem.column(j)) >= 0 for j in range(problem.n)) and times(y, problem.rhs) < 0
            assert all(
                int(a) * {"<=": 1, ">=": -1, "=": 0}[row.relation] >= 0
                for a, row in zip(y, problem.constraints, strict=True)
            )
        else:
            far = [number(x) + 1000 * int(d) for x, d in zip(answer["point"], answer["direction"], strict=True)]
            assert problem.allows(far) and problem.sign * times(answer["direction"], problem.objective) > 0


@pytest.mark.parametrize("notation", presets())
def test_the_rule_in_the_key_gives_the_printed_multipliers(notation):
    problem = Problem.of("min", [1, 1], [([1, 2], "<=", 4), ([2, 1], "<=", 4), ([1, 1], ">=", 3)])
    key = KIND.adopt(problem, Order()).solution(Style("en", notation))
    *_, reduced, y = next(t for t in tables(key) if len(t) == 4 and t[2][0] == "reduced cost")
    first = -1 if re.search("≤ *constraint is minus", sentences(key)) else 1
    assert bool(re.search("≥ *constraint is minus", sentences(key))) == (first > 0)
    assert [3 * number(a) for a in y[1:]] == [1, 1, -3]
    assert [number(a) * first * turn for a, turn in zip(reduced[1:], (1, 1, -1), strict=True)] == list(
        map(number, y[1:])
    )


def test_any_problem_without_an_optimum_is_adopted():
    source, ends = random.Random(4), set()
    for count in range(70):
        problem = bounds_as_rows(random_problem(source))
        if problem.m and (status := highs(problem)[0]) != "optimal":
            exercise = KIND.adopt(problem, Order())
            answer = exercise.answer()
            assert (answer["status"], answer["dual"]) == (status, highs(dual_of(problem))[0])
            assert is_told(exercise, presets()[count % 5])
            ends.add((answer["status"], answer["dual"]))
    assert len(ends) == 3


def test_a_problem_with_an_optimum_is_refused():
    with pytest.raises(InputError, match="has an optimum"):
        KIND.adopt(Problem.of("max", [1], [([1], "<=", 1)]), Order())


@pytest.mark.parametrize("notation", presets())
@pytest.mark.parametrize("equation", [([1, 1, 0], "=", 3), ([-1, -1, 0], "=", -3), ([1, 1, 1], "=", 2)])
def test_the_rule_for_an_equation_follows_from_the_cost_that_the_key_names(notation, equation):
    rows = [equation, ([1, 2, 0], "<=", 4), ([2, 1, 0], "<=", 4), *[([1, 1, 0], ">=", 3)] * any(equation[0][2:])]
    exercise, style = KIND.adopt(Problem.of("max", [1, 1, -1], rows), Order()), Style("en", notation)
    key, view = exercise.solution(style), PhaseView(exercise.trace, style)
    *_, reduced, y = next(t for t in tables(key) if len(t) == 4 and t[2][0] == "reduced cost")
    told, r = sentences(key).replace("−", "-"), number(reduced[1])
    assert sympy.sympify(re.search(r"constraint, so \S+ = (.*?)\.", told)[1], {"r": r}) == number(y[1])
    assert ("multiplied the equation" in told) == bool(re.search("as for a *≥", told)) == (equation[2] < 0)
    as_for_at_most = -1 if re.search("≤ *constraint is minus", told) else 1
    assert (re.search(r"constraint, so \S+ = (.)", told)[1] == "-") == (as_for_at_most * equation[2] < 0)
    if any(equation[0][2:]):
        assert "costs nothing" in told
        return
    cost, how, freed = re.search(r"the cost (\S+) in the phase.*? r (\w+) this.*? would be (.*?)\.", told).groups()
    assert int(cost) == (1 if view.sense == "min" else -1)
    assert (how == "includes") == view.reduced_name().startswith("c")
    assert sympy.sympify(freed, {"r": r}) == r + int(cost) * (-1 if how == "includes" else 1)


def test_a_key_gives_each_rule_for_reading_multipliers_once():
    style, exercises = Style("en"), simplexam.generate(4, seed=1, kind=KIND.name)
    solutions = [exercise.solution(style) for exercise in exercises]
    key = sentences(in_sequence([exercise.statement(style) for exercise in exercises], style, solutions))
    assert sum(sentences(solution).count("At the end of phase I") for solution in solutions) > 2
    assert key.count("At the end of phase I") == 2 and key.count("We read the multiplier") == 4
