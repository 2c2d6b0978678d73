"""Simplex tasks that start from a given basis or stop early."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
import sympy
from typer.testing import CliRunner

import simplexam
from oracle import agrees_with_highs, highs
from pencil import Pencil
from printed import questions, sentences, sheet
from simplexam.cli import app
from simplexam.document.blocks import Boxed, walk
from simplexam.document.notation import presets
from simplexam.exam.paper.work_space import grids
from simplexam.exercises.serial import exercise_from_json
from simplexam.exercises.steps import Pivot, written
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.model.numbers import vector
from simplexam.model.problem import Problem
from simplexam.render.terminal import plain, to_terminal

ORDERS = [
    ("primal", "optimal", "start=given"),
    ("condensed", "degenerate", "start=given stop=one-step"),
    ("revised", "optimal", "inverse=given stop=one-step"),
    ("revised", "unbounded", "start=given stop=one-step unbounded=point"),
    ("product-form", "alternative", "inverse=given"),
    ("product-form", "optimal", "inverse=given stop=one-step"),
    ("lu", "optimal", "stop=one-step"),
    ("lu-dual", "optimal", "start=given stop=one-step"),
    ("dual-simplex", "infeasible", "start=given stop=one-step"),
    ("two-phase", "optimal", "stop=setup"),
    ("big-m", "optimal", "stop=setup"),
    ("auxiliary", "optimal", "stop=setup"),
    ("two-phase", "redundant", "stop=phase-1"),
    ("two-phase", "infeasible", "stop=phase-1"),
    ("auxiliary", "optimal", "stop=phase-1"),
]
PHASED = Problem.of("max", [2, 3], [([1, 1], "<=", 6), ([1, 2], ">=", 4), ([2, 1], ">=", 3)])


def options(text):
    return dict(pair.split("=") for pair in text.split())


@cache
def drawn(kind, outcome, chosen, count=1, **shape):
    return simplexam.generate(count, seed=1, kind=kind, outcome=outcome, options=options(chosen), **shape)


def adopted(kind, problem, chosen):
    from simplexam.exercises.registry import named
    from simplexam.model.order import Order

    return named(kind).adopt(problem, Order(kind, options=options(chosen)))


@pytest.mark.parametrize("order", ORDERS, ids=" ".join)
def test_it_is_told_and_recorded_with_the_whole_solution(order):
    (exercise,) = drawn(*order)
    stored = json.loads(json.dumps(exercise.to_json()))
    assert agrees_with_highs(exercise.problem, stored["solution"]["status"], stored["solution"]["value"])
    assert exercise_from_json(stored, Place()) == exercise
    for position, notation in enumerate(presets()):
        style = Style(("cs", "en")[position % 2], notation)
        key = exercise.solution(style)
        assert sum(isinstance(block, Boxed) for block in walk(key)) == 1 and plain(exercise.brief(style))
        assert not {"@", "\\", "$"} & set(to_terminal([*sheet(exercise, style), *key]))


@pytest.mark.parametrize("kind", ["revised", "dual-simplex"])
def test_one_step_is_what_the_matrices_give(kind):
    for exercise in drawn(kind, "optimal", "start=given stop=one-step", 6):
        problem, answer = exercise.problem, exercise.answer()
        turns = sympy.diag(*(-1 if row.relation == ">=" else 1 for row in problem.constraints))
        a, b = (turns * sympy.Matrix(problem.matrix)).row_join(sympy.eye(3)), turns * sympy.Matrix(problem.rhs)
        c = problem.sign * sympy.Matrix([[*problem.objective, 0, 0, 0]])
        basis = [number - 1 for number in exercise.to_json()["settings"]["basis"]]
        inverse = a[:, basis].inv()
        rows, values, costs = inverse * a, inverse * b, c[:, basis] * inverse * a - c
        assert sum(j < 3 for j in basis) == 2
        if kind == "revised":
            j = min(range(6), key=lambda j: costs[j])
            i = min((i for i in range(3) if rows[i, j] > 0), key=lambda i: values[i] / rows[i, j])
            assert answer["prices"] == list(map(str, c[:, basis] * inverse))
        else:
            i = min(range(3), key=lambda i: values[i])
            j = min((j for j in range(6) if rows[i, j] < 0), key=lambda j: costs[j] / -rows[i, j])
        assert (answer["enters"], answer["leaves"]) == (j + 1, basis[i] + 1)
        basis[i] = j
        x = dict(zip(basis, a[:, basis].inv() * b, strict=True))
        assert answer["x"] == [str(x.get(k, 0)) for k in range(3)]


@pytest.mark.parametrize(
    ("kind", "chosen", "pivots"),
    [("primal", "start=given", 1), ("lu", "start=given", 2), ("two-phase", "stop=phase-1", 1)],
)
def test_pivots_counts_the_students_own(kind, chosen, pivots):
    for exercise in drawn(kind, "optimal", chosen, 3, pivots=pivots):
        assert len(written(exercise.plain_steps, Pivot)) == pivots


def test_phase_one_ends_where_a_pencil_does_and_keeps_its_secret():
    exercises, style = drawn("two-phase", "mixed", "stop=phase-1", 3), Style("en")
    for exercise in exercises:
        pencil, answer = Pencil(exercise.problem, "two-phase"), exercise.answer()
        assert (pencil.solve() == "infeasible") == (answer["status"] == "infeasible")
        assert answer.get("basis") in (None, [j + 1 for j in pencil.bases[2]])
        assert "Phase II" not in to_terminal(exercise.solution(style))
    assert {exercise.answer()["status"] for exercise in exercises} == {"feasible", "infeasible"}
    seen = {(e.wording(style), *(q.prompt for q in questions(e, style)), *grids(e, style.notation)) for e in exercises}
    assert len(seen) == 1


@pytest.mark.parametrize("kind", ["two-phase", "big-m"])
def test_the_set_up_is_the_first_tableau_of_a_pencil(kind):
    (exercise,) = drawn(kind, "optimal", "stop=setup")
    answer, (*rows, last) = exercise.answer(), Pencil(exercise.problem, kind).tableaux[0]
    assert [[*row, b] for row, b in zip(answer["rows"], answer["rhs"], strict=True)] == [[*map(str, r)] for r in rows]
    numbers = [
        sympy.sympify(a.replace("M", "*M").replace("+*", "+").replace("-*", "-").lstrip("*")) for a in answer["reduced"]
    ]
    assert [number.subs("M", 10**9) for number in numbers] == last[:-1]
    assert "Tableau 2" not in sentences(exercise.solution(Style("en")))
    assert sum(one.copies for one in grids(exercise, Style("en").notation)) == 2


@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_far_point_is_feasible_and_far_enough(sense):
    (exercise,) = drawn("revised", "unbounded", "start=given stop=one-step unbounded=point", sense=sense)
    problem, x = exercise.problem, vector(map(Fraction, exercise.answer()["far"]["x"]))
    assert problem.allows(x) and problem.sign * problem.value(x) >= 1000
    (bounded,) = drawn("revised", "optimal", "start=given stop=one-step unbounded=point", sense=sense)
    assert all("1000" in plain(one.wording(Style("en"))) for one in (exercise, bounded))


def test_the_inverse_is_printed_only_if_ordered():
    pages = [to_terminal(sheet(drawn(kind, "optimal", chosen)[0], Style("en"))) for kind, _, chosen in ORDERS[:6]]
    assert ["B⁻¹ =" in page for page in pages] == [False, False, True, False, True, True]
    assert "E₂E₁" in pages[5]


@pytest.mark.parametrize(
    ("shape", "chosen", "reason"),
    [
        ({"kind": "two-phase"}, "start=given", "how to get a first basis"),
        ({"kind": "upper-bounds"}, "stop=one-step", "is about the bounds"),
        ({"kind": "big-m"}, "stop=phase-1", "has no phase I"),
        ({"kind": "primal"}, "stop=setup", "no problem with artificial variables"),
        ({"kind": "primal"}, "start=slack inverse=given", "the slack basis is the identity"),
        ({"kind": "primal", "outcome": "cycling"}, "start=given", "whole path"),
        ({"kind": "primal", "outcome": "unbounded"}, "stop=one-step", "slack basis never shows it"),
        ({"kind": "primal", "outcome": "degenerate", "constraints": 2}, "start=given", "3 or more"),
        ({"kind": "primal", "pivots": 2}, "stop=one-step", "one iteration"),
        ({"kind": "primal", "pivots": 7}, "start=given", "include 1 before the given basis"),
        ({"kind": "two-phase", "outcome": "unbounded"}, "stop=phase-1", "only in phase II"),
        ({"kind": "two-phase", "like": PHASED}, "stop=setup", "imitates a whole solution"),
        ({"kind": "big-m", "outcome": "mixed"}, "stop=setup", "nothing is solved"),
        ({"kind": "big-m", "pivots": 2}, "stop=setup", "makes none"),
    ],
)
def test_what_makes_no_sense_is_refused_with_the_reason(shape, chosen, reason):
    with pytest.raises(InputError, match=reason):
        simplexam.generate(options=options(chosen), **shape)


def test_every_kind_takes_the_defaults_by_name():
    assert drawn("big-m", "optimal", "start=slack stop=end") == drawn("big-m", "optimal", "")


def test_a_teachers_own_problem():
    given = adopted("revised", PHASED, "start=given")
    assert given.trace.first.is_feasible() and given.trace.steps and len(given.trace.phases) == 1
    assert given.trace.optimum.value == highs(PHASED)[1]
    assert PHASED.allows(vector(map(Fraction, adopted("auxiliary", PHASED, "stop=phase-1").answer()["x"])))
    short = Problem.of("max", [1], [([2], "<=", 4)])
    for kind, problem, chosen, reason in (
        ("primal", PHASED, "stop=one-step", "cannot start from its slack"),
        ("primal", short, "start=given", "passes no basis"),
        ("two-phase", short, "stop=phase-1", "needs no phase I"),
        ("auxiliary", short, "stop=setup", "no artificial variable"),
    ):
        with pytest.raises(InputError, match=reason):
            adopted(kind, problem, chosen)


@pytest.mark.parametrize(
    ("kind", "problem", "data", "expected"),
    [
        ("primal", PHASED, {"inverse": "given"}, "a basis for the inverse"),
        ("primal", PHASED, {"stop": "one-step"}, "reaches the stop"),
        ("primal", PHASED, {"stop": "setup"}, "offers its options"),
    ],
)
def test_a_record_with_data_that_do_not_fit_is_damaged(kind, problem, data, expected):
    with pytest.raises(InputError, match=expected):
        exercise_from_json(adopted(kind, problem, "").to_json() | {"data": data}, Place())


def spoilt(exercise, **changes):
    """With other numbers in the last tableau that the student writes."""
    trace, (phase, *later) = exercise.trace, exercise.trace.phases
    if exercise.stop == "setup":
        phase = phase._replace(first=replace(phase.first, **changes))
    else:
        *made, last = phase.steps[: 1 if exercise.stop == "one-step" else None]
        phase = phase._replace(steps=(*made, last._replace(after=replace(last.after, **changes))))
    return replace(exercise, trace=replace(trace, phases=(phase, *later)))


@pytest.mark.parametrize("order", [ORDERS[2], ORDERS[9], ORDERS[14]], ids=" ".join)
def test_a_wrong_answer_fails_its_check(order):
    with pytest.raises(VerificationError):
        spoilt(drawn(*order)[0], rhs=vector([500, 600, 700])).answer()


def test_a_wrong_objective_row_or_ray_fails_its_check():
    with pytest.raises(VerificationError, match="priced out"):
        spoilt(drawn(*ORDERS[9])[0], value=Fraction(1)).answer()
    (exercise,) = drawn(*ORDERS[3])
    ray = exercise.trace.result._replace(direction=exercise.problem.objective)
    with pytest.raises(VerificationError, match="far enough"):
        replace(exercise, trace=replace(exercise.trace, result=ray)).answer()


def test_linked_parts_keep_the_start():
    (exercise,) = drawn("revised", "optimal", "inverse=given", parts="standard-form,solve")
    assert not exercise.problem.is_non_negative and len(exercise.trace.pivots) == 2
    assert "B⁻¹ =" in plain(exercise.parts["solve"].wording(Style("en")))
    assert exercise_from_json(exercise.to_json(), Place()) == exercise


def test_solve_takes_the_start_from_a_record(tmp_path):
    def solve(folder, *flags):
        return CliRunner().invoke(app, ["solve", str(tmp_path / folder), "--problem", "1", "--json", *flags])

    for name in ("end", "one-step"):
        chosen = {"start": "given", "stop": name}
        simplexam.worksheet(1, seed=1, kind="primal", options=chosen, out=tmp_path / name, engine="none")
    true = drawn("primal", "optimal", "start=given")[0].to_json()["solution"]
    first = "{}:{}".format(*true["pivots"][0])
    assert json.loads(solve("end", "--pivots", first).stdout)["solution"] == true
    followed = json.loads(solve("end", "--slip", "1:z,b=0").stdout)["follow_through"]
    assert followed["pivots"] == true["pivots"]
    assert int(followed["value"]) == int(true["value"]) - int(true["objective_values"][0])
    for flags in (["--method", "two-phase"], ["--basis", "x4,x5,x6"]):
        assert json.loads(solve("end", *flags).stdout)["solution"]["start"] == [4, 5, 6]
    assert "stops early" in str(solve("one-step", "--slip", "1:z,b=0").exception)
    assert "follow_through" in solve("one-step", "--slip", "1:z,b=0", "--method", "primal").stdout


def test_a_mixture_from_a_given_basis_has_no_tie():
    exercises = drawn("dual-simplex", "mixed", "start=given", 4)
    assert {exercise.trace.status for exercise in exercises} == {"optimal", "infeasible"}
    assert all(len(step.tied) == 1 for exercise in exercises for step in exercise.trace.steps)
