"""A table of costs or profits in which each row is to get a column of its own."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Self, cast

from simplexam.model.errors import Place, mistake_in, one_of
from simplexam.model.numbers import ONE, strings_or_nulls
from simplexam.model.problem import Problem, Sense, Structure
from simplexam.model.serial import Json, object_in
from simplexam.model.tables import Entries, check_table_size, entries_in, names_in, table_programme


@dataclass(frozen=True)
class AssignmentTable(Structure):
    """A cost of None prohibits its pair. Every line of the shorter side gets a partner. `rows`, `columns` are names."""

    costs: Entries
    sense: Sense = "min"
    rows: tuple[str, ...] | None = None
    columns: tuple[str, ...] | None = None
    kind = "assignment"

    def __post_init__(self) -> None:
        if not self.costs or not self.costs[0]:
            raise mistake_in("assignment, costs", "expected at least one row and one column")
        m, n = self.size
        for number, row in enumerate(self.costs, 1):
            if len(row) != n:
                raise mistake_in(f"assignment, costs, row {number}", f"{len(row)} entries, but row 1 has {n}")
        check_table_size(m, n, "assignment, costs")
        for field, names, count in (("rows", self.rows, m), ("columns", self.columns, n)):
            if names is not None and len(names) != count:
                raise mistake_in(f"assignment, {field}", f"{len(names)} names for {count} {field}")

    @property
    def size(self) -> tuple[int, int]:
        return len(self.costs), len(self.costs[0])

    def programme(self) -> Problem:
        """Its vertices are whole, so it needs no integer variables."""
        return table_programme(self.sense, self.costs, [(ONE,) * count for count in self.size])

    def to_json(self) -> Json:
        names = {field: list(given) for field, given in (("rows", self.rows), ("columns", self.columns)) if given}
        return {"assignment": {"costs": list(map(strings_or_nulls, self.costs)), "sense": self.sense, **names}}

    @classmethod
    def from_json(cls, data: object) -> Self:
        inner = object_in(data, "problem", ("assignment",), ())["assignment"]
        fields = object_in(inner, "assignment", ("costs", "sense"), ("rows", "columns"))
        costs = entries_in(fields["costs"], "assignment, costs")
        sense = cast(Sense, one_of(Place(within="assignment, sense"), fields["sense"], ("min", "max")))
        return cls(
            costs, sense, *(names_in(fields.get(field), f"assignment, {field}") for field in ("rows", "columns"))
        )
