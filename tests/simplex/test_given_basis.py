"""A start from a basis that the teacher names."""

import json
from collections import Counter
from random import Random

import pytest
import sympy

import simplexam
from oracle import agrees_with_highs, random_problem
from printed import sheet
from simplexam.document.notation import presets
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place
from simplexam.model.problem import Problem
from simplexam.render.terminal import to_terminal
from simplexam.simplex.given_basis import given_form
from simplexam.simplex.methods import METHODS, STARTERS

PLAIN = Problem.of("max", [3, 2], [([1, 1], "<=", 4), ([1, 0], "<=", 3), ([1, 3], "<=", 9)])


@pytest.mark.parametrize("method", ["auto", *(name for name in METHODS if name not in STARTERS)])
def test_any_basis_gives_the_answer_of_highs_or_a_refusal(method):
    random, seen = Random(method), Counter()
    while seen["solved"] < 15:
        problem = random_problem(random)
        form = given_form(problem, keep_bounds=method == "bounded")
        real = [j for j in range(len(form.costs)) if j not in form.artificial]
        if not 0 < len(form.rhs) <= len(real):
            continue
        basis = random.sample(real, len(form.rhs))
        is_singular = not sympy.Matrix([form.column(j) for j in basis]).det()
        try:
            exercise = simplexam.solve(problem, method=method, basis=form.numbers(basis))
        except InputError as error:
            assert error.field == "basis" and ("singular" in str(error)) == is_singular
            continue
        seen["solved"] += 1
        stored = json.loads(json.dumps(exercise.to_json()))
        assert agrees_with_highs(problem, stored["solution"]["status"], stored["solution"]["value"])
        assert sorted(stored["solution"]["start"]) == sorted(form.numbers(basis))
        assert exercise_from_json(stored, Place()) == exercise
        style = Style(random.choice(["cs", "en"]), random.choice(presets()))
        page = to_terminal([*sheet(exercise, style), *exercise.solution(style)])
        assert "rtificial" not in page and "uměl" not in page.lower()


def test_names_and_numbers_mean_the_same_and_give_the_order_of_the_rows():
    for basis, notation in (("x3,x1,x5", "standard"), ("(s₁, x₁, s₃)", "top"), ([3, "x_1", 5], "top"), ("3 1 5", "cb")):
        solution = simplexam.solve(PLAIN, basis=basis, notation=notation).to_json()["solution"]
        assert (solution["start"], solution["pivots"], solution["objective_values"]) == (
            [3, 1, 5],
            [[2, 3]],
            ["9", "11"],
        )


def test_a_dual_feasible_basis_gets_the_dual_method():
    assert simplexam.solve(PLAIN, basis="1,4,5").trace.settings.method == "dual-simplex"


@pytest.mark.parametrize(
    ("basis", "method", "reason"),
    [
        ("1,4,5", "primal", r"not feasible \(variable 4 is -1\), but dual feasible; use `method='dual-simplex'`"),
        ("3,1,5", "dual-simplex", r"not dual feasible \(variable 2 improves the objective\), but feasible"),
        ("2,4,5", "auto", "no method starts from it"),
        ("2,3,5", "auto", "singular"),
        ("1,2", "auto", "so 3, and found 2"),
        ("1,1,3", "auto", "listed twice"),
        ("1,2,9", "auto", "no variable 9"),
        ("x1,x2,q", "auto", "no variable 'q'"),
        ("3,1,5", "two-phase", "finds its own start"),
    ],
)
def test_a_basis_that_is_no_start_is_refused_with_the_reason(basis, method, reason):
    with pytest.raises(InputError, match=reason):
        simplexam.solve(PLAIN, basis=basis, method=method)


def test_settings_without_a_basis_are_stored_without_one():
    assert list(simplexam.solve(PLAIN).to_json()["settings"]) == ["method", "rule", "ties", "path", "escape"]
