"""Tasks that read otherwise as a part than they do alone, and those that lead from one part to the next."""

from collections.abc import Sequence
from dataclasses import dataclass

from simplexam.document.blocks import Block, Boxed, Keep
from simplexam.document.text import Text, passage
from simplexam.exercises.dual.tasks import SolvingDual
from simplexam.exercises.formulation.tasks import StoryExercise, asking_for_words, step_of_words
from simplexam.exercises.graphical.kind import GraphicalExercise
from simplexam.exercises.standard_form.kind import Converting
from simplexam.exercises.steps import Step, rebuilt
from simplexam.exercises.task import Composite, Task
from simplexam.explain.given_tableau import reading
from simplexam.explain.layouts import tables
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.model.serial import Json
from simplexam.simplex.trace import Trace


class Sketching(GraphicalExercise):
    def suits(self) -> bool:
        return not (self.illegibility("en") or self.illegibility("cs"))


class ConvertingFirst(Converting):
    def wording(self, style: Style) -> Text:
        return passage(*self.demands(style))


@dataclass(frozen=True)
class SketchingAStory(Sketching):
    """The graphical method, with its result in the story's words."""

    story: StoryExercise

    def wording(self, style: Style) -> Text:
        return passage(super().wording(style), asking_for_words(style))

    def solution(self, style: Style) -> list[Block]:
        *working, last = super().solution(style)
        *lead, box = last.blocks if isinstance(last, Keep) else (last,)
        assert isinstance(box, Boxed)
        return [*working, Keep((*lead, *box.blocks)), self.story.story(style).in_words(self.trace)]

    def steps(self, style: Style) -> list[Step]:
        return [*super().steps(style), step_of_words(style)]


class DualAfterSolving(SolvingDual):
    """A method that prices its columns by a vector has all but written the dual optimum down already."""

    def solution(self, style: Style) -> list[Block]:
        (*working, box), trace = super().solution(style), self.trace
        # With a row dropped or added, the vector's entries are not those of the dual solution.
        same_rows = len(trace.last.rows) == len(trace.form.matrix) == trace.problem.m
        view = PhaseView(trace, style)
        remark = [prose(view.topic("parts")("prices"))] if same_rows and view.prices_columns else []
        return [*working, *remark, box]


@dataclass(frozen=True)
class TableauOfTheVertex(Task):
    """From an optimum that was found in a picture to the tableau that the next task reads."""

    trace: Trace

    def wording(self, style: Style) -> Text:
        return PhaseView(self.trace, style).topic("parts.vertex")("task")

    def solution(self, style: Style) -> list[Block]:
        view, last = PhaseView(self.trace, style), self.trace.last
        basis = view.topic("parts.vertex")("basis", names=view.listing(sorted(last.basis)))
        return [Keep((prose(*reading(view), basis), tables.show(view, last)))]

    def answer(self) -> Json:
        return {"basis": sorted(j + 1 for j in self.trace.last.basis)}

    def brief(self, style: Style) -> Text:
        view = PhaseView(self.trace, style)
        return style.say("parts.vertex.brief", names=view.listing(sorted(self.trace.last.basis)))

    def steps(self, style: Style) -> list[Step]:
        return [Step(PhaseView(self.trace, style).topic("parts.vertex")("award"), 3, (rebuilt(self.trace.last),))]


@dataclass(frozen=True)
class InTurn(Composite):
    members: tuple[Task, ...]

    @property
    def tasks(self) -> Sequence[Task]:
        return self.members
