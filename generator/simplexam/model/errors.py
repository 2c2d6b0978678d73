"""The errors that simplexam raises on purpose.

An error is data: a cause, the field and value at fault, and a place. It never spells a field itself, because the same
field is `--any-pivot` on the command line, a key in a specification and an argument in Python.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, Self

# Writes a field, with a value unless that is empty. An option of a kind is the field `options.name`.
Spelling = Callable[[str, str], str]


def as_argument(field: str, value: str) -> str:
    """The spelling of the Python API."""
    name, _, option = field.partition(".")
    if option:
        return f"`{name}={{{option!r}: {value!r}}}`" if value else f"`{name}[{option!r}]`"
    literal = value if value.lstrip("-").isdigit() else "True" if value == "true" else repr(value)
    return f"`{name}={literal}`" if value else f"`{name}`"


class Message:
    """A sentence that mentions fields in backticks: `pivots`, `numbers=nice`, `options.moves=any`, `force=true`.

    Text that a user wrote, and other messages, go into `{slots}`, where nothing is read as a mention.
    """

    def __init__(self, template: str, /, **slots: object) -> None:
        self.template, self.slots = template, slots

    @classmethod
    def join(cls, separator: str, items: Iterable[Message | str]) -> Message:
        slots = {f"item{k}": item for k, item in enumerate(items)}
        return cls(separator.join(f"{{{name}}}" for name in slots), **slots)

    def worded(self, spelling: Spelling) -> str:
        slots = {name: s.worded(spelling) if isinstance(s, Message) else s for name, s in self.slots.items()}
        return "".join(
            spelling(*(half.format(**slots) for half in piece.partition("=")[::2])) if k % 2 else piece.format(**slots)
            for k, piece in enumerate(self.template.split("`"))
        )

    def first_field(self) -> str | None:
        _, *mentions = self.template.split("`")
        if mentions:
            return mentions[0].partition("=")[0].format(**self.slots)
        return next(filter(None, (s.first_field() for s in self.slots.values() if isinstance(s, Message))), None)


class Place(NamedTuple):
    """Where a mistake stands. `within` names a part of the file, such as "problem 2"."""

    file: str = ""
    line: int | None = None
    column: int | None = None
    within: str = ""

    def inside(self, part: str) -> Place:
        return self._replace(within=", ".join(filter(None, (self.within, part))))

    def __str__(self) -> str:
        line, column = f"line {self.line}" * bool(self.line), f"column {self.column}" * bool(self.column)
        return ", ".join(filter(None, (self.file, line, column, self.within)))


class SimplexamError(Exception):
    """Base of every deliberate error. Its message is fit to show to a teacher.

    A `field` that is given leads the message; without one, the field at fault is the first that the cause mentions.
    `spelling` is that of the file in which the field stood, if it stood in one.
    """

    def __init__(
        self,
        cause: Message | str = "",
        field: str | None = None,
        value: object = None,
        place: Place | None = None,
        spelling: Spelling | None = None,
    ) -> None:
        self.cause, self._lead, self.value, self.place, self._spelling = cause, field, value, place, spelling
        self.field = field or (cause.first_field() if isinstance(cause, Message) else None)
        super().__init__(self.worded(as_argument))

    @classmethod
    def saying(cls, template: str, /, **slots: object) -> Self:
        """An error whose cause is a `Message`."""
        return cls(Message(template, **slots))

    def worded(self, spelling: Spelling) -> str:
        spelling = self._spelling or spelling
        lead = ", ".join(filter(None, (str(self.place or ""), self._lead and spelling(self._lead, "").strip("`"))))
        cause = self.cause.worded(spelling) if isinstance(self.cause, Message) else str(self.cause)
        return f"{lead}: {cause}" if lead else cause

    def but(self, **changes: Any) -> Self:
        """The same error with other arguments."""
        given = {"cause": self.cause, "field": self._lead, "value": self.value, "place": self.place}
        arguments: dict[str, Any] = {**given, "spelling": self._spelling, **changes}
        return type(self)(**arguments)

    def as_cause(self, spelling: Spelling) -> Message:
        """The whole error, with its place and its fields as they are spelt now, as the cause of another."""
        return Message("{error}", error=self.but(spelling=self._spelling or spelling))

    def at(self, place: Place, spelling: Spelling | None = None) -> Self:
        """The error as seen from further out. A place that it has already, such as another file, joins the cause."""
        if self.place and self.place.file:
            return type(self)(self.as_cause(spelling or as_argument), place=place)
        return self.but(place=place.inside(str(self.place or "")), spelling=spelling or self._spelling)


class InputError(SimplexamError):
    """A mistake in a file, an option or an order. The message names the place and the cause."""


class SearchError(InputError):
    """The search budget ran out. The message says which option to relax."""


class CompileError(SimplexamError):
    """A PDF engine failed or is missing."""


class VerificationError(SimplexamError):
    """An answer failed its independent check, so it must not be printed."""


class MismatchError(VerificationError):
    """An exercise's data do not fit its problem: a fault of ours if we drew it, and damage if a record held it."""


def mistake_in(part: str, cause: Message | str, value: object = None) -> InputError:
    """A mistake in a part of some data, such as "constraint 2". Whoever knows the file adds it with `at`."""
    return InputError(cause, value=value, place=Place(within=part))


def unwritable(error: OSError, path: object) -> InputError:
    """`path` is what was being written, in case the system does not say."""
    cause = "it is a file, not a folder" if isinstance(error, FileExistsError) else error.strerror or error
    return InputError(f"cannot write to {error.filename2 or error.filename or path}: {cause}")


def verify(holds: bool, claim: str) -> None:
    """Stop unless `claim` holds of an answer. Unlike `assert`, this survives `python -O`."""
    if not holds:
        raise VerificationError(f"an answer failed its independent check ({claim}); please report this")


def require(holds: bool, claim: str) -> None:
    """Stop unless `claim` holds of what an exercise gives."""
    if not holds:
        raise MismatchError(f"its data do not fit its kind and problem (expected: {claim})")


def suggestion(word: str, choices: Iterable[str], nicknames: Mapping[str, str] | None = None) -> str:
    """A sentence with all the choices, and with the one that `word` is a nickname for or is spelt nearly like."""
    from difflib import get_close_matches

    valid, word = list(choices), word.lower()[:60]
    meant = (nicknames or {}).get(word)
    nearest = [meant] if meant in valid else get_close_matches(word, valid, n=1, cutoff=0.5)
    listing = f"Choose from: {', '.join(valid)}."
    return f"Did you mean '{nearest[0]}'? {listing}" if nearest else listing


def one_of(where: str | Place, word: str, choices: Iterable[str], nicknames: Mapping[str, str] | None = None) -> str:
    """The choice that `word` spells, in any letter case. `where` is the field, or the place in a file."""
    valid, plain = list(choices), str(word).strip().lower()
    for choice in valid:
        if plain == choice.lower():
            return choice
    cause = f"unknown value {str(word)[:60]!r}. {suggestion(str(word), valid, nicknames)}"
    raise InputError(cause, value=word, place=where) if isinstance(where, Place) else InputError(cause, where, word)
