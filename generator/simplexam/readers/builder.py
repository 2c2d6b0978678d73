"""Puts a problem together from what a parser finds, and holds it to the limits on its size."""

import math
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from simplexam.model.numbers import ONE, ZERO
from simplexam.model.problem import (
    MAX_CONSTRAINTS,
    MAX_VARIABLES,
    Bound,
    Constraint,
    Problem,
    Relation,
    Sense,
    default_names,
)
from simplexam.readers.tokens import Source, Token, quoted

MAX_NAME = 255
MAX_QUOTED = 3
UNFIT_NAME = f"a name may have at most {MAX_NAME} characters, all of them printable"
TOO_MANY_VARIABLES = f"a problem may have at most {MAX_VARIABLES} variables"
TOO_MANY_CONSTRAINTS = f"a problem may have at most {MAX_CONSTRAINTS} constraints"

Format = Literal["json", "text", "cplex", "lpsolve", "mps", "lindo", "lingo", "mathprog", "pulp", "table"]
FORMAT_NAMES: dict[Format, str] = {
    "json": "JSON",
    "text": "typed text",
    "cplex": "CPLEX LP",
    "lpsolve": "lp_solve LP",
    "mps": "MPS",
    "lindo": "LINDO",
    "lingo": "LINGO",
    "mathprog": "MathProg or AMPL",
    "pulp": "PuLP's printed model",
    "table": "a table of costs",
}
# The coefficients of a sum, by the variable's name.
Terms = dict[str, Fraction]
# A right-hand side or a bound. The only floats are ±∞.
Limit = Fraction | float

_STANDARD = re.compile(r"[xX]_?(?:([1-9][0-9]{0,5})|\{([1-9][0-9]{0,5})\})")


class Reading(NamedTuple):
    """A problem, and what the teacher must be told about how it was understood.

    `assumed` holds the indices of variables taken as non-negative because no sign was stated, and `relaxed` the names
    of integer variables taken as continuous. `remarks` say which reading was taken where there is more than one.
    """

    problem: Problem
    format: Format
    assumed: tuple[int, ...] = ()
    relaxed: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return self.problem.labels

    def relaxation(self) -> "Reading":
        relaxed = tuple(self.names[j] for j in self.problem.integer)
        return self._replace(problem=self.problem.relaxation(), relaxed=relaxed)

    def remarking(self, remark: str) -> "Reading":
        return self._replace(remarks=(remark, *self.remarks))

    def remarking_unread(self, what: str, texts: Sequence[str]) -> "Reading":
        """With a remark that quotes the words which were passed over, if there are any."""
        if not texts:
            return self
        shown = listed([quoted(text) for text in texts], MAX_QUOTED)
        return self.remarking(f"{what} are not read, so check that these do not change the problem: {shown}.")


class ProblemBuilder:
    """`variables` gives the offset at which each was first met. A bound that is None has no limit."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.sense: Sense = "min"
        self.objective: Terms = {}
        self.constant = ZERO
        self.variables: dict[str, int] = {}
        self.rows: list[tuple[Terms, Relation, Fraction]] = []
        self.lower: dict[str, Fraction | None] = {}
        self.upper: dict[str, Fraction | None] = {}
        self.integers: set[str] = set()
        self._remarks: dict[str, dict[str, None]] = {}

    def remark(self, sentence: str, *names: str) -> None:
        """Say which reading was taken. A sentence is said once, and followed by all the names it was given."""
        self._remarks.setdefault(sentence, {}).update(dict.fromkeys(names))

    def set_sense(self, word: Token) -> None:
        self.sense = "max" if "max" in word.text.lower() else "min"

    def variable(self, token: Token) -> str:
        """The name of a variable, which is added if it is new."""
        if token.text not in self.variables:
            if len(token.text) > MAX_NAME:
                self.source.refuse(token.at, f"a name may have at most {MAX_NAME} characters")
            if len(self.variables) == MAX_VARIABLES:
                self.source.refuse(token.at, TOO_MANY_VARIABLES)
            self.variables[token.text] = token.at
        return token.text

    def known(self, token: Token) -> str:
        if token.text not in self.variables:
            self.source.misfit(token.at, f"expected a variable of the problem, found {quoted(token.text)}")
        return token.text

    def add(self, terms: Terms, name: str, value: Fraction, at: int) -> None:
        terms[name] = self.source.checked(terms[name] + value if name in terms else value, at)

    def row(self, terms: Terms, relation: Relation, rhs: Limit, at: int) -> None:
        """Add a constraint, unless its right-hand side is infinite, so that it restricts nothing."""
        if isinstance(rhs, float):
            self._check_infinite(relation, rhs, at)
            return
        if len(self.rows) == MAX_CONSTRAINTS:
            self.source.refuse(at, TOO_MANY_CONSTRAINTS)
        self.rows.append((terms, relation, self.source.checked(rhs, at)))

    def bound(self, name: str, relation: Relation, limit: Limit, at: int) -> None:
        """Set one end of a variable's range, or both for `=`."""
        if isinstance(limit, float):
            self._check_infinite(relation, limit, at)
        value = None if isinstance(limit, float) else self.source.checked(limit, at)
        if relation != "<=":
            self.lower[name] = value
        if relation != ">=":
            self.upper[name] = value

    def narrow(self, name: str, relation: Relation, limit: Limit, at: int) -> None:
        """Like `bound`, but what was stated before still holds."""
        if relation == "=":
            self.narrow(name, ">=", limit, at)
            self.narrow(name, "<=", limit, at)
        elif not self.loosens(name, relation, limit):
            self.bound(name, relation, limit, at)

    def loosens(self, name: str, relation: Relation, limit: Limit) -> bool:
        before = (self.upper if relation == "<=" else self.lower).get(name)
        return before is not None and (limit > before if relation == "<=" else limit < before)

    def binary(self, name: str, at: int) -> None:
        self.integers.add(name)
        self.narrow(name, ">=", ZERO, at)
        self.narrow(name, "<=", ONE, at)

    def finish(self, format: Format, order: Sequence[str] | None = None) -> Reading:
        """The problem. Without `order`, x1 … xn go by index and other names by first appearance."""
        if not self.variables:
            self.source.misfit(self.source.end, "expected at least one variable in the problem")
        standard = standard_order(self.variables) if order is None else None
        names = tuple(order or standard or self.variables)

        def dense(terms: Terms) -> tuple[Fraction, ...]:
            return tuple(terms.get(name, ZERO) for name in names)

        problem = Problem(
            self.sense,
            dense(self.objective),
            tuple(Constraint(dense(terms), relation, rhs) for terms, relation, rhs in self.rows),
            tuple(Bound(self.lower.get(name, ZERO), self.upper.get(name)) for name in names),
            self.constant,
            None if standard or are_default(names) else names,
            tuple(j for j, name in enumerate(names) if name in self.integers),
        )
        remarks = (f"{said}: {listed(list(about))}." if about else f"{said}." for said, about in self._remarks.items())
        return Reading(problem, format, remarks=tuple(remarks))

    def _check_infinite(self, relation: Relation, limit: float, at: int) -> None:
        if relation != ("<=" if limit > 0 else ">="):
            self.source.misfit(at, f"expected a finite number: nothing is {relation} {'-' * (limit < 0)}infinity")


def listed(names: Sequence[str], most: int = 12) -> str:
    return ", ".join(name[:MAX_NAME] for name in names[:most]) + f" and {len(names) - most} more" * (len(names) > most)


def standard_order(names: Iterable[str]) -> list[str] | None:
    """The names by index, if they are x1 … xn in some spelling."""
    indexed = []
    for name in names:
        if not (match := _STANDARD.fullmatch(name)):
            return None
        indexed.append((int(match[1] or match[2]), name))
    indexed.sort()
    return [name for _, name in indexed] if all(j == k for k, (j, _) in enumerate(indexed, 1)) else None


def is_fit_name(name: str) -> bool:
    return len(name) <= MAX_NAME and name.isprintable()


def are_default(names: tuple[str, ...]) -> bool:
    return names == default_names(len(names))


def limit_of(source: Source, token: Token, infinity: float) -> Limit:
    """A number of a solver file, where one as large as `infinity` stands for no limit."""
    try:
        rough = float(token.text)
    except ValueError:
        rough = 0
    return math.copysign(math.inf, rough) if abs(rough) >= infinity else source.number(token)
