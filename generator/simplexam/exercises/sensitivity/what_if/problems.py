"""Stories built round their best plan. Nobody pivots in them, so only the report's numbers need be nice."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product

from simplexam.exercises.formulation import search
from simplexam.exercises.formulation.search import SETTINGS, Cast
from simplexam.model.outline import Outline
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.search.integers import Rows, dot, pivoted
from simplexam.search.shape import Shape

# How many stories are tried for one exercise, and how many plans and sets of costs for each.
STORIES = 4000
TRIES = 30
# Shadow prices are multiples of one over this.
_PARTS = {"nice": 20, "integer": 1}


def stories(shape: Shape, setting: str, stream: Stream) -> Iterator[tuple[Problem, Cast]]:
    """Candidates for one exercise. The plan has two or three products, and leaves out at least one."""
    n, m = shape.variables, shape.constraints
    shape = shape._replace(method="primal" if shape.sense == "max" else "dual-simplex")
    shape = shape._replace(relations=search.relations(shape))
    for _ in range(STORIES):
        cast, outline = search.drawn_story(shape, setting, shape.numbers == "integer", stream)
        matrix = [[stream.between(*span) for span in row] for row in outline.cells]
        size = stream.between(2, min(n - 1, m, 3))
        tight, made = stream.shuffled(range(m))[:size], stream.shuffled(range(n))[:size]
        costs = _costs(shape, outline, matrix, tight, made, stream)
        rhs = costs and _right_sides(outline, matrix, tight, made, SETTINGS[setting]["most"], stream)
        if costs and rhs:
            problem = Problem.of(shape.sense, costs, zip(matrix, outline.relations, rhs, strict=True))
            table = [row for row, name in zip(problem.matrix, cast.resources, strict=True) if name]
            distinct = len(set(table)) == len(table) and len(set(zip(*table, strict=True))) >= min(n, len(table) + 1)
            looks = shape._replace(relations=outline.relations)
            if distinct and search.is_sound(table, problem) and promises.has_the_look(looks, problem):
                yield problem, cast


def _costs(
    shape: Shape, outline: Outline, matrix: Rows, tight: Sequence[int], made: Sequence[int], stream: Stream
) -> list[int] | None:
    """Costs within their ranges for which these rows have nice shadow prices, and the other products do not pay."""
    size, sign = len(tight), 1 if shape.sense == "max" else -1
    square = [[matrix[i][j] for j in made] for i in tight]
    # After a pivot in every row, the tableau is the inverse times the determinant.
    inverse, determinant = pivoted(square, [(k, k) for k in range(size)])
    if not determinant:
        return None
    turns = [sign if outline.relations[i] == "<=" else -sign for i in tight]
    options = list(product(*(range(outline.costs[j][0], outline.costs[j][1] + 1) for j in made)))
    for basic in (stream.choice(options) for _ in range(TRIES)):
        scaled = [dot(basic, column) for column in zip(*inverse, strict=True)]
        if any(
            y * turn * determinant <= 0 or y * _PARTS[shape.numbers] % determinant
            for y, turn in zip(scaled, turns, strict=True)
        ):
            continue
        costs = dict(zip(made, basic, strict=True))
        for j, (low, high) in enumerate(outline.costs):
            worth = Fraction(dot(scaled, (matrix[i][j] for i in tight)), determinant)
            if j not in made and (poor := [c for c in range(low, high + 1) if (worth - c) * sign > 0]):
                costs[j] = stream.choice(poor)
        if len(costs) == shape.variables:
            return [costs[j] for j in range(shape.variables)]
    return None


def _right_sides(
    outline: Outline, matrix: Rows, tight: Sequence[int], made: Sequence[int], most: int, stream: Stream
) -> list[int] | None:
    """Right-hand sides within their ranges for a plan in whole numbers, which meets just the tight rows exactly."""
    for _ in range(TRIES):
        x, rhs = [stream.between(1, most * 2 // 3) if j in made else 0 for j in range(len(matrix[0]))], []
        for i, (row, relation, (low, high)) in enumerate(zip(matrix, outline.relations, outline.rhs, strict=True)):
            left = dot(row, x)
            b = left if i in tight else left + (1 if relation == "<=" else -1) * stream.between(1, max(3, high // 5))
            if not low <= b <= high:
                break
            rhs.append(b)
        else:
            return rhs
    return None
