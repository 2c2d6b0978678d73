"""The signs of a notation. No other module reads their switches, so tables and sentences cannot disagree."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from simplexam.document import maths
from simplexam.document.notation import Notation
from simplexam.model.numbers import Number
from simplexam.simplex.basis import Position

N = TypeVar("N", int, Fraction, Number)


class Signs:
    """How the page writes a computed tableau, which always maximises and holds z_j − c_j and +z.

    `stated` is the sense of the objective as stated, and `sense` the one on the page. `writing` is "tableau" or
    "dictionary". `improving` is the sign that an improving reduced cost has on the page: "negative" or "positive".
    """

    def __init__(self, notation: Notation, stated: str, *, allows_dictionary: bool = True) -> None:
        self.negated = (notation.minimum if stated == "min" else notation.maximum) == "negated"
        self.sense = "max" if (stated == "max") != self.negated else "min"
        self.writing = notation.form if allows_dictionary else "tableau"
        self.row_is_negated = notation.objective_sign == "c-z" or self.writing == "dictionary"
        self.corner_is_negated = notation.corner == "-z" and self.writing == "tableau"
        self.improving = "negative" if self.as_reduced(1) > 0 else "positive"
        # A row operation then gives the corner only with the opposite multiple of the pivot row.
        self.corner_is_apart = self.writing == "tableau" and self.row_is_negated != self.corner_is_negated
        self._stated_sign = 1 if stated == "max" else -1

    def as_objective(self, number: N) -> N:
        """A computed cost or value, as that of the objective which the page optimises."""
        return number if self.sense == "max" else -number

    def in_row(self, number: N) -> N:
        """A z_j − c_j, a price or a value of the page's objective, with the sign of the objective row."""
        return -number if self.row_is_negated else number

    def as_reduced(self, number: N) -> N:
        """A computed reduced cost as the page shows it."""
        return number if (self.sense == "min") == self.row_is_negated else -number

    def as_corner(self, value: N) -> N:
        return self.as_objective(-value if self.corner_is_negated else value)

    def as_entry(self, number: N) -> N:
        """An entry of the body. A dictionary has it on the other side of the equation."""
        return -number if self.writing == "dictionary" else number

    def printed_sign(self, at: Position) -> int:
        """What the computed number in a position is multiplied by on the page."""
        if at.table == "problem":
            return self._stated_sign if at.row is None else 1
        if at.row is None:
            return self.as_corner(1) if at.column is None else self.as_reduced(1)
        return 1 if at.column is None else self.as_entry(1)

    def row_label(self, name: str) -> str:
        return "-" * self.row_is_negated + name

    def corner_label(self, name: str) -> str:
        return "-" * self.corner_is_negated + name

    def difference(self, z: str, c: str) -> str:
        """A reduced cost as a formula: z − c, or c − z."""
        return f"{c} - {z}" if self.row_is_negated else f"{z} - {c}"

    def worked_difference(self, z: str, c: Number, bracketed: Callable[[str], str] = maths.bracketed) -> str:
        """The same in numbers, where `z` is a sum of products."""
        return f"{maths.number(c)} - {bracketed(z)}" if self.row_is_negated else f"{z} - {maths.factor(c)}"

    def stated_difference(self, z: Fraction, c: Fraction) -> tuple[Fraction, Fraction]:
        """z_j and c_j of the objective as stated, in the order whose difference is the page's reduced cost."""
        return (z, c) if self.as_reduced(self._stated_sign) > 0 else (c, z)


def transport_sign(notation: Notation) -> int:
    """1 where a transportation table tests u + v − c, and −1 for c − u − v."""
    if notation.transport_sign == "auto":
        return 1 if Signs(notation, "min").improving == "positive" else -1
    return 1 if notation.transport_sign == "u+v-c" else -1
