"""A student's mistake in one task, followed to the end: the work, what a record keeps of it, and its page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from simplexam.document.blocks import Block, Boxed, Heading, Paragraph
from simplexam.document.notation import Notation, notation_from
from simplexam.exercises.exercise import Exercise, linear
from simplexam.exercises.simplex_methods.kind import Solving, exercise_for
from simplexam.explain import student_tableaux
from simplexam.explain.own_problem import assumptions
from simplexam.explain.page_limits import unprintable
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.model.errors import InputError, Place
from simplexam.model.serial import Json
from simplexam.publish.earnable import earnable_table, numbered_tableaux
from simplexam.publish.record import Variant, damaged
from simplexam.publish.slips import work_with
from simplexam.simplex.student_work import StudentWork
from simplexam.simplex.trace import Path, Trace


class Mistakes(NamedTuple):
    """What the teacher typed. The slips have the signs and the names of `notation`."""

    slips: tuple[str, ...]
    pivots: Path
    as_written: bool
    notation: Notation

    def to_json(self) -> Json:
        return self._asdict() | {"notation": self.notation.to_json()}


@dataclass(frozen=True)
class FollowThrough(Solving):
    """The true solution of the one task of `variant`, and beside it the `work` that follows from the `mistakes`.

    `key` is the part of the solution that the task's key prints.
    """

    variant: Variant
    mistakes: Mistakes
    key: Trace
    work: StudentWork

    @classmethod
    def of(cls, variant: Variant, mistakes: Mistakes) -> Self:
        exercise = variant.tasks[0].exercise
        trace, key = linear(exercise).trace, numbered_part(exercise)
        if stop := exercise.data().get("stop"):
            raise InputError.saying(
                "this task stops early ({stop}), and a mistake is followed only through a whole solution; "
                "to follow it to the end, without the points, name `method={method}`",
                stop=stop,
                method=trace.settings.method,
            )
        if key is None:
            raise InputError.saying(
                "the key of this {kind} exercise has no numbered tableaux to follow a mistake through; "
                "to follow one through the simplex method on its programme, name a `method`",
                kind=exercise.kind,
            )
        if mistakes.as_written and not mistakes.pivots:
            raise InputError.saying("`as_written=true` needs the student's `pivots`")
        work = work_with(key, mistakes.slips, Style("en", mistakes.notation), mistakes.pivots, mistakes.as_written)
        return cls(exercise_for(trace).kind, trace, variant, mistakes, key, work)

    @classmethod
    def from_record(cls, variant: Variant, stored: Json) -> Self:
        place = Place(within="details, follow_through")
        try:
            pivots = tuple((int(enters), int(leaves)) for enters, leaves in stored["pivots"])
            notation = notation_from(stored["notation"], Place())
            return cls.of(variant, Mistakes(tuple(stored["slips"]), pivots, bool(stored["as_written"]), notation))
        except InputError as error:
            raise damaged(str(error), place) from None
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
            raise damaged("a field is missing, or holds the wrong type of value", place) from None

    def to_json(self) -> Json:
        return super().to_json() | {"follow_through": self.work.to_json()}

    @property
    def obstacle(self) -> str | None:
        """Why the student's tableaux would be illegible, if they would."""
        return unprintable(replace(self.key, phases=self.work.phases))

    def whose(self, style: Style) -> str:
        """The variant, the student and the problem; nothing for a problem that is from no exam or worksheet."""
        student, (task,) = self.variant.student, self.variant.tasks
        name = student and " ".join(filter(None, (student.name, student.id and f"({student.id})")))
        if not name and (self.variant.id, task.id, task.points) == ("A", "1", None):
            return ""
        key = "student" if name else "variant"
        return style.plain(f"follow-through.whose.{key}", variant=self.variant.id, name=name or "", problem=task.id)

    def on_screen(self, style: Style, assumed: Sequence[int], relaxed: Sequence[str], *, stepwise: bool) -> list[Block]:
        whose = self.whose(style)
        return [*([Heading((whose,))] if whose else []), *self.page(style, assumed, relaxed, stepwise=stepwise)]

    def page(
        self, style: Style, assumed: Sequence[int], relaxed: Sequence[str], *, stepwise: bool = True
    ) -> list[Block]:
        self._check_notation(style)
        say = style.topic("follow-through")
        warning = Boxed((prose(say("warning"), say("premise" if self.work.is_wrong else "no_mistake")),))
        blocks: list[Block] = [warning]
        if stepwise:
            blocks += [
                statement(self.problem, style),
                *map(Paragraph, assumptions(self.problem, style, assumed, relaxed)),
            ]
            blocks += student_tableaux.followed(self.key, self.work, style)
        marks = earnable_table(self.variant.tasks[0], self.key, self.work, style)
        return [*blocks, student_tableaux.outcome(self.key, self.work, style), *marks]

    def _check_notation(self, style: Style) -> None:
        for one in self.work.tableaux:
            view = PhaseView(self.key, style, self.work.phases[one.phase])
            if any(at.column is not None and not view.has_column(one.written, at.column) for at, *_ in one.slips):
                raise InputError("a slip stands in a basic column, which a dictionary does not have", "notation")


def numbered_part(exercise: Exercise) -> Trace | None:
    """The part of an exercise's solution whose tableaux the student writes and the key numbers, if there is one."""
    trace = linear(exercise).trace
    tableaux = numbered_tableaux(exercise.plain_steps)
    if "stop" in exercise.data():
        return None
    if tableaux == trace.tableaux:
        return trace
    phase = trace.phases[-1]
    if not tableaux or tableaux != phase.tableaux[-len(tableaux) :]:
        return None
    rest = phase._replace(first=tableaux[0], steps=phase.steps[len(phase.tableaux) - len(tableaux) :])
    return replace(trace, phases=(rest,))
