"""Linear sums of named variables, and the rows that compare them. Every coefficient is whole."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from simplexam.document import maths
from simplexam.model.problem import Relation


def symbol(name: str) -> str:
    """A name is a letter and perhaps an index."""
    return maths.indexed(name[0], name[1:]) if name[1:] else name


@dataclass(frozen=True, slots=True)
class LinearSum:
    """Coefficients by name, in the order in which they were written. The constant has the name ""."""

    terms: tuple[tuple[str, int], ...] = ()

    def __add__(self, other: LinearSum | int) -> LinearSum:
        return total((self, other))

    def __radd__(self, other: int) -> LinearSum:
        return total((other, self))

    def __sub__(self, other: LinearSum | int) -> LinearSum:
        return total((self, -1 * other))

    def __rsub__(self, other: int) -> LinearSum:
        return total((other, -1 * self))

    def __rmul__(self, factor: int) -> LinearSum:
        return LinearSum(tuple((name, factor * a) for name, a in self.terms if factor))

    def __le__(self, other: LinearSum | int) -> ModelRow:
        return ModelRow(self, "<=", total([other]))

    def __ge__(self, other: LinearSum | int) -> ModelRow:
        return ModelRow(self, ">=", total([other]))

    def equals(self, other: LinearSum | int) -> ModelRow:
        return ModelRow(self, "=", total([other]))

    def within(self, other: LinearSum | int) -> ModelRow:
        """The absolute value is at most `other`."""
        return ModelRow(self, "<=", total([other]), both_ways=True)

    @property
    def tex(self) -> str:
        return maths.linear((a, symbol(name)) for name, a in self.terms)

    @property
    def with_dots(self) -> str:
        """Of a sum of consecutive variables."""
        names = [symbol(name) for name, _ in self.terms]
        return " + ".join(shortened(names))


def shortened(names: list[str]) -> list[str]:
    return [names[0], r"\dots", names[-1]] if len(names) > 3 else names


def total(parts: Iterable[LinearSum | int]) -> LinearSum:
    terms: dict[str, int] = {}
    for part in parts:
        for name, a in part.terms if isinstance(part, LinearSum) else [("", part)]:
            terms[name] = terms.get(name, 0) + a
    return LinearSum(tuple((name, a) for name, a in terms.items() if a))


def weighted(weights: Iterable[int], parts: Iterable[LinearSum]) -> LinearSum:
    return total(weight * part for weight, part in zip(weights, parts, strict=True))


class ModelRow(NamedTuple):
    """A constraint as a lecturer writes it, with variables on either side."""

    left: LinearSum
    relation: Relation
    right: LinearSum
    both_ways: bool = False

    def against_zero(self) -> Iterator[tuple[LinearSum, Relation]]:
        """The rows of the programme, each with everything on the left."""
        yield self.left - self.right, self.relation
        if self.both_ways:
            yield self.left + self.right, ">="

    @property
    def tex(self) -> str:
        below = rf"{(-1 * self.right).tex} \le " if self.both_ways else ""
        return f"{below}{self.left.tex} {maths.RELATIONS[self.relation]} {self.right.tex}"
