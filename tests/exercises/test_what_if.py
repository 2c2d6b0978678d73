"""A solver's report and its questions, and the changes of a story among linked parts."""

import json
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import simplexam
from oracle import agrees_with_highs, highs
from printed import is_told, questions, sheet, tables
from simplexam.exercises.formulation.search import SETTINGS
from simplexam.exercises.registry import kind_for
from simplexam.exercises.sensitivity import solve
from simplexam.exercises.sensitivity.kind import KIND
from simplexam.exercises.sensitivity.what_if.printout import Printout, ReportLine
from simplexam.exercises.sensitivity.what_if.products import Newcomer, Unused
from simplexam.exercises.sensitivity.what_if.resources import Offer
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.model.numbers import vector
from simplexam.model.order import Order
from simplexam.model.serial import constraint_from_json
from simplexam.publish.tasks import solved, stated
from simplexam.render.terminal import plain, to_terminal

STEP = Fraction(1, 50)


@cache
def reports():
    return simplexam.generate(30, seed=1, kind="sensitivity", options={"ask": "report"})


def printed(tex):
    digits = re.sub(r"\\text|\\[lg]e|[{} ]", "", tex)
    return None if digits == r"\infty" else Fraction(digits)


def gain(problem, changed):
    status, value = highs(changed)
    return (value - highs(problem)[1]) * problem.sign if status == "optimal" else float("-inf")


def test_every_setting_is_told_and_recorded_with_the_same_questions():
    exercises = reports()[: len(SETTINGS)]
    assert {exercise.story.cast.setting for exercise in exercises} == set(SETTINGS)
    assert len({tuple(q.prompt for q in questions(exercise, Style("cs"))) for exercise in reports()}) == 1
    for exercise in exercises:
        assert is_told(exercise) and exercise_from_json(json.loads(json.dumps(exercise.to_json())), Place()) == exercise


def test_the_printed_report_agrees_with_highs():
    for exercise in reports()[:6]:
        problem = exercise.problem
        products, rows = ([list(map(printed, r[1:])) for r in t[1:]] for t in tables(sheet(exercise, Style("en")))[1:])
        x = tuple(line[0] for line in products)
        value = problem.value(x)
        assert problem.allows(x) and agrees_with_highs(problem, "optimal", value)
        for lines, change, rate in ((products, solve.with_cost, 0), (rows, solve.with_rhs, 1)):
            for k, line in enumerate(lines):
                for way, allowed in zip((1, -1), line[3:], strict=True):
                    for by in (100,) if allowed is None else (allowed - STEP, allowed + STEP):
                        changed, line_value = change(problem, k, line[2] + way * by), value + line[rate] * way * by
                        assert agrees_with_highs(changed, "optimal", line_value) == (allowed is None or by < allowed)


def test_the_answers_agree_with_highs_and_take_every_form():
    seen = Counter()
    for exercise in reports():
        problem, data, answer, sign = exercise.problem, exercise.data(), exercise.answer(), exercise.problem.sign

        def eased(topic, way, problem=problem, data=data):
            i = data[topic]["row"] - 1
            return solve.with_rhs(problem, i, problem.rhs[i] + way * Fraction(data[topic]["amount"]))

        assert answer["offer"]["pays"] in (None, gain(problem, eased("offer", sign)) > int(data["offer"]["price"]))
        value = answer["setback"]["value"]
        assert value is None or agrees_with_highs(eased("setback", -sign), "optimal", value)
        repriced = solve.with_cost(problem, data["repricing"]["column"] - 1, Fraction(data["repricing"]["cost"]))
        old = repriced.value(exercise.trace.optimum.x)
        stays = agrees_with_highs(repriced, "optimal", old)
        assert answer["repricing"] == {"stays": stays, "value": str(old) if stays else None}
        j, even = data["unused"]["column"] - 1, Fraction(answer["unused"]["break_even"])
        assert [gain(problem, solve.with_cost(problem, j, even + sign * d)) > 1e-6 for d in (0, STEP)] == [False, True]
        new = solve.NewVariable(vector(data["newcomer"]["column"]), Fraction(data["newcomer"]["cost"]))
        assert answer["newcomer"]["pays"] == (gain(problem, solve.with_variable(problem, new)) > 1e-6)
        seen.update([("offer", answer["offer"]["pays"]), ("setback", value is None), ("stays", stays)])
        seen.update([("new", answer["newcomer"]["pays"])])
    assert len(seen) == 9 and min(seen.values()) >= 3


def test_beyond_the_range_an_offer_is_decided_only_by_its_bounds():
    # The third row has the shadow price 1, for up to 6 more units.
    report = Printout(simplexam.solve(simplexam.parse("max 3x + 5y; x <= 4; 2y <= 12; 3x + 2y <= 18")).trace)
    assert [Offer(report, None, 2, Fraction(10), Fraction(price)).pays for price in (5, 8, 11)] == [True, None, False]


@pytest.mark.parametrize(
    ("owner", "name", "wrong", "topics"),
    [
        (ReportLine, "covers", lambda *_: True, ("setback", "repricing")),
        (Offer, "gains", property(lambda _: (Fraction(900), Fraction(901))), ("offer",)),
        (Offer, "pays", property(lambda _: True), ("offer",)),
        (Unused, "even", property(lambda one: one.line.found.current), ("unused",)),
        (Newcomer, "pays", property(lambda _: True), ("newcomer",)),
    ],
)
def test_a_wrong_answer_is_never_printed(monkeypatch, owner, name, wrong, topics):
    asked = [question for exercise in reports() for question in exercise.questions]
    monkeypatch.setattr(owner, name, wrong)
    for topic in topics:
        with pytest.raises(VerificationError):
            [replace(question).answer() for question in asked if question.topic == topic]


@pytest.mark.parametrize(
    ("topic", "damage", "reason"),
    [
        ("offer", {"row": 4}, "a stock or a need"),
        ("offer", {"price": "0"}, "leaves no tie"),
        ("setback", {"amount": "900"}, "a part of the stock"),
        ("repricing", {"cost": "-1"}, "another cost"),
        ("newcomer", {"product": "gold"}, "one of the setting"),
        ("newcomer", {"column": ["1", "1", "1", "7"]}, "tells the new product's column"),
    ],
)
def test_a_damaged_report_is_refused(topic, damage, reason):
    stored = reports()[0].to_json()
    stored["data"][topic] |= damage
    with pytest.raises(InputError, match=reason):
        exercise_from_json(stored, Place())


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        ({"options": {"ask": "report", "rhs": "any"}}, "does not apply"),
        ({"options": {"ask": "rhs", "setting": "diet"}}, "needs .*report.*, not rhs"),
        ({"options": {"ask": "direction", "ranges": "one"}}, "does not apply"),
        ({"options": {"ask": "report"}, "variables": 2}, "takes 3 to 5"),
        ({"options": {"ask": "report"}, "numbers": "fractions"}, "prints decimals"),
        ({"options": {"ask": "report"}, "rule": "bland"}, "nobody pivots"),
        ({"options": {"setting": "diet"}, "sense": "max"}, "is a min problem"),
    ],
)
def test_refusals(order, reason):
    with pytest.raises(InputError, match=reason):
        simplexam.generate(seed=1, kind="sensitivity", **order)


def test_a_teachers_problem_has_no_report():
    with pytest.raises(InputError, match="a problem from a file has none"):
        KIND.adopt(simplexam.parse("max x; x <= 1"), Order(options={"ask": "report"}))


@pytest.mark.parametrize(("setting", "rhs"), [("joinery", "infeasible"), ("diet", "feasible"), ("advertising", "any")])
def test_a_story_tells_its_changes(setting, rhs):
    options = {"setting": setting, "rhs": rhs, "variable": "pivot"}
    (exercise,) = simplexam.generate(seed=1, parts="model,solve,changes", options=options)
    problem, stored = exercise.problem, json.loads(json.dumps(exercise.to_json()))
    data, answer = stored["data"]["changes"], stored["answer"]["changes"]
    bought = solve.with_right_sides(problem, vector(data["new_rhs"]))
    assert answer["new_rhs"]["pays"] == (gain(problem, bought) > int(data["story"]["price"]))
    limited = replace(problem, constraints=(*problem.constraints, constraint_from_json(data["constraint"], "")))
    assert agrees_with_highs(limited, "optimal", answer["constraint"]["value"])
    for style in (Style("cs"), Style("en", "dictionary")):
        wording = plain(exercise.parts["changes"].wording(style)).replace("\u00a0", " ")
        words = style.lookup(f"stories.{problem.sense}.{setting}")
        assert words["products"][data["story"]["product"]]["of"] in wording and not set("≤≥") & set(wording)
        assert words["resources"][data["story"]["resource"]]["of"] in wording
        assert to_terminal([*stated(exercise, 1, style), *solved(exercise, style)])
    assert exercise_from_json(stored, Place()) == exercise
    for damage, reason in (({"resource": "gold"}, "the new limit"), ({"price": None}, "has a price")):
        damaged = {**stored["data"], "changes": data | {"story": data["story"] | damage}}
        with pytest.raises(InputError, match=reason):
            exercise_from_json(stored | {"data": damaged}, Place())


@pytest.mark.parametrize("kind", ["auxiliary", "big-m", "dual-simplex", "revised"])
def test_the_part_takes_new_right_hand_sides_after_any_method(kind):
    (exercise,) = simplexam.generate(seed=1, kind=kind, parts="solve,changes", options={"rhs": "infeasible"})
    changed = solve.with_right_sides(exercise.problem, vector(exercise.data()["changes"]["new_rhs"]))
    assert agrees_with_highs(changed, "optimal", exercise.answer()["changes"]["new_rhs"]["value"])
    # Phase I has its own x₀.
    assert ("x₀" in plain(exercise.parts["changes"].wording(Style("en")))) == (kind != "auxiliary")


def test_the_part_refuses_an_equation_that_the_dual_method_has_split():
    order = Order("dual-simplex", parts=("solve", "changes"))
    with pytest.raises(InputError, match="has split"):
        kind_for(order).adopt(simplexam.parse("min 2x + 3y + 4z; 2x + 2y + 3z = 8; x + 3y + z >= 6"), order)
