"""What the parametric tasks share, and the task that is solved by tableaux."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Literal, Self, cast

from simplexam.document.blocks import Block, Keep
from simplexam.document.text import Text, passage
from simplexam.exercises.exercise import ProgrammeExercise
from simplexam.exercises.formulation.search import Cast
from simplexam.exercises.parametric import key, story, summary
from simplexam.exercises.parametric.display import WithParameter
from simplexam.exercises.parametric.pieces import at, root
from simplexam.exercises.parametric.solve import Sweep, conditions, part, swept
from simplexam.exercises.shared import pivoting
from simplexam.exercises.steps import Numbers, Step, WrittenTableau, coefficients, numbers
from simplexam.explain.page_limits import unprintable
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import ONE, Number, Vector, split, strings
from simplexam.model.parameter import ParametricProblem
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Phase

_PROBLEM_FIELDS = ("sense", "objective", "constraints", "bounds", "constant", "names", "parameter")


@dataclass(frozen=True)
class ParametricExercise(ProgrammeExercise):
    """By default the answer is the whole table of intervals."""

    posed: ParametricProblem
    sweep: Sweep = field(compare=False, repr=False)
    task: ClassVar[str]

    @cached_property
    def problem(self) -> Problem:
        return self.posed.programme()

    @cached_property
    def proved(self) -> Sweep:
        self.sweep.prove(self.posed)
        return self.sweep

    def page(self, style: Style) -> WithParameter:
        return WithParameter(self.posed, style)

    def result(self) -> Vector | Literal["infeasible", "unbounded"]:
        piece = self.proved.piece_at(t := self.posed.origin)
        return at(piece.x, t) if piece.status == "optimal" else cast(Literal["infeasible", "unbounded"], piece.status)

    def findings(self) -> Json:
        return {"pieces": [piece.to_json() for piece in self.proved.pieces]}

    def answer(self) -> Json:
        intervals = [
            piece.to_json() | {"x": [strings(split(x)) for x in piece.x] or None} for piece in self.proved.intervals
        ]
        return {"critical": strings(self.sweep.critical), "intervals": intervals}

    def brief(self, style: Style) -> Text:
        return summary.brief(self.proved, self.page(style))

    def fingerprint(self) -> str:
        posed = self.posed
        return f"{self.task} {posed.base.fingerprint()} {posed.at(ONE).fingerprint()} {posed.span}"

    def data(self) -> Json:
        return {"task": self.task, **self.posed.to_json()}


def posed_in(data: Json) -> ParametricProblem:
    """From the `data` of a record."""
    return ParametricProblem.from_json({name: data[name] for name in _PROBLEM_FIELDS if name in data})


@dataclass(frozen=True)
class ParametricSimplex(ParametricExercise):
    """With a `cast`, the sheet tells a story and the student writes the programme."""

    cast: Cast | None = None
    task = "solve"
    space = 18.0

    def wording(self, style: Style) -> Text:
        page, trace = self.page(style), self.sweep.trace
        say = page.say
        sentences = [say("task.model")] if self.cast else []
        sentences.append(say("task.solve", span=page.within(self.posed.span)))
        sentences.append(say(f"task.start.{trace.settings.method}", value=self.posed.origin))
        sentences += [say("task.table"), pivoting.instructions(trace, style), say.once("task.rules", page.t)]
        return passage(*sentences)

    def statement(self, style: Style) -> list[Block]:
        if self.cast:
            return [Keep((*story.told(self.cast, self.page(style)), prose(self.wording(style))))]
        return [Keep((prose(self.wording(style)), *self.page(style).programme().blocks))]

    def solution(self, style: Style) -> list[Block]:
        page = self.page(style)
        return [*(story.model(self.cast, page) if self.cast else []), *key.tell(self.proved, page)]

    def too_large(self) -> str | None:
        trace, first = self.sweep.trace, self.sweep.first
        later = [Phase("objective", trace.form.costs, first, tuple(self.sweep.pivots))] if first else []
        return unprintable(replace(trace, phases=(*trace.phases, *later)))

    def steps(self, style: Style) -> list[Step]:
        page, sweep = self.page(style), self.sweep
        found = [*pivoting.moves(sweep.trace, style), *self._with_parameter(page), *summary.steps(sweep, page)]
        if self.cast:
            model = (*coefficients(self.posed.base), Numbers("d", self.posed.slopes))
            found.insert(0, Step(page.say("award.model"), 2, model))
        return list(map(self._with_room, found))

    def _with_room(self, step: Step) -> Step:
        """Every empty tableau has the parameter's row or column."""
        row = self.posed.moving == "objective"
        items = [
            item._replace(grid=(item.grid[0] + row, item.grid[1] + (not row)))
            if isinstance(item, WrittenTableau) and item.grid
            else item
            for item in step.written
        ]
        return step._replace(written=tuple(items))

    def _with_parameter(self, page: WithParameter) -> list[Step]:
        """Each tableau that holds t, and its interval."""
        sweep, say, view = self.sweep, page.say, PhaseView(self.sweep.trace, page.style)
        found, before, count = list[Step](), sweep.trace.last, len(sweep.trace.pivots)
        arrivals = iter(sweep.pivots)
        for visit in (visit for visit in key.visits(sweep) if not visit.again):
            tableau = visit.tableau
            if tableau is sweep.first:
                found.append(Step(say("award.extend"), 2, (_written(before, tableau),)))
            else:
                step, count = next(arrivals), count + 1
                found.append(pivoting.move_step(view, step, count, _written(step.before, tableau)))
            roots = [root(test) for test in conditions(sweep.worked, tableau).values() if split(test)[1]]
            name = say("award.interval", span=page.within(sweep.span_of(tableau)))
            found.append(Step(name, 1, (numbers(page.t, roots),)))
        if any(piece.status != "optimal" for piece in sweep.pieces):
            found.append(Step(say("award.none")))
        return found

    def data(self) -> Json:
        settings, data = self.sweep.trace.settings, super().data()
        data |= {"rule": settings.rule, "ties": settings.ties}
        if self.cast:
            setting, products, resources, layout, _ = self.cast
            data["story"] = {"setting": setting, "products": [*products], "resources": [*resources]}
            data["story"]["products_in"] = layout
        return data

    @classmethod
    def from_json(cls, kind: str, stored: Json) -> Self:
        data = stored["data"]
        posed, told = posed_in(data), None
        if "story" in data:
            setting, products, resources, layout = (data["story"][name] for name in Cast._fields[:4])
            story.check(posed, told := Cast(setting, tuple(products), tuple(resources), layout))
        return cls(kind, posed, swept(posed, data["rule"], data["ties"]), told)


def _cells(tableau: Tableau) -> list[Number]:
    shown = [j for j in range(len(tableau.reduced)) if j not in tableau.barred]
    body = [row[j] for row in (*tableau.rows, tableau.reduced) for j in shown]
    return [half for number in (*body, *tableau.rhs, tableau.value) for half in split(number)]


def _written(before: Tableau, after: Tableau) -> WrittenTableau:
    """The student computes the constants and the coefficients of t that change."""
    changed = tuple(new for old, new in zip(_cells(before), _cells(after), strict=True) if new != old)
    return WrittenTableau(part(after, 0), changed, (len(after.rows) + 2, len(after.reduced) - len(after.barred) + 3))
