"""The columns of a roster that give single students another language or font size."""

import re
from difflib import get_close_matches
from functools import cache

from simplexam.document.catalogue import Catalogue, languages
from simplexam.exam.spec.roster.cells import fold, own_role
from simplexam.model.errors import InputError, Place
from simplexam.publish.record import FONT_SIZES, Student
from simplexam.readers.tables import Row

# A school's export may have such a column for something else, such as a mother tongue.
_VAGUE = ("language", "jazyk")
_LOCALE = re.compile(r"([A-Za-z]{2,3})[-_][A-Za-z]{2}")
_SIZE = re.compile(r"([0-9]{1,2})(?:[.,]0+)? ?(?:pt|b\.?)?", re.IGNORECASE)


class OwnSheetColumns:
    """`taken` are the columns that hold the name and the ID."""

    def __init__(self, place: Place, header: Row | None, taken: set[int | None]) -> None:
        self._place, self._header = place, header or Row(0, ())
        self._free = {k: cell for k, cell in enumerate(self._header.cells) if k not in taken}
        self._lang, self._size = self._column("lang"), self._column("font_size")
        self._vague = next((k for k, cell in self._free.items() if fold(cell) in _VAGUE), None)

    def applied(self, student: Student, row: Row) -> Student:
        return student._replace(lang=self._language(row), font_size=self._font_size(row))

    def _column(self, role: str) -> int | None:
        found = [k for k, cell in self._free.items() if own_role(cell) == role]
        if found[1:]:
            raise self._mistake(self._header, found[1], f"column {found[0] + 1} says the same; keep one")
        return found[0] if found else None

    def _language(self, row: Row) -> str | None:
        column = self._vague if self._lang is None else self._lang
        if column is None or not (cell := row.cell(column)):
            return None
        word = fold(locale[1] if (locale := _LOCALE.fullmatch(cell)) else cell)
        if word in _spellings():
            return _spellings()[word]
        if self._lang is None and (len(word) < 5 or not get_close_matches(word, _spellings(), cutoff=0.85)):
            return None
        raise self._unexpected(row, column, ", ".join(languages()))

    def _font_size(self, row: Row) -> int | None:
        if self._size is None or not (cell := row.cell(self._size)):
            return None
        if (size := _SIZE.fullmatch(cell)) and int(size[1]) in FONT_SIZES:
            return int(size[1])
        raise self._unexpected(row, self._size, f"a whole number from {FONT_SIZES[0]} to {FONT_SIZES[-1]}")

    def _unexpected(self, row: Row, column: int, expected: str) -> InputError:
        cause = f"expected {expected} or an empty cell, found {row.cell(column)[:40]!r}"
        return self._mistake(row, column, f"{cause}; if the column is not about the sheets, rename it")

    def _mistake(self, row: Row, column: int, cause: str) -> InputError:
        where = f"row {row.number}, column {column + 1} ({self._header.cell(column)[:30]!r})"
        return InputError(cause, place=self._place.inside(where))


@cache
def _spellings() -> dict[str, str]:
    """The code of each language by its names."""
    return {fold(name): lang for lang in languages() for name in (lang, *Catalogue(lang).lookup("exam.spellings"))}
