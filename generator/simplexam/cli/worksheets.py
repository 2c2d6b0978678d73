"""The commands that draw exercises: worksheet and generate."""

from typing import Annotated, Any, cast

from typer import Option

from simplexam.cli import options as o
from simplexam.cli import report

Count = Annotated[int, Option(metavar="N", help="How many exercises; at least one of each kind.")]


def worksheet(
    kind: o.Kind = None,
    count: Count = 6,
    variables: o.Variables = None,
    constraints: o.Constraints = None,
    pivots: o.Pivots = None,
    sense: o.Sense = None,
    outcome: o.Outcome = None,
    numbers: o.Numbers = None,
    rule: o.Rule = None,
    ties: o.Ties = None,
    any_pivot: o.AnyPivot = False,
    like: o.Like = None,
    parts: o.Parts = None,
    options: o.KindOptions = None,
    seed: o.Seed = None,
    title: o.Title = None,
    lang: o.Lang = "en",
    notation: o.Notation = "standard",
    paper: o.Paper = "a4",
    answers: Annotated[bool, Option("--answers", help="End the sheet with a page of short answers.")] = False,
    practice: Annotated[
        bool, Option("--practice", help="Also write practice.html, where students solve the exercises in a browser.")
    ] = False,
    engine: o.Engine = "auto",
    out: o.Out = None,
    force: o.Force = False,
) -> None:
    """Write a sheet of exercises and its key, as LaTeX and PDF.

    \b
    Examples:
      simplexam worksheet --lang cs
      simplexam worksheet --kind two-phase --outcome mixed --count 8
      simplexam worksheet --variables 4 --constraints 4 --pivots 4 --numbers integer
      simplexam worksheet --parts model,solve,dual,ranges --count 2
      simplexam worksheet --kind primal,dual,game --count 6 --answers
      simplexam worksheet --kind primal,two-phase,dual-simplex --practice
      simplexam worksheet --kind all     (one exercise of every kind)
    """
    arguments = locals() | _shape(locals())
    from simplexam import api

    with report.progress_bar() as progress:
        run = api.worksheet(progress=progress, **arguments)
    report.written(run)


def generate(
    kind: o.Kind = None,
    count: Count = 1,
    variables: o.Variables = None,
    constraints: o.Constraints = None,
    pivots: o.Pivots = None,
    sense: o.Sense = None,
    outcome: o.Outcome = None,
    numbers: o.Numbers = None,
    rule: o.Rule = None,
    ties: o.Ties = None,
    any_pivot: o.AnyPivot = False,
    like: o.Like = None,
    parts: o.Parts = None,
    options: o.KindOptions = None,
    seed: o.Seed = None,
    lang: o.Lang = "en",
    notation: o.Notation = "standard",
    as_json: o.AsJson = False,
    format: o.Format = None,
) -> None:
    """Print exercises with their final answers; write no files.

    \b
    Examples:
      simplexam generate --outcome degenerate
      simplexam generate --kind dual-simplex --count 20 --seed 1 --json
      simplexam generate --like my-problem.txt --format lp > fresh.lp
    """
    shape = _shape(locals())
    import json

    from simplexam import api
    from simplexam.exercises.exercise import programme_of
    from simplexam.exercises.ordering import ShapeOptions, order_from
    from simplexam.explain.style import Style
    from simplexam.readers.toml import load_notation

    format = report.output_format(format, as_json)
    style = Style(str(lang), load_notation(str(notation)))
    drawn_seed = api.fresh_seed() if seed is None else seed
    with report.progress_bar() as progress:
        # Only its text is kept of each exercise. Nothing is printed until all are found.
        exercises = api.drawn(order_from(cast(ShapeOptions, shape)), count, drawn_seed, progress)
        if format == "json":
            text = "[" + ",\n ".join(json.dumps(exercise.to_json()) for exercise in exercises) + "]"
        elif format:
            text = "\n\n".join(report.problem_as(format, programme_of(exercise)) for exercise in exercises)
        else:
            from simplexam.publish.tasks import answered, in_sequence

            blocks = in_sequence([answered(exercise, n, style) for n, exercise in enumerate(exercises, 1)], style)
    if format:
        print(text)
    else:
        report.show(blocks)
    if seed is None:
        report.note(f"Seed: {drawn_seed}")


def _shape(arguments: dict[str, Any]) -> dict[str, Any]:
    from simplexam.exercises.ordering import ShapeOptions

    shape = {name: arguments[name] for name in ShapeOptions.__annotations__}
    return shape | {"kind": shape["kind"] or None, "options": o.by_name(shape["options"])}
