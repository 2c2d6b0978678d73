"""Solve an integer programme by Gomory's cuts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType
from typing import Literal

from simplexam.document.blocks import Block
from simplexam.document.text import Text, passage
from simplexam.exercises.gomory import key, solve
from simplexam.exercises.gomory.solve import GomoryCut, WholeForm
from simplexam.exercises.shared.integer_exercise import (
    IntegerExercise,
    tableaux_written,
    too_many_tableaux,
)
from simplexam.exercises.shared.integer_kind import SHARED_OPTIONS, IntegerKind
from simplexam.exercises.steps import Blank, Drawing, Step, numbers
from simplexam.explain.pictures.panels import is_planar, squared_paper
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, require
from simplexam.model.numbers import Vector
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, constraint_to_json
from simplexam.model.stream import Stream
from simplexam.simplex.added_rows import relaxed
from simplexam.simplex.certificates import Result
from simplexam.simplex.optimal_set import neutral_columns
from simplexam.simplex.trace import Trace

SOURCES = ("largest", "first")
MAX_CUTS = 12


@dataclass(frozen=True)
class CuttingExercise(IntegerExercise):
    """The `source` row has the `largest` fractional part, or is that of the `first` fractional variable."""

    source: str = "largest"
    space = 16.0

    @cached_property
    def whole(self) -> WholeForm:
        return solve.whole_form(self.problem)

    @cached_property
    def root(self) -> Trace:
        return relaxed(self.whole.problem, self.rule, self.ties)

    @cached_property
    def _run(self) -> tuple[list[GomoryCut], str | None]:
        """The cuts, and why they stop short if they do."""
        made, cuts = list[GomoryCut](), solve.cuts(self.whole.problem, self.root, self.source)
        while not (reason := too_many_tableaux([self.root, *(cut.after for cut in made)])):
            if not (cut := next(cuts, None)):
                return made, None
            if len(made) == MAX_CUTS:
                return made, f"it takes more than {MAX_CUTS} cuts, which is the most that a key holds"
            made.append(cut)
        return made, reason

    @property
    def cuts(self) -> list[GomoryCut]:
        return self._run[0]

    @property
    def _last(self) -> Trace:
        return self.cuts[-1].after if self.cuts else self.root

    @property
    def first_optimum(self) -> Result:
        return self.root.result if self.is_worked else self.relaxation

    @property
    def _is_drawn(self) -> bool:
        return self.problem.n == 2 and is_planar(self.whole.problem)

    def outgrown(self) -> str | None:
        return self._run[1]

    def check_work(self) -> None:
        for cut in self.cuts:
            solve.check_cut(self.whole.problem, cut)

    def reached(self) -> Vector | Literal["infeasible"]:
        return self.whole.stated(self._last.optimum.x) if self._last.status == "optimal" else "infeasible"

    def is_unique(self) -> bool:
        return not neutral_columns(self._last.last)

    def wording(self, style: Style) -> Text:
        say, problem = style.topic("gomory.task"), self.whole.problem
        sentences = [say("pure" if solve.is_pure(problem) else "mixed"), *[say("prepare")] * (problem != self.problem)]
        sentences += [say("draw" if self._is_drawn else "express"), *self.pivot_rules(style)]
        return passage(*sentences, say.once("source", which=say(f"which.{self.source}")))

    def paper(self, style: Style) -> list[Block]:
        return [*squared_paper(self.problem, style)] if self._is_drawn else []

    def work_space(self) -> float:
        return self.space - 6 * self._is_drawn

    def working(self, style: Style) -> list[Block]:
        told = key.tell(self.whole.problem, self.root, self.cuts, self.source, style, given=self.given)
        drawn = key.pictures(self.whole.problem, self.cuts, style) if self._is_drawn else []
        return [*key.preparation(self.problem, self.whole, style), *told, *drawn]

    def moves(self, style: Style) -> list[Step]:
        say = style.topic("gomory.award")
        steps = [] if self.given else [Step(say("root"), 4, tableaux_written(self.root, style))]
        for k, cut in enumerate(self.cuts, 1):
            a, _, b = key.simplified(cut.inequality)
            written = numbers("f", filter(None, cut.weights), [cut.part]), numbers("a", a, [b])
            part = (Blank(style.say("gomory.question", number=k), cut.part),)
            step = Step(say("cut", number=k), 3, written, passage=style.say("gomory.title", number=k))
            # Every problem that needs a cut has a first one, so that question tells nothing.
            steps.append(step._replace(asked=part) if k == 1 else step._replace(practised=part))
            steps.append(Step(say("steps", number=k), 3, tableaux_written(cut.after, style)))
        if self.cuts and self._is_drawn:
            steps.append(Step(say("picture"), 2, (Drawing(4 * self._last.problem.m),)))
        return steps

    def data(self) -> Json:
        return {"source": self.source, **super().data()}

    def findings(self) -> Json:
        in_own_variables = self.is_worked and self.whole.problem.n == self.problem.n
        cuts = [constraint_to_json(key.simplified(cut.inequality)) for cut in self.cuts] if in_own_variables else None
        return super().findings() | {"cuts": cuts}

    @classmethod
    def own_fields(cls, problem: Problem, data: Json) -> Json:
        require(data["source"] in SOURCES, "the rule for the source row is a known one")
        return {"source": data["source"]}

    @property
    def can_be_given(self) -> bool:
        return self.whole.problem == self.problem and super().can_be_given


class Gomory(IntegerKind):
    name = "gomory"
    summary = "An integer programme by Gomory's cuts, with their dual steps and their picture"
    exercise = CuttingExercise
    options = MappingProxyType({"source": SOURCES, **SHARED_OPTIONS})

    def resolve(self, order: Order) -> Order:
        cuts = 2 if order.pivots is None else order.pivots
        if cuts not in (1, 2, 3):
            raise InputError.saying(f"`pivots={cuts}`: here it counts the cuts, from 1 to 3")
        order = super().resolve(
            replace(order, pivots=cuts, numbers=order.numbers or ("fractions" if cuts == 3 else None))
        )
        if cuts == 3 and order.numbers == "nice":
            raise InputError.saying(
                "`numbers=nice` leaves no room for three cuts, each of which lowers the denominator"
            )
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[CuttingExercise]:
        from simplexam.exercises.gomory import search

        shape, source = self.shape_of(order, tableaux=True), order.options["source"]
        for problem in search.programmes(shape, source, order.pivots or 2, stream):
            yield CuttingExercise(self.name, problem, *self.drawn_fields(order, shape.sense, stream), source)

    def adopt(self, problem: Problem, order: Order) -> CuttingExercise:
        fields = self.own_fields(problem, order)
        return self.solved(CuttingExercise(self.name, problem, *fields, self.options_of(order)["source"]))


KIND = Gomory()
