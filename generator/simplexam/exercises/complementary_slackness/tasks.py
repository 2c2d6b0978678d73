"""One optimum from the other by complementary slackness."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.complementary_slackness.key import SlacknessKey
from simplexam.exercises.complementary_slackness.solve import is_strict, optimal_partner, tested
from simplexam.exercises.shared.vertex_problems import level_of
from simplexam.exercises.steps import Blank, Numbers, Step, coefficients, each_named, numbers
from simplexam.exercises.task import Task
from simplexam.explain.style import Style
from simplexam.explain.symbols import DualSymbols, equals
from simplexam.model.numbers import Vector, matrix_times, strings
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, problem_to_json
from simplexam.search.promises import are_nice
from simplexam.simplex.duality import Partner, dual_of, has_only_signs, partner
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class DualBySlackness(Task):
    """The dual optimum from the primal one, which the wording gives if it is `stated`.

    With `has_dual`, an earlier part has asked for the dual, so it is neither printed nor marked again.
    """

    trace: Trace
    stated: bool
    has_dual: bool = False

    @cached_property
    def found(self) -> Partner:
        return optimal_partner(self.trace.problem, self.trace.optimum.x)

    def is_determined(self) -> bool:
        """Whether the task can be set at all: the conditions leave one y."""
        trace, problem = self.trace, self.trace.problem
        return trace.status == "optimal" and has_only_signs(problem) and bool(partner(problem, trace.optimum.x))

    def suits(self) -> bool:
        """Whether a drawn problem makes a good task: each problem has one optimum, in nice numbers."""
        if not self.is_determined() or not is_strict(self.trace.problem, self.found):
            return False
        return are_nice(level_of(self.trace), [*self.found.y, *tested(self.trace.problem, self.found).values()])

    def wording(self, style: Style) -> Text:
        symbols, say = DualSymbols(self.trace.problem, style), style.topic("complementary-slackness.to_dual")
        task = say("stated", x=Math(symbols.primal.at(self.trace.optimum.x))) if self.stated else say("found")
        return task if self.has_dual else passage(say("write", y=symbols.any), task)

    def solution(self, style: Style) -> list[Block]:
        key, found = SlacknessKey(self.trace.problem, style), self.found
        return [*([] if self.has_dual else key.dual()), *key.from_optimum(self.trace.optimum.x, found.y, found)]

    def answer(self) -> Json:
        dual = problem_to_json(dual_of(self.trace.problem))
        return {"dual": dual, "y": strings(self.found.y), "value": str(self.trace.optimum.value)}

    def brief(self, style: Style) -> Text:
        symbols = DualSymbols(self.trace.problem, style)
        return joined("; ", [symbols.at(self.found.y), equals(symbols.objective, self.trace.optimum.value)])

    def steps(self, style: Style) -> list[Step]:
        key, (x, value, _) = SlacknessKey(self.trace.problem, style), self.trace.optimum
        return [
            *[dual_step(self.trace.problem, style)] * (not self.has_dual),
            tightness_step(key, x),
            *partner_steps(key, self.found),
            value_step(key, value)._replace(asked=()),
        ]


def dual_step(problem: Problem, style: Style) -> Step:
    return Step(style.say("complementary-slackness.award.dual"), 2, coefficients(dual_of(problem)))


def tightness_step(key: SlacknessKey, point: Vector) -> Step:
    lefts = numbers(key.left_sides(key.from_dual), matrix_times(key.known.matrix, point))
    return Step(key.say("award.feasible"), 1, (lefts,))


def partner_steps(key: SlacknessKey, found: Partner) -> list[Step]:
    """The conditions, their solution, and its test."""
    say = key.say
    blanks = each_named(say, "question.y", key.sought_names, found.y)
    lefts = numbers(key.left_sides(not key.from_dual), tested(key.known, found).values())
    return [
        Step(say("award.conditions"), 2),
        Step(say("award.y"), 2, (Numbers(key.sought_letter, found.y),), blanks),
        Step(say("award.remaining"), 2, (lefts,)),
    ]


def value_step(key: SlacknessKey, value: Fraction) -> Step:
    say = key.style.topic("complementary-slackness")
    return Step(
        say("award.values"), 1, (numbers(key.symbols.objective, [value]),), (Blank(say("question.value"), value),)
    )
