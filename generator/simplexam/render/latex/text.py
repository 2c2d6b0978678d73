"""Running text and formulas as LaTeX."""

import re
from functools import lru_cache

from simplexam.document import formula
from simplexam.document.maths import ESCAPES
from simplexam.document.text import Emphasis, Math, Text
from simplexam.render import flow
from simplexam.render.literal import clean

_SUBSCRIPTS = {small: rf"\textsubscript{{{digit}}}" for digit, small in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_COMMANDS = (
    {
        symbol.glyph: rf"\ensuremath{{{name}}}"
        for name, symbol in formula.SYMBOLS.items()
        if name[0] == "\\" and symbol.glyph > "\u0370" and symbol.glyph != "…"
    }
    | ESCAPES
    | _SUBSCRIPTS
    | {
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
        "−": r"\textminus{}",
        "\u00a0": "~",
        "\u2002": r"\enspace{}",
        "\u2003": r"\quad{}",
        "\u2009": r"\,",
        "\u202f": r"\,",
        "\u2011": r"\mbox{-}",
    }
)
_TABLE = str.maketrans(_COMMANDS)
# Pairs that the fonts would join into a dash, a quotation mark or a Spanish mark.
_LIGATURE = re.compile(r"([-–](?=-)|<(?=<)|>(?=>)|,(?=,)|[!?‘](?=‘)|’(?=’))")
# What pdflatex sets from UTF-8 with the T1 and TS1 encodings.
_NATIVE = re.compile(r"[ -~¡-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-žȘ-ț–—‘’‚“”„†‡•…‰‹›€№™]")
_AUGMENTED = re.compile(r"\\left\(\\begin\{array\}(\{c+\|c+\}.*?)\\end\{array\}\\right\)", re.DOTALL)
_FRACTION_MATRIX = re.compile(r"\\begin\{pmatrix\}((?:(?!\\end\{pmatrix\}).)*frac.*?)\\end\{pmatrix\}", re.DOTALL)


def settable(character: str) -> bool:
    """Whether pdflatex can print a character of cleaned text."""
    return character in _COMMANDS or bool(_NATIVE.fullmatch(character))


@lru_cache(formula.CACHE_SIZE)
def escape(literal: str) -> str:
    return _LIGATURE.sub(r"\1\\/", clean(literal).translate(_TABLE))


@lru_cache(formula.CACHE_SIZE)
def maths(tex: str) -> str:
    """The formula, once it is known to lie within the subset. A matrix with fractions gets taller rows."""
    formula.parse(tex)
    if r"\begin" in tex:
        tex = _FRACTION_MATRIX.sub(r"\\begin{fracmatrix}\1\\end{fracmatrix}", tex)
        tex = _AUGMENTED.sub(r"\\begin{augmented}\1\\end{augmented}", tex)
    if r"\begin{array}" in tex and "frac" in tex:
        tex = r"\def\arraystretch{1.3}" + tex
    tex = formula.TEXT.sub(lambda words: rf"\{words[1]}{{{escape(formula.unescape(words[2]))}}}", tex)
    return tex.strip("\n") or "{}"


def inline(text: Text, *, running: bool = False) -> str:
    """In `running` text a short formula stays on one line, and so does a bracket."""
    parts = []
    for span in text:
        if isinstance(span, str):
            parts.append(escape(span))
        elif isinstance(span, Math):
            parts.append(_in_a_sentence(span.tex) if running else f"${maths(span.tex)}$")
        elif isinstance(span, Emphasis):
            parts.append(rf"\text{'it' if span.slanted else 'bf'}{{{inline(span.text)}}}")
        else:
            parts.append(inline(span.text, running=running))
    return "".join(parts)


@lru_cache(formula.CACHE_SIZE)
def _in_a_sentence(tex: str) -> str:
    if flow.may_overrun(tex):
        return rf"\withinline{{${maths(tex)}$}}"
    return f"${{{maths(tex)}}}$" if flow.stays_on_one_line(tex) else f"${maths(flow.unbroken(tex))}$"
