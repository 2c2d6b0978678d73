"""A long document set in LaTeX section by section, so that no process has to hold all its blocks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import Document, Section
from simplexam.render import latex


class Galley(NamedTuple):
    """A section as the page template takes it, and what it asks of the engine."""

    fields: dict[str, object]
    figures: bool
    foreign: bool


class Copy(NamedTuple):
    """A document and its LaTeX."""

    document: Document
    tex: str


def copy_of(document: Document, templates: Path | None) -> Copy:
    return Copy(document, latex.to_latex(document, templates))


def galley(section: Section, number: int) -> Galley:
    alone = Document("sheet", "", "", (section,))
    return Galley(latex.section_fields(section, number), latex.has_figures(alone), latex.unsettable(alone) is not None)


def assembled(
    frame: Document, galleys: Sequence[Galley], section: Callable[[int], Section], templates: Path | None
) -> Copy:
    """The LaTeX that `copy_of` gives for `frame` with these sections. `section` makes one again from its index.

    The copy's document is only a sample, with the sections that bear on the choice of an engine.
    """
    with_figures = [k for k, one in enumerate(galleys) if one.figures]
    foreign = [k for k, one in enumerate(galleys) if one.foreign]
    tex = latex.filled(frame, [one.fields for one in galleys], bool(with_figures), bool(foreign), templates)
    return Copy(frame._replace(sections=(*frame.sections, *map(section, with_figures[:1] + foreign[:1]))), tex)
