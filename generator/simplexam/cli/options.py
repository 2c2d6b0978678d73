"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Option

from simplexam.model.errors import InputError

Kind = Annotated[
    list[str] | None,
    Option(metavar="NAME", help="The kind of exercise; see `simplexam kinds`. Several take turns.  [default: primal]"),
]
Variables = Annotated[int | None, Option(metavar="N", help="2 to 6 for most kinds.  [default: mostly 3]")]
Constraints = Annotated[int | None, Option(metavar="N", help="2 to 6 for most kinds.  [default: mostly 3]")]
Pivots = Annotated[int | None, Option(metavar="N", help="The exact number of pivots.  [default: what suits the size]")]
Sense = Annotated[str | None, Option(metavar="max|min", help="Maximise or minimise.")]
Outcome = Annotated[
    str | None,
    Option(
        metavar="NAME", help="optimal, degenerate, alternative, unbounded, infeasible, redundant, cycling or mixed."
    ),
]
Numbers = Annotated[
    str | None,
    Option(metavar="LEVEL", help="nice (integer pivots and vertices), integer (no fraction at all) or fractions."),
]
Rule = Annotated[str | None, Option(metavar="NAME", help="dantzig (the default), bland, greatest or lexicographic.")]
Ties = Annotated[str | None, Option(metavar="index|row", help="A tie goes to the smallest index, or to the top row.")]
AnyPivot = Annotated[bool, Option("--any-pivot", help="Keep denominators small on every legal path (up to 3×3).")]
Like = Annotated[Path | None, Option(metavar="FILE", help="Imitate the problem in this file.")]
Parts = Annotated[
    list[str] | None,
    Option(
        metavar="LIST",
        help="Linked sub-tasks, from: model, standard-form, graphical, solve, dual, slackness, ranges, changes.",
    ),
]
KindOptions = Annotated[
    list[str] | None, Option("--option", metavar="NAME=VALUE", help="An option of the kind; see `simplexam kinds`.")
]
Seed = Annotated[int | None, Option(metavar="N", help="The same seed gives the same problems.  [default: a fresh one]")]

Lang = Annotated[str | None, Option(metavar="cs|en", help="The language of the pages.")]
Notation = Annotated[
    str | None, Option(metavar="NAME", help="standard, cb, rohn, dictionary, top, or your own .toml file.")
]
Paper = Annotated[str | None, Option(metavar="a4|letter", help="The size of the pages.")]
Engine = Annotated[str, Option(metavar="NAME", help="auto, latex, typst, or none for .tex only.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="The folder to write to.  [default: one under output/]")]
Force = Annotated[
    bool, Option("--force", help="Overwrite a different run, whose record goes to previous/, or edited files.")
]
Title = Annotated[str | None, Option(metavar="TEXT", help="The title of the pages.")]
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]
Format = Annotated[str | None, Option(metavar="text|lp", help="Print only the problem, as text or as CPLEX LP.")]


def by_name(settings: list[str] | None) -> dict[str, str]:
    """The values of `--option`."""
    chosen: dict[str, str] = {}
    for setting in settings or ():
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"expected NAME=VALUE, found {setting[:60]!r}", "options", setting)
        if (first := chosen.setdefault(name := name.strip().lower(), value)) != value:
            raise InputError(f"it takes one value, but was given {first!r} and {value!r}", f"options.{name}", value)
    return chosen
