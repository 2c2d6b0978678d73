"""Stock over periods: what is made and not delivered in one month is there for the next."""

from functools import partial
from typing import Annotated, Self

from simplexam.exercises.model import limits
from simplexam.exercises.model.builder import ModelBuilder, Slot, name_of, named
from simplexam.exercises.model.plans import PlanSample, PlanValues
from simplexam.exercises.model.scenario import (
    Item,
    Margin,
    NewVariable,
    PerItem,
    Price,
    Scenario,
    StoryCondition,
    Translation,
)
from simplexam.exercises.model.sums import LinearSum, total, weighted
from simplexam.model.stream import Stream


class SmallStore(StoryCondition[Scenario]):
    first: Item
    amount: Annotated[int, (10, 20, 30, 40, 50)]
    name = "store"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([named("s", self.first) <= self.amount])


class SafetyStock(StoryCondition[Scenario]):
    first: Item
    margin: Margin
    name = "reserve"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([named("s", self.first) >= self.margin])


class StockForNext(StoryCondition["StockPlan"]):
    """The stock at the end of a month is a share of the next month's demand."""

    first: Item
    percent: Annotated[int, (10, 20, 30, 40, 50)]
    name = "ahead"

    def is_sound(self, story: "StockPlan") -> bool:
        return self.first + 1 in story.items and story.demands[self.first + 1] * self.percent % 100 == 0

    def translated(self, story: "StockPlan", new: NewVariable) -> Translation:
        demand = story.demands[self.first + 1]
        return Translation([named("s", self.first) >= demand * self.percent // 100], {"demand": demand})


class _Change(StoryCondition[Scenario]):
    """On the change of production from the month before `first`."""

    first: Item

    def is_sound(self, story: Scenario) -> bool:
        return self.first > 0

    def change(self, story: Scenario) -> LinearSum:
        return story.quantity(self.first) - story.quantity(self.first - 1)


class SmallChange(_Change):
    margin: Margin
    name = "smooth"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([self.change(story).within(self.margin)], {"change": self.change(story)})


class PaidChange(_Change):
    price: Price
    name = "change"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        change = self.change(story)
        size = new("d", "amount", lambda plans: abs(plans.of(change)))
        return Translation([change.within(size)], {"change": change}, self.price * size)


class StockPlan(Scenario):
    """`holding` is paid for each unit in stock at the end of a month, and `opening` is the stock at the start."""

    demands: PerItem
    capacities: PerItem
    costs: PerItem
    holding: int
    opening: int

    family = "periods"
    setting = "stock"
    sizes = range(3, 7)
    size = (4, 3)
    lines = ("demands", "capacities", "costs")
    nouns = 12
    step = 10
    amounts = range(40, 100, 10)
    joint_amounts = range(100, 200, 10)
    prices = range(2, 7)
    pools = (
        (SmallStore, SafetyStock, StockForNext),
        (limits.Surcharge, PaidChange),
        (SmallChange, limits.JointCap, limits.QuantityFloor, limits.ShareAtMost),
        (SmallStore, SafetyStock, StockForNext, limits.JointCap, limits.QuantityFloor),
    )

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        first = stream.between(0, cls.nouns - size)
        return cls(
            names=tuple(range(first, first + size)),
            demands=tuple(10 * stream.between(4, 8 + min(month, 3)) for month in range(size)),
            capacities=tuple(10 * stream.between(8, 12) for _ in range(size)),
            costs=tuple(stream.between(18, 27) for _ in range(size)),
            holding=stream.between(1, 3),
            opening=10 * stream.between(1, 3),
        )

    def is_sound(self) -> bool:
        return self.names == tuple(self.names[0] + month for month in self.items)

    def facts(self) -> dict[str, Slot]:
        return super().facts() | {"start": self.noun(0), "end": self.noun(-1)}

    def write(self, model: ModelBuilder) -> None:
        def made(month: int, plans: PlanSample) -> PlanValues:
            return plans.between(30, self.capacities[month] + self.step, self.step)

        x = [model.variable(name_of("x", j), "amount", partial(made, j)) for j in self.items]
        balances, before = [], total([self.opening])
        for j in self.items:
            there = before + x[j]
            before = model.variable(
                name_of("s", j), "amount", partial(PlanSample.of, expression=there - self.demands[j])
            )
            balances.append((there - before).equals(self.demands[j]))
        model.define("x_{j}", "made")
        model.define("s_{j}", "stock")
        model.goal = weighted(self.costs, x) + self.holding * total(named("s", j) for j in self.items)
        model.rows("balance", balances, tying=True)
        model.rows("capacity", (x[j] <= self.capacities[j] for j in self.items))
