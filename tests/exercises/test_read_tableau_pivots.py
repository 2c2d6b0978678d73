from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import simplexam
from faults import spoil
from given_pages import as_matrix, assert_told, printed_tableau, textbook_tableau
from oracle import agrees_with_highs, is_implied
from printed import questions, sentences, sheet
from refusals import refused
from simplexam.exercises.read_tableau import legal
from simplexam.exercises.read_tableau.kind import KIND
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import Place, VerificationError
from simplexam.model.order import Order

EN = Style("en")


@cache
def drawn(count, task="pivots", bounds="none", method="primal", **order):
    options = {"task": task, "bounds": bounds, "method": method}
    return simplexam.generate(count, seed=1, kind=KIND.name, options=options, **order)


def adopted(text, **order):
    return KIND.adopt(simplexam.parse(text), Order(options={"task": "pivots"}, **order))


@pytest.mark.parametrize(
    "order",
    [
        {},
        {"rule": "bland", "sense": "min", "numbers": "integer"},
        {"rule": "greatest", "numbers": "fractions"},
        {"task": "degenerate-pivots"},
        {"task": "unbounded-pivots", "ties": "row"},
    ],
    ids=str,
)
def test_the_answers_are_those_of_the_neighbouring_bases(order):
    for exercise in drawn(3, **order):
        problem, answer, data = exercise.problem, exercise.answer(), exercise.data()
        basis, shown = data["tableau"]["basis"], printed_tableau(sheet(exercise, EN))
        assert shown == as_matrix(data["tableau"]) == textbook_tableau(problem, basis)
        assert all(entry.q == 1 for entry in shown) == (order.get("numbers") != "fractions")
        assert (0 in shown[:3, -1]) == (order.get("task") == "degenerate-pivots")
        gains = {j: -problem.sign * shown[3, j - 1] for j in range(1, 8) if problem.sign * shown[3, j - 1] < 0}
        after = {
            (j, k): textbook_tableau(problem, [j if other == k else other for other in basis])
            for j in gains
            for i, k in enumerate(basis)
            if shown[i, j - 1] > 0
        }
        sound = [pair for pair, tableau in after.items() if min(tableau[:3, -1]) >= 0]
        assert list(map(tuple, answer["legal"])) == sound and tuple(data["marked"]) not in sound
        assert len(gains) == 3 and len(sound) == 3 + ("task" not in order)
        first = {
            "dantzig": lambda pair: -gains[pair[0]],  # noqa: B023
            "bland": lambda pair: pair[0],
            "greatest": lambda pair: -problem.sign * after[pair][3, -1],  # noqa: B023
        }[order.get("rule", "dantzig")]
        best = [pair for pair in sound if first(pair) == min(map(first, sound))]
        assert tuple(answer["chosen"]) == (chosen := best[0] if "ties" in order else min(best))
        assert answer["next"] == {"value": str(after[chosen][3, -1]), "degenerate": 0 in after[chosen][:3, -1]}
        enters, leaves = data["marked"]
        entry = shown[basis.index(leaves), enters - 1]
        assert answer["fault"] == ("column" if enters not in gains else "sign" if entry < 0 else "ratio")
        solution = exercise.to_json()["solution"]
        assert agrees_with_highs(problem, solution["status"], solution["value"])
        assert (solution["status"] == "unbounded") == (order.get("task") == "unbounded-pivots")
        assert not any(is_implied(problem, i, {0, 1, 2} - {i}) for i in range(3))
    assert_told(exercise)


def test_every_fault_and_both_forecasts_occur():
    answers = [exercise.answer() for exercise in drawn(16)]
    assert {answer["fault"] for answer in answers} == set(legal.FAULTS)
    assert {answer["next"]["degenerate"] for answer in answers} == {True, False}


def test_a_worked_example():
    exercise = adopted("max 3x1 + 5x2 - x3; x1 + x2 + x3 <= 4; 2x2 - x3 <= 8; 3x1 + x2 <= 18")
    assert exercise.data()["marked"] == [1, 6] and exercise.answer() == {
        "legal": [[1, 4], [2, 4], [2, 5]],
        "fault": "ratio",
        "chosen": [2, 4],
        "next": {"value": "20", "degenerate": True},
    }
    assert [question.answer for question in questions(exercise, EN)] == [4, 4, None, 3, 2, 2, 4, 20, 0]
    key = sentences(exercise.solution(EN))
    assert "x₄ = 4 − 1·6 = −2" in key.replace(" · ", "·") and "x₅ is zero" in key
    assert "z′ = 0 − 5·4 = −20" in sentences(exercise.solution(Style("en", "rohn"))).replace(" · ", "·")


def test_a_teachers_problem_may_need_phase_one():
    assert_told(adopted("max 2a + 3b + c; a + b + c <= 9; a - b >= 1; a + 2b + 2c <= 12", rule="bland"))
    with refused(simplexam.InputError, match="has none"):
        adopted("min x + y; x + y <= 4")


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ({"pivots": 1}, "nobody pivots"),
        ({"bounds": "upper"}, "plain primal method"),
        ({"method": "dual"}, "plain primal method"),
        ({"rule": "lexicographic"}, "does not see"),
        ({"outcome": "alternative"}, "takes only"),
        ({"outcome": "mixed"}, "shows in the tableau"),
        ({"task": "unbounded-pivots", "rule": "greatest"}, "without a pivot"),
        ({"task": "unbounded-pivots", "variables": 3}, "4 or more"),
        ({"variables": 2}, "3 or more"),
        ({"constraints": 2}, "3 or more"),
        ({"constraints": 6}, "at most one more"),
    ],
)
def test_an_order_that_makes_no_sense_is_refused(order, message):
    with refused(simplexam.InputError, match=message):
        drawn(1, **order)


@pytest.mark.parametrize(
    ("basis", "marked", "rule", "cause"),
    [
        ([4, 5, 1], [2, 4], "dantzig", "is feasible"),
        ([4, 5, 6], [1, 6], "lexicographic", "no earlier tableau"),
        ([4, 5, 6], [1, 4], "dantzig", "illegal for one reason"),
        ([2, 5, 6], [1, 2], "dantzig", "the rule finds a pivot"),
    ],
)
def test_a_damaged_record_is_refused(basis, marked, rule, cause):
    stored = adopted("max 3x1 + 5x2 - x3; x1 + x2 + x3 <= 4; 2x2 - x3 <= 8; 3x1 + x2 <= 18").to_json()
    stored["data"]["tableau"]["basis"], stored["data"]["marked"], stored["settings"]["rule"] = basis, marked, rule
    with pytest.raises(simplexam.InputError, match=cause):
        exercise_from_json(stored, Place("record"))


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        (lambda found: found._replace(legal=found.legal[1:]), "improve and stay feasible"),
        (lambda found: found._replace(fault="sign" if found.fault == "ratio" else "ratio"), "does its harm"),
        (lambda found: found._replace(value=Fraction(-1)), "the foreseen value"),
        (lambda found: found._replace(zeros=() if found.zeros else (0,)), "the foreseen zeros"),
    ],
)
def test_a_fault_stops_the_answer_the_key_and_the_brief(change, claim, monkeypatch):
    exercise = drawn(3)[0]
    spoil(legal, "foreseen", change)(monkeypatch)
    for output in (lambda e: e.answer(), lambda e: e.solution(EN), lambda e: e.brief(EN)):
        with pytest.raises(VerificationError, match=claim):
            output(replace(exercise))


def test_an_illegal_choice_of_the_rule_is_stopped(monkeypatch):
    exercise = drawn(3)[0]
    row, column = exercise.marked
    spoil(legal, "chosen_step", lambda step: step._replace(row=row, column=column))(monkeypatch)
    with pytest.raises(VerificationError, match="pivot is legal"):
        replace(exercise).answer()
