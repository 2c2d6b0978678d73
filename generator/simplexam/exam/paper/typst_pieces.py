"""An exam's PDFs by Typst. It is slow on the keys, so they are made in pieces on two cores, and joined."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import Document
from simplexam.exam.grading.answers import answers_document
from simplexam.exam.paper.sections import sheet_section, teacher_sections
from simplexam.exam.workers import Workers
from simplexam.publish import files
from simplexam.publish.files import Progress
from simplexam.publish.record import Record, Variant

VARIANTS_A_PIECE = 6
# Each Typst takes a third of a gigabyte, and a run stays under one.
_MOST_HELPERS = 1
# These are made together, from the same solutions.
_KEYS = ("key", "grading")


class _Piece(NamedTuple):
    documents: tuple[Document, ...]
    variants: tuple[Variant, ...]
    first: int = 1


def typst_pdfs(
    record: Record, documents: Sequence[Document], templates: Path | None, workers: Workers, progress: Progress
) -> dict[str, bytes]:
    """By file name. The sections of the `documents` are left aside, and made again from the record."""
    from simplexam.render.typst.run import joined

    blank, variants = [document._replace(sections=()) for document in documents], record.variants
    pieces = [_Piece((document,), variants) for document in blank if document.role not in _KEYS]
    if keys := tuple(document for document in blank if document.role in _KEYS):
        pieces[1:1] = [
            _Piece(keys, variants[k : k + VARIANTS_A_PIECE], k + 1) for k in range(0, len(variants), VARIANTS_A_PIECE)
        ]
    progress("Typesetting", 0, len(pieces))
    shared = (bare(record), templates, files.assets(record.appearance))
    workers.dismiss(keep=_MOST_HELPERS)
    made = workers.map(_compiled, shared, pieces, lambda done: progress("Typesetting", done, len(pieces)))
    workers.dismiss()
    return {
        f"{role}.pdf": joined((part for pdfs in made for part in pdfs.pop(role, ())), title)
        for role, title, *_ in documents
    }


def bare(record: Record) -> Record:
    """What a worker needs of a record besides a variant."""
    return record._replace(variants=(), appearance=record.appearance._replace(templates={}, pictures={}))


def _compiled(shared: tuple[Record, Path | None, Mapping[str, bytes]], piece: _Piece) -> dict[str, list[bytes]]:
    from simplexam.render.typst.run import folder_with, pdf_parts

    (record, templates, assets), (documents, variants, first) = shared, piece
    if documents[0].role == "answers":
        sections = [answers_document(record._replace(variants=variants)).sections]
    elif documents[0].role == "sheet":
        sections = [tuple(sheet_section(record, variant) for variant in variants)]
    else:
        sections = list(zip(*(teacher_sections(record, variant) for variant in variants), strict=True))
    with folder_with(assets) as folder:
        return {
            document.role: list(pdf_parts(document._replace(sections=own), templates, folder, first))
            for document, own in zip(documents, sections, strict=True)
        }
