"""The lines of an MPS file: their fields, the sections they stand in, and what they say of the objective."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import islice
from typing import Self

from simplexam.readers.builder import ProblemBuilder
from simplexam.readers.tokens import SEVERAL, Cursor, Source, Token, quoted

_LINE = re.compile(r"(?P<line>^[ \t]*+\S.*)", re.MULTILINE)
_WORD = re.compile(r"\S+")
_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_GAPS = ((0, 1), (3, 4), (12, 14), (22, 24), (36, 39), (47, 49), (61, 72), (80, None))
_SECTIONS = ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_SENSE = re.compile(r"(?:MAX|MIN)(?:IMI[SZ]E|IMUM)?", re.IGNORECASE)
_SENSE_SECTION = re.compile(r"(?:OBJ(?:ECTIVE)?_?)?SEN[SC]E?:?", re.IGNORECASE)
# PuLP states the sense in a comment alone.
_SENSE_COMMENT = re.compile(rf"[*\s]++(?:OBJ)?SENSE\s*+:\s*+({_SENSE.pattern})\b", re.IGNORECASE)


def free_fields(line: Token) -> list[Token]:
    """No line may have more than six fields, so a few more are enough to refuse it."""
    words = islice(_WORD.finditer(line.text.partition(" $ ")[0]), 9)
    return [Token("word", word[0], line.at + word.start()) for word in words]


def fixed_fields(line: Token) -> list[Token]:
    """Columns 73 to 80 may hold the number of a punched card."""
    if any(line.text[start:end].strip() for start, end in _GAPS) or len(line.text[72:].split()) > 1:
        return free_fields(line)
    fields = ((line.text[start:end], start) for start, end in _FIELDS)
    return [
        Token("word", text.strip(), line.at + at + len(text) - len(text.lstrip()))
        for text, at in fields
        if text.strip()
    ]


def _is_card(line: Token) -> bool:
    """Whether a line holds more than a comment."""
    return not line.text.lstrip().startswith("*") and bool(line.text.partition(" $ ")[0].strip())


def _is_plain_name(word: str) -> bool:
    return word.upper() not in (*_SECTIONS, "OBJNAME") and not re.search("MAX|MIN|SEN[SC]", word.upper())


class CardReader(ABC):
    """`split` parts a line into fields. `objective` is the row that OBJNAME names."""

    def __init__(self, source: Source, split: Callable[[Token], list[Token]]) -> None:
        self.source = source
        self.split = split
        self.builder = ProblemBuilder(source)
        self.row_types: dict[str, Token] = {}
        self.objective: Token | None = None
        self.sense: Token | None = None
        self.sections: list[str] = []

    @abstractmethod
    def entry(self, words: list[Token], indented: bool) -> None:
        """Read a line of data in the last of the `sections`."""

    def file(self) -> Self:
        lines = list(self.source.scan(_LINE))
        comments = [line for line in lines if line.text.lstrip().startswith("*")]
        cards = Cursor(self.source, [line for line in lines if _is_card(line)], self.source.end)
        while (line := cards.take()).kind != "stop":
            words = free_fields(line)
            head = words[0].text.upper()
            if "ENDATA" in self.sections[-1:]:
                if head in ("NAME", *_SECTIONS):
                    self.source.refuse(line.at, SEVERAL)
                self.source.expected("nothing after ENDATA", words[0])
            if head in _SECTIONS and len(words) == 1:
                self.sections.append(head)
            elif head == "NAME" and not self.sections:
                comments.append(self._name(line, words, cards))
            elif not self._setting(words, cards):
                self.entry(self.split(line) or words, indented=words[0].at > line.at)
        if "ENDATA" not in self.sections:
            self.source.misfit(self.source.end, "expected ENDATA; is the file cut short?")
        self._comments(comments)
        return self

    def _name(self, line: Token, words: list[Token], cards: Cursor) -> Token:
        """The line with the problem's name, which may stand indented on a line of its own."""
        below = free_fields(cards.peek())
        if len(words) == len(below) == 1 and below[0].at > cards.peek().at and _is_plain_name(below[0].text):
            return cards.take()
        return line

    def _setting(self, words: list[Token], cards: Cursor) -> bool:
        """Read OBJSENSE or OBJNAME with its one word, on this line or the next, if that is what comes."""
        head = words[0].text.upper()
        if len(words) == 1 and _SENSE.fullmatch(head):
            self._set_sense(words[0])
            return True
        if head != "OBJNAME" and not _SENSE_SECTION.fullmatch(head):
            return False
        # A column or a row may be called SENSE.
        if self.sections and (len(words) > 2 or (len(words) == 2 and words[0].text in self.row_types)):
            return False
        what = "the name of a row" if head == "OBJNAME" else "MAX or MIN"
        value, *extra = words[1:] or self.split(cards.peek()) or [cards.peek()]
        cards.position += len(words) == 1
        if value.text.upper() in ("", "ROWS") or (head != "OBJNAME" and not _SENSE.fullmatch(value.text)):
            self.source.expected(f"{what} after {head}", value)
        if extra:
            self.source.expected(f"only {what} after {head}", extra[0])
        if head != "OBJNAME":
            self._set_sense(value)
        elif self.objective:
            self.source.refuse(words[0].at, "OBJNAME is given twice")
        else:
            self.objective = value
        return True

    def _set_sense(self, word: Token) -> None:
        if self.sense and self.sense.text[:3].upper() != word.text[:3].upper():
            self.source.refuse(word.at, f"the sense is given twice, as {self.sense.text} and as {word.text}")
        self.sense = word
        self.builder.set_sense(word)

    def _comments(self, comments: list[Token]) -> None:
        stated = self.sense
        for comment in comments:
            if found := _SENSE_COMMENT.match(comment.text):
                self._set_sense(Token("word", found[1], comment.at + found.start(1)))
            elif re.match(r"[ \t]++\*\w\S*+\s.*\d\s*+$", comment.text):
                self.builder.remark("Taken as a comment, though its * is indented", quoted(comment.text))
        if not stated and self.builder.sense == "max":
            self.builder.remark("Maximised, as PuLP's comment says. Solvers pass over that comment and minimise")
        elif not self.sense and any(re.search(r"(?i)\bmax(?:imi|imum|\b)", comment.text) for comment in comments):
            self.builder.remark(
                "Minimised, as MPS has it, though the name or a comment speaks of a maximum. OBJSENSE MAX maximises"
            )
