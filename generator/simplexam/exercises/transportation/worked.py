"""A table solved from its first plan to its last, and checked."""

from dataclasses import dataclass
from functools import cached_property

from simplexam.exercises.transportation import certificate, solve, starts
from simplexam.exercises.transportation.solve import LoopShift, TestedPlan
from simplexam.exercises.transportation.starts import Balanced, Cost, FirstPlan, Shipments
from simplexam.model.errors import require
from simplexam.model.numbers import BigM, Matrix, vector
from simplexam.model.transport import TransportTable


@dataclass(frozen=True)
class WorkedTable:
    """Each part is worked out when it is first asked for."""

    table: TransportTable
    start: str

    @cached_property
    def balanced(self) -> Balanced:
        return Balanced.of(self.table)

    @cached_property
    def first(self) -> FirstPlan:
        if self.start != "given":
            return starts.first_plan(self.balanced, self.start)
        require(self.table.plan is not None, "a plan is given")
        return starts.given_plan(self.table, self.balanced)

    @cached_property
    def first_cost(self) -> Cost:
        return certificate.checked_cost(self.table, self.first.plan)

    @cached_property
    def tables(self) -> list[TestedPlan]:
        found = list(solve.tables(self.balanced, self.first.plan))
        certificate.check_optimal(self.table, found[-1].plan, found[-1].u, found[-1].v)
        return found

    @property
    def shifts(self) -> list[LoopShift]:
        return [one.shift for one in self.tables if one.shift]

    @property
    def optimum(self) -> Shipments:
        return self.tables[-1].plan

    @cached_property
    def least_cost(self) -> Cost:
        return self.balanced.total(self.optimum)

    @property
    def is_feasible(self) -> bool:
        return not isinstance(self.least_cost, BigM)

    @cached_property
    def onward(self) -> LoopShift | None:
        """The shift to another optimal plan, if there is one."""
        if not self.is_feasible:
            return None
        last = self.tables[-1]
        if shift := solve.to_another_optimum(last):
            certificate.check_another(self.table, last.plan, shift.applied(last.plan))
        else:
            certificate.check_unique(self.table, last.plan, last.u, last.v)
        return shift

    @property
    def another(self) -> Shipments | None:
        return self.onward.applied(self.optimum) if self.onward else None

    def amounts(self, plan: Shipments) -> Matrix:
        """Without the dummy line."""
        m, n = self.table.size
        return tuple(vector(plan.get((i, j), 0) for j in range(n)) for i in range(m))
