import json
import re
import subprocess
from collections import Counter
from itertools import pairwise

import pytest

from exam.papers import LINKED, exam
from exam.test_grading_key import RELEASE, stored
from exams import SMALL, built, spec_file
from printed import cells
from render.measures import past_the_margin, type_sizes
from render.samples import page_texts
from simplexam import InputError, rebuild
from simplexam.document.blocks import Cell, Formula, Page, Paragraph, Table, cell, grid, walk
from simplexam.document.text import Math, spelt_out
from simplexam.exam.paper.formula_breaks import broken
from simplexam.exam.paper.large_print import enlarged
from simplexam.exam.paper.sections import documents
from simplexam.explain.statement import statement
from simplexam.publish.record import Student
from simplexam.render.extent import text_width
from simplexam.render.pdf import compile_pdf, page_counts
from simplexam.render.unicode import plain

LARGE = Page(font_size=24)
WIDE = [{"kind": "primal", "variables": 6, "constraints": 4, "pivots": 2}, LINKED, {"kind": "graphical"}]
ROSTER = ["name;lang;font_size", "Jan Novák;;", "Ann Lee;en;", "Eva Malá;;24", "Petr Král;cs;"]
CZECH = 'lang = "cs"\nduplex = true\n' + SMALL.replace("points = 4", "points = 4.5")


def commonest(sizes):
    return sum(sizes, Counter()).most_common(1)[0][0]


def signs(parts):
    """What is printed, without the sizes of brackets and the spacing."""
    return re.sub(r"\\left|\\right|\\,|\\quad|\{\}|\s", "", "".join(parts)).replace("tfrac", "frac")


def by_student(pdf, pages):
    ends = [sum(page_counts(pdf)[:k]) for k in range(len(page_counts(pdf)) + 1)]
    return [pages[start:end] for start, end in pairwise(ends)]


def test_every_kind_is_as_large_as_asked_on_the_sheet_and_within_the_margins(engine):
    record = stored("every-kind")
    sheet = documents(record._replace(appearance=record.appearance._replace(font_size=24, lang="cs")))[0]
    pdf = compile_pdf(sheet, engine)
    assert past_the_margin(pdf) == []
    # The foot and the line above continued room are smaller.
    assert {commonest([sizes]) for sizes in type_sizes(pdf) if sizes.total() > 40} == {24}


@pytest.mark.parametrize(("size", "paper", "lang"), [(24, "letter", "cs"), (15, "a4", "en")])
def test_wide_problems_and_long_names_stay_within_the_margins(engine, size, paper, lang):
    student = Student("A24B0007P-2027", "Maria Magdalena Wolfeschlegelstein-Hausenbergerdorff")
    words = "Pište čitelně a každý krok zdůvodněte. " * 40 + "Viz https://example.org/" + "predmety/" * 9
    appearance = {"font_size": size, "paper": paper}
    record = exam(WIDE, [student], lang, "cb", appearance, room="grids", instructions=words)
    sheet, key, grading = (compile_pdf(document, engine) for document in documents(record))
    assert [past_the_margin(pdf) for pdf in (sheet, key, grading)] == [[], [], []]
    assert [commonest(type_sizes(pdf)) for pdf in (sheet, key, grading)] == [size, size, 9]
    assert {commonest([sizes]) for sizes in type_sizes(sheet) if sizes.total() > 100} == {size}


def test_a_formula_that_cannot_be_broken_shrinks_to_the_line(tmp_path, engine):
    row = "&".join(map(str, range(100, 116)))
    question = rf"Let $A = \begin{{pmatrix}}{row}\end{{pmatrix}}$." + "\n\n- $\\text{" + "many words " * 9 + "}$"
    run, _ = built(tmp_path, f"font_size = 24\n[[problem]]\ntext = '''{question}'''", variants=1, engine=engine)
    for name in ("sheet", "key", "grading"):
        pdf = (run.folder / f"{name}.pdf").read_bytes()
        assert past_the_margin(pdf) == [] and "115" in "".join(page_texts(pdf))


def test_the_ruler_sees_a_word_past_the_margin(engine):
    sheet = documents(exam(students=[None]))[0]
    section = sheet.sections[0]._replace(blocks=(Paragraph(("1" * 95,)),))
    assert past_the_margin(compile_pdf(sheet._replace(sections=(section,)), engine)) == [1]


@pytest.mark.parametrize(
    "tex",
    [
        r"(x_{1},\, x_{2},\, x_{3},\, x_{4},\, x_{5}) = \left(\frac{1}{2},\, -3,\, 0,\, -\frac{7}{3},\, 1\right)",
        r"z = -12 x_{1} + 13 x_{2} - \frac{1 + a}{2} x_{3} + (1 - M) x_{4} - 5 x^-_{5} \le 1{,}5",
        r"\text{a, b + \textbackslash{}left} + 100 x_{1} + 200 x_{2} \rightarrow 300 x_{3}",
    ],
)
def test_a_broken_formula_keeps_every_sign(tex):
    pieces = broken(tex, 12)
    assert len(pieces) > 1 and signs(pieces) == signs([tex])
    assert all(text_width((Math(piece),)) <= 12 for piece in pieces)
    assert not any(piece.endswith(("=", "+", "-", "^")) for piece in pieces)


def test_a_wide_programme_keeps_every_term_in_order():
    def printed(blocks):
        for block in walk(blocks):
            if isinstance(block, Table):
                yield from (entry for row in cells(block) for entry in row)
            elif isinstance(block, Paragraph | Formula):
                yield from (getattr(span, "tex", span) for span in spelt_out(block[0]))

    record = exam(WIDE[:1], [None])
    whole = statement(record.variants[0].tasks[0].exercise.problem, record.appearance.style)
    large = enlarged([whole], LARGE)
    assert large != [whole] and signs(printed(large)) == signs(printed([whole]))
    assert enlarged([whole], Page(font_size=12)) == [whole]


def test_a_very_wide_table_is_cut_between_columns_and_repeats_its_labels():
    rows = [[Cell((name,)), *(cell(str(100 * i + j)) for j in range(14))] for i, name in enumerate("abc", 1)]
    parts = enlarged([grid(rows, "c" * 15)], LARGE)
    assert len(parts) > 1 and all([plain(row[0].text) for row in part.rows] == list("abc") for part in parts)
    assert [[one for part in parts for one in part.rows[i][1:]] for i in range(3)] == [row[1:] for row in rows]


@pytest.mark.parametrize("templates", [None, RELEASE / "page-templates"], ids=["ours", "released"])
def test_single_students_get_their_own_language_and_size(tmp_path, engine, templates):
    run, record = built(tmp_path, CZECH, students=ROSTER, engine=engine, split=True, templates=templates)
    _, usual = built(tmp_path, CZECH, "usual", students=[line.partition(";")[0] for line in ROSTER])
    assert [one["exercises"] for one in record["variants"]] == [one["exercises"] for one in usual["variants"]]
    sheet = (run.folder / "sheet.pdf").read_bytes()
    assert list(map(commonest, by_student(sheet, type_sizes(sheet)))) == [11, 11, 24, 11]
    texts = ["".join("".join(pages).split()) for pages in by_student(sheet, page_texts(sheet))]
    assert [("4,5bodu" in text, "4.5points" in text) for text in texts] == [(1, 0), (0, 1), (1, 0), (1, 0)]
    counts = page_counts(sheet)
    assert counts[:2] + counts[3:] == [2, 2, 2] and counts[2] in (4, 6)
    assert past_the_margin(sheet) == []
    (own,) = run.folder.glob("students/Eva*")
    assert commonest(type_sizes(own.read_bytes())) == 24
    for name, size in (("key", 11), ("grading", 9), ("answers", 10)):
        pdf = (run.folder / f"{name}.pdf").read_bytes()
        text = "".join("".join(page_texts(pdf)).split())
        assert text.count("zadánívangličtině") == text.count("zadánípísmem24pt") == 1 and "Problem" not in text
        assert {commonest([sizes]) for sizes in type_sizes(pdf) if sizes.total() > 100} == {size}
    assert "As the roster asks: Ann Lee, sheet in English; Eva Malá, sheet at 24 pt." in run.notes


def test_each_sheet_is_hyphenated_in_its_own_language(engine):
    students = [Student(None, "A"), Student(None, "B", "en"), Student(None, "C")]
    words = "aa antidisestablishmentarianism knowledgeablenesses "
    record = exam(students=students, instructions=words * 5)
    pdf = compile_pdf(documents(record._replace(appearance=record.appearance._replace(font_size=24)))[0], engine)
    pages = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True).stdout
    first, second, third = (
        {start for start in re.findall(r"(\w+)[-\xad]\n", "".join(own)) if start in words}
        for own in by_student(pdf, pages.decode().split("\f"))
    )
    assert first == third != second and second


def test_a_student_keeps_their_language_when_the_exam_is_rebuilt_in_another(tmp_path):
    run, _ = built(tmp_path, CZECH, students=ROSTER)
    again = rebuild(run.folder, lang="en", out=tmp_path / "again", engine="none")
    sheets = (again.folder / "sheet.tex").read_text(encoding="utf-8").split("\n\\beginsection")[1:]
    assert ["Úloha" in sheet for sheet in sheets] == [False, False, False, True]
    assert "As the roster asks: Eva Malá, sheet at 24 pt; Petr Král, sheet in Czech." in again.notes


def test_a_need_that_is_told_late_changes_no_problem(tmp_path):
    _, before = built(tmp_path, CZECH, students=[line.partition(";")[0] for line in ROSTER])
    run, _ = built(tmp_path, CZECH, students=ROSTER)
    after = json.loads((run.folder / "record.json").read_bytes())["variants"]
    assert [one["exercises"] for one in after] == [one["exercises"] for one in before["variants"]]
    assert after[2]["student"]["font_size"] == 24


def test_a_template_cannot_print_the_wrong_size_unnoticed(tmp_path, engine):
    (tmp_path / "own").mkdir()
    small = {"tex": r"\AtBeginDocument{\fontsize{8}{10}\selectfont}", "typ": "#set text(size: 8pt)"}
    for suffix, line in small.items():
        page = f'<% extends "page.{suffix}.j2" %><% block preamble %>{line}\n<% endblock %>'
        spec_file(tmp_path / "own", page, f"sheet.{suffix}.j2")
    options = {"students": [ROSTER[0], ROSTER[3]], "templates": tmp_path / "own", "engine": engine}
    run, _ = built(tmp_path, SMALL, **options)
    assert commonest(type_sizes((run.folder / "sheet.pdf").read_bytes())) == 24
    spec_file(tmp_path / "own", "<% for one in sections %><< one.body >><% endfor %>", "sheet.tex.j2")
    with pytest.raises(InputError, match=r"must print section\.begin, which sets the font size"):
        built(tmp_path, SMALL, "other", **options)
