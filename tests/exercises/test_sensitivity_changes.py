"""New right-hand sides, directions, a variable that is pivoted on, and a given basis."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

import simplexam
from oracle import agrees_with_highs
from printed import is_told, questions, sentences, sheet, tables
from simplexam.document.notation import presets
from simplexam.exercises.batch import resolved
from simplexam.exercises.sensitivity import given_basis, key_changes, resume, solve
from simplexam.exercises.sensitivity.changes import AddedVariable, NewRightSides
from simplexam.exercises.sensitivity.direction import Moving
from simplexam.exercises.sensitivity.kind import KIND
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.model.numbers import moved, vector
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.simplex import methods

STEP = Fraction(1, 50)
WYNDOR = Problem.of("max", [3, 5], [([1, 0], "<=", 4), ([0, 2], "<=", 12), ([3, 2], "<=", 18)])
EVERYTHING = {"rhs": "infeasible", "direction": "both", "variable": "optima", "given": "basis"}
SHAPES = [("max", "nice", "plain"), ("min", "integer", "mixed"), ("max", "fractions", "every")]


def draw(count, sense="max", numbers="nice", relations="plain", **options):
    options |= {"relations": relations}
    return simplexam.generate(count, seed=1, kind="sensitivity", sense=sense, numbers=numbers, options=options)


def is_optimal(problem, x, value):
    x = vector(x)
    return problem.allows(x) and problem.value(x) == Fraction(value) and agrees_with_highs(problem, "optimal", value)


def test_the_textbook_examples():
    trace = methods.solve(WYNDOR)
    more = NewRightSides(trace, "new_rhs", vector([4, 24, 18]))
    assert more.answer() == {"new_rhs": {"stays": False, "x": ["0", "9"], "value": "45"}}
    moving = Moving(trace, "costs_direction", vector([2, -1]))
    assert moving.answer() == {"costs_direction": {"low": "-3/2", "high": "9/7", "value": ["36", "-2"]}}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("rhs", ["feasible", "infeasible"])
def test_new_right_hand_sides_take_the_ordered_work(shape, rhs):
    for exercise in draw(3, *shape, ask="rhs", rhs=rhs):
        b, answer = vector(exercise.data()["new_rhs"]), exercise.answer()["new_rhs"]
        assert is_optimal(solve.with_right_sides(exercise.problem, b), answer["x"], answer["value"])
        assert answer["stays"] == (rhs == "feasible") and len(exercise.tasks[-1].after.steps) == (rhs == "infeasible")


def test_a_worksheet_has_both_cases_with_the_same_questions_and_an_exam_one():
    exercises, style = draw(12, ask="rhs"), Style("en")
    assert {exercise.answer()["new_rhs"]["stays"] for exercise in exercises} == {True, False}
    assert len({(tuple(q.prompt for q in questions(one, style)), one.work_space()) for one in exercises}) == 1
    for order in (Order("sensitivity", options={"ask": "rhs"}), Order(parts=("changes",), options={"rhs": "any"})):
        kind, (complete,) = resolved(order)
        assert kind.resolve(complete) == complete and kind.for_exam(complete).options["rhs"] == "infeasible"


@pytest.mark.parametrize("shape", SHAPES)
def test_the_value_follows_its_line_exactly_within_the_range(shape):
    for exercise in draw(3, *shape, ask="direction"):
        problem = exercise.problem
        for topic in ("rhs_direction", "costs_direction"):
            way, answer = vector(exercise.data()[topic]), exercise.answer()[topic]
            (low, high), (constant, slope) = vector([answer["low"], answer["high"]]), vector(answer["value"])
            assert sum(map(bool, way)) > 1 and slope
            for t in (low - STEP, low, high, high + STEP):
                changed = replace(problem, objective=moved(problem.objective, way, t)) if topic[0] == "c" else None
                changed = changed or solve.with_right_sides(problem, moved(problem.rhs, way, t))
                assert agrees_with_highs(changed, "optimal", constant + slope * t) == (low <= t <= high)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("sequel", "count"), [("pivot", 1), ("optima", 2)])
def test_an_entering_variable_leads_to_the_new_optima(shape, sequel, count):
    for exercise in draw(2, *shape, ask="variable", variable=sequel):
        wider, answer = (
            solve.with_variable(exercise.problem, exercise.amendments.variable),
            exercise.answer()["variable"],
        )
        assert answer["enters"] and len(set(map(tuple, answer["points"]))) == count and Fraction(answer["x"][0]) > 0
        assert all(is_optimal(wider, x, answer["value"]) for x in answer["points"])


@pytest.mark.parametrize("notation", presets())
def test_every_question_is_told_and_recorded(notation):
    (exercise,) = draw(1, "min", relations="every", ask="rhs", **EVERYTHING)
    assert is_told(exercise, notation)
    assert exercise_from_json(json.loads(json.dumps(exercise.to_json())), Place()) == exercise


def test_the_new_variable_leaves_the_others_their_names():
    (exercise,) = draw(1, ask="variable", variable="pivot")
    heads = [row for table in tables(exercise.solution(Style("en"))) for row in table if "x_{0}" in row[1:]]
    assert len(heads) == 2 and all(row[1:8] == [f"x_{{{j}}}" for j in range(7)] for row in heads)


def test_a_given_basis_comes_without_its_tableau():
    (exercise,), style = draw(1, given="basis"), Style("en")
    assert len(tables(sheet(exercise, style))) == 1 and "is feasible" in sentences(exercise.solution(style))


def test_a_teachers_problem_gets_every_change():
    exercise = KIND.adopt(WYNDOR, Order(options=EVERYTHING))
    answer, b = exercise.answer()["new_rhs"], vector(exercise.data()["new_rhs"])
    assert is_told(exercise) and is_optimal(solve.with_right_sides(WYNDOR, b), answer["x"], answer["value"])
    with pytest.raises(InputError, match="found no new right-hand sides"):
        KIND.adopt(Problem.of("max", [2, 1], [([1, 1], "<=", 4)]), Order(options={"ask": "rhs"}))


def test_wrong_working_is_never_printed(monkeypatch):
    trace = methods.solve(WYNDOR)
    with monkeypatch.context() as patch, pytest.raises(VerificationError):
        patch.setattr(solve.Range, "changes", property(lambda _: (Fraction(-1), Fraction(1))))
        Moving(trace, "rhs_direction", vector([1, 1, 0])).answer()
    with monkeypatch.context() as patch, pytest.raises(VerificationError):
        patch.setattr(solve, "inverse", lambda _: (vector([1, 0, 0]),) * 3)
        given_basis.OptimalBasis(trace, "basis").answer()
    with monkeypatch.context() as patch, pytest.raises(VerificationError):
        patch.setattr(key_changes, "inverse", lambda _: (vector([1, 0, 0]),) * 3)
        NewRightSides(trace, "new_rhs", vector([4, 24, 18])).solution(Style("en"))
    after = resume.after_variable(trace, new := solve.NewVariable(vector([1, 1, 1]), Fraction(4)))
    phase = after.phases[0]._replace(first=replace(after.phases[0].first, rhs=vector([1, 1, 1])))
    monkeypatch.setattr(resume, "after_variable", lambda *_: replace(after, phases=(phase,)))
    with pytest.raises(VerificationError):
        AddedVariable(trace, "variable", new, "pivot").answer()


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        ({"new_rhs": ["4", "12", "18"]}, "a right-hand side changes"),
        ({"new_rhs": ["-4", "12", "18"]}, "has an optimum"),
        ({"rhs_direction": ["0", "0", "0"]}, "the direction fits"),
        ({"variable": {"column": ["1", "1", "1"], "cost": "1", "then": "pivot"}}, "pivoted on enters"),
        ({"variable": {"column": ["1", "1", "1"], "cost": "4", "then": "optima"}}, "form a segment"),
    ],
)
def test_damaged_changes_are_refused(damage, reason):
    stored = KIND.adopt(WYNDOR, Order(options={"ask": "ranges"})).to_json()
    with pytest.raises(InputError, match=reason):
        exercise_from_json(stored | {"data": stored["data"] | damage}, Place())
