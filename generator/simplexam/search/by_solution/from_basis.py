"""A problem together with one tableau of it that is nice, built from the basis outwards.

No path to the basis is needed, so the basic solution and the prices are drawn first, and b and c follow from them.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from math import gcd
from typing import NamedTuple

from simplexam.model.errors import SearchError
from simplexam.model.numbers import ZERO, finite
from simplexam.model.outline import Range, lie_in, times
from simplexam.model.problem import Problem
from simplexam.model.standard import standard_form
from simplexam.model.stream import Stream
from simplexam.search import needed_rows, promises
from simplexam.search.integers import Row, Rows, dot, pivoted
from simplexam.search.shape import Shape
from simplexam.simplex import rules
from simplexam.simplex.basis import standing, tableau_of, values_of
from simplexam.simplex.methods import solve
from simplexam.simplex.optimal_set import neutral_columns
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Trace

# Optimal tableaux with one zero reduced cost: its edge ends in a vertex, never ends, or has length zero.
NEUTRAL = ("segment", "ray", "blocked")
TRIES = 20_000
# For three constraints. Each further one is another number that must fall in its range.
IN_OUTLINE = 300
# There, so many bases are tried in each matrix.
PLANS = 6
ROW_TRIES = 300
REDRAWS = 8
MAX_RHS = 40
MAX_COST = 15
_ENTRIES = (-2, -1, -1, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5)
_RAY_ENTRIES = (-4, -3, -2, -2, -1, -1, 0, 1, 1, 1, 2, 2, 3)


class BasisPlan(NamedTuple):
    """Row `rows[k]` belongs to the problem's variable `columns[k]`; every other row keeps its slack."""

    rows: list[int]
    columns: list[int]
    basis: list[int]
    non_basic: list[int]
    neutral: int | None
    # The direction of the endless edge, or zeros.
    ray: list[int]


def draw(shape: Shape, case: str, stream: Stream) -> tuple[Trace, Tableau]:
    """A problem with an optimum, and a tableau that is one of STANDINGS or of NEUTRAL."""
    # Within an outline, a zero among the basic variables must not tell a blocked edge from an open one.
    degenerate = case == "blocked" or bool(shape.outline)
    judged = shape._replace(outcome="degenerate" if degenerate else "optimal")
    # Of two lines that cross outside the quadrant, one implies the other.
    crossed = case == "infeasible" and shape.variables == shape.constraints == 2
    # Few rows let a ray pass, and many of them seldom all matter.
    is_tall = case == "ray" and shape.constraints > shape.variables + 1 and not shape.outline
    given = None
    for turn in range(IN_OUTLINE * max(shape.constraints - 2, 1) ** 2 if shape.outline else TRIES):
        if shape.outline and turn % PLANS == 0:
            given = shape.outline.matrix(stream, closely=shape.thorough and stream.chance(1, 2))
        plan = _plan(shape, case, stream)
        if not (matrix := _matrix(shape, case, plan, given, stream)):
            continue
        if not (lowest := _may_be_lowest(case, plan, matrix)):
            continue
        sides = (_rhs(shape, case, degenerate, plan, matrix, stream.choice(lowest), stream) for _ in range(REDRAWS))
        for x, rhs in filter(None, sides):
            if crossed or _suits(judged, matrix, rhs) or (is_tall and _mend(judged, plan, x, matrix, rhs, stream)):
                break
        else:
            continue
        if (costs := _costs(shape, case, plan, matrix, stream)) is None:
            continue
        objective = [cost if shape.sense == "max" else -cost for cost in costs]
        problem = Problem.of(shape.sense, objective, [(a, "<=", b) for a, b in zip(matrix, rhs, strict=True)])
        tableau = tableau_of(standard_form(problem), plan.basis)
        if (
            _is_nice(shape.numbers, tableau)
            and tableau.rhs.count(ZERO) == degenerate
            and _is_case(shape.numbers, case, tableau)
        ):
            trace = solve(problem, shape.settings)
            if trace.status == "optimal":
                return trace, tableau
    raise SearchError.saying(
        f"found no such tableau with {shape.variables} variables, {shape.constraints} constraints and "
        f"`numbers={shape.numbers}`; try other `numbers` or a smaller size"
    )


def _plan(shape: Shape, case: str, stream: Stream) -> BasisPlan:
    n, m = shape.variables, shape.constraints
    size = 2 if min(n, m) <= 3 else 3
    rows, columns = sorted(stream.shuffled(range(m))[:size]), stream.shuffled(range(n))[:size]
    basis = [columns[rows.index(i)] if i in rows else n + i for i in range(m)]
    non_basic = [j for j in range(n + m) if j not in basis]
    neutral = stream.choice(non_basic) if case in NEUTRAL else None
    ray = [stream.between(1, 2) if case == "ray" and j in (*columns, neutral) else 0 for j in range(n)]
    return BasisPlan(rows, columns, basis, non_basic, neutral, ray)


def _matrix(shape: Shape, case: str, plan: BasisPlan, given: Rows | None, stream: Stream) -> Rows | None:
    """Row by row, so that each pivot of the elimination that inverts B is as the level asks."""
    n = shape.variables
    matrix: list[list[int]] = []
    minor = 1
    for i in range(shape.constraints):
        for row in given[i : i + 1] if given else _rows(plan, matrix, stream):
            if case == "ray" and (
                (growth := dot(row, plan.ray)) > 0 or (i in plan.rows and (growth < 0) != (n + i == plan.neutral))
            ):
                continue
            if i not in plan.rows:
                break
            following = _minor([*matrix, row], plan)
            if _is_good_pivot(shape.numbers, minor, following, last=i == plan.rows[-1]):
                minor = following
                break
        else:
            return None
        matrix.append(row)
    # The matrix of a problem with a ray needs as many minus signs as that of an unbounded one.
    return matrix if promises.is_presentable(matrix, balanced=(case == "ray" or bool(given)) and n == 2) else None


def _minor(matrix: list[list[int]], plan: BasisPlan) -> int:
    """The leading minor of B that these first rows of the matrix decide."""
    square = [[matrix[i][j] for j in plan.columns] for i in plan.rows if i < len(matrix)]
    return pivoted(square, ((k, k) for k in range(len(square))))[1]


def _rows(plan: BasisPlan, others: list[list[int]], stream: Stream) -> Iterator[list[int]]:
    n, entries = len(plan.ray), _RAY_ENTRIES if any(plan.ray) else _ENTRIES
    for _ in range(ROW_TRIES):
        row = [stream.choice(entries) for _ in range(n)]
        plain = gcd(*row) == 1 and 2 * row.count(0) < n and sum(a < 0 for a in row) <= sum(a > 0 for a in row)
        if plain and row not in others and [-a for a in row] not in others:
            yield row


def _is_good_pivot(level: str, minor: int, following: int, *, last: bool) -> bool:
    """A pivot is the quotient of two leading minors, and the last minor is the common denominator."""
    least = 2 if last and level != "integer" else 1
    return least <= abs(following) <= promises.MAX_DENOMINATOR[level] and (level != "nice" or following % minor == 0)


def _may_be_lowest(case: str, plan: BasisPlan, matrix: list[list[int]]) -> list[int]:
    """The basic variables of which one may be zero or negative. A zero that falls along the neutral edge blocks it."""
    if plan.neutral is None:
        return plan.basis
    n = len(plan.ray)
    body, determinant = pivoted(matrix, zip(plan.rows, plan.columns, strict=True))
    column = plan.neutral if plan.neutral < n else plan.columns[plan.rows.index(plan.neutral - n)]
    falling = [j for j, row in zip(plan.basis, body, strict=True) if row[column] * determinant > 0]
    if case == "blocked":
        return falling
    # Outside an outline no zero is wanted, and the list only says whether the edge has an end.
    return ([j for j in plan.basis if j not in falling] or plan.basis) if bool(falling) == (case == "segment") else []


def _rhs(
    shape: Shape, case: str, degenerate: bool, plan: BasisPlan, matrix: list[list[int]], lowest: int, stream: Stream
) -> tuple[list[int], list[int]] | None:
    """After a point that is the basic solution, or near it."""
    n = shape.variables
    x = [stream.between(1, 8) if j in plan.basis else 0 for j in range(n + shape.constraints)]
    for i, row in enumerate(matrix):
        if i not in plan.rows:
            x[n + i] += max(0, -dot(row, x))
        elif shape.numbers == "fractions" and not degenerate:
            # Moves b off the lattice on which the solution is whole.
            x[n + i] = stream.below(3)
    if degenerate or case == "infeasible":
        x[lowest] = -stream.between(1, 4) if case == "infeasible" else 0
    rhs = [dot(row, x) + x[n + i] for i, row in enumerate(matrix)]
    if shape.outline:
        # Any slack will do in these rows. With a small one they are likelier to matter.
        used = {i: rhs[i] - x[n + i] for i in range(len(rhs)) if i not in plan.rows and x[n + i] > 0}
        rhs = _fitted(rhs, used, shape.outline.rhs, stream)
    return (x, rhs) if rhs and all(0 < b <= MAX_RHS for b in rhs) else None


def _fitted(numbers: list[int], floors: dict[int, int], ranges: Iterable[Range], stream: Stream) -> list[int]:
    """The numbers, each in one of the ranges, or nothing. Those with a floor take what is left, a little above it."""
    left, fitted = sorted(ranges), list(numbers)
    for number in (number for k, number in enumerate(numbers) if k not in floors):
        if not (fitting := [(low, high) for low, high in left if low <= number <= high]):
            return []
        left.remove(stream.choice(fitting))
    for k, (low, high) in zip(sorted(floors, key=floors.__getitem__), left, strict=True):
        if floors[k] >= high:
            return []
        fitted[k] = min(high, max(low, floors[k] + 1) + stream.below(3))
    return fitted


def _suits(shape: Shape, matrix: list[list[int]], rhs: list[int]) -> bool:
    rows: list[Row] = [(a, "<=", b) for a, b in zip(matrix, rhs, strict=True)]
    return (not shape.outline or lie_in(sorted(shape.outline.rhs), sorted(rhs))) and needed_rows.keeps(
        shape, needed_rows.System(rows)
    )


def _mend(shape: Shape, plan: BasisPlan, x: list[int], matrix: list[list[int]], rhs: list[int], stream: Stream) -> bool:
    """Draws the rows that are not tight again, in place, until each matters beside those before it."""
    rows: dict[int, Row] = {i: (matrix[i], "<=", rhs[i]) for i in plan.rows}
    for i in (i for i in range(len(rhs)) if i not in plan.rows):
        fresh = (row for row in _rows(plan, [a for a, _, _ in rows.values()], stream) if dot(row, plan.ray) <= 0)
        for row in islice(fresh, 2 * REDRAWS):
            rows[i] = row, "<=", (b := dot(row, x) + stream.between(1, 8))
            if 0 < b <= MAX_RHS and needed_rows.keeps(shape, needed_rows.System([*rows.values()])):
                break
        else:
            return False
    mended = [rows[i][0] for i in range(len(rhs))]
    if not promises.is_presentable(mended, balanced=shape.variables == 2):
        return False
    matrix[:], rhs[:] = mended, [rows[i][2] for i in range(len(rhs))]
    return True


def _costs(shape: Shape, case: str, plan: BasisPlan, matrix: list[list[int]], stream: Stream) -> list[int] | None:
    """The costs of a maximisation. A slack's reduced cost is its row's price, counted here in units of 1/det B."""
    n = len(matrix[0])
    unit = abs(_minor(matrix, plan))
    # Half of the infeasible bases pass the optimality test, which is the trap in them.
    improvable = case == "feasible" or (case == "infeasible" and stream.chance(1, 2))
    signs = dict.fromkeys(plan.non_basic, 1)
    if improvable or plan.neutral is not None:
        signs[stream.choice(plan.non_basic) if plan.neutral is None else plan.neutral] = -improvable
    sign = 1 if shape.sense == "max" else -1
    for _ in range(4 * unit * (REDRAWS if shape.outline else 1)):
        prices = [signs.get(n + i, 0) * stream.between(1, 4 * unit) for i in range(len(matrix))]
        worth = [dot(prices, column) for column in zip(*matrix, strict=True)]
        if all(signs.get(j) or total % unit == 0 for j, total in enumerate(worth)):
            rounded = [-(-total // unit) if signs.get(j, 0) > 0 else total // unit for j, total in enumerate(worth)]
            costs = [cost - signs.get(j, 0) * stream.between(1, 4) for j, cost in enumerate(rounded)]
            if shape.outline:
                floors = {j: -cost for j, cost in enumerate(rounded) if signs.get(j, 0) > 0}
                losses = (times(ends, -sign) for ends in shape.outline.costs)
                costs = [-loss for loss in _fitted([-cost for cost in costs], floors, losses, stream)]
            enough = sum(cost > 0 for cost in costs) >= (1 if case == "ray" else n / 2)
            if enough and all(0 < abs(cost) <= MAX_COST for cost in costs):
                return costs
    return None


def _is_nice(level: str, tableau: Tableau) -> bool:
    fractional = any(finite(a).denominator > 1 for a in (*promises.entries(tableau), *tableau.rhs))
    return promises.is_small(level, tableau) and (fractional or level != "fractions")


def _is_case(level: str, case: str, tableau: Tableau) -> bool:
    """Whether the tableau shows this case and no other, with a nice second end if it is a segment."""
    neutral = neutral_columns(tableau)
    if len(neutral) != (case in NEUTRAL):
        return False
    if not neutral:
        return standing(tableau) == case
    ratios = tableau.ratios(neutral[0])
    if standing(tableau) != "optimal" or not ratios:
        return standing(tableau) == "optimal" and case == "ray"
    first, *tied = rules.smallest(ratios)
    if case != "segment" or not first.value:
        return case == "blocked" and not first.value
    length = finite(first.value)
    end = [x + length * d for x, d in zip(values_of(tableau), tableau.edge(neutral[0]), strict=True)]
    return not tied and promises.are_nice(level if level == "fractions" else "integer", end)
