"""A language and a notation together: all that decides how something is told."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, cast

from simplexam.document import maths
from simplexam.document.blocks import Cell, Heading, Paragraph
from simplexam.document.catalogue import Argument, Catalogue
from simplexam.document.notation import Notation, preset
from simplexam.document.text import Text, convention, passage
from simplexam.model.numbers import Number


@dataclass(frozen=True)
class Topic:
    """`say` for the keys under a prefix, with some arguments `given` to every message.

    Where the catalogue has a sentence in several versions, such as `negative` and `positive`, `versions` picks one.
    """

    catalogue: Catalogue
    prefix: str
    versions: Sequence[str]
    given: Mapping[str, Argument]

    def __call__(self, key: str, /, **arguments: Argument) -> Text:
        key = f"{self.prefix}.{key}"
        while self.versions and isinstance(entry := self.catalogue.lookup(key), dict) and "other" not in entry:
            key += "." + next(version for version in self.versions if version in entry)
        return self.catalogue.say(key, **{**self.given, **arguments})

    def once(self, key: str, /, *scope: object, **arguments: Argument) -> Text:
        """A message as a convention. `scope` holds what its own words limit it to, such as maximising."""
        return convention(".".join(map(str, (self.prefix, key, *scope))), self(key, **arguments))


class Style(Catalogue):
    def __init__(self, lang: str, notation: Notation | str = "standard") -> None:
        self.notation = preset(notation) if isinstance(notation, str) else notation
        super().__init__(lang, self.notation.terms)

    def topic(self, prefix: str, /, *versions: str, **given: Argument) -> Topic:
        return Topic(self, prefix, versions, given)

    def paragraph(self, key: str, /, **arguments: Argument) -> Paragraph:
        return Paragraph(self.say(key, **arguments))

    def heading(self, key: str, /, **arguments: Argument) -> Heading:
        """The heading of a part of one solution."""
        return Heading(self.say(key, **arguments), level=2)

    def cell(self, key: str, /, **arguments: Argument) -> Cell:
        return Cell(self.say(key, **arguments))

    def numbering(self, rows: Sequence[int]) -> dict[str, Argument]:
        """The arguments of a sentence about some rows: their numbers from 1, and how many they are."""
        return {"rows": self.listing(str(i + 1) for i in rows), "count": len(rows)}

    def quotient(self, above: Number, below: Number) -> str:
        """A division written on one line, with the language's sign."""
        return f"{maths.factor(above)} {self.settings['divide']} {maths.factor(below)}"


def style_for(lang: str, notation: Notation) -> Style:
    """The same object each time, since a style remembers the sentences that it has parsed."""
    return _kept_style(lang, notation._replace(terms=cast(Any, tuple(notation.terms.items()))))


@lru_cache(16)
def _kept_style(lang: str, hashable: Notation) -> Style:
    return Style(lang, hashable._replace(terms=dict(hashable.terms)))


def prose(*sentences: Text) -> Paragraph:
    """Sentences as one paragraph; empty ones are left out."""
    return Paragraph(passage(*sentences))
