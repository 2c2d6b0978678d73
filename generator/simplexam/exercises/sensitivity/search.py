"""Changes of a solved problem that come out nicely. `level` is that of the numbers; None takes any that will do."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import chain
from math import ceil, floor, gcd

from simplexam.exercises.sensitivity import resume, solve
from simplexam.exercises.sensitivity.direction import Moving
from simplexam.exercises.sensitivity.solve import NewVariable, Range
from simplexam.exercises.sensitivity.tasks import is_nice_range
from simplexam.model.numbers import ZERO, Vector, dot, finite, moved, vector
from simplexam.model.problem import Constraint, Relation
from simplexam.model.stream import Stream
from simplexam.search.by_solution import from_vertex
from simplexam.search.promises import are_nice
from simplexam.simplex.factors import identity
from simplexam.simplex.optimal_set import neutral_columns, optimal_set
from simplexam.simplex.trace import Trace

TRIES = 60
MAX_GAP = 9


class Proposals:
    """The changes to try. A story narrows them to those that it can tell."""

    def __init__(self, trace: Trace, stream: Stream) -> None:
        self.trace, self.problem, self.stream = trace, trace.problem, stream

    def column(self) -> Vector:
        return vector(self.stream.between(1, 4) for _ in range(self.problem.m))

    def cuts(self) -> Iterator[Constraint]:
        problem, stream = self.problem, self.stream
        relations: tuple[Relation, ...] = ("<=", "<=", ">=") if problem.sense == "max" else (">=", ">=", "<=")
        relation = stream.choice(relations)
        for a in self._left_sides((0, 1, 1, 1, 2, 2, 3, 4)):
            # The gap is often a multiple of the pivot, which makes the step a whole number.
            yield from self._cut(a, relation, stream.between(1, MAX_GAP // 3) * stream.between(1, 3))

    def right_sides(self) -> Iterator[Vector]:
        """Two of them change, by up to a half or so, and none changes its sign."""
        stream, now = self.stream, self.problem.rhs
        for _ in range(3 * TRIES):
            rhs = list(now)
            for i in stream.shuffled(range(len(now)))[:2]:
                rhs[i] += stream.choice((-1, 1)) * stream.between(1, max(4, int(abs(now[i])) // 2))
            if all(old * new > 0 or not old for old, new in zip(now, rhs, strict=True)):
                yield tuple(rhs)

    def _left_sides(self, sizes: tuple[int, ...]) -> Iterator[Vector]:
        n = self.problem.n
        for _ in range(TRIES):
            entries = [self.stream.choice(sizes) for _ in range(n)]
            if gcd(*entries) == 1 and n - entries.count(0) >= min(2, n) and vector(entries) not in self.problem.matrix:
                yield vector(entries)

    def _cut(self, a: Vector, relation: Relation, gap: int) -> Iterator[Constraint]:
        left = round(dot(a, self.trace.optimum.x))
        if (rhs := left - gap if relation == "<=" else left + gap) > 0:
            yield Constraint(a, relation, Fraction(rhs))


def variable(proposals: Proposals) -> NewVariable:
    """A new column whose cost lies a little above or below its worth at the shadow prices, with equal odds."""
    problem, stream = proposals.problem, proposals.stream
    way = stream.choice((-1, 1))
    for _ in range(TRIES):
        column = proposals.column()
        cost = Fraction(round(dot(column, proposals.trace.optimum.duals)) + way * stream.between(1, 4))
        if cost > 0 and column not in map(problem.column, range(problem.n)):
            break
    return NewVariable(column, cost)


def entering_variable(proposals: Proposals, level: str | None, sequel: str) -> NewVariable | None:
    """One pivot brings it to the new optimum. For the sequel "optima", that is one end of a segment of them."""
    trace, problem = proposals.trace, proposals.problem
    last, inverse, seen = trace.last, solve.inverse(trace), set(map(problem.column, range(problem.n)))
    for column in (proposals.column() for _ in range(TRIES)):
        if column in seen:
            continue
        seen.add(column)
        entries = [dot(row, column) for row in inverse]
        ratios = sorted((finite(last.rhs[i]) / a, i) for i, a in enumerate(entries) if a > 0)
        if not ratios or (level and not are_nice(_of_vertex(level), [ratios[0][0]])):
            continue
        row = ratios[0][1]
        # With this gain per unit, the pivot brings another reduced cost to zero.
        ties = [finite(last.reduced[j]) * entries[row] / -a for j in last.non_basic() if (a := last.rows[row][j]) < 0]
        worth = dot(column, trace.optimum.duals)
        if sequel == "optima":
            costs = [worth + problem.sign * min(ties)] if ties else []
        else:
            costs = [Fraction(round(worth) + problem.sign * gain) for gain in proposals.stream.shuffled(range(1, 5))]
        for new in (NewVariable(column, cost) for cost in costs):
            fits = not level or ((new.cost > 0 or worth < 0) and new.cost.denominator == 1)
            if fits and new.enters(trace) and _ends_well(resume.after_variable(trace, new), level, sequel):
                return new
    return None


def constraint(proposals: Proposals, level: str | None) -> Constraint | None:
    """An inequality that cuts the optimum off, and that one dual pivot repairs."""
    trace = proposals.trace
    if level is None:
        cuts = chain(proposals.cuts(), _bounds(trace))
        return next((cut for cut in cuts if resume.after_constraint(trace, cut).status == "optimal"), None)
    pivot_for = cache(partial(_dual_pivot, trace, level))
    for cut in proposals.cuts():
        row = cut if cut.relation == "<=" else cut.negated()
        promising = (pivot := pivot_for(row.coefficients)) and _looks_nice(trace, level, row, *pivot)
        if promising and _is_one_pivot(resume.after_constraint(trace, cut), level):
            return cut
    return None


def right_sides(proposals: Proposals, level: str | None, *, stays: bool) -> Vector | None:
    """The last basis either `stays` feasible, or has one negative variable that one dual pivot removes.

    A pivot row that calls for a real ratio test is preferred, but a small tableau may have none.
    """
    trace, inverse, fallback = proposals.trace, solve.inverse(proposals.trace), None
    real = {i for i in range(len(inverse)) if len(trace.last.dual_ratios(i)) > 1}
    for rhs in proposals.right_sides():
        values = [dot(row, rhs) for row in inverse]
        negative = [i for i, value in enumerate(values) if value < 0]
        if bool(negative) == stays:
            continue
        if level is None:
            if resume.after_rhs(trace, rhs).status == "optimal":
                return rhs
        elif all(values) and len(negative) < 2 and are_nice(_of_vertex(level), values):
            if stays and from_vertex.is_nice(level, resume.after_rhs(trace, rhs).last):
                return rhs
            preferred = not stays and (not real or negative[0] in real)
            if not stays and (preferred or not fallback) and _is_one_pivot(resume.after_rhs(trace, rhs), level):
                if preferred:
                    return rhs
                fallback = rhs
    return fallback


def direction(trace: Trace, topic: str, level: str | None, stream: Stream) -> Vector | None:
    """Two or three numbers move. The parameter has two limits, and the value depends on it."""
    size = trace.problem.m if topic == "rhs_direction" else trace.problem.n
    for _ in range(TRIES):
        count = min(size, stream.choice((2, 2, 3)))
        rates = stream.shuffled(
            [*(stream.choice((-2, -1, -1, 1, 1, 1, 2, 3)) for _ in range(count)), *[0] * (size - count)]
        )
        if gcd(*rates) == 1 and max(rates) > 0:
            moving = Moving(trace, topic, vector(rates))
            if not level or (moving.slope and _has_nice_ends(moving.found, level)):
                return moving.direction
    return None


def _bounds(trace: Trace) -> Iterator[Constraint]:
    """One variable kept to the next whole number, which works where the optimum is too small for a wider cut."""
    for unit, x in zip(identity(trace.problem.n), trace.optimum.x, strict=True):
        yield Constraint(unit, "<=", Fraction(ceil(x) - 1))
        yield Constraint(unit, ">=", Fraction(floor(x) + 1))


def _dual_pivot(trace: Trace, level: str, a: Vector) -> tuple[int, Fraction] | None:
    """Its column and element for a new ≤ row, if a nice ratio test picks it. Far cheaper than the repair itself."""
    last = trace.last
    padded: Vector = (*a, *(ZERO,) * (len(last.reduced) - len(a)))
    basic = [padded[j] for j in last.basis]
    row = {j: padded[j] - dot(basic, last.column(j)) for j in last.non_basic()}
    ratios = sorted((finite(last.reduced[j]) / -entry, j) for j, entry in row.items() if entry < 0)
    # In the plane, few cuts leave a choice of the column.
    few, tied = len(ratios) < (2 if trace.problem.n > 2 else 1), len(ratios) > 1 and ratios[0][0] == ratios[1][0]
    if few or tied or not are_nice(level, (r for r, _ in ratios)):
        return None
    return ratios[0][1], row[ratios[0][1]]


def _looks_nice(trace: Trace, level: str, row: Constraint, column: int, element: Fraction) -> bool:
    """The pivot element, and the vertex that it leads to."""
    step = (row.rhs - dot(row.coefficients, trace.optimum.x)) / element
    values = [step, *moved(tuple(map(finite, trace.last.rhs)), trace.last.column(column), -step)]
    return min(values) > 0 and are_nice(_of_vertex(level), (element, *values))


def _has_nice_ends(found: Range, level: str) -> bool:
    halves = all(end is not None and (level != "nice" or end.denominator <= 2) for end in found.ends)
    return halves and is_nice_range(level, found)


def _of_vertex(level: str) -> str:
    """The level of a basic solution."""
    return level if level == "fractions" else "integer"


def _is_one_pivot(after: Trace, level: str, neutral: int = 0) -> bool:
    """Without a tie, and to an optimum with so many zero reduced costs."""
    plain = after.status == "optimal" and len(after.steps) == 1 and len(neutral_columns(after.last)) == neutral
    return plain and all(from_vertex.is_nice(level, tableau) for tableau in after.tableaux)


def _ends_well(after: Trace, level: str | None, sequel: str) -> bool:
    if after.status != "optimal" or (level and not _is_one_pivot(after, level, sequel == "optima")):
        return False
    points, rays = optimal_set(after) or ((), ())
    is_segment = len(points) == 2 and not rays and (not level or are_nice(_of_vertex(level), points[1]))
    return is_segment or sequel == "pivot"
