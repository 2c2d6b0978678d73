"""A problem with its last tableau, or only its optimal basis, and the lettered questions about it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from simplexam.document.blocks import Block, Boxed, Keep
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.sensitivity.amendments import Amendments
from simplexam.exercises.sensitivity.given_basis import OptimalBasis
from simplexam.exercises.sensitivity.solve import ensure_ranges
from simplexam.exercises.sensitivity.tasks import Prices, Question, Ranges
from simplexam.exercises.task import Composite, label, lettered
from simplexam.explain.given_tableau import solved_problem
from simplexam.explain.style import Style
from simplexam.model.serial import Json
from simplexam.simplex.trace import Trace

# Centimetres to work in, for each question beyond the usual five.
MORE_SPACE = 3.0


@dataclass(frozen=True)
class Analysis(Composite, LinearExercise):
    """`rhs` and `costs` are the indices whose ranges are asked for. `given` is "tableau" or "basis"."""

    rhs: tuple[int, ...]
    costs: tuple[int, ...]
    amendments: Amendments
    given: str = "tableau"
    space = 14.0

    @cached_property
    def tasks(self) -> list[Question]:
        ensure_ranges(trace := self.trace)
        tasks: list[Question] = [*[OptimalBasis(trace, "basis")] * (self.given == "basis"), Prices(trace, "prices")]
        tasks += [Ranges(trace, topic, asked) for topic, asked in (("rhs", self.rhs), ("costs", self.costs)) if asked]
        return [*tasks, *self.amendments.questions(trace)]

    def statement(self, style: Style) -> list[Block]:
        first, items = self.tasks[0], lettered(task.wording(style) for task in self.tasks)
        if isinstance(first, OptimalBasis):
            return [Keep((*first.given(style), style.paragraph("sensitivity.task.from_basis"), items))]
        return [Keep((*solved_problem(self.trace, style), style.paragraph("sensitivity.task.apart"), items))]

    def solution(self, style: Style) -> list[Block]:
        working = [block for k, task in enumerate(self.tasks) for block in task.solution(style, f"{label(k)} ")]
        return [*working, Boxed((lettered(task.result(style) for task in self.tasks),))]

    def work_space(self) -> float:
        return self.space + MORE_SPACE * max(0, len(self.tasks) - 5)

    def data(self) -> Json:
        ranged = {"rhs": [k + 1 for k in self.rhs], "costs": [k + 1 for k in self.costs]}
        return ranged | self.amendments.data() | ({"given": "basis"} if self.given == "basis" else {})

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        sizes = {"rhs": trace.problem.m, "costs": trace.problem.n}
        rhs, costs = (tuple(map(range(1, size + 1).index, data[topic])) for topic, size in sizes.items())
        return cls(kind, trace, rhs, costs, Amendments.from_data(data), data.get("given", "tableau"))
