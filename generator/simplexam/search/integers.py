"""Linear algebra in plain integers, which a search can afford where fractions would be too slow."""

from collections.abc import Iterable
from operator import mul

from simplexam.model.problem import Relation

Rows = list[list[int]]
# A constraint: its coefficients, its relation and its right-hand side.
Row = tuple[list[int], Relation, int]


def dot(left: Iterable[int], right: Iterable[int]) -> int:
    """The shorter vector is taken to go on with zeros."""
    return sum(map(mul, left, right))


def pivoted(matrix: Rows, pivots: Iterable[tuple[int, int]], determinant: int = 1) -> tuple[Rows, int]:
    """The condensed tableau after pivots in these rows and columns, and the determinant of its basis.

    The entries are right up to their signs, once divided by the determinant. That is 0 if a pivot is.
    """
    body = matrix
    for r, c in pivots:
        lead = body[r]
        if not lead[c]:
            return body, 0
        after = [[(a * lead[c] - row[c] * b) // determinant for a, b in zip(row, lead, strict=True)] for row in body]
        for row, old in zip(after, body, strict=True):
            row[c] = -old[c]
        after[r] = [*lead[:c], determinant, *lead[c + 1 :]]
        body, determinant = after, lead[c]
    return body, determinant


def is_solvable(rows: Rows) -> bool:
    """Whether some x ≥ 0 has a·x ≤ b in every row, where b comes last. The dual method under Bland's rule decides."""
    n = len(rows[0]) - 1
    free, basic, determinant = list(range(n)), list(range(n, n + len(rows))), 1
    while negative := [i for i, row in enumerate(rows) if row[n] < 0]:
        lead = rows[r := min(negative, key=basic.__getitem__)]
        if not (columns := [j for j in range(n) if lead[j] < 0]):
            return False
        pivot = -lead[c := min(columns, key=free.__getitem__)]
        after = [[-b for b in lead] if i == r else row.copy() for i, row in enumerate(rows)]
        for row in after[:r] + after[r + 1 :]:
            factor = row[c]
            for j, b in enumerate(lead):
                row[j] = (row[j] * pivot + factor * b) // determinant
            row[c] = factor
        after[r][c] = -determinant
        rows, determinant, free[c], basic[r] = after, pivot, basic[r], free[c]
    return True
