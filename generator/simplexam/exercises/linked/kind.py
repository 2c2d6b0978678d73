"""Which kind draws the problem for some parts, and what the parts ask of it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import islice

from simplexam.exercises.exercise import Exercise, LinearExercise, linear
from simplexam.exercises.formulation.kind import KIND as STORY
from simplexam.exercises.formulation.tasks import METHODS, PHASED
from simplexam.exercises.graphical.kind import KIND as PICTURE
from simplexam.exercises.kind import Kind
from simplexam.exercises.linked import whole_ranges
from simplexam.exercises.linked.changes import Changes, wanted
from simplexam.exercises.linked.exercise import LinkedExercise, reads_the_dual
from simplexam.exercises.linked.options import alone, check_excerpt, chosen, offered
from simplexam.exercises.linked.parts import PARTS, spelt
from simplexam.exercises.sensitivity.amendments import ChangesAsked, settled
from simplexam.exercises.sensitivity.solve import ensure_ranges, has_one_basis
from simplexam.exercises.sensitivity.tasks import AllRanges
from simplexam.exercises.shared import own_problem
from simplexam.exercises.simplex_methods.kind import KINDS, Simplex, Solving, usual_kind
from simplexam.exercises.standard_form.kind import KIND as CONVERSION
from simplexam.model.errors import InputError, Message, SearchError, one_of, require
from simplexam.model.order import OUTCOMES, Order
from simplexam.model.problem import NON_NEGATIVE, NON_POSITIVE, Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.simplex.duality import has_only_signs, partner
from simplexam.simplex.methods import solve
from simplexam.simplex.optimal_set import optimal_set
from simplexam.simplex.trace import Trace

# How many problems in a row may be passed over because a later part would not come out nicely.
PATIENCE = 300
# These keep bounds aside or add a row, so their last basis is not one of the problem as stated.
ALTERED = ("artificial-constraint", "lower-bounds", "upper-bounds")
_BASES: dict[str, Kind] = {**KINDS, **{kind.name: kind for kind in (STORY, PICTURE, CONVERSION)}}


@cache
def linked(name: str | None, parts: tuple[str, ...]) -> Kind:
    return Linked(name, spelt(parts))


class Linked(Kind):
    """Another kind draws the problem, and each part adds its share to the task and the key."""

    summary = "One problem with several parts"

    def __init__(self, given: str | None, parts: tuple[str, ...]) -> None:
        self.given, self.parts = given, parts
        self.has_story = "model" in parts
        # The parts that concern the dual, and those of them that start from the optimum.
        self.later = [part for part in parts if part == "dual" or PARTS[part].needs]
        self.from_optimum = [part for part in self.later if PARTS[part].needs or reads_the_dual(parts, part)]
        self.reads_tableau = any(PARTS[part].needs == "tableau" for part in parts)
        self._check_base(given)
        base = self._base(Order())
        self.name, self.size, self.takes = base.name, base.size, base.takes
        self.options = {**base.options, **offered(parts)}
        self.levels, self.rules, self.senses = base.levels, base.rules, base.senses
        self.variables, self.constraints = base.variables, base.constraints
        self.outcomes = ("optimal",) if self.from_optimum else base.outcomes

    @property
    def mixture(self) -> tuple[str, ...]:
        return self.outcomes if self.from_optimum else self._base(Order()).mixture

    def resolve(self, order: Order) -> Order:
        self._check_outcome(order.outcome)
        base, own = self._base(order), self._own(order)
        self._check_base(base.name)
        order = alone(order)
        if self.has_story and self.given in METHODS:
            method = base.options_of(order)["method"]
            if method not in ("auto", self.given):
                raise InputError.saying(f"`kind={self.given}` contradicts `options.method={method}`; leave one out")
            order = replace(order, options={**base.options_of(order), "method": self.given})
        if "graphical" in self.parts:
            if (order.like.n if order.like else order.variables) not in (None, 2):
                raise InputError("the part graphical needs 2 variables", "like" if order.like else "variables")
            order = replace(order, variables=2)
        usual = order.pivots is None
        order = base.resolve(order)
        if usual and self._wants_another_pivot(order):
            with suppress(InputError):
                order = base.resolve(replace(order, pivots=(order.pivots or 0) + 1))
        self._check_outcome(order.outcome)
        if order.like is not None:
            self._check_signs(order.like)
        return self._linked_order(order, own)

    def for_exam(self, order: Order) -> Order:
        return self._linked_order(self._base(order).for_exam(alone(order)), settled(self._own(order)))

    def draws(self, order: Order, stream: Stream) -> Iterator[LinkedExercise]:
        yield from self._linked(self._base(order).draws(alone(order), stream), order, stream)
        demanding = ", ".join(part for part in self.parts if part in (*self.later, "graphical"))
        raise SearchError.saying(
            f"found no problem that comes out nicely in {demanding}; try `numbers=fractions`, "
            "a smaller size or fewer `parts`"
        )

    def alike(self, order: Order, model: Exercise, stream: Stream) -> Iterator[LinkedExercise]:
        assert isinstance(model, LinkedExercise)
        look = model.base
        if self._wants_a_sign(look, order):
            look = _mirrored(look, look.problem.bounds.index(NON_POSITIVE))
        return self._linked(self._base(order).alike(alone(order), look, stream), order, stream)

    def blends(self, order: Order) -> bool:
        return self._base(order).blends(alone(order))

    def deck(self, order: Order, stream: Stream) -> list[Order]:
        cards = self._base(order).deck(alone(order), stream)
        return [self._linked_order(card, self._own(order)) for card in cards]

    def adopt(self, problem: Problem, order: Order) -> LinkedExercise:
        if self.has_story:
            raise InputError("a problem from a file has no story to model; leave out the part model", "parts")
        self._check_signs(problem)
        own, order = self._own(order), alone(order)
        kind = self._base(order, problem)
        self._check_base(kind.name)
        if isinstance(kind, Simplex) and "solve" not in self.parts:
            base: Exercise = Solving(kind.name, kind.solved(problem, order))
        else:
            base = kind.adopt(problem, order)
        trace = linear(base).trace
        if self.from_optimum and trace.status != "optimal":
            cause = f"this problem is {trace.status}, and the part {self.from_optimum[0]} needs an optimum"
            raise InputError(cause, "parts")
        for part in {"graphical", "standard-form"} & set(self.parts):
            _BASES[part].adopt(problem, Order())
        if self.reads_tableau:
            ensure_ranges(own_problem.printable(trace))
        changes = Changes.adopted(trace, own) if "changes" in self.parts else None
        exercise = LinkedExercise.of(linear(base), self.parts, own["results"] == "stated", changes)
        if exercise.starts_from_a_vertex and not (has_one_basis(trace) if self.reads_tableau else _is_regular(trace)):
            cause = f"the part {self.from_optimum[0]} needs a single optimum that is not degenerate"
            raise InputError(cause, "parts")
        return exercise

    def restore(self, stored: Json) -> LinkedExercise:
        kind, data = self._base(Order()), stored["data"]
        require(kind.name == self.given, "the parts go with the kind")
        base = linear(kind.exercise.from_json(kind.name, stored))
        changes = Changes.from_data(base, data["changes"]) if "changes" in self.parts else None
        return LinkedExercise.of(base, self.parts, "results" in data, changes)

    def _linked(self, bases: Iterator[Exercise], order: Order, stream: Stream) -> Iterator[LinkedExercise]:
        while True:
            asked = wanted(order.options, stream) if "changes" in self.parts else None
            drawn = (self._completed(linear(base), order, asked, stream) for base in islice(bases, PATIENCE))
            if not (exercise := next(filter(None, drawn), None)):
                return
            yield exercise

    def _completed(
        self, base: LinearExercise, order: Order, asked: ChangesAsked | None, stream: Stream
    ) -> LinkedExercise | None:
        """With what the parts add to the problem. None unless each has one answer, in nice numbers."""
        if order.numbers == "integer" and "ranges" in self.parts and not AllRanges(base.trace).suits():
            problem = whole_ranges.refitted(base.trace, stream)
            if not (other := problem and self._base(order).redrawn(alone(order), base, problem)):
                return None
            base = linear(other)
        if self._wants_a_sign(base, order):
            base = _mirrored(base, stream.below(base.problem.n))
        changes = None
        if asked:
            # Ranges are quicker to rule out than changes are to find.
            if "ranges" in self.parts and not AllRanges(base.trace).suits():
                return None
            if not (changes := Changes.drawn(base, asked, str(order.numbers), stream)):
                return None
        exercise = LinkedExercise.of(base, self.parts, order.options["results"] == "stated", changes)
        return exercise if exercise.suits() else None

    def _base(self, order: Order, own: Problem | None = None) -> Kind:
        if self.has_story:
            return STORY
        if name := self.given or order.kind:
            return _BASES[name]
        allowed = [] if order.like or order.pivots else self._other_bases()
        return _BASES[allowed[0]] if allowed else usual_kind(order, own)

    def _other_bases(self) -> list[str]:
        """Where nobody pivots, these draw a problem that suits their part better than a simplex kind's."""
        if "solve" in self.parts:
            return []
        if "graphical" in self.parts:
            return ["graphical"]
        return ["standard-form"] * ("standard-form" in self.parts and not self.from_optimum)

    def _own(self, order: Order) -> dict[str, str]:
        """The options of the parts themselves."""
        check_excerpt(order, self.parts, self.from_optimum)
        own = chosen(order, self.parts)
        if own["results"] == "stated" and not (self.from_optimum or (self.has_story and self.parts[1:])):
            raise InputError.saying("`options.results=stated`: none of these parts needs the result of another")
        return own

    def _linked_order(self, order: Order, own: Mapping[str, str]) -> Order:
        return replace(order, parts=self.parts, options={**order.options, **own})

    def _wants_a_sign(self, base: LinearExercise, order: Order) -> bool:
        """A conversion that only adds slacks is hardly a task. A picture and ranges keep to x ≥ 0."""
        free_to = isinstance(base, Solving) and not (order.like or self.reads_tableau or "graphical" in self.parts)
        return "standard-form" in self.parts and free_to and base.kind not in ALTERED

    def _wants_another_pivot(self, order: Order) -> bool:
        """After a phase I and few further pivots, a story in whole numbers hardly ever has whole ranges."""
        phased = self.has_story and order.options["method"] in PHASED
        return phased and order.numbers == "integer" and "ranges" in self.parts

    def _check_base(self, name: str | None) -> None:
        if self.has_story:
            allowed, subject = ["formulation", *METHODS], "the part model goes"
        elif name == "formulation":
            raise InputError(
                Message("a story must be modelled first; add the part model, or leave out `kind`"), "parts"
            )
        else:
            allowed = [kind for kind in KINDS if not (self.later and kind in ALTERED)] + self._other_bases()
            subject = f"the part {(self.later or self.parts)[0]} goes" if self.later else "these parts go"
        if name is not None and name not in allowed:
            raise InputError(f"{subject} with the kinds {', '.join(allowed)}, not with {name}", "parts")

    def _check_outcome(self, outcome: str | None) -> None:
        if self.from_optimum and (word := one_of("outcome", outcome or "optimal", OUTCOMES)) != "optimal":
            raise InputError.saying(
                f"`outcome={word}`: the part {self.from_optimum[0]} is drawn only for a single optimum that is not "
                "degenerate; leave out the outcome or the part"
            )

    def _check_signs(self, problem: Problem) -> None:
        if self.later and not (problem.m and has_only_signs(problem)):
            raise InputError(
                f"the part {self.later[0]} needs a constraint, and variables limited by their signs only; "
                "write other bounds as constraints",
                "parts",
            )


def _is_regular(trace: Trace) -> bool:
    """Whether the problem and its dual have one optimum each, whatever the signs of its variables."""
    found = optimal_set(trace)
    return bool(found and found.is_unique and partner(trace.problem, trace.optimum.x))


def _mirrored(base: LinearExercise, k: int) -> LinearExercise:
    """With the opposite of one variable, whose substitution gives back the same tableaux."""
    problem, bounds = base.problem, list(base.problem.bounds)
    costs, *rows = ((*row[:k], -row[k], *row[k + 1 :]) for row in (problem.objective, *problem.matrix))
    constraints = tuple(old._replace(coefficients=new) for old, new in zip(problem.constraints, rows, strict=True))
    bounds[k] = NON_POSITIVE if bounds[k] == NON_NEGATIVE else NON_NEGATIVE
    problem = replace(problem, objective=costs, constraints=constraints, bounds=tuple(bounds))
    return replace(base, trace=solve(problem, base.trace.settings))
