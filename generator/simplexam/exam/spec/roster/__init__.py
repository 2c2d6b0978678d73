"""The students of an exam, from a CSV export, an XLSX workbook or a plain list of names."""

import re
from collections.abc import Sequence
from pathlib import Path

from simplexam.exam.spec.roster import names
from simplexam.exam.spec.roster.cells import EMAIL, most
from simplexam.exam.spec.roster.columns import RosterColumns
from simplexam.exam.spec.roster.files import file_rows
from simplexam.exam.spec.roster.layout import Wanted, header_of, student_rows
from simplexam.exam.spec.roster.own_sheet import OwnSheetColumns
from simplexam.model.errors import InputError, Message, Place
from simplexam.publish.record import Student
from simplexam.readers.decoding import read_bytes
from simplexam.readers.tables import Row

MAX_STUDENTS = 5_000
MAX_BYTES = 5_000_000

# With room for titles and repeated headers.
_MOST_ROWS = MAX_STUDENTS + 500


def read_roster(
    path: Path | str, *, name_column: str | None = None, id_column: str | None = None
) -> tuple[Student, ...]:
    """The students in the file's order. Nothing is kept but the name, the ID and what their sheets need."""
    place, wanted = Place(str(path)), Wanted(name_column, id_column)
    every = file_rows(read_bytes(path, MAX_BYTES), place, wanted, _MOST_ROWS)
    header = header_of(every, wanted)
    rows = student_rows(every, header, wanted, place)
    if len(rows) > MAX_STUDENTS or len(every) == _MOST_ROWS:
        raise InputError(f"a roster may have at most {MAX_STUDENTS:,} students", place=place)
    if not rows:
        raise InputError("the roster has no students", place=place)
    columns, identifier = RosterColumns(place, header, rows).choose(wanted)
    students = names.unnumbered({row.number: _student(row, columns, identifier, place) for row in rows})
    # A column that the teacher named is taken as it is.
    if not name_column:
        students = names.separated(students)
        if doubt := _shifted(rows, columns) or names.doubts(students):
            number, reason = doubt
            cause = (
                "{name} does not look like a name: {reason}. Mend or delete the row; `name_column` keeps it as it is"
            )
            slots = {"name": repr(students[number].name[:60]), "reason": reason}
            raise InputError(Message(cause, **slots), place=place.inside(f"row {number}"))
    _check_unique(students, place)
    own = OwnSheetColumns(place, header, {*columns, identifier})
    return tuple(own.applied(students[row.number], row) for row in rows)


def _student(row: Row, columns: Sequence[int], identifier: int | None, place: Place) -> Student:
    code = "" if identifier is None else row.cell(identifier)
    student = Student(code or None, " ".join(filter(None, map(row.cell, columns))))
    names.check_characters(student, place.inside(f"row {row.number}"))
    return student


def _shifted(rows: Sequence[Row], columns: Sequence[int]) -> tuple[int, str] | None:
    """The first row with a number or an address for a name. A list of nothing but numbers is anonymous on purpose."""
    odd = [
        row
        for row in rows
        if any(re.fullmatch(r"[\d.]+", row.cell(k)) or EMAIL.fullmatch(row.cell(k)) for k in columns)
    ]
    if not odd or (len(odd) == len(rows) and most(len(row.cells) == 1 for row in rows)):
        return None
    return odd[0].number, "it holds a number or an e-mail address, so the columns may have shifted"


def _check_unique(students: names.Listed, place: Place) -> None:
    rows: dict[str, list[int]] = {}
    for number, student in students.items():
        if student.id:
            rows.setdefault(student.id.casefold(), []).append(number)
    repeats = [
        f"the ID {students[numbers[0]].id!r} repeats in rows {', '.join(map(str, numbers[:10]))}"
        for numbers in rows.values()
        if len(numbers) > 1
    ]
    if repeats:
        more = f" (and {len(repeats) - 5} more)" if len(repeats) > 5 else ""
        raise InputError(f"{'; '.join(repeats[:5])}{more}", place=place)
