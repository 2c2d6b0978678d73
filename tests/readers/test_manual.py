import re
from pathlib import Path

from simplexam.exam.spec.roster import Student, read_roster
from simplexam.model.problem import Problem
from simplexam.readers.load import read_problem

DOCS = Path(__file__).parents[2] / "docs"


def examples(page, languages):
    return re.findall(rf"(?s)```(?:{languages})\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"))


def test_the_typed_examples_are_one_problem():
    problem = Problem.of("max", [3, 5], [([1, "1/2"], "<=", 4), ([3, 2], "<=", 18)])
    assert [read_problem(text, "page")[:4] for text in examples("input.md", "text|latex")] == [
        (problem, "text", (), ())
    ] * 4


def test_the_roster_example(tmp_path):
    text, own = examples("rosters.md", "csv")
    (tmp_path / "class.csv").write_text(text, encoding="utf-8")
    assert read_roster(tmp_path / "class.csv") == (
        Student("A24B0007P", "Šárka Růžičková"),
        Student("A24B0012P", "Jiří Šťastný"),
    )
    (tmp_path / "own.csv").write_text(own, encoding="utf-8")
    assert [student[2:] for student in read_roster(tmp_path / "own.csv")] == [(None, None), ("en", None), (None, 18)]
