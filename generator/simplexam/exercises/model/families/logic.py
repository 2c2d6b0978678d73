"""Fixed charges: a line must be rented before it makes anything, and a depot before it sends anything."""

from functools import partial
from typing import Self

from simplexam.document.text import Math
from simplexam.exercises.model import switches
from simplexam.exercises.model.builder import ModelBuilder, Slot, name_of, named, phrase
from simplexam.exercises.model.plans import PlanSample, PlanValues
from simplexam.exercises.model.scenario import DataTable, PerItem
from simplexam.exercises.model.sums import LinearSum, total, weighted
from simplexam.model.stream import Stream

_CHOICES = (switches.IfThen, switches.NotBoth, switches.AtMostSoMany, switches.IfBothThen, switches.IfThenEither)


class _Rented(switches.SwitchedScenario):
    rents: PerItem
    limits: PerItem

    family = "logic"
    sizes = range(4, 6)
    nouns = 6
    step = 10
    amounts = range(20, 60, 10)
    prices = range(10, 45, 5)
    pools = (
        _CHOICES,
        (switches.MinimumLot, switches.CapIfUsed),
        (switches.EitherAtLeast, switches.EitherAtMost, switches.IfAboveThen, switches.FarApart),
        (switches.TwoValues, switches.EvenCount, switches.WholeLoads, switches.FeeForBoth),
        (*_CHOICES, switches.MinimumLot, switches.CapIfUsed),
    )

    def _rented(self, item: int, plans: PlanSample) -> PlanValues:
        return plans.largest(plans.above(self.quantity(item), 0), plans.between(0, 3) // 3)

    def _links(self, model: ModelBuilder, bounds: list[Slot]) -> LinearSum:
        """The 0-1 variables and their rows. Returns the rent."""
        used = [model.variable(name_of("y", j), "binary", partial(self._rented, j)) for j in self.items]
        model.define("y_{j}", "used")
        model.rows("link", (self.quantity(j) <= self.most(j) * used[j] for j in self.items), tying=True, bounds=bounds)
        return weighted(self.rents, used)


class RentedLines(_Rented):
    """`limits` are what can be sold, and `needs` the hours of work that a tonne takes."""

    profits: PerItem
    needs: PerItem
    hours: int

    setting = "production"
    sense = "max"
    size = (4, 4)
    lines = ("profits", "needs", "limits", "rents")

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        needs = tuple(stream.shuffled(range(2, 7))[:size])
        return cls(
            names=tuple(stream.shuffled(range(cls.nouns))[:size]),
            rents=tuple(10 * stream.between(3, 12) for _ in needs),
            limits=tuple(10 * stream.between(4, 9) for _ in needs),
            profits=tuple(need + stream.between(2, 7) for need in needs),
            needs=needs,
            hours=60 * stream.between(5, 8),
        )

    def is_sound(self) -> bool:
        return all(self.hours % need == 0 for need in self.needs)

    def most(self, item: int) -> int:
        return min(self.limits[item], self.hours // self.needs[item])

    def write(self, model: ModelBuilder) -> None:
        def made(j: int, plans: PlanSample) -> PlanValues:
            return plans.between(-30, self.most(j), self.step).clip(0)

        x = [model.variable(name_of("x", j), "amount", partial(made, j)) for j in self.items]
        model.define("x_{j}", "made")
        model.rows("hours", [weighted(self.needs, x) <= self.hours])
        bounds: list[Slot] = [
            Math(rf"M_{{{j + 1}}} = \min\{{{self.limits[j]},\, {self.hours}/{self.needs[j]}\}} = {self.most(j)}")
            for j in self.items
        ]
        model.goal = weighted(self.profits, x) - self._links(model, bounds)


class RentedDepots(_Rented):
    """`limits` are the capacities. `rates` has a line for each of two customers, who have `demands`."""

    rates: tuple[PerItem, ...]
    demands: tuple[int, ...]

    setting = "depots"
    size = (4, 3)

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        limits = tuple(10 * stream.between(4, 8) for _ in range(size))
        return cls(
            names=tuple(stream.shuffled(range(cls.nouns))[:size]),
            rents=tuple(limit // 2 + 5 * stream.between(0, 6) for limit in limits),
            limits=limits,
            rates=tuple(tuple(stream.between(1, 6) for _ in limits) for _ in range(2)),
            demands=tuple(stream.shuffled(range(30, 80, 10))[:2]),
        )

    def is_sound(self) -> bool:
        return len(self.rates) == len(self.demands) == 2

    def facts(self) -> dict[str, Slot]:
        return {"demand": self.demands[0], "other_demand": self.demands[1]}

    def table(self) -> DataTable:
        rates: DataTable = [[phrase("table.rates", number=k), *line] for k, line in enumerate(self.rates, 1)]
        return [self.header(), *rates, self.line("limits", self.limits), self.line("rents", self.rents)]

    def quantity(self, item: int) -> LinearSum:
        return named("x", item, 0) + named("x", item, 1)

    def most(self, item: int) -> int:
        return self.limits[item]

    def write(self, model: ModelBuilder) -> None:
        def sent(j: int, k: int, plans: PlanSample) -> PlanValues:
            room = self.limits[j] - plans.of(k * named("x", j, 0))
            return plans.between(-30, self.limits[j], self.step).clip(0, room)

        for j in self.items:
            for k in range(2):
                model.variable(name_of("x", j, k), "amount", partial(sent, j, k))
        model.define("x_{jk}", "sent")
        received = [[named("x", j, k) for j in self.items] for k in range(2)]
        model.rows("demand", (total(x) >= demand for x, demand in zip(received, self.demands, strict=True)))
        carriage = total(map(weighted, self.rates, received))
        model.goal = LinearSum(tuple(sorted(carriage.terms))) + self._links(model, [])
