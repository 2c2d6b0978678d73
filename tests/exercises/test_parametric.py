import json
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

import simplexam
from faults import spoil
from oracle import agrees_with_highs, highs, random_problem
from printed import is_told, questions, sentences, sheet, tables
from simplexam.document.notation import presets
from simplexam.exercises.parametric import edges, pieces, solve
from simplexam.exercises.parametric.kind import KIND
from simplexam.exercises.serial import exercise_from_json
from simplexam.exercises.steps import Pivot, written
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.model.numbers import M, split, vector
from simplexam.model.order import Order
from simplexam.model.parameter import MOVING, ParametricProblem
from simplexam.model.problem import Bound
from simplexam.model.serial import problem_to_json
from simplexam.render.terminal import plain

WYNDOR = "max 3x1 + 5x2; x1 <= 4; 2x2 <= 12; 3x1 + 2x2 <= 18"
OPEN = "max -3x1 + x2; -2x1 + x2 <= 2; x1 - 2x2 <= 2; x1 - x2 <= 4"
SPANS = [(None, None)] * 4 + [(0, None), (None, -1), (1, 3), (2, 2), (-2, 1)]


def stated(text, **parameter):
    return problem_to_json(simplexam.parse(text)) | {"parameter": parameter}


def own(text, options=None, **parameter):
    return KIND.adopt(ParametricProblem.from_json(stated(text, **parameter)).posed(), Order(options=options or {}))


def drawn(count=1, **order):
    options = {name: order.pop(name) for name in KIND.options if name in order}
    return simplexam.generate(count, seed=5, kind="parametric", options=options, **order)


def found(exercise):
    return [(p["from"], p["to"], p["value"] or p["status"]) for p in exercise.to_json()["solution"]["pieces"]]


def check_against_highs(posed, listed):
    """At the ends of each piece, and at two points inside."""
    spans = [Bound(*(None if p[end] is None else Fraction(p[end]) for end in ("from", "to"))) for p in listed]
    assert (spans[0].lower, spans[-1].upper) == posed.span and all(a.upper == b.lower for a, b in pairwise(spans))
    assert all((a["status"], a["value"]) != (b["status"], b["value"]) for a, b in pairwise(listed))
    far = [(-50 if low is None else low, 50 if high is None else high) for low, high in spans]
    for t in {low + (high - low) * Fraction(k, 3) for low, high in far for k in range(4)}:
        holding = [piece for piece, span in zip(listed, spans, strict=True) if span.allows(t)]
        piece = min(holding, key=lambda p: ("optimal", "unbounded", "infeasible").index(p["status"]))
        value = piece["value"] and Fraction(piece["value"][0]) + t * Fraction(piece["value"][1])
        assert agrees_with_highs(posed.at(t), piece["status"], value), (posed, t)


@pytest.mark.parametrize(
    ("text", "parameter", "expected"),
    [
        (
            WYNDOR,
            {"objective": [2, -1], "range": [0, None]},
            [("0", "9/7", ["36", "-2"]), ("9/7", "5", ["27", "5"]), ("5", None, ["12", "8"])],
        ),
        (
            "max 45x1 + 80x2; 5x1 + 20x2 <= 400; 10x1 + 15x2 <= 450",
            {"rhs": [1, 5]},
            [
                (None, "-90", "infeasible"),
                ("-90", "-600/17", ["2400", "80/3"]),
                ("-600/17", "350/3", ["2200", "21"]),
                ("350/3", None, ["3600", "9"]),
            ],
        ),
        (
            OPEN,
            {"objective": [3, -2], "range": [1, None]},
            [("1", "5/4", ["-6", "6"]), ("5/4", "2", ["-16", "14"]), ("2", None, "unbounded")],
        ),
        (WYNDOR, {"objective": [0, 0]}, [(None, None, ["36", "0"])]),
        (WYNDOR, {"objective": [2, -1], "range": [5, 5]}, [("5", "5", ["52", "0"])]),
        ("max x1 + x2; x1 + x2 <= -3", {"rhs": [1]}, [(None, "3", "infeasible"), ("3", None, ["-3", "1"])]),
        ("max x1 + x2; x1 + 0x2 <= -3", {"rhs": [1]}, [(None, "3", "infeasible"), ("3", None, "unbounded")]),
        ("max x1 + x2; x1 + x2 <= 1; x1 + x2 >= 2", {"rhs": [1, 1]}, [(None, None, "infeasible")]),
        (
            "max x1 + 2x2; x1 + x2 = 1; 2x1 + 2x2 = 4",
            {"rhs": [1, 0]},
            [(None, "1", "infeasible"), ("1", "1", ["4", "0"]), ("1", None, "infeasible")],
        ),
        (
            "max x1 + 0x2; x1 - x2 <= 1; x1 free; x2 free",
            {"objective": [0, 1]},
            [(None, "-1", "unbounded"), ("-1", "-1", ["1", "0"]), ("-1", None, "unbounded")],
        ),
    ],
)
def test_known_problems(text, parameter, expected):
    exercise = own(text, **parameter)
    assert found(exercise) == expected and is_told(exercise) and not exercise.too_large()


def test_any_problem_agrees_with_highs_and_is_told():
    draw, seen = random.Random(2), Counter()
    for k in range(160):
        base, moving = random_problem(draw), draw.choice(MOVING)
        slopes = vector(draw.choices([-2, -1, 0, 0, 1, 1, 3], k=base.n if moving == "objective" else base.m))
        span = Bound(*(None if end is None else Fraction(end) for end in draw.choice(SPANS)))
        exercise = KIND.adopt((posed := ParametricProblem(base, moving, slopes, span)).posed(), Order())
        data = json.loads(json.dumps(exercise.to_json()))
        check_against_highs(posed, data["solution"]["pieces"])
        assert agrees_with_highs(exercise.problem, data["solution"]["status"], data["solution"]["value"])
        assert exercise_from_json(data, Place()) == exercise
        assert k % 3 or is_told(exercise, presets()[k % 5])
        seen.update((moving, piece["status"]) for piece in data["solution"]["pieces"])
    assert len(seen) == 6 and min(seen.values()) > 8


def test_several_pivots_at_one_critical_value_give_one_boundary():
    exercise = own("max x1 + x2 + x3; x1 + 0x2 <= 1; 0x1 + x2 <= 1; 0x1 + x3 <= 1", objective=[-1, -1, -1])
    assert [crossing.t for crossing in exercise.sweep.crossings] == [1, 1, 1]
    assert found(exercise) == [(None, "1", ["3", "-3"]), ("1", None, ["0", "0"])]
    assert "smallest index" in sentences(exercise.solution(Style("en")))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"parameter": {"objective": [1, 1], "rhs": [1, 1, 1]}}, "'objective' or in 'rhs', but not in both"),
        ({"integer": [1]}, "cannot have integer variables"),
        ({"parameter": {"rhs": [1, 1]}}, "parameter, rhs: 2 coefficients of t for 3 constraints"),
        ({"parameter": {"objective": [1, "t"]}}, "parameter, objective, entry 2"),
        ({"parameter": {"objective": [1, 1], "range": [2, 1]}}, "parameter, range: it is empty"),
        ({"parameter": {"objective": [1, 1], "range": [2]}}, r"expected \[low, high\]"),
        ({"parameter": {"objective": [1, 1], "rnage": [0, 1]}}, "Did you mean 'range'"),
        ({"parameter": {"range": [0, 1]}}, "expected the field 'objective' or 'rhs'"),
        ({"parameter": [1, 1]}, "expected an object"),
    ],
)
def test_a_mistake_in_a_file_is_named(change, message):
    with pytest.raises(InputError, match=message):
        ParametricProblem.from_json(stated(WYNDOR, objective=[1, 1]) | change)


@pytest.mark.parametrize(
    ("notation", "row"),
    [
        ("standard", ["t", "0", "0", "0", r"-\frac{7}{6}", r"\frac{2}{3}", "-2"]),
        ("top", ["t", "0", "0", "0", r"-\frac{7}{6}", r"\frac{2}{3}", "-2"]),
        ("cb", ["", "t", "0", "0", "0", r"-\frac{7}{6}", r"\frac{2}{3}", "-2"]),
        ("rohn", ["t", "0", "0", "0", r"-\frac{7}{6}", r"\frac{2}{3}", "-2"]),
    ],
)
def test_the_row_of_the_parameter_follows_the_objective_row(notation, row):
    key = own(WYNDOR, objective=[2, -1], range=[0, None]).solution(Style("en", notation))
    table = next(table for table in tables(key) if any(line[: len(row)] == row for line in table))
    above = table[[line[: len(row)] for line in table].index(row) - 1]
    assert above[len(row) - 1] == "36"
    assert notation != "cb" or (table[0][2:4], table[3][0]) == (["3 + 2 t", "5 - t"], "5 - t")


def test_an_end_without_an_optimum_is_open():
    exercise = own("max x1 + x2; x1 + x2 <= 3", rhs=[-1], range=[0, None])
    assert plain(exercise.brief(Style("cs"))).replace(" ", "").startswith("t∈⟨0;3⟩:x=(3−t,0),z=3−t;t∈(3;∞):")


@pytest.mark.parametrize(
    "order",
    [
        {},
        {"parameter": "rhs", "critical": "3", "pivots": 4},
        {"end": "unbounded", "numbers": "fractions"},
        {"end": "infeasible", "sense": "min", "rule": "bland"},
        {"end": "both", "parameter": "rhs"},
        {"range": "whole", "critical": "4", "pivots": 5},
        {"story": "yes", "sense": "min"},
        {"task": "graphical", "end": "unbounded"},
    ],
)
def test_a_drawn_problem_is_as_ordered(order):
    critical = int(order.get("critical", 3 if order.get("end") == "both" else 2))
    gaps = 2 if order.get("end") == "both" else int("end" in order or order.get("parameter") == "rhs")
    for exercise in drawn(3, **order):
        listed, sweep = exercise.to_json()["solution"]["pieces"], exercise.sweep
        check_against_highs(exercise.posed, listed)
        assert len(listed) == critical + 1 and sum(piece["status"] != "optimal" for piece in listed) == gaps
        assert all(t.denominator == 1 for t in sweep.critical) == ("numbers" not in order)
        assert "numbers" in order or all(a.denominator == 1 for piece in sweep.pieces for a in split(piece.value))
        assert len(written(exercise.plain_steps, Pivot)) == order.get("pivots") or "pivots" not in order
        assert "task" in order or all(len(s.tied) == len(s.rivals) == 1 for s in (*sweep.trace.steps, *sweep.pivots))


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ({"parameter": "rhs", "end": "unbounded"}, "can only be infeasible"),
        ({"end": "both", "range": "non-negative"}, "needs"),
        ({"end": "both", "critical": "1"}, "2 critical values or more"),
        ({"parameter": "rhs", "range": "whole", "end": "optimal"}, "has an infeasible end"),
        ({"story": "yes", "end": "unbounded"}, "no negative data"),
        ({"story": "yes", "range": "whole"}, "non-negative"),
        ({"pivots": 2}, "order 3 to 5"),
        ({"variables": 2, "constraints": 2, "critical": "4"}, "out of reach"),
        ({"task": "vertex", "variables": 3}, "variables=2"),
        ({"task": "vertex", "pivots": 3}, "no pivots"),
        ({"task": "vertex", "parameter": "rhs"}, "not vertex"),
        ({"task": "solve", "costs": "general"}, "not solve"),
    ],
)
def test_an_order_that_cannot_be_met_is_refused(order, message):
    with pytest.raises(InputError, match=message):
        drawn(**order)


def test_the_sheet_and_the_questions_hide_the_end():
    style, exercises = Style("cs"), [drawn(end=end, critical=k)[0] for end, k in (("optimal", "2"), ("unbounded", "3"))]
    assert len({sentences(sheet(exercise, style)) for exercise in exercises}) == 1
    assert len({tuple(question.prompt for question in questions(exercise, style)) for exercise in exercises}) == 1
    assert [question.answer for question in questions(own(OPEN, objective=[3, -2]), style)] == [2, 5, -1, 2, 12, 1]


def test_a_story_tells_each_change():
    for exercise in drawn(4, story="yes", parameter="rhs"):
        told, slopes = sentences(sheet(exercise, Style("en"))).split("With each unit")[1], exercise.posed.slopes
        assert ("grow" in told, "shrink" in told) == (max(slopes) > 0, min(slopes) < 0)
        assert all(f" {abs(slope)} " in told for slope in slopes if slope)


@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize("task", ["vertex", "unbounded"])
@pytest.mark.parametrize("costs", ["moving", "general"])
def test_the_costs_of_an_answer_are_those_that_highs_finds(sense, task, costs):
    (exercise,) = drawn(task=task, costs=costs, sense=sense)
    answer, base = exercise.answer(), exercise.posed.base
    if costs == "general":
        tried = [replace(base, objective=vector((a, b))) for a in range(-4, 5, 2) for b in range(-5, 6, 2)]
        ways = list(map(vector, answer["directions"]))
        claims = [all(base.sign * one.value(way) <= 0 for way in ways) for one in tried]
    else:
        span, values = Bound(*(end and Fraction(end) for end in answer["range"])), vector(range(-21, 22))
        tried, claims = list(map(exercise.posed.at, values)), list(map(span.allows, values))
    for problem, claim in zip(tried, claims, strict=True):
        status, value = highs(problem)
        assert claim == (
            status == "optimal" and (task != "vertex" or abs(problem.value(exercise.vertex) - value) < 1e-6)
        )
    assert any(claims) and not all(claims) and is_told(exercise)
    assert exercise_from_json(exercise.to_json(), Place()) == exercise


def test_tasks_in_the_plane_on_a_teachers_own_problem():
    assert own(WYNDOR, {"task": "vertex"}, objective=[2, -1]).answer()["range"] == ["-3/2", "9/7"]
    assert own(WYNDOR, {"costs": "general"}, objective=[0, 0]).answer()["generators"] == [["0", "1"], ["3", "2"]]
    assert own(OPEN, {"task": "unbounded"}, objective=[3, -2]).answer()["range"] == ["-1", "2"]
    assert "never unbounded" in sentences(own(WYNDOR, {"task": "unbounded"}, objective=[1, 0]).solution(Style("en")))
    for options, message in (({"task": "graphical"}, "in the objective"), ({"critical": "2"}, "does not apply")):
        with pytest.raises(InputError, match=message):
            own(WYNDOR, options, rhs=[1, 0, 0])


def test_a_reordered_copy_has_the_same_fingerprint():
    first = own(WYNDOR, rhs=[1, 0, 2]).fingerprint()
    assert first == own("max 5x1 + 3x2; 2x1 + 3x2 <= 18; x2 <= 4; 2x1 <= 12", rhs=[2, 1, 0]).fingerprint()
    assert first != own(WYNDOR, rhs=[0, 1, 2]).fingerprint()


def test_a_problem_too_large_for_a_key_is_solved():
    text = "max " + " + ".join(f"{j}x{j}" for j in range(1, 31)) + "; " + " + ".join(f"x{j}" for j in range(1, 31))
    exercise = own(text + " <= 1", objective=[-j * j for j in range(1, 31)])
    assert "31 columns" in exercise.too_large() and len(found(exercise)) == 31 and exercise.brief(Style("en"))


def spoilt(exercise, k, **changes):
    listed = list(exercise.sweep.found)
    listed[k] = listed[k]._replace(**{name: change(getattr(listed[k], name)) for name, change in changes.items()})
    return listed


@pytest.mark.parametrize(
    ("k", "changes", "claim"),
    [
        (0, {"span": lambda span: span._replace(lower=Fraction(-9))}, "cover the range"),
        (1, {"value": lambda value: value + M}, "stated value"),
        (1, {"duals": lambda duals: tuple(2 * y for y in duals)}, "duals bound"),
        (0, {"proof": lambda ray: ray._replace(direction=vector((0, 1)))}, "stays feasible"),
    ],
)
def test_a_wrong_piece_is_caught(k, changes, claim):
    exercise = own(OPEN, objective=[3, -2])
    with pytest.raises(VerificationError, match=claim):
        pieces.prove(exercise.posed, spoilt(exercise, k, **changes))


@pytest.mark.parametrize("parameter", [{"objective": [2, -1]}, {"rhs": [0, 0, 1]}])
def test_a_piece_that_runs_on_too_far_is_caught(parameter):
    exercise = own(WYNDOR, range=[0, None], **parameter)
    with pytest.raises(VerificationError):
        pieces.prove(exercise.posed, [exercise.sweep.found[0]._replace(span=exercise.posed.span)])


def test_a_gap_that_hides_an_optimum_is_caught():
    exercise = own("max x1 + 0x2; x1 - x2 <= 1; x1 free; x2 free", objective=[0, 1])
    gaps = [piece for piece in exercise.sweep.found if piece.proof]
    with pytest.raises(VerificationError, match="end of an interval"):
        pieces.prove(exercise.posed, gaps)
    with pytest.raises(VerificationError, match="whole interval"):
        pieces.prove(exercise.posed, [gaps[1]._replace(span=exercise.posed.span)])
    endless = own("max x1 + x2; x1 + 0x2 <= 3", rhs=[1])
    with pytest.raises(VerificationError, match="for any b"):
        replace(endless.sweep, endless=vector((1, 0))).prove(endless.posed)


@pytest.mark.parametrize(
    ("fault", "options", "claim"),
    [
        (spoil(solve, "point_of", lambda x: (x[0] + 1, x[1])), {}, "the optimum"),
        (spoil(edges, "edges_at", lambda ways: ways[:1]), {"task": "vertex"}, "agree with the tableaux"),
        (spoil(edges, "edges_at", lambda ways: ways[:1]), {"costs": "general"}, "extreme costs"),
        (spoil(edges, "edges_at", lambda ways: [*ways, vector((1, 0))]), {"costs": "general"}, "an edge leads"),
    ],
)
def test_a_fault_in_the_method_is_caught(fault, options, claim, monkeypatch):
    fault(monkeypatch)
    with pytest.raises(VerificationError, match=claim):
        own(WYNDOR, options, objective=[2, -1]).answer()


@pytest.mark.parametrize(
    ("order", "change", "claim"),
    [
        ({"task": "vertex"}, lambda data: {"vertex": ["1/7", "1"]}, "is a vertex"),
        ({"task": "graphical"}, lambda data: {"bounds": [["9", "0"], ["0", None]]}, "in the plane"),
        ({"story": "yes"}, lambda data: {"story": data["story"] | {"products": []}}, "a product for each"),
        ({"story": "yes"}, lambda data: {"sense": "min"}, "can be told"),
        ({"story": "yes"}, lambda data: {"bounds": [[None, None]] * 3}, "limits"),
        ({"story": "yes"}, lambda data: {"parameter": data["parameter"] | {"range": ["1", None]}}, "parameter"),
    ],
)
def test_a_damaged_record_is_refused(order, change, claim):
    stored = drawn(**order)[0].to_json()
    with pytest.raises(InputError, match=f"damaged.*{claim}"):
        exercise_from_json(stored | {"data": stored["data"] | change(stored["data"])}, Place("record"))
