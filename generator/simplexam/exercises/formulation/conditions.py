"""The rows of a story that stand in no table: a limit on one product, on all together, or on one against another."""

from typing import NamedTuple

from simplexam.model.numbers import Vector
from simplexam.model.outline import Range
from simplexam.model.problem import Constraint, Relation
from simplexam.model.stream import Stream

# As often as each is to be drawn.
SORTS = ("ratio", "ratio", "ratio", "total", "total", "single")
# The multiples that the catalogues have a word for.
FACTORS = (1, 2, 3)


class RowOutline(NamedTuple):
    cells: tuple[Range, ...]
    relation: Relation
    rhs: Range


def drawn(sort: str, relation: Relation, n: int, most: int, stream: Stream) -> RowOutline:
    """`most` is the largest plausible amount of one product."""
    if sort == "total":
        return RowOutline(((1, 1),) * n, relation, (most // 4 + 1, most))
    # A ratio has an allowance, since zero on the right would make the first vertex degenerate.
    entries, rhs = ([1, -stream.choice(FACTORS)], (1, 6)) if sort == "ratio" else ([1], (2, most // 2))
    return RowOutline(tuple((a, a) for a in stream.shuffled([*entries, *[0] * n][:n])), relation, rhs)


def sort_of(row: Constraint) -> str | None:
    """One of SORTS, or None if no sentence says this row."""
    terms = sorted(filter(None, row.coefficients))
    if len(terms) == 2 and -terms[0] in FACTORS and terms[1] == 1 and row.rhs > 0:
        return "ratio"
    if row.relation == "=" or set(terms) != {1}:
        return None
    return {len(row.coefficients): "total", 1: "single"}.get(len(terms))


def compared(coefficients: Vector) -> tuple[int, int]:
    """The two variables of a ratio: the one that is limited, and the one that it is measured against."""
    return coefficients.index(max(coefficients)), coefficients.index(min(coefficients))
