"""Tasks in the plane: a region on squared paper, and costs that meet its edges at nice values of t."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from simplexam.exercises.graphical import search
from simplexam.exercises.graphical.regions import PolygonShape
from simplexam.exercises.parametric import edges
from simplexam.exercises.parametric.in_plane import IntervalsInPlane, TaskInPlane
from simplexam.exercises.parametric.shape import FURTHEST, SweepShape
from simplexam.exercises.parametric.solve import swept
from simplexam.exercises.parametric.which_costs import OptimalVertex, UnboundedCosts
from simplexam.model.numbers import Vector, dot, vector
from simplexam.model.parameter import ParametricProblem
from simplexam.model.problem import FREE, NON_NEGATIVE, Problem
from simplexam.model.stream import Stream
from simplexam.search.promises import are_nice
from simplexam.simplex import plane

# How many costs are tried with one region.
TRIES = 60
_COSTS = [cost for cost in range(-6, 10) if cost]
# Mostly one cost moves.
_SLOPES = [(1, 0), (0, 1)] * 4 + [(-1, 0), (0, -1), (2, 0), (0, 2), (1, -1), (-1, 1)] * 2 + [(2, -1), (-1, 2), (1, 2)]


def attempt(kind: str, shape: SweepShape, stream: Stream) -> TaskInPlane | None:
    """One try, with one region."""
    endless = shape.task == "unbounded" or shape.gaps > 0
    problem = search.problem(PolygonShape(shape.constraints, shape.sense, "optimal", endless, False, 1), stream)
    found = (_intervals if shape.task == "graphical" else _question)(kind, problem, shape, stream)
    return None if found is None or found.illegibility("en", usual=True) else found


def _moving(problem: Problem, shape: SweepShape, ways: Sequence[Vector], stream: Stream) -> Iterator[ParametricProblem]:
    """Costs that turn as t grows, and are parallel to no edge at t = 0 or for every t."""
    for _ in range(TRIES):
        costs, slopes = vector(stream.choice(_COSTS) for _ in range(2)), vector(stream.choice(_SLOPES))
        if costs[0] * slopes[1] != costs[1] * slopes[0] and all(dot(costs, way) for way in ways):
            span = FREE if shape.whole else NON_NEGATIVE
            yield ParametricProblem(replace(problem, objective=costs), "objective", slopes, span)


def _are_nice(values: Sequence[Fraction], shape: SweepShape) -> bool:
    whole = all(t.denominator == 1 for t in values)
    return whole == (shape.numbers == "nice") and are_nice("nice", values) and max(map(abs, values)) <= FURTHEST


def _intervals(kind: str, problem: Problem, shape: SweepShape, stream: Stream) -> TaskInPlane | None:
    corners = [edges.edges_at(problem, vertex) for vertex in plane.region(problem).vertices]
    for posed in _moving(problem, shape, [way for ways in corners for way in ways], stream):
        spans = [span for ways in corners if (span := edges.without_gain(posed, ways))]
        critical = sorted({t for span in spans for t in span if t})
        if (len(spans), len(critical)) == (shape.intervals, shape.critical) and _are_nice(critical, shape):
            exercise = IntervalsInPlane(kind, posed, swept(posed))
            if exercise.sweep.piece_at(posed.origin).status == "optimal":
                return exercise
    return None


def _question(kind: str, problem: Problem, shape: SweepShape, stream: Stream) -> TaskInPlane | None:
    """An edge along an axis would make its condition plain to see, so one at least is slanted."""
    region = plane.region(problem)
    vertex = stream.choice(region.vertices) if shape.task == "vertex" else None
    ways = edges.edges_at(problem, vertex) if vertex else region.rays
    if len(ways) != 2 or sum(map(all, ways)) < (2 if vertex and shape.constraints > 2 else 1):
        return None
    made = OptimalVertex if vertex else UnboundedCosts
    if shape.general:
        posed = ParametricProblem(problem, "objective", vector((0, 0)))
        return made(kind, posed, swept(posed), True, vertex)
    for posed in _moving(problem, shape, ways, stream):
        ends = [t for t in edges.without_gain(posed, ways) or () if t is not None]
        if len(set(ends)) >= (2 if vertex else 1) and _are_nice(ends, shape):
            return made(kind, posed, swept(posed), False, vertex)
    return None
