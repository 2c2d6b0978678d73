"""What a release offered and stored keeps working. data/released/ holds its files as it wrote them."""

import inspect
import json
import shutil
from pathlib import Path

import pytest
from typer.main import get_command

import simplexam
from simplexam.cli import app

RELEASE = Path(__file__).parent / "data" / "released" / "format-1"
SURFACE = json.loads((RELEASE / "surface.json").read_bytes())
RECORDS = sorted(RELEASE.parent.glob("*/*-record.json"))


def read(path):
    return json.loads(path.read_bytes())


def exercises(record):
    return [exercise for variant in record["variants"] for exercise in variant["exercises"]]


def test_the_records_cover_every_released_kind_and_part():
    stored = [exercise for path in RECORDS for exercise in exercises(read(path))]
    first = {exercise["kind"] for path in RECORDS if path.parent == RELEASE for exercise in exercises(read(path))}
    assert first == {kind["name"] for kind in SURFACE["kinds"]}
    assert {"transportation", "model", "text"} < {exercise["kind"] for exercise in stored} - first
    assert len({tuple(exercise["parts"]) for exercise in stored} - {()}) == 11


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_a_record_opens_whole(path, tmp_path):
    stored = read(path)
    simplexam.rebuild(path, out=tmp_path, engine="none", jobs=1, moodle=stored["purpose"] == "exam")
    assert read(tmp_path / "record.json") == stored


@pytest.mark.parametrize(
    "name", ["format-1/exam", "format-1/every-kind", "format-1/every-part", "format-2/later-kinds"]
)
def test_a_specification_keeps_the_problems_of_its_record(name, tmp_path):
    record = RELEASE.parent / f"{name}-record.json"
    shutil.copy(record, tmp_path / "record.json")
    simplexam.build_exam(RELEASE.parent / f"{name}.toml", out=tmp_path, engine="none", jobs=1)
    assert read(tmp_path / "record.json")["variants"] == read(record)["variants"]


def test_page_templates_compile(tmp_path, engine):
    run = simplexam.rebuild(RELEASE / "exam-record.json", variant="A", out=tmp_path, engine=engine, jobs=1)
    assert run.engine == engine and (tmp_path / "sheet.pdf").read_bytes().startswith(b"%PDF")


def test_names_and_arguments_stay():
    assert all(getattr(simplexam, name) for name in SURFACE["names"])
    for name, arguments in SURFACE["functions"].items():
        assert set(arguments) <= set(inspect.signature(getattr(simplexam, name)).parameters)


def test_commands_and_flags_stay():
    commands = get_command(app).commands
    for name, flags in SURFACE["commands"].items():
        assert set(flags) <= {flag for option in commands[name].params for flag in option.opts + option.secondary_opts}


@pytest.mark.parametrize("old", SURFACE["kinds"], ids=lambda kind: kind["name"])
def test_a_kind_offers_what_it_did(old):
    (new,) = (kind for kind in simplexam.kinds() if kind["name"] == old["name"])
    assert all(set(old[key]) <= set(new[key]) for key in ("outcomes", "numbers", "rules", "senses", "takes"))
    assert all(new[key][0] <= old[key][0] and old[key][1] <= new[key][1] for key in ("variables", "constraints"))
    assert all(set(values) <= set(new["options"][name]) for name, values in old["options"].items())
