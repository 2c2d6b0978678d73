"""A wide tableau gives up its margin before it is shrunk."""

import re
from functools import lru_cache

from simplexam.document.blocks import Block, Cell, Table, listed
from simplexam.document.text import Math

# In ems: a tenth more than a line of A4 at 11 points, as shrinking by so little does no harm.
LINE = 48
_PADDING = 1.1
_SMALL = re.compile(r"\\frac\{(\d+)\}\{(\d+)\}|[_^]\{([^{}]*)\}")


def fitted(table: Table, line: float = LINE) -> list[Block]:
    """The table, or if it is too wide, the table with its row operations in a line below."""
    ruled = table.ruled_columns
    if ruled is None or sum(_PADDING + max(map(_width, column)) for column in zip(*table.rows, strict=True)) <= line:
        return [table]
    notes = [
        span.tex.replace(r"\frac", r"\tfrac")
        for row in table.rows
        for span in row[ruled].text
        if isinstance(span, Math)
    ]
    return [without_margin(table), listed(*notes)]


def without_margin(table: Table) -> Table:
    """A tableau without its row operations. A dictionary has its ratios there, and keeps them."""
    if (ruled := table.ruled_columns) is None or table.tight:
        return table
    return table._replace(rows=tuple(row[:ruled] for row in table.rows), align=table.align[:ruled], ruled_columns=None)


def _width(cell: Cell) -> float:
    return sum(_formula_width(span.tex) if isinstance(span, Math) else 2.2 for span in cell.text)


@lru_cache(4096)
def _formula_width(tex: str) -> float:
    small = sum(0.4 * max(map(len, parts)) + 0.2 for parts in _SMALL.findall(tex))
    rest = re.sub(r"\\div", ":", re.sub(r"\\(?:left|right|text\w*)|[{}']", "", _SMALL.sub("", tex)))
    return small + sum(0.22 if c == " " else 0.5 if c.isdigit() or c.islower() else 0.8 for c in rest)
