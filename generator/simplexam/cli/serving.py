"""The command that opens the app."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from simplexam.cli import report


def app(
    spec: Annotated[
        Path | None, Argument(metavar="[SPEC.toml]", help="The exam to open or to begin.  [default: exam.toml]")
    ] = None,
    port: Annotated[
        int | None, Option(metavar="N", min=0, max=65535, help="The port on this computer.  [default: a free one]")
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Write, preview, build and grade an exam in the browser.

    The app runs on this computer alone, until Ctrl-C. It reads and writes only under the specification's folder.

    \b
    Examples:
      simplexam app
      simplexam app zkouska.toml --port 8000 --no-browser
    """
    import signal
    import webbrowser

    from simplexam.app.server import AppServer

    server = AppServer(spec or Path("exam.toml"), port)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    print(server.address, flush=True)
    report.note("Open this address in a browser, and keep it to yourself. Ctrl-C stops the app.")
    server.run(*[] if no_browser else [lambda: webbrowser.open(server.address)])
