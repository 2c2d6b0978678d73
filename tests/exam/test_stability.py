import json
from collections import Counter
from pathlib import Path

import pytest
from pypdf import PdfReader

import simplexam
from exams import SMALL, built, column, contents, pencil_work
from refusals import refused
from simplexam import InputError, rebuild
from simplexam.exam.spec.load import MAX_VARIANTS
from simplexam.exam.variants import dealing, drawing, fairness
from simplexam.exercises.simplex_methods.kind import KINDS, Solving
from simplexam.publish.lookup import one_task
from simplexam.publish.record import Student

CLASS = ["Adam Bílý", "Dana Černá", "Jan Novák", "Jan Novák", "Zora Veselá"]
CHOICE = SMALL + 'alternatives = ["primal", "condensed"]\n'
FIXTURE = Path(__file__).parent.parent / "data" / "released" / "format-1" / "small-exam-record.json"


def has_all_of(later, earlier):
    return all(variant in later["variants"] for variant in earlier["variants"])


def test_more_variants_begin_with_the_same_ones(tmp_path):
    text = CHOICE + '[[problem]]\nkind = "primal"\noutcome = "mixed"\npoints = 1'
    assert built(tmp_path, text, "b", variants=6)[1]["variants"][:3] == built(tmp_path, text, variants=3)[1]["variants"]


def test_a_student_in_the_middle_changes_nobody_even_in_a_new_folder(tmp_path):
    _, before = built(tmp_path, SMALL, "a", students=CLASS, spare=1)
    _, after = built(tmp_path, SMALL, "b", students=[*CLASS[:2], "Eva Malá", *CLASS[2:]], spare=2)
    assert has_all_of(after, before)
    assert len({variant["id"] for variant in after["variants"]}) == 8


def test_a_student_at_the_end_changes_no_deal_even_in_a_new_folder(tmp_path):
    _, before = built(tmp_path, CHOICE, "a", students=CLASS, spare=1)
    assert has_all_of(built(tmp_path, CHOICE, "b", students=[*CLASS, "Eva Malá"], spare=2)[1], before)


def test_the_same_folder_keeps_deals_and_scarce_answers(tmp_path, monkeypatch):
    monkeypatch.setattr(Solving, "answer", lambda exercise: {"rest": int(exercise.trace.optimum.value) % 7})
    _, before = built(tmp_path, CHOICE, students=CLASS)
    run, after = built(tmp_path, CHOICE, students=["Aaron Abel", *CLASS])
    assert after["variants"][1:] == before["variants"]
    assert set(Counter(exercise["kind"] for exercise in column(after)).values()) == {3}
    assert len({exercise["answer"]["rest"] for exercise in column(after)}) == 6
    assert any("all problems in 5 of the 6 variants. New: " in note and "Aaron Abel" in note for note in run.notes)
    assert not has_all_of(built(tmp_path, CHOICE, "new", students=["Aaron Abel", *CLASS])[1], before)


def test_a_corrected_name_keeps_its_variant_by_the_id(tmp_path):
    _, before = built(tmp_path, SMALL, students=["id;name", "007;Jan Novak"])
    _, after = built(tmp_path, SMALL, students=["id;name", "007;Jan Novák"])
    assert after["variants"] == [before["variants"][0] | {"student": {"id": "007", "name": "Jan Novák"}}]


@pytest.mark.parametrize("stored", ["Jan Novák", "Jan Novák 445566", "445566:Novák, Jan:FI B-INF"])
def test_a_student_who_gains_an_id_keeps_the_variant(tmp_path, stored):
    run, before = built(tmp_path, SMALL, students=["Jan Novák", "Eva Malá", "Eva Malá"])
    path = run.folder / "record.json"
    path.write_bytes(path.read_bytes().replace("Jan Novák".encode(), stored.encode()))
    _, after = built(tmp_path, SMALL, students=["id;name", "445566;Jan Novák", ";Eva Malá", ";Eva Malá"])
    assert column(after) == column(before) and after["variants"][0]["id"] == before["variants"][0]["id"]
    with pytest.raises(InputError, match="2 of its 3 students would be lost"):
        built(tmp_path, SMALL, students=["id;name", "445566;Jan Novák", "7;Eva Malá", "8;Eva Malá"])


def test_a_late_student_does_not_move_others_to_a_neighbours_problems(tmp_path):
    built(tmp_path, SMALL, students=["1;Adam Bílý", "2;Jan Novák", "3;Jan Novák"])
    with pytest.raises(InputError, match="Jan Novák had another ID"):
        built(tmp_path, SMALL, students=["1;Adam Bílý", "2;Eva Malá", "3;Jan Novák", "4;Jan Novák"])
    built(tmp_path, SMALL, students=["1;Adam Bílý", "2;Jan Novák", "3;Jan Novák ml."])
    _, before = built(tmp_path, SMALL, "list", students=["1. Adam Bílý", "2. Jan Novák"])
    run, after = built(tmp_path, SMALL, "list", students=["1. Adam Bílý", "2. Eva Malá", "3. Jan Novák"], spare=1)
    assert has_all_of(after, before)
    assert "Roster: 3 students, from 'Adam Bílý' to 'Jan Novák'; and 1 spare." in run.notes


def test_rebuild_finds_a_student_by_words_of_the_name_and_says_what_it_cannot_translate(tmp_path):
    run, _ = built(tmp_path, 'title = "Test"\n' + SMALL, students=["Černá, Dana", "Černá, Eva", "Malý, B."])
    again = rebuild(run.folder, variant="dana cerna", lang="cs", out=tmp_path / "one", engine="none")
    assert again.notes[0] == "Your own text is not translated: title." and "for Černá, Dana" in again.notes[1]
    for wanted, message in (("Černá", r"fits several: \w+ \(Černá, Dana\), "), ("B", r"no variant.*\(Malý, B\.\)")):
        with pytest.raises(InputError, match=message):
            rebuild(run.folder, variant=wanted, out=tmp_path / "none", engine="none")


def test_a_problem_without_an_id_keeps_its_draws_among_new_ones(tmp_path):
    other = SMALL.replace("pivots = 2", "pivots = 1")
    _, before = built(tmp_path, SMALL, "a", variants=3)
    _, after = built(tmp_path, other + SMALL + SMALL, "b", variants=3)
    assert column(after, 1) == column(before)
    assert column(after, 2)[0]["problem"] != column(before)[0]["problem"]
    _, dearer = built(tmp_path, SMALL.replace("points = 4", "points = 5"), "c", variants=3, lang="cs")
    assert [e | {"points": "4"} for e in column(dearer)] == column(before)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (SMALL, {"variants": 1}, "variant B would be lost"),
        (SMALL + "rule = 'bland'", {}, "problem primal-.* would be lost"),
        (SMALL, {"seed": 8}, "2 of its 2 variants would change .*with --seed 7 everyone keeps"),
        (SMALL, {"lang": "cs"}, "another language"),
    ],
)
def test_nothing_of_an_earlier_exam_is_lost_unasked(tmp_path, text, options, cause):
    run, _ = built(tmp_path, SMALL)
    before = contents(run.folder)
    with refused(InputError, match=cause):
        built(tmp_path, text, **options)
    assert contents(run.folder) == before
    built(tmp_path, text, force=True, **options)
    assert contents(run.folder) != before


def test_labels_differ_in_the_largest_class():
    students = [Student(str(number), "Jan") for number in range(MAX_VARIANTS)]
    labels = [seat.label for seat in (*dealing.named(students, {}), *dealing.lettered(MAX_VARIANTS))]
    assert len(set(labels)) == len(labels)


def test_rebuild_gives_the_same_bytes_without_drawing(tmp_path, monkeypatch):
    run, record = built(tmp_path, "duplex = true\ndate = 2027-01-14\n" + CHOICE, students=CLASS, moodle=True)
    monkeypatch.delattr(drawing, "candidate")
    monkeypatch.setattr(KINDS["primal"], "draws", None)
    again = rebuild(run.folder / "record.json", out=tmp_path / "again", engine="none", moodle=True)
    assert contents(again.folder) == contents(run.folder)
    czech = rebuild(run.folder, out=tmp_path / "cs", engine="none", lang="cs", notation="rohn", variant="dana černá")
    assert json.loads((czech.folder / "record.json").read_bytes())["variants"] == record["variants"][1:2]
    sheet = (czech.folder / "sheet.tex").read_text(encoding="utf-8")
    assert "Dana Černá" in sheet and "Varianta" in sheet and "Novák" not in sheet


def test_rebuild_takes_a_worksheet_and_a_solution(tmp_path):
    sheet = simplexam.worksheet(2, seed=1, engine="none", out=tmp_path / "sheet")
    key = simplexam.write_key(simplexam.solve(simplexam.parse("max x + y\nx + 2y <= 4")), tmp_path / "k", engine="none")
    for run in (sheet, key):
        again = rebuild(run.folder / "record.json", out=f"{run.folder}2", engine="none")
        assert contents(again.folder) == contents(run.folder)
    with refused(InputError, match="--moodle is for exams"):
        rebuild(sheet.folder, moodle=True, out=tmp_path / "no")


def test_a_record_of_format_1_is_still_read(tmp_path):
    stored = json.loads(FIXTURE.read_bytes())
    run = rebuild(FIXTURE, out=tmp_path, engine="none", moodle=True)
    again = json.loads((run.folder / "record.json").read_bytes())
    for position in range(len(stored["variants"][0]["exercises"])):
        for old, new in zip(column(stored, position), column(again, position), strict=True):
            assert [new[key] for key in ("id", "problem", "points")] == [old[k] for k in ("id", "problem", "points")]
            assert [new["solution"][k] for k in ("value", "pivots")] == [
                old["solution"][k] for k in ("value", "pivots")
            ]
    assert "Jana Nováková" in (run.folder / "key.tex").read_text(encoding="utf-8")
    exercise = one_task(stored, "record", "S001", "2").variants[0].tasks[0].exercise
    assert exercise.to_json()["problem"] == column(stored, 1)[0]["problem"]


@pytest.mark.parametrize(
    "damage",
    [
        {"variants": []},
        {"variants": [{"id": "A", "student": None, "exercises": []}]},
        {"details": {"head": {"date": "soon"}}},
        {"details": {"head": {"aids": 3}}},
        {"details": {"head": 3}},
        {"details": {"pages": "many"}},
        {"purpose": "solution"},
        {"logo": {"name": "../logo.png", "base64": ""}},
        {"logo": {"name": "sheet.tex", "base64": ""}},
        {"format": 99},
    ],
)
def test_a_damaged_record_is_refused(tmp_path, damage):
    (tmp_path / "record.json").write_text(json.dumps(json.loads(FIXTURE.read_bytes()) | damage))
    with pytest.raises(InputError, match=r"record\.json"):
        rebuild(tmp_path / "record.json", out=tmp_path / "out", engine="none")
    assert set(contents(tmp_path)) == {"record.json"}


def test_no_sheet_reveals_the_seed(tmp_path, engine):
    run, _ = built(tmp_path, SMALL, students=CLASS[:1], seed=918273645, engine=engine, split=True)
    assert b"918273645" not in (run.folder / "sheet.tex").read_bytes()
    for path in (run.folder / "sheet.pdf", *(run.folder / "students").iterdir()):
        reader = PdfReader(path)
        shown = "".join(page.extract_text() for page in reader.pages)
        assert "Adam" in shown
        assert "918273645" not in f"{shown}{reader.metadata}{reader.outline}{path.name}{path.read_bytes()}"


def test_a_late_student_gets_as_much_work_as_the_others_when_the_measure_has_changed(tmp_path, monkeypatch):
    _, before = built(tmp_path, SMALL, variants=4)
    counted = fairness.work
    monkeypatch.setattr(fairness, "work", lambda steps: 3 * counted(steps))
    _, after = built(tmp_path, SMALL, variants=12)
    works = [pencil_work(exercise) for exercise in column(after)]
    assert after["variants"][:4] == before["variants"] and max(works) <= 1.13 * min(works)


def test_a_newcomer_gets_no_answer_of_a_student_who_left(tmp_path, monkeypatch):
    monkeypatch.setattr(Solving, "answer", lambda exercise: {"rest": int(exercise.trace.optimum.value) % 7})
    _, before = built(tmp_path, SMALL, students=CLASS)
    _, after = built(tmp_path, SMALL, students=["Eva Malá", "Ota Pavel"], force=True)
    assert len({exercise["answer"]["rest"] for exercise in (*column(before), *column(after))}) == 7


@pytest.mark.parametrize("part_points", [["4"], ["4", "9"]])
def test_points_of_parts_that_do_not_fit_are_refused(tmp_path, part_points):
    _, record = built(tmp_path, "[[problem]]\nparts = { solve = 4, dual = 4 }", variants=1)
    column(record)[0]["part_points"] = part_points
    (tmp_path / "record.json").write_text(json.dumps(record))
    with pytest.raises(InputError, match="exercise 1: the record is damaged; the points of the parts do not fit"):
        rebuild(tmp_path / "record.json", out=tmp_path / "again", engine="none")
