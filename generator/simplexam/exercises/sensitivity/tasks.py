"""What a question of a sensitivity analysis is, and those about the problem as it stands: its prices and ranges."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Paragraph
from simplexam.document.text import Math, Text, bold, joined, passage
from simplexam.exercises.sensitivity import key_ranges, solve
from simplexam.exercises.sensitivity.solve import Range
from simplexam.exercises.shared.vertex_problems import level_of
from simplexam.exercises.steps import Blank, Numbers, Step, both_ends, numbers
from simplexam.exercises.task import Composite, Task
from simplexam.explain.dual_values import checked_duals, prices
from simplexam.explain.style import Style
from simplexam.explain.symbols import DualSymbols
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import strings, strings_or_nulls
from simplexam.model.serial import Json
from simplexam.search.promises import are_nice
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class Question(Task):
    """One lettered item of the analysis. `topic` is the key of its sentences in the catalogue."""

    trace: Trace
    topic: str

    @abstractmethod
    def working(self, style: Style, lead: Text) -> list[Block]:
        """The solution, opened by `lead`."""

    def solution(self, style: Style, label: str = "") -> list[Block]:
        return self.working(style, bold(label, style.say(f"sensitivity.title.{self.topic}")))

    def result(self, style: Style) -> Text:
        """Its line in the box that ends the key."""
        return style.say(f"sensitivity.result.{self.topic}", answer=self.brief(style))


class Prices(Question):
    def wording(self, style: Style) -> Text:
        symbols = DualSymbols(self.trace.problem, style)
        return style.say("sensitivity.task.prices", y=symbols.any, z=Math(symbols.primal.objective))

    def working(self, style: Style, lead: Text) -> list[Block]:
        return prices(self.trace, style, lead)

    def brief(self, style: Style) -> Text:
        return (DualSymbols(self.trace.problem, style).at(checked_duals(self.trace)),)

    def answer(self) -> Json:
        return {"shadow_prices": strings(checked_duals(self.trace))}

    def steps(self, style: Style) -> list[Step]:
        y, say = self.trace.optimum.duals, style.topic("sensitivity")
        asked = tuple(Blank(say("question.price", number=i), price) for i, price in enumerate(y, 1))
        return [Step(say("award.prices"), 2, (Numbers(DualSymbols(self.trace.problem, style).letter, y),), asked)]


@dataclass(frozen=True)
class Ranges(Question):
    """The ranges of the right-hand sides or the costs with these indices."""

    indices: tuple[int, ...]

    @classmethod
    def every(cls, trace: Trace) -> tuple[Self, Self]:
        """Those of all right-hand sides, and those of all costs."""
        return cls(trace, "rhs", tuple(range(trace.problem.m))), cls(trace, "costs", tuple(range(trace.problem.n)))

    @property
    def letter(self) -> str:
        return "b" if self.topic == "rhs" else "c"

    @cached_property
    def found(self) -> dict[int, Range]:
        find = solve.rhs_range if self.topic == "rhs" else solve.cost_range
        return {k: find(self.trace, k) for k in self.indices}

    @cached_property
    def checked(self) -> dict[int, Range]:
        check = solve.check_rhs_range if self.topic == "rhs" else solve.check_cost_range
        for k, one in self.found.items():
            check(self.trace, k, one)
        return self.found

    def wording(self, style: Style) -> Text:
        names = style.listing(map(self._name, self.indices))
        return style.say(f"sensitivity.task.{self.topic}", names=names, count=len(self.indices))

    def working(self, style: Style, lead: Text) -> list[Block]:
        tell = key_ranges.of_rhs if self.topic == "rhs" else key_ranges.of_costs
        return tell(PhaseView(self.trace, style), self.checked, lead)

    def brief(self, style: Style) -> Text:
        return joined(", ", map(Math, key_ranges.memberships(style, self.letter, self.checked)))

    def answer(self) -> Json:
        ends = {k: strings_or_nulls(one.ends) for k, one in self.checked.items()}
        return {self.topic: [{"index": k + 1, "low": low, "high": high} for k, (low, high) in ends.items()]}

    def steps(self, style: Style) -> list[Step]:
        say, weight, steps = style.topic("sensitivity"), 1 if len(self.indices) > 1 else 2, []
        for k, one in self.found.items():
            name = self._name(k)
            limits = numbers(rf"\Delta {name.tex}", (condition.limit for condition in one.conditions))
            asked = both_ends(say, "question.{}", one.ends, name=name)
            steps.append(Step(say("award.range", name=name), weight, (limits, numbers(name.tex, one.ends)), asked))
        return steps

    def is_nice(self, level: str) -> bool:
        return all(is_nice_range(level, one) for one in self.found.values())

    def _name(self, k: int) -> Math:
        return Math(maths.indexed(self.letter, k + 1))


@dataclass(frozen=True)
class AllRanges(Composite):
    """Every range of b and c, as a part after the solution. An earlier part may have found the shadow `prices`,
    or shown the whole `tableau`.
    """

    trace: Trace
    prices: bool = True
    tableau: bool = True

    @cached_property
    def ranges(self) -> tuple[Ranges, Ranges]:
        solve.ensure_ranges(self.trace)
        return Ranges.every(self.trace)

    @property
    def tasks(self) -> list[Question]:
        return [*[Prices(self.trace, "prices")] * self.prices, *self.ranges]

    def suits(self) -> bool:
        """Whether a drawn problem makes a good task: one answer, in numbers fit for a pencil."""
        return solve.has_one_basis(self.trace) and self.is_nice(level_of(self.trace))

    def is_nice(self, level: str) -> bool:
        return are_nice(level, self.trace.optimum.duals) and all(one.is_nice(level) for one in self.ranges)

    def wording(self, style: Style) -> Text:
        return passage(*[self.tasks[0].wording(style)] * self.prices, style.say("sensitivity.task.all"))

    def solution(self, style: Style) -> list[Block]:
        box = Boxed(tuple(Paragraph(task.result(style)) for task in self.tasks))
        whole = key_ranges.full_tableau(PhaseView(self.trace, style)) if self.tableau else []
        return [*whole, *super().solution(style), box]


def is_nice_range(level: str, found: Range) -> bool:
    conditions, ends = found.conditions, (end for end in found.ends if end is not None)
    return are_nice(level, [*(c.rate for c in conditions), *(c.limit for c in conditions), *ends])
