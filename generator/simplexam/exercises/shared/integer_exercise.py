"""What branch and bound and Gomory's cuts share: the programme or its story, the first relaxation, and the answer."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import lcm
from typing import Literal, Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, Table, listed
from simplexam.document.conventions import Conventions
from simplexam.document.text import Math, Text, bold, joined
from simplexam.exercises.exercise import ProgrammeExercise
from simplexam.exercises.shared import integer_stories, pivoting, whole_gap
from simplexam.exercises.steps import (
    Blank,
    Step,
    Written,
    WrittenTableau,
    coefficients,
    each_named,
)
from simplexam.explain.conclusion import half_line, value_along
from simplexam.explain.given_tableau import reading
from simplexam.explain.layouts import tables
from simplexam.explain.page_limits import MAX_COLUMNS, MAX_TABLEAUX, unprintable
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols, equals
from simplexam.explain.view import PhaseView
from simplexam.model.errors import require
from simplexam.model.numbers import Vector, strings
from simplexam.model.order import RULES, TIES
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, problem_from_json
from simplexam.simplex.branching import fractional, integer_optimum, levelled, roundings
from simplexam.simplex.certificates import Optimum, Ray, Result, check
from simplexam.simplex.divisibility import WholeGap, find_gap
from simplexam.simplex.narrowing import Narrowed
from simplexam.simplex.trace import Trace

# The most rows of a programme that a key prints, and the most variables whose roundings it tries.
MAX_LINES = 40
_ROUNDED = 6


@dataclass(frozen=True)
class IntegerExercise(ProgrammeExercise):
    """`rule` and `ties` choose the pivots. If `given`, the task shows the last tableau of the first relaxation."""

    programme: Problem
    story: str | None = None
    given: bool = False
    rule: str = "dantzig"
    ties: str = "index"

    @property
    def problem(self) -> Problem:
        return self.programme

    @property
    @abstractmethod
    def root(self) -> Trace:
        """The tableaux of the first relaxation."""

    @abstractmethod
    def outgrown(self) -> str | None:
        """Why the method's work does not fit a key, where the relaxation is not unbounded."""

    @abstractmethod
    def reached(self) -> Vector | Literal["infeasible"]:
        """What the method ends with, where its work fits."""

    @abstractmethod
    def check_work(self) -> None:
        """Verify that the method has lost no integer point."""

    @abstractmethod
    def working(self, style: Style) -> list[Block]:
        """The key between the model and the box."""

    @abstractmethod
    def moves(self, style: Style) -> list[Step]:
        """The steps between the model and the conclusion."""

    @abstractmethod
    def is_unique(self) -> bool:
        """Whether the work itself shows that no other point is optimal."""

    @cached_property
    def narrowed(self) -> Narrowed:
        return Narrowed.root(self.problem)

    @property
    def relaxation(self) -> Result:
        return self.narrowed.result

    @property
    def first_optimum(self) -> Result:
        """Of the relaxation that the key starts from."""
        return self.relaxation

    @cached_property
    def obstacle(self) -> str | None:
        """Why a key cannot show the method."""
        problem = self.problem
        if problem.n > MAX_COLUMNS or problem.m > MAX_LINES:
            size = f"{problem.n} variables and {problem.m} constraints"
            return f"it has {size}, and a page holds {MAX_COLUMNS} and {MAX_LINES}"
        return None if isinstance(self.relaxation, Ray) else self.outgrown()

    @cached_property
    def gap(self) -> WholeGap | None:
        """The proof that takes the place of a method which is not carried out."""
        return None if self.is_worked else find_gap(self.problem)

    def too_large(self) -> str | None:
        return None if self.gap and self.problem.n <= MAX_COLUMNS and self.problem.m <= MAX_LINES else self.obstacle

    @property
    def is_worked(self) -> bool:
        """Whether the key carries the method out."""
        return not self.obstacle and not isinstance(self.relaxation, Ray)

    @property
    def can_be_given(self) -> bool:
        """Whether the task could show the first relaxation's last tableau."""
        return self.is_worked and isinstance(self.relaxation, Optimum)

    @cached_property
    def _result(self) -> Vector | Literal["infeasible", "unbounded"]:
        if self.is_worked:
            self.check_work()
        found = self.reached() if self.is_worked else "infeasible" if self.gap else integer_optimum(self.problem)
        require(not self.story or (not isinstance(found, str) and any(found)), "the story has an answer")
        return found

    def result(self) -> Vector | Literal["infeasible", "unbounded"]:
        return self._result

    def findings(self) -> Json:
        return {"relaxation": str(self.relaxation.value) if isinstance(self.relaxation, Optimum) else None}

    def answer(self) -> Json:
        if isinstance(x := self.result(), str):
            return {"status": x}
        return {"status": "optimal", "value": str(self.problem.value(x)), "x": strings(x)}

    def brief(self, style: Style) -> Text:
        if isinstance(x := self.result(), str):
            return style.say(f"result.brief.{x}")
        symbols = Symbols(self.problem, style.notation)
        return joined("; ", [equals(symbols.objective, self.problem.value(x)), Math(symbols.at(x))])

    def pivot_rules(self, style: Style) -> list[Text]:
        """Those of the first relaxation, unless it is given, and those of the dual method."""
        dual = pivoting.pivot_rule("dual", self.rule, style)
        if self.given:
            return [dual, pivoting.tie_rule(self.ties, style)]
        rules = pivoting.instructions(self.root, style)
        if self.root.settings.method == "dual-simplex":
            return [style.say("integer.task.all_dual"), rules]
        return [style.say("integer.task.root"), rules, style.say("integer.task.then"), dual]

    def statement(self, style: Style) -> list[Block]:
        if self.story:
            story = Keep(tuple(integer_stories.told(self.story, self.problem, style)))
            blocks: list[Block] = [story, prose(style.say("integer.task.model"), self.wording(style))]
        else:
            blocks = [Keep((prose(self.wording(style)), *statement(self.problem, style).blocks))]
        if self.given:
            view = PhaseView(self.root, style)
            lead = prose(view.topic("integer.task")("given"), *reading(view))
            blocks.append(Keep((lead, tables.show(view, self.root.last))))
        return blocks

    def solution(self, style: Style) -> list[Block]:
        blocks: list[Block] = []
        if self.story:
            blocks.append(Keep((style.paragraph("integer.model"), *statement(self.problem, style).blocks)))
        if self.is_worked:
            blocks += self.working(style)
        elif self.gap:
            blocks.append(whole_gap.told(self.problem, self.gap, style))
        elif isinstance(self.relaxation, Ray):
            blocks += self._without_a_bound(self.relaxation, style)
        box = Boxed((prose(*self._conclusion(style)),))
        # The box does not open a page alone, but a table of many pages cannot be kept with it.
        last = [] if not blocks or isinstance(blocks[-1], Table) else [blocks.pop()]
        return Conventions().solution([*blocks, Keep((*last, box))])

    def _without_a_bound(self, ray: Ray, style: Style) -> list[Block]:
        """One integer point and a whole direction prove the problem unbounded."""
        problem, symbols = self.problem, Symbols(self.problem, style.notation)
        say, t = style.topic("integer.endless"), symbols.parameter
        if isinstance(point := integer_optimum(levelled(problem)), str):
            return [prose(say("relaxation"), say("no_point"))]
        scale = lcm(*(d.denominator for d in ray.direction))
        check(problem, whole := Ray(point, tuple(scale * d for d in ray.direction)))
        lead = prose(say("relaxation"), say("points", value=value_along(problem, whole, symbols.objective, t)))
        return [Keep((lead, listed(half_line(symbols.point, whole, t), rf"{t} = 0, 1, 2, \dots")))]

    def _conclusion(self, style: Style) -> Iterable[Text]:
        problem, symbols, say = self.problem, Symbols(self.problem, style.notation), style.topic("integer.end")
        if isinstance(x := self.result(), str):
            yield say(x)
            return
        yield say(problem.sense, point=Math(symbols.at(x)), value=equals(symbols.objective, problem.value(x)))
        if self.story:
            yield integer_stories.in_words(self.story, problem, x, style)
        first = self.first_optimum
        if isinstance(first, Optimum) and self.is_worked and len(problem.integer) == problem.n == len(first.x):
            near = roundings(problem, first.x) if 0 < len(fractional(problem, first.x)) <= _ROUNDED else [x]
            if all(problem.value(one) != problem.value(x) for one in near if problem.allows(one)):
                yield say("rounding", point=Math(maths.row(first.x)))

    def steps(self, style: Style) -> list[Step]:
        say, symbols = style.topic("integer"), Symbols(self.problem, style.notation)
        x = self.reached() if self.is_worked else self.result()
        z, first = Math(symbols.objective), self.first_optimum
        bound = first.value if isinstance(first, Optimum) else None
        asked = [] if self.given else [Blank(say("question.relaxation", z=z), bound)]
        asked.append(Blank(say("question.value", z=z), None if isinstance(x, str) else self.problem.value(x)))
        if not isinstance(x, str) and self.is_worked and self.is_unique():
            asked += each_named(say, "question.x", symbols.own, x)
        model = [Step(say("award.model"), 2, coefficients(self.problem))] * bool(self.story)
        return [*model, *(self.moves(style) if self.is_worked else []), Step(say("award.end"), 2, (), tuple(asked))]

    def data(self) -> Json:
        return {"story": self.story, "start": "given" if self.given else "slack", "rule": self.rule, "ties": self.ties}

    @classmethod
    def from_json(cls, kind: str, stored: Json) -> Self:
        problem, data = problem_from_json(stored["problem"]), stored["data"]
        stories = integer_stories.STORIES.get(integer_stories.family(problem) or "", ())
        require(bool(problem.integer), "the problem has an integer variable")
        require(data["story"] is None or data["story"] in stories, "the story suits the problem")
        require(data["rule"] in RULES and data["ties"] in TIES, "the pivot rule is a known one")
        shared = data["story"], data["start"] == "given", data["rule"], data["ties"]
        exercise = cls(kind, problem, *shared, **cls.own_fields(problem, data))
        require(not exercise.given or exercise.can_be_given, "there is an optimal tableau to give")
        return exercise

    @classmethod
    @abstractmethod
    def own_fields(cls, problem: Problem, data: Json) -> Json:
        """Those that a subclass adds, from a record."""


def titled(title: Text, *sentences: Text) -> Block:
    return prose(bold(title), *sentences)


def too_many_tableaux(traces: Sequence[Trace]) -> str | None:
    if (count := sum(len(trace.tableaux) for trace in traces)) > MAX_TABLEAUX:
        return f"it takes {count} tableaux, and a key holds {MAX_TABLEAUX}"
    return next(filter(None, map(unprintable, traces)), None)


def tableaux_written(trace: Trace, style: Style) -> Written:
    """Tableaux grow from run to run, so empty ones on the sheet would tell how far the work goes."""
    items = (item for step in pivoting.moves(trace, style) for item in step.written)
    return tuple(item._replace(grid=None) if isinstance(item, WrittenTableau) else item for item in items)
