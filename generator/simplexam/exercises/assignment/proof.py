"""A table solved, with every part of the answer checked on the table as it was given."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import lcm

from simplexam.exercises.assignment import solve
from simplexam.exercises.assignment.solve import CoveredSquare, Matching
from simplexam.model.assignment import AssignmentTable
from simplexam.model.errors import verify
from simplexam.model.numbers import ZERO, Vector

Pairs = list[tuple[int, int]]


@dataclass(frozen=True)
class HungarianRun:
    """The method works in integers: the table's numbers times `scale`."""

    table: AssignmentTable

    @cached_property
    def scale(self) -> int:
        return lcm(*(cost.denominator for row in self.table.costs for cost in row if cost is not None))

    @cached_property
    def whole(self) -> solve.Square:
        return [[None if cost is None else int(cost * self.scale) for cost in row] for row in self.table.costs]

    @cached_property
    def square(self) -> solve.Square:
        return solve.prepared(self.whole, self.table.sense == "max")

    @cached_property
    def stages(self) -> list[CoveredSquare]:
        return solve.hungarian(self.square)

    @property
    def is_feasible(self) -> bool:
        return len(self.stages[-1].boxed) == len(self.square)

    @property
    def top(self) -> Fraction:
        """What profits are subtracted from."""
        return self.exact(solve.largest(self.whole))

    def exact(self, number: int) -> Fraction:
        return Fraction(number, self.scale)

    def entries(self, stage: CoveredSquare) -> solve.Square:
        return solve.reduced(self.square, stage.u, stage.v)

    @cached_property
    def boxed(self) -> Matching:
        """The assignment in the last square, dummy lines included."""
        last = self.stages[-1]
        return solve.first_assignment(solve.zeros_of(self.entries(last)), last.boxed, self.table.size)

    @cached_property
    def pairs(self) -> Pairs:
        """Optimal, since a feasible solution of the dual has the same value."""
        pairs, (u, v), (m, n) = solve.real_pairs(self.boxed, self.table.size), self.duals, self.table.size
        sign = 1 if self.table.sense == "min" else -1
        cells = ((i, j, cost) for i, row in enumerate(self.table.costs) for j, cost in enumerate(row))
        slacks = [cost - u[i] - v[j] for i, j, cost in cells if cost is not None]
        # The lines of the longer side are inequalities.
        slacks += [-dual for dual in (v if m < n else u if m > n else ())]
        verify(all(sign * slack >= 0 for slack in slacks), "the reductions are feasible in the dual")
        verify(self.total(pairs) == sum(u) + sum(v), "the assignment is as good as the dual's bound")
        return pairs

    @cached_property
    def duals(self) -> tuple[Vector, Vector]:
        """All that was subtracted from each row and column, in the terms of the given table."""
        (m, n), last = self.table.size, self.stages[-1]
        shift = max(last.v) if m < n else -max(last.u) if m > n else 0
        u, v = [self.exact(off + shift) for off in last.u[:m]], [self.exact(off - shift) for off in last.v[:n]]
        if self.table.sense == "min":
            return tuple(u), tuple(v)
        top = self.top
        return tuple(top * (m <= n) - off for off in u), tuple(top * (m > n) - off for off in v)

    @cached_property
    def other(self) -> Pairs | None:
        """Another optimum. If there is none, prohibiting any pair of the first must make things worse."""
        zeros, size, best = solve.zeros_of(self.entries(self.stages[-1])), self.table.size, self.total(self.pairs)
        if found := next(solve.other_assignments(zeros, self.boxed, size), None):
            other = solve.real_pairs(found, size)
            verify(other != self.pairs and self.total(other) == best, "the other assignment is as good")
            return other
        rivals = (self._without(pair) for pair in self.pairs)
        verify(all(not one.is_feasible or one.total(one.pairs) != best for one in rivals), "the optimum is unique")
        return None

    @cached_property
    def shortage(self) -> tuple[list[int], list[int]]:
        """Lines of the shorter side, and the fewer partners that are permitted to them, as in Hall's theorem."""
        (m, n), lines, costs = self.table.size, self.stages[-1].lines, self.table.costs
        if m > n:
            lines, costs = solve.CoverLines(lines.columns, lines.rows), tuple(zip(*costs, strict=True))
        needy = [k for k in range(len(costs)) if k not in lines.rows]
        partners = sorted({j for k in needy for j, cost in enumerate(costs[k]) if cost is not None})
        verify(len(partners) < len(needy), "some lines have too few partners")
        return needy, partners

    def total(self, pairs: Pairs) -> Fraction:
        costs = [cost for i, j in pairs if (cost := self.table.costs[i][j]) is not None]
        counts = {len(costs), len(pairs), *(len(set(side)) for side in zip(*pairs, strict=True))}
        verify(counts == {min(self.table.size)}, "the pairs are a permitted assignment")
        return sum(costs, ZERO)

    def _without(self, pair: tuple[int, int]) -> "HungarianRun":
        rows = enumerate(self.table.costs)
        costs = tuple(tuple(None if (i, j) == pair else cost for j, cost in enumerate(row)) for i, row in rows)
        return HungarianRun(replace(self.table, costs=costs))
