"""Running the embedded Typst."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import groupby
from pathlib import Path

import typst

from simplexam.document.blocks import Document
from simplexam.model.errors import CompileError, Place
from simplexam.render.literal import clean
from simplexam.render.scratch import folder_with
from simplexam.render.typst.fonts import covered, fonts, lacking
from simplexam.render.typst.source import TypstSection, filled, typst_sections

# Typst's memory grows with the cells and blocks of one run.
CHUNK_WEIGHT = 5000
_RUNS_REMEMBERED = 11


def run(document: Document, templates: Path | None, folder: Path) -> bytes:
    """The PDF. Typst can read no file outside the scratch `folder`."""
    parts = (pdf_part(document, chunk, templates, folder) for chunk in chunks(typst_sections(document)))
    return joined(parts, document.title)


def chunks(sections: Sequence[TypstSection]) -> list[list[TypstSection]]:
    """The sections of each run."""
    runs: list[list[TypstSection]] = []
    for _, alike in groupby(sections, lambda section: (section.lang, section.font_size)):
        room = 0
        for section in alike:
            if room <= 0 or section.weight > room:
                runs.append([])
                room = CHUNK_WEIGHT
            runs[-1].append(section)
            room -= section.weight
    return runs


def pdf_part(document: Document, sections: Sequence[TypstSection], templates: Path | None, folder: Path) -> bytes:
    """One of the `chunks`, in place of the document's own sections."""
    with _compiler(document, sections, templates, folder) as compiler:
        # Joining would drop the tags.
        part = compiler.compile(format="pdf", pdf_tags=False)
    assert isinstance(part, bytes)
    _forget()
    return part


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
    with folder_with(assets) as folder, _compiler(document, typst_sections(document), templates, folder) as compiler:
        pages = compiler.compile(format="svg")
    return [pages] if isinstance(pages, bytes) else list(pages or ())


def needs_system_fonts(sections: Sequence[TypstSection], title: str) -> bool:
    """Whether the embedded fonts lack a character. It is an error if the system's fonts lack it too."""
    unusual = list(dict.fromkeys(text for section in sections for text in section.unusual))
    if not unusual or covered(" ".join(unusual), system=False):
        return False
    if not covered(" ".join(unusual), system=True):
        title = clean(title)
        for text in (title, *unusual):
            if cause := lacking(text):
                raise CompileError(cause, place=Place(within="title" if text == title else ""))
    return True


@contextmanager
def _compiler(
    document: Document, sections: Sequence[TypstSection], templates: Path | None, folder: Path
) -> Iterator[typst.Compiler]:
    found, main = fonts(system=needs_system_fonts(sections, document.title)), folder / f"{document.role}.typ"
    main.write_bytes(filled(document, sections, templates).encode())
    try:
        yield typst.Compiler(main, root=folder, font_paths=found)
    except typst.TypstError as error:
        raise CompileError(f"Typst failed on the {document.role}: {_cause(error)}") from None


def _forget() -> None:
    """Typst keeps its layouts until ten more runs have passed. Empty runs are the only way to free that memory."""
    compiler = typst.Compiler(font_paths=fonts(system=False))
    for _ in range(_RUNS_REMEMBERED):
        compiler.compile(b"", format="svg")


def _cause(error: typst.TypstError) -> str:
    lines = [line.split("│", 1)[1].strip() for line in getattr(error, "diagnostic", "").splitlines() if "│" in line]
    source = next(filter(None, lines), "")
    return f"{error.message} (at {source[:80]})" if source else error.message
