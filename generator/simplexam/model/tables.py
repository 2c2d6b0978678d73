"""What the tables of the transportation and the assignment problem share."""

from collections.abc import Sequence
from fractions import Fraction

from simplexam.model.errors import mistake_in
from simplexam.model.numbers import ZERO, Vector, vector
from simplexam.model.problem import (
    MAX_CONSTRAINTS,
    MAX_VARIABLES,
    NON_NEGATIVE,
    Bound,
    Constraint,
    Problem,
    Relation,
    Sense,
)
from simplexam.model.serial import list_in, number_in

Entries = tuple[tuple[Fraction | None, ...], ...]

# What stands for a prohibited cell among the costs, and for an empty cell in a plan, besides null.
DASHES = ("-", "–", "—", "−")
PROHIBITED = ("M", "m", *DASHES)


def table_programme(sense: Sense, costs: Entries, margins: Sequence[Vector]) -> Problem:
    """A variable for each cell, row by row. `margins` are the totals of the rows, and those of the columns.

    The side with the larger sum has inequalities, and a prohibited cell is fixed at 0.
    """
    cells = [(i, j) for i in range(len(costs)) for j in range(len(costs[0]))]
    flat, least, rows = [cost for row in costs for cost in row], min(map(sum, margins)), []
    for side, totals in enumerate(margins):
        relation: Relation = "<=" if sum(totals) > least else "="
        rows += [Constraint(vector(int(at[side] == k) for at in cells), relation, b) for k, b in enumerate(totals)]
    bounds = tuple(Bound(ZERO, ZERO) if cost is None else NON_NEGATIVE for cost in flat)
    return Problem(sense, tuple(cost or ZERO for cost in flat), tuple(rows), bounds)


def check_table_size(m: int, n: int, part: str) -> None:
    if m * n > MAX_VARIABLES or m + n > MAX_CONSTRAINTS:
        limits = f"{MAX_VARIABLES} cells, and {MAX_CONSTRAINTS} rows and columns together"
        raise mistake_in(part, f"a table may have {limits}; this one is {m}×{n}")


def entries_in(data: object, part: str, blanks: tuple[str, ...] = PROHIBITED) -> Entries:
    return tuple(
        tuple(
            None
            if entry is None or (isinstance(entry, str) and entry.strip() in blanks)
            else number_in(entry, f"{part}, row {i}, entry {j}")
            for j, entry in enumerate(list_in(row, f"{part}, row {i}"), 1)
        )
        for i, row in enumerate(list_in(data, part), 1)
    )


def names_in(data: object, part: str) -> tuple[str, ...] | None:
    if data is None:
        return None
    if not all(type(name) in (str, int) and str(name).strip() for name in list_in(data, part)):
        raise mistake_in(part, "expected a list of non-empty strings", data)
    return tuple(map(str, list_in(data, part)))
