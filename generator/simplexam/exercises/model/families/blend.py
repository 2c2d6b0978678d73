"""Blending: the cheapest mixture with the right contents and proportions."""

from collections.abc import Sequence
from math import gcd
from typing import Annotated, ClassVar, Self

from simplexam.exercises.model import limits
from simplexam.exercises.model.builder import ModelBuilder, name_of
from simplexam.exercises.model.scenario import (
    Item,
    NewVariable,
    PerItem,
    Scenario,
    StoryCondition,
    Translation,
)
from simplexam.exercises.model.sums import LinearSum, ModelRow, weighted
from simplexam.model.problem import Relation
from simplexam.model.stream import Stream


class RichEnough(StoryCondition["Mixture"]):
    percent: Annotated[int, "wanted_levels"]
    name = "content_at_least"

    def translated(self, story: "Mixture", new: NewVariable) -> Translation:
        return story.content(story.wanted, ">=", self.percent)


class LeanEnough(StoryCondition["Mixture"]):
    percent: Annotated[int, "unwanted_levels"]
    name = "content_at_most"

    def translated(self, story: "Mixture", new: NewVariable) -> Translation:
        return story.content(story.unwanted, "<=", self.percent)


class InProportion(StoryCondition[Scenario]):
    first: Item
    second: Item
    parts: Annotated[int, (1, 2, 3)]
    other_parts: Annotated[int, (1, 2, 3)]
    name = "proportion"
    symmetric = True

    def is_sound(self, story: Scenario) -> bool:
        return self.parts != self.other_parts and gcd(self.parts, self.other_parts) == 1

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        x, y = story.quantity(self.first), story.quantity(self.second)
        return Translation([(self.other_parts * x).equals(self.parts * y)])


class Mixture(Scenario):
    """`wanted` and `unwanted` are the contents of two substances, in per cent. At least `mass` is to be made."""

    wanted: PerItem
    unwanted: PerItem
    costs: PerItem
    mass: int

    family = "blend"
    sizes = range(3, 6)
    size = (4, 4)
    lines = ("wanted", "unwanted", "costs")
    nouns = 6
    step = 50
    pools = (
        (RichEnough,),
        (limits.AtMostTimes, InProportion, limits.ShareAtMost, limits.ShareAtLeast),
        (LeanEnough,),
        (limits.QuantityCap, limits.QuantityFloor, limits.JointCap),
        (limits.Surcharge, limits.ShareAtMost, limits.ShareAtLeast),
    )
    # For each noun, what its two contents and its price may be.
    ranges: ClassVar[tuple[tuple[Sequence[int], range, range], ...]]

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        names = tuple(stream.shuffled(range(cls.nouns))[:size])
        wanted, unwanted, costs = (tuple(stream.choice(cls.ranges[name][k]) for name in names) for k in range(3))
        return cls(names, wanted, unwanted, costs, stream.choice((600, 900, 1200, 1500, 1800)))

    def is_sound(self) -> bool:
        return all(a + b <= 100 for a, b in zip(self.wanted, self.unwanted, strict=True))

    @property
    def amounts(self) -> range:
        return range(100, self.mass // 2 + 1, self.step)

    @property
    def joint_amounts(self) -> range:
        return range(200, 3 * self.mass // 4, self.step)

    @property
    def wanted_levels(self) -> range:
        return _levels(self.wanted, 5)

    @property
    def unwanted_levels(self) -> range:
        return _levels(self.unwanted, 1)

    def content(self, contents: tuple[int, ...], relation: Relation, percent: int) -> Translation:
        """The row compares with zero a hundred times the mass of a substance above its share."""
        row = ModelRow(weighted((a - percent for a in contents), self.quantities), relation, LinearSum())
        return Translation([row], {"part": weighted(contents, self.quantities), "whole": self.whole})

    def write(self, model: ModelBuilder) -> None:
        unit = self.mass // 12 or 1
        for j in self.items:
            model.variable(name_of("x", j), "amount", lambda plans: plans.between(-unit, 8 * unit, unit).clip(0))
        model.define("x_{j}", "used")
        model.goal = weighted(self.costs, self.quantities)
        model.rows("mass", [self.whole >= self.mass])


def _levels(contents: tuple[int, ...], step: int) -> range:
    """Round contents between those of the ingredients, or else one that no search will keep."""
    return range(min(contents) + step, max(*contents, min(contents) + step + 1), step)


class FeedMixture(Mixture):
    setting = "feed"
    prices = range(1, 4)
    ranges = (
        ((10,), range(4, 7), range(4, 7)),
        ((10,), range(2, 4), range(5, 8)),
        ((40, 45), range(5, 8), range(11, 15)),
        ((15,), range(9, 12), range(3, 6)),
        ((20, 25), range(5, 8), range(7, 10)),
        ((30, 35), range(11, 14), range(7, 10)),
    )


class AlloyMixture(Mixture):
    setting = "alloy"
    prices = range(10, 35, 5)
    ranges = (
        (range(90, 100, 5), range(1, 3), range(170, 200, 5)),
        (range(80, 90, 5), range(3, 8), range(140, 170, 5)),
        (range(55, 65, 5), range(2, 5), range(90, 115, 5)),
        (range(65, 75, 5), range(1, 3), range(120, 140, 5)),
        (range(45, 60, 5), range(4, 9), range(65, 90, 5)),
        (range(70, 80, 5), range(6, 11), range(110, 135, 5)),
    )
