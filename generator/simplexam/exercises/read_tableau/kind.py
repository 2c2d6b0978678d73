"""A tableau from the middle of a solution: read it, classify it and finish; or only find its legal pivots."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from types import MappingProxyType
from typing import Self

from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, passage
from simplexam.exercises.exercise import Exercise, LinearExercise
from simplexam.exercises.kind import Kind, patiently
from simplexam.exercises.read_tableau import key, pivots
from simplexam.exercises.shared import own_problem, pivoting
from simplexam.exercises.shared.shapes import path_shape, settings_of
from simplexam.exercises.shared.stored_tableau import tableau_to_json
from simplexam.exercises.steps import Step, each_named, numbers, yes_or_no
from simplexam.exercises.task import lettered
from simplexam.explain.conclusion import brief
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.layouts import tables
from simplexam.explain.style import Style, prose
from simplexam.model.errors import InputError, Message, SearchError, require
from simplexam.model.numbers import finite, strings
from simplexam.model.order import SIZES, Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.search.shape import Shape
from simplexam.simplex.basis import check_tableau, on_a_bound, values_of
from simplexam.simplex.methods import solve
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Trace

# How many problems may be passed over because the tableau to be given is dull.
PATIENCE = 200
LOOK_ALIKES = 20


@dataclass(frozen=True)
class TableauUnderWay(LinearExercise):
    """The given tableau comes after `made` steps of the last phase."""

    made: int
    space = 10.0

    @cached_property
    def rest(self) -> Trace:
        """The solution from the given tableau on."""
        phase = self.trace.phases[-1]
        require(0 <= self.made <= len(phase.steps), "the given tableau is one of the solution")
        rest = phase._replace(first=phase.tableaux[self.made], steps=phase.steps[self.made :])
        for tableau in rest.tableaux:
            check_tableau(self.trace.form, tableau)
        return replace(self.trace, phases=(rest,))

    @property
    def tableau(self) -> Tableau:
        return self.rest.phases[0].first

    def wording(self, style: Style) -> Text:
        view, settings = self._view(style), self.trace.settings
        finish = [view.tell(f"task.finish.{'bounded' if view.bounded else 'primal'}")]
        if view.dual:
            # To name the dual method alone would answer part b).
            primal = pivoting.pivot_rule("primal", settings.rule, style)
            finish = [view.tell("task.finish.if_feasible"), primal, view.tell("task.finish.dual")]
        return passage(*finish, pivoting.instructions(self.rest, style), style.say("task.goal"))

    def statement(self, style: Style) -> list[Block]:
        view = self._view(style)
        items = lettered([view.tell("task.read"), view.tell("task.classify"), self.wording(style)])
        return [prose(*view.origin()), tables.show(view, self.tableau), items]

    def solution(self, style: Style) -> list[Block]:
        return key.tell(self._view(style))

    def answer(self) -> Json:
        first = self.tableau
        x = [value for j, value in enumerate(values_of(first)) if j not in first.barred]
        given = {"x": strings(x), "value": str(first.value * self.problem.sign), **key.properties(first)}
        return {"given": given, "pivots": [list(pair) for pair in self.rest.pivots], **pivoting.answer(self.rest)}

    def brief(self, style: Style) -> Text:
        view, first = self._view(style), self.tableau
        read = {"point": Math(view.symbols.at(view.point(first))), "value": view.worth(first)}
        return view.tell("brief", **read, verdicts=key.verdicts(view, first), result=brief(self.rest, style))

    def steps(self, style: Style) -> list[Step]:
        view, first, (start, *onward) = self._view(style), self.tableau, pivoting.steps(self.rest, style)
        read = numbers("x", first.values()), numbers(view.objective, [view.value(first)])
        point = each_named(view.tell, "question.x", view.names[: self.problem.n], map(finite, view.point(first)))
        claims = tuple(
            yes_or_no(view.tell(f"question.{name}"), style, has) for name, has in key.properties(first).items()
        )
        return [
            Step(view.tell("award.read"), 2, read, point),
            Step(view.tell("award.classify"), 2, start.written, claims),
            *onward,
        ]

    def data(self) -> Json:
        return {"made": self.made, "tableau": tableau_to_json(self.trace.form, self.tableau)}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        _ensure_readable(trace)
        return cls(kind, trace, data["made"])

    def _view(self, style: Style) -> GivenView:
        return GivenView(self.rest, style, self.kind)


class ReadTableau(Kind):
    name = "read-tableau"
    summary = "Read a given tableau, classify it and finish the computation, or find its legal pivots"
    exercise = TableauUnderWay
    outcomes = ("optimal", "degenerate", "alternative", "unbounded", "infeasible")
    takes = frozenset({"pivots"})
    options = MappingProxyType(
        {"task": ("finish", *pivots.TASKS), "bounds": ("none", "upper"), "method": ("primal", "dual")}
    )

    @property
    def mixture(self) -> tuple[str, ...]:
        # Only the dual method can end in infeasibility, and the task names the method.
        return self.outcomes[:-1]

    def resolve(self, order: Order) -> Order:
        method_given = any(name.strip().lower() == "method" for name in order.options)
        asked, order = order, super().resolve(order)
        options, outcome = dict(order.options), order.outcome
        if options["task"] in pivots.TASKS:
            return pivots.resolved(replace(order, variables=asked.variables, outcome=asked.outcome and outcome))
        if outcome == "infeasible":
            if options["bounds"] == "upper" or (method_given and options["method"] == "primal"):
                raise InputError.saying(
                    "`outcome=infeasible` needs `options.method=dual` and no upper bounds: "
                    "a tableau of the primal method holds a feasible solution"
                )
            options["method"] = "dual"
        if options["method"] == "dual":
            if options["bounds"] == "upper":
                raise InputError.saying(
                    "`options.method=dual` does not go with `options.bounds=upper`; leave out one of them"
                )
            if outcome not in ("optimal", "infeasible"):
                raise InputError.saying(
                    f"`outcome={outcome}`: `options.method=dual` offers only optimal and infeasible"
                )
        if order.pivots is not None and order.pivots < 0:
            raise InputError(f"expected the number of steps that are left, 0 or more, found {order.pivots}", "pivots")
        sense = "min" if options["method"] == "dual" and asked.sense is None else order.sense
        order = replace(order, options=options, sense=sense, pivots=1 if order.pivots is None else order.pivots)
        n, m = _usual_size(order)
        order = replace(order, variables=asked.variables or n, constraints=asked.constraints or m)
        _shape(order)
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[Exercise]:
        return pivots.draws(order, stream) if order.options["task"] in pivots.TASKS else self._under_way(order, stream)

    def _under_way(self, order: Order, stream: Stream) -> Iterator[TableauUnderWay]:
        from simplexam.search import bounded, build

        shape = _shape(order)
        made, traces = shape.pivots - (order.pivots or 0), build.problems(shape, stream)
        if shape.method == "bounded" and not shape.outline:
            # A ray needs two variables without a bound. If only it had them, the row of bounds would give it away.
            traces = bounded.with_upper_bounds(shape, stream, allow_ray=shape.variables > 2)
        for trace in patiently(traces, lambda trace: _is_telling(shape, trace, made), PATIENCE):
            yield TableauUnderWay(self.name, trace, made)
        raise SearchError.saying(
            f"found no tableau worth reading with `pivots={order.pivots}` left and `outcome={order.outcome}`; "
            "try other `pivots` or a larger size"
        )

    def alike(self, order: Order, model: Exercise, stream: Stream) -> Iterator[Exercise]:
        """The student sees the tableau, so that too must have the model's minus signs."""
        drawn = islice(super().alike(order, model, stream), LOOK_ALIKES)
        return (exercise for exercise in drawn if _minus_signs(exercise) == _minus_signs(model))

    def adopt(self, problem: Problem, order: Order) -> Exercise:
        if self.options_of(order)["task"] in pivots.TASKS:
            return pivots.adopted(problem, replace(order, options=self.options_of(order)))
        dual = self.options_of(order)["method"] == "dual"
        bounded = not dual and any(bound.upper is not None for bound in problem.bounds)
        method = "dual-simplex" if dual else "bounded" if bounded else "primal"
        _ensure_readable(trace := solve(problem, settings_of(order, method)))
        own_problem.printable(trace)
        steps = len(trace.phases[-1].steps)
        left = min(steps, 1) if order.pivots is None else order.pivots
        if not 0 <= left <= steps:
            raise InputError(f"this problem can have 0 to {steps} steps left, not {left}", "pivots")
        return TableauUnderWay(self.name, trace, steps - left)

    def restore(self, stored: Json) -> Exercise:
        return (pivots.PivotHunt if "marked" in stored["data"] else TableauUnderWay).from_json(self.name, stored)


def _minus_signs(exercise: Exercise) -> int:
    assert isinstance(exercise, TableauUnderWay)
    return sum(a < 0 for row in (*exercise.tableau.rows, exercise.tableau.reduced) for a in row)


def _ensure_readable(trace: Trace) -> None:
    own_problem.ensure_tableaux(KIND.name, trace, ("primal", "bounded", "dual-simplex"), "x >= 0 or 0 <= x <= u")
    if any(origin.kind != "constraint" for origin in trace.form.origins):
        raise InputError.saying("`options.method=dual` needs a problem of inequalities whose start is dual feasible")


def _usual_size(order: Order) -> tuple[int, int]:
    """A path with more steps than the problem has dimensions is rare, so the size grows with the steps."""
    bounded = order.options["bounds"] == "upper"
    steps = (order.pivots or 0) + 1 + bounded
    # Under bounds, two variables go without one, and two more should have one.
    dimension, other = min(max(steps, 3 + bounded), SIZES[-1]), 3 + (steps > 5)
    return (other, dimension) if order.options["method"] == "dual" else (dimension, other)


def _shape(order: Order) -> Shape:
    """The whole problem. Before the given tableau comes a pivot and, under bounds, a step to an upper bound."""
    bounded, left = order.options["bounds"] == "upper", order.pivots or 0
    method = "bounded" if bounded else "dual-simplex" if order.options["method"] == "dual" else "primal"
    usual = path_shape(replace(order, pivots=None), method, bounds="upper" if bounded else "none")
    # In the plane, a tie in the first step lies on an axis, where one of the two rows implies the other.
    made = 1 + (bounded or (usual.outcome == "degenerate" and usual.variables == 2 < usual.constraints - left + 1))
    try:
        return path_shape(order, method, bounds=usual.bounds, pivots=max(usual.pivots, left + made))
    except InputError as error:
        cause = Message("{cause} (here `pivots` counts the steps that are left, after at least one)", cause=error.cause)
        raise error.but(cause=cause) from None


def _is_telling(shape: Shape, trace: Trace, made: int) -> bool:
    """Whether the tableau shows what was ordered, and every student would go on from it alike."""
    phase = trace.phases[-1]
    given, left = phase.tableaux[made], phase.steps[made:]
    # The lexicographic rule breaks a tie by a first tableau that the student does not see.
    if shape.rule == "lexicographic" and any(len(step.tied) > 1 for step in left):
        return False
    if shape.outcome == "degenerate" and not on_a_bound(given):
        return False
    if shape.method == "bounded" and (not given.at_upper or (left and all(step.row is None for step in left))):
        return False
    return min(given.basis) < shape.variables


KIND = ReadTableau()
