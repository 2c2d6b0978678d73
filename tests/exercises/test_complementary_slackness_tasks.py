"""The tasks that find something by complementary slackness, rather than test a point."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import simplexam
from faults import moved, spoil
from oracle import agrees_with_highs
from printed import is_told, questions, sentences, sheet
from refusals import refused
from simplexam.document.notation import presets
from simplexam.exercises.batch import resolved
from simplexam.exercises.complementary_slackness import all_duals, hidden_costs, optimal_pair, solve
from simplexam.exercises.complementary_slackness.kind import KIND
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.model.numbers import unit, vector
from simplexam.model.order import Order
from simplexam.model.problem import Constraint
from simplexam.model.serial import problem_from_json
from simplexam.render.terminal import plain

STYLE = Style("en")
TASKS = ["task=from-dual", "hidden=values", "hidden=costs", "task=all-duals", "repeated=yes"]
WYNDOR = "max 3x1 + 5x2; x1 <= 4; 2x2 <= 12; 3x1 + 2x2 <= 18"
CORNER = "max x1 + x2; x1 <= 1; x2 <= 1; x1 + 2x2 <= 3"


def options(words):
    return dict(word.split("=") for word in words.split())


@cache
def draw(words, count=1, **order):
    return simplexam.generate(count, seed=1, kind="complementary-slackness", options=options(words), **order)


def own(text, words):
    return KIND.adopt(simplexam.parse(text), Order(options=options(words)))


@pytest.mark.parametrize("words", TASKS)
def test_a_task_is_told_and_recorded(words):
    for exercise, notation in zip(draw(f"{words} relations=mixed signs=mixed", 5), presets(), strict=True):
        data = json.loads(json.dumps(exercise.to_json()))
        assert exercise_from_json(data, Place()) == exercise and is_told(exercise, notation)


@pytest.mark.parametrize("words", TASKS[:3])
@pytest.mark.parametrize(("sense", "numbers", "mix"), [("max", "nice", "plain"), ("min", "fractions", "every")])
def test_both_optima_agree_with_highs(words, sense, numbers, mix):
    for exercise in draw(f"{words} relations={mix} signs={mix}", 3, sense=sense, numbers=numbers):
        answer = exercise.answer()
        for problem, point in ((exercise.problem, answer["x"]), (problem_from_json(answer["dual"]), answer["y"])):
            assert problem.allows(vector(point)) and problem.value(vector(point)) == Fraction(answer["value"])
            assert agrees_with_highs(problem, "optimal", answer["value"])


@pytest.mark.parametrize("words", ["task=all-duals", "repeated=yes", "task=all-duals relations=mixed signs=mixed"])
def test_highs_finds_the_same_dual_optima(words):
    exercises = draw(words, 8, sense="min" if "mixed" in words else "max")
    assert {exercise.answer()["unique"] for exercise in exercises} == {True, False}
    assert len({tuple(q.prompt for q in questions(exercise, STYLE)) for exercise in exercises}) == 1
    for answer in (exercise.answer() for exercise in exercises):
        dual, points = problem_from_json(answer["dual"]), [*map(vector, answer["points"])]
        rows = (*dual.constraints, Constraint(dual.objective, "=", Fraction(answer["value"])))
        assert len(points) == 2 - answer["unique"] and agrees_with_highs(dual, "optimal", answer["value"])
        for i in range(dual.n):
            for sense, best in (("min", min), ("max", max)):
                face = replace(dual, sense=sense, objective=unit(i, dual.n), constraints=rows)
                assert agrees_with_highs(face, "optimal", best(y[i] for y in points))


def test_the_sheet_does_not_depend_on_what_is_hidden():
    for exercise in draw("hidden=costs", 4):
        problem, (x, _, y), i = exercise.problem, exercise.trace.optimum, exercise.price
        costs = [
            c + a * (j in exercise.costs)
            for j, (c, a) in enumerate(zip(problem.objective, problem.matrix[i], strict=True))
        ]
        form = replace(exercise.trace.form, problem=replace(problem, objective=tuple(costs)))
        other = replace(exercise, trace=replace(exercise.trace, form=form))
        other.__dict__["partners"] = (
            exercise.partners[0],
            exercise.partners[1]._replace(y=(*y[:i], y[i] + 1, *y[i + 1 :])),
        )
        assert other.problem != problem and sheet(other, STYLE) == sheet(exercise, STYLE)
        assert len(exercise.costs) == 2 and all(x[j] for j in exercise.costs)


def test_only_the_zeros_are_shown():
    exercise = own(WYNDOR, "hidden=values")
    assert "no variable is zero" in plain(exercise.wording(STYLE)) and "y₁ = 0 and" in sentences(sheet(exercise, STYLE))
    assert [q.answer for q in questions(exercise, STYLE)] == [2, 6, Fraction(3, 2), 1, 36]


def test_a_worksheet_hides_both_and_an_exam_one():
    assert {exercise.data()["hidden"] for exercise in draw("task=complete", 2)} == {"values", "costs"}
    _, (order,) = resolved(Order(kind=KIND.name, options={"task": "complete"}))
    assert KIND.for_exam(order).options["hidden"] == "values" and KIND.resolve(order) == order


@pytest.mark.parametrize(
    ("text", "points", "rays"),
    [
        (CORNER, [["1", "1", "0"], ["1/2", "0", "1/2"]], []),
        ("max x1; x1 + x2 <= 2; x1 - x2 >= 2", [["1", "0"]], [["1", "-1"]]),
        ("max x1; x1 + x2 = 2; 2x1 + 2x2 = 4", [["1", "0"]], [["2", "-1"], ["-2", "1"]]),
    ],
    ids=["segment", "ray", "line"],
)
def test_the_dual_optima_of_a_teachers_problem(text, points, rays):
    exercise = own(text, "task=all-duals")
    answer = exercise.answer()
    assert (sorted(answer["points"]), answer["rays"]) == (sorted(points), rays) and is_told(exercise)


@pytest.mark.parametrize(
    ("text", "words", "reason"),
    [
        (WYNDOR, "task=all-duals", "not degenerate"),
        (CORNER + "; 2x1 + x2 <= 3", "task=all-duals", "one parameter"),
        (CORNER, "task=all-duals answer=yes", "has many optima"),
        (CORNER, "repeated=yes", "your own problem"),
        (CORNER, "task=from-dual", "its optimum is degenerate"),
        ("max x1 + x2; x1 + x2 <= 2; x1 <= 1", "task=complete", "of its dual is degenerate"),
        ("max x1; x1 - x2 <= 1", "task=from-dual", "unbounded"),
        ("max 2x1 + x2; x1 + x2 <= 1", "hidden=costs", "two variables"),
    ],
)
def test_a_teachers_problem_is_refused_with_the_reason(text, words, reason):
    with pytest.raises(InputError, match=reason):
        own(text, words)


@pytest.mark.parametrize(
    ("words", "order", "reason"),
    [
        ("task=test hidden=costs", {}, "needs --option task=complete"),
        ("task=from-dual answer=no", {}, "task=test or --option task=all-duals"),
        ("task=all-duals", {"constraints": 2}, "--constraints 3 or more"),
        ("task=all-duals relations=every", {"constraints": 3}, "--constraints 4 or more"),
        ("task=all-duals", {"variables": 2, "numbers": "fractions"}, "--variables 3 or more"),
    ],
)
def test_an_order_is_refused_with_the_reason(words, order, reason):
    with refused(InputError, match=reason):
        draw(words, **order)


def shorter(line):
    return line._replace(
        conditions=(
            *line.conditions,
            line.conditions[0]._replace(row=Constraint((), "<=", line.ends[0]), value=Fraction(0), slope=Fraction(1)),
        )
    )


@pytest.mark.parametrize(
    ("claim", "words", "fault"),
    [
        ("both optimal", "task=from-dual", spoil(solve, "partner", lambda found: found._replace(y=moved(found.y)))),
        ("same two optima", "hidden=values", spoil(optimal_pair, "optimal_partner", lambda one: one._replace(y=()))),
        ("come back", "hidden=costs", spoil(hidden_costs, "fill", moved)),
        (
            "ends of the dual optima",
            "task=all-duals answer=no",
            spoil(all_duals, "dual_line", lambda line: line._replace(base=moved(line.base))),
        ),
        ("same dual optima", "task=all-duals answer=no", spoil(all_duals, "dual_line", shorter)),
    ],
)
def test_a_wrong_function_is_caught(claim, words, fault, monkeypatch):
    (exercise,) = draw(words)
    fault(monkeypatch)
    for output in (lambda e: e.answer(), lambda e: e.solution(STYLE), lambda e: e.brief(STYLE)):
        with pytest.raises(VerificationError, match=claim):
            output(replace(exercise))


@pytest.mark.parametrize(
    ("text", "words", "change", "reason"),
    [
        (WYNDOR, "hidden=costs", {"price": 1}, "what is shown determines"),
        (CORNER, "task=all-duals", {"point": ["1", "0"]}, "the given point is optimal"),
        (CORNER, "task=all-duals", {"task": "from-dual"}, "not degenerate"),
        (WYNDOR, "task=from-dual", {"task": "all-duals", "point": ["2", "6"]}, "one parameter"),
        (WYNDOR, "task=from-dual", {"task": "other"}, "data, task"),
    ],
)
def test_a_damaged_record_is_refused(text, words, change, reason):
    stored = own(text, words).to_json()
    with pytest.raises(InputError, match=reason):
        exercise_from_json(stored | {"data": stored["data"] | change}, Place())
