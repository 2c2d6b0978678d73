"""An exam's PDFs by Typst. They are made in pieces on two cores, and joined."""

import sys
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import Document
from simplexam.exam.grading.answers import answers_document
from simplexam.exam.paper.sections import sheet_section, teacher_sections
from simplexam.exam.workers import Workers
from simplexam.publish import files
from simplexam.publish.files import Progress
from simplexam.publish.record import Record, Variant

# Small pieces let both cores finish together, but each brings its own fonts into the file.
# The two keys are made together, from the same solutions.
EXERCISES_A_PIECE = {("sheet",): 40, ("key", "grading"): 12}
# A process with Typst takes 200 MB, and a run stays under 500.
_MOST_HELPERS = 1


class _Piece(NamedTuple):
    documents: tuple[Document, ...]
    variants: tuple[Variant, ...]
    first: int = 1


def typst_pdfs(
    record: Record, documents: Sequence[Document], templates: Path | None, workers: Workers, progress: Progress
) -> dict[str, bytes]:
    """By file name. The sections of the `documents` are left aside, and made again from the record."""
    from simplexam.render.typst.run import joined

    blank, variants = {one.role: one._replace(sections=()) for one in documents}, record.variants
    pieces = []
    for roles, exercises in EXERCISES_A_PIECE.items():
        size = max(1, exercises // len(variants[0].tasks))
        if own := tuple(blank[role] for role in roles if role in blank):
            pieces += [_Piece(own, variants[k : k + size], k + 1) for k in range(0, len(variants), size)]
    progress("Typesetting", 0, len(pieces))
    shared = (bare(record), templates, files.assets(record.appearance))
    workers.dismiss(keep=_MOST_HELPERS)
    _release_memory()
    made = workers.map(_compiled, shared, pieces, lambda done: progress("Typesetting", done, len(pieces)))
    workers.dismiss()
    _release_memory()

    def whole(document: Document) -> bytes:
        if document.role == "answers":
            return joined(_compiled(shared, _Piece((document,), variants))["answers"], document.title)
        return joined((part for parts in made for part in parts.pop(document.role, ())), document.title)

    # The answers need the memory that the helper had. Typst sets them while Python joins the other files.
    with ThreadPoolExecutor(1) as pool:
        answers = pool.submit(whole, blank["answers"]) if "answers" in blank else None
        pdfs = {f"{role}.pdf": whole(document) for role, document in blank.items() if role != "answers"}
        return pdfs | ({"answers.pdf": answers.result()} if answers else {})


def bare(record: Record) -> Record:
    """What a worker needs of a record besides a variant."""
    return record._replace(variants=(), appearance=record.appearance._replace(templates={}, pictures={}))


def _release_memory() -> None:
    """glibc keeps what a thread has freed for that thread alone, and Typst has threads of its own."""
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)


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
