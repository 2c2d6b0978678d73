"""Several right-hand sides, or several costs, that move together with one parameter."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, cell, formula, grid
from simplexam.document.text import Math, Text
from simplexam.exercises.sensitivity import key_ranges, solve
from simplexam.exercises.sensitivity.solve import Range
from simplexam.exercises.sensitivity.tasks import Question
from simplexam.exercises.steps import Blank, Step, both_ends, numbers
from simplexam.explain.dual_values import checked_duals
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols
from simplexam.explain.view import PhaseView
from simplexam.model.errors import require
from simplexam.model.numbers import ZERO, Vector, dot, finite, strings, strings_or_nulls
from simplexam.model.serial import Json

TOPICS = ("rhs_direction", "costs_direction")


@dataclass(frozen=True)
class Moving(Question):
    """b or c, as the `topic` says, grows by t times the `direction`."""

    direction: Vector

    @property
    def of_rhs(self) -> bool:
        return self.topic == "rhs_direction"

    @property
    def start(self) -> Vector:
        return self.trace.problem.rhs if self.of_rhs else self.trace.problem.objective

    @property
    def weights(self) -> Vector:
        """What a unit of each moving number adds to the optimal value."""
        return self.trace.optimum.duals if self.of_rhs else self.trace.optimum.x

    @property
    def slope(self) -> Fraction:
        return dot(self.weights, self.direction)

    @cached_property
    def found(self) -> Range:
        require(len(self.direction) == len(self.start) and any(self.direction), "the direction fits the problem")
        return (solve.rhs_range if self.of_rhs else solve.cost_range)(self.trace, self.direction)

    @cached_property
    def checked(self) -> Range:
        """Its proof by duality at both ends is also one of the value between them."""
        checked_duals(self.trace)
        (solve.check_rhs_range if self.of_rhs else solve.check_cost_range)(self.trace, self.direction, self.found)
        return self.found

    def wording(self, style: Style) -> Text:
        t = self._t(style)
        moved = Math(f"{'b' if self.of_rhs else 'c'} = {maths.transposed(_sums(self.start, self.direction, t))}")
        return style.say(f"sensitivity.task.{self.topic}", moved=moved, t=Math(t))

    def working(self, style: Style, lead: Text) -> list[Block]:
        view, t = PhaseView(self.trace, style), self._t(style)
        say, sign = view.topic("sensitivity.direction", t=Math(t)), 1 if self.of_rhs else view.as_reduced(1)
        conditions = key_ranges.conditions_of(self.checked, sign, t)
        listed = style.listing(conditions) if conditions else ()
        slope = maths.bracketed(maths.products(self.weights, self.direction))
        gain = f"{maths.number(self.trace.optimum.value)} + {slope}"
        value = Math(f"{view.stated_objective} = {gain} \\, {t} = {self._line(t)}")
        closing = prose(
            say("conditions" if conditions else "none", conditions=listed, range=self._range(style)),
            say(f"value.{self.topic}", value=value),
        )
        return [self._values(view, lead) if self.of_rhs else self._reduced_costs(view, lead), closing]

    def result(self, style: Style) -> Text:
        return style.say(f"sensitivity.result.{self.topic}", range=self._range(style), value=self._value(style))

    def brief(self, style: Style) -> Text:
        return self._range(style), ", ", self._value(style)

    def answer(self) -> Json:
        low, high = strings_or_nulls(self.checked.ends)
        return {self.topic: {"low": low, "high": high, "value": strings((self.trace.optimum.value, self.slope))}}

    def steps(self, style: Style) -> list[Step]:
        t, conditions = self._t(style), self.found.conditions
        say = style.topic("sensitivity", t=Math(t), what=style.say(f"sensitivity.moving.{self.topic}"))
        limits = numbers(t, (one.limit for one in conditions))
        rates = numbers(rf"\Delta / {t}", (one.rate for one in conditions))
        z = Symbols(self.trace.problem, style.notation).objective
        slope = numbers(rf"\Delta {z} / {t}", [self.slope])
        return [
            Step(say("award.range_t"), 3, (rates, limits), both_ends(say, "question.{}_t", self.found.ends)),
            Step(say("award.function"), 1, (slope,), (Blank(say("question.slope"), self.slope),)),
        ]

    def _values(self, view: PhaseView, lead: Text) -> Block:
        trace, t = self.trace, self._t(view.style)
        values = _sums(map(finite, trace.last.rhs), solve.rhs_rates(trace, self.direction), t)
        change = f"{t} {maths.matrix(solve.inverse(trace))} {maths.column(self.direction)}"
        names = maths.column(view.names[j] for j in trace.last.basis)
        said = view.topic("sensitivity.direction")("values", t=Math(t))
        shown = formula(f"{names} = {maths.column(trace.last.rhs)} + {change} = {maths.column(values)}")
        return Keep((prose(lead, *key_ranges.inverse_rules(view), said), shown))

    def _reduced_costs(self, view: PhaseView, lead: Text) -> Block:
        """A line for what each moving cost adds, and their sum."""
        trace, style, t, free = self.trace, view.style, self._t(view.style), self.trace.last.non_basic()
        now, zeros = [finite(view.reduced(trace.last, k)) for k in free], [ZERO] * len(free)

        def line(start: list[Fraction], direction: Vector) -> list[str]:
            rates = solve.cost_rates(trace, direction)[1]
            return _sums(start, [view.as_reduced(rates[k]) for k in free], t)

        lines = [
            (cell(""), [view.names[k] for k in free]),
            (style.cell("sensitivity.table.now"), [*map(maths.number, now)]),
        ]
        for j, rate in enumerate(self.direction):
            if rate:
                alone = tuple(rate if k == j else ZERO for k in range(trace.problem.n))
                label = rf"\Delta {maths.indexed('c', j + 1)} = {maths.linear([(rate, t)])}"
                lines.append((cell(label), line(zeros, alone)))
        lines.append((style.cell("sensitivity.table.sum"), line(now, self.direction)))
        table = grid([[label, *map(cell, entries)] for label, entries in lines], "l" + "c" * len(free))
        said = prose(lead, *key_ranges.cost_rules(view), style.say("sensitivity.direction.reduced"))
        return Keep((said, table._replace(rules_above=table.rules_above | {len(lines) - 1})))

    def _t(self, style: Style) -> str:
        return Symbols(self.trace.problem, style.notation).parameter

    def _line(self, t: str) -> str:
        return maths.linear([(self.trace.optimum.value, ""), (self.slope, t)])

    def _range(self, style: Style) -> Math:
        return Math(rf"{self._t(style)} \in {style.interval(*self.checked.ends)}")

    def _value(self, style: Style) -> Math:
        return Math(f"{Symbols(self.trace.problem, style.notation).objective} = {self._line(self._t(style))}")


def _sums(start: Iterable[Fraction], rates: Iterable[Fraction], t: str) -> list[str]:
    """4 − 2t, …"""
    return [maths.linear([(value, ""), (rate, t)]) for value, rate in zip(start, rates, strict=True)]
