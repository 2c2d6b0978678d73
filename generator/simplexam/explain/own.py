"""A teacher's own problem: how it was understood, and its solution."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Context

from simplexam.document import maths
from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, joined
from simplexam.engine.trace import Trace
from simplexam.explain.key import tell
from simplexam.explain.statement import statement
from simplexam.explain.symbols import Symbols
from simplexam.explain.voice import Voice, prose
from simplexam.model.problem import Problem


def own_key(
    trace: Trace,
    voice: Voice,
    reason: str | None,
    assumed: Sequence[int],
    relaxed: Sequence[str],
    *,
    figures: bool = True,
) -> list[Block]:
    """`reason` says why the method was picked, if the teacher named none."""
    notes = assumptions(trace.problem, voice, assumed, relaxed)
    why = [voice.paragraph(f"task.reason.{reason}")] if reason else []
    return [
        statement(trace.problem, voice),
        *([prose(*notes)] if notes else []),
        voice.heading("page.solved"),
        *why,
        *tell(trace, voice, figures=figures),
    ]


def assumptions(problem: Problem, voice: Voice, assumed: Sequence[int], relaxed: Sequence[str]) -> list[Text]:
    """What the reader filled in: the variables taken as non-negative, by index, and as continuous, by name."""
    notes = []
    if assumed:
        own = Symbols(problem, voice.notation).own
        notes.append(voice.say("page.assumed", names=voice.listing(Math(own[j]) for j in assumed), count=len(assumed)))
    if relaxed:
        notes.append(voice.say("page.relaxed", names=", ".join(relaxed)))
    return notes


def own_result(trace: Trace, voice: Voice, assumed: Sequence[int], relaxed: Sequence[str]) -> list[Block]:
    """The result alone, for a problem too large for a key."""
    blocks: list[Block] = [prose(note) for note in assumptions(trace.problem, voice, assumed, relaxed)]
    if trace.status != "optimal":
        return [*blocks, voice.paragraph(f"page.result.{trace.status}")]
    optimum, own = trace.optimum, Symbols(trace.problem, voice.notation).own
    decimal = voice.decimal(Context(prec=12).divide(optimum.value.numerator, optimum.value.denominator))
    values = [Math(f"{name} = {maths.number(x)}") for name, x in zip(own, optimum.x, strict=True) if x]
    point = voice.paragraph("page.result.point" if values else "page.result.origin", values=joined(", ", values))
    key = "page.result.whole" if optimum.value.denominator == 1 else "page.result.optimal"
    return [*blocks, point, voice.paragraph(key, value=optimum.value, decimal=decimal)]
