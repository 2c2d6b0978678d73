"""`task=pivots`: the legal pivots of a tableau, an illegal one, the rule's choice and its effect, without pivoting."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, passage
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.read_tableau import pivots_key
from simplexam.exercises.read_tableau.legal import (
    FAULTS,
    Outlook,
    Spot,
    checked_outlook,
    chosen_step,
    legal_pivots,
    traps,
)
from simplexam.exercises.shared import own_problem, pivoting
from simplexam.exercises.shared.shapes import plain_shape
from simplexam.exercises.shared.stored_tableau import stored_basis, tableau_to_json
from simplexam.exercises.steps import Blank, Step, choice, numbers, yes_or_no
from simplexam.exercises.task import lettered
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.layouts import tables
from simplexam.explain.style import Style, prose
from simplexam.model.errors import InputError
from simplexam.model.numbers import finite, vector
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.simplex.basis import checked_tableau
from simplexam.simplex.trace import Trace

NAME = "read-tableau"
USUAL_VARIABLES = 4
# The outcome of each task. They differ in their number of legal pivots and show at a glance, so they are never mixed.
TASKS = {"pivots": "optimal", "degenerate-pivots": "degenerate", "unbounded-pivots": "unbounded"}


@dataclass(frozen=True)
class PivotHunt(LinearExercise):
    """The tableau of `basis` is given, and the student says why the `marked` entry is no legal pivot."""

    basis: tuple[int, ...]
    marked: Spot
    space = 7.0

    @cached_property
    def outlook(self) -> Outlook:
        return checked_outlook(checked_tableau(self.trace.form, self.basis), self.marked, self.trace.settings)

    def wording(self, style: Style) -> Text:
        return self._view(style).tell("pivots.task.lead")

    def statement(self, style: Style) -> list[Block]:
        view, settings = self._view(style), self.trace.settings
        say, task = view.topic(f"{NAME}.pivots.task"), style.topic("task")
        rule = [
            say(f"rule.{settings.rule}"),
            pivoting.tie_rule("index" if settings.rule == "bland" else settings.ties, style),
            task.once("ties.order") if view.symbols.slack != "x" else (),
        ]
        marked = say("marked", enters=view.name(self.marked.column), leaves=view.name(self.basis[self.marked.row]))
        items = lettered([say("legal"), marked, passage(*rule), say("next")])
        return [prose(*view.origin()), tables.show(view, self.outlook.step.before), prose(self.wording(style)), items]

    def solution(self, style: Style) -> list[Block]:
        return pivots_key.tell(self._view(style), self.marked, self.outlook)

    def answer(self) -> Json:
        found = self.outlook
        return {
            "legal": list(map(self._pair, found.legal)),
            "fault": found.fault,
            "chosen": self._pair(pivots_key.chosen(found)),
            "next": {"value": str(found.value * self.problem.sign), "degenerate": bool(found.zeros)},
        }

    def brief(self, style: Style) -> Text:
        view, found = self._view(style), self.outlook
        legal, chosen = (
            pivots_key.pairs(view, found.step.before, spots) for spots in (found.legal, [pivots_key.chosen(found)])
        )
        fault, after = view.tell(f"pivots.fault.{found.fault}"), pivots_key.outcome(view, found)
        return view.tell("pivots.brief", legal=legal, fault=fault, chosen=chosen, next=after)

    def steps(self, style: Style) -> list[Step]:
        view, found = self._view(style), self.outlook
        say, step, tableau = view.topic(f"{NAME}.pivots"), found.step, found.step.before
        tests = [(j, [ratio.value for ratio in tableau.ratios(j)]) for j in tableau.improving_columns()]
        least = {j: finite(min(ratios)) for j, ratios in tests if ratios}
        legal = [Blank(say("question.ratio", name=view.name(j)), least.get(j)) for j in tableau.non_basic()]
        count, enters, leaves = vector([len(found.legal), step.column + 1, step.leaving + 1])
        fault = choice(say("question.marked"), style, f"{NAME}.pivots.fault", FAULTS, found.fault)
        order, value = view.listing(view.columns), found.value * self.problem.sign
        tried = tuple(numbers(rf"\theta({view.names[j]})", ratios) for j, ratios in tests if ratios)
        chosen = Blank(say("question.enters", names=order), enters), Blank(say("question.leaves"), leaves)
        after = Blank(say("question.value", stated=Math(view.stated_objective)), value)
        degenerate = yes_or_no(say("question.degenerate"), style, bool(found.zeros))
        return [
            Step(say("award.legal"), 4, tried, (*legal, Blank(say("question.count"), count))),
            Step(say("award.marked"), 2, (), (fault,)),
            Step(say("award.rule"), 2, (pivoting.pivot_of(view, step),), chosen),
            Step(say("award.next"), 2, (numbers(view.stated_objective, [value]),), (after, degenerate)),
        ]

    def data(self) -> Json:
        tableau = tableau_to_json(self.trace.form, self.outlook.step.before)
        return {"task": "pivots", "tableau": tableau, "marked": self._pair(self.marked)}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        own_problem.ensure_tableaux(kind, trace)
        basis, (enters, leaves) = stored_basis(data["tableau"]), (int(number) - 1 for number in data["marked"])
        return cls(kind, trace, basis, Spot(basis.index(leaves), enters))

    def _pair(self, spot: Spot) -> list[int]:
        return [spot.column + 1, self.basis[spot.row] + 1]

    def _view(self, style: Style) -> GivenView:
        return GivenView(self.trace, style, self.kind)


def resolved(order: Order) -> Order:
    """The order has all its defaults but those of `variables` and `outcome`."""
    _ensure_applies(order)
    task = order.options["task"]
    if order.outcome not in (None, TASKS[task]):
        raise InputError.saying(
            f"`options.task={task}` takes only `outcome={TASKS[task]}`, since the outcome shows in the tableau and "
            f"changes the number of pivots; the tasks are {', '.join(TASKS)}"
        )
    order = replace(order, outcome=TASKS[task])
    if task != "pivots" and order.rule == "greatest":
        raise InputError.saying(
            f"`options.task={task}` does not go with `rule=greatest`: that rule avoids a step of length zero, and "
            "takes a column without a pivot"
        )
    variables, least = order.variables or USUAL_VARIABLES, 3 + (order.outcome == "unbounded")
    if variables < least:
        raise InputError.saying(
            f"`options.task={task}` needs `variables` {least} or more, "
            "for two columns with a legal pivot and one that does not improve"
        )
    if not 3 <= (order.constraints or 0) <= variables + 1:
        raise InputError.saying(
            f"`options.task={task}` needs `constraints` 3 or more, for a column with two ratios and a negative entry, "
            "and at most one more than `variables`, so that every row matters"
        )
    return replace(order, variables=variables)


def draws(order: Order, stream: Stream) -> Iterator[PivotHunt]:
    from simplexam.exercises.read_tableau import pivots_search

    while True:
        trace, tableau, marked = pivots_search.draw(plain_shape(order), stream)
        yield PivotHunt(NAME, trace, tableau.basis, marked)


def adopted(problem: Problem, order: Order) -> PivotHunt:
    """The tableau of its solution that has the most legal pivots; of several, the latest."""
    _ensure_applies(order)
    if order.options["task"] != "pivots":
        raise InputError.saying("your own problem decides what its tableau shows; use `options.task=pivots`")
    trace = own_problem.with_tableaux(NAME, problem, order)
    usable = [one for one in trace.phases[-1].tableaux if traps(one) and chosen_step(one, trace.settings)]
    if not usable:
        raise InputError.saying(
            "`options.task=pivots` needs a tableau with a legal pivot and an entry that is illegal for one reason; "
            "the solution of this problem has none"
        )
    tableau = max(reversed(usable), key=lambda one: len(legal_pivots(one)))
    # The last of the faults is the least obvious.
    marked = max(traps(tableau).items(), key=lambda trap: FAULTS.index(trap[1]))[0]
    return PivotHunt(NAME, trace, tableau.basis, marked)


def _ensure_applies(order: Order) -> None:
    task = f"`options.task={order.options['task']}`"
    if order.pivots is not None:
        raise InputError.saying(f"`pivots` does not apply to {task}, in which nobody pivots")
    for name, plain in (("bounds", "none"), ("method", "primal")):
        if order.options[name] != plain:
            raise InputError.saying(
                f"`options.{name}={order.options[name]}` does not go with {task}, "
                "which asks about the plain primal method"
            )
    if (order.rule or "").strip().lower() == "lexicographic":
        raise InputError.saying(
            f"`rule=lexicographic` does not go with {task}: it breaks ties by a first tableau, "
            "which the student does not see"
        )
