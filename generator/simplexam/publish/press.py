"""From documents to the files of a run."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from types import MappingProxyType
from typing import NamedTuple

from simplexam.document.blocks import Document
from simplexam.model.errors import CompileError, InputError
from simplexam.publish import folder
from simplexam.publish.record import Look, Record, record_bytes
from simplexam.render import pdf
from simplexam.render.latex import to_latex
from simplexam.render.pages import template_files

# Is told the stage, how many of its items are done, and how many there are.
Progress = Callable[[str, int, int], None]


class Run(NamedTuple):
    """What a run wrote. `notes` are lines for the teacher, such as why this engine was used."""

    folder: Path
    files: tuple[Path, ...]
    seed: int | None
    engine: str
    notes: tuple[str, ...] = ()


def silent(stage: str, done: int, total: int) -> None:
    """Progress that nobody watches."""


def publish(
    record: Record,
    documents: Sequence[Document],
    out: Path,
    *,
    engine: str = "auto",
    force: bool = False,
    extras: Mapping[str, bytes] = MappingProxyType({}),
    progress: Progress = silent,
) -> Run:
    """Write each document as `role`.tex and `role`.pdf, with the record, the logo and `extras`."""
    choice = pdf.choose_engine(engine, documents)
    assets = dict([record.look.logo] if record.look.logo else [])
    with own_templates(record.look) as templates:
        sources = {document.role: to_latex(document, templates) for document in documents}
        files = {f"{role}.tex": tex.encode() for role, tex in sources.items()}
        files |= {**assets, **extras, folder.RECORD: record_bytes(record)}
        printed = documents if choice.engine != "none" else ()
        if not force:
            folder.check(out, files[folder.RECORD], [*files, *(f"{document.role}.pdf" for document in printed)])

        def compiled(document: Document) -> bytes:
            tex = sources[document.role]
            return pdf.compile_pdf(document, choice.engine, templates=templates, assets=assets, tex=tex)

        try:
            # pdflatex runs in processes of its own. Typst runs in ours, and two at once would double its memory.
            with ThreadPoolExecutor(3 if choice.engine == "latex" else 1) as pool:
                pdfs = {}
                progress("Typesetting", 0, len(printed))
                for document, data in zip(printed, pool.map(compiled, printed), strict=True):
                    pdfs[f"{document.role}.pdf"] = data
                    progress("Typesetting", len(pdfs), len(printed))
        except CompileError as error:
            raise CompileError(f"{error}. The .tex files are in {folder.keep_sources(out, files)}") from None
    files = pdfs | files
    folder.write(out, files)
    note = {"latex": "PDFs made by LaTeX", "typst": "PDFs made by Typst", "none": "Only .tex written"}[choice.engine]
    return Run(out, tuple(out / name for name in files), record.seed, choice.engine, (f"{note}: {choice.reason}.",))


@contextmanager
def own_templates(look: Look) -> Iterator[Path | None]:
    """A scratch folder with the teacher's templates, if there are any."""
    if not look.templates:
        yield None
        return
    with TemporaryDirectory(prefix="simplexam-") as scratch:
        for name, source in look.templates.items():
            if Path(name).name != name or not name.endswith(".j2"):
                known = ", ".join(path.name for path in template_files())
                raise InputError(f"templates: {name[:60]!r} is not the name of a template, such as {known}")
            Path(scratch, name).write_bytes(source.encode())
        try:
            yield Path(scratch)
        except InputError as error:
            raise InputError(str(error).replace(str(Path(scratch, "x"))[:-1], "template ")) from None
