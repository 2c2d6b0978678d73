"""Sentences, from templates/texts/<language>/<topic>.toml.

A key is `topic.name`, or `topic.table.name`. In a message, `{name}` takes an argument, `$…$` is a formula in which
`@name` takes one, `**…**` is bold and `~` is a no-break space. A message may be a table of CLDR plural forms
(one, few, many, other), chosen by the argument `count`. `[[a|b]]` reads a, or b under a term variant that changes the
gender (see terms.toml). Arguments are inserted after parsing, so a user's text is never read as markup.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from operator import getitem
from typing import Any, NamedTuple

from simplexam.document import maths, resources
from simplexam.document.text import NBSP, Emphasis, Math, Span, Text, joined, text
from simplexam.model.errors import one_of
from simplexam.model.numbers import BigM, Number

Argument = Span | Text | Number | int | Decimal

_PIECE = re.compile(r"(\$[^$]+\$|\{\w+\})")
_READINGS = re.compile(r"\[\[([^|\]]*)\|([^|\]]*)\]\]")
_SLOT = re.compile(r"@([a-z_]*[a-z])")


class _Slots(NamedTuple):
    """The arguments of a formula, which has %s for each; or one argument that stands in the words."""

    names: list[str]
    formula: str = ""


_Piece = str | Math | _Slots


def languages() -> list[str]:
    return resources.names("texts")


class Catalogue:
    """One language. `terms` picks variants from its terms.toml, such as {"slack": "doplňková"}."""

    def __init__(self, lang: str, terms: Mapping[str, str] | None = None) -> None:
        self.lang = one_of("lang", lang, languages())
        self.settings = resources.load("texts", self.lang, "language.toml")
        self._words: dict[str, str] = {}
        self._reading = r"\1"
        for term, choice in (terms or {}).items():
            variant = term_variants(self.lang).get(term, {}).get(choice, {})
            self._words |= variant.get("words", {})
            if variant.get("second_reading"):
                self._reading = r"\2"
        self._entries: dict[str, Any] = {}
        self._parsed: dict[str, list[list[_Piece]]] = {}
        self._fixed: dict[str, Text] = {}

    def say(self, key: str, /, **arguments: Argument) -> Text:
        """A message as text. A fraction becomes a formula; an int or a Decimal is written in running text."""
        if key in self._fixed:
            return self._fixed[key]
        spans: list[Span] = []
        message = self._message(key, arguments.get("count"))
        for position, pieces in enumerate(self._parse(message)):
            run = text(*[self._fill(piece, arguments) if isinstance(piece, _Slots) else piece for piece in pieces])
            spans.extend([Emphasis(run)] if position % 2 else run)
        # A topic offers its arguments to every message, and most rules and legends take none.
        varies = arguments and ("count" in arguments or "{" in message or "@" in message)
        return tuple(spans) if varies else self._fixed.setdefault(key, tuple(spans))

    def plain(self, key: str, /, **arguments: Argument) -> str:
        """A message that holds no formula and no emphasis, as a string."""
        spans = self.say(key, **arguments)
        strings = [span for span in spans if isinstance(span, str)]
        if len(strings) != len(spans):
            raise TypeError(f"the message {key} is not plain text")
        return "".join(strings)

    def lookup(self, key: str) -> Any:
        """The entry as the file has it: a message, or a list or table of data."""
        if key not in self._entries:
            topic, *path = key.split(".")
            self._entries[key] = reduce(getitem, path, resources.load("texts", self.lang, f"{topic}.toml"))
        return self._entries[key]

    def listing(self, items: Iterable[Span | Text]) -> Text:
        """a, b and c."""
        *others, last = items
        return text(joined(", ", others), self.settings["and"], last) if others else text(last)

    def decimal(self, value: int | Decimal) -> str:
        """A number for running text, with the language's decimal mark."""
        digits = str(value) if type(value) is int else f"{Decimal(value).normalize():f}"
        return digits.replace(".", self.settings["decimal_mark"]).replace("-", "−")

    def interval(self, low: Fraction | None, high: Fraction | None, closed: Sequence[bool] = (True, True)) -> str:
        """An interval as TeX; None is an infinite end."""
        marks = self.settings["interval"]
        left = marks["open"] if low is not None and closed[0] else "("
        right = marks["close"] if high is not None and closed[1] else ")"
        ends = (r"-\infty" if low is None else maths.number(low), r"\infty" if high is None else maths.number(high))
        return rf"\left{left} {ends[0]}{marks['between']}\, {ends[1]} \right{right}"

    def date(self, day: date) -> str:
        from babel.dates import format_date

        return format_date(day, "long", locale=self.settings["locale"]).replace(" ", NBSP)

    def _message(self, key: str, count: Argument | None) -> str:
        entry = self.lookup(key)
        if isinstance(entry, str):
            return entry
        if not isinstance(count, int | Decimal | Fraction):
            raise TypeError(f"the message {key} needs a count")
        if isinstance(count, Fraction):
            # A fraction is inflected like a decimal that is not whole.
            count = count.numerator if count.denominator == 1 else Decimal("0.5")
        if entry.keys() == {"one", "other"} and isinstance(count, int) and "singular" in self.settings:
            return str(entry["one" if count in self.settings["singular"] else "other"])
        return str(entry.get(_plural_form(self.settings["locale"], count), entry["other"]))

    def _parse(self, message: str) -> list[list[_Piece]]:
        """The message's runs, plain and bold in turn, each cut into words, `{slots}` and `$formulas$`."""
        if message not in self._parsed:
            self._parsed[message] = [
                [(_marked if i % 2 else self._typeset)(piece) for i, piece in enumerate(_PIECE.split(run)) if piece]
                for run in _READINGS.sub(self._reading, " ".join(message.split())).split("**")
            ]
        return self._parsed[message]

    def tied(self, prose: str) -> str:
        """With a no-break space after each word that must not end a line."""
        if letters := self.settings.get("no_break_after"):
            prose = re.sub(rf"(?<!\w)([{letters}]) ", rf"\1{NBSP}", prose)
        return prose

    def _typeset(self, prose: str) -> str:
        for old in sorted(self._words, key=len, reverse=True):
            new = self._words[old]
            prose = prose.replace(old, new).replace(old.capitalize(), new.capitalize())
        return self.tied(prose).replace("~", NBSP).replace("'", "’")

    def _fill(self, slots: _Slots, arguments: Mapping[str, Argument]) -> Span | Text:
        if slots.formula:
            return Math(slots.formula % tuple([_tex(arguments[name]) for name in slots.names]))
        value = arguments[slots.names[0]]
        if isinstance(value, Math | tuple | str):
            return value
        if isinstance(value, int | Decimal):
            return self.decimal(value)
        return Math(maths.number(value)) if isinstance(value, Fraction | BigM) else value


def term_variants(lang: str) -> dict[str, dict[str, Any]]:
    """For each term, its variants by name; the first is the one the catalogue is written in."""
    return resources.load("texts", lang, "terms.toml")


def _marked(piece: str) -> Math | _Slots:
    inner = piece[1:-1]
    if piece[0] == "{":
        return _Slots([inner])
    names = _SLOT.findall(inner)
    return _Slots(names, _SLOT.sub("%s", inner.replace("%", "%%"))) if names else Math(inner)


@lru_cache(1024)
def _plural_form(locale: str, count: int | Decimal) -> str:
    # Babel is slow to load, and `solve` does without it.
    from babel import Locale

    return Locale.parse(locale).plural_form(Decimal(count).normalize() + 0)


def _tex(value: Argument) -> str:
    if isinstance(value, Math):
        return value.tex
    if isinstance(value, int | Fraction | BigM):
        return maths.number(value)
    raise TypeError(f"a formula takes a number or Math, not {value!r}")
