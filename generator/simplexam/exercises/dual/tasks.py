"""Writing the dual, and reading its optimum off the last tableau of the primal."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.dual.key import correspondence
from simplexam.exercises.shared.vertex_problems import level_of
from simplexam.exercises.steps import Blank, Choice, Numbers, Step, choice, coefficients, each_named, numbers
from simplexam.exercises.task import Task
from simplexam.explain.dual_values import checked_duals, equations_for, prices
from simplexam.explain.statement import dual_convention, dual_statement, in_a_line, statement
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, equals
from simplexam.model.errors import verify
from simplexam.model.numbers import strings
from simplexam.model.problem import FREE, NON_NEGATIVE, NON_POSITIVE, Problem
from simplexam.model.serial import Json, problem_to_json
from simplexam.search.promises import are_nice
from simplexam.simplex.duality import dual_of, has_only_signs, partner
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Trace

_SIGNS = {NON_NEGATIVE: "non_negative", NON_POSITIVE: "non_positive", FREE: "free"}
_RELATIONS = {"<=": "at_most", ">=": "at_least", "=": "equal"}


@dataclass(frozen=True)
class WritingDual(Task):
    """The dual alone. It needs no tableau, and no optimum either."""

    trace: Trace

    @cached_property
    def dual(self) -> Problem:
        """The dual, once it has been solved on its own and has ended as the duality theorem says."""
        trace, dual = self.trace, dual_of(self.trace.problem)
        other = solve(dual)
        if trace.status == "optimal":
            verify(other.status == "optimal" and other.optimum.value == trace.optimum.value, "strong duality")
        else:
            verify(other.status != "optimal" and "infeasible" in (trace.status, other.status), "the duality theorem")
        return dual

    def suits(self) -> bool:
        """Whether a drawn problem makes a good task."""
        return self.trace.problem.m > 0 and has_only_signs(self.trace.problem)

    def objective(self, style: Style) -> str:
        """The letter of the dual's objective."""
        return DualSymbols(self.trace.problem, style).objective

    def wording(self, style: Style) -> Text:
        return style.say("dual.task.write", y=DualSymbols(self.trace.problem, style).any)

    def solution(self, style: Style) -> list[Block]:
        problem, symbols = self.trace.problem, DualSymbols(self.trace.problem, style)
        written = statement(self.dual, style, symbols.own, self.objective(style))
        box = Boxed((style.paragraph("dual.result.dual"), *written.blocks))
        return [correspondence(problem, style), *dual_convention(problem, style), box]

    def answer(self) -> Json:
        return {"dual": problem_to_json(self.dual)}

    def brief(self, style: Style) -> Text:
        return in_a_line(self.dual, DualSymbols(self.trace.problem, style).own)

    def steps(self, style: Style) -> list[Step]:
        dual, symbols, say = dual_of(self.trace.problem), DualSymbols(self.trace.problem, style), style.topic("dual")

        def choices(key: str, names: Sequence[str], words: Mapping[Any, str], right: Iterable[Any]) -> Iterator[Choice]:
            for name, one in zip(names, right, strict=True):
                yield choice(
                    say(f"question.{key}", name=Math(name)), style, "dual.option", [*words.values()], words[one]
                )

        objective, *rows = coefficients(dual)
        relations = choices("row", symbols.primal.own, _RELATIONS, (row.relation for row in dual.constraints))
        return [
            Step(say("award.objective"), 1, (objective,)),
            Step(say("award.rows"), 1, tuple(rows)),
            Step(say("award.relations"), asked=tuple(relations)),
            Step(say("award.signs"), asked=tuple(choices("sign", symbols.own, _SIGNS, dual.bounds))),
        ]


class SolvingDual(WritingDual):
    """The dual and its optimum."""

    @cached_property
    def is_unique(self) -> bool:
        """Whether the dual surely has one optimum: exactly as many rows are tight as the primal optimum needs."""
        return partner(self.trace.problem, self.trace.optimum.x) is not None

    def suits(self) -> bool:
        if self.trace.status != "optimal" or not super().suits() or not self.is_unique:
            return False
        return any(self.trace.optimum.duals) and are_nice(level_of(self.trace), self.trace.optimum.duals)

    def wording(self, style: Style) -> Text:
        return passage(super().wording(style), style.say("dual.task.solve"))

    def solution(self, style: Style) -> list[Block]:
        trace, problem, say = self.trace, self.trace.problem, style.topic("dual.result")
        symbols, y, value = DualSymbols(problem, style), checked_duals(trace), maths.number(trace.optimum.value)
        total = maths.products(problem.rhs, y) + maths.plus(problem.constant)
        verdict = say("optimum", point=symbols.at(y), value=Math(f"{symbols.objective} = {value}"))
        return [
            correspondence(problem, style),
            Keep((prose(say("dual")), *dual_statement(problem, style).blocks)),
            *dual_convention(problem, style),
            *prices(trace, style, style.say("dual.read.lead")),
            prose(
                say("check", total=Math(f"{symbols.objective} = {total} = {value}"), z=Math(symbols.primal.objective))
            ),
            Boxed((prose(verdict, () if self.is_unique else say("degenerate")),)),
        ]

    def answer(self) -> Json:
        y, value = strings(checked_duals(self.trace)), str(self.trace.optimum.value)
        return {"dual": problem_to_json(dual_of(self.trace.problem)), "y": y, "value": value}

    def brief(self, style: Style) -> Text:
        symbols = DualSymbols(self.trace.problem, style)
        value = equals(symbols.objective, self.trace.optimum.value)
        return joined("; ", [symbols.at(checked_duals(self.trace)), value])

    def steps(self, style: Style) -> list[Step]:
        (_, value, y), symbols, say = self.trace.optimum, DualSymbols(self.trace.problem, style), style.topic("dual")
        # An equation has no slack to read its y from, so that is solved for.
        unread = [i for i, row in enumerate(self.trace.problem.constraints) if row.relation == "="]
        system = [*equations_for(self.trace, unread).items()][: len(unread)]
        equations = (numbers(symbols.primal.own[j], left, [right]) for j, (left, right) in system)
        blanks = each_named(say, "question.y", symbols.own, y)
        return [
            *super().steps(style),
            Step(say("award.y"), 3, (*equations, Numbers(symbols.letter, y)), blanks if self.is_unique else ()),
            Step(say("award.value"), 1, (numbers(symbols.objective, [value]),), (Blank(say("question.value"), value),)),
        ]
