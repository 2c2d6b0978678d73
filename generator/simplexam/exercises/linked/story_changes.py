"""The changes of a story's problem, asked and answered in its words: a new product, a new limit, an offer."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Self

from simplexam.document import maths
from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.formulation.search import Cast
from simplexam.exercises.sensitivity import key_changes, resume
from simplexam.exercises.sensitivity.amendments import Amendments
from simplexam.exercises.sensitivity.changes import AddedConstraint, AddedVariable, NewRightSides
from simplexam.exercises.sensitivity.tasks import Question
from simplexam.exercises.sensitivity.what_if import spares
from simplexam.exercises.sensitivity.what_if.words import StoryOfChanges
from simplexam.exercises.steps import Step, choice, numbers
from simplexam.explain.statement import inequality
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols
from simplexam.model.errors import require
from simplexam.model.numbers import parse_number
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.simplex.trace import Trace


class Telling(NamedTuple):
    """The setting's `product` for the new variable, its `resource` for the new constraint, and an offer's `price`."""

    cast: Cast
    product: str
    resource: str
    price: Fraction | None

    @classmethod
    def drawn(cls, trace: Trace, cast: Cast, found: Amendments, stream: Stream) -> Self | None:
        """An offer costs a little more or less than it brings, with equal odds."""
        if not (found.variable and found.variable.cost > 0):
            return None
        price = None
        if found.rhs:
            gain = abs(resume.after_rhs(trace, found.rhs).optimum.value - trace.optimum.value)
            near = (round(gain) + stream.choice((-1, 1)) * gap for gap in stream.shuffled(range(1, 5)))
            price = Fraction(next((one for one in near if one > 0), round(gain) + 1))
        product = spares.product_for(trace.problem, cast, found.variable.cost, stream)
        return cls(cast, product, stream.choice(spares.unused(cast, "resources")), price)

    @classmethod
    def from_data(cls, cast: Cast, data: Json) -> Self:
        price = data["price"]
        return cls(cast, data["product"], data["resource"], None if price is None else parse_number(price))

    def data(self) -> Json:
        price = None if self.price is None else str(self.price)
        return {"product": self.product, "resource": self.resource, "price": price}

    def retold(self, question: Question) -> Question:
        """A direction stays in symbols."""
        trace, cast, problem = question.trace, self.cast, question.trace.problem
        if isinstance(question, AddedVariable):
            spares.require_product(problem, cast, self.product, question.new)
            return NewProduct(trace, question.topic, question.new, question.sequel, cast=cast, name=self.product)
        if isinstance(question, AddedConstraint):
            a, relation, _ = question.cut
            told = relation == spares.natural(problem) and all(one > 0 and one.denominator == 1 for one in a)
            require(told and self.resource in spares.unused(cast, "resources"), "the story tells the new limit")
            return NewLimit(trace, question.topic, question.cut, cast, self.resource)
        if isinstance(question, NewRightSides):
            require(self.price is not None and self.price > 0, "the offer has a price")
            return Purchase(trace, question.topic, question.rhs, cast, self.price or Fraction(0))
        return question


@dataclass(frozen=True, kw_only=True)
class NewProduct(AddedVariable):
    cast: Cast
    name: str

    def wording(self, style: Style) -> Text:
        story = StoryOfChanges(self.trace.problem, self.cast, style)
        told = story.new_product(self.name, self.new)
        asked = story.say("product.task", told=told, **key_changes.letters(self.trace, style))
        return passage(asked, story.say(f"product.{self.sequel}") if self.sequel else ())

    def working(self, style: Style, lead: Text) -> list[Block]:
        names, column = key_changes.letters(self.trace, style), Math(maths.transposed(self.new.column))
        model = style.say("what-if.product.model", column=column, cost=self.new.cost, **names)
        return super().working(style, passage(lead, model))

    def result(self, style: Style) -> Text:
        story = StoryOfChanges(self.trace.problem, self.cast, style)
        said = [super().result(style), story.say(f"product.result.{'yes' if self.enters else 'no'}")]
        return passage(*said, story.plan(self.optima[0], [self.name]) if self.sequel == "pivot" else ())


@dataclass(frozen=True)
class NewLimit(AddedConstraint):
    cast: Cast
    name: str

    def wording(self, style: Style) -> Text:
        story = StoryOfChanges(self.trace.problem, self.cast, style)
        return story.say("limit.task", told=story.new_limit(self.name, self.cut))

    def working(self, style: Style, lead: Text) -> list[Block]:
        row = Math(inequality(self.cut, Symbols(self.trace.problem, style.notation).own))
        return super().working(style, passage(lead, style.say("what-if.limit.model", inequality=row)))

    def result(self, style: Style) -> Text:
        story = StoryOfChanges(self.trace.problem, self.cast, style)
        return passage(super().result(style), story.plan(self.after.optimum.x))


@dataclass(frozen=True)
class Purchase(NewRightSides):
    """One stock grows, or one need falls, for the `price`."""

    cast: Cast
    price: Fraction

    @cached_property
    def bought(self) -> tuple[int, Fraction]:
        """The row and the amount."""
        problem = self.trace.problem
        pairs = enumerate(zip(problem.rhs, self.rhs, strict=True))
        (row, amount), *others = ((i, (new - old) * problem.sign) for i, (old, new) in pairs if new != old)
        require(not others and amount > 0 and row in spares.traded(problem, self.cast), "the story tells the offer")
        return row, amount

    @property
    def gain(self) -> Fraction:
        return (self.after.optimum.value - self.trace.optimum.value) * self.trace.problem.sign

    @property
    def pays(self) -> bool:
        require(bool(self.bought) and self.gain != self.price, "the price leaves no tie")
        return self.gain > self.price

    @property
    def _key(self) -> str:
        return "yes" if self.pays else "no"

    def wording(self, style: Style) -> Text:
        story = StoryOfChanges(self.trace.problem, self.cast, style)
        return story.say("purchase.task", offer=story.offer(*self.bought, self.price))

    def working(self, style: Style, lead: Text) -> list[Block]:
        story, row = StoryOfChanges(self.trace.problem, self.cast, style), self.bought[0]
        model = story.say("purchase.model", b=Math(maths.indexed("b", row + 1)), value=self.rhs[row])
        low, high = sorted((self.after.optimum.value, self.trace.optimum.value))
        figure = Math(f"{maths.number(high)} - {maths.factor(low)} = {maths.number(self.gain)}")
        gain = story.say("purchase.gain", gain=story.say("sum", figure=figure, money=story.money(self.gain)))
        compared = story.say(f"offer.compared.{self._key}", money=story.money(self.price))
        return [*super().working(style, passage(lead, model)), prose(gain, compared)]

    def result(self, style: Style) -> Text:
        verdict = style.say(f"what-if.offer.result.{self._key}")
        return passage(super().result(style), verdict)

    def brief(self, style: Style) -> Text:
        return joined(", ", [super().brief(style), style.say(f"what-if.option.pays.{self._key}")])

    def answer(self) -> Json:
        return {"new_rhs": super().answer()["new_rhs"] | {"pays": self.pays}}

    def steps(self, style: Style) -> list[Step]:
        say, z = style.topic("what-if"), Symbols(self.trace.problem, style.notation).objective
        verdict = choice(say("offer.question.pays"), style, "what-if.option.pays", ("no", "yes"), self._key)
        return [*super().steps(style), Step(say("offer.award"), 1, (numbers(rf"\Delta {z}", [self.gain]),), (verdict,))]
