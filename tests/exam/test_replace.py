"""One problem is drawn again, and the problems of earlier records stay out."""

import json
from collections import Counter
from dataclasses import replace
from pathlib import Path
from shutil import copytree
from types import SimpleNamespace

import pytest
from pypdf import PdfReader

import simplexam
from exams import SMALL, built, column, contents, pencil_work, spec_file
from refusals import refused
from simplexam import InputError, SearchError, build_exam, rebuild
from simplexam.exam import stress
from simplexam.exam.spec.avoid import digest
from simplexam.exercises.game.kind import GameExercise
from simplexam.exercises.game.solve import Game
from simplexam.exercises.registry import NAMES
from simplexam.model.problem import Problem

TWO = SMALL + SMALL + 'id = "second"\n'
CLASS = ["id;name", "007;Adam Bílý", "8;Dana Černá", "9;Jan Novák"]
OWN = "max 3x + 2y\nx + y <= 4\nx <= 3\n"
OWN_OR_DRAWN = '[[problem]]\nalternatives = [{ file = "own.txt" }, { variables = 2, constraints = 2 }]\n'
RELEASED = Path(__file__).parent.parent / "data" / "released" / "format-1"


def problems(record):
    return {json.dumps(exercise["problem"]) for variant in record["variants"] for exercise in variant["exercises"]}


def changes(before, after):
    """The label and the problem's number of each exercise that differs."""
    return [
        f"{old['id']}:{number}"
        for old, new in zip(before["variants"], after["variants"], strict=False)
        for number, pair in enumerate(zip(old["exercises"], new["exercises"], strict=True), 1)
        if pair[0] != pair[1]
    ]


def test_one_problem_changes_and_later_runs_keep_it(tmp_path):
    run, before = built(tmp_path, TWO, variants=4)
    first = contents(run.folder)
    run, after = built(tmp_path, TWO, variants=4, replace=["c:2", "C:second"])
    assert changes(before, after) == ["C:2"] and after["details"]["problems"] == before["details"]["problems"]
    both = [*column(before, 1), column(after, 1)[2]]
    assert len({json.dumps(exercise["answer"]) for exercise in both}) == 5
    assert max(map(pencil_work, both)) <= 1.13 * min(map(pencil_work, both))
    assert list(contents(run.folder / "previous").values()) == [first["record.json"]]
    assert any(note.startswith("Replaced problem 2 of variant C. Print again") for note in run.notes)
    swapped = contents(run.folder)
    for force in (False, True):
        built(tmp_path, TWO, variants=4, force=force)
        assert contents(run.folder) == swapped
    assert contents(rebuild(run.folder, out=tmp_path / "again", engine="none").folder).items() <= swapped.items()


def test_a_replacement_excuses_no_other_loss(tmp_path):
    built(tmp_path, TWO, variants=1)
    built(tmp_path, TWO, variants=1, replace="A:2")
    with pytest.raises(InputError, match="its problem second would be lost"):
        built(tmp_path, TWO + "sense = 'min'", variants=1, replace="A:1")


def test_no_replaced_problem_comes_back_to_anyone(tmp_path, monkeypatch):
    def rests(record):
        return [sum(int(row["rhs"]) for row in one["problem"]["constraints"]) % 6 for one in column(record)]

    monkeypatch.setattr(Problem, "fingerprint", lambda problem: str(sum(problem.rhs) % 6))
    gone = [rests(built(tmp_path, SMALL, variants=1, replace=asked)[1])[0] for asked in (None, "A:1", "A:1")]
    built(tmp_path, SMALL, variants=1, replace="A:1")
    assert sorted(gone + rests(built(tmp_path, SMALL, variants=3)[1])) == list(range(6))


def test_a_student_who_left_and_came_back_does_not_get_the_replaced_problem(tmp_path):
    _, before = built(tmp_path, SMALL, students=CLASS)
    built(tmp_path, SMALL, students=CLASS, replace="9:1")
    built(tmp_path, SMALL, students=CLASS[:3], force=True)
    assert len(changes(before, built(tmp_path, SMALL, students=CLASS)[1])) == 1


@pytest.mark.parametrize("who", ["8", "cerna dana", "Dana Černá"])
def test_a_student_is_named_by_id_or_name(tmp_path, who):
    _, before = built(tmp_path, TWO, students=CLASS)
    _, after = built(tmp_path, TWO, students=CLASS, replace=f"{who}:1")
    assert changes(before, after) == [f"{before['variants'][1]['id']}:1"]


def test_the_alternative_and_the_outcome_stay_with_any_number_of_jobs(tmp_path):
    text = (
        SMALL + 'alternatives = ["primal", "condensed"]\n[[problem]]\nkind = "farkas"\noutcome = "mixed"\npoints = 1\n'
    )
    run, before = built(tmp_path, text, "out1", variants=4)
    copytree(run.folder, tmp_path / "out2")
    after, parallel = (
        built(tmp_path, text, f"out{jobs}", variants=4, jobs=jobs, replace=["B:1", "A:2", "D:2"])[1] for jobs in (1, 2)
    )
    assert after == parallel and changes(before, after) == ["A:2", "B:1", "D:2"]
    assert [one["kind"] for one in column(after)] == [one["kind"] for one in column(before)]
    assert [one["solution"]["status"] for one in column(after, 1)] == [
        one["solution"]["status"] for one in column(before, 1)
    ]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (TWO, {"replace": "C2"}, "--replace: expected a variant and a problem, such as C:2, found 'C2'"),
        (TWO, {"replace": "E:1"}, "--replace: .*has no variant 'E'; it has A, B, C"),
        (TWO, {"replace": "C:3"}, r"--replace: the exam has no problem '3'; it has 1 \(primal-\w+\), 2 \(second\)"),
        (TWO, {"replace": "A:1", "variants": None}, "lacks the variant C .* the same --variants"),
        (TWO, {"replace": "C:1", "variants": None, "force": True}, "lacks the variant C"),
        (TWO, {"replace": "A:1", "seed": 8, "force": True}, "has the seed 7, not 8"),
        (TWO, {"replace": "A:1", "out": "other", "force": True}, "other holds none; name its folder with --out"),
        (SMALL, {"replace": "A:2", "force": True}, r"no longer has problem 2 \(second\)"),
    ],
)
def test_a_replacement_that_is_unclear_changes_nothing(tmp_path, text, options, cause):
    before = contents(built(tmp_path, TWO, variants=3)[0].folder)
    with refused(InputError, match=cause):
        built(tmp_path, text, **{"variants": 3, **options})
    assert contents(tmp_path / "out") == before and not (tmp_path / "other").exists()


def test_without_a_seed_only_the_named_folder_tells_the_exam(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    _, before = built(tmp_path, SMALL, seed=None)
    with refused(InputError, match="has no seed; add the exam's --seed, or its --out"):
        build_exam("exam.toml", replace="A:1", engine="none")
    _, after = built(tmp_path, SMALL, seed=None, replace="A:1")
    assert after["seed"] == before["seed"] and changes(before, after) == ["A:1"] and not Path("output").exists()


def test_a_problem_of_a_format_1_record_is_replaced(tmp_path):
    before = json.loads(
        (rebuild(RELEASED / "exam-record.json", out=tmp_path, engine="none").folder / "record.json").read_bytes()
    )
    label = before["variants"][0]["id"]
    build_exam(RELEASED / "exam.toml", replace=f"{label}:1", out=tmp_path, engine="none", jobs=1)
    assert before["format"] == 1
    assert changes(before, json.loads((tmp_path / "record.json").read_bytes())) == [f"{label}:1"]


def test_an_own_problem_gives_way_only_to_another_alternative(tmp_path):
    spec_file(tmp_path, OWN, "own.txt")
    built(tmp_path, '[[problem]]\nfile = "own.txt"', "alone")
    with refused(InputError, match="--replace: problem 1 is your own, so it cannot be drawn again"):
        built(tmp_path, '[[problem]]\nfile = "own.txt"', "alone", replace="A:1")
    _, before = built(tmp_path, OWN_OR_DRAWN, variants=4)
    dealt = before["details"]["problems"][0]["dealt"]
    label = min(dealt, key=dealt.get)
    built(tmp_path, OWN_OR_DRAWN, variants=4, replace=f"{label}:1")
    _, after = built(tmp_path, OWN_OR_DRAWN, variants=6)
    assert changes(before, after) == [f"{label}:1"]
    assert Counter(after["details"]["problems"][0]["dealt"].values()) == {0: 1, 1: 5}


def test_an_own_question_is_replaced_by_one_that_was_not(tmp_path):
    text = "[[problem]]\nalternatives = [{ text = 'Define a vertex.' }, { text = 'Define a basis.' }]"
    _, before = built(tmp_path, text)
    _, after = built(tmp_path, text, replace="A:1")
    assert column(after) == [column(before)[1]] * 2
    with pytest.raises(InputError, match="no other alternative is left"):
        built(tmp_path, text, replace="A:1")


def test_the_note_names_the_pages_of_the_variant(tmp_path, engine):
    built(tmp_path, TWO, students=CLASS)
    run, _ = built(tmp_path, TWO, students=CLASS, replace="8:1", engine=engine)
    (note,) = (note for note in run.notes if "Print again" in note)
    for name in ("sheet.pdf", "key.pdf"):
        pages = [k for k, page in enumerate(PdfReader(run.folder / name).pages, 1) if "Dana" in page.extract_text()]
        assert (f"{name} pages {pages[0]}–{pages[-1]}," if pages[1:] else f"{name} page {pages[0]},") in note


def test_a_resit_with_the_same_seed_has_no_earlier_problem_even_for_a_late_student(tmp_path):
    _, first = built(tmp_path, TWO, "first", variants=6)
    _, swapped = built(tmp_path, TWO, "first", variants=6, replace="A:1")
    run, _ = built(tmp_path, TWO, variants=3, avoid=tmp_path / "first")
    assert "Avoided: 13 problems of earlier records." in run.notes
    _, resit = built(tmp_path, TWO, variants=6)
    assert not problems(resit) & (problems(first) | problems(swapped))
    assert built(tmp_path, TWO, "jobs", variants=6, jobs=2, avoid=[tmp_path / "first" / "record.json"])[1] == resit


def test_the_key_takes_paths_from_the_file_and_adds_to_the_option(tmp_path):
    _, first = built(tmp_path, SMALL, "first")
    _, second = built(tmp_path, 'avoid = "first"\n' + SMALL, "second")
    simplexam.worksheet(3, seed=1, engine="none", out=tmp_path / "sheet")
    old = RELEASED / "small-exam-record.json"
    _, third = built(tmp_path, 'avoid = ["first/record.json", "sheet"]\n' + SMALL, avoid=[tmp_path / "second", old])
    assert len(problems(first) | problems(second) | problems(third)) == 6
    assert len(third["details"]["avoided"]) == 7 + len(problems(json.loads(old.read_bytes())))


@pytest.mark.parametrize(
    ("value", "cause"),
    [('"gone"', "line 1, avoid: .*gone"), ("[3]", "expected text"), ('"exam.toml"', "line 1, avoid")],
)
def test_what_is_no_record_cannot_be_avoided(tmp_path, value, cause):
    with pytest.raises(InputError, match=cause):
        built(tmp_path, f"avoid = {value}\n" + SMALL)


def test_a_problem_is_avoided_reordered_and_under_another_kind(tmp_path):
    _, plain = built(tmp_path, SMALL, "plain", variants=1)
    drawn = column(plain)[0]["problem"]
    rows = [(row["coefficients"][::-1], row["relation"], row["rhs"]) for row in drawn["constraints"][::-1]]
    mirrored = simplexam.solve(Problem.of("max", drawn["objective"][::-1], rows), method="revised")
    simplexam.write_key(mirrored, tmp_path / "solved", engine="none")
    assert changes(plain, built(tmp_path, SMALL, variants=1, avoid=tmp_path / "solved")[1]) == ["A:1"]


@pytest.mark.parametrize("kind", NAMES)
def test_the_digest_of_every_kind_ignores_the_order_of_rows_and_columns(kind):
    (exercise,) = simplexam.generate(1, kind=kind, seed=3)
    if isinstance(exercise, GameExercise):
        mirrored = Game(tuple(row[::-1] for row in exercise.game.payoffs[::-1])).programme()
    else:
        problem = exercise.problem
        rows = [(row.coefficients[::-1], row.relation, row.rhs) for row in problem.constraints[::-1]]
        mirrored = Problem.of(problem.sense, problem.objective[::-1], rows, problem.bounds[::-1])
        mirrored = replace(mirrored, integer=tuple(problem.n - 1 - j for j in problem.integer[::-1]))
    assert digest(SimpleNamespace(problem=mirrored)) == digest(exercise)


def test_a_digest_stays_what_records_hold():
    assert digest(simplexam.solve(simplexam.parse(OWN))) == "45c2a7ebcc68b87a"


def test_dealt_problems_that_are_now_avoided_do_not_stay(tmp_path):
    built(tmp_path, SMALL, "first", variants=2)
    run, before = built(tmp_path, TWO, variants=3)
    files = contents(run.folder)
    with refused(InputError, match="problems that --avoid rules out: A:1, B:1; choose another --out"):
        built(tmp_path, TWO, variants=3, avoid=tmp_path / "first")
    assert contents(run.folder) == files
    _, after = built(tmp_path, TWO, variants=3, avoid=tmp_path / "first", force=True)
    assert changes(before, after) == ["A:1", "B:1"]


def test_too_few_problems_left_is_a_refusal(tmp_path, monkeypatch):
    monkeypatch.setattr(Problem, "fingerprint", lambda problem: str(sum(problem.rhs) % 3))
    built(tmp_path, SMALL, "first", variants=2)
    with pytest.raises(SearchError, match=r"problem 1: found only 1 different .* besides those avoided or replaced"):
        built(tmp_path, SMALL, variants=2, avoid=tmp_path / "first")


def test_an_own_problem_that_is_avoided_is_left_out_or_mentioned(tmp_path):
    spec_file(tmp_path, OWN, "own.txt")
    built(tmp_path, '[[problem]]\nfile = "own.txt"', "first")
    for _ in range(2):
        run, record = built(tmp_path, 'avoid = "first"\n[[problem]]\nfile = "own.txt"\n' + OWN_OR_DRAWN)
    assert "Warning: problem 1 is your own, and repeats a problem of an avoided record." in run.notes
    assert "Problem 2 leaves out your own alternative 1, which an avoided record has." in run.notes
    assert record["details"]["problems"][1]["dealt"] == {"A": 1, "B": 1}


def test_stress_honours_the_key(tmp_path, monkeypatch):
    _, first = built(tmp_path, SMALL, "first", variants=3)
    tried = []
    monkeypatch.setattr(
        stress, "rehearse", lambda item, style: tried.append(json.dumps(item.exercise.to_json()["problem"]))
    )
    stress.stress(spec_file(tmp_path, 'avoid = "first"\n' + SMALL), 3, 7, 1, None)
    assert len(tried) == 3 and not problems(first) & set(tried)
