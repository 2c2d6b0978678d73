"""No record is lost, and nothing is replaced unasked."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import simplexam
from exams import SMALL, built, contents
from refusals import refused
from simplexam import CompileError, InputError, rebuild
from simplexam.publish.exchange import STAGING
from simplexam.publish.folder import MANIFEST, claimed
from simplexam.render import scratch

CLASS = ["id;name", "1;Adam Bílý", "2;Dana Černá", "3;Jan Novák"]


def kept(folder):
    return sorted(contents(folder / "previous").values())


def record_of(folder):
    return (folder / "record.json").read_bytes()


def sheet(folder, seed=1, **options):
    return simplexam.worksheet(1, seed=seed, variables=2, out=folder, **{"engine": "none", **options})


def test_a_new_run_removes_what_is_left_of_the_old_one_and_spares_other_files(tmp_path):
    run, _ = built(tmp_path, SMALL, moodle=True)
    (run.folder / "notes.txt").write_bytes(b"mine")
    run, _ = built(tmp_path, SMALL, variants=3)
    assert set(contents(run.folder)) == {path.name for path in run.files} | {MANIFEST, "notes.txt"}
    assert "Removed what was left of the earlier run: moodle.xml." in run.notes


@pytest.mark.parametrize("edited", ["sheet.tex", "moodle.xml"])
def test_an_edited_file_is_not_lost_to_a_run_that_grew(tmp_path, edited):
    run, _ = built(tmp_path, SMALL, moodle=True)
    (run.folder / edited).write_bytes(b"by the teacher")
    with pytest.raises(InputError, match=f"{edited} was edited"):
        built(tmp_path, SMALL, variants=3)


def test_a_logo_that_was_there_before_is_never_removed(tmp_path):
    (tmp_path / "logo.png").write_bytes(image := b"\x89PNG\r\n\x1a\n")
    built(tmp_path, 'logo = "logo.png"\n' + SMALL, out=".")
    built(tmp_path, SMALL, out=".")
    assert (tmp_path / "logo.png").read_bytes() == image


def test_an_edited_manifest_removes_no_file_outside_and_no_kept_record(tmp_path):
    sheet(out := tmp_path / "out")
    sheet(out, 2, force=True)
    (tmp_path / "other").write_bytes(b"mine")
    names = ["../other", str(tmp_path / "other"), *(f"previous/{name}" for name in contents(out / "previous"))]
    (out / MANIFEST).write_text(json.dumps(dict.fromkeys(names, "")))
    sheet(out, 3, force=True)
    assert (tmp_path / "other").exists() and len(kept(out)) == 2


@pytest.mark.parametrize(
    ("text", "options", "refusal"),
    [
        (SMALL, {"seed": 8}, "the problems of 3 of its 3 students would change"),
        (SMALL + "rule = 'bland'", {}, "the problems of 3 of its 3 students would change"),
        (SMALL, {"students": CLASS[:3]}, "the problems of 1 of its 3 students would be lost.*Jan Novák"),
        (SMALL, {"students": [*CLASS[:2], "2;Jan Novák", "3;Dana Černá"]}, "2 of its 3 students would change"),
        (SMALL, {"spare": 0}, "the problems of 1 of its 4 variants would be lost"),
        (SMALL, {"students": CLASS[:3], "seed": 8}, "2 of its 3 students would change, and those of 1 would be lost"),
        (SMALL, {"lang": "cs"}, "0 of its 3 students would change .it has another language"),
        (SMALL.replace("points = 4", "points = 5"), {}, None),
        ('title = "Resit"\n' + SMALL, {}, None),
    ],
)
def test_a_record_that_is_replaced_with_loss_is_kept(tmp_path, text, options, refusal):
    folder = built(tmp_path, SMALL, students=CLASS, spare=1)[0].folder
    before, options = contents(folder), {"students": CLASS, "spare": 1, **options}
    if refusal:
        with pytest.raises(InputError, match=refusal):
            built(tmp_path, text, **options)
        assert contents(folder) == before
    run, _ = built(tmp_path, text, force=bool(refusal), **options)
    (copy,) = (folder / "previous").iterdir()
    assert copy.read_bytes() == before["record.json"] and any(str(copy) in note for note in run.notes)
    assert contents(rebuild(copy, out=tmp_path / "again", engine="none").folder) == before


def test_a_record_that_only_grows_is_not_copied(tmp_path):
    built(tmp_path, SMALL, students=CLASS)
    built(tmp_path, SMALL, students=[*CLASS, "4;Eva Malá"], spare=1)
    run, _ = built(tmp_path, SMALL + "sense = 'min'\n" + SMALL, students=[*CLASS, "4;Eva Malá"], spare=1, force=True)
    assert kept(run.folder) == []


def test_every_replaced_record_is_kept_once(tmp_path):
    records = []
    for seed in (1, 2, 1, 2, 3):
        sheet(tmp_path, seed, force=True)
        records.append(record_of(tmp_path))
    assert kept(tmp_path) == sorted(records[:2])
    with pytest.raises(InputError, match=r"its problems would change \(it is a worksheet"):
        built(tmp_path, SMALL, out=".")


DAMAGE = {
    "cut short": lambda data: data[: len(data) // 2],
    "empty": lambda data: b"",
    "zeros": lambda data: data[:300] + bytes(50) + data[350:],
    "a field lost": lambda data: data.replace(b'"settings"', b'"setting"'),
    "equal labels": lambda data: data.replace(b'"id": "B"', b'"id": "a"'),
    "an unknown kind": lambda data: data.replace(b'"kind": "primal"', b'"kind": "prima"'),
    "details": lambda data: data.replace(b'"signature"', b'"signatur"'),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_record_is_called_so_and_kept_with_its_key(tmp_path, damage):
    folder = built(tmp_path, SMALL)[0].folder
    sound = record_of(folder)
    (folder / "record.json").write_bytes(broken := DAMAGE[damage](sound))
    before = contents(folder)
    with refused(InputError, match=r"record\.json.*is damaged.*--force mends it"):
        built(tmp_path, SMALL)
    with refused(InputError, match=r"record\.json.*is damaged.*restore it.*all the problems may change") as caught:
        built(tmp_path, SMALL, variants=3)
    assert "different run" not in str(caught) and contents(folder) == before
    built(tmp_path, SMALL, variants=3, force=True)
    assert kept(folder) == sorted([broken, before["key.tex"]])


@pytest.mark.parametrize("damage", list(DAMAGE)[:-1])
@pytest.mark.parametrize("variant", [None, "A"])
def test_rebuild_calls_a_damaged_record_so(tmp_path, damage, variant):
    folder = built(tmp_path, SMALL)[0].folder
    (folder / "record.json").write_bytes(DAMAGE[damage](record_of(folder)))
    with pytest.raises(InputError, match="is damaged"):
        rebuild(folder, variant=variant, out=tmp_path / "again", engine="none")
    assert not (tmp_path / "again").exists()


def test_the_seed_of_a_damaged_record_is_told(tmp_path):
    folder = built(tmp_path, SMALL)[0].folder
    (folder / "record.json").write_bytes(record_of(folder)[:500])
    with pytest.raises(InputError, match="Its seed was 7"):
        built(tmp_path, SMALL, seed=None)


def test_a_key_without_its_record_is_not_replaced_unasked(tmp_path):
    sheet(tmp_path)
    before = contents(tmp_path)
    (tmp_path / "record.json").unlink()
    with pytest.raises(InputError, match="the record is missing"):
        sheet(tmp_path, 2)
    sheet(tmp_path)
    assert contents(tmp_path) == before


def test_equal_ids_of_students_or_exercises_are_damage(tmp_path):
    folder = built(tmp_path, "[[problem]]\nid = 'p'\n[[problem]]\nid = 'q'", students=CLASS)[0].folder
    sound = record_of(folder)
    for old, new, cause in ((b"2", b"1", "two students have the ID '1'"), (b"q", b"p", "two exercises have the same")):
        (folder / "record.json").write_bytes(sound.replace(b'"id": "%s"' % old, b'"id": "%s"' % new))
        with pytest.raises(InputError, match=cause):
            rebuild(folder, out=tmp_path / "again", engine="none")


def test_a_record_opens_whatever_its_texts_hold(tmp_path):
    sheet(tmp_path / "a", title="one\u2028two")
    rebuild(tmp_path / "a", out=tmp_path / "b", engine="none")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


def test_one_variant_never_replaces_the_whole_record(tmp_path):
    folder = built(tmp_path, SMALL, variants=3)[0].folder
    before = contents(folder)
    with pytest.raises(InputError, match="those of all 3"):
        rebuild(folder, variant="B", out=folder, engine="none")
    assert contents(folder) == before
    rebuild(folder, variant="B", lang="cs", out=folder, engine="none", force=True)
    assert record_of(folder) == before["record.json"] and b"Varianta B" in contents(folder)["sheet.tex"]
    rebuild(folder, out=folder, engine="none")
    assert contents(folder) == before


def test_a_second_run_is_refused_while_the_first_lives_and_not_after_its_death(tmp_path):
    code = (
        "import pathlib, sys; from simplexam.publish.folder import claimed\n"
        "with claimed(pathlib.Path(sys.argv[1])): print(flush=True); input()"
    )
    with subprocess.Popen([sys.executable, "-c", code, tmp_path], stdin=-1, stdout=-1) as first:
        first.stdout.readline()
        with pytest.raises(InputError, match="another run is writing"):
            sheet(tmp_path)
        first.kill()
    assert set(contents(tmp_path)) == {".simplexam.lock"}
    assert set(contents(sheet(tmp_path).folder)) == {MANIFEST, "record.json", "sheet.tex", "key.tex"}


def test_an_exam_holds_its_folder_from_the_first_draw(tmp_path):
    stages = []

    def intrude(stage, done, total):
        if not stages:
            stages.append(stage)
            with pytest.raises(InputError, match="another run is writing"), claimed(tmp_path / "out"):
                pass

    built(tmp_path, SMALL, progress=intrude)
    assert stages == ["Drawing problems"]


def test_the_next_run_mends_an_exchange_that_was_killed(tmp_path):
    folder = built(tmp_path, SMALL, moodle=True)[0].folder
    before = contents(folder)
    for side in ("old", "new"):
        (folder / STAGING / side).mkdir(parents=True)
    (folder / STAGING / "new" / "record.json").write_bytes(b"half")
    for name in ("key.tex", MANIFEST):
        (folder / name).rename(folder / STAGING / "old" / name)
    with pytest.raises(InputError, match="holds a different run"):
        built(tmp_path, SMALL, seed=8)
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("full", "error", "cause"), [("simplexam-", CompileError, "temporary folder.*TMPDIR"), ("new", InputError, "out")]
)
def test_a_full_disk_is_named_and_leaves_the_earlier_run(tmp_path, monkeypatch, full, error, cause):
    sheet(out := tmp_path / "out")
    before, write = contents(out), Path.write_bytes

    def write_bytes(path, data):
        if path.parent.name.startswith(full) and "failed" not in path.parts:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(path, data)

    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    with pytest.raises(error, match=f"cannot write to .*{cause}") as caught:
        sheet(out, 2, force=True, engine="typst")
    assert os.strerror(errno.ENOSPC) in str(caught.value) and before.items() <= contents(out).items()


def test_an_engine_that_fails_on_a_full_disk_is_not_blamed(monkeypatch):
    with pytest.raises(CompileError, match="obscure"), scratch.scratch_folder():
        raise CompileError("obscure")
    with pytest.raises(CompileError, match="no space is left"), scratch.scratch_folder():
        raise CompileError("pdfTeX error: fwrite() failed")
    usage = scratch.disk_usage(".")._replace(free=0)
    monkeypatch.setattr(scratch, "disk_usage", lambda path: usage)
    with pytest.raises(CompileError, match="no space is left"), scratch.scratch_folder():
        raise CompileError("obscure")
