"""A specification as text that can be edited key by key. Whatever is not edited stays as it was, comments included."""

import re
import tomllib
from collections.abc import Mapping, MutableMapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, Self

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import InlineTable, Item

from simplexam.exam.spec.table import word
from simplexam.model.errors import InputError
from simplexam.readers.toml import parse_toml, tidied

_HEADER = re.compile(r"(?m)^[ \t]*\[\[?\s*([\w-]+)\s*([.\]])[^\n]*$")
# Comments and empty lines up to the end. The first comments touch the last key, and the last ones the next header.
_LOOSE = re.compile(r"(?:[ \t]*#[^\n]*\n)*(?P<gap>(?:(?:[ \t]*(?:#[^\n]*)?\n)*[ \t]*\n)?)(?:[ \t]*#[^\n]*\n)*\Z")
_GONE = "\ufdd0"


class _Piece(NamedTuple):
    """A table with the comments that touch it. The `gap` after it holds those that touch nothing, and never moves."""

    text: str
    gap: str = ""
    is_problem: bool = False


class SpecText:
    """The head, which is the problem None, and the problems, counted from 0."""

    def __init__(self, pieces: Sequence[_Piece]) -> None:
        self._pieces = list(pieces)

    @classmethod
    def parse(cls, text: str) -> Self | None:
        """None unless it is TOML in which every problem has a line [[problem]]."""
        try:
            data = parse_toml(tidied(text), "")
        except InputError:
            return None
        text = text if _is_toml(text) else tidied(text)
        parsed = cls(_cut(text if text.endswith("\n") or not text else text + "\n"))
        listed = data.get("problem", [])
        with suppress(ValueError, LookupError):
            if isinstance(listed, list) and len(listed) == len([parsed.table(k) for k in range(len(parsed))]):
                return parsed
        return None

    def __str__(self) -> str:
        return "".join(piece.text + piece.gap for piece in self._pieces)

    def __len__(self) -> int:
        return len(self._places())

    def alone(self, problem: int | None) -> str:
        """The text of one problem, or of all else."""
        if problem is None:
            return "".join(piece.text for piece in self._pieces if not piece.is_problem)
        return self._pieces[self._places()[problem]].text

    def table(self, problem: int | None) -> dict[str, Any]:
        """The values, under keys as the reader spells them."""
        data = tomllib.loads(tidied(self.alone(problem)))
        return spelt(data if problem is None else data["problem"][0])

    def set(self, problem: int | None, path: Sequence[str], value: object) -> None:
        """`path` is a key, or a table and a key in it. None removes the key; one with a comment becomes a comment."""
        place = 0 if problem is None else self._places()[problem]
        piece = self._pieces[place]
        document = tomlkit.parse(piece.text)
        owner: Any = document if problem is None else next(iter(document.values()))[0]
        key, removed = _key(owner, path[0]), ""
        if path[1:] and isinstance(inner := owner.get(key), MutableMapping) and not isinstance(inner, InlineTable):
            owner, key = inner, _key(inner, path[1])
        elif path[1:]:
            # A table on one line is written anew, and goes with its last key.
            pairs = inner.unwrap() if isinstance(inner, InlineTable) else {}
            pairs[_key(pairs, path[1])] = value
            value = {name: one for name, one in pairs.items() if one is not None} or None
        if value is not None:
            owner[key] = _item(value)
        elif key in owner:
            removed = _remove(owner, key)
        text = re.sub(f'(?m)^(.*)"{_GONE}"', lambda line: f"# {line[1]}{removed}", tomlkit.dumps(document))
        self._pieces[place] = piece._replace(text=text)

    def append(self, values: Mapping[str, object]) -> None:
        last = self._pieces[-1]
        if (last.text or last.gap) and not (last.text + last.gap).endswith("\n\n"):
            self._pieces[-1] = last._replace(gap=last.gap + "\n")
        self._pieces.append(_Piece("[[problem]]\n", is_problem=True))
        for key, value in values.items():
            self.set(len(self) - 1, [key], value)

    def remove(self, problem: int) -> None:
        place = self._places()[problem]
        self._pieces[place] = _Piece("", self._pieces[place].gap.removeprefix("\n"))

    def exchange(self, first: int, second: int) -> None:
        i, j = self._places()[first], self._places()[second]
        one, other = self._pieces[i], self._pieces[j]
        self._pieces[i], self._pieces[j] = one._replace(text=other.text), other._replace(text=one.text)

    def _places(self) -> list[int]:
        return [k for k, piece in enumerate(self._pieces) if piece.is_problem]


def spelt(table: object) -> dict[str, Any]:
    """A table under keys as the reader spells them. Anything else is empty."""
    return {_spelling(key): value for key, value in table.items()} if isinstance(table, dict) else {}


def _spelling(key: str) -> str:
    return word(key).replace("-", "_")


def _key(table: Mapping[str, Any], name: str) -> str:
    return next((key for key in table if _spelling(key) == _spelling(name)), name)


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(text)
    except ValueError:
        return False
    return True


def _cut(text: str) -> list[_Piece]:
    """At each header that stands outside a string and is no part of the problem before it."""
    pieces, start, is_problem = [], 0, False
    for header in (*_HEADER.finditer(text), None):
        end = header.start() if header else len(text)
        if header and (not _is_toml(text[start:end]) or (is_problem and word(header[1]) + header[2] == "problem.")):
            continue
        lines = text[start:end].splitlines(keepends=True)
        loose = len(lines)
        while loose and re.match(r"\s*(#|$)", lines[loose - 1]):
            loose -= 1
        while not _is_toml("".join(lines[:loose])) and loose < len(lines):
            loose += 1
        found = _LOOSE.match(text, start + len("".join(lines[:loose])), end)
        low, high = found.span("gap") if found else (end, end)
        if found and header and low == high:
            low = high = found.start()
        high = high if header else end
        pieces.append(_Piece(text[start:low], text[low:high], is_problem))
        start, is_problem = high, bool(header and word(header[1]) == "problem")
    return pieces


def _remove(owner: Any, key: str) -> str:
    """If the line has a comment, leave a mark for the caller to comment the line out, and return its value."""
    # Dotted keys make a table that is no container, and a container gives a flag without its comment.
    item = owner.item(key) if hasattr(owner, "item") else owner[key]
    if isinstance(item, Item) and item.trivia.comment and "\n" not in (written := item.as_string()):
        owner[key] = _GONE
        return written
    del owner[key]
    return ""


def _item(value: object) -> Any:
    if isinstance(value, dict):
        pairs = ", ".join(f"{tomlkit.key(key).as_string()} = {_item(one).as_string()}" for key, one in value.items())
        return tomlkit.value(f"{{ {pairs} }}")
    if not isinstance(value, str):
        return tomlkit.item(value)
    # Single quotes keep TeX as it was typed.
    spellings = [f"'{value}'"] * ("\\" in value) + [f"'''\n{value}'''"] * ("\\" in value or "\n" in value)
    for spelling in spellings:
        with suppress(ValueError, TOMLKitError):
            if tomllib.loads(f"key = {spelling}") == {"key": value}:
                return tomlkit.value(spelling)
    return tomlkit.string(value)
