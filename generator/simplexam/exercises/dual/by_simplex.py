"""Solve the dual of a minimum by the primal method, read the primal optimum off it, and range a cost."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Table, cell, grid
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.complementary_slackness.solve import is_strict
from simplexam.exercises.dual.named import named_dual, objectives
from simplexam.exercises.sensitivity.solve import Range, check_rhs_range, rhs_range, rhs_rates
from simplexam.exercises.shared import pivoting
from simplexam.exercises.steps import Numbers, Step, both_ends, each_named, numbers
from simplexam.exercises.task import Task
from simplexam.explain import worked_solution
from simplexam.explain.dual_values import checked_duals, slacks
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, equals
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import Vector, finite, strings, strings_or_nulls
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.simplex.duality import dual_of, partner
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Settings, Trace

_DELTA = r"\Delta"


def obstacle(trace: Trace) -> str | None:
    """Why the primal method on the dual does not give the optimum of this problem, if it does not."""
    problem = trace.problem
    if problem.sense != "min" or not problem.is_non_negative or {row.relation for row in problem.constraints} - {">="}:
        return "it must be a minimum with >= constraints and non-negative variables"
    if min(problem.objective) < 0:
        return "a cost is negative, so the slack variables of the dual give no feasible start"
    if trace.status != "optimal":
        return f"it is {trace.status}, so there is no optimum to read off"
    found = partner(problem, trace.optimum.x)
    if not found or not is_strict(problem, found):
        return "it must have one optimum, which is neither zero nor degenerate"
    return None


@lru_cache(maxsize=8)
def _by_primal_method(dual: Problem, rule: str, ties: str) -> Trace:
    return solve(dual, Settings("primal", rule, ties))


@dataclass(frozen=True)
class OnDualTableau(Task):
    """A task on the dual of the problem in `trace`, solved from its slack variables."""

    trace: Trace

    def run(self, style: Style | None = None) -> Trace:
        """With the variables named as the style has them."""
        problem, settings = self.trace.problem, self.trace.settings
        return _by_primal_method(
            named_dual(problem, style) if style else dual_of(problem), settings.rule, settings.ties
        )

    @cached_property
    def optima(self) -> tuple[Vector, Vector]:
        """x and y, once the primal has been solved on its own to the same ends."""
        run, (x, _, y) = self.run(), self.trace.optimum
        found = (checked_duals(run), run.optimum.x) if run.status == "optimal" else None
        verify(found == (x, y), "the primal and its dual, solved apart, give the same optima")
        return x, y


class PivotingDual(OnDualTableau):
    def wording(self, style: Style) -> Text:
        return passage(style.say("dual.simplex.task"), pivoting.instructions(self.run(style), style))

    def solution(self, style: Style) -> list[Block]:
        return worked_solution.tell(self.run(style), style)

    def answer(self) -> Json:
        return {"y": strings(self.optima[1]), "value": str(self.trace.optimum.value)}

    def brief(self, style: Style) -> Text:
        return (DualSymbols(self.trace.problem, style).at(self.optima[1]),)

    def steps(self, style: Style) -> list[Step]:
        return pivoting.steps(self.run(style), style)


class ReadingPrimal(OnDualTableau):
    def wording(self, style: Style) -> Text:
        return style.say("dual.primal.task")

    def solution(self, style: Style) -> list[Block]:
        problem, view, x = self.trace.problem, PhaseView(self.run(style), style), self.optima[0]
        symbols, say = DualSymbols(problem, style).primal, style.topic("dual.primal")
        columns = slacks(view.trace).values()
        lines = {
            "slack": [view.names[j] for j in columns],
            "reduced": [maths.number(view.reduced(view.trace.last, j)) for j in columns],
            "variable": [equals(name, value).tex for name, value in zip(symbols.own, x, strict=True)],
        }
        rows = [[style.cell(f"dual.primal.table.{key}"), *map(cell, line)] for key, line in lines.items()]
        rule = say("same" if view.as_reduced(1) > 0 else "opposite")
        (f, z), value = objectives(problem, style), problem.value(x)
        total = maths.products(problem.objective, x) + maths.plus(problem.constant)
        return [
            Keep((prose(say("why"), rule), grid(rows, "l" + "c" * problem.n))),
            style.paragraph("dual.result.check", total=equals(f"{f} = {total}", value), z=Math(z)),
            Boxed((prose(say("result", x=Math(symbols.at(x)), value=equals(f, value))),)),
        ]

    def answer(self) -> Json:
        return {"x": strings(self.optima[0])}

    def brief(self, style: Style) -> Text:
        problem, x = self.trace.problem, self.optima[0]
        point = Math(DualSymbols(problem, style).primal.at(x))
        return joined("; ", [point, equals(objectives(problem, style)[0], problem.value(x))])

    def steps(self, style: Style) -> list[Step]:
        x, own, say = self.trace.optimum.x, DualSymbols(self.trace.problem, style).primal.own, style.topic("dual")
        return [Step(say("primal.award"), 3, (Numbers("x", x),), each_named(say, "question.y", own, x))]


@dataclass(frozen=True)
class RangingCost(OnDualTableau):
    """A cost of the primal is a right-hand side of the dual."""

    variable: int

    @cached_property
    def found(self) -> Range:
        return rhs_range(self.run(), self.variable)

    @cached_property
    def checked(self) -> Range:
        check_rhs_range(self.run(), self.variable, self.found)
        return self.found

    def wording(self, style: Style) -> Text:
        name = Math(DualSymbols(self.trace.problem, style).primal.own[self.variable])
        return style.say("dual.range.task", cost=Math(self._cost(style)), name=name)

    def solution(self, style: Style) -> list[Block]:
        run, found, cost = self.run(style), self.checked, self._cost(style)
        view, say = PhaseView(run, style), style.topic("dual.range", cost=Math(cost))
        rows = []
        for j, value, rate in zip(run.last.basis, run.last.rhs, rhs_rates(run, self.variable), strict=True):
            moved = cell(rf"{view.names[j]} = {maths.linear([(value, ''), (rate, _DELTA)])} \ge 0")
            relation = maths.RELATIONS[">=" if rate > 0 else "<="]
            limit = Math(f"{_DELTA} {relation} {maths.number(-finite(value) / (rate or 1))}")
            rows.append((moved, Cell(say("so", limit=limit) if rate else say("always"))))
        way = f"{view.writing}.{'add' if view.as_entry(1) > 0 else 'subtract'}"
        lead = [
            say("idea", number=self.variable + 1),
            say(way, slack=view.name(slacks(run)[self.variable])),
            say("condition"),
        ]
        changes = Math(rf"{_DELTA} \in {style.interval(*found.changes)}")
        return [
            Keep((prose(*lead), Table(tuple(rows), "ll"))),
            prose(say("changes", changes=changes, now=equals(cost, found.current))),
            Boxed((prose(say("result", range=self.brief(style))),)),
        ]

    def answer(self) -> Json:
        low, high = strings_or_nulls(self.checked.ends)
        return {"cost": {"index": self.variable + 1, "low": low, "high": high}}

    def brief(self, style: Style) -> Text:
        return (Math(rf"{self._cost(style)} \in {style.interval(*self.checked.ends)}"),)

    def steps(self, style: Style) -> list[Step]:
        say, ends = style.topic("dual.range", cost=Math(self._cost(style))), self.found.ends
        limits = numbers(_DELTA, (condition.limit for condition in self.found.conditions))
        return [Step(say("award"), 3, (limits, numbers(self._cost(style), ends)), both_ends(say, "question.{}", ends))]

    def _cost(self, style: Style) -> str:
        return maths.indexed(DualSymbols(self.trace.problem, style).primal.vector("c"), self.variable + 1)
