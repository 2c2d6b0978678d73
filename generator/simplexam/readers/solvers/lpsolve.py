"""lp_solve's LP format. Where its versions read a statement differently, the statement is refused."""

import re

from simplexam.model.problem import MIRRORED, Relation
from simplexam.readers.builder import Limit, Reading, Terms
from simplexam.readers.solvers.algebraic import COMMON, NOT_LINEAR, AlgebraicParser, Declared
from simplexam.readers.tokens import SEVERAL, Source, Token

_TOKEN = re.compile(
    rf"""
    (?P<comment>//.*|/\*(?s:.*?)\*/) | (?P<unclosed>/\*(?s:.*))
  | (?P<sense>(?:max|min)(?:imi[sz]e)?\s*+:)
  | {COMMON}
    """,
    re.VERBOSE | re.IGNORECASE,
)
_DECLARED: dict[str, Declared] = {"int": "integer", "bin": "binary", "binary": "binary", "free": "free"}
_DECLARATIONS = (*_DECLARED, "sec", "sin", "sos", "sos1", "sos2")


def read_lpsolve(source: Source) -> Reading:
    return _Parser(source).file()


class _Parser(AlgebraicParser):
    pattern = _TOKEN

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._labelled: dict[str, tuple[Terms, list[Relation]]] = {}

    def file(self) -> Reading:
        self.builder.set_sense(self.expect("sense", "max: or min:"))
        self.objective()
        self.expect("semicolon", "+, - or ';'")
        while (first := self.peek()).kind != "stop":
            if first.kind == "sense":
                self.source.refuse(first.at, SEVERAL)
            if first.text.lower() in _DECLARATIONS and self.peek(1).kind == "name":
                self._declaration()
            else:
                self._constraint()
            self.expect("semicolon", "+, - or ';'")
        for name in self.unused():
            if name in self._labelled or re.fullmatch(r"R[0-9]+", name):
                self.source.refuse(
                    self.builder.variables[name], f"{name} names a row, not a variable; write its limit in the row"
                )
        return self.finish("lpsolve")

    def _declaration(self) -> None:
        keyword = self.take()
        if not (declared := _DECLARED.get(keyword.text.lower())):
            self.source.refuse(keyword.at, NOT_LINEAR)
        while token := self.accept("name"):
            self.declare(self.builder.known(token), declared, token.at)
            self.accept("comma")

    def _constraint(self) -> None:
        label = self.label()
        first = self.peek()
        if label and first.kind == "relation":
            self._other_end(label, first)
            return
        rows, written = self.comparison()
        single = label is None and written == 1
        for terms, relation, rhs in rows:
            if not (single and self._as_bound(terms, relation, rhs, first.at)):
                self.builder.row(terms, relation, rhs, first.at)
        if label:
            self._labelled[label] = rows[0][0], [relation for _, relation, _ in rows]

    def _as_bound(self, terms: Terms, relation: Relation, rhs: Limit, at: int) -> bool:
        """An inequality with one variable and no label is a bound."""
        ((name, coefficient),) = terms.items()
        if not coefficient:
            return False
        limit = rhs / coefficient
        if relation == "=":
            if limit < 0 and name not in self.builder.lower:
                self.source.refuse(
                    at,
                    f"versions of lp_solve differ on whether this lets {name} be negative; give it a lower bound first",
                )
            return False
        relation = relation if coefficient > 0 else MIRRORED[relation]
        if self.builder.loosens(name, relation, limit):
            self.source.misfit(at, f"{name} already has a tighter bound; keep only one of the two")
        self.builder.bound(name, relation, limit, at)
        return True

    def _other_end(self, label: str, first: Token) -> None:
        """`wood: >= 2;` makes a range of the earlier row `wood`."""
        if label not in self._labelled:
            self.source.misfit(first.at, f"expected a sum of terms, as no earlier row is called {label}")
        terms, stated = self._labelled[label]
        relation = self.relation()
        if relation == "=" or stated != [MIRRORED[relation]]:
            self.source.refuse(first.at, f"the row {label} already has a limit on this side")
        stated.append(relation)
        self.builder.row(terms, relation, self.limit(), first.at)
