"""Layouts that keep B⁻¹ in place of the tableau: the revised method and the product form.

They compute what they print the way the student does, and stop if it differs from the engine's tableau.
"""

from __future__ import annotations

import re

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, Mark, Table, cell, listed
from simplexam.document.text import Math, Text
from simplexam.engine import factors
from simplexam.engine.tableau import Tableau
from simplexam.explain import tables
from simplexam.explain.fitting import fitted
from simplexam.explain.frame import Frame
from simplexam.explain.layouts import Layout, Stage
from simplexam.explain.tables import Column
from simplexam.explain.voice import prose
from simplexam.model.errors import verify
from simplexam.model.numbers import Vector, dot, finite


def basic_costs(frame: Frame, tableau: Tableau) -> Vector:
    return tuple(finite(frame.cost(j)) for j in tableau.basis)


def index_of(frame: Frame, j: int) -> str:
    """The subscript of a column's a and c: its number, or its name where the name does not show the number."""
    number = frame.form.variables[j].number
    return str(number) if frame.names[j] == maths.indexed("x", number) else frame.names[j]


def column_name(frame: Frame, index: str) -> str:
    """a_j, or A_j where the variables have the letter a."""
    taken = any(re.match(r"a(?![A-Za-z])", name) for name in frame.names)
    return maths.indexed("A" if taken else "a", index)


def pricing(stage: Stage, prices: Vector) -> list[Block]:
    """The reduced cost of each non-basic column, written out."""
    frame, tableau = stage.frame, stage.tableau
    rows = []
    for j in tableau.non_basic():
        column, cost = factors.original_column(frame.form, tableau, j), frame.cost(j)
        reduced = (dot(prices, column) - cost) * frame.row_sign
        verify(reduced == frame.reduced(tableau, j), "pricing gives the tableau's reduced cost")
        total = maths.products(prices, column)
        work = f"{total} - {maths.factor(cost)}"
        if frame.row_sign < 0:
            work = f"{maths.number(cost)} - {maths.bracketed(total)}"
        mark: Mark = "line" if j == stage.marks.column and not frame.dual else "plain"
        parts = (frame.reduced_name(index_of(frame, j)), "{}={}", work, "{}={}", maths.number(reduced))
        rows.append(tuple(cell(part, mark) for part in parts))
    return [Table(tuple(rows), "rclcr", tight=True)] if rows else []


def data_legend(frame: Frame, prices: str) -> list[Text]:
    column = column_name(frame, "j")
    dot_product = f"{prices} {column}"
    rule = f"{dot_product} - c_j" if frame.row_sign > 0 else f"c_j - {dot_product}"
    whole = Math(f"{frame.reduced_name()} = {rule}")
    return [frame.voice.say("layouts.data", rule=whole, column=Math(column), z=Math(frame.objective))]


def basis_line(frame: Frame, tableau: Tableau) -> Text:
    return frame.voice.say("layouts.basis", basis=Math(maths.row(frame.names[j] for j in tableau.basis)))


class Revised(Layout):
    def legend(self, frame: Frame) -> list[Text]:
        u = frame.symbols.vector("u")
        return [frame.voice.say("layouts.revised.legend", z=Math(frame.objective), u=Math(u)), *data_legend(frame, u)]

    def procedure(self, frame: Frame) -> list[Text]:
        return [frame.say("legend.operations")]

    def stage(self, stage: Stage) -> list[Block]:
        frame, tableau, entering = stage.frame, stage.tableau, stage.marks.column
        inverse = tableau.inverse(frame.form)
        by_column = factors.transposed(inverse)
        prices = tuple(dot(basic_costs(frame, tableau), column) for column in by_column)
        sign, minus, u = frame.row_sign, "-" * (frame.row_sign < 0), frame.symbols.vector("u")
        heads = ["B^{-1}" if i == (len(inverse) - 1) // 2 else "" for i in range(len(inverse))]
        groups = [
            [
                Column(head, list(map(maths.number, column)), maths.number(price * sign))
                for head, column, price in zip(heads, by_column, prices, strict=True)
            ],
            [Column("B^{-1} b", list(map(maths.number, tableau.rhs)), maths.number(frame.value(tableau) * sign))],
        ]
        blocks: list[Block] = [
            prose(*stage.lead, frame.voice.say("layouts.revised.prices", u=Math(u), prices=Math(maths.row(prices)))),
            *pricing(stage, prices),
        ]
        sentences = list(stage.first)
        if entering is not None:
            name = column_name(frame, index_of(frame, entering))
            column = factors.original_column(frame.form, tableau, entering)
            image = tuple(dot(row, column) for row in inverse)
            verify(image == tableau.column(entering), "B⁻¹ times the column is the tableau's column")
            before, after = Math(maths.row(column) + r"^{\top}"), Math(maths.row(image) + r"^{\top}")
            sentences.append(frame.voice.say("layouts.revised.column", name=Math(name), before=before, after=after))
            groups.append([tables.column_of(frame, tableau, entering)._replace(head=f"B^{{-1}} {name}")])
        label = rf"{minus}{u},\, {minus}{frame.objective}"
        table = tables.framed(frame, tableau, groups, stage.marks, label=label)
        return [*blocks, prose(*sentences, *stage.second), *fitted(table)]


class ProductForm(Layout):
    """A stage is half a page, so the pricing, the column and the update are each kept whole on their own."""

    whole = False

    def __init__(self) -> None:
        self._etas: list[factors.Eta] = []
        self._last: Tableau | None = None

    def legend(self, frame: Frame) -> list[Text]:
        u = frame.symbols.vector("u")
        return [frame.voice.say("layouts.product.legend", u=Math(u)), *data_legend(frame, u)]

    def procedure(self, frame: Frame) -> list[Text]:
        return [frame.voice.say("layouts.product.procedure")]

    def stage(self, stage: Stage) -> list[Block]:
        frame, tableau, (_, entering, step) = stage.frame, stage.tableau, stage.marks
        etas, say, count = self._etas, frame.voice.say, len(self._etas)
        self._last = tableau
        topic = "layouts.product." + ("" if etas else "first_")
        rows = factors.backward(etas, basic_costs(frame, tableau))
        chain = [f"c_B {_factors(count, count - k + 1)} = {maths.row(row)}" for k, row in enumerate(rows)]
        u = frame.symbols.vector("u")
        chain[-1] = f"{u} = {chain[-1]}"
        lead = prose(*stage.lead, basis_line(frame, tableau), say(f"{topic}prices", u=Math(u)))
        priced = (lead, listed(*chain), *pricing(stage, rows[-1]))
        if entering is None:
            if step:
                self._etas = factors.etas_after(etas, step)
            return [Keep((*priced, prose(*stage.first, *stage.second)))]
        name = column_name(frame, index_of(frame, entering))
        columns = factors.forward(etas, factors.original_column(frame.form, tableau, entering))
        verify(columns[-1] == tableau.column(entering), "the η-vectors give the tableau's column")
        chain = [f"{_factors(k, 1)} {name} = {maths.column(column)}" for k, column in enumerate(columns)]
        updated = (prose(*stage.first, say(f"{topic}column")), listed(*chain, f"x_B = {maths.column(tableau.rhs)}"))
        blocks: list[Block] = [Keep(priced), Keep(updated)]
        if not step:
            return [Keep(priced), Keep((*updated, prose(*stage.second)))] if stage.second else blocks
        self._etas = factors.etas_after(etas, step)
        eta, rhs = self._etas[-1], tuple(map(finite, tableau.rhs))
        verify(eta.times(rhs) == step.after.rhs, "the last η-vector updates b")
        update = [
            rf"\eta_{{{count + 1}}} = {maths.column(eta.vector)}",
            f"x_B = E_{{{count + 1}}} {maths.column(rhs)} = {maths.column(eta.times(rhs))}",
        ]
        return [*blocks, Keep((prose(*stage.second, say("layouts.product.eta", row=eta.row + 1)), listed(*update)))]

    def closing(self, frame: Frame) -> list[Block]:
        if not self._etas or self._last is None:
            return []
        total = factors.identity(len(self._last.rows))
        for eta in self._etas:
            total = factors.product(eta.matrix(), total)
        basis = factors.basis_matrix(frame.form, self._last)
        verify(factors.product(total, basis) == factors.identity(len(basis)), "the elementary matrices give B⁻¹")
        each = [f"E_{{{k}}} = {maths.matrix(eta.matrix())}" for k, eta in enumerate(self._etas, 1)]
        whole = _factors(len(self._etas), 1)
        check = [f"{whole} = {maths.matrix(total)}", f"B = {maths.matrix(basis)}", rf"{whole} \cdot B = I"]
        return [Keep((frame.voice.paragraph("layouts.product.check"), listed(*each), listed(*check)))]


def _factors(last: int, first: int) -> str:
    """E_last ⋯ E_first; nothing if the range is empty."""
    names = [f"E_{{{k}}}" for k in range(last, first - 1, -1)]
    return " ".join(names if len(names) <= 3 else [names[0], r"\cdots", names[-1]])
