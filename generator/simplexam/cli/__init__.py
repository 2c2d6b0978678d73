"""The commands. They read options, call the library and report; each loads only what it needs."""

import atexit
import gc
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from simplexam import __version__
from simplexam.cli import about, exams, repeats, report, serving, solving, stress, worksheets
from simplexam.model.errors import InputError, SimplexamError

_COMMANDS: tuple[Callable[..., None], ...] = (
    serving.app,
    worksheets.worksheet,
    worksheets.generate,
    solving.solve,
    exams.init,
    exams.exam,
    exams.rebuild,
    stress.stress,
    about.kinds,
    about.doctor,
)


def _version(asked: bool) -> None:
    if asked:
        print(f"simplexam {__version__}")
        raise typer.Exit


def simplexam(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Linear programming worksheets and exams, with a key that shows every tableau.

    \b
    Examples:
      simplexam worksheet --lang cs
      simplexam solve my-problem.txt --out output/my-problem
      simplexam init && simplexam exam exam.toml --variants 30
    """


def _application(commands: Sequence[Callable[..., None]]) -> typer.Typer:
    application = typer.Typer(
        callback=simplexam,
        add_completion=False,
        no_args_is_help=True,
        # Plain help starts in half the time.
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    for command in commands:
        application.command(cls=repeats.Command)(command)
    return application


app = _application(_COMMANDS)


def main() -> None:
    """Exit with 2 after a mistake in the input, and with 1 after any other failure."""
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows has a legacy code page, which lacks ≤ and box drawing.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # The work makes many small values and hardly any cycles, and uses none of the threads that NumPy would start.
    gc.set_threshold(100_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Python would walk through every object once more on its way out.
    atexit.register(gc.freeze)
    # Typer builds the options of every command that it knows.
    named = [command for command in _COMMANDS if command.__name__ in sys.argv[1:2]]
    try:
        (_application(named) if named else app)(prog_name="simplexam")
    except SimplexamError as error:
        print(f"Error: {error.worded(report.as_flag)}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        print(f"Error: {error.strerror or error}{f': {error.filename}' if error.filename else ''}", file=sys.stderr)
        sys.exit(1)
