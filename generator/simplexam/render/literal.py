"""Text that is printed as it stands, such as a student's name: cleaning it, and finding all of it on a page."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

from simplexam.document.blocks import Block, Fields, Formula, Heading, Items, Paragraph, Section, Table, walk
from simplexam.document.figure import Figure, Label
from simplexam.document.formula import CACHE_SIZE, TEXT, unescape
from simplexam.document.text import Convention, Emphasis, Math, Span

_BLANKS = re.compile(r"[ \t\n\r\v\f\x85\u2028\u2029]+")
_INVISIBLE = re.compile(r"[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@lru_cache(CACHE_SIZE)
def clean(literal: str) -> str:
    """One line with composed accents. A control character, which could steer a terminal or TeX, becomes �."""
    return unicodedata.normalize("NFC", _CONTROL.sub("\ufffd", _BLANKS.sub(" ", _INVISIBLE.sub("", literal))))


def literals(section: Section) -> list[str]:
    """Every distinct string that the section prints, cleaned, in order."""
    spans = [*(span for line in section.details for span in line), section.title, section.label]
    return list(map(clean, dict.fromkeys(_strings([*spans, *_spans(section.blocks)]))))


def _strings(spans: Sequence[Span]) -> Iterator[str]:
    for span in spans:
        if isinstance(span, str):
            yield span
        elif isinstance(span, Emphasis | Convention):
            yield from _strings(span.text)
        elif r"\text" in span.tex:
            yield from (unescape(words[2]) for words in TEXT.finditer(span.tex))


def _spans(blocks: Sequence[Block]) -> Iterator[Span]:
    for block in walk(blocks):
        match block:
            case Heading():
                yield from block.text + block.note
            case Paragraph():
                yield from block.text
            case Formula():
                yield from block.parts
            case Table():
                spans = [span for row in block.rows for text, _ in row for span in text]
                # Most are formulas without words. Dropping them here saves two generators' work on each.
                yield from [span for span in spans if not isinstance(span, Math) or r"\text" in span.tex]
            case Items():
                yield from (span for label, text in block.items for span in (label, *text))
            case Fields():
                yield from (literal for label, value, _ in block.fields for literal in (label, value))
            case Figure():
                yield from (span for shape in block.shapes if isinstance(shape, Label) for span in shape.text)
