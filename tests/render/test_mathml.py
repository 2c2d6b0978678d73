from xml.etree import ElementTree

import pytest

from simplexam.document import maths
from simplexam.document.formula import STYLES, SYMBOLS
from simplexam.render.mathml import to_mathml


def tree(tex):
    return ElementTree.fromstring(to_mathml(tex))


@pytest.mark.parametrize(
    ("tex", "markup"),
    [
        (r"\frac{12}{5} x_{10}", "<mfrac><mn>12</mn><mn>5</mn></mfrac><msub><mi>x</mi><mn>10</mn></msub>"),
        ("0{,}5", "<mn>0</mn><mi>,</mi><mn>5</mn>"),
        ("R'_1", "<msub><mrow><mi>R</mi><mi>′</mi></mrow><mn>1</mn></msub>"),
        (r"\mathbb{R} \mathbb{A}", '<mrow class="mathbb"><mi>ℝ</mi></mrow><mrow class="mathbb"><mi>𝔸</mi></mrow>'),
    ],
)
def test_the_markup(tex, markup):
    assert to_mathml(tex) == f"<math>{markup}</math>"


def test_the_whole_subset_is_well_formed():
    assert [name for name, symbol in SYMBOLS.items() if symbol.glyph not in tree(f"a {name} b").itertext()] == []
    assert [name for name in STYLES if "7" not in tree(f"{name}{{Be7}}").itertext()] == []


def test_a_matrix_keeps_its_rules():
    assert [cell.get("class") for cell in tree(maths.augmented([[1, 2, 3]], 2)).iter("mtd")] == ["c", "c", "c before"]
    ruled = tree(r"\begin{array}{l|r|} 1 & 2 \\ \hline 3 & 4 \end{array}")
    assert [cell.get("class") for cell in ruled.iter("mtd")][2:] == ["l above", "r above before after"]


def test_words_stay_text():
    assert tree(maths.words("<b>&{}\\")).find("mtext").text == "<b>&{}\\"


def test_a_long_formula_breaks_outside_its_brackets():
    pieces = to_mathml("2a + 3(b + 4c + d) = 5e", breakable=True).split("<wbr>")
    assert ["".join(ElementTree.fromstring(piece).itertext()) for piece in pieces] == ["2a+", "3(b+4c+d)=", "5e"]
