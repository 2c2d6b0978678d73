import re
import struct
import unicodedata
import zlib
from io import BytesIO

import pytest
from pypdf import PdfReader

from render.measures import past_the_margin
from render.samples import FORMULAS, GALLERY, SYSTEM, document, keep, long_table, page_texts, say, step, tableau
from simplexam.document import maths
from simplexam.document.blocks import (
    Boxed,
    Cell,
    Heading,
    Items,
    Paragraph,
    Section,
    SheetPage,
    Space,
    Table,
    formula,
    grid,
)
from simplexam.document.text import Math
from simplexam.model.errors import CompileError, InputError
from simplexam.render.latex import run
from simplexam.render.latex.source import latex_file, to_latex
from simplexam.render.latex.text import settable
from simplexam.render.pdf import choose_engine, compile_pdf, page_counts, tex_status
from simplexam.render.typst import run as typst_run
from simplexam.render.typst.fonts import covered
from simplexam.render.typst.source import typst_sections

AWKWARD = ["A&B_#1%", r"\input{x}", "a--b---c", "\"q\"'r'`s`", "<<a>>|b,,c", "?`!`", "~^$x$", "*b*_i_@r//c", "[1]#x;"]
FOREIGN = ["Nguyễn Thị Phượng", "Олександр Їжакевич"]
CM = 72 / 2.54


def read(engine, *blocks, **page):
    return page_texts(compile_pdf(document(*blocks, **page), engine))


def packed(text):
    return "".join(text.split())


def positions(pdf):
    """Where each piece of text starts, in points from the lower left corner."""
    found = []

    def visit(text, cm, tm, *_):
        if text.strip():
            found.append((tm[4] * cm[0] + cm[4], tm[5] * cm[3] + cm[5]))

    for page in PdfReader(BytesIO(pdf)).pages:
        page.extract_text(visitor_text=visit)
    return found


@pytest.mark.parametrize(("lang", "paper", "size"), [("cs", "a4", 11), ("en", "letter", 12)])
def test_every_kind_of_block_is_set_within_the_margins(engine, lang, paper, size):
    pdf = compile_pdf(document(*GALLERY, lang=lang, paper=paper, font_size=size), engine)
    text = packed("".join(page_texts(pdf)))
    for expected in ("Zápočtový test", "10 bodů", "Příliš žluťoučký kůň", "česko-anglicky", "optimum", "židle", "1,5"):
        assert packed(expected) in text
    width = float(PdfReader(BytesIO(pdf)).pages[0].mediabox.width)
    assert round(width) == {"a4": 595, "letter": 612}[paper]
    assert all(2 * CM - 1 < x < width - 2 * CM + 1 for x, _ in positions(pdf))


def test_tables_and_formulas_of_any_width_stay_within_the_margins(engine):
    wide = [tableau(columns) for columns in range(9, 19)]
    wide += [formula(" + ".join(["12 M_{10}"] * terms)) for terms in range(8, 14)]
    wide += [grid([[Cell(("Wm" * 4,))] * 12] * 3, "l" * 11 + last)._replace(long=True) for last in "lp"]
    wide += [grid([[Cell(("Wm" * 4,))] * 12] * 3, "l" * 11 + "p"), Boxed((tableau(20),))]
    assert all(2 * CM - 1 < x < 19 * CM for x, _ in positions(compile_pdf(document(*wide), engine)))


def test_text_prints_as_typed_wherever_it_stands(engine):
    blocks = []
    for text in AWKWARD:
        cells = [[Cell(("head",))], [Cell((text,))]]
        blocks += [
            Heading((text,), 2),
            say(text),
            Items(((text, (text,)),)),
            grid(cells, "l"),
            say(Math(maths.words(text))),
        ]
    printed = packed("".join(read(engine, *blocks)))
    assert {text: printed.count(text) for text in AWKWARD} == dict.fromkeys(AWKWARD, 6)


def test_title_label_and_bookmark_are_text_too(engine):
    text = r"Č (A&B_#1%) \x"
    doc = document()._replace(title=text, sections=(Section(text, (say("."),), ((text,),), text, text),))
    reader = PdfReader(BytesIO(compile_pdf(doc, engine)))
    assert packed(reader.pages[0].extract_text()).count(packed(text)) == 3
    assert [entry.title for entry in reader.outline] == [text]
    assert {key: value for key, value in reader.metadata.items() if value and key != "/Trapped"} == {"/Title": text}
    assert reader.xmp_metadata is None


def test_decomposed_accents_and_control_characters(engine):
    name = "Šťastná Růžena"
    assert packed(name) in packed(read(engine, say(unicodedata.normalize("NFD", name), "\n\n\u202e"))[0])


def test_pdflatex_sets_every_character_that_it_is_trusted_with(latex):
    characters = [c for c in map(chr, range(0x2800)) if settable(c)]
    assert len(characters) > 350
    assert "ž" in read(latex, say(" ".join(characters)))[0]


def test_typst_sets_vietnamese_and_cyrillic_from_its_own_fonts():
    doc = document(*map(say, FOREIGN), Heading(tuple(FOREIGN)), say("".join(filter(settable, map(chr, range(0x2800))))))
    assert not typst_run.needs_system_fonts(typst_sections(doc), doc.title)
    assert covered("".join(filter(settable, map(chr, range(0x2800)))), system=False)
    printed = packed(page_texts(compile_pdf(doc, "typst"))[0])
    assert [printed.count(packed(name)) for name in FOREIGN] == [2, 2]


def test_a_character_in_no_font_is_refused():
    with pytest.raises(CompileError, match=r"U\+10FFFD of 'Jan"):
        compile_pdf(document(say("Jan \U0010fffd")), "typst")


def test_a_step_stays_with_its_tableau_and_a_heading_with_what_follows(engine):
    followers = [step(), say("Text."), Boxed((say("Text."),)), long_table(3), keep(*[say("Text.")] * 60), SYSTEM]
    sections = tuple(
        Section("", (say("Top."), Space(tenths / 10), Heading(("Task",)), Heading(("Part",), 2), follower))
        for tenths in range(165, 246, 8)
        for follower in followers
    )
    pages = page_texts(compile_pdf(document()._replace(sections=sections), engine))
    assert any("Task" in page and "Top" not in page for page in pages)
    for page in pages:
        assert ("Task" in page) == ("Part" in page)
        assert "Part" not in page or re.search("Part.*(Krok|Text|row0|podmínek)", page, re.DOTALL)
        assert ("Krok" in page) == ("R4" in packed(unicodedata.normalize("NFKC", page)))


@pytest.mark.parametrize("wrap", [lambda blocks: keep(*blocks), Boxed])
def test_what_is_taller_than_a_page_breaks_or_shrinks(engine, wrap):
    lines = tuple(say(f"line{i}.") for i in range(90))
    pdf = compile_pdf(document(wrap(lines), long_table(70, "lcl")._replace(long=False)), engine)
    printed = packed("".join(page_texts(pdf)))
    assert all(f"line{i}." in printed for i in range(90)) and "row69." in printed
    assert all(0.8 * CM < y < 28.5 * CM for _, y in positions(pdf))


def test_a_long_table_repeats_its_head_and_loses_no_row(engine):
    pages = read(engine, long_table(270))
    assert len(pages) > 5 and all("Pivoty" in page for page in pages)
    assert re.findall(r"row(\d+)\.", packed("".join(pages))) == [str(i) for i in range(270)]


@pytest.mark.parametrize(
    ("page", "counts"),
    [({}, [1, 3, 2]), ({"min_pages": 2}, [2, 3, 2]), ({"duplex": True}, [2, 4, 2]), ({"min_pages": 4}, [4, 4, 4])],
)
def test_sections_are_counted_padded_and_bookmarked(engine, page, counts, monkeypatch):
    monkeypatch.setattr(typst_run, "CHUNK_WEIGHT", 20)
    sections = tuple(
        Section("Test", (SheetPage((say("x"),)),) * used, label=f"Label{name}", bookmark=name)
        for name, used in zip("ABC", (1, 3, 2), strict=True)
    )
    pdf = compile_pdf(document(**page)._replace(sections=sections), engine)
    assert page_counts(pdf) == counts
    feet = [re.search(r"Label\w\d", packed(text))[0] for text in page_texts(pdf)]
    assert feet == [f"Label{name}{i + 1}" for name, count in zip("ABC", counts, strict=True) for i in range(count)]
    reader = PdfReader(BytesIO(pdf))
    marks = [(entry.title, reader.get_destination_page_number(entry)) for entry in reader.outline]
    assert marks == [("A", 0), ("B", counts[0]), ("C", counts[0] + counts[1])]


def test_the_same_document_gives_the_same_bytes(engine):
    doc = document(step(), formula(*FORMULAS))
    assert compile_pdf(doc, engine) == compile_pdf(doc, engine)


def test_a_logo_needs_no_template(engine):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 2, 1, 8, 0, 0, 0, 0))
    png = b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(b"\0\0\x80")) + chunk(b"IEND", b"")
    doc = document(say("x"), logo="my_logo.png")
    pdf = compile_pdf(doc, engine, assets={"my_logo.png": png})
    assert len(PdfReader(BytesIO(pdf)).pages[0]["/Resources"]["/XObject"]) == 1
    with pytest.raises(CompileError, match="my_logo"):
        compile_pdf(doc, engine)


def test_a_tex_failure_names_its_cause(latex):
    doc = document(say("x"))
    with pytest.raises(CompileError, match=r"key\.tex, line \d+: Undefined control sequence.*nonesuch"):
        compile_pdf(doc, latex, tex=to_latex(doc).replace(r"\end{document}", r"\nonesuch\end{document}"))


def test_tex_is_stopped_at_the_time_limit(latex, monkeypatch):
    monkeypatch.setattr(run, "_SECONDS", 0.3)
    with pytest.raises(CompileError, match="did not finish"):
        compile_pdf(document(), latex, tex=r"\def\a{\a}\a")


def test_tex_runs_without_shell_escape(latex):
    tex = r"\documentclass{article}\begin{document}escape=\the\pdfshellescape\end{document}"
    assert "escape=0" in page_texts(compile_pdf(document(), latex, tex=tex))[0]


def chosen(requested, documents):
    return choose_engine(requested, map(latex_file, documents))


def test_auto_prefers_latex_unless_a_name_is_beyond_it(latex):
    assert chosen("auto", [document(*GALLERY)]).engine == "latex"
    for name in FOREIGN:
        documents = [document(), document(grid([[Cell((Math(maths.words(name)),))]], "l"))]
        engine, reason = chosen("auto", documents)
        assert engine == "typst" and re.fullmatch(rf"pdflatex cannot set [ễО] \(U\+\w{{4}}\) in '{name}'", reason)
        with pytest.raises(InputError, match=name):
            chosen("latex", documents)
        assert name in to_latex(documents[1])


def test_a_missing_package_is_named(latex, monkeypatch):
    monkeypatch.setattr(run, "FIGURE_PACKAGE", "nonesuch.sty")
    assert chosen("auto", [document()]).engine == "latex"
    assert chosen("auto", [document(*GALLERY)]) == ("typst", "the installed LaTeX lacks nonesuch.sty")
    assert tex_status().missing == ("nonesuch.sty",)


def test_without_tex(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert chosen("auto", [document()]) == ("typst", "pdflatex is not installed")
    assert chosen("none", [document()]).engine == "none"
    assert not tex_status().complete
    with pytest.raises(CompileError, match="pdflatex is not installed"):
        chosen("latex", [document()])


def test_formulas_in_a_row_run_on_to_the_next_page(engine):
    pdf = compile_pdf(document(say("So"), *(formula(rf"x = \frac{{{k}}}{{2}}") for k in range(60))), engine)
    assert page_counts(pdf)[0] > 1 and past_the_margin(pdf) == []


def test_measuring_a_table_with_a_long_word_leaves_no_complaint(latex, tmp_path):
    row = (Cell(("Jednoznačnost optima, případně další řešení a ještě několik slov",)),) * 2
    run.run(to_latex(document(Table((row,), "pp"))), "key", tmp_path)
    assert b"Overfull" not in (tmp_path / "key.log").read_bytes()


def test_a_formula_that_cannot_break_goes_to_the_next_line(latex, tmp_path):
    inequality = Math(r"4 x_1 + 7 x_2 + 9 x_3 \le -16")
    lines = [Paragraph(("m" * length + " a b c\u00a0", inequality, " d")) for length in range(30, 46)]
    run.run(to_latex(document(*lines)), "key", tmp_path)
    assert b"Overfull" not in (tmp_path / "key.log").read_bytes()
