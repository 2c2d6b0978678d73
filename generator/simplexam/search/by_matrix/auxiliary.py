"""Problems whose slack basis is infeasible, for phase I with the single variable x₀."""

from collections.abc import Iterator
from itertools import product

from simplexam.model.errors import InputError
from simplexam.model.problem import MIRRORED, Relation
from simplexam.model.stream import Stream
from simplexam.search import open_problem
from simplexam.search.by_matrix import attempts
from simplexam.search.integers import pivoted
from simplexam.search.promises import MAX_DENOMINATOR
from simplexam.search.shape import Shape
from simplexam.simplex.trace import Trace

OUTCOMES = ("optimal", "degenerate", "alternative", "unbounded", "infeasible")


def default_pivots(shape: Shape) -> int:
    """The number of pivots that suits this size, the forced one included."""
    side = min(shape.variables, shape.constraints)
    if shape.outcome == "infeasible":
        return min(side, 3)
    if shape.outcome == "alternative" and side == 2:
        return 2
    return 3 + (side > 2 and shape.outcome in ("optimal", "degenerate"))


def check(shape: Shape) -> None:
    """Refuse an order that no problem can meet."""
    if shape.outcome not in OUTCOMES:
        raise InputError.saying(
            f"`outcome={shape.outcome}` is not built for the auxiliary problem. Choose from: {', '.join(OUTCOMES)}."
        )
    attempts.check(shape)
    if shape.pivots < 2:
        raise InputError("at least 2 are needed, the forced one and one by the rule", "pivots")
    check_numbers(shape)
    if set(shape.start_relations) == {"<="}:
        raise InputError("these relations give a feasible start, which calls for the primal method")


def check_numbers(shape: Shape) -> None:
    if shape.outcome == "infeasible" and shape.numbers == "integer":
        raise InputError.saying(
            "`numbers=integer` cannot be had with an infeasible problem here: the weights of the contradicting rows "
            "sum to 1, which takes fractions; use `numbers=nice`"
        )


def problems(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Endless problems that keep every promise of the order."""

    def draw(effort: int) -> open_problem.OpenProblem | None:
        return open_problem.draw(_rows(shape, stream), effort, stream)

    # A draw is dear here, and another outline is cheaper than a long search in this one.
    return attempts.problems(shape, stream, draw, brief=bool(shape.outline), is_promising=_has_a_path)


def _has_a_path(drawn: open_problem.OpenProblem) -> bool:
    """Whether the matrix has enough nice pivots for any b and c. Most have not, and this is quickly seen.

    Phase I knows no costs, so the matrix alone decides what enters.
    """
    shape = drawn.shape
    signs = [-1 if relation == ">=" else 1 for relation in drawn.relations]
    rows = [[*(sign * a for a in row), -1] for row, sign in zip(drawn.matrix, signs, strict=True)]
    limit, ends = MAX_DENOMINATOR[shape.numbers], shape.phase_two
    extra = shape.outcome == "alternative"

    def goes_on(path: list[tuple[int, int]], gone: int | None) -> bool:
        """`gone` is the column that x₀ has taken on leaving."""
        body, determinant = pivoted(rows, path)
        left, (home, _), (_, last) = shape.pivots - len(path), path[0], path[-1]
        # The forced pivot is −1 and the others are positive, so the determinant is negative.
        columns = [j for j in range(len(rows[0])) if j not in (gone, last) and (gone is not None or body[home][j] < 0)]
        if left + extra == 0:
            if shape.outcome == "unbounded":
                return gone is not None and any(all(row[j] >= 0 for row in body) for j in columns)
            return not columns and gone is None if shape.outcome == "infeasible" else gone is not None
        if gone is None and columns and shape.rule in ("dantzig", "lexicographic"):
            best = min(body[home][j] for j in columns)
            columns = [j for j in columns if body[home][j] == best]
            columns = [] if columns[1:] else columns
        for j, i in product(columns, range(len(rows))):
            if not -limit <= body[i][j] < 0 or (shape.numbers == "nice" and body[i][j] % determinant):
                continue
            if gone is not None or i != home:
                if goes_on([*path, (i, j)], gone):
                    return True
            elif left - 1 in ends and shape.outcome != "infeasible" and goes_on([*path, (i, j)], j):
                return True
        return False

    if shape.pattern:
        return True
    broken = (i for i, relation in enumerate(shape.start_relations) if relation == ">=")
    return any(goes_on([(i, shape.variables)], None) for i in broken)


def _rows(shape: Shape, stream: Stream) -> Shape:
    """From three rows on the start breaks two, so that the forced pivot has a row to choose.

    One of them may be written as a ≤ with a negative right-hand side.
    """
    if shape.relations:
        return shape
    m = shape.constraints
    broken = stream.shuffled(range(m))[: 1 if m == 2 else stream.between(2, (m + 1) // 2)]
    negated = frozenset(broken[: stream.below(2)])
    relations: list[Relation] = [">=" if i in broken else "<=" for i in range(m)]
    written = tuple(MIRRORED[relation] if i in negated else relation for i, relation in enumerate(relations))
    return shape._replace(relations=written, negative_rhs=negated)
