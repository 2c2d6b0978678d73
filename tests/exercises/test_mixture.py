"""The look of an exercise of `mixed` does not tell its outcome."""

from functools import cache

import pytest

import simplexam
from simplexam.exam import tells
from simplexam.exercises import mixture
from simplexam.exercises.batch import resolved
from simplexam.exercises.registry import named
from simplexam.explain.style import Style
from simplexam.model.order import Order
from simplexam.model.stream import Stream

STYLE = Style("en")


def outcome(exercise):
    trace = exercise.trace
    if trace.status != "optimal":
        return trace.status
    if any(len(step.tied) > 1 for step in trace.steps):
        return "degenerate"
    return "alternative" if "points" in exercise.answer() else "optimal"


@cache
def mixed(kind, count, **order):
    return simplexam.generate(count, seed=1, kind=kind, outcome="mixed", **order)


def strongest(exercises):
    return tells.strongest([(outcome(exercise), tells.features(exercise, STYLE)) for exercise in exercises])


@pytest.mark.parametrize("kind", ["primal", "dual-simplex"])
def test_no_threshold_on_one_feature_tells_the_outcome(kind):
    exercises = mixed(kind, 240)
    assert set(map(outcome, exercises)) == set(named(kind).mixture) and strongest(exercises).accuracy < 0.65


def test_outcomes_that_are_drawn_apart_do_tell():
    apart = [one for name in ("optimal", "unbounded") for one in simplexam.generate(30, seed=1, outcome=name)]
    assert strongest(apart).feature == "minus signs" and strongest(apart).accuracy > 0.85


@pytest.mark.parametrize("kind", ["two-phase", "lower-bounds", "graphical", "basic-solutions", "optimal-set", "farkas"])
def test_a_hand_of_outcomes_has_the_same_counts(kind):
    hand = [tells.features(exercise, STYLE) for exercise in mixed(kind, len(named(kind).mixture))]
    for name in (name for name in hand[0] if not name.startswith(("total", "largest", "smallest"))):
        assert len({found[name] for found in hand}) == 1, name


def test_a_zero_in_the_given_tableau_does_not_tell_whether_the_optimum_is_unique():
    exercises = mixed("optimal-set", 2)
    assert {exercise.answer()["unique"] for exercise in exercises} == {True, False}
    assert all(exercise.data()["tableau"]["rhs"].count("0") == 1 for exercise in exercises)


def test_an_outcome_that_cannot_look_like_the_others_is_left_out():
    exercises = mixed("primal", 8, variables=2, constraints=2)
    assert set(map(outcome, exercises)) == {"optimal", "degenerate", "unbounded"}


def test_the_accuracy_is_balanced():
    seen = [("a", {"size": size}) for size in (1, 2)] + [("b", {"size": size}) for size in (2, 3, 3, 3, 3, 3, 3, 3)]
    assert tells.strongest(seen) == ("size", "a", round((1 + 7 / 8) / 2, 3))
    assert tells.strongest(seen[:2]) is None


@pytest.mark.parametrize(
    "order",
    [
        {"kind": "lower-bounds", "variables": 2, "constraints": 5, "rule": "lexicographic"},
        {"kind": "optimal-set", "variables": 6, "constraints": 5, "numbers": "integer"},
        {"kind": "farkas", "variables": 2, "constraints": 2, "numbers": "integer", "rule": "bland"},
    ],
    ids=lambda order: order["kind"],
)
def test_a_cramped_order_is_mixed_too(order):
    hand = simplexam.generate(2, seed=1, outcome="mixed", **order)
    first, second = (tells.features(exercise, STYLE) for exercise in hand)
    assert first["zeros"] == second["zeros"] and first["minus signs"] == second["minus signs"]
    assert len({(outcome(exercise), exercise.answer().get("unique")) for exercise in hand}) == 2


def test_an_outcome_whose_models_are_too_dear_is_left_out(monkeypatch):
    kind, orders = resolved(Order("primal", outcome="mixed"))
    draws = kind.draws

    def dear(order, stream):
        while order.outcome == "unbounded":
            stream.raw(10**6)
        yield from draws(order, stream)

    monkeypatch.setattr(kind, "draws", dear)
    _, left = mixture.first_look(kind, orders, Stream(1))
    assert [order.outcome for order in left] == ["optimal", "degenerate", "alternative"]
