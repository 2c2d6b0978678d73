"""What a teacher asks for, and the words that may be used in asking."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields

from simplexam.model.errors import InputError, one_of
from simplexam.model.outline import Outline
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
# The everyday name of the primal method. By spelling alone it would be taken for dual-simplex.
NICKNAMES = {"simplex": "primal"}
INTEGER_METHODS = ("branch-and-bound", "gomory")
# The kinds whose methods `solve` offers beside the simplex method.
OWN_METHODS = (*INTEGER_METHODS, "transportation", "assignment", "max-flow", "parametric")
SIZES = range(2, 7)
MAX_COUNT = 10_000


@dataclass(frozen=True, slots=True)
class Order:
    """An order as given. What is None is left to the kind.

    `options` holds what only some kinds take, such as the setting of a story. The last three fields are not a
    teacher's to give. `mixed` sets an `outline` for exercises that must look like another one, and asks for a
    `thorough` search in it where outlines are too dear to leave after a glance. An exam says what `work` it will keep,
    so that a search may pass over other exercises.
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
    outline: Outline | None = None
    thorough: bool = False
    work: range | None = None

    @property
    def named_options(self) -> set[str]:
        """The options that were given, even if with their default value."""
        return {name.strip().lower() for name in self.options}

    def unusual_rule(self) -> str | None:
        """The field `rule` or `ties`, if it is not the default. A resolved order holds both, wished for or not."""
        for name, known in (("rule", RULES), ("ties", TIES)):
            if one_of(name, getattr(self, name) or known[0], known) != known[0]:
                return name
        return None

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give a refusal the value that this order has in the field at fault."""
        try:
            yield
        except InputError as error:
            name, _, option = (error.field or "").partition(".")
            value = self.options.get(option) if option else getattr(self, name, None)
            raise (error.but(value=value) if error.value is None else error) from None


# The fields that a teacher can give.
FIELDS = tuple(one.name for one in fields(Order) if one.name not in ("outline", "thorough", "work"))


def own_method(problem: Problem) -> str | None:
    """The kind that solves a problem which is more than a linear programme."""
    return problem.structure.kind if problem.structure else INTEGER_METHODS[0] if problem.integer else None
