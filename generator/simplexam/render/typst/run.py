"""Running the embedded Typst."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from io import BytesIO
from pathlib import Path

import typst
from pypdf import PdfWriter

from simplexam.document.blocks import Block, Document, Keep, Section, Table, walk
from simplexam.model.errors import CompileError, Place
from simplexam.render.literal import clean, literals
from simplexam.render.scratch import scratch_folder
from simplexam.render.typst.fonts import by_pdflatex, covered, fonts, lacking
from simplexam.render.typst.source import to_typst

# Typst's memory grows with the cells and blocks of one run.
CHUNK_WEIGHT = 5000
# What stands in columns is measured and scaled, and takes so many times as much.
_IN_COLUMNS = 4
_RUNS_REMEMBERED = 11


def run(document: Document, templates: Path | None, folder: Path) -> bytes:
    """The PDF, compiled in parts. Typst can read no file outside the scratch `folder`."""
    found = fonts(system=needs_system_fonts(document))
    # The pages that an earlier run joined refer to one another, so only the collector frees them. They are young.
    gc.collect(1)
    writer = PdfWriter()
    first = 1
    for sections in _chunks(document.sections):
        main = folder / f"{document.role}.typ"
        main.write_bytes(to_typst(document._replace(sections=sections), templates, first=first).encode())
        try:
            part = typst.Compiler(main, root=folder, font_paths=found).compile(format="pdf")
        except typst.TypstError as error:
            raise CompileError(f"Typst failed on the {document.role}: {_cause(error)}") from None
        assert isinstance(part, bytes)
        writer.append(BytesIO(part))
        first += len(sections)
        _forget(found)
    writer.metadata = None
    writer.add_metadata({"/Title": clean(document.title)})
    joined = BytesIO()
    writer.write(joined)
    return joined.getvalue()


def svg_pages(document: Document, templates: Path | None, assets: Mapping[str, bytes]) -> list[bytes]:
    """The pages of a document with one section, as pictures. `assets` are the files that it refers to."""
    found = fonts(system=needs_system_fonts(document))
    with scratch_folder() as folder:
        for name, data in {**assets, "pages.typ": to_typst(document, templates).encode()}.items():
            (folder / Path(name).name).write_bytes(data)
        try:
            pages = typst.Compiler(folder / "pages.typ", root=folder, font_paths=found).compile(format="svg")
        except typst.TypstError as error:
            raise CompileError(f"Typst failed on the {document.role}: {_cause(error)}") from None
    return [pages] if isinstance(pages, bytes) else list(pages or ())


def needs_system_fonts(document: Document) -> bool:
    """Whether the embedded fonts lack a character. It is an error if the system's fonts lack it too."""
    unusual = [text for text in literals(document) if not by_pdflatex(text)]
    if not unusual or covered(" ".join(unusual), system=False):
        return False
    if not covered(" ".join(unusual), system=True):
        title = clean(document.title)
        for text in (title, *unusual):
            if cause := lacking(text):
                raise CompileError(cause, place=Place(within="title" if text == title else ""))
    return True


def _forget(found: typst.Fonts) -> None:
    """Typst keeps its layouts until ten more runs have passed. Empty runs are the only way to free that memory."""
    for _ in range(_RUNS_REMEMBERED):
        typst.Compiler(b"", font_paths=found).compile()


def _chunks(sections: Sequence[Section]) -> Iterator[tuple[Section, ...]]:
    chunk: list[Section] = []
    weight = 0
    for section in sections:
        if chunk and (
            weight >= CHUNK_WEIGHT or (section.lang, section.font_size) != (chunk[0].lang, chunk[0].font_size)
        ):
            yield tuple(chunk)
            chunk, weight = [], 0
        chunk.append(section)
        weight += sum(map(_weight, walk(section.blocks)))
    if chunk:
        yield tuple(chunk)


def _weight(block: Block) -> int:
    if isinstance(block, Keep) and block.columns > 1:
        return (_IN_COLUMNS - 1) * sum(map(_weight, walk(block.blocks)))
    return len(block.rows) * len(block.align) if isinstance(block, Table) else 5


def _cause(error: typst.TypstError) -> str:
    lines = [line.split("│", 1)[1].strip() for line in getattr(error, "diagnostic", "").splitlines() if "│" in line]
    source = next(filter(None, lines), "")
    return f"{error.message} (at {source[:80]})" if source else error.message
