"""Problems built round a chosen vertex and its dual solution, for tasks in which nobody walks the simplex path."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from simplexam.model.errors import InputError, SearchError
from simplexam.model.numbers import Vector, finite, vector
from simplexam.model.problem import FREE, NON_NEGATIVE, NON_POSITIVE, Bound, Problem, Relation, Sense
from simplexam.model.stream import Stream
from simplexam.search import needed_rows, promises
from simplexam.search.integers import Row, Rows, dot, pivoted
from simplexam.search.shape import Shape
from simplexam.simplex.tableau import Tableau

MIXES = ("mixed", "plain", "every", "any")
# So many patterns of relations and signs, with so many matrices each.
PATTERNS = 40
TRIES = 1500
# How often one row is drawn again before the whole matrix is.
REDRAWS = 8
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
    """A problem and its vertex, in which `pairs` matches each tight row with a basic variable.

    The tight rows decide the vertex and the costs. The others are then fitted round them, one by one.
    """
    m, n, sign = shape.constraints, shape.variables, 1 if shape.sense == "max" else -1
    tight, support = map(list, zip(*pairs, strict=True))
    if not (matrix := _tight_rows(shape, support, stream)):
        return None
    body, determinant = pivoted(matrix, enumerate(support))
    # A row of the body is a basic variable, and a column a reduced cost.
    values = [_size(shape, 9, determinant, [row[j] for j in support], stream) for row in body]
    prices = [_size(shape, 6, determinant, column, stream) for column in zip(*body, strict=True)]
    if not all((*values, *prices)):
        return None
    if not shape.optimal:
        prices[stream.choice([j for j in range(n) if all(j != k or relations[i] != "=" for i, k in pairs)])] *= -1
    row_turns = [{"<=": 1, ">=": -1}.get(relation) or stream.choice((1, -1)) for relation in relations]
    turns = [{NON_NEGATIVE: 1, NON_POSITIVE: -1}.get(bound) or stream.choice((1, -1)) for bound in bounds]
    x = [values[support.index(j)] * turns[j] if j in support else 0 for j in range(n)]
    y = [prices[j] * row_turns[i] * sign for i, j in pairs]
    worth = [dot(column, y) for column in zip(*matrix, strict=True)]
    costs = [worth[j] - prices[j] * turns[j] * sign * (j not in support) for j in range(n)]
    if shape.numbers == "fractions":
        # This moves y off the integers, and seldom past zero; the caller judges the problem afresh.
        costs[support[0]] += stream.between(-1, 1)
    rows: dict[int, Row] = {i: (row, relations[i], dot(row, x)) for i, row in zip(tight, matrix, strict=True)}
    if not are_modest(shape, costs, n, MAX_COST) or not are_modest(shape, [b for *_, b in rows.values()], m, MAX_RHS):
        return None
    judged = Shape(variables=n, constraints=m, relations=tuple(relations))

    def with_slack(i: int) -> Row | None:
        row = _row(shape, [entries for entries, _, _ in rows.values()], stream)
        last = pivoted([*matrix, row], enumerate(support))[0][-1] if shape.ranges else row
        slack = _size(shape, 9, determinant, [last[j] for j in support], stream)
        found = row, relations[i], dot(row, x) + slack * row_turns[i]
        fits = slack and are_modest(shape, [b for *_, b in (found, *rows.values())], m, MAX_RHS)
        return (
            found if fits and needed_rows.keeps(judged, needed_rows.System([found, *rows.values()], bounds)) else None
        )

    for i in (i for i in range(m) if i not in tight):
        if not (found := next(filter(None, (with_slack(i) for _ in range(REDRAWS))), None)):
            return None
        rows[i] = found
    if not _is_presentable([rows[i][0] for i in range(m)]):
        return None
    problem = Problem.of(shape.sense, costs, [rows[i] for i in range(m)], bounds)
    return (problem, vector(x)) if m > len(tight) or promises.has_the_look(judged, problem) else None


def are_modest(shape: VertexShape, numbers: Sequence[int | Fraction], count: int, limit: int) -> bool:
    """For the costs or the right-hand sides, of which there will be `count`. Minus signs test nothing but patience."""
    minuses = 0 if shape.relations == shape.signs == "plain" else count // 2
    return all(a and -limit <= a <= limit for a in numbers) and sum(a < 0 for a in numbers) <= minuses


def _tight_rows(shape: VertexShape, support: list[int], stream: Stream) -> Rows | None:
    """The last is drawn again until the basis has a determinant that suits the level."""
    rows: Rows = []
    for _ in support[1:]:
        rows.append(_row(shape, rows, stream))
    for _ in range(REDRAWS):
        matrix = [*rows, _row(shape, rows, stream)]
        size = abs(pivoted([[row[j] for j in support] for row in matrix], ((k, k) for k in range(len(matrix))))[1])
        # Most determinants within the limit are large ones, and exam papers prefer halves and thirds.
        unusual = shape.numbers == "nice" and size > 3 and stream.chance(2, 3)
        if 1 + (shape.numbers == "fractions") <= size <= promises.MAX_DENOMINATOR[shape.numbers] and not unusual:
            return matrix
    return None


def _row(shape: VertexShape, others: Rows, stream: Stream) -> list[int]:
    """A new one, which cannot be cancelled and is no mere bound."""
    n = shape.variables
    sizes = _SMALL_ENTRIES if shape.constraints + n > (7 if shape.ranges else 8) else _ENTRIES
    # In two rows, a zero would make a constraint of the dual a mere bound.
    entries = [a for a in sizes if a or shape.constraints > 2]
    while True:
        row = [stream.choice(entries) for _ in range(n)]
        if n - row.count(0) > 1 and gcd(*row) == 1 and max(row) > 0 and row not in others:
            return row


def _is_presentable(matrix: list[list[int]]) -> bool:
    """Besides the usual looks, no constraint of the dual is a mere bound or has the left side of another."""
    columns = list(zip(*matrix, strict=True))
    full = all(len(column) - column.count(0) > 1 for column in columns)
    # Two rows of small numbers make too few different columns for a wide problem.
    varied = len(set(columns)) >= min(len(columns), 2 * len(matrix))
    return full and varied and promises.is_presentable(matrix)


def _size(shape: VertexShape, most: int, determinant: int, entries: Sequence[int], stream: Stream) -> int:
    """A positive number, for ranges one that these entries of the tableau divide nicely; 0 if there is none."""
    if not shape.ranges:
        return stream.between(1, most)
    limit = _QUOTIENTS[shape.numbers]
    fit = [v for v in range(1, most + 4) if all(abs(a) <= limit * gcd(v * determinant, a) for a in entries)]
    return stream.choice(fit) if fit else 0
