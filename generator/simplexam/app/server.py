"""The app as a server on this computer alone."""

import logging
import os
import socket
import sys
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from secrets import token_urlsafe
from threading import Thread

from flask import Flask
from jinja2 import StrictUndefined
from waitress import create_server

from simplexam.app import gallery
from simplexam.app.desk import Desk
from simplexam.app.guards import LOOPBACK, MAX_REQUEST, guard
from simplexam.app.routes import exam, grading, output, pictures, shared
from simplexam.app.words import refusal
from simplexam.document import resources
from simplexam.document.catalogue import Catalogue, languages
from simplexam.exercises.registry import NAMES, named

_THREADS = 16
# In seconds: how long a thread that draws keeps the others waiting. A request waits so after each call to the system.
_TURN = 0.0003


def create_app(desk: Desk, token: str, port: int) -> Flask:
    pages = resources.ROOT / "app"
    app = Flask(__name__, template_folder=pages, static_folder=pages / "static")
    app.jinja_options = {"autoescape": True, "trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined}
    app.extensions["desk"] = desk
    guard(app, token, port)
    for routes in (shared, exam, pictures, output, grading):
        app.register_blueprint(routes.pages)
    return app


class AppServer:
    """It listens from the start, at `address`. Without a `port` it takes a free one."""

    def __init__(self, spec: Path, port: int | None = None) -> None:
        self.desk = Desk(spec)
        try:
            listener = socket.create_server((LOOPBACK, port or 0))
        except OSError as error:
            raise refusal("port", port=str(port), cause=os.strerror(error.errno or 0)) from None
        (host, port), token = listener.getsockname(), token_urlsafe(24)
        self.address = f"http://{host}:{port}/?token={token}"
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._server = create_server(
            create_app(self.desk, token, port),
            sockets=[listener],
            threads=_THREADS,
            ident="simplexam",
            max_request_body_size=2 * MAX_REQUEST,
            # Reading ahead shows that a browser has given up on a request.
            channel_request_lookahead=1,
        )

    def run(self, *meanwhile: Callable[[], object]) -> None:
        """Until Ctrl-C."""
        sys.setswitchinterval(_TURN)
        for job in (*meanwhile, _warm_up):
            Thread(target=job, daemon=True).start()
        try:
            with suppress(KeyboardInterrupt):
                self._server.run()
        finally:
            self.desk.close()


def _warm_up() -> None:
    """Load what a change would have to wait for: NumPy, Typst's fonts, each language's plurals, and the kinds."""
    gallery.picture("primal", "en")
    for lang in languages():
        Catalogue(lang).say("app.total", count=Decimal("0.5"))
    for name in NAMES:
        named(name)
