"""Problems that are solved through their dual."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import simplexam
from faults import moved, spoil
from oracle import agrees_with_highs
from printed import is_told, number, questions, sentences, sheet, tables
from refusals import refused
from simplexam.document.notation import presets
from simplexam.exercises.batch import resolved
from simplexam.exercises.dual import by_simplex
from simplexam.exercises.dual.kind import KIND
from simplexam.exercises.sensitivity.solve import with_cost
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.model.numbers import dot, vector
from simplexam.model.order import Order
from simplexam.model.serial import problem_from_json

STYLE = Style("en")
DIET = "min 4x1 + 12x2 + 18x3; x1 + 3x3 >= 3; 2x2 + 2x3 >= 5"
CONFLICT = "max 2x1 + 2x2; x1 - x2 <= -1; -x1 + 2x2 <= 1"


def options(words):
    return dict(word.split("=") for word in words.split())


@cache
def draw(words, count=1, **order):
    return simplexam.generate(count, seed=1, kind="dual", options=options(words), **order)


def own(text, words):
    return KIND.adopt(simplexam.parse(text), Order(options=options(words)))


@pytest.mark.parametrize("words", ["ask=simplex", "ask=range", "dual=optimal", "dual=unbounded"])
def test_a_task_is_told_and_recorded(words):
    for exercise in draw(words, 2):
        data = json.loads(json.dumps(exercise.to_json()))
        assert exercise_from_json(data, Place()) == exercise and is_told(exercise, "dictionary")


@pytest.mark.parametrize("numbers", ["nice", "integer", "fractions"])
def test_highs_keeps_the_optimum_just_within_the_range(numbers):
    for exercise in draw("ask=range", 4, numbers=numbers):
        problem, answer = exercise.problem, exercise.answer()
        x, cost = vector(answer["x"]), answer["cost"]
        assert problem.allows(x) and agrees_with_highs(problem, "optimal", problem.value(x))
        assert agrees_with_highs(problem_from_json(answer["dual"]), "optimal", answer["value"])
        for way, end in ((-1, cost["low"]), (1, cost["high"])):
            probes = {Fraction(way * 1000): True} if end is None else {Fraction(end): True, Fraction(end) + way: False}
            for value, stays in probes.items():
                changed = with_cost(problem, cost["index"] - 1, value)
                assert agrees_with_highs(changed, "optimal", changed.value(x)) == stays


@pytest.mark.parametrize("notation", presets())
def test_the_rule_in_the_key_gives_the_printed_optimum(notation):
    key = own(DIET, "ask=range").solution(Style("en", notation))
    reduced = next(table for table in tables(key) if table[0][0] == "slack variable")[1][1:]
    sign = -1 if "is minus the final reduced cost" in sentences(key) else 1
    assert [sign * number(cost) for cost in reduced] == [0, Fraction(3, 2), 1]


@pytest.mark.parametrize("sense", ["max", "min"])
def test_both_ends_of_a_sketch_agree_with_highs_under_one_wording(sense):
    exercises = draw("ask=sketch", 5, sense=sense, variables=2)
    assert {exercise.answer()["status"] for exercise in exercises} == {"optimal", "infeasible"}
    assert len({(sentences(sheet(e, STYLE)), *(q.prompt for q in questions(e, STYLE))) for e in exercises}) == 1
    for exercise in exercises:
        problem, answer = exercise.problem, exercise.answer()
        dual, end = problem_from_json(answer["dual"]), answer["dual_solution"]
        assert problem.is_non_negative and agrees_with_highs(problem, answer["status"], answer.get("value"))
        if answer["status"] == "optimal":
            assert problem.allows(x := vector(answer["x"])) and problem.value(x) == dual.value(vector(end["x"]))
        else:
            point, way = vector(end["point"]), vector(end["direction"])
            far = tuple(a + 1000 * d for a, d in zip(point, way, strict=True))
            assert all(way) and dual.allows(far) and dual.sign * dot(dual.objective, way) > 0


def test_an_exam_settles_how_the_dual_ends():
    _, (order,) = resolved(Order(kind="dual", options={"ask": "sketch"}))
    assert KIND.for_exam(order).options["dual"] == "optimal" and KIND.resolve(order) == order


def test_a_teachers_problem_is_sketched():
    assert own(DIET, "ask=sketch").answer()["x"] == ["0", "3/2", "1"]
    assert "would be a lower bound" in sentences(own(CONFLICT, "ask=sketch").solution(STYLE))


@pytest.mark.parametrize(
    ("text", "words", "reason"),
    [
        (CONFLICT, "ask=simplex", "must be a minimum"),
        ("min x1 - x2; x1 - x2 >= 1", "ask=simplex", "a cost is negative"),
        ("min x1; -x1 - x2 >= 1", "ask=simplex", "infeasible"),
        ("min x1 + x2; x1 + x2 >= 1", "ask=range", "one optimum"),
        (DIET.replace("x3", "z"), "ask=simplex", "rename the variable z"),
        ("max x1; x1 + x2 <= 1", "ask=sketch", "needs 2 constraints"),
        ("max x1 + x2; x1 - x2 <= 1; x1 - 2x2 <= 3", "ask=sketch", "its dual is infeasible"),
        ("max x1 + x2; x1 + x2 <= 1; x1 + 2x2 <= 5", "ask=sketch", "degenerate"),
        (CONFLICT, "dual=optimal", "is unbounded"),
    ],
)
def test_a_teachers_problem_is_refused_with_the_reason(text, words, reason):
    with pytest.raises(InputError, match=reason):
        own(text, words)


@pytest.mark.parametrize(
    ("words", "order", "reason"),
    [
        ("ask=optimum dual=unbounded", {}, "needs --option ask=sketch"),
        ("ask=simplex signs=mixed", {}, "only --option signs=plain"),
        ("ask=simplex", {"sense": "max"}, "needs --sense min"),
        ("ask=simplex", {"pivots": 9}, "--pivots 9 cannot be met"),
        ("ask=range", {"variables": 2, "constraints": 4}, "at most one more"),
        ("ask=optimum", {"pivots": 2}, "does not apply"),
        ("ask=sketch", {"constraints": 3}, "needs --constraints 2"),
        ("ask=sketch", {"variables": 5}, "up to 4"),
    ],
)
def test_an_order_is_refused_with_the_reason(words, order, reason):
    with refused(InputError, match=reason):
        draw(words, **order)


def assert_stopped(task, claim):
    for output in (lambda one: one.answer(), lambda one: one.solution(STYLE), lambda one: one.brief(STYLE)):
        with pytest.raises(VerificationError, match=claim):
            output(replace(task))


@pytest.mark.parametrize(
    ("ask", "section", "claim"), [("simplex", "primal", "solved apart"), ("sketch", "conclude", "the same optimum")]
)
def test_another_optimum_of_the_primal_is_caught(ask, section, claim):
    task = own(DIET, f"ask={ask}").sections[section]
    result = task.trace.optimum._replace(x=moved(task.trace.optimum.x))
    assert_stopped(replace(task, trace=replace(task.trace, result=result)), claim)


def test_an_optimum_beside_an_unbounded_dual_is_caught():
    task = own(CONFLICT, "ask=sketch").sections["conclude"]
    trace = replace(task.trace, result=own(DIET, "ask=sketch").trace.result)
    assert_stopped(replace(task, trace=trace), "is infeasible")


def test_a_wrong_range_is_caught(monkeypatch):
    spoil(by_simplex, "rhs_range", lambda found: found._replace(conditions=()))(monkeypatch)
    assert_stopped(own(DIET, "ask=range").sections["range"], "a range of b")


@pytest.mark.parametrize(
    ("text", "words", "data", "reason"),
    [
        (DIET, "ask=range", {"ask": "range", "cost": 4}, "the cost is one of the problem's"),
        (CONFLICT, "ask=sketch", {"ask": "simplex"}, "solved through its dual"),
        ("min x1 + x2; x1 + x2 >= 1", "ask=dual", {"ask": "sketch"}, "can be sketched"),
    ],
)
def test_a_damaged_record_is_refused(text, words, data, reason):
    with pytest.raises(InputError, match=reason):
        exercise_from_json(own(text, words).to_json() | {"data": data}, Place())
