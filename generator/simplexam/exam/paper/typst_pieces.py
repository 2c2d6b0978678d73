"""An exam's PDFs by Typst. They are made in pieces on two cores, and joined."""

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import Document
from simplexam.exam.workers import Workers
from simplexam.publish.files import Progress, cores
from simplexam.render.scratch import folder_with, scratch_folder
from simplexam.render.typst.source import TypstSection

# A process with Typst takes 200 MB, and a run stays under 500.
_MOST_HELPERS = 1
# With more pieces, the joining waits for the memory that the helper has.
_FEW_PIECES = 60
_THREADS = "RAYON_NUM_THREADS"


class TypstFile(NamedTuple):
    """A document without its sections, and those in Typst."""

    document: Document
    sections: Sequence[TypstSection]

    @property
    def weight(self) -> int:
        return sum(section.weight for section in self.sections)


class _Shared(NamedTuple):
    """The finished parts wait in the folder `parts`, not in memory."""

    templates: Path | None
    assets: Mapping[str, bytes]
    parts: Path
    threads: int


def typst_pdfs(
    files: Sequence[TypstFile],
    templates: Path | None,
    assets: Mapping[str, bytes],
    workers: Workers,
    progress: Progress,
) -> dict[str, bytes]:
    """By file name."""
    from simplexam.render.typst.run import CHUNK_WEIGHT, chunks

    pieces = list(enumerate(TypstFile(file.document, chunk) for file in files for chunk in chunks(file.sections)))
    # A long table of answers cannot be cut, and needs the helper's memory too.
    alone = [piece for piece in pieces if piece[1].document.role == "answers" and piece[1].weight > CHUNK_WEIGHT]
    progress("Typesetting", 0, len(pieces))
    with scratch_folder() as folder:
        shared = _Shared(templates, assets, folder, max(1, cores() // min(workers.jobs, 1 + _MOST_HELPERS)))
        workers.dismiss(keep=_MOST_HELPERS)
        _release_memory()
        try:
            others = [piece for piece in pieces if piece not in alone]
            workers.map(_compile, shared, others, lambda done: progress("Typesetting", done, len(pieces)))
            if alone or len(pieces) > _FEW_PIECES:
                workers.dismiss()
                workers.map(_compile, shared, alone)
                _release_memory()
            progress("Typesetting", len(pieces), len(pieces))
            longest_first = [file.document for file in sorted(files, key=lambda file: -file.weight)]
            pdfs = dict(workers.map(_joined, folder, longest_first))
        finally:
            workers.dismiss()
    return {f"{document.role}.pdf": pdfs[document.role] for document, _ in files}


def _release_memory() -> None:
    """glibc keeps what a thread has freed for that thread alone, and Typst has threads of its own."""
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)


def _compile(shared: _Shared, piece: tuple[int, TypstFile]) -> None:
    """Write the piece under a name that sorts as it follows in the file."""
    from simplexam.render.typst.run import pdf_part

    number, (document, sections) = piece
    with folder_with(shared.assets) as folder, _threads(shared.threads):
        part = pdf_part(document, sections, shared.templates, folder)
    (shared.parts / f"{document.role}-{number:06}.pdf").write_bytes(part)


@contextmanager
def _threads(count: int) -> Iterator[None]:
    """Typst's threads cost more than they save on cores that the other process fills. Its first run starts them."""
    is_ours = _THREADS not in os.environ
    os.environ.setdefault(_THREADS, str(count))
    try:
        yield
    finally:
        if is_ours:
            os.environ.pop(_THREADS, None)


def _joined(parts: Path, document: Document) -> tuple[str, bytes]:
    from simplexam.render.typst.run import joined

    return document.role, joined(map(Path.read_bytes, sorted(parts.glob(f"{document.role}-*"))), document.title)
