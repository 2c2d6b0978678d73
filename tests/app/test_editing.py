"""The forms, the file behind them, and the work that is not in it yet."""

import re
import tomllib

import pytest

from simplexam.app.spec_text import SpecText
from simplexam.app.words import Wording
from simplexam.document import resources
from simplexam.document.catalogue import languages
from simplexam.exercises import registry
from simplexam.exercises.linked.options import offered
from simplexam.exercises.linked.parts import PARTS

EXAM = """\
# My midterm.
Title = "Midterm"   # shown on top
seed = 583920174

# The easy one.
[[problem]]
kind = "primal"
pivots = 2   # not more
points = 10

# A note between them.

# The choice.
[[problem]]
id = "choice"
alternatives = [
  { kind = "dual-simplex" },  # as last year
  { text = '''
[[problem]]
# no comment
''' },
]
points = 5

[notation]
objective_row = "top"
"""
FIRST, SECOND = re.findall(r"# The .*?points = \d+\n", EXAM, re.S)


def version_of(page):
    return re.search(r'data-version="(\w+)"', page)[1]


def test_an_edit_changes_only_its_line(teacher):
    app = teacher(EXAM)
    app.type("title", "Final")
    app.type("0.pivots", "3")
    app.type("1.points", "7,5")
    expected = EXAM.replace('"Midterm"', '"Final"').replace("= 2 ", "= 3 ").replace("points = 5", "points = 7.5")
    assert app.spec.read_text() == expected
    app.type("0.pivots", "")
    assert "\n# pivots = 3   # not more\npoints = 10\n\n" in app.spec.read_text()


def test_a_problem_moves_with_its_comment_and_undo_brings_one_back(teacher):
    app = teacher(EXAM)
    app.do("rearrange", "0.down")
    assert app.spec.read_text() == EXAM.replace(FIRST, "@").replace(SECOND, FIRST).replace("@", SECOND)
    app.do("rearrange", "1.remove")
    assert [one.get("id") for one in app.saved()["problem"]] == ["choice"] and app.saved()["notation"]
    app.do("undo")
    app.do("undo")
    assert app.spec.read_text() == EXAM


def test_a_starter_is_cut_without_loss():
    for path in (resources.ROOT / "starters").rglob("*.toml"):
        form = SpecText.parse(text := path.read_text(encoding="utf-8"))
        assert str(form) == text and [form.table(k) for k in range(len(form))] == tomllib.loads(text)["problem"]


@pytest.mark.parametrize("text", [r"$\frac{1}{2}$", "a\n\n  b\n", r"x' \neq '''", '"\\', "[[problem]]\n# x", "\n'"])
def test_a_text_is_read_back_as_it_was_typed(text):
    form = SpecText.parse("[[problem]]\n")
    form.set(0, ["text"], text)
    assert SpecText.parse(str(form)).table(0) == {"text": text}


@pytest.mark.parametrize(
    "options", ['options = { stop = "end" }', 'options.stop = "end"', '[problem.options]\nstop = "end"']
)
def test_an_option_is_set_however_its_table_is_written(options):
    form = SpecText.parse(f"[[problem]]\n{options}  # for now\n")
    form.set(0, ["options", "start"], "given")
    form.set(0, ["options", "stop"], None)
    form.set(0, ["points"], 3)
    assert form.table(0) == {"options": {"start": "given"}, "points": 3} and "# for now" in str(form)


def test_a_file_from_windows_keeps_its_letters_and_line_ends(teacher):
    text = 'title = „Příliš žluťoučký“\r\nseed = 583920174\r\n[[Problem]]\r\nKind = "Dual"\r\n'
    app = teacher(text.encode("cp1250"))
    app.type("0.points", "4")
    assert app.saved()["title"] == "Příliš žluťoučký" and app.spec.read_bytes().endswith(b"\r\npoints = 4\r\n")


def test_half_typed_work_stands_beside_its_fields_and_outlives_the_app(teacher):
    app = teacher(EXAM)
    for name, value in {"0.pivots": "3x", "1.points": "-", "minutes": "9O", "instructions": r"Let $\foo$"}.items():
        app.type(name, value)
    assert app.spec.read_text() == EXAM
    again = teacher(lang="cs")
    assert 'value="3x"' in again.page() and r"Let $\foo$" in again.page("/heading")
    assert "celé číslo" in again.error("0.pivots") and "bod" in again.error("1.points")
    assert "9O" in again.error("minutes", "/heading")
    assert "foo" in again.error("instructions", "/heading") and not again.error("title", "/heading")
    for name, value in {"0.pivots": "3", "1.points": "5", "minutes": "90", "instructions": ""}.items():
        again.type(name, value)
    assert again.saved()["minutes"] == 90


def test_a_refusal_of_the_kind_and_missing_points_find_their_fields(teacher):
    app = teacher(EXAM)
    app.type("0.pivots", "60")
    assert app.error("0.pivots") and "`" not in app.error("0.pivots")
    app.type("0.pivots", "2")
    app.type("1.points", "")
    assert "points are missing" in app.error("1.points")


@pytest.mark.parametrize("choice", ["mine", "theirs"])
def test_a_file_that_changed_on_disk_is_not_overwritten(teacher, folder, choice):
    app, theirs = teacher(EXAM), EXAM.replace("Midterm", "Theirs")
    app.spec.write_text(theirs)
    assert "was changed elsewhere" in app.type("title", "Mine")
    app.do("build", path="/build")
    assert app.desk.build is None and "was changed elsewhere" in teacher().page()
    assert app.spec.read_text() == theirs
    app.do("settle", choice)
    versions = [tomllib.loads((folder / name).read_text())["Title"].lower() for name in ("exam.toml", "exam-copy.toml")]
    assert versions[0] == choice and set(versions) == {"mine", "theirs"}


def test_a_change_on_disk_is_followed_and_a_stale_page_edits_nothing(teacher):
    app = teacher(EXAM)
    layout = app.desk.draft.layout
    app.spec.write_text(changed := EXAM.replace(FIRST, ""))
    assert "Simplex method</h2>" not in app.page()
    assert "in another tab" in app.do("set", name="0.points", value="1", layout=layout)
    assert app.spec.read_text() == changed


def test_broken_toml_is_mended_as_text(teacher):
    app = teacher("title = Midterm\n[[problem]]\n")
    assert "line 1" in app.error("file")
    app.do("set", path="/text", name="file", value=EXAM, version=version_of(app.page("/text")))
    assert app.spec.read_text() == EXAM


@pytest.mark.parametrize("elsewhere", ["tab", "disk"])
def test_the_text_of_a_stale_tab_replaces_nothing(teacher, elsewhere):
    app = teacher(EXAM)
    mine = {"path": "/text", "name": "file", "tab": "1", "version": version_of(app.page("/text"))}
    for typed in ("#", "# a"):
        app.do("set", value=EXAM + typed, **mine)
    assert app.spec.read_text() == EXAM + "# a"
    if elsewhere == "tab":
        app.type("title", "Final")
    else:
        app.spec.write_text(EXAM.replace("Midterm", "Final"))
        app.page()
    assert "in another tab" in app.do("set", value=EXAM + "# ab", **mine)
    assert app.saved()["Title"] == "Final"


@pytest.mark.parametrize(("name", "file"), [("1.source", "problem.txt"), ("names", "students.txt")])
def test_undo_and_redo_reach_a_typed_file_but_not_one_edited_since(teacher, folder, name, file):
    app, path = teacher("[[problem]]\n"), folder / file
    first, second = ("max x; x <= 1", "max y; y <= 2") if "source" in name else ("Ann Lee", "Bob Ray")
    app.do("add", "own")
    app.type(name, first)
    app.type("title", "Final")
    app.type(name, second[:3])
    app.type(name, second)
    assert 'id="redo"' in app.do("undo")
    assert path.read_text() == first and app.saved()["title"] == "Final"
    assert 'id="redo"' not in app.do("redo") and path.read_text() == second
    path.write_text(second + "0")
    app.do("undo")
    assert path.read_text() == second + "0"


def test_undo_is_offered_only_where_the_exam_is_edited(teacher):
    app = teacher(EXAM)
    assert ['id="undo"' in app.page(path) for path in ("/", "/students", "/build", "/grade")] == [1, 1, 0, 0]


def test_a_deleted_exam_does_not_come_back_with_its_seed(teacher):
    app = teacher()
    app.do("add", "dual")
    seed = app.saved()["seed"]
    app.spec.unlink()
    teacher().do("add", "primal")
    assert app.saved()["seed"] != seed and app.saved()["problem"] == [{"kind": "primal", "points": 10}]


def test_opening_writes_nothing(teacher, folder):
    app = teacher()
    for path in ("/", "/heading", "/students", "/build", "/grade", "/text", "/preview"):
        app.page(path)
    assert not list(folder.iterdir())


def test_a_pasted_problem_is_a_file_and_never_replaces_the_teachers(teacher, folder):
    (folder / "problem.txt").write_text("max x; x <= 1")
    app = teacher('[[problem]]\nfile = "problem.txt"\n')
    app.type("0.source", "max x +")
    assert app.error("0.source") and "max x +</textarea>" in teacher().page()
    assert "max 2 x + y" in app.type("0.source", "max 2x + y\nx + y <= 5")
    assert app.saved()["problem"] == [{"file": "problem-2.txt"}] and "seed" in app.saved()
    assert [path.read_text() for path in sorted(folder.glob("*.txt"))] == ["max 2x + y\nx + y <= 5", "max x; x <= 1"]
    app.type("0.source", "max 3x + 2y; x + y <= 4; x <= 3")
    app.type("0.mode", "like")
    assert app.saved()["problem"] == [{"like": "problem-2.txt"}]


def test_a_czech_form_has_commas_and_names_rather_than_json_and_ids(teacher, folder):
    app = teacher("[[problem]]\nparts = { solve = 2.5, dual = 1 }\n", lang="cs")
    app.do("add", "own")
    assert "Načteno jako:\n  max 3 x" in app.type("1.points", "7.25")
    page = app.type("1.source", "8\t4\t20\n5\t7\t30\n10\t40\t")
    assert 'value="2,5"' in page and 'value="7,25"' in page
    assert "Načteno jako dopravní" in page and "supply" not in page and "jako:" not in page
    said = Wording("cs", folder).without_ids("Úloha 1 (parts-df67): output/dual-1234 ztratí primal-6735-2, ne my-1234")
    assert said == "Úloha 1 (Navazující části): output/dual-1234 ztratí „Simplexová metoda“, ne my-1234"


def test_a_czech_error_calls_kinds_and_values_as_the_form_does(teacher, folder):
    app = teacher('[[problem]]\nkind = "formulation"\nsense = "min"\noptions.setting = "production"\n', lang="cs")
    assert "„výživa“, „směsi“" in app.error("0.options.setting")
    app.do("add", "own")
    app.type("1.kind", "game")
    assert "„Maticová hra“" in app.error("1.")
    app.type("1.source", "max game +* 'game'")
    assert "Maticová" not in app.error("1.source")


def test_linked_parts_keep_their_order_and_points(teacher):
    app = teacher('[[problem]]\nparts = { b = 8, dual = 4 }\npoints = 12\noptions = { stop = "end" }\n')
    app.type("0.part.model", "true")
    app.type("0.parts.dual", "x")
    assert app.error("0.parts.dual")
    app.type("0.parts.dual", "2")
    (problem,) = app.saved()["problem"]
    assert list(problem) == ["parts"] and list(problem["parts"].items()) == [("model", 4), ("solve", 8), ("dual", 2)]


def test_another_kind_keeps_the_choices_that_it_offers(teacher):
    app = teacher(EXAM)
    app.type("0.sense", "min")
    app.type("0.options.stop", "one-step")
    assert tomllib.loads(app.desk.draft.state.text)["problem"][0]["options"] == {"stop": "one-step"}
    app.type("0.kind", "graphical")
    assert app.saved()["problem"][0] == {"kind": "graphical", "points": 10, "sense": "min"}


def test_the_form_has_what_a_kind_declares_even_without_words(teacher, monkeypatch):
    monkeypatch.setattr(registry.named("farkas"), "options", {"new-thing": ("this", "that")})
    app = teacher(lang="cs")
    page = app.do("add", "farkas")
    assert ">new-thing</label>" in page and '<option value="that">that</option>' in page
    app.type("0.options.new-thing", "that")
    assert app.saved()["problem"][0]["options"] == {"new-thing": "that"} and app.saved()["lang"] == "cs"


@pytest.mark.parametrize("lang", languages())
def test_no_kind_option_or_value_lacks_its_words(lang, folder):
    say, missing = Wording(lang, folder), []
    fields = [("", "parts", PARTS), *(("", *option) for option in offered(list(PARTS)).items())]
    for kind in map(registry.named, registry.NAMES):
        missing += [kind.name] * (say.kind(kind.name) == kind.name or not say.about(kind.name))
        own = {"outcome": kind.outcomes, "numbers": kind.levels, "rule": kind.rules, **kind.options}
        fields += [(kind.name, *option) for option in own.items()]
    for kind, field, values in fields:
        missing += [f"{kind}.{field}"] * (say.label(field, kind) == field)
        missing += [f"{kind}.{field}={v}" for v in values if not v.isdigit() and not say.known_value(field, v, kind)]
    assert not missing, f"add to templates/texts/{lang}/app-kinds.toml: {', '.join(missing)}"
