"""A kind of exercise: what a teacher may order, and how exercises are made for an order."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from types import MappingProxyType
from typing import NoReturn, TypeVar

from simplexam.exercises.exercise import Exercise, linear
from simplexam.model.errors import InputError, one_of, suggestion
from simplexam.model.order import LEVELS, NICKNAMES, OUTCOMES, RULES, SENSES, SIZES, TIES, Order
from simplexam.model.outline import Outline
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream

T = TypeVar("T")


class Kind(ABC):
    """Makes instances of its `exercise` class. The tuples list what it offers, the default first."""

    name: str
    summary: str
    exercise: type[Exercise]
    outcomes: tuple[str, ...] = ("optimal",)
    levels: tuple[str, ...] = LEVELS
    rules: tuple[str, ...] = RULES
    senses: tuple[str, ...] = SENSES
    variables: range = SIZES
    constraints: range = SIZES
    size: tuple[int, int] = (3, 3)
    # Which of the order's fields `pivots`, `any_pivot` and `like` mean something here.
    takes: frozenset[str] = frozenset()
    options: Mapping[str, tuple[str, ...]] = MappingProxyType({})
    # Whether `mixed` must keep closer to the costs of its look than usual.
    close_costs: bool = False

    @property
    def mixture(self) -> tuple[str, ...]:
        """The outcomes of `mixed`. The task must read the same for all of them."""
        return tuple(outcome for outcome in self.outcomes if outcome not in ("redundant", "cycling"))

    def resolve(self, order: Order) -> Order:
        """The order with the defaults filled in; refuses what the kind does not offer. Never sees `mixed`.

        Extend it to settle `pivots` and to refuse impossible combinations. Resolving twice changes nothing.
        """
        for name in ("pivots", "any_pivot", "like"):
            value = getattr(order, name)
            if value is not None and value is not False and name not in self.takes:
                raise InputError.saying(f"`{name}` does not apply to the kind {self.name}")
        return replace(
            order,
            kind=self.name,
            variables=self._within("variables", order.variables, self.variables, self.size[0]),
            constraints=self._within("constraints", order.constraints, self.constraints, self.size[1]),
            sense=self.offered("sense", order.sense, SENSES, self.senses),
            outcome=self.offered("outcome", order.outcome, OUTCOMES, self.outcomes),
            numbers=self.offered("numbers", order.numbers, LEVELS, self.levels),
            rule=self.offered("rule", order.rule, RULES, self.rules),
            ties=self.offered("ties", order.ties, TIES, TIES),
            options=self.options_of(order),
        )

    def for_exam(self, order: Order) -> Order:
        """A resolved order, with whatever varies on a worksheet but must not between variants settled."""
        return order

    @abstractmethod
    def draws(self, order: Order, stream: Stream) -> Iterator[Exercise]:
        """Exercises without end, for a resolved order. Raises SearchError when the budget for one runs out."""

    def alike(self, order: Order, model: Exercise, stream: Stream) -> Iterator[Exercise]:
        """Exercises that look like `model`, for `mixed`. The search keeps to the order's outline, and gives up soon."""
        return self.draws(replace(order, outline=Outline.near(linear(model).problem, self.close_costs)), stream)

    def redrawn(self, order: Order, model: Exercise, problem: Problem) -> Exercise | None:
        """A drawn exercise with other right-hand sides and costs; None unless the kind could have drawn that too."""
        return None

    def blends(self, order: Order) -> bool:
        """Whether this outcome can look like the others at all."""
        return True

    def deck(self, order: Order, stream: Stream) -> list[Order]:
        """Narrower orders for the next exercises of a worksheet, where the order as given leaves a choice to deal."""
        return []

    def adopt(self, problem: Problem, order: Order) -> Exercise:
        """This kind's task on a teacher's own problem. The order is as given, not resolved."""
        raise InputError(f"the kind {self.name} draws its own data and cannot take a problem from a file")

    def restore(self, stored: Json) -> Exercise:
        return self.exercise.from_json(self.name, stored)

    def describe(self) -> Json:
        """An entry of the public list of kinds."""
        return {
            "name": self.name,
            "summary": self.summary,
            "outcomes": [*self.outcomes, *["mixed"] * (len(self.mixture) > 1)],
            "numbers": list(self.levels),
            "rules": list(self.rules),
            "senses": list(self.senses),
            "variables": [self.variables[0], self.variables[-1]],
            "constraints": [self.constraints[0], self.constraints[-1]],
            "takes": sorted(self.takes),
            "options": {name: list(values) for name, values in self.options.items()},
        }

    def options_of(self, order: Order) -> dict[str, str]:
        """Every option of the kind, as ordered or by default."""
        chosen = {name: values[0] for name, values in self.options.items()}
        for name, value in order.options.items():
            if (key := name.strip().lower()) not in self.options:
                advice = suggestion(key, self.options) if self.options else "It has none."
                raise InputError(f"the kind {self.name} has no option {name[:60]!r}. {advice}", "options", name)
            chosen[key] = one_of(f"options.{key}", value, self.options[key], NICKNAMES)
        return chosen

    def with_task(self, order: Order, meant_for: Mapping[str, Sequence[str]], key: str = "task") -> dict[str, str]:
        """The options, where some are `meant_for` certain tasks: such a one orders its task, and refuses another.

        `key` is the option that names the task.
        """
        chosen = Kind.options_of(self, order)
        narrowed = [name for name in meant_for if chosen[name] != self.options[name][0]]
        if narrowed and key not in order.named_options:
            chosen[key] = meant_for[narrowed[0]][0]
        for name in narrowed:
            if chosen[key] not in meant_for[name]:
                tasks = " or ".join(f"`options.{key}={task}`" for task in meant_for[name])
                raise InputError.saying(f"`options.{name}={chosen[name]}` needs {tasks}, not {chosen[key]}")
        return chosen

    def offered(self, field: str, word: str | None, known: tuple[str, ...], offered: tuple[str, ...]) -> str:
        word = offered[0] if word is None else one_of(field, word, known)
        if word not in offered:
            raise InputError.saying(f"`{field}={word}`: the kind {self.name} offers only {', '.join(offered)}")
        return word

    def refuse_pivot_rules(self, order: Order) -> None:
        """For a method without tableaux."""
        if field := order.unusual_rule():
            raise InputError.saying(f"`{field}` does not apply to the kind {self.name}")

    def refuse_drawing(self, options: Mapping[str, str], names: Iterable[str]) -> None:
        """For a teacher's own problem: these options steer only the drawing, so they must keep their defaults."""
        for name in names:
            if options[name] != self.options[name][0]:
                raise InputError.saying(f"`options.{name}` orders a new problem, and does not apply to your own")

    def refuse_problem(self, reason: str) -> NoReturn:
        raise InputError(f"the kind {self.name} cannot take this problem: {reason}")

    def _within(self, field: str, size: int | None, allowed: range, default: int) -> int:
        if size is not None and size not in allowed:
            span = f"{allowed[0]} to {allowed[-1]}" if len(allowed) > 1 else f"only {allowed[0]}"
            raise InputError(f"the kind {self.name} takes {span}, not {size}", field)
        return default if size is None else size


def patiently(candidates: Iterator[T], is_good: Callable[[T], bool], patience: int) -> Iterator[T]:
    """The good candidates, until `patience` of them in a row are not."""
    while (found := next(filter(is_good, islice(candidates, patience)), None)) is not None:
        yield found
