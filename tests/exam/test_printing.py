import json
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader, PdfWriter

from exams import SMALL, built, contents, spec_file
from simplexam import CompileError, rebuild
from simplexam.cli import main
from simplexam.exam.grading.answers import answers_document
from simplexam.exam.paper import sections
from simplexam.exam.spec.load import load_spec
from simplexam.exam.spec.starters import STARTERS
from simplexam.publish.record import record_data, record_from_json
from simplexam.render.latex.source import to_latex
from simplexam.render.pdf import page_counts
from simplexam.render.typst import run as typst_run

LONGER = {
    "tex": r'<% if "B" in section.label %>\null\newpage\null\newpage<% endif %>',
    "typ": '<% if "B" in section.label %>x#pagebreak()x#pagebreak()<% endif %>',
}


def command(monkeypatch, *arguments):
    monkeypatch.setattr(sys, "argv", ["simplexam", *arguments])
    with pytest.raises(SystemExit) as stop:
        main()
    return stop.value.code


def own_heading(folder, suffix, heading):
    (folder / "appearance").mkdir(exist_ok=True)
    text = f'<% extends "page.{suffix}.j2" %>\n<% block heading %>\n{heading}\n<< super() >>\n<% endblock %>\n'
    return spec_file(folder / "appearance", text, f"sheet.{suffix}.j2").parent


def test_files_set_in_pieces_equal_those_set_whole(tmp_path):
    text = "duplex = true\n" + SMALL + '[[problem]]\nkind = "graphical"\npoints = 1'
    run, _ = built(tmp_path, text, students=["Jan Novák", "Олена Коваль"])
    record = record_from_json(record_data(run.folder / "record.json"), "record")
    for document in (*sections.documents(record), answers_document(record)):
        assert (run.folder / f"{document.role}.tex").read_text(encoding="utf-8") == to_latex(document)


def test_a_name_beyond_pdflatex_turns_to_typst_or_is_named(tmp_path, latex):
    names = ["Jan Novák", "Nguyễn Thị Hương"]
    run, _ = built(tmp_path, SMALL, students=names, engine=latex)
    assert any(note.startswith("Warning: pdflatex cannot set the name of Nguyễn Thị Hương") for note in run.notes)
    assert built(tmp_path, SMALL, students=names, engine="auto")[0].engine == "typst"


def test_duplex_pads_to_a_sheet_that_a_template_made_longer(tmp_path, engine):
    for suffix, heading in LONGER.items():
        appearance = own_heading(tmp_path, suffix, heading)
    run, _ = built(tmp_path, SMALL, duplex=True, templates=appearance, engine=engine)
    assert page_counts((run.folder / "sheet.pdf").read_bytes()) == [4, 4]
    again = rebuild(run.folder, out=tmp_path / "again", engine="none")
    assert (again.folder / "sheet.tex").read_bytes() == (run.folder / "sheet.tex").read_bytes()


def test_with_own_templates_a_refusal_still_names_the_flags(tmp_path, monkeypatch, capsys):
    run, _ = built(tmp_path, SMALL)
    options = "--seed", "8", "--engine", "none", "--templates", str(own_heading(tmp_path, "tex", "x"))
    assert command(monkeypatch, "exam", str(tmp_path / "exam.toml"), "--out", str(run.folder), *options)
    assert "add --force" in capsys.readouterr().err


def test_duplex_that_cannot_be_kept_is_not_printed(tmp_path):
    page = "<< setup >>\n<% for section in sections %>\n<< section.begin >>\nx\n<% endfor %>\n"
    (tmp_path / "appearance").mkdir()
    spec_file(tmp_path / "appearance", page, "sheet.typ.j2")
    with pytest.raises(CompileError, match=r"section\.end"):
        built(tmp_path, SMALL, variants=1, duplex=True, templates=tmp_path / "appearance", engine="typst")
    assert not list(tmp_path.rglob("*.pdf"))


def test_a_failed_engine_leaves_the_earlier_run_whole(tmp_path):
    run, _ = built(tmp_path, SMALL)
    before = contents(run.folder)
    with pytest.raises(CompileError, match="failed"):
        built(tmp_path, SMALL, variants=3, engine="typst", templates=own_heading(tmp_path, "typ", "#nothing()"))
    after = contents(run.folder)
    assert {name: after[name] for name in after if not name.startswith("failed/")} == before
    assert "failed/sheet.tex" in after


def test_the_record_keeps_the_logo(tmp_path, engine):
    logo = PdfWriter()
    logo.add_blank_page(40, 40)
    logo.write(tmp_path / "znak #1.pdf")
    run, _ = built(tmp_path, 'logo = "znak #1.pdf"\n' + SMALL, variants=1)
    image = (tmp_path / "znak #1.pdf").read_bytes()
    (tmp_path / "znak #1.pdf").unlink()
    again = rebuild(run.folder, out=tmp_path / "again", engine=engine)
    assert (again.folder / "logo.pdf").read_bytes() == image
    assert b"/Form" in (again.folder / "sheet.pdf").read_bytes()


@pytest.mark.parametrize("starter", STARTERS)
def test_each_starter_builds_and_both_languages_ask_the_same(tmp_path, monkeypatch, starter):
    monkeypatch.chdir(tmp_path)
    for lang in ("cs", "en"):
        assert command(monkeypatch, "init", f"{lang}.toml", "--starter", starter, "--lang", lang) == 0
    czech, english = load_spec(Path("cs.toml")), load_spec(Path("en.toml"))
    asked = [[(e.points, [one.order for one in e.alternatives]) for e in spec.entries] for spec in (czech, english)]
    assert asked[0] == asked[1]
    assert (czech.appearance.lang, english.appearance.lang) == ("cs", "en") and czech.seed != english.seed
    assert command(monkeypatch, "exam", "cs.toml", "--variants", "1", "--seed", "3", "--engine", "none") == 0
    record = json.loads(Path("output/cs-3/record.json").read_bytes())
    assert len(record["variants"][0]["exercises"]) == len(czech.entries)


def test_init_never_overwrites_unasked(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert command(monkeypatch, "init") == command(monkeypatch, "init", "--templates") == 0
    before = contents(tmp_path)
    assert {"exam.toml", "page-templates/page.tex.j2", "page-templates/page.typ.j2"} <= set(before)
    assert command(monkeypatch, "init") == command(monkeypatch, "init", "--templates") == 2
    assert "exam.toml exists already" in capsys.readouterr().err
    assert contents(tmp_path) == before
    assert command(monkeypatch, "init", "--force") == 0
    assert contents(tmp_path) != before


def test_copied_templates_change_nothing_until_edited(tmp_path, monkeypatch):
    assert command(monkeypatch, "init", "--templates", str(tmp_path / "appearance")) == 0
    plain, copied = built(tmp_path, SMALL, "a")[0], built(tmp_path, SMALL, "b", templates=tmp_path / "appearance")[0]
    assert (plain.folder / "sheet.tex").read_bytes() == (copied.folder / "sheet.tex").read_bytes()
    edited = built(tmp_path, SMALL, "c", templates=own_heading(tmp_path, "tex", "Katedra"))[0]
    assert [b"Katedra" in (edited.folder / name).read_bytes() for name in ("sheet.tex", "key.tex")] == [True, False]


def test_files_joined_from_pieces_keep_their_bookmarks_in_order(tmp_path, monkeypatch):
    monkeypatch.setattr(typst_run, "CHUNK_WEIGHT", 150)
    folder = built(tmp_path, SMALL, variants=5, engine="typst")[0].folder
    assert PdfReader(folder / "answers.pdf").pages[0].extract_text().count("=") == 10
    for file in (folder / f"{role}.pdf" for role in ("sheet", "key", "grading")):
        reader, counts = PdfReader(file), page_counts(file.read_bytes())
        starts = [reader.get_destination_page_number(mark) for mark in reader.outline]
        assert [mark.title.split() for mark in reader.outline] == [["Variant", letter] for letter in "ABCDE"]
        assert starts == [sum(counts[:k]) for k in range(5)] and len(counts) == 5
        for start, letter in zip(starts, "ABCDE", strict=True):
            assert f"Variant{letter}" in "".join(reader.pages[start].extract_text().split())
