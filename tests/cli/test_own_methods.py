"""`solve`, and `file` in a specification, on what is more than a linear programme."""

import json
from pathlib import Path

import pytest

import simplexam

WHOLE = "max 5x + 4y\nx + y <= 5\n10x + 6y <= 45\nx, y >= 0, integer"
PROGRAMME = {"sense": "max", "objective": [3], "constraints": [{"coefficients": [1], "relation": "<=", "rhs": 4}]}
FILES = {
    "branch-and-bound": (WHOLE, "23"),
    "transportation": (",A & B,#1,50%,supply\n$x$,4,6,8,40\n\\alpha,5,M,7,60\ndemand,20,30,50", "620"),
    "assignment": ("max\n4 6 8\n5 3 7\n2 9 4", "22"),
    "max-flow": (json.dumps({"network": {"arcs": [["s", "a", 3], ["a", "t", 2]], "from": "s", "to": "t"}}), "2"),
    "parametric": (json.dumps(PROGRAMME | {"parameter": {"objective": [-1], "range": [0, None]}}), "12"),
}


@pytest.fixture(autouse=True)
def files(run):
    for kind, (text, _) in FILES.items():
        Path(kind).write_text(text)


def solved(run, line):
    code, out, err = run(f"solve {line} --json")
    assert code == 0, err
    return json.loads(out)


@pytest.mark.parametrize("kind", FILES)
def test_a_file_is_solved_by_its_kind_and_comes_back_from_json_and_from_its_record(run, kind):
    found = solved(run, f"{kind} --out key --engine none")
    assert (found["kind"], found["solution"]["value"]) == (kind, FILES[kind][1])
    Path("again.json").write_text(json.dumps(found))
    assert solved(run, "again.json") == solved(run, "key") == solved(run, f"{kind} --method {kind}") == found
    assert run(f"solve {kind}")[1].split()[-30:] == run("solve key")[1].split()[-30:]
    assert run("rebuild key --out later --engine none")[0] == 0
    assert Path("later/key.tex").read_text() == Path("key/key.tex").read_text()


@pytest.mark.parametrize("kind", FILES)
def test_an_exam_sets_the_file_as_it_stands(run, kind):
    Path("exam.toml").write_text(f'seed = 1\n[[problem]]\nfile = "{kind}"\n')
    assert run("exam exam.toml --variants 2 --out exam --engine none")[0] == 0
    assert solved(run, "exam --variant B --problem 1") == solved(run, kind)


def test_tables_with_one_programme_are_different_problems_of_an_exam(run):
    ids = set()
    for number, heading in enumerate(("A,B\n", "C,D\n")):
        Path("costs.csv").write_text(f"{heading}1,2\n4,3")
        Path("exam.toml").write_text('seed = 1\n[[problem]]\nfile = "costs.csv"\n')
        run(f"exam exam.toml --variants 1 --out exam{number} --engine none")
        ids.add(json.loads(Path(f"exam{number}/record.json").read_text())["variants"][0]["exercises"][0]["id"])
    assert len(ids) == 2


def test_the_options_choose_the_way(run):
    assert solved(run, "branch-and-bound --method gomory")["kind"] == "gomory"
    assert solved(run, "branch-and-bound --relax")["solution"]["value"] == "95/4"
    Path("whole.json").write_text(json.dumps(solved(run, "branch-and-bound")["problem"]))
    assert solved(run, "whole.json --relax")["solution"]["value"] == "95/4"
    assert simplexam.solve(simplexam.parse(WHOLE), relax=True).to_json()["solution"]["value"] == "95/4"
    Path("costs.csv").write_text("9,1,10\n1,9,20\n15,15")
    starts = [solved(run, f"costs.csv --start {start}")["solution"]["start_value"] for start in ("north-west", "vogel")]
    assert starts == ["230", "70"]


@pytest.mark.parametrize("format", ["text", "lp"])
def test_integer_variables_and_tables_are_written_out(run, format):
    for kind in ("branch-and-bound", "transportation", "max-flow"):
        Path("written").write_text(run(f"solve {kind} --format {format}")[1])
        assert solved(run, "written")["problem"] == solved(run, kind)["problem"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve branch-and-bound --method revised", "--method revised cannot ensure. Use --method branch-and-bound"),
        ("solve branch-and-bound --method gomori", "Did you mean 'gomory'?"),
        ("solve branch-and-bound --relax --method gomory", "needs integer variables"),
        ("solve branch-and-bound --ranges", "--ranges belongs to the simplex method"),
        ("solve transportation --slip 1:1,b=2", "--slip belongs to the simplex method"),
        ("solve transportation --method assignment", "is for --method transportation"),
        ("solve transportation --start vogl", "--start: unknown value 'vogl'"),
        ("solve parametric --method primal", "is for --method parametric"),
        ("solve parametric --format lp", "only as JSON"),
        ("solve p.txt --start vogel", "--start is the first plan of a transportation problem"),
        ("solve p.txt --option stop=start", "not apply to the simplex method"),
        ("solve p.txt --method transportation", "transportation"),
        ("generate --like branch-and-bound", "--like imitates a plain linear programme"),
        ("generate --kind primal --like parametric", "--kind parametric"),
    ],
)
def test_nothing_of_a_problem_or_an_option_is_ignored(run, line, message):
    code, out, err = run(line)
    assert code == 2 and message in err and not out


@pytest.mark.parametrize("keys", ['kind = "dual"', 'kind = "graphical"', 'parts = "solve, dual"'])
@pytest.mark.parametrize("file", ["branch-and-bound", "parametric"])
def test_no_other_kind_takes_such_a_file(run, file, keys):
    Path("exam.toml").write_text(f'[[problem]]\nfile = "{file}"\n{keys}\n')
    code, _, err = run("exam exam.toml --variants 1 --engine none")
    assert code == 2 and f'kind = "{file}"' in err


def test_a_table_too_large_for_a_key_is_solved_but_not_set(run):
    Path("costs.csv").write_text("\n".join(",".join(str(1 + (i != j) * 9) for j in range(20)) for i in range(20)))
    code, out, err = run("solve costs.csv --out key")
    assert code == 0 and "z = 20" in out and "no step-by-step key" in err and not Path("key").exists()
    Path("exam.toml").write_text('[[problem]]\nfile = "costs.csv"\n')
    assert "too large for a printed key" in run("exam exam.toml --variants 1 --engine none")[2]


@pytest.mark.parametrize("kind", FILES)
def test_a_pivot_rule_is_followed_or_refused(run, kind):
    usual, (code, out, err) = run(f"solve {kind}")[1], run(f"solve {kind} --rule bland")
    assert "--rule" in err if code else out != usual
