"""What the algebraic formats have in common: names, numbers, sums, rows and bounds."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import ClassVar, Literal, NamedTuple

from simplexam.model.numbers import ONE, ZERO
from simplexam.model.problem import MIRRORED, Relation
from simplexam.readers.builder import FORMAT_NAMES, Format, Limit, ProblemBuilder, Reading, Terms, limit_of
from simplexam.readers.tokens import LETTER, RELATIONS, SEVERAL, Cursor, Source, Token, quoted

NOT_LINEAR = "semi-continuous variables and special ordered sets are not linear"
NUMBER = r"(?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[+-]?[0-9]++)?)"
SIGNS = r"""
    (?P<relation><=|>=|=<|=>|==|[<>=≤≥]) | (?P<sign>[-+−]) | (?P<power>\^|\*\*) | (?P<times>\*) | (?P<over>/)
  | (?P<open>\() | (?P<close>\)) | (?P<colon>:) | (?P<comma>,) | (?P<semicolon>;) | (?P<other>\S)
"""
# The two LP formats allow more in a name, but `x/2`, `x^2` and `x,y` are far more likely to be mathematics.
NAME_PART = rf"(?:{LETTER}|[0-9_.!#$%&?@'`|~{{}}]|\([^\s()+*<>=:;]*+\)|\[[^\s\[\]+*<>=:;]*+\])"
COMMON = rf"""
    {NUMBER} | (?P<infinity>inf(?:inity)?(?!{NAME_PART})) | (?P<name>(?:{LETTER}|[_$&@~]){NAME_PART}*+) | {SIGNS}
"""

StatedRow = tuple[Terms, Relation, Limit]
Declared = Literal["free", "integer", "binary"]


class Sum(NamedTuple):
    """`written` is how many terms have a variable, before like ones are added."""

    terms: Terms
    constant: Limit
    written: int


class AlgebraicParser(Cursor):
    """A subclass for each format. `exact` gives the fraction that a rounded decimal stands for."""

    pattern: ClassVar[re.Pattern[str]]
    # A number from this one up means no limit.
    infinity: ClassVar[float] = 1e30
    # Whether each name is spelt as it was the first time.
    any_case: ClassVar[bool] = False

    def __init__(self, source: Source) -> None:
        tokens: list[Token] = []
        self.comments: list[Token] = []
        spellings: dict[str, str] = {}
        for token in source.scan(self.pattern):
            if self.any_case and token.kind == "name":
                token = Token("name", spellings.setdefault(token.text.upper(), token.text), token.at)
            (self.comments if token.kind == "comment" else tokens).append(token)
        super().__init__(source, tokens, source.end)
        self.builder = ProblemBuilder(source)
        self.exact: Mapping[str, Fraction] = {}
        self._check_exponents()

    def refuse_a_second_objective(self) -> None:
        for sense in [token for token in self.tokens if token.kind == "sense"][1:]:
            self.source.refuse(sense.at, SEVERAL)

    def label(self) -> str | None:
        if self.peek().kind in ("name", "number") and self.peek(1).kind == "colon":
            name = self.take().text
            self.take()
            return name
        return None

    def relation(self) -> Relation:
        return RELATIONS[self.expect("relation", "+, - or a relation (<=, >=, =)").text]

    def limit(self) -> Limit:
        """One number with its sign."""
        sign = self.signs()
        if self.accept("infinity"):
            return sign * math.inf
        token = self.expect("number", "a number")
        value = self.exact.get(token.text) or limit_of(self.source, token, self.infinity)
        return value if sign > 0 else -value

    def sum(self) -> Sum:
        terms: Terms = {}
        constant: Limit = ZERO
        count = 0
        while True:
            sign, first = self.signs(), self.peek()
            part = self.term()
            for name, value in part.terms.items():
                self.builder.add(terms, name, value if sign > 0 else -value, first.at)
            if part.constant:
                added = sign * part.constant
                constant = self.source.checked(self.finite(constant + added, first), first.at) if constant else added
            count += part.written
            if self.peek().kind != "sign":
                return Sum(terms, constant, count)

    def term(self) -> Sum:
        """A number, a variable, or the one times the other."""
        first = self.peek()
        if first.kind not in ("number", "infinity", "name"):
            self.fail("a number or a variable" + (" (the problem must be linear)" if first.text == "[" else ""))
        value = ONE if first.kind == "name" else self.limit()
        if not self.accept("times") and self.peek().kind != "name":
            return Sum({}, value, 0)
        name = self.builder.variable(self.expect("name", "a variable"))
        if self.peek().kind == "power" or (self.peek().kind, self.peek(1).kind) == ("times", "name"):
            self.source.misfit(self.peek().at, "a power or a product of variables is not linear")
        return Sum({name: self.finite(value, first)}, ZERO, 1)

    def comparison(self) -> tuple[list[StatedRow], int]:
        """One row, or the two of a range, and how many of the terms have a variable."""
        first = self.peek()
        left, relation, right = self.sum(), self.relation(), self.sum()
        rows = [self._moved(left, relation, right, first)]
        if self.peek().kind == "relation":
            second, last = self.relation(), self.sum()
            if left.terms or last.terms or relation != second or relation == "=":
                self.source.misfit(first.at, "expected a range such as 2 <= x + y <= 6; is a ';' missing?")
            rows.append(self._moved(right, relation, last, first))
        return rows, left.written + right.written

    def _moved(self, left: Sum, relation: Relation, right: Sum, first: Token) -> StatedRow:
        """Variables to the left, constants to the right."""
        if not left.terms:
            left, relation, right = right, MIRRORED[relation], left
        if not left.terms:
            self.source.misfit(first.at, "expected a variable in this constraint")
        terms = dict(left.terms)
        for name, value in right.terms.items():
            self.builder.add(terms, name, -value, first.at)
        return terms, relation, right.constant - self.finite(left.constant, first)

    def bounds(self) -> None:
        """`x <= 4`, `-1 <= x <= 4`, `x = 2` or `x free`."""
        at = self.peek().at
        ends = []
        if self.peek().kind != "name":
            limit = self.limit()
            ends.append((MIRRORED[self._bound_relation()], limit))
        name = self.builder.variable(self.expect("name", "a variable"))
        if not ends and self.peek().text.lower() == "free":
            self.take()
            ends = [(">=", -math.inf), ("<=", math.inf)]
        elif not ends or self.peek().kind == "relation":
            ends.append((self._bound_relation(), self.limit()))
        if len(ends) == 2 and {ends[0][0], ends[1][0]} != {"<=", ">="}:
            self.source.misfit(at, "expected a range such as 2 <= x <= 6")
        for relation, limit in ends:
            self.set_bound(name, relation, limit, at)

    def _bound_relation(self) -> Relation:
        if self.peek().kind != "relation":
            self.fail("a bound such as x <= 4, -1 <= x <= 4 or x free")
        return self.relation()

    def set_bound(self, name: str, relation: Relation, limit: Limit, at: int) -> None:
        for stated, other_side in ((self.builder.lower, "<="), (self.builder.upper, ">=")):
            if relation != other_side and stated.get(name) not in (None, limit):
                self.builder.remark("A later bound or declaration replaced an earlier bound of", name)
        self.builder.bound(name, relation, limit, at)

    def set_range(self, name: str, lower: Limit, upper: Limit, at: int) -> None:
        self.set_bound(name, ">=", lower, at)
        self.set_bound(name, "<=", upper, at)

    def declare(self, name: str, declared: Declared, at: int) -> None:
        """In the formats where a declaration replaces the bounds that were stated before it."""
        if declared == "free":
            self.set_range(name, -math.inf, math.inf, at)
            return
        self.builder.integers.add(name)
        if declared == "binary":
            self.set_range(name, ZERO, ONE, at)

    def binary(self, token: Token) -> None:
        """In the formats where the bounds hold too."""
        if self.builder.lower.get(token.text, 0) != 0 or self.builder.upper.get(token.text, 1) != 1:
            self.builder.remark(
                "Held both to its bounds and to 0 to 1, where some solvers drop one of them", token.text
            )
        self.builder.binary(token.text, token.at)

    def unused(self) -> list[str]:
        """The variables that are only declared or bounded."""
        used = set(self.builder.objective).union(*(terms for terms, _, _ in self.builder.rows))
        return [name for name in self.builder.variables if name not in used]

    def finish(self, format: Format) -> Reading:
        """The problem, with a remark wherever the format's rules may not be what its author expects."""
        builder, called = self.builder, FORMAT_NAMES[format]
        ends = [(name, "<=", upper) for name, upper in builder.upper.items() if upper is not None]
        for terms, relation, rhs in builder.rows:
            if len(terms) == 1:
                ends += [(name, relation if a > 0 else MIRRORED[relation], rhs / a) for name, a in terms.items() if a]
        for name, side, limit in ends:
            if name not in builder.lower and (limit < 0 or (limit == 0 and side == "<=")):
                builder.remark(f"Kept non-negative beside a limit at or below zero, as {called} has it", name)
        alike: dict[str, str] = {}
        for name in builder.variables:
            if (other := alike.setdefault(name.lower().rstrip("."), name)) != name:
                builder.remark(f"Taken as different variables, as {called} has it", other, name)
        if unused := self.unused():
            builder.remark("In no row and not in the objective, so perhaps misspelt", *unused)
        return builder.finish(format)

    def objective(self) -> None:
        first = self.peek()
        if first.kind in ("sign", "number", "name", "open"):
            self.builder.objective, constant, _ = self.sum()
            self.builder.constant = self.finite(constant, first)

    def finite(self, value: Limit, token: Token) -> Fraction:
        if isinstance(value, float):
            self.source.misfit(token.at, f"expected a finite number: from {self.infinity:g} up, a number is infinite")
        return value

    def _check_exponents(self) -> None:
        """Solvers read `2e1` as 20 even where e1 is a variable, which its author hardly meant."""
        names = {token.text for token in self.tokens if token.kind == "name" and token.text[0] in "eE"}
        for token in self.tokens if names else ():
            if token.kind == "number" and (tail := re.search(r"([eE])([+-]?)\d+", token.text)):
                end = token.end
                if tail[0] in names or (tail[2] and tail[1] in names and self.source.text[end : end + 1].isalpha()):
                    self.source.refuse(
                        token.at,
                        f"{quoted(token.text)} is ambiguous: put a space before the variable, "
                        "or write the number without an exponent",
                    )
