import random
from dataclasses import replace
from fractions import Fraction

import highspy
import pytest

from oracle import random_problem
from simplexam.model.errors import InputError
from simplexam.model.problem import Problem
from simplexam.readers.load import load_problem, read_problem
from simplexam.readers.writers import to_cplex, to_text

MILL = replace(
    Problem.of(
        "max",
        ["0.1", -2, 3],
        [([1, 1, 0], "<=", 40), ([2, 0, "-0.25"], ">=", 2), ([2, 0, "-0.25"], "<=", 6), ([0, 1, 0], "=", 1)],
        [(0, 8), (None, None), (-1, None)],
    ),
    constant=Fraction(5),
    names=("oak", "ash", "elm"),
)
FILES = {
    "cplex": r"""\ A sawmill
Maximize
 gain: .1 oak - 2 ash
   + 3elm + 5
Subject To
 saw: oak + ash < 4e1 \ hours
 2 <= 2 oak - 0.25 elm <= 6
 ash = 1
Bounds
 oak <= 8
 ash free
 -1 <= elm <= 1e+100
End
""",
    "lpsolve": """/* A sawmill;
  */ max: 0.1oak - 2 ash + 3*elm + 5;
oak + ash < 40; // hours
kiln: 2 oak >= 2 + 0.25 elm;
kiln: <= 6;
ash = 1;
-2 oak >= -16;
-1 <= elm <= 1e30;
free ash;
""",
    "mps": """* A sawmill
NAME mill
OBJSENSE
  MAX
ROWS
 L saw
 N gain
 G kiln
 N spare
 E order
COLUMNS
 oak gain .1 saw 1
 oak kiln 2 spare 9
 ash gain -2 saw 1
 ash order 1
 elm gain 3 kiln -2.5D-1
RHS
 RHS saw 40 gain -5
 RHS kiln 2 order 1
RANGES
 kiln -4
BOUNDS
 UP B oak 8
 FR B ash
 LO B elm -1
 UP B elm 1e30
ENDATA
""",
}


def read(text, **options):
    return read_problem(text, "file", **options)


def in_highs(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    return solver


@pytest.mark.parametrize("format", FILES)
def test_each_format_however_it_was_saved(format):
    text = FILES[format]
    for saved in (text, text.replace("\n", "\r\n\r\n"), text.replace(" ", "\u00a0"), text.replace(" ", "\t")):
        assert read(saved.encode("utf-16"))[:4] == (MILL, format, (), ())
    assert read(text.upper()).problem == replace(MILL, names=("OAK", "ASH", "ELM"))
    assert read(text.lower()).problem == MILL


def test_fixed_mps_with_spaces_in_names_and_blank_fields():
    problem = read(
        "NAME\nROWS\n N  COST\n G  MY ROW\nCOLUMNS\n"
        "    OLD OAK   COST               1.5\n"
        "              MY ROW               2\n"
        "RHS\n              MY ROW               7\n"
        "BOUNDS\n UP           OLD OAK              9\nENDATA"
    ).problem
    assert problem == replace(Problem.of("min", ["1.5"], [([2], ">=", 7)], [(0, 9)]), names=("OLD OAK",))


@pytest.mark.parametrize(
    ("kind", "width", "ends"), [("L", 3, (7, 10)), ("G", -3, (10, 13)), ("E", 3, (10, 13)), ("E", -3, (7, 10))]
)
def test_ranges_and_the_constant_agree_with_highs(tmp_path, kind, width, ends):
    path = tmp_path / "range.mps"
    path.write_text(
        f"NAME t\nROWS\n N c\n {kind} r\nCOLUMNS\n x c 1 r 1\nRHS\n B r 10 c 4\nRANGES\n R r {width}\nENDATA\n"
    )
    problem, model = load_problem(path).problem, in_highs(path).getLp()
    assert problem.rhs == ends == (model.row_lower_[0], model.row_upper_[0])
    assert problem.constant == model.offset_ == -4


def test_the_sense_in_a_pulp_comment():
    assert read("*SENSE:Maximize\nNAME t\nROWS\n N c\nCOLUMNS\n x c 1\nENDATA").problem.sense == "max"


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_files_that_highs_writes(tmp_path, ending):
    stream = random.Random(4)
    for _ in range(40):
        problem = random_problem(stream)
        problem = replace(problem, objective=tuple(cost or Fraction(1) for cost in problem.objective))
        if not any(bound.is_empty for bound in problem.bounds):
            (tmp_path / "ours.lp").write_text(to_cplex(problem))
            in_highs(tmp_path / "ours.lp").writeModel(str(tmp_path / f"theirs.{ending}"))
            assert load_problem(tmp_path / f"theirs.{ending}").problem == problem


@pytest.mark.parametrize(
    "text",
    [
        "Minimize\n a + b + c\nGeneral\n a\nBinary\n c\nEnd",
        "min: a + b + c;\nint a;\nbin c;",
        "ROWS\n N z\nCOLUMNS\n M 'MARKER' 'INTORG'\n a z 1\n M 'MARKER' 'INTEND'\n b z 1\n"
        " c z 1\nBOUNDS\n PL B a\n BV B c\nENDATA",
    ],
)
def test_integers_are_kept_or_relaxed(text):
    assert read(text).problem.integer == (0, 2) and not read(text).relaxed
    reading = read(text, relax=True)
    assert (reading.relaxed, reading.problem.bounds) == (("a", "c"), ((0, None), (0, None), (0, 1)))
    assert reading.problem == read(text).problem.relaxation()


def test_a_negative_upper_bound_leaves_the_lower_at_zero_in_lp_files():
    for text in ("max: x;\nx <= -1;", "Maximize\n x\nBounds\n x <= -1\nEnd"):
        assert read(text).problem.bounds == ((0, -1),)


def test_a_label_or_the_section_makes_one_variable_a_row():
    for text in ("max: x;\nc: x >= -3;", "Maximize\n obj: x\nSubject To\n x >= -3\n"):
        assert read(text).problem == replace(Problem.of("max", [1], [([1], ">=", -3)]), names=("x",))


def test_typed_habits_in_a_solver_file_never_become_names():
    problem = read("max: x/2 + y;\nx <= 2 y;").problem
    assert (problem.objective, problem.names) == ((Fraction(1, 2), 1), ("x", "y"))
    assert read("max x + y\nst\nx <= 2 y\nend").problem.matrix == ((1, -2),)


@pytest.mark.parametrize(
    ("format", "old", "new", "message"),
    [
        ("cplex", "ash = 1", "ash = ", "line 9, column 1: expected a number"),
        ("cplex", "+ 3elm", "+ [ elm ^ 2 ]", "line 4, column 6: .*linear"),
        ("cplex", "End", "SOS\n s1: S1:: oak:1\nEnd", "not linear"),
        ("cplex", "End", "End\nMinimize\n x\nEnd", "line 14, column 1: .*only one problem"),
        ("cplex", "oak <= 8", "oak >= inf", "line 10, column 2: expected a finite number"),
        ("cplex", "ash = 1", "e1 = 1", "line 6, column 19: '4e1' is ambiguous"),
        ("lpsolve", "free ash", "free asp", "line 9, column 6: expected a variable of the problem"),
        ("lpsolve", "free ash", "sec ash", "not linear"),
        ("lpsolve", "free ash", "min: ash", "only one problem"),
        ("lpsolve", "free ash", "oak <= 9", "tighter bound"),
        ("lpsolve", "ash = 1", "ash = -1", "versions of lp_solve differ"),
        ("lpsolve", "ash = 1;", "ash = 1 1;", r"line 6, column 9: expected \+, - or ';'"),
        ("mps", "ash order", "ash odrer", "line 15, column 6: expected a row declared under ROWS"),
        ("mps", "ash order 1", "ash order 1,5", "line 15, column 12: expected a number"),
        ("mps", "ash order", "ash saw", "already has a value"),
        ("mps", "oak 8", "oak -8", "line 23, column 2: .*negative upper bound"),
        ("mps", "RHS kiln", "OTHER kiln", "second set"),
        ("mps", "ENDATA", "", "expected ENDATA"),
        ("mps", "ENDATA", "QUADOBJ\n oak oak 1\nENDATA", "not linear"),
        ("mps", "ENDATA", "ENDATA\nNAME next", "only one problem"),
    ],
)
def test_errors(format, old, new, message):
    with pytest.raises(InputError, match=message):
        read(FILES[format].replace(old, new))


def awkward_problems(count):
    stream = random.Random(6)
    names = ["x1", "x2", "X3", "x_1", "y", "x", "xy", "e", "e1", "min", "st", "free"]
    names += ["židle", "a b", '"%\\', "..1", "v1"]
    for _ in range(count):
        problem = random_problem(stream)
        factor = stream.choice([1, 1, Fraction(1, 3), Fraction(9, 8), Fraction(1000, 7)])
        problem = Problem.of(
            problem.sense,
            [cost * factor for cost in problem.objective],
            [([a * factor for a in row], relation, b) for row, relation, b in problem.constraints],
            [[end and end * factor for end in bound] for bound in problem.bounds],
        )
        chosen = tuple(stream.sample(names, problem.n))
        plain = stream.random() < 0.5 or chosen in (("x1",), ("x1", "x2"))
        yield replace(problem, constant=Fraction(stream.choice([0, -2]) * factor), names=None if plain else chosen)


def test_text_reads_back_with_nothing_assumed():
    for problem in awkward_problems(300):
        assert read(to_text(problem)) == (problem, "text", (), (), ())


def test_cplex_reads_back_here_and_in_highs(tmp_path):
    path = tmp_path / "problem.lp"
    for problem in awkward_problems(200):
        path.write_text(to_cplex(problem), encoding="ascii")
        assert load_problem(path)[:4] == (problem, "cplex", (), ())
        solver = in_highs(path)
        model, infinity = solver.getLp(), highspy.kHighsInf
        assert (model.sense_ == highspy.ObjSense.kMaximize) == (problem.sense == "max")
        theirs = [*model.col_cost_, model.offset_, *model.col_lower_, *model.col_upper_]
        ours = [*problem.objective, problem.constant]
        ours += [-infinity if low is None else low for low, _ in problem.bounds]
        ours += [infinity if high is None else high for _, high in problem.bounds]
        assert model.num_row_ == problem.m
        for i, (row, relation, rhs) in enumerate(problem.constraints):
            entries = dict(zip(*solver.getRowEntries(i)[1:], strict=True))
            theirs += [*(entries.get(j, 0) for j in range(problem.n)), model.row_lower_[i], model.row_upper_[i]]
            ours += [*row, -infinity if relation == "<=" else rhs, infinity if relation == ">=" else rhs]
        assert theirs == pytest.approx([float(value) for value in ours], rel=1e-15)


def test_text_is_plain_where_it_can_be():
    problem = Problem.of("max", [3, "-1/2"], [([1, 0], "<=", 4), ([-1, 2], ">=", 0)])
    assert to_text(problem) == "max 3 x1 - 1/2 x2\nsubject to\n  x1 <= 4\n  -x1 + 2 x2 >= 0\n  x1, x2 >= 0\n"


@pytest.mark.parametrize("write", [to_text, to_cplex])
def test_several_written_problems_get_a_message(write):
    with pytest.raises(InputError, match="only one problem"):
        read(write(MILL) + "\n" + write(MILL))


def test_cplex_refuses_what_solvers_would_change():
    with pytest.raises(InputError, match="Write it as text"):
        to_cplex(Problem.of("max", [1], [(["1e-12"], "<=", 1)]))


def test_an_edited_fraction_note_is_refused():
    with pytest.raises(InputError, match="not a rounding"):
        read(to_cplex(Problem.of("max", ["1/3"], [])).replace("1/3", "2/3"))
