"""What if a product earns or costs another sum, what would bring an unused one in, and whether a new one pays."""

from dataclasses import dataclass
from fractions import Fraction

from simplexam.document.text import Math, Text
from simplexam.exercises.sensitivity.solve import FAR, NewVariable, with_cost, with_variable
from simplexam.exercises.sensitivity.what_if.printout import ReportLine
from simplexam.exercises.sensitivity.what_if.questions import WhatIf, against_range, best, factor, new_value
from simplexam.exercises.sensitivity.what_if.spares import require_product
from simplexam.exercises.sensitivity.what_if.words import StoryOfChanges
from simplexam.model.errors import require, verify
from simplexam.model.numbers import Vector, strings
from simplexam.model.serial import Json


@dataclass(frozen=True)
class _OfProduct(WhatIf):
    column: int

    @property
    def line(self) -> ReportLine:
        return self.report.products[self.column]

    def data(self) -> Json:
        return {"column": self.column + 1}


@dataclass(frozen=True)
class Repricing(_OfProduct):
    """The product in this `column` gets another `cost`."""

    cost: Fraction
    topic = "repricing"

    @property
    def change(self) -> Fraction:
        return self.cost - self.line.found.current

    @property
    def stays(self) -> bool:
        return self.line.covers(self.change)

    @property
    def of_old_plan(self) -> Fraction:
        return self.optimum.value + self.line.value * self.change

    @property
    def found(self) -> dict[str, bool | Fraction | None]:
        return {"stays": self.stays, "value": self.of_old_plan if self.stays else None}

    def check(self) -> None:
        require(self.cost > 0 and bool(self.change), "the product gets another cost")
        after = best(with_cost(self.problem, self.column, self.cost))
        verify((after == self.of_old_plan) == self.stays, "the plan stays optimal exactly within the range")

    def asked(self, story: StoryOfChanges) -> Text:
        key = "rises" if self.change > 0 else "falls"
        return story.say(f"repricing.task.{key}", worth=story.worth_of(self.column), money=story.money(self.cost))

    def reasons(self, story: StoryOfChanges) -> list[Text]:
        value = new_value(story, self.optimum.value, self.line.value, self.change)
        said = story.say(f"repricing.{'inside' if self.stays else 'outside'}", value=value)
        return [against_range(story, "cost", self.line, self.change), said]

    def verdict(self, story: StoryOfChanges) -> Text:
        key = "inside" if self.stays else "outside"
        return story.say(f"repricing.result.{key}", money=story.money(self.of_old_plan))

    def computed(self) -> Vector:
        return self.change, self.of_old_plan

    def data(self) -> Json:
        return super().data() | {"cost": str(self.cost)}


class Unused(_OfProduct):
    """The cost from which the product in this `column` would be used."""

    topic = "unused"

    @property
    def even(self) -> Fraction:
        return self.line.found.current - self.line.price

    @property
    def found(self) -> dict[str, bool | Fraction | None]:
        return {"break_even": self.even}

    def check(self) -> None:
        require(not self.line.value and self.even > 0, "the product is unused, and has a cost at which it would be")
        at, past = (best(with_cost(self.problem, self.column, self.even + self.problem.sign * d / FAR)) for d in (0, 1))
        verify(at == self.optimum.value != past, "the unused product improves the plan just past its limit")

    def asked(self, story: StoryOfChanges) -> Text:
        return story.say("unused.task", worth=story.worth_of(self.column))

    def reasons(self, story: StoryOfChanges) -> list[Text]:
        reduced, sign = self.line.price, "+" if self.line.price < 0 else "-"
        even = (
            f"{story.figure(self.line.found.current)} {sign} {story.figure(abs(reduced))} = {story.figure(self.even)}"
        )
        return [story.say("unused.reason", reduced=Math(story.figure(reduced)), even=Math(even))]

    def verdict(self, story: StoryOfChanges) -> Text:
        return story.say("unused.result", worth=story.worth_of(self.column), money=story.money(self.even))

    def computed(self) -> Vector:
        return (self.even,)


@dataclass(frozen=True)
class Newcomer(WhatIf):
    """One more `product` of the setting, priced at the report's shadow prices."""

    product: str
    new: NewVariable
    topic = "newcomer"

    @property
    def worth(self) -> Fraction:
        return self.new.worth(self.report.trace)

    @property
    def pays(self) -> bool:
        return self.new.enters(self.report.trace)

    @property
    def found(self) -> dict[str, bool | Fraction | None]:
        return {"pays": self.pays}

    def check(self) -> None:
        require_product(self.problem, self.cast, self.product, self.new)
        require(self.worth != self.new.cost, "the new product's cost leaves no tie")
        better = best(with_variable(self.problem, self.new)) != self.optimum.value
        verify(better == self.pays, "the new product improves the plan exactly if it pays")

    def asked(self, story: StoryOfChanges) -> Text:
        return story.say("newcomer.task", told=story.new_product(self.product, self.new))

    def reasons(self, story: StoryOfChanges) -> list[Text]:
        pairs = [(a, y) for a, y in zip(self.new.column, self.optimum.duals, strict=True) if a]
        terms = " + ".join(rf"{story.figure(a)} \cdot {factor(story, y)}" for a, y in pairs)
        worth = story.say("sum", figure=Math(f"{terms} = {story.figure(self.worth)}"), money=story.money(self.worth))
        compared = story.say(f"newcomer.{'yes' if self.pays else 'no'}", money=story.money(self.new.cost))
        return [story.say("newcomer.reason", worth=worth), compared]

    def verdict(self, story: StoryOfChanges) -> Text:
        return story.say(f"newcomer.result.{'yes' if self.pays else 'no'}")

    def computed(self) -> Vector:
        return (*(a * y for a, y in zip(self.new.column, self.optimum.duals, strict=True) if a * y), self.worth)

    def data(self) -> Json:
        return {"product": self.product, "column": strings(self.new.column), "cost": str(self.new.cost)}
