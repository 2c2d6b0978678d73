"""A long document set in LaTeX section by section, so that no process has to hold all its blocks."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import Document, Page, Section
from simplexam.render.latex import source


class LatexSection(NamedTuple):
    """A section as the page template takes it, and what it asks of the engine."""

    fields: dict[str, object]
    figures: bool
    foreign: bool
    lang: str | None


class LatexFile(NamedTuple):
    """A document and its LaTeX."""

    document: Document
    tex: str


def latex_file(document: Document, templates: Path | None) -> LatexFile:
    return LatexFile(document, source.to_latex(document, templates))


def latex_section(section: Section, number: int, page: Page) -> LatexSection:
    alone = Document("sheet", "", "", (section,))
    fields = source.section_fields(section, number, page)
    return LatexSection(fields, source.has_figures(alone), source.unsettable(alone) is not None, section.lang)


def assembled(
    document: Document, sections: Sequence[LatexSection], section: Callable[[int], Section], templates: Path | None
) -> LatexFile:
    """The LaTeX that `latex_file` gives for `document` with these sections. `section` makes one again from its index.

    The result's document is only a sample, with the sections that bear on the choice of an engine.
    """
    with_figures = [k for k, one in enumerate(sections) if one.figures]
    foreign = [k for k, one in enumerate(sections) if one.foreign]
    by_language = {one.lang: k for k, one in enumerate(sections) if one.lang}
    telling = dict.fromkeys([0, *with_figures[:1], *foreign[:1], *by_language.values()])
    sample = document._replace(sections=tuple(map(section, telling)))
    fields = [one.fields for one in sections]
    return LatexFile(sample, source.filled(sample, fields, bool(with_figures), bool(foreign), templates))
