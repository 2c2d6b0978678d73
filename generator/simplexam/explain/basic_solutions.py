"""The key that goes through all bases: the equations, one worked basis, the table and the vertices."""

from __future__ import annotations

from collections.abc import Sequence

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Table, cell, listed
from simplexam.document.text import Math, Text
from simplexam.engine import bases
from simplexam.engine.optimal_set import OptimalSet
from simplexam.explain.canvas import Illegible
from simplexam.explain.graphical import optima
from simplexam.explain.plot import SIDE, named
from simplexam.explain.scene import Scene, drawn, windows
from simplexam.explain.statement import system
from simplexam.explain.symbols import Symbols
from simplexam.explain.voice import Voice, prose
from simplexam.model.problem import Problem
from simplexam.model.standard import standard_form


def column_names(problem: Problem, voice: Voice) -> tuple[str, ...]:
    """The problem's variables and the slacks."""
    return Symbols(problem, voice.notation).columns(standard_form(problem))[: len(bases.with_slacks(problem)[0])]


def basis_name(columns: Sequence[int], names: Sequence[str], voice: Voice) -> str:
    labels = [str(j + 1) if voice.notation.basis_labels == "indices" else names[j] for j in columns]
    return r"\{" + r",\, ".join(labels) + r"\}"


def tell(problem: Problem, best: OptimalSet, voice: Voice) -> list[Block]:
    names, symbols = column_names(problem, voice), Symbols(problem, voice.notation)
    rows = [(row, "=", b) for row, b in zip(bases.with_slacks(problem), problem.rhs, strict=True)]
    equations = system(voice, names, rows, [r",\, ".join(names) + r" \ge 0"])
    table = _table(problem, best, names, voice)
    listing = (voice.paragraph("basic-solutions.table"), table)
    return [
        Keep((prose(*_preparation(problem, names, voice)), *equations.blocks)),
        _example(problem, names, voice),
        *(listing if table.long else [Keep(listing)]),
        *([prose(*remarks)] if (remarks := _remarks(problem, voice)) else []),
        *_plot(problem, voice),
        Boxed((*_summary(problem, voice), *optima(problem, best, symbols, voice))),
    ]


def _preparation(problem: Problem, names: Sequence[str], voice: Voice) -> list[Text]:
    sentences = []
    if slacks := [Math(name) for name in names[problem.n :]]:
        sentences.append(voice.say("simplex.prepare.slacks", names=voice.listing(slacks), count=len(slacks)))
    if any(row.relation == ">=" for row in problem.constraints):
        sentences.append(voice.say("simplex.prepare.surplus"))
    return sentences or [voice.say("basic-solutions.equations")]


def _example(problem: Problem, names: Sequence[str], voice: Voice) -> Keep:
    choices = bases.choices(problem)
    columns, x = next((columns, x) for columns, x in choices if x)
    rows = [([row[j] for j in columns], "=", b) for row, b in zip(bases.with_slacks(problem), problem.rhs, strict=True)]
    zeros = " = ".join(name for j, name in enumerate(names) if j not in columns)
    lead = prose(
        voice.say("basic-solutions.count", chosen=problem.m, columns=len(names), count=len(choices)),
        voice.say("basic-solutions.example", basis=Math(basis_name(columns, names, voice)), zeros=Math(zeros)),
    )
    values = voice.listing(Math(f"{names[j]} = {maths.number(x[j])}") for j in columns)
    reduced = system(voice, [names[j] for j in columns], rows)
    return Keep((lead, *reduced.blocks, voice.paragraph("basic-solutions.solved", values=values)))


def _table(problem: Problem, best: OptimalSet, names: Sequence[str], voice: Voice) -> Table:
    def word(key: str) -> Cell:
        return voice.cell(f"basic-solutions.word.{key}")

    z = Symbols(problem, voice.notation).objective
    rows = [
        (cell("k"), word("columns"), *map(cell, names), word("feasible"), word("degenerate"), word("vertex"), cell(z))
    ]
    for number, choice in enumerate(bases.choices(problem), 1):
        cells = [cell(str(number)), cell(basis_name(choice.columns, names, voice))]
        if choice.x is None:
            cells += [*[Cell(("–",))] * len(names), word("singular")]
        else:
            point = choice.x[: problem.n]
            cells += [cell(maths.number(value)) for value in choice.x]
            cells += [word("yes" if holds else "no") for holds in (choice.is_feasible, choice.is_degenerate)]
            if choice.is_feasible:
                value = cell(maths.number(problem.value(point)), "line" if point in best.points else "plain")
                cells += [cell(maths.row(point)), value]
        rows.append((*cells, *[Cell()] * (len(rows[0]) - len(cells))))
    align = "rc" + "r" * len(names) + "cccr"
    upright = frozenset({0, 2, 2 + len(names), len(align) - 2, len(align)})
    return Table(tuple(rows), align, frozenset({0, 1, len(rows)}), upright, long=len(rows) > 21)


def _remarks(problem: Problem, voice: Voice) -> list[Text]:
    sentences = []
    if singular := [str(k) for k, choice in enumerate(bases.choices(problem), 1) if choice.x is None]:
        sentences.append(voice.say("basic-solutions.singular", rows=voice.listing(singular), count=len(singular)))
    for vertex, positions in bases.vertices(problem).items():
        if len(positions) > 1:
            rows = voice.listing(str(k + 1) for k in positions)
            sentences.append(voice.say("basic-solutions.shared", rows=rows, vertex=Math(maths.row(vertex))))
    return sentences


def _plot(problem: Problem, voice: Voice) -> list[Block]:
    """Every basic solution as a crossing of two lines, or the vertices alone if the rest lie too far or too close."""
    if problem.n != 2:
        return []
    everything = [choice.x and choice.x[:2] for choice in bases.choices(problem)]
    feasible = [point if point and problem.allows(point) else None for point in everything]
    for key, points in (("all", named(everything)), ("feasible", named(feasible))):
        for window in windows(problem, [point for point, _ in points], SIDE + 1):
            try:
                figure = drawn(Scene(problem, points), window, voice)
            except Illegible:
                continue
            return [Keep((voice.paragraph(f"basic-solutions.plot.{key}"), figure))]
    return []


def counts(problem: Problem) -> dict[str, int]:
    choices = bases.choices(problem)
    return {
        "bases": sum(choice.x is not None for choice in choices),
        "feasible": sum(choice.is_feasible for choice in choices),
        "degenerate": sum(choice.is_degenerate for choice in choices),
        "vertices": len(bases.vertices(problem)),
    }


def _summary(problem: Problem, voice: Voice) -> list[Block]:
    found = counts(problem)
    lead = prose(
        voice.say("basic-solutions.summary", **found), voice.say("basic-solutions.vertices", count=found["vertices"])
    )
    return [lead, listed(*map(maths.row, bases.vertices(problem)))]
