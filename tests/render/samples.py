"""Blocks like those of a real key, and ways to read a PDF back."""

from fractions import Fraction as F
from io import BytesIO

from pypdf import PdfReader

from simplexam.document import maths
from simplexam.document.blocks import (
    Boxed,
    Cell,
    Document,
    Heading,
    Items,
    Keep,
    Page,
    Paragraph,
    Section,
    Space,
    Table,
    cell,
    formula,
    grid,
)
from simplexam.document.figure import Area, Dot, Figure, Label, Line
from simplexam.document.formula import SYMBOLS
from simplexam.document.text import Math, bold, text


def say(*parts):
    return Paragraph(text(*parts))


def keep(*blocks):
    return Keep(blocks)


def document(*blocks, lang="cs", **page):
    return Document("key", "Řešení", lang, (Section("Zápočtový test", blocks, label="Varianta A"),), Page(**page))


def page_texts(pdf):
    return [page.extract_text() for page in PdfReader(BytesIO(pdf)).pages]


def tableau(columns=5, seed=0):
    head = [cell(""), *(cell(f"x_{{{j + 1}}}", "line" if j == 1 else "plain") for j in range(columns))]
    rows = [(*head, cell("b"), Cell(("podíl",)), cell(""))]
    for i in range(4):
        entries = [F((7 * i + 5 * j + seed) % 23 - 6, 1 + (i + j + seed // 23) % 3) for j in range(columns + 1)]
        marks = ["pivot" if (i, j) == (1, 1) else "line" if 1 in (i, j) else "plain" for j in range(columns + 1)]
        numbers = map(cell, map(maths.number, entries), marks)
        ratio = [r"4 : \frac{1}{2} = 8", r"\frac{6}{2} = 3 \leftarrow", "-", ""][i]
        operation = rf"R_{i + 1} - \frac{{3}}{{2}} R_2"
        rows.append((cell(f"x_{i + 3}" if i < 3 else "z"), *numbers, cell(ratio), cell(operation)))
    rules = frozenset({1, columns + 1, columns + 2})
    return Table(tuple(rows), "c" + "r" * (columns + 1) + "ll", frozenset({1, 4}), rules, columns + 2)


SYSTEM = Table(
    tuple(
        tuple(map(cell, row))
        for row in [
            (r"\max\quad", "3 x_1", "{}+{}", "2 x_2", "", ""),
            (r"\text{za podmínek}\quad", "-x_1", "{}-{}", r"\frac{1}{2} x_2", r"{}\le{}", "-4"),
            ("", "12 x_1", "{}+{}", r"\frac{3}{4} x_2", "{}={}", "30"),
        ]
    ),
    "rrcrcr",
    tight=True,
)
MATRIX = maths.matrix([[F(1, 2), F(-3, 4), 0], [F(5, 6), F(1, 3), -12], [1, 0, 2]])
FORMULAS = (
    rf"B^{{-1}} b = {MATRIX} {maths.column([1, -2, 3])}",
    r"x \in (1, 2] \cup \left\langle -\frac{1}{2};\, \infty \right)",
    r"\min\left\{\frac{4}{1}, \tfrac{3}{2}\right\} = 1{,}5",
    r"\bar{c}_j' = c_j - \mathbf{y}^\top A_j \cdot (-2)",
    r"\sum_{i=1}^{m} |y_i| \ge 0.25",
    r"\{x \in \mathbb{R}^n \mid \hat x \ne \tilde{x}^*\}",
    r"\boxed{-3} + \overline{AB} + \mathrm{rank}\, A + \left. \dfrac{a}{b} \right|",
    rf"3\,{maths.words('židle', slanted=True)} - 2{maths.words('a_b')}x + x_{{\text{{new}}}}, \dots, 5\,\%",
)
EVERY_SYMBOL = formula(*(f"a {name} b" for name in SYMBOLS))
FIGURE = Figure(
    7,
    4.5,
    (
        Area(((0.5, 0.5), (4.5, 0.5), (3.5, 2.5), (0.5, 3.5))),
        Line(((0.5, 0.5), (6.5, 0.5)), arrow=True),
        Line(((0.5, 0.5), (0.5, 4.3)), arrow=True),
        Line(((4.5, 0.5), (3.5, 2.5)), 1.4, arrow=True),
        Line(((2, 4), (5.5, 0.5)), dash="dashed"),
        Line(((0.5, 2.5), (3.5, 2.5)), grey=0.4, dash="dotted"),
        Dot((3.5, 2.5)),
        Dot((4.5, 0.5), hollow=True),
        Label((6.7, 0.5), (Math("x_1"),)),
        Label((4.6, 2.7), ("optimum ", Math(r"(3, \frac{5}{2})"))),
    ),
)


def long_table(count, align="lcp"):
    rows = [[Cell(("Varianta",)), cell("z"), Cell(("Pivoty",))]]
    rows += [
        [Cell((f"row{i}." + "w" * (i // 8),)), cell(maths.number(F(i, 3))), Cell(("krok za krokem " * (1 + i % 9),))]
        for i in range(count)
    ]
    return grid(rows, align)._replace(long=True)


def step(seed=0):
    return keep(
        say(
            *bold("Krok 1. "),
            "Do báze vstoupí ",
            Math("x_2"),
            ", protože má nejzápornější koeficient ",
            Math(maths.number(F(-3 - seed, 2))),
            ". Nejmenší podíl je v druhém řádku, takže bázi opustí ",
            Math("x_4"),
            ".",
        ),
        tableau(seed=seed),
    )


GALLERY = (
    Heading(("Úloha 1",), note=("10 bodů",)),
    say("Řešte simplexovou metodou. ", *bold("Příliš žluťoučký kůň"), " úpěl ďábelské ódy – česko-anglicky."),
    SYSTEM,
    Heading(("Fáze I",), 2),
    step(),
    step(1),
    Boxed((say(*bold("Optimum: "), Math(r"x^* = \left(\frac{1}{2},\, 3\right)")), formula("z = -11"))),
    Heading(("Úloha 2",)),
    formula(*FORMULAS),
    Items((("a)", text("Sestavte model. " * 9)), ("b)", text("Vektor ", Math(maths.column([1, 2])), " a dál.")))),
    Paragraph(("Drobná poznámka.",), small=True),
    FIGURE,
    tableau(22),
    formula(" + ".join(f"{j} x_{{{j}}}" for j in range(1, 25))),
    grid([[Cell()] * 5] * 3, "ccccc")._replace(cell_size=(1.4, 0.9)),
    grid([[cell(r"\dfrac{1}{2}"), cell(MATRIX)], [Cell(("[a]",)), cell(r"\frac{1}{2}", "pivot")]], "cc"),
    long_table(2)._replace(long=False),
    Space(2),
    EVERY_SYMBOL,
    Heading(("Výsledky",)),
    long_table(40),
)
