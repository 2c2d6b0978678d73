import json
import os
import re
import subprocess
import sys
from io import BytesIO

import pytest
from pypdf import PdfReader

import simplexam
from oracle import CASES


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(path.read_bytes())).pages).split())


@pytest.mark.parametrize(
    ("lang", "task", "tableau"), [("cs", "Úloha 2", "Tabulka 4"), ("en", "Problem 2", "Tableau 4")]
)
def test_a_worksheet_is_a_sheet_and_a_key(run, tmp_path, engine, lang, task, tableau):
    code, out, _ = run(f"worksheet --count 2 --seed 5 --lang {lang} --engine {engine} --out w")
    names = ["sheet.pdf", "key.pdf", "sheet.tex", "key.tex", "record.json"]
    assert code == 0 and out.split()[-5:] == [os.path.join("w", name) for name in names]
    sheet, key = pdf_text(tmp_path / "w/sheet.pdf"), pdf_text(tmp_path / "w/key.pdf")
    assert task in sheet and "Dantzig" in re.sub(r"[-\xad]\s*", "", sheet) and tableau not in sheet.replace("T a", "Ta")
    assert key.replace("T a", "Ta").count(tableau) == 2
    record = json.loads((tmp_path / "w/record.json").read_text(encoding="utf-8"))
    assert (record["format"], record["seed"], record["variants"][0]["id"]) == (2, 5, "A")
    for exercise in record["variants"][0]["exercises"]:
        assert f"={exercise['solution']['value']}." in key.replace(" ", "")


def test_without_tex_the_embedded_engine_steps_in(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    code, out, _ = run("worksheet --count 1")
    assert code == 0 and "Typst: pdflatex is not installed" in out
    seed = out.split("Seed: ")[1].split()[0]
    assert (tmp_path / f"output/primal-en-{seed}/key.pdf").is_file()
    assert "will use Typst" in run("doctor")[1]


def test_a_different_run_or_an_edited_file_needs_force(run, tmp_path):
    line = "worksheet --count 1 --engine none --out w --seed "
    assert run(line + "1")[0] == run(line + "1")[0] == 0
    first = (tmp_path / "w/key.tex").read_bytes()
    code, _, err = run(line + "2")
    assert code == 2 and "different run" in err and (tmp_path / "w/key.tex").read_bytes() == first
    (tmp_path / "w/key.tex").write_bytes(first + b"% mine")
    code, _, err = run(line + "1")
    assert code == 2 and "key.tex was edited" in err
    assert run(line + "1 --force")[0] == 0 and (tmp_path / "w/key.tex").read_bytes() == first


def test_the_same_seed_gives_the_same_problems_in_another_process(run):
    line = "generate --count 3 --seed 9 --outcome mixed --json"
    other = subprocess.run([sys.executable, "-m", "simplexam", *line.split()], capture_output=True, text=True)
    assert run(line)[1] == other.stdout != run(line.replace("9", "10"))[1]
    assert len(json.loads(other.stdout)) == 3


def test_solve_prints_the_contracts_json(run):
    code, out, err = run("solve p.txt --json")
    solution = json.loads(out)["solution"]
    expected = {"status": "optimal", "value": "11", "x": ["3", "1"], "duals": ["2", "1"], "start": [3, 4]}
    assert code == 0 and solution | expected | {"pivots": [[1, 4], [2, 3]], "cycled": False} == solution
    assert "Assumed non-negative" in err


def test_solve_echoes_the_problem_and_colours_only_on_request(run, monkeypatch):
    out = run("solve p.txt")[1]
    assert "3x₁ + 2x₂" in out and "taken as non-negative" in out and "primal simplex" in out and "\x1b" not in out
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[" in run("solve p.txt")[1]


def test_solve_reads_standard_input_and_an_infeasible_problem_is_a_result():
    typed = "max x\nx ≤ 1\nx ≥ 2".encode("utf-16")
    done = subprocess.run([sys.executable, "-m", "simplexam", "solve", "-", "--json"], input=typed, capture_output=True)
    assert done.returncode == 0 and json.loads(done.stdout)["solution"]["status"] == "infeasible"


def test_solve_follows_a_students_pivots_in_a_record(run, tmp_path):
    (tmp_path / "c.json").write_text(json.dumps(CASES["production"]["problem"]))
    assert run("solve c.json --engine none --lang cs --out k")[0] == 0
    assert json.loads(run("solve k/record.json --pivots 2:4 --json")[1])["solution"]["pivots"][0] == [2, 4]
    assert "Tabulka 1" in run("solve k/record.json --variant a --problem 1")[1]


@pytest.mark.parametrize(
    ("problem", "pivots"),
    [
        ("max 3x1 + 2x2; x1 + x2 <= 4; x1 <= 5", "x₂/x₃,x_1/X2"),
        ("max 3x0 + 2x1; x0 + x1 <= 4; x0 <= 5", "x1:3,x0:x1"),
        ("max 3židle + 2stůl; židle + stůl <= 4; židle <= 5", "stůl/s₁,1/2"),
    ],
)
def test_pivots_may_be_named_as_the_pages_name_them(run, tmp_path, problem, pivots):
    (tmp_path / "q.txt").write_text(problem, encoding="utf-8")
    assert run("solve q.txt --engine none --out k")[0] == 0
    assert json.loads(run(f"solve k --pivots {pivots} --json")[1])["solution"]["pivots"] == [[2, 3], [1, 2]]


def test_no_summary_of_a_command_is_cut_short(run):
    assert "..." not in run("--help")[1].split("Commands:")[1]


def test_a_template_for_the_other_engine_gets_a_warning(run, tmp_path):
    (tmp_path / "e.toml").write_text("seed = 583920174\nvariants = 1\n[[problem]]")
    run("init --templates t")
    assert "Warning" not in run("exam e.toml --templates t --engine typst")[1]
    with (tmp_path / "t/sheet.tex.j2").open("a") as template:
        template.write("<# mine #>")
    assert "sheet.tex.j2 are not in the PDFs" in run("exam e.toml --templates t --engine typst")[1]


@pytest.mark.parametrize("format", ["text", "lp"])
def test_a_written_problem_reads_back(run, tmp_path, format):
    line = "generate --kind upper-bounds --seed 1"
    (tmp_path / "again").write_text(run(f"{line} --format {format}")[1], encoding="utf-8")
    assert json.loads(run("solve again --json")[1])["problem"] == json.loads(run(f"{line} --json")[1])[0]["problem"]


def test_a_problem_too_wide_to_print_is_still_solved(run, tmp_path):
    total = " + ".join(f"x{j}" for j in range(1, 41))
    (tmp_path / "wide.txt").write_text(f"max {total}\n{total} <= 7")
    code, out, err = run("solve wide.txt --out w")
    assert code == 0 and "optimal value is 7" in out and "41 columns" in err and not (tmp_path / "w").exists()


def test_an_own_notation_is_read_from_its_file(run, tmp_path):
    (tmp_path / "my.toml").write_text('base = "top"\nslack = "d"\n', encoding="utf-16")
    assert "d₁ and d₂" in run("solve p.txt --notation my.toml")[1]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("generate --variables 2 --constraints 2 --pivots 6", "at most 3"),
        ("generate --kind primel", "Did you mean 'primal'"),
        ("generate --kind primal --outcome infeasible", "use --kind two-phase"),
        ("generate --count 0", "--count"),
        ("generate --variables 7", "2 to 6"),
        ("generate --option escape", "NAME=VALUE"),
        ("generate --like p.txt --variables 3", "contradicts --like"),
        ("worksheet --lang de", "cs, en"),
        ("worksheet --engine word", "--engine"),
        ("worksheet --count 1 --out p.txt", "p.txt"),
        ("solve missing.txt", "missing.txt"),
        ("solve p.txt --pivots 1:3", "not the smallest"),
        ("solve p.txt --pivots 1-3", "4:2,6:3"),
        ("solve p.txt --pivots y/x3", "one of x1, x2, x3, x4"),
        ("solve p", "Did you mean p.txt?"),
        ("solve p.lp", "Did you mean p.txt?"),
        ("solve p.txt --method revized", "Did you mean 'revised'"),
    ],
)
def test_a_mistake_is_one_message_and_exit_2(run, line, message):
    code, out, err = run(line)
    assert (code, out, err.count("\n")) == (2, "", 1) and message in err


@pytest.mark.parametrize(
    "command", ["", "worksheet", "generate", "solve", "exam", "rebuild", "init", "kinds", "doctor"]
)
def test_help_has_examples(run, command):
    code, out, _ = run(f"{command} --help")
    assert code == 0 and "Example" in out


def test_version_and_kinds(run):
    assert run("--version")[:2] == (0, f"simplexam {simplexam.__version__}\n")
    names = [kind["name"] for kind in json.loads(run("kinds --json")[1])]
    assert {"primal", "upper-bounds", "game"} <= set(names) and all(name in run("kinds")[1] for name in names)


@pytest.mark.parametrize("line", ["--help", "solve p.txt"])
def test_quick_commands_load_no_heavy_library(run, line):
    done = subprocess.run([sys.executable, "-X", "importtime", "-m", "simplexam", *line.split()], capture_output=True)
    loaded = {entry.split("|")[-1].strip() for entry in done.stderr.decode().splitlines()}
    assert "typer" in loaded and not loaded & {"numpy", "sympy", "jinja2", "pydantic", "babel", "rich", "typst"}


def test_the_public_api_does_the_same_jobs(run, tmp_path):
    assert all(getattr(simplexam, name) for name in simplexam.__all__)
    drawn = [exercise.to_json() for exercise in simplexam.generate(2, seed=3, kind="two-phase")]
    assert drawn == json.loads(run("generate --count 2 --seed 3 --kind two-phase --json")[1])
    exercise = simplexam.solve(simplexam.parse((tmp_path / "p.txt").read_text()), method="revised")
    assert exercise.to_json()["answer"] == {"status": "optimal", "value": "11", "x": ["3", "1"]}
    assert tmp_path / "k/key.tex" in simplexam.write_key(exercise, tmp_path / "k", engine="none").files
    with pytest.raises(simplexam.InputError, match="Did you mean 'pivots'"):
        simplexam.generate(pivot=3)


def test_one_of_every_kind_repeats_no_problem(run, tmp_path):
    assert run("worksheet --kind all --seed 1 --engine none --out all")[0] == 0
    exercises = json.loads((tmp_path / "all/record.json").read_bytes())["variants"][0]["exercises"]
    assert [exercise["kind"] for exercise in exercises] == [kind["name"] for kind in simplexam.kinds()]
    assert len({json.dumps(exercise["problem"]) for exercise in exercises}) == len(exercises)
