"""GNU MathProg and AMPL models without sets. A variable is free unless it is given a bound."""

import math
import operator
import re
from itertools import pairwise

from simplexam.model.problem import Relation
from simplexam.readers.builder import Limit, Reading
from simplexam.readers.solvers.algebraic import NUMBER, SIGNS
from simplexam.readers.solvers.formulas import FormulaParser
from simplexam.readers.tokens import LETTER, Source, Token, quoted

_PART = rf"(?:{LETTER}|[0-9_])"
_TOKEN = re.compile(
    rf"""
    (?P<comment>\#.* | /\*(?s:.*?)\*/ | ^ampl[:?]) | (?P<unclosed>/\*(?s:.*))
  | (?P<string>"[^"\n]*+"|'[^'\n]*+') | (?P<assign>:=) | (?P<index>[\[{{])
  | (?P<rows>s\.t\.|subj(?:ect)?\s++to\b)
  | (?:(?P<infinity>(?-i:Infinity)) | (?P<attribute>integer|binary|default))(?!{_PART})
  | {NUMBER} | (?P<name>(?:{LETTER}|_){_PART}*+) | {SIGNS}
    """,
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
# These print results or choose a solver, and say nothing about the problem.
_OUTPUT = ("display", "print", "printf", "option", "options", "expand", "show")
_NO_SETS = "sets and indexing are not read: declare each variable by a name of its own, and write every row out"
_HOLDS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "==": operator.eq, ">=": operator.ge, ">": operator.gt}


def read_mathprog(source: Source) -> Reading:
    return _Parser(source).file()


class _Parser(FormulaParser):
    pattern = _TOKEN

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        # A comma before a relation means nothing.
        pairs = pairwise([*self.tokens, self.peek(len(self.tokens))])
        self.tokens = [token for token, after in pairs if (token.kind, after.kind) != ("comma", "relation")]
        self._declared: set[str] = set()
        self._given: dict[str, tuple[Token, Limit]] = {}
        self._solved = False

    def file(self) -> Reading:
        self._look_ahead()
        in_data = False
        while self.peek().kind != "stop":
            word = self._keyword()
            if word == "end":
                self.take()
                self.accept("semicolon")
                self.expect("stop", "nothing after end")
                break
            in_data = word == "data" or (in_data and word != "model")
            self._solved |= word == "solve"
            if word in _OUTPUT or (in_data and word == "param"):
                self._skip()
            elif word in ("data", "model", "solve") or (word == "reset" and not self._declared):
                self.take()
                if self.peek().kind in ("name", "string"):
                    self.fail(f"';' after {word}, as the whole model must be in this file")
            elif word != ";":
                self._statement(word)
            if self.peek().kind != "stop" or word != "solve":
                self.expect("semicolon", "+, -, * or ';'")
        for name, _ in self._given.values():
            self.source.expected("a param that is declared without a value", name)
        if not self.has_objective:
            self.fail("an objective such as maximize z: 3*x + 2*y;")
        return self.finish("mathprog")

    def variable(self, token: Token) -> str:
        if token.text in self.builder.variables:
            return token.text
        if token.text == "abs":
            self.source.refuse(token.at, "absolute values are not linear: write two rows")
        if self.peek().kind == "open":
            self.source.refuse(token.at, f"the function {quoted(token.text)} is not read")
        if token.text in self._declared:
            self.source.refuse(token.at, f"the param {quoted(token.text)} has no value")
        self.source.expected("a name that var or param has declared before", token)

    def relation(self) -> Relation:
        if (token := self.peek()).text in ("<", ">"):
            self.fail(f"{token.text}=, since a linear programme has no strict inequalities")
        return super().relation()

    def _keyword(self) -> str:
        """The first word of a statement, unless it is the name of a constraint."""
        return "" if self.peek(1).kind == "colon" and not self._is_sense() else self.peek().text.lower()

    def _is_sense(self) -> bool:
        return bool(re.fullmatch("(max|min)imi[sz]e", self.peek().text, re.IGNORECASE))

    def _skip(self) -> None:
        """Pass over a statement, but not over the next one if a semicolon is missing."""
        self.take()
        while (token := self.peek()).kind not in ("semicolon", "stop"):
            if token.kind == "rows" or (
                self.peek(1).kind == "colon" and token.kind == "name" and not self.same_line(self.peek(-1), token)
            ):
                self.fail("';'")
            self.take()

    def _look_ahead(self) -> None:
        """Refuse sets, and collect the data section, whose values are needed before it comes."""
        in_data = False
        while self.peek().kind != "stop":
            start, word = self.position, self._keyword()
            in_data = word == "data" or (in_data and word != "model")
            while (token := self.peek()).kind not in ("semicolon", "stop"):
                if word == "set" or (token.kind == "index" and word not in _OUTPUT):
                    self.source.refuse(token.at, f"found {quoted(token.text)}, but {_NO_SETS}")
                self.take()
            if in_data and word == "param":
                self.position = start + 1
                name = self.expect("name", "the name of a param")
                if name.text in self._given:
                    self.source.refuse(name.at, f"{quoted(name.text)} is given a value twice")
                self.accept("assign")
                self._given[name.text] = name, self.limit()
                if self.peek().kind != "semicolon":
                    self.fail("';' after one number")
            self.take()
        self.position = 0

    def _statement(self, word: str) -> None:
        first = self.peek()
        known = word in ("var", "param", "") or first.kind == "rows" or self._is_sense()
        if not known and (self.peek(1).kind, self.peek(2).kind) != ("string", "colon"):
            self.source.misfit(first.at, f"a statement that starts with {quoted(first.text)} is not read")
        if self._solved:
            self.source.refuse(first.at, "the model goes on after solve; a file may hold only one problem")
        if word in ("var", "param"):
            self.take()
            name = self.expect("name", "a name")
            if name.text in self._declared:
                self.source.refuse(name.at, f"{quoted(name.text)} is declared twice")
            self._declared.add(name.text)
            self.accept("string")
            (self._variable if word == "var" else self._parameter)(name)
        elif self._is_sense():
            self.start_objective(self.take())
            self._name()
            self.objective()
        else:
            self.accept("rows")
            self._name()
            self.rows()

    def _name(self) -> None:
        """`wood:` or `wood "in cubic metres":`."""
        if (self.peek(1).kind, self.peek(2).kind) == ("string", "colon"):
            self.position += 3
        else:
            self.accept("colon")
            self.label()

    def _variable(self, name: Token) -> None:
        self.builder.variable(name)
        ends: dict[Relation, Limit] = {}
        kinds = set()
        while self.accept("comma") or self.peek().kind != "semicolon":
            token = self.peek()
            if token.kind == "relation":
                relation = self.relation()
                if relation in ends or (ends and "=" in (relation, *ends)):
                    self.source.refuse(token.at, f"{quoted(name.text)} already has a bound on this side")
                ends[relation] = self.value()
            elif token.kind == "assign" or token.text.lower() == "default":
                # AMPL's starting value, which has no bearing on the optimum.
                self.take()
                self.value()
            else:
                kinds.add(self.expect("attribute", "a bound, integer, binary or ';'").text.lower())
        for relation, limit in ends.items():
            self.builder.bound(name.text, relation, limit, name.at)
        if "binary" in kinds:
            self.binary(name)
        elif kinds:
            self.builder.integers.add(name.text)
        if name.text not in self.builder.lower:
            self.builder.bound(name.text, ">=", -math.inf, name.at)
            self.builder.remark(
                "Declared without a lower bound, so free to be negative in MathProg and AMPL", name.text
            )

    def _parameter(self, name: Token) -> None:
        value: Limit | None = None
        conditions = []
        while self.accept("comma") or self.peek().kind != "semicolon":
            token = self.take()
            if token.kind == "assign" or token.text.lower() in ("=", "default"):
                if value is not None:
                    self.source.refuse(token.at, f"{quoted(name.text)} is given a value twice")
                value = self.value()
                if token.kind == "attribute" and name.text in self._given:
                    value = self._given.pop(name.text)[1]
            elif token.text in _HOLDS:
                conditions.append((token, self.value()))
            elif token.kind != "attribute":
                self.source.expected("':=', a condition or ';'", token)
        if value is None and name.text in self._given:
            value = self._given.pop(name.text)[1]
        if value is not None:
            self.constants[name.text] = value
            for token, limit in conditions:
                if not _HOLDS[token.text](value, limit):
                    self.source.refuse(token.at, f"the value of {quoted(name.text)} breaks this condition")
