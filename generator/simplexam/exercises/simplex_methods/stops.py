"""How far a student takes the method: to the end, to the end of phase I, or only to the first tableau."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from simplexam.document.blocks import Block, Boxed, Keep
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.shared import pivoting
from simplexam.exercises.simplex_methods.far_point import FarPoint
from simplexam.exercises.steps import Blank, Choice, Step, WrittenTableau, numbers, written
from simplexam.exercises.task import Task
from simplexam.explain import worked_solution
from simplexam.explain.conclusion import brief
from simplexam.explain.given_start import basis_row
from simplexam.explain.preparation import artificial_constraint, priced_objective, stated_objective
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import equals
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import ZERO, Number, Vector, finite, split, strings
from simplexam.model.serial import Json
from simplexam.simplex.basis import values_of
from simplexam.simplex.factors import basis_matrix, identity
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class Stretch(Task):
    """The part of a solution that a task asks for. Its `wording` follows the sentence that names the `method`.

    With `far` the student also gives a distant point of an unbounded problem.
    """

    trace: Trace
    far: bool = False
    # Centimetres to work in.
    space: ClassVar[float] = 14.0
    topic: ClassVar[str]

    def method(self, kind: str, style: Style) -> Text:
        view = self.view(style)
        return view.topic(self.topic)(f"method.{kind}", name=Math(view.symbols.auxiliary))

    @abstractmethod
    def obstacle(self) -> str | None:
        """Why this problem has no such stretch, if it has none."""

    def view(self, style: Style) -> PhaseView:
        return PhaseView(self.trace, style, self.trace.phases[0])


class WholeSolution(Stretch):
    topic = "task"

    def obstacle(self) -> None:
        return None

    def wording(self, style: Style) -> Text:
        view = PhaseView(self.trace, style)
        say, sentences = view.topic("task"), list[Text]()
        if cap := artificial_constraint(view):
            sentences += [say("cap", inequality=cap), say.once("cap_pivot")]
        sentences.append(pivoting.instructions(self.trace, style))
        if self.trace.settings.path:
            sentences.append(_path_sentence(view))
        return joined(" ", [*sentences, say("goal"), *([FarPoint(self.trace).wording(style)] if self.far else [])])

    def solution(self, style: Style) -> list[Block]:
        return worked_solution.tell(self.trace, style, remarks=self._point.solution(style) if self._point else ())

    def answer(self) -> Json:
        return pivoting.answer(self.trace) | (self._point.answer() if self._point else {})

    def brief(self, style: Style) -> Text:
        return joined("; ", [brief(self.trace, style), *([self._point.brief(style)] if self._point else [])])

    def steps(self, style: Style) -> list[Step]:
        return pivoting.steps(self.trace, style) + (self._point.steps(style) if self._point else [])

    @property
    def _point(self) -> FarPoint | None:
        return FarPoint(self.trace) if self.far and self.trace.status == "unbounded" else None


class PhaseOne(Stretch):
    topic, space = "start.phase-1", 12.0

    def obstacle(self) -> str | None:
        return None if self.trace.phases[0].goal == "feasibility" else "it needs no phase I"

    def wording(self, style: Style) -> Text:
        return joined(" ", [pivoting.instructions(self.trace, style), style.say("start.phase-1.goal")])

    def solution(self, style: Style) -> list[Block]:
        if (x := self._point()) is None:
            return worked_solution.tell(self.trace, style, figures=False)
        view = self.view(style)
        found = {"basis": basis_row(view, view.phase.last.basis), "point": Math(view.symbols.at(x))}
        return boxed(worked_solution.beginning(self.trace, style), style.say("start.phase-1.result", **found))

    def answer(self) -> Json:
        if (x := self._point()) is None:
            return pivoting.answer(self.trace)
        basis = self.trace.form.numbers(self.trace.phases[0].last.basis)
        return {"status": "feasible", "basis": basis, "x": strings(x)}

    def brief(self, style: Style) -> Text:
        if (x := self._point()) is None:
            return brief(self.trace, style)
        view = self.view(style)
        basis = style.say("start.brief.basis", basis=basis_row(view, view.phase.last.basis))
        return joined("; ", [basis, Math(view.symbols.at(x))])

    def steps(self, style: Style) -> list[Step]:
        view, x, say = self.view(style), self._point(), style.topic("start.phase-1")
        replies = tuple(style.plain(f"start.phase-1.reply.{name}") for name in ("feasible", "infeasible"))
        asked: tuple[Blank | Choice, ...] = (
            Choice(style.say("task.question.verdict"), replies, int(x is None)),
            Blank(say("question.w", w=Math(view.stated_objective)), finite(view.infeasibility(view.phase.last))),
            *(
                Blank(say("question.x", name=Math(name)), x[j] if x else None)
                for j, name in enumerate(view.symbols.own)
            ),
        )
        end = style.say("task.award.end.infeasible") if x is None else say("award")
        return [*pivoting.moves(self.trace, style)[: len(view.phase.tableaux)], Step(end, 2, asked=asked)]

    def _point(self) -> Vector | None:
        """Where phase I ends, if that is feasible."""
        if self.trace.status == "infeasible":
            return None
        x = self.trace.form.point(values_of(self.trace.phases[0].last))
        verify(self.trace.problem.allows(x), "phase I ends at a feasible point")
        return x


class SetUp(Stretch):
    topic, space = "start.setup", 8.0

    def obstacle(self) -> str | None:
        return "it needs no artificial variable" if self.trace.phases[0].goal == "objective" else None

    def wording(self, style: Style) -> Text:
        view = self.view(style)
        own = view.topic("auxiliary.task", name=Math(view.symbols.auxiliary))
        say = view.topic(self.topic)
        return joined(" ", [own.once("form") if view.auxiliary else say.once("artificial"), say("goal")])

    def solution(self, style: Style) -> list[Block]:
        self._check()
        view = self.view(style)
        say, values = view.topic(self.topic), style.listing(self._values(view))
        problem = say(f"result.{view.phase.goal}", task=say("optimises", stated=Math(stated_objective(view))))
        return boxed(worked_solution.beginning(self.trace, style, 0), problem, say("result.first", values=values))

    def answer(self) -> Json:
        self._check()
        form, first = self.trace.form, self.trace.first
        return {
            "artificial": form.numbers(sorted(form.artificial)),
            "basis": form.numbers(first.basis),
            "rows": list(map(strings, first.rows)),
            "rhs": strings(first.rhs),
            "reduced": strings(first.reduced),
            "value": str(first.value),
        }

    def brief(self, style: Style) -> Text:
        self._check()
        view = self.view(style)
        formulas = dict.fromkeys((view.objective, stated_objective(view), priced_objective(view)))
        return joined("; ", [Math(rf"\{view.sense}\; " + " = ".join(formulas)), joined(", ", self._values(view))])

    def steps(self, style: Style) -> list[Step]:
        view, form, first = self.view(style), self.trace.form, self.trace.first
        say = view.topic(self.topic)
        (table,) = written(pivoting.moves(self.trace, style)[:1], WrittenTableau)
        rows = numbers("A", (a for row in form.matrix for a in row if a), form.rhs)
        costs = numbers("c", filter(None, map(view.cost, view.columns)))
        table = table._replace(computed=(*(first.reduced[j] for j in first.non_basic()), first.value), pivoted=False)
        count = () if view.auxiliary else (Blank(say("question.count"), ZERO + len(form.artificial)),)
        return [
            Step(say("award.rows"), 2, (rows,), count),
            Step(say("award.objective"), 1, (costs,)),
            Step(say("award.first"), 2, (table,), self._questions(view)),
        ]

    def _questions(self, view: PhaseView) -> tuple[Blank, ...]:
        """What is not simply copied: the signs of the values under x₀, and else the objective row."""
        say, first = view.topic("start.setup.question"), self.trace.first
        if view.auxiliary:
            pairs = zip(first.basis, first.rhs, strict=True)
            return tuple(Blank(say("value", name=view.name(j)), finite(value)) for j, value in pairs)
        of_m = view.phase.goal == "penalty"
        return tuple(
            Blank(say(view.phase.goal, name=view.name(j)), split(view.slope(first, j))[of_m])
            for j, variable in enumerate(view.form.variables)
            if variable.structural
        )

    def _values(self, view: PhaseView) -> list[Math]:
        first = self.trace.first
        basic = [equals(view.names[j], value) for j, value in zip(first.basis, first.rhs, strict=True)]
        return [*basic, equals(view.objective, view.value(first))]

    def _check(self) -> None:
        """The first basis is the identity, so each entry of the objective row is a plain sum."""
        form, first, costs = self.trace.form, self.trace.first, self.trace.phases[0].costs

        def worth(column: tuple[Number, ...]) -> Number:
            return sum((costs[j] * finite(a) for j, a in zip(first.basis, column, strict=True)), ZERO)

        verify(basis_matrix(form, first) == identity(len(form.rhs)), "the first basis has unit columns")
        verify((first.rows, first.rhs) == (form.matrix, form.rhs), "the first tableau holds the equations")
        reduced = tuple(worth(form.column(j)) - cost for j, cost in enumerate(costs))
        constant = form.constant if self.trace.phases[0].goal == "penalty" else ZERO
        verify((reduced, worth(form.rhs) + constant) == (first.reduced, first.value), "the objective row is priced out")


def boxed(blocks: list[Block], *sentences: Text) -> list[Block]:
    """The key with its conclusion, which does not open a page alone."""
    return [*blocks[:-1], Keep((blocks[-1], Boxed((prose(*sentences),))))]


def _path_sentence(view: PhaseView) -> Text:
    """The steps that the teacher prescribed."""
    trace, style, name = view.trace, view.style, view.name
    moves = [
        style.say(
            f"task.path_{'flip' if s.action == 'flip' else 'pivot'}", enters=name(s.column), leaves=name(s.leaving)
        )
        for s in trace.steps
        if s.forced
    ]
    return style.say("task.path", pivots=joined(", ", moves))
