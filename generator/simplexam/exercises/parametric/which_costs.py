"""For which costs is this vertex optimal, and for which is the objective unbounded?"""

from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.parametric import edges, summary
from simplexam.exercises.parametric.display import WithParameter
from simplexam.exercises.parametric.exercise import posed_in
from simplexam.exercises.parametric.in_plane import TaskInPlane
from simplexam.exercises.steps import Step, both_ends, numbers
from simplexam.explain.style import Style, prose
from simplexam.model.errors import require
from simplexam.model.numbers import ZERO, Vector, parse_vector, strings, strings_or_nulls
from simplexam.model.parameter import ParametricProblem
from simplexam.model.problem import Bound
from simplexam.model.serial import Json


@dataclass(frozen=True)
class CostsQuestion(TaskInPlane):
    """The answer is that none of some `ways` improves the objective, or that one does."""

    vertex: Vector | None = None

    @property
    @abstractmethod
    def ways(self) -> list[Vector]: ...

    @cached_property
    def span(self) -> Bound | None:
        """Where none of them improves it."""
        return edges.without_gain(self.posed, self.ways)

    @cached_property
    def checked(self) -> list[Vector]:
        if self.general:
            edges.check_costs(self.posed.base, self.vertex, self.ways)
        else:
            edges.check_span(self.proved, self.vertex, self.span)
        return self.ways

    def unknown(self, page: WithParameter) -> Text:
        if self.general:
            return page.say("task.costs", costs=Math(maths.row(page.costs)))
        return page.say("task.values", span=page.within(self.posed.span))

    def answer(self) -> Json:
        found: Json = {"directions": list(map(strings, self.checked))}
        if self.general:
            return found | {"generators": list(map(strings, edges.generators(self.posed.base, self.ways)))}
        return found | {"range": self.span and strings_or_nulls(self.span)}

    def copyable_answer(self) -> Json:
        return self.answer() if self.general else {"range": self.answer()["range"]}

    def findings(self) -> Json:
        return {} if self.general else super().findings()

    def steps(self, style: Style) -> list[Step]:
        page, ends = self.page(style), self.span or Bound(None, None)
        say, (ways, *gains) = page.say, self.edge_numbers(self.ways)
        asked = () if self.general else both_ends(say, f"question.{self.task}.{{}}", ends)
        limits = () if self.general else (numbers(page.t, ends),)
        return [
            *self.region_steps(page),
            Step(say(f"award.{self.task}"), 2, (ways,)),
            Step(say("award.conditions"), 2, tuple(gains)),
            Step(say("award.answer"), 2, limits, asked),
        ]

    def fingerprint(self) -> str:
        if not self.general:
            return f"{super().fingerprint()} {self.vertex and sorted(self.vertex)}"
        blank = replace(self.posed.base, objective=self.vertex or (ZERO, ZERO))
        return f"{self.task} {blank.fingerprint()}"

    def data(self) -> Json:
        data = super().data() | ({"vertex": strings(self.vertex)} if self.vertex else {})
        return {name: value for name, value in data.items() if name != "parameter" or not self.general}

    @classmethod
    def posed_in(cls, data: Json) -> ParametricProblem:
        return posed_in({"parameter": {"objective": [0, 0]}, **data})

    @classmethod
    def own_fields(cls, data: Json) -> Json:
        return {"general": "parameter" not in data}


@dataclass(frozen=True)
class OptimalVertex(CostsQuestion):
    task = "vertex"

    @cached_property
    def point(self) -> Vector:
        require(self.vertex in self.region.vertices, "the point is a vertex")
        return self.vertex or ()

    @cached_property
    def ways(self) -> list[Vector]:
        return edges.edges_at(self.posed.base, self.point)

    def wording(self, style: Style) -> Text:
        page = self.page(style)
        return page.say("task.vertex", unknown=self.unknown(page), point=Math(page.symbols.at(self.point)))

    def brief(self, style: Style) -> Text:
        page, ways = self.page(style), self.checked
        if not self.general:
            return (page.within(self.span),) if self.span else page.say("plane.no_value")
        return style.listing(self.condition(way, page) for way in ways) if ways else page.say("plane.any_costs")

    def working(self, page: WithParameter) -> list[Block]:
        say, style, ways = page.say, page.style, self.checked
        vertex = Math(f"{self.name(self.point)} = {maths.row(self.point)}")
        sentences = [say.once("plane.rule", self.posed.base.sense), say("plane.single")]
        if ways:
            listed = style.listing(Math(maths.row(way)) for way in ways)
            sentences[1] = say("plane.edges", vertex=Math(self.name(self.point)), ways=listed, count=len(ways))
            sentences.append(say("plane.needs", tests=style.listing(self.condition(way, page) for way in ways)))
        key = "for" if (ways if self.general else self.span) else "always" if self.general else "never"
        result = [say(f"result.vertex.{key}", vertex=vertex, answer=self.brief(style))]
        if self.general and len(ways) == 2:
            first, second = map(maths.row, edges.generators(self.posed.base, ways))
            result.append(say("result.cone", first=Math(first), second=Math(second)))
        return [prose(*sentences), Boxed((prose(*result),))]

    @classmethod
    def own_fields(cls, data: Json) -> Json:
        return super().own_fields(data) | {"vertex": parse_vector(data["vertex"])}


@dataclass(frozen=True)
class UnboundedCosts(CostsQuestion):
    task = "unbounded"

    @property
    def ways(self) -> list[Vector]:
        return list(self.region.rays)

    def wording(self, style: Style) -> Text:
        page = self.page(style)
        return page.say("task.unbounded", unknown=self.unknown(page))

    def cases(self, page: WithParameter) -> list[Math]:
        """The objective is unbounded in each of them."""
        ways = self.checked
        if self.general:
            return [self.condition(way, page, improves=True) for way in ways]
        return [summary.interval(self.sweep, one, page) for one in self.sweep.pieces if one.status == "unbounded"]

    def brief(self, style: Style) -> Text:
        page = self.page(style)
        return _either(self.cases(page), page) or page.say("plane.never")

    def working(self, page: WithParameter) -> list[Block]:
        say, ways = page.say, self.checked
        sentences = [say("plane.bounded")]
        if ways:
            listed = page.style.listing(Math(maths.row(way)) for way in ways)
            tests = _either([self.condition(way, page, improves=True) for way in ways], page)
            sentences = [say("plane.rays", ways=listed, count=len(ways)), say("plane.improves", tests=tests)]
        result = say(f"result.unbounded.{'for' if self.cases(page) else 'never'}", answer=self.brief(page.style))
        return [prose(*sentences), Boxed((prose(result),))]


def _either(cases: list[Math], page: WithParameter) -> Text:
    return joined(f" {page.style.plain('parametric.plane.or')} ", cases)
