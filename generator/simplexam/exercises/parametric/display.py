"""Problems and tableaux with t in them: the usual layouts, with the parameter's row or column."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Keep, Table, cell
from simplexam.document.text import Math
from simplexam.exercises.parametric.solve import moving_costs, part
from simplexam.exercises.shared.spans import inside, is_point
from simplexam.explain.layouts import tables
from simplexam.explain.layouts.fitting import fitted
from simplexam.explain.layouts.tables import Marks
from simplexam.explain.statement import statement, terms
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols, equals
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import ONE, Number, split, with_m
from simplexam.model.parameter import ParametricProblem
from simplexam.model.problem import FREE, Bound
from simplexam.simplex.tableau import Tableau


class WithParameter:
    """Writes what depends on t, in the letters of one problem. `say` gives the kind's sentences."""

    def __init__(self, posed: ParametricProblem, style: Style) -> None:
        self.posed, self.style, self.symbols = posed, style, Symbols(posed.base, style.notation)
        self.t, self.z = self.symbols.parameter, self.symbols.objective
        versions = posed.moving, posed.base.sense
        self.say = style.topic("parametric", *versions, t=Math(self.t), z=Math(self.z))

    def number(self, number: Number) -> str:
        """3 − 2t, or 2t − 3."""
        constant, slope = split(number)
        return maths.linear([(constant, ""), (slope, self.t)][:: -1 if constant < 0 < slope else 1])

    def row(self, numbers: Iterable[Number]) -> str:
        return maths.row(map(self.number, numbers))

    def within(self, span: Bound, closed: Sequence[bool] = (True, True)) -> Math:
        """t ∈ [0, 2], or t = 2."""
        if is_point(span):
            return equals(self.t, inside(span))
        return Math(rf"{self.t} \in " + (r"\mathbb{R}" if span == FREE else self.style.interval(*span, closed)))

    def factored(self, numbers: Sequence[Number], names: Sequence[str]) -> tuple[list[Fraction], list[str]]:
        """The terms of a sum, each as a plain coefficient and a name that holds the rest: 1 and (3 − 2t) x₁."""
        pairs = []
        for number, name in zip(numbers, names, strict=True):
            constant, slope = split(number)
            if constant and slope:
                pairs.append((ONE, rf"{maths.bracketed(self.number(number))}\, {name}"))
            else:
                pairs.append((slope, rf"{self.t}\, {name}") if slope else (constant, name))
        return [factor for factor, _ in pairs], [name for _, name in pairs]

    def programme(self, *, general: bool = False) -> Keep:
        """The problem as stated. `general` costs are c₁, c₂."""
        posed, base, own = self.posed, self.posed.base, self.symbols.own
        table, *signs = statement(base, self.style).blocks
        assert isinstance(table, Table)
        goal, *rows = table.rows
        if posed.moving == "rhs":
            sides = map(self.number, map(with_m, base.rhs, posed.slopes))
            rows = [(*row[:-1], cell(side)) for row, side in zip(rows, sides, strict=True)]
        else:
            factors, names = self.factored(list(map(with_m, base.objective, posed.slopes)), own)
            if general:
                factors, names = [ONE] * base.n, [f"{c} {x}" for c, x in zip(self.costs, own, strict=True)]
            moved = statement(replace(base, objective=tuple(factors)), self.style, names).blocks[0]
            assert isinstance(moved, Table)
            goal, table = moved.rows[0], _beside_signs(table, names[1:], 4)
        return Keep((table._replace(rows=(goal, *rows)), *signs))

    @property
    def costs(self) -> list[str]:
        return [maths.indexed(self.symbols.vector("c"), j + 1) for j in range(self.posed.base.n)]

    def tableau(self, view: PhaseView, tableau: Tableau, marks: Marks) -> list[Block]:
        if view.writing == "dictionary":
            return [self._dictionary(view, tableau, marks)]
        return fitted((self._with_column if self.posed.moving == "rhs" else self._with_row)(view, tableau, marks))

    def _with_column(self, view: PhaseView, tableau: Tableau, marks: Marks) -> Table:
        columns = [tables.column_of(view, tableau, j) for j in view.columns]
        sides = [tables.rhs_of(view, part(tableau, 0)), tables.rhs_of(view, part(tableau, 1))._replace(head=self.t)]
        return tables.framed(view, tableau, [columns, sides], marks)

    def _with_row(self, view: PhaseView, tableau: Tableau, marks: Marks) -> Table:
        def shown(power: int) -> Table:
            own = part(tableau, power)
            return tables.show(view, own, marks._replace(step=marks.step and marks.step._replace(before=own)))

        table, priced = shown(0), view.notation.cost_column
        at = 1 + priced + len(tableau.rows) * (view.notation.objective_row == "bottom")
        added = list(shown(1).rows[at])
        added[priced] = cell(self.t)
        if table.ruled_columns and isinstance(note := added[-1].text[0], Math):
            added[-1] = cell(note.tex.replace("_{0}", f"_{{{self.t}}}"))
        rows = [list(row) for row in (*table.rows[: at + 1], added, *table.rows[at + 1 :])]
        if priced:
            costs = [cell(self.number(view.as_objective(c))) for c in moving_costs(self.posed, view.form)[0]]
            rows[0][2 : 2 + len(view.columns)] = [costs[j] for j in view.columns]
            for i, j in enumerate(tableau.basis, 2 if view.notation.objective_row == "bottom" else 4):
                rows[i][0] = costs[j]
        rules = frozenset(k + (k > at) for k in table.rules_above)
        return table._replace(rows=tuple(map(tuple, rows)), rules_above=rules)

    def _dictionary(self, view: PhaseView, tableau: Tableau, marks: Marks) -> Table:
        table, top = tables.dictionary(view, part(tableau, 0), marks), view.notation.objective_row == "top"
        rows, at = [list(row) for row in table.rows], 0 if top else -1
        rows[at][2] = cell(self.number(view.value(tableau)))
        for i, value in enumerate(tableau.rhs):
            rows[i + top][2] = cell(self.number(value), rows[i + top][2].mark)
        free = [j for j in view.columns if j not in tableau.basis]
        factors, names = self.factored([view.reduced(tableau, j) for j in free], [view.names[j] for j in free])
        cells: list[Cell] = terms(factors, names, leading=False, marks=[marks.at(None, j) for j in free])
        rows[at][3 : 3 + len(cells)] = cells
        table = _beside_signs(table, names, 4)
        return table._replace(rows=tuple(map(tuple, rows)))


def _beside_signs(table: Table, names: Sequence[str], first: int) -> Table:
    """A bracket widens its column, and a term set flush right would drift away from its sign.

    The terms with these names stand in every other column, from the `first`.
    """
    align = list(table.align)
    for k, name in enumerate(names):
        if name.startswith(("(", r"\left(")):
            align[first + 2 * k] = "l"
    return table._replace(align="".join(align))
