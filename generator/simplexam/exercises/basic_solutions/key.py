"""The key that goes through all bases: the equations, one worked basis, the table and the vertices."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Table, cell, listed
from simplexam.document.text import Math, Text
from simplexam.exercises.basic_solutions import solve
from simplexam.explain.conclusion import optima
from simplexam.explain.pictures.canvas import Illegible
from simplexam.explain.pictures.scene import SIDE, Scene, drawn, numbered, windows
from simplexam.explain.statement import system
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols, basis_name, equals
from simplexam.model.problem import Problem
from simplexam.model.standard import standard_form, with_slacks
from simplexam.simplex.optimal_set import OptimalSet


def column_names(problem: Problem, style: Style) -> tuple[str, ...]:
    """The problem's variables and the slacks."""
    return Symbols(problem, style.notation).columns(standard_form(problem))[: len(with_slacks(problem)[0])]


def tell(problem: Problem, best: OptimalSet, style: Style) -> list[Block]:
    names = column_names(problem, style)
    rows = [(row, "=", b) for row, b in zip(with_slacks(problem), problem.rhs, strict=True)]
    equations = system(style, names, rows, [r",\, ".join(names) + r" \ge 0"])
    table = _table(problem, best, names, style)
    say = style.topic("basic-solutions")
    listing = (prose(say("table"), say.once("terms")), table)
    return [
        Keep((prose(*_preparation(problem, names, style)), *equations.blocks)),
        _example(problem, names, style),
        *(listing if table.long else [Keep(listing)]),
        *([prose(*remarks)] if (remarks := [*_remarks(problem, style)]) else []),
        *_picture(problem, style),
        Boxed((*_summary(problem, style), *optima(problem, best, style))),
    ]


def _preparation(problem: Problem, names: Sequence[str], style: Style) -> list[Text]:
    sentences = []
    if slacks := [Math(name) for name in names[problem.n :]]:
        sentences.append(style.say("simplex.prepare.slacks", names=style.listing(slacks), count=len(slacks)))
    if any(row.relation == ">=" for row in problem.constraints):
        sentences.append(style.say("simplex.prepare.surplus"))
    return sentences or [style.say("basic-solutions.equations")]


def _example(problem: Problem, names: Sequence[str], style: Style) -> Keep:
    choices = solve.choices(problem)
    columns, x = next((columns, x) for columns, x in choices if x)
    rows = [([row[j] for j in columns], "=", b) for row, b in zip(with_slacks(problem), problem.rhs, strict=True)]
    zeros = " = ".join(name for j, name in enumerate(names) if j not in columns)
    lead = prose(
        style.say("basic-solutions.count", chosen=problem.m, columns=len(names), count=len(choices)),
        style.say("basic-solutions.example", basis=Math(basis_name(columns, names, style)), zeros=Math(zeros)),
    )
    values = style.listing(equals(names[j], x[j]) for j in columns)
    reduced = system(style, [names[j] for j in columns], rows)
    return Keep((lead, *reduced.blocks, style.paragraph("basic-solutions.solved", values=values)))


def _table(problem: Problem, best: OptimalSet, names: Sequence[str], style: Style) -> Table:
    def word(key: str) -> Cell:
        return style.cell(f"basic-solutions.word.{key}")

    z = Symbols(problem, style.notation).objective
    rows = [
        (cell("k"), word("columns"), *map(cell, names), word("feasible"), word("degenerate"), word("vertex"), cell(z))
    ]
    for number, choice in enumerate(solve.choices(problem), 1):
        cells = [cell(str(number)), cell(basis_name(choice.columns, names, style))]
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


def _remarks(problem: Problem, style: Style) -> Iterator[Text]:
    if singular := [k for k, choice in enumerate(solve.choices(problem)) if choice.x is None]:
        yield style.say("basic-solutions.singular", **style.numbering(singular))
    for vertex, positions in solve.vertices(problem).items():
        if len(positions) > 1:
            rows = style.numbering(positions)
            yield style.say("basic-solutions.shared", vertex=Math(maths.row(vertex)), **rows)


def _picture(problem: Problem, style: Style) -> list[Block]:
    """Every basic solution as a crossing of two lines, or the vertices alone if the rest lie too far or too close."""
    if problem.n != 2:
        return []
    everything = [choice.x and choice.x[:2] for choice in solve.choices(problem)]
    feasible = [point if point and problem.allows(point) else None for point in everything]
    for key, points in (("all", numbered(everything)), ("feasible", numbered(feasible))):
        with suppress(Illegible):
            _, figure = drawn(Scene(problem, points), windows(problem, [point for point, _ in points], SIDE + 1), style)
            return [Keep((style.paragraph(f"basic-solutions.plot.{key}"), figure))]
    return []


def counts(problem: Problem) -> dict[str, int]:
    choices = solve.choices(problem)
    return {
        "bases": sum(choice.x is not None for choice in choices),
        "feasible": sum(choice.is_feasible for choice in choices),
        "degenerate": sum(choice.is_degenerate for choice in choices),
        "vertices": len(solve.vertices(problem)),
    }


def _summary(problem: Problem, style: Style) -> list[Block]:
    found = counts(problem)
    lead = prose(
        style.say("basic-solutions.summary", **found), style.say("basic-solutions.vertices", count=found["vertices"])
    )
    return [lead, listed(*map(maths.row, solve.vertices(problem)))]
