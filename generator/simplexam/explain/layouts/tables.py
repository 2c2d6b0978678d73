"""A tableau as a table or as a dictionary, with a step's marks, ratios and row operations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from simplexam.document import maths
from simplexam.document.blocks import Cell, Mark, Table, cell
from simplexam.explain.statement import terms
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import BigM, Number
from simplexam.simplex.tableau import Ratio, Tableau
from simplexam.simplex.trace import SimplexStep


class Marks(NamedTuple):
    """The row and the column to shade, and the step taken from this tableau, if any."""

    row: int | None = None
    column: int | None = None
    step: SimplexStep | None = None

    @classmethod
    def of(cls, step: SimplexStep) -> Marks:
        return cls(step.row, None if step.action == "drop" else step.column, step)

    def at(self, row: int | None, column: int | None) -> Mark:
        in_row, in_column = row is not None and row == self.row, column is not None and column == self.column
        return "pivot" if in_row and in_column else "line" if in_row or in_column else "plain"


class Column(NamedTuple):
    """One column as TeX. `source` is the tableau's column that it shows, if it is one."""

    head: str
    body: Sequence[str]
    objective: str
    source: int | None = None


UNMARKED = Marks()


def show(view: PhaseView, tableau: Tableau, marks: Marks = UNMARKED, *, costs: bool = True) -> Table:
    """The whole tableau in the notation's form, with the `costs` in its margin if the notation puts them there."""
    if view.writing == "dictionary":
        return dictionary(view, tableau, marks)
    columns = [column_of(view, tableau, j) for j in view.columns]
    return framed(view, tableau, [columns, [rhs_of(view, tableau)]], marks, costs=costs)


def column_of(view: PhaseView, tableau: Tableau, j: int) -> Column:
    entries = [maths.number(row[j]) for row in tableau.rows]
    return Column(view.names[j], entries, maths.number(view.reduced(tableau, j)), j)


def rhs_of(view: PhaseView, tableau: Tableau) -> Column:
    head = "x_B" if view.bounded else "b"
    return Column(head, [maths.number(value) for value in tableau.rhs], maths.number(view.as_corner(tableau.value)))


def framed(
    view: PhaseView,
    tableau: Tableau,
    groups: Sequence[Sequence[Column]],
    marks: Marks = UNMARKED,
    *,
    costs: bool = True,
    label: str | None = None,
) -> Table:
    """Groups of columns, with a line between groups, under the notation's labels and objective row."""
    notation, step = view.notation, marks.step
    columns = [column for group in groups for column in group]
    costs = costs and notation.cost_column
    stub = 2 if costs else 1
    side = _ratio_column(view, step) if step and notation.ratio_column else None
    notes = _operations(view, step) if step else None

    def line(first: Sequence[Cell], cells: Sequence[Cell], ratio: Cell | None = None, note: str = "") -> list[Cell]:
        padding = [Cell()] * (stub - len(first))
        return [*padding, *first, *cells, *([ratio or Cell()] if side else []), *([cell(note)] if notes else [])]

    def extra(name: Cell, entries: dict[int, str]) -> list[Cell]:
        return line([name], [cell("" if c.source is None else entries.get(c.source, "")) for c in columns])

    header = [extra(cell(f"{view.c}_j"), {j: maths.number(view.cost(j)) for j in view.columns})] * costs
    if view.bounded:
        limits = {j: r"\infty" if limit is None else maths.number(limit) for j, limit in enumerate(tableau.upper)}
        header.append(extra(view.style.cell("simplex.table.upper"), limits))
    by_index = notation.basis_labels == "indices"
    labels = [index_of(view, j) if by_index else view.names[j] for j in tableau.basis]
    basis = cell("B") if by_index else view.style.cell("simplex.table.basis")
    heads = [cell(column.head, marks.at(None, column.source)) for column in columns]
    header.append(line([cell(f"{view.c}_B"), basis][-stub:], heads, view.style.cell("simplex.table.ratio")))
    body = [
        line(
            [cell(maths.number(view.cost(j))), cell(labels[i], marks.at(i, None))][-stub:],
            [cell(column.body[i], marks.at(i, column.source)) for column in columns],
            cell(side.get(i, ""), marks.at(i, None)) if side else None,
            notes.get(i, "") if notes else "",
        )
        for i, j in enumerate(tableau.basis)
    ]
    objective = line(
        [cell(label or view.corner_label(view.objective))],
        [cell(column.objective, marks.at(None, column.source)) for column in columns],
        note=notes.get(None, "") if notes else "",
    )
    footer = []
    if view.bounded:
        values = tableau.values()
        footer.append(extra(cell("x_N"), {j: maths.number(values[j]) for j in view.columns if j not in tableau.basis}))
    if step and step.action == "dual" and notation.ratio_column:
        ratios = {ratio.variable: maths.number(ratio.value) for ratio in step.ratios}
        footer.append(extra(view.style.cell("simplex.table.ratio"), ratios))

    bands = [header, [objective], body] if notation.objective_row == "top" else [header, body, [objective]]
    widths = [stub, *map(len, groups), bool(side)]
    return Table(
        tuple(tuple(row) for band in (*bands, footer) for row in band),
        "c" * stub + "r" * len(columns) + "r" * bool(side) + "l" * bool(notes),
        _edges([len(band) for band in (*bands, footer)]),
        _edges(widths),
        ruled_columns=sum(widths) if notes else None,
    )


def dictionary(view: PhaseView, tableau: Tableau, marks: Marks = UNMARKED) -> Table:
    """x_B = p + Q x_N, and the objective in the same variables."""
    free = [j for j in view.columns if j not in tableau.basis]
    names = [view.names[j] for j in free]
    side = _ratio_column(view, marks.step) if marks.step and view.notation.ratio_column else None

    def line(row: int | None, name: str, constant: Number, coefficients: Sequence[Number]) -> tuple[Cell, ...]:
        mark = marks.at(row, None)
        cells = [cell(name), cell("{}={}"), cell(maths.number(constant))]
        cells += terms(coefficients, names, leading=False, marks=[marks.at(row, j) for j in free])
        shaded = [item._replace(mark=mark) if item.mark == "plain" else item for item in cells]
        ratio = side.get(row) if side and row is not None else None
        return (*shaded, *([cell(rf"\qquad {ratio}" if ratio else "")] if side else []))

    body = [
        line(i, view.names[j], tableau.rhs[i], [view.as_entry(tableau.rows[i][k]) for k in free])
        for i, j in enumerate(tableau.basis)
    ]
    objective = line(None, view.objective, view.value(tableau), [view.reduced(tableau, j) for j in free])
    # A coefficient in M widens its column, and a term set flush right would drift away from its sign.
    align = "rcr" + "".join("cl" if isinstance(tableau.reduced[j], BigM) else "cr" for j in free)
    table = equations(view, objective, body, align + "l" * bool(side))
    return table._replace(ruled_columns=len(align)) if side else table


def equations(view: PhaseView, objective: tuple[Cell, ...], body: Sequence[tuple[Cell, ...]], align: str) -> Table:
    """The lines of a dictionary, with a rule that sets the objective apart."""
    if view.notation.objective_row == "top":
        return Table((objective, *body), align, frozenset({1}), tight=True)
    return Table((*body, objective), align, frozenset({len(body)}), tight=True)


def written_ratio(view: PhaseView, tableau: Tableau, ratio: Ratio) -> str:
    """The division that gives a ratio, as the student sets it up."""
    if ratio.row is None:
        return maths.number(ratio.value)
    if not ratio.upper:
        return view.style.quotient(ratio.distance, ratio.rate)
    room = f"{maths.number(tableau.bound(ratio.variable))} - {maths.factor(tableau.rhs[ratio.row])}"
    return f"{maths.bracketed(room)} {view.style.settings['divide']} {maths.number(ratio.rate)}"


def _ratio_column(view: PhaseView, step: SimplexStep) -> dict[int, str]:
    if step.action not in ("primal", "flip"):
        return {}
    return {
        ratio.row: f"{written_ratio(view, step.before, ratio)} = {maths.number(ratio.value)}"
        for ratio in step.ratios
        if ratio.row is not None
    }


def _operations(view: PhaseView, step: SimplexStep) -> dict[int | None, str]:
    """How each row of the next tableau is made; the key None is the objective row."""
    if step.row is None or step.action == "drop":
        return {}
    before = step.before
    lead = f"R'_{{{step.row + 1}}}"

    def operation(index: int | str, factor: Number) -> str:
        return f"R'_{{{index}}} = " + maths.linear([(1, maths.indexed("R", index)), (-factor, lead)])

    notes: dict[int | None, str] = {i: operation(i + 1, row[step.column]) for i, row in enumerate(before.rows)}
    notes[step.row] = f"{lead} = " + maths.linear([(1 / before.rows[step.row][step.column], f"R_{{{step.row + 1}}}")])
    notes[None] = operation(0, view.reduced(before, step.column))
    return notes


def index_of(view: PhaseView, j: int) -> str:
    """A variable's number, or its name where the name does not show the number."""
    number = view.form.variables[j].number
    return str(number) if view.names[j] == maths.indexed("x", number) else view.names[j]


def _edges(sizes: Sequence[int]) -> frozenset[int]:
    return frozenset(sum(sizes[:count]) for count in range(len(sizes) + 1))
