"""A model as PuLP prints it: the objective, the rows, and every variable with its bounds."""

import re

from simplexam.readers.builder import Reading, listed
from simplexam.readers.solvers.algebraic import NUMBER, SIGNS, AlgebraicParser
from simplexam.readers.tokens import LETTER, Source

# PuLP prints a tuple in a name as it is, as in `ship_('A',_1)`.
_PART = r"[^\s*:<>=+\-−/^]"
_TOKEN = re.compile(
    rf"""
    ^>>>[ ](?:print\(\w++\)|\w++)[ \t]*+$
  | ^[ \t]*+(?:(?P<sense>maximize|minimize) | (?P<rows>subject[ ]++to) | (?P<variables>variables))[ \t]*+$
  | ^(?P<label>[^\n:<>=]*+:)
  | (?P<category>continuous|integer|binary)[ \t]*+$
  | {NUMBER} | (?P<infinity>inf(?!{_PART})) | (?P<name>(?:{LETTER}|_){_PART}*+) | {SIGNS}
    """,
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)


def read_pulp(source: Source) -> Reading:
    return _Parser(source).file()


class _Parser(AlgebraicParser):
    pattern = _TOKEN

    def file(self) -> Reading:
        self.refuse_a_second_objective()
        # The model's name, and before it a notebook's `Out[6]:`.
        while self.accept("label"):
            pass
        self.builder.set_sense(self.expect("sense", "MAXIMIZE or MINIMIZE"))
        if (self.peek().text, self.peek(1).kind) in (("None", "rows"), ("None", "variables")):
            self.take()
        self.objective()
        if self.accept("rows"):
            while label := self.accept("label"):
                terms, constant, _ = self.sum()
                relation = self.relation()
                self.builder.row(terms, relation, self.limit() - self.finite(constant, label), label.at)
        self.expect("variables", "+, -, a row with its name, SUBJECT TO or VARIABLES")
        self._variables()
        return self.builder.finish("pulp")

    def _variables(self) -> None:
        unlisted = dict(self.builder.variables)
        while self.peek().kind != "stop":
            start = self.position
            if self.peek(1).kind == "category":
                self.builder.variable(self.expect("name", "a variable"))
            else:
                self.bounds()
            name = next(token for token in self.tokens[start : self.position] if token.kind == "name")
            category = self.expect("category", "Continuous or Integer").text.strip().lower()
            if category == "binary":
                self.binary(name)
            elif category == "integer":
                self.builder.integers.add(name.text)
            unlisted.pop(name.text, None)
        if unlisted:
            self.fail(f"{listed(list(unlisted))} under VARIABLES (is the text cut short?)")
