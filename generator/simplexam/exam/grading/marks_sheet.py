"""The sheet of marks, brought up to date in place. A new one is an empty sheet brought up to date.

Nothing moves, so the teacher's formulas keep their meaning: rows are added below and columns at the right. A cell is
written only if it is empty or still holds what we put there.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from decimal import Decimal
from itertools import count, groupby
from typing import Any, NamedTuple

from openpyxl.formula.translate import Translator
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter as letter
from openpyxl.worksheet.cell_range import CellRange, MultiCellRange
from openpyxl.worksheet.datavalidation import DataValidation

from simplexam.document.catalogue import Catalogue
from simplexam.exam.grading.marks_layout import NAME, STUDENT_ID, TOTAL, VARIANT, MarksLayout, PointsColumn
from simplexam.publish.record import folded

# The means stand above the headings, where neither sorting nor a late student disturbs them.
MEANS = ("mean", "problem_mean")
_WIDTHS = {VARIANT: 11, STUDENT_ID: 14, NAME: 30}
_BOLD = Font(name="Calibri", size=11, bold=True)
_GREY, _YELLOW = (PatternFill("solid", fgColor=colour) for colour in ("FFE7E6E6", "FFFFE699"))
_BOX = Border(*[Side("thin", color="FFBFBFBF")] * 4)


class UnsafeError(Exception):
    """Why the teacher's workbook cannot be brought up to date."""


class Written(NamedTuple):
    """What we last put on the sheet: the `texts` of the headings and the means, and the `places` of the columns."""

    layout: MarksLayout
    title: str
    texts: dict[str, str]
    places: dict[str, int]

    def renamed(self, ids: dict[str, str]) -> "Written":
        """With other `ids` for some problems."""
        layout = self.layout.renamed(ids)
        keys = {old.key: new.key for old, new in zip(self.layout.columns, layout.columns, strict=True)}
        texts = {keys.get(key, key): text for key, text in self.texts.items()}
        return Written(layout, self.title, texts, {keys.get(key, key): j for key, j in self.places.items()})


class MarksSheet:
    """`top` is the row of the headings, `places` has the columns by their keys, and `means` the rows of the means."""

    def __init__(self, sheet: Any, was: Written, top: int, places: dict[str, int], means: dict[str, int]) -> None:
        self.sheet, self.was, self.top, self.places, self.means = sheet, was, top, places, means
        self._width: int = sheet.max_column
        labels = {folded(name): name for name in was.layout.rows}
        below = range(top + 1, sheet.max_row + 1) if labels else ()
        # Each student's row with its variant. One who got a spare sheet may share the label with the spare's row.
        self.rows = {row: labels[text] for row in below if (text := folded(self._cell(row, VARIANT).value)) in labels}

    def update(self, layout: MarksLayout) -> Written:
        words = Catalogue(layout.lang)
        texts = layout.headings(words)
        earlier_total, earlier_rows = self._totals(), list(self.rows)
        for key, heading in texts.items():
            self._head(key, heading)
        added = [self._add_row(name) for name in layout.rows if name not in self.was.layout.rows]
        for row, name in self.rows.items():
            self._name(row, layout, name)
        if TOTAL in self.places:
            self._total(layout, earlier_total)
        self._fill_down(layout, earlier_rows, added)
        for column in layout.columns:
            self._limit(column, added, words)
        texts |= {key: words.plain(f"marks.{key}") for key in MEANS}
        self._average(layout, texts)
        self._widen_filters()
        return Written(layout, self.sheet.title, texts, self.places)

    def doubtful(self, layout: MarksLayout) -> list[str]:
        """Colour the marks that were given for another exercise, other points or another name, and say where."""
        cells = []
        for row, name in self.rows.items():
            old, new = self.was.layout.rows[name], layout.rows[name]
            for column in self.was.layout.columns:
                cell, stamp = self._cell(row, column.key), new.stamps.get(column.problem)
                if cell.value is not None and stamp and (stamp, new.name) != (old.stamps.get(column.problem), old.name):
                    cell.fill = _YELLOW
                    cells.append(cell.coordinate)
        return cells

    def own_totals(self, layout: MarksLayout) -> list[str]:
        """The cells of the total that hold something of the teacher's."""
        cells = [self._cell(row, TOTAL) for row in self.rows if TOTAL in self.places]
        return [cell.coordinate for cell in cells if cell.value != _sum(self._counted(layout), cell.row)]

    def _cell(self, row: int, key: str) -> Any:
        return self.sheet.cell(row, self.places[key])

    def _counted(self, layout: MarksLayout) -> list[int]:
        return [self.places[column.key] for column in layout.counted]

    def _head(self, key: str, heading: str) -> None:
        if key not in self.was.texts:
            filled = (cell.column for row in self.sheet.iter_rows() for cell in row if cell.value is not None)
            self.places[key] = max(filled, default=0) + 1
            cell = self._cell(self.top, key)
            cell.font, cell.fill, cell.border = _BOLD, _GREY, _BOX
            cell.alignment = Alignment("left" if key in _WIDTHS else "center", "top", wrap_text=True)
            self.sheet.column_dimensions[cell.column_letter].width = _WIDTHS.get(key, 13)
            for row in self.rows:
                self._cell(row, key).border = _BOX
        changed = key in self.places and _write(self._cell(self.top, key), heading, self.was.texts.get(key))
        if changed and self.sheet.tables:
            raise UnsafeError("its headings must change, and they belong to a table")

    def _add_row(self, name: str) -> int:
        below = count(next(reversed(self.rows), self.top) + 1)
        row = next(k for k in below if all(self.sheet.cell(k, j + 1).value is None for j in range(self._width)))
        self.rows[row] = name
        for key in self.places:
            self._cell(row, key).border = _BOX
        _write(self._cell(row, VARIANT), name)
        return row

    def _name(self, row: int, layout: MarksLayout, name: str) -> None:
        """The student as the roster has them, struck out if they left."""
        old, new = self.was.layout.rows.get(name), layout.rows[name]
        for key in (key for key in (VARIANT, STUDENT_ID, NAME) if key in self.places):
            cell = self._cell(row, key)
            if key != VARIANT and (not old or getattr(old, key) != getattr(new, key)):
                _write(cell, getattr(new, key), old and getattr(old, key))
            if old and bool(old.stamps) != bool(new.stamps):
                font = copy(cell.font)
                font.strike = not new.stamps
                cell.font = font

    def _totals(self) -> set[str]:
        """Our formula without its row, as a spreadsheet has moved it with the columns, and as a script has not."""
        counted = self.was.layout.counted
        return {
            _rowless(_sum([places[column.key] for column in counted], 1)) for places in (self.places, self.was.places)
        }

    def _total(self, layout: MarksLayout, ours: set[str]) -> None:
        for row, name in self.rows.items():
            cell = self._cell(row, TOTAL)
            if name not in self.was.layout.rows or _rowless(cell.value) in ours:
                cell.value = _sum(self._counted(layout), row)
            if name not in self.was.layout.rows:
                cell.font = _BOLD

    def _fill_down(self, layout: MarksLayout, rows: Sequence[int], added: Sequence[int]) -> None:
        """A formula that all students have, such as the teacher's for a grade, goes to the late ones too."""
        points = {self.places[column.key] for column in layout.columns}
        for j in set(range(1, self._width + 1)) - points if rows else ():
            model = self.sheet.cell(rows[-1], j)
            if model.data_type != "f" or not isinstance(model.value, str):
                continue
            moved = Translator(model.value, model.coordinate).translate_formula
            if moved(row_delta=1) != model.value and all(
                _rowless(self.sheet.cell(row, j).value) == _rowless(model.value) for row in rows
            ):
                for row in added:
                    cell = self.sheet.cell(row, j, moved(row_delta=row - model.row))
                    cell.number_format = model.number_format

    def _limit(self, column: PointsColumn, added: Sequence[int], words: Catalogue) -> None:
        """Have the cells accept only possible points. A rule stays as it is while the points do."""
        j, rules = self.places[column.key], self.sheet.data_validations.dataValidation
        first = f"{letter(j)}{min(self.rows, default=self.top)}"
        rule = next((rule for rule in rules if first in rule), None) if column in self.was.layout.columns else None
        if rule is None:
            for other in rules:
                other.sqref = MultiCellRange([part for cells in other.sqref.ranges for part in _without(cells, j)])
            rules[:] = [*(other for other in rules if other.sqref), rule := _rule(column.most, words)]
            added = list(self.rows)
        for low, high in _runs(added):
            rule.add(f"{letter(j)}{low}:{letter(j)}{high}")

    def _average(self, layout: MarksLayout, texts: dict[str, str]) -> None:
        """Over the students, and the rows that the teacher has put among them, unless those compute something."""
        points = [self.places[column.key] for column in layout.columns]
        span = range(self.top + 1, max(self.rows, default=self.top + 1) + 1)
        runs = _runs(k for k in span if k in self.rows or all(self.sheet.cell(k, j).data_type != "f" for j in points))
        for key, row in self.means.items():
            _write(self._cell(row, VARIANT), texts[key], self.was.texts.get(key))
        if not (mean := self.means.get("mean")):
            return
        for j in [*points, *filter(None, [self.places.get(TOTAL)])]:
            cells = ",".join(f"{letter(j)}${low}:{letter(j)}${high}" for low, high in runs)
            _show_mean(self.sheet.cell(mean, j), _unless_empty("AVERAGE", cells))
        if whole := self.means.get("problem_mean"):
            parts = {
                problem: [self.places[one.key] for one in layout.columns if one.problem == problem and one.part]
                for problem in layout.problems
            }
            self.sheet.row_dimensions[whole].hidden = not any(parts.values())
            for places in filter(None, parts.values()):
                _show_mean(self.sheet.cell(whole, places[0]), _sum(places, mean))

    def _widen_filters(self) -> None:
        """So that the teacher's filter or table sorts the new rows and columns too."""
        bottom, right = max(self.rows, default=self.top), max(self.places.values())
        tables = list(self.sheet.tables.values())
        for area in (self.sheet.auto_filter, *tables, *(table.autoFilter for table in tables)):
            if area and area.ref and (cells := CellRange(area.ref)).min_row == self.top:
                cells.expand(down=max(0, bottom - cells.max_row), right=0 if tables else max(0, right - cells.max_col))
                area.ref = cells.coord


def _write(cell: Any, text: str, before: str | None = None) -> bool:
    """Put text that no spreadsheet takes for a formula or a number, over nothing or `before`. True if it changed."""
    if folded(cell.value or "") not in ("", folded(before or "")) or cell.value == text:
        return False
    cell.value, cell.number_format = text or None, "@"
    if text:
        cell.data_type, cell.quotePrefix = "s", text[0] in "=+-@"
    return True


def _show_mean(cell: Any, formula: str) -> None:
    if cell.value is None or str(cell.value).startswith("=IF(COUNT("):
        cell.value, cell.number_format = formula, "0.00"


def _unless_empty(function: str, cells: str) -> str:
    """Empty text is no number, so an absent student counts in no mean."""
    return f'=IF(COUNT({cells})=0,"",{function}({cells}))'


def _sum(columns: Iterable[int], row: int) -> str:
    return _unless_empty("SUM", ",".join(f"{letter(low)}{row}:{letter(high)}{row}" for low, high in _runs(columns)))


def _rowless(formula: object) -> str:
    """Also as LibreOffice saves it, with D4 for D4:D4."""
    return re.sub(r"\b([A-Z]+):\1\b", r"\1", re.sub(r"(?<=[A-Z])\d+", "", str(formula)))


def _runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and the last of each stretch of consecutive numbers."""
    groups = (list(group) for _, group in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]))
    return [(group[0][1], group[-1][1]) for group in groups]


def _without(cells: CellRange, column: int) -> Iterator[CellRange]:
    for low, high in _runs(set(range(cells.min_col, cells.max_col + 1)) - {column}):
        yield CellRange(min_col=low, max_col=high, min_row=cells.min_row, max_row=cells.max_row)


def _rule(most: str | None, words: Catalogue) -> DataValidation:
    refusal = (
        words.plain("marks.refusal.limited", most=Decimal(most)) if most else words.plain("marks.refusal.unlimited")
    )
    return DataValidation(
        type="decimal",
        operator="between" if most else "greaterThanOrEqual",
        formula1="0",
        formula2=most,
        allow_blank=True,
        showErrorMessage=True,
        errorTitle=words.plain("marks.refusal.title"),
        error=refusal,
    )
