"""Decide by complementary slackness whether a given point is optimal."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from simplexam.document.blocks import Block, Boxed
from simplexam.document.text import Math, Text
from simplexam.exercises.complementary_slackness.key import SlacknessKey
from simplexam.exercises.complementary_slackness.tasks import dual_step, partner_steps, tightness_step
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.steps import Step, yes_or_no
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, Symbols
from simplexam.model.errors import InputError, Place, verify
from simplexam.model.numbers import Vector, parse_vector, strings
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.simplex import rules
from simplexam.simplex.basis import values_of
from simplexam.simplex.duality import Partner, dual_of, partner
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class PointTest(LinearExercise):
    point: Vector

    @cached_property
    def partner(self) -> Partner:
        """The verdict of complementary slackness, once the simplex method has agreed with it."""
        problem, trace = self.problem, self.trace
        found, value = partner(problem, self.point), problem.value(self.point)
        if found is None:
            raise InputError("expected a feasible vertex that is not degenerate", place=Place(within="data, point"))
        verify(dual_of(problem).value(found.y) == value, "complementary points have equal values")
        optimal = trace.status == "optimal" and trace.optimum.value == value
        verify(found.is_feasible == optimal, "the simplex method agrees about the point")
        return found

    def wording(self, style: Style) -> Text:
        return style.say(
            "complementary-slackness.task", point=Math(Symbols(self.problem, style.notation).at(self.point))
        )

    def solution(self, style: Style) -> list[Block]:
        key, x, found = SlacknessKey(self.problem, style), self.point, self.partner
        if found.is_feasible:
            verdict = key.say("result.yes", value=key.common(self.problem.value(x)), **key.points(x, found.y))
        else:
            verdict = key.say("result.no", faults=key.faults(found), **key.points(x, found.y))
        return [
            key.feasibility(x, found.tight),
            *key.dual(),
            *key.partner(x, found, key.theorem()),
            Boxed((prose(verdict),)),
        ]

    def answer(self) -> Json:
        found = self.partner
        return {
            "optimal": found.is_feasible,
            "y": strings(found.y),
            "value": str(self.problem.value(self.point)),
            "broken_signs": [i + 1 for i in found.wrong_signs],
            "broken_constraints": [j + 1 for j in found.wrong_rows],
        }

    def brief(self, style: Style) -> Text:
        y, say = DualSymbols(self.problem, style).at(self.partner.y), style.topic("complementary-slackness.brief")
        if self.partner.is_feasible:
            return say("yes", y=y)
        return say("no", y=y, faults=SlacknessKey(self.problem, style).faults(self.partner))

    def steps(self, style: Style) -> list[Step]:
        key, found, say = SlacknessKey(self.problem, style), self.partner, style.topic("complementary-slackness")
        verdict = yes_or_no(say("question.verdict"), style, found.is_feasible, "complementary-slackness.option")
        return [
            tightness_step(key, self.point),
            dual_step(self.problem, style),
            *partner_steps(key, found),
            Step(say("award.verdict"), asked=(verdict,)),
        ]

    def fingerprint(self) -> str:
        return f"{super().fingerprint()} {sorted(self.point)}"

    def data(self) -> Json:
        return {"point": strings(self.point)}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        return cls(kind, trace, parse_vector(data["point"]))


def own_point(trace: Trace, wanted: str, stream: Stream) -> Vector:
    """A vertex of a teacher's problem whose answer is the `wanted` one."""
    points: dict[str, Vector] = {}
    for x in _vertices(trace):
        if found := partner(trace.problem, x):
            points.setdefault("yes" if found.is_feasible else "no", x)
    if wanted == "any" and points:
        wanted = stream.choice(sorted(points))
    if wanted not in points:
        sort = {"yes": "optimal vertex", "no": "vertex short of the optimum", "any": "vertex"}[wanted]
        raise InputError(
            f"found no {sort} of this problem at which complementary slackness determines the dual solution; "
            "it must not be degenerate, and some constraint must be tight"
        )
    return points[wanted]


def _vertices(trace: Trace) -> Iterator[Vector]:
    """The last basic solution, its neighbours, and those on the way to it."""
    last = trace.last
    stops = [(j, rules.smallest(ratios)[0].row) for j in last.non_basic() if (ratios := last.ratios(j))]
    for tableau in (last, *(last.pivot(row, j) for j, row in stops if row is not None), *reversed(trace.tableaux)):
        yield trace.form.point(values_of(tableau))
