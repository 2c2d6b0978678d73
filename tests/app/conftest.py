import html
import re
import time
import tomllib

import pytest

from simplexam.app.desk import Desk
from simplexam.app.server import create_app

TOKEN, PORT = "secret-token", 8123


class Teacher:
    """The app's pages without a browser or a socket."""

    def __init__(self, folder, text=None, lang="en"):
        self.spec = folder / "exam.toml"
        if text is not None:
            self.spec.write_bytes(text if isinstance(text, bytes) else text.encode())
        self.desk = Desk(self.spec)
        self.app = create_app(self.desk, TOKEN, PORT)
        self.app.testing = True
        self.client, self.headers = self.app.test_client(), {"Accept-Language": lang}

    def open(self, path, method="GET", data=None, headers=(), token=TOKEN, **query):
        return self.client.open(
            path,
            base_url=f"http://127.0.0.1:{PORT}",
            method=method,
            data=data,
            headers={**self.headers, **dict(headers)},
            query_string={**query, **({"token": token} if token else {})},
            follow_redirects=True,
        )

    def page(self, path="/", **query):
        response = self.open(path, **query)
        assert response.status_code == 200, response.text
        return response.text.replace("\u00a0", " ")

    def do(self, action, what="", path="/", **more):
        data = {"do": action, "what": what, "layout": self.desk.draft.layout, **more}
        return self.page(path, method="POST", data=data)

    def type(self, name, value, path="/"):
        return self.do("set", path=path, name=name, value=value)

    def error(self, name, path="/"):
        """What stands beside the field."""
        return html.unescape(re.search(rf'id="{re.escape(name)}-error"[^>]*>(.*?)</p>', self.page(path), re.S)[1])

    def saved(self):
        return tomllib.loads(self.spec.read_text(encoding="utf-8"))

    def build(self, force=""):
        self.type("engine", "typst", "/build")
        self.do("build", force, "/build")
        while self.desk.build.state == "running":
            time.sleep(0.05)
        return self.page("/build")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "home").mkdir()
    return tmp_path / "home"


@pytest.fixture
def teacher(folder):
    """Opens the app on this text in `exam.toml`, or on what the folder has."""
    opened = []

    def start(text=None, lang="en"):
        opened.append(Teacher(folder, text, lang))
        return opened[-1]

    yield start
    for one in opened:
        one.desk.close()
