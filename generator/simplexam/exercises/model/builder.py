"""A model under construction: variables with their meanings, and rows with their reasons, in no language yet."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from simplexam.document.text import Math
from simplexam.exercises.model.plans import Guess
from simplexam.exercises.model.sums import LinearSum, ModelRow, total
from simplexam.model.numbers import ONE, ZERO, Vector
from simplexam.model.problem import FREE, NON_NEGATIVE, Bound, Constraint, Problem, Sense

Domain = Literal["amount", "free", "whole", "binary"]
_BOUNDS = {"amount": NON_NEGATIVE, "free": FREE, "whole": NON_NEGATIVE, "binary": Bound(ZERO, ONE)}


class Noun(NamedTuple):
    """One of a setting's `items`. In a sentence, `{first}` is its name and `{first_of}` its form `of`."""

    position: int


class Phrase(NamedTuple):
    """A sentence to be said later. A list among its arguments is said as "a, b and c"."""

    key: str
    slots: Mapping[str, Slot]


Slot = int | str | Fraction | Math | LinearSum | ModelRow | Noun | Phrase | list["Slot"]


def phrase(key: str, /, **slots: Slot) -> Phrase:
    return Phrase(key, slots)


class ModelVariable(NamedTuple):
    """`guess` gives its value in random plans: at random for a decision, and else from the variables before it."""

    name: str
    domain: Domain
    guess: Guess


class RowGroup(NamedTuple):
    """Rows with one reason, and what they add to the objective.

    `label` is the number of a condition, or names a part of the story. Rows that are `tying` only give auxiliary
    variables their meaning. Those that `share` a new variable say nothing one by one. In a story in symbols,
    `general` is the TeX of the indexed rows, and `rows` are those of its example.
    """

    label: int | Phrase
    reason: Phrase
    rows: tuple[ModelRow, ...]
    tying: bool = False
    share: bool = False
    cost: LinearSum = LinearSum()
    general: tuple[str, ...] = ()

    @property
    def printed(self) -> Sequence[str]:
        return self.general or [row.tex for row in self.rows]


@dataclass
class ModelBuilder:
    """`meanings` pairs a symbol in TeX with what it stands for. `about_goal` goes to the objective's reason."""

    sense: Sense
    variables: list[ModelVariable] = field(default_factory=list)
    meanings: list[tuple[str, Phrase]] = field(default_factory=list)
    groups: list[RowGroup] = field(default_factory=list)
    goal: LinearSum = field(default_factory=LinearSum)
    about_goal: Mapping[str, Slot] = field(default_factory=dict)
    # What a story in symbols prints instead of its example's objective and domains.
    general_goal: str = ""
    general_domains: list[str] = field(default_factory=list)

    def fork(self) -> ModelBuilder:
        return ModelBuilder(**{name: copy(value) for name, value in vars(self).items()})

    def variable(self, name: str, domain: Domain, guess: Guess) -> LinearSum:
        self.variables.append(ModelVariable(name, domain, guess))
        return LinearSum(((name, 1),))

    def above_all(self, name: str, sums: Sequence[LinearSum]) -> LinearSum:
        """A variable that is to be at least the absolute value of each sum."""
        return self.variable(name, "amount", lambda plans: plans.largest(*(abs(plans.of(one)) for one in sums)))

    def define(self, tex: str, key: str, /, **slots: Slot) -> None:
        self.meanings.append((tex, Phrase(f"variables.{key}", slots)))

    def rows(
        self, key: str, rows: Iterable[ModelRow], /, *, tying: bool = False, general: Sequence[str] = (), **slots: Slot
    ) -> None:
        """Rows that the story has whatever its conditions."""
        label, reason = phrase(f"labels.{key}"), Phrase(f"reasons.{key}", slots)
        self.groups.append(RowGroup(label, reason, tuple(rows), tying, general=tuple(general)))

    @property
    def objective(self) -> LinearSum:
        sign = 1 if self.sense == "min" else -1
        return self.goal + sign * total(group.cost for group in self.groups)

    def programme(self) -> Problem:
        names = tuple(variable.name for variable in self.variables)

        def spread(expression: LinearSum) -> tuple[Vector, Fraction]:
            terms = {name: Fraction(a) for name, a in expression.terms}
            return tuple(terms.get(name, ZERO) for name in names), terms.get("", ZERO)

        constraints = []
        for left, relation in (one for group in self.groups for row in group.rows for one in row.against_zero()):
            coefficients, constant = spread(left)
            constraints.append(Constraint(coefficients, relation, -constant))
        costs, constant = spread(self.objective)
        bounds = tuple(_BOUNDS[variable.domain] for variable in self.variables)
        integer = tuple(j for j, variable in enumerate(self.variables) if variable.domain in ("whole", "binary"))
        return Problem(self.sense, costs, tuple(constraints), bounds, constant, names, integer)


def named(letter: str, *indices: int) -> LinearSum:
    """The variable with these indices, which count from 0."""
    return LinearSum(((name_of(letter, *indices), 1),))


def name_of(letter: str, *indices: int) -> str:
    return letter + "".join(str(index + 1) for index in indices)
