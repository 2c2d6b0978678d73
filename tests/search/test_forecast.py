from itertools import islice

import pytest

from simplexam.exam.variants.fairness import measure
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
    ],
)
def test_a_search_that_aims_at_some_work_mostly_meets_it_with_different_problems(name, outcome, work):
    kind = named(name)
    order = kind.resolve(Order(name, outcome=outcome))
    aimed, plain = (list(islice(one, 40)) for one in (kind.aimed(order, work, Stream(1)), kind.draws(order, Stream(1))))
    hits, by_chance = (sum(measure(exercise).work in work for exercise in drawn) for drawn in (aimed, plain))
    assert hits >= 2 * by_chance > 0
    assert len({exercise.fingerprint() for exercise in aimed}) == 40


def test_work_that_no_problem_has_is_only_a_hint():
    kind = named("primal")
    assert measure(next(kind.aimed(kind.resolve(Order("primal")), range(1, 2), Stream(1)))).work > 1
