"""Runs of the simplex method that follow one another, each with a row added to an earlier one's last tableau."""

from simplexam.document import maths
from simplexam.document.blocks import Block
from simplexam.document.text import Text
from simplexam.explain import legend
from simplexam.explain.layouts.tableau import Layout
from simplexam.explain.preparation import to_equations
from simplexam.explain.signs import Signs
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.explain.worked_solution import plain_stages
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Trace


class Runs:
    """Tells the runs in order, and numbers their tableaux through all of them."""

    def __init__(self, style: Style) -> None:
        self._style = style
        self._count = 0
        self._ends: dict[int, int] = {}

    def first(self, trace: Trace) -> list[Block]:
        """From the equations on."""
        blocks = [to_equations(PhaseView(trace, self._style))]
        for position, phase in enumerate(trace.phases):
            view = PhaseView(trace, self._style, phase)
            blocks += [*legend.introduction(view, Layout(), first=not position), *self._tableaux(view)]
        return blocks

    def further(self, trace: Trace, *lead: Text) -> list[Block]:
        """From the tableau with the new row on."""
        view = PhaseView(trace, self._style)
        return [prose(*lead, *legend.ratio_test(view), *Layout().procedure(view)), *self._tableaux(view)]

    def place(self, trace: Trace) -> Text:
        """Where the last tableau of a run stands. That of a run which was not told is given in the task."""
        if number := self._ends.get(id(trace)):
            return PhaseView(trace, self._style).place(number)
        return self._style.topic("integer", Signs(self._style.notation, "max").writing)("given_place")

    def _tableaux(self, view: PhaseView) -> list[Block]:
        blocks = plain_stages(view, self._count + 1)
        self._count += len(blocks)
        self._ends[id(view.trace)] = self._count
        return blocks


def solved_for(view: PhaseView, tableau: Tableau, row: int) -> str:
    """A row as the value of its basic variable."""
    others = [(-tableau.rows[row][j], view.names[j]) for j in tableau.non_basic()]
    return f"{view.names[tableau.basis[row]]} = {maths.linear([(tableau.rhs[row], ''), *others])}"


def as_equation(view: PhaseView, tableau: Tableau, row: int) -> str:
    """A row with every variable on the left."""
    left = maths.linear((tableau.rows[row][j], view.names[j]) for j in view.columns)
    return f"{left} = {maths.number(tableau.rhs[row])}"


def last_row(view: PhaseView, tableau: Tableau) -> str:
    """As the notation writes it."""
    return (solved_for if view.writing == "dictionary" else as_equation)(view, tableau, -1)
