"""Checks of the answer against the table as given. They know nothing of dummy lines, bases or loops."""

from collections.abc import Sequence
from itertools import product

from simplexam.exercises.transportation.starts import Cost, Shipments
from simplexam.model.errors import verify
from simplexam.model.numbers import M
from simplexam.model.transport import TransportTable


def checked_cost(table: TransportTable, plan: Shipments) -> Cost:
    """The cost of a plan that keeps to the supplies and demands. A prohibited route in use adds a multiple of M."""
    m, n = table.size
    x = [[plan.get((i, j), 0) for j in range(n)] for i in range(m)]
    totals = [*map(sum, x), *map(sum, zip(*x, strict=True))]
    verify(
        min(map(min, x)) >= 0
        and all(total <= limit for total, limit in zip(totals, (*table.supply, *table.demand), strict=True))
        and sum(map(sum, x)) == min(sum(table.supply), sum(table.demand)),
        "the plan keeps to the supplies and demands",
    )
    return sum((_cost(table, i, j) * x[i][j] for i, j in product(range(m), range(n)) if x[i][j]), 0)


def check_optimal(table: TransportTable, plan: Shipments, u: Sequence[Cost], v: Sequence[Cost]) -> None:
    """The potentials give a dual solution with the plan's cost. If that holds M, no plan avoids prohibited routes."""
    (m, n), surplus = table.size, table.surplus
    # The dummy line's potential is made zero.
    level = v[n] if surplus > 0 else -u[m] if surplus < 0 else 0
    u, v = [one + level for one in u[:m]], [one - level for one in v[:n]]
    spare = u if surplus > 0 else v if surplus < 0 else []
    verify(
        all(u[i] + v[j] <= _cost(table, i, j) for i, j in product(range(m), range(n))) and max([0, *spare]) <= 0,
        "the potentials are a solution of the dual",
    )
    bound = sum((price * amount for price, amount in zip([*u, *v], (*table.supply, *table.demand), strict=True)), 0)
    verify(bound == checked_cost(table, plan), "the plan costs what the potentials allow at least")


def check_another(table: TransportTable, plan: Shipments, other: Shipments) -> None:
    m, n = table.size
    differs = any(plan.get(route, 0) != other.get(route, 0) for route in product(range(m), range(n)))
    verify(differs and checked_cost(table, other) == checked_cost(table, plan), "another plan has the same cost")


def check_unique(table: TransportTable, plan: Shipments, u: Sequence[Cost], v: Sequence[Cost]) -> None:
    """Every optimal plan keeps to the cells with u + v = c, so no empty one of them may be able to gain.

    One can gain if its column leads back to its row: out of a column by a cell in use, out of a row by any of them.
    """
    m, n = table.size
    tight = [(i, j) for i, j in product(range(len(u)), range(len(v))) if u[i] + v[j] == _cost(table, i, j)]
    leads_to = [{i for i in range(len(u)) if plan.get((i, j))} for j in range(len(v))]
    for _ in range(min(m, n)):
        for i, j in tight:
            for rows in leads_to:
                if i in rows:
                    rows |= leads_to[j]
    verify(not any(i in leads_to[j] for i, j in tight if not plan.get((i, j))), "no other plan has the same cost")


def _cost(table: TransportTable, i: int, j: int) -> Cost:
    """Nothing is paid for what is not shipped."""
    m, n = table.size
    cost = table.costs[i][j] if i < m and j < n else 0
    return M if cost is None else cost
