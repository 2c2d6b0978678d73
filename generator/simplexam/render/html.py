"""Blocks as HTML for Moodle: inline styles only, and formulas for MathJax."""

import re
from base64 import b64encode
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from html import escape
from itertools import groupby

from simplexam.document import formula
from simplexam.document.blocks import Block, Boxed, Cell, Formula, Heading, Image, Items, Keep, Paragraph, Table
from simplexam.document.figure import Figure
from simplexam.document.text import Emphasis, Math, Text, spelt_out
from simplexam.render import flow
from simplexam.render.literal import clean
from simplexam.render.svg import to_svg

_RULE = "1px solid #000"
_MARKS = {
    "plain": [],
    "line": ["background:#e0e0e0"],
    "pivot": ["background:#e0e0e0", "outline:2px solid #000", "outline-offset:-3px"],
}
_SAFE = {r"\{": r"\lbrace ", r"\}": r"\rbrace ", "<": r"\lt ", ">": r"\gt ", "&": "&amp;"}
_UNSAFE = re.compile(rf"{formula.TEXT.pattern}|\\\\|\\[{{}}]|[<>&]", re.DOTALL)
# In MathJax's \text these have no escape, so they are set as symbols between the words.
_SYMBOLS = {"\\": r"\backslash ", "{": r"\lbrace ", "}": r"\rbrace ", "~": r"{\sim}", "^": r"\hat{\ }"}
_SYMBOLS |= {"<": r"{\lt}", ">": r"{\gt}", "&": r"\&amp;", "$": r"\$", "#": r"\#", "%": r"\%", "_": r"\_"}
# A word joiner keeps Moodle from reading \( or $$ in someone's text as a formula.
_OPENS_MATHS = re.compile(r"(\\(?=[][()a-zA-Z]|$)|\$(?=\$|$))")
# What Moodle's emoticon filter turns into pictures by default, in formulas too.
_EMOTICONS = (
    *(":-)", ":)", ":-D", ";-)", ":-/", "V-.", ":-P", ":-p", "B-)", "^-)", "^-^", "8-)", ":o)", ":-(", ":(", "8-."),
    *(":-I", ":-X", "8-o", "P-|", "8-[", "xx-P", "|-.", "}-]"),
    *("(grr)", "(h)", "(heart)", "(y)", "(n)", "(martin)", "( )"),
)
# The place before the last character of each.
_IN_EMOTICON = re.compile("|".join(f"(?<={re.escape(face[:-1])})(?={re.escape(face[-1])})" for face in _EMOTICONS))


def without_emoticons(html: str) -> str:
    """Text that looks the same, and in which Moodle finds no emoticon: a word joiner parts each."""
    return _IN_EMOTICON.sub("\u2060", html)


def address(picture: Figure | Image) -> str:
    """A figure is spelt out, and an image is a file beside the page."""
    if isinstance(picture, Image):
        return picture.file
    return "data:image/svg+xml;base64," + b64encode(to_svg(picture).encode()).decode()


def to_html(blocks: Sequence[Block], image: Callable[[Figure | Image], str] = address) -> str:
    """`image` gives the `src` of each picture."""
    return _blocks(flow.arranged(blocks), image)


def _blocks(blocks: Sequence[Block], image: Callable[[Figure | Image], str]) -> str:
    return "\n".join(filter(None, (_block(block, image) for block in blocks)))


def inline(text: Text) -> str:
    parts = []
    for span in _merged(text):
        if isinstance(span, Math):
            parts.append(rf"\({_maths(span.tex)}\)")
        elif isinstance(span, Emphasis):
            tag = "em" if span.slanted else "strong"
            parts.append(f"<{tag}>{inline(span.text)}</{tag}>")
        else:
            # A brace could open a cloze field, such as {1:NUMERICAL:=0}.
            words = _OPENS_MATHS.sub(r"\1&#8288;", escape(clean(span))).replace("{", "&#123;")
            parts.append(without_emoticons(words))
    return "".join(parts)


def _merged(text: Text) -> Iterator[str | Math | Emphasis]:
    """Neighbouring strings as one, since a unit and its brackets may come apart."""
    for literal, spans in groupby(spelt_out(text), lambda span: isinstance(span, str)):
        run = list(spans)
        yield from ["".join(map(str, run))] if literal else run


@lru_cache(formula.CACHE_SIZE)
def _maths(tex: str) -> str:
    formula.parse(tex)
    safe = _UNSAFE.sub(lambda match: _words(match[1], match[2]) if match[1] else _SAFE.get(match[0], match[0]), tex)
    # Outside \text a space changes nothing. The opening \( could begin an emoticon too.
    return _IN_EMOTICON.sub(" ", "(" + safe)[1:]


def _words(command: str, escaped: str) -> str:
    pieces = re.split(f"([{re.escape(''.join(_SYMBOLS))}])", clean(formula.unescape(escaped)))
    pieces = [part for piece in pieces for part in _IN_EMOTICON.split(piece)]
    spelt = [_SYMBOLS.get(piece) or rf"\{command}{{{piece}}}" for piece in pieces if piece]
    return spelt[0] if len(spelt) == 1 else "{" + "".join(spelt) + "}"


def _block(block: Block, image: Callable[[Figure | Image], str]) -> str:
    match block:
        case Heading(text, level, note):
            tag = "h4" if level == 1 else "h5"
            aside = f'<span style="float:right;font-weight:normal">{inline(note)}</span>' if note else ""
            return f"<{tag}>{inline(text)}{aside}</{tag}>"
        case Paragraph(text, small):
            return f"<p><small>{inline(text)}</small></p>" if small else f"<p>{inline(text)}</p>"
        case Formula(parts):
            shown = (rf'<span style="margin:0 1em">\(\displaystyle {_maths(part.tex)}\)</span>' for part in parts)
            return f'<p style="text-align:center">{" ".join(shown)}</p>'
        case Table():
            return _table(block)
        case Items(items):
            hanging = '<p style="padding-left:1.5em;text-indent:-1.5em">'
            return "\n".join(f"{hanging}{inline((label, ' ', *text))}</p>" for label, text in items)
        case Keep(inner):
            return _blocks(inner, image)
        case Boxed(inner):
            return f'<div style="border:{_RULE};padding:0.6em 0.8em 0;margin:0.8em 0">\n{_blocks(inner, image)}\n</div>'
        case Figure() | Image():
            width = f"width:{block.width:.2f}cm;" * isinstance(block, Image)
            tag = f'<img src="{escape(image(block))}" alt="" style="{width}max-width:100%;height:auto">'
            return f'<p style="text-align:center">{tag}</p>'
    return ""


def _table(table: Table) -> str:
    """What most cells share is said once, on the table: Moodle limits the size of an upload."""
    ruled = flow.ruled_columns(table)
    usual = max("rclp", key=table.align.count)
    style = f"border-collapse:collapse;margin:0.6em auto;text-align:{flow.ALIGNMENTS[usual]}"
    lines = [f'<div style="overflow-x:auto"><table cellpadding="{1 if table.tight else 6}" style="{style}">']
    size = "min-width:{:.2f}cm;height:{:.2f}cm;".format(*table.cell_size) if table.cell_size else ""
    sides = flow.edges(table.rules_before, len(table.align), f"border-left:{_RULE};", f"border-right:{_RULE};")
    levels = flow.edges(table.rules_above, len(table.rows), f"border-top:{_RULE};", f"border-bottom:{_RULE};")
    columns = [f"text-align:{flow.ALIGNMENTS[align]};" * (align != usual) for align in table.align]
    for row, rules in zip(table.rows, levels, strict=True):
        cells = (_cell(cell, rules * (j < ruled) + columns[j] + sides[j] + size) for j, cell in enumerate(row))
        lines.append(f"<tr>{''.join(cells)}</tr>")
    return "\n".join([*lines, "</table></div>"])


@lru_cache(formula.CACHE_SIZE)
def _cell(cell: Cell, style: str) -> str:
    style = (style + ";".join(_MARKS[cell.mark])).rstrip(";")
    return f'<td style="{style}">{inline(cell.text)}</td>' if style else f"<td>{inline(cell.text)}</td>"
