"""Exact matrix arithmetic, and B⁻¹ in factors: the η-vectors of the product form, and the LU factorisation."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from simplexam.model.numbers import ONE, ZERO, Matrix, Number, Vector, dot, matrix_times, minus_product, unit
from simplexam.model.standard import StandardForm
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import SimplexStep

# A right-hand side may depend on the M of an artificial constraint.
Numbers = tuple[Number, ...]


class Eta(NamedTuple):
    """The elementary matrix E: the identity with column `row` replaced by `vector`."""

    row: int
    vector: Vector

    def times(self, column: Vector) -> Vector:
        """E·column."""
        lead = column[self.row]
        return tuple(
            (ZERO if i == self.row else a) + lead * e for i, (a, e) in enumerate(zip(column, self.vector, strict=True))
        )

    def after(self, row: Vector) -> Vector:
        """row·E."""
        return tuple(dot(row, self.vector) if i == self.row else a for i, a in enumerate(row))

    def matrix(self) -> Matrix:
        return transposed(tuple(map(self.times, identity(len(self.vector)))))

    def without(self, row: int) -> Eta:
        """The same step in a system that lacks a row which never held a pivot."""
        return Eta(self.row - (self.row > row), self.vector[:row] + self.vector[row + 1 :])


class LU(NamedTuple):
    """P·A = L·U, where row i of P·A is row `order[i]` of A. Rows are swapped only to avoid a zero."""

    order: tuple[int, ...]
    lower: Matrix
    upper: Matrix

    def solve(self, rhs: Sequence[Number]) -> tuple[Numbers, Numbers]:
        """For A·x = rhs: v with L·v = P·rhs, then x with U·x = v."""
        v = _substitute(self.lower, [rhs[i] for i in self.order], range(len(rhs)))
        return v, _substitute(self.upper, v, range(len(rhs))[::-1])

    def solve_transposed(self, rhs: Sequence[Number]) -> tuple[Numbers, Numbers]:
        """For yᵀ·A = rhsᵀ: v with Uᵀ·v = rhs, then y with Lᵀ·P·y = v."""
        v = _substitute(transposed(self.upper), rhs, range(len(rhs)))
        permuted = _substitute(transposed(self.lower), v, range(len(rhs))[::-1])
        return v, tuple(permuted[self.order.index(i)] for i in range(len(rhs)))


def eta_of(step: SimplexStep) -> Eta:
    return eta_for(step.before.column(step.column), step.before.basis.index(step.leaving))


def eta_for(column: Vector, row: int) -> Eta:
    """The elementary matrix that turns this column into the unit vector of `row`."""
    return Eta(row, tuple((ONE if i == row else -a) / column[row] for i, a in enumerate(column)))


def etas_after(etas: Sequence[Eta], step: SimplexStep) -> list[Eta]:
    """The product form once this step is made."""
    if step.action == "drop":
        return [eta.without(step.before.basis.index(step.column)) for eta in etas]
    return [*etas, eta_of(step)]


def forward(etas: Sequence[Eta], column: Vector) -> list[Vector]:
    """A column, then E₁ times it, then E₂E₁ times it, …"""
    stages = [column]
    for eta in etas:
        stages.append(eta.times(stages[-1]))
    return stages


def backward(etas: Sequence[Eta], row: Vector) -> list[Vector]:
    """A row, then times the last E, then times the last two, …"""
    stages = [row]
    for eta in reversed(etas):
        stages.append(eta.after(stages[-1]))
    return stages


def factorise(matrix: Matrix) -> LU:
    size = len(matrix)
    order, rows = list(range(size)), [list(row) for row in matrix]
    for k in range(size):
        swap = next(i for i in range(k, size) if rows[i][k])
        order[k], order[swap], rows[k], rows[swap] = order[swap], order[k], rows[swap], rows[k]
        for row in rows[k + 1 :]:
            row[k] /= rows[k][k]
            for j in range(k + 1, size):
                row[j] -= row[k] * rows[k][j]
    lower = tuple(tuple(a if j < i else Fraction(i == j) for j, a in enumerate(row)) for i, row in enumerate(rows))
    upper = tuple(tuple(a if j >= i else ZERO for j, a in enumerate(row)) for i, row in enumerate(rows))
    return LU(tuple(order), lower, upper)


def solve_system(square: Sequence[Sequence[Fraction]], rhs: Sequence[Fraction]) -> Vector | None:
    """The x with square·x = rhs, by Gauss–Jordan elimination; None if the matrix is singular."""
    rows = [[*row, b] for row, b in zip(square, rhs, strict=True)]
    for j in range(len(rows)):
        i = next((i for i in range(j, len(rows)) if rows[i][j]), None)
        if i is None:
            return None
        rows[i], rows[j] = rows[j], [a / rows[i][j] for a in rows[i]]
        for k, row in enumerate(rows):
            if k != j and row[j]:
                rows[k] = [minus_product(a, row[j], b) for a, b in zip(row, rows[j], strict=True)]
    return tuple(row[-1] for row in rows)


def rank_one_update(inverse: Matrix, u: Vector, row: int) -> Matrix:
    """(A + u·vᵀ)⁻¹ = A⁻¹ − A⁻¹u·vᵀA⁻¹ / (1 + vᵀA⁻¹u), for v the unit vector of `row`."""
    image = matrix_times(inverse, u)
    return tuple(
        tuple(a - entry * lead / (1 + image[row]) for a, lead in zip(line, inverse[row], strict=True))
        for line, entry in zip(inverse, image, strict=True)
    )


def original_column(form: StandardForm, tableau: Tableau, j: int) -> Vector:
    """a_j, in the rows that the tableau still has."""
    return tuple(form.matrix[i][j] for i in tableau.origins)


def basis_matrix(form: StandardForm, tableau: Tableau) -> Matrix:
    return tuple(tuple(form.matrix[i][j] for j in tableau.basis) for i in tableau.origins)


def identity(size: int) -> Matrix:
    return tuple(unit(i, size) for i in range(size))


def transposed(matrix: Matrix) -> Matrix:
    return tuple(zip(*matrix, strict=True))


def product(left: Matrix, right: Matrix) -> Matrix:
    return tuple(tuple(dot(row, column) for column in transposed(right)) for row in left)


def _substitute(triangle: Matrix, rhs: Sequence[Number], order: range) -> Numbers:
    x: list[Number] = [ZERO] * len(rhs)
    for i in order:
        rest = rhs[i]
        for a, known in zip(triangle[i], x, strict=True):
            rest -= a * known
        x[i] = rest / triangle[i][i]
    return tuple(x)
