"""Constraints multiplied and added up, one under another."""

from collections.abc import Sequence
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Cell, Table, cell
from simplexam.document.text import Math
from simplexam.explain.statement import terms
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols
from simplexam.model.numbers import ZERO, Vector
from simplexam.model.problem import MIRRORED, Constraint, Problem
from simplexam.simplex.certificates import combination


def multiple(row: Constraint, factor: Fraction) -> Constraint:
    relation = row.relation if factor > 0 else MIRRORED[row.relation]
    return Constraint(tuple(factor * a for a in row.coefficients), relation, factor * row.rhs)


def added(rows: Sequence[Constraint]) -> Constraint:
    """For equations, and inequalities that all point one way."""
    left = tuple(sum(column, ZERO) for column in zip(*(row.coefficients for row in rows), strict=True))
    relation = next((row.relation for row in rows if row.relation != "="), rows[0].relation)
    return Constraint(left, relation, sum((row.rhs for row in rows), ZERO))


def implied(problem: Problem, multipliers: Vector) -> Constraint:
    """The sum for the multipliers of a certificate, which turn every inequality to ≤."""
    left, right = combination(problem, multipliers)
    return Constraint(left, "<=", right)


def sum_table(lines: Sequence[tuple[Cell, Constraint]], names: Sequence[str]) -> Table:
    """Each row after its label. The last is the sum, under a rule."""
    rows = tuple(
        (label, cell(r"\quad"), *terms(a, names), cell(f"{{}} {maths.RELATIONS[relation]} {{}}"), cell(maths.number(b)))
        for label, (a, relation, b) in lines
    )
    return Table(rows, "llr" + "cr" * len(names), frozenset({len(rows) - 1}), tight=True)


def summed(problem: Problem, multipliers: Vector, total: Constraint, style: Style) -> Table:
    """The multiples of the constraints, over their `total`."""
    lines = [
        (style.cell("task.sum.row", number=i, factor=Math(maths.factor(y))), multiple(row, y))
        for i, (y, row) in enumerate(zip(multipliers, problem.constraints, strict=True), 1)
        if y
    ]
    return sum_table([*lines, (style.cell("task.sum.total"), total)], Symbols(problem, style.notation).own)
