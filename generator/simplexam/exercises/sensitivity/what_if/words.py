"""A change of the problem as its story tells it."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.catalogue import Argument
from simplexam.document.text import Math, Text, passage, text
from simplexam.exercises.formulation.key import Story
from simplexam.exercises.sensitivity.solve import NewVariable
from simplexam.model.numbers import ONE, Vector
from simplexam.model.problem import Constraint

# The decimal places of a solver's report.
PLACES = 2


def is_decimal(number: Fraction) -> bool:
    """Whether a report prints it exactly."""
    return round(number, PLACES) == number


class StoryOfChanges(Story):
    """Sums are given in the units of the objective, and told in crowns or views."""

    def say(self, key: str, /, **arguments: Argument) -> Text:
        """A sentence in its version for the sense. It may name the `total`, and what it is to `use` a product."""
        words = {name: self._own(name) for name in ("total", "use")}
        return self.style.topic("what-if", self.problem.sense, **words)(key, **arguments)

    def money(self, amount: Fraction) -> Text:
        # Babel is slow to load.
        from babel.numbers import format_decimal

        total = amount * self.style.lookup(f"{self.setting}.scale")
        written: Math | str = Math(maths.number(total))
        if is_decimal(total):
            pattern = "#,##0" if total.denominator == 1 else "#,##0.00"
            written = format_decimal(_decimal(total), pattern, locale=self.style.settings["locale"])
        own = self.style.lookup(f"what-if.setting.{self.cast.setting}")
        return self._own("money", total=written) if "money" in own else self.style.say("what-if.money", total=written)

    def figure(self, number: Fraction) -> str:
        """As a report prints it, in TeX."""
        digits = self.style.decimal(_decimal(round(abs(number), PLACES)))
        return "-" * (number < 0) + (digits if digits.isdigit() else maths.words(digits))

    def name_of_product(self, j: int) -> Text:
        return self._word(self.products[j], "name")

    def name_of_row(self, i: int) -> Text:
        return self.style.say(self._label(i))

    def worth_of(self, j: int) -> Text:
        """The profit on a tonne of varnish."""
        item = self.products[j]
        return self._own("worth", name=self._word(item, "name"), of=self._word(item, "of"))

    def stock(self, i: int, amount: Fraction) -> Text:
        """So much of the resource of a row."""
        return self._amounts([(self.resources[i], amount)])

    def offer(self, i: int, amount: Fraction, price: Fraction) -> Text:
        """More of a resource, or a part of a need covered from elsewhere."""
        return self._own("offer", amounts=self.stock(i, amount), money=self.money(price))

    def new_product(self, name: str, new: NewVariable) -> Text:
        item = f"{self.setting}.products.{name}"
        amounts = self._amounts((resource, new.column[i]) for i, resource in self.resources.items())
        words = {form: self._word(item, form) for form in ("name", "of")}
        told = self._own("new", amounts=amounts, money=self.money(new.cost), **words)
        return passage(told, *[self.say("counts")] * ("total" in self.sorts.values()))

    def new_limit(self, name: str, cut: Constraint) -> Text:
        item = f"{self.setting}.resources.{name}"
        limit = self._say("at_most" if cut.relation == "<=" else "at_least", amounts=self._amounts([(item, cut.rhs)]))
        uses = []
        for product, a in zip(self.products, cut.coefficients, strict=True):
            amount = self.style.say(f"{self._unit(item)}.amount", count=int(a))
            uses.append(self.say("limit.each", amount=amount, one=self._amounts([(product, ONE)])))
        return self.say("limit.told", limit=limit, uses=self.style.listing(uses))

    def plan(self, x: Vector, added: Sequence[str] = ()) -> Text:
        """What to make, and its value. `added` products come first in x."""
        items = [*(f"{self.setting}.products.{name}" for name in added), *self.products]
        made = [(item, amount) for item, amount in zip(items, x, strict=True) if amount]
        return self._say("plan", amounts=self._amounts(made)) if made else text()

    def objective(self) -> Text:
        return self._say("objective")

    def _own(self, key: str, /, **arguments: Argument) -> Text:
        return self.style.say(f"what-if.setting.{self.cast.setting}.{key}", **arguments)


def _decimal(number: Fraction) -> Decimal:
    return Decimal(number.numerator) / number.denominator
