"""Solve a dual in two variables by a sketch, and conclude for the primal."""

from dataclasses import dataclass
from functools import cached_property

from simplexam.document.blocks import Block, Boxed
from simplexam.document.text import Math, Text
from simplexam.exercises.complementary_slackness.key import SlacknessKey
from simplexam.exercises.complementary_slackness.solve import optimal_partner
from simplexam.exercises.dual.named import named_dual, objectives
from simplexam.exercises.graphical.kind import KIND as GRAPHICAL
from simplexam.exercises.graphical.kind import GraphicalExercise
from simplexam.exercises.steps import Blank, Choice, Numbers, Step, choice, each_named
from simplexam.exercises.task import Task
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, equals
from simplexam.model.errors import InputError, verify
from simplexam.model.numbers import strings
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.simplex.duality import Partner, dual_of, partner
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Trace

_VERDICTS = ("optimal", "infeasible", "unbounded")


def sketch_of(dual: Problem) -> GraphicalExercise:
    return GraphicalExercise("graphical", solve(dual))


def obstacle(problem: Problem) -> str | None:
    """Why the end of the dual does not settle this problem, if it does not."""
    if problem.m != 2:
        return f"a sketch of the dual needs 2 constraints, bounds included, and it has {problem.m}"
    run = solve(dual_of(problem))
    if run.status == "infeasible":
        return "its dual is infeasible, which leaves open whether the problem is unbounded or infeasible"
    if run.status == "optimal" and not partner(run.problem, run.optimum.x):
        return "the optimum of its dual is degenerate or zero, so complementary slackness does not give the primal one"
    return None


def undrawable(problem: Problem) -> str | None:
    """Why the dual makes no picture, if it does not."""
    try:
        GRAPHICAL.adopt(named_dual(problem, Style("en")), Order())
    except InputError as error:
        return f"its dual cannot be sketched ({error})"
    return None


@dataclass(frozen=True)
class SketchingDual(Task):
    trace: Trace

    @cached_property
    def plain(self) -> GraphicalExercise:
        return sketch_of(dual_of(self.trace.problem))

    def sketch(self, style: Style) -> GraphicalExercise:
        return sketch_of(named_dual(self.trace.problem, style))

    def wording(self, style: Style) -> Text:
        return style.say("dual.sketch.task")

    def solution(self, style: Style) -> list[Block]:
        return self.sketch(style).solution(style)

    def answer(self) -> Json:
        return {"dual_solution": self.plain.answer()}

    def brief(self, style: Style) -> Text:
        if self.plain.trace.status == "unbounded":
            return style.say("dual.sketch.unbounded")
        return self.sketch(style).brief(style)

    def steps(self, style: Style) -> list[Step]:
        """The prompts say that they are about the dual: those of the primal follow."""
        lead = style.say("dual.sketch.about")
        return [step.prefixed(lead, " ") for step in self.sketch(style).steps(style)]


@dataclass(frozen=True)
class ConcludingForPrimal(Task):
    trace: Trace

    @cached_property
    def run(self) -> Trace:
        return solve(dual_of(self.trace.problem))

    @cached_property
    def found(self) -> Partner | None:
        """The primal optimum from the dual's, or None if the dual is unbounded. The primal's own solution agrees."""
        trace, run = self.trace, self.run
        if run.status == "unbounded":
            verify(trace.status == "infeasible", "the primal of an unbounded dual is infeasible")
            return None
        found = optimal_partner(run.problem, run.optimum.x)
        verify(trace.status == "optimal" and trace.optimum.x == found.y, "the simplex method finds the same optimum")
        return found

    def wording(self, style: Style) -> Text:
        return style.say("dual.conclude.task")

    def solution(self, style: Style) -> list[Block]:
        problem, say = self.trace.problem, style.topic("dual.conclude")
        f, z = objectives(problem, style)
        if not (found := self.found):
            return [prose(say(f"weak.{problem.sense}", f=Math(f), z=Math(z))), Boxed((prose(say("infeasible")),))]
        key, x, y = SlacknessKey(problem, style, from_dual=True), found.y, self.run.optimum.x
        lead = say("strong", y=key.symbols.at(y))
        result = style.say("dual.primal.result", x=Math(key.symbols.primal.at(x)), value=equals(f, problem.value(x)))
        return [*key.partner(y, found, lead), key.values(x, y, (f, z)), Boxed((prose(result),))]

    def answer(self) -> Json:
        if not (found := self.found):
            return {"status": "infeasible"}
        return {"status": "optimal", "x": strings(found.y), "value": str(self.trace.problem.value(found.y))}

    def brief(self, style: Style) -> Text:
        if not (found := self.found):
            return style.say("dual.conclude.brief")
        return (Math(DualSymbols(self.trace.problem, style).primal.at(found.y)),)

    def steps(self, style: Style) -> list[Step]:
        say, own = style.topic("dual.conclude"), DualSymbols(self.trace.problem, style).primal.own
        x = self.found and self.found.y
        asked: tuple[Blank | Choice, ...] = (
            choice(say("question.verdict"), style, "dual.conclude.option", _VERDICTS, self.trace.status),
            *each_named(say, "question.x", own, x or [None] * len(own)),
        )
        return [Step(say(f"award.{self.trace.status}"), 4, (Numbers("x", x),) if x else (), asked)]
