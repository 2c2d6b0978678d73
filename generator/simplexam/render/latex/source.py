"""A document as LaTeX source. The macros it uses are in templates/pages/_setup.tex.j2."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

from simplexam.document import formula, resources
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
    Mark,
    Page,
    Paragraph,
    Section,
    SheetPage,
    Space,
    Table,
    walk,
)
from simplexam.document.figure import Figure
from simplexam.document.text import Math
from simplexam.model.errors import mistake_in
from simplexam.render import flow, pages
from simplexam.render.latex.text import escape, inline, maths, settable
from simplexam.render.literal import clean, literals

# TeX holds a long table in memory twice, so a longer one is set as several.
_LONGEST_TABLE = 250


class LatexSection(NamedTuple):
    """A section as the page template takes it, and what it asks of the engine. An exam keeps these, not its blocks."""

    fields: dict[str, object]
    lang: str | None
    figures: bool
    unsettable: str | None


class LatexFile(NamedTuple):
    """A document's LaTeX, and what it asks of the engine. `unsettable` is its first text that pdflatex cannot set."""

    document: Document
    tex: str
    languages: list[str]
    figures: bool
    unsettable: str | None


def to_latex(document: Document, templates: Path | None = None) -> str:
    return latex_file(document, templates).tex


def latex_file(document: Document, templates: Path | None = None) -> LatexFile:
    sections = [latex_section(section, number, document) for number, section in enumerate(document.sections, 1)]
    return filled(document, sections, templates)


def latex_section(section: Section, number: int, document: Document) -> LatexSection:
    texts = literals(section)
    foreign = {character for character in set("".join(texts)) if not settable(character)}
    return LatexSection(
        _fields(section, number, document.page),
        section.lang,
        any(isinstance(block, Figure) for block in walk(section.blocks)),
        next(text for text in texts if foreign.intersection(text)) if foreign else None,
    )


def filled(document: Document, sections: Sequence[LatexSection], templates: Path | None) -> LatexFile:
    """The page template around these sections, in place of the document's own."""
    logo = document.page.logo
    if logo and re.search(r'[\\{}%#"$^~\x00-\x1f]', logo):
        raise mistake_in("logo", f"LaTeX cannot read a file named {logo!r}; use letters, digits, - and _", logo)
    # Babel starts in the last language.
    languages = [*sorted({one.lang or document.lang for one in sections} - {document.lang}), document.lang]
    figures = any(one.figures for one in sections)
    unsettable = next((one.unsettable for one in sections if one.unsettable), None)
    tex = pages.fill(
        document,
        "tex",
        templates,
        {"title": escape(document.title), "logo": logo, "sections": [one.fields for one in sections]},
        babel=list(map(_babel, languages)),
        figures=figures,
        foreign=bool(unsettable),
        pdf_title=_pdf_string(document.title),
    )
    return LatexFile(document, tex, languages, figures, unsettable)


def _fields(section: Section, number: int, page: Page) -> dict[str, object]:
    """What a page template gets for one of its `sections`."""
    begin = rf"\beginsection{{{number}}}{{{escape(section.label)}}}"
    if section.bookmark:
        begin += f"\n\\addbookmark{{{number}}}{{{_pdf_string(section.bookmark)}}}"
    size = pages.stated_size(section, page)
    if size:
        begin += f"\n\\typesize{{{size}}}"
    if section.lang:
        begin += f"\n\\sectionlanguage{{{_babel(section.lang)}}}"
    return {
        "own": pages.needs_begin(section, page),
        "title": escape(section.title),
        "details": [inline(line) for line in section.details],
        "label": escape(section.label),
        "begin": begin,
        "body": "\\normalsize\n" * bool(size) + _blocks(flow.arranged(section.blocks)),
        "end": r"\finishsection",
    }


def _babel(lang: str) -> str:
    return str(resources.load("texts", lang, "language.toml")["latex_babel"])


def _pdf_string(literal: str) -> str:
    return "FEFF" + clean(literal).encode("utf-16-be").hex().upper()


def _blocks(blocks: Sequence[Block]) -> str:
    parts = []
    for i, block in enumerate(blocks):
        if isinstance(block, Heading) and not (i and isinstance(blocks[i - 1], Heading)):
            following = next(dropwhile(lambda other: isinstance(other, Heading), blocks[i:]), None)
            if isinstance(following, Table) and following.long:
                # A long table ignores the heading's ban on a page break.
                parts.append(r"\needroom")
        parts.append(_block(block))
    return "\n\n".join(parts)


def _block(block: Block) -> str:
    match block:
        case Heading(text, level, note):
            return rf"\{flow.HEADINGS[level]}{{{inline(text, running=True)}}}{{{inline(note)}}}"
        case Paragraph(text, small):
            return rf"\remark{{{inline(text)}}}" if small else inline(text, running=True)
        case Formula(parts):
            return _environment("formulas", "\n".join(rf"\formula{{{maths(part.tex)}}}" for part in parts))
        case Table():
            return _table(block)
        case Items(items):
            widest = escape(max((label for label, _ in items), key=len, default=""))
            entries = (rf"\entry{{{escape(label)}}}{{{inline(text, running=True)}}}" for label, text in items)
            return _environment("entries", "\n".join(entries), f"{{{widest}}}")
        case Keep(_, columns) if columns:
            panels = (_environment("panel", _blocks(panel)) for panel in flow.panels(block))
            return _environment("panels", "\n".join(panels), f"{{{columns}}}")
        case Keep(inner):
            return _environment("keep", _blocks(inner))
        case Boxed(inner):
            return _environment("conclusion", _blocks(inner))
        case Space(height):
            return rf"\workspace{{{height:.2f}cm}}"
        case Fields(fields):
            shown = (rf"\field{{{share:.2f}}}{{{escape(label)}}}{{{escape(value)}}}" for label, value, share in fields)
            return _environment("fields", "\n".join(shown))
        case Grids(copies, rows, columns, (width, height)):
            return rf"\emptygrids{{{copies}}}{{{rows}}}{{{columns}}}{{{width:.2f}cm}}{{{height:.2f}cm}}"
        case SheetPage(inner):
            return _environment("leaf", _blocks(inner))
        case Image(file, width, _):
            return _environment("drawing", rf"\includegraphics[width={width:.2f}cm]{{{file}}}")
        case Figure():
            # PyLaTeX is slow to load, and most documents have no figure.
            from simplexam.render.latex.tikz import to_tikz

            return _environment("drawing", to_tikz(block))


def _environment(name: str, body: str, arguments: str = "") -> str:
    indented = ("  " + body.replace("\n", "\n  ")).replace("\n  \n", "\n\n")
    return f"\\begin{{{name}}}{arguments}\n{indented}\n\\end{{{name}}}"


def _table(table: Table) -> str:
    count, ruled = len(table.align), flow.ruled_columns(table)
    columns = "".join("|" * (j in table.rules_before) + align for j, align in enumerate(table.align.replace("p", "P")))
    columns += "|" * (count in table.rules_before)
    rule = r"\hline" if ruled == count else rf"\ruleto{{{ruled}}}"
    cells = [list(map(_cell, row)) for row in table.rows]
    widths = [min(max(map(len, column)), 24) for column in zip(*cells, strict=True)]
    rows = [
        " & ".join(map(str.ljust, row, widths)) + (rf" \\ {rule}" if i in table.rules_above else r" \\")
        for i, row in enumerate(cells, 1)
    ]
    top = [rule] if 0 in table.rules_above else []
    height = ""
    if table.cell_size:
        top.insert(0, " & ".join([rf"\least{{{table.cell_size[0]:.2f}cm}}"] * count) + r" \cr")
        height = f"[{table.cell_size[1]:.2f}cm]"
    elif table.tight and flow.has_fractions(table):
        height = "[1.55em]"
    arguments = f"{height}{{{columns}}}"
    wrapping = f"{arguments}{{{table.align.count('p')}}}"
    if table.long:
        head = "{\n  " + "\n  ".join([*top, rows[0]]) + "\n}"
        pieces = (rows[i : i + _LONGEST_TABLE] for i in range(1, len(rows), _LONGEST_TABLE))
        return "\n".join(_environment("longtableau", "\n".join(piece), wrapping + head) for piece in pieces)
    body = "\n".join(top + rows)
    if "p" in table.align:
        return _environment("texttableau", body, wrapping)
    return _environment("system" if table.tight else "tableau", body, arguments)


def _cell(cell: Cell) -> str:
    text, mark = cell
    if len(text) == 1 and isinstance(text[0], Math):
        return _formula_cell(text[0].tex, mark)
    return _any_cell(cell) if text or mark != "plain" else ""


@lru_cache(formula.CACHE_SIZE)
def _formula_cell(tex: str, mark: Mark) -> str:
    """Nearly every cell is one of a few formulas, and strings are far quicker to look up than cells."""
    return _any_cell(Cell((Math(tex),), mark))


def _any_cell(cell: Cell) -> str:
    content = inline(cell.text)
    if "\\" in content and any(isinstance(span, Math) and formula.is_tall(span.tex) for span in cell.text):
        content = "".join(
            rf"\tall{{{inline((span,))}}}" if isinstance(span, Math) else inline((span,)) for span in cell.text
        )
    if cell.mark == "pivot":
        return rf"\pivot{{{content}}}"
    if cell.mark == "line":
        return rf"\shade {content}"
    # After \\ these two would be read as its options.
    return "{}" + content if content.lstrip().startswith(("[", "*")) else content
