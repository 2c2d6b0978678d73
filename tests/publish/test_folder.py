import json
import os

import pytest

from exams import contents
from simplexam import InputError
from simplexam.publish import folder

OLD = {"sheet.pdf": b"old sheet", "key.pdf": b"old key", "students/A.pdf": b"old A", "record.json": b"old"}
NEW = {"sheet.pdf": b"new sheet", "key.pdf": b"new key", "moodle.xml": b"new quiz", "record.json": b"new"}


def visible(path):
    return {name: data for name, data in contents(path).items() if name != folder.MANIFEST}


def test_a_new_run_replaces_the_old_one_and_spares_other_files(tmp_path):
    folder.write(tmp_path, OLD)
    (tmp_path / "notes.txt").write_bytes(b"mine")
    assert folder.write(tmp_path, NEW) == ["students/A.pdf"]
    assert visible(tmp_path) == NEW | {"notes.txt": b"mine"}
    assert not (tmp_path / "students").exists()


@pytest.mark.parametrize("links", [True, False])
@pytest.mark.parametrize("step", range(5))
@pytest.mark.parametrize(("fault", "seen"), [(KeyboardInterrupt, KeyboardInterrupt), (PermissionError, InputError)])
def test_an_interruption_at_any_step_leaves_the_earlier_run(tmp_path, monkeypatch, links, step, fault, seen):
    folder.write(tmp_path, OLD)
    before, replace, calls = contents(tmp_path), os.replace, []

    def failing(source, target):
        calls.append(target)
        if len(calls) == step + 1:
            raise fault
        replace(source, target)

    def no_links(source, target):
        raise OSError

    monkeypatch.setattr(os, "replace", failing)
    monkeypatch.setattr(os, "link", os.link if links else no_links)
    with pytest.raises(seen):
        folder.write(tmp_path, NEW)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("edited", ["sheet.pdf", "students/A.pdf", "moodle.xml"])
def test_an_edited_file_is_not_lost_to_a_run_that_grew(tmp_path, edited):
    folder.write(tmp_path, OLD)
    folder.check(tmp_path, NEW, grown=True)
    with pytest.raises(InputError, match="holds a different run"):
        folder.check(tmp_path, NEW)
    (tmp_path / edited).write_bytes(b"by the teacher")
    with pytest.raises(InputError, match="was edited"):
        folder.check(tmp_path, NEW, grown=True)


def test_a_logo_that_was_there_before_is_never_removed(tmp_path):
    (tmp_path / "logo.png").write_bytes(b"image")
    folder.check(tmp_path, OLD | {"logo.png": b"image"})
    folder.write(tmp_path, OLD | {"logo.png": b"image"})
    folder.write(tmp_path, NEW)
    assert (tmp_path / "logo.png").read_bytes() == b"image"


def test_an_edited_manifest_removes_nothing_outside_the_folder(tmp_path):
    folder.write(tmp_path / "out", OLD)
    (tmp_path / "other").write_bytes(b"mine")
    (tmp_path / "out" / folder.MANIFEST).write_text(json.dumps({"../other": "", str(tmp_path / "other"): ""}))
    folder.write(tmp_path / "out", NEW)
    assert (tmp_path / "other").exists()
