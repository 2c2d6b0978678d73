"""From an exam's record to its files."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from simplexam.exam.grading.answers import Row, answers_csv, answers_document, results_of
from simplexam.exam.paper import sections
from simplexam.exam.paper.lettering import lettering
from simplexam.exam.paper.split import file_names, pages_of_variants, split_sheets
from simplexam.exam.paper.typst_pieces import bare, typst_pdfs
from simplexam.exam.spec.heading import heading_of
from simplexam.exam.workers import Workers
from simplexam.model.errors import CompileError, InputError, one_of
from simplexam.publish.files import Progress, Run, deliver, keeping_sources, own_templates, pdf_names, sources, typeset
from simplexam.publish.folder import OutputFolder
from simplexam.publish.latex_sections import LatexFile, LatexSection, assembled, latex_file, latex_section
from simplexam.publish.record import Record, Variant
from simplexam.render import pdf


class Outputs(NamedTuple):
    """What to write and where. With `may_grow`, the exam may replace an earlier one that it continues.

    `also` holds finished files, which are written together with the pages.
    """

    out: OutputFolder
    engine: str = "auto"
    moodle: bool = False
    split: bool = False
    may_grow: bool = False
    also: Mapping[str, bytes] = MappingProxyType({})


class _VariantPages(NamedTuple):
    """One variant in LaTeX, and its rows in the table of answers. `pages` is what its sheet needs with duplex on."""

    sheet: LatexSection
    key: LatexSection
    pages: int
    results: list[Row]


def check_outputs(engine: str, split: bool) -> None:
    if one_of("engine", engine, pdf.ENGINES) == "none" and split:
        raise InputError.saying("`split` cuts sheet.pdf, which `engine=none` does not make")


def print_exam(record: Record, outputs: Outputs, workers: Workers, progress: Progress) -> Run:
    shown = lettering(record, outputs.engine)
    numbered = list(enumerate(shown.tex.variants, 1))
    written = workers.map(
        _variant_pages, bare(record), numbered, lambda done: progress("Writing pages", done, len(numbered))
    )
    results = [one.results for one in written]
    with own_templates(record.appearance) as templates:
        answers = latex_file(answers_document(shown.tex, results), templates)
        texts = [*_sheet_and_key(shown.tex, written, templates), answers]
        choice = pdf.choose_engine(outputs.engine, [*(text.document for text in texts), *shown.beyond_tex])
        files = sources(record, texts) | {"answers.csv": answers_csv(record, results), **outputs.also}
        later = [*pdf_names(texts, choice), *_extra_names(record, outputs)]
        outputs.out.check(files, later, may_grow=outputs.may_grow)

        def compiled(texts: Sequence[LatexFile]) -> dict[str, bytes]:
            if choice.engine == "typst":
                return typst_pdfs(shown.pdf, [text.document for text in texts], templates, workers, progress)
            workers.dismiss()
            return typeset(texts, choice.engine, record.appearance, templates, progress)

        files |= _moodle(record) if outputs.moodle else {}
        with keeping_sources(outputs.out, files):
            pdfs = compiled(texts)
            if pdfs and heading_of(record).duplex and (needed := _pages_needed(record, pdfs["sheet.pdf"])):
                # A teacher's template can make a sheet longer than was reckoned. The record keeps the count.
                record = record._replace(details={**record.details, "pages": needed})
                sheet = _sheet_and_key(record._replace(variants=shown.tex.variants), written, templates)[:1]
                files |= sources(record, sheet)
                pdfs |= compiled(sheet)
                if _pages_needed(record, pdfs["sheet.pdf"]):
                    raise CompileError(
                        "the variants do not take the same even number of pages; "
                        "a page template must print section.end for each",
                        "duplex",
                    )
            files |= split_sheets(record, pdfs["sheet.pdf"]) if outputs.split else {}
    run = deliver(outputs.out, pdfs | files, record, choice)
    return run._replace(notes=(*run.notes, *shown.notes))


def _sheet_and_key(record: Record, written: Sequence[_VariantPages], templates: Path | None) -> list[LatexFile]:
    variants = record.variants
    pages = max(record.details.get("pages", 1), *(one.pages for one in written))
    sheet, key = sections.documents(record._replace(variants=variants[:1]), pages)
    return [
        assembled(
            sheet, [one.sheet for one in written], lambda k: sections.sheet_section(record, variants[k]), templates
        ),
        assembled(key, [one.key for one in written], lambda k: sections.key_section(record, variants[k]), templates),
    ]


def _variant_pages(record: Record, numbered: tuple[int, Variant]) -> _VariantPages:
    number, variant = numbered
    sheet, key = sections.sheet_section(record, variant), sections.key_section(record, variant)
    pages = sections.even_pages([sheet]) if heading_of(record).duplex else 1
    results = results_of(variant, record.appearance.style)
    return _VariantPages(latex_section(sheet, number), latex_section(key, number), pages, results)


def _pages_needed(record: Record, sheet: bytes) -> int | None:
    """None if every variant has the same even number of pages already."""
    counts = pages_of_variants(record, sheet, "duplex")
    most = max(counts) + max(counts) % 2
    return None if set(counts) == {most} else most


def _moodle(record: Record) -> dict[str, bytes]:
    from simplexam.exam.grading.moodle import moodle_xml

    return {"moodle.xml": moodle_xml(record)}


def _extra_names(record: Record, outputs: Outputs) -> list[str]:
    return ["moodle.xml"] * outputs.moodle + (file_names(record.variants) if outputs.split else [])
