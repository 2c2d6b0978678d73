"""In two variables the costs are judged by edges: a vertex is optimal if none of its own improves the objective, and
the objective is unbounded if one without an end does."""

from collections.abc import Sequence
from dataclasses import replace

from simplexam.exercises.parametric.pieces import where_non_negative
from simplexam.exercises.parametric.solve import Sweep
from simplexam.model.errors import verify
from simplexam.model.numbers import ONE, ZERO, Number, Vector, dot, primitive, with_m
from simplexam.model.parameter import ParametricProblem
from simplexam.model.problem import Bound, Problem
from simplexam.simplex import plane
from simplexam.simplex.certificates import is_direction
from simplexam.simplex.methods import solve


def edges_at(problem: Problem, vertex: Vector) -> list[Vector]:
    """The directions in which the boundary leaves a vertex."""
    tight = [line.row._replace(rhs=ZERO) for line in plane.boundaries(problem) if line.holds(vertex)]
    along = {primitive(way) for (a, b), _, _ in tight for way in ((b, -a), (-b, a))}
    return sorted(way for way in along if all(row.allows(way) for row in tight))


def gain(posed: ParametricProblem, way: Vector) -> Number:
    """What a move in this direction adds to the objective."""
    return with_m(dot(posed.base.objective, way), dot(posed.slopes, way))


def without_gain(posed: ParametricProblem, ways: Sequence[Vector]) -> Bound | None:
    """The values of t for which none of these directions improves the objective."""
    return where_non_negative((gain(posed, way) * -posed.base.sign for way in ways), posed.span)


def check_span(sweep: Sweep, vertex: Vector | None, span: Bound | None) -> None:
    """Against the pieces that the simplex method found: where the vertex is optimal, or without one, any point."""
    posed, spans = sweep.worked, list[Bound]()
    for piece in sweep.pieces:
        loss = ZERO if vertex is None else gain(posed, vertex) + posed.base.constant - piece.value
        if piece.status == "optimal" and (found := where_non_negative((loss, -loss), piece.span)):
            spans.append(found)
    verify(span == (Bound(spans[0].lower, spans[-1].upper) if spans else None), "the edges agree with the tableaux")


def generators(problem: Problem, ways: Sequence[Vector]) -> list[Vector]:
    """Costs whose non-negative combinations are all those that no direction improves."""
    sign = problem.sign
    square = [side for a, b in ways for side in ((b, -a), (-b, a))]
    if len(ways) < 2:
        square += [(-sign * a, -sign * b) for a, b in ways] or [(ONE, ZERO), (ZERO, ONE), (-ONE, -ONE)]
    return sorted(c for c in set(square) if all(sign * dot(c, way) <= 0 for way in ways))


def check_costs(problem: Problem, vertex: Vector | None, ways: Sequence[Vector]) -> None:
    """The conditions are needed, as each direction can be taken; and enough, as the simplex method finds."""
    others = plane.region(problem).vertices
    for way in ways:
        leads = vertex is not None and any(
            other != vertex and primitive([q - p for p, q in zip(vertex, other, strict=True)]) == way
            for other in others
        )
        verify(leads or is_direction(problem, way), "an edge leads to another vertex, or has no end")
    for costs in generators(problem, ways):
        trace = solve(tried := replace(problem, objective=costs))
        best = trace.status == "optimal" and (vertex is None or trace.optimum.value == tried.value(vertex))
        verify(best, "the extreme costs have their optimum as stated")
