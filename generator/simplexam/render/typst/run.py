"""Running the embedded Typst."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

import typst

from simplexam.document.blocks import Block, Document, Section, Table, walk
from simplexam.model.errors import CompileError, Place
from simplexam.render.literal import clean, literals
from simplexam.render.scratch import scratch_folder
from simplexam.render.typst.fonts import by_pdflatex, covered, fonts, lacking
from simplexam.render.typst.source import to_typst

# Typst's memory grows with the cells and blocks of one run.
CHUNK_WEIGHT = 5000
# A cell of a table that breaks between pages takes so many times as much.
_IN_LONG_TABLE = 5
_RUNS_REMEMBERED = 11


def run(document: Document, templates: Path | None, folder: Path) -> bytes:
    """The PDF. Typst can read no file outside the scratch `folder`."""
    return joined(pdf_parts(document, templates, folder), document.title)


def pdf_parts(document: Document, templates: Path | None, folder: Path, first: int = 1) -> Iterator[bytes]:
    """PDFs of a few sections each. `first` is the number of the first section."""
    found = fonts(system=needs_system_fonts(document))
    for sections in _chunks(document.sections):
        with _compiler(document._replace(sections=sections), templates, folder, found, first) as compiler:
            # Joining would drop the tags.
            part = compiler.compile(format="pdf", pdf_tags=False)
        assert isinstance(part, bytes)
        first += len(sections)
        _forget(found)
        yield part


def joined(parts: Iterable[bytes], title: str) -> bytes:
    """One PDF, with the bookmarks and the destinations of all."""
    from pypdf import PdfReader, PdfWriter

    writer, file = PdfWriter(), BytesIO()
    for part in parts:
        writer.append(reader := PdfReader(BytesIO(part)))
        # Or the writer would keep every part alive.
        writer.reset_translation(reader)
    writer.metadata = None
    writer.add_metadata({"/Title": clean(title)})
    writer.write(file)
    return file.getvalue()


def svg_pages(document: Document, templates: Path | None, assets: Mapping[str, bytes]) -> list[bytes]:
    """The pages of a document with one section, as pictures. `assets` are the files that it refers to."""
    found = fonts(system=needs_system_fonts(document))
    with folder_with(assets) as folder, _compiler(document, templates, folder, found) as compiler:
        pages = compiler.compile(format="svg")
    return [pages] if isinstance(pages, bytes) else list(pages or ())


@contextmanager
def folder_with(assets: Mapping[str, bytes]) -> Iterator[Path]:
    with scratch_folder() as folder:
        for name, data in assets.items():
            (folder / Path(name).name).write_bytes(data)
        yield folder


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


@contextmanager
def _compiler(
    document: Document, templates: Path | None, folder: Path, found: typst.Fonts, first: int = 1
) -> Iterator[typst.Compiler]:
    main = folder / f"{document.role}.typ"
    main.write_bytes(to_typst(document, templates, first=first).encode())
    try:
        yield typst.Compiler(main, root=folder, font_paths=found)
    except typst.TypstError as error:
        raise CompileError(f"Typst failed on the {document.role}: {_cause(error)}") from None


def _forget(found: typst.Fonts) -> None:
    """Typst keeps its layouts until ten more runs have passed. Empty runs are the only way to free that memory."""
    compiler = typst.Compiler(font_paths=found)
    for _ in range(_RUNS_REMEMBERED):
        compiler.compile(b"", format="svg")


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
    if isinstance(block, Table):
        return len(block.rows) * len(block.align) * (_IN_LONG_TABLE if block.long else 1)
    return 5


def _cause(error: typst.TypstError) -> str:
    lines = [line.split("│", 1)[1].strip() for line in getattr(error, "diagnostic", "").splitlines() if "│" in line]
    source = next(filter(None, lines), "")
    return f"{error.message} (at {source[:80]})" if source else error.message
