"""Every choice of as many columns as there are equations, and its basic solution."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from simplexam.model.errors import verify
from simplexam.model.numbers import ONE, ZERO, Vector, matrix_times, minus_product
from simplexam.model.problem import Problem
from simplexam.model.standard import with_slacks
from simplexam.simplex.factors import solve_system


class BasicSolution(NamedTuple):
    """`x` holds the problem's variables and then the slacks; it is None where the columns are dependent."""

    columns: tuple[int, ...]
    x: Vector | None

    @property
    def is_feasible(self) -> bool:
        return self.x is not None and min(self.x) >= 0

    @property
    def is_degenerate(self) -> bool:
        return self.x is not None and any(not self.x[j] for j in self.columns)


@lru_cache(maxsize=64)
def choices(problem: Problem) -> tuple[BasicSolution, ...]:
    """In lexicographic order. Each is solved by elimination, and checked by its determinant and by substitution."""
    matrix = with_slacks(problem)
    found = []
    for columns in combinations(range(len(matrix[0])), problem.m):
        square = [[row[j] for j in columns] for row in matrix]
        values = solve_system(square, problem.rhs)
        verify((values is None) == (_determinant(square) == 0), "a basis has a non-zero determinant")
        x = None
        if values is not None:
            x = tuple(values[columns.index(j)] if j in columns else ZERO for j in range(len(matrix[0])))
            verify(matrix_times(matrix, x) == problem.rhs, "a basic solution solves the equations")
            verify((min(x) >= 0) == problem.allows(x[: problem.n]), "a non-negative solution is feasible")
        found.append(BasicSolution(columns, x))
    return tuple(found)


def vertices(problem: Problem) -> dict[Vector, list[int]]:
    """Each vertex with the positions of its bases among the `choices`."""
    found: dict[Vector, list[int]] = {}
    for position, choice in enumerate(choices(problem)):
        if choice.x and choice.is_feasible:
            found.setdefault(choice.x[: problem.n], []).append(position)
    return found


def _determinant(square: Sequence[Sequence[Fraction]]) -> Fraction:
    """By expansion along the last column, which is most often a slack's."""
    total = ZERO if square else ONE
    for i, row in enumerate(square):
        if row[-1]:
            minor = _determinant([other[:-1] for k, other in enumerate(square) if k != i])
            total = minus_product(total, row[-1] if (len(square) - i) % 2 == 0 else -row[-1], minor)
    return total
