"""The part `changes`: what becomes of the optimum when the problem is changed."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from simplexam.document.blocks import Block, Boxed, Items
from simplexam.document.text import NBSP, Text, passage, text
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.formulation.tasks import StoryExercise
from simplexam.exercises.linked.story_changes import Telling
from simplexam.exercises.sensitivity import key_ranges
from simplexam.exercises.sensitivity.amendments import Amendments, ChangesAsked, settled
from simplexam.exercises.sensitivity.search import Proposals
from simplexam.exercises.sensitivity.solve import ensure_ranges, has_one_basis, pinned
from simplexam.exercises.sensitivity.tasks import Prices, Question
from simplexam.exercises.sensitivity.what_if.spares import StoryProposals
from simplexam.exercises.shared.vertex_problems import level_of
from simplexam.exercises.task import Composite
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.model.errors import InputError
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.search.promises import are_nice
from simplexam.simplex.trace import Trace


def wanted(options: Mapping[str, str], stream: Stream) -> ChangesAsked:
    return ChangesAsked.of(options, stream, variable=True, constraint=True)


@dataclass(frozen=True)
class Changes(Composite):
    """A story has a `telling` of them. An earlier part may have found the shadow `prices`, or the whole `tableau`."""

    trace: Trace
    amendments: Amendments
    telling: Telling | None = None
    prices: bool = True
    tableau: bool = True

    @classmethod
    def drawn(cls, base: LinearExercise, asked: ChangesAsked, level: str, stream: Stream) -> Self | None:
        """None unless the problem has one optimal basis, and every change comes out nicely."""
        trace, cast = base.trace, base.cast if isinstance(base, StoryExercise) else None
        if not (has_one_basis(trace) and are_nice(level_of(trace), trace.optimum.duals)):
            return None
        found = Amendments.drawn(
            asked, StoryProposals(trace, stream, cast) if cast else Proposals(trace, stream), level
        )
        if found is None:
            return None
        if not cast:
            return cls(trace, found)
        telling = Telling.drawn(trace, cast, found, stream)
        return telling and cls(trace, found, telling)

    @classmethod
    def adopted(cls, trace: Trace, options: Mapping[str, str]) -> Self:
        if pinned(trace):
            cause = "the part changes cannot go on from an equation that the dual method has split; use two-phase"
            raise InputError(cause, "kind")
        stream = Stream("changes", trace.problem.fingerprint())
        advice = {"constraint": "leave changes out of `parts`"}
        return cls(trace, Amendments.adopted(wanted(settled(options), stream), Proposals(trace, stream), advice))

    @classmethod
    def from_data(cls, base: LinearExercise, data: Json) -> Self:
        telling = Telling.from_data(base.cast, data["story"]) if isinstance(base, StoryExercise) else None
        return cls(base.trace, Amendments.from_data(data), telling)

    def data(self) -> Json:
        return self.amendments.data() | ({"story": self.telling.data()} if self.telling else {})

    @cached_property
    def tasks(self) -> list[Question]:
        ensure_ranges(self.trace)
        questions = self.amendments.questions(self.trace)
        told = map(self.telling.retold, questions) if self.telling else questions
        return [*[Prices(self.trace, "prices")] * self.prices, *told]

    def wording(self, style: Style) -> Text:
        items = (text(label + NBSP, task.wording(style)) for label, task in self._numbered())
        return passage(style.say("parts.apart"), *items)

    def solution(self, style: Style) -> list[Block]:
        whole = key_ranges.full_tableau(PhaseView(self.trace, style)) if self.tableau else []
        working = [block for label, task in self._numbered() for block in task.solution(style, f"{label} ")]
        return [*whole, *working, Boxed((Items(tuple((label, t.result(style)) for label, t in self._numbered())),))]

    def _numbered(self) -> list[tuple[str, Question]]:
        return [(f"({number})", task) for number, task in enumerate(self.tasks, 1)]
