"""Absolute values: a site whose Manhattan distances from given places have the least sum, or the least maximum."""

from typing import Annotated, ClassVar, Self

from simplexam.exercises.model import limits
from simplexam.exercises.model.builder import ModelBuilder, Slot, name_of, named
from simplexam.exercises.model.scenario import (
    NewVariable,
    PerItem,
    Scenario,
    StoryCondition,
    Translation,
)
from simplexam.exercises.model.sums import LinearSum, weighted
from simplexam.model.stream import Stream

_x, _y = named("x"), named("y")
_Offset = Annotated[int, tuple(range(-6, 7))]


class NorthOfRiver(StoryCondition[Scenario]):
    slope: Annotated[int, (-2, -1, 1, 2)]
    offset: _Offset
    name = "north"

    def slots(self, story: Scenario) -> dict[str, Slot]:
        return {"line": _y.equals(self.slope * _x + self.offset)}

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([_y >= self.slope * _x + self.offset])


class SouthOfRailway(NorthOfRiver):
    name = "south"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([_y <= self.slope * _x + self.offset])


class NearRoad(StoryCondition[Scenario]):
    """The road runs from north to south."""

    offset: _Offset
    margin: Annotated[int, (1, 2, 3)]
    name = "road"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([(_x - self.offset).within(self.margin)], {"gap": _x - self.offset})


class NearCable(NearRoad):
    """The cable runs from west to east."""

    name = "cable"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([(_y - self.offset).within(self.margin)], {"gap": _y - self.offset})


class _Site(Scenario):
    east: PerItem
    north: PerItem

    family = "deviations"
    sizes = range(3, 6)
    size = (3, 2)
    lines: ClassVar[tuple[str, ...]] = ("east", "north")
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

    def quantity(self, item: int) -> LinearSum:
        """At least the distance, so only a limit from above may use it."""
        return named("u", item) + named("v", item)

    def _distances(self, model: ModelBuilder) -> list[LinearSum]:
        for letter in "xy":
            model.variable(letter, "free", lambda plans: plans.between(-10, 13))
        gaps = {"u": [_x - a for a in self.east], "v": [_y - b for b in self.north]}
        rows = [
            gap.within(model.above_all(name_of(letter, j), [gap]))
            for letter in gaps
            for j, gap in enumerate(gaps[letter])
        ]
        model.define(r"x,\, y", "site")
        model.define(r"u_{j},\, v_{j}", "gaps")
        model.rows("gaps", rows, tying=True, gap=gaps["u"][0])
        return self.quantities


class CentralSite(_Site):
    trips: PerItem

    setting = "site"
    lines = ("east", "north", "trips")

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        return cls(*cls._places(size, stream), tuple(stream.shuffled(range(2, 10))[:size]))

    def is_sound(self) -> bool:
        return min(self.trips) > 0

    def write(self, model: ModelBuilder) -> None:
        model.goal = weighted(self.trips, self._distances(model))


class RescueSite(_Site):
    setting = "site-minimax"

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        return cls(*cls._places(size, stream))

    def write(self, model: ModelBuilder) -> None:
        distances = self._distances(model)
        model.goal = worst = model.above_all("w", distances)
        model.define("w", "worst")
        model.rows("worst", (distance <= worst for distance in distances), tying=True)
