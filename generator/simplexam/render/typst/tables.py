"""Tables as Typst code.

A `grid` suits any table, but Typst lays out each of its cells three times. A `lined` table looks the same and takes a
fifth of the time: it is a paragraph for each column, so its rows must be equally high.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from simplexam.document import formula as f
from simplexam.document.blocks import Cell, Table
from simplexam.document.text import Emphasis, Math, Text, spelt_out
from simplexam.render import flow
from simplexam.render.typst.text import inline, run_together, string

_NEW_LINE = '#"\\n"'
# With the spaces that a formula gives them. The functions are in the set-up.
_SIGNS = {"{}+{}": "#plus-sign;", "{}-{}": "#minus-sign;", "{}={}": "#equals-sign;"}


def has_even_rows(table: Table) -> bool:
    """Whether a table that neither wraps nor breaks can be `lined`."""
    return not table.cell_size and all(_is_low(cell.text) for row in table.rows for cell in row)


def grid(table: Table, columns: str = "") -> str:
    level = "top" if "p" in table.align else "horizon"
    options = [
        f"columns: {columns or len(table.align)}",
        f"align: ({''.join(f'{flow.ALIGNMENTS[align]} + {level}, ' for align in table.align)})",
        *_spacing(table),
        *(f"vline(x: {j})" for j in sorted(table.rules_before) if j <= len(table.align)),
    ]
    rule = f"hline(end: {flow.ruled_columns(table)})"
    rows = []
    for i, row in enumerate(table.rows):
        least = table.cell_size[0] if table.cell_size and i == 0 else 0
        cells = [
            _cell(cell, least if align != "p" else 0, not j)
            for j, (cell, align) in enumerate(zip(row, table.align, strict=True))
        ]
        above = [rule] if i == 0 and 0 in table.rules_above else []
        rows.append(", ".join(above + cells + [rule] * (i + 1 in table.rules_above)))
    if table.long:
        rows[0] = f"grid.header({rows[0]})"
    return "tableau(\n  " + ",\n  ".join([", ".join(options), *rows]) + ",\n)"


def _spacing(table: Table) -> list[str]:
    options = ["gap: 0pt"] * table.tight
    if table.cell_size:
        options.append(f"spare: {max(table.cell_size[1], 0.6) / 2:.3f}cm - 0.65em")
    elif table.tight:
        options.append(f"spare: {0.125 if flow.has_fractions(table) else 0}em")
    return options


@lru_cache(f.CACHE_SIZE)
def _cell(cell: Cell, least_width: float, first: bool) -> str:
    # An empty row would have no height.
    content = f"[{_markup(cell.text) or '#sym.zws' * first}]"
    if least_width:
        content = f"least({least_width:.2f}cm, {content})"
    return {"plain": content, "line": f"shade({content})", "pivot": f"pivot({content})"}[cell.mark]


def _markup(text: Text) -> str:
    """Most cells hold an integer or a sign, which look the same as plain text and cost far less than a formula."""
    match text:
        case (Math(tex),) if tex.removeprefix("-").isdecimal() and tex.isascii():
            return "#" + string(tex.replace("-", "−"))
        case (Math(tex),) if tex in _SIGNS:
            return _SIGNS[tex]
    return inline(text)


def lined(table: Table) -> str:
    """Neighbouring columns with the same shaded rows and the same horizontal lines make a group."""
    columns, ruled = list(zip(*table.rows, strict=True)), flow.ruled_columns(table)
    lines = [i for i in sorted(table.rules_above) if i <= len(table.rows)]
    groups = []
    for (shaded, has_lines), members in groupby(range(len(columns)), lambda j: (_shaded(columns[j]), j < ruled)):
        parts = []
        for j in members:
            body = run_together([part for cell in columns[j] for part in (_NEW_LINE, _line(cell))][1:])
            parts += ["none"] * (j in table.rules_before)
            parts.append(f"({flow.ALIGNMENTS[table.align[j]]}, [{body}])")
            parts += ["none"] * (j + 1 == len(columns) and j + 1 in table.rules_before)
        groups.append(f"({shaded}, {tuple(lines * has_lines)},\n    " + ",\n    ".join(parts) + ")")
    return "lined(" + ",\n  ".join([", ".join([str(len(table.rows)), *_spacing(table)]), *groups]) + ")"


def _shaded(column: Sequence[Cell]) -> tuple[int, ...]:
    """The rows at which shading starts and stops, in turn."""
    marked = [False, *(cell.mark != "plain" for cell in column), False]
    return tuple(i for i in range(len(column) + 1) if marked[i] != marked[i + 1])


@lru_cache(f.CACHE_SIZE)
def _line(cell: Cell) -> str:
    return f"#ringed[{_markup(cell.text)}];" if cell.mark == "pivot" else _markup(cell.text)


@lru_cache(f.CACHE_SIZE)
def _is_low(text: Text) -> bool:
    """Whether the text keeps to about the height of a plain fraction."""
    return all(
        _is_low(span.text) if isinstance(span, Emphasis) else isinstance(span, str) or _are_low(f.parse(span.tex))
        for span in spelt_out(text)
    )


def _are_low(nodes: f.Nodes, *, flat: bool = False) -> bool:
    """Nothing `flat` has a fraction, a script or a bracket."""

    def is_low(node: f.Node) -> bool:
        match node:
            case f.Symbol() | f.Words() | f.Gap():
                return not flat or f.role(node) not in ("operator", "open", "close")
            case f.Group(body) | f.Styled("mathbf" | "mathrm" | "operatorname", body):
                return _are_low(body, flat=flat)
            case f.Styled("bar", body):
                return not flat and _are_low(body, flat=True)
            case f.Quotient("frac" | "tfrac", above, below):
                return not flat and _are_low(above + below, flat=True)
            case f.Scripts(base, below, above, _):
                return not flat and _are_low((base, *(below or ()), *(above or ())), flat=True)
        return False

    return all(map(is_low, nodes))
