"""Stories in symbols in which some items are chosen: under a budget, or so as to meet every given set."""

from typing import Annotated, Self

from simplexam.document.text import Math
from simplexam.exercises.model import limits
from simplexam.exercises.model.builder import ModelBuilder, Slot, name_of
from simplexam.exercises.model.scenario import (
    IndexedScenario,
    Item,
    NewVariable,
    PerItem,
    Price,
    Scenario,
    StoryCondition,
    Translation,
)
from simplexam.exercises.model.sums import LinearSum, total, weighted
from simplexam.model.stream import Stream

_ALL = r"\sum_{i=1}^{n} x_i"
_Count = Annotated[int, (1, 2, 3)]


class _Pair(StoryCondition[Scenario]):
    first: Item
    second: Item


class Rivals(_Pair):
    name = "rivals"
    symmetric = True
    general = (r"x_i + x_j \le 1, \quad (i, j) \in K",)

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) + story.quantity(self.second) <= 1])


class OnlyWith(_Pair):
    name = "only_with"
    general = (r"x_i \le x_j, \quad (i, j) \in P",)

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) <= story.quantity(self.second)])


class BothOrNeither(_Pair):
    name = "both_or_neither"
    symmetric = True
    general = (r"x_i = x_j, \quad (i, j) \in Q",)

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first).equals(story.quantity(self.second))])


class _Subset(StoryCondition[Scenario]):
    first: Item
    second: Item
    third: Item
    symmetric = True

    def chosen(self, story: Scenario) -> LinearSum:
        return total(map(story.quantity, (self.first, self.second, self.third)))


class HalfFromSubset(_Subset):
    name = "half"
    general = (rf"2 \sum_{{i \in D}} x_i \ge {_ALL}",)

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([2 * self.chosen(story) >= story.whole])


class EvenlyFromSubset(_Subset):
    name = "balanced"
    general = (r"-1 \le \sum_{i \in D} x_i - \sum_{i \notin D} x_i \le 1",)

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([(2 * self.chosen(story) - story.whole).within(1)])


class LowMeanCost(StoryCondition["_Chosen"]):
    amount: Annotated[int, (30, 35, 40, 45, 50, 55, 60)]
    name = "mean"
    general = (r"\sum_{i=1}^{n} (c_i - q) x_i \le 0",)

    def translated(self, story: "_Chosen", new: NewVariable) -> Translation:
        return Translation([weighted((c - self.amount for c in story.costs), story.quantities) <= 0])


class FeeAboveCount(StoryCondition[Scenario]):
    count: _Count
    price: Price
    name = "step"
    general = (rf"{_ALL} \le r + (n - r) u",)
    general_cost = "f u"
    general_domain = r"u \in \{0, 1\}"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        paid = new("u", "binary", lambda plans: plans.above(story.whole, self.count))
        return Translation([story.whole <= self.count + (story.extent - self.count) * paid], cost=self.price * paid)


class FeeForEachMore(StoryCondition[Scenario]):
    count: _Count
    price: Price
    name = "each_more"
    general = (rf"e \ge {_ALL} - r",)
    general_cost = "f e"
    general_domain = r"e \ge 0"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return limits.paid_excess(new, "e", self.price, [story.whole - self.count])


class OddCount(StoryCondition[Scenario]):
    name = "odd"
    general = (rf"{_ALL} = 2h + 1",)
    general_domain = r"h \ge 0,\, h \in \mathbb{Z}"

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        pairs = new("h", "whole", lambda plans: plans.of(story.whole) // 2)
        return Translation([story.whole.equals(2 * pairs + 1)])


class _Chosen(IndexedScenario):
    costs: PerItem

    sizes = range(5, 8)
    size = (6, 3)
    prices = range(10, 45, 5)
    pools = (
        (Rivals, OnlyWith, BothOrNeither),
        (HalfFromSubset, EvenlyFromSubset, LowMeanCost),
        (FeeAboveCount, FeeForEachMore, OddCount),
        (Rivals, OnlyWith, BothOrNeither),
    )

    def _choices(self, model: ModelBuilder) -> list[LinearSum]:
        model.define("x_{i}", "chosen")
        model.general_domains.append(r"x_i \in \{0, 1\}")
        return [model.variable(name_of("x", i), "binary", lambda plans: plans.between(0, 1)) for i in self.items]


class FestivalBands(_Chosen):
    takings: PerItem
    budget: int

    setting = "festival"
    sense = "max"
    lines = ("costs", "takings")
    letters = "cp"

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        costs = tuple(10 * stream.between(2, 8) for _ in range(size))
        takings = tuple(cost + 10 * stream.between(1, 7) for cost in costs)
        return cls(tuple(range(size)), costs, takings, sum(costs) // 15 * 10)

    def write(self, model: ModelBuilder) -> None:
        x = self._choices(model)
        model.goal = weighted(self.takings, x) - weighted(self.costs, x)
        model.general_goal = r"\sum_{i=1}^{n} (p_i - c_i) x_i"
        model.rows("budget", [weighted(self.costs, x) <= self.budget], general=[r"\sum_{i=1}^{n} c_i x_i \le B"])


class Committee(_Chosen):
    """It has a member of each of the `groups`, and no group whole."""

    groups: tuple[tuple[Item, ...], ...]

    setting = "committee"
    lines = ("costs",)
    letters = "c"

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        groups = tuple(tuple(sorted(stream.shuffled(range(size))[:members])) for members in (2, 3, 3, 3))
        return cls(tuple(range(size)), tuple(10 * stream.between(2, 8) for _ in range(size)), groups)

    def is_sound(self) -> bool:
        known = all(list(group) == sorted(set(group).intersection(self.items)) for group in self.groups)
        return super().is_sound() and known and 0 < len(self.groups) < 10

    def facts(self) -> dict[str, Slot]:
        members = (", ".join(str(i + 1) for i in group) for group in self.groups)
        return {"groups": [Math(rf"S_{{{k}}} = \{{{one}\}}") for k, one in enumerate(members, 1)]}

    def write(self, model: ModelBuilder) -> None:
        model.goal = weighted(self.costs, self._choices(model))
        model.general_goal = r"\sum_{i=1}^{n} c_i x_i"
        inside = [total(map(self.quantity, group)) for group in self.groups]
        general = r"\sum_{{i \in S_k}} x_i {}, \quad k = 1, \dots, m".format
        model.rows("met", (one >= 1 for one in inside), general=[general(r"\ge 1")])
        model.rows("not_whole", (one <= len(one.terms) - 1 for one in inside), general=[general(r"\le |S_k| - 1")])
