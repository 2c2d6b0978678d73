"""Which parts go together, and with which kind."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

from simplexam.exercises.dual.tasks import WritingDual
from simplexam.exercises.exercise import Exercise, linear
from simplexam.exercises.formulation.kind import KIND as STORY
from simplexam.exercises.formulation.kind import Formulation
from simplexam.exercises.formulation.tasks import METHODS, PHASED
from simplexam.exercises.kind import Kind, patiently
from simplexam.exercises.linked.exercise import LinkedExercise
from simplexam.exercises.linked.parts import spelt
from simplexam.exercises.sensitivity.solve import ensure_ranges
from simplexam.exercises.sensitivity.tasks import AllRanges
from simplexam.exercises.shared import own_problem
from simplexam.exercises.simplex_methods.kind import KINDS, Simplex, Solving, usual_kind
from simplexam.model.errors import InputError, Message, SearchError, one_of, require
from simplexam.model.order import OUTCOMES, Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.simplex.duality import has_only_signs

# How many problems in a row may be passed over because a later part would not come out nicely.
PATIENCE = 300
# These keep bounds aside or add a row, so their last basis is not one of the problem as stated.
ALTERED = ("artificial-constraint", "lower-bounds", "upper-bounds")


@cache
def linked(name: str | None, parts: tuple[str, ...]) -> Kind:
    return Linked(name, spelt(parts))


class Linked(Kind):
    """A story or a simplex kind draws the problem, and each part adds its share to the task and the key."""

    summary = "One problem with several parts"

    def __init__(self, given: str | None, parts: tuple[str, ...]) -> None:
        self.given, self.parts = given, parts
        self.has_story = "model" in parts
        self.later = [part for part in parts if part in ("dual", "ranges")]
        self.needs_optimum = bool(self.later) and "solve" in parts
        self._check_base(given)
        base = self._base(Order())
        self.name, self.size, self.takes, self.options = base.name, base.size, base.takes, base.options
        self.levels, self.rules, self.senses = base.levels, base.rules, base.senses
        self.variables, self.constraints = base.variables, base.constraints
        self.outcomes = ("optimal",) if self.needs_optimum else base.outcomes

    @property
    def mixture(self) -> tuple[str, ...]:
        return self.outcomes if self.needs_optimum else self._base(Order()).mixture

    def resolve(self, order: Order) -> Order:
        self._check_outcome(order.outcome)
        base = self._base(order)
        self._check_base(base.name)
        if self.has_story and self.given in METHODS:
            method = self.options_of(order)["method"]
            if method not in ("auto", self.given):
                raise InputError.saying(f"`kind={self.given}` contradicts `options.method={method}`; leave one out")
            order = replace(order, options={**self.options_of(order), "method": self.given})
        usual = order.pivots is None
        order = base.resolve(replace(order, parts=()))
        if usual and self._wants_another_pivot(order):
            with suppress(InputError):
                order = base.resolve(replace(order, pivots=(order.pivots or 0) + 1))
        self._check_outcome(order.outcome)
        if order.like is not None:
            self._check_signs(order.like)
        return replace(order, parts=self.parts)

    def draws(self, order: Order, stream: Stream) -> Iterator[LinkedExercise]:
        yield from self._linked(self._base(order).draws(replace(order, parts=()), stream))
        raise SearchError.saying(
            f"found no problem with nice numbers in {' and '.join(self.later)}; try `numbers=fractions`, "
            "a smaller size or fewer `parts`"
        )

    def alike(self, order: Order, model: Exercise, stream: Stream) -> Iterator[LinkedExercise]:
        assert isinstance(model, LinkedExercise)
        return self._linked(self._base(order).alike(replace(order, parts=()), model.base, stream))

    def deck(self, order: Order, stream: Stream) -> list[Order]:
        return self._base(order).deck(order, stream)

    def adopt(self, problem: Problem, order: Order) -> LinkedExercise:
        if self.has_story:
            raise InputError("a problem from a file has no story to model; leave out the part model", "parts")
        self._check_signs(problem)
        base = KINDS[self.given] if self.given else usual_kind(order, problem)
        self._check_base(base.name)
        trace = base.solved(problem, order)
        if self.needs_optimum and trace.status != "optimal":
            raise InputError(f"this problem is {trace.status}, and the part {self.later[0]} needs an optimum", "parts")
        if "ranges" in self.parts:
            ensure_ranges(trace)
        return LinkedExercise.of(
            Solving(base.name, own_problem.printable(trace) if "solve" in self.parts else trace), self.parts
        )

    def restore(self, stored: Json) -> LinkedExercise:
        base = self._base(Order())
        require(base.name == self.given, "the parts go with the kind")
        return LinkedExercise.of(base.exercise.from_json(base.name, stored), self.parts)

    def _linked(self, bases: Iterator[Exercise]) -> Iterator[LinkedExercise]:
        return patiently((LinkedExercise.of(linear(base), self.parts) for base in bases), _suits, PATIENCE)

    def _base(self, order: Order) -> Formulation | Simplex:
        name = self.given or order.kind
        return STORY if self.has_story else KINDS[name] if name else usual_kind(order)

    def _wants_another_pivot(self, order: Order) -> bool:
        """After a phase I and few further pivots, a story in whole numbers hardly ever has whole ranges."""
        phased = self.has_story and order.options["method"] in PHASED
        return phased and order.numbers == "integer" and "ranges" in self.parts

    def _check_base(self, name: str | None) -> None:
        if self.has_story:
            allowed, subject = ("formulation", *METHODS), "the part model goes"
        elif name == "formulation":
            raise InputError(
                Message("a story must be modelled first; add the part model, or leave out `kind`"), "parts"
            )
        elif self.later:
            allowed, subject = tuple(kind for kind in KINDS if kind not in ALTERED), f"the part {self.later[0]} goes"
        else:
            allowed, subject = tuple(KINDS), "the part solve goes"
        if name is not None and name not in allowed:
            raise InputError(f"{subject} with the kinds {', '.join(allowed)}, not with {name}", "parts")

    def _check_outcome(self, outcome: str | None) -> None:
        if self.needs_optimum and (word := one_of("outcome", outcome or "optimal", OUTCOMES)) != "optimal":
            raise InputError.saying(
                f"`outcome={word}`: the part {self.later[0]} is drawn only for a single optimum that is not "
                "degenerate; leave out the outcome or the part"
            )

    def _check_signs(self, problem: Problem) -> None:
        if self.later and not (problem.m and has_only_signs(problem)):
            raise InputError(
                f"the part {self.later[0]} needs a constraint, and variables limited by their signs only; "
                "write other bounds as constraints",
                "parts",
            )


def _suits(exercise: LinkedExercise) -> bool:
    """Whether the parts after the solution have one answer each, in nice numbers."""
    return all(task.suits() for task in exercise.tasks if isinstance(task, WritingDual | AllRanges))
