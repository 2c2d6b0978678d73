"""What a teacher asks for, and the words that may be used in asking."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from simplexam.model.problem import Problem

SENSES = ("max", "min")
LEVELS = ("nice", "integer", "fractions")
RULES = ("dantzig", "bland", "greatest", "lexicographic")
TIES = ("index", "row")
OUTCOMES = (
    "optimal",
    "degenerate",
    "alternative",
    "unbounded",
    "infeasible",
    "redundant",
    "cycling",
    "mixed",
)
SIZES = range(2, 7)
MAX_COUNT = 10_000


@dataclass(frozen=True, slots=True)
class Order:
    """An order as given. What is None is left to the kind.

    `options` holds what only some kinds take, such as the setting of a story.
    """

    kind: str | None = None
    variables: int | None = None
    constraints: int | None = None
    pivots: int | None = None
    sense: str | None = None
    outcome: str | None = None
    numbers: str | None = None
    rule: str | None = None
    ties: str | None = None
    any_pivot: bool = False
    like: Problem | None = None
    parts: tuple[str, ...] = ()
    options: Mapping[str, str] = field(default_factory=dict)
