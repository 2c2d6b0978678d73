"""Which cells of a table are its title and notes, which its names, and which its numbers."""

import re
from collections.abc import Sequence

from simplexam.model.errors import InputError
from simplexam.readers.costs.cells import is_prose
from simplexam.readers.costs.words import CAPTION, HEADING, MARGIN, NUMBER, counts, is_entry, is_series, plain, says
from simplexam.readers.tables import Row
from simplexam.readers.tokens import quoted


class CostLayout:
    """`rows` hold only the numbers. `header` and `labels` name the columns and the rows; `around` is the other text."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = list(rows)
        self.around: list[str] = []
        self.header: list[str] = []
        self.labels: list[str] = []
        self._take_prose()
        indent = min(next(j for j, cell in enumerate(row.cells) if cell) for row in self.rows)
        self.rows = [row._replace(cells=row.cells[indent:]) for row in self.rows]
        self._take_header()
        if self.width > 1 and self._has_labels():
            self._take_labels()
        if len(self.header) > self.width:
            raise InputError(f"the column {quoted(self.header[self.width])} has no numbers")
        if len(self.header) < self.width - 1:
            self.around, self.header = [*self.around, _text(self.header)], []

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.rows)

    def _take_prose(self) -> None:
        rows = self.rows
        while len(rows) > 1 and is_prose(rows[0]):
            self.around.append(_text(rows.pop(0).cells))
        while len(rows) > 1 and _is_note(rows[-1]):
            self.around.append(_text(rows.pop().cells))

    def _take_header(self) -> None:
        """Of several rows, as merged cells leave them, the most varied has the names; another may head the supplies."""
        rows = self.rows
        heads: list[list[str]] = []
        while len(rows) > 1 and _is_header(rows) and not (heads and _has_amounts(rows[0].cells)):
            heads.append(list(rows.pop(0).cells))
        self.header = max(reversed(heads), key=lambda cells: len({*cells[1:], ""}), default=[])
        self.around += [_text(cells) for cells in heads if cells != self.header]
        for cells in heads:
            self.header += cells[len(self.header) :]

    def _has_labels(self) -> bool:
        header, first = self.header, [row.cells[0] for row in self.rows]
        if not first[-1] or says(MARGIN, first[-1]) or (header and not header[0]):
            return True
        if header and not is_series(header[:2]) and re.fullmatch(HEADING, plain(header[0])):
            return True
        if header and counts(first):
            return len(header) < self.width or (len(first) > 2 and not is_series(header[:2]))
        return not any(NUMBER.fullmatch(cell) for cell in first[:-1] or first) and not all(map(is_entry, first))

    def _take_labels(self) -> None:
        rows, header = self.rows, self.header
        if is_entry(rows[-1].cells[0]) and not is_entry(rows[0].cells[0]) and len(rows[-1].cells) < self.width - 1:
            # Lined up with spaces, the demands have lost the empty cell before them.
            rows[-1] = rows[-1]._replace(cells=("", *rows[-1].cells))
        self.labels = [row.cells[0] for row in rows]
        self.rows = [row._replace(cells=row.cells[1:]) for row in rows]
        if not header or not header[0] or len(header) > self.width or self._lacks_its_last_name():
            self.around, self.header = [*self.around, *header[:1]], header[1:]

    def _lacks_its_last_name(self) -> bool:
        """Whether the header stops before the supplies, rather than starts after the labels."""
        has_corner = len(self.rows[-1].cells) >= len(self.rows[0].cells)
        return len(self.header) == self.width and not has_corner and not says(MARGIN, self.header[-1])


def _is_header(rows: Sequence[Row]) -> bool:
    """One mistyped number does not make a row of costs a header, nor do the costs 1, 2, 3 in a square table."""
    corner, *cells = rows[0].cells
    if not corner or re.fullmatch(r"\w+ ?\\ ?\w+", corner) or (cells and says(MARGIN, cells[-1])):
        return True
    if counts(rows[0].cells):
        below = [row.cells[0] for row in rows[1:3]]
        is_short = len(rows[0].cells) < min(len(row.cells) for row in rows[1:3])
        return is_short and (counts(below) or not is_entry(below[0]))
    if counts(cells) and not is_entry(corner):
        is_a_row = len(rows) == len(cells) or is_series([row.cells[0] for row in rows[:2]])
        return bool(re.fullmatch(HEADING, plain(corner))) or (len(cells) > 2 and not is_a_row)
    return not any(map(NUMBER.fullmatch, cells)) and not all(map(is_entry, filter(None, cells)))


def _has_amounts(cells: Sequence[str]) -> bool:
    numbers = [cell for cell in cells[1:] if cell[:1].isdigit()]
    return bool(numbers) and not (counts(numbers) and not cells[0])


def _is_note(row: Row) -> bool:
    """A short name with no numbers after it is no note, but a row that has lost them."""
    text = _text(row.cells)
    is_words = is_prose(row) or not any(is_entry(cell) or cell[:1].isdigit() for cell in row.cells)
    return (
        is_words and not is_entry(text) and (text.count(" ") > 1 or bool(re.match(f"min|max|{CAPTION}", plain(text))))
    )


def _text(cells: Sequence[str]) -> str:
    return " ".join(filter(None, cells))
