"""The parametric simplex method: solve for one t, then pivot at each critical value, upwards and downwards."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from simplexam.exercises.parametric import pieces
from simplexam.exercises.parametric.pieces import ParameterPiece, at, margin, merged, root, where_non_negative
from simplexam.exercises.shared.spans import is_point
from simplexam.model.errors import verify
from simplexam.model.numbers import ZERO, Number, Vector, dot, finite, split, substitute, with_m
from simplexam.model.parameter import ParametricProblem
from simplexam.model.problem import Bound, Problem
from simplexam.model.standard import StandardForm
from simplexam.simplex import rules
from simplexam.simplex.certificates import Farkas, Optimum, Ray, is_direction, status_of
from simplexam.simplex.methods import natural_method, solve
from simplexam.simplex.primal import step_in
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Settings, SimplexStep, Trace
from simplexam.simplex.walk import Walk

UP, DOWN = 1, -1


class CriticalValue(NamedTuple):
    """Beyond `t` the conditions of the `failing` variables fail in `before`. The first of them enters or leaves.

    Without a `step` there is no pivot, and no optimum further on.
    """

    t: Fraction
    way: int
    before: Tableau
    failing: tuple[int, ...]
    step: SimplexStep | None


@dataclass(frozen=True)
class Sweep:
    """`trace` solves the problem for t = `start`. `first` is its last tableau for every t, if it is optimal.

    `found` has a piece for each basis, and for each proof that there is no optimum. With an `endless` direction the
    problem is unbounded wherever it is feasible, and `worked` is the problem with a zero objective.
    """

    worked: ParametricProblem
    start: Fraction
    trace: Trace
    first: Tableau | None
    crossings: tuple[CriticalValue, ...]
    found: tuple[ParameterPiece, ...]
    endless: Vector | None = None

    @property
    def pivots(self) -> list[SimplexStep]:
        return [crossing.step for crossing in self.crossings if crossing.step]

    @cached_property
    def intervals(self) -> list[ParameterPiece]:
        """One for each solution."""
        found = [
            ParameterPiece(piece.span, "unbounded") if self.endless and piece.status == "optimal" else piece
            for piece in self.found
        ]
        return merged(found, lambda piece: piece.x)

    @cached_property
    def pieces(self) -> list[ParameterPiece]:
        """One for each formula of the optimal value."""
        return merged(self.intervals, lambda piece: piece.value)

    @property
    def critical(self) -> list[Fraction]:
        return list(dict.fromkeys(t for piece in self.pieces[1:] if (t := piece.span.lower) is not None))

    def piece_at(self, t: Fraction) -> ParameterPiece:
        holding = (piece for piece in self.intervals if piece.span.allows(t))
        return min(holding, key=lambda piece: ("optimal", "unbounded", "infeasible").index(piece.status))

    def span_of(self, tableau: Tableau) -> Bound:
        """Where the basis is optimal, within the range."""
        return _span(self.worked, tableau)

    def prove(self, posed: ParametricProblem) -> None:
        pieces.prove(_without_objective(posed) if self.endless else posed, self.found)
        if ray := self.endless:
            base = posed.base
            verify(is_direction(base, ray) and base.sign * dot(base.objective, ray) > 0, "the ray improves for any b")


def swept(posed: ParametricProblem, rule: str = "dantzig", ties: str = "index") -> Sweep:
    """Starts at the t nearest to the origin that has an optimum. A failed try proves that a half-line has none."""
    t, earlier = posed.origin, list[ParameterPiece]()
    while True:
        problem = posed.at(t)
        trace = solve(problem, Settings(_method(problem), rule, ties))
        result = trace.result
        if isinstance(result, Optimum):
            return _both_ways(posed, t, trace)
        if isinstance(result, Ray) and posed.moving == "rhs":
            return replace(swept(_without_objective(posed), rule, ties), endless=result.direction)
        gap, size = ParameterPiece(posed.span, status_of(result), proof=result), margin(posed, result)
        if not split(size)[1] or not posed.span.allows(root(size)):
            return Sweep(posed, t, trace, None, (), (gap,))
        way = UP if root(size) > t else DOWN
        if earlier and earlier[0].span.allows(root(size)):
            rest = gap._replace(span=_beyond(posed.span, t, -way))
            return Sweep(posed, t, trace, None, (), (rest, *earlier)[::way])
        t = root(size)
        earlier = [gap._replace(span=_beyond(posed.span, t, -way))]


def conditions(posed: ParametricProblem, tableau: Tableau) -> dict[int, Number]:
    """By variable, what must not be negative for the basis to stay optimal."""
    if posed.moving == "objective":
        return {j: tableau.reduced[j] for j in tableau.non_basic()}
    return dict(zip(tableau.basis, tableau.rhs, strict=True))


def part(tableau: Tableau, power: int) -> Tableau:
    """The tableau of the constants (0), or of the coefficients of t (1)."""
    return replace(
        tableau,
        rhs=tuple(split(b)[power] for b in tableau.rhs),
        reduced=tuple(split(cost)[power] for cost in tableau.reduced),
        value=split(tableau.value)[power],
    )


def moving_costs(posed: ParametricProblem, form: StandardForm) -> tuple[list[Number], Number]:
    """The costs of the columns and the objective's constant, for every t."""
    if posed.moving == "rhs":
        return list(form.costs), form.constant
    base = posed.base
    stated = [with_m(c, d) * base.sign for c, d in zip(base.objective, posed.slopes, strict=True)]
    costs = [stated[v.source] * v.direction if v.structural else ZERO for v in form.variables]
    return costs, with_m(base.value(form.offsets), dot(posed.slopes, form.offsets)) * base.sign


def row_slopes(posed: ParametricProblem, form: StandardForm) -> Vector:
    """The coefficients of t on the right of the equations."""
    return tuple(o.sign * posed.slopes[o.source] if o.kind == "constraint" else ZERO for o in form.origins)


def weights(form: StandardForm, tableau: Tableau, row: int) -> Vector:
    """A row as a combination of the first equations: that of B⁻¹, with a place for a dropped equation."""
    return tuple(tableau.rows[row][j] for j in form.start)


def _method(problem: Problem) -> str:
    """Upper bounds get rows, so that every condition is one of sign."""
    method, _ = natural_method(problem)
    return "two-phase" if method == "bounded" else method


def _without_objective(posed: ParametricProblem) -> ParametricProblem:
    return replace(posed, base=replace(posed.base, objective=(ZERO,) * posed.base.n, constant=ZERO))


def _beyond(span: Bound, t: Fraction, way: int) -> Bound:
    return Bound(t, span.upper) if way == UP else Bound(span.lower, t)


def _span(posed: ParametricProblem, tableau: Tableau) -> Bound:
    span = where_non_negative(conditions(posed, tableau).values(), posed.span)
    assert span is not None
    return span


def _extended(posed: ParametricProblem, trace: Trace, t: Fraction) -> Tableau:
    """The last tableau, with the parameter's row or column."""
    form, last = trace.form, trace.last
    costs, constant = moving_costs(posed, form)
    if posed.moving == "rhs":
        slopes = row_slopes(posed, form)
        rates = (dot(weights(form, last, i), slopes) for i in range(len(last.rows)))
        last = replace(last, rhs=tuple(with_m(finite(b) - t * d, d) for b, d in zip(last.rhs, rates, strict=True)))
    priced = last.priced(costs)
    return replace(priced, value=priced.value + constant)


def _both_ways(posed: ParametricProblem, start: Fraction, trace: Trace) -> Sweep:
    form, first = trace.form, _extended(posed, trace, start)
    costs, _ = moving_costs(posed, form)
    if clash := _clash(posed, trace):
        # Equations that depend on each other agree for this one value only.
        sides = [(way, tuple(-way * y for y in clash)) for way in (DOWN, UP)]
        left, right = (
            ParameterPiece(_beyond(posed.span, start, way), "infeasible", proof=Farkas(y)) for way, y in sides
        )
        only = _optimum(form, first, costs, Bound(start, start))
        found = tuple(piece for piece in (left, only, right) if piece is only or not is_point(piece.span))
        return Sweep(posed, start, trace, None, (), found)
    crossings, sides_found = list[CriticalValue](), {UP: list[ParameterPiece](), DOWN: list[ParameterPiece]()}
    walk, middle = Walk(form, trace.settings), _optimum(form, first, costs, _span(posed, first))
    for way in (UP, DOWN):
        walk.begin(first)
        reached = middle
        while (t := reached.span[way == UP]) is not None and t != posed.span[way == UP]:
            crossings.append(crossing := _cross(posed, walk.tableau, t, way))
            if crossing.step is None:
                proof = _proof(posed, form, crossing)
                sides_found[way].append(ParameterPiece(_beyond(posed.span, t, way), status_of(proof), proof=proof))
                break
            walk.take(crossing.step)
            span = _beyond(_span(posed, walk.tableau), t, way)
            sides_found[way].append(reached := _optimum(form, walk.tableau, costs, span))
    found = (*reversed(sides_found[DOWN]), middle, *sides_found[UP])
    return Sweep(posed, start, trace, first, tuple(crossings), found)


def _clash(posed: ParametricProblem, trace: Trace) -> Vector | None:
    """Multipliers that cancel the left sides of dependent equations, and leave a right side that grows with t."""
    for step in trace.steps if posed.moving == "rhs" else ():
        if step.action == "drop" and step.row is not None:
            y = trace.form.multipliers(weights(trace.form, step.before, step.row))
            if rate := dot(y, posed.slopes):
                return y if rate > 0 else tuple(-one for one in y)
    return None


def _cross(posed: ParametricProblem, tableau: Tableau, t: Fraction, way: int) -> CriticalValue:
    """Ties go to the smallest index. That is Bland's rule just beyond t, so the pivots at one value cannot cycle."""
    rule = rules.Rule("bland", "index", tableau)
    tests = conditions(posed, tableau).items()
    failing = tuple(sorted(j for j, test in tests if way * split(test)[1] < 0 and not substitute(test, t)))
    if posed.moving == "objective":
        return CriticalValue(t, way, tableau, failing, step_in(tableau, failing[0], rule))
    row, step = tableau.basis.index(failing[0]), None
    if ratios := tableau.dual_ratios(row):
        tied = tuple(ratio.variable for ratio in rules.smallest(ratios))
        step = SimplexStep("dual", tableau, tableau.pivot(row, tied[0]), row, tied[0], rule, ratios, failing[:1], tied)
    return CriticalValue(t, way, tableau, failing, step)


def _proof(posed: ParametricProblem, form: StandardForm, crossing: CriticalValue) -> Ray | Farkas:
    tableau, j = crossing.before, crossing.failing[0]
    if posed.moving == "objective":
        return Ray(form.point(at(tableau.values(), ZERO)), form.direction(tableau.edge(j)))
    return Farkas(form.multipliers(weights(form, tableau, tableau.basis.index(j))))


def point_of(form: StandardForm, tableau: Tableau) -> tuple[Number, ...]:
    """The basic solution in the problem's own variables."""
    values = tableau.values()
    return tuple(map(with_m, form.point(at(values, ZERO)), form.direction(pieces.slopes_of(values))))


def _optimum(form: StandardForm, tableau: Tableau, costs: list[Number], span: Bound) -> ParameterPiece:
    sign = form.problem.sign
    prices = [(tableau.reduced[j] + costs[j]) * sign for j in form.start]
    duals = tuple(map(with_m, form.multipliers(at(prices, ZERO)), form.multipliers(pieces.slopes_of(prices))))
    return ParameterPiece(span, "optimal", point_of(form, tableau), tableau.value * sign, duals)
