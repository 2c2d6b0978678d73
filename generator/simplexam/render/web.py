"""Blocks as HTML for a page of our own: MathML, inline SVG, and the classes of templates/practice/blocks.css."""

from collections.abc import Sequence
from html import escape

from simplexam.document.blocks import Block, Boxed, Formula, Heading, Items, Keep, Paragraph, Table
from simplexam.document.figure import Figure
from simplexam.document.text import Emphasis, Math, Text, spelt_out
from simplexam.render import flow
from simplexam.render.literal import clean
from simplexam.render.mathml import to_mathml
from simplexam.render.svg import to_svg


def to_web(blocks: Sequence[Block], figure: str) -> str:
    """`figure` is what a screen reader calls a drawing."""
    return "".join(_block(block, figure) for block in flow.arranged(blocks))


def phrase(text: Text, *, breakable: bool = True) -> str:
    parts = []
    for span in spelt_out(text):
        if isinstance(span, Math):
            parts.append(to_mathml(span.tex, breakable=breakable and not flow.stays_on_one_line(span.tex)))
        elif isinstance(span, Emphasis):
            tag = "em" if span.slanted else "strong"
            parts.append(f"<{tag}>{phrase(span.text, breakable=breakable)}</{tag}>")
        else:
            parts.append(escape(clean(span)))
    return "".join(parts)


def _block(block: Block, figure: str) -> str:
    match block:
        case Heading(text, level):
            tag = "h2" if level == 1 else "h4"
            return f"<{tag}>{phrase(text)}</{tag}>"
        case Paragraph(text, small):
            return f'<p class="small">{phrase(text)}</p>' if small else f"<p>{phrase(text)}</p>"
        case Formula(parts):
            shown = (f"<span>{to_mathml(part.tex, display=True, breakable=True)}</span>" for part in parts)
            return f'<div class="wide"><div class="formulas">{"".join(shown)}</div></div>'
        case Table():
            return _table(block)
        case Items(items):
            lines = (f"<dt>{phrase((label,))}</dt><dd>{phrase(text)}</dd>" for label, text in items)
            return f"<dl>{''.join(lines)}</dl>"
        case Keep(inner, columns):
            content = [to_web([one], figure) for one in inner]
            if columns:
                return f'<div class="panels">{"".join(f"<div>{panel}</div>" for panel in content)}</div>'
            return "".join(content)
        case Boxed(inner):
            return f'<div class="boxed">{to_web(inner, figure)}</div>'
        case Figure():
            return f'<div class="figure" role="img" aria-label="{escape(figure)}">{to_svg(block)}</div>'
    return ""


def _table(table: Table) -> str:
    ruled, lines = flow.ruled_columns(table), []
    sides = flow.edges(table.rules_before, len(table.align), " before", " after")
    levels = flow.edges(table.rules_above, len(table.rows), " above", " below")
    for row, rules in zip(table.rows, levels, strict=True):
        cells = []
        for j, (align, (text, mark)) in enumerate(zip(table.align, row, strict=True)):
            look = align + rules * (j < ruled) + f" {mark}" * (mark != "plain") + sides[j]
            content = phrase(text, breakable=align == "p")
            if table.tight and (j, align) == (0, "l") and text and all(isinstance(span, str) for span in text):
                content = f'<span class="lead">{content}</span>'
            cells.append(f'<td class="{look}">{content}</td>')
        lines.append(f"<tr>{''.join(cells)}</tr>")
    return f'<div class="wide"><table class="{"tight" if table.tight else "data"}">{"".join(lines)}</table></div>'
