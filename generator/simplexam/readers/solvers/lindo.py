"""LINDO's format: MAX or MIN, ST, the rows, END, and then the variables' bounds."""

import re
from itertools import islice

from simplexam.readers.builder import Reading
from simplexam.readers.solvers.algebraic import NUMBER, SIGNS, AlgebraicParser, Declared
from simplexam.readers.tokens import LETTER, SEVERAL, Source, Token, quoted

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
_DECLARED: dict[str, Declared] = {
    "FREE": "free",
    "GIN": "integer",
    **dict.fromkeys(("INT", "INTE", "INTEGER"), "binary"),
}
_STATEMENTS = (*_DECLARED, "SLB", "SUB")
# These run a model, and say nothing about it.
_COMMANDS = ("GO", "LEAVE", "QUIT")


def read_lindo(source: Source) -> Reading:
    return _Parser(source).file()


class _Parser(AlgebraicParser):
    pattern = _TOKEN
    any_case = True

    def file(self) -> Reading:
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
        self._statements()
        return self.finish("lindo")

    def _statements(self) -> None:
        firsts: dict[Declared, int] = {"integer": 0, "binary": 0}
        while (word := self.take()).kind != "stop":
            if word.kind == "sense":
                self.source.refuse(word.at, SEVERAL)
            declared = _DECLARED.get(keyword := word.text.upper())
            if declared in firsts and self.peek().kind == "number":
                firsts[declared] = max(firsts[declared], self._count())
            elif keyword in _STATEMENTS:
                name = self.builder.known(self.expect("name", "a variable"))
                if declared:
                    self.declare(name, declared, word.at)
                else:
                    self.set_bound(name, ">=" if keyword == "SLB" else "<=", self.limit(), word.at)
            elif keyword not in _COMMANDS:
                self.source.expected("FREE, SLB, SUB, GIN, INT or TITLE after END", word)
        for declared, count in firsts.items():
            for name, at in islice(self.builder.variables.items(), count):
                self.declare(name, declared, at)

    def _row(self) -> None:
        labelled = self.accept("label")
        start, first = self.position, self.peek()
        if first.text.upper() in _STATEMENTS and self.peek(1).kind == "name":
            self.source.misfit(first.at, f"{first.text} belongs after END")
        if not labelled and self.peek(-1).kind == "number":
            self._check_start(self.peek(-1))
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
