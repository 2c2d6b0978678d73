"""A sub-task on a problem that has been solved, such as "write the dual"."""

from __future__ import annotations

from typing import Protocol

from simplexam.document.blocks import Block
from simplexam.document.text import Text
from simplexam.engine.trace import Trace
from simplexam.exercises.exercise import Award, Blank, Choice
from simplexam.explain.voice import Voice
from simplexam.model.serial import Json


class Part(Protocol):
    """The methods of `Kind`, for an optimal trace whose tableaux the key has already shown."""

    def subtask(self, trace: Trace, voice: Voice) -> Text:
        """The wording, to stand after a label such as c)."""

    def solution(self, trace: Trace, voice: Voice) -> list[Block]:
        """The worked part, without a heading, ending in a `Boxed` conclusion."""

    def answer(self, trace: Trace) -> Json: ...

    def brief(self, trace: Trace, voice: Voice) -> Text: ...

    def questions(self, trace: Trace, voice: Voice) -> list[Blank | Choice]: ...

    def awards(self, trace: Trace, voice: Voice) -> list[Award]: ...

    def work(self, trace: Trace) -> int: ...

    def suits(self, trace: Trace) -> bool:
        """Whether a drawn problem makes a good exercise: the answer is unique and its numbers are fit for pencil."""
