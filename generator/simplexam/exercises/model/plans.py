"""Some thousands of random plans, held as one array for each variable."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from typing import TYPE_CHECKING, TypeAlias

from simplexam.exercises.model.sums import LinearSum
from simplexam.model.stream import Stream

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

PlanValues: TypeAlias = "NDArray[np.int64]"
# A variable's value in every plan.
Guess = Callable[["PlanSample"], PlanValues]

PLANS = 4000
# So many of them are bred from good plans, and the rest stay as they were drawn.
BRED = 1500


class PlanSample:
    """`choices` has an array for each call of `between`, in order, with the positions of the values that it gives."""

    def __init__(self, stream: Stream, choices: Sequence[PlanValues] = ()) -> None:
        self._stream, self._choices, self._calls = stream, list(choices), 0
        self.zeros = (choices[0] if choices else stream.raw(PLANS)) * 0
        self.columns: dict[str, PlanValues] = {"": self.zeros + 1}

    def fork(self) -> PlanSample:
        """The same plans, to which other variables may be added."""
        other = copy(self)
        other.columns = dict(self.columns)
        return other

    def bred(self, parents: PlanValues) -> PlanSample:
        """A sample without variables yet, which begins with these plans and with their neighbours."""
        origins = parents[None].repeat(BRED // len(parents) + 1, 0).ravel()[:BRED]
        choices = [one.copy() for one in self._choices]
        for one in choices:
            dice = self._stream.raw(BRED) & 255
            steps = 1 * (dice < 36) - (dice >= 220) + (dice - 104) * (dice >> 4 == 6)
            steps[: len(parents)] = 0
            one[:BRED] = one[origins] + steps
        return PlanSample(self._stream, choices)

    def of(self, expression: LinearSum) -> PlanValues:
        return sum((a * self.columns[name] for name, a in expression.terms), self.zeros)

    def between(self, low: int, high: int, step: int = 1) -> PlanValues:
        count, call = (high - low) // step + 1, self._calls
        if call == len(self._choices):
            self._choices.append(self._stream.raw(PLANS) % count)
        self._choices[call] %= count
        self._calls += 1
        return low + step * self._choices[call]

    def above(self, expression: LinearSum, limit: int) -> PlanValues:
        """1 where the sum is greater than the limit, and else 0."""
        return (self.of(expression) - limit).clip(0, 1)

    def largest(self, *values: PlanValues) -> PlanValues:
        most = self.zeros
        for one in values:
            most = most + (one - most).clip(0)
        return most
