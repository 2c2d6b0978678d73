"""The task on an assignment table: its wording, its answer, its steps and its record."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Literal, Self

from simplexam.document.blocks import Block, Boxed, Keep
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.assignment import key, solve
from simplexam.exercises.assignment.picture import line_name
from simplexam.exercises.assignment.proof import HungarianRun, Pairs
from simplexam.exercises.assignment.view import AssignmentView, numerals_of
from simplexam.exercises.exercise import ProgrammeExercise
from simplexam.exercises.steps import Blank, Choice, Drawing, Numbers, Step, numbers, yes_or_no
from simplexam.explain.style import Style, prose
from simplexam.model.assignment import AssignmentTable
from simplexam.model.errors import require
from simplexam.model.numbers import Vector, strings, vector
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, problem_to_json, word_in

STORIES = {"min": ("repairs", "taxis", "tenders", "translators"), "max": ("agents", "machines", "posts")}
MOST_LINES, MOST_ADJUSTMENTS, MOST_DIGITS = 12, 30, 12


@dataclass(frozen=True)
class Assignment(ProgrammeExercise):
    table: AssignmentTable
    story: str | None = None
    space = 13.0

    @cached_property
    def problem(self) -> Problem:
        return self.table.programme()

    @property
    def dimensions(self) -> tuple[int, int]:
        rows, columns = self.table.size
        return columns, rows

    @property
    def rounds(self) -> int:
        return len(self.run.stages) - 1

    @cached_property
    def run(self) -> HungarianRun:
        return HungarianRun(self.table)

    @property
    def view(self) -> AssignmentView:
        return AssignmentView(self.table)

    @property
    def value(self) -> Fraction | None:
        return self.run.total(self.run.pairs) if self.run.is_feasible else None

    def result(self) -> Vector | Literal["infeasible"]:
        if not self.run.is_feasible and self.run.shortage:
            return "infeasible"
        m, n = self.table.size
        return vector(int((i, j) in self.run.pairs) for i in range(m) for j in range(n))

    def too_large(self) -> str | None:
        run, (m, n) = self.run, self.table.size
        if max(m, n) > MOST_LINES:
            return f"the table is {m}×{n}, and a key holds {MOST_LINES}×{MOST_LINES}"
        if self.rounds > MOST_ADJUSTMENTS:
            return f"it takes {self.rounds} adjustments, and a key holds {MOST_ADJUSTMENTS}"
        squares = (run.whole, *map(run.entries, run.stages))
        digits = max(len(str(run.exact(entry or 0))) for square in squares for row in square for entry in row)
        return f"a number has {digits} characters, and a key holds {MOST_DIGITS}" if digits > MOST_DIGITS else None

    def wording(self, style: Style) -> Text:
        say, (m, n), sense = style.topic("assignment.task"), self.table.size, self.table.sense
        shape = "square" if m == n else "wide" if m < n else "tall"
        story = f"assignment.story.{self.story}"
        told = [style.say(f"{story}.{part}") for part in ("table", shape, "goal")] if self.story else []
        sentences = [
            *(told or [say(shape), say(sense)]),
            say("prohibited") if any(None in row for row in self.table.costs) else (),
            say("solve"),
            say.once("maximise") if sense == "max" else (),
            say.once("dummy") if m != n else (),
            say.once("rule"),
        ]
        return passage(*sentences)

    def statement(self, style: Style) -> list[Block]:
        return [Keep((prose(self.wording(style)), *self.view.shown(style)))]

    def solution(self, style: Style) -> list[Block]:
        run, view, say = self.run, self.view, style.topic("assignment.result")
        working = [*key.reductions(run, style), *key.covers(run, style)]
        if self.value is None:
            return [*working, Boxed((prose(say("infeasible"), key.shortage(run, view, style)),))]
        side = int(self.table.size[0] < self.table.size[1])
        spare = set(range(self.table.size[side])) - {pair[side] for pair in run.pairs}
        idle = style.listing(view.name(side, k) for k in sorted(spare)) if spare else ()
        total = f"story.{self.story}.total" if self.story else f"result.{self.table.sense}"
        result = prose(
            say("several" if run.other else "unique", pairs=view.pairs(run.pairs)),
            say("idle", lines=idle, count=len(spare)) if spare else (),
            style.say(f"assignment.{total}", value=numerals_of(self.table, style).math(self.value)),
        )
        return [*working, *key.optimum(run, view, style), Boxed((result,))]

    def answer(self) -> Json:
        run, (m, n) = self.run, self.table.size
        if self.value is None:
            rows, columns = ([k + 1 for k in lines] for lines in run.shortage[:: -1 if m > n else 1])
            return {"status": "infeasible", "rows": rows, "columns": columns}
        return {
            "status": "optimal",
            "value": str(self.value),
            "pairs": _numbered(run.pairs),
            "other": run.other and _numbered(run.other),
            "u": strings(run.duals[0]),
            "v": strings(run.duals[1]),
            "adjustments": len(run.stages) - 1,
        }

    def copyable_answer(self) -> Json:
        return {name: self.answer().get(name) for name in ("value", "pairs")}

    def brief(self, style: Style) -> Text:
        run, view, say = self.run, self.view, style.topic("assignment.brief")
        if self.value is None:
            return passage(style.say("assignment.result.infeasible"), key.shortage(run, view, style))
        others = say("other", pairs=view.pairs(run.other)) if run.other else say("unique")
        return joined(
            "; ", [Math(f"z = {numerals_of(self.table, style).tex(self.value)}"), view.pairs(run.pairs), others]
        )

    def steps(self, style: Style) -> list[Step]:
        run, say = self.run, style.topic("assignment")
        (u, v, *_), (m, n) = run.stages[0], self.table.size
        after_rows, first = solve.reduced(run.square, u, [0] * len(v)), run.entries(run.stages[0])
        steps = []
        if m != n or self.table.sense == "max":
            steps.append(Step(say("award.prepare"), 1, (Drawing(abs(m - n)), self._changed(run.whole, run.square))))
        bound = Blank(say("question.minima"), run.exact(sum(u) + sum(v)))
        written = (self._changed(run.square, after_rows), self._changed(after_rows, first))
        steps.append(Step(say("award.reduce"), 2, written, (bound,), passage=say("key.rows.title")))
        for number, (stage, after) in enumerate(pairwise(run.stages), 1):
            changed = self._changed(run.entries(stage), run.entries(after))
            lines, title = Drawing(2 * len(stage.boxed)), say("key.cover.title", number=number)
            steps.append(Step(say("award.cover", number=number), 1, (lines,), passage=title))
            least = Blank(say("question.least", number=number), run.exact(stage.least or 0))
            steps.append(Step(say("award.adjust", number=number), 1, (changed,), practised=(least,)))
        value, marks = Blank(say("question.value"), self.value), (Drawing(len(run.square)),)
        if self.value is None:
            return [*steps, Step(say("award.infeasible"), 2, marks, (value,))]
        unique = yes_or_no(say("question.unique"), style, not run.other)
        return [
            *steps,
            Step(say("award.pairs"), 2, marks, tuple(self._partners(style)), passage=say("key.end.title")),
            Step(say("award.value"), 1, (Numbers("z", (self.value,)),), (value,)),
            Step(say("award.unique"), 1, (), (unique,)),
        ]

    def _partners(self, style: Style) -> Iterator[Choice]:
        (m, n), partners = self.table.size, dict(self.run.pairs)
        options = (*(f"B{j + 1}" for j in range(n)), *[style.plain("assignment.question.none")] * (m > n))
        for i in range(m):
            prompt = style.say(f"assignment.question.{'partner' if i else 'first'}", row=Math(line_name(0, i)))
            yield Choice(prompt, options, partners.get(i, n))

    def _changed(self, before: solve.Square, after: solve.Square) -> Numbers:
        pairs = (pair for rows in zip(before, after, strict=False) for pair in zip(*rows, strict=False))
        return numbers("c", (self.run.exact(new) for old, new in pairs if new is not None and new != old))

    def data(self) -> Json:
        return {**self.table.to_json(), "story": self.story}

    @classmethod
    def from_json(cls, kind: str, stored: Json) -> Self:
        data = stored["data"]
        table = AssignmentTable.from_json({"assignment": data["assignment"]})
        require(problem_to_json(table.programme()) == stored["problem"], "the programme belongs to the table")
        return cls(kind, table, None if data["story"] is None else word_in(data, "story", STORIES[table.sense]))


def _numbered(pairs: Pairs) -> list[list[int]]:
    return [[i + 1, j + 1] for i, j in pairs]
