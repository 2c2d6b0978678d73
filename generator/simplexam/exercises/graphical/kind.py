"""Solve a problem in two variables on squared paper."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from string import ascii_uppercase
from types import MappingProxyType
from typing import Self, cast

from simplexam.document.blocks import Block
from simplexam.document.text import Text
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.graphical import key, search
from simplexam.exercises.graphical.regions import PolygonShape
from simplexam.exercises.graphical.solve import GraphicalSolution, read
from simplexam.exercises.kind import Kind, patiently
from simplexam.exercises.shared import pivoting
from simplexam.exercises.shared.weighted_sum import implied
from simplexam.exercises.steps import Blank, Drawing, Numbers, Step, numbers, sum_of_rows, work
from simplexam.explain.conclusion import optima_in_brief
from simplexam.explain.pictures.axes import paper
from simplexam.explain.pictures.canvas import why_illegible
from simplexam.explain.pictures.scene import MAX_LINES
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols
from simplexam.model.errors import InputError, SearchError, require
from simplexam.model.numbers import dot, strings
from simplexam.model.order import Order
from simplexam.model.problem import Problem, Sense
from simplexam.model.serial import Json, constraint_to_json
from simplexam.model.stream import Stream
from simplexam.simplex import plane
from simplexam.simplex.certificates import Farkas, Ray
from simplexam.simplex.methods import solve
from simplexam.simplex.optimal_set import OptimalSet
from simplexam.simplex.trace import Trace

# How many problems in a row may be passed over for their work, or because their labels find no room.
PATIENCE, IN_OUTLINE = 100, 5


@dataclass(frozen=True)
class GraphicalExercise(LinearExercise):
    space = 4.0

    @cached_property
    def found(self) -> GraphicalSolution:
        require(_obstacle(self.problem) is None, "the problem suits the graphical method")
        return read(self.trace)

    def illegibility(self, lang: str, *, usual: bool = False) -> str | None:
        return why_illegible(lambda: key.picture(self.problem, self.found, Style(lang), usual=usual))

    def wording(self, style: Style) -> Text:
        return style.say("graphical.task")

    def paper(self, style: Style) -> list[Block]:
        window, _ = key.picture(self.problem, self.found, style)
        return [paper(window, Symbols(self.problem, style.notation).own, style).figure()]

    def solution(self, style: Style) -> list[Block]:
        return key.tell(self.problem, self.found, style)

    def answer(self) -> Json:
        problem, result = self.problem, self.found.result
        if isinstance(result, Ray):
            along = (problem.value(result.point), dot(problem.objective, result.direction))
            ray = {"point": strings(result.point), "direction": strings(result.direction), "objective": strings(along)}
            return {"status": "unbounded", **ray}
        if isinstance(result, Farkas):
            total = constraint_to_json(implied(problem, result.multipliers))
            return {"status": "infeasible", "multipliers": strings(result.multipliers), "contradiction": total}
        return pivoting.optimal_answer(problem, result)

    def brief(self, style: Style) -> Text:
        if isinstance(result := self.found.result, OptimalSet):
            return optima_in_brief(self.problem, result, style)
        return style.say(f"result.brief.{self.trace.status}")

    def steps(self, style: Style) -> list[Step]:
        problem, (region, result), say = self.problem, self.found, style.topic("graphical.award")
        count = (Blank(style.say("graphical.question.vertices"), Fraction(len(region.vertices))),)
        # A line takes two points, and its side one test.
        steps = [Step(say("lines"), 3, (Drawing(4 * problem.m),)), Step(say("sides"), 2, (Drawing(problem.m),), count)]
        end = pivoting.conclusion(self.trace, style)._replace(name=say(pivoting.verdict(self.trace)))
        if isinstance(result, Farkas):
            return [*steps, end._replace(weight=5, written=sum_of_rows(problem, "y", result.multipliers))]
        z, vertices = Symbols(problem, style.notation).objective, list[Numbers]()
        for name, vertex in zip(ascii_uppercase, region.vertices, strict=False):
            vertices += Numbers(name, vertex), numbers(f"{z}({name})", [problem.value(vertex)])
        return [*steps, Step(say("vertices"), 2, tuple(vertices)), Step(say("level")), end]

    def data(self) -> Json:
        vertices, rays = self.found.region
        return {"vertices": list(map(strings, vertices)), "rays": list(map(strings, rays))}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        exercise = cls(kind, trace)
        require(not exercise.illegibility("en"), "the picture is legible")
        return exercise


class Graphical(Kind):
    name = "graphical"
    summary = "Two variables on a grid: the region, its vertices and the level line"
    exercise = GraphicalExercise
    outcomes = ("optimal", "degenerate", "alternative", "unbounded", "infeasible")
    variables = range(2, 3)
    constraints = range(2, 6)
    size = (2, 3)
    options = MappingProxyType({"region": ("any", "bounded", "unbounded"), "optima": ("any", "edge", "ray")})

    def resolve(self, order: Order) -> Order:
        region, optima = self.options_of(order).values()
        if order.outcome is None and optima != "any":
            order = replace(order, outcome="alternative")
        order = super().resolve(order)
        if optima != "any" and order.outcome != "alternative":
            raise InputError.saying(f"`options.optima={optima}` needs `outcome=alternative`, not {order.outcome}")
        if region != "any" and order.outcome == "infeasible":
            raise InputError.saying(
                f"`options.region={region}`: an infeasible problem has no region; leave the option out"
            )
        if region == "bounded" and (optima == "ray" or order.outcome == "unbounded"):
            other = "`options.optima=ray`" if optima == "ray" else "`outcome=unbounded`"
            raise InputError.saying(f"`options.region=bounded` contradicts {other}: a bounded region holds no ray")
        if order.numbers == "fractions" and order.constraints == 2 and order.outcome == "degenerate":
            raise InputError.saying("`numbers=fractions`: a fractional degenerate vertex needs `constraints` 3 or more")
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[GraphicalExercise]:
        problems = iter(lambda: search.problem(_shape(order, stream), stream), None)
        drawn = (GraphicalExercise(self.name, solve(problem)) for problem in problems)
        yield from patiently(drawn, partial(_is_wanted, order), IN_OUTLINE if order.outline else PATIENCE)
        raise SearchError.saying("found no problem whose picture is legible; try fewer `constraints`")

    def adopt(self, problem: Problem, order: Order) -> GraphicalExercise:
        if obstacle := _obstacle(problem):
            self.refuse_problem(obstacle)
        exercise = GraphicalExercise(self.name, solve(problem))
        if reason := exercise.illegibility("cs") or exercise.illegibility("en"):
            raise InputError(f"the kind graphical cannot draw this problem legibly: {reason}")
        return exercise


def _is_wanted(order: Order, exercise: GraphicalExercise) -> bool:
    """The work is much quicker to count than the picture is to draw."""
    has_work = order.work is None or work(exercise.plain_steps) in order.work
    return has_work and not exercise.illegibility("en", usual=True)


def _shape(order: Order, stream: Stream) -> PolygonShape:
    region, optima = order.options["region"], order.options["optima"]
    ray = {"any": None, "edge": False, "ray": True}[optima] if order.outcome == "alternative" else False
    endless = {"any": None, "bounded": False, "unbounded": True}[region]
    # An outline has little room for regions, and takes them as they come.
    if not order.outline:
        ray = endless is not False and (stream.chance(1, 3) if ray is None else ray)
        if endless is None:
            endless = ray or order.outcome == "unbounded" or stream.chance(1 if order.sense == "max" else 3, 6)
    denominator = 6 if order.numbers == "fractions" else 1
    count, sense = order.constraints or 3, cast(Sense, order.sense)
    return PolygonShape(count, sense, str(order.outcome), endless, ray, denominator, order.outline, order.thorough)


def _obstacle(problem: Problem) -> str | None:
    if problem.n != 2:
        return f"it needs 2 variables and has {problem.n}"
    if not 1 <= problem.m <= MAX_LINES:
        return f"it needs 1 to {MAX_LINES} constraints and has {problem.m}"
    if not any(problem.objective):
        return "the objective is constant, so it has no level line"
    if any(bound.is_empty for bound in problem.bounds):
        return "a variable's lower bound exceeds its upper bound"
    for number, row in enumerate(problem.constraints, 1):
        if not any(row.coefficients):
            return f"constraint {number} has no variable, so it has no line"
    # Once two lines cross, a region that is not empty has a vertex.
    if not (plane.region(problem).vertices or plane.crossings(problem)) and solve(problem).status != "infeasible":
        return "its region has no vertex; bound a variable"
    return None


KIND = Graphical()
