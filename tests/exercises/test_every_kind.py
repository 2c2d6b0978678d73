"""What holds for every kind, whatever it is about."""

import json
import pickle
from dataclasses import FrozenInstanceError
from fractions import Fraction
from functools import cache

import pytest

import simplexam
from oracle import agrees_with_highs
from printed import questions, sheet
from simplexam.document.blocks import Boxed, Table, walk
from simplexam.document.notation import presets
from simplexam.exercises.registry import NAMES, SIMPLEX, named
from simplexam.exercises.serial import exercise_from_json
from simplexam.exercises.steps import work
from simplexam.explain.style import Style
from simplexam.model.errors import Place
from simplexam.model.order import OUTCOMES
from simplexam.render.terminal import plain, to_terminal
from simplexam.simplex import methods

OFFERED = [(name, outcome) for name in NAMES for outcome in named(name).outcomes]
OPTIONS = [(name, key, value) for name in NAMES for key, values in named(name).options.items() for value in values[1:]]


@cache
def drawn(name, outcome):
    return simplexam.generate(seed=1, kind=name, outcome=outcome)[0]


@pytest.mark.parametrize(("name", "outcome"), OFFERED)
def test_an_offered_outcome_is_drawn_told_and_recorded(name, outcome):
    check_told_and_recorded(drawn(name, outcome))


@pytest.mark.parametrize(("name", "option", "value"), OPTIONS)
def test_an_offered_option_is_drawn_told_and_recorded(name, option, value):
    """With the first outcome that takes it."""
    refusals = []
    for outcome in (None, *named(name).outcomes):
        try:
            (exercise,) = simplexam.generate(seed=1, kind=name, outcome=outcome, options={option: value})
        except simplexam.InputError as error:
            refusals.append(str(error))
        else:
            return check_told_and_recorded(exercise)
    pytest.fail(refusals[0])


def check_told_and_recorded(exercise):
    data = json.loads(json.dumps(exercise.to_json()))
    assert agrees_with_highs(exercise.problem, data["solution"]["status"], data["solution"]["value"])
    again = exercise_from_json(data, Place("record"))
    assert again.to_json() == data and work(again.plain_steps) == work(exercise.plain_steps) > 0
    for position, notation in enumerate(presets()):
        style = Style(("cs", "en")[position % 2], notation)
        task, solution = sheet(exercise, style), exercise.solution(style)
        assert (task, solution) == (sheet(again, style), again.solution(style))
        assert any(isinstance(block, Boxed) for block in walk(solution)) and to_terminal([*task, *solution])
        tables = [block for block in walk(task) if isinstance(block, Table)]
        assert all(cell.mark == "plain" for table in tables for row in table.rows for cell in row)
        assert work(exercise.steps(style)) == work(exercise.plain_steps)
        assert plain(exercise.brief(style)) and all(award.weight > 0 for award in exercise.steps(style))


@pytest.mark.parametrize("name", [name for name in NAMES if len(named(name).mixture) > 1])
def test_a_mixture_has_one_size_and_one_set_of_questions(name):
    kind, style = named(name), Style("en")
    exercises = simplexam.generate(len(kind.mixture), seed=2, kind=name, outcome="mixed")
    assert len({(exercise.problem.n, exercise.problem.m) for exercise in exercises}) == 1
    if name in SIMPLEX:
        assert len({len(exercise.trace.pivots) for exercise in exercises}) == 1
        assert len({tuple(exercise.wording(style)) for exercise in exercises}) == 1
        assert len({tuple(q.prompt for q in questions(exercise, style)) for exercise in exercises}) == 1


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_an_outcome_alone_is_an_order(outcome):
    statuses = {exercise.trace.status for exercise in simplexam.generate(5, seed=1, outcome=outcome)}
    expected = {"mixed": {"optimal", "infeasible", "unbounded"}, "infeasible": {outcome}, "unbounded": {outcome}}
    assert statuses == expected.get(outcome, {"optimal"})


def test_a_longer_batch_begins_with_the_shorter_and_repeats_nothing():
    exercises = simplexam.generate(40, seed=4, variables=2, constraints=2)
    assert exercises[:3] == simplexam.generate(3, seed=4, variables=2, constraints=2)
    assert len({exercise.problem.fingerprint() for exercise in exercises}) == 40


def test_work_counts_the_digits_of_changed_cells():
    # The tableau (2 1 | 12), (-3 0 | 0) becomes (1 1/2 | 6), (0 3/2 | 18).
    assert work(simplexam.solve(simplexam.parse("max 3x; 2x <= 12")).plain_steps) == 1 + 2 + 1 + 1 + 2 + 2


def test_a_damaged_exercise_is_refused_with_its_place():
    data = drawn("primal", "optimal").to_json()
    for damaged in ({**data, "settings": 3}, {**data, "kind": "nope"}, {"kind": "primal"}):
        with pytest.raises(simplexam.InputError, match=r"^exercise 2[:,] "):
            exercise_from_json(damaged, Place("exercise 2"))


def test_a_failed_check_is_not_called_damage(tmp_path, monkeypatch):
    run = simplexam.worksheet(1, seed=1, out=tmp_path / "first", engine="none")
    sound = methods.read_result
    monkeypatch.setattr(methods, "read_result", lambda *given: sound(*given)._replace(value=Fraction(-1)))
    with pytest.raises(simplexam.VerificationError, match="please report"):
        simplexam.rebuild(run.folder, out=tmp_path / "second", engine="none")


@pytest.mark.parametrize("name", NAMES)
def test_an_exercise_is_a_frozen_value(name):
    exercise = drawn(name, named(name).outcomes[0])
    assert exercise == exercise_from_json(exercise.to_json(), Place()) == pickle.loads(pickle.dumps(exercise))
    with pytest.raises(FrozenInstanceError):
        exercise.kind = "other"


@pytest.mark.parametrize("name", ["transportation", "assignment", "max-flow", "branch-and-bound", "gomory"])
def test_the_later_steps_of_a_method_are_practised_under_prompts_of_their_own(name):
    steps = drawn(name, "optimal").plain_steps
    prompts = [question.prompt for step in steps for question in (*step.practised, *step.asked)]
    assert any(step.practised for step in steps) and len(set(prompts)) == len(prompts)
