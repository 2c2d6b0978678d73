"""Assignment tables to order: their sizes, the number of adjustments, and whether the optimum is unique."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from types import MappingProxyType

from simplexam.exercises.assignment import search
from simplexam.exercises.assignment.exercise import STORIES, Assignment
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.kind import Kind
from simplexam.model.assignment import AssignmentTable
from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import RULES, Order
from simplexam.model.problem import Problem, Sense
from simplexam.model.stream import Stream

_PROHIBITED = ("none", "one", "two")
_MOST_DUMMIES, _USUAL_ADJUSTMENTS, _MOST_ADJUSTMENTS = 2, 2, 3
_BUDGET = 5_000


class AssignmentKind(Kind):
    name = "assignment"
    summary = "The assignment problem by the Hungarian method, with its cover lines drawn"
    exercise = Assignment
    outcomes = ("optimal", "alternative")
    levels = ("nice", "integer")
    rules = RULES[:1]
    senses = ("min", "max")
    variables = range(3, 8)
    constraints = range(3, 8)
    size = (5, 5)
    takes = frozenset({"pivots"})
    options = MappingProxyType({"prohibited": _PROHIBITED, "story": ("none", "yes")})

    def resolve(self, order: Order) -> Order:
        self.refuse_pivot_rules(order)
        given, order = order, super().resolve(order)
        # One size alone orders a square.
        m, n = (
            size or given.variables or given.constraints or self.size[0]
            for size in (given.constraints, given.variables)
        )
        if abs(m - n) > _MOST_DUMMIES:
            raise InputError.saying(f"`variables={n}` and `constraints={m}` may differ by at most {_MOST_DUMMIES}")
        most = 1 if m == n == 3 else _MOST_ADJUSTMENTS
        adjustments = min(_USUAL_ADJUSTMENTS, most) if order.pivots is None else order.pivots
        if not 0 <= adjustments <= most:
            raise InputError.saying(f"`pivots={adjustments}`: a {m}×{n} table takes 0 to {most} adjustments")
        return replace(order, constraints=m, variables=n, pivots=adjustments)

    def draws(self, order: Order, stream: Stream) -> Iterator[Assignment]:
        sense: Sense = "max" if order.sense == "max" else "min"
        wish = search.TableWish(
            (order.constraints or 0, order.variables or 0),
            sense == "max",
            order.pivots or 0,
            1 + (order.outcome == "alternative"),
            _PROHIBITED.index(order.options["prohibited"]),
        )
        while found := next(filter(None, (search.attempt(wish, stream) for _ in range(_BUDGET))), None):
            costs = tuple(tuple(None if cost is None else Fraction(cost) for cost in row) for row in found)
            story = stream.choice(STORIES[sense]) if order.options["story"] == "yes" else None
            yield Assignment(self.name, AssignmentTable(costs, sense), story)
        raise SearchError.saying("found no such table; try fewer `pivots`")

    def alike(self, order: Order, model: Exercise, stream: Stream) -> Iterator[Assignment]:
        """Tables of one size all look alike."""
        return self.draws(order, stream)

    def adopt(self, problem: Problem, order: Order) -> Assignment:
        if not isinstance(problem.structure, AssignmentTable):
            self.refuse_problem("it needs a table of costs without margins")
        self.refuse_pivot_rules(order)
        self.refuse_drawing(self.options_of(order), self.options)
        return Assignment(self.name, problem.structure)


KIND = AssignmentKind()
