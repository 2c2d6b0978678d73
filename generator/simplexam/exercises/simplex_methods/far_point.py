"""A feasible point of an unbounded problem whose objective passes a stated number."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from simplexam.document import maths
from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text
from simplexam.exercises.steps import Numbers, Step
from simplexam.exercises.task import Task
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols, equals
from simplexam.model.errors import verify
from simplexam.model.numbers import Vector, dot, finite, moved, strings
from simplexam.model.serial import Json
from simplexam.simplex.certificates import Ray
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class FarPoint(Task):
    """Every outcome has the `wording`; the rest is for an unbounded problem."""

    trace: Trace

    @property
    def level(self) -> int:
        """A power of ten beyond the last tableau. A drawn problem stays below 1000, so the number tells nothing."""
        digits = len(str(int(abs(finite(self.trace.last.value)))))
        return self.trace.problem.sign * int(10 ** max(digits, 3))

    def wording(self, style: Style) -> Text:
        return style.say("start.far.task", goal=self._goal(style))

    def solution(self, style: Style) -> list[Block]:
        (t, x), problem = self._reached(), self.trace.problem
        symbols = Symbols(problem, style.notation)
        found = {"t": equals(symbols.parameter, t), "value": equals(symbols.objective, problem.value(x))}
        return [style.paragraph("start.far.result", goal=self._goal(style), point=Math(symbols.at(x)), **found)]

    def answer(self) -> Json:
        _, x = self._reached()
        return {"far": {"level": str(self.level), "x": strings(x), "value": str(self.trace.problem.value(x))}}

    def brief(self, style: Style) -> Text:
        point = Symbols(self.trace.problem, style.notation).at(self._reached()[1])
        return style.say("start.far.brief", point=Math(point))

    def steps(self, style: Style) -> list[Step]:
        return [Step(style.say("start.far.award", goal=self._goal(style)), 1, (Numbers("x", self._reached()[1]),))]

    def _goal(self, style: Style) -> Math:
        problem = self.trace.problem
        relation = maths.RELATIONS[">=" if problem.sign > 0 else "<="]
        return Math(f"{Symbols(problem, style.notation).objective} {relation} {self.level}")

    def _reached(self) -> tuple[Fraction, Vector]:
        """The least whole step along the ray that is long enough, and its end."""
        problem, ray = self.trace.problem, self.trace.result
        assert isinstance(ray, Ray)
        t = Fraction(ceil((self.level - problem.value(ray.point)) / dot(problem.objective, ray.direction)))
        x = moved(ray.point, ray.direction, t)
        verify(problem.allows(x) and problem.sign * (problem.value(x) - self.level) >= 0, "the point is far enough")
        return t, x
