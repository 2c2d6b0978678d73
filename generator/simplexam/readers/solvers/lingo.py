"""LINGO models without sets."""

import re

from simplexam.readers.builder import Reading
from simplexam.readers.solvers.algebraic import NOT_LINEAR, NUMBER, SIGNS, Declared
from simplexam.readers.solvers.formulas import FormulaParser
from simplexam.readers.tokens import LETTER, Source, Token, quoted

_PART = rf"(?:{LETTER}|[0-9_])"
_TOKEN = re.compile(
    rf"""
    (?P<comment>!(?!=[^=])[^;]*+;? | (?<![^\n:])[ \t]*+title\b(?![ \t]*+[-+*/<>=])[^;]*+;?)
  | (?P<label>\[[ ]*+\w++[ ]*+\] | ^[ \t]*+[0-9]++[\])](?=[ \t]*+[\w@\[]))
  | (?P<model>model\s*+:) | (?P<data>data\s*+:) | (?P<section>(?:sets|init|calc)\s*+:|(?:submodel|procedure)(?=[ ]++\w))
  | (?P<sense>(?:max|min)\s*+=)
  | (?:(?P<enddata>enddata) | (?P<end>end))(?!{_PART})
  | {NUMBER} | (?P<function>@\w++) | (?P<name>{LETTER}{_PART}*+) | {SIGNS}
    """,
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
_DECLARED: dict[str, Declared] = {"@FREE": "free", "@GIN": "integer", "@BIN": "binary"}
_NO_SETS = "sets are not read: write every row out, with a name for each variable"
_CAUSES = {
    **dict.fromkeys(("SETS", "@FOR", "@SUM"), _NO_SETS),
    **dict.fromkeys(("@SEMIC", "@SOS1", "@SOS2", "@SOS3", "@CARD"), NOT_LINEAR),
    "@ABS": "absolute values are not linear: write two rows",
}


def read_lingo(source: Source) -> Reading:
    return _Parser(source).file()


class _Parser(FormulaParser):
    pattern = _TOKEN
    any_case = True

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        # What LINGO itself refuses is a sign of typed text, unless a function shows that LINGO was meant.
        self._lenient = self.bare_products = any(token.kind == "function" for token in self.tokens)

    def file(self) -> Reading:
        self._check_what_is_not_read()
        self.accept("model")
        while self.peek().kind not in ("end", "stop"):
            if self.accept("data"):
                self._data()
            elif not self.accept("semicolon"):
                self._statement()
                if not self._lenient or self.peek().kind not in ("end", "stop"):
                    self.expect("semicolon", "+, -, * or ';'")
        if self.accept("end"):
            self.accept("semicolon")
        self.expect("stop", "nothing after END")
        if not self.has_objective:
            self.fail("an objective such as MAX = 3*X + 2*Y; (a comment runs from ! to the next semicolon)")
        return self.finish("lingo")

    def variable(self, token: Token) -> str:
        if self.peek().kind == "open":
            self.source.misfit(token.at, f"{quoted(token.text)} has an index or lacks a *; {_NO_SETS}")
        return self.builder.variable(token)

    def _check_what_is_not_read(self) -> None:
        for token in self.tokens:
            word = token.text.upper().rstrip(": \t\n")
            if token.kind == "section" or (token.kind == "function" and word not in (*_DECLARED, "@BND")):
                cause = _CAUSES.get(word, "only MODEL, TITLE, DATA, rows, @FREE, @BND, @GIN and @BIN are read")
                self.source.refuse(token.at, f"found {quoted(word)}, but {cause}")
        for comment in self.comments:
            _, *rest = comment.text.strip().split("\n")
            if rest and re.search("[<>=≤≥@]", rest[-1]):
                self.builder.remark(
                    "A comment or a title runs to the next semicolon, so LINGO takes as part of it", quoted(rest[-1])
                )

    def _statement(self) -> None:
        while self.accept("label"):
            pass
        first = self.peek()
        if self.accept("sense"):
            self.start_objective(first)
            self.objective()
        elif self.accept("function"):
            self._domain(first.text.upper(), first.at)
        elif self.rows() > 1 and not self._lenient:
            self.source.misfit(first.at, "expected one relation in a row; write two rows, or @BND(2, X, 6)")

    def _domain(self, function: str, at: int) -> None:
        self.expect("open", "'('")
        if function == "@BND":
            lower = self.value()
            self.expect("comma", "',', as in @BND(2, X, 6)")
            name = self._argument()
            self.expect("comma", "',', as in @BND(2, X, 6)")
            upper = self.value()
            self.expect("close", "')'")
            self.set_range(name, lower, upper, at)
        else:
            self.declare(self._argument(), _DECLARED[function], at)
            self.expect("close", "')'")

    def _argument(self) -> str:
        token = self.expect("name", "a variable")
        if token.text in self.constants:
            self.source.expected("a variable, not a name from DATA", token)
        return self.variable(token)

    def _data(self) -> None:
        """`PRICE = 5;` or `A, B = 2, 3;` up to ENDDATA."""
        while not self.accept("enddata"):
            names = [self.expect("name", "a name or ENDDATA")]
            while self.accept("comma") or self.peek().kind == "name":
                names.append(self.expect("name", "a name"))
            if self.peek().text != "=":
                self.fail("'='")
            self.take()
            for name in names:
                if name.text in self.constants or name.text in self.builder.variables:
                    self.source.refuse(name.at, f"{quoted(name.text)} must get its value once, and before it is used")
                self.constants[name.text] = self.limit()
                self.accept("comma")
            self.expect("semicolon", "';' after one number for each name")
