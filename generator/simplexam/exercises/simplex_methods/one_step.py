"""One iteration: the variable that enters, the one that leaves, and the new basic solution."""

from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.shared import pivoting
from simplexam.exercises.simplex_methods.far_point import FarPoint
from simplexam.exercises.simplex_methods.stops import Stretch, WholeSolution, boxed
from simplexam.exercises.steps import Blank, Numbers, Pivot, Step, WrittenTableau, written
from simplexam.explain import worked_solution
from simplexam.explain.given_start import basis_row
from simplexam.explain.layouts.revised import prices_of
from simplexam.explain.style import Style
from simplexam.explain.symbols import equals
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import Vector, strings
from simplexam.model.serial import Json
from simplexam.simplex.basis import check_tableau, values_of
from simplexam.simplex.methods import METHODS
from simplexam.simplex.trace import SimplexStep


class OneStep(Stretch):
    """Where the ratio test has no candidate there is no step, and the key is the whole solution."""

    topic, space = "start.one-step", 10.0

    def obstacle(self) -> str | None:
        trace = self.trace
        if trace.phases[0].goal != "objective" or (self._step and self._step.action not in ("primal", "dual")):
            return "the method cannot start from its slack variables"
        return "its first basis is optimal" if not self._step and trace.status == "optimal" else None

    def wording(self, style: Style) -> Text:
        view = self.view(style)
        say = view.topic(self.topic)
        sentences = [
            pivoting.instructions(self.trace, style, once=True),
            say("priced_goal" if self._priced else "goal"),
        ]
        if self._priced and view.negated:
            sentences.insert(1, say("negated", stated=Math(view.stated_objective)))
        sentences.append(say("stuck_dual" if view.dual else "stuck"))
        return joined(" ", [*sentences, *([FarPoint(self.trace).wording(style)] if self.far else [])])

    def solution(self, style: Style) -> list[Block]:
        if not (step := self._step):
            return self._whole.solution(style)
        view, (x, value) = self.view(style), self._reached(step)
        say = view.topic(self.topic)
        prices = say("prices", prices=self._prices(view)) if self._priced else ()
        point = {"point": Math(view.symbols.at(x)), "value": view.stated_value(value)}
        result = say("result", basis=basis_row(view, step.after.basis), **self._names(view), **point)
        return boxed(worked_solution.beginning(self.trace, style, 1), prices, result)

    def answer(self) -> Json:
        form, first = self.trace.form, self.trace.first
        enters, leaves = (None if j is None else form.variables[j].number for j in self._chosen)
        found: Json = {"enters": enters, "leaves": leaves}
        if self._priced:
            found["prices"] = strings(y * form.problem.sign for y in first.prices(form, form.costs))
        if not (step := self._step):
            return found | self._whole.answer()
        x, value = self._reached(step)
        return found | {"basis": form.numbers(step.after.basis), "x": strings(x), "value": str(value)}

    def brief(self, style: Style) -> Text:
        view = self.view(style)
        parts: list[Math | Text] = [self._prices(view)] if self._priced else []
        if not (step := self._step):
            return joined("; ", [*parts, self._whole.brief(style)])
        x, value = self._reached(step)
        parts += [style.say("start.brief.step", **self._names(view)), Math(view.symbols.at(x))]
        return joined("; ", [*parts, equals(view.symbols.objective, value)])

    def steps(self, style: Style) -> list[Step]:
        view, step = self.view(style), self._step
        say, (start, *onward) = view.topic(self.topic), pivoting.moves(self.trace, style)
        # The task itself says that two tableaux are enough.
        first, *second = (one._replace(pivoted=False) for one in written([start, *onward[:1]], WrittenTableau))
        found = [start._replace(written=(first,))]
        if self._priced:
            prices = prices_of(view, self.trace.first)
            names = (Math(maths.indexed(view.y, i + 1)) for i in range(len(prices)))
            asked = tuple(Blank(say("question.price", name=name), y) for name, y in zip(names, prices, strict=True))
            found.append(Step(say("award.prices"), 2, (Numbers(view.y, prices),), asked))
        choice, test = (self._choice(view, role) for role in ("enters", "leaves")[:: -1 if view.dual else 1])
        ratios = Numbers(r"\theta", tuple(ratio.value for ratio in step.ratios) if step else ())
        found += [choice, test._replace(weight=2, written=(ratios, *written(onward[:1], Pivot)))]
        x, value = self._reached(step) if step else (None, None)
        asked = (
            Blank(say("question.z", stated=Math(view.symbols.objective)), value),
            *(
                Blank(say("question.x", name=Math(name)), x[j] if x else None)
                for j, name in enumerate(view.symbols.own)
            ),
        )
        if step:
            return [*found, Step(say("award.solution"), 2, tuple(second), asked)]
        _, end, *far = self._whole.steps(style)
        return [*found, end._replace(asked=asked), *far]

    @property
    def _step(self) -> SimplexStep | None:
        return next(iter(self.trace.steps), None)

    @property
    def _whole(self) -> WholeSolution:
        return WholeSolution(self.trace, self.far)

    @property
    def _priced(self) -> bool:
        """Whether the student finds the reduced costs from the prices."""
        return METHODS[self.trace.settings.method].layout not in ("tableau", "condensed") and bool(self.trace.form.rhs)

    @property
    def _chosen(self) -> tuple[int | None, int | None]:
        """The columns that enter and leave. Without a step only the rule's own choice is made."""
        if step := self._step:
            return step.column, step.leaving
        phase = self.trace.phases[0]
        return phase.column, None if phase.row is None else phase.first.basis[phase.row]

    def _names(self, view: PhaseView) -> dict[str, Math]:
        pairs = zip(("enters", "leaves"), self._chosen, strict=True)
        return {role: view.name(j) for role, j in pairs if j is not None}

    def _prices(self, view: PhaseView) -> Math:
        return Math(rf"{view.y}^{{\top}} = {maths.row(prices_of(view, self.trace.first))}")

    def _choice(self, view: PhaseView, role: str) -> Step:
        """A machine asks for a variable by its index, or by its place where the names have no such index."""
        say, j = view.topic(self.topic), self._chosen[role == "leaves"]
        names = [view.names[k] for k in view.columns]
        indexed = names == [maths.indexed("x", k + 1) for k in range(len(names))]
        prompt = say(f"question.{role}.{'index' if indexed else 'place'}", names=Math(r",\, ".join(names)))
        title = say(f"award.no_{role}") if j is None else say(f"award.{role}", name=view.name(j))
        return Step(title, 1, (), (Blank(prompt, None if j is None else Fraction(view.columns.index(j) + 1)),))

    def _reached(self, step: SimplexStep) -> tuple[Vector, Fraction]:
        """The new basic solution and its value, checked by multiplying back."""
        form, before, after = self.trace.form, step.before, step.after
        check_tableau(form, after)
        verify(set(before.basis) ^ set(after.basis) == {step.column, step.leaving}, "the two variables change places")
        if step.action == "dual":
            verify(after.is_dual_feasible() and after.value <= before.value, "a dual step keeps dual feasibility")
        else:
            verify(after.is_feasible() and after.value >= before.value, "a primal step keeps feasibility")
        x = form.point(values_of(after))
        return x, form.problem.value(x)
