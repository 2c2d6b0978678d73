"""The commands for exams: init, exam and rebuild."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from simplexam.cli import options as o
from simplexam.cli import report

Spec = Annotated[Path, Argument(metavar="SPEC.toml", help="The specification; `init` writes one.")]
Moodle = Annotated[bool, Option("--moodle", help="Also write moodle.xml.")]
MoodleSteps = Annotated[bool, Option("--moodle-steps", help="Write moodle.xml with every tableau to fill in.")]
Split = Annotated[bool, Option("--split", help="Also write one PDF for each student.")]
Duplex = Annotated[
    bool | None, Option("--duplex/--no-duplex", help="Give every variant the same even number of pages.")
]
Templates = Annotated[Path | None, Option(metavar="DIR", help="Your own page templates; see `init --templates`.")]
Jobs = Annotated[
    int | None, Option(metavar="N", help="Processes to use; the result is the same.  [default: the cores, up to 4]")
]


def init(
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="The file to write.  [default: exam.toml]")] = None,
    starter: Annotated[
        str | None, Option(metavar="NAME", help="test, final, written (with theory) or worksheet.  [default: test]")
    ] = None,
    lang: o.Lang = "en",
    templates: Annotated[
        bool, Option("--templates", help="Copy the page templates out, to page-templates/ or the folder named.")
    ] = False,
    force: Annotated[bool, Option("--force", help="Overwrite files that exist.")] = False,
) -> None:
    """Write a commented starter exam, to edit and build.

    \b
    Examples:
      simplexam init
      simplexam init zkouska.toml --starter final --lang cs
      simplexam init --templates
    """
    from simplexam.exam.spec import starters

    names_spec = file is not None and file.suffix.lower() == ".toml"
    spec = file if file and (names_spec or not templates) else Path("exam.toml")
    advice = ""
    if starter or names_spec or not templates:
        starters.write_starter(spec, starter or "test", str(lang), force)
        print(f"Written: {spec}")
    if templates:
        folder = file if file and not names_spec else spec.parent / starters.TEMPLATES
        print(f"Written: {folder} ({len(starters.copy_templates(folder, force))} templates)")
        advice = f" --templates {_quoted(folder)}"
    print(f"Edit, then run: simplexam exam {_quoted(spec)}{advice}")


def exam(
    spec: Spec,
    variants: Annotated[int | None, Option(metavar="N", help="So many variants without names: A, B, …")] = None,
    roster: Annotated[
        Path | None, Option(metavar="FILE", help="A variant for each student in a CSV, XLSX or list of names.")
    ] = None,
    name_column: Annotated[
        str | None, Option(metavar="COLUMN", help="The roster's column of names, by heading or number.")
    ] = None,
    id_column: Annotated[str | None, Option(metavar="COLUMN", help="The roster's column of IDs.")] = None,
    spare: Annotated[int | None, Option(metavar="N", help="Add so many variants without a name.")] = None,
    seed: o.Seed = None,
    replace: Annotated[
        list[str] | None,
        Option(metavar="VARIANT:PROBLEM", help="Draw one problem of the built exam again, such as C:2. Repeatable."),
    ] = None,
    avoid: Annotated[
        list[Path] | None,
        Option(metavar="RECORD", help="Set no problem of this earlier record.json or folder. Repeatable."),
    ] = None,
    moodle: Moodle = False,
    moodle_steps: MoodleSteps = False,
    split: Split = False,
    duplex: Duplex = None,
    templates: Templates = None,
    jobs: Jobs = None,
    lang: o.Lang = None,
    notation: o.Notation = None,
    engine: o.Engine = "auto",
    out: o.Out = None,
    force: o.Force = False,
) -> None:
    """Build an exam, with a fair variant for every student.

    Options take precedence over the specification. Run it again with more students or problems, and everyone keeps
    what they had.

    \b
    Examples:
      simplexam exam exam.toml --variants 4
      simplexam exam exam.toml --roster students.csv --spare 3 --duplex
      simplexam exam exam.toml --variants 50 --moodle
      simplexam exam exam.toml --variants 4 --replace C:2
      simplexam exam resit.toml --avoid output/exam-7
    """
    options = {name: value for name, value in locals().items() if name != "spec"}
    from simplexam.exam.build import build_exam

    with report.progress_bar() as progress:
        run = build_exam(spec, progress=progress, **options)
    report.written(run)


def rebuild(
    record: Annotated[Path, Argument(metavar="RECORD.json", help="The record.json of an earlier run.")],
    variant: Annotated[
        str | None, Option(metavar="ID", help="Only this variant: its label, or a student's ID or name.")
    ] = None,
    moodle: Moodle = False,
    moodle_steps: MoodleSteps = False,
    split: Split = False,
    duplex: Duplex = None,
    templates: Templates = None,
    jobs: Jobs = None,
    lang: o.Lang = None,
    notation: o.Notation = None,
    engine: o.Engine = "auto",
    out: o.Out = None,
    force: o.Force = False,
) -> None:
    """Write an earlier run's files again from its record.

    \b
    Examples:
      simplexam rebuild output/exam-7/record.json --lang en
      simplexam rebuild output/exam-7/record.json --variant "Jana Nováková"
      simplexam rebuild output/exam-7/record.json --moodle --out output/exam-7
    """
    options = {name: value for name, value in locals().items() if name != "record"}
    from simplexam.exam import rebuilding

    with report.progress_bar() as progress:
        run = rebuilding.rebuild(record, progress=progress, **options)
    report.written(run)


def _quoted(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
