"""The command that solves a teacher's own problem."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from simplexam.cli import options as o
from simplexam.cli import report

if TYPE_CHECKING:
    from simplexam.exercises.exercise import Exercise
    from simplexam.explain.style import Style
    from simplexam.publish.record import Variant
    from simplexam.readers.load import Reading

METHODS = (
    "auto, primal, two-phase, big-m, auxiliary, dual-simplex, artificial-constraint, condensed, revised, "
    "product-form, lu, lu-dual or bounded.  [default: auto]"
)


def solve(
    file: Annotated[str, Argument(metavar="FILE", help="Typed text, LaTeX, a solver's file or a record; - is stdin.")],
    method: Annotated[str | None, Option(metavar="NAME", help=METHODS)] = None,
    rule: o.Rule = None,
    ties: o.Ties = None,
    basis: Annotated[
        str | None, Option(metavar="x1,x4,x5", help="Start from this basis, by names or numbers, row by row.")
    ] = None,
    pivots: Annotated[
        str, Option(metavar="4:2,6:3", help="Follow these entering:leaving pivots (or x4/x2,x6/x3), then the rule.")
    ] = "",
    as_written: Annotated[
        bool, Option("--as-written", help="Carry out the pivots even where one is illegal, and follow that through.")
    ] = False,
    slip: Annotated[
        list[str] | None,
        Option(
            metavar="2:1,b=7",
            help="Follow a student's wrong entry through: in tableau 2, row 1 (or z), column b (or a variable), "
            "the student wrote 7. Repeat it for more.",
        ),
    ] = None,
    ranges: Annotated[bool, Option("--ranges", help="Add the ranges of the right-hand sides and the costs.")] = False,
    escape: Annotated[
        str | None, Option(metavar="NAME", help="The way out of a cycle: bland or lexicographic.")
    ] = None,
    relax: Annotated[bool, Option("--relax", help="Take integer variables as continuous.")] = False,
    variant: Annotated[
        str | None, Option(metavar="ID", help="In a record: the variant, or a student's ID or name.")
    ] = None,
    problem: Annotated[str | None, Option(metavar="ID", help="In a record: the problem's id or number.")] = None,
    as_json: o.AsJson = False,
    format: o.Format = None,
    title: o.Title = None,
    lang: o.Lang = None,
    notation: o.Notation = None,
    paper: o.Paper = None,
    engine: o.Engine = "auto",
    out: Annotated[Path | None, Option(metavar="DIR", help="Also write the sheet and the key to this folder.")] = None,
    force: o.Force = False,
) -> None:
    """Solve your own problem, tableau by tableau.

    \b
    Examples:
      echo "max 3x + 2y; x + y <= 4; x <= 3" | simplexam solve -
      simplexam solve problem.txt --method revised --lang cs --out output/problem
      simplexam solve problem.txt --basis x1,x4,x5
      simplexam solve output/exam/record.json --variant B --problem 2 --pivots 2:5
      simplexam solve output/exam --variant B --problem 2 --slip 2:1,b=7
    """
    from simplexam import api
    from simplexam.cli.source import read_source
    from simplexam.exercises.exercise import linear
    from simplexam.explain.page_limits import unprintable
    from simplexam.explain.style import Style
    from simplexam.publish.pivots import read_basis, read_pivots
    from simplexam.readers.toml import load_notation
    from simplexam.simplex.methods import STARTERS
    from simplexam.simplex.trace import Settings

    format = report.output_format(format, as_json)
    reading, recorded, usual = read_source(file, relax, variant, problem)
    style = Style(lang or usual.lang, load_notation(notation) if notation else usual.notation)
    for remark in reading.remarks:
        report.note(remark)
    if format in ("text", "lp"):
        print(report.problem_as(format, reading.problem))
        _assumptions(reading)
        if out is None:
            return
    settings = Settings(method or recorded.method, rule or recorded.rule, ties or recorded.ties)
    settings = settings._replace(escape=escape or recorded.escape)
    if basis is not None:
        settings = settings._replace(basis=read_basis(basis, reading.problem, style.notation))
    elif settings.method.strip().lower() not in STARTERS:
        settings = settings._replace(basis=recorded.basis)
    if basis is not None and not method:
        # The record's method may be one that finds its own start.
        settings = settings._replace(method="auto" if recorded.method in STARTERS else recorded.method)
    path = read_pivots(pivots, reading.problem, settings, style.notation)
    changed = bool(method or rule or ties or basis)
    follows = bool(slip or as_written)
    exercise = api.solve(
        reading.problem,
        method=settings.method,
        rule=settings.rule,
        ties=settings.ties,
        basis=settings.basis,
        pivots=(not follows and path) or (() if changed else recorded.path),
        escape=settings.escape,
        ranges=ranges,
    )
    obstacle = unprintable(linear(exercise).trace)
    if follows:
        from simplexam.publish.follow_through import FollowThrough, Mistakes

        api.ensure_no_ranges(ranges)
        mistakes = Mistakes(tuple(slip or ()), path, as_written, style.notation)
        exercise = FollowThrough.of(_graded(exercise, usual.variant, method_named=bool(method)), mistakes)
        obstacle = obstacle or exercise.obstacle
    elif usual.variant and (stop := usual.variant.tasks[0].exercise.data().get("stop")):
        report.note(f"The task stops early (stop={stop}); this is the whole solution.")
    run = None
    if out is not None and not obstacle:
        run = api.write_key(
            exercise,
            out,
            title=title,
            lang=style.lang,
            notation=style.notation,
            paper=paper or usual.paper,
            engine=engine,
            force=force,
            reading=reading,
        )
    if format == "json":
        import json

        print(json.dumps(exercise.to_json()))
        _assumptions(reading)
    elif format is None:
        _show(exercise, reading, style, stepwise=not obstacle)
    if obstacle and (out is not None or format is None):
        report.note(f"Solved, but there is no step-by-step key: {obstacle}.")
    if run:
        report.written(run, aside=format is not None)


def _graded(solved: "Exercise", recorded: "Variant | None", *, method_named: bool) -> "Variant":
    """The task whose key the student's work is held against: the record's, unless the options solve it another way."""
    from simplexam.exercises.exercise import linear
    from simplexam.publish.follow_through import numbered_part
    from simplexam.publish.record import SheetItem, Variant

    if recorded is None:
        return Variant("A", None, (SheetItem(solved, "1"),))
    (task,) = recorded.tasks
    same_way = linear(task.exercise).trace.settings == linear(solved).trace.settings
    if numbered_part(task.exercise) is not None if same_way and method_named else same_way:
        return recorded
    if task.points:
        report.note("The record's key goes another way, so its points are left out.")
    return recorded._replace(tasks=(SheetItem(solved, task.id),))


def _show(exercise: "Exercise", reading: "Reading", style: "Style", *, stepwise: bool) -> None:
    from simplexam.exercises.simplex_methods.kind import Solving

    assert isinstance(exercise, Solving)
    if not stepwise:
        print(report.problem_as("text", exercise.problem), end="\n\n")
    report.show(exercise.on_screen(style, reading.assumed, reading.relaxed, stepwise=stepwise))


def _assumptions(reading: "Reading") -> None:
    names = reading.problem.names or [f"x{j}" for j in range(1, reading.problem.n + 1)]
    if reading.assumed:
        report.note(f"Assumed non-negative, as no sign was stated: {', '.join(names[j] for j in reading.assumed)}.")
    if reading.relaxed:
        report.note(f"Integrality ignored: {', '.join(reading.relaxed)}.")
