"""A table as the sheet shows it, and the names by which its rows and columns go."""

from collections.abc import Iterable
from typing import NamedTuple

from simplexam.document.blocks import Block, Cell, Table, cell, grid
from simplexam.document.text import NBSP, Math, Text, joined, text
from simplexam.exercises.assignment.picture import line_name
from simplexam.exercises.shared.line_names import called, fit_the_table
from simplexam.explain.numerals import Numerals
from simplexam.explain.style import Style
from simplexam.model.assignment import AssignmentTable

# In characters: all the names above the columns, and a name in a list.
_ALL_COLUMNS, _LONGEST_LISTED = 56, 80


class AssignmentView(NamedTuple):
    """Side 0 is the rows, and side 1 the columns."""

    table: AssignmentTable

    def names(self, side: int) -> list[str]:
        return [" ".join(name.split()) for name in (self.table.rows, self.table.columns)[side] or ()]

    def name(self, side: int, k: int) -> Text:
        return called(self.names(side), k, Math(line_name(side, k)))

    def pairs(self, pairs: Iterable[tuple[int, int]]) -> Text:
        arrow = text(NBSP, Math(r"\to"), NBSP)
        return joined(", ", (text(self.name(0, i), arrow, self.name(1, j)) for i, j in pairs))

    def shown(self, style: Style) -> list[Block]:
        """The teacher's names stand beside the labels of the key, or under the table if they would make it too wide."""
        (m, n), rows, columns = self.table.size, self.names(0), self.names(1)
        fit = fit_the_table(rows, columns, _ALL_COLUMNS)
        numerals = numerals_of(self.table, style)
        head = [[Cell(), *(cell(line_name(1, j)) for j in range(n))]]
        head += [[Cell(), *(Cell(text(name)) for name in columns)]] * bool(fit and columns)
        body = [
            [
                Cell(text(Math(line_name(0, i)), f" {rows[i]}" if fit and rows else "")),
                *(Cell(("–",)) if cost is None else cell(numerals.tex(cost)) for cost in costs),
            ]
            for i, costs in enumerate(self.table.costs)
        ]
        rules = frozenset({0, len(head), len(head) + m})
        table: Table = grid([*head, *body], "l" + "c" * n)._replace(rules_above=rules)
        listed = [
            text(Math(line_name(side, k)), f":{NBSP}", _shortened(name))
            for side in (0, 1)
            for k, name in enumerate(self.names(side))
        ]
        return [table] if fit else [table, style.paragraph("assignment.task.names", names=joined("; ", listed))]


def numerals_of(table: AssignmentTable, style: Style) -> Numerals:
    return Numerals((cost for row in table.costs for cost in row), style)


def labels(side: int, lines: Iterable[int], style: Style) -> Text:
    return style.listing(Math(line_name(side, k)) for k in sorted(lines))


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_LISTED else name[: _LONGEST_LISTED - 1] + "…"
