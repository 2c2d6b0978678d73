"""A wrong number in a tableau, and how far each layout carries it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from simplexam.model.numbers import Number, dot, finite
from simplexam.model.standard import StandardForm
from simplexam.simplex import factors
from simplexam.simplex.basis import Position
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Phase, SimplexStep

T = TypeVar("T")


class Slip(NamedTuple):
    """A student wrote `written` where `due` belongs. Both have the signs of a Tableau."""

    at: Position
    written: Number
    due: Number

    @property
    def is_wrong(self) -> bool:
        return self.written != self.due


class Bookkeeping(NamedTuple):
    """What a student who writes in this `layout` takes from one step of the `phase` to the next.

    A tableau, full or condensed, is taken whole. The revised method keeps B⁻¹, the prices and the right-hand side, the
    product form B⁻¹ and the right-hand side, and the LU method only the basis. They work out the rest afresh.
    """

    form: StandardForm
    layout: str
    phase: Phase

    @property
    def is_whole(self) -> bool:
        return self.layout in ("tableau", "condensed")

    def keeps(self, at: Position) -> bool:
        if self.layout == "revised":
            return at.column is None or at.column in self.form.start
        return self.is_whole or (self.layout == "product-form" and at.column is None and at.row is not None)

    def miswritten(
        self, due: Tableau, entries: Sequence[tuple[Position, Number]]
    ) -> tuple[Tableau, Tableau, tuple[Slip, ...]]:
        """The tableau with those of the entries that are kept, the tableau with all of them, and the slips."""
        kept, written, slips = due, due, []
        # What is worked out from other entries comes after them.
        for at, number in sorted(entries, key=lambda entry: (not self.keeps(entry[0]), entry[0].row is None)):
            slips.append(Slip(at, number, number_at(written, at)))
            written = _with_entry(written, at, number)
            if at.column is None and at.row is not None and self.layout in ("product-form", "lu"):
                written = replace(written, value=self._priced(written).value)
            if self.keeps(at):
                kept = written = written if self.is_whole else self._from_inverse(written)
        return kept, written, tuple(slips)

    def after(self, kept: Tableau, step: SimplexStep) -> Tableau | None:
        """The tableau that follows by a step chosen from the written numbers; None if its basis is singular."""
        if self.is_whole or step.row is None:
            return step.after
        if step.action == "drop":
            return self._from_inverse(self._priced(kept.without_row(step.row)))
        if self.layout == "lu":
            return kept.pivot(step.row, step.column) if kept.rows[step.row][step.column] else None
        rows = factors.transposed(tuple(map(factors.eta_of(step).times, factors.transposed(kept.rows))))
        cost = step.before.reduced[step.column]
        reduced = tuple(old - cost * a for old, a in zip(kept.reduced, rows[step.row], strict=True))
        after = replace(step.after, rows=rows, reduced=reduced)
        return after if self.layout == "revised" else self._priced(after)

    def _priced(self, tableau: Tableau) -> Tableau:
        if self.phase.goal == "feasibility":
            return tableau.priced(self.phase.costs)
        return tableau.priced(self.phase.costs, self.form.constant)

    def _from_inverse(self, tableau: Tableau) -> Tableau:
        """Every column and reduced cost, worked out from the tableau's B⁻¹ and prices."""
        form, costs = self.form, self.phase.costs
        columns = [factors.original_column(form, tableau, j) for j in range(len(costs))]
        rows = tuple(tuple(dot(line, column) for column in columns) for line in tableau.inverse(form))
        prices = tableau.prices(form, costs)
        reduced = tuple(dot(prices, column) - cost for column, cost in zip(columns, costs, strict=True))
        return replace(tableau, rows=rows, reduced=reduced)


def number_at(tableau: Tableau, at: Position) -> Number:
    if at.row is None:
        return tableau.value if at.column is None else tableau.reduced[at.column]
    return tableau.rhs[at.row] if at.column is None else tableau.rows[at.row][at.column]


def _with_entry(tableau: Tableau, at: Position, number: Number) -> Tableau:
    if at.row is None:
        if at.column is None:
            return replace(tableau, value=number)
        return replace(tableau, reduced=_put(tableau.reduced, at.column, number))
    if at.column is None:
        return replace(tableau, rhs=_put(tableau.rhs, at.row, number))
    return replace(tableau, rows=_put(tableau.rows, at.row, _put(tableau.rows[at.row], at.column, finite(number))))


def _put(items: tuple[T, ...], index: int, item: T) -> tuple[T, ...]:
    return (*items[:index], item, *items[index + 1 :])
