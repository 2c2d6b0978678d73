"""Who gets an answer, and which files the app touches."""

import re
from io import BytesIO

import pytest

from simplexam.model.errors import InputError

EXAM = 'seed = 583920174\n[[problem]]\nkind = "primal"\n'
SECRET = "Utajený Student"


def test_every_route_needs_the_token_the_host_and_the_origin(teacher):
    app = teacher(EXAM)
    paths = [re.sub("<int:.*?>", "0", rule.rule) for rule in app.app.url_map.iter_rules()]
    paths = [re.sub("<.*?>", "app.js", path) for path in paths]
    assert len(paths) > 12
    strangers = [
        {"token": None},
        {"token": "secret-tokeň"},
        {"headers": {"Host": "rebound.example:8123"}},
        {"headers": {"Host": "127.0.0.1:8124"}},
        {"headers": {"Origin": "http://127.0.0.1:8124"}},
        {"headers": {"Origin": "null"}},
    ]
    for path in (*paths, "/nowhere"):
        for stranger in strangers:
            for method in ("GET", "POST"):
                response = app.open(path, method, {"do": "add", "what": "dual"}, **stranger)
                assert response.status_code == 403 and "secret-token" not in response.text
    assert app.spec.read_text() == EXAM
    own = app.open("/", headers={"Host": "localhost:8123", "Origin": "http://localhost:8123"})
    assert own.status_code == 200 and own.headers["Cache-Control"] == "no-store"
    assert re.match("default-src 'none';(?!.*unsafe)", own.headers["Content-Security-Policy"])


@pytest.fixture
def outside(folder):
    (folder.parent / "secret.txt").write_text(SECRET, encoding="utf-8")
    (folder / "link.txt").symlink_to(folder.parent / "secret.txt")
    (folder / "linked").mkdir()
    for name in ("sheet.typ.j2", "record.json"):
        (folder / "linked" / name).symlink_to(folder.parent / "secret.txt")
    return folder.parent / "secret.txt"


@pytest.mark.parametrize(
    "line",
    [
        *(f'{key} = "../secret.txt"\n[[problem]]' for key in ("roster", "logo", "avoid")),
        *(f'[[problem]]\n{key} = "link.txt"' for key in ("file", "like", "FILE")),
        'roster = "LINK.TXT"\n[[problem]]',
        'roster = "{outside}"\n[[problem]]',
        'notation = "../secret.toml"\n[[problem]]',
        'templates = "linked"\n[[problem]]',
        'templates = ".."\n[[problem]]',
        'avoid = ["linked"]\n[[problem]]',
        '[[problem]]\ntext = "Look."\npicture = "link.txt"',
        '[[problem]]\nalternatives = [{{ file = "../secret.txt" }}]',
    ],
)
def test_a_specification_names_no_file_outside(teacher, outside, line):
    app = teacher(line.format(outside=outside))
    pages = [app.page(path) for path in ("/text", "/", "/students", "/heading", "/preview")]
    assert "is not an ordinary file inside" in pages[0]
    assert not any("Utajen" in page for page in pages)
    app.do("build", path="/build")
    assert app.desk.build is None


def test_nothing_is_written_or_served_through_a_link(teacher, folder, outside):
    app = teacher(EXAM + '[[problem]]\nfile = "link.txt"\n')
    app.type("1.source", "max x; x <= 1")
    assert outside.read_text(encoding="utf-8") == SECRET and app.saved()["problem"][1]["file"] == "link-2.txt"
    (out := folder / "output/exam-583920174").mkdir(parents=True)
    (out / "sheet.pdf").symlink_to(outside)
    assert [app.open(path).status_code for path in ("/files/sheet.pdf", "/files.zip", "/build")] == [409] * 3
    (out / "sheet.pdf").unlink()
    out.rmdir()
    out.symlink_to(folder.parent)
    assert app.open("/build", "POST", {"do": "build"}).status_code == 409 and app.desk.build is None
    app.spec.unlink()
    app.spec.symlink_to(outside)
    with pytest.raises(InputError, match="not an ordinary file"):
        teacher()


def test_only_the_listed_files_are_served(teacher, folder):
    app = teacher(EXAM)
    (out := folder / "output/exam-583920174").mkdir(parents=True)
    (out / "notes.txt").write_text("mine")
    for path in ("/files/notes.txt", "/files/..%2F..%2Fexam.toml", "/static/../frame.html.j2", "/gallery/en/x.svg"):
        assert app.open(path).status_code == 404
    assert app.open("/grade", exam="..").status_code == 404


def test_an_upload_has_a_limit_a_safe_name_and_replaces_nothing(teacher, folder):
    app = teacher(EXAM)
    (folder / "class.csv").write_text("Eva Malá\n", encoding="utf-8")
    app.do("upload", "roster", "/students", file=(BytesIO(b"Ann Lee\n"), "../../class.csv"))
    assert app.saved()["roster"] == "class-2.csv" and (folder / "class.csv").read_text("utf-8") == "Eva Malá\n"
    page = app.do("upload", "roster", "/students", file=(BytesIO(b"x" * 5_000_001), "big.csv"))
    assert "at most 5 MB.</p>" in page
    huge = {"do": "upload", "what": "roster", "file": (BytesIO(b"x" * 22_000_000), "huge.csv")}
    assert app.open("/students", "POST", huge).status_code == 413
    app.do("upload", "templates", file=(BytesIO(b"x"), "sheet.typ.j2"))
    app.type("roster", "../secret.txt")
    written = {path.name for path in folder.parent.rglob("*.*")}
    assert written == {".exam.toml.draft", "class-2.csv", "class.csv", "exam.toml"}
    assert app.saved()["roster"] == "class-2.csv"


def test_a_users_text_stays_text(teacher):
    app, markup = teacher(EXAM), '"></textarea><i>{{ 7*191 }}'
    app.type("title", markup)
    app.type("names", "Jan <i>Novák\n")
    app.do("add", "question")
    app.type("1.text", markup)
    pages = [app.page("/preview")]
    app.type("0.pivots", markup)
    pages += [app.page(path) for path in ("/", "/heading", "/students", "/text", "/build")]
    assert all("&lt;i&gt;" in page and "<i>" not in page and ">1337" not in page for page in pages)
