"""Both optima are given, but some costs and one dual value are hidden."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Self, cast

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, Table, cell, listed
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.complementary_slackness.key import SlacknessKey
from simplexam.exercises.complementary_slackness.optimal_pair import OptimalPair
from simplexam.exercises.complementary_slackness.solve import tested
from simplexam.exercises.complementary_slackness.tasks import value_step
from simplexam.exercises.steps import Step, coefficients, each_named, numbers
from simplexam.explain.statement import dual_convention, dual_statement, statement, system
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, equals
from simplexam.model.errors import require, verify
from simplexam.model.numbers import ONE, ZERO, Vector, dot, matrix_times
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.simplex.duality import binding, dual_of
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class HiddenCosts(OptimalPair):
    """The dual value of constraint `price` is hidden, and the cost of every basic variable but the `anchor`."""

    price: int
    anchor: int

    @cached_property
    def costs(self) -> list[int]:
        """The variables whose costs are hidden."""
        basic = self.partners[1].support
        require((self.price, self.anchor) in ways_to_hide(self.trace), "what is shown determines what is hidden")
        return [j for j in basic if j != self.anchor]

    @cached_property
    def filled(self) -> tuple[Fraction, dict[int, Fraction]]:
        """The dual value and the costs, from what the sheet shows alone."""
        problem, costs, y = self.problem, self.costs, self.pair[1]
        found = fill(
            _with_costs(problem, dict.fromkeys(costs, ZERO)), _with(y, self.price, ZERO), self.price, self.anchor
        )
        worth = {j: dot(problem.column(j), found) for j in costs}
        verify(found == y and _with_costs(problem, worth) == problem, "the hidden numbers come back")
        return found[self.price], worth

    def wording(self, style: Style) -> Text:
        symbols, (x, y) = DualSymbols(self.problem, style), self.pair
        shown: list[Fraction | str] = [name if i == self.price else y[i] for i, name in enumerate(symbols.own)]
        return style.say(
            "complementary-slackness.costs.task",
            x=Math(symbols.primal.at(x)),
            y=Math(f"{symbols.letter} = {maths.row(shown)}"),
            name=symbols.any,
            price=Math(symbols.own[self.price]),
            costs=style.listing(map(Math, self._letters(style).values())),
            count=len(self.costs),
        )

    def statement(self, style: Style) -> list[Block]:
        letters, own = self._letters(style), DualSymbols(self.problem, style).primal.own
        masked = _with_costs(self.problem, dict.fromkeys(letters, ONE))
        names = [rf"{letters[j]}\, {name}" if j in letters else name for j, name in enumerate(own)]
        written, goal = statement(masked, style), _table(statement(masked, style, names)).rows[0]
        table = _table(written)._replace(rows=(goal, *_table(written).rows[1:]))
        return [Keep((prose(self.wording(style)), table, *written.blocks[1:]))]

    def solution(self, style: Style) -> list[Block]:
        problem, key, found, (x, y) = self.problem, SlacknessKey(self.problem, style), self.partners[1], self.pair
        letters, own, say = self._letters(style), key.symbols.own, style.topic("complementary-slackness.costs")
        (price, costs), dual, column = self.filled, dual_statement(problem, style), problem.column(self.anchor)
        written = _with_right_sides(dual, {j + 1: letter for j, letter in letters.items()})
        rows = system(style, own, [(problem.column(j), "=", problem.objective[j]) for j in found.support])
        equations = _with_right_sides(rows, {found.support.index(j): letter for j, letter in letters.items()})
        left = maths.linear([(dot(column, _with(y, self.price, ZERO)), ""), (column[self.price], own[self.price])])
        first = say(
            "first",
            name=Math(key.known_names[self.anchor]),
            equation=equals(left, problem.objective[self.anchor]),
            price=equals(own[self.price], price),
        )
        sums = [f"{letters[j]} = {maths.products(problem.column(j), y)} = {maths.number(costs[j])}" for j in costs]
        result = say("result", numbers=style.listing(self._found(style)), value=key.common(problem.value(x)))
        return [
            Keep((prose(key.say("dual")), written, *dual.blocks[1:])),
            *dual_convention(problem, style),
            Keep((prose(key.pair_theorem(), key.equality(x, found.support)), equations)),
            Keep((prose(first, say("rest", count=len(sums))), listed(*sums))),
            key.feasibility(x, found.tight),
            *key.remaining(found, say("remaining", y=key.symbols.at(y))),
            key.values(x, y),
            Boxed((prose(result),)),
        ]

    def answer(self) -> Json:
        costs = [{"index": j + 1, "cost": str(cost)} for j, cost in self.filled[1].items()]
        return super().answer() | {"costs": costs}

    def copyable_answer(self) -> Json:
        price, costs = self.filled
        return {"price": str(price), "costs": [*map(str, costs.values())]}

    def brief(self, style: Style) -> Text:
        return joined("; ", [*self._found(style), SlacknessKey(self.problem, style).common(self.trace.optimum.value)])

    def steps(self, style: Style) -> list[Step]:
        problem, key, (price, costs) = self.problem, SlacknessKey(self.problem, style), self.filled
        say, letters = style.topic("complementary-slackness.costs"), self._letters(style)
        name, (objective, matrix, _) = key.symbols.own[self.price], coefficients(dual_of(problem))
        lefts = numbers("Ax", matrix_times(problem.matrix, self.pair[0]))
        found = tuple(numbers(letters[j], [cost]) for j, cost in costs.items())
        others = numbers(key.left_sides(of_dual=True), tested(problem, self.partners[1]).values())
        return [
            Step(key.say("award.dual"), 2, (objective, matrix)),
            Step(key.say("award.conditions"), 2),
            Step(say("award.price"), 2, (numbers(name, [price]),), each_named(say, "question", [name], [price])),
            Step(
                say("award.costs", count=len(costs)),
                2,
                found,
                each_named(say, "question", letters.values(), costs.values()),
            ),
            Step(say("award.feasible"), 1, (lefts, *[others] * bool(others.values))),
            value_step(key, self.trace.optimum.value),
        ]

    def data(self) -> Json:
        places = {"costs": [j + 1 for j in self.costs], "price": self.price + 1, "known": self.anchor + 1}
        return {"task": "complete", "hidden": "costs", **places}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        return cls(kind, trace, int(data["price"]) - 1, int(data["known"]) - 1)

    def _letters(self, style: Style) -> dict[int, str]:
        letter = DualSymbols(self.problem, style).primal.vector("c")
        return {j: maths.indexed(letter, j + 1) for j in self.costs}

    def _found(self, style: Style) -> list[Math]:
        (price, costs), name = self.filled, DualSymbols(self.problem, style).own[self.price]
        return [*(equals(letter, costs[j]) for j, letter in self._letters(style).items()), equals(name, price)]


def ways_to_hide(trace: Trace) -> Iterator[tuple[int, int]]:
    """Each constraint with a price, and each basic variable whose dual constraint would give that price back."""
    problem, (x, _, y) = trace.problem, trace.optimum
    basic = binding(problem, x)[1]
    if len(basic) > 1:
        yield from ((i, j) for i, row in enumerate(problem.matrix) if y[i] for j in basic if row[j])


def fill(problem: Problem, y: Vector, price: int, anchor: int) -> Vector:
    """y with the entry `price`, zero so far, at which the dual constraint of the `anchor` is tight."""
    column = problem.column(anchor)
    return _with(y, price, (problem.objective[anchor] - dot(column, y)) / column[price])


def _with(values: Vector, k: int, value: Fraction) -> Vector:
    return (*values[:k], value, *values[k + 1 :])


def _with_costs(problem: Problem, costs: Mapping[int, Fraction]) -> Problem:
    return replace(problem, objective=tuple(costs.get(j, cost) for j, cost in enumerate(problem.objective)))


def _table(written: Keep) -> Table:
    return cast(Table, written.blocks[0])


def _with_right_sides(written: Keep, letters: Mapping[int, str]) -> Table:
    """The rows of a system, some with a letter in place of their right-hand side."""
    table = _table(written)
    rows = ((*row[:-1], cell(letters[k])) if k in letters else row for k, row in enumerate(table.rows))
    return table._replace(rows=tuple(rows))
