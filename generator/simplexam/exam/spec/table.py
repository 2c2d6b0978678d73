"""One table of a specification: its values by type, and errors that name their place."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any
from unicodedata import normalize

from simplexam.model.errors import InputError, Place, one_of, suggestion
from simplexam.model.order import NICKNAMES
from simplexam.readers.decoding import plain_spaces

MAX_POINTS = 1000
_DECIMAL = re.compile(r"[0-9]{1,4}(?:\.[0-9]{1,2})?")


@dataclass(frozen=True)
class TableSource:
    """Where a table stands: the file, the table's name in messages, and its lines with their numbers.

    `admit` sees every path that the table names before it is read, and may refuse it.
    """

    file: Path
    name: str
    lines: tuple[tuple[int, str], ...] = field(compare=False)
    admit: Callable[[Path], object] | None = field(default=None, compare=False)

    def place(self, key: str = "") -> Place:
        pattern = re.compile(rf"""(?:^|[{{,.\[])\s*["']?{re.escape(key)}["']?\s*[=\].]""")
        found = [number for number, line in self.lines if key and pattern.search(line.split("#")[0].replace("-", "_"))]
        # Of a key that stands several times, as in alternatives, the name of the table says more than a guess.
        return Place(str(self.file), found[0] if len(found) == 1 else None, within=self.name)

    @contextmanager
    def blamed(self, key: str = "") -> Iterator[None]:
        """Place a refusal from elsewhere at the line of its field, or at the `key` that names the file at fault."""
        try:
            yield
        except InputError as error:
            if key:
                raise InputError(error.as_cause(as_key), key, None, self.place(key), as_key) from None
            raise error.at(self.place((error.field or "").rpartition(".")[2]), as_key) from None

    def inside(self, name: str) -> TableSource:
        return replace(self, name=", ".join(filter(None, (self.name, name))))


class SpecTable:
    """A missing key reads as None."""

    def __init__(self, data: Mapping[str, Any], origin: TableSource) -> None:
        self.origin = origin
        self.data: dict[str, Any] = {}
        for key, value in data.items():
            if (name := word(key).replace("-", "_")) in self.data:
                raise self.error(name, "the key is given twice")
            self.data[name] = value

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def error(self, key: str, cause: str) -> InputError:
        return InputError(cause, key[:60] or None, self.data.get(key), self.origin.place(key), as_key)

    def allow(self, keys: Iterable[str], misplaced: Mapping[str, str]) -> None:
        """Refuse other keys. `misplaced` has advice on those that belong elsewhere."""
        known = list(keys)
        for key in self.data:
            if key not in known:
                raise self.error(key, misplaced.get(key) or f"unknown key. {suggestion(key, known)}")

    def expected(self, key: str, what: str) -> InputError:
        value = self.data[key]
        shown = {dict: "a table", list: "a list", bool: str(value).lower(), str: repr(value)}.get(type(value))
        return self.error(key, f"expected {what}, found {(shown or str(value))[:60]}")

    def text(self, key: str, longest: int = 200) -> str | None:
        value = self.data.get(key)
        if value is None:
            return None
        if not isinstance(value, str):
            raise self.expected(key, "text in double quotes")
        if len(value) > longest:
            raise self.error(key, f"the text may have at most {longest:,} characters")
        return value.strip()

    def name(self, key: str, longest: int = 200) -> str | None:
        """Text, or a whole number without quotes."""
        return str(self.data[key]) if type(self.data.get(key)) is int else self.text(key, longest)

    def choice(self, key: str, choices: Iterable[str]) -> str | None:
        if key not in self:
            return None
        with self.origin.blamed():
            return one_of(key, word(self.data[key]), choices, NICKNAMES)

    def integer(self, key: str, low: int, high: int) -> int | None:
        value = self.data.get(key)
        if isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,30}", value.strip()):
            value = int(value)
        if value is not None and (type(value) is not int or not low <= value <= high):
            raise self.expected(key, f"a whole number from {low:,} to {high:,}")
        return value

    def length(self, key: str, low: int, high: int) -> float | None:
        """In centimetres, with or without the unit."""
        if key not in self:
            return None
        typed = word(self.data[key]).replace(",", ".").removesuffix("cm").strip()
        if not _DECIMAL.fullmatch(typed) or not low <= float(typed) <= high:
            raise self.expected(key, f"centimetres from {low} to {high}")
        return float(typed)

    def flag(self, key: str) -> bool | None:
        value = self.data.get(key)
        if value is not None and not isinstance(value, bool):
            raise self.expected(key, "true or false")
        return value

    def points(self, key: str) -> Decimal | None:
        if key not in self:
            return None
        typed = word(self.data[key]).replace(",", ".")
        if not _DECIMAL.fullmatch(typed) or not 0 < Decimal(typed) <= MAX_POINTS:
            raise self.expected(key, f"points above 0 and up to {MAX_POINTS}, with at most two decimal places")
        return plain(Decimal(typed))

    def date(self, key: str) -> datetime.date | None:
        value = self.data.get(key)
        if value is None or isinstance(value, datetime.date):
            return value.date() if isinstance(value, datetime.datetime) else value
        for form in ("%Y-%m-%d", "%d.%m.%Y"):
            try:
                return datetime.datetime.strptime(word(value).replace(" ", ""), form).date()
            except ValueError:
                continue
        raise self.expected(key, "a date such as 2027-01-14")

    def path(self, key: str) -> Path | None:
        """A path from the specification's folder. A name in another letter case serves, as it does on Windows."""
        name = self.text(key, 1000)
        if name is None:
            return None
        if not name or "\0" in name:
            raise self.expected(key, "the name of a file")
        if re.search("[\b\t\n\f\r]", name):
            # TOML has read the backslash of `img\new.png` as an escape.
            raise self.error(key, "write a path with / between its folders")
        path = self.origin.file.parent / name.replace("\\", "/")
        self._admit(key, path)
        try:
            alike = [] if path.exists() else [p for p in path.parent.iterdir() if word(p.name) == word(path.name)]
        except OSError:
            return path
        return self._admit(key, alike[0]) if len(alike) == 1 else path

    def _admit(self, key: str, path: Path) -> Path:
        if self.origin.admit:
            with self.origin.blamed(key):
                self.origin.admit(path)
        return path

    def table(self, key: str) -> SpecTable:
        if not isinstance(self.data.get(key, {}), dict):
            raise self.expected(key, "a table, such as { name = value }")
        return SpecTable(self.data.get(key, {}), self.origin.inside(key))


def word(value: object) -> str:
    """A keyword, however it was typed."""
    return " ".join(plain_spaces(normalize("NFKC", str(value))).lower().split())


def plain(points: Decimal) -> Decimal:
    """Without trailing zeros, and without an exponent."""
    return Decimal(f"{points.normalize():f}")


def as_key(field: str, value: str) -> str:
    """A field as a specification spells it."""
    name, _, option = field.partition(".")
    literal = value if value.lstrip("-").isdigit() or value == "true" else f'"{value}"'
    setting = f"{name} = {{ {option} = {literal} }}" if option else f"{name} = {literal}"
    return f"`{setting if value else field}`"
