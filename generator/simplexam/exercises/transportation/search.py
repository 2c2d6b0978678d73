"""Tables that behave as ordered. A random one is changed a number at a time, as long as it gets no further off."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from simplexam.exercises.transportation import solve, starts
from simplexam.exercises.transportation.starts import Balanced, FirstPlan, Shipments
from simplexam.model.numbers import vector
from simplexam.model.stream import Stream
from simplexam.model.transport import Route, TransportTable

# Stands for M while searching. No sum of real costs comes near it.
_PROHIBITIVE = 10**6
# How many changes in a row may bring a table no nearer before a new one is drawn, and how many tables may fail.
_PATIENCE, _BUDGET = 100, 1000


class TableOrder(NamedTuple):
    """`steps` is None where the task stops at the start. Amounts are multiples of `unit`."""

    m: int
    n: int
    start: str
    steps: int | None
    outcome: str
    balance: str
    prohibited: int
    unit: int


class _Draft(NamedTuple):
    """A given plan is the one that the least-cost method finds for the costs `hidden`."""

    costs: list[list[int]]
    supply: list[int]
    demand: list[int]
    hidden: list[list[int]]


def most_steps(order: TableOrder) -> int:
    """As many as are found quickly. The better the start, the fewer steps it leaves."""
    lines, empty = order.m + order.n, (order.m - 1) * (order.n - 1) - order.prohibited
    if order.start == "vogel":
        most = min(empty - 1, lines - 4, 3 if min(order.m, order.n) > 2 else 1)
    else:
        most = min(empty, lines - 3, 4) if order.start == "least-cost" else min(empty, lines - 2, 6)
    return most - (most > 1 and order.prohibited > 0 and order.outcome != "optimal")


def tables(order: TableOrder, stream: Stream) -> Iterator[TransportTable]:
    """Until the budget for one runs out, which an order within `most_steps` is far from."""
    failures = 0
    while failures < _BUDGET:
        draft = _fresh(order, stream)
        faults, idle = _faults(draft, order), 0
        while faults and idle < _PATIENCE:
            changed = _changed(draft, order, stream)
            found = _faults(changed, order)
            idle = 0 if found < faults else idle + 1
            if found <= faults:
                draft, faults = changed, found
        failures = failures + 1 if faults else 0
        if not faults:
            yield _table(draft, order)


def _fresh(order: TableOrder, stream: Stream) -> _Draft:
    m, n = order.m, order.n
    costs = [[_cost(order, stream) for _ in range(n)] for _ in range(m)]
    # No two in a line, so that every supplier and customer keeps a choice.
    for i, j in islice(zip(stream.shuffled(range(m)), stream.shuffled(range(n)), strict=False), order.prohibited):
        costs[i][j] = _PROHIBITIVE
    total = max(m, n) * stream.between(*((7, 12) if order.unit > 1 else (20, 45)))
    spare = stream.between(2, total // max(m, n))
    supply = _split(total + spare * (order.balance == "surplus"), m, stream)
    demand = _split(total + spare * (order.balance == "shortage"), n, stream)
    ranks = iter(stream.shuffled(range((m + 1) * (n + 1))))
    return _Draft(costs, supply, demand, [list(islice(ranks, n + 1)) for _ in range(m + 1)])


def _cost(order: TableOrder, stream: Stream) -> int:
    return stream.between(2, min(max(15, order.m * order.n + 6), 30))


def _split(total: int, count: int, stream: Stream) -> list[int]:
    """Parts of which none is tiny beside another."""
    weights = [stream.between(10, 35) for _ in range(count)]
    parts = [total * weight // sum(weights) for weight in weights]
    for k in stream.shuffled(range(count))[: total - sum(parts)]:
        parts[k] += 1
    return parts


def _changed(draft: _Draft, order: TableOrder, stream: Stream) -> _Draft:
    """With another cost, or with the same totals shared out differently."""
    if stream.chance(1, 4):
        if stream.chance(1, 2):
            return draft._replace(supply=_split(sum(draft.supply), order.m, stream))
        return draft._replace(demand=_split(sum(draft.demand), order.n, stream))
    costs, i, j = [row[:] for row in draft.costs], stream.below(order.m), stream.below(order.n)
    if costs[i][j] != _PROHIBITIVE:
        costs[i][j] = _cost(order, stream)
    return draft._replace(costs=costs)


def _first(draft: _Draft, table: Balanced, start: str) -> FirstPlan:
    if start != "given":
        return starts.first_plan(table, start)
    made = starts.allocations(table._replace(costs=draft.hidden), "least-cost")
    return starts.completed(table, {one.route: one.amount for one in made})


def _faults(draft: _Draft, order: TableOrder) -> int:
    """How many promises the table breaks, counting each missing step and each cell that would still improve."""
    table = Balanced.padded(draft.costs, draft.supply, draft.demand)
    first = _first(draft, table, order.start)
    degenerate = order.outcome == "degenerate"
    # The zeros of a dummy line always tie for the least cost.
    choices = (one for one in first.allocations if one.differences or table.cost(one.route))
    faults = sum(one.tied for one in choices) + 2 * abs(len(first.zeros) - degenerate)
    faults += sum(_has_rival(zero, first.plan, table) for zero in first.zeros) + _prohibited(first.plan, table)
    faults += sum(len(set(line)) == 1 for line in (*draft.costs, *zip(*draft.costs, strict=True)))
    if order.steps is None:
        return faults
    *earlier, last = islice(solve.tables(table, first.plan), order.steps + 1)
    shifts = [one.shift for one in earlier if one.shift]
    faults += order.steps - len(shifts) + sum(test > 0 for test in last.tests.values())
    faults += sum(one.is_tied for one in earlier)
    if degenerate:
        faults += all(last.plan.values()) + (bool(shifts) and not any(shift.theta for shift in shifts))
    zeros = sum(test == 0 for test in last.tests.values())
    if order.outcome == "alternative":
        shifts += filter(None, [solve.to_another_optimum(last)])
        faults += abs(zeros - 1)
    else:
        faults += zeros
    return faults + sum(len(shift.emptied) > 1 + degenerate for shift in shifts)


def _prohibited(plan: Shipments, table: Balanced) -> int:
    return sum(table.cost(route) == _PROHIBITIVE for route in plan)


def _has_rival(zero: Route, plan: Shipments, table: Balanced) -> bool:
    """Whether an empty cell of the same cost could hold the zero instead. In a dummy line that cannot be helped."""
    rivals = (route for route in table.routes if route not in plan and table.cost(route) == table.cost(zero) != 0)
    return any(zero in solve.loop_from(route, plan, plan) for route in rivals)


def _table(draft: _Draft, order: TableOrder) -> TransportTable:
    plan = None
    if order.start == "given":
        x = _first(draft, Balanced.padded(draft.costs, draft.supply, draft.demand), "given").plan
        rows = [[x.get((i, j)) for j in range(order.n)] for i in range(order.m)]
        plan = tuple(tuple(Fraction(order.unit * amount) if amount else None for amount in row) for row in rows)
    return TransportTable(
        tuple(tuple(None if cost == _PROHIBITIVE else Fraction(cost) for cost in row) for row in draft.costs),
        vector(order.unit * amount for amount in draft.supply),
        vector(order.unit * amount for amount in draft.demand),
        plan=plan,
    )
