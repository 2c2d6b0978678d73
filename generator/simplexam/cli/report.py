"""What the commands print."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from simplexam.model.errors import InputError, one_of

if TYPE_CHECKING:
    from simplexam.document.blocks import Block
    from simplexam.model.problem import Problem
    from simplexam.publish.files import Progress, Run


def as_flag(field: str, value: str) -> str:
    """A field of an error as the command line spells it."""
    name, _, option = field.partition(".")
    if name == "options":
        return f"--option {option}={value}".rstrip("= ")
    return f"--{name.replace('_', '-')} {'' if value == 'true' else value}".rstrip()


def note(line: str) -> None:
    """A remark that must stay out of a pipe."""
    print(line, file=sys.stderr)


def show(blocks: Sequence[Block]) -> None:
    from shutil import get_terminal_size

    from simplexam.render.terminal import to_terminal

    colour = not os.environ.get("NO_COLOR") and (sys.stdout.isatty() or bool(os.environ.get("FORCE_COLOR")))
    if colour and sys.platform == "win32":
        # Any shell command switches an old Windows console to reading colour codes.
        os.system("")
    print(to_terminal(blocks, colour, min(get_terminal_size((100, 24)).columns, 110)))


def written(run: Run, *, aside: bool = False) -> None:
    """The last lines of a run: where its files are."""
    lines = [*run.notes, *([] if run.seed is None else [f"Seed: {run.seed}"]), f"Written to {run.folder}:"]
    nested = [path for path in run.files if path.parent != run.folder]
    lines += [f"  {path}" for path in run.files if path.parent == run.folder]
    for parent in dict.fromkeys(path.parent for path in nested):
        lines.append(f"  {parent} ({sum(path.parent == parent for path in nested)} files)")
    print("\n".join(lines), file=sys.stderr if aside else sys.stdout)


def problem_as(format: str, problem: Problem) -> str:
    from simplexam.readers.writers import to_cplex, to_text

    return (to_text if format == "text" else to_cplex)(problem).rstrip("\n")


def output_format(format: str | None, as_json: bool) -> str | None:
    """text, lp, json, or None for the page as a terminal shows it."""
    chosen = None if format is None else one_of("format", format, ("text", "lp", "json"))
    if as_json and chosen not in (None, "json"):
        raise InputError(f"--json and --format {chosen} exclude each other")
    return "json" if as_json else chosen


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar for each stage, on a terminal only."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (progress.TextColumn("{task.description}"), progress.BarColumn(), progress.MofNCompleteColumn())
    bars = progress.Progress(*columns, progress.TimeElapsedColumn(), console=Console(stderr=True), transient=True)
    stages: dict[str, progress.TaskID] = {}

    def advance(stage: str, done: int, total: int) -> None:
        if stage not in stages:
            # Not sooner, as the bars have a thread, and an exam's helpers start quicker where there is none.
            bars.start()
            stages[stage] = bars.add_task(stage)
        bars.update(stages[stage], completed=done, total=total)

    try:
        yield advance
    finally:
        if stages:
            bars.stop()
