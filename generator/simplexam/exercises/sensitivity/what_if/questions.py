"""What-if questions that a solver's report answers, or is seen not to. Each is checked by solving afresh."""

from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from simplexam.document.blocks import Block
from simplexam.document.catalogue import Argument
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.formulation.search import Cast
from simplexam.exercises.sensitivity.what_if.printout import Printout, ReportLine
from simplexam.exercises.sensitivity.what_if.words import StoryOfChanges
from simplexam.exercises.steps import Blank, Choice, Step, numbers
from simplexam.exercises.task import Task
from simplexam.explain.style import Style, prose
from simplexam.model.numbers import Vector
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.simplex.certificates import Optimum
from simplexam.simplex.methods import solve

# The verdicts, in the order of a choice among them.
VERDICTS = (True, False, None)


@dataclass(frozen=True)
class WhatIf(Task):
    """`topic` is the key of its sentences, its data and its answer."""

    report: Printout
    cast: Cast

    @property
    @abstractmethod
    def topic(self) -> str: ...

    @property
    @abstractmethod
    def found(self) -> dict[str, bool | Fraction | None]:
        """The answer by its fields. None is "the report does not say"."""

    @abstractmethod
    def check(self) -> None:
        """Require that the story can tell the data, and verify what was found."""

    @abstractmethod
    def asked(self, story: StoryOfChanges) -> Text: ...

    @abstractmethod
    def reasons(self, story: StoryOfChanges) -> list[Text]: ...

    @abstractmethod
    def verdict(self, story: StoryOfChanges) -> Text: ...

    @abstractmethod
    def computed(self) -> Vector:
        """The numbers that the student works out or compares."""

    @abstractmethod
    def data(self) -> Json: ...

    @property
    def problem(self) -> Problem:
        return self.report.trace.problem

    @property
    def optimum(self) -> Optimum:
        return self.report.trace.optimum

    @cached_property
    def checked(self) -> dict[str, bool | Fraction | None]:
        self.check()
        return self.found

    def wording(self, style: Style) -> Text:
        return self.asked(self._story(style))

    def solution(self, style: Style, label: str = "") -> list[Block]:
        self.answer()
        lead = style.say("what-if.lead", label=label, title=style.say(f"what-if.{self.topic}.title"))
        return [prose(lead, *self.reasons(self._story(style)))]

    def brief(self, style: Style) -> Text:
        story, said = self._story(style), []
        for name, value in self.checked.items():
            said.append(story.money(value) if isinstance(value, Fraction) else style.say(self._word(name, value)))
        return joined(", ", said)

    def result(self, style: Style) -> Text:
        self.answer()
        return self.verdict(self._story(style))

    def answer(self) -> Json:
        found = self.checked.items()
        return {self.topic: {name: str(value) if isinstance(value, Fraction) else value for name, value in found}}

    def steps(self, style: Style) -> list[Step]:
        story, asked = self._story(style), list[Blank | Choice]()
        for name, value in self.found.items():
            prompt = story.say(f"{self.topic}.question.{name}")
            if name in ("pays", "stays"):
                options = tuple(style.plain(self._word(name, verdict)) for verdict in VERDICTS)
                asked.append(Choice(prompt, options, VERDICTS.index(None if value is None else bool(value))))
            else:
                asked.append(Blank(prompt, None if value is None else Fraction(value)))
        return [Step(story.say(f"{self.topic}.award"), 2, (numbers(r"\Delta", self.computed()),), tuple(asked))]

    def _story(self, style: Style) -> StoryOfChanges:
        return StoryOfChanges(self.problem, self.cast, style)

    @staticmethod
    def _word(name: str, verdict: bool | None) -> str:
        return "what-if.option.silent" if verdict is None else f"what-if.option.{name}.{'yes' if verdict else 'no'}"


def best(problem: Problem) -> Fraction | None:
    """The optimal value, found from the start; None if there is no feasible plan."""
    trace = solve(problem)
    return trace.optimum.value if trace.status == "optimal" else None


def against_range(story: StoryOfChanges, what: str, line: ReportLine, change: Fraction) -> Text:
    """Whether the report allows this change of the "rhs" or the "cost"."""
    allowed, way = line.allowance(change), "increase" if change > 0 else "decrease"
    said: dict[str, Argument] = {"change": Math(story.figure(abs(change))), "way": story.say(f"range.{way}")}
    said |= {"allowed": Math(story.figure(allowed))} if allowed is not None else {}
    standing = "endless" if allowed is None else "inside" if line.covers(change) else "outside"
    return passage(story.say(f"range.{what}.{way}", **said), story.say(f"range.{standing}", **said))


def factor(story: StoryOfChanges, number: Fraction) -> str:
    return f"({story.figure(number)})" if number < 0 else story.figure(number)


def new_value(story: StoryOfChanges, now: Fraction, rate: Fraction, change: Fraction) -> Math:
    """40 + 1.5 · (−2) = 37."""
    product = rf"{factor(story, rate)} \cdot {factor(story, change)}"
    return Math(f"{story.figure(now)} + {product} = {story.figure(now + rate * change)}")
