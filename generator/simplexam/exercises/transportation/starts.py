"""The balanced table, and the ways to find a first plan in it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple, Self

from simplexam.model.numbers import M, Number
from simplexam.model.transport import Route, TransportTable, without_loops

# Whole numbers are kept as int, which is many times quicker than Fraction.
Amount = int | Fraction
Cost = int | Number
# The amounts in the occupied cells.
Shipments = Mapping[Route, Amount]

STARTS = ("north-west", "least-cost", "vogel", "given")


class Balanced(NamedTuple):
    """A table with the dummy line that it needs as its last, and with the cost M on prohibited routes."""

    costs: Sequence[Sequence[Cost]]
    supply: Sequence[Amount]
    demand: Sequence[Amount]

    @classmethod
    def of(cls, table: TransportTable) -> Self:
        costs = [[M if cost is None else _quick(cost) for cost in row] for row in table.costs]
        return cls.padded(costs, list(map(_quick, table.supply)), list(map(_quick, table.demand)))

    @classmethod
    def padded(cls, costs: Sequence[Sequence[Cost]], supply: Sequence[Amount], demand: Sequence[Amount]) -> Self:
        surplus = sum(supply) - sum(demand)
        if surplus > 0:
            return cls([[*row, 0] for row in costs], supply, [*demand, surplus])
        if surplus < 0:
            return cls([*costs, [0] * len(demand)], [*supply, -surplus], demand)
        return cls(costs, supply, demand)

    @property
    def routes(self) -> list[Route]:
        """Row by row, which is the order that breaks every tie."""
        return list(product(range(len(self.supply)), range(len(self.demand))))

    def cost(self, route: Route) -> Cost:
        return self.costs[route[0]][route[1]]

    def total(self, plan: Shipments) -> Cost:
        return sum((self.cost(route) * amount for route, amount in plan.items()), 0)


class Differences(NamedTuple):
    """A round of Vogel's method: the difference of each open row and column, and the line with the largest.

    A line is (0, i) for a row and (1, j) for a column.
    """

    of_lines: Mapping[tuple[int, int], Cost]
    chosen: tuple[int, int]


class Allocation(NamedTuple):
    """A cell gets the smaller of the `supply` and the `demand` that are left. `tied` says that it had a rival."""

    route: Route
    supply: Amount
    demand: Amount
    tied: bool = False
    differences: Differences | None = None

    @property
    def amount(self) -> Amount:
        return min(self.supply, self.demand)


class FirstPlan(NamedTuple):
    """`zeros` are the cells that complete a degenerate plan. A given plan has no `allocations`."""

    plan: Shipments
    zeros: Sequence[Route]
    allocations: Sequence[Allocation] = ()


def first_plan(table: Balanced, start: str) -> FirstPlan:
    made = allocations(table, start)
    return completed(table, {one.route: one.amount for one in made})._replace(allocations=made)


def given_plan(table: TransportTable, balanced: Balanced) -> FirstPlan:
    """What the plan leaves over goes to the dummy line. A zero that it writes out is preferred to an empty cell."""
    rows, (m, n) = table.plan or (), table.size
    written = {(i, j): _quick(x) for i, row in enumerate(rows) for j, x in enumerate(row) if x is not None}
    used = {route: x for route, x in written.items() if x}
    used |= {(i, n): a - sum(written.get((i, j), 0) for j in range(n)) for i, a in enumerate(balanced.supply[:m])}
    used |= {(m, j): b - sum(written.get((i, j), 0) for i in range(m)) for j, b in enumerate(balanced.demand[:n])}
    return completed(balanced, {route: x for route, x in used.items() if x}, sorted(written))


def completed(table: Balanced, used: Shipments, preferred: Sequence[Route] = ()) -> FirstPlan:
    """With zeros in the cheapest cells that close no loop, until m + n − 1 are occupied."""
    if len(used) == len(table.supply) + len(table.demand) - 1:
        return FirstPlan(used, ())
    cheapest = [*sorted(preferred, key=table.cost), *sorted(table.routes, key=table.cost)]
    zeros = without_loops([*used, *cheapest])[len(used) :]
    return FirstPlan({**used, **dict.fromkeys(zeros, 0)}, zeros)


def allocations(table: Balanced, start: str) -> list[Allocation]:
    """A row or a column is closed once it has run out. In the last open one there is nothing to choose."""
    supply, demand = ({k: left for k, left in enumerate(side) if left} for side in (table.supply, table.demand))
    made = []
    while supply:
        differences, tied = None, False
        if start == "north-west" or len(supply) == 1 or len(demand) == 1:
            i, j = min(supply), min(demand)
        else:
            routes = list(product(supply, demand))
            if start == "vogel":
                differences, tied = _differences(table, list(supply), list(demand))
                side, line = differences.chosen
                routes = [route for route in routes if route[side] == line]
            costs = list(map(table.cost, routes))
            i, j = routes[costs.index(least := min(costs))]
            tied = tied or costs.count(least) > 1
        made.append(Allocation((i, j), supply[i], demand[j], tied, differences))
        for left, k in ((supply, i), (demand, j)):
            left[k] -= made[-1].amount
            if not left[k]:
                del left[k]
    return made


def _differences(table: Balanced, rows: Sequence[int], columns: Sequence[int]) -> tuple[Differences, bool]:
    """A round, and whether its largest difference is tied."""
    lines = {(0, i): sorted(table.costs[i][j] for j in columns) for i in rows}
    lines |= {(1, j): sorted(table.costs[i][j] for i in rows) for j in columns}
    gaps = {line: costs[1] - costs[0] for line, costs in lines.items()}
    chosen = max(gaps, key=gaps.__getitem__)
    return Differences(gaps, chosen), list(gaps.values()).count(gaps[chosen]) > 1


def _quick(number: Fraction) -> Amount:
    return number.numerator if number.denominator == 1 else number
