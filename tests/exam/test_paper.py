import unicodedata
from decimal import Decimal
from io import BytesIO

import pytest
from pypdf import PdfReader

from exam.papers import FOREIGN, LATIN, LINKED, SEED, exam
from render.samples import page_texts
from simplexam.document.blocks import Grids, Heading, Items, Paragraph, Space, Table, walk
from simplexam.exam.grading.answers import answers_document
from simplexam.exam.paper.sections import documents, even_pages, sheet_section, teacher_sections
from simplexam.exercises.registry import NAMES
from simplexam.model.errors import InputError
from simplexam.publish.record import Student
from simplexam.render.latex.source import latex_file, to_latex
from simplexam.render.pdf import choose_engine, compile_pdf, page_counts
from simplexam.render.unicode import plain

TWO = [{"kind": "primal"}, {"kind": "two-phase", "points": "1.5"}]
LONG = "\n".join(f"{i}. Pište čitelně a každý krok zdůvodněte." for i in range(1, 60))


def duplex_pages(record):
    return even_pages([sheet_section(record, variant) for variant in record.variants])


def packed(text):
    return "".join(unicodedata.normalize("NFC", text).split())


def blocks(record, kind, variant=0):
    return [b for b in walk(sheet_section(record, record.variants[variant]).blocks) if isinstance(b, kind)]


def test_a_sheet_has_its_head_its_name_and_the_variant_on_every_page(engine):
    record = exam(TWO, duplex=True, room="grids")
    pdf = compile_pdf(documents(record)[0], engine)
    pages, each = list(map(packed, page_texts(pdf))), duplex_pages(record)
    assert page_counts(pdf) == [each] * 3 and each % 2 == 0
    for text in ("Zápočtový test", "Vysoká škola", "14. ledna 2027", "90 minut", "Celkem", "11,5", "kalkulačka"):
        assert packed(text) in pages[0]
    assert all(f"Varianta{'ABC'[i // each]}" in page for i, page in enumerate(pages))
    assert "příjmení:RůženaŠťastnáOsobníčíslo:007" in pages[0]
    assert r"příjmení:\input{x}A&B_#1%Osobníčíslo:A&B_#1%" in pages[each]
    assert "příjmení:Osobníčíslo:Úloha" in pages[2 * each]
    assert str(SEED) not in "".join(pages) + str(PdfReader(BytesIO(pdf)).metadata)


def test_names_beyond_pdflatex_print_in_every_file(latex):
    students = [*FOREIGN, Student(None, unicodedata.normalize("NFD", "Řehoř Ďáblík"))]
    record = exam(students=students)
    printed = list(map(latex_file, [*documents(record), answers_document(record)]))
    with pytest.raises(InputError, match="Nguyễn Thị Phượng"):
        choose_engine("latex", printed)
    for document, *_ in printed:
        text = packed("".join(page_texts(compile_pdf(document, choose_engine("auto", printed).engine))))
        assert all(packed(student.name) in text for student in students)


@pytest.mark.parametrize("appearance", [{"paper": "letter", "font_size": 12}, {"font_size": 10}])
def test_duplex_holds_where_variants_differ_in_length(engine, appearance):
    record = exam(TWO, LATIN[:2], appearance=appearance, duplex=True, instructions=LONG)
    first, second = record.variants
    record = record._replace(variants=(first._replace(tasks=first.tasks[:1]), second._replace(tasks=second.tasks * 2)))
    pdf = compile_pdf(documents(record)[0], engine)
    assert page_counts(pdf) == [duplex_pages(record)] * 2
    assert packed("".join(page_texts(pdf))).count("Pištečitelně") == 2 * 59


def test_a_template_with_less_room_changes_no_page_count_and_loses_nothing(engine, tmp_path):
    for suffix, gap in (("tex", r"\vspace*{17cm}"), ("typ", "#v(17cm)")):
        page = f'<% extends "page.{suffix}.j2" %><% block heading %>{gap}\n\n<< super() >><% endblock %>'
        (tmp_path / f"sheet.{suffix}.j2").write_text(page)
    record = exam(TWO, LATIN[:1], duplex=True)
    pdf = compile_pdf(documents(record)[0], engine, templates=tmp_path)
    assert page_counts(pdf) == [duplex_pages(record)] == [2]
    assert "zapodmínek" in packed(page_texts(pdf)[0])


def test_one_variant_alone_is_the_same_sheet():
    record = exam(TWO, duplex=True)
    alone = documents(record._replace(variants=record.variants[1:2]), min_pages=6)[0]
    assert alone.sections == documents(record)[0].sections[1:2] and alone.page.min_pages == 6


def test_grids_suffice_and_do_not_tell_the_number_of_steps():
    counts = set()
    for shape in [{"kind": "primal", "pivots": k} for k in (1, 2, 3, 4)] + [{"outcome": "mixed"}]:
        record = exam([shape], [None] * 5, room="grids")
        for i, variant in enumerate(record.variants):
            count = sum(row.copies for row in blocks(record, Grids, i))
            assert count >= len(variant.tasks[0].exercise.trace.tableaux)
            counts.add(count)
    assert counts == {6}
    finishing = [exam([{"kind": "read-tableau", "pivots": k}], [None], room="grids") for k in (0, 3)]
    assert [sum(row.copies for row in blocks(record, Grids)) for record in finishing] == [6, 6]
    cycling = exam([{"outcome": "cycling"}], [None], room="grids")
    assert sum(row.copies for row in blocks(cycling, Grids)) >= len(
        cycling.variants[0].tasks[0].exercise.trace.tableaux
    )


def test_room_is_as_asked():
    assert not blocks(exam(room="none"), Space | Grids)
    assert blocks(exam(room="space"), Space) and not blocks(exam(room="space"), Grids)
    assert blocks(exam([{"kind": "lu"}], room="grids"), Space | Grids) == blocks(exam([{"kind": "lu"}]), Space)


def test_points_take_czech_plurals_and_may_be_missing():
    record = exam([{"kind": "primal", "points": points} for points in ("1", "3", "5", "1.5", "2.0", "20", None)])
    notes = [plain(heading.note).replace("\u00a0", " ") for heading in blocks(record, Heading)]
    assert notes == ["1 bod", "3 body", "5 bodů", "1,5 bodu", "2 body", "20 bodů", ""]
    assert "bod" not in to_latex(documents(exam([{"kind": "primal", "points": None}]))[0]).split("begin{document}")[1]


def test_each_part_shows_its_points():
    (parts,) = blocks(exam([LINKED], [None]), Items)
    ends = [packed(plain(text)).rpartition("(")[2] for _, text in parts.items]
    assert ends == ["3body)", "5bodů)", "1,5bodu)", "2,5bodu)"]


def test_instructions_keep_their_lines_but_not_their_wrapping():
    record = exam(instructions="One long\n  sentence.\nTwo:\na) **x**\n\nthree", aids="")
    assert [plain(p.text) for p in blocks(record, Paragraph)][:4] == ["One long sentence.", "Two:", "a) **x**", "three"]


def test_the_key_has_a_bookmark_per_variant_and_a_scheme_per_problem(engine):
    record = exam(TWO)
    outline = PdfReader(BytesIO(compile_pdf(documents(record)[1], engine))).outline
    assert [entry.title for entry in outline][::2] == ["Varianta A · Růžena Šťastná (007)", "Varianta C"]
    tables = [block for block in teacher_sections(record, record.variants[0])[0].blocks if isinstance(block, Table)]
    columns = [[plain(row[-1].text) for row in t.rows[1:]] for t in tables if plain(t.rows[0][0].text) == "Bodování"]
    assert [column[-1] for column in columns] == ["10", "1,5"]
    assert [sum(Decimal(p.replace(",", ".")) for p in column[:-1]) for column in columns] == [10, Decimal("1.5")]


def test_every_kind_fits_the_planned_pages(engine):
    record = exam([{"kind": name} for name in NAMES], [None], duplex=True, room="grids")
    sheet, answers = documents(record)[0], answers_document(record)
    pdf = compile_pdf(sheet, engine)
    assert page_counts(pdf) == [duplex_pages(record)]
    assert packed("".join(page_texts(pdf))).count("10bodů") == len(NAMES)
    assert f"A{len(NAMES)}" in packed("".join(page_texts(compile_pdf(answers, engine))))
