"""A story, a solver's report on it, and the lettered what-if questions."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from simplexam.document.blocks import Block, Boxed, Keep
from simplexam.document.text import NBSP, Text, joined, text
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.formulation.search import SETTINGS
from simplexam.exercises.formulation.tasks import StoryExercise
from simplexam.exercises.sensitivity.solve import NewVariable, has_one_basis
from simplexam.exercises.sensitivity.what_if.printout import Printout
from simplexam.exercises.sensitivity.what_if.products import Newcomer, Repricing, Unused
from simplexam.exercises.sensitivity.what_if.questions import WhatIf
from simplexam.exercises.sensitivity.what_if.resources import Offer, Setback
from simplexam.exercises.sensitivity.what_if.words import StoryOfChanges
from simplexam.exercises.steps import Step
from simplexam.exercises.task import Composite, label, lettered
from simplexam.explain.style import Style, prose
from simplexam.model.errors import require
from simplexam.model.numbers import parse_number, parse_vector
from simplexam.model.serial import Json
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class ReportExercise(Composite, LinearExercise):
    story: StoryExercise
    questions: tuple[WhatIf, ...]
    space = 8.0

    @cached_property
    def tasks(self) -> tuple[WhatIf, ...]:
        # At a degenerate vertex a plan may outlast the range of its cost.
        require(has_one_basis(self.story.checked), "the report's optimum is unique and not degenerate")
        require(self.questions[0].report.is_exact, "the report's values and prices are short decimals")
        return self.questions

    def statement(self, style: Style) -> list[Block]:
        story, items = StoryOfChanges(self.problem, self.story.cast, style), (t.wording(style) for t in self.tasks)
        relaxed = style.say("what-if.report.relaxed") if SETTINGS[story.cast.setting]["whole"] else ()
        return [
            Keep(tuple(story.told())),
            Keep(tuple(self.tasks[0].report.shown(story))),
            Keep((prose(style.say("what-if.report.task"), relaxed), lettered(items))),
        ]

    def solution(self, style: Style) -> list[Block]:
        working = [block for k, task in enumerate(self.tasks) for block in task.solution(style, label(k))]
        return [*working, Boxed((lettered(task.result(style) for task in self.tasks),))]

    def brief(self, style: Style) -> Text:
        return joined("; ", (text(label(k) + NBSP, task.brief(style)) for k, task in enumerate(self.tasks)))

    def steps(self, style: Style) -> list[Step]:
        return [step.prefixed(label(k) + NBSP) for k, task in enumerate(self.tasks) for step in task.steps(style)]

    def data(self) -> Json:
        return {"story": self.story.data(), **{task.topic: task.data() for task in self.questions}}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        story = StoryExercise.from_data(kind, trace, data["story"])
        about, problem = (Printout(trace), story.cast), trace.problem
        row, column = range(1, problem.m + 1).index, range(1, problem.n + 1).index
        offer, setback, priced, new = (data[topic] for topic in ("offer", "setback", "repricing", "newcomer"))
        variable = NewVariable(parse_vector(new["column"]), parse_number(new["cost"]))
        questions = (
            Offer(*about, row(offer["row"]), parse_number(offer["amount"]), parse_number(offer["price"])),
            Setback(*about, row(setback["row"]), parse_number(setback["amount"])),
            Repricing(*about, column(priced["column"]), parse_number(priced["cost"])),
            Unused(*about, column(data["unused"]["column"])),
            Newcomer(*about, new["product"], variable),
        )
        return cls(kind, trace, story, questions)
