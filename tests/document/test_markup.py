import random
import re

import pytest

from render.samples import document
from simplexam.document import formula
from simplexam.document.blocks import Cell, Formula, Items, Paragraph, Table
from simplexam.document.catalogue import Catalogue
from simplexam.document.formula import FormulaError
from simplexam.document.markup import has_columns, marked_up, stray_markup
from simplexam.document.own_formula import own_formula
from simplexam.document.text import Emphasis, Math
from simplexam.render.html import to_html
from simplexam.render.pdf import compile_pdf
from simplexam.render.terminal import to_terminal
from simplexam.render.typst.text import inline


def spans(source):
    ((text, _),) = marked_up(source)
    return text


@pytest.mark.parametrize(
    "source",
    [
        *("It costs $5.", "$5 or $6", "$5-$10", "$5/$6", "$5,$6", "from $ 5 to $ 6", "5$ and 6$", "5 $ a 6 $."),
        *("US$5 or US$6", "Pens cost $5, paper 3$ each", "in $ per hour and $ per day", "profit ($) and cost ($)"),
        *("$$5 or $$6", "$5 if x = 3 and $6 if not", "$1.50 ($2 at night)", "za 5 $, později za 6 $", "a lone $"),
        *(r"100 % & #1 _a_ {b} ~ ^ <b> &amp; `c` \input{x} \\", "x* and z* = 2*3*4", "a * b * c", "[a](b) # c"),
        *("z^*=w^*", "x_{B}^{*} and y^{*}", "(x)*(y)*(z)", "from (*) and (**) we get (*) and (**)"),
    ],
)
def test_text_stays_text(source):
    assert "".join(spans(source)) == source


@pytest.mark.parametrize(
    ("source", "formulas"),
    [
        ("the $i$th row", ["i"]),
        ("$2$ or $3x$, $-1$", ["2", "3x", "-1"]),
        ("$5 for $x$ and $6 ($y$ items)", ["x", "y"]),
        (r"row 1 $ x \le 3 $ and $2 x_1 + 3 = b$", [r"x \le 3", "2x_{1} + 3 = b"]),
        (r"$2 \times 2$, \(a\), $(x)$ and $0{,}5$", [r"2 \times 2", "a", "(x)", "0{,}5"]),
        (r"\$x\$ but $x^*$ and $y^*$", ["x^{*}", "y^{*}"]),
        ("$x₁₂ ≤ α$", [r"x_{12} \le \alpha"]),
        ("$3 +\n 4$", ["3 + 4"]),
    ],
)
def test_formulas_are_found(source, formulas):
    assert [span.tex for span in spans(source) if isinstance(span, Math)] == formulas


def test_emphasis_may_hold_a_formula():
    assert spans(r"*a $x$* **b** \*c\*") == (
        *(Emphasis(("a ", Math("x")), slanted=True), " ", Emphasis(("b",)), " ", "*", "c", "*"),
    )


def test_paragraphs_lists_and_displays():
    source = """
        A line so long that an editor had to break it before the day
        1. January.
        Another
        paragraph: $$x$$.

        a) one
           More of it.
           - inner
        b) two
    """
    assert marked_up(source) == [
        Paragraph(("A line so long that an editor had to break it before the day 1. January.",)),
        Paragraph(("Another paragraph:",)),
        Formula((Math("x."),)),
        Items((("a)", ("one More of it.",)),)),
        Items((("\u2003\u2002–", ("inner",)),)),
        Items((("b)", ("two",)),)),
    ]


@pytest.mark.parametrize(
    "source",
    [
        "Solve\nmax 3x1 + 2x2\nx1 + x2 <= 4\nx1 - x2 <= 2",
        "2 chairs + 3 tables ≤ 40\nchairs ≤ 5",
        "A company makes two products, and it wants to maximise the sum 3x + y\nx + y <= 4",
        "A company makes two products, and it wants to maximise the sum $3x + y$\n$x + y \\le 4$",
        "a. first\nb. second\nii. third",
        "a)first\nb)second",
    ],
)
def test_rows_and_items_are_not_run_together(source):
    lines = [len(block.items) if isinstance(block, Items) else 1 for block in marked_up(source)]
    assert sum(lines) == len(source.splitlines())


def test_a_wrapped_sentence_goes_on_with_an_equation():
    assert len(marked_up("Show that the polyhedron of this programme has a vertex at which\nz = 3.")) == 1


def test_a_minus_is_not_taken_for_a_bullet():
    (block,) = marked_up("- x + y <= 4\n- the case x = 0\n- $x = 0$")
    assert [label for label, _ in block.items] == ["-", "•", "•"]


@pytest.mark.parametrize(
    ("typed", "same"),
    [
        (r"\begin{bmatrix*}[r] 1 & -2 \end{bmatrix*}", r"\begin{bmatrix} 1 & -2 \end{bmatrix}"),
        (r"\begin{pmatrix*}[r] 1 \end{pmatrix*}", r"\begin{pmatrix} 1 \end{pmatrix}"),
        (r"\begin{aligned}[t] x &= 1 \end{aligned}", r"\begin{aligned} x &= 1 \end{aligned}"),
        (r"\begin{array}[t]{c} x \end{array}", r"\begin{array}{c} x \end{array}"),
        (r"x <= 3, \left< y \right> >= 0", r"x \le 3, \left\langle y \right\rangle \ge 0"),
        (r"\R^n \times \Z, \rank A", r"\mathbb{R}^n \times \mathbb{Z}, \operatorname{rank} A"),
        (r"c^{\rm T} {\bf x} \textbf{y}", r"c^{\mathrm{T}} {\mathbf{x}} {\mathbf{y}}"),
        (r"\underset{x \in P}{\max} \binom nm \label{a}", r"\max_{x \in P} \binom{n}{m}"),
        ("𝑥ᵢⱼ ≤ 𝜆B⁻¹", r"x_{ij} \le \lambda B^{-1}"),
    ],
)
def test_a_lecturers_spellings(typed, same):
    assert own_formula(typed) == own_formula(same)


def test_an_unclosed_dollar_swallows_no_words():
    source = "Let $x be a vertex and $y$ too."
    assert spans(source) == ("Let $x be a vertex and ", Math("y"), " too.")
    assert [stray_markup(one) for one in (source, "Let x$ be $y$", r"10\% more")] == ["$x", "x$", r"\%"]
    assert stray_markup("US$5, 6$ or ($)") is None


def test_columns_of_spaces_are_noticed():
    assert has_columns("\tA\tB\tC\nS\t3\t4\t5") and has_columns("S1  3  4\nS2  5  6")
    assert not has_columns("a)  One.  Two.  Three.\nb)  One.  Two.  Three.\n$$1  &  2 \\\\\n3  &  4$$")


def test_bullets_from_word_and_ligatures_from_a_pdf():
    assert marked_up("\uf0b7\tDe\ufb01ne it.") == [Items((("•", ("Define it.",)),))]


def test_typst_neither_emboldens_a_formula_nor_pads_its_words():
    assert inline(spans(r"**a $x\text{b}y$**")) == '#strong[#"a "]$x#words("b");y$'


def test_czech_prepositions_are_tied():
    assert marked_up("Je v $P$", Catalogue("cs")) == [Paragraph(("Je v\u00a0", Math("P")))]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (r"\input{x}", r"unknown command \input"),
        (r"5 \write18{ls}", r"unknown command \write"),
        (r"\text{\input{x}}", r"\input"),
        (r"\text{a $\def$}", r"unknown command \def"),
        (r"\begin{tikzpicture}", r"unknown command \begin{tikzpicture}"),
        (r"\begin{array}{@{\input x}c}1\end{array}", r"\input"),
        (r"\begin{array}{c}1&2\end{array}", "more cells"),
        (r"\sqrt[3]{x}", "with an index"),
        (r"\mathbb{1}", "capital letters"),
        ("^^5cinput", "unexpected ^"),
        ("x % y", "unexpected %"),
        ("x + č", "the letter č"),
        ("{" * 99 + "}" * 99, "inside one another"),
        (r"\bar" * 300 + " x", "inside one another"),
        ("x" * 2000, "1,500 characters"),
    ],
)
def test_a_formula_is_refused_with_its_fault(typed, cause):
    for source in (f"a ${typed}$", f"$${typed}$$"):
        with pytest.raises(FormulaError, match=f"has .*{re.escape(cause)}"):
            marked_up(source)


def test_tex_outside_a_formula_is_noticed():
    assert stray_markup(r"$\le$ for $5") is None
    assert (stray_markup(r"an \emph{odd} one"), stray_markup("let $x be")) == (r"\emph{odd}", "$x")


def soup(rng, depth=0):
    """Mostly well formed, with the oddities on which TeX and Typst differ."""
    atoms = [*formula.SYMBOLS, *formula.GAPS, *"xy12''[*", r"\text{a\&b}", r"\big(", r"\limits", "{}", "(a + b)"]
    shapes = ["{A}", "_{A}", "^{A}", "^A", r"\frac{A}{A}", r"\left\| A \right.", r"\binom{A}{2}", r"\text{a $A$}"]
    shapes += [style + "{A}" for style in sorted(formula.STYLES)]
    names = ("pmatrix", "bmatrix", "cases", "aligned", "gathered")
    shapes += [rf"\begin{{{name}}} A & A \\ A \end{{{name}}}" for name in names]
    shapes += [
        rf"\left(\begin{{array}}{{{columns}}} \hline A & A \\ \end{{array}}\right)" for columns in ("c|c", "rl|")
    ]
    pieces = [rng.choice(shapes if depth < 2 and rng.random() < 0.4 else atoms) for _ in range(rng.randint(0, 3))]
    return re.sub(r"\bA\b", lambda _: soup(rng, depth + 1), " ".join(pieces))


def test_whatever_is_accepted_can_be_set(engine):
    rng, blocks = random.Random(1), []
    while len(blocks) < 900:
        try:
            shown = own_formula(soup(rng))
        except FormulaError:
            continue
        blocks += [Paragraph(("a ", shown)), Formula((shown,)), Table(((Cell((shown,)), Cell()),), "lp")]
    assert to_html(blocks) and to_terminal(blocks)
    assert compile_pdf(document(*blocks), engine).startswith(b"%PDF")
