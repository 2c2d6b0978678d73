"""All optimal solutions, read from an optimal tableau."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Self

from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared import own_problem
from simplexam.exercises.shared.shapes import plain_shape
from simplexam.exercises.shared.stored_tableau import stored_basis, tableau_to_json
from simplexam.exercises.steps import Blank, Choice, Numbers, Step, choice, each_named, numbers
from simplexam.explain import all_optima
from simplexam.explain.conclusion import brief, conclusion
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.layouts import tables
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.model.errors import InputError, require
from simplexam.model.numbers import ONE, dot, strings
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.search.by_solution import from_basis
from simplexam.simplex.basis import checked_tableau, standing, values_of
from simplexam.simplex.methods import certified
from simplexam.simplex.optimal_set import OptimalSet, check_same, neutral_columns, optimal_set
from simplexam.simplex.trace import Phase, Trace

SHAPES = ("point", "segment", "ray", "general")


@dataclass(frozen=True)
class OptimalTableau(LinearExercise):
    basis: tuple[int, ...]
    space = 7.0

    @cached_property
    def given(self) -> Trace:
        """A solution that consists of the given tableau alone, once one from scratch has confirmed its optimal set."""
        form = self.trace.form
        tableau = checked_tableau(form, self.basis)
        require(standing(tableau) == "optimal", "the given tableau is optimal")
        given = certified(form, self.trace.settings, (Phase("objective", form.costs, tableau, ()),))
        check_same(_listed(given), optimal_set(self.trace))
        return given

    @cached_property
    def found(self) -> OptimalSet:
        return _listed(self.given)

    def wording(self, style: Style) -> Text:
        return self._view(style).tell("task.ask")

    def statement(self, style: Style) -> list[Block]:
        view = self._view(style)
        return [
            prose(view.tell("task.problem")),
            statement(self.problem, style),
            prose(view.tell("task.tableau"), view.slacks(), *view.legend()),
            tables.show(view, self.given.last),
            prose(self.wording(style)),
        ]

    def solution(self, style: Style) -> list[Block]:
        view = self._view(style)
        optimal = view.tell("optimal", point=view.solution(self.given.last))
        return [*all_optima.argument(view, optimal, view.tell("place")), conclusion(self.given, style)]

    def answer(self) -> Json:
        return {
            "value": str(self.given.optimum.value),
            "unique": self.found.is_unique,
            "shape": _shape(self.found),
            "points": list(map(strings, self.found.points)),
            "rays": list(map(strings, self.found.rays)),
        }

    def brief(self, style: Style) -> Text:
        return brief(self.given, style)

    def steps(self, style: Style) -> list[Step]:
        view, tableau, (points, rays), n = self._view(style), self.given.last, self.found, self.problem.n
        costs = numbers(view.objective, [view.value(tableau)], (view.reduced(tableau, j) for j in tableau.non_basic()))
        steps = [Step(view.tell("award.forced"), 1, (Numbers("x", values_of(tableau)), costs))]
        if neutral := neutral_columns(tableau):
            face = tuple(numbers(view.names[j], tableau.rhs, tableau.column(j)) for j in neutral)
            edges = tuple(numbers("d", tableau.edge(j)[:n]) for j in neutral)
            steps += [Step(view.tell("award.free"), 2, face), Step(view.tell("award.set"), 2, edges)]
        largest = [None if any(ray[j] > 0 for ray in rays) else max(point[j] for point in points) for j in range(n)]
        least = Math(" + ".join(view.names[:n]))
        asked: tuple[Blank | Choice, ...] = (
            choice(view.tell("question.shape"), style, "optimal-set.shape", SHAPES, _shape(self.found)),
            *each_named(view.tell, "question.largest", view.names[:n], largest),
            Blank(view.tell("question.least_sum", names=least), min(dot(point, [ONE] * n) for point in points)),
        )
        return [*steps, Step(view.tell("award.unique"), asked=asked)]

    def data(self) -> Json:
        return {"tableau": tableau_to_json(self.trace.form, self.given.last)}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        own_problem.ensure_tableaux(kind, trace)
        return cls(kind, trace, stored_basis(data["tableau"]))

    def _view(self, style: Style) -> GivenView:
        return GivenView(self.given, style, self.kind)


class AllOptima(Kind):
    name = "optimal-set"
    summary = "All optimal solutions from an optimal tableau: a segment, a ray or one point"
    exercise = OptimalTableau
    outcomes = ("alternative", "degenerate", "optimal")
    options = MappingProxyType({"set": ("any", "segment", "ray")})

    @property
    def mixture(self) -> tuple[str, ...]:
        # Without a zero reduced cost there is next to nothing to do.
        return ("alternative", "degenerate")

    def resolve(self, order: Order) -> Order:
        order = super().resolve(order)
        if order.options["set"] != "any" and order.outcome != "alternative":
            raise InputError.saying(
                f"`options.set={order.options['set']}` needs `outcome=alternative`: "
                f"with {order.outcome} the optimum is one point"
            )
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[OptimalTableau]:
        cases = ("segment", "ray") if order.options["set"] == "any" else (order.options["set"],)
        cases = {"degenerate": ("blocked",), "optimal": ("optimal",)}.get(order.outcome or "", cases)
        while True:
            trace, tableau = from_basis.draw(plain_shape(order), stream.choice(cases), stream)
            yield OptimalTableau(self.name, trace, tableau.basis)

    def adopt(self, problem: Problem, order: Order) -> OptimalTableau:
        trace = own_problem.with_tableaux(self.name, problem, order)
        if trace.status != "optimal":
            raise InputError(f"the problem is {trace.status}, so the kind {self.name} has no optimum to describe")
        _listed(trace)
        return OptimalTableau(self.name, trace, trace.last.basis)


def _listed(trace: Trace) -> OptimalSet:
    if (found := optimal_set(trace)) is None:
        raise InputError(f"the problem has too many optimal bases for the kind {KIND.name} to list")
    return found


def _shape(found: OptimalSet) -> str:
    return {(1, 0): "point", (2, 0): "segment", (1, 1): "ray"}.get((len(found.points), len(found.rays)), "general")


KIND = AllOptima()
