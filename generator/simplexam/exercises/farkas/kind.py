"""Prove infeasibility by multipliers or unboundedness by a ray, and say what follows for the dual."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from simplexam.document.blocks import Block
from simplexam.document.text import Text, joined, passage
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.farkas import key, proofs
from simplexam.exercises.farkas.solve import Proof, proof_of
from simplexam.exercises.kind import Kind, patiently
from simplexam.exercises.shared import own_problem, pivoting
from simplexam.exercises.shared.shapes import path_shape
from simplexam.exercises.shared.weighted_sum import implied
from simplexam.exercises.steps import Numbers, Step, choice, numbers, sum_of_rows
from simplexam.explain import worked_solution
from simplexam.explain.preparation import to_equations
from simplexam.explain.style import Style
from simplexam.explain.symbols import DualSymbols
from simplexam.explain.view import PhaseView
from simplexam.model.errors import SearchError, require
from simplexam.model.numbers import dot, finite, matrix_times, strings
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, constraint_to_json
from simplexam.model.stream import Stream
from simplexam.search.promises import are_nice
from simplexam.search.shape import Shape
from simplexam.simplex.certificates import Ray, status_of

STATUSES = ("infeasible", "unbounded")
# How many problems with nice tableaux may be passed over for the numbers in their proof.
PATIENCE = 200


@dataclass(frozen=True)
class NoOptimum(LinearExercise):
    space = 14.0

    @cached_property
    def proof(self) -> Proof:
        require(self.trace.settings.method == "two-phase", "the method suits the kind")
        return proof_of(self.trace)

    def wording(self, style: Style) -> Text:
        rule = pivoting.instructions(self.trace, style)
        return passage(style.say("farkas.task.decide"), rule, style.say("farkas.task.prove"))

    def solution(self, style: Style) -> list[Block]:
        tableaux = worked_solution.stages(self.trace, style)
        return [to_equations(PhaseView(self.trace, style)), *tableaux, *key.tell(self.trace, self.proof, style)]

    def answer(self) -> Json:
        certificate, dual = self.proof
        if isinstance(certificate, Ray):
            details: Json = {"point": strings(certificate.point), "direction": strings(certificate.direction)}
        else:
            y = certificate.multipliers
            details = {"multipliers": strings(y), "inequality": constraint_to_json(implied(self.problem, y))}
        return {"status": status_of(certificate), **details, "dual": status_of(dual)}

    def brief(self, style: Style) -> Text:
        certificate, dual = self.proof
        if isinstance(certificate, Ray):
            witness = proofs.ray_of(self.problem, certificate, style)
        else:
            witness = DualSymbols(self.problem, style).at(certificate.multipliers)
        primal = style.say(f"result.brief.{status_of(certificate)}")
        return joined("; ", [primal, witness, style.say(f"farkas.brief.{status_of(dual)}")])

    def steps(self, style: Style) -> list[Step]:
        """A certificate is not unique, so a machine grades only the last value and the two verdicts."""
        say, status = style.topic("farkas"), self.trace.status
        primal, dual = (
            choice(say(f"question.{side}"), style, "task.verdict", STATUSES, status_of(result))
            for side, result in zip(("primal", "dual"), self.proof, strict=True)
        )
        read, checked, guessed = self.written(DualSymbols(self.problem, style).letter)
        return [
            *pivoting.moves(self.trace, style),
            Step(say(f"award.read.{status}"), 2, read, (pivoting.last_value(self.trace, style),)),
            Step(say(f"award.check.{status}"), 2, checked, (primal,)),
            Step(say("award.dual"), 2, guessed, (dual,)),
        ]

    def written(self, y: str = "y") -> tuple[tuple[Numbers, ...], ...]:
        """The numbers of the certificate, of its check, and of the conclusion for the dual."""
        problem, (certificate, dual) = self.problem, self.proof
        if isinstance(certificate, Ray):
            x, d = certificate
            rates = numbers("Ad", matrix_times(problem.matrix, d)), numbers("cd", [dot(problem.objective, d)])
            return (Numbers("x", x), Numbers("d", d)), rates, ()
        read, *total = sum_of_rows(problem, y, certificate.multipliers)
        # The dual is shown unbounded from a feasible point, or else infeasible by a direction of the primal.
        witness = Numbers(f"{y}^0", dual.point) if isinstance(dual, Ray) else Numbers("d", dual.multipliers)
        return (read,), tuple(total), (witness,)

    def is_nice(self, level: str) -> bool:
        """The dual of an infeasible problem must have a feasible point that a student can guess."""
        dual = self.proof.dual
        guessable = self.trace.status == "unbounded" or (isinstance(dual, Ray) and sum(map(bool, dual.point)) <= 1)
        values = [finite(value) for step in self.written() for item in step for value in item.values]
        return guessable and are_nice(level, values)


class FarkasKind(Kind):
    name = "farkas"
    summary = "Prove infeasibility by multipliers or unboundedness by a ray, and conclude for the dual"
    exercise = NoOptimum
    outcomes = STATUSES
    takes = frozenset({"pivots"})

    def resolve(self, order: Order) -> Order:
        order = super().resolve(order)
        return replace(order, pivots=_shape(order).pivots)

    def draws(self, order: Order, stream: Stream) -> Iterator[NoOptimum]:
        from simplexam.search import build

        shape = _shape(order)
        drawn = (NoOptimum(self.name, trace) for trace in build.problems(shape, stream))
        yield from patiently(drawn, lambda exercise: exercise.is_nice(shape.numbers), PATIENCE)
        raise SearchError.saying(
            "found no farkas problem whose proof has nice numbers; try `numbers=fractions` or a smaller size"
        )

    def blends(self, order: Order) -> bool:
        # In the plane, a second pivot towards a contradiction of two rows needs a ≤ row that bounds both variables.
        return (order.outcome, order.variables, order.constraints) != ("infeasible", 2, 2) or order.pivots == 1

    def adopt(self, problem: Problem, order: Order) -> NoOptimum:
        self.options_of(order)
        proof_of(trace := own_problem.with_a_dual(problem, order))
        return NoOptimum(self.name, trace)


def _shape(order: Order) -> Shape:
    """Both outcomes need phase I, or a start from the slack variables would give the answer away."""
    return path_shape(order, "two-phase")


KIND = FarkasKind()
