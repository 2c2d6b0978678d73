"""The looks that the outcomes of `mixed` share in an exam. Like the plan, they never depend on the students."""

from collections.abc import Sequence

from simplexam.exam.variants.plan import Plan, ResolvedOrder
from simplexam.exam.workers import Workers
from simplexam.exercises import mixture
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import kind_for
from simplexam.model.stream import Stream

# An exam's work takes larger numbers in some outcomes than in others. Only among many different looks does that vanish.
FIRST, ENOUGH = 6, 8
# How many looks are tried from scratch, and then among the relatives of the fair ones. They are tried so many at once.
FRESH, RELATIVES, AT_ONCE = 36, 24, 6

Outcomes = tuple[ResolvedOrder, ...]
Labels = tuple[int | str, ...]


def with_looks(plan: Plan, seed: int, problem: str, workers: Workers) -> Plan:
    """The plan without the outcomes that cannot look like the others, and with looks to calibrate it by."""
    return tuple(
        _first(orders, (seed, "looks", problem, k), workers) if len(orders) > 1 else orders
        for k, orders in enumerate(plan)
    )


def with_fair_looks(plan: Plan, seed: int, problem: str, workers: Workers) -> Plan:
    """With looks in which every outcome meets its target. Any other would fall to some outcomes only."""
    return tuple(
        _fair(orders, (seed, "fair looks", problem, k), workers) if orders[0].looks else orders
        for k, orders in enumerate(plan)
    )


def _first(orders: Outcomes, labels: Labels, workers: Workers) -> Outcomes:
    source, given, *_ = orders[0]
    with source.blamed(), given.blamed():
        first, shared = mixture.first_look(kind_for(given), [one.order for one in orders], Stream(*labels))
        orders = tuple(one for one in orders if one.order in shared)
        others = workers.map(_look, (orders, labels, []), range(1, FIRST))
    return _given(orders, [first, *filter(None, others)])


def _fair(orders: Outcomes, labels: Labels, workers: Workers) -> Outcomes:
    found: list[Exercise] = []
    for start in range(0, FRESH + RELATIVES, AT_ONCE):
        if len(found) < ENOUGH:
            found += filter(None, workers.map(_look, (orders, labels, found[:]), range(start, start + AT_ONCE)))
    return _given(orders, found or orders[0].looks)


def _look(shared: tuple[Outcomes, Labels, Sequence[Exercise]], number: int) -> Exercise | None:
    """One that the orders have, a relative of a fair one, or a new one; None if it does not suit them all."""
    orders, labels, fair = shared
    kind, stream, plain = kind_for(orders[0].given), Stream(*labels, number), [one.order for one in orders]
    look: Exercise | None
    if number < len(orders[0].looks):
        look = orders[0].looks[number]
    elif fair and number >= FRESH:
        look = mixture.relative(kind, plain, stream.choice(fair), stream)
    else:
        with orders[0].source.blamed():
            look = mixture.another_look(kind, plain, stream)
    if look and all(not one.target or mixture.is_rich(kind, one.order, look, stream, one.admits) for one in orders):
        return look
    return None


def _given(orders: Outcomes, looks: Sequence[Exercise]) -> Outcomes:
    return tuple(one._replace(looks=tuple(looks)) for one in orders)
