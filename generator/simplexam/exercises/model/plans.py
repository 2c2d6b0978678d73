"""Some thousands of random plans, held as one array for each variable."""

from __future__ import annotations

from copy import copy
from typing import TYPE_CHECKING

from simplexam.exercises.model.sums import LinearSum
from simplexam.model.stream import Stream

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    PlanValues = NDArray[np.int64]

PLANS = 6000


class PlanSample:
    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self.zeros = stream.raw(PLANS) * 0
        self.columns: dict[str, PlanValues] = {"": self.zeros + 1}

    def fork(self) -> PlanSample:
        """The same plans, to which other variables may be added."""
        other = copy(self)
        other.columns = dict(self.columns)
        return other

    def of(self, expression: LinearSum) -> PlanValues:
        return sum((a * self.columns[name] for name, a in expression.terms), self.zeros)

    def between(self, low: int, high: int, step: int = 1) -> PlanValues:
        return low + step * (self._stream.raw(PLANS) % ((high - low) // step + 1))

    def above(self, expression: LinearSum, limit: int) -> PlanValues:
        """1 where the sum is greater than the limit, and else 0."""
        return (self.of(expression) - limit).clip(0, 1)

    def largest(self, *values: PlanValues) -> PlanValues:
        most = self.zeros
        for one in values:
            most = most + (one - most).clip(0)
        return most
