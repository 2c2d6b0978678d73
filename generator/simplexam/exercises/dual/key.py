"""How the dual is made, and which relation goes with which sign."""

from collections.abc import Sequence
from itertools import zip_longest

from simplexam.document import maths
from simplexam.document.blocks import Cell, Keep, Table, cell
from simplexam.document.text import Math
from simplexam.explain.statement import ranges
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols
from simplexam.model.problem import Problem
from simplexam.simplex.duality import dual_of


def correspondence(problem: Problem, style: Style) -> Keep:
    dual, symbols = dual_of(problem), DualSymbols(problem, style)

    def relations(source: Problem) -> list[Cell]:
        return [
            style.cell("dual.table.row", number=i, relation=Math(maths.RELATIONS[row.relation]))
            for i, row in enumerate(source.constraints, 1)
        ]

    def signs(source: Problem, names: Sequence[str]) -> list[Cell]:
        return [cell(ranges([name], [bound])[0]) for name, bound in zip(names, source.bounds, strict=True)]

    header = [style.cell(f"dual.table.{key}") for key in ("constraint", "dual_variable", "variable", "dual_constraint")]
    columns = (relations(problem), signs(dual, symbols.own), signs(problem, symbols.primal.own), relations(dual))
    rows = (tuple(header), *zip_longest(*columns, fillvalue=Cell()))
    table = Table(rows, "cccc", frozenset({0, 1, len(rows)}), frozenset({0, 2, 4}))
    return Keep((prose(style.say(f"dual.make.{problem.sense}"), style.topic("dual.make").once("rule")), table))
