"""From documents to the files of a run."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import Document
from simplexam.model.errors import CompileError, InputError, Message
from simplexam.publish.exchange import RECORD
from simplexam.publish.folder import PRACTICE, OutputFolder
from simplexam.publish.record import Appearance, Record, record_bytes
from simplexam.render import pdf
from simplexam.render.latex.source import LatexFile, latex_file
from simplexam.render.pages import template_files
from simplexam.render.scratch import scratch_folder

# Is told the stage, how many of its items are done, and how many there are.
Progress = Callable[[str, int, int], None]
_MADE = {"latex": "PDFs made by LaTeX", "typst": "PDFs made by Typst", "none": "Only .tex written"}


class Run(NamedTuple):
    """What a run wrote. `notes` are lines for the teacher, such as why this engine was used."""

    folder: Path
    files: tuple[Path, ...]
    seed: int | None
    engine: str
    notes: tuple[str, ...] = ()


def silent(stage: str, done: int, total: int) -> None:
    """Progress that nobody watches."""


def publish(record: Record, documents: Sequence[Document], out: OutputFolder, engine: str, progress: Progress) -> Run:
    """Write each document as `role`.tex and `role`.pdf, with the record, the logo and any practice page."""
    with own_templates(record.appearance) as templates:
        texts = [latex_file(document, templates) for document in documents]
        choice = pdf.choose_engine(engine, texts)
        files = sources(record, texts)
        if record.has_practice:
            from simplexam.publish.practice.page import practice_page

            files[PRACTICE] = practice_page(record)
        # Asking for the practice page, or no longer, does not make another run.
        earlier = out.earlier if out.earlier and out.earlier.has_practice != record.has_practice else None
        same = earlier is not None and _without_practice(earlier) == _without_practice(record)
        out.check(files, pdf_names(texts, choice), may_grow=same)
        with keeping_sources(out, files):
            pdfs = typeset(texts, choice.engine, record.appearance, templates, progress)
    return deliver(out, pdfs | files, record, choice)


def _without_practice(record: Record) -> bytes:
    return record_bytes(record._replace(details={k: v for k, v in record.details.items() if k != "practice"}))


def typeset(
    texts: Sequence[LatexFile], engine: str, appearance: Appearance, templates: Path | None, progress: Progress
) -> dict[str, bytes]:
    """The PDFs by their file names."""

    def compiled(text: LatexFile) -> bytes:
        return pdf.compile_pdf(text.document, engine, templates=templates, assets=assets(appearance), tex=text.tex)

    pdfs: dict[str, bytes] = {}
    if engine == "none":
        return pdfs
    progress("Typesetting", 0, len(texts))
    pool = ThreadPoolExecutor(cores())
    try:
        # pdflatex runs in processes of its own, and the longest file must not share its core.
        # Typst runs in ours, and two at once would double its memory.
        longest_first = sorted(texts, key=lambda text: -len(text.tex)) if engine == "latex" else []
        running = {text.document.role: pool.submit(compiled, text) for text in longest_first}
        for text in texts:
            role = text.document.role
            pdfs[f"{role}.pdf"] = running[role].result() if running else compiled(text)
            progress("Typesetting", len(pdfs), len(texts))
    finally:
        pool.shutdown(cancel_futures=True)
    return pdfs


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def sources(record: Record, texts: Sequence[LatexFile]) -> dict[str, bytes]:
    """The files from which the PDFs can be made again."""
    tex = {f"{text.document.role}.tex": text.tex.encode() for text in texts}
    return {**tex, **assets(record.appearance), RECORD: record_bytes(record)}


def pdf_names(texts: Sequence[LatexFile], choice: pdf.EngineChoice) -> list[str]:
    return [] if choice.engine == "none" else [f"{text.document.role}.pdf" for text in texts]


@contextmanager
def keeping_sources(out: OutputFolder, files: Mapping[str, bytes]) -> Iterator[None]:
    """If an engine fails, save what it failed on."""
    try:
        yield
    except CompileError as error:
        cause = Message("{cause}. The .tex files are in {kept}", cause=error.cause, kept=out.keep_sources(files))
        raise error.but(cause=cause) from None


def deliver(out: OutputFolder, files: Mapping[str, bytes], record: Record, choice: pdf.EngineChoice) -> Run:
    notes = [f"{_MADE[choice.engine]}: {choice.reason}.", *_idle_templates(record.appearance, choice.engine)]
    notes += out.write(files)
    return Run(out.path, tuple(out.path / name for name in files), record.seed, choice.engine, tuple(notes))


def _idle_templates(appearance: Appearance, engine: str) -> list[str]:
    """One late student's name can change the engine, and with it the templates that count."""
    if engine == "none" or not appearance.templates:
        return []
    shipped = {path.name: path.read_text(encoding="utf-8") for path in template_files()}
    edited = [name for name, source in appearance.templates.items() if shipped.get(name, source) != source]
    used, other = (".tex.j2", ".typ.j2") if engine == "latex" else (".typ.j2", ".tex.j2")
    return [
        f"Warning: your changes to {name} are not in the PDFs; make them in {twin} too."
        for name in edited
        if (twin := name.replace(other, used)) not in edited
    ]


@contextmanager
def own_templates(appearance: Appearance) -> Iterator[Path | None]:
    """A scratch folder with the teacher's templates, if there are any."""
    if not appearance.templates:
        yield None
        return
    with scratch_folder() as scratch:
        for name, source in appearance.templates.items():
            if Path(name).name != name or not name.endswith(".j2"):
                known = ", ".join(path.name for path in template_files())
                raise InputError(f"templates: {name[:60]!r} is not the name of a template, such as {known}")
            (scratch / name).write_bytes(source.encode())
        try:
            yield scratch
        except InputError as error:
            # Any other error keeps its fields, which each way in spells differently.
            if (prefix := str(Path(scratch, "x"))[:-1]) not in str(error):
                raise
            raise InputError(str(error).replace(prefix, "template ")) from None


def assets(appearance: Appearance) -> dict[str, bytes]:
    """The files that the pages refer to."""
    return dict([appearance.logo] if appearance.logo else []) | dict(appearance.pictures)
