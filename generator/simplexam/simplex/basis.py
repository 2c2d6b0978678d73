"""A tableau that is given rather than reached: that of a basis, its check, and the positions in it."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple

from simplexam.model.errors import require, verify
from simplexam.model.numbers import Vector, dot, finite, matrix_times
from simplexam.model.standard import StandardForm
from simplexam.simplex.factors import basis_matrix, original_column
from simplexam.simplex.tableau import Tableau

STANDINGS = ("optimal", "feasible", "infeasible")


class Position(NamedTuple):
    """An entry of the tableau or of the problem. The row None is the objective, the column None the right side."""

    row: int | None
    column: int | None
    table: Literal["tableau", "problem"] = "tableau"


def entry(form: StandardForm, tableau: Tableau, position: Position) -> Fraction:
    """The number at a position, in the signs of a Tableau: of a maximisation, with z_j − c_j and +z."""
    row, column, table = position
    if table == "problem":
        if row is None:
            return form.constant if column is None else form.costs[column]
        return finite(form.rhs[row]) if column is None else form.matrix[row][column]
    if row is None:
        return finite(tableau.value if column is None else tableau.reduced[column])
    return finite(tableau.rhs[row]) if column is None else tableau.rows[row][column]


def tableau_of(form: StandardForm, basis: Sequence[int]) -> Tableau:
    """The tableau whose rows belong to these columns, in this order."""
    tableau = Tableau.first(form)
    real = set(range(len(form.costs))) - form.artificial
    require(len(basis) == len(real.intersection(basis)) == len(form.rhs), "a basis has one variable for each row")
    for j in basis:
        if j not in tableau.basis:
            rows = [i for i, k in enumerate(tableau.basis) if k not in basis and tableau.rows[i][j]]
            require(bool(rows), "the columns of a basis are independent")
            tableau = tableau.pivot(rows[0], j)
    order = [tableau.basis.index(j) for j in basis]
    rows_in_order = tuple(tableau.rows[i] for i in order)
    return replace(tableau, rows=rows_in_order, rhs=tuple(tableau.rhs[i] for i in order), basis=tuple(basis))


def checked_tableau(form: StandardForm, basis: Sequence[int]) -> Tableau:
    check_tableau(form, tableau := tableau_of(form, basis))
    return tableau


def check_tableau(form: StandardForm, tableau: Tableau) -> None:
    """Verify every entry by multiplying back, which owes nothing to the pivots that made it."""
    basis, x = basis_matrix(form, tableau), values_of(tableau)
    basic_costs = [form.costs[j] for j in tableau.basis]
    for j, cost in enumerate(form.costs):
        column = tableau.column(j)
        original = original_column(form, tableau, j)
        verify(matrix_times(basis, column) == original, "B times a column of the tableau is that of A")
        verify(dot(basic_costs, column) - cost == tableau.reduced[j], "a reduced cost is c_B B⁻¹a_j − c_j")
    verify(matrix_times(form.matrix, x) == form.rhs, "the basic solution solves the equations")
    verify(dot(form.costs, x) + form.constant == tableau.value, "the corner holds the objective's value")


def values_of(tableau: Tableau) -> Vector:
    return tuple(map(finite, tableau.values()))


def standing(tableau: Tableau) -> str:
    """One of STANDINGS."""
    return "infeasible" if not tableau.is_feasible() else "optimal" if tableau.is_dual_feasible() else "feasible"


def on_a_bound(tableau: Tableau) -> list[int]:
    """The basic variables that make the solution degenerate."""
    pairs = zip(tableau.basis, tableau.rhs, strict=True)
    return [j for j, value in pairs if not value or (tableau.upper[j] is not None and value == tableau.upper[j])]
