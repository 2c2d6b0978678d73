import json
import re
import struct
import xml.etree.ElementTree as ET
import zlib
from base64 import b64decode
from collections import Counter
from io import BytesIO

import pytest
from pypdf import PdfReader

import simplexam
from exams import SMALL, built, column, contents, warnings
from simplexam import InputError

QUESTION = """[[problem]]
points = 3
text = 'Show that $\\{x \\mid Ax \\le b\\}$ is *convex*, for $5.'
solution = 'Take a combination.'
"""
PICTURED = "[[problem]]\npoints = 2\ntext = 'Describe it.'\npicture = 'p.png'\n"


def png(width, height):
    def chunk(name, body):
        return struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))

    head, rows = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0), zlib.compress(bytes((width + 1) * height))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", head) + chunk(b"IDAT", rows) + chunk(b"IEND", b"")


def read(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_the_sheet_has_the_question_and_only_the_key_its_answer(tmp_path, engine):
    (tmp_path / "p.png").write_bytes(png(40, 10))
    run, record = built(tmp_path, QUESTION + PICTURED, engine=engine, variants=2)
    sheet, key = read(run.folder / "sheet.pdf"), read(run.folder / "key.pdf")
    assert sheet.count("for $5.") == key.count("for $5.") == key.count("Take a combination.") == 2
    assert "combination" not in sheet and not warnings(run)
    assert any(page.images.keys() for page in PdfReader(BytesIO((run.folder / "sheet.pdf").read_bytes())).pages)
    assert [(one["problem"], one["points"]) for one in record["variants"][0]["exercises"]] == [(None, "3"), (None, "2")]


@pytest.mark.parametrize(("size", "page"), [(11, 0), (20, 1)])
def test_a_tall_picture_leaves_no_first_page_empty(tmp_path, engine, size, page):
    (tmp_path / "p.png").write_bytes(png(10, 25))
    run, _ = built(tmp_path, f"font_size = {size}\n{PICTURED}picture_width = 8\n{SMALL}", engine=engine, variants=1)
    pages = PdfReader(run.folder / "sheet.pdf").pages
    assert "Describe it." in pages[0].extract_text() and pages[page].images.keys()
    assert len(PdfReader(run.folder / "grading.pdf").pages) == 1


def test_a_grid_leaves_no_first_page_empty(tmp_path):
    run, _ = built(tmp_path, "font_size = 16\n[[problem]]\nkind = 'graphical'\npoints = 5", variants=1)
    assert "Solve graphically" in (run.folder / "sheet.tex").read_text().split("\\end{leaf}")[0]


def test_another_language_leaves_a_question_with_a_note(tmp_path):
    run, _ = built(tmp_path, QUESTION, lang="cs")
    assert "Your own text is not translated: questions." in run.notes


def test_a_warning_names_a_table_of_spaces(tmp_path):
    run, _ = built(tmp_path, "[[problem]]\ntext = '''\nS  3  4\nT  5  6'''")
    assert "spaces or tabs in the text" in warnings(run)[0]


def test_a_record_holds_a_picture_once_and_needs_no_file(tmp_path):
    (tmp_path / "p.png").write_bytes(png(40, 10))
    run, record = built(tmp_path, PICTURED + "picture_width = '8 cm'\n", variants=3, moodle=True)
    ((name, encoded),) = record["pictures"].items()
    assert column(record, 0)[2]["data"]["picture"] == {"file": name, "width": "8", "height": "2"}
    (tmp_path / "p.png").unlink()
    again = simplexam.rebuild(run.folder, out=tmp_path / "again", engine="none", moodle=True, jobs=1)
    assert contents(again.folder) == contents(run.folder)
    (file,) = ET.parse(run.folder / "moodle.xml").iter("file")
    assert (file.get("name"), b64decode(file.text)) == (name, b64decode(encoded))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"pictures": {"picture-', '"pictures": {"../picture-'),
        ('"pictures"', '"other"'),
        ('"file": "', '"file": "}\\\\input{'),
        ('"width": "12', '"width": "1200'),
        ('"space": "9', '"space": "-1'),
        ('"Describe it."', '""'),
        ("Describe it.", "$\\\\input x$"),
    ],
)
def test_an_edited_record_is_refused(tmp_path, old, new):
    (tmp_path / "p.png").write_bytes(png(40, 10))
    path = built(tmp_path, PICTURED, variants=1)[0].folder / "record.json"
    simplexam.rebuild(path, out=tmp_path / "sound", engine="none")
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match="damaged"):
        simplexam.rebuild(path, out=tmp_path / "again", engine="none")


def test_questions_are_dealt_among_drawn_problems(tmp_path):
    spec = SMALL + "space = 4\nalternatives = [{ text = 'One?' }, { text = 'Two?' }, { sense = 'max' }]"
    run, record = built(tmp_path, spec, variants=9, moodle=True)
    assert Counter(one["data"].get("text") for one in column(record)) == {"One?": 3, "Two?": 3, None: 3}
    assert not warnings(run) and {one.get("space") for one in column(record)} == {"4", None}
    kinds = Counter(question.get("type") for question in ET.parse(run.folder / "moodle.xml").iter("question"))
    assert kinds == {"category": 1, "essay": 6, "cloze": 3}


def test_a_corrected_model_answer_changes_nothing_else(tmp_path):
    _, before = built(tmp_path, SMALL + QUESTION)
    run, after = built(tmp_path, SMALL + QUESTION.replace("a combination", "two points") + "space = 3\n")
    assert column(before) == column(after) and "Take two points." in (run.folder / "key.tex").read_text()
    with pytest.raises(InputError, match="different run"):
        built(tmp_path, SMALL + QUESTION.replace("convex", "closed"))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("text = '$\\input{x}$'", r"line 2, problem 1, text: .*unknown command \\input"),
        ("text = 'a'\nsolution = '$$\\def$$'", r"line 3, problem 1, solution: .*unknown command \\def"),
        ("text = ' '", "empty"),
        ("text = 'State Farkas' lemma.'", "apostrophe between three"),
        ("kind = 'text'", "write the question itself"),
        ("alternatives = ['Define a vertex.']", "as { text = "),
        ("solution = 'a'", "only with text"),
        ("text = 'a'\nkind = 'dual'", "kind: this does not go with text"),
        ("text = 'a'\nspace = 99", "centimetres from 0 to 50"),
        ("text = 'a'\npicture = 'exam.toml'", "picture: this is not a PNG"),
        ("text = 'a'\npicture = 'cut.png'", "picture: the picture cannot be read"),
        ("text = 'a'\npicture = 'html.svg'", "picture: this SVG keeps its labels"),
        pytest.param("text = '''" + "a\n" * 5001 + "'''", "at most 10,000", id="long"),
    ],
)
def test_a_mistake_is_named(tmp_path, keys, message):
    (tmp_path / "cut.png").write_bytes(png(40, 10)[:45])
    label = '<foreignObject width="9" height="9"><div xmlns="http://www.w3.org/1999/xhtml">5</div></foreignObject>'
    (tmp_path / "html.svg").write_text(f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{label}</svg>')
    with pytest.raises(InputError, match=message):
        built(tmp_path, "[[problem]]\n" + keys)


def test_tex_outside_a_formula_is_text_with_a_warning(tmp_path):
    run, _ = built(tmp_path, "[[problem]]\ntext = '\\input{x}'")
    assert "\\input{x} in the text" in warnings(run)[0]
    assert "\\input" not in (run.folder / "sheet.tex").read_text()


def test_tex_outside_a_formula_of_the_instructions_gets_a_warning(tmp_path):
    run, _ = built(tmp_path, "instructions = 'Use a \\textbf{pen}.'\n" + SMALL, variants=1)
    assert "\\textbf{pen}. in the instructions" in warnings(run)[0]


def test_instructions_take_formulas_except_in_format_1(tmp_path):
    run, record = built(tmp_path, "instructions = 'Let $x_1$ cost $5.'\n" + SMALL, variants=1)
    assert re.search(r"Let \$x_\{1\}\$ cost \\\$5\.", (run.folder / "sheet.tex").read_text())
    (tmp_path / "old.json").write_text(json.dumps(record | {"format": 1}))
    old = simplexam.rebuild(tmp_path / "old.json", out=tmp_path / "old", engine="none")
    assert r"Let \$x\_1\$ cost \$5." in (old.folder / "sheet.tex").read_text()
