"""Conditions that many stories have: limits on a quantity, and comparisons between quantities."""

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


def paid_excess(new: NewVariable, letter: str, price: int, overs: list[LinearSum]) -> Translation:
    """A price for each unit by which the largest of these sums exceeds zero."""
    excess = new(letter, "amount", lambda plans: plans.largest(*map(plans.of, overs)))
    return Translation([excess >= over for over in overs], cost=price * excess)


class QuantityCap(StoryCondition[Scenario]):
    first: Item
    amount: Amount
    name = "cap"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) <= self.amount])


class QuantityFloor(StoryCondition[Scenario]):
    first: Item
    amount: Amount
    name = "floor"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) >= self.amount])


class JointCap(StoryCondition[Scenario]):
    first: Item
    second: Item
    amount: Annotated[int, "joint_amounts"]
    name = "joint"
    symmetric = True

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) + story.quantity(self.second) <= self.amount])


class AtMostTimes(StoryCondition[Scenario]):
    first: Item
    second: Item
    times: Annotated[int, (2, 3)]
    name = "times"

    def slots(self, story: Scenario) -> dict[str, Slot]:
        return super().slots(story) | {"multiple": Phrase(f"multiples.{self.times}", {})}

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) <= self.times * story.quantity(self.second)])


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


class CloseTogether(StoryCondition[Scenario]):
    first: Item
    second: Item
    margin: Margin
    name = "close"
    symmetric = True

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([(story.quantity(self.first) - story.quantity(self.second)).within(self.margin)])


class Surcharge(StoryCondition[Scenario]):
    """Each unit above an amount costs more."""

    first: Item
    amount: Amount
    price: Price
    name = "surcharge"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return paid_excess(new, "p", self.price, [story.quantity(self.first) - self.amount])
