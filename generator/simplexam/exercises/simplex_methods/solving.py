"""The exercise of every simplex kind: a problem, a method, where it starts and how far it goes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from simplexam.document.blocks import Block, Keep
from simplexam.document.text import Text, passage
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.simplex_methods.one_step import OneStep
from simplexam.exercises.simplex_methods.stops import PhaseOne, SetUp, Stretch, WholeSolution
from simplexam.exercises.steps import Step
from simplexam.explain import given_start
from simplexam.explain.own_problem import own_key, own_result
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.model.errors import require
from simplexam.model.serial import Json
from simplexam.simplex.trace import Trace

STRETCHES: dict[str, type[Stretch]] = {"end": WholeSolution, "setup": SetUp, "phase-1": PhaseOne, "one-step": OneStep}


@dataclass(frozen=True)
class Solving(LinearExercise):
    """`trace` is the whole solution, from the given basis if its settings have one. `stop` is a key of STRETCHES.

    With `inverse` the task prints B⁻¹ of the given basis, and with `far` it asks for a distant point along a ray.
    """

    stop: str = field(default="end", kw_only=True)
    inverse: bool = field(default=False, kw_only=True)
    far: bool = field(default=False, kw_only=True)

    @property
    def stretch(self) -> Stretch:
        return STRETCHES[self.stop](self.trace, self.far)

    def wording(self, style: Style) -> Text:
        """The method, the start, the rule and what to hand in."""
        inverse = given_start.inverse_in_a_line(PhaseView(self.trace, style)) if self.inverse else ()
        return self._wording(style, inverse)

    def statement(self, style: Style) -> list[Block]:
        inverse = given_start.stated_inverse(PhaseView(self.trace, style)) if self.inverse else []
        return [Keep((prose(self._wording(style)), *statement(self.problem, style).blocks, *inverse))]

    def solution(self, style: Style) -> list[Block]:
        return self.stretch.solution(style)

    def answer(self) -> Json:
        return self.stretch.answer()

    def brief(self, style: Style) -> Text:
        return self.stretch.brief(style)

    def steps(self, style: Style) -> list[Step]:
        return self.stretch.steps(style)

    def work_space(self) -> float:
        return self.stretch.space

    def data(self) -> Json:
        """The options that are not the default. The start is in the settings."""
        chosen = {"stop": self.stop != "end" and self.stop, "inverse": self.inverse and "given"}
        return {name: value for name, value in (chosen | {"unbounded": self.far and "point"}).items() if value}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        exercise = cls(kind, trace, stop=data.get("stop", "end"), inverse="inverse" in data, far="unbounded" in data)
        require(bool(trace.settings.basis) or not exercise.inverse, "a basis for the inverse")
        require(not exercise.stretch.obstacle(), "the method reaches the stop")
        return exercise

    def on_screen(self, style: Style, assumed: Sequence[int], relaxed: Sequence[str], *, stepwise: bool) -> list[Block]:
        """What `solve` shows of a teacher's own problem: its key, or only the result."""
        if stepwise:
            return own_key(self.trace, style, self.trace.reason, assumed, relaxed, figures=False)
        return own_result(self.trace, style, assumed, relaxed)

    def _wording(self, style: Style, inverse: Text = ()) -> Text:
        name = self.kind
        if name == "lower-bounds" and not any(variable.role == "shifted" for variable in self.trace.form.variables):
            name = "primal"
        start = given_start.instructions(PhaseView(self.trace, style))
        sentences = self.stretch.method(name, style), *start, inverse, self.stretch.wording(style)
        return passage(*sentences)
