"""Without the simplex method: a point, a ray or a sum of rows that settles a problem and its dual."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Self

from simplexam.document.blocks import Block, Keep
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.exercise import Exercise, LinearExercise, linear
from simplexam.exercises.farkas import proofs
from simplexam.exercises.farkas.solve import Proof
from simplexam.exercises.inspection import key
from simplexam.exercises.inspection.solve import CLAIMS, Bracket, Witnesses, argument, by_eye, ensure_fit
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared import own_problem
from simplexam.exercises.shared.shapes import plain_shape
from simplexam.exercises.shared.vertex_problems import solved
from simplexam.exercises.steps import Blank, Step, choice, left_sides, numbers, sum_of_rows
from simplexam.exercises.task import lettered
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols
from simplexam.model.errors import InputError, SearchError, require
from simplexam.model.numbers import dot, parse_number, parse_vector, strings
from simplexam.model.order import RULES, TIES, Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, word_in
from simplexam.model.stream import Stream
from simplexam.simplex.certificates import Ray
from simplexam.simplex.trace import Trace

STATUSES = ("optimal", "unbounded", "infeasible")
# The outcome that a task's wording takes for granted.
TASKS = {"decide": None, "bound": "optimal", "ray": "unbounded", "contradiction": "infeasible", "claim": "optimal"}
# The most variables or constraints of a teacher's own problem.
MAX_OWN = 8


@dataclass(frozen=True)
class AtAGlance(LinearExercise):
    """`claim` is the optimal value that the task `claim` has the student judge."""

    task: str
    witnesses: Witnesses
    claim: Fraction | None = None
    space = 8.0

    @cached_property
    def argument(self) -> Bracket | Proof:
        ensure_fit(self.problem, self.witnesses)
        require(TASKS[self.task] in (None, self.witnesses.status), "the outcome is the one that the task names")
        require((self.task == "claim") == (self.claim is not None), "a claim exactly where one is judged")
        found = argument(self.trace, self.witnesses)
        if isinstance(found, Bracket) and self.claim is not None:
            require(found.judge(self.claim) is not None, "the point and the bound decide the claim")
        return found

    @property
    def judgement(self) -> str | None:
        """One of CLAIMS, if there is a claim."""
        found = self.argument
        return found.judge(self.claim) if isinstance(found, Bracket) and self.claim is not None else None

    def wording(self, style: Style) -> Text:
        return key.topic(self.problem, style)(f"task.{self.task}")

    def statement(self, style: Style) -> list[Block]:
        say = key.topic(self.problem, style)
        second = say("task.judge" if self.task == "claim" else "task.dual")
        given = say("task.given"), say("task.claimed", claim=self.claim) if self.claim is not None else ()
        items = lettered([self.wording(style), second])
        return [Keep((prose(*given), *statement(self.problem, style).blocks, items))]

    def solution(self, style: Style) -> list[Block]:
        if isinstance(found := self.argument, Bracket):
            return key.optimum(self.problem, found, self.claim, style)
        return key.no_optimum(self.problem, found, style)

    def answer(self) -> Json:
        found, given = self.argument, self.witnesses
        answer = {"status": given.status, "dual": given.dual_status, **self._vectors()}
        if isinstance(found, Bracket):
            answer |= {"reached": str(found.reached), "bound": str(found.bound)}
        return answer | ({"claim": self.judgement} if self.judgement else {})

    def brief(self, style: Style) -> Text:
        found, say, symbols = self.argument, style.topic("inspection.brief"), DualSymbols(self.problem, style)
        shown: list[Math]
        if isinstance(found, Bracket):
            shown = [Math(symbols.primal.at(found.point)), symbols.at(found.multipliers)]
            shown.append(key.enclosure(found, symbols.primal.objective))
        elif isinstance(found.certificate, Ray):
            shown = [proofs.ray_of(self.problem, found.certificate, style)]
        else:
            shown = [symbols.at(found.certificate.multipliers)]
        dual = [] if self.judgement else [say(f"of_dual.{self.witnesses.dual_status}")]
        return joined(
            "; ", [say(self.judgement or self.witnesses.status), say("example", shown=joined(", ", shown)), *dual]
        )

    def steps(self, style: Style) -> list[Step]:
        """No certificate is unique and a verdict alone is a guess, so a machine grades only a claim."""
        say, problem, given = style.topic("inspection"), self.problem, self.witnesses
        y, found = DualSymbols(problem, style).letter, []
        if given.point:
            found.append(Step(say("award.point"), 2, left_sides(problem, "x", given.point)))
        if given.multipliers:
            found.append(Step(say("award.contradiction"), 4, sum_of_rows(problem, y, given.multipliers)))
        if given.point and given.direction:
            rate = numbers("cd", [dot(problem.objective, given.direction)])
            found.append(Step(say("award.ray"), 3, (*left_sides(problem, "d", given.direction), rate)))
        if given.point and given.dual_point:
            found.append(Step(say("award.bound"), 3, sum_of_rows(problem, y, given.dual_point)))
        if self.judgement and isinstance(bracket := self.argument, Bracket):
            verdict = choice(say("question.claim"), style, "inspection.option", CLAIMS, self.judgement)
            value = [Blank(say("question.value"), bracket.bound)] * (bracket.reached == bracket.bound)
            return [*found, Step(say("award.claim"), 2, (), (*value, verdict))]
        dual = Step(say("award.dual"), 2)
        if given.multipliers and given.dual_point:
            dual = dual._replace(weight=3, written=sum_of_rows(problem, f"{y}^0", given.dual_point)[:2])
        elif given.multipliers and given.direction:
            dual = dual._replace(weight=3, written=left_sides(problem, "d", given.direction))
        return [*found, dual]

    def data(self) -> Json:
        return {"task": self.task, **self._vectors(), **({} if self.claim is None else {"claim": str(self.claim)})}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        task = word_in(data, "task", TASKS)
        vectors = (parse_vector(data[name]) if name in data else None for name in Witnesses._fields)
        return cls(kind, trace, task, Witnesses(*vectors), parse_number(data["claim"]) if "claim" in data else None)

    def _vectors(self) -> Json:
        return {name: strings(values) for name, values in self.witnesses._asdict().items() if values is not None}


class Inspection(Kind):
    name = "inspection"
    summary = "Without the simplex method, settle a problem and its dual by a point, a ray or a sum of rows"
    exercise = AtAGlance
    outcomes = STATUSES
    levels = ("nice", "integer")
    rules = RULES[:1]
    variables = range(2, 6)
    constraints = range(2, 5)
    options = MappingProxyType({"task": tuple(TASKS)})

    def resolve(self, order: Order) -> Order:
        task = self._task(order)
        order = super().resolve(replace(order, outcome=order.outcome or TASKS[task]))
        if TASKS[task] not in (None, order.outcome):
            raise InputError.saying(
                f"`options.task={task}` tells the student the outcome, so it takes only `outcome={TASKS[task]}`; "
                "`options.task=decide` takes any"
            )
        if task == "claim" and (order.variables, order.constraints) == (2, 4):
            raise InputError.saying(
                "`options.task=claim` with 4 constraints needs `variables` 3 or more: a polygon with so many sides "
                "hardly ever has a small optimum with a simple proof"
            )
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[AtAGlance]:
        while found := self._drawn(order, stream):
            yield found
        raise SearchError.saying("found no problem that can be settled by eye; try other `variables` or `constraints`")

    def alike(self, order: Order, model: Exercise, stream: Stream) -> Iterator[Exercise]:
        """With the model's costs, and row by row its relation, its right-hand side and its number of each sign."""
        while found := self._drawn(order, stream, linear(model).problem):
            yield found

    def adopt(self, problem: Problem, order: Order) -> AtAGlance:
        task, trace = self._task(order), own_problem.with_a_dual(problem, order)
        if max(trace.problem.n, trace.problem.m) > MAX_OWN:
            self.refuse_problem(f"it has more than {MAX_OWN} variables or constraints, too many to take in by eye")
        if TASKS[task] not in (None, trace.status):
            raise InputError.saying(
                f"`options.task={task}` needs a problem that is {TASKS[task]}, and this one is {trace.status}; "
                "use `options.task=decide`"
            )
        if not (witnesses := by_eye(trace, best=task == "claim", generous=True)):
            instead = "dual" if trace.status == "optimal" else "farkas"
            self.refuse_problem(f"no certificate in small whole numbers settles it; use the kind {instead}")
        found = argument(trace, witnesses)
        claim = found.bound + problem.sign if task == "claim" and isinstance(found, Bracket) else None
        return AtAGlance(self.name, trace, task, witnesses, claim)

    def _task(self, order: Order) -> str:
        """Nobody pivots, so a rule would be ignored."""
        self.offered("rule", order.rule, RULES, self.rules)
        self.offered("ties", order.ties, TIES, TIES[:1])
        return self.options_of(order)["task"]

    def _drawn(self, order: Order, stream: Stream, model: Problem | None = None) -> AtAGlance | None:
        from simplexam.exercises.inspection import search

        task = order.options["task"]
        look = search.SignPattern.of(model) if model else None
        if not (problem := search.problem(plain_shape(order), stream, tight=task == "claim", look=look)):
            return None
        trace = solved(problem, order)
        claim = trace.optimum.value + stream.choice((-1, 0, 1)) * stream.between(1, 2) if task == "claim" else None
        witnesses = by_eye(trace, best=task == "claim")
        return witnesses and AtAGlance(self.name, trace, task, witnesses, claim)


KIND = Inspection()
