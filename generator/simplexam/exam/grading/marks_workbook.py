"""The workbook of marks as a file: a new one, or the teacher's with the sheet found again and brought up to date."""

import json
import re
import warnings
from collections.abc import Iterator
from datetime import datetime
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook, load_workbook
from openpyxl.writer.excel import ExcelWriter

from simplexam.document.catalogue import Catalogue
from simplexam.exam.grading.marks_layout import NAME, STUDENT_ID, TOTAL, VARIANT, MarksLayout
from simplexam.exam.grading.marks_sheet import MEANS, MarksSheet, UnsafeError, Written
from simplexam.publish.marks_file import MARKS
from simplexam.publish.record import folded

# The hidden sheet that says, in JSON, what the first one was written for.
LEDGER = "simplexam"
MAX_UNPACKED = 100_000_000
MAX_CELLS = 2_000_000
# How far down the headings may have moved.
_HEAD_ROWS = 100
_CELL_LENGTH = 30_000
_MOST_LISTED = 8
# What openpyxl drops, or saves in a simpler form.
_FRAGILE = re.compile(r"xl/(media|charts|pivot|slicer|threadedComments|ctrlProps|embeddings|richData)")


def new_workbook(layout: MarksLayout) -> bytes:
    """The same bytes for the same layout."""
    book = Workbook()
    # An empty row keeps the means out of the block that a spreadsheet sorts.
    sheet, top = book.active, len(MEANS) + 2
    sheet.title = Catalogue(layout.lang).plain("marks.sheet")
    sheet.freeze_panes, sheet.print_title_rows = f"D{top + 1}", f"{top}:{top}"
    sheet.row_dimensions[top - 1].height, sheet.row_dimensions[top].height = 6, 32
    sheet.page_setup.fitToHeight, sheet.sheet_properties.pageSetUpPr.fitToPage = 0, True
    book.create_sheet(LEDGER).sheet_state = "hidden"
    book.properties.creator = "simplexam"
    book.properties.created = book.properties.modified = datetime(2000, 1, 1)
    nothing = Written(layout._replace(problems=[], columns=[], rows={}), sheet.title, {}, {})
    means = {key: row for row, key in enumerate(MEANS, 1)}
    return _saved(book, MarksSheet(sheet, nothing, top, {}, means).update(layout))


def merged_workbook(data: bytes, exam: MarksLayout) -> tuple[bytes, list[str]]:
    """The teacher's workbook for this exam, and notes on what changed. If nothing has to, it is `data` itself."""
    with ZipFile(BytesIO(data)) as archive, warnings.catch_warnings(record=True, action="always") as dropped:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            raise UnsafeError(f"it unpacks to more than {MAX_UNPACKED // 10**6} MB")
        book = load_workbook(BytesIO(data), rich_text=True)
        is_fragile = _has_objects(archive) or any(warning.category is UserWarning for warning in dropped)
    stored = _ledger(book)
    was = stored.renamed(exam.corrections(stored.layout))
    old, layout = was.layout, exam.after(was.layout)
    if old.seed != layout.seed:
        raise UnsafeError("it belongs to an exam with another seed")
    if layout == stored.layout:
        return data, []
    arrived = {row.name for name, row in layout.rows.items() if name not in old.rows or old.rows[name].name != row.name}
    if any(row.name != layout.rows[name].name and row.name in arrived for name, row in old.rows.items()):
        raise UnsafeError("its students have changed their variants")
    sheet = _found(book, was)
    doubtful = sheet.doubtful(layout)
    written = sheet.update(layout)
    notes = list(_changes(old, layout, doubtful, sheet.own_totals(layout)))
    notes += [f"Warning: pictures, charts and the like in {MARKS} may have changed or gone; see its copy."] * is_fragile
    return _saved(book, written), notes


def _has_objects(archive: ZipFile) -> bool:
    """LibreOffice writes a drawing with nothing anchored in it."""
    return any(
        _FRAGILE.match(name) or (name.startswith("xl/drawings/drawing") and b"Anchor" in archive.read(name))
        for name in archive.namelist()
    )


def _ledger(book: Any) -> Written:
    if LEDGER not in book:
        raise UnsafeError(f"it lacks the hidden sheet {LEDGER!r}, which tells what its rows and columns are")
    layout, *rest = json.loads("".join(text or "" for (text,) in book[LEDGER].iter_rows(max_col=1, values_only=True)))
    return Written(MarksLayout.from_json(layout), *rest)


def _found(book: Any, was: Written) -> MarksSheet:
    """The columns are known by their headings. One that was renamed is known by its place, if no other has moved."""
    headings = {folded(was.texts[key]): key for key in was.places}

    def places(row: tuple[Any, ...]) -> dict[str, int]:
        found = [(headings[text], cell.column) for cell in row if (text := folded(cell.value)) in headings]
        # Of equal headings ours is the nearest to its old place, or to the right of it, where new columns push it.
        return dict(sorted(found, key=lambda one: (one[1] >= was.places[one[0]], -abs(one[1] - was.places[one[0]]))))

    if any(sheet.max_row * sheet.max_column > MAX_CELLS for sheet in book.worksheets):
        raise UnsafeError(f"one of its sheets has more than {MAX_CELLS:,} cells")
    rows = [row for sheet in book.worksheets for row in sheet.iter_rows(max_row=min(sheet.max_row, _HEAD_ROWS))]
    # The teacher may keep a copy of the sheet beside it.
    head = max(rows, key=lambda row: (len(places(row)) > 1 and row[0].parent.title == was.title, len(places(row))))
    sheet, top, found = head[0].parent, head[0].row, places(head)
    if len(found) > 1 and found.items() <= was.places.items():
        found |= {key: j for key, j in was.places.items() if sheet.cell(top, j).value is not None}
    if lost := [key for key in was.places if key not in (*found, STUDENT_ID, NAME, TOTAL)]:
        raise UnsafeError(f"its column “{was.texts[lost[0]]}” cannot be found")
    above = {folded(sheet.cell(row, found[VARIANT]).value): row for row in range(1, top)}
    means = {key: above[text] for key in MEANS if (text := folded(was.texts[key])) in above}
    return MarksSheet(sheet, was, top, found, means)


def _changes(old: MarksLayout, new: MarksLayout, doubtful: list[str], own_totals: list[str]) -> Iterator[str]:
    added = [name for name in new.rows if name not in old.rows]
    left = [row.name or name for name, row in old.rows.items() if row.stamps and not new.rows[name].stamps]
    yield f"{MARKS} keeps what you entered{f', and has a new row for {_listed(added)}' if added else ''}."
    if left:
        yield f"No longer in the exam, and struck out in {MARKS}: {_listed(left)}."
    if (old.problems, len(old.columns)) != (new.problems, len(new.columns)):
        yield (
            f"Warning: the problems have changed, and the columns of {MARKS} have not moved, so go by their headings. "
            "New ones are at the right, and the totals leave out those of removed problems."
        )
        if own_totals:
            yield f"Warning: these totals in {MARKS} are your own, so adjust them yourself: {_listed(own_totals)}."
    if doubtful:
        yield (
            f"Warning: these marks in {MARKS} were entered before their problem, its points or the student's name "
            f"changed. They are now yellow, and still count: {_listed(doubtful)}."
        )


def _listed(names: list[str]) -> str:
    return ", ".join(names[:_MOST_LISTED]) + f" and {len(names) - _MOST_LISTED} more" * bool(names[_MOST_LISTED:])


def _saved(book: Any, written: Written) -> bytes:
    """Without the time of day, which `Workbook.save` and the archive would note."""
    ledger, text = book[LEDGER], json.dumps(written, separators=(",", ":"))
    ledger.delete_cols(1)
    for row, start in enumerate(range(0, len(text), _CELL_LENGTH), 1):
        ledger.cell(row, 1, text[start : start + _CELL_LENGTH]).data_type = "s"
    book.calculation.fullCalcOnLoad = True
    dated, timeless = BytesIO(), BytesIO()
    ExcelWriter(book, ZipFile(dated, "w")).save()
    with ZipFile(dated) as source, ZipFile(timeless, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return timeless.getvalue()
