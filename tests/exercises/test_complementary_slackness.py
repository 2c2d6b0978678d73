import re
from dataclasses import replace
from fractions import Fraction

import pytest

import simplexam
from oracle import agrees_with_highs
from printed import is_told, questions, sentences, sheet
from simplexam.document.notation import presets
from simplexam.exercises.complementary_slackness.kind import KIND
from simplexam.exercises.complementary_slackness.tasks import DualBySlackness
from simplexam.explain.style import Style
from simplexam.model.errors import InputError
from simplexam.model.numbers import vector
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.render.terminal import plain
from simplexam.simplex.duality import partner
from simplexam.simplex.methods import solve

WYNDOR = Problem.of("max", [3, 5], [([1, 0], "<=", 4), ([0, 2], "<=", 12), ([3, 2], "<=", 18)])


def draw(count, **order):
    return simplexam.generate(count, seed=1, kind="complementary-slackness", **order)


def test_only_a_plain_vertex_has_a_partner():
    assert partner(WYNDOR, vector([2, 6])).y == (0, Fraction(3, 2), 1)
    assert partner(WYNDOR, vector([4, 3])).wrong_signs == (0,)
    assert partner(WYNDOR, vector([0, 6])).wrong_rows == (0,)
    assert [partner(WYNDOR, vector(x)) for x in ([1, 6], [1, 1], [4, 6])] == [None] * 3


@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize(("numbers", "mix"), [("nice", "plain"), ("integer", "every"), ("fractions", "any")])
def test_the_verdict_agrees_with_highs(sense, numbers, mix):
    for exercise in draw(10, sense=sense, numbers=numbers, options={"relations": mix, "signs": mix}):
        problem, x, answer = exercise.problem, vector(exercise.data()["point"]), exercise.answer()
        assert problem.allows(x)
        assert agrees_with_highs(problem, "optimal", problem.value(x)) == answer["optimal"]
        assert any("/" in y for y in answer["y"]) == (numbers == "fractions")


def test_both_answers_and_both_faults_occur_under_one_wording():
    exercises = draw(60)
    answers = [exercise.answer() for exercise in exercises]
    assert 20 <= sum(answer["optimal"] for answer in answers) <= 40
    assert any(a["broken_signs"] for a in answers) and any(a["broken_constraints"] for a in answers)
    style = Style("cs")
    assert len({re.sub(r"\d+", "", sentences(sheet(exercise, style))) for exercise in exercises}) == 1
    assert len({tuple(q.prompt for q in questions(exercise, style)) for exercise in exercises}) == 1


@pytest.mark.parametrize("answer", ["yes", "no"])
def test_an_ordered_answer_is_told(answer):
    drawn = draw(5, options={"answer": answer, "signs": "mixed"})
    for exercise, notation in zip(
        [*drawn[1:], KIND.adopt(WYNDOR, Order(options={"answer": answer}))], presets(), strict=True
    ):
        assert exercise.answer()["optimal"] == (answer == "yes") and is_told(exercise, notation)
        assert ("is not optimal" in sentences(exercise.solution(Style("en")))) == (answer == "no")


def test_a_degenerate_optimum_is_refused():
    problem = Problem.of("max", [1, 1], [([1, 0], "<=", 1), ([0, 1], "<=", 1), ([1, 2], "<=", 3)])
    with pytest.raises(InputError, match="must not be degenerate"):
        KIND.adopt(problem, Order(options={"answer": "yes"}))


def test_the_dual_optimum_follows_from_the_primal_one():
    stated, found = (DualBySlackness(solve(WYNDOR), flag) for flag in (True, False))
    assert stated.suits() and stated.answer()["y"] == ["0", "3/2", "1"]
    for style in (Style("en"), Style("cs")):
        assert "(2, 6)" in plain(stated.wording(style)) and "(2, 6)" not in plain(found.wording(style))
        assert "z = f = 36" in sentences(found.solution(style))
        assert len(replace(found, has_dual=True).steps(style)) == len(found.steps(style)) - 1


@pytest.mark.parametrize(
    "text", ["max x + y; x <= 1; y <= 1; x + 2y <= 3", "max x + y; x + y <= 2; x <= 1", "max x + y; x - y <= 1"]
)
def test_only_a_single_plain_optimum_suits_the_part(text):
    assert not DualBySlackness(solve(simplexam.parse(text)), True).suits()
