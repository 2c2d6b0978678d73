"""Cutting stock: list the patterns, and say how often each is used."""

from functools import lru_cache
from itertools import product
from typing import Annotated, ClassVar, Self

from simplexam.document.text import Math
from simplexam.exercises.model import limits
from simplexam.exercises.model.builder import ModelBuilder, Slot, name_of, named, phrase
from simplexam.exercises.model.scenario import (
    DataTable,
    Item,
    NewVariable,
    PerItem,
    Scenario,
    StoryCondition,
    Translation,
)
from simplexam.exercises.model.sums import LinearSum, total, weighted
from simplexam.model.stream import Stream

# No stored bar may hold more of its shortest piece.
MOST_PIECES = 6


class LittleWaste(StoryCondition["CuttingOrder"]):
    amount: Annotated[int, "wastes"]
    name = "waste"

    def translated(self, story: "CuttingOrder", new: NewVariable) -> Translation:
        return Translation([weighted(story.offcuts, story.bars) <= self.amount])


class FewSurplus(StoryCondition["CuttingOrder"]):
    first: Item
    margin: Annotated[int, (2, 3, 4, 5, 6, 8, 10)]
    name = "surplus"

    def translated(self, story: "CuttingOrder", new: NewVariable) -> Translation:
        demand = story.demands[self.first]
        return Translation([story.quantity(self.first) <= demand + self.margin], {"demand": demand})


class FewMixed(StoryCondition["CuttingOrder"]):
    """Few bars are cut into pieces of different lengths."""

    amount: Annotated[int, (5, 6, 8, 10, 12, 15, 20)]
    name = "mixed"

    def translated(self, story: "CuttingOrder", new: NewVariable) -> Translation:
        return Translation([total(story.bars) - story.plain_bars <= self.amount])


class ManyPlain(StoryCondition["CuttingOrder"]):
    """A share of the bars is cut into pieces of one length."""

    percent: Annotated[int, (25, 40, 50, 60, 75)]
    name = "plain"

    def translated(self, story: "CuttingOrder", new: NewVariable) -> Translation:
        return limits.share(story.plain_bars, ">=", self.percent, total(story.bars))


class FewWithPiece(StoryCondition["CuttingOrder"]):
    """Few bars give any piece of this length."""

    first: Item
    amount: Annotated[int, (8, 10, 12, 15, 18, 20, 25)]
    name = "with_piece"

    def translated(self, story: "CuttingOrder", new: NewVariable) -> Translation:
        giving = (min(1, pattern[self.first]) for pattern in story.patterns)
        return Translation([weighted(giving, story.bars) <= self.amount])


class CuttingOrder(Scenario):
    """The items are three `lengths`, falling, to be cut from bars of the length `stock`. Its size counts patterns."""

    lengths: PerItem
    demands: PerItem
    stock: int

    family = "cutting"
    sizes = range(5, 9)
    size = (6, 2)
    lines = ("demands",)
    nouns = 3
    many_optima = True
    wastes = range(100, 1050, 50)
    pools = (
        (FewMixed, ManyPlain, FewWithPiece),
        (LittleWaste, FewSurplus),
        (FewMixed, ManyPlain, FewWithPiece, LittleWaste, FewSurplus),
    )
    stocks: ClassVar[range]

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        while True:
            stock = stream.choice(cls.stocks)
            lengths = tuple(sorted(stream.shuffled(range(stock // 25 * 5, 2 * stock // 3, 5))[:3], reverse=True))
            offcuts = [_offcut(stock, lengths, pattern) for pattern in _patterns(stock, lengths)]
            if len(offcuts) == size and 4 * max(offcuts) <= stock:
                return cls((0, 1, 2), lengths, tuple(5 * stream.between(2 + k, 6 + 2 * k) for k in range(3)), stock)

    def is_sound(self) -> bool:
        longest, middle, shortest = self.lengths
        return shortest < middle < longest <= self.stock <= MOST_PIECES * shortest

    @property
    def extent(self) -> int:
        return len(self.patterns)

    @property
    def patterns(self) -> list[tuple[int, ...]]:
        return _patterns(self.stock, self.lengths)

    @property
    def offcuts(self) -> list[int]:
        return [_offcut(self.stock, self.lengths, pattern) for pattern in self.patterns]

    @property
    def bars(self) -> list[LinearSum]:
        return [named("x", p) for p in range(len(self.patterns))]

    @property
    def plain_bars(self) -> LinearSum:
        return weighted((int(pattern.count(0) == 2) for pattern in self.patterns), self.bars)

    def noun(self, item: int) -> Slot:
        return self.lengths[item]

    def quantity(self, item: int) -> LinearSum:
        return weighted((pattern[item] for pattern in self.patterns), self.bars)

    def facts(self) -> dict[str, Slot]:
        return super().facts() | {"shortest": self.lengths[-1]}

    def groundwork(self) -> DataTable:
        counts: DataTable = [
            [phrase("table.pieces", length=length), *line]
            for length, line in zip(self.lengths, zip(*self.patterns, strict=True), strict=True)
        ]
        header = self.line("patterns", [Math(str(p + 1)) for p in range(self.extent)])
        return [header, *counts, self.line("offcuts", self.offcuts)]

    def write(self, model: ModelBuilder) -> None:
        most = max(self.demands) // 2 + 5
        for p in range(self.extent):
            model.variable(name_of("x", p), "whole", lambda plans: plans.between(-most // 2, most).clip(0))
        model.define("x_{j}", "cut")
        model.goal = total(self.bars)
        model.rows("demand", (self.quantity(j) >= self.demands[j] for j in self.items))


def _offcut(stock: int, lengths: tuple[int, ...], counts: tuple[int, ...]) -> int:
    return stock - sum(count * length for count, length in zip(counts, lengths, strict=False))


@lru_cache(256)
def _patterns(stock: int, lengths: tuple[int, ...]) -> list[tuple[int, ...]]:
    """Every way to cut a bar that leaves less than the shortest piece, with the long pieces first."""
    starts = product(*(range(stock // length, -1, -1) for length in lengths[:-1]))
    return [(*start, left // lengths[-1]) for start in starts if (left := _offcut(stock, lengths, start)) >= 0]


class BarOrder(CuttingOrder):
    setting = "bars"
    stocks = range(200, 420, 20)


class RollOrder(CuttingOrder):
    setting = "rolls"
    stocks = range(120, 260, 10)
