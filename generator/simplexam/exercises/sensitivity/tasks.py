"""The questions of a sensitivity analysis. Each is one item of the task, the key and the answer."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from operator import mul

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Paragraph
from simplexam.document.text import Math, Text, bold, joined
from simplexam.exercises.sensitivity import key_changes, key_ranges, solve
from simplexam.exercises.sensitivity.solve import NewVariable, Range
from simplexam.exercises.shared import pivoting
from simplexam.exercises.shared.vertex_problems import level_of
from simplexam.exercises.steps import Blank, Choice, Numbers, Step, WrittenTableau, numbers, written
from simplexam.exercises.task import Composite, Task
from simplexam.explain.dual_values import checked_duals, prices
from simplexam.explain.statement import inequality
from simplexam.explain.style import Style
from simplexam.explain.symbols import DualSymbols
from simplexam.explain.view import PhaseView
from simplexam.model.errors import require, verify
from simplexam.model.numbers import strings, strings_or_nulls
from simplexam.model.problem import Constraint
from simplexam.model.serial import Json
from simplexam.search.promises import are_nice
from simplexam.simplex.duality import dual_of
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
            name, ends = self._name(k), zip(("low", "high"), one.ends, strict=True)
            asked = tuple(Blank(say(f"question.{side}", name=name), end) for side, end in ends)
            steps.append(Step(say("award.range", name=name), weight, _written(name.tex, one), asked))
        return steps

    def is_nice(self, level: str) -> bool:
        conditions = [condition for one in self.found.values() for condition in one.conditions]
        ends = [end for one in self.found.values() for end in one.ends if end is not None]
        return are_nice(level, [*(c.rate for c in conditions), *(c.limit for c in conditions), *ends])

    def _name(self, k: int) -> Math:
        return Math(maths.indexed(self.letter, k + 1))


@dataclass(frozen=True)
class AddedVariable(Question):
    new: NewVariable

    @cached_property
    def checked(self) -> NewVariable:
        stays = dual_of(solve.with_variable(self.trace.problem, self.new)).allows(checked_duals(self.trace))
        verify(stays != self.new.enters(self.trace), "the new dual constraint decides about the new variable")
        return self.new

    @property
    def enters(self) -> bool:
        return self.checked.enters(self.trace)

    def wording(self, style: Style) -> Text:
        column = Math(maths.row(self.new.column) + r"^{\top}")
        names = key_changes.letters(self.trace, style)
        return style.say("sensitivity.task.variable", column=column, cost=self.new.cost, **names)

    def working(self, style: Style, lead: Text) -> list[Block]:
        return key_changes.variable(self.trace, self.checked, style, lead)

    def result(self, style: Style) -> Text:
        return key_changes.variable_verdict(self.trace, self.new, style)

    def brief(self, style: Style) -> Text:
        costs, names = key_changes.idle_costs(self.trace, self.new, style), key_changes.letters(self.trace, style)
        return style.say(f"sensitivity.brief.{'enters' if self.enters else 'stays'}", costs=costs, x=names["x"])

    def answer(self) -> Json:
        return {"variable": {"enters": self.enters, "break_even": str(self.new.worth(self.trace))}}

    def steps(self, style: Style) -> list[Step]:
        say, y = style.topic("sensitivity"), DualSymbols(self.trace.problem, style).letter
        names, worth = key_changes.letters(self.trace, style), self.new.worth(self.trace)
        terms = numbers(f"{y}_i a_i", map(mul, self.new.column, self.trace.optimum.duals))
        priced = terms, numbers(f"{y} a", [worth]), numbers(f"{y} a - c", [worth - self.new.cost])
        options = tuple(style.plain(f"sensitivity.option.{key}") for key in ("stays", "enters"))
        asked = (
            Choice(say("question.variable", **names), options, int(self.enters)),
            Blank(say("question.break_even", **names), worth),
        )
        return [Step(say("award.variable"), 2, priced, asked)]


@dataclass(frozen=True)
class AddedConstraint(Question):
    cut: Constraint

    @cached_property
    def after(self) -> Trace:
        cuts_off = self.cut.relation != "=" and not self.cut.allows(self.trace.optimum.x)
        require(cuts_off, "the new inequality cuts the optimum off")
        return solve.repaired(self.trace, self.cut)

    def wording(self, style: Style) -> Text:
        names = DualSymbols(self.trace.problem, style).primal.own
        return style.say("sensitivity.task.constraint", inequality=Math(inequality(self.cut, names)))

    def working(self, style: Style, lead: Text) -> list[Block]:
        return key_changes.constraint(self.trace, self.after, style, lead)

    def result(self, style: Style) -> Text:
        return style.say("sensitivity.result.constraint", **key_changes.new_optimum(self.after, style))

    def brief(self, style: Style) -> Text:
        return style.say("sensitivity.brief.constraint", **key_changes.new_optimum(self.after, style))

    def answer(self) -> Json:
        optimum = self.after.optimum
        return {"constraint": {"x": strings(optimum.x), "value": str(optimum.value)}}

    def steps(self, style: Style) -> list[Step]:
        first, say = self.after.phases[0].first, style.topic("sensitivity")
        name = PhaseView(self.after, style).names[first.basis[-1]]
        row = numbers(name, (first.rows[-1][j] for j in first.non_basic()), first.rhs[-1:])
        # The sheet has no empty tableaux for this one question.
        repair = tuple(one._replace(grid=None) for one in written(pivoting.steps(self.after, style), WrittenTableau))
        value = Blank(say("question.value"), self.after.optimum.value)
        return [Step(say("award.row"), 2, (row,)), Step(say("award.repair"), 2, repair, (value,))]


@dataclass(frozen=True)
class AllRanges(Composite):
    """Every range of b and c, as a part after the solution. An earlier part may have found the shadow `prices`,
    or shown the whole `tableau`.
    """

    trace: Trace
    prices: bool = True
    tableau: bool = True

    @cached_property
    def ranges(self) -> list[Ranges]:
        solve.ensure_ranges(self.trace)
        sizes = {"rhs": self.trace.problem.m, "costs": self.trace.problem.n}
        return [Ranges(self.trace, topic, tuple(range(size))) for topic, size in sizes.items()]

    @property
    def tasks(self) -> list[Question]:
        return [*[Prices(self.trace, "prices")] * self.prices, *self.ranges]

    def suits(self) -> bool:
        """Whether a drawn problem makes a good task: one answer, in numbers fit for a pencil."""
        return solve.has_one_basis(self.trace) and self.is_nice(level_of(self.trace))

    def is_nice(self, level: str) -> bool:
        return are_nice(level, self.trace.optimum.duals) and all(one.is_nice(level) for one in self.ranges)

    def wording(self, style: Style) -> Text:
        return joined(" ", [*[self.tasks[0].wording(style)] * self.prices, style.say("sensitivity.task.all")])

    def solution(self, style: Style) -> list[Block]:
        box = Boxed(tuple(Paragraph(task.result(style)) for task in self.tasks))
        whole = key_ranges.full_tableau(PhaseView(self.trace, style)) if self.tableau else []
        return [*whole, *super().solution(style), box]


def _written(name: str, found: Range) -> tuple[Numbers, Numbers]:
    """The limit that each condition sets on the change, and the ends of the range."""
    limits, ends = (condition.limit for condition in found.conditions), (end for end in found.ends if end is not None)
    return numbers(rf"\Delta {name}", limits), numbers(name, ends)
