"""Describe all optima of the dual, given a degenerate optimum of the primal."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Table, cell
from simplexam.document.text import Math, Text
from simplexam.exercises.complementary_slackness.dual_line import (
    DualLine,
    LineCondition,
    check_line,
    dual_line,
)
from simplexam.exercises.complementary_slackness.key import SlacknessKey
from simplexam.exercises.complementary_slackness.tasks import dual_step, tightness_step
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.steps import Blank, Numbers, Step, choice, numbers
from simplexam.explain.statement import inequality
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, equals
from simplexam.model.errors import require
from simplexam.model.numbers import Vector, parse_vector, strings
from simplexam.model.serial import Json, problem_to_json
from simplexam.simplex.duality import binding, dual_of
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class AllDuals(LinearExercise):
    point: Vector

    @staticmethod
    def obstacle(trace: Trace) -> str | None:
        """Why the optimum that the simplex method has found will not do, if so."""
        if trace.status != "optimal":
            return f"it is {trace.status}, and the task needs an optimum"
        tight, support = binding(trace.problem, trace.optimum.x)
        if len(tight) <= len(support):
            return "its optimum is not degenerate, so the dual has no choice"
        if not dual_line(trace.problem, trace.optimum.x):
            return "the task needs an optimum other than zero at which the conditions leave one parameter, not more"
        return None

    @cached_property
    def line(self) -> DualLine:
        problem, trace, x = self.problem, self.trace, self.point
        feasible = len(x) == problem.n and problem.allows(x) and trace.status == "optimal"
        require(feasible and problem.value(x) == trace.optimum.value, "the given point is optimal")
        line = dual_line(problem, x)
        require(line is not None, "the conditions leave one parameter")
        assert line is not None
        return line

    @cached_property
    def checked(self) -> DualLine:
        check_line(self.problem, self.point, self.line)
        return self.line

    def wording(self, style: Style) -> Text:
        symbols = DualSymbols(self.problem, style)
        return style.say("complementary-slackness.all.task", x=Math(symbols.primal.at(self.point)), name=symbols.any)

    def solution(self, style: Style) -> list[Block]:
        key, line, x = SlacknessKey(self.problem, style), self.checked, self.point
        say, t = style.topic("complementary-slackness.all"), key.symbols.primal.parameter
        general = say("general", choice=Math(f"{key.symbols.own[line.free]} = {t}"), y=self._general(key))
        blocks = [
            key.feasibility(x, line.tight),
            *key.dual(),
            Keep((*key.conditions(x, line.tight, line.support, say.once("theorem")), prose(general))),
        ]
        if line.conditions:
            rows = tuple(_condition(one, key) for one in line.conditions)
            blocks.append(Keep((prose(say("remaining", t=Math(t))), Table(rows, "lll"))))
        value = key.common(self.problem.value(x))
        if line.is_unique:
            only = equals(t, line.points[0][line.free])
            return [*blocks, Boxed((prose(say("unique", t=only, y=key.symbols.at(line.points[0]), value=value)),))]
        ends = say("segment", ends=style.listing(Math(maths.row(y)) for y in line.points)) if not line.rays else ()
        verdict = say("many", y=self._general(key), range=self._range(key))
        return [*blocks, Boxed((prose(verdict, ends, say("value", value=value)),))]

    def answer(self) -> Json:
        line = self.checked
        return {
            "dual": problem_to_json(dual_of(self.problem)),
            "unique": line.is_unique,
            "points": [*map(strings, line.points)],
            "rays": [*map(strings, line.rays)],
            "value": str(self.problem.value(self.point)),
        }

    def copyable_answer(self) -> Json:
        return {"points": [*map(strings, self.line.points)], "rays": [*map(strings, self.line.rays)]}

    def brief(self, style: Style) -> Text:
        key, line, say = SlacknessKey(self.problem, style), self.checked, style.topic("complementary-slackness.all")
        if line.is_unique:
            return say("brief.unique", y=key.symbols.at(line.points[0]))
        return say("brief.many", y=self._general(key), range=self._range(key))

    def steps(self, style: Style) -> list[Step]:
        key, line, say = SlacknessKey(self.problem, style), self.line, style.topic("complementary-slackness.all")
        letter, t = key.symbols.letter, key.symbols.primal.parameter
        general = Numbers(f"{letter}(0)", line.base), Numbers(rf"{letter}(1) - {letter}(0)", line.direction)
        # The parameter is the student's choice, so a machine asks for what does not depend on it.
        extents = tuple(
            Blank(say(f"question.{side}", name=Math(name)), end)
            for i, name in enumerate(key.symbols.own)
            for side, end in zip(("least", "greatest"), line.extent(i), strict=True)
        )
        found = "unique" if line.is_unique else "many"
        verdict = choice(say("question.verdict"), style, f"{say.prefix}.option", ("unique", "many"), found)
        return [
            tightness_step(key, self.point),
            dual_step(self.problem, style),
            Step(key.say("award.conditions"), 2),
            Step(say("award.general"), 2, general),
            Step(say("award.range"), 2, (numbers(t, line.ends),), extents),
            Step(key.say("award.verdict"), asked=(verdict,)),
        ]

    def data(self) -> Json:
        return {"task": "all-duals", "point": strings(self.point), "tight": [i + 1 for i in self.line.tight]}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        return cls(kind, trace, parse_vector(data["point"]))

    def _general(self, key: SlacknessKey) -> Math:
        t, pairs = key.symbols.primal.parameter, zip(self.line.base, self.line.direction, strict=True)
        return Math(f"{key.symbols.letter} = {maths.row(maths.linear([(a, ''), (d, t)]) for a, d in pairs)}")

    def _range(self, key: SlacknessKey) -> Math:
        return Math(rf"{key.symbols.primal.parameter} \in {key.style.interval(*self.line.ends)}")


def _condition(one: LineCondition, key: SlacknessKey) -> tuple[Cell, ...]:
    """The inequality, its form on the line, and what it says of the parameter."""
    t, relation = key.symbols.primal.parameter, maths.RELATIONS[one.row.relation]
    on_line = f"{maths.linear([(one.value, ''), (one.slope, t)])} {relation} {maths.number(one.row.rhs)}"
    if one.side:
        limit = f"{t} {maths.RELATIONS['<=' if one.side > 0 else '>=']} {maths.number(one.limit)}"
        result = Cell() if limit == on_line else Cell(key.say("all.so", limit=Math(limit)))
    else:
        result = Cell(key.say("all.always"))
    return Cell((Math(inequality(one.row, key.symbols.own)), ":")), cell(on_line), result
