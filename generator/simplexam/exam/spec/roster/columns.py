"""The columns of a roster that hold the name and the ID."""

import re
from collections.abc import Sequence

from simplexam.exam.spec.roster.cells import (
    CODE,
    EMAIL,
    TIME,
    counts_up,
    digits,
    fold,
    most,
    name_words,
    own_role,
    role,
)
from simplexam.exam.spec.roster.layout import HEAD_ROWS, Wanted
from simplexam.model.errors import InputError, Message, Place
from simplexam.readers.tables import Row

_PART_OF_NAME = re.compile("prijmeni|priezvisko|surname|lastname|familyname|^last$")


class RosterColumns:
    """Finds the columns of the name and of the ID. Columns with nothing in them do not count."""

    def __init__(self, place: Place, header: Row | None, rows: Sequence[Row]) -> None:
        self.header, self.rows = header, rows
        self.place = place.inside(f"row {(header or rows[0]).number}")
        self.filled = sorted({k for row in rows for k, cell in enumerate(row.cells) if cell})

    def choose(self, wanted: Wanted) -> tuple[list[int], int | None]:
        identifier = self._named(wanted.id, "id_column") if wanted.id else None
        if wanted.name:
            whole = self.header and fold(wanted.name) in map(fold, self.header.cells)
            names = [self._named(part, "name_column") for part in ([wanted.name] if whole else wanted.name.split(","))]
        elif self.header:
            names = self._names()
        else:
            return self._without_header(identifier)
        return names, self._one("ID", "id_column", "id") if identifier is None else identifier

    def _names(self) -> list[int]:
        family = self._one("surname", "name_column", "family")
        if family is not None:
            given = self._one("given name", "name_column", "given" if self._with("given") else "name")
            if given is not None:
                return [given, family]
        whole = self._one("name", "name_column", "full", "name")
        if whole is not None and not (self._with("given") and self._with("name")) and not self._is_half(whole):
            return [whole]
        part = self._with("family", "given")
        own = [k for k in self.filled if self.header and own_role(self.header.cell(k))]
        if len(part) == 1 and len(self.filled) == 1 + len(self._with("id")) + len(own):
            return part
        raise self._unclear()

    def _is_half(self, column: int) -> bool:
        """Given names, beside surnames under a heading that we do not know."""
        headings = (fold(cell) for k, cell in enumerate(self.header.cells if self.header else ()) if k != column)
        return any(map(_PART_OF_NAME.search, headings)) and most(" " not in cell for cell in self._cells(column))

    def _without_header(self, identifier: int | None) -> tuple[list[int], int | None]:
        """Names in one column, told from the other columns by what they look like."""
        columns = [k for k in self.filled if k != identifier]
        if identifier is None and len(columns) > 1:
            identifier = self._coded(columns)
            columns = [k for k in columns if k != identifier]
        if len(columns) > 1:
            columns = [k for k in columns if not counts_up(self._cells(k))]
            for other in (EMAIL, TIME):
                columns = [k for k in columns if not all(map(other.fullmatch, self._cells(k)))]
        # Without a column of IDs, the first row may be a header that we do not know.
        if len(columns) > 1 and identifier is not None:
            columns = self._worded(columns)
        if len(columns) != 1:
            raise self._unclear()
        return columns, identifier

    def _coded(self, columns: Sequence[int]) -> int | None:
        """The column of IDs, which hold digits. Row numbers, a course's code or a year of study are second choices."""
        coded = [k for k in columns if all(map(CODE.fullmatch, self._cells(k)))]
        if len(columns) > 2:
            coded = [k for k in coded if not counts_up(self._cells(k))]
            coded = [k for k in coded if most(digits(cell) > 2 for cell in self._cells(k))] or coded
            coded = [k for k in coded if 2 * len(set(self._cells(k))) > len(self.rows)]
        return coded[0] if len(coded) == 1 else None

    def _worded(self, columns: Sequence[int]) -> list[int]:
        """The columns that could hold the name, or a part of it."""
        named = [k for k in columns if any(name_words(cell) for cell in self._cells(k))]
        inverted = [k for k in named if most(", " in cell and name_words(cell) for cell in self._cells(k))]
        # Such as FI B-INF beside names with small letters.
        short = [k for k in named if all(re.fullmatch(r"(?:[A-Z]{1,4}\b[ -]?)*+", cell) for cell in self._cells(k))]
        named = inverted or [k for k in named if k not in short]
        lettered = [k for k in columns if any(any(map(str.isalpha, cell)) for cell in self._cells(k))]
        # One word is a whole name only if no other column could hold the rest.
        whole = all(most(name_words(cell) > 1 for cell in self._cells(k)) for k in named)
        return named if whole or named == lettered else []

    def _cells(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.rows]

    def _with(self, *roles: str) -> list[int]:
        return [k for k in self.filled if self.header and role(self.header.cell(k)) in roles]

    def _one(self, what: str, field: str, *roles: str) -> int | None:
        found = self._with(*roles)
        if len(found) > 1:
            cause = Message(f"the {what} could be in {{columns}}; choose with `{field}`", columns=self._shown(found))
            raise InputError(cause, place=self.place)
        return found[0] if found else None

    def _named(self, word: str, field: str) -> int:
        word = word.strip()
        found = [
            k for k, cell in enumerate(self.header.cells if self.header else ()) if cell and fold(cell) == fold(word)
        ]
        if not found and re.fullmatch("[0-9]{1,4}", word) and int(word) - 1 in self.filled:
            found = [int(word) - 1]
        if len(found) == 1:
            return found[0]
        fault = (
            f"fits {self._shown(found)}; give the column's number"
            if found
            else f"is not among {self._shown(self.filled)}"
        )
        raise InputError(f"{word[:60]!r} {fault}", field, word, self.place)

    def _unclear(self) -> InputError:
        cause = (
            "cannot tell which of {columns} hold the name. "
            "Choose with `name_column` and `id_column`, by heading or by number"
        )
        return InputError(Message(cause, columns=self._shown(self.filled)), place=self.place)

    def _shown(self, columns: Sequence[int]) -> str:
        row = self.header or max(self.rows[:HEAD_ROWS], key=lambda row: len(row.cells))
        return "the columns " + ", ".join(f"{k + 1} ({row.cell(k)[:30]!r})" for k in columns[:30])
