"""An exam's PDFs by Typst. It is slow on the keys, so they are made in pieces on two cores, and joined."""

from collections.abc import Mapping, Sequence
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import Document
from simplexam.exam.grading.answers import answers_document
from simplexam.exam.paper.sections import sheet_section, teacher_sections
from simplexam.exam.workers import Workers
from simplexam.publish import files
from simplexam.publish.files import Progress
from simplexam.publish.record import Record, Variant
from simplexam.render.literal import clean
from simplexam.render.pdf import compile_pdf

VARIANTS_A_PIECE = 6
# Each Typst takes a third of a gigabyte, and a run stays under one.
_MOST_HELPERS = 1
# These are made together, from the same solutions.
_KEYS = ("key", "grading")


class _Piece(NamedTuple):
    documents: tuple[Document, ...]
    variants: tuple[Variant, ...]


def typst_pdfs(
    record: Record, documents: Sequence[Document], templates: Path | None, workers: Workers, progress: Progress
) -> dict[str, bytes]:
    """By file name. The sections of the `documents` are left aside, and made again from the record."""
    blank, variants = [document._replace(sections=()) for document in documents], record.variants
    pieces = [_Piece((document,), variants) for document in blank if document.role not in _KEYS]
    if keys := tuple(document for document in blank if document.role in _KEYS):
        pieces[1:1] = [
            _Piece(keys, variants[k : k + VARIANTS_A_PIECE]) for k in range(0, len(variants), VARIANTS_A_PIECE)
        ]
    progress("Typesetting", 0, len(pieces))
    shared = (bare(record), templates, files.assets(record.appearance))
    workers.dismiss(keep=_MOST_HELPERS)
    made = workers.map(_compiled, shared, pieces, lambda done: progress("Typesetting", done, len(pieces)))
    workers.dismiss()
    return {
        f"{document.role}.pdf": _joined([pdfs[document.role] for pdfs in made if document.role in pdfs], document.title)
        for document in documents
    }


def bare(record: Record) -> Record:
    """What a worker needs of a record besides a variant."""
    return record._replace(variants=(), appearance=record.appearance._replace(templates={}, pictures={}))


def _compiled(shared: tuple[Record, Path | None, Mapping[str, bytes]], piece: _Piece) -> dict[str, bytes]:
    (record, templates, assets), (documents, variants) = shared, piece
    if documents[0].role == "answers":
        sections = [answers_document(record._replace(variants=variants)).sections]
    elif documents[0].role == "sheet":
        sections = [tuple(sheet_section(record, variant) for variant in variants)]
    else:
        sections = list(zip(*(teacher_sections(record, variant) for variant in variants), strict=True))
    return {
        document.role: compile_pdf(document._replace(sections=own), "typst", templates=templates, assets=assets)
        for document, own in zip(documents, sections, strict=True)
    }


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
