"""A long document set in LaTeX section by section, so that no process has to hold all its blocks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, cast

from simplexam.document import resources
from simplexam.document.blocks import Document, Section
from simplexam.render import latex, pages
from simplexam.render.latex_text import escape


class Galley(NamedTuple):
    """A section as the page template takes it, and what it asks of the engine."""

    fields: dict[str, object]
    figures: bool
    foreign: bool


class Copy(NamedTuple):
    """A document ready for either engine. `sample` has all of it that bears on the choice between them."""

    document: Document
    tex: str
    sample: Document


def copy_of(document: Document, templates: Path | None) -> Copy:
    return Copy(document, latex.to_latex(document, templates), document)


def galley(section: Section, number: int) -> Galley:
    alone = Document("sheet", "", "", (section,))
    return Galley(latex._section(section, number), latex.has_figures(alone), latex.unsettable(alone) is not None)


def assembled(
    frame: Document, galleys: Sequence[Galley], section: Callable[[int], Section], templates: Path | None
) -> Copy:
    """What `copy_of` gives for `frame` with these sections. `section` makes one again from its index."""
    with_figures = [k for k, one in enumerate(galleys) if one.figures]
    foreign = [k for k, one in enumerate(galleys) if one.foreign]
    tex = pages.fill(
        frame,
        "tex",
        templates,
        {"title": escape(frame.title), "logo": frame.page.logo, "sections": [one.fields for one in galleys]},
        babel=resources.load("texts", frame.lang, "language.toml")["latex_babel"],
        figures=bool(with_figures),
        foreign=bool(foreign),
        pdf_title=latex._pdf_string(frame.title),
    )
    sections = cast(tuple[Section, ...], _Sections(section, len(galleys)))
    sample = tuple(map(section, with_figures[:1] + foreign[:1]))
    return Copy(frame._replace(sections=sections), tex, frame._replace(sections=sample))


class _Sections(Sequence[Section]):
    """Made when they are read. Typst takes a few at a time, and LaTeX none."""

    def __init__(self, section: Callable[[int], Section], count: int) -> None:
        self.section, self.indices = section, range(count)

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, index: Any) -> Any:
        chosen = self.indices[index]
        return tuple(map(self.section, chosen)) if isinstance(chosen, range) else self.section(chosen)
