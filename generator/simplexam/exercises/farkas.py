"""Prove infeasibility by multipliers or unboundedness by a ray, and say what follows for the dual."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from simplexam.construct import planted
from simplexam.construct.shape import Shape
from simplexam.document.blocks import Block, Keep
from simplexam.document.text import Text, joined
from simplexam.engine.certificates import Ray, combination, status_of
from simplexam.engine.no_optimum import Proof, proof_of
from simplexam.engine.trace import Trace
from simplexam.exercises import pivoting
from simplexam.exercises.duality import own_trace
from simplexam.exercises.exercise import Award, Blank, Choice, Exercise
from simplexam.exercises.kind import Kind, shape_for
from simplexam.explain import key, proofs
from simplexam.explain.duals import DualSymbols
from simplexam.explain.frame import Frame
from simplexam.explain.preparation import to_equations
from simplexam.explain.statement import statement
from simplexam.explain.voice import Voice, prose
from simplexam.model.errors import SearchError
from simplexam.model.numbers import dot, strings
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream

STATUSES = ("infeasible", "unbounded")
# How many problems with nice tableaux may be passed over for the numbers in their proof.
PATIENCE = 200


class Farkas(Kind):
    name = "farkas"
    summary = "Prove infeasibility by multipliers or unboundedness by a ray, and conclude for the dual"
    outcomes = STATUSES
    room = 14.0

    def resolve(self, order: Order) -> Order:
        order = super().resolve(order)
        return replace(order, pivots=_shape(order).pivots)

    def draws(self, order: Order, stream: Stream) -> Iterator[Exercise]:
        from simplexam.construct import build

        shape = _shape(order)
        traces = build.problems(shape, stream)
        while trace := next((t for t in islice(traces, PATIENCE) if _is_nice(shape.numbers, t)), None):
            yield Exercise.solved(self.name, trace)
        raise SearchError(
            "found no farkas problem whose proof has nice numbers; try --numbers fractions or a smaller size"
        )

    def adopt(self, problem: Problem, order: Order) -> Exercise:
        self._options(order.options)
        trace = own_trace(problem, order)
        proof_of(trace)
        return Exercise.solved(self.name, trace)

    def task(self, exercise: Exercise, voice: Voice) -> list[Block]:
        rule = pivoting.rule_sentence(exercise.settings, voice)
        wording = prose(voice.say("farkas.task.decide"), rule, voice.say("farkas.task.prove"))
        return [Keep((wording, *statement(exercise.problem, voice).blocks))]

    def solution(self, exercise: Exercise, voice: Voice) -> list[Block]:
        trace = exercise.trace
        return [
            to_equations(Frame(trace, voice)),
            *key.steps(trace, voice),
            *proofs.tell(trace, proof_of(trace), voice),
        ]

    def answer(self, exercise: Exercise) -> Json:
        certificate, dual = proof_of(exercise.trace)
        if isinstance(certificate, Ray):
            details: Json = {"point": strings(certificate.point), "direction": strings(certificate.direction)}
        else:
            left, right = combination(exercise.problem, certificate.multipliers)
            inequality = {"coefficients": strings(left), "relation": "<=", "rhs": str(right)}
            details = {"multipliers": strings(certificate.multipliers), "inequality": inequality}
        return {"status": status_of(certificate), **details, "dual": status_of(dual)}

    def brief(self, exercise: Exercise, voice: Voice) -> Text:
        problem, (certificate, dual) = exercise.problem, proof_of(exercise.trace)
        if isinstance(certificate, Ray):
            witness = proofs.ray_of(problem, certificate, voice)
        else:
            witness = DualSymbols(problem, voice).at(certificate.multipliers)
        primal = voice.say(f"result.brief.{status_of(certificate)}")
        return joined("; ", [primal, witness, voice.say(f"farkas.brief.{status_of(dual)}")])

    def questions(self, exercise: Exercise, voice: Voice) -> list[Blank | Choice]:
        """A certificate is not unique, so only the two verdicts can be graded by a machine."""
        options = tuple(voice.plain(f"task.verdict.{status}") for status in STATUSES)
        return [
            Choice(voice.say(f"farkas.question.{side}"), options, STATUSES.index(status_of(result)))
            for side, result in zip(("primal", "dual"), proof_of(exercise.trace), strict=True)
        ]

    def awards(self, exercise: Exercise, voice: Voice) -> list[Award]:
        *steps, _ = pivoting.awards(exercise.trace, voice)
        status = exercise.trace.status
        keys = (f"read.{status}", f"check.{status}", "dual")
        return [*steps, *(Award(voice.say(f"farkas.award.{name}"), 2) for name in keys)]

    def work(self, exercise: Exercise) -> int:
        trace = exercise.trace
        return pivoting.work(trace) + pivoting.digits(_written(trace.problem, proof_of(trace)))

    def shows_pivots(self, exercise: Exercise) -> bool:
        return True

    def grid(self, exercise: Exercise) -> tuple[int, int] | None:
        return pivoting.grid(exercise.trace)


KIND = Farkas()


def _shape(order: Order) -> Shape:
    """Both outcomes need phase I, or a start from the slack variables would give the answer away."""
    return shape_for(order, "two-phase")


def _written(problem: Problem, proof: Proof) -> list[Fraction]:
    """The numbers of the certificate and of its check."""
    certificate, dual = proof
    if isinstance(certificate, Ray):
        rates = [dot(row, certificate.direction) for row in (*problem.matrix, problem.objective)]
        return [*certificate.point, *certificate.direction, *rates]
    left, right = combination(problem, certificate.multipliers)
    return [*certificate.multipliers, *left, right, *dual[0]]


def _is_nice(level: str, trace: Trace) -> bool:
    """The dual of an infeasible problem must have a feasible point that a student can guess."""
    proof = proof_of(trace)
    guessable = trace.status == "unbounded" or (isinstance(proof.dual, Ray) and sum(map(bool, proof.dual.point)) <= 1)
    return guessable and planted.are_nice(level, _written(trace.problem, proof))
