"""Gomory's cuts: the fractional one for a pure integer programme, and the mixed one otherwise."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor, lcm
from typing import NamedTuple

from simplexam.model.errors import verify
from simplexam.model.numbers import ONE, ZERO, Vector, dot, finite
from simplexam.model.problem import FREE, NON_NEGATIVE, Bound, Constraint, Problem
from simplexam.model.standard import StandardForm
from simplexam.simplex.added_rows import with_row
from simplexam.simplex.certificates import Farkas, Optimum
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Trace


class WholeForm(NamedTuple):
    """An equivalent `problem` with no free variable, and with whole data wherever a cut relies on them.

    `sources` holds the stated variable and the sign of each of its variables, and `factors` the scale of each row.
    """

    problem: Problem
    sources: tuple[tuple[int, int], ...]
    factors: tuple[int, ...]

    def stated(self, x: Vector) -> Vector:
        """A point in the variables as stated."""
        point = [ZERO] * (self.sources[-1][0] + 1)
        for (j, sign), value in zip(self.sources, x, strict=True):
            point[j] += sign * value
        return tuple(point)


class GomoryCut(NamedTuple):
    """`weights`·columns ≥ `part`, from a `row` of the last tableau `before` it, chosen among `rivals`.

    `inequality` is the cut in the problem's variables. The left side of `split` is whole at every integer point.
    """

    before: Trace
    row: int
    rivals: tuple[int, ...]
    weights: Vector
    part: Fraction
    inequality: Constraint
    split: Constraint
    after: Trace


def is_pure(problem: Problem) -> bool:
    return len(problem.integer) == problem.n


def whole_form(problem: Problem) -> WholeForm:
    sources = tuple((j, sign) for j, bound in enumerate(problem.bounds) for sign in (1, -1)[: 1 + (bound == FREE)])
    factors = tuple(
        lcm(*(a.denominator for a in (*row.coefficients, row.rhs))) if is_pure(problem) else 1
        for row in problem.constraints
    )
    rows = tuple(
        Constraint(tuple(k * sign * a[j] for j, sign in sources), relation, k * b)
        for k, (a, relation, b) in zip(factors, problem.constraints, strict=True)
    )
    bounds = tuple(_range(problem.bounds[j], j in problem.integer) for j, _ in sources)
    costs = tuple(sign * problem.objective[j] for j, sign in sources)
    integer = tuple(k for k, (j, _) in enumerate(sources) if j in problem.integer)
    names = _split_names(problem) if len(sources) > problem.n else problem.names
    return WholeForm(Problem(problem.sense, costs, rows, bounds, problem.constant, names, integer), sources, factors)


def _range(bound: Bound, whole: bool) -> Bound:
    low, high = bound
    if bound == FREE or not whole:
        return NON_NEGATIVE if bound == FREE else bound
    return Bound(None if low is None else ONE * ceil(low), None if high is None else ONE * floor(high))


def _split_names(problem: Problem) -> tuple[str, ...]:
    stated, names = problem.labels, list[str]()
    for name, bound in zip(stated, problem.bounds, strict=True):
        while bound == FREE and {name + "⁺", name + "⁻"} & {*stated, *names}:
            name += "_"
        names += [name + "⁺", name + "⁻"] if bound == FREE else [name]
    return tuple(names)


def whole_columns(form: StandardForm, problem: Problem) -> set[int]:
    """Those that are whole at every integer point. In a mixed problem no slack counts as one."""
    if is_pure(problem):
        return set(range(len(form.variables)))
    return {
        j for j, variable in enumerate(form.variables) if variable.structural and variable.source in problem.integer
    }


def cuts(problem: Problem, trace: Trace, source: str) -> Iterator[GomoryCut]:
    """One after another, from the solved relaxation of a whole form, until the optimum is integer or there is none."""
    while isinstance(trace.result, Optimum) and not problem.allows(trace.result.x):
        last, whole = trace.last, whole_columns(trace.form, problem)
        parts = {i: part for i, j in enumerate(last.basis) if j in whole and (part := finite(last.rhs[i]) % 1)}
        rivals = sorted(parts, key=lambda i: last.basis[i])
        row = max(rivals, key=parts.__getitem__) if source == "largest" else rivals[0]
        yield (cut := _cut(problem, trace, row, tuple(rivals)))
        trace = cut.after


def _cut(problem: Problem, trace: Trace, row: int, rivals: tuple[int, ...]) -> GomoryCut:
    last, whole, pure = trace.last, whole_columns(trace.form, problem), is_pure(problem)
    value = finite(last.rhs[row])
    part, weights, rounded = value % 1, list[Fraction](), list[Fraction]()
    for j, entry in enumerate(last.rows[row]):
        a = ZERO if j in last.barred else entry
        near = 0 if j not in whole else floor(a) if pure or a % 1 <= part else ceil(a)
        weights.append(a - near if a >= near else (near - a) * part / (1 - part))
        rounded.append(ONE * near)
    split = in_own_variables(trace.form, rounded, value - part)
    # The two are the same cut in a pure problem, but only `split` keeps its coefficients whole beside an equation.
    inequality = split if pure else in_own_variables(trace.form, [-w for w in weights], -part)
    return GomoryCut(trace, row, rivals, tuple(weights), part, inequality, split, with_row(trace, inequality))


def in_own_variables(form: StandardForm, weights: Sequence[Fraction], rhs: Fraction) -> Constraint:
    """weights·columns ≤ rhs, with each slack substituted from its row."""
    own = list(weights)
    for j, variable in enumerate(form.variables):
        if variable.role == "slack" and weights[j]:
            row = form.matrix[variable.source]
            factor = weights[j] / row[j]
            own = [w - factor * a for w, a in zip(own, row, strict=True)]
            rhs -= factor * finite(form.rhs[variable.source])
    coefficients = form.direction(own)
    return Constraint(coefficients, "<=", rhs + dot(coefficients, form.offsets))


def check_cut(problem: Problem, cut: GomoryCut) -> None:
    """It is the row that the key adds, it cuts the vertex off, and it keeps every integer point.

    Each such point lies on one side of the split or the other, and two linear programmes show that both sides keep it.
    """
    first, (a, _, b) = cut.after.first, cut.split
    added = [-first.rows[-1][j] for j in first.non_basic()], -first.rhs[-1]
    verify(added == ([cut.weights[j] for j in first.non_basic()], cut.part), "the new row is the cut")
    verify(not cut.inequality.allows(cut.before.optimum.x), "the cut removes the vertex")
    whole = all(entry.denominator == 1 if j in problem.integer else not entry for j, entry in enumerate(a))
    verify(whole and b.denominator == 1, "the split loses no integer point")
    before = replace(cut.before.problem, sense="max", objective=cut.inequality.coefficients, constant=ZERO)
    for side in (cut.split, Constraint(a, ">=", b + 1)):
        found = solve(replace(before, constraints=(*before.constraints, side))).result
        kept = isinstance(found, Farkas) or (isinstance(found, Optimum) and found.value <= cut.inequality.rhs)
        verify(kept, "the cut keeps every integer point")
