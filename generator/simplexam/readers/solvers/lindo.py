"""LINDO's format: MAX or MIN, ST, the rows, END, and then the variables' bounds."""

import math
import re
from itertools import islice

from simplexam.model.numbers import ONE, ZERO
from simplexam.readers.builder import Reading
from simplexam.readers.solvers.algebraic import NUMBER, SIGNS, AlgebraicParser
from simplexam.readers.tokens import LETTER, SEVERAL, Source, Token, quoted

INFINITY = 1e30

_PART = rf"(?:{LETTER}|[0-9_$&@']|[.#](?=\w))"
_TOKEN = re.compile(
    rf"""
    (?P<comment>!(?!=[^=]).* | ^[ \t]*+title\b(?![ \t]*+[-+<>=)]).*)
  | (?P<label>{_PART}{{1,40}}+[ \t]*+\))
  | (?:
        (?P<sense>(?:max|min)(?:imi[sz]e)?) | (?P<end>end)
      | (?P<rows>(?:subject\s++to|such\s++that|s\.t\.?|st\.?)(?:[ ]?:)?)
    )(?:(?<=[.:])(?![^\W\d])|(?!{_PART}))
  | {NUMBER} | (?P<name>{LETTER}{_PART}*+) | {SIGNS}
    """,
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
_BINARY = ("INT", "INTE", "INTEGER")
_STATEMENTS = ("FREE", "SLB", "SUB", "GIN", *_BINARY)
# These run a model, and say nothing about it.
_COMMANDS = ("GO", "LEAVE", "QUIT")


def read_lindo(source: Source) -> Reading:
    parser = _Parser(source, _TOKEN, INFINITY, any_case=True)
    parser.file()
    return parser.finish("lindo")


class _Parser(AlgebraicParser):
    def file(self) -> None:
        self.builder.set_sense(self.expect("sense", "MAX or MIN"))
        self.accept("label")
        start = self.position
        if self.peek().kind == "rows":
            self.fail("the objective")
        self.objective()
        self._check_case(start)
        self.expect("rows", "+, - or SUBJECT TO")
        while self.peek().kind not in ("end", "stop"):
            self._row()
        self.accept("end")
        firsts = {"GIN": 0, "INT": 0}
        while (word := self.take()).kind != "stop":
            if word.kind == "sense":
                self.source.refuse(word.at, SEVERAL)
            keyword = "INT" if word.text.upper() in _BINARY else word.text.upper()
            if keyword in firsts and self.peek().kind == "number":
                firsts[keyword] = max(firsts[keyword], self._count())
            elif keyword in _STATEMENTS:
                self._declare(keyword, self.builder.known(self.expect("name", "a variable")), word.at)
            elif keyword not in _COMMANDS:
                self.source.expected("FREE, SLB, SUB, GIN, INT or TITLE after END", word)
        for keyword, count in firsts.items():
            for name, at in islice(self.builder.variables.items(), count):
                self._declare(keyword, name, at)

    def _row(self) -> None:
        labelled = self.accept("label")
        start, first = self.position, self.peek()
        if first.text.upper() in _STATEMENTS and self.peek(1).kind == "name":
            self.source.misfit(first.at, f"{first.text} belongs after END")
        if not labelled and self.tokens[start - 1].kind == "number":
            self._check_start(self.tokens[start - 1])
        terms, constant, _ = self.sum()
        relation = self.relation()
        if constant or not terms:
            self.source.misfit(first.at, "expected only variables on the left of a row, and one number on its right")
        self._check_case(start)
        self.builder.row(terms, relation, self.limit(), first.at)

    def _check_start(self, rhs: Token) -> None:
        """A row may start behind the one before it, but the `y` of `x < 2 y` at the end of a line starts none."""
        kinds: list[str] = []
        while (token := self.peek(len(kinds))).kind != "stop" and self.same_line(self.peek(len(kinds) - 1), token):
            if token.kind == "relation":
                return
            kinds.append(token.kind)
        if kinds and "sign" not in kinds[-1:] and kinds[-2:] != ["sign", "number"]:
            self.fail(f"one number on the right of a row, and nothing behind {quoted(rhs.text)} but the next row")

    def _check_case(self, start: int) -> None:
        """Whoever writes `x + X` means two variables, and so does not write LINDO."""
        spellings: dict[str, str] = {}
        for kind, name, at in self.tokens[start : self.position]:
            written = self.source.text[at : at + len(name)]
            if kind == "name" and (other := spellings.setdefault(name, written)) != written:
                self.source.misfit(at, f"{quoted(other)} and {quoted(written)} are one variable; rename one of them")

    def _count(self) -> int:
        """`GIN 3` is about the first three variables."""
        token = self.take()
        count = self.source.number(token)
        if count.denominator != 1 or count > len(self.builder.variables):
            self.source.expected(f"a variable, or a count of at most {len(self.builder.variables)}", token)
        return int(count)

    def _declare(self, keyword: str, name: str, at: int) -> None:
        if keyword == "FREE":
            self.set_range(name, -math.inf, math.inf, at)
        elif keyword in ("SLB", "SUB"):
            self.set_bound(name, ">=" if keyword == "SLB" else "<=", self.limit(), at)
        else:
            self.builder.integers.setdefault(name, at)
            if keyword == "INT":
                self.set_range(name, ZERO, ONE, at)
