"""What is built is what the preview showed; and grading it."""

import html
import json
import re
import time
from base64 import b64decode
from io import BytesIO
from zipfile import ZipFile

import pytest
import typst

import simplexam
from simplexam.app import gallery, preview
from simplexam.app.memory import Abandoned
from simplexam.exam.spec.avoid import digest
from simplexam.exam.variants import drawing
from simplexam.publish.record import record_from_json

HOME = "http://127.0.0.1:8123"
EXAM = """\
seed = 583920174
variants = 3
[[problem]]
kind = "primal"
variables = 2
constraints = 2
points = 10
[[problem]]
alternatives = [{ text = "Define a vertex." }, { text = "Define a basis." }]
points = 2
"""


def swaps(app, place):
    """What each button of the preview would take back, by the problem's number."""
    buttons = re.findall(r'<button [^>]*id="swap-(\d)"([^>]*)>', app.page("/preview", place=place))
    return {int(number): dict(re.findall(r'data-(variant|problem|digest)="(.*?)"', rest)) for number, rest in buttons}


def seen(app, count=3):
    return [swaps(app, place)[1]["digest"] for place in reversed(range(count))][::-1]


def dealt(path, problem=0):
    record = record_from_json(json.loads(path.read_text(encoding="utf-8")), "")
    return [digest(variant.tasks[problem].exercise) for variant in record.variants]


def test_what_was_seen_is_built_and_a_swap_loses_no_record(teacher, folder):
    app = teacher(EXAM)
    first = seen(app)
    plain = simplexam.build_exam(app.spec, out=folder.parent / "plain", engine="none")
    assert first == dealt(plain.folder / "record.json")
    for number in (1, 1, 2):
        app.do("swap", **swaps(app, 1)[number])
    swapped = seen(app)
    assert [old == new for old, new in zip(first, swapped, strict=True)] == [True, False, True]
    assert 2 not in swaps(app, 1) and seen(teacher()) == swapped
    assert "The exam is ready" in app.build() and not app.desk.draft.state.unwanted
    record = app.desk.out / "record.json"
    assert dealt(record) == swapped == seen(app) and dealt(record, 1)[1] != dealt(plain.folder / "record.json", 1)[1]

    printed = record.read_bytes()
    app.do("swap", **swaps(app, 0)[1])
    app.type("variants", "4")
    later = seen(app, 4)
    assert record.read_bytes() == printed and "has changed since" in app.page("/build")
    assert "Replaced problem 1 of variant A" in app.build()
    assert dealt(record) == later and later[1:3] == swapped[1:] and later[0] not in first + swapped
    assert [path.read_bytes() for path in (app.desk.out / "previous").glob("record*")] == [printed]
    assert app.open("/files/sheet.pdf").data == (app.desk.out / "sheet.pdf").read_bytes()
    assert "exam-583920174/key.pdf" in ZipFile(BytesIO(app.open("/files.zip").data)).namelist()
    simplexam.build_exam(app.spec, out=app.desk.out, engine="none")
    assert dealt(record) == later


def test_moodle_gets_the_tableaux_on_request(teacher):
    app = teacher(EXAM.replace("variants = 3", "variants = 1"))
    assert 'id="moodle_steps"' not in app.page("/build") and 'id="moodle_steps"' in app.type("moodle", "true", "/build")
    app.type("moodle_steps", "true", "/build")
    app.build()
    plain = simplexam.build_exam(app.spec, out=app.spec.parent / "plain", engine="none", moodle=True).folder
    assert (app.desk.out / "moodle.xml").read_bytes().count(b"{") > (plain / "moodle.xml").read_bytes().count(b"{")


def test_grading_says_when_it_shows_another_exam_than_the_one_being_edited(teacher, folder):
    app = graded(teacher, folder, 'text = "Define a vertex."')
    assert 'id="other"' not in app.page("/grade")
    app.type("seed", "")
    assert "You are grading the exam in output/exam-583920174" in app.page("/grade")


def test_grading_shows_the_picture_of_a_question(teacher, folder):
    (folder / "p.png").write_bytes(typst.compile(b"#set page(width: 2cm, height: 1cm)", format="png"))
    page = graded(teacher, folder, 'text = "Describe it."\npicture = "p.png"').page("/grade", find="nov")
    assert b64decode(re.search(r'src="data:image/png;base64,(.*?)"', page)[1]).startswith(b"\x89PNG")


def test_no_pages_are_singled_out_for_printing_when_every_sheet_has_changed(teacher):
    app = teacher(EXAM)
    simplexam.build_exam(app.spec, out=app.desk.out, engine="none")
    app.do("swap", **swaps(app, 0)[1])
    app.do("add", "question")
    page = app.build("force")
    assert "The exam is ready" in page and "1 drawn again" in page and "Print again" not in page


def test_a_built_exam_survives_a_refusal_and_a_cancel(teacher, folder):
    app = teacher(EXAM)
    out = simplexam.build_exam(app.spec, out=app.desk.out, engine="none").folder
    before = {path: path.read_bytes() for path in out.rglob("*")}
    app.type("variants", "2")
    assert "Replace the earlier build</button>" in app.build()
    app.type("variants", "3000")
    app.type("0.variables", "4")
    app.do("build", "force", "/build")
    while not app.desk.build.stage and app.desk.build.state == "running":
        time.sleep(0.02)
    assert "<progress" in app.page("/build")
    assert "was cancelled" in app.do("cancel", path="/build")
    assert {path: path.read_bytes() for path in out.rglob("*") if path.name != ".simplexam.lock"} == before
    # No process holds the folder any more.
    simplexam.rebuild(out, out=out, engine="none")


def test_the_preview_draws_only_what_it_shows_and_stops_when_nobody_waits(teacher, monkeypatch):
    seats, real = [], drawing.candidate

    def counted(shared, lot):
        seats.append(lot.seat)
        return real(shared, lot)

    monkeypatch.setattr(drawing, "candidate", counted)
    app = teacher(EXAM.replace("variants = 3", "variants = 500"))
    first = app.page("/preview")
    app.type("title", "Another")
    second = app.page("/preview")
    assert seats == ["variant A"] * 2 and re.findall("<img .*", first) != re.findall("<img .*", second)
    assert app.client.get(re.search('<img src="(.*?)"', second)[1], HOME).data.startswith(b"<svg")
    wish = preview.Wish(app.desk.checked.exam, app.desk.seed, app.desk.out, (), 400, False)
    with pytest.raises(Abandoned):
        app.desk.previews.show(wish, lambda: len(seats) > 5)
    assert len(seats) == 6


def test_only_the_page_of_a_changed_problem_gets_a_new_address(teacher):
    app = teacher("seed = 5\n" + '[[problem]]\nkind = "primal"\n' * 3)
    before = re.findall('<img src="(.*?)"', app.page("/preview"))
    app.type("2.sense", "min")
    after = re.findall('<img src="(.*?)"', app.page("/preview"))
    assert [old == new for old, new in zip(before, after, strict=True)] == [True, True, False]


@pytest.mark.parametrize(
    ("problem", "patience", "is_slow"), [("", 600, False), ("", 0, True), ('outcome = "mixed"', 600, True)]
)
def test_a_slow_problem_shows_as_a_marked_sample_until_it_is_drawn(teacher, monkeypatch, problem, patience, is_slow):
    monkeypatch.setattr(preview, "PATIENCE", patience)
    app = teacher(EXAM.replace("constraints = 2", problem))
    quick = app.page("/preview", quick=1)
    assert ("Problem 1 is only a sample" in quick) == is_slow and "<img" in quick
    assert ('data-number="0"' in quick) != is_slow and 'data-number="1"' in quick
    exact = app.page("/preview")
    assert "sample" not in exact and app.page("/preview", quick=1) == exact
    built = simplexam.build_exam(app.spec, out=app.desk.out.parent / "plain", engine="none", jobs=1)
    assert seen(app) == dealt(built.folder / "record.json")
    app.do("swap", **swaps(app, 0)[1])
    assert "sample" not in app.page("/preview", quick=1)


def test_every_kind_is_in_the_gallery_and_has_a_picture(teacher):
    page = teacher().page()
    for kind in simplexam.kinds():
        assert f"/gallery/en/{kind['name']}.svg" in page and b"<path" in gallery.picture(kind["name"], "en")


def graded(teacher, folder, problem, head=""):
    (folder / "class.txt").write_text("Šárka Růžičková\nJan <i>Novák\n", encoding="utf-8")
    app = teacher(f'seed = 583920174\nroster = "class.txt"\n{head}\n[[problem]]\npoints = 10\n{problem}')
    simplexam.build_exam(app.spec, out=app.desk.out, engine="none")
    return app


def cells(page):
    """The number in each cell, by its place."""
    found = re.findall(r'<a id="cell-(.*?)".*?aria-label="[^"]*: (.*?)"', page, re.S)
    return {place: html.unescape(number) for place, number in found}


@pytest.mark.parametrize(
    ("kind", "notation"),
    [("two-phase", "rohn"), ("primal", "dictionary"), ("condensed", "top"), ("revised", "cb"), ("lu-dual", "standard")],
)
def test_a_cell_shows_the_number_that_a_slip_in_it_is_compared_with(teacher, folder, kind, notation):
    app = graded(teacher, folder, f'kind = "{kind}"\nvariables = 2\nconstraints = 2', f'notation = "{notation}"')
    right = cells(app.page("/grade", find="ruz sar"))
    slips = [f"{place}={number}" for place, number in right.items() if place.startswith("2:")]
    page = app.page("/grade", find="ruz sar", slip=slips)
    assert len(slips) > 5 and cells(page) == right and page.count(' slip"') == len(slips)


def test_a_slip_and_another_pivot_are_followed_through(teacher, folder):
    (folder / "mine.txt").write_text("max 3x1 + 2x2; x1 + x2 <= 4; x1 <= 3")
    app = graded(teacher, folder, 'file = "mine.txt"')
    assert "Jan &lt;i&gt;Novák" in app.page("/grade", find="nov") and "Nobody fits" in app.page("/grade", find="zz")
    assert cells(app.page("/grade", find="nov"))["3:0,rhs"] == "11"
    page = app.page("/grade", find="nov", cell="2:1,rhs", written="7")
    assert cells(page)["3:0,rhs"] == "23" and 'id="follow"' in page
    page = app.page("/grade", find="nov", cell="2:1,rhs", written="7x", slip="1:2,rhs=2")
    assert re.search(r'id="written-error"[^>]*>[^<]*7x', page) and cells(page)["1:2,rhs"] == "2"
    link = re.search(r'href="([^"]*)"[^>]*>The student pivoted', app.page("/grade", find="nov", cell="1:1,1"))
    page = app.client.get(html.unescape(link[1]), HOME).text
    assert cells(page)["2:2,rhs"] == "−1" and 'id="follow"' in page
