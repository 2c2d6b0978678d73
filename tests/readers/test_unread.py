"""What typed text must not skip or guess at is refused, by its name and at its place in the teacher's file."""

import pytest

from simplexam.model.errors import InputError
from simplexam.readers.load import read_problem

PROBLEM = "max 3x1 + 2x2\nx1 + x2 <= 4\n"
DEMANDS = [
    "kde x1 není celé",
    "Solve it in whole numbers.",
    "Both quantities are indivisible.",
    "Riešte v celých číslach.",
    "The second variable may be negative.",
    "Druhá proměnná není omezena znaménkem.",
    "No variable is positive.",
    "Make at most five mugs.",
    "Make at\nmost 5 mugs.",
    "Only 5 mugs can be sold.",
    "Vyrobte alespoň 2 hrnky.",
    "x1 is twice x2.",
    "x1 cannot exceed 3.",
    "x1 stays behind x2.",
    "Consider x1 limited to 3",
    "Mugs and jugs are made in equal numbers.",
    "The variables are unbounded.",
    "The first variable is five.",
    "Mugs cannot be cut in pieces.",
    "Ignore the last constraint.",
    "x1e4",
    "x2 5",
    "Also find the minimum.",
    "Then minimize x1 - x2.",
    "Then maximize\nw = x1 - x2",
    "Is the point x1 = 1, x2 = 2 feasible?",
    "What happens if we add x1 <= 1?",
    "Either x1 <= 1 or x2 <= 1.",
    "It is not required that\nx1 <= 1",
]


@pytest.mark.parametrize("sentence", DEMANDS)
@pytest.mark.parametrize(
    "frame",
    [
        "{problem}{sentence}",
        "{sentence}\n{problem}",
        "max 3x1 + 2x2\n{sentence}\nx1 + x2 <= 4",
        "Solve the problem.\n{problem}Show your work. {sentence}",
        "\\documentclass{{article}}\\begin{{document}}\n{problem}\\footnote{{{sentence}}}\\end{{document}}",
        "{problem}\n> **{sentence}**",
    ],
)
def test_a_sentence_that_bears_on_the_problem_is_never_skipped(frame, sentence):
    with pytest.raises(InputError):
        read_problem(frame.format(problem=PROBLEM, sentence=sentence), "notes")


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("|x1| + |x2| <= 3", 1, "absolute values"),
        (r"\left|x_1\right| \ge 3", 6, "absolute values"),
        (r"\begin{vmatrix}x_1\end{vmatrix} \ge 1", 1, "absolute values"),
        ("abs(x1) >= 3", 1, "absolute values"),
        (r"\|x\|_1 \le 3", 1, "norms"),
        (r"\sum_{j=1}^2 x_j \le 4", 1, "sums"),
        ("∑ x_j <= 4", 1, "sums"),
        ("x1 * x2 <= 4", 6, "product of variables"),
        ("x_1 x_2 <= 4", 5, "product of variables"),
        ("x_1^2 <= 4", 4, "powers"),
        ("x1**2 + x2**2 <= 4", 3, "powers"),
        ("x_1^{-1} <= 4", 4, "powers"),
        ("x_1^* <= 4", 4, "superscript"),
        ("x_{1+j} <= 4", 2, "an index"),
        ("min(x1, x2) >= 1", 1, "minimum or maximum of several"),
        (r"x_1 \le \max\{x_2, 1\}", 9, "minimum or maximum of several"),
        (r"\frac{1}{x_1} \le 4", 1, "denominator"),
        (r"\sqrt{x_1} \le 4", 1, "roots"),
        (r"x_1 \ne 2", 5, "not equal"),
        (r"\bar{x}_1 \le 2", 1, "accents"),
        (r"x_1 \le \budget", 9, r"'\\budget' is not known"),
        (r"\input{rows}", 1, "other files"),
        (r"\def\a{\a} \a", 12, "20 deep"),
        (r"\def\a#1{#1#1} \a\a", 18, "300,000 characters"),
        (r"\def\a#1.{#1} \a 2.", 15, "not a simple one"),
        (r"\def\a#1{2#1} \a{x_1 + 1/0} \le 1", 26, "divides by zero"),
        (r"\iffalse x_1 \le 1 \else x_1 \le 2 \fi", 1, "conditionals"),
        (r"x_1 \le 3 \tag{integer}", 11, "whole numbers"),
        ("x1 <= 3 (in whole units)", 10, "whole numbers"),
        ("x1 <= 3 (negative allowed)", 10, "a sign"),
        ("x1 <= 3 (at least 1)", 10, "a constraint"),
        ("x1 + x2 <= 3 (free)", 15, "expected"),
        ("whole numbers: x1, x2 >= 0", 1, "whole numbers"),
        ("Solution: x1 = 4, x2 = 0", 1, "apart from the problem"),
        ("## Solution\nx1 = 4", 1, "apart from the problem"),
        ("The optimal solution is\nx1 = 4", 1, "apart from the problem"),
        ("Constraint 2 x1 - x2 <= 1", 1, "formula after it"),
        ("Wood - 2x1 + x2 <= 1", 1, "may be a label"),
        (r"x_1 \le 3 && y_1", 14, "may be a label"),
        ("x1 <= 3 [y1]", 10, "may be a label"),
        ("z = min(x1, x2)", 5, "minimum or maximum of several"),
        ("Dual:\ny1 >= 3", 1, "apart from the problem"),
        ("b) Solve it with x1 <= 2.", 1, "apart from the problem"),
        ("two x1 <= 2", 1, "formula after it"),
        ("x1 <= 1O", 8, "looks like a digit"),
        ("x[0] + x[1] <= 2, x[1:2] <= 0", 19, "slice"),
        ("~~x1 <= 1~~", 1, "struck-out"),
        ("|---|---|", 1, "tables"),
        ("2χ1 + x2 <= 3", 2, "Greek"),
        ("2xl + x2 <= 3", 2, "looks like 'x1'"),
        ("2x + x2 <= 3", 2, "lost its index"),
        ("3×1 + x2 <= 3", 2, "times sign"),
        ("ax1 + x2 <= 3", 1, "parameter"),
        ("2x_j <= 3", 2, "written out"),
        ("x1-2 >= 0", 1, "ambiguous"),
        ("x1 >= 0, k = 1, 2", 10, "with this index"),
        ("3 >= |x2| + x1", 6, "absolute values"),
        ("x1 + x2 <= b", 12, "'b' stands only on right-hand sides"),
        ("x1 <= 4k", 8, "'k' stands only on right-hand sides"),
        ("x1 + ... + x5 <= 3", 6, "dots in a sum"),
        ("x1* = 3, x2* = 1", 3, "starred value"),
        ("x1 <= 3 or x2 <= 4", 9, "choice between rows"),
        ("x1, x2 ganzzahlig", 1, "whole numbers"),
        ("1\tx1 - x2 <= 1\n2\tx1 + 3x2 <= 5", 1, "may number the rows"),
        ("Ax <= b", 1, "needs the numbers of A"),
        ("A = [1 2; 3 4], Ax <= b", 23, "needs the numbers of 'b'"),
        ("A = [1 2; 3], Ax <= 1", 5, "dimensions .* rows of 1 and 2"),
        ("A = [1 2; 3 4], Ax <= [1, 2, 3]", 17, "dimensions .*'Ax' has 2 entries"),
        ("[1, 2] x <= 1, [1 2 3; 4 5 6] x <= 1", 16, "dimensions .* 3 coefficients"),
        ("A = [1 2; 3 4], b = [1, 2], Ax <= 1", 17, "does not use"),
        ("A = [1 2; 3 4], b = [1, 2], Ax <= b + 1", 29, "sums of vectors"),
        ("A = [1 2; 3 4], b = [1, 2], 2 Ax <= b", 31, "sums of vectors"),
        ("**𝑥1** + `х2` + \\textsc{x2} < 4", 29, "no strict"),
    ],
)
def test_a_refusal_names_place_and_cause(line, column, cause):
    with pytest.raises(InputError, match=f"^notes, line 3, column {column}: .*{cause}"):
        read_problem(PROBLEM + line, "notes")


@pytest.mark.parametrize(
    "rows",
    [
        "- 3x + y <= 21\n- x + 2y <= 17",
        "– 3x + y <= 21\n\n– x + 2y <= 17\n\nx, y >= 0",
        "- 3x + y <= 21\nx + 2y <= 17\n- -x + y <= 2",
        "* 3x + y <= 21\n- x + 2y <= 17",
        "x - y <= 1\nsubject to:\n- 3x + y <= 21\n- x + 2y <= 17",
    ],
)
def test_dashes_that_nothing_settles(rows):
    with pytest.raises(InputError, match="dash may be a bullet or a minus"):
        read_problem(f"max x + y\n{rows}", "notes")


@pytest.mark.parametrize(("usual", "slip"), [("chairs", "chair"), ("tables", "tabels"), ("židle", "zidle")])
def test_a_near_twin_needs_a_sign_of_its_own(usual, slip):
    text = f"max {usual} + desks\n{usual} + desks <= 4\n2 {slip} + desks <= 5"
    with pytest.raises(InputError, match=f"line 3, column 3: '{slip}' .* like '{usual}'"):
        read_problem(text, "notes")
    assert read_problem(f"{text}\n{usual}, {slip} >= 0", "notes").problem.n == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("max x, min y\nx + y <= 4", "second objective"),
        ("Maximize minus z = x + y\nx + y <= 4", "minus' may"),
        ("The maximum capacity is large.\nOur model follows.\nz = x + y\nx + y <= 4", "expected an objective"),
        ("Maximize\nx <= 4\ny <= 3\nx + y", "expected an objective"),
    ],
)
def test_the_objective_is_not_guessed(text, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(text, "notes")


def test_a_matrix_used_without_end():
    with pytest.raises(InputError, match="too large when it is written out"):
        read_problem(f"max x1\nA = [{'1 ' * 300}]\n" + "Ax <= 1\n" * 8000, "notes")


def test_dashes_that_point_both_ways():
    with pytest.raises(InputError, match="dash may be a bullet or a minus"):
        read_problem("min - x + y\n- x + y <= 4\n- 2x + y <= 5", "notes.md")


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        ("A potter makes jugs.\n" + PROBLEM, "'A potter makes jugs'"),
        ("Jugs are brown.\n" * 5 + PROBLEM, "'Jugs are brown' and 2 more"),
        ("## Integer programme\n" + PROBLEM, "'Integer programme'"),
        (PROBLEM + "## Variant B\nx1 <= 2", "'Variant B'"),
        (PROBLEM + "x1 <= 5w\nx2 <= 3 - w", "right-hand sides: w"),
        ("max x\nx <= y", "right-hand sides: y"),
    ],
)
def test_what_was_passed_over_or_guessed_is_quoted(text, quoted):
    (remark,) = read_problem(text, "notes").remarks
    assert quoted in remark


@pytest.mark.parametrize("lead", ["Problem 2 (5 points). Solve the following", "## The kiln", "# integer optimum"])
def test_routine_words_and_comments_get_no_remark(lead):
    assert read_problem(f"{lead}\n{PROBLEM}", "notes").remarks == ()


@pytest.mark.parametrize("lead", ["Check:", "Zkouška:", "Problem 2."])
def test_a_row_after_a_check_or_the_next_problem_is_not_added(lead):
    with pytest.raises(InputError):
        read_problem(f"{PROBLEM}{lead}\nx1 = 4", "notes")
