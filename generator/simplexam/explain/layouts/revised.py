"""The revised simplex method, which keeps B⁻¹ in place of the tableau: as a matrix, or in product form.

These layouts compute what they print the way the student does, and stop if it differs from the solved tableau.
"""

import re

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, Mark, Table, cell, listed
from simplexam.document.text import Math, Text
from simplexam.explain.layouts import tables
from simplexam.explain.layouts.fitting import fitted
from simplexam.explain.layouts.tableau import Layout, Stage
from simplexam.explain.layouts.tables import Column
from simplexam.explain.style import prose
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import Number, Vector, dot, finite, matrix_times
from simplexam.simplex import factors
from simplexam.simplex.factors import Numbers
from simplexam.simplex.given_basis import eliminated
from simplexam.simplex.tableau import Tableau


def basic_costs(view: PhaseView, tableau: Tableau) -> Vector:
    return tuple(finite(view.cost(j)) for j in tableau.basis)


def prices_of(view: PhaseView, tableau: Tableau) -> Vector:
    """c_B·B⁻¹ for the objective that the page optimises."""
    return tuple(map(view.as_objective, tableau.prices(view.form, view.phase.costs)))


def column_name(view: PhaseView, j: int | str) -> str:
    """a_j for a column or for a letter that stands for any; A_j where the variables have the letter a."""
    taken = any(re.match(r"a(?![A-Za-z])", name) for name in view.names)
    return maths.indexed("A" if taken else "a", j if isinstance(j, str) else tables.index_of(view, j))


def pricing(stage: Stage, prices: Vector) -> list[Block]:
    """The reduced cost of each non-basic column, written out. With all prices zero there is nothing to multiply."""
    view, tableau = stage.view, stage.tableau
    rows, results = [], []
    for j in tableau.non_basic():
        column, cost = factors.original_column(view.form, tableau, j), view.cost(j)
        reduced = view.in_row(dot(prices, column) - cost)
        verify(reduced == view.reduced(tableau, j), "pricing gives the tableau's reduced cost")
        name, work = view.reduced_name(tables.index_of(view, j)), maths.products(prices, column)
        mark: Mark = "line" if j == stage.marks.column and not view.dual else "plain"
        parts = (name, "{}={}", view.worked_difference(work, cost), "{}={}", maths.number(reduced))
        rows.append(tuple(cell(part, mark) for part in parts))
        results.append(f"{name} = {maths.number(reduced)}")
    if not rows:
        return []
    return [Table(tuple(rows), "rclcr", tight=True) if any(prices) else listed(*results)]


def data_legend(view: PhaseView) -> Text:
    """The prices and the reduced costs, in every layout that works from the basis matrix."""
    column = column_name(view, "j")
    difference = view.difference(rf"{view.y}^{{\top}} {column}", f"{view.c}_j")
    rule = Math(f"{view.reduced_name()} = {difference}")
    return view.topic("layouts").once("data", view.scope, rule=rule, column=Math(column))


def basis_line(view: PhaseView, tableau: Tableau) -> Text:
    return view.style.say("layouts.basis", basis=Math(maths.row(view.names[j] for j in tableau.basis)))


class Revised(Layout):
    def legend(self, view: PhaseView) -> list[Text]:
        return [data_legend(view), view.topic("layouts").once("revised.legend", view.y)]

    def procedure(self, view: PhaseView) -> list[Text]:
        return [view.say.once("legend.operations", view.writing)]

    def stage(self, stage: Stage) -> list[Block]:
        view, tableau, entering = stage.view, stage.tableau, stage.marks.column
        inverse, prices = tableau.inverse(view.form), prices_of(view, tableau)
        say, inverted = view.topic("layouts.revised"), view.symbols.matrix + "^{-1}"
        beside: list[list[Column]] = []
        blocks: list[Block] = [
            prose(*stage.lead, say("prices", prices=Math(maths.row(prices)))),
            *pricing(stage, prices),
        ]
        sentences = list(stage.first)
        if entering is not None:
            name = column_name(view, entering)
            column = factors.original_column(view.form, tableau, entering)
            image = matrix_times(inverse, column)
            verify(image == tableau.column(entering), "B⁻¹ times the column is the tableau's column")
            before, after = Math(maths.transposed(column)), Math(maths.transposed(image))
            key = "same_column" if image == column else "column"
            sentences.append(say(key, variable=view.name(entering), name=Math(name), before=before, after=after))
            beside.append(
                [tables.column_of(view, stage.written or tableau, entering)._replace(head=f"{inverted} {name}")]
            )
        return [*blocks, prose(*sentences, *stage.second), *self._table(stage, *beside)]

    def arrival(self, stage: Stage) -> list[Block]:
        return [prose(*stage.lead), *self._table(stage)]

    def _table(self, stage: Stage, *beside: list[Column]) -> list[Block]:
        view, tableau = stage.view, stage.tableau
        by_column, inverted = factors.transposed(tableau.inverse(view.form)), view.symbols.matrix + "^{-1}"
        heads = [inverted if i == (len(by_column) - 1) // 2 else "" for i in range(len(by_column))]

        def shown(head: str, body: Numbers, foot: Number) -> Column:
            return Column(head, list(map(maths.number, body)), maths.number(view.in_row(foot)))

        groups = [
            list(map(shown, heads, by_column, prices_of(view, tableau))),
            [shown(f"{inverted} b", tableau.rhs, view.value(tableau))],
        ]
        label = rf"{view.row_label(view.y)}^{{\top}},\, {view.row_label(view.objective)}"
        return [*fitted(tables.framed(view, tableau, [*groups, *beside], stage.marks, label=label))]


class ProductForm(Layout):
    """A stage is half a page, so the pricing, the column and the update are each kept whole on their own."""

    whole = False

    def __init__(self) -> None:
        self._etas: list[factors.Eta] = []
        self._last: Tableau | None = None

    def legend(self, view: PhaseView) -> list[Text]:
        return [data_legend(view), view.topic("layouts").once("product.legend")]

    def procedure(self, view: PhaseView) -> list[Text]:
        return [view.topic("layouts").once("product.procedure", r=Math(view.symbols.vector("r")))]

    def stage(self, stage: Stage) -> list[Block]:
        view, tableau, entering, step = stage.view, stage.tableau, stage.marks.column, stage.marks.step
        if self._last is None and view.given:
            _, self._etas = eliminated(view.form, view.trace.settings.basis)
        etas, say, count = self._etas, view.topic("layouts.product"), len(self._etas)
        self._last = tableau
        rows = factors.backward(etas, basic_costs(view, tableau))
        costs = rf"{view.c}^{{\top}}_B"
        chain = [f"{costs} {eta_product(count, count - k + 1)} = {maths.row(row)}" for k, row in enumerate(rows)]
        chain[-1] = rf"{view.y}^{{\top}} = {chain[-1]}"
        lead = [*stage.lead, basis_line(view, tableau)]
        prices: list[Block] = [prose(*lead, say("first_prices", prices=Math(chain[-1])))]
        if etas:
            prices = [prose(*lead, say("prices")), listed(*chain)]
        priced = (*prices, *pricing(stage, rows[-1]))
        if entering is None:
            if step:
                self._etas = factors.etas_after(etas, step)
            return [Keep((*priced, prose(*stage.first, *stage.second)))]
        name = column_name(view, entering)
        columns = factors.forward(etas, factors.original_column(view.form, tableau, entering))
        verify(columns[-1] == tableau.column(entering), "the η-vectors give the tableau's column")
        if etas:
            chain = [f"{eta_product(k, 1)} {name} = {maths.column(column)}" for k, column in enumerate(columns)]
            sentence = prose(*stage.first, say("column", variable=view.name(entering)))
            updated, choice = [Keep((sentence, listed(*chain, f"x_B = {maths.column(tableau.rhs)}")))], stage.second
        else:
            given = {"column": f"{name} = {maths.transposed(columns[0])}", "values": maths.transposed(tableau.rhs)}
            unchanged = say("first_column", variable=view.name(entering), **{k: Math(v) for k, v in given.items()})
            updated, choice = [], [*stage.first, unchanged, *stage.second]
        if not step:
            return [Keep(priced), *updated, *([prose(*choice)] if choice else [])]
        self._etas = factors.etas_after(etas, step)
        eta, rhs = self._etas[-1], tuple(map(finite, tableau.rhs))
        verify(eta.times(rhs) == step.after.rhs, "the last η-vector updates b")
        update = [
            rf"\eta_{{{count + 1}}} = {maths.column(eta.vector)}",
            f"x_B = E_{{{count + 1}}} {maths.column(rhs)} = {maths.column(eta.times(rhs))}",
        ]
        pivot = prose(*choice, say("eta", row=eta.row + 1))
        return [Keep(priced), *updated, Keep((pivot, listed(*update)))]

    def arrival(self, stage: Stage) -> list[Block]:
        return [prose(*stage.lead, basis_line(stage.view, stage.tableau))]

    def closing(self, view: PhaseView) -> list[Block]:
        if not self._etas or self._last is None:
            return []
        total = factors.identity(len(self._last.rows))
        for eta in self._etas:
            total = factors.product(eta.matrix(), total)
        basis = factors.basis_matrix(view.form, self._last)
        verify(factors.product(total, basis) == factors.identity(len(basis)), "the elementary matrices give B⁻¹")
        each = [f"E_{{{k}}} = {maths.matrix(eta.matrix())}" for k, eta in enumerate(self._etas, 1)]
        whole, name = eta_product(len(self._etas), 1), view.symbols.matrix
        check = [f"{whole} = {maths.matrix(total)}", f"{name} = {maths.matrix(basis)}", rf"{whole} \cdot {name} = I"]
        return [Keep((prose(view.topic("layouts.product")("check")), listed(*each), listed(*check)))]


def eta_product(last: int, first: int) -> str:
    """E_last ⋯ E_first; nothing if the range is empty."""
    names = [f"E_{{{k}}}" for k in range(last, first - 1, -1)]
    return " ".join(names if len(names) <= 3 else [names[0], r"\cdots", names[-1]])
