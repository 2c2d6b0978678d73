"""From an exam's record to its files."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from simplexam.exam import paper
from simplexam.exam.answers import answers_csv
from simplexam.exam.head import head_of
from simplexam.exam.split import file_names, split_sheets
from simplexam.exam.typesetting import bare, typst_pdfs
from simplexam.exam.workers import Workers
from simplexam.model.errors import CompileError, InputError, one_of
from simplexam.publish import folder, press
from simplexam.publish.galley import Copy, Galley, assembled, copy_of, galley
from simplexam.publish.press import Progress, Run
from simplexam.publish.record import Record, Variant
from simplexam.render import pdf


class Wishes(NamedTuple):
    """What to write and where. `grown` says that the exam has all that the folder's earlier run had."""

    out: Path
    engine: str = "auto"
    moodle: bool = False
    split: bool = False
    force: bool = False
    grown: bool = False


class _Set(NamedTuple):
    """One variant in LaTeX. `pages` is what its sheet needs with duplex on."""

    sheet: Galley
    key: Galley
    pages: int


def check_wishes(engine: str, split: bool) -> None:
    if one_of("--engine", engine, pdf.ENGINES) == "none" and split:
        raise InputError("--split cuts sheet.pdf, which --engine none does not make")


def print_exam(record: Record, wishes: Wishes, workers: Workers, progress: Progress) -> Run:
    numbered = list(enumerate(record.variants, 1))
    sets = workers.map(_set, bare(record), numbered, lambda done: progress("Writing pages", done, len(numbered)))
    with press.own_templates(record.look) as templates:
        copies = [*_copies(record, sets, templates), copy_of(paper.answers_document(record), templates)]
        choice = pdf.choose_engine(wishes.engine, [copy.document for copy in copies])
        files = press.sources(record, copies) | {"answers.csv": answers_csv(record)}
        if not wishes.force:
            later = [*press.pdf_names(copies, choice), *_extra_names(record, wishes)]
            folder.check(wishes.out, files, later, grown=wishes.grown)

        def typeset(copies: Sequence[Copy]) -> dict[str, bytes]:
            if choice.engine == "typst":
                return typst_pdfs(record, [copy.document for copy in copies], templates, workers, progress)
            workers.dismiss()
            return press.typeset(copies, choice.engine, record.look, templates, progress)

        files |= _moodle(record) if wishes.moodle else {}
        with press.keeping_sources(wishes.out, files):
            pdfs = typeset(copies)
            if pdfs and head_of(record).duplex and (needed := _pages_needed(record, pdfs["sheet.pdf"])):
                # A teacher's template can make a sheet longer than was reckoned. The record keeps the count.
                record = record._replace(details={**record.details, "pages": needed})
                sheet = _copies(record, sets, templates)[:1]
                files |= press.sources(record, sheet)
                pdfs |= typeset(sheet)
                if _pages_needed(record, pdfs["sheet.pdf"]):
                    raise CompileError(
                        "duplex: the variants do not take the same even number of pages; "
                        "a page template must print section.end for each"
                    )
            files |= split_sheets(record, pdfs["sheet.pdf"]) if wishes.split else {}
    return press.deliver(wishes.out, pdfs | files, record, choice)


def _copies(record: Record, sets: Sequence[_Set], templates: Path | None) -> list[Copy]:
    """The sheet and the key."""
    variants = record.variants
    pages = max(record.details.get("pages", 1), *(one.pages for one in sets))
    sheet, key, _ = paper.documents(record._replace(variants=variants[:1]), pages)
    return [
        assembled(sheet, [one.sheet for one in sets], lambda k: paper.sheet_section(record, variants[k]), templates),
        assembled(key, [one.key for one in sets], lambda k: paper.key_section(record, variants[k]), templates),
    ]


def _set(record: Record, numbered: tuple[int, Variant]) -> _Set:
    number, variant = numbered
    sheet, key = paper.sheet_section(record, variant), paper.key_section(record, variant)
    pages = paper.even_pages([sheet]) if head_of(record).duplex else 1
    return _Set(galley(sheet, number), galley(key, number), pages)


def _pages_needed(record: Record, sheet: bytes) -> int | None:
    """None if every variant has the same even number of pages already."""
    counts = pdf.page_counts(sheet)
    if len(counts) != len(record.variants):
        raise CompileError("duplex: the pages cannot be counted; a page template must print section.begin for each")
    most = max(counts) + max(counts) % 2
    return None if set(counts) == {most} else most


def _moodle(record: Record) -> dict[str, bytes]:
    from simplexam.exam.moodle import moodle_xml

    return {"moodle.xml": moodle_xml(record)}


def _extra_names(record: Record, wishes: Wishes) -> list[str]:
    return ["moodle.xml"] * wishes.moodle + (file_names(record.variants) if wishes.split else [])
