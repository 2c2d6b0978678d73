"""What an optimal tableau says about changed data: how far b and c may move, one number or several together."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from simplexam.exercises.shared.spans import limits
from simplexam.model.errors import InputError, VerificationError, verify
from simplexam.model.numbers import (
    ONE,
    ZERO,
    BigM,
    Matrix,
    Vector,
    dot,
    finite,
    matrix_times,
    minus_product,
    moved,
    unit,
)
from simplexam.model.problem import NON_NEGATIVE, Bound, Problem
from simplexam.simplex.certificates import Optimum, check
from simplexam.simplex.optimal_set import neutral_columns
from simplexam.simplex.trace import Trace

# Where a range has no end, its check goes this far.
FAR = Fraction(10**9)
# What moves: the number with this index, or several along a direction, whose parameter starts at zero.
Way = int | Vector


class Margin(NamedTuple):
    """`value + rate·Δ ≥ 0`, for a basic variable or for z_j − c_j of the maximisation."""

    value: Fraction
    rate: Fraction

    @property
    def limit(self) -> Fraction:
        return -self.value / self.rate


class Range(NamedTuple):
    """How far a number or a parameter may move from `current`, by Δ, while the basis stays optimal. None is no end."""

    current: Fraction
    conditions: tuple[Margin, ...]

    @property
    def changes(self) -> Bound:
        return limits(self.conditions)

    @property
    def ends(self) -> tuple[Fraction | None, Fraction | None]:
        low, high = (None if change is None else self.current + change for change in self.changes)
        return low, high


class NewVariable(NamedTuple):
    """A non-negative variable that the problem did not have."""

    column: Vector
    cost: Fraction

    def worth(self, trace: Trace) -> Fraction:
        """The column at the shadow prices: the cost at which its reduced cost is zero."""
        return dot(trace.optimum.duals, self.column)

    def enters(self, trace: Trace) -> bool:
        return (self.cost - self.worth(trace)) * trace.problem.sign > 0


def obstacle(trace: Trace) -> str | None:
    """Why the last tableau gives no ranges, if it does not."""
    form, last = trace.form, trace.last
    if trace.status != "optimal":
        return f"the problem is {trace.status}"
    if not trace.problem.is_non_negative:
        return "every variable must be non-negative, with any other bound written as a constraint"
    if not trace.problem.m:
        return "the problem has no constraint"
    if form.is_capped:
        return "the artificial constraint is in the last tableau; solve by the two-phase method"
    if len(last.rows) < len(form.matrix):
        return "an equation follows from the others; leave it out"
    if last.barred & set(last.basis):
        return "an artificial variable stays in the last basis; solve by the two-phase method"
    return None


def has_one_basis(trace: Trace) -> bool:
    """Whether every way to the optimum ends in this tableau, so that all students read the same from it."""
    return not obstacle(trace) and all(trace.last.rhs) and not neutral_columns(trace.last)


def ensure_ranges(trace: Trace) -> None:
    if reason := obstacle(trace):
        raise InputError(f"no sensitivity analysis is possible: {reason}")


def row_changes(trace: Trace, way: Way) -> Vector:
    """A change of b as one of the right-hand sides of the equations."""
    direction = _direction(way, trace.problem.m)
    return tuple(
        origin.sign * direction[origin.source] if origin.kind in ("constraint", "twin") else ZERO
        for origin in trace.form.origins
    )


def rhs_rates(trace: Trace, way: Way) -> Vector:
    """How the basic variables change with this change of b: B⁻¹ times it."""
    change = row_changes(trace, way)
    return matrix_times(trace.last.inverse(trace.form), [change[k] for k in trace.last.origins])


def inverse(trace: Trace) -> Matrix:
    """B⁻¹ for the constraints as stated, before any is multiplied by −1."""
    return tuple(zip(*(rhs_rates(trace, i) for i in range(trace.problem.m)), strict=True))


def rhs_range(trace: Trace, way: Way) -> Range:
    """A free variable sets no condition, and neither does the slack of an artificial constraint."""
    last, free, conditions = trace.last, free_parts(trace), []
    for j, value, rate in zip(last.basis, last.rhs, rhs_rates(trace, way), strict=True):
        if rate and j not in free and not isinstance(value, BigM):
            conditions.append(Margin(value, rate))
            if (limit := last.upper[j]) is not None:
                conditions.append(Margin(limit - value, -rate))
    for step in trace.steps:
        # A dropped row says that a combination of the right-hand sides is zero, and so it must stay.
        row = step.before.rows[step.row] if step.action == "drop" and step.row is not None else None
        if row and dot([row[j] for j in trace.form.start], row_changes(trace, way)):
            conditions += [Margin(ZERO, ONE), Margin(ZERO, -ONE)]
    return Range(trace.problem.rhs[way] if isinstance(way, int) else ZERO, tuple(conditions))


def free_parts(trace: Trace) -> list[int]:
    """The columns that free variables are split into."""
    return [j for j, variable in enumerate(trace.form.variables) if variable.role in ("positive", "negative")]


def pinned(trace: Trace) -> list[int]:
    """The slacks of equations that the dual method has split. They are always zero, whatever their reduced costs."""
    form = trace.form
    split = {origin.source for origin in form.origins if origin.kind == "twin"}
    rows = [i for i, (kind, source, _) in enumerate(form.origins) if kind in ("constraint", "twin") and source in split]
    return [j for j in form.slacks if form.variables[j].source in rows]


def cost_rates(trace: Trace, way: Way) -> tuple[Vector, Vector]:
    """How the costs and the reduced costs of the maximisation change with this change of c."""
    form, last, sign, direction = trace.form, trace.last, trace.problem.sign, _direction(way, trace.problem.n)
    costs = tuple(
        d * (sign * v.direction) if v.structural and (d := direction[v.source]) else ZERO for v in form.variables
    )
    reduced = tuple(-cost if cost else cost for cost in costs)
    for k, row in zip(last.basis, last.rows, strict=True):
        if costs[k]:
            reduced = tuple(minus_product(total, -costs[k], a) for total, a in zip(reduced, row, strict=True))
    return costs, reduced


def cost_range(trace: Trace, way: Way) -> Range:
    last, rates, fixed = trace.last, cost_rates(trace, way)[1], pinned(trace)
    margins = {k: Margin(finite(last.reduced[k]), rates[k]) for k in last.non_basic() if rates[k] and k not in fixed}
    conditions = (Margin(-one.value, -one.rate) if k in last.at_upper else one for k, one in margins.items())
    return Range(trace.problem.objective[way] if isinstance(way, int) else ZERO, tuple(conditions))


def check_rhs_range(trace: Trace, way: Way, found: Range) -> None:
    """Duality must confirm the basis at both ends of the range, and refute it just past them."""
    problem, optimum = trace.problem, trace.optimum
    rates = dict(zip(trace.last.basis, rhs_rates(trace, way), strict=True))
    edge = trace.form.direction([rates.get(j, ZERO) for j in range(len(trace.form.variables))])
    for change, inside in _probes(found):
        changed = with_right_sides(problem, moved(problem.rhs, _direction(way, problem.m), change))
        verify(_proves(changed, moved(optimum.x, edge, change), optimum.duals) == inside, "a range of b")


def check_cost_range(trace: Trace, way: Way, found: Range) -> None:
    problem, optimum, (costs, reduced) = trace.problem, trace.optimum, cost_rates(trace, way)
    rates = trace.form.multipliers([(reduced[k] + costs[k]) * problem.sign for k in trace.form.start])
    for change, inside in _probes(found):
        changed = replace(problem, objective=moved(problem.objective, _direction(way, problem.n), change))
        verify(_proves(changed, optimum.x, moved(optimum.duals, rates, change)) == inside, "a range of c")


def with_right_sides(problem: Problem, rhs: Vector) -> Problem:
    rows = zip(problem.constraints, rhs, strict=True)
    return replace(problem, constraints=tuple(row._replace(rhs=b) for row, b in rows))


def with_rhs(problem: Problem, i: int, value: Fraction) -> Problem:
    return with_right_sides(problem, (*problem.rhs[:i], value, *problem.rhs[i + 1 :]))


def with_cost(problem: Problem, j: int, value: Fraction) -> Problem:
    return replace(problem, objective=(*problem.objective[:j], value, *problem.objective[j + 1 :]))


def with_variable(problem: Problem, new: NewVariable) -> Problem:
    """The new variable has the index 0, so it comes first."""
    pairs = zip(problem.constraints, new.column, strict=True)
    rows = tuple(row._replace(coefficients=(a, *row.coefficients)) for row, a in pairs)
    return Problem(
        problem.sense, (new.cost, *problem.objective), rows, (NON_NEGATIVE, *problem.bounds), problem.constant
    )


def _direction(way: Way, size: int) -> Vector:
    return unit(way, size) if isinstance(way, int) else way


def _probes(found: Range) -> list[tuple[Fraction, bool]]:
    """Changes to try, each with whether it lies in the range."""
    probes = []
    for way, change in zip((-1, 1), found.changes, strict=True):
        probes += [(way * FAR, True)] if change is None else [(change, True), (change + way / FAR, False)]
    return probes


def _proves(problem: Problem, x: Vector, y: Vector) -> bool:
    """Whether the duals y prove x optimal."""
    try:
        check(problem, Optimum(x, problem.value(x), y))
    except VerificationError:
        return False
    return True
