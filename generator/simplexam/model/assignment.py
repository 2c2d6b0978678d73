"""A table of costs or profits in which each row is to get a column of its own."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Self, cast

from simplexam.model.errors import Place, mistake_in, one_of
from simplexam.model.numbers import ONE, ZERO, strings_or_nulls, vector
from simplexam.model.problem import (
    MAX_CONSTRAINTS,
    MAX_VARIABLES,
    NON_NEGATIVE,
    Bound,
    Constraint,
    Problem,
    Sense,
    Structure,
)
from simplexam.model.serial import Json, list_in, number_in, object_in

_PROHIBITED = ("M", "m", "-", "–", "—", "−")


@dataclass(frozen=True)
class AssignmentTable(Structure):
    """A cost of None prohibits its pair. Every line of the shorter side gets a partner. `rows`, `columns` are names."""

    costs: tuple[tuple[Fraction | None, ...], ...]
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
        if m * n > MAX_VARIABLES or m + n > MAX_CONSTRAINTS:
            limits = f"{MAX_VARIABLES} cells, and {MAX_CONSTRAINTS} rows and columns together"
            raise mistake_in("assignment, costs", f"a table may have {limits}; this one is {m}×{n}")
        for field, names, count in (("rows", self.rows, m), ("columns", self.columns, n)):
            if names is not None and len(names) != count:
                raise mistake_in(f"assignment, {field}", f"{len(names)} names for {count} {field}")

    @property
    def size(self) -> tuple[int, int]:
        return len(self.costs), len(self.costs[0])

    def programme(self) -> Problem:
        """A variable for each cell, row by row. Its vertices are whole, so it needs no integer variables."""
        m, n = self.size
        cells, flat = [(i, j) for i in range(m) for j in range(n)], [cost for row in self.costs for cost in row]
        lines = tuple(
            Constraint(vector(int(cell[side] == k) for cell in cells), "=" if count == min(m, n) else "<=", ONE)
            for side, count in enumerate(self.size)
            for k in range(count)
        )
        bounds = tuple(Bound(ZERO, ZERO) if cost is None else NON_NEGATIVE for cost in flat)
        return Problem(self.sense, tuple(cost or ZERO for cost in flat), lines, bounds)

    def to_json(self) -> Json:
        names = {field: list(given) for field, given in (("rows", self.rows), ("columns", self.columns)) if given}
        return {"assignment": {"costs": list(map(strings_or_nulls, self.costs)), "sense": self.sense, **names}}

    @classmethod
    def from_json(cls, data: object) -> Self:
        inner = object_in(data, "problem", ("assignment",), ())["assignment"]
        fields = object_in(inner, "assignment", ("costs", "sense"), ("rows", "columns"))
        rows = enumerate(list_in(fields["costs"], "assignment, costs"), 1)
        costs = tuple(_costs(row, f"assignment, costs, row {i}") for i, row in rows)
        sense = cast(Sense, one_of(Place(within="assignment, sense"), fields["sense"], ("min", "max")))
        return cls(costs, sense, *(_names(fields.get(field), f"assignment, {field}") for field in ("rows", "columns")))


def _costs(data: object, part: str) -> tuple[Fraction | None, ...]:
    return tuple(
        None if entry is None or str(entry).strip() in _PROHIBITED else number_in(entry, f"{part}, entry {j}")
        for j, entry in enumerate(list_in(data, part), 1)
    )


def _names(data: object, part: str) -> tuple[str, ...] | None:
    if data is None:
        return None
    if not all(type(name) in (str, int) for name in list_in(data, part)):
        raise mistake_in(part, "expected a list of names", data)
    return tuple(map(str, list_in(data, part)))
