"""Conditions that many stories have: limits on a quantity, and comparisons between quantities."""

from dataclasses import dataclass
from math import gcd
from typing import Annotated, ClassVar

from simplexam.document.text import Math
from simplexam.exercises.model.builder import Phrase, Slot
from simplexam.exercises.model.scenario import (
    Amount,
    Item,
    Margin,
    NewVariable,
    Price,
    Scenario,
    StoryCondition,
    Translation,
)
from simplexam.exercises.model.sums import LinearSum, ModelRow
from simplexam.model.problem import Relation

Percent = Annotated[int, (10, 20, 25, 30, 40, 50)]


def share(part: LinearSum, relation: Relation, percent: int, whole: LinearSum) -> Translation:
    """A part compared with so many per cent of the whole, without a fraction."""
    common = gcd(percent, 100)
    left = LinearSum(tuple(sorted((100 // common * part - percent // common * whole).terms)))
    return Translation([ModelRow(left, relation, LinearSum())], {"part": part, "whole": Math(whole.with_dots)})


@dataclass(frozen=True)
class QuantityCap(StoryCondition[Scenario]):
    first: Item
    amount: Amount
    name = "cap"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) <= self.amount])


@dataclass(frozen=True)
class QuantityFloor(StoryCondition[Scenario]):
    first: Item
    amount: Amount
    name = "floor"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) >= self.amount])


@dataclass(frozen=True)
class JointCap(StoryCondition[Scenario]):
    first: Item
    second: Item
    amount: Annotated[int, "joint_amounts"]
    name = "joint"
    symmetric = True

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) + story.quantity(self.second) <= self.amount])


@dataclass(frozen=True)
class AtMostTimes(StoryCondition[Scenario]):
    first: Item
    second: Item
    times: Annotated[int, (2, 3)]
    name = "times"

    def slots(self, story: Scenario) -> dict[str, Slot]:
        return super().slots(story) | {"multiple": Phrase(f"multiples.{self.times}", {})}

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) <= self.times * story.quantity(self.second)])


@dataclass(frozen=True)
class ShareAtMost(StoryCondition[Scenario]):
    first: Item
    percent: Percent
    name = "share_at_most"
    relation: ClassVar[Relation] = "<="

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return share(story.quantity(self.first), self.relation, self.percent, story.whole)


class ShareAtLeast(ShareAtMost):
    name = "share_at_least"
    relation = ">="


@dataclass(frozen=True)
class CloseTogether(StoryCondition[Scenario]):
    first: Item
    second: Item
    margin: Margin
    name = "close"
    symmetric = True

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([(story.quantity(self.first) - story.quantity(self.second)).within(self.margin)])


@dataclass(frozen=True)
class Surcharge(StoryCondition[Scenario]):
    """Each unit above an amount costs more."""

    first: Item
    amount: Amount
    price: Price
    name = "surcharge"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        over = story.quantity(self.first) - self.amount
        excess = new("p", "amount", lambda plans: plans.of(over).clip(0))
        return Translation([excess >= over], cost=self.price * excess)
