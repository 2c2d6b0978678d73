"""A linear programme as a teacher states it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, ClassVar, Literal, NamedTuple, Self

from simplexam.model.errors import InputError, mistake_in
from simplexam.model.numbers import ZERO, Matrix, Vector, dot, plus, vector

Sense = Literal["max", "min"]
Relation = Literal["<=", ">=", "="]
Exact = int | str | Fraction

MIRRORED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}
MAX_VARIABLES = 400
MAX_CONSTRAINTS = 200


class Bound(NamedTuple):
    """The range of one variable; None is no limit."""

    lower: Fraction | None = ZERO
    upper: Fraction | None = None

    def allows(self, value: Fraction) -> bool:
        return (self.lower is None or value >= self.lower) and (self.upper is None or value <= self.upper)

    @property
    def is_empty(self) -> bool:
        return self.lower is not None and self.upper is not None and self.lower > self.upper


NON_NEGATIVE = Bound(ZERO, None)
NON_POSITIVE = Bound(None, ZERO)
FREE = Bound(None, None)


class Constraint(NamedTuple):
    coefficients: Vector
    relation: Relation
    rhs: Fraction

    def allows(self, x: Vector) -> bool:
        left = dot(self.coefficients, x)
        return left == self.rhs or self.relation == ("<=" if left < self.rhs else ">=")

    def negated(self) -> Constraint:
        return Constraint(tuple(-a for a in self.coefficients), MIRRORED[self.relation], -self.rhs)


class Structure(ABC):
    """Data with a method of their own, that of the `kind`: a table of costs, a network, a parameter."""

    kind: ClassVar[str]

    @abstractmethod
    def programme(self) -> Problem:
        """The equivalent programme."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The whole object that `solve` reads."""

    @classmethod
    @abstractmethod
    def from_json(cls, data: object) -> Self:
        """The reverse of `to_json`, for untrusted data."""

    def posed(self) -> Problem:
        """As a teacher's own problem: the programme, which remembers where it came from."""
        return replace(self.programme(), structure=self)


@dataclass(frozen=True, slots=True)
class Problem:
    """Optimise `objective·x + constant`. Without `names` the variables are x₁, x₂, …

    `integer` holds the rising indices of the variables that must be whole. Only a teacher's own has a `structure`.
    """

    sense: Sense
    objective: Vector
    constraints: tuple[Constraint, ...]
    bounds: tuple[Bound, ...]
    constant: Fraction = ZERO
    names: tuple[str, ...] | None = None
    integer: tuple[int, ...] = ()
    structure: Structure | None = None

    def __post_init__(self) -> None:
        n = len(self.objective)
        if self.sense not in ("max", "min"):
            raise mistake_in("sense", f"expected 'max' or 'min', found {self.sense!r}", self.sense)
        if not 1 <= n <= MAX_VARIABLES:
            raise InputError(f"a problem needs 1 to {MAX_VARIABLES} variables, this one has {n}")
        if self.m > MAX_CONSTRAINTS:
            raise InputError(f"a problem may have {MAX_CONSTRAINTS} constraints, this one has {self.m}")
        for number, row in enumerate(self.constraints, 1):
            if row.relation not in MIRRORED:
                raise mistake_in(f"constraint {number}", f"expected <=, >= or =, found {row.relation!r}", row.relation)
            if len(row.coefficients) != n:
                raise mistake_in(f"constraint {number}", f"{len(row.coefficients)} coefficients for {n} variables")
        if len(self.bounds) != n:
            raise mistake_in("bounds", f"{len(self.bounds)} pairs for {n} variables", self.bounds)
        if self.names is not None and not len(self.names) == len(set(self.names)) == n:
            raise mistake_in("names", f"expected {n} different names", self.names)
        if self.integer and list(self.integer) != sorted(set(self.integer).intersection(range(n))):
            raise mistake_in("integer", f"expected different numbers of variables, from 1 to {n}")

    @classmethod
    def of(
        cls,
        sense: Sense,
        objective: Sequence[Exact],
        rows: Iterable[tuple[Sequence[Exact], Relation, Exact]],
        bounds: Iterable[tuple[Exact | None, Exact | None]] | None = None,
    ) -> Problem:
        """`Problem.of("max", [3, 2], [([1, 1], "<=", 4)])`; the variables are ≥ 0 by default."""
        constraints = tuple([Constraint(vector(a), relation, *vector([b])) for a, relation, b in rows])
        if bounds is None:
            return cls(sense, vector(objective), constraints, (NON_NEGATIVE,) * len(objective))
        ranges = tuple(Bound(*(None if end is None else Fraction(end) for end in pair)) for pair in bounds)
        return cls(sense, vector(objective), constraints, ranges)

    @property
    def n(self) -> int:
        return len(self.objective)

    @property
    def m(self) -> int:
        return len(self.constraints)

    @property
    def labels(self) -> tuple[str, ...]:
        """The `names`, or x1, x2, … without them."""
        return self.names or default_names(self.n)

    @property
    def sign(self) -> int:
        """What to multiply the objective by to make it a maximisation."""
        return 1 if self.sense == "max" else -1

    @property
    def matrix(self) -> Matrix:
        return tuple([row.coefficients for row in self.constraints])

    @property
    def rhs(self) -> Vector:
        return tuple([row.rhs for row in self.constraints])

    @property
    def is_non_negative(self) -> bool:
        """Whether x ≥ 0 is the only bound of every variable."""
        return self.bounds.count(NON_NEGATIVE) == len(self.bounds)

    def relaxation(self) -> Problem:
        """With every variable continuous."""
        return replace(self, integer=()) if self.integer else self

    def column(self, j: int) -> Vector:
        return tuple([row.coefficients[j] for row in self.constraints])

    def value(self, x: Vector) -> Fraction:
        return plus(dot(self.objective, x), self.constant)

    def fingerprint(self) -> str:
        """Equal for problems that differ only in the order of rows and columns, and hardly ever otherwise."""
        columns = [f"{cost}:{low}:{high}" for cost, (low, high) in zip(self.objective, self.bounds, strict=True)]
        for j in self.integer:
            columns[j] += ":integer"
        rows = [
            (row.relation, str(row.rhs), sorted(zip(columns, map(str, row.coefficients), strict=True)))
            for row in self.constraints
        ]
        return f"{self.sense} {sorted(columns)} {sorted(rows)}"

    def allows(self, x: Vector) -> bool:
        if any(x[j].denominator != 1 for j in self.integer):
            return False
        return all(row.allows(x) for row in self.constraints) and all(map(Bound.allows, self.bounds, x))


def default_names(n: int) -> tuple[str, ...]:
    return tuple(f"x{j}" for j in range(1, n + 1))
