"""An exercise whose parts share one problem. What a part asks depends on what the parts before it have found."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from simplexam.document.blocks import Block, Heading, Keep
from simplexam.document.text import NBSP, Text, joined, text
from simplexam.exercises.complementary_slackness.tasks import DualBySlackness
from simplexam.exercises.dual.tasks import WritingDual
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.formulation.tasks import Answering, Modelling, StoryExercise
from simplexam.exercises.graphical.kind import GraphicalExercise
from simplexam.exercises.linked import tasks
from simplexam.exercises.linked.changes import Changes
from simplexam.exercises.linked.parts import PARTS, SOLUTIONS
from simplexam.exercises.sensitivity.tasks import AllRanges
from simplexam.exercises.standard_form.kind import Converting
from simplexam.exercises.steps import Step
from simplexam.exercises.task import Composite, Task, label
from simplexam.explain.given_tableau import reading
from simplexam.explain.layouts import tables
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.model.serial import Json


@dataclass(frozen=True)
class LinkedExercise(Composite, LinearExercise):
    """`base` is the exercise that drew the problem, and `names` are those of the parts.

    The sheet states a result that a part needs where no earlier part finds it, and with `stated` even where one does.
    """

    base: LinearExercise
    names: tuple[str, ...]
    stated: bool = False
    changes: Changes | None = None

    @classmethod
    def of(cls, base: LinearExercise, names: tuple[str, ...], stated: bool, changes: Changes | None = None) -> Self:
        return cls(base.kind, base.trace, base, names, stated, changes)

    @cached_property
    def parts(self) -> dict[str, Task]:
        return {name: self._task(name) for name in self.names}

    @property
    def tasks(self) -> list[Task]:
        return list(self.parts.values())

    def suits(self) -> bool:
        """A picture is the slowest to try."""
        return all(task.suits() for task in sorted(self.tasks, key=lambda task: isinstance(task, GraphicalExercise)))

    def statement(self, style: Style) -> list[Block]:
        if isinstance(self.base, StoryExercise):
            return [Keep(tuple(self.base.story(style).told()))]
        return [Keep((style.paragraph("parts.given"), *statement(self.problem, style).blocks))]

    def given_before(self, part: str, style: Style) -> list[Block]:
        blocks: list[Block] = []
        if part == self._model_stated_before:
            blocks += [style.paragraph("parts.stated.model"), *statement(self.problem, style).blocks]
        if part == self._tableau_stated_before:
            view = PhaseView(self.trace, style)
            blocks += [prose(view.topic("parts.stated")("last"), *reading(view)), tables.show(view, self.trace.last)]
        return blocks

    def paper(self, style: Style) -> list[Block]:
        return [block for task in self.tasks if isinstance(task, GraphicalExercise) for block in task.paper(style)]

    def solution(self, style: Style) -> list[Block]:
        blocks: list[Block] = []
        for name, letter, task in self._lettered():
            blocks += [Heading(text(letter, style.say(f"parts.heading.{name}")), 2), *task.solution(style)]
        return blocks

    def answer(self) -> Json:
        return {name: task.answer() for name, task in self.parts.items()}

    def copyable_answer(self) -> Json:
        """The parts are as good as shared once their optimum is."""
        return next((self.parts[name].answer() for name in SOLUTIONS if name in self.parts), None) or self.answer()

    def brief(self, style: Style) -> Text:
        return joined("; ", (text(letter, task.brief(style)) for _, letter, task in self._lettered()))

    def steps(self, style: Style) -> list[Step]:
        """A machine does not ask for what the sheet shows."""
        shown = ["model"] * bool(self._model_stated_before)
        shown += SOLUTIONS if self.stated and any(PARTS[name].needs for name in self.names) else ()
        shown += (*SOLUTIONS, "slackness") if self.stated and self._tableau_stated_before else ()
        return [
            step._replace(part=name, asked=() if name in shown else step.asked).prefixed(letter)
            for name, letter, task in self._lettered()
            for step in task.steps(style)
        ]

    def work_space(self) -> float:
        return sum(PARTS[name].space for name in self.names)

    def data(self) -> Json:
        data = self.base.data() | ({"results": "stated"} if self.stated else {})
        return data | ({"changes": self.changes.data()} if self.changes else {})

    def _lettered(self) -> list[tuple[str, str, Task]]:
        return [(name, label(k) + NBSP, task) for k, (name, task) in enumerate(self.parts.items())]

    def _before(self, name: str) -> set[str]:
        return set(self.names[: self.names.index(name)])

    @property
    def _model_stated_before(self) -> str | None:
        return self.names[1] if self.stated and self.names[0] == "model" and self.names[1:] else None

    @cached_property
    def _first_to_read(self) -> str | None:
        """The first part that reads the last tableau."""
        reads = (name for name in self.names if PARTS[name].needs == "tableau" or reads_the_dual(self.names, name))
        return next(reads, None)

    @property
    def _tableau_stated_before(self) -> str | None:
        """A tableau would give away the answers of `graphical` and `slackness`, so after them the student writes it."""
        first = self._first_to_read
        return first if first and (self.stated or not self._before(first) & {*SOLUTIONS, "slackness"}) else None

    @property
    def starts_from_a_vertex(self) -> bool:
        return any(isinstance(task, tasks.InTurn | DualBySlackness) for task in self.tasks)

    def _task(self, name: str) -> Task:
        base, trace, before = self.base, self.trace, self._before(name)
        story = base if isinstance(base, StoryExercise) else None
        if story and name in ("model", "solve"):
            return Modelling(story) if name == "model" else Answering(story)
        if name == "solve":
            return base
        if name == "standard-form":
            form, goal = (base.form, base.goal) if isinstance(base, Converting) else ("equations", trace.problem.sense)
            return tasks.ConvertingFirst(name, trace, form, goal)
        if name == "graphical":
            in_words = story and "solve" not in self.names
            return tasks.SketchingAStory(name, trace, story) if story and in_words else tasks.Sketching(name, trace)
        if name == "dual":
            return (tasks.DualAfterSolving if reads_the_dual(self.names, name) else WritingDual)(trace)
        if name == "slackness":
            return DualBySlackness(trace, self.stated or not before & set(SOLUTIONS), "dual" in before)
        priced = any(PARTS[earlier].needs or reads_the_dual(self.names, earlier) for earlier in before)
        has_tableau = bool(self._tableau_stated_before or before & {"ranges", "changes"})
        if name == "ranges" or not self.changes:
            task: Task = AllRanges(trace, not priced, not has_tableau)
        else:
            task = replace(self.changes, prices=not priced, tableau=not has_tableau)
        return task if has_tableau or "solve" in before else tasks.InTurn((tasks.TableauOfTheVertex(trace), task))


def reads_the_dual(names: tuple[str, ...], name: str) -> bool:
    """Whether this is a `dual` that also reads its optimum off the last tableau. Else it is only written down."""
    before = names[: names.index(name)]
    finds_prices = "slackness" in names or any(PARTS[earlier].needs for earlier in before)
    return name == "dual" and "solve" in before and not finds_prices
