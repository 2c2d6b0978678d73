"""A formula that is longer than a line, cut into formulas that are not."""

import re
from collections.abc import Iterator

from simplexam.document import formula
from simplexam.document.text import Math
from simplexam.render import extent

_TOKEN = re.compile(rf"{formula.TEXT.pattern}|,\s*\\,|\\[a-zA-Z]+|\\.|\S", re.DOTALL)
_SIZED = re.compile(rf"({formula.TEXT.pattern})|\\(?:left|right)(?![a-zA-Z])\s*\.?", re.DOTALL)
_BREAKS = ("punctuation", "relation", "binary")


def broken(tex: str, room: float, *, displayed: bool = False) -> list[str]:
    """Pieces of at most `room` ems, where the formula has a place to cut."""

    def width(piece: str) -> float:
        return extent.display_width(Math(piece)) if displayed else extent.text_width((Math(piece),))

    if width(tex) <= room:
        return [tex]
    if not formula.is_tall(tex):
        # Plain brackets may open on one line and close on another.
        tex = _SIZED.sub(lambda found: found[1] or "", tex)
    pieces = []
    while width(tex) > room and (cuts := list(_cuts(tex))):
        fitting = [(rank, at) for rank, at in cuts if width(tex[:at]) <= room]
        worthwhile = [(rank, at) for rank, at in fitting if width(tex[:at]) > room / 4]
        _, at = min(worthwhile or fitting[-1:] or cuts[:1], key=lambda cut: (cut[0], -cut[1]))
        pieces.append(tex[:at].rstrip())
        tex = tex[at:].lstrip()
        # Without an operand before it, a plus would be set as a sign.
        tex = "{} " * (tex[0] in "+-" and not pieces[-1].endswith((",", ";"))) + tex
    return [*pieces, tex]


def _cuts(tex: str) -> Iterator[tuple[int, int]]:
    """The rank and the place of each cut. Outside brackets is best, and there the order is that of `_BREAKS`."""
    depth, after_operand = 0, False
    for token in _TOKEN.finditer(tex):
        symbol = formula.SYMBOLS.get(token[0][0] if token[0][0] == "," else token[0])
        role = symbol.role if symbol else "plain"
        depth += (role == "open") - (role == "close")
        at = token.end() if role == "punctuation" else token.start()
        if after_operand and role in _BREAKS and formula.is_formula(tex[:at]) and formula.is_formula(tex[at:]):
            yield len(_BREAKS) * max(depth, 0) + _BREAKS.index(role), at
        after_operand = role in ("plain", "close")
