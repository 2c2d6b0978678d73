"""The command, and its pages in Chromium."""

import re
import subprocess
import sys
import tomllib
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from browser import PHONE, assert_accessible
from served import served

ROSTER = "osCislo;jmeno;prijmeni\nA1234;Šárka;Růžičková\nA1235;Jiří;Šťastný\n"


@pytest.fixture
def address(folder):
    with served(folder) as printed:
        yield printed


def field(page, name):
    return page.locator(f'[id="{name}"]')


def go(page, name, role="link", **options):
    """To another page, as far as its script has run."""
    with page.expect_navigation(wait_until="domcontentloaded"):
        page.get_by_role(role, name=name, **options).click()


def redrawn(page, action):
    """Do something, and wait for a new page in the preview."""
    expect(page.locator("#pages")).to_be_attached()
    before = "".join(f':not([src="{one.get_attribute("src")}"])' for one in page.locator("#pages img").all())
    action()
    expect(page.locator(f"#pages img{before}").first).to_be_attached()
    expect(page.locator("#preview")).not_to_have_attribute("aria-busy", "true")


def test_an_exam_from_an_empty_folder_to_the_pdfs_and_grading(folder, address, visit):
    page = visit(address)
    assert_accessible(page)
    go(page, "Simplex method", "button", exact=True)
    redrawn(page, lambda: page.get_by_label("Variables").select_option("2"))
    go(page, "Add a problem")
    go(page, "Your own question", "button")
    question = page.get_by_label("Question", exact=True)
    question.fill("")
    question.press_sequentially(r"Is <b> $\alfa$")
    expect(field(page, "1.text-error")).to_contain_text("alfa")
    assert_accessible(page)
    page.reload()
    expect(question).to_have_value(r"Is <b> $\alfa$")
    question.fill(r"Is <b> $\alpha$ a vertex?")
    expect(page.locator("#status")).to_have_text("Saved in exam.toml")
    redrawn(page, page.get_by_label("Move problem 2 up").click)

    go(page, "Next: Heading")
    redrawn(page, lambda: page.get_by_label("Title").fill("Midterm"))
    go(page, "Next: Students")
    file = {"name": "class.csv", "mimeType": "text/csv", "buffer": ROSTER.encode("cp1250")}
    redrawn(page, lambda: page.get_by_label("Roster").set_input_files(file))
    expect(page.locator("#read")).to_contain_text("Jiří Šťastný")
    for name in ("Key", "Next variant", "Swap problem 2 of this variant"):
        redrawn(page, page.get_by_role("button", name=name).click)

    go(page, "Next: Build")
    page.get_by_role("button", name="Build the exam").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_text("The exam is ready.")).to_be_visible()
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="sheet.pdf").click()
    sheets = " ".join(one.extract_text() for one in PdfReader(download.value.path()).pages)
    assert "Midterm" in sheets and "A1235" in sheets and "<b>" in sheets
    spec = tomllib.loads((folder / "exam.toml").read_text(encoding="utf-8"))
    assert spec["problem"][1] == {"kind": "primal", "points": 10, "variables": 2}
    assert '"replaced"' in (folder / f"output/exam-{spec['seed']}/record.json").read_text(encoding="utf-8")

    go(page, "Next: Grade")
    page.get_by_label("Find a student").fill("stast")
    page.get_by_role("link", name="Problem 2").click()
    expect(page.locator("#steps")).to_contain_text("10")
    page.get_by_role("link", name="Tableau 2, row z, column b").click()
    expect(page.locator("#written")).to_be_focused()
    page.keyboard.type("987\n")
    expect(page.locator("#follow")).to_be_visible()
    page.reload()
    expect(page.locator("td.slip")).to_have_text("987")


def test_a_phone_in_czech_loses_nothing_to_a_closed_or_stale_tab(folder, address, visit):
    page = visit(address, locale="cs", **PHONE)
    go(page, "Krátký test", "button")
    expect(page.locator("#pages img").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]
    field(page, "1.points").fill("půl")
    expect(field(page, "1.points-error")).to_contain_text("bod")
    other = page.context.new_page()
    page.close()
    other.goto(address)
    expect(field(other, "1.points")).to_have_value("půl")
    assert tomllib.loads((folder / "exam.toml").read_text(encoding="utf-8"))["problem"][1]["points"] == 10

    stale = other.context.new_page()
    stale.goto(address.replace("/?", "/text?"))
    field(other, "1.points").fill("7,5")
    expect(other.locator("#status")).to_contain_text("Uloženo")
    stale.locator("#file").press("#")
    expect(stale.locator("#notices")).to_contain_text("jiné kartě")
    expect(stale.locator("#file")).to_have_value(re.compile(r"points = 7\.5"))


def test_a_sample_is_marked_and_gives_way_to_the_variant(folder, visit):
    (folder / "exam.toml").write_text('seed = 7\n[[problem]]\nkind = "primal"\nvariables = 2\n', encoding="utf-8")
    with served(folder) as address:
        page, held = visit(address), []
        expect(page.locator("#swap-1")).to_be_enabled()
        page.route(re.compile("quick=0"), lambda route: held.append(route))
        with page.expect_request(re.compile("quick=0")):
            field(page, "0.outcome").select_option("mixed")
        expect(page.locator("#sample")).to_contain_text("only a sample")
        expect(page.locator("#swap-1")).to_be_disabled()
        assert_accessible(page)
        redrawn(page, held[0].continue_)
        expect(page.locator("#sample")).to_have_count(0)
        page.close()


def test_the_command_prints_its_address_and_refuses_a_taken_port(folder, address):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", address)
    port = urlsplit(address).port
    command = [sys.executable, "-m", "simplexam", "app", "--no-browser", "--port", str(port)]
    second = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    assert second.returncode == 2 and f"cannot listen on port {port}" in second.stderr
