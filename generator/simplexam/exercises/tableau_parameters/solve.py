"""A tableau whose entries depend on parameters, and the values for which it has a given property."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from simplexam.exercises.shared.spans import inside
from simplexam.model.errors import require, verify
from simplexam.model.numbers import ZERO
from simplexam.model.problem import Bound
from simplexam.model.standard import StandardForm
from simplexam.simplex import rules
from simplexam.simplex.basis import Position, entry, on_a_bound
from simplexam.simplex.tableau import Tableau

# The first stands in the right-hand sides, the second in the objective row, the third in one column.
PARAMETERS = ("alpha", "beta", "gamma")
PROPERTIES = ("feasible", "degenerate", "optimal", "unbounded", "pivot")
OPPOSITE = {">=": "<=", ">": "<", "<=": ">=", "<": ">"}
_COMPARE = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt}
# Nearer to a limit than any other limit can be.
_HAIR = Fraction(1, 1000)


class Affine(NamedTuple):
    """constant + slope·parameter."""

    constant: Fraction
    slope: Fraction = ZERO
    parameter: str = ""

    def times(self, factor: Fraction | int) -> Affine:
        return Affine(self.constant * factor, self.slope * factor, self.parameter)

    def minus(self, other: Affine) -> Affine:
        return Affine(self.constant - other.constant, self.slope - other.slope, self.parameter or other.parameter)

    def at(self, values: Mapping[str, Fraction]) -> Fraction:
        return self.constant + self.slope * values[self.parameter] if self.slope else self.constant

    @property
    def root(self) -> Fraction:
        return -self.constant / self.slope


class SignCondition(NamedTuple):
    """`expression` compared with zero. It comes from `position`; a comparison of ratios comes from the rival's row."""

    expression: Affine
    relation: str
    position: Position

    @property
    def solved(self) -> str:
        """The relation of the parameter to the expression's root."""
        return self.relation if self.expression.slope > 0 else OPPOSITE[self.relation]


class Interval(NamedTuple):
    """None is an infinite end."""

    low: Fraction | None = None
    high: Fraction | None = None
    low_closed: bool = False
    high_closed: bool = False

    def holds(self, value: Fraction) -> bool:
        above = self.low is None or value > self.low or (value == self.low and self.low_closed)
        return above and (self.high is None or value < self.high or (value == self.high and self.high_closed))

    def cut(self, relation: str, limit: Fraction) -> Interval:
        if relation[0] == ">" and (self.low is None or (limit, relation == ">") > (self.low, not self.low_closed)):
            return self._replace(low=limit, low_closed=relation == ">=")
        if relation[0] == "<" and (self.high is None or (limit, relation == "<=") < (self.high, self.high_closed)):
            return self._replace(high=limit, high_closed=relation == "<=")
        return self

    @property
    def ends(self) -> list[Fraction]:
        return [end for end in (self.low, self.high) if end is not None]

    @property
    def middle(self) -> Fraction:
        return inside(Bound(self.low, self.high))


# For each parameter that matters, a union of intervals. All must hold at once.
ParameterSet = dict[str, tuple[Interval, ...]]


@dataclass(frozen=True)
class Family:
    """`tableau` with `unknowns` at some positions. The property `pivot` is that `column` may enter, in `row` only."""

    form: StandardForm
    tableau: Tableau
    unknowns: Mapping[Position, Affine]
    row: int
    column: int

    def __getitem__(self, position: Position) -> Affine:
        return self.unknowns.get(position) or Affine(entry(self.form, self.tableau, position))

    def at(self, values: Mapping[str, Fraction]) -> Tableau:
        rows, rhs, reduced = list(map(list, self.tableau.rows)), list(self.tableau.rhs), list(self.tableau.reduced)
        for (i, j, _), expression in self.unknowns.items():
            if i is not None and j is not None:
                rows[i][j] = expression.at(values)
            elif i is not None:
                rhs[i] = expression.at(values)
            elif j is not None:
                reduced[j] = expression.at(values)
        return replace(self.tableau, rows=tuple(map(tuple, rows)), rhs=tuple(rhs), reduced=tuple(reduced))

    @property
    def open_column(self) -> int:
        """The only column that can show unboundedness: the one with unknown entries."""
        return next(j for i, j, _ in self.unknowns if i is not None and j is not None)

    @property
    def singular_at(self) -> Fraction | None:
        """The γ at which the slack columns, which hold B⁻¹, are dependent: no problem has that tableau."""
        if self.open_column not in self.form.start:
            return None
        # Only one column of B⁻¹ moves, so its product with the matching row of B is in proportion to the determinant.
        row = self.form.matrix[self.form.start.index(self.open_column)]
        terms = [self[Position(i, self.open_column)].times(row[j]) for i, j in enumerate(self.tableau.basis)]
        slope = sum((term.slope for term in terms), ZERO)
        return -sum((term.constant for term in terms), ZERO) / slope if slope else None

    def ratio(self, row: int) -> Affine:
        return self[Position(row, None)].times(1 / self.tableau.rows[row][self.column])

    def conditions(self, name: str) -> list[SignCondition]:
        """What a property asks besides feasibility, or `feasible` itself. Those free of parameters are included."""
        rows = range(len(self.tableau.rows))

        def on(positions: Iterable[Position], relation: str) -> list[SignCondition]:
            return [SignCondition(self[position], relation, position) for position in positions]

        if name == "feasible":
            return on((Position(i, None) for i in rows), ">=")
        if name == "optimal":
            return on((Position(None, j) for j in self.tableau.non_basic()), ">=")
        if name == "unbounded":
            return on([Position(None, self.open_column)], "<") + on((Position(i, self.open_column) for i in rows), "<=")
        if name == "pivot":
            rivals = [i for i in rows if i != self.row and self.tableau.rows[i][self.column] > 0]
            wins = [SignCondition(self.ratio(self.row).minus(self.ratio(i)), "<", Position(i, None)) for i in rivals]
            return on([Position(None, self.column)], "<") + wins
        return []

    def region(self, name: str) -> ParameterSet | None:
        """All values with the property; None if there are none."""
        intervals: dict[str, Interval] = {}
        for condition in self.conditions("feasible") + self.conditions(name):
            expression = condition.expression
            if expression.slope:
                known = intervals.get(expression.parameter, Interval())
                intervals[expression.parameter] = known.cut(condition.solved, expression.root)
            elif not _COMPARE[condition.relation](expression.constant, 0):
                return None
        if not all(interval.holds(interval.middle) for interval in intervals.values()):
            return None
        if name == "degenerate":
            return {key: tuple(Interval(end, end, True, True) for end in span.ends) for key, span in intervals.items()}
        return {key: (intervals[key],) for key in PARAMETERS if key in intervals}

    def has(self, name: str, values: Mapping[str, Fraction]) -> bool:
        """Whether the tableau has the property at these values, by the tests of the simplex method."""
        tableau = self.at(values)
        if name == "feasible" or not tableau.is_feasible():
            return tableau.is_feasible()
        if name == "degenerate":
            return bool(on_a_bound(tableau))
        improving = tableau.improving_columns()
        if name == "optimal":
            return not improving
        if name == "unbounded":
            return any(not tableau.ratios(j) for j in improving)
        return self.column in improving and [r.row for r in rules.smallest(tableau.ratios(self.column))] == [self.row]


def checked_region(family: Family, name: str) -> ParameterSet:
    """The values with a property, as SymPy confirms them, and the tableau at every limit and on both sides of it."""
    region = family.region(name) or {}
    require(bool(region), "some values have the property")
    conditions = family.conditions("feasible") + family.conditions(name)
    within = {key: region[key][0].middle if key in region else ZERO for key in PARAMETERS}
    for key in PARAMETERS:
        own = tuple((e, relation) for e, relation, _ in conditions if e.slope and e.parameter == key)
        intervals = region.get(key, (Interval(),))
        if own:
            verify(_sympy_agrees(own, intervals, name == "degenerate"), "SymPy solves the inequalities alike")
        roots = {e.root for e in family.unknowns.values() if e.parameter == key} | {e.root for e, _ in own}
        for value in (root + side for root in roots for side in (-_HAIR, ZERO, _HAIR)):
            claimed = any(interval.holds(value) for interval in intervals)
            verify(family.has(name, {**within, key: value}) == claimed, "a limit holds on both of its sides")
    return region


@lru_cache(maxsize=4096)
def _sympy_agrees(system: tuple[tuple[Affine, str], ...], claimed: tuple[Interval, ...], boundary: bool) -> bool:
    # SymPy takes most of a second to load, so drawing does without it.
    import sympy

    solved = sympy.S.Reals
    for expression, relation in system:
        solved = solved.intersect(_sympy_solution(expression.slope, expression.constant, relation))
    stated = [
        sympy.Interval(-sympy.oo if low is None else low, sympy.oo if high is None else high, not left, not right)
        for low, high, left, right in claimed
    ]
    return bool((solved.boundary if boundary else solved) == sympy.Union(*stated))


@lru_cache(maxsize=4096)
def _sympy_solution(slope: Fraction, constant: Fraction, relation: str) -> Any:
    import sympy

    polynomial = sympy.Poly([slope, constant], sympy.Symbol("p", real=True))
    return sympy.Union(*sympy.solve_poly_inequality(polynomial, relation))
