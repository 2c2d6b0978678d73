"""The problem that a table of costs poses: with margins a transportation problem, else an assignment."""

import re
from collections.abc import Sequence
from fractions import Fraction

from simplexam.model.assignment import AssignmentTable
from simplexam.model.errors import InputError, Place
from simplexam.model.numbers import parse_number
from simplexam.model.transport import TransportTable
from simplexam.readers.builder import Reading, listed
from simplexam.readers.costs.cells import read_rows
from simplexam.readers.costs.layout import CostLayout
from simplexam.readers.costs.words import (
    DEMAND,
    GAME,
    MARGIN,
    NUMBER,
    PROHIBITED,
    QUANTITY,
    SUPPLY,
    counts,
    is_series,
    plain,
    says,
    sense_of,
)
from simplexam.readers.tables import Row
from simplexam.readers.tokens import quoted

_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}(?:,\d{3}|\.\d\d0)")

_NO_MARGINS = "expected the costs, with the supplies to their right and the demands below them"
_AS_COSTS = (
    "Read as an assignment problem with the least total. For the greatest, write max above the table; "
    "for a transportation problem, add the supplies on the right and the demands below."
)
_AS_GAINS = "Read as an assignment problem with the greatest total, as its heading suggests."
_AS_TRANSPORT = "Read as a transportation problem, with the supplies on the right and the demands below."
_AS_TURNED = "Read as a transportation problem with the suppliers in the columns, which the key has in the rows."


def read_cost_table(text: str, file: str) -> Reading:
    try:
        return _reading(CostLayout(read_rows(text, file)))
    except InputError as error:
        raise (error if error.place and error.place.file else error.at(Place(file))) from None


def _reading(sheet: CostLayout) -> Reading:
    _refuse_other_problems(sheet)
    _refuse_misplaced_margins(sheet)
    sense = sense_of(sheet.around)
    if not _has_margins(sheet):
        costs = tuple(_costs(row, sheet.width) for row in sheet.rows)
        table = AssignmentTable(costs, sense, _names(sheet.labels, len(costs)), _names(sheet.header, sheet.width))
        reading = Reading(table.posed(), "table", remarks=(_AS_GAINS if sense == "max" else _AS_COSTS,))
    elif sense == "max":
        raise InputError("a transportation table holds costs; write profits as negative costs, and head it so")
    else:
        reading = _transport(sheet)
    if numbers := [name for name in (*sheet.header, *sheet.labels) if NUMBER.fullmatch(name)]:
        reading = reading.remarking(f"These numbers were taken as names of rows or columns: {listed(numbers)}.")
    return reading.remarking_unread("Sentences", [text for text in sheet.around if text.count(" ") > 3])


def _refuse_other_problems(sheet: CostLayout) -> None:
    header, labels = sheet.header, sheet.labels
    if any(re.search(GAME, plain(text)) for text in (*sheet.around, *header, *labels)):
        raise InputError("this is the matrix of a game, not a table of costs")
    is_headed = len(header) < sheet.width or any(
        says("b|-?z|ps", names[-1]) and not is_series(names[-2:]) for names in (header, labels) if names
    )
    if (is_headed and any(says(r"x_?1?", name) for name in header)) or _is_a_tableau(sheet.rows):
        raise InputError("this is the table of a programme; write it as rows, such as 2 x1 + x2 <= 4")
    if word := next((name for name in (*labels, *header) if says(QUANTITY, name)), None):
        raise InputError(
            f"a table of costs has no row or column {quoted(word)}; "
            "write a programme as rows, such as 2 x1 + x2 <= 4, and a network in JSON"
        )


def _is_a_tableau(rows: Sequence[Row]) -> bool:
    """Whether all rows but one have a unit column, among other numbers than 0 and 1."""
    columns = list(zip(*(row.cells for row in rows), strict=False))
    units = {column for column in columns if sorted(column) == ["0"] * (len(rows) - 1) + ["1"]}
    return len(columns) > len(rows) > 2 and len(units) >= len(rows) - 1 and bool(set().union(*columns) - {"0", "1"})


def _refuse_misplaced_margins(sheet: CostLayout) -> None:
    for word in (*sheet.header[:-1], *sheet.labels[:-1]):
        if says(MARGIN, word) and len(word) > 3:
            raise InputError(f"{quoted(word)} must be the last column or the last row, beside the costs")
    sides = sheet.header, sheet.labels
    if all(names and all(map(NUMBER.fullmatch, names)) for names in sides) and not any(map(counts, sides)):
        raise InputError("numbers head the rows and the columns; supplies belong on the right, and demands below")


def _has_margins(sheet: CostLayout) -> bool:
    n, (*body, foot) = sheet.width - 1, sheet.rows
    if any(names and says(MARGIN, names[-1]) for names in (sheet.header, sheet.labels)):
        return True
    if len(sheet.header) > n and is_series(sheet.header) and is_series(sheet.labels):
        return False
    if len(foot.cells) == n:
        return True
    margins = [row.cell(n) for row in body], foot.cells[:n]
    if len(body) < 2 or len(foot.cells) < n or not all(NUMBER.fullmatch(cell) for cells in margins for cell in cells):
        return False
    right, below = _margins(body, foot, n)
    (*_, corner), totals = _costs(foot, n + 1), {sum(right), sum(below)}
    # Amounts that exceed every cost need less proof from the corner.
    stand_out = all(cost is None or cost < min(right + below) for row in body for cost in _costs(row, n))
    return totals == {corner} or (stand_out and n > 1 and corner in (None, *totals))


def _transport(sheet: CostLayout) -> Reading:
    n, (*body, foot) = sheet.width - 1, sheet.rows
    if not body or not n:
        raise InputError(_NO_MARGINS)
    costs = [_costs(row, n) for row in body]
    right, below = _margins(body, foot, n)
    corner, place = foot.cell(n), Place(within=f"row {foot.number}")
    if NUMBER.fullmatch(corner) and corner not in (f"{sum(right)}/{sum(below)}", f"{sum(below)}/{sum(right)}"):
        if _number(corner, foot, n) not in (0, sum(right), sum(below)):
            cause = f"the corner holds {corner}, the total of neither margin; is the last row or column missing?"
            raise InputError(cause, place=place)
        if is_series(sheet.labels):
            raise InputError(_NO_MARGINS)
    turned_costs = list(zip(*costs, strict=True))
    sums = [tuple(sum(filter(None, line)) for line in lines) for lines in (costs, turned_costs)]
    if min(len(body), n) > 1 and (sums[0] == right or sums[1] == below):
        raise InputError("a margin only adds up the table; delete it, or write the supplies and demands there")
    rows, columns = _names(sheet.labels, len(body)), _names(sheet.header, n)
    turned = says(DEMAND, (sheet.header or [""])[-1]) or says(SUPPLY, (sheet.labels or [""])[-1])
    if turned:
        costs, right, below, rows, columns = turned_costs, below, right, columns, rows
    table = TransportTable(tuple(costs), right, below, rows, columns)
    return Reading(table.posed(), "table", remarks=(_AS_TURNED if turned else _AS_TRANSPORT,))


def _margins(body: Sequence[Row], foot: Row, n: int) -> tuple[tuple[Fraction, ...], tuple[Fraction, ...]]:
    return tuple(_number(row.cell(n), row, n) for row in body), tuple(_number(foot.cell(j), foot, j) for j in range(n))


def _costs(row: Row, count: int) -> tuple[Fraction | None, ...]:
    cells = map(row.cell, range(count))
    return tuple(None if cell.lower() in PROHIBITED else _number(cell, row, j) for j, cell in enumerate(cells))


def _names(names: Sequence[str], count: int) -> tuple[str, ...] | None:
    return tuple(names[:count]) if len(names) >= count and all(names[:count]) else None


def _number(cell: str, row: Row, column: int) -> Fraction:
    """`column` counts the numbers of the row from 0."""
    place = Place(within=f"row {row.number}, entry {column + 1}")
    if not cell:
        raise InputError("the cell is empty; write a number, or M for a prohibited cost", place=place)
    if _THOUSANDS.fullmatch(cell):
        raise InputError(f"{quoted(cell)} is ambiguous: write {re.sub('[.,]', '', cell)}, or a fraction", place=place)
    try:
        return parse_number(cell.replace(" ", "").replace(",", ".") if NUMBER.fullmatch(cell) else cell)
    except InputError as error:
        raise error.at(place) from None
