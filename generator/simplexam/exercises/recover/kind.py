"""From the last tableau alone, pivot back to the slack basis and state the problem."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Heading
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.kind import Kind, patiently
from simplexam.exercises.recover import key
from simplexam.exercises.recover.solve import Increase, checked_increase, checked_way_back, dearest_row, prices, raised
from simplexam.exercises.shared import own_problem, pivoting
from simplexam.exercises.shared.shapes import path_shape
from simplexam.exercises.shared.stored_tableau import tableau_to_json
from simplexam.exercises.steps import Blank, Choice, Step, WrittenTableau, coefficients, each_named, numbers
from simplexam.exercises.task import lettered
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.statement import in_a_line
from simplexam.explain.style import Style, prose
from simplexam.model.errors import InputError, SearchError, require
from simplexam.model.numbers import parse_number, strings, vector
from simplexam.model.order import RULES, TIES, Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, problem_to_json
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.simplex.trace import SimplexStep, Trace

# How many problems may be passed over for their way back or their target.
PATIENCE = 400
# The most that a right-hand side is raised by.
MAX_INCREASE = 12


@dataclass(frozen=True)
class LostProblem(LinearExercise):
    """With a `target`, the student also says which right-hand side to raise for that optimal value."""

    target: Fraction | None = None
    space = 12.0

    @cached_property
    def way_back(self) -> tuple[SimplexStep, ...]:
        require(not _obstacle(self.trace), "the problem can be recovered from its last tableau")
        return checked_way_back(self.trace)

    @cached_property
    def increase(self) -> Increase | None:
        return checked_increase(self.trace, self.target) if self.way_back and self.target is not None else None

    def wording(self, style: Style) -> Text:
        return self._view(style).tell("task.recover")

    def statement(self, style: Style) -> list[Block]:
        view, problem = self._view(style), self.problem
        own, stated = view.listing(range(problem.n)), Math(view.stated_objective)
        origin = view.tell(f"task.origin.{problem.sense}", own=own, stated=stated)
        slacks = view.tell("task.slacks", **view.naming(view.columns[problem.n :]))
        given = prose(origin, slacks, *view.legend()[0 if view.negated else 1 :]), key.shown(view, self.trace.last)
        if self.target is None:
            return [*given, prose(self.wording(style))]
        target = view.tell(f"task.target.{problem.sense}", stated=stated, target=self.target)
        return [*given, lettered([self.wording(style), target])]

    def solution(self, style: Style) -> list[Block]:
        view, found = self._view(style), self.increase
        blocks = key.recovery(view, self.way_back)
        if found and self.target is not None:
            blocks += [Heading(view.tell("target.title"), level=2), *key.to_the_target(view, self.target, found)]
        return [*blocks, key.box(view, self.target, found)]

    def answer(self) -> Json:
        pivots = [[step.column + 1, step.leaving + 1] for step in self.way_back]
        answer: Json = {"problem": problem_to_json(self.problem), "pivots": pivots}
        if found := self.increase:
            x = strings(found.x[: self.problem.n])
            answer["increase"] = {"constraint": found.row + 1, "amount": str(found.amount), "x": x}
        return answer

    def brief(self, style: Style) -> Text:
        view, found = self._view(style), self.increase
        more = [view.tell("target.brief", number=found.row + 1, amount=found.amount)] if found else []
        return joined("; ", [in_a_line(self.problem, view.symbols.own), *more])

    def steps(self, style: Style) -> list[Step]:
        view, problem, steps = self._view(style), self.problem, []
        for number, move in enumerate(self.way_back, 1):
            after, pivot = move.after, pivoting.pivot_of(view, move)
            computed = (*promises.entries(after), *after.rhs, after.value)
            tableau = WrittenTableau(after, computed, (problem.m + 2, len(view.columns) + 3))
            title = view.title(number + 1)
            steps.append(Step(view.tell("award.pivot", number=number), 3, (pivot, tableau), passage=title))
        names, (costs, *rows) = view.symbols.own, coefficients(problem)
        objective = each_named(view.tell, "question.cost", names, problem.objective)
        steps.append(Step(view.tell("award.objective"), 1, (costs,), objective))
        asked: list[Blank] = []
        for i, (a, _, b) in enumerate(problem.constraints, 1):
            asked += each_named(view.topic(self.kind, number=i), "question.entry", names, a)
            asked.append(Blank(view.tell("question.rhs", number=i), b))
        steps.append(Step(view.tell("award.constraints"), 2, tuple(rows), tuple(asked)))
        if found := self.increase:
            which = Choice(view.tell("question.row"), tuple(str(i + 1) for i in range(problem.m)), found.row)
            amount = numbers(rf"\Delta {maths.indexed('b', found.row + 1)}", [found.amount])
            basic = numbers("x_B", (found.x[j] for j in self.trace.last.basis))
            fields = which, Blank(view.tell("question.amount"), found.amount)
            steps.append(Step(view.tell("award.increase"), 2, (amount,), fields))
            steps.append(Step(view.tell("award.feasible"), 1, (basic,)))
        return steps

    def data(self) -> Json:
        target = {} if self.target is None else {"target": str(self.target)}
        return {"tableau": tableau_to_json(self.trace.form, self.way_back[0].before), **target}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        own_problem.ensure_tableaux(kind, trace)
        return cls(kind, trace, parse_number(data["target"]) if "target" in data else None)

    def _view(self, style: Style) -> GivenView:
        return GivenView(self.trace, style, self.kind)


class Recover(Kind):
    name = "recover"
    summary = "From the last tableau alone, pivot back and state the original problem"
    exercise = LostProblem
    rules = RULES[:1]
    takes = frozenset({"pivots"})
    options = MappingProxyType({"ask": ("problem", "target")})

    def resolve(self, order: Order) -> Order:
        self._wants_target(order)
        order = super().resolve(order)
        pivots, most = 2 if order.pivots is None else order.pivots, min(order.variables or 0, order.constraints or 0, 4)
        if not 1 <= pivots <= most:
            raise InputError(
                f"expected 1 to {most} pivots back, found {pivots}: each takes one of the problem's variables out of "
                "the basis, and more than 4 are not offered",
                "pivots",
            )
        path_shape(order := replace(order, pivots=pivots), "primal")
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[LostProblem]:
        from simplexam.search import build

        shape, wanted = path_shape(order, "primal"), self._wants_target(order)

        def exercise(trace: Trace) -> LostProblem:
            targets = _targets(trace, "fractions" if shape.numbers == "fractions" else "integer") if wanted else []
            return LostProblem(self.name, trace, stream.choice(targets) if targets else None)

        def is_good(one: LostProblem) -> bool:
            if (wanted and one.target is None) or _is_sparse(one.trace):
                return False
            tableaux = [step.after for step in one.way_back]
            return len(tableaux) == shape.pivots and all(promises.is_small(shape.numbers, t) for t in tableaux)

        yield from patiently(map(exercise, build.problems(shape, stream)), is_good, PATIENCE)
        raise SearchError.saying("found no last tableau with such a way back; try fewer `pivots` or a larger size")

    def adopt(self, problem: Problem, order: Order) -> LostProblem:
        wanted, trace = self._wants_target(order), own_problem.with_tableaux(self.name, problem, order)
        if order.pivots is not None:
            raise InputError.saying("`pivots` does not apply to your own problem, whose last tableau decides them")
        if reason := _obstacle(trace):
            self.refuse_problem(reason)
        if not wanted:
            return LostProblem(self.name, trace)
        if not (targets := _targets(trace, "integer") or _targets(trace, None)):
            raise InputError.saying(
                "`options.ask=target` needs one constraint with the largest shadow price, whose right-hand side can "
                "rise by a whole number under the last basis; this problem has none"
            )
        return LostProblem(self.name, trace, targets[len(targets) // 2])

    def _wants_target(self, order: Order) -> bool:
        """The way back follows no rule, so one would be ignored."""
        self.offered("rule", order.rule, RULES, self.rules)
        self.offered("ties", order.ties, TIES, TIES[:1])
        return self.options_of(order)["ask"] == "target"


def _obstacle(trace: Trace) -> str | None:
    """Why the last tableau makes no task, if it does not."""
    if any(row.relation != "<=" for row in trace.problem.constraints):
        return "every constraint must be a <= inequality; multiply a >= row by -1"
    if trace.status != "optimal":
        return "it has no optimal tableau"
    if min(trace.last.basis) >= trace.problem.n:
        return "its last tableau has the slack basis, and so shows the problem"
    return None


def _is_sparse(trace: Trace) -> bool:
    """Whether the pivots back would have little to do with each other, and leave most rows as they are."""
    last, n = trace.last, trace.problem.n
    block = [row[k] for row, j in zip(last.rows, last.basis, strict=True) if j < n for k in last.non_basic() if k >= n]
    return 3 * sum(not a for a in block) > len(block)


def _targets(trace: Trace, level: str | None) -> list[Fraction]:
    """The optimal values that a whole increase reaches under the last basis, with numbers of this level."""
    if (row := dearest_row(trace)) is None:
        return []
    gain, found = trace.problem.sign * prices(trace)[row], []
    # An increase of 1 could be guessed, so only a teacher's own problem falls back on it.
    for amount in vector(range(2 if level else 1, MAX_INCREASE + 1)):
        x = raised(trace, row, amount).x
        if min(x) >= 0 and (level is None or promises.are_nice(level, (*x, gain * amount))):
            found.append(trace.optimum.value + gain * amount)
    return found


KIND = Recover()
