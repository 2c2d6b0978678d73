"""What the pages say: the app's own sentences, the names of kinds and options, and the library's errors."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

from simplexam.document.catalogue import Argument, Catalogue
from simplexam.document.error_words import in_language, text_in_language
from simplexam.document.text import Text
from simplexam.exam.variants.spread import DATA_READ
from simplexam.exercises.registry import NAMES, named
from simplexam.model.errors import InputError, Message, SimplexamError

# The id of a problem that was given none: its kind and a checksum. A path or a file's name is left alone.
_MADE_ID = re.compile(r"(?<![\w/\\-])([a-z][a-z-]*)-[0-9a-f]{4}(?:-\d\d?)?(?=[), ]|$)")
# A word that is in no quotation and in no file's name.
_BARE_WORD = re.compile(r"""„[^“]*“|'[^']*'|"[^"]*"|\$[^$]*\$|(?<![\w./\\-])([a-z][a-z-]*[a-z])(?![\w/\\-]|\.\w)""")


class _Own(Message):
    def __init__(self, key: str, arguments: Mapping[str, Argument]) -> None:
        self.key, self.arguments = f"error.{key}", arguments
        super().__init__("{english}", english=Catalogue("en").plain(f"app.{self.key}", **arguments))


def refusal(key: str, /, **arguments: Argument) -> InputError:
    """An error of the app's own, by its key under `app.error`. It reads English until it meets `Wording.error`."""
    return InputError(_Own(key, arguments))


def _own_in(cause: object) -> _Own | None:
    """The library may have wrapped it in the place of a key."""
    if isinstance(cause, SimplexamError):
        return _own_in(cause.cause)
    if isinstance(cause, Message) and not isinstance(cause, _Own):
        return next(filter(None, map(_own_in, cause.slots.values())), None)
    return cause if isinstance(cause, _Own) else None


class Wording:
    """One language. Paths are said from the app's `folder`."""

    def __init__(self, lang: str, folder: Path) -> None:
        self.lang, self._catalogue, self._prefix = lang, Catalogue(lang), os.path.join(folder, "")

    def __call__(self, key: str, /, **arguments: Argument) -> str:
        return self._catalogue.plain(f"app.{key}", **arguments)

    def first(self, *keys: str) -> str:
        """The first of these that the catalogue has; else nothing."""
        for key in keys:
            with suppress(LookupError, TypeError):
                return self._catalogue.plain(key)
        return ""

    def listing(self, items: Sequence[str]) -> Text:
        return self._catalogue.listing(items)

    def kind(self, name: str) -> str:
        return self.first(f"app-kinds.kind.{name}.name") or name

    def about(self, name: str) -> str:
        return self.first(f"app-kinds.kind.{name}.about")

    def label(self, field: str, kind: str = "") -> str:
        """Of a key, or of an option as in `options.stop`. A kind may have its own word for it."""
        name = field.rpartition(".")[2]
        own = f"app-kinds.kind.{kind}.{name}.label", f"app-kinds.field.{name}.label"
        return self.first(*own, f"app.field.{name}") or name

    def value(self, field: str, value: str, kind: str = "") -> str:
        return self.known_value(field, value, kind) or value

    def known_value(self, field: str, value: str, kind: str = "") -> str:
        name = field.rpartition(".")[2]
        if name == "kind":
            return self.kind(value)
        own = f"app-kinds.kind.{kind}.{name}.is.{value}", f"app-kinds.field.{name}.is.{value}"
        return self.first(*own, f"app-kinds.common.{value}", f"app-kinds.kind.{value}.name")

    def error(self, error: SimplexamError, kind: str = "", *, placed: bool = True) -> str:
        """With each field called what the form calls it. One that is not `placed` stands beside its field."""

        def spelling(field: str, value: str) -> str:
            label = self.label(field, kind)
            whole = label if value in ("", "true") else f"{label}: {self.value(field, value, kind)}"
            return self("quoted", text=whole)

        if own := _own_in(error):
            error = error.but(cause=self(own.key, **own.arguments))
        bare = error.but(spelling=None) if placed else error.but(spelling=None, field=None, place=None)
        said = in_language(bare, self.lang, spelling).replace(self._prefix, "")
        # An error in a pasted problem quotes the teacher's own words.
        if kind in NAMES and self.lang != "en" and error.field not in ("file", "like"):
            said = self._without_keywords(said, kind)
        return said[:1].upper() + said[1:] if re.match(r"[^\W_][^\s._]* ", said) else said

    def _without_keywords(self, said: str, kind: str) -> str:
        """The library calls kinds and values as a specification does. Outside English, the forms have other words."""
        options = named(kind).options.items()
        words = {value: self.known_value(option, value, kind) for option, values in options for value in values}
        words = {name: self.kind(name) for name in NAMES} | words | dict.fromkeys(self("homographs").split(), "")
        return _BARE_WORD.sub(lambda one: self("quoted", text=words[one[1]]) if words.get(one[1]) else one[0], said)

    def flaw(self, problem: int | None, field: str, error: SimplexamError, kind: str = "") -> str:
        """A mistake away from its field. `problem` counts from 0."""
        where = [self("problem", number=problem + 1)] if problem is not None else []
        where += [self.label(field, kind)] * bool(field)
        return ": ".join(filter(None, (", ".join(where), self.error(error, kind, placed=False))))

    def remark(self, line: str) -> str:
        return text_in_language(line.replace(self._prefix, ""), self.lang)

    def remarks(self, lines: Sequence[str]) -> list[str]:
        """Without the statement of a teacher's table, which is in English: the sheet shows it."""
        kept, is_data = [], False
        for line in lines:
            is_data = line.strip() == DATA_READ or (is_data and line.startswith("    "))
            kept += [] if is_data else [self.remark(line)]
        return kept

    def without_ids(self, said: str) -> str:
        """The pages show no problem's id, so it is called as its card is."""

        def title(found: re.Match[str]) -> str:
            card = "own" if found[1] == "problem" else found[1]
            name = self.first(f"app-kinds.kind.{card}.name", f"app.card.{card}")
            return self("quoted", text=name) if name and said[: found.start()][-1:] != "(" else name or found[0]

        return _MADE_ID.sub(title, said)

    def number(self, value: float) -> str:
        return self._catalogue.decimal(Decimal(str(value)))
