"""Running text and formulas as Typst markup."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate, groupby

from simplexam.document import formula as f
from simplexam.document.text import Emphasis, Math, Text, spelt_out
from simplexam.render import flow
from simplexam.render.literal import clean

# An ordinary atom of no size, like {} in TeX.
_NOTHING = "#box();"
_STYLES = {"bar": "macron", "mathbb": "bb", "mathrm": "upright", "vec": "arrow", "mathit": "italic", "mathcal": "cal"}
_STYLES |= {"boldsymbol": "bold"}
_UPRIGHT = {"mathbf": "bold", "mathsf": "sans", "operatorname": "op"}
_FRACTIONS = {"frac": "{}", "tfrac": "inline({})", "dfrac": "display({})"}
# A left-to-right mark after Hebrew or Arabic words keeps the ID and the page number on their own side of them.
_LETTERS = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RIGHT_TO_LEFT = re.compile(f"[{_LETTERS}](?:[^A-Za-z(]*[{_LETTERS}])?")


@lru_cache(f.CACHE_SIZE)
def string(literal: str) -> str:
    """A string literal, in which nothing is markup."""
    return '"' + _RIGHT_TO_LEFT.sub("\\g<0>\u200e", clean(literal)).replace("\\", "\\\\").replace('"', '\\"') + '"'


def inline(text: Text, *, running: bool = False) -> str:
    """In `running` text a short formula stays on one line. A box would push the lines apart at a fraction."""
    parts = []
    for span in spelt_out(text):
        if isinstance(span, Math):
            parts.append(_in_a_sentence(span.tex) if running else f"${maths(span.tex)}$")
        elif isinstance(span, Emphasis) and span.slanted:
            parts.append(f"#emph[{inline(span.text)}]")
        elif isinstance(span, Emphasis):
            # As in LaTeX, a formula is not made bold: a bold letter is another symbol.
            for is_formula, run in groupby(span.text, lambda inner: isinstance(inner, Math)):
                written = inline(tuple(run))
                parts.append(written if is_formula else f"#strong[{written}]")
        else:
            parts.append("#" + string(span))
    return run_together(parts)


@lru_cache(f.CACHE_SIZE)
def _in_a_sentence(tex: str) -> str:
    if flow.may_overrun(tex):
        return f"#within-line(${maths(tex)}$);"
    if flow.stays_on_one_line(tex):
        return f'$class("normal", {maths(tex)})$' if "frac" in tex else f"#box(${maths(tex)}$);"
    return f"${maths(flow.unbroken(tex))}$"


def run_together(parts: Iterable[str]) -> str:
    """Pieces of markup, with neighbouring strings made one: Typst's work grows with their number."""
    whole: list[str] = []
    for part in filter(None, parts):
        if whole and whole[-1].endswith('"') and part.startswith('#"'):
            whole[-1] = whole[-1][:-1] + part[2:]
        else:
            whole.append(part)
    return "".join(whole)


@lru_cache(f.CACHE_SIZE)
def maths(tex: str) -> str:
    return _row(f.parse(tex))


def _row(nodes: f.Nodes) -> str:
    pieces: list[str] = []
    for digits, run in groupby(nodes, lambda node: isinstance(node, f.Symbol) and node.glyph.isdigit()):
        spelt = [_node(node) for node in run]
        pieces += ["".join(spelt)] if digits else spelt
    return _joined(pieces) or _NOTHING


def _joined(pieces: list[str]) -> str:
    row = ""
    for piece in pieces:
        # Typst would print a space that stands beside text or a box.
        row += piece if not row or piece[0] == "#" or row.endswith(");") else " " + piece
    return row


def _node(node: f.Node) -> str:
    match node:
        case f.Symbol():
            return _symbol(node)
        case f.Words(literal, slanted):
            return f"#words(slanted({string(literal)}));" if slanted else f"#words({string(literal)});"
        case f.Gap(ems):
            # Unlike `h`, a box adds to the space after a comma, as in TeX.
            return f"#box(width: {ems}em);"
        case f.Group((f.Words() as words,)):
            return _node(words)
        case f.Group(body):
            return f'class("normal", {_row(body)})' if body else _NOTHING
        case f.Quotient(command, above, below):
            return _FRACTIONS[command].format(f"frac({_row(above)}, {_row(below)})")
        case f.Scripts(base, below, above, primes):
            marks = [f"primes(#{primes})"] * bool(primes)
            scripts = [f"b: {_row(below)}"] if below else []
            if above or primes:
                scripts.append(f"{'tr' if primes else 't'}: {' '.join(marks + ([_row(above)] if above else []))}")
            return f"attach({', '.join([_node(base), *scripts])})"
        case f.Fenced(left, body, right):
            return f"lr({_joined([_fence(left, 'opening'), _row(body), _fence(right, 'closing')])})"
        case f.Styled("boxed", body):
            return f"#framed(${_row(body)}$);"
        case f.Styled(command, body) if command in _UPRIGHT:
            return f"{_UPRIGHT[command]}(upright({_row(body)}))"
        case f.Styled(command, body):
            return f"{_STYLES.get(command, command)}({_row(body)})"
        case f.Matrix() if node.columns:
            return _array(node)
        case f.Matrix(rows, rule):
            gap = "row-gap: #0.4em, " if f.has_fraction((node,)) else ""
            gap += f"augment: #(vline: {rule}, stroke: 0.4pt), " if rule else ""
            # Without `display`, a matrix in a line of text would be set in small type.
            return f"display(mat({gap}{'; '.join(', '.join(_row(entry) for entry in row) for row in rows)}))"


def _array(array: f.Matrix) -> str:
    """A table on the axis of the formula. Typst's own matrix has one alignment, and misplaces lines at its edges."""
    width, aligned = max(map(len, array.rows), default=1), array.columns == f.ALIGNED
    letters = ("rl" * width)[:width] if aligned else array.columns.replace("|", "")
    ways = "".join(f"{flow.ALIGNMENTS[letter]} + horizon, " for letter in letters)
    options = [f"columns: {len(letters)}", f"align: ({ways})"]
    if aligned:
        options.append(f"gap: 0pt, row-gutter: 0.2em, column-gutter: ({'0em, 1em, ' * width})")
    else:
        options.append(f"gap: 0.45em, spare: {0.1 if f.has_fraction((array,)) else 0}em")
    options += [f"vline(x: {j})" for j in accumulate(map(len, array.columns.split("|")[:-1]))]
    options += [f"hline(y: {i})" for i in array.lines]
    for row in array.rows:
        cells = map(_row, row + ((),) * (len(letters) - len(row)))
        options += [f"$display({cell})$" if aligned else f"${cell}$" for cell in cells]
    return f"#box(baseline: (at: horizon, shift: -0.25em), tableau({', '.join(options)}));"


def _fence(glyph: str, side: str) -> str:
    return f'class("{side}", \\{glyph})' if glyph in ("|", "‖") else _escaped(glyph) if glyph else _NOTHING


def _symbol(symbol: f.Symbol) -> str:
    glyph = _escaped(symbol.glyph)
    if symbol.glyph == "…":
        return '#box(inset: (x: 0.17em), text(tracking: 0.17em, "..."));'
    if symbol.role == "sign" or symbol.glyph in "|‖/.⋯⋮⋱⊤□✓!?%∀∃∄¬":
        return f'class("normal", {glyph})'
    if symbol.role == "binary" and symbol.glyph not in "⋅×":
        return f'class("binary", {glyph})'
    return glyph


def _escaped(glyph: str) -> str:
    return glyph if glyph.isalnum() else "\\" + glyph
