"""A path that whole searches have missed is refused, and only where that trial speaks for the order."""

import pytest

from simplexam import InputError, generate
from simplexam.exercises.batch import resolved
from simplexam.model.order import Order
from simplexam.search import build, reach
from simplexam.search.shape import Shape


def test_every_trial_is_the_limit_of_its_order_and_leaves_the_usual_pivots():
    assert len(reach.trials()) > 20
    for order, sizes in reach.trials().items():
        method, rule, outcome, level = order.split()
        for size, most in sizes.items():
            shape = Shape(method, *map(int, size.split("x")), most, "min", outcome, level, rule)
            shape = shape._replace(bounds="upper", both_moves=True) if method == "bounded" else shape
            assert build.default_pivots(shape) <= most
            build.check(shape)
            with pytest.raises(InputError, match=f"at most {most}, not {most + 1};"):
                build.check(shape._replace(pivots=most + 1))


@pytest.mark.parametrize(
    "order",
    [
        Order("primal", 3, 2, 4),
        Order("revised", 3, 2, 4, rule="lexicographic", ties="row"),
        Order("lower-bounds", 3, 2, 4),
        Order("formulation", 3, 2, 4),
        Order("read-tableau", 3, 2, 3),
        Order("lu-dual", 2, 3, 4),
    ],
)
def test_a_trial_speaks_for_the_kinds_that_walk_the_same_path(order):
    with pytest.raises(InputError, match="at most 3, not 4"):
        resolved(order)


@pytest.mark.parametrize("change", [{"ties": "row"}, {"rule": "lexicographic"}, {"relations": ("<=", ">=")}])
def test_a_trial_does_not_speak_for_other_ties_or_given_relations(change):
    tried = Shape("two-phase", 3, 2, 4, outcome="degenerate")
    with pytest.raises(InputError, match="at most 3, not 4"):
        build.check(tried)
    build.check(tried._replace(**change))


def test_the_advice_names_a_level_only_if_it_reaches_further():
    with pytest.raises(InputError, match="numbers") as refusal:
        generate(1, seed=1, kind="dual-simplex", variables=2, constraints=2, pivots=3)
    assert "fractions" not in str(refusal.value)
    order = {"kind": "primal", "variables": 3, "constraints": 2, "pivots": 4}
    with pytest.raises(InputError, match="fractions"):
        generate(1, seed=1, **order)
    assert len(generate(1, seed=1, numbers="fractions", **order)[0].trace.pivots) == 4


def test_mixed_leaves_out_an_outcome_that_is_beyond_reach():
    _, orders = resolved(Order("primal", 3, 2, 3, outcome="mixed"))
    assert {order.outcome for order in orders} == {"optimal", "degenerate", "unbounded"}
