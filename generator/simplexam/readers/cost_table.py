"""A table of costs, as CSV or pasted from a spreadsheet: with margins a transportation problem, else an assignment."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

from simplexam.model.assignment import AssignmentTable
from simplexam.model.errors import InputError, Place
from simplexam.model.numbers import parse_number
from simplexam.model.problem import MAX_CONSTRAINTS
from simplexam.model.transport import TransportTable
from simplexam.readers.builder import Reading
from simplexam.readers.tables import Row, csv_rows
from simplexam.readers.tokens import quoted

_SUPPLY = r"suppl(?:y|ies)|capacit(?:y|ies)|availab\w+|stock|kapacit[ay]|zasob[ay]|nabidka|ponuka|a_?i"
_DEMAND = r"demands?|require\w+|needs?|orders?|pozadav\w+|poziadav\w+|poptavka|dopyt|potreb[ay]|spotreba|b_?j"
_TOTAL = r"totals?|sum|suma|celkem|spolu|soucet|σ|∑"
_GAIN = r"\b(?:max\w*|profits?|gains?|scores?|points|revenues?|zisk\w*|vynos\w*|trzb\w+|body|bodu|uzit\w+|vykon\w*)\b"
# What heads a simplex tableau, or the coefficients of a programme.
_OF_A_PROGRAMME = r"rhs|b|z|-z|basis|baze|ps|prava strana|objective|ucelova funkce"
_PROHIBITED = ("m", "-", "–", "—", "−", "x", "×", "∞", "inf")
_NUMBER = re.compile(r"[-+−]?(?:\d{1,3}(?: \d{3})+|\d+)(?:[.,]\d+|/\d+)?")
_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}(?:,\d{3}|\.\d\d0)")


def read_cost_table(text: str, file: str) -> Reading:
    try:
        return _Sheet(_rows(text, file)).reading()
    except InputError as error:
        raise (error if error.place and error.place.file else error.at(Place(file))) from None


def _rows(text: str, file: str) -> list[Row]:
    """Split at the separator that brings out the most numbers, and as rectangular as it can."""
    text = re.sub(r"(?i)\A\s*sep=.", "", text)
    text = re.sub(r"(?m)^[ |:+]*-{3}[-|:+ ]*$", "", text)
    bare = re.sub(r"(?m)^ *\||\| *$", "", text)
    spaced = [re.sub(gap, "\t", re.sub(r"(?m)^ +| +$", "", text)) for gap in (" {2,}", " +")]
    ways = [(text, "\t"), (text, ";"), (bare, "|"), (text, ","), *((one, "\t") for one in spaced)]

    def merit(way: tuple[str, str]) -> tuple[bool, Fraction]:
        lines = [line.split(way[1]) for line in way[0].splitlines() if line.strip()][:40]
        cells = [cell.strip(' "') for line in lines for cell in line if cell.strip()]
        is_split = 2 * sum(len(line) > 1 for line in lines) > len(lines)
        # Tabs, semicolons and bars never stand in a table by chance.
        return is_split, Fraction(2) if way in ways[:3] else Fraction(sum(map(_is_entry, cells)), len(cells))

    rows = list(islice(csv_rows(*max(ways, key=merit), file), MAX_CONSTRAINTS + 1))
    if len(rows) > MAX_CONSTRAINTS:
        raise InputError(f"a table may have at most {MAX_CONSTRAINTS} rows")
    return rows


class _Sheet:
    """The rows without the title and the header, and without their labels, which are in `labels`."""

    def __init__(self, rows: list[Row]) -> None:
        start = next((k for k, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), 0)
        self.title, rows = [cell for row in rows[:start] for cell in row.cells if cell], rows[start:]
        indent = min(next(j for j, cell in enumerate(row.cells) if cell) for row in rows)
        rows = [row._replace(cells=row.cells[indent:]) for row in rows]
        self.header = rows.pop(0).cells if len(rows) > 1 and _is_header(rows) else ()
        width = max(len(row.cells) for row in rows)
        self.labels: list[str] = []
        if _has_labels(self.header, rows):
            if _is_entry(rows[-1].cells[0]) and not _is_entry(rows[0].cells[0]) and len(rows[-1].cells) < width - 1:
                # Lined up with spaces, the demands have lost the empty cell before them.
                rows[-1] = rows[-1]._replace(cells=("", *rows[-1].cells))
            self.labels = [row.cells[0] for row in rows]
            rows, width = [row._replace(cells=row.cells[1:]) for row in rows], width - 1
            short = len(self.header) < width or (len(self.header) == width and not self._lacks_its_last_name(rows))
            if self.header and self.header[0] and short:
                self.header = ("", *self.header)
            self.title, self.header = [*self.title, *self.header[:1]], self.header[1:]
        if len(self.header) > width:
            raise InputError(f"the column {quoted(self.header[-1])} has no numbers")
        self.rows, self.width = rows, width

    def _lacks_its_last_name(self, rows: Sequence[Row]) -> bool:
        """Whether the header stops before the supplies, rather than starts after the labels."""
        return len(rows[-1].cells) < len(rows[0].cells) and not _is(f"{_SUPPLY}|{_TOTAL}", self.header[-1])

    def reading(self) -> Reading:
        column, row = (self.header or ("",))[-1], (self.labels or [""])[-1]
        if any(_is(_OF_A_PROGRAMME, word) for word in (column, row)) and any(map(_is_variable, self.header)):
            raise InputError("this is the table of a programme; write it as rows, such as 2 x1 + x2 <= 4")
        for word in (*self.header[:-1], *self.labels[:-1]):
            if _is(f"{_SUPPLY}|{_DEMAND}|{_TOTAL}", word) and len(word) > 3:
                raise InputError(f"{quoted(word)} must be the last column or the last row, beside the costs")
        gains = any(re.search(_GAIN, _plain(words)) for words in self.title)
        if not self._has_margins(column, row):
            costs = tuple(self._costs(one, self.width) for one in self.rows)
            rows, columns = self._names(self.labels, len(costs)), self._names(self.header, self.width)
            table = AssignmentTable(costs, "max" if gains else "min", rows, columns)
            return Reading(table.posed(), "table", remarks=(_AS_GAINS if gains else _AS_COSTS,))
        if gains:
            raise InputError("a transportation table holds costs; write profits as negative costs, and head it so")
        return self._transport(turned=_is(_DEMAND, column) or _is(_SUPPLY, row))

    def _has_margins(self, column: str, row: str) -> bool:
        last = self.rows[-1].cells
        if any(_is(f"{_SUPPLY}|{_DEMAND}|{_TOTAL}", word) for word in (column, row)) or len(last) == self.width - 1:
            return True
        if len(last) < self.width or not all(_NUMBER.fullmatch(cell) for cell in last) or len(self.rows) < 3:
            return False
        # The corner is the total of both margins.
        side = [one.cell(self.width - 1) for one in self.rows[:-1]]
        sums = (
            sum(_number(cell, self.rows[-1]) for cell in cells if _NUMBER.fullmatch(cell))
            for cells in (side, last[:-1])
        )
        return all(total == _number(last[-1], self.rows[-1]) for total in sums)

    def _transport(self, *, turned: bool) -> Reading:
        *body, foot = self.rows
        n = self.width - 1
        if not body or not n:
            raise InputError("expected the costs, with the supplies to their right and the demands below them")
        costs = [self._costs(row, n) for row in body]
        right = tuple(_number(row.cell(n), row, n) for row in body)
        below = tuple(_number(foot.cell(j), foot, j) for j in range(n))
        corner = foot.cell(n)
        if _NUMBER.fullmatch(corner) and _number(corner, foot, n) not in (0, sum(right), sum(below)):
            cause = f"the corner holds {corner}, the total of neither margin; is the last row or column missing?"
            raise InputError(cause, place=Place(within=f"row {foot.number}"))
        rows, columns = self._names(self.labels, len(body)), self._names(self.header, n)
        if turned:
            costs, right, below, rows, columns = list(zip(*costs, strict=True)), below, right, columns, rows
        table = TransportTable(tuple(costs), right, below, rows, columns)
        return Reading(table.posed(), "table", remarks=(_AS_TURNED if turned else _AS_TRANSPORT,))

    def _costs(self, row: Row, count: int) -> tuple[Fraction | None, ...]:
        cells = map(row.cell, range(count))
        return tuple(None if cell.lower() in _PROHIBITED else _number(cell, row, j) for j, cell in enumerate(cells))

    def _names(self, names: Sequence[str], count: int) -> tuple[str, ...] | None:
        return tuple(names[:count]) if len(names) >= count and all(names[:count]) else None


_AS_COSTS = (
    "Read as an assignment problem with the least total. For the greatest, write max above the table; "
    "for a transportation problem, add the supplies on the right and the demands below."
)
_AS_GAINS = "Read as an assignment problem with the greatest total, as its heading suggests."
_AS_TRANSPORT = "Read as a transportation problem, with the supplies on the right and the demands below."
_AS_TURNED = "Read as a transportation problem with the suppliers in the columns, which the key has in the rows."


def _is_header(rows: Sequence[Row]) -> bool:
    """One mistyped number does not make a row of costs a header."""
    corner, *cells = rows[0].cells
    words = sum(bool(cell) and not _is_entry(cell) for cell in cells)
    numbered = _counts(cells) and not _is_entry(corner) and (len(cells) > 2 or not corner)
    alone = not any(_NUMBER.fullmatch(cell) for cell in cells) and (words > 0 or not _is_entry(corner))
    return not corner or numbered or alone or (bool(cells) and _is(f"{_SUPPLY}|{_DEMAND}|{_TOTAL}", cells[-1]))


def _has_labels(header: Sequence[str], rows: Sequence[Row]) -> bool:
    first = [row.cells[0] for row in rows]
    if not first[-1] or _is(f"{_SUPPLY}|{_DEMAND}|{_TOTAL}", first[-1]) or (header and not header[0]):
        return True
    if header and (len(header) < len(rows[0].cells) - 1 or (_counts(first) and len(first) > 2)):
        return True
    return not any(_NUMBER.fullmatch(cell) for cell in first[:-1] or first) and not all(map(_is_entry, first))


def _counts(cells: Sequence[str]) -> bool:
    return list(cells) == [str(k) for k in range(1, len(cells) + 1)]


def _is_entry(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell)) or cell.lower() in _PROHIBITED


def _is_variable(cell: str) -> bool:
    return _is(r"[xy]_?\d*", cell)


def _is(words: str, cell: str) -> bool:
    """Whether the cell is one of the words, perhaps with a unit or a word beside it."""
    return bool(
        re.fullmatch(rf"(?:(?:total|max\.?|celkov[ay]) )?(?:{words})(?::| ?[(\[].*| a_?i| b_?j)?", _plain(cell))
    )


def _plain(cell: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", cell.lower()) if not unicodedata.combining(c))


def _number(cell: str, row: Row, column: int = 0) -> Fraction:
    """`column` counts the numbers of the row from 0."""
    place = Place(within=f"row {row.number}, entry {column + 1}")
    if not cell:
        raise InputError("the cell is empty; write a number, or M for a prohibited cost", place=place)
    if _THOUSANDS.fullmatch(cell):
        raise InputError(f"{quoted(cell)} is ambiguous: write {re.sub('[.,]', '', cell)}, or a fraction", place=place)
    try:
        return parse_number(cell.replace(" ", "").replace(",", ".") if _NUMBER.fullmatch(cell) else cell)
    except InputError as error:
        raise error.at(place) from None
