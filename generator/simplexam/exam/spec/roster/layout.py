"""Which rows of a roster are its header, its titles and its students."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from simplexam.exam.spec.roster.cells import CODE, EMAIL, digits, fold, most, name_words, own_role, role
from simplexam.model.errors import InputError, Place
from simplexam.readers.tables import Row

HEAD_ROWS = 30
# It begins with a heading, and is none.
COUNTED_TITLE = re.compile(r"(?:studenti|students)[,:]? [^;\t|]*\d", re.IGNORECASE)

_TITLE = re.compile(
    rf"#+\s|(?:seznam|skupina|list of|class list|roster|group)\s|{COUNTED_TITLE.pattern}", re.IGNORECASE
)
_TOTAL = re.compile(r"(?:celkem|total|po[čc]et)\b[^\d]{0,20}\d+[^\d]{0,20}", re.IGNORECASE)
_RULE = re.compile(r"[-–—=_+:|*─ ]{3,}")


class Wanted(NamedTuple):
    """The columns that the teacher named, each by its heading or its number."""

    name: str | None
    id: str | None

    def headings(self) -> set[str]:
        parts = [self.name or "", *(self.name or "").split(","), self.id or ""]
        return {fold(part) for part in parts if part.strip() and not part.strip().isdigit()}


def score(row: Row, wanted: Wanted) -> int:
    """How much the row looks like a header."""
    named = wanted.headings()
    own = len(row.cells) > 1 and any(own_role(cell) and cell not in ("Lang", "LANG") for cell in row.cells)
    return own + sum(2 * (heading in named) + bool(role(heading)) for heading in set(map(fold, row.cells)))


def header_of(rows: Sequence[Row], wanted: Wanted) -> Row | None:
    head = rows[:HEAD_ROWS]
    candidates = [row for row in head if (found := score(row, wanted)) > 1 or (found and not _is_data(row, head))]
    return max(candidates, key=lambda row: score(row, wanted), default=None)


def _is_data(row: Row, head: Sequence[Row]) -> bool:
    """A row with one heading in it may be that of someone called Student, or have a column that says `student`."""
    others = [other for other in head if other.cells != row.cells]

    def personal(cell: str) -> bool:
        return bool(EMAIL.fullmatch(cell) or (CODE.fullmatch(cell) and digits(cell) > 2))

    return any(
        most(personal(other.cell(k)) for other in others)
        if personal(cell)
        else role(cell) and most(other.cell(k) == cell for other in others)
        for k, cell in enumerate(row.cells)
    )


def student_rows(rows: Sequence[Row], header: Row | None, wanted: Wanted, place: Place) -> list[Row]:
    """Without the titles, the lines, the header and the total."""
    above: Sequence[Row] = ()
    if header:
        above, rows = rows[: rows.index(header)], rows[rows.index(header) + 1 :]
        # A list printed over several pages repeats its header.
        rows = [row for row in rows if not _repeats(row, header)]
    body = [row for row in rows if not _RULE.fullmatch(" ".join(row.cells))]
    if body and _TOTAL.fullmatch(" ".join(filter(None, body[-1].cells))):
        del body[-1]
    body = _untitled(body, titled=not header)
    for row in (*above[:-1], *body) if header else body:
        if sum(map(bool, set(map(role, row.cells)))) > 1:
            cause = "the roster has a second header, and this one is not on top or not the same; keep one table"
            raise InputError(cause, place=place.inside(f"row {row.number}"))
    if header and body and (stray := _stray(above, header, body)):
        cause = f"this looks like a student, but the header is below it, in row {header.number}; put the header first"
        raise InputError(cause, place=place.inside(f"row {stray.number}"))
    return body


def _repeats(row: Row, header: Row) -> bool:
    return len(row.cells) == len(header.cells) and all(
        fold(a) == fold(b) for a, b in zip(row.cells, header.cells, strict=True)
    )


def _untitled(rows: list[Row], *, titled: bool) -> list[Row]:
    """`titled` says that the first row may be the title of the whole list."""
    if len(rows) > 1 and most(len(row.cells) == 1 and row.cells[0].endswith(":") for row in rows):
        rows = [row._replace(cells=(row.cells[0].rstrip(": "), *row.cells[1:])) for row in rows]
    # Sheets may well be for `Group 1`, `Group 2` and so on.
    teams = len(rows) > 1 and all(_TITLE.match(row.cells[0]) for row in rows[1:])

    def is_title(row: Row) -> bool:
        first, cell = titled and row is rows[0], row.cells[0]
        if _TITLE.match(cell) and not (teams and cell.split()[0] == rows[-1].cells[0].split()[0]):
            return first or len(row.cells) == 1
        if len(row.cells) > 1:
            return False
        if cell.endswith(":"):
            return first or name_words(cell[:-1]) < 2
        return first and (_is_spaced_header(cell) or _heads_a_table(cell, rows[1:]))

    return [row for row in rows if not is_title(row)]


def _is_spaced_header(line: str) -> bool:
    """`Učo Jméno` above a plain list."""
    roles = set(map(role, re.split(r"\W+", line))) - {None}
    return "id" in roles and len(roles) > 1


def _heads_a_table(line: str, rows: Sequence[Row]) -> bool:
    """Words that are no name, above a column of numbers."""
    numbered = most(len(row.cells) > 1 and CODE.match(row.cells[0]) and " " not in row.cells[0] for row in rows)
    return numbered and " " in line and not name_words(line) and not re.search(r"\d{5}", line)


def _stray(above: Sequence[Row], header: Row, body: Sequence[Row]) -> Row | None:
    """A student above the header, as sorting a whole sheet or joining two lists leaves them."""

    def shape(cell: str) -> str:
        return (
            "name" if name_words(cell) else "mail" if "@" in cell else re.sub(r"\d", "9", re.sub(r"[^\W\d]", "A", cell))
        )

    columns = [k for k, cell in enumerate(header.cells) if role(cell)]
    known = {tuple(shape(row.cell(k)) for k in columns) for row in body}
    alike = [
        row
        for row in above
        if tuple(shape(row.cell(k)) for k in columns) in known and sum(name_words(row.cell(k)) for k in columns) > 1
    ]
    # In one column a title such as `Linear Programming` looks like a name, so it takes more to be sure.
    firsts = [fold(row.cell(k)) for row in (*alike, header, *body) for k in columns[:1]]
    sure = len(columns) > 1 or len(alike) > 2 or (len(firsts) > 4 and firsts == sorted(firsts))
    return alike[0] if alike and sure else None
