"""A student's tableaux as cells to click. A click becomes a slip or a pivot, as `simplexam solve` takes them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from simplexam.document import maths
from simplexam.document.text import Math, Text
from simplexam.exercises.exercise import LinearExercise
from simplexam.explain.layouts.tables import Marks, index_of
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.publish.follow_through import FollowThrough, Mistakes, numbered_part
from simplexam.publish.record import Variant
from simplexam.simplex.basis import Position
from simplexam.simplex.slips import number_at
from simplexam.simplex.student_work import StudentTableau
from simplexam.simplex.trace import Path


class GridCell(NamedTuple):
    """`place` is a slip without its number. `path` holds the pivots up to one in this cell, if there can be one."""

    place: str
    row: Math
    column: Math
    number: Math
    mark: str
    is_slip: bool
    path: Path


class GridRow(NamedTuple):
    label: Math
    cells: Sequence[GridCell | None]
    is_objective: bool


class StudentGrid(NamedTuple):
    """One tableau. In a dictionary the right-hand side comes first."""

    title: Text
    heads: Sequence[Math]
    rows: Sequence[GridRow]
    rhs_first: bool


def can_follow(variant: Variant) -> bool:
    exercise = variant.tasks[0].exercise
    return isinstance(exercise, LinearExercise) and numbered_part(exercise) is not None


def followed(variant: Variant, style: Style, slips: Sequence[str], path: Path) -> FollowThrough:
    return FollowThrough.of(variant, Mistakes(tuple(slips), path, bool(path), style.notation))


def grids(follow: FollowThrough, style: Style) -> Iterator[StudentGrid]:
    """The tableaux that the student should have, in the notation's signs."""
    trace, path = replace(follow.key, phases=follow.work.phases), Path()
    order: list[int] = []
    for number, one in enumerate(follow.work.tableaux, 1):
        view = PhaseView(trace, style, follow.work.phases[one.phase])
        columns = [j for j in range(len(view.names)) if view.has_column(one.written, j)]
        order = order if set(order) == set(columns) and view.layout == "condensed" else columns
        yield _grid(view, one, number, order, path)
        if one.step and one.step.action != "drop":
            step, variables = one.step, view.form.variables
            order = [step.leaving if j == step.column else j for j in order]
            path += ((variables[step.column].number, variables[step.leaving].number),)


def _grid(view: PhaseView, one: StudentTableau, number: int, order: Sequence[int], path: Path) -> StudentGrid:
    tableau, variables, is_dictionary = one.written, view.form.variables, view.writing == "dictionary"
    marks = Marks.of(one.step) if one.step else Marks(view.phase.row, view.phase.column)
    columns = [None, *order] if is_dictionary else [*order, None]
    heads = [Math("b" if j is None else view.names[j]) for j in columns]

    def cell(i: int | None, j: int | None, row: Math, column: Math) -> GridCell | None:
        is_inner = i is not None and j is not None
        # A layout without a tableau works out only the pivot's column, or in the dual method its row.
        if view.prices_columns and is_inner and not view.shows_inverse(j or 0):
            by_row = one.step.action in ("dual", "expel", "drop") if one.step else view.dual
            if not (i == marks.row if by_row else j == marks.column):
                return None
        at = Position(i, j)
        place = f"{number}:{0 if i is None else i + 1},{'rhs' if j is None else variables[j].number}"
        own: Path = ()
        if i is not None and j is not None and j not in tableau.basis and tableau.rows[i][j]:
            own = (*path, (variables[j].number, variables[tableau.basis[i]].number))
        printed = Math(maths.number(view.as_printed(at, number_at(tableau, at))))
        return GridCell(place, row, column, printed, marks.at(i, j), any(s.at == at for s in one.slips), own)

    def line(i: int | None, label: str) -> GridRow:
        name = Math(label if i is None else view.names[tableau.basis[i]])
        return GridRow(Math(label), [cell(i, j, name, head) for j, head in zip(columns, heads, strict=True)], i is None)

    by_index = view.notation.basis_labels == "indices" and not is_dictionary
    body = [line(i, index_of(view, j) if by_index else view.names[j]) for i, j in enumerate(tableau.basis)]
    objective = line(None, view.objective if is_dictionary else view.corner_name)
    rows = [objective, *body] if view.notation.objective_row == "top" else [*body, objective]
    return StudentGrid(view.title(number), heads, rows, is_dictionary)
