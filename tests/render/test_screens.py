import re
import subprocess
import sys
from html import unescape
from xml.etree import ElementTree

from render.samples import FIGURE, GALLERY, SYSTEM, long_table, say, step, tableau
from simplexam.document import maths
from simplexam.document.blocks import Boxed, formula
from simplexam.document.text import Math
from simplexam.render.html import to_html
from simplexam.render.svg import to_svg
from simplexam.render.terminal import to_terminal


def test_the_pivot_is_marked_with_and_without_colour():
    bare, coloured = (to_terminal([tableau()], colour, 80) for colour in (False, True))
    assert re.findall(r"\[.*?\]", bare) == ["[2]"]
    assert "\x1b" in coloured and re.sub(r"\x1b\[[\d;]*m", "", coloured) == bare
    assert len({tuple(i for i, c in enumerate(line) if c in "│┼┤") for line in bare.splitlines()}) == 1


def test_a_matrix_takes_several_lines():
    shown = to_terminal([formula(f"A = {maths.matrix([[1, -2], [30, 4], [5, 6]])}^{{-1}}")], False, 80)
    assert shown.splitlines() == ["      ⎛ 1  −2⎞⁻¹", "  A = ⎜30   4⎟", "      ⎝ 5   6⎠"]


def test_a_drawn_table_is_written_out_at_any_scale():
    drawn = FIGURE._replace(instead=(tableau(),))
    assert to_terminal([drawn.scaled(2)]) == to_terminal([tableau()]) != to_terminal([FIGURE]) == ""


def test_text_wraps_to_the_width():
    blocks = [Boxed((say("slovo " * 40),)), long_table(9), SYSTEM, FIGURE]
    assert max(map(len, to_terminal(blocks, False, 50).splitlines())) <= 50


def test_text_cannot_steer_the_terminal():
    text = "a\x1b[2J\x07\x9b\r\u202eb"
    assert to_terminal([say(text, Math(maths.words(text)))], False, 80) == "a�[2J�� b" * 2


def test_the_terminal_loads_no_library():
    code = "import sys, simplexam.render.terminal; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"rich", "jinja2", "pypdf", "typst", "pylatex", "numpy", "sympy", "babel"} & set(loaded)


def test_html_is_well_formed_and_hands_over_its_figures():
    figures = []
    html = to_html(GALLERY, lambda figure: figures.append(to_svg(figure)) or "@@PLUGINFILE@@/1.svg")
    root = ElementTree.fromstring("<div>" + re.sub(r"(<img[^>]*)>", r"\1/>", html) + "</div>")
    assert [image.get("src") for image in root.iter("img")] == ["@@PLUGINFILE@@/1.svg"]
    (svg,) = map(ElementTree.fromstring, figures)
    assert [label.text for label in svg.findall("{*}text")] == ["x₁", "optimum (3, 5/2)"]


def test_html_marks_the_pivot():
    assert re.findall(r'outline:[^"]*">(.*?)<', to_html([step()])) == [r"\(2\)"]


def test_formulas_follow_the_rules_of_moodle():
    assert to_html([say(Math(r"\{x < 1, y > 2\}"))]) == r"<p>\(\lbrace x \lt  1, y \gt  2\rbrace \)</p>"


def test_text_stays_text_in_html():
    text = r"<script>&amp; \(x\) $$y$$ {1:NUMERICAL:=0}"
    inner = to_html([say(text)]).removeprefix("<p>").removesuffix("</p>")
    assert not re.search(r"<|\\\(|\$\$|\{", inner)
    assert unescape(inner).replace("\u2060", "") == text
    in_formula = to_html([say(Math(maths.words(text)))])
    assert in_formula.count("<") == 2 and in_formula.count(r"\)") == 1
