import datetime
import random
from decimal import Decimal

import pytest

from exams import SMALL, built, column, spec_file, warnings
from simplexam import InputError, build_exam, parse
from simplexam.exam.spec.load import load_spec
from simplexam.model.serial import problem_from_json

FULL = """title = "Zápočtový test"
date = 2027-01-14
minutes = 90
lang = "cs"
duplex = true

[[problem]]
kind = "primal"
points = 2.5
any_pivot = false

[[problem]]
points = 10
alternatives = [{ kind = "upper-bounds", options = { moves = "any" } }, "revised"]
"""
OWN = "max 3a + 5b\na <= 4\n2b <= 12\n3a + 2b <= 18\n"


@pytest.mark.parametrize(
    "saved",
    [
        FULL.encode("utf-8-sig"),
        FULL.encode("utf-16"),
        FULL.replace("\n", "\r\n").encode("windows-1250"),
        FULL.replace(" = ", "\u00a0=\u00a0").replace('"cs"', '"cs\u00a0"').encode(),
        FULL.upper().replace("ZÁPOČTOVÝ TEST", "Zápočtový test").encode(),
        FULL.replace("[[problem]]", "[[Problem]]", 1).replace("any_pivot", "any-pivot").encode(),
        FULL.replace('"Zápočtový test"', "„Zápočtový test“").replace("2027-01-14", '"14. 1. 2027"').encode(),
        FULL.replace("2.5", '"2,50"').replace("90", '"90"').encode(),
    ],
)
def test_a_specification_reads_the_same_however_it_was_saved(tmp_path, saved):
    plain = load_spec(spec_file(tmp_path, FULL))
    assert (plain.title, plain.heading.date) == ("Zápočtový test", datetime.date(2027, 1, 14))
    assert [entry.points for entry in plain.entries] == [Decimal("2.5"), 10]
    (tmp_path / "exam.toml").write_bytes(saved)
    assert load_spec(tmp_path / "exam.toml") == plain


def test_text_stays_as_typed(tmp_path):
    text = 'title = "V\u00a0Praze „A“ \\"B\\" # C" # it\'s\naids = \'D\\E\'\ninstructions = """F "G"\nH"""\n'
    text += 'ROOM = "none"\n'
    spec = load_spec(spec_file(tmp_path, text + SMALL))
    assert spec.title == 'V\u00a0Praze „A“ "B" # C'
    assert (spec.heading.aids, spec.heading.instructions, spec.heading.room) == ("D\\E", 'F "G"\nH', "none")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('titel = "x"\n' + SMALL, r"line 1, titel: unknown key\. Did you mean 'title'"),
        (SMALL + SMALL + "pivot = 2", r"line 13, problem 2, pivot: unknown key\. Did you mean 'pivots'"),
        ('[[problem]]\nkind = "primla"', r"line 2, problem 1, kind: unknown value 'primla'\. Did you mean 'primal'"),
        ('[[problems]]\nkind = "primal"', "Did you mean 'problem'"),
        ('[problem]\nkind = "primal"', "double brackets"),
        ('title = "x"', "no problem"),
        (SMALL + "seed = 3", "move it above"),
        ("pivots = 3\n" + SMALL, "belongs under"),
        (SMALL + 'escape = "bland"', "options = { escape"),
        ('notation = "ron"\n' + SMALL, "line 1, notation: .*Did you mean 'rohn'"),
        ("font_size = 9\n" + SMALL, "from 10 to 24, found 9"),
        ("minutes = true\n" + SMALL, "found true"),
        ('date = "1/2/2027"\n' + SMALL, "a date such as"),
        ("date = 14.1.2027\n" + SMALL, "line 1, column .*write a date as"),
        ("title = Test\n" + SMALL, "double quotes"),
        ("date = 2027-1-14\n" + SMALL, "write a date as"),
        ("minutes = 60 min\n" + SMALL, "the number alone"),
        ("seed = 007\n" + SMALL, "leading zeros"),
        ('title: "x"\n' + SMALL, "in place of the colon"),
        ('název = "x"\n' + SMALL, "keys are in English"),
        ('instructions = "a\nb"\n' + SMALL, "several lines between"),
        ('instructions = "$x \\le 3$"\n' + SMALL, "in single quotes"),
        ("Zápočtový test\n" + SMALL, "put # before a note"),
        ("[[problem]]\nparts = {\nmodel = 4 }", "on one line"),
        ('logo = "img\\new.png"\n' + SMALL, "logo: write a path with /"),
        ('{"format": 1}', "simplexam rebuild"),
        ("split = true\n" + SMALL, "add --split to the command"),
        (SMALL + 'size = "3x3"', "Write variables = 3"),
        ("seed = 1\nSeed = 2\n" + SMALL, "line 2.*given twice"),
        ('logo = "exam.toml"\n' + SMALL, "not a PNG"),
        ("[[problem]]\npoints = nan", "expected points"),
        ("[[problem]]\npoints = 0.125", "two decimal places"),
        (SMALL + "[[problem]]", "problem 2: the points are missing"),
        (SMALL + 'id = "a"\n' + SMALL + 'id = "A"', "another problem has the id"),
        ("[[problem]]\nvariables = 9", "line 2, problem 1, variables: .* 2 to 6, not 9"),
        ('[[problem]]\nkind = "primal"\noutcome = "infeasible"', "line 3, problem 1: `outcome = "),
        (SMALL + "alternatives = [{}, { rul = 1 }]", "problem 1, alternative 2, rul: .*'rule'"),
        (SMALL + "alternatives = [{ points = 1 }]", "belongs to the problem"),
        ("[[problem]]\npoints = 9\nparts = { model = 3, solve = 5 }", "add up to 8 points, but the problem has 9"),
        ('[[problem]]\nparts = ["model", { name = "solve", points = 5 }]', "every part or to none"),
        ('[[problem]]\nfile = "none.txt"', "line 2, problem 1, file: .*no such file"),
        (SMALL + 'file = "own.txt"', "does not go with file"),
        ("[[problem]]\n" * 31, "at most 30 problems"),
        ("variants = 5000\n" + "[[problem]]\n" * 9, "40,000 exercises"),
        ("a = " + "[\n" * 5000, "nested too deep"),
        ("a." * 2000 + "a = 1", "100 dots"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_mistake_is_named_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        build_exam(spec_file(tmp_path, text), out=tmp_path / "out", jobs=1)


def test_no_mutation_ends_in_a_traceback(tmp_path):
    dice = random.Random(5)
    values = ["1", "-1", "1e400", "true", '""', '"x"', "[]", "[1]", "[[]]", "{}", "{a = 1}", "[{}]", "12:00:00"]
    values += [
        '"\\u0000"',
        '["model"]',
        "2027-01-14T10:00:00",
        '"a.toml"',
        "0x" + "f" * 3400,
        "0x" + "f" * 4900,
        f'"{"a" * 300}.toml"',
    ]
    keys = "id points kind pivots parts options alternatives file like relax date aids notation logo roster problem"
    refused = 0
    for _ in range(600):
        lines = FULL.splitlines()
        lines[dice.randrange(len(lines))] = f"{dice.choice(keys.split())} = {dice.choice(values)}"
        try:
            load_spec(spec_file(tmp_path, "\n".join(lines)))
        except InputError as error:
            refused += str(tmp_path) in str(error)
    assert 400 < refused < 600


def test_file_sets_the_problem_as_it_stands(tmp_path):
    spec_file(tmp_path, OWN, "own.txt")
    run, record = built(tmp_path, '[[problem]]\nfile = "OWN.txt"\n[[problem]]\nfile = "own.txt"\nkind = "revised"')
    for position, kind in enumerate(("primal", "revised")):
        for exercise in column(record, position):
            assert problem_from_json(exercise["problem"]) == parse(OWN)
            assert (exercise["kind"], exercise["solution"]["value"]) == (kind, "36")
    told = "\n".join(run.notes)
    assert "the same for all" in told and "a, b; assumed non-negative" in told and not warnings(run)


def test_like_draws_fresh_problems_of_that_shape(tmp_path):
    spec_file(tmp_path, OWN, "own.txt")
    _, record = built(tmp_path, '[[problem]]\nlike = "own.txt"', variants=4)
    problems = [problem_from_json(exercise["problem"]) for exercise in column(record)]
    assert {(problem.sense, problem.n, problem.m) for problem in problems} == {("max", 2, 3)}
    assert {len(exercise["solution"]["pivots"]) for exercise in column(record)} == {2}
    assert len({problem.fingerprint() for problem in (*problems, parse(OWN))}) == 5


def test_options_take_precedence_over_the_specification(tmp_path):
    spec_file(tmp_path, "Eva Malá\nJan Novák", "class.txt")
    text = 'roster = "class.txt"\nspare = 1\nseed = 1\nduplex = true\n' + SMALL
    _, record = built(tmp_path, text, "a", seed=None)
    assert [variant["student"] and variant["student"]["name"] for variant in record["variants"]] == [
        "Eva Malá",
        "Jan Novák",
        None,
    ]
    assert (record["seed"], record["details"]["head"]["duplex"]) == (1, True)
    _, record = built(tmp_path, text, "b", seed=0, variants=1, spare=0, duplex=False)
    assert (len(record["variants"]), record["seed"], record["details"]["head"]["duplex"]) == (1, 0, False)


def test_parts_keep_their_points_under_another_spelling(tmp_path):
    _, record = built(tmp_path, "[[problem]]\nparts = { Simplex = 5, duality = 2 }\n", variants=1)
    (exercise,) = column(record)
    assert (exercise["parts"], exercise["part_points"]) == (["solve", "dual"], ["5", "2"])
    with pytest.raises(InputError, match="name each part with its points"):
        built(tmp_path, "[[problem]]\nparts = { all = 5 }\n", out="other")


@pytest.mark.parametrize("kind", ["graphical", "basic-solutions", "optimal-set"])
def test_an_unknown_option_that_an_own_problem_does_without_gets_a_warning(tmp_path, kind):
    spec_file(tmp_path, "max 3x1 + 2x2; x1 + x2 <= 4; x1 + 3x2 <= 6", "own.txt")
    run, _ = built(tmp_path, f'[[problem]]\nfile = "own.txt"\nkind = "{kind}"\noptions = {{ colour = "red" }}')
    (warning,) = warnings(run)
    assert f"an option is ignored: the kind {kind} has no option 'colour'" in warning
