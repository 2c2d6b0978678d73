"""What if there is more of a resource, at a price, or less of it. In a minimum, a need falls or rises."""

from dataclasses import dataclass
from fractions import Fraction

from simplexam.document.text import Math, Text
from simplexam.exercises.sensitivity.solve import with_rhs
from simplexam.exercises.sensitivity.what_if.printout import ReportLine
from simplexam.exercises.sensitivity.what_if.questions import WhatIf, against_range, best, new_value
from simplexam.exercises.sensitivity.what_if.spares import traded
from simplexam.exercises.sensitivity.what_if.words import StoryOfChanges
from simplexam.model.errors import require, verify
from simplexam.model.numbers import Vector
from simplexam.model.serial import Json


@dataclass(frozen=True)
class _OfResource(WhatIf):
    row: int
    amount: Fraction

    @property
    def line(self) -> ReportLine:
        return self.report.rows[self.row]

    def value_after(self, change: Fraction) -> Fraction | None:
        require(self.row in traded(self.problem, self.cast), "the row is that of a stock or a need")
        require(0 < self.amount < self.line.found.current, "the amount is a part of the stock or the need")
        return best(with_rhs(self.problem, self.row, self.line.found.current + change))

    def data(self) -> Json:
        return {"row": self.row + 1, "amount": str(self.amount)}


@dataclass(frozen=True)
class Offer(_OfResource):
    """The whole `amount` for the `price`, or nothing."""

    price: Fraction
    topic = "offer"

    @property
    def change(self) -> Fraction:
        return self.amount * self.problem.sign

    @property
    def sure(self) -> Fraction:
        """The part of the amount for which the shadow price holds."""
        return min(self.amount, self.line.allowance(self.change) or self.amount)

    @property
    def gains(self) -> tuple[Fraction, Fraction]:
        """The least and the most that the amount can bring. Past the range, a unit brings less, but does no harm."""
        return self.line.price * self.sure, self.line.price * self.amount

    @property
    def pays(self) -> bool | None:
        low, high = self.gains
        return True if self.price < low else False if self.price >= high else None

    @property
    def found(self) -> dict[str, bool | Fraction | None]:
        return {"pays": self.pays}

    def check(self) -> None:
        after, (low, high) = self.value_after(self.change), self.gains
        require(self.price > 0 and self.price not in self.gains, "the price leaves no tie")
        gain = None if after is None else (after - self.optimum.value) * self.problem.sign
        verify(gain is not None and low <= gain <= high, "the offer brings what the report allows")
        verify(gain is not None and self.pays in (None, gain > self.price), "the verdict on the offer")

    def asked(self, story: StoryOfChanges) -> Text:
        return story.say("offer.task", offer=story.offer(self.row, self.amount, self.price))

    def reasons(self, story: StoryOfChanges) -> list[Text]:
        def gain(amount: Fraction) -> Text:
            product = self.line.price * amount
            shown = rf"{story.figure(self.line.price)} \cdot {story.figure(amount)} = {story.figure(product)}"
            return story.say("sum", figure=Math(shown), money=story.money(product))

        standing = against_range(story, "rhs", self.line, self.change)
        compared = story.say(f"offer.compared.{self._key}", money=story.money(self.price))
        if self.line.covers(self.change):
            return [standing, story.say("offer.inside", gain=gain(self.amount)), compared]
        return [standing, story.say("offer.outside", low=gain(self.sure), high=gain(self.amount)), compared]

    def verdict(self, story: StoryOfChanges) -> Text:
        return story.say(f"offer.result.{self._key}")

    def computed(self) -> Vector:
        return (*dict.fromkeys(self.gains), self.price)

    def data(self) -> Json:
        return super().data() | {"price": str(self.price)}

    @property
    def _key(self) -> str:
        return "silent" if self.pays is None else "yes" if self.pays else "no"


@dataclass(frozen=True)
class Setback(_OfResource):
    """A stock falls, or a need rises, by the `amount`."""

    topic = "setback"

    @property
    def change(self) -> Fraction:
        return -self.amount * self.problem.sign

    @property
    def by_price(self) -> Fraction:
        """The value if the shadow price held all the way."""
        return self.optimum.value + self.line.price * self.change

    @property
    def found(self) -> dict[str, bool | Fraction | None]:
        return {"value": self.by_price if self.line.covers(self.change) else None}

    def check(self) -> None:
        after = self.value_after(self.change)
        worse = after is None or (self.by_price - after) * self.problem.sign > 0
        verify(worse if self.found["value"] is None else after == self.found["value"], "the value after the setback")

    def asked(self, story: StoryOfChanges) -> Text:
        return story.say("setback.task", amounts=story.stock(self.row, self.amount))

    def reasons(self, story: StoryOfChanges) -> list[Text]:
        value = new_value(story, self.optimum.value, self.line.price, self.change)
        key = "inside" if self.line.covers(self.change) else "outside"
        return [against_range(story, "rhs", self.line, self.change), story.say(f"setback.{key}", value=value)]

    def verdict(self, story: StoryOfChanges) -> Text:
        key = "inside" if self.line.covers(self.change) else "outside"
        return story.say(f"setback.result.{key}", money=story.money(self.by_price))

    def computed(self) -> Vector:
        return self.line.price * self.change, self.by_price
