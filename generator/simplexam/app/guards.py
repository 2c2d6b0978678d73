"""The app serves keys and students' names, so it answers only its own pages, opened by its own address."""

from hmac import compare_digest
from typing import Any

from flask import Flask, Response, abort, request

LOOPBACK = "127.0.0.1"
# The largest file that may be uploaded, and the form around it.
MAX_REQUEST = 21_000_000
MAX_TYPED = 2_000_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    # The address holds the token. With no referrer at all, a browser would send no Origin either.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def guard(app: Flask, token: str, port: int) -> None:
    """Every address that the app makes gets the token, and every request must have it."""
    hosts = {f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")}
    app.config.update(MAX_CONTENT_LENGTH=MAX_REQUEST, MAX_FORM_MEMORY_SIZE=MAX_TYPED, MAX_FORM_PARTS=200)

    @app.url_defaults
    def add_token(endpoint: str, values: dict[str, Any]) -> None:
        values["token"] = token

    @app.before_request
    def admit() -> None:
        host = request.headers.get("Host", "").lower()
        is_own = host in hosts and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
        if not is_own or not compare_digest(request.args.get("token", "").encode(), token.encode()):
            abort(403)

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(_HEADERS)
        response.headers.setdefault("Cache-Control", "no-store")
        return response
