"""A story, and its two halves: writing the programme, and answering in the story's words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from simplexam.document.blocks import Block, Boxed, Keep
from simplexam.document.text import Text, passage
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.formulation.conditions import sort_of
from simplexam.exercises.formulation.key import Story
from simplexam.exercises.formulation.search import SETTINGS, Cast
from simplexam.exercises.shared import pivoting
from simplexam.exercises.simplex_methods.kind import Solving
from simplexam.exercises.steps import Blank, Step, choice, coefficients, each_named, without_zeros
from simplexam.exercises.task import Task
from simplexam.explain import worked_solution
from simplexam.explain.conclusion import brief
from simplexam.explain.preparation import to_equations
from simplexam.explain.statement import in_a_line
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols
from simplexam.explain.view import PhaseView
from simplexam.model.errors import require
from simplexam.model.order import SENSES
from simplexam.model.serial import Json, problem_to_json
from simplexam.simplex.optimal_set import optimal_set
from simplexam.simplex.trace import Trace

# The method that starts at once from a story of each sense, and those for a story with limits both ways.
NATURAL = {"max": "primal", "min": "dual-simplex"}
PHASED = ("two-phase", "big-m")
METHODS = (*NATURAL.values(), *PHASED)
# Far beyond any drawn story, and within what can be written out in crowns.
MAX_VALUE = 10**12


@dataclass(frozen=True)
class StoryExercise(LinearExercise):
    """`cast` names the products and resources that stand for the programme's columns and rows."""

    cast: Cast
    space = 17.0

    @cached_property
    def checked(self) -> Trace:
        """The trace, once it is sure that the story says what the programme does."""
        problem, trace, cast, setting = self.problem, self.trace, self.cast, SETTINGS[self.cast.setting]
        resources = [name for name in cast.resources if name is not None]
        require(_are_from(cast.products, setting["products"], problem.n), "a product for each variable")
        require(_are_from(resources, setting["resources"], len(resources)), "a resource for each row of the table")
        require(cast.products_in in ("columns", "rows") and trace.settings.method in METHODS, "the story can be told")
        require(problem.sense == setting["sense"] and not problem.constant, "the story's objective")
        require(problem.is_non_negative and trace.status != "unbounded", "the story's quantities")
        require(cast.worth_in in ("table", "text"), "the objective has its place")
        for name, row in zip(cast.resources, problem.constraints, strict=True):
            require(bool(sort_of(row)) if name is None else row.relation != "=", "the story's limits")
        if trace.status == "optimal":
            plans, rays = optimal_set(trace) or ((), ())
            require(len(plans) <= 2 and not rays and all(map(any, plans)), "one or two best plans that make something")
            require(abs(trace.optimum.value) < MAX_VALUE, "the value is a sum of money")
            require(not setting["whole"] or all(x.denominator == 1 for x in trace.optimum.x), "whole pieces")
        return trace

    def story(self, style: Style) -> Story:
        return Story(self.checked.problem, self.cast, style)

    def wording(self, style: Style) -> Text:
        return passage(Modelling(self).wording(style), Answering(self).wording(style))

    def statement(self, style: Style) -> list[Block]:
        return [Keep((*self.story(style).told(), prose(self.wording(style))))]

    def solution(self, style: Style) -> list[Block]:
        return [*Modelling(self, boxed=False).solution(style), *Answering(self).solution(style)]

    def answer(self) -> Json:
        return pivoting.answer(self.checked)

    def brief(self, style: Style) -> Text:
        return brief(self.checked, style)

    def steps(self, style: Style) -> list[Step]:
        """The model is not asked for by itself: the right optimum shows it."""
        return [*(step._replace(asked=()) for step in Modelling(self).steps(style)), *Answering(self).steps(style)]

    def data(self) -> Json:
        cast = self.cast
        data = cast._asdict() | {"products": list(cast.products), "resources": list(cast.resources)}
        return {name: value for name, value in data.items() if (name, value) != ("worth_in", "table")}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        listed = tuple(data["products"]), tuple(data["resources"])
        return cls(kind, trace, Cast(data["setting"], *listed, data["products_in"], data.get("worth_in", "table")))


@dataclass(frozen=True)
class Modelling(Task):
    """From the story to the programme."""

    whole: StoryExercise
    boxed: bool = True

    def wording(self, style: Style) -> Text:
        keys = ("model", "relaxed") if SETTINGS[self.whole.cast.setting]["whole"] else ("model",)
        return passage(*map(style.topic("formulation.task"), keys))

    def solution(self, style: Style) -> list[Block]:
        story = self.whole.story(style)
        model = (Boxed(story.model()),) if self.boxed else story.model()
        return [story.variables(), Keep((story.about_rows(), *model))]

    def answer(self) -> Json:
        return problem_to_json(self.whole.checked.problem)

    def brief(self, style: Style) -> Text:
        problem = self.whole.checked.problem
        return in_a_line(problem, Symbols(problem, style.notation).own)

    def steps(self, style: Style) -> list[Step]:
        problem, say = self.whole.problem, style.topic("formulation")
        sense = choice(say("question.sense"), style, "formulation.question", SENSES, problem.sense)
        first_row = each_named(say, "question.coefficient", Symbols(problem, style.notation).own, problem.matrix[0])
        objective, *rows = map(without_zeros, coefficients(problem))
        return [
            Step(say("award.variables")),
            Step(say("award.objective"), 1, (objective,), (sense,)),
            Step(say("award.constraints"), 3, tuple(rows), (*first_row, Blank(say("question.rhs"), problem.rhs[0]))),
        ]


@dataclass(frozen=True)
class Answering(Task):
    """From the programme to the answer in the story's words."""

    whole: StoryExercise

    def wording(self, style: Style) -> Text:
        method = Solving(self.whole.trace.settings.method, self.whole.trace)
        return passage(method.wording(style), asking_for_words(style))

    def solution(self, style: Style) -> list[Block]:
        trace = self.whole.trace
        return [
            to_equations(PhaseView(trace, style)),
            *worked_solution.stages(trace, style),
            *worked_solution.plot(trace, style),
            *self.whole.story(style).ending(trace),
        ]

    def answer(self) -> Json:
        return self.whole.answer()

    def brief(self, style: Style) -> Text:
        return self.whole.brief(style)

    def steps(self, style: Style) -> list[Step]:
        return [*pivoting.steps(self.whole.trace, style), step_of_words(style)]


def asking_for_words(style: Style) -> Text:
    return style.say("formulation.task.words")


def step_of_words(style: Style) -> Step:
    return Step(style.say("formulation.award.words"))


def _are_from(names: Sequence[str], known: Iterable[str], count: int) -> bool:
    """Whether these are `count` different names, all of them known."""
    return len(set(names).intersection(known)) == len(names) == count
