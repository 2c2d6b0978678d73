from io import BytesIO

import numpy as np
import pytest
from pypdf import PdfReader

from render.measures import pictures
from render.samples import SYSTEM, document, page_texts, tableau
from simplexam.document.blocks import Cell, Keep, Table, cell, grid
from simplexam.document.text import bold
from simplexam.render.pdf import compile_pdf
from simplexam.render.typst import source
from simplexam.render.typst.tables import has_even_rows

LOW = ["B^{-1}", r"-\frac{12}{7}", "R_1'", r"\bar{b}", r"\sum x", r"y^\top", r"\text{mez}"]
TALL = [r"\dfrac{1}{2}", r"\frac{x_1}{2}", r"\begin{pmatrix} 1 \\ 2 \end{pmatrix}", "2^{2^2}", "y^{(k)}", r"\sum_i x"]
SCATTERED = grid(
    [
        [Cell((), "line"), Cell(bold("a\\")), cell("1", "line"), Cell()],
        [Cell(), Cell(), cell("-2"), Cell()],
        [cell("3", "line"), Cell(('"',), "pivot"), cell(r"\frac{1}{2}", "pivot"), Cell()],
    ],
    "lcrl",
)


def beside_numbers(formulas):
    return Table(tuple((cell(tex), cell(str(k))) for k, tex in enumerate(formulas)), "lr")


def baselines(key):
    found = []
    page = PdfReader(BytesIO(compile_pdf(key, "typst"))).pages[0]
    page.extract_text(visitor_text=lambda text, cm, tm, *_: found.append((text, round(tm[5] * cm[3] + cm[5], 1))))
    return found


@pytest.mark.parametrize(("role", "size"), [("key", 11), ("grading", 9), ("key", 20)])
def test_a_table_of_lines_looks_like_the_grid(role, size, monkeypatch):
    tables = [tableau(), tableau(22), SYSTEM, SCATTERED, beside_numbers(LOW)]
    assert all(map(has_even_rows, tables))
    key = document(font_size=size)._replace(role=role)
    blocks = [*tables, Keep((tableau(3), tableau(9)), 2)]
    key = key._replace(sections=tuple(key.sections[0]._replace(blocks=(block,)) for block in blocks))
    lined = compile_pdf(key, "typst")
    monkeypatch.setattr(source, "has_even_rows", lambda table: False)
    gridded = compile_pdf(key, "typst")
    assert lined != gridded
    pairs = zip(pictures(lined), pictures(gridded), strict=True)
    assert max(np.count_nonzero(abs(ours.astype(int) - theirs) > 20) for ours, theirs in pairs) < 10


@pytest.mark.parametrize("tex", ["y_j^k", r"\text{Žj}"])
def test_a_low_formula_does_not_push_its_column_down(tex):
    """These are a hair higher than a row of a tight table."""
    table = Table(((cell(tex), cell("1")),) * 20 + ((cell("777"), cell("888")),), "rr", tight=True)
    assert len({height for text, height in baselines(document(table)) if "777" in text or "888" in text}) == 1


@pytest.mark.parametrize("tex", TALL)
def test_a_tall_cell_needs_a_grid(tex):
    assert not has_even_rows(beside_numbers(["x", tex]))


def test_a_table_on_the_sheet_is_read_by_rows():
    sheet = document(grid([[cell("11"), cell("12")], [cell("21"), cell("22")]], "rr"))._replace(role="sheet")
    assert "11122122" in "".join(page_texts(compile_pdf(sheet, "typst"))[0].split())
