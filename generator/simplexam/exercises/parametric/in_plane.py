"""The tasks that are solved in a picture: all intervals, the costs of one vertex, or those without an optimum."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from string import ascii_uppercase
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Keep, cell, grid
from simplexam.document.figure import Figure
from simplexam.document.text import Math, Text, bold, joined, passage
from simplexam.exercises.graphical.key import whole_picture
from simplexam.exercises.parametric import edges, summary
from simplexam.exercises.parametric.display import WithParameter
from simplexam.exercises.parametric.exercise import ParametricExercise, posed_in
from simplexam.exercises.parametric.solve import swept
from simplexam.exercises.steps import Drawing, Numbers, Step, numbers
from simplexam.explain.pictures.axes import Window, paper
from simplexam.explain.pictures.canvas import why_illegible
from simplexam.explain.pictures.scene import MAX_LINES, Scene
from simplexam.explain.style import Style, prose
from simplexam.model.errors import require
from simplexam.model.numbers import Vector, split
from simplexam.model.parameter import ParametricProblem
from simplexam.model.serial import Json
from simplexam.simplex import plane


def obstacle(posed: ParametricProblem) -> str | None:
    """Why the problem has no such task, if it has none."""
    base = posed.base
    if posed.moving != "objective":
        return "a task in the plane needs the parameter in the objective"
    if base.n != 2:
        return f"a task in the plane needs 2 variables, and it has {base.n}"
    if base.m > MAX_LINES:
        return f"a picture holds {MAX_LINES} constraints, and it has {base.m}"
    if not plane.region(base).vertices:
        return "its region has no vertex"
    return None


@dataclass(frozen=True)
class TaskInPlane(ParametricExercise):
    """`general` costs are c₁ and c₂, of which the problem holds just an example. They have no t."""

    general: bool = False

    space = 5.0

    @property
    def region(self) -> plane.Region:
        return plane.region(self.posed.base)

    def name(self, vertex: Vector) -> str:
        return ascii_uppercase[self.region.vertices.index(vertex)]

    def picture(self, style: Style, *, usual: bool = False) -> tuple[Window, Figure]:
        scene = Scene(self.posed.base, [(vertex, self.name(vertex)) for vertex in self.region.vertices])
        return whole_picture(scene, style, usual=usual)

    def illegibility(self, lang: str, *, usual: bool = False) -> str | None:
        return why_illegible(lambda: self.picture(Style(lang), usual=usual))

    def statement(self, style: Style) -> list[Block]:
        return [Keep((prose(self.wording(style)), *self.page(style).programme(general=self.general).blocks))]

    def paper(self, style: Style) -> list[Block]:
        return [paper(self.picture(style)[0], self.page(style).symbols.own, style).figure()]

    def solution(self, style: Style) -> list[Block]:
        page = self.page(style)
        vertices = style.listing(Math(f"{self.name(v)} = {maths.row(v)}") for v in self.region.vertices)
        listed = page.say("plane.vertices", vertices=vertices, count=len(self.region.vertices))
        lead = prose(bold(page.say("plane.title")), style.topic("plot").once("region"), listed)
        return [Keep((lead, self.picture(style)[1])), *self.working(page)]

    @abstractmethod
    def working(self, page: WithParameter) -> list[Block]:
        """The key after the picture."""

    def condition(self, way: Vector, page: WithParameter, *, improves: bool = False) -> Math:
        """That a direction does not improve the objective, or that it `improves` it."""
        relations = (">", "<") if improves else (r"\le", r"\ge")
        change = maths.linear(zip(way, page.costs, strict=True))
        if not self.general:
            change = page.number(edges.gain(self.posed, way))
        return Math(f"{change} {relations[self.posed.base.sense == 'min']} 0")

    def region_steps(self, page: WithParameter) -> list[Step]:
        # A line takes two points, and its side one test.
        return [Step(page.say("award.region"), 3, (Drawing(5 * self.posed.base.m),))]

    def edge_numbers(self, ways: Sequence[Vector]) -> tuple[Numbers, ...]:
        gains = [] if self.general else [numbers("c^{\\top} s", *(split(edges.gain(self.posed, w)) for w in ways))]
        return numbers("s", *ways), *gains

    @classmethod
    def from_json(cls, kind: str, stored: Json) -> Self:
        posed = cls.posed_in(stored["data"])
        require(obstacle(posed) is None, "the problem suits a task in the plane")
        exercise = cls(kind, posed, swept(posed), **cls.own_fields(stored["data"]))
        require(not exercise.illegibility("en"), "the picture is legible")
        return exercise

    @classmethod
    def posed_in(cls, data: Json) -> ParametricProblem:
        return posed_in(data)

    @classmethod
    def own_fields(cls, data: Json) -> Json:
        """Those that a subclass adds, from a record."""
        return {}


@dataclass(frozen=True)
class IntervalsInPlane(TaskInPlane):
    """The whole table of intervals, vertex by vertex."""

    task = "graphical"
    space = 9.0

    @cached_property
    def ways(self) -> dict[Vector, list[Vector]]:
        return {vertex: edges.edges_at(self.posed.base, vertex) for vertex in self.region.vertices}

    def wording(self, style: Style) -> Text:
        page = self.page(style)
        return passage(page.say("task.graphical", span=page.within(self.posed.span)), page.say("task.table"))

    def working(self, page: WithParameter) -> list[Block]:
        say, rows = page.say, [[Cell(page.say(f"plane.head.{name}")) for name in ("vertex", "ways", "tests", "span")]]
        for vertex, ways in self.ways.items():
            edges.check_span(self.proved, vertex, span := edges.without_gain(self.posed, ways))
            tests = joined(", ", (self.condition(way, page) for way in ways))
            where = (page.within(span),) if span else say("plane.no_value")
            rows.append([cell(self.name(vertex)), cell(r",\; ".join(map(maths.row, ways))), Cell(tests), Cell(where)])
        blocks: list[Block] = [Keep((prose(say.once("plane.rule", self.posed.base.sense)), grid(rows, "cccl")))]
        if any(piece.status == "unbounded" for piece in self.sweep.pieces):
            rays = page.style.listing(Math(maths.row(way)) for way in self.region.rays)
            blocks.append(prose(say("plane.elsewhere", ways=rays, count=len(self.region.rays))))
        return [*blocks, *summary.ending(self.proved, page)]

    def steps(self, style: Style) -> list[Step]:
        page, vertices = self.page(style), self.region.vertices
        # An edge serves both its ends.
        ways = sorted({max(way, (-way[0], -way[1])) for ways in self.ways.values() for way in ways})
        found = [Step(page.say("award.vertices"), 2, (numbers("x", *vertices),))]
        found.append(Step(page.say("award.conditions"), 3, self.edge_numbers(ways)))
        return [*self.region_steps(page), *found, *summary.steps(self.sweep, page)]
