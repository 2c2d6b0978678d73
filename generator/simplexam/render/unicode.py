"""Formulas and running text as plain Unicode."""

import re
from functools import lru_cache
from itertools import zip_longest

from simplexam.document import formula as f
from simplexam.document.text import Emphasis, Math, Text, spelt_out
from simplexam.render.literal import clean

_BELOW = dict(zip("0123456789+−=()aehijklmnoprstuvx,", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ,", strict=True))
_ABOVE = dict(zip("0123456789+−=()ikn⊤T∗′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱᵏⁿᵀᵀ*′", strict=True))
_ACCENTS = {"bar": "\u0304", "overline": "\u0305", "hat": "\u0302", "tilde": "\u0303", "vec": "\u20d7"}
_AROUND = {"boxed": "[{}]", "sqrt": "√({})", "operatorname": "{} "}
_BLACKBOARD = str.maketrans("RNZQC", "ℝℕℤℚℂ")
# These look-alikes are in more fonts.
_COMMON = {"⋅": "·", "∣": "|"}
# A space that merges with its neighbours.
_SOFT = "\0"


def plain(text: Text) -> str:
    """A text on one line, without any markup."""
    return "".join(
        to_unicode(span.tex)
        if isinstance(span, Math)
        else plain(span.text)
        if isinstance(span, Emphasis)
        else clean(span)
        for span in spelt_out(text)
    )


@lru_cache(f.CACHE_SIZE)
def to_unicode(tex: str) -> str:
    """A formula on one line. The rows of a matrix are parted by semicolons."""
    nodes = f.parse(tex)
    # A relation that stands alone in a sentence has nothing to be set off from.
    return spell(nodes).strip() if len(nodes) == 1 and f.role(nodes[0]) == "relation" else spell(nodes)


def spell(nodes: f.Nodes) -> str:
    line = ""
    for node, following in zip_longest(nodes, nodes[1:]):
        piece = _node(node)
        role = f.role(node)
        if role in ("binary", "relation"):
            piece = f"{_SOFT}{piece}{_SOFT}"
        elif following is not None and (role in ("punctuation", "operator") or _runs_into(node, following)):
            piece += _SOFT
        if isinstance(node, f.Quotient) and line.endswith(("/", f":{_SOFT}")):
            piece = f"({piece.rstrip(_SOFT)})"
        elif isinstance(node, f.Quotient) and line[-1:].isalnum():
            # 2 1/2 must not read as 21/2.
            piece = _SOFT + piece
        line += piece
    return re.sub(f"[ {_SOFT}]+", lambda spaces: spaces[0].replace(_SOFT, "") or " ", line)


def _runs_into(node: f.Node, following: f.Node) -> bool:
    """3/2 x must not read as 3/(2x), nor x_B y as one name."""
    open_ended = isinstance(node, f.Quotient) or (
        isinstance(node, f.Scripts) and bool(re.search(r"[_^]\w+$", _node(node)))
    )
    return open_ended and f.role(following) == "plain" and bool(_node(following).strip("./"))


def _node(node: f.Node) -> str:
    match node:
        case f.Symbol(glyph, _):
            return _COMMON.get(glyph, glyph)
        case f.Words(literal, _):
            return clean(literal)
        case f.Gap(ems):
            return _SOFT if ems < 1 else "  " * int(ems)
        case f.Group(body):
            return spell(body)
        case f.Quotient(_, above, below):
            return _operand(above, r"−?[\w.,]+") + "/" + _operand(below, r"[\d.,]+|\w[₀-ₜᵢⱼ]*")
        case f.Scripts(base, below, above, primes):
            stem = f"({_node(base)})" if isinstance(base, f.Quotient) else _node(base)
            return stem + "′" * primes + _script(below, "_", _BELOW) + _script(above, "^", _ABOVE)
        case f.Fenced(left, body, right):
            return left + spell(body) + right
        case f.Styled(command, body):
            return _styled(command, spell(body))
        case f.Matrix(rows, rule):
            lines = (
                " | ".join(", ".join(map(spell, part)) for part in (row[:rule], row[rule:]) if part) for row in rows
            )
            return "; ".join(lines) if node.columns else f"({'; '.join(lines)})"


def _operand(nodes: f.Nodes, simple: str) -> str:
    spelt = spell(nodes)
    return spelt if re.fullmatch(simple, spelt) else f"({spelt})"


def _script(nodes: f.Nodes | None, mark: str, small: dict[str, str]) -> str:
    spelt = spell(nodes or ())
    packed = spelt.replace(" ", "")
    if all(character in small for character in packed):
        return "".join(small[character] for character in packed)
    return mark + (spelt if spelt.isalnum() else f"({spelt})")


def _styled(command: str, body: str) -> str:
    if command == "overline":
        return "".join(character + _ACCENTS[command] for character in body)
    if command in _ACCENTS:
        return body[:1] + _ACCENTS[command] + body[1:]
    if command in _AROUND:
        return _AROUND[command].format(body)
    return body.translate(_BLACKBOARD) if command == "mathbb" else body
