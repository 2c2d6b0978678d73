r"""A teacher's own text as blocks. docs/own-questions.md gives the syntax.

Only formulas, `*emphasis*`, the labels of list items and the escapes `\$` and `\*` mean anything. All else is text.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise, zip_longest
from textwrap import dedent
from typing import NamedTuple

from simplexam.document.blocks import Block, Formula, Items, Paragraph
from simplexam.document.catalogue import Catalogue
from simplexam.document.own_formula import own_formula
from simplexam.document.text import Emphasis, Math, Span, Text, text

_DISPLAYS = "align|alignat|gather|equation|eqnarray|displaymath"
_OPENING = re.compile(
    r"(?P<escape>\\[$*])|\\\\"
    r"|\$\$(?P<dollars>(?:\\.|(?!\$\$)[^\\])+)\$\$|\\\[(?P<brackets>(?:\\[^]]|[^\\])+)\\]"
    rf"|(?P<environment>\\begin\{{(?P<name>(?:{_DISPLAYS})\*?)\}}.*?\\end\{{(?P=name)\}})"
    r"|\\\((?P<round>(?:\\[^)]|[^\\])+)\\\)"
    r"|\$(?=(?P<inline>(?:\\text[a-z]*\{[^{}]*\}|\\.|(?!\n\s*\n)[^$\\])++)\$)",
    re.DOTALL,
)
# While lines and emphasis are read, each of these stands for the next inline formula or escape, and displayed formula.
_INLINE, _DISPLAYED = "\ufdd0", "\ufdd1"
_HELD = re.compile(f"([{_INLINE}{_DISPLAYED}])")
_LABEL = re.compile(
    r"( *)([-*•–]|\(?(?:\d{1,2}|[a-zA-Z]|[ivx]{2,4})\)|(?:\d{1,2}|[a-iA-I]|[ivx]{2,4})\.)"
    r"(?: +(?=\S)|(?<=^[a-h]\))(?=\w))"
)
# The stars of `x^*`, `(a)*(b)` and the reference `(*)` are no emphasis.
_STARS = re.compile(r"""(?<![^\s(\[„“‚‘"'/–—-])(\*{1,3})(?![\s*)\],;=])(.+?)(?<![\s*(\[{^_])\1(?![\w*])""")
# A line of a programme. Run into its neighbour, it would say something else.
_EQUATION = re.compile(rf"[=<>≤≥]|^(?:max|min)\b|^{_INLINE}\W*$")
_STRAY = re.compile(r"(?:\\[a-zA-Z]+|\\[\\%&#_]|(?<!\w)\$+[a-zA-Z\\({|]|(?<!\S)\S{0,20}[a-z)}]\$)\S{0,20}")
_WORD = re.compile(r"(?<![\\\w])(?!max|min)[^\W\d_]{3}|[^\W\d\x00-\x7f\u0370-\uffff]")
# A line of this length that ends in mid-sentence was broken by an editor.
_WRAPPED = 60
# Word's bullets, which are private characters of its own fonts, and the ligatures of a PDF.
_PASTED = str.maketrans(
    {"\uf0b7": "•", "\uf0a7": "•", "ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"},
)
_INDENT = "\u2003\u2002"


class _Line(NamedTuple):
    """A paragraph, or with a `label` an item of a list."""

    content: str
    label: str = ""
    depth: int = 0


def marked_up(source: str, language: Catalogue | None = None) -> list[Block]:
    """With the no-break spaces of the `language`. Raises FormulaError."""
    bare, held = _without_formulas(source)
    spans, blocks = iter(held), list[Block]()
    for depth, lines in groupby(_lines(bare), lambda line: line.depth if line.label else None):
        items: list[tuple[str, Text]] = []
        for content, label, _ in lines:
            line = _text(language.tied(content) if language else content, spans)
            if depth is not None:
                items.append((_INDENT * depth + label, line))
            else:
                blocks.append(_block(content, line))
        blocks += [Items(tuple(items))] if items else []
    return blocks


def paragraphs(source: str, *, formulas: bool) -> list[Block]:
    """Without lists and emphasis. A line that starts with a small letter continues the one before it."""
    bare, held = _without_formulas(source) if formulas else (_HELD.sub("\ufffd", source), ())
    lines: list[str] = []
    for passage in re.split(r"\n\s*\n", bare):
        for i, line in enumerate(filter(None, map(str.strip, passage.splitlines()))):
            if i and line[0].islower() and not re.match(r"\w[.)] ", line) and lines[-1] != _DISPLAYED:
                lines[-1] += " " + line
            else:
                lines.append(line)
    spans = iter(held)
    return [_block(line, _filled(line, spans)) for line in lines]


def stray_markup(source: str) -> str | None:
    """The first thing outside the formulas that looks like TeX, and will be printed as it was typed."""
    found = _STRAY.search(_HELD.sub(" ", _without_formulas(source)[0]))
    return found and found[0]


def has_columns(source: str) -> bool:
    """Whether lines are laid out as a table by spaces or tabs, which print as single spaces."""
    lines = _without_formulas(source.replace("\t", "  "))[0].split("\n")
    gapped = [len(re.findall(r"[^\s.]  +(?=\S)", _LABEL.sub("", line, 1))) > 1 for line in lines]
    return any(map(all, pairwise(gapped)))


@lru_cache(256)
def _without_formulas(source: str) -> tuple[str, Text]:
    source = _HELD.sub("\ufffd", source.replace("\r\n", "\n").translate(_PASTED).expandtabs(4))
    bare, held, position = "", list[str | Math](), 0
    while found := _OPENING.search(source, position):
        bare, position = bare + source[position : found.start()], found.end()
        shown = found["dollars"] or found["brackets"] or found["environment"]
        if found["escape"]:
            bare += _INLINE
            held.append(found[0][1])
        elif shown and shown.strip() and not (found["dollars"] and _is_price(source, *found.span("dollars"))):
            # The sentence's full stop belongs on the formula's line.
            stop = re.match(r"[.,;]?", source[position:])
            position += len(mark := stop[0] if stop else "")
            bare += f"\n{_DISPLAYED}\n"
            held.append(Math(own_formula(shown, displayed=True).tex + mark))
        elif found["round"] or (found["inline"] and _is_formula(source, *found.span("inline"))):
            position = found.end("inline") + 1 if found["inline"] else position
            bare += _INLINE
            held.append(own_formula(found["round"] or found["inline"]))
        else:
            bare += found[0]
    return bare + source[position:], tuple(held)


def _is_price(source: str, start: int, end: int) -> bool:
    """As in `$$5 or $$6`."""
    return source[start].isdigit() and source[end + 2 : end + 3].isdigit()


def _is_formula(source: str, start: int, end: int) -> bool:
    """In `$x is less than $y$` the second dollar opens a formula, so the first was never closed."""
    is_padded = source[start].isspace() and not source[: start - 1][-1:].isalnum()
    reopens = re.match(r"[\s(]\$[\w\\]", source[end - 1 : end + 2]) and not is_padded
    return not reopens and not _is_money(source, start, end)


def _is_money(source: str, start: int, end: int) -> bool:
    """Whether the dollars around this stretch are a currency: `$5 or $6`, `5 $ a 6 $`, `in $ per hour and $ a day`."""
    before, inside, after = source[: start - 1], source[start:end], source[end + 1 :]
    if not inside.strip():
        return True
    if not re.match(r"[\d\s.,;:)/]", inside) and not before[-1:].isalnum():
        return False
    if re.search(r"\\[a-zA-Z]|[_^=<>≤≥]", inside) and inside[0].isspace() == inside[-1].isspace():
        return bool(after[:1].isdigit() or (_WORD.search(inside) and "\\" not in inside))
    return bool(
        inside[0].isspace() != inside[-1].isspace()
        or inside[0] in ".,;:)/"
        or inside[-1] in "([-–/"
        or _WORD.search(inside)
        or re.match(r"\d|\s\d" if inside[-1].isspace() else r"\d", after)
        or (re.search(r"\d\s?$", before) and inside[0].isspace())
    )


def _lines(bare: str) -> list[_Line]:
    lines: list[_Line] = []
    indents: list[int] = []
    previous = ""
    for typed in dedent(bare).split("\n"):
        content, item = typed.strip(), _LABEL.match(typed)
        unfinished = len(previous) >= _WRAPPED and previous[-1] not in ".:?!"
        # `1. ledna` may begin a line in the middle of a sentence.
        if item and not (unfinished and item[2][-1] in ".–" and not lines[-1].label):
            indents = [*(indent for indent in indents if indent + 1 < len(item[1])), len(item[1])][:3]
            rest = typed[item.end() :].strip()
            # The dash of `- x + y <= 4` may be a minus, so it stays as typed.
            is_sign = item[2] in "-–" and _EQUATION.search(rest) and not (_WORD.search(rest) or _HELD.match(rest))
            label = "•–·"[len(indents) - 1] if len(item[2]) == 1 and not is_sign else item[2]
            lines.append(_Line(rest, label, len(indents) - 1))
        elif (
            content
            and previous
            and _DISPLAYED not in (previous, content)
            and (unfinished or content[0].islower() or (lines[-1].label and typed[0] == " "))
            and (not _EQUATION.search(content) or (unfinished and _ends_in_prose(previous)))
        ):
            lines[-1] = lines[-1]._replace(content=f"{lines[-1].content} {content}")
        elif content:
            lines.append(_Line(content))
            indents = indents if content == _DISPLAYED else []
        previous = content
    return lines


def _ends_in_prose(line: str) -> bool:
    return bool(re.search(r"(?:,|[^\s=<>≤≥+*/-] +[^\W\d_]+)$", line))


def _text(content: str, spans: Iterator[Span]) -> Text:
    spelt: list[Span | Text] = []
    pieces = _STARS.split(content)
    for plain, stars, inside in zip_longest(pieces[::3], pieces[1::3], pieces[2::3], fillvalue=""):
        spelt.append(_filled(plain, spans))
        if stars:
            strong = (Emphasis(_text(inside, spans)),) if len(stars) > 1 else _text(inside, spans)
            spelt.append(Emphasis(strong, slanted=True) if len(stars) % 2 else strong)
    return text(*spelt)


def _filled(content: str, spans: Iterator[Span]) -> Text:
    return text(*[next(spans) if _HELD.match(piece) else piece for piece in _HELD.split(content)])


def _block(content: str, line: Text) -> Block:
    return Formula(tuple(span for span in line if isinstance(span, Math))) if content == _DISPLAYED else Paragraph(line)
