"""An exam's PDFs by Typst. They are made in pieces on two cores, and joined."""

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import Document
from simplexam.exam.grading.answers import answers_document
from simplexam.exam.paper.sections import sheet_section, teacher_sections
from simplexam.exam.workers import Workers
from simplexam.publish import files
from simplexam.publish.files import Progress
from simplexam.publish.record import Record, Variant
from simplexam.render.scratch import scratch_folder

# Small pieces let both cores finish together, but each brings its own fonts into the file.
# The two keys are made together, from the same solutions. Their pieces take longest, and come first.
EXERCISES_A_PIECE = {("key", "grading"): 12, ("sheet",): 40}
# A process with Typst takes 200 MB, and a run stays under 500.
_MOST_HELPERS = 1
# With more, the table of answers and the joining wait for the memory that the helper has.
_FEW_EXERCISES = 240


class _Piece(NamedTuple):
    documents: tuple[Document, ...]
    variants: tuple[Variant, ...]
    first: int = 1


class _Shared(NamedTuple):
    """The finished parts wait in the folder `parts`, not in memory."""

    record: Record
    templates: Path | None
    assets: Mapping[str, bytes]
    parts: Path
    processes: int


def typst_pdfs(
    record: Record, documents: Sequence[Document], templates: Path | None, workers: Workers, progress: Progress
) -> dict[str, bytes]:
    """By file name. The sections of the `documents` are left aside, and made again from the record."""
    blank = [document._replace(sections=()) for document in documents]
    pieces = list(_pieces(blank, record.variants))
    answers = [_Piece((document,), record.variants) for document in blank if document.role == "answers"]
    is_small = sum(len(variant.tasks) for variant in record.variants) <= _FEW_EXERCISES
    pieces += answers * is_small
    progress("Typesetting", 0, len(pieces))
    with scratch_folder() as folder:
        processes = min(workers.jobs, 1 + _MOST_HELPERS)
        shared = _Shared(bare(record), templates, files.assets(record.appearance), folder, processes)
        workers.dismiss(keep=_MOST_HELPERS)
        _release_memory()
        try:
            workers.map(_compile, shared, pieces, lambda done: progress("Typesetting", done, len(pieces)))
            if not is_small:
                workers.dismiss()
                for piece in answers:
                    _compile(shared, piece)
                _release_memory()
            # The key takes as long as the others together, and the helper gets the first.
            in_turn = sorted(blank, key=lambda document: document.role != "key")
            pdfs = dict(workers.map(_joined, folder, in_turn))
        finally:
            workers.dismiss()
    return {f"{document.role}.pdf": pdfs[document.role] for document in blank}


def bare(record: Record) -> Record:
    """What a worker needs of a record besides a variant."""
    return record._replace(variants=(), appearance=record.appearance._replace(templates={}, pictures={}))


def _release_memory() -> None:
    """glibc keeps what a thread has freed for that thread alone, and Typst has threads of its own."""
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)


def _pieces(documents: Sequence[Document], variants: tuple[Variant, ...]) -> Iterator[_Piece]:
    for roles, exercises in EXERCISES_A_PIECE.items():
        size = max(1, exercises // len(variants[0].tasks))
        if own := tuple(document for document in documents if document.role in roles):
            yield from (_Piece(own, variants[k : k + size], k + 1) for k in range(0, len(variants), size))


def _compile(shared: _Shared, piece: _Piece) -> None:
    """Write the piece's parts, under names that sort as they follow in the file."""
    from simplexam.render.typst.run import folder_with, pdf_parts

    # Typst's threads cost more than they save on cores that the other process fills.
    os.environ.setdefault("RAYON_NUM_THREADS", str(max(1, files.cores() // shared.processes)))
    record, (documents, variants, first) = shared.record, piece
    if documents[0].role == "answers":
        sections = [answers_document(record._replace(variants=variants)).sections]
    elif documents[0].role == "sheet":
        sections = [tuple(sheet_section(record, variant) for variant in variants)]
    else:
        sections = list(zip(*(teacher_sections(record, variant) for variant in variants), strict=True))
    with folder_with(shared.assets) as folder:
        for document, own in zip(documents, sections, strict=True):
            for k, part in enumerate(pdf_parts(document._replace(sections=own), shared.templates, folder, first)):
                (shared.parts / f"{document.role}-{first:06}-{k:04}.pdf").write_bytes(part)


def _joined(parts: Path, document: Document) -> tuple[str, bytes]:
    from simplexam.render.typst.run import joined

    return document.role, joined(map(Path.read_bytes, sorted(parts.glob(f"{document.role}-*"))), document.title)
