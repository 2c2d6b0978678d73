"""The manual stays true: its example runs, its JSON is what is printed, and its links lead somewhere."""

import json
import re
from pathlib import Path

import pytest

import simplexam
from exam.papers import LINKED, exam
from exams import built, column
from simplexam.document.catalogue import term_variants
from simplexam.exam.grading.moodle import moodle_xml
from simplexam.model.serial import problem_from_json

ROOT = Path(__file__).parents[2]
LINK = re.compile(r'(?:\]\(|src=")([^)#:"]*)#?([^):"]*)[)"]')


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def example(name, language):
    return re.search(rf"```{language}\n(.*?)```", page(name), re.DOTALL)[1]


def test_the_api_example_runs_and_every_public_name_is_described(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(example("api.md", "python"), {})
    assert (tmp_path / "output/week-3/key.pdf").is_file()
    assert [name for name in simplexam.__all__ if f"`{name}" not in page("api.md")] == []


@pytest.mark.parametrize("name", ["guide.md", "guide.cs.md"])
def test_the_example_exam_builds(tmp_path, name):
    _, record = built(tmp_path, example(name, "toml"), variants=2)
    assert {exercise["kind"] for exercise in column(record, 2)} == {"dual-simplex", "revised"}


def test_the_json_example_is_what_solve_prints():
    shown = json.loads(example("json.md", "json"))
    assert simplexam.solve(problem_from_json(shown["problem"])).to_json() == shown


def test_the_listed_terms_are_the_catalogues():
    rows = re.findall(r"^\| `(\w+)` \| (.*) \|$", page("notations.md").split("Czech term")[1], re.MULTILINE)
    listed = {term: re.findall("`(.*?)`", variants) for term, variants in rows}
    assert listed == {term: list(variants) for term, variants in term_variants("cs").items()}


def test_every_kind_is_in_the_gallery():
    assert [kind["name"] for kind in simplexam.kinds() if f"`{kind['name']}`" not in page("gallery.md")] == []


def test_every_link_leads_to_a_file_and_its_heading():
    def leads(path, file, anchor):
        target = path.parent / file if file else path
        if not anchor or not target.exists():
            return target.exists()
        headings = re.findall("^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
        return anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]

    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    links = [(path, *link) for path in pages for link in LINK.findall(path.read_text("utf-8"))]
    assert len(links) > 20 and [link for link in links if not leads(*link)] == []


def test_the_two_guides_have_the_same_headings_options_and_links():
    def outline(name):
        body = page(name).split("\n## ", 1)[1]
        return re.findall(r"^#+ |--(?!lang)[a-z][a-z-]+|\]\(.*?\)", body, re.MULTILINE)

    assert outline("guide.cs.md") == outline("guide.md")


def test_the_listed_sizes_are_the_kinds():
    def span(low, high):
        return f"{low} to {high}" if low < high else str(low)

    rows = re.findall(r"^\| (.*) \| (\d.*) \| (\d.*) \|$", page("commands.md"), re.MULTILINE)
    listed = {
        name.strip("`"): [re.match(r"\d+( to \d+)?", size)[0] for size in sizes]
        for names, *sizes in rows
        for name in names.split(", ")
    }
    for kind in simplexam.kinds():
        assert listed.get(kind["name"], listed["the others"]) == [span(*kind["variables"]), span(*kind["constraints"])]


def test_the_listed_kinds_become_essays():
    record = exam([*({"kind": kind["name"]} for kind in simplexam.kinds()), LINKED], [None])
    types = re.findall('<question type="(cloze|essay)">', moodle_xml(record).decode())
    essays = {task.exercise.kind for task, type in zip(record.variants[0].tasks, types, strict=True) if type == "essay"}
    assert essays == set(re.findall("`(.*?)`", re.search(r"^\| (.*) \| essay", page("moodle.md"), re.MULTILINE)[1]))
