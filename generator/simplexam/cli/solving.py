"""The command that solves a teacher's own problem."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from simplexam.cli import options as o
from simplexam.cli import report
from simplexam.model.errors import InputError

if TYPE_CHECKING:
    from simplexam.exercises.exercise import Exercise
    from simplexam.explain.style import Style
    from simplexam.readers.load import Reading

METHODS = (
    "auto, primal, two-phase, big-m, auxiliary, dual-simplex, artificial-constraint, condensed, revised, "
    "product-form, lu, lu-dual or bounded; for integer variables, branch-and-bound or gomory.  [default: auto]"
)


def solve(
    file: Annotated[
        str, Argument(metavar="FILE", help="Text, LaTeX, a solver's file, a table or a record; - is stdin.")
    ],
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
    start: Annotated[
        str | None, Option(metavar="NAME", help="A transportation table's first plan: north-west, least-cost or vogel.")
    ] = None,
    options: o.KindOptions = None,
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
      simplexam solve costs.csv --start vogel
      simplexam solve output/exam/record.json --variant B --problem 2 --pivots 2:5
      simplexam solve output/exam --variant B --problem 2 --slip 2:1,b=7
    """
    from simplexam import api
    from simplexam.cli.by_simplex import SimplexOptions, by_simplex
    from simplexam.cli.source import read_source
    from simplexam.exercises.exercise import LinearExercise
    from simplexam.explain.style import Style
    from simplexam.readers.toml import load_notation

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
    chosen, stored = o.by_name(options), usual.variant and usual.variant.tasks[0].exercise
    asked = SimplexOptions(method, rule, ties, escape, basis, pivots, ranges, tuple(slip or ()), as_written)
    if stored and not isinstance(stored, LinearExercise) and not (method or reading.relaxed):
        from simplexam.exercises.adoption import ensure_simplex_only

        if start or chosen:
            raise InputError.saying("a record's task is shown as it was set, so leave out `start` and `options`")
        ensure_simplex_only(asked._asdict())
        exercise, obstacle = stored, stored.too_large()
    elif start or chosen or api.has_own_method(reading.problem, method or "auto"):
        given = {name: value for name, value in asked._asdict().items() if value}
        exercise = api.solve(reading.problem, start=start, options=chosen, **given)
        obstacle = exercise.too_large()
    else:
        exercise, obstacle = by_simplex(reading.problem, asked, recorded, usual.variant, style.notation)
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


def _show(exercise: "Exercise", reading: "Reading", style: "Style", *, stepwise: bool) -> None:
    from simplexam.exercises.simplex_methods.kind import Solving

    if not isinstance(exercise, Solving):
        from simplexam.publish.tasks import understood

        return report.show(understood(exercise, style, reading.assumed, reading.relaxed))
    if not stepwise:
        print(report.problem_as("text", exercise.problem), end="\n\n")
    report.show(exercise.on_screen(style, reading.assumed, reading.relaxed, stepwise=stepwise))


def _assumptions(reading: "Reading") -> None:
    names = reading.names
    if reading.assumed:
        report.note(f"Assumed non-negative, as no sign was stated: {', '.join(names[j] for j in reading.assumed)}.")
    if reading.relaxed:
        report.note(f"Integrality ignored: {', '.join(reading.relaxed)}.")
