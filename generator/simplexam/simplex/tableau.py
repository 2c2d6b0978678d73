"""The pivoting core. Every method is a way to choose pivots in this one tableau."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from simplexam.model.numbers import (
    ONE,
    ZERO,
    Matrix,
    Number,
    Vector,
    finite,
    less,
    magnitude,
    minus_product,
    quotient,
    sign_of,
)
from simplexam.model.standard import StandardForm


class Ratio(NamedTuple):
    """One candidate of a ratio test: `variable` stops the step after `value = distance / rate`.

    In the primal test `row` is None for the entering variable's own bound, and `upper` says that a basic
    variable rises to its bound. In the dual test `variable` is a candidate to enter.
    """

    variable: int
    row: int | None
    distance: Number
    rate: Fraction
    value: Number
    upper: bool = False


@dataclass(frozen=True, slots=True)
class Tableau:
    """A basis of a maximisation: `reduced` holds z_j − c_j, and `rhs` the values of the basic variables.

    `barred` columns are artificial and never enter. They stay, because the columns of the first basis hold
    B⁻¹. `origins` gives each row's index in the standard form, which differs once a row is dropped.
    """

    rows: Matrix
    rhs: tuple[Number, ...]
    basis: tuple[int, ...]
    reduced: tuple[Number, ...]
    value: Number
    origins: tuple[int, ...]
    barred: frozenset[int]
    upper: tuple[Fraction | None, ...]
    at_upper: frozenset[int] = frozenset()

    @classmethod
    def first(cls, form: StandardForm) -> Tableau:
        """The tableau of the starting basis, with the problem's own objective."""
        blank = cls(
            form.matrix,
            form.rhs,
            form.start,
            (),
            ZERO,
            tuple(range(len(form.rhs))),
            form.artificial,
            form.upper,
        )
        return blank.priced(form.costs, form.constant)

    def column(self, j: int) -> Vector:
        return tuple([row[j] for row in self.rows])

    def non_basic(self) -> list[int]:
        """The columns that could enter."""
        return [j for j in range(len(self.reduced)) if j not in self.basis and j not in self.barred]

    def values(self) -> tuple[Number, ...]:
        """The basic solution, column by column."""
        x: list[Number] = [self.bound(j) if j in self.at_upper else ZERO for j in range(len(self.upper))]
        for j, value in zip(self.basis, self.rhs, strict=True):
            x[j] = value
        return tuple(x)

    def bound(self, j: int) -> Fraction:
        """The upper bound of a column that has one."""
        limit = self.upper[j]
        if limit is None:
            raise ValueError(f"column {j} has no upper bound")
        return limit

    def gain(self, j: int) -> Number:
        """How fast the objective grows as column j leaves its bound."""
        return self.reduced[j] if j in self.at_upper else -self.reduced[j]

    def improving_columns(self) -> list[int]:
        return [j for j in self.non_basic() if sign_of(self.reduced[j]) * (1 if j in self.at_upper else -1) > 0]

    def infeasible_rows(self) -> list[int]:
        return [i for i, value in enumerate(self.rhs) if sign_of(value) < 0]

    def artificial_in_use(self) -> list[int]:
        """The artificial variables that are not zero."""
        return [j for j, value in zip(self.basis, self.rhs, strict=True) if j in self.barred and value]

    def is_feasible(self) -> bool:
        return not self.infeasible_rows()

    def is_dual_feasible(self) -> bool:
        return not self.improving_columns()

    def ratios(self, column: int) -> tuple[Ratio, ...]:
        """Everything that can stop the entering variable; nothing means an unbounded edge."""
        found = []
        if (own := self.upper[column]) is not None:
            found.append(Ratio(column, None, own, ONE, own))
        for i, (row, j, value) in enumerate(zip(self.rows, self.basis, self.rhs, strict=True)):
            fall = -row[column] if column in self.at_upper else row[column]
            if fall.numerator > 0:
                found.append(Ratio(j, i, value, fall, quotient(value, fall)))
            elif (limit := self.upper[j]) is not None and fall < 0:
                found.append(Ratio(j, i, limit - value, -fall, (limit - value) / -fall, upper=True))
        return tuple(found)

    def dual_ratios(self, row: int) -> tuple[Ratio, ...]:
        """The dual test over the row's negative entries, in absolute values; nothing means an infeasible problem."""
        entries = self.rows[row]
        return tuple(
            Ratio(j, row, (cost := magnitude(self.reduced[j])), -entries[j], cost / -entries[j])
            for j in self.non_basic()
            if entries[j].numerator < 0
        )

    def edge(self, column: int) -> Vector:
        """How every variable changes per unit by which a non-basic one grows."""
        direction = [ZERO] * len(self.reduced)
        direction[column] = ONE
        for j, row in zip(self.basis, self.rows, strict=True):
            direction[j] = -row[column]
        return tuple(direction)

    def pivot(self, row: int, column: int, *, to_upper: bool = False) -> Tableau:
        """`column` enters the basis in `row`; the leaving variable stops at zero or at its upper bound."""
        if column in self.at_upper:
            return self.flip(column).pivot(row, column, to_upper=to_upper)
        element = self.rows[row][column]
        lead, step = self.rows[row], self.rhs[row]
        if element != 1:
            lead, step = tuple([quotient(a, element) if a else a for a in lead]), quotient(step, element)
        support = [(j, a) for j, a in enumerate(lead) if j != column and a]
        rows, rhs = list(self.rows), list(self.rhs)
        for i, other in enumerate(self.rows):
            if i != row and (factor := other[column]):
                entries = list(other)
                entries[column] = ZERO
                for j, a in support:
                    entries[j] = minus_product(entries[j], factor, a)
                rows[i], rhs[i] = tuple(entries), less(rhs[i], factor, step)
        rows[row], rhs[row] = lead, step
        price, reduced = self.reduced[column], list(self.reduced)
        reduced[column] = ZERO
        for j, a in support:
            reduced[j] = less(reduced[j], price, a)
        basis = (*self.basis[:row], column, *self.basis[row + 1 :])
        after = Tableau(
            tuple(rows),
            tuple(rhs),
            basis,
            tuple(reduced),
            less(self.value, price, step),
            self.origins,
            self.barred,
            self.upper,
            self.at_upper,
        )
        return after.flip(self.basis[row]) if to_upper else after

    def flip(self, column: int) -> Tableau:
        """Move a non-basic variable to its other bound. The basis stays."""
        change = -self.bound(column) if column in self.at_upper else self.bound(column)
        return replace(
            self,
            rhs=tuple(value - row[column] * change for row, value in zip(self.rows, self.rhs, strict=True)),
            value=self.value - self.reduced[column] * change,
            at_upper=self.at_upper ^ {column},
        )

    def priced(self, costs: Sequence[Number], constant: Fraction = ZERO) -> Tableau:
        """The same basis under another objective."""
        reduced: list[Number] = [-cost if cost else cost for cost in costs]
        for j, row in zip(self.basis, self.rows, strict=True):
            if costs[j]:
                loss = -costs[j]
                reduced = [less(total, loss, a) if a else total for total, a in zip(reduced, row, strict=True)]
        value: Number = constant
        for cost, x in zip(costs, self.values(), strict=True):
            if cost and x:
                value += cost * x
        return replace(self, reduced=tuple(reduced), value=value)

    def without_row(self, row: int) -> Tableau:
        keep = [i for i in range(len(self.rows)) if i != row]
        return replace(
            self,
            rows=tuple(self.rows[i] for i in keep),
            rhs=tuple(self.rhs[i] for i in keep),
            basis=tuple(self.basis[i] for i in keep),
            origins=tuple(self.origins[i] for i in keep),
        )

    def inverse(self, form: StandardForm) -> Matrix:
        """B⁻¹, read under the columns of the first basis."""
        return tuple(tuple(row[form.start[i]] for i in self.origins) for row in self.rows)

    def prices(self, form: StandardForm, costs: Sequence[Number]) -> Vector:
        """c_B·B⁻¹, read under the columns of the first basis."""
        return tuple(finite(self.reduced[form.start[i]] + costs[form.start[i]]) for i in self.origins)
