"""Absolute values: a site at a Manhattan distance from given places, and a curve near given points.

Either the sum of the deviations is least, or the largest of them.
"""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

from simplexam.document import maths
from simplexam.document.text import Math
from simplexam.exercises.model import limits
from simplexam.exercises.model.builder import ModelBuilder, Slot, name_of, named
from simplexam.exercises.model.plans import PlanSample
from simplexam.exercises.model.scenario import (
    DataTable,
    Item,
    NewVariable,
    PerItem,
    Scenario,
    StoryCondition,
    Translation,
)
from simplexam.exercises.model.sums import LinearSum, total, weighted
from simplexam.model.stream import Stream

if TYPE_CHECKING:
    from simplexam.exercises.model.plans import PlanValues

_X, _Y = named("x"), named("y")
_Offset = Annotated[int, tuple(range(-6, 7))]


def _largest(deviations: list[LinearSum], plans: PlanSample) -> "PlanValues":
    return plans.largest(*(abs(plans.of(one)) for one in deviations))


def _above_all(model: ModelBuilder, name: str, deviations: list[LinearSum]) -> LinearSum:
    """A variable that is to be at least the absolute value of each."""
    return model.variable(name, "amount", partial(_largest, deviations))


@dataclass(frozen=True)
class NorthOfRiver(StoryCondition[Scenario]):
    slope: Annotated[int, (-2, -1, 1, 2)]
    offset: _Offset
    name = "north"

    def slots(self, story: Scenario) -> dict[str, Slot]:
        return {"line": _Y.equals(self.slope * _X + self.offset)}

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([self.slope * _X + self.offset <= _Y])


class SouthOfRailway(NorthOfRiver):
    name = "south"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([self.slope * _X + self.offset >= _Y])


@dataclass(frozen=True)
class NearRoad(StoryCondition[Scenario]):
    """The road runs from north to south."""

    offset: _Offset
    margin: Annotated[int, (1, 2, 3)]
    name = "road"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([(_X - self.offset).within(self.margin)], {"gap": _X - self.offset})


@dataclass(frozen=True)
class NearCable(NearRoad):
    """The cable runs from west to east."""

    name = "cable"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([(_Y - self.offset).within(self.margin)], {"gap": _Y - self.offset})


@dataclass(frozen=True)
class _Site(Scenario):
    east: PerItem
    north: PerItem

    family = "deviations"
    sizes = range(3, 6)
    size = (3, 2)
    nouns = 5
    signed = True
    denominator = 2
    amounts = range(3, 10)
    joint_amounts = range(8, 20)
    pools = (
        (NorthOfRiver, SouthOfRailway, limits.QuantityCap),
        (NearRoad, NearCable, limits.JointCap, limits.QuantityCap),
        (NorthOfRiver, SouthOfRailway, limits.JointCap, limits.QuantityCap),
    )

    @classmethod
    def _places(cls, size: int, stream: Stream) -> tuple[tuple[int, ...], tuple[int, ...], tuple[int, ...]]:
        east, north = (tuple(stream.shuffled(range(-5, 9))[:size]) for _ in range(2))
        return tuple(range(size)), east, north

    def table(self) -> DataTable:
        return [self.header(), self.line("east", self.east), self.line("north", self.north)]

    def quantity(self, item: int) -> LinearSum:
        """At least the distance, so only a limit from above may use it."""
        return named("u", item) + named("v", item)

    def _distances(self, model: ModelBuilder) -> list[LinearSum]:
        for letter in "xy":
            model.variable(letter, "free", lambda plans: plans.between(-10, 13))
        gaps = {"u": [_X - a for a in self.east], "v": [_Y - b for b in self.north]}
        rows = [
            gap.within(_above_all(model, name_of(letter, j), [gap]))
            for letter in gaps
            for j, gap in enumerate(gaps[letter])
        ]
        model.define(r"x,\, y", "site")
        model.define(r"u_{j},\, v_{j}", "gaps")
        model.rows("gaps", rows, tying=True, gap=gaps["u"][0])
        return [self.quantity(j) for j in self.items]


@dataclass(frozen=True)
class CentralSite(_Site):
    trips: PerItem

    setting = "site"

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        return cls(*cls._places(size, stream), tuple(stream.shuffled(range(2, 10))[:size]))

    def is_sound(self) -> bool:
        return min(self.trips) > 0

    def table(self) -> DataTable:
        return [*super().table(), self.line("trips", self.trips)]

    def write(self, model: ModelBuilder) -> None:
        model.goal = weighted(self.trips, self._distances(model))


class RescueSite(_Site):
    setting = "site-minimax"

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        return cls(*cls._places(size, stream))

    def write(self, model: ModelBuilder) -> None:
        distances = self._distances(model)
        model.goal = worst = _above_all(model, "w", distances)
        model.define("w", "worst")
        model.rows("worst", (distance <= worst for distance in distances), tying=True)


@dataclass(frozen=True)
class NearPoint(StoryCondition["FittedCurve"]):
    first: Item
    margin: Annotated[int, (1, 2)]
    name = "tolerance"

    def translated(self, story: "FittedCurve", new: NewVariable) -> Translation:
        return Translation([story.deviation(self.first).within(self.margin)], {"gap": story.deviation(self.first)})


@dataclass(frozen=True)
class NotBelowPoint(StoryCondition["FittedCurve"]):
    first: Item
    name = "not_below"

    def translated(self, story: "FittedCurve", new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) >= story.values[self.first]])


@dataclass(frozen=True)
class SameTotal(StoryCondition["FittedCurve"]):
    name = "same_total"

    def translated(self, story: "FittedCurve", new: NewVariable) -> Translation:
        return Translation([story.whole.equals(sum(story.values))])


@dataclass(frozen=True)
class LowForecast(StoryCondition["FittedCurve"]):
    time: Annotated[int, (8, 9, 10)]
    amount: Annotated[int, tuple(range(40, 155, 5))]
    name = "forecast"

    def is_sound(self, story: "FittedCurve") -> bool:
        """The sample goes on warming."""
        return self.amount >= story.values[-1] + 6 * (self.time - story.times[-1])

    def translated(self, story: "FittedCurve", new: NewVariable) -> Translation:
        return Translation([_curve(self.time) <= self.amount])


@dataclass(frozen=True)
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


@dataclass(frozen=True)
class FittedCurve(Scenario):
    """A parabola near the `values` measured at the `times`."""

    times: PerItem
    values: PerItem

    family = "deviations"
    setting = "curve"
    sizes = range(4, 7)
    size = (4, 2)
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

    def table(self) -> DataTable:
        return [self.header(), self.line("values", self.values)]

    def write(self, model: ModelBuilder) -> None:
        for letter, low, high in (("a", -1, 2), ("b", -6, 12), ("c", 5, 32)):
            model.variable(letter, "free", partial(PlanSample.between, low=low, high=high))
        model.define(r"a,\, b,\, c", "coefficients")
        deviations = [self.deviation(j) for j in self.items]
        if self.minimax:
            sizes = [_above_all(model, "w", deviations)] * len(deviations)
            model.define("w", "worst")
        else:
            sizes = [_above_all(model, name_of("d", j), [one]) for j, one in enumerate(deviations)]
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
