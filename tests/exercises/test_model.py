import re
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import prod

import numpy as np
import pytest

import independent
import simplexam
from independent.fields import watched
from independent.model import best_completion, by_the_story
from independent.plans import sampled
from independent.programme import Programme
from oracle import agrees_with_highs, highs
from simplexam.exam.variants.fairness import measure
from simplexam.exercises.model import exercise as module
from simplexam.exercises.model.settings import FAMILIES, SETTINGS
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.render.terminal import to_terminal

PLANS = 15_000


@cache
def stories(setting):
    """Enough for every type of condition to come up."""
    story, found = SETTINGS[setting], []
    unseen = {one.name for pool in story.pools for one in pool}
    for seed in range(60):
        count = max(
            next(k for k, pool in enumerate(story.pools, 1) if name in [one.name for one in pool]) for name in unseen
        )
        order = {"constraints": max(count, story.size[1]), "options": {"setting": setting}}
        (exercise,) = simplexam.generate(seed=seed, kind="model", **order)
        if unseen & (names := {one.name for one in exercise.conditions}):
            found.append(exercise)
            unseen -= names
        if not unseen:
            return found
    pytest.fail(f"never drawn: {unseen}")


def programme(exercise):
    return Programme.of(watched(exercise.to_json()["problem"]))


def every_plan(exercise, most=110_000):
    """A way to pick that runs through all combinations. Where they are too many, the longest ranges are thinned."""
    ranges = []

    def note(values, steers=False):
        ranges.extend([] if steers else [np.unique(values)])
        return np.ones(1, int)

    sampled(exercise.data(), note)
    counts = list(map(len, ranges))
    while prod(counts) > most:
        counts[counts.index(max(counts))] -= 1
    kept = [
        one[np.linspace(0, len(one) - 1, count).round().astype(int)] for one, count in zip(ranges, counts, strict=True)
    ]
    axes = iter(np.meshgrid(*kept, indexing="ij"))
    return lambda values, steers=False: 1 if steers else next(axes).ravel()


@pytest.mark.parametrize("setting", SETTINGS)
def test_on_the_smallest_data_the_model_and_the_story_agree_on_every_plan(setting):
    allowed = 0
    order = {"variables": SETTINGS[setting].sizes[0], "options": {"setting": setting}}
    for exercise in simplexam.generate(2, seed=1, kind="model", **order):
        plans = sampled(exercise.data(), every_plan(exercise))
        _, _, cost = by_the_story(exercise.data(), exercise.problem.sign, plans)
        assert (best_completion(programme(exercise), plans) == cost).all()
        allowed += np.isfinite(cost).sum()
    assert allowed


@pytest.mark.parametrize("setting", SETTINGS)
def test_the_model_allows_the_plans_that_the_story_does_at_the_same_cost_and_every_condition_matters(setting):
    random = np.random.default_rng(1)
    for exercise in stories(setting):
        problem = programme(exercise)
        unproved = set(range(len(exercise.conditions)))
        for attempt in range(100):
            plans = sampled(exercise.data(), lambda values, **_: random.choice(values, PLANS))
            verdicts, faults, cost = by_the_story(exercise.data(), problem.sign, plans)
            assert cost.min() >= -problem.sign * exercise.value
            if not attempt:
                # A wrong row shows in an allowed plan, or in one with a single fault.
                near = np.concatenate([np.flatnonzero(faults == count)[:800] for count in (0, 1)])
                assert (best_completion(problem, plans[:, near]) == cost[near]).all()
            unproved -= {
                k
                for k, (allows, charge) in enumerate(verdicts)
                if ((faults == ~allows) & (~allows | (charge > 0))).any()
            }
            if not unproved:
                break
        assert not unproved, exercise.conditions


@pytest.mark.parametrize("setting", SETTINGS)
def test_a_story_is_solved_told_and_recorded(setting):
    for exercise in stories(setting):
        stored = exercise.to_json()
        assert agrees_with_highs(exercise.problem, "optimal", stored["solution"]["value"])
        without = highs(replace(exercise, conditions=()).problem)[1]
        assert without != pytest.approx(exercise.value) or exercise.story.many_optima
        assert exercise_from_json(stored, Place()) == exercise
        for style in (Style("cs"), Style("en")):
            told = to_terminal(exercise.statement(style))
            assert "@" not in told + to_terminal(exercise.solution(style))
            # Words stand for a multiple, and formulas for the rest.
            for one in stored["data"]["conditions"]:
                amounts = {one[name] for name in ("amount", "other", "margin", "percent", "price") if name in one}
                assert amounts <= set(re.findall(r"\d+", told))


@pytest.mark.parametrize("setting", SETTINGS)
def test_the_independent_check_notices_a_programme_that_is_not_the_storys(setting):
    for exercise in stories(setting):
        assert independent.check(exercise.to_json()) == []
    story, bare = exercise.to_json(), replace(exercise, conditions=()).to_json()
    for solved, told in ((story, bare), (bare, story)):
        with pytest.raises(independent.Wrong, match="the story"):
            independent.check(solved | {"data": told["data"]})


def test_a_big_m_is_as_small_as_its_bound_allows():
    """Without the other conditions, one less would forbid a plan."""
    tried = set()
    for exercise in stories("production"):
        story = exercise.story
        bare = replace(exercise, conditions=()).problem
        for j in story.items:
            most = highs(replace(bare, objective=tuple(Fraction(k == j) for k in range(bare.n))))[1]
            assert most == pytest.approx(min(story.limits[j], story.hours / story.needs[j]))
            assert -bare.matrix[1 + j][len(story.items) + j] == story.most(j) == round(most)
        for one in exercise.conditions:
            if one.name in ("if_above", "either_cap"):
                row = replace(exercise, conditions=(one,)).problem.constraints[bare.m]
                assert row.rhs - row.coefficients[-1] == story.most(one.first)
                tried.add(one.name)
    assert len(tried) == 2


def test_a_worksheet_deals_every_family_and_a_family_its_settings():
    assert {one.story.family for one in simplexam.generate(6, seed=1, kind="model")} == set(FAMILIES)
    drawn = simplexam.generate(4, seed=1, kind="model", options={"family": "deviations"})
    assert len({one.story.setting for one in drawn}) == 4


def test_variants_differ_in_their_conditions_and_not_in_size():
    drawn = simplexam.generate(10, seed=1, kind="model", sense="max")
    assert len({frozenset(one.name for one in exercise.conditions) for exercise in drawn}) >= 8
    assert len({measure(exercise).form for exercise in drawn}) == 1


@pytest.mark.parametrize("setting", SETTINGS)
def test_the_extreme_sizes_are_drawn(setting):
    story = SETTINGS[setting]
    for size, count in ((story.sizes[0], len(story.pools)), (story.sizes[-1], 1)):
        (one,) = simplexam.generate(
            seed=1, kind="model", variables=size, constraints=count, options={"setting": setting}
        )
        assert (one.story.extent, len(one.conditions)) == (size, count)


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ({"options": {"family": "blend", "setting": "day"}}, "the setting day offers only shifts"),
        ({"options": {"family": "cutting"}, "sense": "max"}, "the settings bars and rolls offer only min"),
        ({"options": {"family": "shifts"}, "variables": 4}, "the settings day and week offer only 6, 7"),
        ({"options": {"setting": "site"}, "constraints": 5}, "offers only 1, 2, 3"),
        ({"options": {"data": "symbols", "family": "blend"}}, "offer only logic"),
        ({"options": {"data": "numbers", "setting": "jobs"}}, "offers only symbols"),
        ({"pivots": 2}, "does not apply"),
        ({"outcome": "mixed"}, "only the outcome optimal"),
    ],
)
def test_what_cannot_be_met_is_refused(order, cause):
    with pytest.raises(InputError, match=cause):
        simplexam.generate(seed=1, kind="model", **order)


LOT = {"type": "minimum_lot", "first": 1, "amount": "20"}


@pytest.mark.parametrize(
    ("setting", "edits", "cause"),
    [
        ("production", {"setting": "zoo"}, "the setting is a known one"),
        ("production", {"names": [1, 1, 2, 3]}, "the items are different"),
        ("production", {"names": [1, 2, 3, 9]}, "the item exists"),
        ("production", {"rents": ["10"]}, "an entry for each item"),
        ("production", {"hours": "-60"}, "a number that the story can tell"),
        ("production", {"hours": 1.5}, "a whole number"),
        ("production", {"hours": "61"}, "the data suit the story"),
        ("production", {"hours": "600"}, "the programme belongs to the story"),
        ("production", {"conditions": []}, "a few conditions"),
        ("production", {"conditions": [{"type": "waste"}]}, "the story knows the condition"),
        ("production", {"conditions": [LOT | {"amount": "500"}]}, "the condition suits the story"),
        ("production", {"conditions": [{"type": "if_then", "first": 2, "second": 2}]}, "the items are different"),
        ("production", {"conditions": [{"type": "not_both", "first": 2, "second": 1}]}, "in the order of the table"),
        ("bars", {"lengths": ["3", "2", "1"]}, "the data suit the story"),
    ],
)
def test_damage_is_refused(setting, edits, cause):
    stored = stories(setting)[0].to_json()
    with pytest.raises(InputError, match=cause):
        exercise_from_json(stored | {"data": stored["data"] | edits}, Place("record"))


def test_a_story_without_a_plan_is_damage():
    exercise = stories("stock")[0]
    hopeless = replace(exercise, story=replace(exercise.story, capacities=(1,) * 4))
    stored = {
        "kind": "model",
        "parts": [],
        "data": hopeless.data(),
        "problem": module.problem_to_json(hopeless.problem),
    }
    with pytest.raises(InputError, match="the story has a best plan"):
        exercise_from_json(stored, Place("record"))


def test_a_plan_that_breaks_the_model_is_never_printed(monkeypatch):
    exercise = replace(stories("feed")[0])
    monkeypatch.setattr(module, "integer_optimum", lambda problem: (Fraction(0),) * problem.n)
    with pytest.raises(VerificationError, match="meets the model"):
        exercise.solution(Style("en"))
