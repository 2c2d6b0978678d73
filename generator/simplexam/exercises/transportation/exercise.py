"""A transportation problem as an exercise: its task, its answer, its steps and its record."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Literal, Self

from simplexam.document.blocks import TEXT_WIDTH, Block, Keep, walk
from simplexam.document.figure import Figure
from simplexam.document.text import Math, Text, joined, passage, text
from simplexam.exercises.exercise import ProgrammeExercise
from simplexam.exercises.steps import Blank, Drawing, Numbers, Pivot, Step, choice
from simplexam.exercises.transportation import layout
from simplexam.exercises.transportation.key import TransportKey
from simplexam.exercises.transportation.starts import STARTS, Cost, Shipments
from simplexam.exercises.transportation.worked import WorkedTable
from simplexam.exercises.transportation.writing import SIDES, TransportWriting
from simplexam.explain.style import Style, prose
from simplexam.model.numbers import BigM, Vector, strings
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, word_in
from simplexam.model.transport import TransportTable

STOPS = ("end", "start")
STORIES = ("flour", "gravel", "timber", "drinks", "potatoes", "bricks")
VERDICTS = ("unique", "several", "infeasible")
# What a printed key holds: suppliers or customers, and tables. A table may shrink to this scale.
MAX_LINES, MAX_TABLES, LEAST_SCALE = 12, 40, 0.6
# In centimetres: the highest table on a page, and the room for a handwritten row, two tables abreast.
_HIGHEST, _ROOM_A_ROW = 20.0, 0.6
_USUAL_TABLES = 4


@dataclass(frozen=True)
class Transportation(ProgrammeExercise):
    table: TransportTable
    start: str
    stop: str = "end"
    story: str | None = None

    @cached_property
    def worked(self) -> WorkedTable:
        return WorkedTable(self.table, self.start)

    @cached_property
    def problem(self) -> Problem:
        return self.table.programme()

    @property
    def dimensions(self) -> tuple[int, int]:
        return self.table.size[::-1]

    def result(self) -> Vector | Literal["infeasible"]:
        return sum(self.worked.amounts(self.worked.optimum), ()) if self.worked.is_feasible else "infeasible"

    def findings(self) -> Json:
        return {"start_value": _stored(self.worked.first_cost)}

    def wording(self, style: Style) -> Text:
        say, given = TransportWriting(self.table, style).say, self.start == "given"
        sentences = [say(f"task.{self.start}"), say("task.cost") if self.stop == "start" else say("task.improve")]
        if not given:
            sentences += [say.once("rule.dummy"), say.once("rule.zeros")]
        if self.stop == "end":
            sentences.append(say.once("rule.enters"))
        sentences += [say.once("rule.ties"), say.once("rule.vogel") if self.start == "vogel" else ()]
        if self.stop == "end" and self.worked.tables[-1].by_bland:
            sentences.append(say("rule.bland"))
        return passage(*sentences)

    def statement(self, style: Style) -> list[Block]:
        write = TransportWriting(self.table, style)
        say, prohibited = write.say, any(None in row for row in self.table.costs)
        lines = {f"{SIDES[side]}s": _span(write, side) for side in (0, 1)}
        lead = say(f"story.{self.story}", **lines) if self.story else say("task.data")
        blocks: list[Block] = [prose(lead, say("task.prohibited") if prohibited else ()), layout.costs(write)]
        for side in () if layout.names_fit(write) else filter(write.names, (0, 1)):
            names = (text(write.letter(side, k), " ", name) for k, name in enumerate(write.names(side)))
            blocks.append(prose(say(f"task.names.{SIDES[side]}", names=joined("; ", names))))
        if self.start == "given":
            side = int(self.table.surplus > 0)
            dummy = say(f"task.dummy.{SIDES[side]}", dummy=write.letter(side, self.table.size[side]))
            blocks += [prose(say("task.plan"), dummy if self.table.surplus else ()), layout.given(self.worked, write)]
        return [Keep((*blocks, prose(self.wording(style))))]

    def solution(self, style: Style) -> list[Block]:
        key = TransportKey(self.worked, TransportWriting(self.table, style), self.story)
        return key.to_the_start() if self.stop == "start" else key.to_the_end()

    def too_large(self) -> str | None:
        m, n = self.table.size
        if max(m, n) > MAX_LINES:
            return f"its table is {m}×{n}, and a page holds {MAX_LINES} suppliers and {MAX_LINES} customers"
        if self.stop == "end" and len(self.worked.tables) > MAX_TABLES:
            return f"it takes {len(self.worked.tables)} tables, and a key holds {MAX_TABLES}"
        for figure in (block for block in walk(self.solution(Style("en"))) if isinstance(block, Figure)):
            if figure.width * LEAST_SCALE > TEXT_WIDTH or figure.height * LEAST_SCALE > _HIGHEST:
                return f"one of its tables would measure {figure.width:.0f}×{figure.height:.0f} cm"
        return None

    def work_space(self) -> float:
        return min(24.0, self._tables_to_fill() * (self.table.size[0] + 3) * _ROOM_A_ROW)

    def empty_tables(self, style: Style) -> list[Figure]:
        write, count = TransportWriting(self.table, style), self._tables_to_fill()
        if self.start == "vogel":
            return [layout.empty(write, "vogel"), *[layout.empty(write, "end")] * (count * (self.stop == "end"))]
        return [layout.empty(write, self.stop)] * count

    def answer(self) -> Json:
        worked = self.worked
        start = {"start": {"value": _stored(worked.first_cost), "plan": self._matrix(worked.first.plan)}}
        if self.stop == "start":
            return start
        if not worked.is_feasible:
            return {**start, "status": "infeasible", "pivots": len(worked.shifts)}
        return {
            **start,
            "status": "optimal",
            "pivots": len(worked.shifts),
            "value": str(worked.least_cost),
            "plan": self._matrix(worked.optimum),
            "another": worked.another and self._matrix(worked.another),
        }

    def copyable_answer(self) -> Json:
        answer = self.answer()
        return answer if self.stop == "start" else {"plan": answer.get("plan")}

    def brief(self, style: Style) -> Text:
        worked, write = self.worked, TransportWriting(self.table, style)
        start = write.say("brief.start", value=write.number(worked.first_cost))
        if self.stop == "start":
            return joined("; ", [start, write.values(worked.first.plan)])
        if not worked.is_feasible:
            return style.say("result.brief.infeasible")
        optimum = [text(Math(f"z = {write.tex(worked.least_cost)}")), write.values(worked.optimum)]
        return joined("; ", [*optimum, write.say("brief.several" if worked.another else "brief.unique"), start])

    def steps(self, style: Style) -> list[Step]:
        write = TransportWriting(self.table, style)
        return [*self._first_steps(write), *(self._later_steps(write) if self.stop == "end" else ())]

    def data(self) -> Json:
        return {**self.table.to_json(), "start": self.start, "stop": self.stop, "story": self.story}

    @classmethod
    def from_json(cls, kind: str, stored: Json) -> Self:
        data = stored["data"]
        table = TransportTable.from_json({TransportTable.kind: data[TransportTable.kind]})
        story = None if data["story"] is None else word_in(data, "story", STORIES)
        return cls(kind, table, word_in(data, "start", STARTS), word_in(data, "stop", STOPS), story)

    def _tables_to_fill(self) -> int:
        """The same for any usual number of steps. A task that stops at the start has one for a second try."""
        return 2 if self.stop == "start" else _USUAL_TABLES * ceil(len(self.worked.tables) / _USUAL_TABLES)

    def _matrix(self, plan: Shipments) -> list[list[str]]:
        return list(map(strings, self.worked.amounts(plan)))

    def _first_steps(self, write: TransportWriting) -> Iterator[Step]:
        say, first = write.say, self.worked.first
        if surplus := self.table.surplus:
            yield Step(say("award.balance"), 1, (_numbers("d", abs(surplus)),))
        if self.start != "given":
            rounds = [one.differences.of_lines.values() for one in first.allocations if one.differences]
            written = (*(_numbers(r"\Delta", *gaps) for gaps in rounds), _numbers("x", *first.plan.values()))
            amounts = enumerate(self.worked.amounts(first.plan) if self.stop == "start" else ())
            asked = (
                Blank(say("question.amount", name=Math(write.x((i, j)))), amount)
                for i, row in amounts
                for j, amount in enumerate(row)
            )
            yield Step(say("award.start"), 2 + bool(rounds) + (self.stop == "start"), written, tuple(asked))
        cost = self.worked.first_cost
        yield Step(say("award.cost"), 1, (_numbers("z", cost),), (Blank(say("question.start"), _finite(cost)),))

    def _later_steps(self, write: TransportWriting) -> Iterator[Step]:
        say, worked = write.say, self.worked
        for number, one in enumerate(worked.tables, 1):
            tests = _numbers("d", *(write.sign * test for test in one.tests.values()))
            written = _numbers("u", *one.u), _numbers("v", *one.v), tests
            potentials = tuple(
                Blank(say("question.potential", name=Math(f"{letter}_{{{k}}}"), number=number), _finite(value))
                for letter, values in (("u", one.u), ("v", one.v))
                for k, value in enumerate(values, 1)
                if (letter, k) != ("u", 1) and _finite(value) is not None
            )
            title = say("title.table", number=number)
            yield Step(say("award.test", number=number), 2, written, passage=title, practised=potentials)
            if shift := one.shift:
                (i, j), leaving, after = shift.loop[0], shift.emptied[0], shift.applied(one.plan)
                pivot = Pivot(write.x((i, j)), write.x(leaving), leaving[0] + 1, i * len(one.v) + j + 1)
                moved = _numbers("x", *(after.get(route, 0) for route in shift.loop))
                theta = Blank(say("question.theta", number=number), Fraction(shift.theta))
                drawn = pivot, Drawing(len(shift.loop)), moved
                yield Step(say("award.loop", number=number), 2, drawn, practised=(theta,))
        verdict = "infeasible" if not worked.is_feasible else "several" if worked.another else "unique"
        unique = choice(say("question.unique"), write.style, "transportation.verdict", VERDICTS, verdict)
        value = Blank(say("question.value"), _finite(worked.least_cost))
        yield Step(say("award.result"), 2, (_numbers("z", worked.least_cost),), (value,))
        other = (worked.another or {}).items()
        changed = _numbers("x", *(amount for route, amount in other if amount != worked.optimum.get(route)))
        yield Step(say("award.unique"), 1, (changed,), (unique,))


def _span(write: TransportWriting, side: int) -> Text:
    return write.style.listing(write.letter(side, k) for k in range(write.table.size[side]))


def _numbers(name: str, *values: Cost) -> Numbers:
    return Numbers(name, tuple(Fraction(value) if isinstance(value, int) else value for value in values))


def _finite(cost: Cost) -> Fraction | None:
    """A plan that uses a prohibited route has no cost."""
    return None if isinstance(cost, BigM) else Fraction(cost)


def _stored(cost: Cost) -> str | None:
    return None if isinstance(cost, BigM) else str(cost)
