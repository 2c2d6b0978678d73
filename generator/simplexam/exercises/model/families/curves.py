"""Absolute values: a parabola whose deviations from given points have the least sum, or the least maximum."""

from functools import partial
from typing import Annotated, ClassVar, Self

from simplexam.document import maths
from simplexam.document.text import Math
from simplexam.exercises.model.builder import ModelBuilder, Slot, name_of, named
from simplexam.exercises.model.plans import PlanSample
from simplexam.exercises.model.scenario import (
    Item,
    NewVariable,
    PerItem,
    Scenario,
    StoryCondition,
    Translation,
)
from simplexam.exercises.model.sums import LinearSum, total, weighted
from simplexam.model.stream import Stream


class NearPoint(StoryCondition["FittedCurve"]):
    first: Item
    margin: Annotated[int, (1, 2)]
    name = "tolerance"

    def translated(self, story: "FittedCurve", new: NewVariable) -> Translation:
        return Translation([story.deviation(self.first).within(self.margin)], {"gap": story.deviation(self.first)})


class NotBelowPoint(StoryCondition["FittedCurve"]):
    first: Item
    name = "not_below"

    def translated(self, story: "FittedCurve", new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) >= story.values[self.first]])


class SameTotal(StoryCondition["FittedCurve"]):
    name = "same_total"

    def translated(self, story: "FittedCurve", new: NewVariable) -> Translation:
        return Translation([story.whole.equals(sum(story.values))])


class LowForecast(StoryCondition["FittedCurve"]):
    time: Annotated[int, (8, 9, 10)]
    amount: Annotated[int, tuple(range(40, 155, 5))]
    name = "forecast"

    def is_sound(self, story: "FittedCurve") -> bool:
        """The sample goes on warming."""
        return self.amount >= story.values[-1] + 6 * (self.time - story.times[-1])

    def translated(self, story: "FittedCurve", new: NewVariable) -> Translation:
        return Translation([_curve(self.time) <= self.amount])


class SteepEnough(StoryCondition["FittedCurve"]):
    first: Item
    second: Item
    amount: Annotated[int, tuple(range(2, 31))]
    name = "rise"
    symmetric = True

    def is_sound(self, story: "FittedCurve") -> bool:
        """It is near the rise that was measured."""
        return abs(story.values[self.second] - story.values[self.first] - self.amount) <= 4

    def translated(self, story: "FittedCurve", new: NewVariable) -> Translation:
        return Translation([story.quantity(self.second) - story.quantity(self.first) >= self.amount])


def _curve(time: int) -> LinearSum:
    return weighted((time * time, time, 1), map(named, "abc"))


class FittedCurve(Scenario):
    """A parabola near the `values` measured at the `times`."""

    times: PerItem
    values: PerItem

    family = "deviations"
    setting = "curve"
    sizes = range(4, 7)
    size = (4, 2)
    lines = ("values",)
    nouns = 6
    denominator = 10
    pools = (
        (NotBelowPoint, LowForecast, SteepEnough),
        (NearPoint, SameTotal, LowForecast, SteepEnough),
        (NotBelowPoint, LowForecast, SteepEnough),
    )
    minimax: ClassVar[bool] = False

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        times = tuple(sorted(stream.shuffled(range(size + 1))[:size]))
        slope, start = stream.between(0, 4), stream.between(15, 24)
        return cls(tuple(range(size)), times, tuple(t * t + slope * t + start + stream.between(-4, 4) for t in times))

    def is_sound(self) -> bool:
        return list(self.times) == sorted(set(self.times))

    def noun(self, item: int) -> Slot:
        return self.times[item]

    def quantity(self, item: int) -> LinearSum:
        return _curve(self.times[item])

    def deviation(self, item: int) -> LinearSum:
        return self.quantity(item) - self.values[item]

    def write(self, model: ModelBuilder) -> None:
        for letter, low, high in (("a", -1, 2), ("b", -6, 12), ("c", 5, 32)):
            model.variable(letter, "free", partial(PlanSample.between, low=low, high=high))
        model.define(r"a,\, b,\, c", "coefficients")
        deviations = [self.deviation(j) for j in self.items]
        if self.minimax:
            sizes = [model.above_all("w", deviations)] * len(deviations)
            model.define("w", "worst")
        else:
            sizes = [model.above_all(name_of("d", j), [one]) for j, one in enumerate(deviations)]
            model.define("d_{j}", "deviation")
        model.goal = total(set(sizes) if self.minimax else sizes)
        model.about_goal = {
            "matrix": Math(maths.matrix((t * t, t, 1) for t in self.times)),
            "values": Math(maths.row(self.values) + r"^\top"),
        }
        model.rows(
            "deviations", map(LinearSum.within, deviations, sizes), tying=True, gap=deviations[-1], size=sizes[-1]
        )


class MinimaxCurve(FittedCurve):
    setting = "curve-minimax"
    size = (5, 2)
    minimax = True
