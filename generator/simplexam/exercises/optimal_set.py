"""All optimal solutions, read from an optimal tableau."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType

from simplexam.construct import given
from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, Table, cell
from simplexam.document.text import Math, Text
from simplexam.engine import rules
from simplexam.engine.certificates import check
from simplexam.engine.given import standing, values_of
from simplexam.engine.optimal_set import OptimalSet, neutral_columns, optimal_set
from simplexam.engine.results import read_result
from simplexam.engine.trace import Phase, Trace
from simplexam.exercises import pivoting
from simplexam.exercises.exercise import Award, Blank, Choice, Exercise
from simplexam.exercises.given import plain_shape, shown_tableau, solved_own, tableau_to_json
from simplexam.exercises.kind import Kind
from simplexam.explain import tables
from simplexam.explain.conclusion import brief, conclusion
from simplexam.explain.given import Given
from simplexam.explain.statement import statement, terms
from simplexam.explain.voice import Voice, prose
from simplexam.model.errors import InputError, verify
from simplexam.model.numbers import ZERO, Vector, finite, strings
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream

SHAPES = ("point", "segment", "ray", "general")


class AllOptima(Kind):
    name = "optimal-set"
    summary = "All optimal solutions from an optimal tableau: a segment, a ray or one point"
    outcomes = ("alternative", "degenerate", "optimal")
    takes = frozenset()
    options = MappingProxyType({"set": ("any", "segment", "ray")})
    room = 7.0

    @property
    def mixture(self) -> tuple[str, ...]:
        # Without a zero reduced cost there is next to nothing to do.
        return ("alternative", "degenerate")

    def resolve(self, order: Order) -> Order:
        order = super().resolve(order)
        if order.options["set"] != "any" and order.outcome != "alternative":
            raise InputError(
                f"--option set={order.options['set']} needs --outcome alternative: "
                f"with {order.outcome} the optimum is one point"
            )
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[Exercise]:
        cases = ("segment", "ray") if order.options["set"] == "any" else (order.options["set"],)
        cases = {"degenerate": ("blocked",), "optimal": ("optimal",)}.get(order.outcome or "", cases)
        while True:
            trace, tableau = given.draw(plain_shape(order), stream.choice(cases), stream)
            yield Exercise.solved(self.name, trace, {"tableau": tableau_to_json(trace.form, tableau)})

    def adopt(self, problem: Problem, order: Order) -> Exercise:
        trace = solved_own(self.name, problem, order)
        if trace.status != "optimal":
            raise InputError(f"the problem is {trace.status}, so the kind {self.name} has no optimum to describe")
        if optimal_set(trace) is None:
            raise InputError(f"the problem has too many optimal bases for the kind {self.name} to list")
        return Exercise.solved(self.name, trace, {"tableau": tableau_to_json(trace.form, trace.last)})

    def task(self, exercise: Exercise, voice: Voice) -> list[Block]:
        frame = Given(exercise.trace, voice, self.name)
        return [
            prose(frame.tell("task.problem")),
            statement(exercise.problem, voice),
            prose(frame.tell("task.tableau"), frame.slacks(), *frame.legend()),
            tables.show(frame, shown_tableau(exercise)),
            prose(frame.tell("task.ask")),
        ]

    def solution(self, exercise: Exercise, voice: Voice) -> list[Block]:
        trace, _ = _read(exercise)
        frame, tableau = Given(trace, voice, self.name), trace.last
        neutral = neutral_columns(tableau)
        costly = [j for j in tableau.non_basic() if j not in neutral]
        slopes = [(-tableau.reduced[j] * frame.sign, frame.names[j]) for j in costly]
        objective = Math(f"{frame.objective} = {maths.linear([(frame.value(tableau), ''), *slopes])}")
        sentences = [frame.tell("optimal", point=frame.solution(tableau)), frame.tell("objective", objective=objective)]
        if costly:
            zeros = Math(" = ".join([*(frame.names[j] for j in costly), "0"]))
            sentences.append(frame.tell("forced", zeros=zeros))
        if not neutral:
            return [prose(*sentences, frame.tell("determined")), conclusion(trace, voice)]
        free = frame.tell("free", names=frame.listing(neutral), count=len(neutral))
        return [
            prose(*sentences),
            Keep((prose(free), _face(frame, neutral))),
            prose(_reach(frame, neutral)),
            conclusion(trace, voice),
        ]

    def answer(self, exercise: Exercise) -> Json:
        trace, found = _read(exercise)
        return {
            "value": str(trace.optimum.value),
            "unique": found.is_unique,
            "shape": _shape(found),
            "points": list(map(strings, found.points)),
            "rays": list(map(strings, found.rays)),
        }

    def brief(self, exercise: Exercise, voice: Voice) -> Text:
        return brief(_read(exercise)[0], voice)

    def questions(self, exercise: Exercise, voice: Voice) -> list[Blank | Choice]:
        trace, found = _read(exercise)
        frame = Given(trace, voice, self.name)
        options = tuple(voice.plain(f"{self.name}.shape.{shape}") for shape in SHAPES)
        largest = [
            None if any(ray[j] > 0 for ray in found.rays) else max(point[j] for point in found.points)
            for j in range(exercise.problem.n)
        ]
        return [
            Choice(frame.tell("question.shape"), options, SHAPES.index(_shape(found))),
            *(Blank(frame.tell("question.largest", name=frame.name(j)), most) for j, most in enumerate(largest)),
        ]

    def awards(self, exercise: Exercise, voice: Voice) -> list[Award]:
        steps = {"forced": 1, "free": 2, "set": 2} if neutral_columns(shown_tableau(exercise)) else {"forced": 1}
        return [
            Award(voice.say(f"{self.name}.award.{step}"), weight) for step, weight in {**steps, "unique": 1}.items()
        ]

    def work(self, exercise: Exercise) -> int:
        tableau = shown_tableau(exercise)
        written = [*values_of(tableau), tableau.value, *(tableau.reduced[j] for j in tableau.non_basic())]
        for j in neutral_columns(tableau):
            written += [*tableau.rhs, *tableau.column(j), *tableau.edge(j)[: exercise.problem.n]]
        return pivoting.digits(written)


def _read(exercise: Exercise) -> tuple[Trace, OptimalSet]:
    """A trace that stands at the given tableau, and the optimal set, which a solution from scratch confirms."""
    form, tableau = exercise.trace.form, shown_tableau(exercise)
    verify(standing(tableau) == "optimal", "the given tableau is optimal")
    phase = Phase("objective", form.costs, tableau, ())
    trace = replace(exercise.trace, phases=(phase,), result=read_result(form, phase))
    check(exercise.problem, trace.result)
    found, other = (optimal_set(source) or OptimalSet((), ()) for source in (trace, exercise.trace))
    same = set(found.points) == set(other.points) and set(map(_scaled, found.rays)) == set(map(_scaled, other.rays))
    verify(same and bool(found.points), "solving from scratch gives the same optimal set")
    return trace, found


def _scaled(ray: Vector) -> Vector:
    return tuple(step / sum(ray, ZERO) for step in ray)


def _shape(found: OptimalSet) -> str:
    return {(1, 0): "point", (2, 0): "segment", (1, 1): "ray"}.get((len(found.points), len(found.rays)), "general")


def _face(frame: Given, neutral: list[int]) -> Table:
    """The basic variables in the free ones. With one of those, each line ends in the limit that it sets."""
    tableau, names = frame.trace.last, [frame.names[j] for j in neutral]
    ratios = tableau.ratios(neutral[0]) if len(neutral) == 1 else ()
    limits = {ratio.row: rf"\quad \Leftrightarrow \quad {names[0]} \le {maths.number(ratio.value)}" for ratio in ratios}
    lines = [
        (
            *map(cell, (frame.names[j], "{}={}", maths.number(tableau.rhs[i]))),
            *terms([-tableau.rows[i][k] for k in neutral], names, leading=False),
            *map(cell, (r"{} \ge 0", limits.get(i, ""))),
        )
        for i, j in enumerate(tableau.basis)
    ]
    return Table(tuple(lines), "rcr" + "cr" * len(neutral) + "ll", tight=True)


def _reach(frame: Given, neutral: list[int]) -> Text:
    """How far the free variable can grow, and where that leads."""
    if len(neutral) > 1:
        return frame.tell("several")
    tableau, name = frame.trace.last, frame.name(neutral[0])
    start, way = frame.trace.optimum.x, frame.form.direction(tableau.edge(neutral[0]))
    ratios, point = tableau.ratios(neutral[0]), Math(frame.symbols.at(start))
    if not ratios:
        return frame.tell("ray", name=name, point=point, direction=Math(maths.row(way)))
    stop = rules.smallest(ratios)[0]
    if not stop.value:
        return frame.tell("blocked", name=name, basic=frame.name(stop.variable))
    end = Math(frame.symbols.at(x + finite(stop.value) * step for x, step in zip(start, way, strict=True)))
    return frame.tell("segment", name=name, limit=stop.value, point=point, end=end)


KIND = AllOptima()
