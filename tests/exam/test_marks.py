"""The workbook of marks, and that nothing entered in it is lost."""

import re
import shutil
import time
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.worksheet.table import Table

import simplexam
from exams import SMALL, built, contents, warnings
from simplexam import CompileError, InputError, rebuild
from simplexam.exam import printing
from simplexam.exam.grading import marks_workbook

FIRST, SECOND = SMALL + 'id = "first"\n', SMALL.replace("points = 4", "points = 2.5") + 'id = "second"\n'
TWO = FIRST + SECOND
PARTS = "[[problem]]\nvariables = 2\nparts = { solve = 3, dual = 1.25 }\n"
CLASS = ["id;name", "007;Adam Bílý", "8;Dana Černá", "9;Jan Novák"]
LATE = [*CLASS[:2], "10;Eva Malá", *CLASS[2:]]
ENTERED = {"D5": 4, "E5": 0, "D6": 1.5, "E6": "=1+1"}


@pytest.fixture
def path(tmp_path):
    """The workbook of an exam for the CLASS, with some marks."""
    path = built(tmp_path, TWO, students=CLASS)[0].folder / "marks.xlsx"
    edit(path, ENTERED)
    return path


def edit(path, cells=(), change=lambda sheet: None):
    book = load_workbook(path)
    for name, value in dict(cells).items():
        book.worksheets[0][name] = value
    change(book.worksheets[0])
    book.save(path)
    return path.read_bytes()


def sheet_of(path):
    return load_workbook(path).worksheets[0]


def values(cells):
    return [cell.value for cell in cells]


def limits(sheet, row):
    rules = sheet.data_validations.dataValidation
    return [(cell.column_letter, rule.formula2) for cell in sheet[row] for rule in rules if cell.coordinate in rule]


def guarded(function, cells):
    return f'=IF(COUNT({cells})=0,"",{function}({cells}))'


def has_the_marks(path):
    return {name: sheet_of(path)[name].value for name in ENTERED} == ENTERED


def copies(path):
    return [copy.read_bytes() for copy in sorted(path.parent.glob("previous/marks-*.xlsx"))]


def test_the_marks_of_a_reworded_question_still_count(tmp_path):
    spec = SMALL + "[[problem]]\npoints = 2\ntext = 'Define a vertx.'\n"
    path = built(tmp_path, spec, students=CLASS)[0].folder / "marks.xlsx"
    edit(path, ENTERED)
    for wording in ("vertex", "vertx"):
        run, _ = built(tmp_path, spec.replace("vertx", wording), students=CLASS, force=True)
        assert has_the_marks(path) and values(sheet_of(path)[5])[5:] == [guarded("SUM", "D5:E5")]
        assert [note for note in warnings(run) if "marks.xlsx" in note][-1].endswith("still count: E5, E6.")


def test_a_row_for_each_student_and_a_column_for_each_problem_or_part(tmp_path):
    run, record = built(tmp_path, FIRST + PARTS, students=CLASS, spare=1, lang="cs")
    sheet = sheet_of(run.folder / "marks.xlsx")
    headings = ["Varianta", "Osobní číslo", "Jméno", "Úloha 1 (max. 4)", "Úloha 2a (max. 3)", "Úloha 2b (max. 1,25)"]
    assert [text.replace("\u00a0", " ") for text in values(sheet[4])] == [*headings, "Celkem"]
    label = record["variants"][0]["id"]
    assert values(sheet[5]) == [label, "007", "Adam Bílý", None, None, None, guarded("SUM", "D5:F5")]
    assert values(sheet[8])[:3] == ["A", None, None]
    assert values(sheet[1])[3:] == [guarded("AVERAGE", f"{j}$5:{j}$8") for j in "DEFG"]
    assert sheet["E2"].value == guarded("SUM", "E1:F1") and not sheet.row_dimensions[2].hidden
    assert limits(sheet, 5) == limits(sheet, 8) == [("D", "4"), ("E", "3"), ("F", "1.25")] and not limits(sheet, 9)
    rules = sheet.data_validations.dataValidation
    assert {(rule.type, rule.formula1, rule.showErrorMessage) for rule in rules} == {("decimal", "0", True)}


@pytest.mark.parametrize(
    ("text", "most"),
    [
        ("[[problem]]\nparts = ['solve', 'dual']", None),
        ("[[problem]]\nalternatives = [{ parts = { solve = 3, dual = 1 } }, { parts = { solve = 2, dual = 2 } }]", "4"),
    ],
)
def test_parts_without_common_points_share_a_column(tmp_path, text, most):
    sheet = sheet_of(built(tmp_path, text)[0].folder / "marks.xlsx")
    assert limits(sheet, 5) == limits(sheet, 6) == [("D", most)] and sheet.row_dimensions[2].hidden


def test_names_and_ids_stay_text_also_after_a_merge(tmp_path):
    students = ["id;name", "=1;=HYPERLINK(A1)", "+2;-Jan Novák", "0012;@Eva", "1E5;TRUE"]
    path = built(tmp_path, SMALL, students=students)[0].folder / "marks.xlsx"
    edit(path, {"D5": 1})
    _, record = built(tmp_path, SMALL, students=[*students, "5;=A1+A2"])
    cells = [cell for row in sheet_of(path)["B5:C9"] for cell in row]
    assert values(cells) == [text for variant in record["variants"] for text in variant["student"].values()]
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}


def test_an_untouched_workbook_is_made_anew_with_the_same_bytes(tmp_path, monkeypatch):
    built(tmp_path, SECOND, students=CLASS)
    run, _ = built(tmp_path, TWO, students=LATE)
    later = time.time() + 10**6
    monkeypatch.setattr(time, "time", lambda: later)
    assert contents(rebuild(run.folder, out=tmp_path / "again", engine="none").folder) == contents(run.folder)


def test_a_workbook_that_needs_no_change_is_not_touched(tmp_path, path):
    before = path.read_bytes(), path.stat().st_ino
    built(tmp_path, TWO, students=CLASS)
    built(tmp_path, 'title = "Test"\n' + TWO, students=CLASS, force=True)
    rebuild(path.parent, out=path.parent, engine="none")
    rebuild(path.parent, variant="8", out=path.parent, engine="none", force=True)
    assert (path.read_bytes(), path.stat().st_ino) == before and not copies(path)


@pytest.mark.parametrize("force", [False, True])
def test_late_students_gain_rows_and_all_else_stays(tmp_path, path, force):
    def annotate(sheet):
        sheet["D5"].comment, sheet.auto_filter.ref = Comment("Well done", "me"), "A4:F7"
        sheet.parent.create_sheet("Mine")["A1"] = "=Marks!F5"

    mine = edit(path, {"G4": "Grade", "H5": "ill", **{f"G{k}": f"=F{k}>3" for k in (5, 6, 7)}}, annotate)
    before = [values(row) for row in sheet_of(path)[4:7]]
    run, _ = built(tmp_path, TWO, students=LATE, force=force)
    assert copies(path) == [mine] and not warnings(run)
    built(tmp_path, TWO, students=LATE, spare=1, force=force)
    sheet = sheet_of(path)
    assert [values(row) for row in sheet[4:7]] == before
    assert values(sheet[8])[1:] == ["10", "Eva Malá", None, None, guarded("SUM", "D8:E8"), "=F8>3", None]
    assert sheet["D5"].comment.text == "Well done" and sheet.parent["Mine"]["A1"].value == "=Marks!F5"
    assert sheet["D1"].value == guarded("AVERAGE", "D$5:D$9") and sheet.auto_filter.ref == "A4:F9"
    assert limits(sheet, 9) == limits(sheet, 5) == [("D", "4"), ("E", "2.5")]


def test_sorted_rows_and_inserted_columns_are_followed(tmp_path, path):
    def rearrange(sheet):
        for one, other in zip(sheet[5], sheet[7], strict=True):
            one.value, other.value = other.value, one.value
        sheet.insert_cols(5)
        sheet.insert_rows(1)
        sheet["E5"], sheet["E6"] = "Total", "mine"
        sheet.parent.create_sheet("Before", 0)

    edit(path, change=rearrange)
    run, _ = built(tmp_path, TWO, students=LATE, replace="007:2")
    sheet = load_workbook(path)["Marks"]
    assert values(sheet[8])[1:] == ["007", "Adam Bílý", 4, None, 0, guarded("SUM", "D8:D8,F8:F8")]
    assert values(sheet[9])[1:] == ["10", "Eva Malá", None, None, None, guarded("SUM", "D9:D9,F9:F9")]
    assert sheet["E6"].value == "mine" and warnings(run)[0].endswith("still count: F8.")


def test_the_teachers_own_rows_headings_and_totals_stay(tmp_path, path):
    edit(path, {"D4": "Simplex", "F6": 7, "C8": "Median", "D8": "=MEDIAN(D5:D7)"})
    run, _ = built(tmp_path, TWO + PARTS, students=LATE)
    sheet = sheet_of(path)
    assert values(sheet["D"])[3:] == ["Simplex", 4, 1.5, None, "=MEDIAN(D5:D7)", None]
    assert sheet["C9"].value == "Eva Malá" and sheet["D1"].value == guarded("AVERAGE", "D$5:D$7,D$9:D$9")
    assert values(sheet["F"])[4:6] == [guarded("SUM", "D5:E5,G5:H5"), 7]
    assert warnings(run)[1].endswith("adjust them yourself: F6.")


def test_a_table_grows_with_the_class(tmp_path, path):
    def tabulate(sheet):
        sheet.add_table(Table(displayName="Class", ref="A4:F7"))

    edit(path, change=tabulate)
    built(tmp_path, TWO, students=LATE)
    assert sheet_of(path).tables["Class"].ref == "A4:F8"


@pytest.mark.parametrize(
    ("text", "options", "cells"),
    [
        (TWO, {"replace": ["8:1", "9:1"]}, ["D6"]),
        (TWO.replace("2.5", "6"), {}, ["E5", "E6"]),
        (TWO + "rule = 'bland'\nsense = 'min'", {"force": True}, ["E5", "E6"]),
        (TWO, {"students": [CLASS[0], "007;Ota Pavel", *CLASS[2:]]}, ["D5", "E5"]),
    ],
)
def test_marks_for_what_has_changed_stay_and_are_pointed_out(tmp_path, path, text, options, cells):
    run, record = built(tmp_path, text, **{"students": CLASS, **options})
    sheet = sheet_of(path)
    assert has_the_marks(path) and warnings(run)[0].endswith(f"still count: {', '.join(cells)}.")
    assert [cell.coordinate for row in sheet[5:7] for cell in row if cell.fill.fill_type] == cells
    assert limits(sheet, 7) == [("D", "4"), ("E", record["variants"][0]["exercises"][1]["points"])]


def test_marks_follow_their_problem_when_problems_are_moved_removed_and_added(tmp_path, path):
    def headings():
        return [text.partition(" (")[0] for text in values(sheet_of(path)[4])[3:]]

    edit(path, change=lambda sheet: setattr(sheet.auto_filter, "ref", "A4:F7"))
    run, _ = built(tmp_path, SECOND + FIRST, students=CLASS)
    assert headings() == ["Problem 2", "Problem 1", "Total"] and "go by their headings" in warnings(run)[0]
    built(tmp_path, PARTS + SECOND, students=CLASS, force=True)
    assert headings() == ["Removed: first", "Problem 2", "Total", "Problem 1a", "Problem 1b"]
    sheet = sheet_of(path)
    assert has_the_marks(path) and sheet["F5"].value == guarded("SUM", "E5:E5,G5:H5")
    assert limits(sheet, 7)[2:] == [("G", "3"), ("H", "1.25")] and sheet.auto_filter.ref == "A4:H7"


def test_a_student_who_left_is_struck_out_until_they_return(tmp_path, path):
    run, _ = built(tmp_path, TWO, students=[CLASS[0], *CLASS[2:]], force=True)
    assert "No longer in the exam, and struck out in marks.xlsx: Adam Bílý." in run.notes
    assert [cell.font.strike or False for cell in sheet_of(path)["C"][4:]] == [True, False, False]
    built(tmp_path, TWO, students=CLASS)
    assert has_the_marks(path) and not sheet_of(path)["C5"].font.strike and sheet_of(path).max_row == 7


def test_another_language_renames_the_headings(path):
    rebuild(path.parent, lang="cs", out=path.parent, engine="none", force=True)
    assert has_the_marks(path) and values(sheet_of(path)["A"])[:4] == [
        "Průměr",
        "Průměr za celou úlohu",
        None,
        "Varianta",
    ]


SPOILT = {
    "damaged": lambda path: path.write_bytes(path.read_bytes()[:900]),
    "locked by a password": lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0"),
    "lacks the hidden sheet": lambda path: Workbook().save(path),
    "“Problem 1 .* cannot be found": lambda path: edit(path, change=lambda sheet: sheet.delete_cols(4)),
    "more than 2,000,000 cells": lambda path: edit(path, {"ZZ9999": 1}),
}


@pytest.mark.parametrize("cause", SPOILT)
def test_what_cannot_be_merged_is_kept_and_stops_nobody(tmp_path, path, cause):
    SPOILT[cause](path)
    mine = path.read_bytes()
    run, _ = built(tmp_path, TWO, students=LATE)
    assert copies(path) == [mine] and re.search(f"starts empty.*{cause}", warnings(run)[0])
    assert any(note.startswith("Your marks.xlsx, as it was, is kept as") for note in run.notes)
    assert path.read_bytes() == contents(rebuild(path.parent, out=tmp_path / "again", engine="none").folder)[path.name]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"seed": 8}, "another seed"),
        ({"students": [*CLASS[:2], "8;Jan Novák", "9;Dana Černá"]}, "changed their variants"),
    ],
)
def test_marks_never_pass_to_another_exam_or_student(tmp_path, path, options, cause):
    mine = path.read_bytes()
    run, _ = built(tmp_path, TWO, **{"students": CLASS, "force": True, **options})
    assert copies(path) == [mine] and cause in warnings(run)[0] and sheet_of(path)["D6"].value is None


def test_a_workbook_that_unpacks_too_large_is_not_opened(tmp_path, path, monkeypatch):
    monkeypatch.setattr(marks_workbook, "MAX_UNPACKED", 1000)
    assert "unpacks to more than" in warnings(built(tmp_path, TWO, students=LATE)[0])[0] and copies(path)


def test_a_chart_is_warned_of(tmp_path, path):
    def plot(sheet):
        sheet.add_chart(chart := BarChart(), "J1")
        chart.add_data(Reference(sheet, range_string="Marks!D5:D7"))

    edit(path, change=plot)
    assert "charts" in warnings(built(tmp_path, TWO, students=LATE)[0])[0] and has_the_marks(path)


def test_a_worksheet_forced_into_the_folder_keeps_even_merged_marks(tmp_path, path):
    built(tmp_path, TWO, students=LATE)
    merged = path.read_bytes()
    simplexam.worksheet(1, seed=1, engine="none", out=path.parent, force=True)
    assert merged in copies(path) and not path.exists()


def test_another_file_of_that_name_is_not_replaced_unasked(tmp_path):
    (tmp_path / "marks.xlsx").write_bytes(b"mine")
    with pytest.raises(InputError, match=r"marks\.xlsx was edited, or was not written by this run"):
        built(tmp_path, SMALL, out=".")
    simplexam.worksheet(1, seed=1, engine="none", out=tmp_path)
    assert (tmp_path / "marks.xlsx").read_bytes() == b"mine"
    built(tmp_path, SMALL, out=".", force=True)
    assert copies(tmp_path / "marks.xlsx") == [b"mine"]


@pytest.mark.parametrize("lock", ["~$marks.xlsx", ".~lock.marks.xlsx#", None])
def test_an_open_workbook_waits_for_the_next_run(tmp_path, path, monkeypatch, lock):
    def as_on_windows(file, mode="r", *rest, **options):
        if file == path and "+" in mode:
            raise PermissionError(13, "Permission denied")
        return opened(file, mode, *rest, **options)

    mine, opened = path.read_bytes(), Path.open
    with monkeypatch.context() as patch:
        path.with_name(lock).touch() if lock else patch.setattr(Path, "open", as_on_windows)
        run, record = built(tmp_path, TWO, students=LATE)
    assert len(record["variants"]) == 4 and path.read_bytes() == mine
    assert "not brought up to date" in warnings(run)[0] and not any("new row" in note for note in run.notes)
    path.with_name(lock or "none").unlink(missing_ok=True)
    built(tmp_path, TWO, students=LATE)
    assert has_the_marks(path) and sheet_of(path)["C8"].value == "Eva Malá"


def test_marks_saved_during_a_run_are_not_overwritten(tmp_path):
    path = built(tmp_path, TWO, students=CLASS)[0].folder / "marks.xlsx"
    run, _ = built(tmp_path, TWO, students=LATE, progress=lambda stage, *_: stage[0] == "W" and edit(path, ENTERED))
    assert has_the_marks(path) and "saved during this run" in warnings(run)[0]


def test_an_older_copy_that_is_put_back_catches_up(tmp_path, path):
    shutil.copy(path, tmp_path / "copy.xlsx")
    built(tmp_path, TWO, students=LATE)
    shutil.copy(tmp_path / "copy.xlsx", path)
    built(tmp_path, TWO, students=LATE)
    assert has_the_marks(path) and sheet_of(path)["C8"].value == "Eva Malá"


def test_a_failed_run_leaves_the_workbook_alone(tmp_path, path, monkeypatch):
    def fail(*_):
        raise CompileError("no ink")

    monkeypatch.setattr(printing, "typeset", fail)
    mine = path.read_bytes()
    with pytest.raises(CompileError):
        built(tmp_path, TWO, students=LATE)
    assert [data for name, data in contents(path.parent).items() if name.endswith(".xlsx")] == [mine]
