"""Problems that need every step of a conversion: mixed relations, a free and a non-positive variable."""

from fractions import Fraction

from simplexam.model.errors import SearchError
from simplexam.model.problem import FREE, NON_NEGATIVE, NON_POSITIVE, Bound, Problem, Relation
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.search.integers import dot
from simplexam.search.shape import Shape

TRIES = 20_000
MAX_RHS = 30
MAX_COST = 12
_ENTRIES = (-4, -3, -2, -1, -1, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6)
_RELATIONS: tuple[Relation, ...] = ("<=", ">=", "=")
_SIDE = {"<=": 1, ">=": -1, "=": 0}


def draw(shape: Shape, stream: Stream) -> Problem:
    """A feasible point and feasible duals come first, so the problem has an optimum.

    With `shape.bounds` "lower", one variable has a lower bound other than zero.
    """
    n, m = shape.variables, shape.constraints
    for _ in range(TRIES):
        third = Bound(Fraction(stream.choice((-3, -2, -1, 1, 2, 3))), None) if shape.bounds == "lower" else NON_NEGATIVE
        bounds = stream.shuffled([FREE, NON_POSITIVE, third, *[NON_NEGATIVE] * n][:n])
        relations = stream.shuffled(
            [*stream.shuffled(_RELATIONS), *(stream.choice(_RELATIONS[:2]) for _ in range(m))][:m]
        )
        matrix = [[stream.choice(_ENTRIES) for _ in range(n)] for _ in range(m)]
        if not promises.is_presentable(matrix) or any(2 * row.count(0) >= n for row in matrix):
            continue
        ways = [1 if low is not None else -1 if high is not None else 0 for low, high in bounds]
        x = [int(b.lower or 0) + _signed(way, 4, stream) for b, way in zip(bounds, ways, strict=True)]
        y = [_signed(_SIDE[relation], 2, stream) for relation in relations]
        rhs = [dot(row, x) + _SIDE[r] * stream.below(5) for row, r in zip(matrix, relations, strict=True)]
        costs = [sum(y[i] * matrix[i][j] for i in range(m)) - ways[j] * stream.below(5) for j in range(n)]
        if sum(b < 0 for b in rhs) != 1 or not all(0 < abs(b) <= MAX_RHS for b in rhs):
            continue
        if all(0 < abs(cost) <= MAX_COST for cost in costs):
            objective = [cost if shape.sense == "max" else -cost for cost in costs]
            problem = Problem.of(shape.sense, objective, zip(matrix, relations, rhs, strict=True), bounds)
            if promises.has_the_look(shape._replace(relations=tuple(relations)), problem):
                return problem
    raise SearchError(f"found no problem with {n} variables and {m} constraints; try a smaller size")


def _signed(way: int, most: int, stream: Stream) -> int:
    """A number with the sign of `way`, or with either sign if that is zero."""
    return way * stream.between(0, most) if way else stream.between(-most, most)
