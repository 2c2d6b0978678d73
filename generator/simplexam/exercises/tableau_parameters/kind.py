"""A tableau with unknown entries: for which values is it feasible, degenerate, optimal, unbounded?"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Self

from simplexam.document.blocks import Block
from simplexam.document.text import NBSP, Math, Text, joined
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared import own_problem
from simplexam.exercises.shared.shapes import plain_shape
from simplexam.exercises.shared.stored_tableau import (
    position_from_json,
    position_to_json,
    stated_sign,
    stored_basis,
    tableau_to_json,
)
from simplexam.exercises.steps import Blank, Step, both_ends, numbers
from simplexam.exercises.tableau_parameters import key, search
from simplexam.exercises.tableau_parameters.solve import (
    PROPERTIES,
    Affine,
    Family,
    Interval,
    ParameterSet,
    checked_region,
)
from simplexam.exercises.task import label, lettered
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.layouts.letters import Lettered
from simplexam.explain.style import Style, prose
from simplexam.model.errors import InputError, require
from simplexam.model.numbers import parse_number, strings_or_nulls
from simplexam.model.order import Order
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.simplex.basis import Position, check_tableau, entry, tableau_of
from simplexam.simplex.trace import Trace

# A machine grades the ends of one parameter's interval in each of these properties.
_ASKED = {"feasible": "alpha", "optimal": "beta", "unbounded": "gamma", "pivot": "alpha"}


@dataclass(frozen=True)
class TableauWithUnknowns(LinearExercise):
    """At `values` of the parameters the tableau is one of the problem."""

    family: Family
    values: Mapping[str, Fraction]
    space = 8.0

    @cached_property
    def regions(self) -> dict[str, ParameterSet]:
        family = self.family
        check_tableau(family.form, family.tableau)
        for position, expression in family.unknowns.items():
            home = "beta" if position.row is None else "alpha" if position.column is None else "gamma"
            require(expression.parameter == home and bool(expression.slope), "each parameter stands in its own part")
            number = entry(family.form, family.tableau, position)
            require(expression.at(self.values) == number, "the values give the problem")
        element = family[Position(family.row, family.column)]
        require(element.constant > 0 and family.column != family.open_column, "the pivot is a known positive number")
        return {name: checked_region(family, name) for name in PROPERTIES}

    def wording(self, style: Style) -> Text:
        return GivenView(self.trace, style, self.kind).tell("task.ask")

    def statement(self, style: Style) -> list[Block]:
        view, family = GivenView(self.trace, style, self.kind), self.family
        letters = {at: key.terms_of(e.times(view.printed_sign(at))) for at, e in family.unknowns.items()}
        table = Lettered(view, family.tableau, letters).table()
        items = lettered(view.tell(f"task.{name}", **key.names(view, family)) for name in PROPERTIES)
        return [prose(*view.origin()), table, prose(self.wording(style)), items]

    def solution(self, style: Style) -> list[Block]:
        return key.tell(GivenView(self.trace, style, self.kind), self.family, self.regions)

    def answer(self) -> Json:
        return {
            name: {parameter: list(map(_interval_to_json, union)) for parameter, union in region.items()}
            for name, region in self.regions.items()
        }

    def brief(self, style: Style) -> Text:
        regions = enumerate(self.regions.values())
        return joined("; ", (joined(NBSP, [label(k), key.region_text(region, style)]) for k, region in regions))

    def steps(self, style: Style) -> list[Step]:
        say, steps = style.topic(self.kind), []
        for part, name, weight in zip("abcde", PROPERTIES, (2, 1, 2, 2, 2), strict=True):
            expressions = [c.expression for c in self.family.conditions(name) if c.expression.slope]
            solved = tuple(numbers(f"\\{e.parameter}", (e.constant, e.slope, e.root)) for e in expressions)
            asked: tuple[Blank, ...] = ()
            if parameter := _ASKED.get(name):
                ends = (self.family.region(name) or {})[parameter][0][:2]
                asked = both_ends(say, "question.{}", ends, name=Math(f"\\{parameter}"), part=part)
            steps.append(Step(say(f"award.{name}"), weight, solved, asked))
        return steps

    def data(self) -> Json:
        family = self.family
        stated = {position: e.times(stated_sign(family.form, position)) for position, e in family.unknowns.items()}
        return {
            "tableau": tableau_to_json(family.form, family.tableau, stated),
            "unknowns": [
                {**position_to_json(position), "parameter": name, "slope": str(slope), "constant": str(constant)}
                for position, (constant, slope, name) in stated.items()
            ],
            "pivot": [family.column + 1, family.tableau.basis[family.row] + 1],
            "values": {name: str(value) for name, value in self.values.items()},
        }

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        own_problem.ensure_tableaux(kind, trace)
        tableau, unknowns = tableau_of(trace.form, stored_basis(data["tableau"])), {}
        for item in data["unknowns"]:
            position = position_from_json(item)
            stated = Affine(parse_number(item["constant"]), parse_number(item["slope"]), item["parameter"])
            unknowns[position] = stated.times(stated_sign(trace.form, position))
        enters, leaves = (int(number) - 1 for number in data["pivot"])
        family = Family(trace.form, tableau, unknowns, tableau.basis.index(leaves), enters)
        return cls(kind, trace, family, {name: parse_number(value) for name, value in data["values"].items()})


class Parameters(Kind):
    name = "tableau-parameters"
    summary = "For which values of its unknown entries is a tableau feasible, degenerate, optimal, unbounded?"
    exercise = TableauWithUnknowns

    def resolve(self, order: Order) -> Order:
        order = super().resolve(order)
        if order.variables == order.constraints == 2:
            raise InputError.saying(
                f"`variables` or `constraints`: the kind {self.name} needs 3 or more of one of them, "
                "to have a column with a real ratio test"
            )
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[TableauWithUnknowns]:
        while True:
            yield TableauWithUnknowns(self.name, *search.family(plain_shape(order), stream))


def _interval_to_json(interval: Interval) -> Json:
    low, high = strings_or_nulls((interval.low, interval.high))
    return {"low": low, "high": high, "closed": [interval.low_closed, interval.high_closed]}


KIND = Parameters()
