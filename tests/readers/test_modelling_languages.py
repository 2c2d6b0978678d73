"""LINDO, LINGO, MathProg and PuLP's printed model, and how they are told from typed text."""

import random
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from oracle import agrees_with_highs, random_problem
from simplexam.model.errors import InputError
from simplexam.model.problem import Problem
from simplexam.readers.load import read_problem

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
    "lindo": """! A sawmill; profit in crowns
TITLE The mill, week 3
max .1 oak - 2 ash
   + 3elm + 5
subject to
 saw) oak + ASH < 40 ! hours
 3) 2 Oak - 0.25 elm > 2 2 oak -
   .25 elm <= 6
 ash = 1
end
sub oak 8
free ASH ! may be sold back
slb elm -1
""",
    "lingo": """model:
title A sawmill;
! Profit in crowns,
  for week 3;
data:
  price, hours = 3, 40;
enddata
[gain] max = oak/10 - 2*(ash - 2.5) + price*elm;
[saw] oak + ASH < hours;
2*Oak > 2 + elm/2^2; 2*oak - .25*elm <= 6;
ash = 1;
@bnd(0, oak, 2*4); @free(ASH);
@Bnd(-1, elm, 1e30);
end
""",
    "mathprog": """# A sawmill; profit in crowns
param price >= 0;
param hours := 5 * 8;
param fee, default 5;
var oak <= 8, >= 0;
var ash "bought; or sold";
var elm >= -1 <= Infinity;
maximize gain: oak/10 - 2*ash + price*elm + fee;
s.t. saw: oak + ash, <= hours; /* var teak;
*/ subj to kiln: 2 <= 2*(oak - elm/8) <= 6;
order 'placed': ash == 1;
solve;
display oak, ash.dual;
printf "oak: %g; # [m]\\n", oak;
data;
param price := 3;
end;
""",
    "pulp": """A_sawmill:
MAXIMIZE
0.1*oak + -2*ash + 3*elm + 5
SUBJECT TO
saw_('hours',_1): oak + ash <= 40

_C1: 2 oak
 - 0.25 elm >= 2

_C2: 2 oak - 0.25 elm
 <= 6

_C3: ash = 1

VARIABLES
ash free Continuous
-1 <= elm Continuous
oak <= 8 Continuous
""",
}


def read(text, **options):
    return read_problem(text, "file", **options)


@pytest.mark.parametrize("format", FILES)
def test_each_format_however_it_was_saved(format):
    text = FILES[format]
    indented = "".join(f"    {line}  \n" for line in text.splitlines())
    wrapped = (f"```{format}\n{text}```\n", f"\\begin{{verbatim}}\n{text}\\end{{verbatim}}")
    for saved in (text, text.replace("\n", "\r\n\r\n"), text.replace(" ", "\u00a0"), indented, *wrapped):
        assert read(saved.encode("utf-16"))[:4] == (MILL, format, (), ())
    assert read(text.replace(" ", "\t").replace("SUBJECT\t", "SUBJECT ")).problem == MILL
    assert read(text.upper().replace("INFINITY", "Infinity")).problem == replace(MILL, names=("OAK", "ASH", "ELM"))


@pytest.mark.parametrize("format", FILES)
def test_words_around_a_code_block_are_not_passed_over_in_silence(format):
    reading = read(f"# Week 3\n\nSolve this model.\n\n```\n{FILES[format]}```\n")
    assert (reading.problem, reading.remarks[0]) == (MILL, "Only the code block was read, not the words around it.")
    with pytest.raises(InputError, match="line 1"):
        read(f"Add the row oak <= 3.\n```\n{FILES[format]}```\n")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("MIN 5 BUY + 2 SHIFT\nST\n2) BUY + SHIFT >= 3\n3) 2 BUY - SHIFT <= 30\n4) BUY >= 7\nEND\nFREE SHIFT", 27),
        ("MAX 2A+B S.T. A+B<4 A<3 END", 7),
        ("MAX\n2\nA + B SUCH THAT A\n<\n3 B < 9 A + 1\nB < 4 END GO", 7),
        ("MAX 2A + B\nST\nA + B < 4\nA < 3", 7),
        ("max 2a + b ! no END\nst\na + b < 4\na < 3", 7),
        ("MAX 2 A + B\nSUBJECT TO\n   2)  A + B <=   4\nEND\nSUB   A   3.00000\nTITLE Two things", 7),
        ("max 2A + B\nst\na + b <= 4\na <= 3\nend", 7),
        ("MAX = 7*A + 2*B;\n3*A + B <= 13;\nA - B <= 11;\n@FREE(B);\n", 32),
        ("[PROFIT] MAX = 2*A + B;\n[ONE] A + B < 4;\n[TWO] A < 3;", 7),
        ("MODEL:\n1) MAX= 2 * A + B ;\n2) A + B < 4 ;\n3) A < 3 ;\nEND", 7),
        ("a + b < 4; ! first;\nmax = 2*a + b;\n@free(a); @bnd(-5, a, 3)", 7),
        ("var x >= 0;\nvar y >= 0, <= 6;\nmaximize z: 5*x + 8*y;\nc1: 2*x + y <= 19;\nc2: x + 2*y <= 17;\nend;", 75),
        ("var a; var b >= 0; minimize cost: a + 2*b; subject to need: 5 >= a + b >= -3;", -3),
        ("reset;\nvar a = 2;\nvar b <= 1 := 0;\nmaximize z: a + b;\noption solver highs;\nsolve;", 3),
        ("kiosk:\nMAXIMIZE\n7*a + 4*b + 0\nSUBJECT TO\n_C1: 2 a + b <= 9\n\nVARIABLES\na Continuous\nb Continuous", 36),
        (
            "Out[2]:\nNoName:\nMINIMIZE\n1*x_(1,_'A') + -1e-01*y + 1*z + -2.5\nVARIABLES\n"
            "x_(1,_'A') = 3 Continuous\n-inf <= y <= 5 Continuous\n2 <= z <= 4 Continuous\n",
            2,
        ),
    ],
)
def test_optimal_values(text, value):
    assert agrees_with_highs(read(text).problem, "optimal", value)


def written(problem, format):
    """A problem in a format, by other code than the readers' and the writers'."""
    names = [f"x{j + 1}" for j in range(problem.n)]
    times = " " if format == "lindo" else "*"
    goal = " + ".join([*(f"{c}{times}{x}" for c, x in zip(problem.objective, names, strict=True)), "0"])
    goal += f" + {problem.constant}"
    rows = [
        " + ".join(f"{a}{times}{x}" for a, x in zip(row, names, strict=True)) + f" {relation} {rhs}"
        for row, relation, rhs in problem.constraints
    ]
    ends = [
        (x, "-1e30" if low is None else low, "1e30" if high is None else high)
        for x, (low, high) in zip(names, problem.bounds, strict=True)
    ]
    labelled = [f"r{i}: {row}" for i, row in enumerate(rows)]
    if format == "lindo":
        return "\n".join(
            [f"{problem.sense} {goal}", "st", *rows, "end", *(f"slb {x} {a} sub {x} {b}" for x, a, b in ends)]
        )
    if format == "lingo":
        return ";\n".join([f"{problem.sense} = {goal}", *rows, *(f"@bnd({a}, {x}, {b})" for x, a, b in ends), ""])
    if format == "mathprog":
        declared = [f"var {x} >= {a}, <= {b}" for x, a, b in ends]
        return ";\n".join([*declared, f"{problem.sense}imize z: {goal}", *labelled, ""])
    listed = [f"{a} <= {x} <= {b} Continuous" for x, a, b in ends]
    return "\n".join([f"{problem.sense}imize", goal, "SUBJECT TO", *labelled, "VARIABLES", *listed])


@pytest.mark.parametrize("format", FILES)
def test_random_problems_read_back(format):
    stream = random.Random(11)
    for _ in range(100):
        problem = random_problem(stream)
        assert read(written(problem, format))[:2] == (problem, format)


@pytest.mark.parametrize(
    "text",
    [
        "MIN a + b + c\nST\na + b + c > 1\nEND\nGIN a\nINT c",
        "MIN a + b + c\nST\na + b + c > 1\nEND\nGIN 1\nINTE c",
        "MIN = a + b + c; @GIN(a); @BIN(c);",
        "var a integer, >= 0; var b >= 0; var c binary; minimize z: a + b + c;",
        "MINIMIZE\n1*a + 1*b + 1*c + 0\nVARIABLES\n0 <= a Integer\nb Continuous\n0 <= c <= 1 Integer",
    ],
)
def test_integers_are_kept_or_relaxed(text):
    assert read(text).problem.integer == (0, 2) and not read(text).relaxed
    reading = read(text, relax=True)
    assert (reading.relaxed, reading.problem.bounds) == (("a", "c"), ((0, None), (0, None), (0, 1)))
    assert reading.problem == read(text).problem.relaxation()


def test_a_count_after_int_makes_the_first_variables_binary():
    assert read("MAX a + b + c ST c < 2 END INT 2", relax=True).problem.bounds == ((0, 1), (0, 1), (0, None))


@pytest.mark.parametrize(
    ("format", "old", "new", "message"),
    [
        ("lindo", "free ASH", "free asp", "line 12, column 6: expected a variable of the problem.*read as LINDO"),
        ("lindo", "free ASH", "qcp 3", "expected FREE, SLB.* found 'qcp'"),
        ("lindo", "free ASH", "min ash", "only one problem"),
        ("lindo", "free ASH", "gin 4", "a count of at most 3"),
        ("lindo", "slb elm -1", "slb elm", "expected a number"),
        ("lindo", "ash = 1", "free ash", "belongs after END"),
        ("lindo", "ash = 1", "ash = elm", "line 9, column 8: expected a number"),
        ("lindo", "ash = 1", "ash = 1 elm\n -oak < 3", "one number on the right"),
        ("lindo", "ash = 1", "ash < 12 000\n oak < 3", "one number on the right"),
        ("lindo", "ash = 1", "ash - 1 = 0", "only variables on the left"),
        ("lindo", "ash = 1", "ash != 1\n -oak < 3", "found '!'"),
        ("lindo", "ash = 1", "ash - ASH = 1", "'ash' and 'ASH' are one variable"),
        ("lindo", "ash = 1", "ash * oak = 1", "not linear"),
        ("lingo", "data:", "sets: wood /1..3/: x; endsets data:", "line 5, column 1: found 'SETS', but sets are not"),
        ("lingo", "ash = 1", "@for(wood: x < 1)", "'@FOR', but sets are not read"),
        ("lingo", "ash = 1", "@sum(wood: x) = 1", "'@SUM', but sets are not read"),
        ("lingo", "ash = 1", "x(1) = 1", "has an index"),
        ("lingo", "ash = 1", "@abs(ash) < 1", "absolute values are not linear"),
        ("lingo", "ash = 1", "@semic(1, ash, 2)", "semi-continuous"),
        ("lingo", "ash = 1", "@log(ash) < 1", "found '@LOG'"),
        ("lingo", "data:", "calc:", "found 'CALC'"),
        ("lingo", "ash = 1", "ash * oak = 1", "line 11, column 7: .*not linear"),
        ("lingo", "ash = 1", "1 / ash = 1", "not linear"),
        ("lingo", "ash = 1", "ash^2 = 1", "not linear"),
        ("lingo", "ash = 1", "ash = -2^2", "solvers differ"),
        ("lingo", "ash = 1", "ash = 2^0.5", "whole exponent"),
        ("lingo", "ash = 1", "ash / (1 - 1) = 1", "divides by zero"),
        ("lingo", "ash = 1", "(" * 20 + "ash", "nested"),
        ("lingo", "ash = 1;", "ash = 1\noak = 2;", "line 12, column 1: expected .*';'"),
        ("lingo", "ash = 1", "min = ash", "only one problem"),
        ("lingo", "2*4", "elm", "depends on the variable elm"),
        ("lingo", "3, 40", "3, 40, 5", "one number for each name"),
        ("lingo", "ash = 1;", "data: oak = 1; enddata", "before it is used"),
        ("lingo", "\nend\n", "\nend\nash < 3;", "nothing after END"),
        ("mathprog", "param price >= 0;", "set WOOD;", "line 2, column 1: found 'set', but sets and indexing"),
        ("mathprog", "var oak", "var oak{1..3}", "sets and indexing are not read"),
        ("mathprog", "ash == 1", "sum{i in 1..3} ash == 1", "sets and indexing are not read"),
        ("mathprog", "ash == 1", "asp == 1", "has declared before, found 'asp'"),
        ("mathprog", "ash == 1", "Ash == 1", "has declared before, found 'Ash'"),
        ("mathprog", "ash == 1", "abs(ash) <= 1", "absolute values"),
        ("mathprog", "ash == 1", "sqrt(ash) <= 1", "the function 'sqrt'"),
        ("mathprog", "ash == 1", "ash < 1", "no strict inequalities"),
        ("mathprog", "param price := 3;", "", "'price' has no value"),
        ("mathprog", "param price := 3;", "param price := -3;", "breaks this condition"),
        ("mathprog", "param price := 3;", "param price := 3; param hours := 2;", "without a value, found 'hours'"),
        ("mathprog", "<= 8, >= 0", "<= 8, <= 9", "already has a bound"),
        ("mathprog", "var elm", "var oak", "declared twice"),
        ("mathprog", "solve;", "minimize loss: oak;", "only one problem"),
        ("mathprog", "solve;", "fix oak := 1;", "starts with 'fix' is not read"),
        ("mathprog", "solve;", "data mill.dat;", "the whole model must be in this file"),
        ("mathprog", "solve;", "solve; more: oak <= 1;", "goes on after solve"),
        ("mathprog", "solve;", "display oak\nmore: oak <= 1;", "line 13, column 1: expected ';'"),
        ("mathprog", "end;", "end; more: oak <= 1;", "nothing after end"),
        ("pulp", "oak <= 8 Continuous\n", "", "oak under VARIABLES .*cut short"),
        ("pulp", "oak <= 8 Continuous", "oak <= 8 Semicontinuous", "Continuous or Integer, found 'Semicontinuous'"),
        ("pulp", "_C3: ash = 1", "_C3: ash = 1 oak", "line 13, column 14: .*read as PuLP"),
    ],
)
def test_errors(format, old, new, message):
    assert FILES[format].count(old) == 1
    with pytest.raises(InputError, match=message):
        read(FILES[format].replace(old, new))


@pytest.mark.parametrize(
    "text",
    [
        "max 3x + 2y\ns.t.\n1) x + y <= 4\n2) x <= 3\nx >= 0\ny >= 0\nend",
        "MAX 3X + 2Y\nST\n2) X + Y <= 4\n3) X >= 1\nEND",
        "max 3x + 2y\ns.t.\n1) x + y <= 4\ny <= 0\nend",
        "max 3x + 2y\ns.t.\n1) x + y <= 4\n2) y >= -1\nend",
        "max x + y\nst\nx <= 2 y\n-x + y <= 4\nend",
        "max x + y\nst\nx <= 2 y + 3\nx + y <= 4\nend",
        "max! 3x + 2y\nst\n1) x + y <= 4",
        "MAX 3X + 2Y\nST\nX + Y <= 4\nY <= 0",
        "max = 3*x + 2*y; x + y <= 4; x >= 1;",
        "max = 3x + 2y; x + y <= 4; y <= 0;",
        "Model:\nmax = 3*x + 2*y;\nx + y <= 4;\n-2 <= y <= 1;",
        "z_max = 3*x + 2*y; x + y <= 4; y >= -2;",
        "max 3x + 2y # var x; @free(x)\nx + y <= 4",
        "[1] max 3x + 2y\n[2] x + y <= 4",
    ],
)
def test_typed_text_stays_typed(text):
    assert read(text).format == "text"


def test_what_is_not_json_gets_no_complaint_about_json():
    assert read("[z] max = x; x < 1;").format == "lingo"


@pytest.mark.parametrize(
    ("text", "format", "lower", "remark"),
    [
        ("MIN X + Y\nST\n2) X + Y >= -5\n3) X >= -3\nEND", "lindo", 0, "Read as LINDO. As typed text"),
        ("min x + y\nst\n1) x + y >= -5\nx >= -3\nend", "text", -3, "Read as typed text. As LINDO"),
        ("MIN = 2*X + Y; X + Y >= -5; X >= -3;", "lingo", 0, "Read as LINGO. As typed text"),
        ("MIN = 2X + Y; X + Y >= -5; X >= -3;", "text", -3, "since line 1 is not LINGO. So these may be negative: X."),
        ("min: x + y;\nx + y >= -5;\nx >= -3", "text", -3, "line 3 is not lp_solve LP"),
        ("min x + y\nst\nx + y >= -5\nx >= -3\nend", "cplex", 0, "Kept non-negative .* CPLEX LP has it: x."),
        ("min X + Y\nst\nx + y >= 5\nend", "lindo", 0, "Read as LINDO. As CPLEX LP"),
        ("min x + X\nst\nx + X >= 5\nend", "cplex", 0, "different variables, as CPLEX LP has it: x, X."),
        ("MIN = X + Y; X > -3; @FREE(Y);", "lingo", 0, "Kept non-negative .* LINGO has it: X."),
        ("MIN = X + Y; ! a floor\nX > 3;\nY > 1;", "lingo", 0, "next semicolon, .*: 'X > 3;'."),
        ("MIN = X + Y; @FREE(Z);", "lingo", 0, "perhaps misspelt: Z."),
        ("MIN X ST X < 5 END SLB X 2 FREE X", "lindo", None, "replaced an earlier bound of: X."),
        ("var x <= 4; var y >= 0; minimize z: x + y;", "mathprog", None, "free to be negative .*: x."),
    ],
)
def test_a_text_with_two_readings_says_which_was_taken(text, format, lower, remark):
    reading = read(text)
    assert (reading.format, reading.problem.bounds[0].lower) == (format, lower)
    assert re.search(remark, " ".join(reading.remarks)), reading.remarks


@pytest.mark.parametrize("format", ["lindo", "lingo", "pulp"])
def test_a_file_with_one_reading_gets_no_remark(format):
    assert read(FILES[format]).remarks == ()


def test_the_manuals_examples_are_one_problem():
    page = (Path(__file__).parents[2] / "docs" / "solver-files.md").read_text(encoding="utf-8")
    readings = [read(text) for text in re.findall(r"(?s)```(?:lindo|lingo|ampl|pulp)\n(.*?)```", page)]
    problem = Problem.of("max", [3, 5], [([1, 2], "<=", 14), ([1, -1], "<=", 8)], [(0, 9), (None, None)])
    assert [reading[:2] for reading in readings] == [(replace(problem, names=("CHAIRS", "STOCK")), f) for f in FILES]
