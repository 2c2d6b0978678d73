"""Problems built round a chosen vertex and its dual solution, for tasks in which nobody walks the simplex path."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from simplexam.model.errors import InputError, SearchError
from simplexam.model.numbers import Vector, finite, vector
from simplexam.model.problem import FREE, NON_NEGATIVE, NON_POSITIVE, Bound, Problem, Relation, Sense
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.search.integers import dot, pivoted
from simplexam.search.shape import Shape
from simplexam.simplex.tableau import Tableau

MIXES = ("mixed", "plain", "every", "any")
# So many patterns of relations and signs, with so many matrices each.
PATTERNS = 20
TRIES = 1500
# The most tight rows: the student solves systems of this order, and larger ones rarely have a small determinant.
MAX_TIGHT = 4
MAX_COST = 30
MAX_RHS = 60
_ENTRIES = (-2, -1, -1, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5)
_SMALL_ENTRIES = (-1, 0, 0, 1, 1, 1, 1, 2, 2, 3)
# The largest denominator of a quotient of two entries, where the task asks for ranges.
_QUOTIENTS = {"nice": 2, "integer": 1, "fractions": 6}


class VertexShape(NamedTuple):
    """The problem that is wanted.

    `relations` and `signs` say how many of their three sorts occur: `mixed` is at least two, `plain` only the
    textbook's, and `every` all three.
    With `ranges`, the quotients that give the ranges of b and c are nice too. A vertex that is not `optimal` fails
    by one sign: of a dual variable, or of a reduced cost. The equations leave at least `spare` columns non-basic.
    """

    variables: int
    constraints: int
    sense: Sense
    numbers: str
    relations: str = "plain"
    signs: str = "plain"
    ranges: bool = False
    optimal: bool = True
    spare: int = 1


def check(shape: VertexShape) -> None:
    for option, size, count in (
        ("relations", "constraints", shape.constraints),
        ("signs", "variables", shape.variables),
    ):
        if getattr(shape, option) == "every" and count < 3:
            raise InputError.saying(f"`options.{option}=every` needs `{size}` 3 or more, one of each sort")
    if shape.relations == "every" and shape.variables <= shape.spare:
        raise InputError.saying(
            f"`options.relations=every` needs `variables={shape.spare + 1}` or more here: "
            "an equation would leave no choice in the ratio test"
        )


def problems(shape: VertexShape, stream: Stream) -> Iterator[tuple[Problem, Vector]]:
    """Candidates for one exercise, each with its vertex. Raises SearchError after the last.

    A pattern of relations and signs is kept for many tries, or those that are easy to build would crowd out the others.
    """
    usual = max(2, min(shape.variables, shape.constraints, MAX_TIGHT) - 1)
    for _ in range(PATTERNS):
        relations, bounds = _pattern(shape, stream)
        size = max(usual, relations.count("=") + 1, bounds.count(FREE))
        for _ in range(TRIES):
            tight = _chosen([relation == "=" for relation in relations], size, stream)
            support = _chosen([bound == FREE for bound in bounds], size, stream)
            if found := _built_round(shape, relations, bounds, list(zip(tight, support, strict=True)), stream):
                yield found
    raise SearchError.saying(
        f"found no problem with {shape.variables} variables, {shape.constraints} constraints and "
        f"`numbers={shape.numbers}` within the search budget; try a smaller size, or `numbers=nice`"
    )


def is_nice(level: str, tableau: Tableau) -> bool:
    """The promises of the level for one tableau without its artificial columns; its vertex is not degenerate."""
    whole = all(finite(b).denominator == 1 for b in (*tableau.rhs, tableau.value))
    return promises.is_small(level, tableau) and all(tableau.rhs) and (whole or level == "fractions")


def _pattern(shape: VertexShape, stream: Stream) -> tuple[list[Relation], list[Bound]]:
    """Equations leave room for a tight inequality, and every free variable can be basic.

    Equations are also few, since a tableau shows no column for them and there would be little left to read in it.
    """
    room = min(shape.variables, shape.constraints, MAX_TIGHT)
    equations = min(room - 1, shape.variables - shape.spare, (shape.constraints + 1) // 3)
    sorts: tuple[Relation, ...] = ("<=", ">=", "=") if shape.sense == "max" else (">=", "<=", "=")
    while True:
        relations = [sorts[k] for k in _sorts(shape.relations, shape.constraints, stream)]
        bounds = [(NON_NEGATIVE, NON_POSITIVE, FREE)[k] for k in _sorts(shape.signs, shape.variables, stream)]
        if relations.count("=") <= equations and bounds.count(FREE) <= room:
            return relations, bounds


def _sorts(mix: str, count: int, stream: Stream) -> list[int]:
    """0 is the textbook's sort, 1 its opposite, and 2 an equation or a free variable."""
    while mix != "plain":
        drawn = [stream.choice((0, 0, 0, 1, 1, 2, 2)) for _ in range(count)]
        if len(set(drawn)) >= {"any": 1, "mixed": 2, "every": 3}[mix]:
            return drawn
    return [0] * count


def _chosen(needed: list[bool], size: int, stream: Stream) -> list[int]:
    """So many indices: the needed ones, then any."""
    return sorted(stream.shuffled(range(len(needed))), key=lambda k: not needed[k])[:size]


def _built_round(
    shape: VertexShape, relations: list[Relation], bounds: list[Bound], pairs: list[tuple[int, int]], stream: Stream
) -> tuple[Problem, Vector] | None:
    """A problem and its vertex, in which `pairs` matches each tight row with a basic variable."""
    m, n, sign = shape.constraints, shape.variables, 1 if shape.sense == "max" else -1
    matrix = _matrix(m, n, _SMALL_ENTRIES if m + n > (7 if shape.ranges else 8) else _ENTRIES, stream)
    body, determinant = pivoted(matrix, pairs)
    if not 1 + (shape.numbers == "fractions") <= abs(determinant) <= promises.MAX_DENOMINATOR[shape.numbers]:
        return None
    # Most determinants within the limit are large ones, and exam papers prefer halves and thirds.
    if (shape.numbers == "nice" and abs(determinant) > 3 and stream.chance(2, 3)) or not _is_presentable(matrix):
        return None
    row_of, column_of = {j: i for i, j in pairs}, dict(pairs)
    # Row i of the body is a basic variable, and column j a reduced cost.
    values = [_size(shape, 9, determinant, [body[i][j] for j in row_of], stream) for i in range(m)]
    prices = [_size(shape, 6, determinant, [body[i][j] for i in column_of], stream) for j in range(n)]
    if not all((*values, *prices)):
        return None
    if not shape.optimal:
        prices[stream.choice([j for j in range(n) if j not in row_of or relations[row_of[j]] != "="])] *= -1
    row_turns = [{"<=": 1, ">=": -1}.get(relation) or stream.choice((1, -1)) for relation in relations]
    turns = [{NON_NEGATIVE: 1, NON_POSITIVE: -1}.get(bound) or stream.choice((1, -1)) for bound in bounds]
    x = [values[row_of[j]] * turns[j] if j in row_of else 0 for j in range(n)]
    y = [prices[column_of[i]] * row_turns[i] * sign if i in column_of else 0 for i in range(m)]
    rhs = [dot(matrix[i], x) + values[i] * row_turns[i] * (i not in column_of) for i in range(m)]
    worth = [dot(column, y) for column in zip(*matrix, strict=True)]
    costs = [worth[j] - prices[j] * turns[j] * sign * (j not in row_of) for j in range(n)]
    if shape.numbers == "fractions":
        # This moves y off the integers, and seldom past zero; the caller judges the problem afresh.
        costs[pairs[0][1]] += stream.between(-1, 1)
    plain = shape.relations == shape.signs == "plain"
    for numbers, limit in ((costs, MAX_COST), (rhs, MAX_RHS)):
        # A page of minus signs tests nothing but patience.
        minuses = 0 if plain else len(numbers) // 2
        if not all(0 < abs(a) <= limit for a in numbers) or sum(a < 0 for a in numbers) > minuses:
            return None
    problem = Problem.of(shape.sense, costs, zip(matrix, relations, rhs, strict=True), bounds)
    judged = Shape(variables=n, constraints=m, relations=tuple(relations))
    return (problem, vector(x)) if promises.has_the_look(judged, problem) else None


def _matrix(m: int, n: int, entries: tuple[int, ...], stream: Stream) -> list[list[int]]:
    """Different rows, of which none can be cancelled or is a mere bound."""
    rows: list[list[int]] = []
    while len(rows) < m:
        row = [stream.choice(entries) for _ in range(n)]
        if n - row.count(0) > 1 and gcd(*row) == 1 and max(row) > 0 and row not in rows:
            rows.append(row)
    return rows


def _is_presentable(matrix: list[list[int]]) -> bool:
    """Besides the usual looks, no constraint of the dual is a mere bound or has the left side of another."""
    columns = list(zip(*matrix, strict=True))
    full = all(len(column) - column.count(0) > 1 for column in columns)
    # Two rows of small numbers make too few different columns for a wide problem.
    varied = len(set(columns)) >= min(len(columns), 2 * len(matrix))
    return full and varied and promises.is_presentable(matrix)


def _size(shape: VertexShape, most: int, determinant: int, entries: list[int], stream: Stream) -> int:
    """A positive number, for ranges one that these entries of the tableau divide nicely; 0 if there is none."""
    if not shape.ranges:
        return stream.between(1, most)
    limit = _QUOTIENTS[shape.numbers]
    fit = [
        v for v in range(1, most + 4) if all(Fraction(v * determinant, a).denominator <= limit for a in entries if a)
    ]
    return stream.choice(fit) if fit else 0
