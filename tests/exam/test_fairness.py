from collections import Counter
from fractions import Fraction
from statistics import median

import pytest

from exams import SMALL, built, column, pencil_work, warnings
from oracle import agrees_with_highs
from simplexam import SearchError
from simplexam.exam.variants import drawing, fairness, looks, plan
from simplexam.exam.variants.fairness import Form, Measure, Target, common_targets, is_fair
from simplexam.exercises.simplex_methods.kind import Solving
from simplexam.model.serial import problem_from_json

FORM = Form(3, 3, 2)


def within_15_percent(exercises):
    works = list(map(pencil_work, exercises))
    return all(abs(work - median(works)) <= 0.15 * median(works) for work in works)


def test_variants_are_alike_in_work_and_differ_in_problem_and_answer(tmp_path):
    run, record = built(tmp_path, '[[problem]]\nkind = "primal"\npivots = 3', variants=28)
    exercises = column(record)
    problems = [problem_from_json(exercise["problem"]) for exercise in exercises]
    assert [variant["id"] for variant in record["variants"]][-4:] == ["Y", "Z", "AA", "AB"]
    assert {(p.n, p.m) for p in problems} == {(3, 3)}
    assert {len(exercise["solution"]["pivots"]) for exercise in exercises} == {3}
    assert within_15_percent(exercises)
    assert len({problem.fingerprint() for problem in problems}) == 28
    assert len({(e["solution"]["value"], *e["solution"]["x"]) for e in exercises}) == 28
    for problem, exercise in zip(problems, exercises, strict=True):
        assert agrees_with_highs(problem, "optimal", Fraction(exercise["solution"]["value"]))
    works = list(map(pencil_work, exercises))
    assert f"work {min(works)}–{max(works)} digits" in run.notes[0]


def test_the_summary_counts_steps_and_shows_a_teachers_table(tmp_path):
    (tmp_path / "costs.txt").write_text("4 1 3\n2 0 5\n3 2 2\n", encoding="utf-8")
    run, _ = built(tmp_path, '[[problem]]\nkind = "max-flow"\npivots = 3\n[[problem]]\nfile = "costs.txt"')
    assert ", 3 steps, " in run.notes[0] and "3×3, 1 step, " in run.notes[1]
    assert any(note.split()[-4:-1] == ["2", "0", "5"] for note in run.notes) and "{" not in "".join(run.notes)


def test_mixed_outcomes_share_one_band_of_work(tmp_path):
    _, record = built(tmp_path, '[[problem]]\nkind = "primal"\noutcome = "mixed"', variants=12)
    exercises = column(record)
    assert Counter(exercise["solution"]["status"] for exercise in exercises) == {"optimal": 9, "unbounded": 3}
    assert len({len(exercise["solution"]["pivots"]) for exercise in exercises}) == 1
    assert within_15_percent(exercises)


def test_a_few_variants_of_mixed_pay_only_for_their_own_looks(tmp_path, monkeypatch):
    fair, real = [], looks._tried

    def counted(shared, item):
        fair.append(isinstance(found := real(shared, item), Solving))
        return found

    monkeypatch.setattr(looks, "_tried", counted)
    built(tmp_path, '[[problem]]\nkind = "primal"\nvariables = 2\noutcome = "mixed"', variants=2, jobs=1)
    assert sum(fair) == 2


def test_alternatives_are_dealt_evenly_over_students_and_spares(tmp_path):
    text = SMALL + 'alternatives = ["primal", "condensed", "revised"]'
    for students, spare in ((4, 2), (5, 1), (1, 1)):
        names = [f"Student {letter}" for letter in "ABCDE"[:students]]
        run, record = built(tmp_path, text, f"out{students}", students=names, spare=spare)
        dealt = Counter(exercise["kind"] for exercise in column(record))
        assert set(dealt.values()) == {2 if students > 1 else 1}
        assert within_15_percent(column(record))
        assert not warnings(run)


def test_alternatives_of_unlike_work_are_reported(tmp_path):
    text = SMALL + "alternatives = [{ pivots = 1, constraints = 2 }, { variables = 3, pivots = 3 }]"
    run, record = built(tmp_path, text, variants=6)
    assert any("not equally hard" in note for note in run.notes)
    for size in (2, 3):
        assert within_15_percent([e for e in column(record) if len(e["problem"]["objective"]) == size])


def test_an_outcome_of_unlike_work_is_left_out_and_named(tmp_path, monkeypatch):
    monkeypatch.setattr(plan, "_STEPS", ((6, 1),))
    monkeypatch.setattr(fairness, "work", lambda steps: 90 if "unbounded" in str(steps[-1].name).lower() else 50)
    run, record = built(tmp_path, '[[problem]]\nkind = "primal"\noutcome = "mixed"', variants=4)
    assert any("mixed leaves out unbounded" in note for note in run.notes)
    assert {exercise["solution"]["status"] for exercise in column(record)} == {"optimal"}


def test_too_few_answers_are_spread_and_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(drawing, "PATIENCE", 20)
    monkeypatch.setattr(Solving, "answer", lambda exercise: {"rest": int(exercise.trace.optimum.value) % 3})
    run, record = built(tmp_path, SMALL, variants=9)
    assert Counter(exercise["answer"]["rest"] for exercise in column(record)) == {0: 3, 1: 3, 2: 3}
    assert any("9 variants share 3, none used more than 3 times" in note for note in run.notes)


def test_too_few_problems_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(drawing, "PATIENCE", 20)
    monkeypatch.setattr(Solving, "fingerprint", lambda exercise: str(exercise.trace.optimum.value % 2))
    with pytest.raises(SearchError, match="problem 1: found only 2 different problems"):
        built(tmp_path, SMALL, variants=3)
    assert not (tmp_path / "out").exists()


def test_a_band_is_fair_around_any_median():
    for low in range(1, 400):
        high = Target(FORM, low).high
        assert is_fair([low, low, high]) and is_fair([low, high, high])
    assert is_fair([100, 100, 115]) and not is_fair([100, 100, 116]) and not is_fair([84, 100, 100])


def test_a_target_needs_every_outcome_in_one_form():
    near, far = ([Measure(FORM, work) for work in works] for works in ((40, 44, 50, 52), (49, 53, 70, 80)))
    (target,) = common_targets([[near, far]], 2)
    assert [found.work for found in near + far if target.admits(found)] == [50, 52, 49, 53]
    assert common_targets([[near, far]], 3) is None
    longer = [Measure(FORM._replace(pivots=3), found.work) for found in near]
    assert common_targets([[near, longer]], 1) is None
    assert [target.form.pivots for target in common_targets([[near], [longer]], 1)] == [2, 3]


def test_linked_parts_never_share_an_optimum(tmp_path):
    text = '[[problem]]\nparts = ["solve", "dual"]\nvariables = 2\nconstraints = 2\npivots = 1'
    _, record = built(tmp_path, text, variants=40)
    assert len({(e["solution"]["value"], *e["solution"]["x"]) for e in column(record)}) == 40
