"""Conditions of logic, on items that are either in use or not, and whose quantities have known limits."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Annotated

from simplexam.document.text import Math
from simplexam.exercises.model.builder import Slot, named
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
from simplexam.exercises.model.sums import LinearSum, total


class SwitchedScenario(Scenario):
    @abstractmethod
    def most(self, item: int) -> int:
        """The largest quantity that the table and the facts allow. Every big M comes from these."""

    @property
    def counts(self) -> Sequence[int]:
        return range(2, len(self.names))

    @property
    def in_use(self) -> LinearSum:
        return total(map(_used, self.items))

    def big_m(self, item: int, allowed: int) -> tuple[int, dict[str, Slot]]:
        """What must be added to `allowed` for a limit on the item to say nothing, and how that is worked out."""
        most = self.most(item)
        sign = "-" if allowed > 0 else "+"
        return most - allowed, {
            "bound": self.quantity(item) <= most,
            "m": Math(f"{most} {sign} {abs(allowed)} = {most - allowed}"),
        }


def _used(item: int) -> LinearSum:
    return named("y", item)


def _second(slots: dict[str, Slot]) -> dict[str, Slot]:
    return {f"other_{name}": value for name, value in slots.items()}


class SwitchCondition(StoryCondition[SwitchedScenario]):
    def slots(self, story: SwitchedScenario) -> dict[str, Slot]:
        """Also `first_y`, the 0-1 variable of the item `first`."""
        slots = super().slots(story)
        return slots | {f"{name}_y": _used(item) for name, item in vars(self).items() if f"{name}_x" in slots}


class IfThen(SwitchCondition):
    first: Item
    second: Item
    name = "if_then"

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        return Translation([_used(self.first) <= _used(self.second)])


class NotBoth(SwitchCondition):
    first: Item
    second: Item
    name = "not_both"
    symmetric = True

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        return Translation([_used(self.first) + _used(self.second) <= 1])


class AtMostSoMany(SwitchCondition):
    count: Annotated[int, "counts"]
    name = "at_most"

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        return Translation([story.in_use <= self.count])


class IfBothThen(SwitchCondition):
    first: Item
    second: Item
    third: Item
    name = "if_both"

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        return Translation([_used(self.first) + _used(self.second) <= 1 + _used(self.third)])


class IfThenEither(SwitchCondition):
    first: Item
    second: Item
    third: Item
    name = "then_either"

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        return Translation([_used(self.first) <= _used(self.second) + _used(self.third)])


class MinimumLot(SwitchCondition):
    first: Item
    amount: Amount
    name = "minimum_lot"

    def is_sound(self, story: SwitchedScenario) -> bool:
        return self.amount < story.most(self.first)

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) >= self.amount * _used(self.first)])


class CapIfUsed(SwitchCondition):
    first: Item
    second: Item
    amount: Amount
    name = "cap_if_used"

    def is_sound(self, story: SwitchedScenario) -> bool:
        return self.amount < story.most(self.second)

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        m, slots = story.big_m(self.second, self.amount)
        return Translation([story.quantity(self.second) <= self.amount + m * (1 - _used(self.first))], slots)


class _TwoAmounts(SwitchCondition):
    first: Item
    second: Item
    amount: Amount
    other: Amount

    def is_sound(self, story: SwitchedScenario) -> bool:
        return self.amount < story.most(self.first) and self.other < story.most(self.second)


class EitherAtLeast(_TwoAmounts):
    name = "either_floor"
    symmetric = True

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        x, y = story.quantity(self.first), story.quantity(self.second)
        u = new("u", "binary", lambda plans: plans.above(x, self.amount - 1))
        return Translation([x >= self.amount * u, y >= self.other * (1 - u)])


class EitherAtMost(_TwoAmounts):
    name = "either_cap"
    symmetric = True

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        x, y = story.quantity(self.first), story.quantity(self.second)
        u = new("u", "binary", lambda plans: plans.above(x, self.amount))
        (m, slots), (other_m, others) = story.big_m(self.first, self.amount), story.big_m(self.second, self.other)
        return Translation([x <= self.amount + m * u, y <= self.other + other_m * (1 - u)], slots | _second(others))


class IfAboveThen(_TwoAmounts):
    name = "if_above"

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        x, y = story.quantity(self.first), story.quantity(self.second)
        u = new("u", "binary", lambda plans: plans.above(x, self.amount))
        m, slots = story.big_m(self.first, self.amount)
        return Translation([x <= self.amount + m * u, y >= self.other * u], slots)


class FarApart(SwitchCondition):
    first: Item
    second: Item
    margin: Margin
    name = "apart"
    symmetric = True

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        x, y = story.quantity(self.first), story.quantity(self.second)
        u = new("u", "binary", lambda plans: plans.above(x - y, 0))
        (m, slots), (other_m, others) = story.big_m(self.first, -self.margin), story.big_m(self.second, -self.margin)
        rows = [y - x >= self.margin - m * u, x - y >= self.margin - other_m * (1 - u)]
        slots |= {"difference": x - y, "reverse": y - x}
        return Translation(rows, slots | _second(others))


class TwoValues(SwitchCondition):
    """The difference of two quantities is one of two numbers."""

    first: Item
    second: Item
    low: Annotated[int, (0, 10)]
    high: Annotated[int, (20, 30, 40)]
    name = "two_values"

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        difference = story.quantity(self.first) - story.quantity(self.second)
        v = new("v", "binary", lambda plans: plans.above(difference, self.low))
        return Translation([difference.equals(self.low + (self.high - self.low) * v)])


class EvenCount(SwitchCondition):
    name = "even"

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        pairs = new("k", "whole", lambda plans: plans.of(story.in_use) // 2)
        return Translation([story.in_use.equals(2 * pairs)])


class WholeLoads(SwitchCondition):
    first: Item
    load: Annotated[int, (15, 20, 25)]
    name = "loads"

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        x = story.quantity(self.first)
        loads = new("k", "whole", lambda plans: plans.of(x) // self.load)
        return Translation([x.equals(self.load * loads)])


class FeeForBoth(SwitchCondition):
    first: Item
    second: Item
    price: Price
    name = "fee"
    symmetric = True

    def translated(self, story: SwitchedScenario, new: NewVariable) -> Translation:
        both = _used(self.first) + _used(self.second)
        paid = new("v", "binary", lambda plans: plans.above(both, 1))
        return Translation([paid >= both - 1], cost=self.price * paid)
