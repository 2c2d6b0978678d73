"""A story to be modelled. Its optimum is only a check for the marker."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Self

from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.exercise import ProgrammeExercise
from simplexam.exercises.model import key
from simplexam.exercises.model.builder import ModelBuilder, RowGroup, phrase
from simplexam.exercises.model.scenario import Scenario, built
from simplexam.exercises.model.search import Conditions
from simplexam.exercises.model.settings import SETTINGS
from simplexam.exercises.model.stored import condition_from_json, fields_to_json, scenario_from_json
from simplexam.exercises.steps import Numbers, Step, numbers
from simplexam.explain.style import Style
from simplexam.model.errors import require, verify
from simplexam.model.numbers import Vector, strings, vector
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, problem_to_json
from simplexam.simplex.branching import integer_optimum


@dataclass(frozen=True)
class ModelExercise(ProgrammeExercise):
    story: Scenario
    conditions: Conditions
    space = 12.0

    @property
    def model(self) -> ModelBuilder:
        return built(self.story, self.conditions)

    @cached_property
    def problem(self) -> Problem:
        return self.model.programme()

    @cached_property
    def _optimum(self) -> Vector:
        x = integer_optimum(self.problem)
        require(not isinstance(x, str), "the story has a best plan")
        assert not isinstance(x, str)
        verify(self.problem.allows(x), "the best plan meets the model")
        return x

    def result(self) -> Vector:
        return self._optimum

    @property
    def value(self) -> Fraction:
        return self.problem.value(self.result())

    def wording(self, style: Style) -> Text:
        say = style.topic("model.task")
        asks = {"write": True, "general": self.story.data == "symbols", "big_m": self.story.family == "logic"}
        return joined(" ", [*(say(name) for name in asks if asks[name]), say("not_solve")])

    def statement(self, style: Style) -> list[Block]:
        return key.told(key.Narrator(self.story, style), self.conditions, self.wording(style))

    def solution(self, style: Style) -> list[Block]:
        voice, model = key.Narrator(self.story, style), self.model
        return [*key.explained(voice, model), *key.boxed(voice, model, self.problem, self.result())]

    def answer(self) -> Json:
        return {"status": "optimal", "value": str(self.value), "x": strings(self.result())}

    def brief(self, style: Style) -> Text:
        voice, model = key.Narrator(self.story, style), self.model
        rows = (row for group in model.groups for row in group.printed)
        formulas = map(
            Math,
            [
                rf"\{model.sense}\; {model.general_goal or model.objective.tex}",
                *rows,
                *key.domains(model, self.problem),
            ],
        )
        return joined("; ", [*formulas, voice.say(phrase("key.brief", value=self.value))])

    def steps(self, style: Style) -> list[Step]:
        """Nothing is `asked`: a machine cannot tell a wrong model from an equivalent one."""
        model, say = self.model, style.topic("model.award")
        costs = Numbers("c", vector(a for _, a in model.objective.terms))
        own = [group for group in model.groups if not isinstance(group.label, int)]
        return [
            Step(say("patterns" if self.story.groundwork() else "variables"), 2 if self.story.groundwork() else 1),
            Step(say("objective"), 2, (costs,)),
            Step(say("rows"), 3, tuple(map(_written, own))),
            *(Step(say("condition", number=Math(f"({g.label})")), 2, (_written(g),)) for g in model.groups[len(own) :]),
            Step(say("domains")),
        ]

    def data(self) -> Json:
        story = self.story
        conditions = [{"type": one.name, **fields_to_json(one)} for one in self.conditions]
        return {"family": story.family, "setting": story.setting, **fields_to_json(story), "conditions": conditions}

    @classmethod
    def from_json(cls, kind: str, stored: Json) -> Self:
        data = stored["data"]
        require(data["setting"] in SETTINGS, "the setting is a known one")
        story = scenario_from_json(SETTINGS[data["setting"]], data)
        require(1 <= len(data["conditions"]) <= len(story.pools), "a few conditions")
        exercise = cls(kind, story, tuple(condition_from_json(story, one) for one in data["conditions"]))
        require(problem_to_json(exercise.problem) == stored["problem"], "the programme belongs to the story")
        return exercise


def _written(group: RowGroup) -> Numbers:
    sides = (side for row in group.rows for side in (row.left, row.right))
    return numbers("A", *(vector(a for _, a in side.terms) for side in sides))
