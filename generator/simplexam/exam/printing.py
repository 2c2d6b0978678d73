"""From an exam's record to its files."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from itertools import repeat
from pathlib import Path
from typing import NamedTuple, TypeVar

from simplexam.document.blocks import Section
from simplexam.document.text import NBSP
from simplexam.exam.grading.answers import Row, answers_csv, answers_document, results_of
from simplexam.exam.grading.marks import marks_workbook
from simplexam.exam.paper import sections
from simplexam.exam.paper.lettering import lettering
from simplexam.exam.paper.split import file_names, pages_of_variants, split_sheets
from simplexam.exam.paper.typst_pieces import TypstFile, typst_pdfs
from simplexam.exam.spec.appearance import appearance_for
from simplexam.exam.spec.heading import heading_of
from simplexam.exam.wording import own_sheet, student_name
from simplexam.exam.workers import Workers
from simplexam.explain.style import Style
from simplexam.model.errors import CompileError, InputError, one_of
from simplexam.publish.files import (
    Progress,
    Run,
    assets,
    deliver,
    keeping_sources,
    own_templates,
    pdf_names,
    sources,
    typeset,
)
from simplexam.publish.folder import OutputFolder
from simplexam.publish.marks_file import MARKS
from simplexam.publish.record import Record, Variant
from simplexam.render import pdf
from simplexam.render.latex.source import LatexFile, LatexSection, filled, latex_file, latex_section
from simplexam.render.literal import clean
from simplexam.render.typst.source import TypstSection, typst_section, typst_sections

T = TypeVar("T")

_MOST_LISTED = 5


class Outputs(NamedTuple):
    """What to write and where. With `may_grow`, the exam may replace an earlier one that it continues."""

    out: OutputFolder
    engine: str = "auto"
    moodle: bool = False
    split: bool = False
    may_grow: bool = False
    moodle_steps: bool = False


class _VariantPages(NamedTuple):
    """One variant in LaTeX, perhaps in Typst, and in the table of answers. Its sheet needs `pages` with duplex on."""

    in_latex: list[LatexSection]
    in_typst: list[TypstSection]
    pages: int
    results: list[Row]


def check_outputs(engine: str, split: bool) -> None:
    if one_of("engine", engine, pdf.ENGINES) == "none" and split:
        raise InputError.saying("`split` cuts sheet.pdf, which `engine=none` does not make")


def print_exam(record: Record, outputs: Outputs, workers: Workers, progress: Progress) -> Run:
    folder = outputs.out
    marks = cache(partial(marks_workbook, (folder.spare_record and folder.earlier) or record, folder.marks))
    if folder.marks.edited is not None:
        # Only a merge tells the folder whether that file is an exam's workbook.
        marks()
    shown = lettering(record, outputs.engine)
    # One set of blocks serves both engines, if they print the same names.
    both = pdf.is_surely_typst(outputs.engine) and shown.pdf is shown.tex
    written = _of_each_variant(partial(_variant_pages, typst=both), shown.tex, workers, progress)
    results = [one.results for one in written]
    with own_templates(record.appearance) as templates:
        answers = latex_file(answers_document(shown.tex, results), templates)
        texts = [*_assembled(record, written, templates), answers]
        choice = pdf.choose_engine(outputs.engine, texts, shown.beyond_tex)
        files = sources(record, texts) | {"answers.csv": answers_csv(record, results)}
        later = [*pdf_names(texts, choice), MARKS, *_extra_names(record, outputs)]
        folder.check(files, later, may_grow=outputs.may_grow)
        # Only the sheet may be assembled again, and the keys of a large exam take much memory.
        written = [one._replace(in_latex=one.in_latex[:1]) for one in written]
        if choice.engine == "typst":
            texts = [text._replace(tex="") for text in texts]
            in_typst = _in_typst(shown.pdf, written, workers, progress)

        def compiled(texts: Sequence[LatexFile]) -> dict[str, bytes]:
            if choice.engine == "typst":
                own = [TypstFile(one.document._replace(sections=()), in_typst[one.document.role]) for one in texts]
                return typst_pdfs(own, templates, assets(record.appearance), workers, progress)
            workers.dismiss()
            return typeset(texts, choice.engine, record.appearance, templates, progress)

        files |= _moodle(record, outputs.moodle_steps) if outputs.moodle else {}
        with keeping_sources(folder, files), ThreadPoolExecutor(1) as aside:
            aside.submit(marks)
            pdfs = compiled(texts)
            if pdfs and heading_of(record).duplex and (needed := _pages_needed(record, pdfs["sheet.pdf"])):
                # A teacher's template can make a sheet longer than was reckoned. The record keeps the count.
                record = record._replace(details={**record.details, "pages": needed})
                sheet = _assembled(record, written, templates)
                files |= sources(record, sheet)
                pdfs |= compiled(sheet)
                if _pages_needed(record, pdfs["sheet.pdf"]):
                    raise CompileError(
                        "the variants do not take the same even number of pages; "
                        "a page template must print section.end for each",
                        "duplex",
                    )
            files |= split_sheets(record, pdfs["sheet.pdf"]) if outputs.split else {}
    workbook, on_marks = marks()
    run = deliver(folder, pdfs | files | {MARKS: workbook}, record, choice)
    on_marks = [] if folder.marks.is_left else on_marks
    return run._replace(notes=(*run.notes, *_own_sheets(record), *shown.notes, *on_marks))


def _assembled(record: Record, written: Sequence[_VariantPages], templates: Path | None) -> list[LatexFile]:
    """The sheet, and the key and the grading key unless their sections have been dropped."""
    pages = max(record.details.get("pages", 1), *(one.pages for one in written))
    by_document = zip(*(one.in_latex for one in written), strict=True)
    pairs = zip(sections.blank_documents(record, pages), by_document, strict=False)
    return [filled(document, own, templates) for document, own in pairs]


def _in_typst(
    record: Record, written: Sequence[_VariantPages], workers: Workers, progress: Progress
) -> dict[str, Sequence[TypstSection]]:
    """The sections of each document, by its role."""
    variants = [one.in_typst for one in written]
    if not variants[0]:
        variants = _of_each_variant(_typst_pages, record, workers, progress)
    roles = [document.role for document in sections.blank_documents(record)]
    answers = typst_sections(answers_document(record, [one.results for one in written]))
    return {**dict(zip(roles, zip(*variants, strict=True), strict=True)), "answers": answers}


def _of_each_variant(
    function: Callable[[Record, tuple[int, Variant]], T], record: Record, workers: Workers, progress: Progress
) -> list[T]:
    bare = record._replace(variants=(), appearance=record.appearance._replace(templates={}, pictures={}))
    numbered = list(enumerate(record.variants, 1))
    return workers.map(function, bare, numbered, lambda done: progress("Writing pages", done, len(numbered)))


def _variant_pages(record: Record, numbered: tuple[int, Variant], *, typst: bool) -> _VariantPages:
    number, variant = numbered
    made = sections.sections_of(record, variant)
    return _VariantPages(
        list(map(latex_section, made, repeat(number), sections.blank_documents(record))),
        _typst_pages(record, numbered, made) if typst else [],
        sections.even_pages(made[:1]) if heading_of(record).duplex else 1,
        results_of(variant, record.appearance.style),
    )


def _typst_pages(record: Record, numbered: tuple[int, Variant], made: Sequence[Section] = ()) -> list[TypstSection]:
    """`made` are the variant's sections, if they are known already."""
    number, variant = numbered
    made = made or sections.sections_of(record, variant)
    return list(map(typst_section, made, repeat(number), sections.blank_documents(record)))


def _pages_needed(record: Record, sheet: bytes) -> int | None:
    """None if every variant has an even number of pages already, and all usual sheets the same."""
    counts = pages_of_variants(record, sheet, "duplex")
    pairs = zip(counts, record.variants, strict=True)
    usual = {count for count, one in pairs if appearance_for(one.student, record.appearance) == record.appearance}
    most = max(usual, default=1)
    return None if len(usual) <= 1 and not any(count % 2 for count in counts) else most + most % 2


def _own_sheets(record: Record) -> list[str]:
    """Who gets another language or size, which a roster's stray column could cause unnoticed."""
    style, students = Style("en"), [variant.student for variant in record.variants if variant.student]
    own = [
        f"{clean(student_name(one))}, {how}" for one in students if (how := own_sheet(one, record.appearance, style))
    ]
    more = f"; and {len(own) - _MOST_LISTED} more" * (len(own) > _MOST_LISTED)
    notes = [f"As the roster asks: {'; '.join(own[:_MOST_LISTED])}{more}.".replace(NBSP, " ")] if own else []
    if any(one.lang not in (None, record.appearance.lang) for one in students):
        notes.append("A sheet in another language keeps your own text, such as the title, as you wrote it.")
    return notes


def _moodle(record: Record, steps: bool) -> dict[str, bytes]:
    from simplexam.exam.grading.moodle import moodle_xml

    return {"moodle.xml": moodle_xml(record, steps=steps)}


def _extra_names(record: Record, outputs: Outputs) -> list[str]:
    return ["moodle.xml"] * outputs.moodle + (file_names(record.variants) if outputs.split else [])
