"""Problems round a vertex whose partner in the dual is clear, and problems with one more constraint through it."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor, gcd

from simplexam.exercises.complementary_slackness.dual_line import DualLine, dual_line, line_along
from simplexam.exercises.complementary_slackness.solve import is_strict, tested
from simplexam.exercises.shared.weighted_sum import multiple
from simplexam.model.numbers import Vector, dot, vector
from simplexam.model.problem import Constraint, Problem, Relation
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.search.by_solution import from_vertex
from simplexam.search.by_solution.from_vertex import VertexShape
from simplexam.search.shape import Shape
from simplexam.simplex.duality import binding, partner

# How many added constraints are tried on one problem. Its own rows have only a few multiples.
ROWS, MULTIPLES = 12, 2
_ENTRIES = (-1, 0, 1, 1, 1, 2, 2, 3, 4)


def clear_vertices(shape: VertexShape, stream: Stream) -> Iterator[tuple[Problem, Vector]]:
    """The partner has nice numbers, and none of its tests holds with equality. Raises SearchError after the last."""
    for problem, x in from_vertex.problems(shape, stream):
        found = partner(problem, x)
        if not found or found.is_feasible != shape.optimal or not all(found.y[i] for i in found.tight):
            continue
        if is_strict(problem, found) and _keep(shape.numbers, [found.y], [*tested(problem, found).values()]):
            yield problem, x


def degenerate(shape: VertexShape, stream: Stream, *, unique: bool, repeated: bool) -> tuple[Problem, Vector]:
    """A problem and its degenerate optimum. The optima of the dual are a point if `unique`, else a segment.

    Both answers are built alike: a constraint is laid through the optimum of a smaller problem, and the costs are
    moved until one inequality of the dual stops the new dual variable at zero, or a few steps further.
    """
    vertices = clear_vertices(shape._replace(constraints=shape.constraints - 1), stream)
    while True:
        smaller, x = next(vertices)
        for _ in range(MULTIPLES if repeated else ROWS):
            row = _multiple(smaller, x, stream) if repeated else _through(smaller, x, stream)
            larger = row and replace(smaller, constraints=(*smaller.constraints, row))
            problem = larger and _stopped(larger, x, 0 if unique else stream.between(1, 4), stream)
            if problem and _is_presentable(shape, problem, repeated=repeated):
                problem = replace(problem, constraints=tuple(stream.shuffled(problem.constraints)))
                line = dual_line(problem, x)
                fits = line and line.is_unique == unique and _is_clear(line, shape.numbers)
                if fits and (repeated or _every_row_matters(problem)):
                    return problem, x


def _keep(level: str, points: list[Vector], others: list[Fraction]) -> bool:
    """Whether the points are whole exactly when the level says so, and all the numbers are nice."""
    entries = [a for y in points for a in y]
    has_fraction = any(a.denominator > 1 for a in entries)
    return has_fraction == (level == "fractions") and promises.are_nice(level, [*entries, *others])


def _through(problem: Problem, x: Vector, stream: Stream) -> Constraint | None:
    entries = [stream.choice(_ENTRIES) for _ in x]
    if gcd(*entries) != 1 or sum(map(bool, entries)) < 2:
        return None
    relations: list[Relation] = [row.relation for row in problem.constraints if row.relation != "="]
    return Constraint(vector(entries), stream.choice(relations), dot(vector(entries), x))


def _multiple(problem: Problem, x: Vector, stream: Stream) -> Constraint:
    tight = (problem.constraints[i] for i in binding(problem, x)[0])
    return multiple(stream.choice([row for row in tight if row.relation != "="]), Fraction(stream.between(2, 3)))


def _stopped(problem: Problem, x: Vector, steps: int, stream: Stream) -> Problem | None:
    """With costs under which some inequality of the dual lets the last variable go just so far from zero."""
    line = line_along(problem, x, problem.m - 1)
    way = problem.sign * (1 if problem.constraints[-1].relation == "<=" else -1)
    if not line or not (stops := [one for one in line.conditions if one.side == way]):
        return None
    stop, costs = stream.choice(stops), list(problem.objective)
    left = stop.value + stop.slope * way * steps
    if stop.is_sign:
        costs = [cost - left * a for cost, a in zip(costs, problem.matrix[stop.number], strict=True)]
        if not steps and (others := [i for i in line.tight if line.base[i] and i != stop.number]):
            # One price has fallen to zero. Another rises, or low costs would tell.
            i = stream.choice(others)
            rise = stream.between(2, 5) * (1 if line.base[i] > 0 else -1)
            costs = [cost + rise * a for cost, a in zip(costs, problem.matrix[i], strict=True)]
        if not steps and any(costs[j].denominator > 1 for j in line.support):
            for i in (i for i in line.tight if line.base[i] and i != stop.number):
                # The other prices grow until each row's share of these costs is whole.
                unit = Fraction(1 if line.base[i] > 0 else -1, gcd(*(int(problem.matrix[i][j]) for j in line.support)))
                costs = [cost + -line.base[i] % unit * a for cost, a in zip(costs, problem.matrix[i], strict=True)]
        for j, gap in ((one.number, one.value - one.row.rhs) for one in line.conditions if not one.is_sign):
            # A variable at zero may as well be a little less attractive, and have a whole cost.
            costs[j] = Fraction(ceil(costs[j]) if gap < 0 else floor(costs[j]))
    else:
        costs[stop.number] = left
    return replace(problem, objective=tuple(costs))


def _is_presentable(shape: VertexShape, problem: Problem, *, repeated: bool) -> bool:
    for numbers, limit in ((problem.objective, from_vertex.MAX_COST), (problem.rhs, from_vertex.MAX_RHS)):
        if any(a.denominator > 1 for a in numbers) or not from_vertex.are_modest(shape, numbers, len(numbers), limit):
            return False
    return repeated or promises.is_presentable([[int(a) for a in row] for row in problem.matrix])


def _every_row_matters(problem: Problem) -> bool:
    relations = tuple(row.relation for row in problem.constraints)
    judged = Shape(variables=problem.n, constraints=problem.m, outcome="degenerate", relations=relations)
    return promises.has_the_look(judged, problem)


def _is_clear(line: DualLine, level: str) -> bool:
    """Nice numbers, and no inequality that holds with equality along the whole line."""
    if line.rays or any(not one.side and one.value == one.row.rhs for one in line.conditions):
        return False
    general = [*line.base, *line.direction]
    limits = [number for one in line.conditions if one.side for number in (one.value, one.slope, one.limit)]
    simple = level == "fractions" or all(a.denominator == 1 for a in general)
    return simple and _keep(level, line.points, [*general, *limits])
