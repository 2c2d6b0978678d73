"""The part `changes`: what becomes of the optimum when the problem is changed."""

from dataclasses import dataclass
from typing import Self

from simplexam.document.blocks import Block, Boxed, Paragraph
from simplexam.document.text import Text, joined
from simplexam.exercises.sensitivity import key_ranges, search
from simplexam.exercises.sensitivity.kind import Analysis
from simplexam.exercises.sensitivity.tasks import Prices, Question
from simplexam.exercises.shared.vertex_problems import level_of
from simplexam.exercises.task import Composite
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.model.errors import InputError
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.search.promises import are_nice
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class Changes(Composite):
    """The changes of an `analysis`. An earlier part may have found the shadow `prices`, or the whole `tableau`."""

    analysis: Analysis
    prices: bool = True
    tableau: bool = True

    @classmethod
    def drawn(cls, trace: Trace, level: str, stream: Stream) -> Self | None:
        """For a problem with a single optimum that is not degenerate; None if no change comes out nicely."""
        cut = search.constraint(trace, level, stream)
        return cut and cls(Analysis("sensitivity", trace, (), (), search.variable(trace, stream), cut))

    @classmethod
    def adopted(cls, trace: Trace) -> Self:
        stream = Stream("changes", trace.problem.fingerprint())
        if not (cut := search.any_constraint(trace, stream)):
            raise InputError("found no constraint that cuts this optimum off and leaves another", "parts")
        return cls(Analysis("sensitivity", trace, (), (), search.variable(trace, stream), cut))

    @classmethod
    def from_data(cls, trace: Trace, data: Json) -> Self:
        return cls(Analysis.from_data("sensitivity", trace, data))

    def data(self) -> Json:
        return self.analysis.data()

    @property
    def tasks(self) -> list[Question]:
        return [task for task in self.analysis.tasks if self.prices or not isinstance(task, Prices)]

    def suits(self) -> bool:
        trace = self.analysis.trace
        return are_nice(level_of(trace), trace.optimum.duals)

    def wording(self, style: Style) -> Text:
        changes = [task.wording(style) for task in self.tasks]
        changes.insert(self.prices, style.say("parts.apart"))
        return joined(" ", changes)

    def solution(self, style: Style) -> list[Block]:
        whole = key_ranges.full_tableau(PhaseView(self.analysis.trace, style)) if self.tableau else []
        return [*whole, *super().solution(style), Boxed(tuple(Paragraph(task.result(style)) for task in self.tasks))]
