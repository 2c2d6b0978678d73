"""An exercise on the dual, as the tasks that each thing asked is made of."""

from dataclasses import dataclass
from functools import cached_property

from simplexam.document.blocks import Block, Heading, Keep
from simplexam.document.text import NBSP, Text, joined, text
from simplexam.exercises.dual import by_simplex, by_sketch
from simplexam.exercises.dual.by_simplex import PivotingDual, RangingCost, ReadingPrimal
from simplexam.exercises.dual.by_sketch import ConcludingForPrimal, SketchingDual
from simplexam.exercises.dual.named import WritingDualToSolve, objectives, taken_letter
from simplexam.exercises.dual.tasks import SolvingDual, WritingDual
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.task import Composite, Task, label, lettered
from simplexam.explain.given_tableau import solved_problem
from simplexam.explain.statement import statement
from simplexam.explain.style import Style
from simplexam.model.errors import require
from simplexam.model.serial import Json, word_in
from simplexam.simplex.trace import Trace

ASKS = ("optimum", "dual", "simplex", "range", "sketch")


@dataclass(frozen=True)
class DualExercise(Composite, LinearExercise):
    """The dual of a problem, and perhaps its optimum from the problem's last tableau."""

    ask: str

    @cached_property
    def tasks(self) -> list[Task]:
        return [(WritingDual if self.ask == "dual" else SolvingDual)(self.trace)]

    def statement(self, style: Style) -> list[Block]:
        if self.ask == "dual":
            return super().statement(style)
        items = lettered([WritingDual(self.trace).wording(style), style.say("dual.task.solve")])
        return [Keep((*solved_problem(self.trace, style), items))]

    def data(self) -> Json:
        return {"ask": self.ask}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> "DualExercise":
        ask = word_in(data, "ask", ASKS)
        if ask in ("optimum", "dual"):
            return DualExercise(kind, trace, ask)
        require(ask != "sketch" or by_sketch.undrawable(trace.problem) is None, "the dual can be sketched")
        return ThroughDual(kind, trace, ask, int(data["cost"]) - 1 if ask == "range" else None)


@dataclass(frozen=True)
class ThroughDual(DualExercise):
    """A problem that is solved by way of its dual. With `ask=range`, the `cost` of this variable is ranged too."""

    cost: int | None = None

    @staticmethod
    def obstacle(ask: str, trace: Trace) -> str | None:
        if name := taken_letter(trace.problem):
            return f"the solution of the dual needs the letters z and s for itself; rename the variable {name}"
        return by_sketch.obstacle(trace.problem) if ask == "sketch" else by_simplex.obstacle(trace)

    @cached_property
    def sections(self) -> dict[str, Task]:
        """The lettered tasks, by the keys of their headings."""
        trace = self.trace
        require(self.obstacle(self.ask, trace) is None, "the problem can be solved through its dual")
        first: dict[str, Task] = {"write": WritingDualToSolve(trace)}
        if self.ask == "sketch":
            return first | {"sketch": SketchingDual(trace), "conclude": ConcludingForPrimal(trace)}
        first |= {"simplex": PivotingDual(trace), "primal": ReadingPrimal(trace)}
        if self.cost is None:
            return first
        require(0 <= self.cost < self.problem.n, "the cost is one of the problem's")
        return first | {"range": RangingCost(trace, self.cost)}

    @cached_property
    def tasks(self) -> list[Task]:
        return list(self.sections.values())

    def statement(self, style: Style) -> list[Block]:
        written = statement(self.problem, style, objective=objectives(self.problem, style)[0])
        items = lettered(task.wording(style) for task in self.tasks)
        return [Keep((style.paragraph("dual.task.given"), *written.blocks, items))]

    def paper(self, style: Style) -> list[Block]:
        return SketchingDual(self.trace).sketch(style).paper(style) if self.ask == "sketch" else []

    def work_space(self) -> float:
        return {"sketch": 9.0, "simplex": 18.0, "range": 21.0}[self.ask]

    def solution(self, style: Style) -> list[Block]:
        blocks: list[Block] = []
        for k, (name, task) in enumerate(self.sections.items()):
            blocks += [Heading(text(label(k) + NBSP, style.say(f"dual.heading.{name}")), 2), *task.solution(style)]
        return blocks

    def brief(self, style: Style) -> Text:
        return joined("; ", (task.brief(style) for task in self.tasks[1:]))

    def copyable_answer(self) -> Json:
        return {name: value for task in self.tasks[1:] for name, value in task.answer().items()}

    def data(self) -> Json:
        return super().data() | ({} if self.cost is None else {"cost": self.cost + 1})
