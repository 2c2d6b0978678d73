"""What every story consists of: a scenario with its data, and conditions in words."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from inspect import get_annotations
from typing import Annotated, Any, ClassVar, Generic, NamedTuple, Self, TypeVar, dataclass_transform

from simplexam.document.text import Math
from simplexam.exercises.model.builder import Domain, ModelBuilder, Noun, Phrase, RowGroup, Slot, named
from simplexam.exercises.model.plans import Guess
from simplexam.exercises.model.sums import LinearSum, ModelRow, symbol, total
from simplexam.model.problem import Sense
from simplexam.model.stream import Stream

# A condition's field says where its values come from: a tuple of them, or the scenario's property of that name.
Item = Annotated[int, "items"]
Amount = Annotated[int, "amounts"]
Margin = Annotated[int, "margins"]
Price = Annotated[int, "prices"]
# A line of a table, with one entry for each item.
PerItem = Annotated[tuple[int, ...], "per item"]

DataTable = list[list[Slot]]


@dataclass_transform(frozen_default=True)
class _Frozen:
    """Every subclass is a frozen dataclass, whose fields are what a record stores."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # A dataclass is slow to make, and one without fields of its own inherits all that it needs.
        if get_annotations(cls):
            dataclass(frozen=True)(cls)


class Scenario(_Frozen, ABC):
    """A subclass for each setting. `names` are the positions of its items in the catalogue.

    The k-th condition is drawn from the k-th of the `pools`, whose members take about the same work.
    """

    names: tuple[Item, ...]

    family: ClassVar[str]
    setting: ClassVar[str]
    data: ClassVar[str] = "numbers"
    sense: ClassVar[Sense] = "min"
    sizes: ClassVar[range]
    # The usual numbers of items and of conditions.
    size: ClassVar[tuple[int, int]]
    pools: ClassVar[Sequence[Sequence[type["StoryCondition[Any]"]]]]
    # The fields that the table has under its header.
    lines: ClassVar[tuple[str, ...]]
    # How many items the catalogue names.
    nouns: ClassVar[int]
    # Round amounts are multiples of this.
    step: ClassVar[int] = 1
    # The largest denominator in an optimum that is nice enough to print.
    denominator: ClassVar[int] = 1
    # Whether it has so many optima that its conditions need not make the optimal value worse.
    many_optima: ClassVar[bool] = False
    # Whether its numbers may be negative.
    signed: ClassVar[bool] = False

    @classmethod
    @abstractmethod
    def drawn(cls, size: int, stream: Stream) -> Self: ...

    @abstractmethod
    def write(self, model: ModelBuilder) -> None:
        """Add the variables, the objective and the rows that hold whatever the conditions."""

    def table(self) -> DataTable:
        return [self.header(), *(self.line(name, getattr(self, name)) for name in self.lines)]

    def facts(self) -> dict[str, Slot]:
        """What is told outside the table, which is at least each field of one number. Every sentence may use it."""
        return {name: value for name, value in vars(self).items() if isinstance(value, int)}

    def groundwork(self) -> DataTable:
        """A table that the student has to make before there can be variables."""
        return []

    def is_sound(self) -> bool:
        """Whether stored data mean what the sentences say."""
        return True

    @property
    def items(self) -> range:
        return range(len(self.names))

    @property
    def extent(self) -> int:
        """The size that was ordered."""
        return len(self.names)

    @property
    def margins(self) -> Sequence[int]:
        return range(self.step, 4 * self.step, self.step)

    def noun(self, item: int) -> Slot:
        return Noun(self.names[item])

    def quantity(self, item: int) -> LinearSum:
        """What a condition on this item limits."""
        return named("x", item)

    @property
    def quantities(self) -> list[LinearSum]:
        return [self.quantity(j) for j in self.items]

    @property
    def whole(self) -> LinearSum:
        return total(self.quantities)

    def line(self, key: str, entries: Sequence[Slot]) -> list[Slot]:
        return [Phrase(f"table.{key}", {}), *entries]

    def header(self) -> list[Slot]:
        return self.line("items", [self.noun(j) for j in self.items])


class IndexedScenario(Scenario):
    """A story in symbols. Its numbers are an example, which gives the programme and the check."""

    family = "logic"
    data = "symbols"
    nouns = 9
    many_optima = True
    # For each of the `lines`, the letter that stands for its entries.
    letters: ClassVar[str]

    def is_sound(self) -> bool:
        return self.names == tuple(self.items)

    def noun(self, item: int) -> Slot:
        return item + 1

    def table(self) -> DataTable:
        lines = zip(self.letters, self.lines, strict=True)
        header: list[Slot] = [Math("i"), *map(self.noun, self.items)]
        return [header, *([Math(f"{letter}_i"), *getattr(self, name)] for letter, name in lines)]


class Translation(NamedTuple):
    """A condition as rows. `slots` go to its reason, and `cost` to the objective."""

    rows: Sequence[ModelRow]
    slots: dict[str, Slot] | None = None
    cost: LinearSum = LinearSum()


S = TypeVar("S", bound=Scenario)
NewVariable = Callable[[str, Domain, Guess], LinearSum]


class StoryCondition(_Frozen, ABC, Generic[S]):
    """Its `name` is its type in a record, and the key of its sentence, its reason and its variable's meaning."""

    name: ClassVar[str]
    # Whether it is the same whatever the order of its items, which are then named as the table has them.
    symmetric: ClassVar[bool] = False
    # In a story in symbols: the TeX of its indexed rows, of its term among the costs, and of its variable's domain.
    general: ClassVar[tuple[str, ...]] = ()
    general_cost: ClassVar[str] = ""
    general_domain: ClassVar[str] = ""

    @abstractmethod
    def translated(self, story: S, new: NewVariable) -> Translation:
        """`new` makes a variable of the condition's own from a letter, a domain and its value in a plan."""

    def is_sound(self, story: S) -> bool:
        """Whether the numbers mean what the sentences say."""
        return True

    @classmethod
    def drawn(cls, story: S, stream: Stream) -> Self:
        sources = [source_of(one.type) for one in fields(cls)]
        items = stream.shuffled(story.items)[: sources.count("items")]
        left = iter(sorted(items) if cls.symmetric else items)
        return cls(
            *(
                next(left) if one == "items" else stream.choice(getattr(story, one) if isinstance(one, str) else one)
                for one in sources
            )
        )

    def slots(self, story: S) -> dict[str, Slot]:
        """Its fields. An item is its noun, and `first_x` is the quantity of the item `first`."""
        slots: dict[str, Slot] = {}
        for one in fields(self):
            slots[one.name] = value = getattr(self, one.name)
            if one.type == Item:
                slots |= {one.name: story.noun(value), f"{one.name}_x": story.quantity(value)}
            else:
                slots.setdefault("count", value)
        return slots

    def sentence(self, story: S) -> Phrase:
        return Phrase(f"conditions.{self.name}", self.slots(story))

    def write(self, story: S, model: ModelBuilder, number: int) -> None:
        slots = self.slots(story)

        def new(letter: str, domain: Domain, guess: Guess) -> LinearSum:
            name = letter if self.general else f"{letter}{number}"
            slots["own"] = own = model.variable(name, domain, guess)
            model.define(symbol(name), self.name, **slots, number=number)
            return own

        rows, more, cost = self.translated(story, new)
        reason = Phrase(f"reasons.{self.name}", {**slots, "rows": [*rows], **(more or {})})
        share = "own" in slots
        model.groups.append(RowGroup(number, reason, tuple(rows), share=share, cost=cost, general=self.general))
        if self.general_cost:
            model.general_goal += f" {'+' if story.sense == 'min' else '-'} {self.general_cost}"
        model.general_domains += filter(None, [self.general_domain])


def source_of(annotation: object) -> Any:
    return getattr(annotation, "__metadata__", (None,))[0]


def built(story: Scenario, conditions: Sequence[StoryCondition[Any]] = ()) -> ModelBuilder:
    model = ModelBuilder(story.sense)
    story.write(model)
    for number, condition in enumerate(conditions, 1):
        condition.write(story, model, number)
    return model
