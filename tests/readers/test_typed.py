from fractions import Fraction

import pytest

from simplexam.model.errors import InputError
from simplexam.model.problem import Problem
from simplexam.readers.load import read_problem

WYNDOR = Problem.of("max", [3, 5], [([1, 0], "<=", 4), ([0, 2], "<=", 12), ([3, 2], "<=", 18)])
SPELLINGS = [
    "max z = 3x1 + 5x2\ns.t.\nx1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18\nx1, x2 >= 0",
    "Maximalizujte účelovou funkci z = 3x₁ + 5x₂\nza podmínek: x₁ ≤ 4,\n2·x₂ ≤ 12,\n3x₁ + 2x₂ ≤ 18,\nx₁ ≥ 0, x₂ ≥ 0.",
    "Příklad 3.\nz = 3 x_1 + 5 x_2 -> max!\nx_1 =< 4\n2*x_2 =< 12\n18 >= 3x_1 + 2x_2\nx_j >= 0, j = 1, 2",
    "max 5x2 + 3x1 subject to x1 <= 4, 2x2 <= 12 and 3x1 + 2x2 <= 18; x1,x2>=0",
    "# plants\nMaximize profit P = 3x1\n + 5x2\nst\n(1) X1 <= 4 % one\n2) 2x2 <= 12 (wood)\n"
    "3. 3x1 +\n2x2 <= 18\nx >= 0",
    "max f(x1, x2) = 3(x1 + x2) + 2x2\nplant one: x1 <= 4\n4x2/2 <= 12\n3x1 − 8 ≤ 10 – 2x2\nx1, ..., xn >= 0",
    "max z\nz = 3x1 + 5x2\nx1 <= 4\n2.0x2 <= 12\n3x1 + 2.x2 <= 18,0\nx_{1,2} >= 0",
    "max: 3x1 + 5x2;\nx1 <= 4;\n2x2 <= 12;\n3x1 + 2x2 <= 18;\nx1, x2 >= 0;",
    "max 3x1 + 5x2\nst\nx1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18\nx1, x2 >= 0\nend",
    "Solve this:\n3𝑥1 + 5𝑥2 → max\nx1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18\nwhere all: x1 and x2 are non-negative",
    "Příklad 2 (10 bodů)\nMaximalizujte zisk\nz = 3x1 + 5x2 (1)\nOmezující podmínky:\nx1 <= 4, (2)\n2x2 <= 12\n"
    "3x1 + 2x2 <= 18 a x1, x2 >= 0",
    "(i) x1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18\nx1,2 >= 0\nx1; x2 >= 0\n--------\nz_max = 3x1 + 5x2",
    "Find the maximum of z\nz - 3x1 - 5x2 = 0\nx1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18\nall variables >= 0",
    "Najděte maximum funkce 3x1 + 5x2 na množině x1 <= 4, 2x2 <= 12, 3x1 + 2x2 <= 18, x1 >= 0, ..., x2 >= 0",
    r"\max_{x \ge 0} 3x_1 + 5x_2 \\ x_1 \le 4 && \text{(wood)} \\ 2x_2 \le 12 \\ 3x_1 + 2x_2 \le 18",
    r"\underset{x}{\text{maximize}}\ 3x_1 + 5x_2 \\ x_1\le4 \\ 2x_2\le12 \\ 3x_1+2x_2\le18 \\ x_1\ge0 & x_2\ge0",
    r"""\begin{align*}
      \max \quad & z = 3x_{1} + 5x_{2} \\
      \text{s.t.} \quad & x_1 \le 4, \label{one} \\[2pt]
      & \frac{4}{2}\,x_2 \leq 12 \nonumber \\
      & 3 \cdot x_1 + 2x_2
        \leqslant 18 \\ & x_1 \ge 0 \quad x_2 \ge 0.
    \end{align*}""",
    r"""\[ \begin{array}{l@{\quad}rcrcl}
      \mbox{maximize} & 3x_1 &+& 5x_2 \\ \textrm{subject to} & x_1 & & &\le& 4 \\
      & & & \dfrac42 x_2 &\le& 12 \\ & 3x_1 &+& 2x_2 &\le& 18 \\
      \multicolumn{5}{r}{x_{j} \geq 0 \quad (j = 1, \dots, 2)}
    \end{array} \]""",
    r"""$$\max_{x_1, x_2} 3x_1 + 5x_2$$ za podmínek $$\left\{ \begin{aligned} x_1 &\le 4 \\ 2x_2 &\le 12 \\
      \left(3x_1 + 2x_2\right) &\le 18 \\ \mathbf{x} &\in \mathbb{R}^2_+ \end{aligned} \right.$$""",
    r"\max\ 3x_1+5x_2 \\ x_1\le4 \\ 2x_2\le12 \\ 3x_1+2x_2\le18 \\ x_i\ge0\ \forall i",
]


def read(text, **options):
    return read_problem(text, "notes", **options)


@pytest.mark.parametrize("text", SPELLINGS)
def test_spellings_of_one_problem(text):
    assert read(text)[:4] == (WYNDOR, "text", (), ())


@pytest.mark.parametrize("text", [text for text in SPELLINGS if "\\" not in text and "𝑥" not in text])
def test_letter_case_spaces_and_blank_lines_change_nothing(text):
    for changed in (text.upper(), text.lower(), text.replace(" ", "\u00a0"), text.replace("\n", " \r\n\r\n")):
        assert read(changed.encode("utf-16")).problem == WYNDOR


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("1/2x", "1/2"),
        ("1/2 x", "1/2"),
        ("x/2", "1/2"),
        ("(1/2)x", "1/2"),
        ("½x", "1/2"),
        ("0,5x", "1/2"),
        ("0{,}125 x", "1/8"),
        (".1x", "1/10"),
        ("1.125x", "9/8"),
        ("12 000x", "12000"),
        (r"1\,200,5x", "2401/2"),
        ("2e1 x", "20"),
        ("1.5E-2*x", "3/200"),
        ("- -2x + x * -3", "-1"),
        (r"-\frac{3x}{4}", "-3/4"),
    ],
)
def test_coefficients(term, value):
    assert read(f"min {term}").problem.objective == (Fraction(value),)


def test_a_variable_called_e_is_not_an_exponent():
    assert read("max 2d + 3e + 4f\nd + e + f <= 1").problem.objective == (2, 3, 4)
    problem = read("max 2e1 + 3e2\ne1 + e2 <= 1").problem
    assert (problem.objective, problem.names) == ((2, 3), ("e1", "e2"))
    assert read("max x\n2x <= 1e3").problem.rhs == (1000,)


@pytest.mark.parametrize(
    ("lines", "bound", "rows", "assumed"),
    [
        ("", (0, None), 0, True),
        ("a <= 4", (0, None), 1, True),
        ("a = 4", (0, None), 1, True),
        ("2a >= -6", (0, None), 1, True),
        ("a >= -3", (-3, None), 0, False),
        ("a >= 2", (2, None), 0, False),
        ("a >= 2\na >= 0", (0, None), 1, False),
        ("a <= 0", (None, 0), 0, False),
        ("a <= -3", (None, -3), 0, False),
        ("a <= -3\na >= 0", (0, None), 1, False),
        ("-2 <= a <= 5", (-2, 5), 0, False),
        ("5 >= a >= -2", (-2, 5), 0, False),
        ("-1 <= a, b <= 4", (-1, 4), 0, False),
        ("0 <= a, 1 <= b", (0, None), 0, False),
        ("a, b <= 4", (0, 4), 0, True),
        ("-∞ < a <= 4", (None, 4), 0, False),
        ("a free", (None, None), 0, False),
        ("free: b, a", (None, None), 0, False),
        ("b >= 0, a ∈ ℝ", (None, None), 0, False),
        ("a je volná proměnná\na <= 4", (None, None), 1, False),
        ("a, b ∈ R\na >= 0", (0, None), 0, False),
        ("a ∈ ⟨-1; 2⟩", (-1, 2), 0, False),
        ("a in [1, inf)", (1, None), 0, False),
        ("b free\n-2 <= a <= 5", (-2, 5), 0, False),
        ("b ∈ R\n-a + b <= 5", (0, None), 1, True),
        ("(i) -a + b <= 5", (0, None), 1, True),
        ("a ∈ [0,5]", (0, 5), 0, False),
        ("a ∈ <-1,5; 2>", (Fraction(-3, 2), 2), 0, False),
        ("a ∈ ℝ₋", (None, 0), 0, False),
        ("a ≷ 0", (None, None), 0, False),
        ("a, b jsou reálná čísla", (None, None), 0, False),
        ("1 <= a + b <= 3", (0, None), 2, True),
    ],
)
def test_sign_or_row(lines, bound, rows, assumed):
    reading = read(f"max a + b\n{lines}")
    assert (reading.problem.bounds[0], reading.problem.m, 0 in reading.assumed) == (bound, rows, assumed)


def test_a_bound_on_a_whole_family():
    assert read("max x1 + x2\nxj <= 5").problem.bounds == ((0, 5), (0, 5))


def test_a_label_before_a_minus_is_not_a_variable():
    assert read("max x + y\n(i) -x + y <= 4\n(x) - y <= 1").problem.matrix == ((-1, 1), (1, -1))


def test_a_lone_variable_in_the_objective_stays_a_variable():
    assert read("min x\nx = y - 2").problem.rhs == (-2,)
    assert read("max z\nx + y + z = 4").problem.objective == (0, 0, 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("max 3x + 10 Kč\nx <= 4", "'Kč' stands in no constraint"),
        ("Maximalizujte 1.500x", "write 1500 or 1.5"),
        ("max x1 + x2\nx_i >= 0, 2 >= i >= 1", "range of an index"),
        ("Řešte celočíselnou úlohu\nmax x", "put # before a note"),
        ("max x\nx >= 0 (celočíselně)", "line 2"),
    ],
)
def test_what_must_not_be_read_silently(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_an_index_covers_only_its_range():
    reading = read("max x1 + x2 + x3 + x4\nx_j >= 0 for j = 1, ..., 2\nx3 free")
    assert reading.problem.bounds == ((0, None), (0, None), (None, None), (0, None))
    assert reading.assumed == (3,)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("max y₂ + y_{1} + y_10", ("y1", "y2", "y10")),
        ("max x3 + x1", ("x1", "x3")),
        ("max y\nx + y <= 1", ("x", "y")),
        ("max 2 židle + 3 stoly_A", ("židle", "stoly_A")),
        (r"max x_{\text{A}} + \lambda_1", ("x_A", "λ1")),
        ('max "oak table" + "min"', ("oak table", "min")),
        ("max x1\nx1, ..., x3 >= 0", None),
    ],
)
def test_names(text, names):
    assert read(text).problem.names == names


def test_both_sides_and_a_constant():
    problem = read("min 7 - x + y - 2\n-x + 3 >= 2y - x/2 - 1").problem
    assert (problem.objective, problem.constant) == ((-1, 1), 5)
    assert problem.constraints == (((Fraction(-1, 2), -2), ">=", -4),)


@pytest.mark.parametrize("line", ["x, y >= 0, integer", "int x, y", "x, y ∈ N", "x, y celá čísla", "x, y ∈ {0,1}"])
def test_integers_are_kept_or_relaxed(line):
    assert read(f"max x + y\n{line}").problem.integer == (0, 1)
    assert read(f"max x + y\n{line}", relax=True).relaxed == ("x", "y")


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("1,000x + y <= 4", 1, "write 1000 or 1"),
        ("0,5x <= 1.500", 9, "write 1500 or 1.5"),
        ("x <= 1,000,000", 6, "thousands"),
        ("1 200x + y <= 4", 1, "ambiguous"),
        ("1.x + y <= 4", 1, "ambiguous"),
        ("x + y < 4", 7, "expected <=, since .* no strict"),
        ("x ∈ (0; 4]", 5, "no strict"),
        ("x + 2e1 <= 4", 5, "ambiguous"),
        ("e + 2e-1 <= 4", 5, "ambiguous"),
        ("x + y <= 40 hours", 13, "unit"),
        ("x <= 5% y", 7, "ambiguous"),
        ("x >= 20 % (x + y)", 9, "percentage"),
        ("(2) x + y <= 4", 1, "coefficient"),
        ("(0.5) x <= 4", 1, "coefficient"),
        ("2. x <= 4", 1, "coefficient"),
        ("x + y <= 40 m2", 13, "unit"),
        ("x <= 1.000", 6, "write 1000 or 1"),
        ("z >= 0", 1, "names the objective"),
        ("x <= 4 (y may be large)", 11, "may change the formula"),
        ("x : y = 2", 3, "ratio"),
        ("- x >= 0", 1, "marks a list"),
        ("x + 2 je <= 4", 7, "keyword"),
        ("x + Y <= 4", 5, "letter case"),
        ("x1 + X1 <= 4", 6, "letter case"),
        ("xy <= 4", 1, "not linear"),
        ("x * y <= 4", 5, "not linear"),
        ("1/x <= 4", 3, "not linear"),
        ("x² <= 4", 2, "powers"),
        ("x y <= 4", 3, r"expected \+, - or a relation"),
        (r"2\frac{1}{2}x <= 4", 2, "expected"),
        ("x + <= 4", 5, "expected a number or a variable"),
        ("x + y", 6, "expected a relation"),
        ("x + y <=", 9, "expected a number"),
        ("(x + y <= 4", 8, r"'\)'"),
        ("x/0 <= 4", 3, "divides by zero"),
        ("x <= 4,2y <= 6", 11, "a comma and a space"),
        ("1 <= x >= 0", 8, "the same way"),
        ("z <= 4", 1, "names the objective"),
        ("x >= 0, x free", 9, "called free"),
        ("chairs free", 1, "expected a variable of the problem"),
        (r"\sum x <= 4", 1, "sums over an index"),
        ("min x", 1, "only one problem"),
        ("x + y <= 120 [min]", 15, "if it is a unit"),
        ("x <= 1e60 * 1e60", 6, "60 digits"),
        ("(" * 50 + "x <= 1", 13, "nested"),
    ],
)
def test_an_error_names_line_column_and_cause(line, column, cause):
    with pytest.raises(InputError, match=f"^notes, line 2, column {column}: .*{cause}"):
        read(f"max z = x + y\n{line}")


def test_limits():
    with pytest.raises(InputError, match="400 variables"):
        read("max " + " + ".join(f"x{j}" for j in range(1, 402)))
    with pytest.raises(InputError, match="400 variables"):
        read("max x1\nx1, ..., x999999 >= 0")
    with pytest.raises(InputError, match=r"line 202.*200 constraints"):
        read("max x\n" + "2x <= 1\n" * 201)


@pytest.mark.parametrize(
    ("line", "integer", "remarked"),
    [
        ("x >= 0, y >= 0 and integer", (0, 1), False),
        ("x >= 0, y >= 0 integer", (1,), True),
        ("x, y >= 0, y integer", (1,), False),
        ("kde x je celé", (0,), False),
    ],
)
def test_a_doubt_about_which_variables_are_whole_is_remarked(line, integer, remarked):
    reading = read(f"max x + y\n{line}")
    assert (reading.problem.integer, bool(reading.remarks)) == (integer, remarked)
