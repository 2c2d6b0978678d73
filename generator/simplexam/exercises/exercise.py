"""An exercise: a task that stands on a sheet by itself, and that a record keeps."""

import json
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import ClassVar, Literal, Self

from simplexam.document.blocks import Block, Keep
from simplexam.document.figure import Figure
from simplexam.exercises import steps
from simplexam.exercises.task import Task
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.model.errors import InputError, verify
from simplexam.model.numbers import Vector, strings
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, problem_from_json, problem_to_json
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Settings, Trace


@dataclass(frozen=True)
class Exercise(Task):
    """All that is needed to print a task and its key again, in any style. Each kind adds its data as fields."""

    kind: str
    # Centimetres to work in, on an exam sheet.
    space: ClassVar[float] = 9.0

    @property
    def problem(self) -> Problem | None:
        """The equivalent linear programme, if there is one."""
        return None

    @property
    def dimensions(self) -> tuple[int, int]:
        """The variables and the constraints, as an order counts them."""
        return (self.problem.n, self.problem.m) if self.problem else (0, 0)

    @property
    def rounds(self) -> int | None:
        """What an order's `pivots` counts in a method that makes none."""
        return None

    @property
    def parts(self) -> Mapping[str, Task]:
        """The parts that the sheet lists as a), b), each with points of its own."""
        return {}

    @property
    def pictures(self) -> tuple[str, ...]:
        """The files of its `Image` blocks. A record holds each once, however many variants show it."""
        return ()

    @abstractmethod
    def statement(self, style: Style) -> list[Block]:
        """The wording and the data, as the sheet and the key print them under the heading."""

    def given_before(self, part: str, style: Style) -> list[Block]:
        """A result that the sheet states above this part, since the part needs it."""
        return []

    def paper(self, style: Style) -> list[Block]:
        """What the sheet adds to draw in."""
        return []

    def empty_tables(self, style: Style) -> list[Figure]:
        """What stands for the empty tableaux in a method with tables of its own. Their number betrays nothing."""
        return []

    def too_large(self) -> str | None:
        """Why a teacher's own problem is too large for a printed key, if it is. It is solved all the same."""
        return None

    def work_space(self) -> float:
        return self.space

    @cached_property
    def plain_steps(self) -> list[steps.Step]:
        """The steps for whoever counts them rather than prints them."""
        return self.steps(_plain_style())

    def fingerprint(self) -> str:
        """Equal for exercises that a student would call the same one reordered."""
        return self.problem.fingerprint() if self.problem else json.dumps(self.data(), sort_keys=True)

    def copyable_answer(self) -> Json:
        """What a student could copy from a neighbour. An exam keeps it different between variants."""
        return self.answer()

    def data(self) -> Json:
        """The kind's own fields, with numbers as strings and variables counted from 1. Records keep this form."""
        return {}

    def to_json(self) -> Json:
        """The object that a record holds, and that the commands print as JSON."""
        return {
            "kind": self.kind,
            "problem": self.problem and problem_to_json(self.problem),
            **self._solved_json(),
            "parts": list(self.parts),
            "data": self.data(),
            "answer": self.answer(),
        }

    @classmethod
    @abstractmethod
    def from_json(cls, kind: str, stored: Json) -> Self:
        """The reverse of `to_json`, for untrusted data. The stored solution and answer are computed afresh."""

    def _solved_json(self) -> Json:
        return {"solution": None, "settings": None}


@dataclass(frozen=True)
class LinearExercise(Exercise):
    """An exercise on a linear programme, which `trace` holds solved."""

    trace: Trace = field(repr=False)

    @property
    def problem(self) -> Problem:
        return self.trace.problem

    def statement(self, style: Style) -> list[Block]:
        return [Keep((prose(self.wording(style)), *statement(self.problem, style).blocks))]

    @classmethod
    def from_json(cls, kind: str, stored: Json) -> Self:
        settings = Settings.from_json(stored["settings"])
        return cls.from_data(kind, solve(problem_from_json(stored["problem"]), settings), stored["data"])

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        """The reverse of `data`. What follows from the other fields needs no reading: the record checks it."""
        return cls(kind, trace)

    def _solved_json(self) -> Json:
        return {"solution": self.trace.to_json(), "settings": self.trace.settings.to_json()}


@dataclass(frozen=True)
class ProgrammeExercise(Exercise):
    """An exercise whose programme is solved otherwise than by one run of the simplex method. `data` holds it all."""

    @property
    @abstractmethod
    def problem(self) -> Problem: ...

    @abstractmethod
    def result(self) -> Vector | Literal["infeasible", "unbounded"]:
        """An optimal point of `problem`, or why there is none. It has passed its check."""

    def findings(self) -> Json:
        """What the method adds to the `solution` in JSON."""
        return {}

    def _solved_json(self) -> Json:
        x = self.result()
        if isinstance(x, str):
            solution: Json = {"status": x, "value": None, "x": None}
        else:
            verify(self.problem.allows(x), "the optimum is a point of the programme")
            solution = {"status": "optimal", "value": str(self.problem.value(x)), "x": strings(x)}
        return {"solution": solution | self.findings(), "settings": None}


def programme_of(exercise: Exercise) -> Problem:
    if exercise.problem is None:
        raise InputError(f"an exercise of the kind {exercise.kind} has no linear programme to solve or to write out")
    return exercise.problem


def linear(exercise: Exercise) -> LinearExercise:
    programme_of(exercise)
    if not isinstance(exercise, LinearExercise):
        raise InputError(f"an exercise of the kind {exercise.kind} is not solved by one run of the simplex method")
    return exercise


@cache
def _plain_style() -> Style:
    return Style("en")
