"""Shifts: who starts when, so that every period of a cycle has enough staff."""

from typing import ClassVar, Self

from simplexam.document.text import Math
from simplexam.exercises.model import limits
from simplexam.exercises.model.builder import ModelBuilder, name_of
from simplexam.exercises.model.scenario import (
    Item,
    Margin,
    NewVariable,
    PerItem,
    Scenario,
    StoryCondition,
    Translation,
)
from simplexam.exercises.model.sums import LinearSum, total, weighted
from simplexam.model.stream import Stream


class FewSpare(StoryCondition["Rota"]):
    """The staff on duty exceed the need by at most a margin."""

    first: Item
    margin: Margin
    name = "spare"

    def translated(self, story: "Rota", new: NewVariable) -> Translation:
        need = story.needs[self.first]
        return Translation([story.on_duty(self.first) <= need + self.margin], {"need": need})


class Rota(Scenario):
    """The items are the periods. `wages` are paid to one person for one period."""

    needs: PerItem
    wages: PerItem

    family = "shifts"
    lines = ("needs", "wages")
    many_optima = True
    amounts = range(2, 11)
    joint_amounts = range(4, 13)
    pools = (
        (limits.QuantityCap, limits.QuantityFloor, limits.JointCap, FewSpare),
        (limits.ShareAtMost, limits.ShareAtLeast),
        (limits.AtMostTimes, limits.CloseTogether),
        (limits.QuantityCap, limits.QuantityFloor, limits.JointCap, FewSpare),
    )
    # The periods in one shift.
    length: ClassVar[int]

    def is_sound(self) -> bool:
        return self.names == tuple(range(self.nouns))

    def on_duty(self, period: int) -> LinearSum:
        return total(self.quantity(j) for j in self.items if period in self._worked(j))

    def _worked(self, start: int) -> list[int]:
        return [(start + k) % len(self.names) for k in range(self.length)]

    def write(self, model: ModelBuilder) -> None:
        most = 2 * max(self.needs) // self.length
        x = [model.variable(name_of("x", j), "whole", lambda plans: plans.between(0, most)) for j in self.items]
        model.define("x_{j}", "starting")
        pay = [[self.wages[period] for period in self._worked(j)] for j in self.items]
        model.goal = weighted(map(sum, pay), x)
        model.about_goal = {"last": x[-1], "pay": Math(f"{' + '.join(map(str, pay[-1]))} = {sum(pay[-1])}")}
        model.rows("cover", (self.on_duty(j) >= self.needs[j] for j in self.items), example=self.on_duty(0))


class DayRota(Rota):
    setting = "day"
    sizes = range(6, 7)
    size = (6, 3)
    nouns = 6
    length = 2

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        needs = tuple(stream.between(low, low + 5) for low in (3, 8, 11, 10, 7, 4))
        day, extra = 100 * stream.between(8, 11), 100 * stream.between(1, 2)
        return cls(tuple(range(size)), needs, tuple(day + extra * k for k in (2, 0, 0, 0, 1, 2)))


class WeekRota(Rota):
    setting = "week"
    sizes = range(7, 8)
    size = (7, 3)
    nouns = 7
    length = 5

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        needs = tuple(stream.between(low, low + 6) for low in (12, 11, 12, 13, 15, 14, 9))
        day, extra = 100 * stream.between(13, 18), 100 * stream.between(1, 3)
        return cls(tuple(range(size)), needs, tuple(day + extra * k for k in (0, 0, 0, 0, 0, 1, 2)))
