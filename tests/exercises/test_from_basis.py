import re

import pytest
import sympy

import simplexam
from given_pages import (
    STYLES,
    as_matrix,
    assert_damage_refused,
    assert_nice,
    assert_told,
    expression,
    printed_tableau,
    textbook_tableau,
)
from printed import questions, sentences, sheet
from refusals import refused
from simplexam.document.blocks import Formula, walk
from simplexam.exercises.from_basis.key import LETTERS
from simplexam.exercises.from_basis.kind import KIND
from simplexam.exercises.from_basis.solve import deduce
from simplexam.explain.style import Style
from simplexam.model.order import LEVELS, Order
from simplexam.model.standard import standard_form
from simplexam.simplex.basis import Position, tableau_of

OWN = simplexam.parse("max 3x1 + 2x2; 2x1 + x2 <= 10; x1 + 3x2 <= 15; x1 <= 4")
MIXED = simplexam.parse("min 2a + 3b + c + 4; a + b + c = 6; a - b >= -2; a + 2b >= 5")


def drawn(count, options, **shape):
    return simplexam.generate(count, seed=1, kind=KIND.name, options=options, **shape)


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(
    ("basis", "sense", "n", "m"), [("optimal", "max", 3, 3), ("feasible", "min", 2, 2), ("infeasible", "max", 5, 4)]
)
def test_the_key_prints_the_tableau_of_the_basis(level, basis, sense, n, m):
    for exercise in drawn(4, {"basis": basis}, numbers=level, sense=sense, variables=n, constraints=m):
        expected, answer = textbook_tableau(exercise.problem, exercise.data()["basis"]), exercise.answer()
        assert as_matrix(answer["tableau"]) == expected == printed_tableau(exercise.solution(Style("en")))
        assert sympy.Matrix(answer["inverse"]) == expected[:m, n : n + m]
        assert_nice(expected, level)
        improving = min(expected[m, :-1] * exercise.problem.sign) < 0
        found = "infeasible" if min(expected[:m, -1]) < 0 else "feasible" if improving else "optimal"
        assert answer["verdict"] == found == basis


@pytest.mark.parametrize("sense", ["max", "min"])
def test_sympy_finds_one_filling_of_the_blanks(sense):
    for exercise in drawn(5, {"task": "blanks"}, sense=sense):
        problem, data = exercise.problem, exercise.data()
        stated = sympy.Matrix(problem.matrix).row_join(sympy.eye(3)).row_join(sympy.Matrix(problem.rhs))
        stated = stated.col_join(sympy.Matrix([[*problem.objective, 0, 0, 0, 0]]))
        shown, letters = printed_tableau(sheet(exercise, Style("en"))), list(map(expression, LETTERS))
        for letter, blank in zip(letters, data["blanks"], strict=True):
            at = (blank["row"] or 0) - 1, (blank["column"] or 0) - 1
            if blank["in"] == "problem":
                stated[at] = letter
            else:
                assert shown[at] == letter
        basic = stated[:, [j - 1 for j in data["basis"]]] * shown[:3, :]
        equations = [*(basic[:3, :] - stated[:3, :]), *(basic[3, :] - stated[3, :] - shown[3, :])]
        expected = dict(zip(letters, map(sympy.Rational, exercise.answer()["blanks"]), strict=True))
        assert sympy.solve([e for e in equations if e != 0], letters, dict=True) == [expected]


@pytest.mark.parametrize("sense", ["max", "min"])
def test_every_printed_equation_gives_the_printed_value_in_every_notation(sense):
    for exercise in drawn(3, {"task": "blanks"}, sense=sense):
        for style in STYLES[:5]:
            asked = dict(zip(LETTERS, (q.answer for q in questions(exercise, style)), strict=False))
            steps = [block for block in walk(exercise.solution(style)) if isinstance(block, Formula)][:-1]
            assert len(steps) == len(LETTERS)
            for equation, result in (step.parts for step in steps):
                name, value = re.fullmatch(r"\\Rightarrow \\quad (\S+) = (.*)", result.tex).groups()
                left, right = (expression(side).subs(expression(name), asked[name]) for side in equation.tex.split("="))
                assert left == right and expression(value) == asked[name]


@pytest.mark.parametrize(
    "shape", [{}, {"sense": "min", "numbers": "fractions"}, {"variables": 2, "constraints": 2, "numbers": "integer"}]
)
def test_no_blank_can_be_copied_and_nothing_visible_gives_the_verdict(shape):
    exercises = drawn(20, {"task": "blanks"}, **shape)
    assert len({exercise.answer()["verdict"] for exercise in exercises}) == 3
    for exercise in exercises:
        problem, data = exercise.problem, exercise.data()
        shown = printed_tableau(sheet(exercise, Style("en")))
        assert all(b >= 0 for b in shown[:-1, -1] if b.is_number)
        assert all(cost * problem.sign >= 0 for cost in shown[-1, :-1] if cost.is_number)
        first = textbook_tableau(problem, range(problem.n + 1, problem.n + problem.m + 1))
        last = textbook_tableau(problem, data["basis"])
        for blank in data["blanks"]:
            i, j = (blank["row"] or 0) - 1, (blank["column"] or 0) - 1
            own, other = (first, last) if blank["in"] == "problem" else (last, first)
            assert abs(first[i, j]) != abs(last[i, j]) and own.tolist()[i] not in other.tolist()


def test_blanks_that_are_not_determined_are_not_deduced():
    form = standard_form(OWN)
    tableau = tableau_of(form, [0, 1, 4])
    # The third row is slack, so its right-hand side and its slack's value can grow together.
    assert deduce(form, tableau, [Position(2, None, "problem"), Position(2, None)]) is None
    assert [step.value for step in deduce(form, tableau, [Position(2, None, "problem")])] == [4]


@pytest.mark.parametrize("task", ["rebuild", "blanks"])
def test_both_tasks_print_for_drawn_and_adopted_problems(task):
    assert_told(drawn(1, {"task": task})[0])
    exercise = KIND.adopt(OWN, Order(options={"task": task}))
    assert exercise.answer()["tableau"]["value"] == "17"
    assert_told(exercise)


def test_a_problem_with_equations_can_be_rebuilt_but_not_blanked():
    assert_told(KIND.adopt(MIXED, Order()))
    with refused(simplexam.InputError, match="task=blanks needs"):
        KIND.adopt(MIXED, Order(options={"task": "blanks"}))


def test_a_damaged_record_is_refused():
    assert_damage_refused(drawn(1, {})[0], lambda data: data.update(basis=[1, 1, 4]))
    assert_damage_refused(drawn(1, {"task": "blanks"})[0], lambda data: data["blanks"].pop())


def test_the_key_names_the_slacks_reduced_costs_with_the_sign_on_the_page():
    exercise = drawn(1, {"task": "blanks"})[0]
    for notation, vector in (("standard", "yᵀ = c_Bᵀ B⁻¹"), ("rohn", "−y′ᵀ = −c′_Bᵀ A_B⁻¹")):
        assert vector.replace(" ", "") in sentences(exercise.solution(Style("en", notation))).replace(" ", "")
