"""List all bases of a small problem, and say which give vertices."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import comb
from types import MappingProxyType

from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.basic_solutions import key
from simplexam.exercises.basic_solutions.solve import choices, vertices
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared import pivoting
from simplexam.exercises.shared.shapes import plain_shape
from simplexam.exercises.steps import Blank, Step, numbers
from simplexam.explain.conclusion import optima_in_brief
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols, basis_name
from simplexam.model.errors import InputError, require
from simplexam.model.numbers import strings
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.simplex.methods import solve
from simplexam.simplex.optimal_set import OptimalSet, check_same, optimal_set
from simplexam.simplex.trace import Trace

# The most choices of columns in a drawn problem and in a teacher's own, and the most columns that fit a page.
MAX_DRAWN = 20
MAX_OWN = 35
MAX_COLUMNS = 8


@dataclass(frozen=True)
class ListOfBases(LinearExercise):
    space = 12.0

    @cached_property
    def best(self) -> OptimalSet:
        """The best vertices of the list, which must be those that the simplex method finds."""
        problem = self.problem
        require(_obstacle(self.trace) is None, "the problem suits a list of bases")
        values = {vertex: problem.sign * problem.value(vertex) for vertex in vertices(problem)}
        points = tuple(vertex for vertex, value in values.items() if value == max(values.values()))
        pivoted = optimal_set(self.trace)
        check_same(best := OptimalSet(points, pivoted.rays if pivoted else ()), pivoted)
        return best

    def wording(self, style: Style) -> Text:
        slacks = [Math(name) for name in key.column_names(self.problem, style)[self.problem.n :]]
        first = style.say("basic-solutions.task.equations")
        if slacks:
            first = style.say("basic-solutions.task.slacks", names=style.listing(slacks), count=len(slacks))
        return passage(first, style.say("basic-solutions.task.rest"))

    def solution(self, style: Style) -> list[Block]:
        return key.tell(self.problem, self.best, style)

    def answer(self) -> Json:
        problem = self.problem
        return {
            **pivoting.optimal_answer(problem, self.best),
            "bases": [
                {
                    "basis": [j + 1 for j in choice.columns],
                    "x": strings(choice.x),
                    "feasible": choice.is_feasible,
                    "degenerate": choice.is_degenerate,
                    "vertex": strings(choice.x[: problem.n]) if choice.is_feasible else None,
                }
                for choice in choices(problem)
                if choice.x
            ],
            "singular": [[j + 1 for j in choice.columns] for choice in choices(problem) if choice.x is None],
            "vertices": list(map(strings, vertices(problem))),
        }

    def brief(self, style: Style) -> Text:
        best = optima_in_brief(self.problem, self.best, style)
        return joined("; ", [style.say("basic-solutions.brief", **key.counts(self.problem)), best])

    def steps(self, style: Style) -> list[Step]:
        problem, say, symbols = self.problem, style.topic("basic-solutions"), Symbols(self.problem, style.notation)
        names = key.column_names(problem, style)
        solutions = tuple(
            numbers(basis_name(columns, names, style), (x[j] for j in columns)) for columns, x in choices(problem) if x
        )
        counts = tuple(Blank(say(f"question.{name}"), Fraction(count)) for name, count in key.counts(problem).items())
        optimum = Blank(say("question.value", z=Math(symbols.objective)), self.trace.optimum.value)
        values = numbers(symbols.objective, map(problem.value, vertices(problem)))
        return [
            Step(say("award.equations")),
            Step(say("award.solutions"), 5, solutions),
            Step(say("award.classes"), 2, asked=counts),
            Step(say("award.vertices")),
            Step(say("award.optimum"), 1, (values,), (optimum,)),
        ]


class BasicSolutions(Kind):
    name = "basic-solutions"
    summary = "All bases: which are feasible or degenerate, and their vertices"
    exercise = ListOfBases
    outcomes = ("optimal", "degenerate", "alternative")
    variables = range(2, 5)
    constraints = range(2, 5)
    size = (2, 3)
    options = MappingProxyType({"singular": ("any", "yes", "no")})

    def resolve(self, order: Order) -> Order:
        if order.constraints is None and (order.variables or 2) > 2:
            order = replace(order, constraints=2)
        order = super().resolve(order)
        n, m = order.variables or 2, order.constraints or 3
        if comb(n + m, m) > MAX_DRAWN:
            raise InputError.saying(
                f"`variables={n}` with `constraints={m}` gives {comb(n + m, m)} choices of columns, and the kind "
                f"{self.name} lists at most {MAX_DRAWN}; lower one of them"
            )
        cramped = order.outcome == "degenerate" or (order.outcome, order.sense) == ("alternative", "min")
        if (n, m) == (2, 2) and order.options["singular"] == "yes" and cramped:
            raise InputError.saying(
                f"`options.singular=yes` with `outcome={order.outcome}` needs `constraints` 3 or more"
            )
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[ListOfBases]:
        from simplexam.exercises.basic_solutions import search

        singular, shape = {"yes": True, "no": False}.get(order.options["singular"]), plain_shape(order)
        while True:
            yield ListOfBases(self.name, solve(search.problem(shape, singular, stream)))

    def adopt(self, problem: Problem, order: Order) -> ListOfBases:
        if obstacle := _misfit(problem) or _obstacle(trace := solve(problem)):
            self.refuse_problem(obstacle)
        return ListOfBases(self.name, trace)


def _misfit(problem: Problem) -> str | None:
    """Why the bases cannot be listed, as far as that shows without solving."""
    columns = problem.n + sum(row.relation != "=" for row in problem.constraints)
    if not problem.is_non_negative:
        return "every variable must be non-negative and have no other bound; write bounds as constraints"
    if not 0 < problem.m < columns:
        return "it needs a constraint, and more variables, the slacks included, than constraints"
    if columns > MAX_COLUMNS:
        return f"it has {columns} variables with the slacks, and the table holds {MAX_COLUMNS}"
    if comb(columns, problem.m) > MAX_OWN:
        return f"it has {comb(columns, problem.m)} choices of columns, and the table holds {MAX_OWN}"
    return None


def _obstacle(trace: Trace) -> str | None:
    if misfit := _misfit(trace.problem):
        return misfit
    if not any(choice.x for choice in choices(trace.problem)):
        return "its equations are dependent, so no columns form a basis; remove one"
    if trace.status != "optimal":
        return f"the task asks for the best vertex, and the problem is {trace.status}"
    return None


KIND = BasicSolutions()
