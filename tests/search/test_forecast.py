from dataclasses import replace
from itertools import islice

import pytest

from simplexam.exam.variants.fairness import measure
from simplexam.exercises.mixture import resembling
from simplexam.exercises.registry import named
from simplexam.model.order import Order
from simplexam.model.stream import Stream


@pytest.mark.parametrize(
    ("name", "outcome", "work"),
    [
        ("primal", "optimal", range(48, 56)),
        ("revised", "optimal", range(66, 75)),
        ("two-phase", "optimal", range(72, 82)),
        ("two-phase", "infeasible", range(60, 69)),
        ("dual-simplex", "optimal", range(72, 82)),
        ("graphical", "optimal", range(25, 29)),
    ],
)
def test_a_search_that_aims_at_some_work_mostly_meets_it_with_different_problems(name, outcome, work):
    kind = named(name)
    order = kind.resolve(Order(name, outcome=outcome))
    aimed, plain = (list(islice(kind.draws(one, Stream(1)), 40)) for one in (replace(order, work=work), order))
    hits, by_chance = (sum(measure(exercise).work in work for exercise in drawn) for drawn in (aimed, plain))
    assert hits >= 2 * by_chance > 0
    assert len({exercise.fingerprint() for exercise in aimed}) == 40


def test_the_aim_holds_within_a_look():
    kind = named("primal")
    order = kind.resolve(Order("primal"))
    hits = by_chance = 0
    for seed in (1, 2, 3):
        look = next(kind.draws(order, Stream(seed)))
        least = measure(look).work
        work = range(least, least + 4)
        aimed, plain = (resembling(kind, one, [look], Stream(1)) for one in (replace(order, work=work), order))
        hits += sum(measure(exercise).work in work for exercise in islice(aimed, 20))
        by_chance += sum(measure(exercise).work in work for exercise in islice(plain, 20))
    assert hits >= 2 * by_chance > 0


def test_work_that_no_problem_has_is_only_a_hint():
    kind = named("primal")
    assert measure(next(kind.draws(replace(kind.resolve(Order("primal")), work=range(1, 2)), Stream(1)))).work > 1
