import re

import pytest

from render.samples import document, say
from simplexam.document import maths
from simplexam.document.formula import FormulaError, Words, parse
from simplexam.document.text import Math, bold
from simplexam.render import flow
from simplexam.render.html import to_html
from simplexam.render.latex.source import to_latex
from simplexam.render.latex.text import maths as latex_maths
from simplexam.render.terminal import plain, to_terminal
from simplexam.render.typst.source import to_typst
from simplexam.render.typst.text import maths as typst_maths
from simplexam.render.unicode import to_unicode


@pytest.mark.parametrize(
    ("tex", "spelt"),
    [
        ("-x_1 - 2 x_{12} = -3", "−x₁ − 2x₁₂ = −3"),
        (r"3 \cdot (-2) + -1", "3 · (−2) + −1"),
        ("{}+{}", " + "),
        (r"\frac{3}{2} x_1", "3/2 x₁"),
        (r"\frac{a + b}{2 c}", "(a + b)/(2c)"),
        (r"\frac{\frac{1}{2}}{-3}", "(1/2)/(−3)"),
        (r"4 : \frac{1}{2}", "4 : (1/2)"),
        (r"4 / \frac{1}{2}", "4/(1/2)"),
        (r"2 \frac{1}{2}", "2 1/2"),
        (r"\frac12", "1/2"),
        ("(1, 2]", "(1, 2]"),
        ("1{,}5", "1,5"),
        (r"c_B^\top B^{-1}", "c_Bᵀ B⁻¹"),
        (r"x_1' \in \mathbb{R}^n", "x′₁ ∈ ℝⁿ"),
        (r"\left\langle 0;\, \infty \right)", "⟨0; ∞)"),
        (r"\max -x", "max −x"),
        (maths.matrix([[1, -2], [3, 4]]), "(1, −2; 3, 4)"),
    ],
)
def test_formulas_in_unicode(tex, spelt):
    assert plain((Math(tex),)) == spelt


def test_plain_drops_emphasis():
    assert plain(("a ", *bold("b ", Math("x_1")))) == "a b x₁"


@pytest.mark.parametrize("literal", [r"\input{x}", "A&B_#1%", "~^$}{", r"\textbackslash{}", "Олег", "a\\", ""])
def test_words_come_back_unchanged(literal):
    assert parse(maths.words(literal)) == (Words(literal, False),)


@pytest.mark.parametrize(
    ("tex", "cause"),
    [
        (r"\input{x}", r"unknown command \input"),
        (r"\text{\input x}", r"unknown command \input"),
        (r"\begin{array}", r"unknown command \begin{array}"),
        ("{x", "unfinished"),
        (r"\left( x", "unfinished"),
        (r"\frac{1}", "unfinished"),
        ("x}", "unexpected }"),
        ("x $", "unexpected $"),
        ("x_1_2", "double"),
        (r"\left x \right)", "no bracket"),
    ],
)
def test_every_renderer_refuses_what_is_outside_the_subset(tex, cause):
    doc = document(say(Math(tex)))
    for render, source in [(to_latex, doc), (to_typst, doc), *((r, [say(Math(tex))]) for r in (to_html, to_terminal))]:
        with pytest.raises(FormulaError, match=re.escape(cause)):
            render(source)


def test_no_line_ends_inside_a_bracket():
    tail = " + 5 x_{2} + 6 x_{3} - 7 x_{4} + 8 x_{5}"
    assert flow.unbroken(r"z = (4 + 2 M) x_{1}" + tail) == r"z = {(4 + 2 M)} x_{1}" + tail
    assert flow.unbroken(r"\left(\frac{1}{2} - M\right)^{2}" + tail) == r"{\left(\frac{1}{2} - M\right)^{2}}" + tail
    for whole in (r"\text{(a + b)}", r"\left( 1, 2 \right] + \frac{1 - 2)}{3}"):
        assert flow.unbroken(whole + tail) == whole + tail


def test_an_augmented_matrix_has_one_rule():
    tex = maths.augmented([[1, 2, 3], [4, 5, 6]], 2)
    assert to_unicode(tex) == "(1, 2 | 3; 4, 5 | 6)"
    assert latex_maths(tex).startswith(r"\begin{augmented}{cc|c}") and "vline: 2" in typst_maths(tex)
