"""`solve` on a record, as a teacher uses it while marking, and the options of a worksheet's pages."""

import json
import re
from decimal import Decimal
from pathlib import Path

import pytest

import simplexam
from exams import built, contents
from printed import tables
from simplexam.document.blocks import Table, walk
from simplexam.explain.style import Style
from simplexam.model.errors import InputError
from simplexam.publish.earnable import earnable_table
from simplexam.publish.follow_through import FollowThrough, Mistakes
from simplexam.publish.lookup import one_task
from simplexam.publish.record import record_data, record_from_json
from simplexam.publish.scheme import scheme
from simplexam.render.terminal import plain

RELEASED = Path(__file__).parents[1] / "data" / "released" / "format-1"
EXAM = """notation = "rohn"
[[problem]]
kind = "primal"
pivots = 3
points = 10
[[problem]]
kind = "graphical"
points = 4
"""


@pytest.fixture
def record(tmp_path):
    return built(tmp_path, EXAM, out="exam", students=["Jana Nová", "Petr Malý"])[1]


def marks(record, *slips, points=None, problem="1"):
    chosen = one_task(record, "record", record["variants"][0]["id"], problem)
    task = chosen.variants[0].tasks[0]
    task = task._replace(points=Decimal(points)) if points else task
    variant, style = chosen.variants[0]._replace(tasks=(task,)), Style("en", chosen.appearance.notation)
    followed = FollowThrough.of(variant, Mistakes(slips, (), False, style.notation))
    (table,) = (
        block for block in walk(earnable_table(task, followed.key, followed.work, style)) if isinstance(block, Table)
    )
    (_, *rows) = ([plain(cell.text) for cell in row] for row in table.rows)
    return rows, scheme(task, style)


def test_a_records_slip_is_read_in_its_notation_and_leaves_the_solution_true(run, record):
    stored = record["variants"][1]["exercises"][0]
    code, out, _ = run("solve exam --variant Petr --problem 1 --slip 4:z,b=1000 --json")
    found = json.loads(out)
    assert code == 0 and (found["solution"], found["answer"]) == (stored["solution"], stored["answer"])
    # Rohn minimises −z and writes minus that in the corner.
    assert found["follow_through"] == {"status": "optimal", "value": "1000", "x": stored["solution"]["x"], "pivots": []}
    _, out, _ = run("solve exam --variant Petr --problem 1 --slip 4:z,b=1000")
    assert "Petr Malý" in out and re.search(r"Total +10 +8\b", out)
    _, out, err = run("solve exam --variant Petr --problem 1 --slip 1:z,b=1 --method revised")
    assert "Points" not in out and "its points are left out" in err


@pytest.mark.parametrize("points", ["10", "7", "3.5", "1", "0.25"])
def test_the_lines_and_points_are_those_of_the_key(record, points):
    (*rows, total), lines = marks(record, "3:z,b=1000", points=points)
    assert [(row[0], Decimal(row[1])) for row in rows] == [(plain(line.text), line.points) for line in lines]
    for name, _, earnable, _ in rows:
        assert earnable == ("yes" if "Step 2" not in name else "in part" if ";" in name else "no")
    sure = sum(line.points for line in lines if "Step 2" not in plain(line.text))
    assert Decimal(total[2].split(" to ")[0]) == sure


def test_steps_that_the_slip_spares_and_a_conclusion_that_does_not_follow_are_lost(record):
    exercise = one_task(record, "record", record["variants"][0]["id"], "1").variants[0].tasks[0].exercise
    spared = [f"2:z,x{j + 1}=1" for j in exercise.trace.tableaux[1].improving_columns()]
    assert [row[2] for row in marks(record, *spared)[0]] == ["yes", "no", "no", "no", "yes", "4"]
    assert [row[2] for row in marks(record, "4:1,b=-1")[0]] == ["yes", "yes", "yes", "no", "no", "6"]


@pytest.mark.parametrize("name", ["every-kind", "every-part"])
def test_every_exercise_of_an_old_record_is_followed_or_refused(name):
    data = record_data(RELEASED / f"{name}-record.json")
    followed = set()
    for task in record_from_json(data | {"variants": data["variants"][:1]}, name).variants[0].tasks:
        try:
            rows, lines = marks(data, "1:z,b=1001", problem=task.id)
        except InputError as error:
            assert "no numbered tableaux" in str(error) or "no linear programme" in str(error)
            continue
        followed.add(task.exercise.kind)
        assert sum(row[-2] != "yes" for row in rows[: len(lines) or None]) in (1, 2)
        assert [Decimal(row[1]) for row in rows[: len(lines)]] == [line.points for line in lines]
    assert followed >= ({"game", "farkas", "read-tableau", "formulation", "lu"} if "kind" in name else {"formulation"})
    assert not followed & {"graphical", "sensitivity", "from-basis", "dual"}


@pytest.mark.parametrize(
    "parts", ["standard-form,solve,changes", "model,graphical,solve,slackness", "dual,solve,ranges"]
)
def test_among_linked_parts_a_slip_costs_only_its_step_of_the_solution(tmp_path, parts):
    _, record = built(tmp_path, f"[[problem]]\nparts = {parts.split(',')}\npoints = 40\n", variants=1)
    (*rows, _), lines = marks(record, "2:z,b=100001")
    lost = [(line.part, "Step 1" in row[0]) for row, line in zip(rows, lines, strict=True) if row[2] != "yes"]
    assert lost == [("solve", True)]


def test_another_kind_is_followed_only_by_a_named_method(run, record):
    code, _, err = run("solve exam --variant Jana --problem 2 --slip 1:1,b=1")
    assert code == 2 and "name a --method" in err
    assert run("solve exam --variant Jana --problem 2 --slip 1:1,b=1 --method two-phase")[0] == 0


def test_the_page_says_what_it_is_and_is_rebuilt_the_same(run, record, tmp_path):
    line = "solve exam --variant Jana --problem 1 --slip 2:1,b=2,5 --slip 3:z,b=1 --title Jana --engine none --out page"
    assert run(line)[0] == 0
    first = contents(tmp_path / "page")
    tex = first["key.tex"].decode()
    assert (
        "Not the solution: Jana" in tex
        and re.search(r"Not the solution .* Jana Nová.*, problem 1\}", tex)
        and "Total" in tex
    )
    assert run("rebuild page --engine none --out again")[0] == 0 and contents(tmp_path / "again") == first
    assert run("rebuild page --engine none --out czech --lang cs --notation dictionary")[0] == 0
    assert "Toto není řešení" in (tmp_path / "czech" / "key.tex").read_text("utf-8")

    stored = json.loads(first["record.json"])
    stored["details"]["follow_through"]["slips"] = [7]
    (tmp_path / "page" / "record.json").write_text(json.dumps(stored))
    code, _, err = run("rebuild page --engine none --out third")
    assert code == 2 and "the record is damaged" in err


def test_a_follow_through_never_replaces_the_exam(run, record, tmp_path):
    before = contents(tmp_path / "exam")
    line = "solve exam --variant Jana --problem 1 --slip 2:1,b=7 --engine none --force --out exam"
    code, _, err = run(line)
    assert code == 2 and "holds the exam itself" in err and contents(tmp_path / "exam") == before
    assert run(line + "/follow-through")[0] == 0 and before.items() < contents(tmp_path / "exam").items()


def test_write_key_prints_a_follow_through_in_the_notation_of_its_slips(tmp_path):
    exercise = simplexam.solve(simplexam.parse("max 3x + 2y; x + y <= 4; x <= 3"), slip="1:z,x=-7", notation="rohn")
    simplexam.write_key(exercise, tmp_path, engine="none")
    assert record_data(tmp_path / "record.json")["notation"]["basis_labels"] == "indices"
    assert "-7" in tables(exercise.page(Style("en", "rohn"), (), ()))[1][-1]


def test_ranges_reach_the_terminal_the_page_and_its_rebuild(run, tmp_path):
    code, out, _ = run("solve p.txt --ranges --engine none --out page")
    assert code == 0 and re.search(r"b₁ │ +4 +\[3, ∞\)", out)
    assert b"Ranges of the right-hand sides" in (tmp_path / "page" / "key.tex").read_bytes()
    run("rebuild page --engine none --out again")
    assert contents(tmp_path / "again") == contents(tmp_path / "page")


def test_a_worksheet_takes_several_kinds_a_paper_and_answers(run, tmp_path):
    line = "worksheet --kind primal,dual,game --count 4 --seed 1 --engine none"
    assert run(f"{line} --paper letter --answers --out with")[0] == run(f"{line} --out without")[0] == 0
    sheet, other = ((tmp_path / name / "sheet.tex").read_text("utf-8") for name in ("with", "without"))
    exercises = record_data(tmp_path / "with" / "record.json")["variants"][0]["exercises"]
    assert [exercise["kind"] for exercise in exercises] == ["primal", "dual", "game", "primal"]
    answer = f"z = {exercises[3]['answer']['value']}"
    assert "letterpaper" in sheet and answer in sheet.split("answers")[-1]
    assert "a4paper" in other and "answers" not in other and answer not in other
    run("rebuild with --engine none --out again")
    assert contents(tmp_path / "again") == contents(tmp_path / "with")
    assert "Choose from: a4, letter" in run(f"{line} --paper a5")[2]
