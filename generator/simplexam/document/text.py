"""Running text: plain strings, formulas, emphasis and conventions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

NBSP = "\u00a0"


@dataclass(frozen=True, slots=True)
class Math:
    """A formula in the subset of TeX that `document.formula` lists. Build it with `document.maths`."""

    tex: str


@dataclass(frozen=True, slots=True)
class Emphasis:
    """Bold text, or else `slanted`."""

    text: Text
    slanted: bool = False


@dataclass(frozen=True, slots=True)
class Convention:
    """Sentences that hold for more tasks than one, such as a pivot rule or a legend. They print as plain text.

    A page of several tasks says them once: see `document.conventions`. Two on one `topic` exclude each other.
    `general` words them for the head of a sheet, where `text` alone would not tell which tasks they concern.
    """

    topic: str
    text: Text
    general: Text = ()


# A plain string is always literal: every renderer escapes it.
Span = str | Math | Emphasis | Convention
Text = tuple[Span, ...]


def text(*parts: Span | Text) -> Text:
    """Spans and texts as one text."""
    spans: list[Span] = []
    for part in parts:
        if isinstance(part, tuple):
            spans.extend(part)
        else:
            spans.append(part)
    return tuple(filter(None, spans))


def joined(separator: str, parts: Iterable[Span | Text]) -> Text:
    spaced = [piece for part in parts for piece in (separator, part)]
    return text(*spaced[1:])


def passage(*sentences: Text) -> Text:
    """Sentences one after another; empty ones are left out."""
    return joined(" ", filter(None, sentences))


def bold(*parts: Span | Text) -> Text:
    return (Emphasis(text(*parts)),)


def convention(topic: str, *sentences: Text, general: Text = ()) -> Text:
    """The sentences must not lean on their neighbours, nor those on them: either may be printed alone."""
    return (Convention(topic, passage(*sentences), general),)


def spelt_out(whole: Text) -> Iterator[str | Math | Emphasis]:
    """The spans that a renderer prints."""
    for span in whole:
        if isinstance(span, Convention):
            yield from spelt_out(span.text)
        else:
            yield span
