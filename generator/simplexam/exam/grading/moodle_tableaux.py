"""The tableaux of a solution as tables of Moodle fields. What a student sees of them is the same on every path."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from simplexam.document.blocks import Paragraph
from simplexam.document.text import Math, Text, joined
from simplexam.exam.grading.cloze import entry_field, entry_spellings, field
from simplexam.exam.grading.weights import Form, in_proportion
from simplexam.exercises.exercise import Exercise, LinearExercise
from simplexam.exercises.steps import Choice, Step, WrittenTableau, empty_tableaux, written
from simplexam.explain.layouts.tableau import objective_row
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import BigM, Number
from simplexam.render.html import inline, to_html
from simplexam.render.unicode import to_unicode
from simplexam.simplex.basis import Position
from simplexam.simplex.tableau import Tableau

_LEAST_WIDTH, _USUAL_MARK = 6, 10_000
# Beside an entry that must be worked out, which is worth 1.
_BASIC, _EVIDENT = Fraction(1, 2), Fraction(1, 8)


class Room(NamedTuple):
    """How many tables every variant of a problem shows, and how many characters a box takes."""

    tables: int
    width: int


class _Asked(NamedTuple):
    """A tableau of the key, and the step that earns it."""

    step: Step
    view: PhaseView
    tableau: Tableau

    @property
    def columns(self) -> list[int | None]:
        """Those of the first tableau, whichever are left later. None is the right-hand side."""
        view = self.view
        if view.prices_columns:
            return [*(view.form.start if view.layout == "revised" else ()), None]
        every = range(len(view.names))
        return [None, *every] if view.writing == "dictionary" else [*every, None]

    def boxes(self) -> Iterator[tuple[Position, Number, Fraction]]:
        """The numbers that the key prints, with their worth. A row keeps its place when another is dropped."""
        view, tableau = self.view, self.tableau
        lines = zip(
            (*tableau.origins, None), (*tableau.rows, tableau.reduced), (*tableau.rhs, tableau.value), strict=True
        )
        for origin, entries, side in lines:
            for j in self.columns:
                if j is None or view.has_column(tableau, j):
                    at = Position(origin, j)
                    number = view.as_printed(at, side if j is None else entries[j])
                    yield at, number, Fraction(1) if number and j not in tableau.basis else _EVIDENT


def room_for(exercises: Sequence[Exercise], style: Style) -> Room | None:
    """None if no variant has a tableau to fill in."""
    tables, width = 0, _LEAST_WIDTH
    for exercise in exercises:
        if asked := _asked(exercise, style):
            pivoted = written([asked[0].step], WrittenTableau)[0].pivoted
            tables = max(tables, empty_tableaux([one.step for one in asked]) if pivoted else len(asked))
            # Some releases of Moodle count the width in bytes, of which a typographic minus has three.
            width = max(width, *(len(entry_spellings(n)[0]) + 2 for one in asked for _, n, _ in one.boxes()))
    return Room(tables, width) if tables else None


def with_tableaux(exercise: Exercise, form: Form, room: Room, style: Style) -> tuple[str, Form]:
    """The tables as HTML, and the other fields weighed anew. A step weighs as in the marking scheme."""
    asked = _asked(exercise, style)
    if not asked:
        return "", form
    scale, part = max(1, _USUAL_MARK // sum(weight for _, weight in form)), asked[0].step.part
    steps = [step for step in exercise.steps(style) if step.asked]
    parts = [step.part for step in steps for _ in step.asked]
    weights = [scale * weight for _, weight in form]
    own = [k for k, other in enumerate(parts) if other == part] or list(range(len(form)))
    shares = [*(one.step.weight for one in asked), sum(step.weight for step in steps if step.part == parts[own[0]])]
    *marks, rest = in_proportion(list(map(Fraction, shares)), sum(weights[k] for k in own), -1)
    worths = [Fraction(weights[k]) for k in own]
    for k, weight in zip(own, in_proportion(worths, rest, worths.index(max(worths))), strict=True):
        weights[k] = weight
    view, html = asked[0].view, [to_html([Paragraph(_instructions(asked[0]), small=True)])]
    for k, (one, mark) in enumerate([*zip(asked, marks, strict=True), *[(None, 0)] * (room.tables - len(asked))]):
        html.append(f"<p><strong>{inline(style.say(f'simplex.title.{view.unit}', number=k + 1))}</strong></p>")
        html.append(_table(asked[0], one, mark, room.width))
    return "\n" + "\n".join(html), [(question, weight) for (question, _), weight in zip(form, weights, strict=True)]


def _asked(exercise: Exercise, style: Style) -> list[_Asked]:
    """The tableaux that the student writes in a run of the exercise's method, if that run starts at its beginning."""
    if not isinstance(exercise, LinearExercise):
        return []
    views = [PhaseView(exercise.trace, style, phase) for phase in exercise.trace.phases]
    asked = [
        _Asked(step, view, one.tableau)
        for step in exercise.steps(style)
        for one in written([step], WrittenTableau)
        if one.pivoted or one.grid
        for view in views
        if any(one.tableau is tableau for tableau in view.phase.tableaux)
    ]
    return asked if asked and asked[0].tableau is exercise.trace.first else []


def _instructions(first: _Asked) -> Text:
    """They follow from the first tableau alone."""
    view = first.view
    say, views = view.style.topic("moodle.steps", w=Math(view.stated_objective)), _phases(view)
    special = {
        "phase_one": len(views) > 1 and not view.auxiliary,
        "phases": len(views) > 1,
        "dictionary": view.writing == "dictionary",
        "basic": view.writing == "dictionary" or view.layout == "condensed",
        "inverse": view.layout == "revised",
        "with_m": any(isinstance(number, BigM) for _, number, _ in first.boxes()),
    }
    legends = [] if view.prices_columns else dict.fromkeys(map(objective_row, views))
    return joined(" ", [say("how"), *(say(key) for key, applies in special.items() if applies), *legends])


def _table(first: _Asked, asked: _Asked | None, mark: int, width: int) -> str:
    """A field that the key has nothing for weighs 0, and looks like any other."""
    view, rows = first.view, range(len(first.tableau.rows))
    boxes = list(asked.boxes()) if asked else []
    basic = dict(zip(asked.tableau.origins, asked.tableau.basis, strict=True)) if asked else {}
    weights = in_proportion([*(worth for *_, worth in boxes), *[_BASIC] * len(basic)], mark, -1) if asked else []
    entries = {at: entry_field(number, weight, width) for (at, number, _), weight in zip(boxes, weights, strict=False)}
    of_row, names = dict(zip(basic, weights[len(boxes) :], strict=True)), (*map(to_unicode, view.names), "–")

    def line(row: int | None, label: str) -> str:
        cells = (entries.get(Position(row, j)) or entry_field(None, 0, width) for j in first.columns)
        return f"<tr><th>{label}</th><td>{'</td><td>'.join(cells)}</td></tr>"

    say = view.style.topic("moodle.steps")
    side = (
        say("constant")
        if view.writing == "dictionary"
        else (Math("x_B" if view.bounded or view.prices_columns else "b"),)
    )
    heads = [view.style.say("simplex.table.basis"), *(side if j is None else (view.name(j),) for j in first.columns)]
    body = [line(i, field(Choice((), names, basic.get(i, len(names) - 1)), of_row.get(i, 0))) for i in rows]
    objective = line(None, inline(joined(" / ", (Math(one.corner_name) for one in _phases(view)))))
    lines = [objective, *body] if view.notation.objective_row == "top" else [*body, objective]
    header = f"<tr><th>{'</th><th>'.join(map(inline, heads))}</th></tr>"
    opening = '<table border="1" cellpadding="3" style="border-collapse:collapse;text-align:center">'
    return "\n".join([f'<div style="overflow-x:auto">{opening}', header, *lines, "</table></div>"])


def _phases(first: PhaseView) -> list[PhaseView]:
    """With a phase II after every phase I, so that no label tells whether it is reached."""
    if first.phase.goal != "feasibility":
        return [first]
    return [first, PhaseView(first.trace, first.style, first.phase._replace(goal="objective"))]
