"""The u–v method. Its test value is u + v − c here, whatever sign a page gives it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from simplexam.exercises.transportation.starts import Amount, Balanced, Cost, Shipments
from simplexam.model.transport import Route


class LoopShift(NamedTuple):
    """`theta` is moved round the `loop`, whose corners gain and lose in turn. The first is the entering cell.

    `emptied` are the corners that fall to zero, row by row. The first of them leaves.
    """

    loop: Sequence[Route]
    theta: Amount
    emptied: Sequence[Route]

    @classmethod
    def round(cls, loop: Sequence[Route], plan: Shipments) -> "LoopShift":
        theta = min(plan[route] for route in loop[1::2])
        return cls(loop, theta, sorted(route for route in loop[1::2] if plan[route] == theta))

    def applied(self, plan: Shipments) -> Shipments:
        moved = dict(plan)
        for k, route in enumerate(self.loop):
            moved[route] = moved.get(route, 0) + (-self.theta if k % 2 else self.theta)
        del moved[self.emptied[0]]
        return moved


class TestedPlan(NamedTuple):
    """One table of the method: `tests` are those of the empty cells, row by row. The last table has no `shift`.

    `by_bland` says that a plan has come back, so that the first improving cell enters instead of the best.
    """

    plan: Shipments
    u: Sequence[Cost]
    v: Sequence[Cost]
    tests: Mapping[Route, Cost]
    shift: LoopShift | None
    by_bland: bool

    @property
    def is_tied(self) -> bool:
        """Whether another cell has the entering one's test value."""
        return self.shift is not None and list(self.tests.values()).count(self.tests[self.shift.loop[0]]) > 1


def tables(table: Balanced, plan: Shipments) -> Iterator[TestedPlan]:
    """From a basic plan to an optimal one. Bland's rule, which cannot cycle, takes over if a basis comes back."""
    seen: set[frozenset[Route]] = set()
    routes, by_bland = table.routes, False
    while True:
        by_bland = by_bland or frozenset(plan) in seen
        seen.add(frozenset(plan))
        u, v = potentials(table, plan)
        tests = {(i, j): u[i] + v[j] - table.costs[i][j] for i, j in routes if (i, j) not in plan}
        improving = {route: test for route, test in tests.items() if test > 0}
        if not improving:
            yield TestedPlan(plan, u, v, tests, None, by_bland)
            return
        shift = LoopShift.round(loop_from(min(improving) if by_bland else _best(improving), plan, plan), plan)
        yield TestedPlan(plan, u, v, tests, shift, by_bland)
        plan = shift.applied(plan)


def _best(improving: Mapping[Route, Cost]) -> Route:
    return max(improving, key=improving.__getitem__)


def potentials(table: Balanced, occupied: Collection[Route]) -> tuple[list[Cost], list[Cost]]:
    """u₁ = 0, and u + v = c in every occupied cell."""
    u: dict[int, Cost] = {0: 0}
    v: dict[int, Cost] = {}
    waiting = list(occupied)
    for i, j in waiting:
        if i in u:
            v[j] = table.costs[i][j] - u[i]
        elif j in v:
            u[i] = table.costs[i][j] - v[j]
        else:
            waiting.append((i, j))
    return [u[i] for i in range(len(u))], [v[j] for j in range(len(v))]


def loop_from(entering: Route, gaining: Collection[Route], losing: Collection[Route]) -> list[Route]:
    """A shortest loop that leaves the cell along its row, with corners that lose and gain in turn; or nothing."""
    paths, rows, columns = [[entering]], {entering[0]}, set[int]()
    for path in paths:
        i, j = path[-1]
        if len(path) % 2:
            onward = [route for route in losing if route[0] == i and route[1] not in columns]
            columns.update(route[1] for route in onward)
        elif j == entering[1]:
            return path
        else:
            onward = [route for route in gaining if route[1] == j and route[0] not in rows]
            rows.update(route[0] for route in onward)
        paths += [[*path, route] for route in onward]
    return []


def to_another_optimum(last: TestedPlan) -> LoopShift | None:
    """A shift that changes the plan and not its cost, if there is any.

    In a degenerate table it may need several empty cells at once, so any with the test value 0 may gain.
    """
    free = [route for route, test in last.tests.items() if test == 0]
    losing = [route for route, amount in last.plan.items() if amount]
    loops = (loop_from(route, gaining, losing) for gaining in (last.plan, [*last.plan, *free]) for route in free)
    return next((LoopShift.round(loop, last.plan) for loop in loops if loop), None)
