"""Choosing an engine, and compiling a document to PDF."""

from collections.abc import Iterable, Mapping, Sequence
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from types import MappingProxyType
from typing import Literal, NamedTuple

from simplexam.document.blocks import Document
from simplexam.document.catalogue import languages
from simplexam.model.errors import CompileError, InputError, Message, one_of
from simplexam.render.latex import run as pdflatex
from simplexam.render.latex.source import LatexFile, to_latex
from simplexam.render.literal import clean
from simplexam.render.scratch import folder_with
from simplexam.render.typst import fonts

ENGINES = ("auto", "latex", "typst", "none")


class EngineChoice(NamedTuple):
    """`reason` is one line for the user."""

    engine: Literal["latex", "typst", "none"]
    reason: str


class TexStatus(NamedTuple):
    """The path of pdflatex, if installed, and the files it lacks for some language or for figures."""

    program: str | None
    missing: tuple[str, ...]

    @property
    def complete(self) -> bool:
        return self.program is not None and not self.missing


def tex_status() -> TexStatus:
    program = pdflatex.program()
    files = (*pdflatex.PACKAGES, pdflatex.FIGURE_PACKAGE, *map(pdflatex.language_file, languages()))
    return TexStatus(program, pdflatex.missing(program, *files) if program else ())


def choose_engine(requested: str, texts: Iterable[LatexFile], names: Sequence[str] = ()) -> EngineChoice:
    """One engine for all the documents of a run. `names` are for the PDFs, though the LaTeX leaves them out."""
    requested = one_of("engine", requested, ENGINES)
    if requested == "none":
        return EngineChoice("none", "no PDF was asked for")
    if requested == "typst":
        return EngineChoice("typst", "Typst was asked for")
    obstacle = _obstacle(list(texts), names)
    if obstacle is None:
        return EngineChoice("latex", "pdflatex is installed" if requested == "auto" else "LaTeX was asked for")
    if requested == "latex":
        raise obstacle.but(cause=Message("`engine=latex`: {cause}; use `engine=auto` or typst", cause=obstacle.cause))
    return EngineChoice("typst", str(obstacle))


def is_surely_typst(requested: str) -> bool:
    """Whether `choose_engine` will take Typst, whatever the documents are."""
    requested = one_of("engine", requested, ENGINES)
    return requested == "typst" or (requested == "auto" and pdflatex.program() is None)


def compile_pdf(
    document: Document,
    engine: str,
    *,
    templates: Path | None = None,
    assets: Mapping[str, bytes] = MappingProxyType({}),
    tex: str | None = None,
) -> bytes:
    """`engine` is latex or typst. `assets` are files by name, such as the logo. `tex` saves rendering again."""
    engine = one_of("engine", engine, ("latex", "typst"))
    if not (document.sections or tex):
        raise InputError(f"the {document.role} has no page to print")
    with folder_with(assets) as folder:
        if engine == "latex":
            return pdflatex.run(to_latex(document, templates) if tex is None else tex, document.role, folder)
        # Typst and pypdf are slow to load.
        from simplexam.render.typst import run

        return run.run(document, templates, folder)


def page_counts(pdf: bytes) -> list[int]:
    """The number of pages of each section, in a PDF from `compile_pdf`. Blank pages count."""
    from pypdf import PdfReader

    reader = PdfReader(BytesIO(pdf))
    anchors = [anchor for name, anchor in reader.named_destinations.items() if name.startswith("section-")]
    if not anchors:
        raise CompileError("the PDF does not mark its variants: a page template must print section.begin")
    starts = sorted(reader.get_destination_page_number(anchor) or 0 for anchor in anchors)
    return [end - start for start, end in pairwise([0, *starts[1:], len(reader.pages)])]


def _obstacle(texts: Sequence[LatexFile], names: Sequence[str]) -> CompileError | InputError | None:
    """Why pdflatex cannot make these documents."""
    if (program := pdflatex.program()) is None:
        return CompileError("pdflatex is not installed")
    files = [*pdflatex.PACKAGES, *sorted({pdflatex.language_file(lang) for one in texts for lang in one.languages})]
    if any(one.figures for one in texts):
        files.append(pdflatex.FIGURE_PACKAGE)
    if missing := pdflatex.missing(program, *files):
        return CompileError(f"the installed LaTeX lacks {', '.join(missing)}")
    suspects = [(one.unsettable, one.document.title) for one in texts if one.unsettable]
    for text, title in (*suspects, *((clean(name), "") for name in names)):
        if character := next((one for one in text if not fonts.by_pdflatex(one)), None):
            where = "the title " * (text == clean(title))
            return InputError(
                f"pdflatex cannot set {fonts.described(character)} in {where}'{fonts.around(character, text)}'"
            )
    return None
