"""The parts by name, and the task that each sets on the exercise that they share."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from simplexam.document.blocks import Block
from simplexam.exercises.dual.tasks import SolvingDual, WritingDual
from simplexam.exercises.formulation.tasks import Answering, Modelling
from simplexam.exercises.sensitivity.tasks import AllRanges
from simplexam.exercises.task import Task
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.model.errors import InputError, Message, suggestion


class Part(NamedTuple):
    """`task` is given the shared exercise and the names of all its parts. `space` is centimetres to work in."""

    task: Callable[[Any, Sequence[str]], Task]
    space: float
    spellings: tuple[str, ...]


class DualAfterSolving(SolvingDual):
    """A method that prices its columns by a vector has all but written the dual optimum down already."""

    def solution(self, style: Style) -> list[Block]:
        (*working, box), trace = super().solution(style), self.trace
        # With a row dropped or added, the vector's entries are not those of the dual solution.
        same_rows = len(trace.last.rows) == len(trace.form.matrix) == trace.problem.m
        view = PhaseView(trace, style)
        remark = [prose(view.topic("parts")("prices"))] if same_rows and view.prices_columns else []
        return [*working, *remark, box]


PARTS = {
    "model": Part(lambda base, _: Modelling(base), 4.0, ("a", "formulation", "formulate", "modelling", "modeling")),
    "solve": Part(
        lambda base, parts: Answering(base) if "model" in parts else base, 14.0, ("b", "solution", "simplex")
    ),
    # With no tableau to read its optimum from, the dual is only written down.
    "dual": Part(
        lambda base, parts: (DualAfterSolving if "solve" in parts else WritingDual)(base.trace), 5.0, ("c", "duality")
    ),
    "ranges": Part(
        lambda base, parts: AllRanges(base.trace, prices="dual" not in parts),
        7.0,
        ("d", "range", "ranging", "sensitivity"),
    ),
}


def spelt(words: Sequence[str]) -> tuple[str, ...]:
    """The parts by their own names, or an error that says which list would work."""
    if [word.strip().lower() for word in words] == ["all"]:
        return tuple(PARTS)
    parts = tuple(map(_named, words))
    ordered = tuple(part for part in PARTS if part in parts)
    if not parts:
        raise InputError(f"name at least one of {', '.join(PARTS)}", "parts")
    if parts != ordered:
        # Points are given in the order of the parts, so sorting them quietly would move the points.
        fault = "a part is named twice" if len(parts) > len(ordered) else "each part builds on those before it"
        raise InputError(f"{fault}; write {','.join(ordered)}", "parts")
    if "ranges" in parts and "solve" not in parts:
        whole = ",".join(part for part in PARTS if part in (*parts, "solve"))
        raise InputError(
            Message(f"ranges are read from the last tableau; write {whole}, or use `kind=sensitivity`, which gives it"),
            "parts",
        )
    return parts


def _named(word: str) -> str:
    plain = word.strip().lower().removesuffix(")")
    for name, part in PARTS.items():
        if plain == name or plain in part.spellings:
            return name
    raise InputError(f"unknown part {word[:60]!r}. {suggestion(plain, PARTS)}", "parts", word)
