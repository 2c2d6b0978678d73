"""When practice.html is written, and when it goes."""

import json

import pytest

import simplexam
from simplexam.publish.folder import MANIFEST

SPEC = 'variants = 1\n{}\n[[problem]]\nkind = "primal"\n{}'


def worksheet(out, **options):
    return simplexam.worksheet(1, seed=1, engine="none", out=out, **options)


def exam(folder, top="", problem=""):
    (folder / "exam.toml").write_text(SPEC.format(top, problem))
    return simplexam.build_exam(folder / "exam.toml", engine="none", jobs=1, out=folder / "out", force=True)


def test_the_record_keeps_the_choice(tmp_path):
    assert not (worksheet(tmp_path / "first").folder / "practice.html").exists()
    run = worksheet(tmp_path / "first", practice=True)
    again = simplexam.rebuild(run.folder, engine="none", out=tmp_path / "again")
    assert run.folder / "practice.html" in run.files
    assert (again.folder / "practice.html").read_bytes() == (run.folder / "practice.html").read_bytes()
    czech = simplexam.rebuild(run.folder, engine="none", lang="cs", out=tmp_path / "czech")
    assert '<html lang="cs">' in (czech.folder / "practice.html").read_text("utf-8")


@pytest.mark.parametrize("manifest", [True, False])
@pytest.mark.parametrize("later", ["worksheet", "exam"])
def test_a_later_run_leaves_no_stale_answers(tmp_path, later, manifest):
    out = worksheet(tmp_path / "out", practice=True).folder
    if not manifest:
        (out / MANIFEST).unlink()
    run = exam(tmp_path) if later == "exam" else worksheet(out, force=not manifest)
    assert not (out / "practice.html").exists() and any("practice.html" in note for note in run.notes)


def test_an_edited_page_is_not_removed_unasked(tmp_path):
    (worksheet(tmp_path, practice=True).folder / "practice.html").write_text("mine")
    with pytest.raises(simplexam.InputError, match=r"practice\.html was edited"):
        worksheet(tmp_path)


@pytest.mark.parametrize("place", ["top", "problem"])
def test_a_specification_is_refused_with_the_reason(tmp_path, place):
    with pytest.raises(simplexam.InputError, match="holds the answers, so an exam never has one"):
        exam(tmp_path, **{place: "practice = true"})


def test_an_exams_record_cannot_ask_for_it(tmp_path):
    path = exam(tmp_path).folder / "record.json"
    record = json.loads(path.read_bytes())
    record["details"]["practice"] = True
    path.write_text(json.dumps(record))
    run = simplexam.rebuild(path, engine="none", jobs=1, out=tmp_path / "again")
    assert (run.folder / "key.tex").exists() and not (run.folder / "practice.html").exists()
