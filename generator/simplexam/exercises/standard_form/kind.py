"""Convert a problem with mixed relations and signs to a form that the task spells out."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Self, cast

from simplexam.document.blocks import Block
from simplexam.document.text import Text, passage
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared.shapes import plain_shape
from simplexam.exercises.standard_form import key, search
from simplexam.exercises.standard_form.solve import Conversion, check_conversion, convert
from simplexam.exercises.steps import Step, coefficients, numbers, without_zeros
from simplexam.explain.page_limits import MAX_COLUMNS, MAX_ROWS
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.model.errors import InputError, require
from simplexam.model.numbers import strings
from simplexam.model.order import Order
from simplexam.model.problem import FREE, Problem, Sense
from simplexam.model.serial import Json, problem_to_json
from simplexam.model.stream import Stream
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Settings, Trace

SETTINGS = Settings("two-phase")


@dataclass(frozen=True)
class Converting(LinearExercise):
    """`form` is "equations" or "inequalities", and `goal` the sense of the result."""

    form: str
    goal: Sense
    space = 7.0

    @cached_property
    def conversion(self) -> Conversion:
        require(self.form in KIND.options["form"], "the form is a known one")
        return convert(self.problem, self.form, self.goal)

    @cached_property
    def checked(self) -> Conversion:
        check_conversion(self.conversion, self.trace)
        return self.conversion

    def wording(self, style: Style) -> Text:
        return passage(*self.demands(style), style.say("standard-form.task.only"))

    def demands(self, style: Style) -> list[Text]:
        say = style.topic("standard-form.task")
        # Keeping such a bound as a row would be another right answer than the key's.
        shift = [say("shift")] * any(bound.lower for bound in self.problem.bounds)
        return [say(f"{self.form}.{self.goal}"), *shift, say("ask")]

    def statement(self, style: Style) -> list[Block]:
        return [prose(self.wording(style)), statement(self.problem, style)]

    def solution(self, style: Style) -> list[Block]:
        return key.tell(self.problem, self.checked, self.form, style)

    def answer(self) -> Json:
        return {
            "problem": problem_to_json(self.checked.result),
            "variables": [{"role": v.role, "source": v.source + 1} for v in self.checked.columns.variables],
            "offsets": strings(self.checked.columns.offsets),
            "negated": self.checked.sign < 0,
        }

    def brief(self, style: Style) -> Text:
        return key.brief(self.checked, style)

    def steps(self, style: Style) -> list[Step]:
        bounds, result, say = self.problem.bounds, self.conversion.result, style.topic("standard-form.award")
        objective, *rows = map(without_zeros, coefficients(result))
        return [
            *[Step(say("free"), 2)] * (FREE in bounds),
            *[Step(say("signs"), 2)] * any(bound.lower != 0 and bound != FREE for bound in bounds),
            Step(say(self.form), 3, tuple(rows)),
            Step(say("objective"), 1, (objective, without_zeros(numbers("c_0", [result.constant])))),
            Step(say("result")),
        ]

    def data(self) -> Json:
        return {"form": self.form, "goal": self.goal}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        return cls(kind, trace, data["form"], data["goal"])


class StandardFormKind(Kind):
    name = "standard-form"
    summary = "Convert a problem with mixed relations and free or non-positive variables"
    exercise = Converting
    senses = ("min", "max")
    options = MappingProxyType(
        {"form": ("equations", "inequalities"), "goal": ("max", "min"), "bounds": ("signs", "lower")}
    )

    def resolve(self, order: Order) -> Order:
        order = super().resolve(order)
        if order.options["bounds"] == "lower" and order.variables == 2:
            raise InputError.saying(
                "`options.bounds=lower` needs `variables` 3 or more: one is free and one non-positive"
            )
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[Converting]:
        shape = plain_shape(order)._replace(bounds=order.options["bounds"])
        while True:
            yield Converting.from_data(self.name, solve(search.draw(shape, stream), SETTINGS), dict(order.options))

    def adopt(self, problem: Problem, order: Order) -> Converting:
        options = self.options_of(order)
        result = convert(problem, options["form"], cast(Sense, options["goal"])).result
        if result.n > MAX_COLUMNS or result.m > MAX_ROWS:
            raise InputError(
                f"the converted problem has {result.n} variables and {result.m} constraints, "
                f"and a page holds {MAX_COLUMNS} and {MAX_ROWS}"
            )
        return Converting.from_data(self.name, solve(problem, SETTINGS), options)


KIND = StandardFormKind()
