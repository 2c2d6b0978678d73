"""A document as Typst source. The functions it calls are in templates/pages/_setup.typ.j2."""

import json
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import (
    Block,
    Boxed,
    Cell,
    Document,
    Fields,
    Formula,
    Grids,
    Heading,
    Image,
    Items,
    Keep,
    Paragraph,
    Section,
    SheetPage,
    Space,
    Table,
    walk,
)
from simplexam.document.figure import Area, Dot, Figure, Label, Line, Point, Shape
from simplexam.render import extent, flow, pages
from simplexam.render.literal import literals
from simplexam.render.strokes import DASHES, strokes
from simplexam.render.typst.fonts import by_pdflatex
from simplexam.render.typst.tables import grid, has_even_rows, lined
from simplexam.render.typst.text import inline, maths, string

# In ems: shorter than the line of any usual page.
_SHORT_LINE = 34
# A cell of a table that breaks between pages takes so many times the memory.
_IN_LONG_TABLE = 5
_NEW_PAGE = "#pagebreak(weak: true)"


class TypstSection(NamedTuple):
    """A section in Typst. Its fields for the page template are `packed`, as an exam holds hundreds of them.

    `weight` stands for the memory that it takes Typst, and `unusual` is its text that the fonts may lack.
    """

    packed: bytes
    lang: str | None
    font_size: int | None
    weight: int
    unusual: tuple[str, ...]


def to_typst(document: Document, templates: Path | None = None) -> str:
    return filled(document, typst_sections(document), templates)


def typst_sections(document: Document) -> list[TypstSection]:
    return [typst_section(section, number, document) for number, section in enumerate(document.sections, 1)]


def typst_section(section: Section, number: int, document: Document) -> TypstSection:
    return TypstSection(
        zlib.compress(json.dumps(_fields(section, number, document)).encode(), 1),
        section.lang,
        section.font_size,
        sum(map(_weight, walk(section.blocks))),
        tuple(text for text in literals(section) if not by_pdflatex(text)),
    )


def filled(document: Document, sections: Sequence[TypstSection], templates: Path | None) -> str:
    """The page template around sections of one language and size: Typst cannot go back to what a template had set."""
    for section in sections[:1]:
        page = document.page._replace(font_size=section.font_size or document.page.font_size)
        document = document._replace(lang=section.lang or document.lang, page=page)
    logo = document.page.logo and string(document.page.logo)[1:-1]
    fields = [json.loads(zlib.decompress(section.packed)) for section in sections]
    return pages.fill(
        document, "typ", templates, {"title": inline((document.title,)), "logo": logo, "sections": fields}
    )


def _weight(block: Block) -> int:
    if isinstance(block, Table):
        return len(block.rows) * len(block.align) * (_IN_LONG_TABLE if block.long else 1)
    return 5


def _fields(section: Section, number: int, document: Document) -> dict[str, object]:
    page = document.page
    bookmarked = "true" if section.bookmark else "false"
    anchor = f"#heading(bookmarked: {bookmarked}, {string(section.bookmark or '')}) <section-{number}>"
    own = f"#set text(size: {size}pt)\n" if (size := pages.stated_size(section, page)) else ""
    own += f"#set text(lang: {string(section.lang[:2])})\n" if section.lang else ""
    return {
        "own": pages.needs_begin(section, page),
        "title": inline((section.title,)),
        "details": [inline(line) for line in section.details],
        "label": inline((section.label,)),
        "begin": f"{own}{_NEW_PAGE}\n#counter(page).update(1)\n{anchor}",
        "body": own + _blocks(flow.arranged(section.blocks), document.role),
        "end": f"#finish-section(<end-{number}>)",
    }


def _blocks(blocks: Sequence[Block], role: str) -> str:
    parts = []
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        leads = isinstance(block, Paragraph) and flow.is_display(following)
        parts.append(f"#lead[{_block(block, role)}]" if leads else _block(block, role))
        if isinstance(block, SheetPage) and following is not None:
            parts.append(_NEW_PAGE)
    return "\n\n".join(parts)


def _block(block: Block, role: str) -> str:
    match block:
        case Heading(text, level, note):
            return f"#{flow.HEADINGS[level]}([{inline(text, running=True)}], [{inline(note)}])"
        case Paragraph(text, small):
            return f"#remark[{inline(text)}]" if small else f"#par[{inline(text, running=True)}]"
        case Formula(parts):
            widest = max(map(extent.display_width, parts))
            return f"#formulas({widest:.1f}em, {', '.join(f'$display({maths(part.tex)})$' for part in parts)})"
        case Table():
            return _table(block, role)
        case Items(items):
            return (
                "#entries(\n"
                + "".join(f"  ({string(label)}, [{inline(text, running=True)}]),\n" for label, text in items)
                + ")"
            )
        case Keep(_, columns) if columns:
            return f"#panels({columns})" + "".join(f"[\n{_blocks(panel, role)}\n]" for panel in flow.panels(block))
        case Keep(inner):
            return f"#keep({_height(block)})[\n{_blocks(inner, role)}\n]"
        case Boxed(inner):
            return f"#keep({_height(block)}, ..frame)[\n{_blocks(inner, role)}\n]"
        case Space(height):
            return f"#workspace({height:.2f}cm)"
        case Fields(fields):
            shown = (f"({share:.2f}fr, {string(label)}, {string(value)})" for label, value, share in fields)
            return f"#fields({', '.join(shown)})"
        case Grids(copies, rows, columns, (width, height)):
            return f"#empty-grids({copies}, {rows}, {columns}, {width:.2f}cm, {height:.2f}cm)"
        case SheetPage(inner, filled):
            content = (f"#v({b.height:.2f}fr)" if isinstance(b, Space) else _block(b, role) for b in inner)
            return f"#leaf({filled:.1f}cm)[\n" + "\n\n".join(content) + "\n]"
        case Image(file, width, height):
            return f"#fit({width:.2f}cm, {height:.2f}cm, image({string(file)}, width: {width:.2f}cm))"
        case Figure(width, height, shapes):
            drawn = "".join(f"  {_shape(part, height)},\n" for shape in shapes for part in strokes(shape))
            return f"#drawing({width:.3f}cm, {height:.3f}cm,\n{drawn})"


def _table(table: Table, role: str) -> str:
    if not table.long and "p" not in table.align:
        # A student may copy from the sheet or have it read aloud, and only a grid keeps its text in the order of rows.
        code = lined(table) if role != "sheet" and has_even_rows(table) else grid(table)
        width = f"{extent.table_width(table):.1f}em" + f" - {len(table.align)} * closer" * (not table.tight)
        return f"#fit({width}, {_height(table)}, {code})"
    # One row of the widest cells is far quicker to measure than the table.
    widest = tuple(
        Cell() if align == "p" else max(column, key=lambda cell: extent.text_width(cell.text))
        for align, column in zip(table.align, zip(*table.rows, strict=True), strict=True)
    )
    columns = "".join("7.1em, " if align == "p" else "auto, " for align in table.align)
    narrowest = grid(table._replace(rows=(widest,), long=False), f"({columns})")
    squeezed = f"squeezed({narrowest}, {grid(table)})"
    return f"#{squeezed}" if table.long else f"#keep({_height(table)}, {squeezed})"


def _height(block: Block) -> str:
    return f"{extent.height(block, _SHORT_LINE):.0f}em"


def _shape(shape: Shape, height: float) -> str:
    def at(point: Point) -> str:
        return f"{point[0]:.3f}cm, {height - point[1]:.3f}cm"

    def path(points: Sequence[Point]) -> str:
        return ", ".join(f"({at(point)})" for point in points)

    match shape:
        case Line(points, width, grey, dash):
            pattern = "({}pt, {}pt)".format(*DASHES[dash]) if dash in DASHES else "none"
            stroke = f'(paint: luma({grey:.0%}), thickness: {width:.2f}pt, join: "round", dash: {pattern})'
            return f"polyline({stroke}, {path(points)})"
        case Area(points, grey):
            return f"polygon(fill: luma({grey:.0%}), {path(points)})"
        case Dot(centre, radius, hollow):
            return f"dot({at(centre)}, {radius:.3f}cm, {'white' if hollow else 'black'})"
        case Label(centre, text, size):
            return f"tag({at(centre)}, {size:g}pt, [{inline(text)}])"
