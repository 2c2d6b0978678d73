"""Formulas as MathML Core, which browsers set without a script or a font of ours.

What Core lacks, such as a matrix's rules, is left to the classes that templates/practice/blocks.css describes.
"""

import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from html import escape
from itertools import groupby

from simplexam.document import formula as f
from simplexam.render.flow import edges
from simplexam.render.literal import clean

_OPERATORS = {
    "sign": 'lspace="0" rspace="0"',
    "binary": 'form="infix"',
    "relation": 'form="infix"',
    "open": 'stretchy="false"',
    "close": 'stretchy="false"',
    "punctuation": 'form="infix"',
    "operator": 'lspace="0" rspace="0.17em"',
}
_ACCENTS = {"hat": "ˆ", "tilde": "˜", "vec": "→"}
_ALPHABETS = {"mathbb": "DOUBLE-STRUCK", "mathcal": "SCRIPT"}
_UPRIGHT = ("mathrm", "mathbf", "mathsf", "operatorname")


@lru_cache(f.CACHE_SIZE)
def to_mathml(tex: str, *, display: bool = False, breakable: bool = False) -> str:
    """No browser breaks a formula between lines, so a `breakable` one comes in pieces."""
    nodes, start = f.parse(tex), '<math displaystyle="true">' if display else "<math>"
    if len(nodes) == 1:
        # A relation that stands alone in a sentence has nothing to be set off from.
        nodes = (f.Group(nodes),)
    return "<wbr>".join(f"{start}{_nodes(piece)}</math>" for piece in (_pieces(nodes) if breakable else [nodes]))


def _pieces(nodes: f.Nodes) -> Iterator[f.Nodes]:
    """Each ends in an operator or a comma outside brackets."""
    start = depth = 0
    for k, node in enumerate(nodes[:-1], 1):
        depth += (f.role(node) == "open") - (f.role(node) == "close")
        if depth <= 0 and k - start > 2 and f.role(node) in ("binary", "relation", "punctuation"):
            yield nodes[start:k]
            start = k
    yield nodes[start:]


def _nodes(nodes: f.Nodes, style: str = "") -> str:
    parts = []
    for is_number, run in groupby(nodes, _is_digit):
        if is_number:
            parts.append(f"<mn>{''.join(node.glyph for node in run if isinstance(node, f.Symbol))}</mn>")
        else:
            parts += [_node(node, style) for node in run]
    return "".join(parts)


def _row(nodes: f.Nodes, style: str = "") -> str:
    is_one = len(nodes) == 1 or (nodes and all(map(_is_digit, nodes)))
    return _nodes(nodes, style) if is_one else f"<mrow>{_nodes(nodes, style)}</mrow>"


def _is_digit(node: f.Node) -> bool:
    return isinstance(node, f.Symbol) and node.glyph.isdigit()


def _node(node: f.Node, style: str) -> str:
    match node:
        case f.Symbol(glyph, "plain") | f.Group((f.Symbol(glyph),)) if not glyph.isdigit():
            return _letter(glyph, style)
        case f.Symbol(glyph, "plain"):
            return f"<mn>{glyph}</mn>"
        case f.Symbol(glyph, role):
            return f"<mo {_OPERATORS[role]}>{escape(glyph)}</mo>"
        case f.Words(literal, slanted):
            words = escape(clean(literal)).replace(" ", "\u00a0")
            return f'<mtext class="mathit">{words}</mtext>' if slanted else f"<mtext>{words}</mtext>"
        case f.Gap(ems):
            return f'<mspace width="{ems:g}em"></mspace>'
        case f.Group(body):
            return _row(body, style)
        case f.Quotient(command, above, below):
            size = {"dfrac": ' displaystyle="true"', "tfrac": ' displaystyle="false"'}.get(command, "")
            return f"<mfrac{size}>{_row(above, style)}{_row(below, style)}</mfrac>"
        case f.Scripts(base, below, above, primes):
            # A font's prime is small and raised already.
            primed = _row((base, *[f.Symbol("′")] * primes), style)
            tag = "msubsup" if below and above else "msub" if below else "msup"
            scripts = "".join(_row(script, style) for script in (below, above) if script)
            return f"<{tag}>{primed}{scripts}</{tag}>" if scripts else primed
        case f.Fenced(left, body, right):
            opening, closing = (f"<mo>{fence}</mo>" if fence else "" for fence in (left, right))
            return f"<mrow>{opening}{_nodes(body, style)}{closing}</mrow>"
        case f.Styled("sqrt", body):
            return f"<msqrt>{_nodes(body, style)}</msqrt>"
        case f.Styled(command, body) if command in _ACCENTS:
            return f'<mover accent="true">{_row(body, style)}<mo stretchy="false">{_ACCENTS[command]}</mo></mover>'
        case f.Styled(command, body):
            inner = command if command in (*_ALPHABETS, *_UPRIGHT) else style
            return f'<mrow class="{command}">{_nodes(body, inner)}</mrow>'
        case f.Matrix():
            return _matrix(node)


def _letter(glyph: str, style: str) -> str:
    if style in _ALPHABETS and glyph.isascii() and glyph.isalpha():
        name = f"{_ALPHABETS[style]} {'CAPITAL' if glyph.isupper() else 'SMALL'} {glyph.upper()}"
        try:
            glyph = unicodedata.lookup(f"MATHEMATICAL {name}")
        except KeyError:
            # ℝ and a few others were in Unicode before the rest.
            glyph = unicodedata.lookup(name)
    upright = style in _UPRIGHT or "Α" <= glyph <= "Ω"
    return f'<mi mathvariant="normal">{glyph}</mi>' if upright else f"<mi>{escape(glyph)}</mi>"


def _matrix(matrix: f.Matrix) -> str:
    """Its brackets are borders: without a mathematical font, which many phones lack, a bracket does not stretch."""
    width = max(map(len, matrix.rows), default=0)
    columns = matrix.columns or "c" * matrix.rule + "|" * bool(matrix.rule) + "c" * width
    columns = "rl" * width if columns == f.ALIGNED else columns
    ruled = {len(columns[:k].replace("|", "")) for k, letter in enumerate(columns) if letter == "|"}
    sides = edges(ruled, width, " before", " after")
    aligns, rows = columns.replace("|", ""), []
    for row, rules in zip(matrix.rows, edges(matrix.lines, len(matrix.rows), " above", " below"), strict=True):
        cells = (f'<mtd class="{aligns[j]}{rules}{sides[j]}">{_nodes(entry)}</mtd>' for j, entry in enumerate(row))
        rows.append(f"<mtr>{''.join(cells)}</mtr>")
    look = {"": "bracketed", f.ALIGNED: "aligned"}.get(matrix.columns, "array")
    return f'<mrow class="{look}"><mtable>{"".join(rows)}</mtable></mrow>'
