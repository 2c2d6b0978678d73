"""The CPLEX LP format, as CPLEX, Gurobi, GLPK, HiGHS and PuLP write it."""

import re
from dataclasses import replace
from fractions import Fraction

from simplexam.model.errors import InputError, Place
from simplexam.model.numbers import ZERO
from simplexam.model.problem import MIRRORED
from simplexam.readers.builder import UNFIT_NAME, Reading, is_fit_name
from simplexam.readers.decoding import read_json
from simplexam.readers.solvers.algebraic import COMMON, NAME_PART, NOT_LINEAR, AlgebraicParser, Sum
from simplexam.readers.tokens import Source, Token, quoted

# A backslash starts a comment, which must not swallow a row that is written in LaTeX.
_LATEX = r"\\(?:(?:[lg]eq?(?:slant)?|cdot|times|d?frac)(?![a-z])|(?:[\[(\\]|item\b|q?quad\b).*?(?:[<>=≤≥]|\\[lg]e))"
_TOKEN = re.compile(
    rf"""
    (?P<comment>^[ \t]*+\\\\.*|(?!{_LATEX})\\.*) | (?P<latex>\\.*)
  | ^[ \t]*+(?:
        (?P<sense>(?:max|min)(?:imi[sz]e|imum)?)
      | (?P<rows>subject[ \t]++to|such[ \t]++that|s\.t\.?|st\.?)
      | (?P<unread>lazy[ \t]++constraints|user[ \t]++cuts|gen(?:eral)?[ \t]++cons(?:traints?|trs?)?|pwlobj
          |(?:semi|partial)[ \t]++integers?)
      | (?P<bounds>bounds?) | (?P<general>gen(?:erals?)?|integers?) | (?P<binary>bin(?:ary|aries)?)
      | (?P<special>semi-continuous|semis?|sos) | (?P<end>end)
    )(?!{NAME_PART}|[ \t]*+[:<>=])
  | {COMMON}
    """,
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
# The notes in which `to_cplex` keeps what the format cannot hold.
_FRACTION_NOTE = re.compile(r"^[ \t]*+\\ *+exact: ++([0-9.]++) ++is ++([0-9]++/[0-9]++)[ \t]*+$", re.M | re.I)
_NAME_NOTE = re.compile(r'^[ \t]*+\\ *+name: ++(\w++) ++is ++(".+")[ \t]*+$', re.M | re.I)


def read_cplex(source: Source) -> Reading:
    return _Parser(source).file()


class _Parser(AlgebraicParser):
    pattern = _TOKEN
    infinity = 1e20

    def file(self) -> Reading:
        self.exact = _fractions(self.source)
        self.refuse_a_second_objective()
        for token in self.tokens:
            if token.kind == "unread":
                self.source.refuse(token.at, f"the section {quoted(token.text)} is not read")
        self.builder.set_sense(self.expect("sense", "Maximize or Minimize"))
        self.label()
        self.objective()
        if self.accept("rows"):
            while self._in_section():
                self._constraint()
        while section := self.accept("bounds", "general", "binary", "special"):
            while self._in_section():
                self._entry(section)
        if self.peek().kind != "stop":
            self.expect("end", "+, - or a section such as Subject To, Bounds or End")
            self.expect("stop", "nothing after End")
        return _renamed(self.finish("cplex"), self.source)

    def _in_section(self) -> bool:
        return self.peek().kind not in ("rows", "bounds", "general", "binary", "special", "end", "stop")

    def _constraint(self) -> None:
        label = self.label()
        first = self.peek()
        left = Sum({}, ZERO, 0) if first.kind == "relation" and label else self.sum()
        relation = self.relation()
        if left.terms:
            terms, constant, _ = left
            ends = [(relation, self.limit())]
        elif self._term_is_next():
            terms, constant, _ = self.sum()
            ends = [(MIRRORED[relation], left.constant)]
            if relation == "=" or self.relation() != relation:
                self.source.misfit(first.at, "expected a range such as 2 <= x + y <= 6")
            ends.append((relation, self.limit()))
        else:
            terms, constant, ends = {}, left.constant, [(relation, self.limit())]
        self._end_of_line()
        for relation, rhs in ends:
            self.builder.row(terms, relation, rhs - self.finite(constant, first), first.at)

    def _term_is_next(self) -> bool:
        """Tells the range `2 <= 3 x <= 6` from the empty row `0 <= 3`."""
        ahead = int(self.peek().kind == "sign")
        number, name = self.peek(ahead), self.peek(ahead + 1)
        return number.kind == "name" or (name.kind == "name" and self.same_line(number, name))

    def _entry(self, section: Token) -> None:
        if section.kind == "special":
            self.source.refuse(section.at, NOT_LINEAR)
        if section.kind == "bounds":
            self.bounds()
            self._end_of_line()
            return
        token = self.expect("name", "a variable")
        if token.text.lower() == "free" and token.text not in self.builder.variables:
            self.source.expected("a variable; write x free under Bounds", token)
        self.builder.integers.add(self.builder.variable(token))
        if section.kind == "binary":
            self.binary(token)
        elif "integer" in section.text.lower() and token.text not in self.builder.upper:
            self.builder.remark("Integers have no upper bound, as in GLPK and HiGHS; Xpress sets 1", token.text)

    def _end_of_line(self) -> None:
        """Without this, the `y` of `x <= 2 y` would begin the next row."""
        if self._in_section() and self.peek(1).kind != "colon" and self.same_line(self.peek(-1), self.peek()):
            self.fail("the end of the line")


def _fractions(source: Source) -> dict[str, Fraction]:
    exact = {}
    for note in _FRACTION_NOTE.finditer(source.text):
        rounded, value = (source.number(Token("number", note[k], note.start(k))) for k in (1, 2))
        if abs(rounded - value) * 10**15 > value:
            source.refuse(note.start(1), f"{note[1]} is not a rounding of {note[2]}; correct or delete this comment")
        exact[note[1]] = value
    return exact


def _renamed(reading: Reading, source: Source) -> Reading:
    real = {}
    for note in _NAME_NOTE.finditer(source.text):
        try:
            real[note[1]] = read_json(note[2], source.file)
        except InputError:
            source.refuse(note.start(2), "expected a name in double quotes")
        if not is_fit_name(real[note[1]]):
            source.refuse(note.start(2), UNFIT_NAME)
    written = reading.problem.labels
    names = tuple(real.get(name, name) for name in written)
    if len(set(names)) < len(names):
        raise InputError("the 'name:' comments give two variables the same name", place=Place(source.file))
    return reading if names == written else reading._replace(problem=replace(reading.problem, names=names))
