"""From an exam's record to its files."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from simplexam.document.blocks import Document, Section
from simplexam.exam import paper
from simplexam.exam.answers import answers_csv
from simplexam.exam.head import head_of
from simplexam.exam.workers import Workers
from simplexam.model.errors import CompileError, InputError, one_of
from simplexam.publish import folder, press
from simplexam.publish.galley import Copy, Galley, assembled, copy_of, galley
from simplexam.publish.press import Press, Progress, Run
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
    variants = record.variants
    sets = workers.map(
        _set,
        record._replace(variants=(), look=record.look._replace(templates={})),
        list(enumerate(variants, 1)),
        lambda done: progress("Writing pages", done, len(variants)),
    )
    workers.dismiss()
    pages = max(record.details.get("pages", 1), *(one.pages for one in sets))
    sheet_frame, key_frame, _ = paper.documents(record._replace(variants=variants[:1]), pages)
    with press.own_templates(record.look) as templates:

        def copy(frame: Document, galleys: Sequence[Galley], section: Callable[[Record, Variant], Section]) -> Copy:
            return assembled(frame, galleys, lambda k: section(record, variants[k]), templates)

        def sheet(pages: int) -> Copy:
            frame = sheet_frame._replace(page=sheet_frame.page._replace(min_pages=pages))
            return copy(frame, [one.sheet for one in sets], paper.sheet_section)

        copies = [sheet(pages), copy(key_frame, [one.key for one in sets], paper.key_section)]
        copies.append(copy_of(paper.answers_document(record), templates))
        choice = pdf.choose_engine(wishes.engine, [one.sample for one in copies])
        files = press.sources(record, copies) | {"answers.csv": answers_csv(record)}
        if not wishes.force:
            later = [*press.pdf_names(copies, choice), *_extra_names(record, wishes)]
            folder.check(wishes.out, files, later, grown=wishes.grown)
        with press.keeping_sources(wishes.out, files), Press(choice, record.look, templates) as machine:
            for one in copies:
                machine.start(one)
            files |= _moodle(record) if wishes.moodle else {}
            pdfs = machine.finish(progress)
            if pdfs and head_of(record).duplex and (needed := _pages_needed(record, pdfs["sheet.pdf"])):
                # Only a teacher's template makes a sheet longer than was reckoned. The record keeps the count.
                record, copies[0] = record._replace(details={**record.details, "pages": needed}), sheet(needed)
                files |= press.sources(record, copies)
                pdfs["sheet.pdf"] = machine.compiled(copies[0])
                if _pages_needed(record, pdfs["sheet.pdf"]):
                    raise CompileError(
                        "duplex: the variants do not take the same even number of pages; "
                        "a page template must print section.end for each"
                    )
            if wishes.split:
                from simplexam.exam.split import split_sheets

                files |= split_sheets(record, pdfs["sheet.pdf"])
    return press.deliver(wishes.out, pdfs | files, record, choice)


def _set(record: Record, numbered: tuple[int, Variant]) -> _Set:
    number, variant = numbered
    pages = paper.duplex_pages(record._replace(variants=(variant,))) if head_of(record).duplex else 1
    sheet, key = paper.sheet_section(record, variant), paper.key_section(record, variant)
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
    from simplexam.exam.split import file_names

    return ["moodle.xml"] * wishes.moodle + (file_names(record.variants) if wishes.split else [])
