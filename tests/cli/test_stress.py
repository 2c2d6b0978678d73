import json
from collections import Counter

from exams import SMALL, built, column, pencil_work, spec_file
from simplexam.exercises.simplex_methods.kind import Solving
from simplexam.publish import scheme


def test_the_report_counts_what_an_exam_draws(run, tmp_path):
    _, record = built(tmp_path, SMALL, variants=6)
    code, out, _ = run("stress exam.toml --variants 6 --seed 7 --json")
    (found,) = json.loads(out)["problems"]
    assert (code, found["failures"], found["distinct_problems"], found["distinct_answers"]) == (0, [], 6, 6)
    works = [pencil_work(exercise) for exercise in column(record)]
    assert (found["work"]["min"], found["work"]["max"]) == (min(works), max(works))
    positions = Counter()
    for exercise in column(record):
        basis = list(exercise["solution"]["start"])
        for enters, leaves in exercise["solution"]["pivots"]:
            positions[basis.index(leaves) + 1, enters] += 1
            basis[basis.index(leaves)] = enters
    assert {(one["row"], one["column"]): one["count"] for one in found["pivot_positions"]} == positions


def test_repeats_show_and_no_file_is_written(run, tmp_path):
    spec_file(tmp_path, '[[problem]]\nfile = "p.txt"\n\n[[problem]]\nkind = "upper-bounds"\n')
    code, out, _ = run("stress exam.toml --variants 5 --seed 1")
    assert code == 0 and "Distinct problems: 1; distinct answers: 1" in out and "no pivot" in out
    assert out.endswith("0 of 10 exercises failed.\n") and not (tmp_path / "output").exists()


def test_a_fault_in_one_key_is_counted_and_fails_the_run(run, tmp_path, monkeypatch):
    sound, calls = Solving.solution, iter(range(100))
    monkeypatch.setattr(Solving, "solution", lambda *given: [1 // (next(calls) - 2), sound(*given)][1])
    spec_file(tmp_path, SMALL)
    code, out, _ = run("stress exam.toml --variants 5 --seed 1 --jobs 1")
    assert code == 1 and "Failures: 1 of 5 variants" in out and "1× ZeroDivisionError" in out


def test_a_count_past_the_limit_is_refused(run, tmp_path):
    spec_file(tmp_path, SMALL)
    code, _, error = run("stress exam.toml --variants 100001")
    assert code == 2 and "--variants: expected 1 to 100,000" in error


def test_two_processes_find_the_same_as_one(run, tmp_path):
    spec_file(tmp_path, SMALL)
    reports = [run(f"stress exam.toml --variants 300 --seed 1 --jobs {jobs} --json")[1] for jobs in (1, 2)]
    one, two = ({**json.loads(report)["problems"][0], "seconds": 0} for report in reports)
    assert one == two and one["variants"] == 300 and not one["failures"]


def test_a_fault_in_the_marking_scheme_fails_the_run(run, tmp_path, monkeypatch):
    monkeypatch.setattr(scheme, "_shares", lambda points, lines: (points,) * len(lines))
    spec_file(tmp_path, SMALL)
    code, out, _ = run("stress exam.toml --variants 2 --seed 1 --jobs 1")
    assert code == 1 and "2× VerificationError" in out and "marking scheme" in out


def test_an_exercise_that_reads_back_otherwise_fails_the_run(run, tmp_path, monkeypatch):
    monkeypatch.setattr(Solving, "from_data", lambda kind, trace, data: Solving("condensed", trace))
    spec_file(tmp_path, SMALL)
    code, out, _ = run("stress exam.toml --variants 2 --seed 1 --jobs 1")
    assert code == 1 and "the record reads back the same" in out


def test_the_strongest_tell_is_reported_for_a_mixture_alone(run, tmp_path):
    spec_file(tmp_path, '[[problem]]\nkind = "dual-simplex"\noutcome = "mixed"\n\n[[problem]]\nkind = "primal"\n')
    mixed, plain = json.loads(run("stress exam.toml --variants 9 --seed 1 --jobs 1 --json")[1])["problems"]
    assert plain["tell"] is None and 0.5 < mixed["tell"]["accuracy"] <= 1
    told = f"Strongest tell: {mixed['tell']['feature']}, which gives {mixed['tell']['outcome']} away"
    assert run("stress exam.toml --variants 9 --seed 1 --jobs 1")[1].count(told) == 1
