"""A transportation problem as its table: suppliers in rows, customers in columns."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import ClassVar, Self

from simplexam.model.errors import mistake_in
from simplexam.model.numbers import ZERO, Vector, strings, strings_or_nulls
from simplexam.model.problem import Problem, Structure
from simplexam.model.serial import Json, list_in, object_in, vector_in
from simplexam.model.tables import DASHES, Entries, check_table_size, entries_in, names_in, table_programme

# A supplier and a customer, counted from 0.
Route = tuple[int, int]


@dataclass(frozen=True)
class TransportTable(Structure):
    """A cost of None prohibits the route. `suppliers` and `customers` are names, in any characters.

    `plan` is a basic feasible plan to start from, without a dummy line. None in it is an empty cell.
    """

    costs: Entries
    supply: Vector
    demand: Vector
    suppliers: tuple[str, ...] | None = None
    customers: tuple[str, ...] | None = None
    plan: Entries | None = None
    kind: ClassVar[str] = "transportation"

    def __post_init__(self) -> None:
        m, n = self.size
        for part, amounts, names in (("supply", self.supply, self.suppliers), ("demand", self.demand, self.customers)):
            if not amounts:
                raise mistake_in(part, "expected at least one amount")
            for k, amount in enumerate(amounts, 1):
                if amount < 0:
                    raise mistake_in(f"{part}, entry {k}", f"an amount cannot be negative, found {amount}", amount)
            if names is not None and len(names) != len(amounts):
                field = "suppliers" if part == "supply" else "customers"
                raise mistake_in(field, f"expected a name for each {part}: {len(amounts)}, found {len(names)}")
        check_table_size(m, n, "costs")
        self._check_shape("costs", self.costs)
        if self.plan is not None:
            self._check_shape("plan", self.plan)
            self._check_plan(self.plan)

    @property
    def size(self) -> tuple[int, int]:
        return len(self.supply), len(self.demand)

    @property
    def surplus(self) -> Fraction:
        """How far the supply exceeds the demand. A shortage is negative."""
        return sum(self.supply, ZERO) - sum(self.demand, ZERO)

    def programme(self) -> Problem:
        m, n = self.size
        names = tuple(f"x{i}{'_' * (max(m, n) > 9)}{j}" for i in range(1, m + 1) for j in range(1, n + 1))
        return replace(table_programme("min", self.costs, (self.supply, self.demand)), names=names)

    def to_json(self) -> Json:
        table: Json = {
            "costs": list(map(strings_or_nulls, self.costs)),
            "supply": strings(self.supply),
            "demand": strings(self.demand),
        }
        for field, names in (("suppliers", self.suppliers), ("customers", self.customers)):
            if names is not None:
                table[field] = list(names)
        if self.plan is not None:
            table["plan"] = list(map(strings_or_nulls, self.plan))
        return {self.kind: table}

    @classmethod
    def from_json(cls, data: object) -> Self:
        table = object_in(data, "problem", (cls.kind,), ())[cls.kind]
        fields = object_in(table, cls.kind, ("costs", "supply", "demand"), ("suppliers", "customers", "plan"))
        check_table_size(len(list_in(fields["supply"], "supply")), len(list_in(fields["demand"], "demand")), "costs")
        return cls(
            entries_in(fields["costs"], "costs"),
            vector_in(fields["supply"], "supply"),
            vector_in(fields["demand"], "demand"),
            names_in(fields.get("suppliers"), "suppliers"),
            names_in(fields.get("customers"), "customers"),
            None if fields.get("plan") is None else entries_in(fields["plan"], "plan", ("", *DASHES)),
        )

    def _check_shape(self, part: str, rows: Entries) -> None:
        m, n = self.size
        if len(rows) != m:
            raise mistake_in(part, f"expected a row for each supply: {m}, found {len(rows)}")
        for i, row in enumerate(rows, 1):
            if len(row) != n:
                raise mistake_in(f"{part}, row {i}", f"expected an entry for each demand: {n}, found {len(row)}")

    def _check_plan(self, plan: Entries) -> None:
        used = {(i, j): amount for i, row in enumerate(plan) for j, amount in enumerate(row) if amount}
        for (i, j), amount in used.items():
            if amount < 0 or self.costs[i][j] is None:
                cause = f"an amount cannot be negative, found {amount}" if amount < 0 else "this route is prohibited"
                raise mistake_in(f"plan, row {i + 1}, entry {j + 1}", cause, amount)
        sides = (("row", "supply", self.supply, self.surplus > 0), ("column", "demand", self.demand, self.surplus < 0))
        for side, (line, name, amounts, spare) in enumerate(sides):
            for k, amount in enumerate(amounts):
                total = sum(x for at, x in used.items() if at[side] == k)
                if total > amount or (total < amount and not spare):
                    raise mistake_in(f"plan, {line} {k + 1}", f"it adds up to {total}, but the {name} is {amount}")
        # What the plan leaves over occupies the dummy line.
        m, n = self.size
        left = [(i, n) for i in range(m) if sum(filter(None, plan[i])) < self.supply[i]]
        left += [(m, j) for j in range(n) if sum(row[j] or 0 for row in plan) < self.demand[j]]
        if closing := sorted(used.keys() - set(without_loops([*left, *used]))):
            i, j = closing[0]
            raise mistake_in(f"plan, row {i + 1}, entry {j + 1}", "this cell closes a loop, so the plan is not basic")


def without_loops(routes: Iterable[Route]) -> list[Route]:
    """Those of the routes that close no loop with the ones kept before them."""
    # Each row and column points towards the one that stands for all those linked with it. Column j is ~j.
    towards: dict[int, int] = {}
    kept = []
    for i, j in routes:
        row, column = i, ~j
        while row in towards:
            row = towards[row]
        while column in towards:
            column = towards[column]
        if row != column:
            towards[column] = row
            kept.append((i, j))
    return kept
