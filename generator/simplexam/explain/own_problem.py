"""A teacher's own problem: how it was understood, and its solution."""

from collections.abc import Sequence
from decimal import Context

from simplexam.document.blocks import Block
from simplexam.document.conventions import Conventions
from simplexam.document.text import Math, Text, joined
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols, equals
from simplexam.explain.worked_solution import tell
from simplexam.model.problem import Problem
from simplexam.simplex.trace import Trace


def own_key(
    trace: Trace,
    style: Style,
    reason: str | None,
    assumed: Sequence[int],
    relaxed: Sequence[str],
    *,
    figures: bool = True,
) -> list[Block]:
    """`reason` says why the method was picked, if the teacher named none."""
    notes = assumptions(trace.problem, style, assumed, relaxed)
    why = [style.paragraph(f"task.reason.{reason}")] if reason else []
    return [
        statement(trace.problem, style),
        *([prose(*notes)] if notes else []),
        style.heading("page.solved"),
        *why,
        *Conventions().solution(tell(trace, style, figures=figures)),
    ]


def assumptions(problem: Problem, style: Style, assumed: Sequence[int], relaxed: Sequence[str]) -> list[Text]:
    """What the reader filled in: the variables taken as non-negative, by index, and as continuous, by name."""
    notes = []
    if assumed:
        own = Symbols(problem, style.notation).own
        notes.append(style.say("page.assumed", names=style.listing(Math(own[j]) for j in assumed), count=len(assumed)))
    if relaxed:
        notes.append(style.say("page.relaxed", names=", ".join(relaxed)))
    return notes


def own_result(trace: Trace, style: Style, assumed: Sequence[int], relaxed: Sequence[str]) -> list[Block]:
    """The result alone, for a problem too large for a key."""
    blocks: list[Block] = [prose(note) for note in assumptions(trace.problem, style, assumed, relaxed)]
    if trace.status != "optimal":
        return [*blocks, style.paragraph(f"page.result.{trace.status}")]
    optimum, own = trace.optimum, Symbols(trace.problem, style.notation).own
    decimal = style.decimal(Context(prec=12).divide(optimum.value.numerator, optimum.value.denominator))
    values = [equals(name, x) for name, x in zip(own, optimum.x, strict=True) if x]
    point = style.paragraph("page.result.point" if values else "page.result.origin", values=joined(", ", values))
    key = "page.result.whole" if optimum.value.denominator == 1 else "page.result.optimal"
    return [*blocks, point, style.paragraph(key, value=optimum.value, decimal=decimal)]
