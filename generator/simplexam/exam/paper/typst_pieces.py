"""An exam's PDFs by Typst. It is slow on a key, so that is made in pieces on two cores, and joined."""

from collections.abc import Mapping, Sequence
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import Document
from simplexam.exam.grading.answers import answers_document
from simplexam.exam.paper.sections import key_section, sheet_section
from simplexam.exam.workers import Workers
from simplexam.publish import files
from simplexam.publish.files import Progress
from simplexam.publish.record import Record, Variant
from simplexam.render.literal import clean
from simplexam.render.pdf import compile_pdf

VARIANTS_A_PIECE = 6
# Each Typst takes a third of a gigabyte, and a run stays under one.
_MOST_HELPERS = 1


class _Piece(NamedTuple):
    document: Document
    variants: tuple[Variant, ...]


def typst_pdfs(
    record: Record, documents: Sequence[Document], templates: Path | None, workers: Workers, progress: Progress
) -> dict[str, bytes]:
    """By file name. The sections of the `documents` are left aside, and made again from the record."""
    pieces = []
    for document in documents:
        size = VARIANTS_A_PIECE if document.role == "key" else len(record.variants)
        for start in range(0, len(record.variants), size):
            pieces.append(_Piece(document._replace(sections=()), record.variants[start : start + size]))
    progress("Typesetting", 0, len(pieces))
    shared = (bare(record), templates, files.assets(record.appearance))
    workers.dismiss(keep=_MOST_HELPERS)
    made = workers.map(_compiled, shared, pieces, lambda done: progress("Typesetting", done, len(pieces)))
    workers.dismiss()
    return {
        f"{document.role}.pdf": _joined(
            [pdf for piece, pdf in zip(pieces, made, strict=True) if piece.document.role == document.role],
            document.title,
        )
        for document in documents
    }


def bare(record: Record) -> Record:
    """What a worker needs of a record besides a variant."""
    return record._replace(variants=(), appearance=record.appearance._replace(templates={}, pictures={}))


def _compiled(shared: tuple[Record, Path | None, Mapping[str, bytes]], piece: _Piece) -> bytes:
    (record, templates, assets), (document, variants) = shared, piece
    if document.role == "answers":
        sections = answers_document(record._replace(variants=variants)).sections
    else:
        section = key_section if document.role == "key" else sheet_section
        sections = tuple(section(record, variant) for variant in variants)
    return compile_pdf(document._replace(sections=sections), "typst", templates=templates, assets=assets)


def _joined(pdfs: Sequence[bytes], title: str) -> bytes:
    """With the bookmarks of all, and the marks of the sections numbered through."""
    if len(pdfs) == 1:
        return pdfs[0]
    from pypdf import PdfReader, PdfWriter

    writer, file = PdfWriter(), BytesIO()
    for position, pdf in enumerate(pdfs):
        reader, before = PdfReader(BytesIO(pdf)), len(writer.pages)
        writer.append(reader)
        for name, place in reader.named_destinations.items():
            if position and name.startswith("section-"):
                number = position * VARIANTS_A_PIECE + int(name.removeprefix("section-"))
                page = before + (reader.get_destination_page_number(place) or 0)
                writer.add_named_destination(f"section-{number}", page)
        writer.reset_translation(reader)
    writer.metadata = {"/Title": clean(title)}
    writer.write(file)
    return file.getvalue()
