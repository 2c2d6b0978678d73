"""What the parsers share: the text being read, its tokens, and a cursor that moves over them."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, NoReturn

from simplexam.model.errors import InputError, Message, Place
from simplexam.model.numbers import MAX_DIGITS, parse_number
from simplexam.model.problem import Relation

MAX_TOKENS = 300_000
SEVERAL = "a second objective starts here, but a file may hold only one problem; save each problem to its own file"
TOO_LONG = f"a number may have at most {MAX_DIGITS} digits when written as a fraction"

# To a regular expression, ², ½ and ₁ are letters too.
LETTER = r"[^\W\d_²³¹¼½¾\u2070-\u209f\u2150-\u218f\u2460-\u24ff\u2776-\u2793ᵢⱼ]"
RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(("<=", "=<", "<", "≤", "≦", "⩽"), "<="),
    **dict.fromkeys((">=", "=>", ">", "≥", "≧", "⩾"), ">="),
    **dict.fromkeys(("=", "=="), "="),
}


class MisfitError(InputError):
    """The text breaks the grammar, so it may be in another format."""

    @property
    def reach(self) -> tuple[int, int]:
        """The line and column up to which the grammar held."""
        return (self.place.line or 0, self.place.column or 0) if self.place else (0, 0)


class Token(NamedTuple):
    """A number, a name, a sign or a keyword. `at` is its offset in the text, as everywhere in the readers."""

    kind: str
    text: str
    at: int

    @property
    def end(self) -> int:
        return self.at + len(self.text)


class Source(NamedTuple):
    """A text, and the name of its file for errors."""

    text: str
    file: str

    @property
    def is_markdown_file(self) -> bool:
        return self.file.lower().endswith((".md", ".markdown"))

    @property
    def end(self) -> int:
        """Where to say that something is missing."""
        return len(self.text.rstrip())

    def place(self, at: int) -> Place:
        return Place(self.file, self.text.count("\n", 0, at) + 1, at - self.text.rfind("\n", 0, at))

    def misfit(self, at: int, cause: Message | str, value: str | None = None) -> NoReturn:
        """Stop at something that breaks this format's grammar."""
        raise MisfitError(cause, value=value, place=self.place(at))

    def refuse(self, at: int, cause: Message | str) -> NoReturn:
        """Stop at something that no other format would take either."""
        raise InputError(cause, place=self.place(at))

    def expected(self, what: str, found: Token) -> NoReturn:
        shown = quoted(found.text) if found.text.strip() else "nothing more"
        self.misfit(found.at, f"expected {what}, found {shown}", found.text)

    def number(self, token: Token) -> Fraction:
        if token.text.isascii() and token.text.isdigit() and len(token.text) < 10:
            return Fraction(int(token.text))
        try:
            value = parse_number(token.text)
        except InputError as error:
            self.misfit(token.at, error.cause, token.text)
        return self.checked(value, token.at)

    def checked(self, value: Fraction, at: int) -> Fraction:
        """Sums and products must stay within the limit too, or a record could not be read back."""
        if too_long(value):
            self.misfit(at, TOO_LONG)
        return value

    def scan(self, pattern: re.Pattern[str], text: str | None = None) -> Iterator[Token]:
        """A token for each match of a named group. `text` is a cleaned copy with the same offsets."""
        for count, match in enumerate(pattern.finditer(self.text if text is None else text)):
            if count > MAX_TOKENS:
                self.refuse(match.start(), f"a problem may have at most {MAX_TOKENS:,} numbers, names and signs")
            if match.lastgroup:
                yield Token(match.lastgroup, match[0], match.start())


class Cursor:
    """Reads tokens from left to right. Past the last one it gives tokens of the kind `stop`."""

    def __init__(self, source: Source, tokens: Sequence[Token], end: int) -> None:
        self.source = source
        self.tokens = tokens
        self.position = 0
        self._stop = Token("stop", "", end)

    def peek(self, ahead: int = 0) -> Token:
        index = self.position + ahead
        return self.tokens[index] if index < len(self.tokens) else self._stop

    def take(self) -> Token:
        token = self.peek()
        self.position += 1
        return token

    def accept(self, *kinds: str) -> Token | None:
        return self.take() if self.peek().kind in kinds else None

    def expect(self, kind: str, what: str) -> Token:
        return self.accept(kind) or self.fail(what)

    def same_line(self, first: Token, second: Token) -> bool:
        return self.source.text.find("\n", first.at, second.at) < 0

    def fail(self, what: str) -> NoReturn:
        self.source.expected(what, self.peek())

    def signs(self) -> int:
        """The product of any signs that come next."""
        sign = 1
        while token := self.accept("sign"):
            sign = sign if token.text == "+" else -sign
        return sign


def too_long(value: Fraction) -> bool:
    bits = value.numerator.bit_length() + value.denominator.bit_length()
    return bits > 3 * MAX_DIGITS and sum(map(str.isdigit, str(value))) > MAX_DIGITS


def quoted(text: str) -> str:
    """A piece of the input, short enough for a message."""
    text = " ".join(text[:200].split())
    return f"'{text}'" if len(text) <= 40 else f"'{text[:40]}…'"
