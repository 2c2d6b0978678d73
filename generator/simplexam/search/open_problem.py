"""A problem whose matrix and lower bounds are drawn, and whose costs, right-hand sides and upper bounds are open."""

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from simplexam.model.outline import Outline, Range
from simplexam.model.problem import NON_NEGATIVE, Bound, Problem, Relation
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.search.integers import dot
from simplexam.search.shape import Shape

# From large coefficients, through a textbook's, to those that allow many pivots of ±1.
PALETTES = (
    (1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7, 0, -1, -2, -3),
    (1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 0),
    (1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 0, -1),
    (1, 1, 1, 1, 1, 2, 2, 2, 3, 0, 0, -1, -1, -2),
    (1, 1, 1, 1, 1, 1, 2, 2, 0, 0, 0, 0, -1, -1, -1),
)
# After this many matrices have failed, ranges widen and columns may repeat.
PATIENCE = 20


class OpenProblem(NamedTuple):
    """`costs` and `data` hold the lowest and the highest value of each number that is still open.

    `offsets` are the bounds from which the variables are measured. The data are the right-hand sides once those have
    been substituted, then the width of each variable's range.
    """

    shape: Shape
    relations: tuple[Relation, ...]
    pattern: tuple[Bound, ...]
    matrix: list[list[int]]
    offsets: list[int]
    costs: list[Range]
    data: list[Range]

    def problem(self, costs: Sequence[int], data: Sequence[int]) -> Problem:
        m = len(self.matrix)
        rows = [
            (row, relation, b + dot(row, self.offsets))
            for row, relation, b in zip(self.matrix, self.relations, data[:m], strict=True)
        ]
        bounds = [
            (None if low is None else offset, None if high is None else offset + width)
            for (low, high), offset, width in zip(self.pattern, self.offsets, data[m:], strict=True)
        ]
        return Problem.of(self.shape.sense, costs, rows, bounds)


def draw(shape: Shape, effort: int, stream: Stream, units: Sequence[int] = ()) -> OpenProblem | None:
    """An open problem in which each row of `units` has a unit column; None if its parts do not fit together.

    The shape must have `relations`. `effort` counts the matrices that have failed: the coefficients get more varied
    and the ranges wider with it.
    """
    if shape.outline:
        return _within(shape, shape.outline, stream)
    relations, pattern = shape.relations or (), shape.pattern or (NON_NEGATIVE,) * shape.variables
    turns = [turn_of(bound) for bound in pattern]
    signs = [-1 if i in shape.negative_rhs else 1 for i in range(shape.constraints)]
    # A textbook puts its unit columns last, and gives them no bounds.
    columns = sorted(range(shape.variables), key=lambda j: pattern[j] == NON_NEGATIVE)[shape.variables - len(units) :]
    unit_rows = dict(zip(columns, units, strict=True))
    matrix = _matrix(shape, pattern, unit_rows, effort, stream)
    if matrix is None:
        return None
    matrix = [
        [a * sign * turn for a, turn in zip(row, turns, strict=True)] for row, sign in zip(matrix, signs, strict=True)
    ]
    for j, i in unit_rows.items() if shape.dual else ():
        # The dual method takes an equation as it stands, whatever the sign of its right-hand side.
        matrix[i][j] = turns[j]
    reach = stream.choice((1, 2, 2, 3, 3)) if effort > PATIENCE else 1
    offsets = [offset_for(bound, stream) for bound in pattern]
    data = []
    for row, relation, sign in zip(matrix, shape.start_relations, signs, strict=True):
        largest = (12 + 6 * shape.variables if relation == "<=" else 8 + 4 * shape.variables) + 12 * (reach - 1)
        shift = sign * dot(row, offsets)
        low, high = max(2, 1 - shift), min(largest, promises.MAX_NUMERATOR - shift)
        if shift > 2 and _is_overshot(shape, relation, effort, stream):
            low, high = 1 - shift, -1
        data.append((low, high) if sign > 0 else (-high, -low))
    data += [_width(bound, offset, reach) for bound, offset in zip(pattern, offsets, strict=True)]
    if any(low > high for low, high in data):
        return None
    costs = _costs(shape, turns, reach, stream)
    if unit_rows and (shape.dual or stream.chance(1, 2)):
        costs = [(0, 0) if j in unit_rows else cost for j, cost in enumerate(costs)]
    return OpenProblem(shape, relations, pattern, matrix, offsets, costs, data)


def _within(shape: Shape, outline: Outline, stream: Stream) -> OpenProblem | None:
    matrix = outline.matrix(stream)
    offsets = outline.offsets
    if not all(_is_a_row(row, shape) for row in matrix):
        return None
    # The order of the columns is free, so each cost may take the range of any other of its sign.
    ends = {sign: [end for pair in outline.costs for end in pair if (end > 0) == sign] for sign in (True, False)}
    costs = [(min(ends[low > 0]), max(ends[low > 0])) for low, _ in outline.costs]
    shifts = (dot(row, offsets) for row in matrix)
    data = [
        (low - shift, high - shift) for (low, high), shift in zip(outline.shuffled_rhs(stream), shifts, strict=True)
    ]
    if not promises.is_presentable(matrix, promises.is_balanced(shape)) or any(low * high <= 0 for low, high in data):
        return None
    return OpenProblem(shape, outline.relations, outline.bounds, matrix, offsets, costs, data + widths_in(outline))


def widths_in(outline: Outline) -> list[Range]:
    """How far apart each variable's bounds may be."""
    widths = (0 if high is None else int(high - (low or 0)) for low, high in outline.bounds)
    return [(max(width - 1, 2), width + 1) if width else (0, 0) for width in widths]


def _is_overshot(shape: Shape, relation: Relation, effort: int, stream: Stream) -> bool:
    """Whether the offsets alone pass the right-hand side, which meets a demand and breaks a capacity."""
    if relation != ">=":
        return shape.phased and effort > PATIENCE and stream.chance(1, 3)
    return shape.method == "primal" or stream.chance(1, 6)


def _matrix(
    shape: Shape, pattern: Sequence[Bound], unit_rows: dict[int, int], effort: int, stream: Stream
) -> list[list[int]] | None:
    """The coefficients as they are when right-hand sides and variables have been turned positive.

    `unit_rows` gives each unit column its row.
    """
    m, n, relations = shape.constraints, shape.variables, shape.start_relations
    if shape.method == "auxiliary" and min(m, n) > 2:
        # The forced pivot adds rows up, so they start small.
        kind = stream.choice((2, 3, 3, 4))
    elif effort > PATIENCE:
        # Many pivots in a small matrix need large coefficients, and in a large matrix small ones.
        kind = stream.choice((0, 0, 1, 2, 3) if min(m, n) <= 2 else (0, 1, 2, 3, 4) if m * n <= 12 else (2, 3, 4, 4))
    else:
        kind = stream.between(1, 2) + (shape.numbers == "integer") + (shape.outcome == "unbounded")
    palette = [a for a in PALETTES[kind] if a >= 0 or not shape.non_negative]
    # In the plane most rows are proportional to another one, so a few more are drawn than needed.
    drawn = ([palette[k] for k in row] for row in (stream.raw(m * (3 if n == 2 else 1), n) % len(palette)).tolist())
    matrix = list({_direction(row): row for row in drawn if _is_a_row(row, shape)}.values())[:m]
    if len(matrix) < m:
        return None
    if shape.outcome == "unbounded" and (endless := [j for j in range(n) if None in pattern[j] and j not in unit_rows]):
        _open_ray(matrix, relations, stream.shuffled(endless)[:2], stream)
    if shape.outcome == "infeasible" and promises.is_balanced(shape):
        # The multipliers that show the contradiction are a ray of the dual problem.
        transposed = [list(column) for column in zip(*matrix, strict=True)]
        _open_ray(transposed, ["<="] * n, stream.shuffled(range(m))[:2], stream)
        matrix = [list(row) for row in zip(*transposed, strict=True)]
    for j, i in unit_rows.items():
        for k, row in enumerate(matrix):
            row[j] = int(k == i)
    if shape.outcome == "redundant":
        target, *sources = stream.shuffled(i for i in range(m) if relations[i] == "=")[:3]
        weights = [stream.choice((1, 1, 1, 2, -1)) for _ in sources]
        matrix[target] = [dot(weights, [matrix[i][j] for i in sources]) for j in range(n)]
    entries = [a for row in matrix for j, a in enumerate(row) if j not in unit_rows]
    if any(promises.signs(entries, promises.is_balanced(shape))) or not all(_is_a_row(row, shape) for row in matrix):
        return None
    columns = set(zip(*matrix, strict=True))
    return matrix if all(map(any, columns)) and (len(columns) == n or effort > PATIENCE) else None


def _is_a_row(row: list[int], shape: Shape) -> bool:
    """A row with one variable is a mere bound. Only a problem in the plane is written with such rows."""
    return len(row) - row.count(0) > 1 or (len(row) == 2 and shape.method != "bounded" and sum(row) == 1)


def _direction(row: list[int]) -> tuple[int, ...]:
    """The same for proportional rows."""
    unit = gcd(*row) * (1 if next(filter(None, row)) > 0 else -1)
    return tuple(a // unit for a in row)


def _open_ray(matrix: list[list[int]], relations: Sequence[Relation], ray: Sequence[int], stream: Stream) -> None:
    """Change entries until these variables can grow together for ever, which a random matrix seldom allows."""
    weights = [1, stream.choice((1, 1, 2))][: len(ray)]
    for row, relation in zip(matrix, relations, strict=True):
        side = {"<=": 1, ">=": -1, "=": 0}[relation]
        growth = dot(weights, [row[j] for j in ray])
        if growth * side > 0 or not side:
            k = stream.below(len(ray))
            if growth % weights[k]:
                k = 0
            row[ray[k]] -= growth // weights[k] + side * stream.below(2)


def turn_of(bound: Bound) -> int:
    """−1 for a variable that is measured down from its only bound."""
    return -1 if bound.lower is None and bound.upper is not None else 1


def offset_for(bound: Bound, stream: Stream) -> int:
    """The end from which the variable is measured, with the sign it has in the pattern."""
    end = bound.upper if bound.lower is None else bound.lower
    if not end:
        return 0
    return stream.between(1, 5) if end > 0 else -stream.between(1, 5)


def _width(bound: Bound, offset: int, reach: int) -> Range:
    low, high = bound
    if low is None or high is None or low == high:
        return 0, 0
    if high > 0:
        return max(2, 1 - offset), 7 + 4 * reach
    return (-offset, -offset) if high == 0 else (1, -offset - 1)


def _costs(shape: Shape, turns: Sequence[int], reach: int, stream: Stream) -> list[Range]:
    """Mostly positive where that gives the method work to do, else mostly of the sign that does."""
    improving = 1 if shape.sense == "max" else -1
    largest = 5 + 4 * reach
    if shape.non_negative:
        return [(1, largest)] * shape.variables
    needs_repair = set(shape.start_relations) != {"<="}
    if shape.dual and shape.method != "artificial-constraint":
        signs = [-improving] * shape.variables
    else:
        usual = 1 if needs_repair and shape.outcome != "unbounded" and stream.chance(3, 4) else improving
        # Where x₀ leaves, a demand is tight, and with gains alone the optimum is seldom near.
        odds = 3 if shape.method == "auxiliary" else 2 * reach - 1
        signs = [-usual if stream.chance(odds, 10) else usual for _ in turns]
        if shape.method == "artificial-constraint":
            signs[stream.below(shape.variables)] = improving
    return [(1, largest) if sign * turn > 0 else (-largest, -1) for sign, turn in zip(signs, turns, strict=True)]
