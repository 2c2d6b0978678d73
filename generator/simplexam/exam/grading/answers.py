"""The final answers and pivots of every variant: a table to print, and one for a spreadsheet."""

import csv
import io
import re
from collections.abc import Sequence
from itertools import accumulate

from simplexam.document.blocks import Block, Cell, Document, Paragraph, Section, Table
from simplexam.document.text import Math, Text, bold, joined, text
from simplexam.exam.spec.heading import heading_of
from simplexam.exam.wording import DOT, own_sheet, student_name, title_of
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.steps import Pivot, written
from simplexam.explain.style import Style
from simplexam.publish.record import Appearance, Record, Variant
from simplexam.render.extent import text_width
from simplexam.render.literal import clean
from simplexam.render.unicode import plain

Row = dict[str, Text]

_COLUMNS = ("variant", "student", "task", "answer", "pivots")
# Typst sets a section in one run, and its memory grows with the rows.
_VARIANTS_A_SECTION = 100
# In ems: a column with a longer cell wraps.
_NARROW = 16
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|led|úno|bře|dub|kvě|čer|čvn|čvc|srp|zář|říj|lis|pro"
# What a spreadsheet would read as a number, a date, a time or a truth value.
_CONVERTED = re.compile(
    rf"(?=.*\d)(?:[\W\d]|(?:{_MONTHS})[^\W\d]*+|(?<=\d)e(?=[-+\d])|(?<=\d[-./ ])[ivx]++|(?<=[\d ])(?:[ap]m?|kč)$)++"
    r"|true|false|pravda|nepravda",
    re.IGNORECASE,
)


def pivots(exercise: Exercise, style: Style) -> Text:
    """x₁/x₄, x₂/x₅ in the notation's names; nothing where the student makes no pivots."""
    return joined(
        ", ",
        (
            Math(f"{enters}/{leaves}") if row else style.say("exam.pivots.flip", name=Math(enters))
            for enters, leaves, row, _ in written(exercise.steps(style), Pivot)
        ),
    )


def results_of(variant: Variant, style: Style) -> list[Row]:
    return [
        {"task": (str(number),), "answer": exercise.brief(style), "pivots": pivots(exercise, style)}
        for number, (exercise, *_) in enumerate(variant.tasks, 1)
    ]


def answers_document(record: Record, results: Sequence[list[Row]] = ()) -> Document:
    """`results` are each variant's `results_of`, if they are known already."""
    style, heading = record.appearance.style, heading_of(record)
    results = results or [results_of(variant, style) for variant in record.variants]
    title = style.plain("exam.answers", title=title_of(record, style))
    details = joined(DOT, filter(None, (heading.course, style.date(heading.date) if heading.date else "")))
    sections = []
    for start in range(0, len(record.variants), _VARIANTS_A_SECTION):
        variants = record.variants[start : start + _VARIANTS_A_SECTION]
        span = f"{start + 1}–{start + len(variants)}"
        label = style.plain("exam.answers_of", variants=span) if len(variants) < len(record.variants) else title
        table = _table(variants, results[start : start + _VARIANTS_A_SECTION], record.appearance)
        sections.append(Section(title, table, (details,) if details else (), label))
    return Document("answers", title, style.lang, tuple(sections), record.appearance.page._replace(font_size=10))


def answers_csv(record: Record, results: Sequence[list[Row]] = ()) -> bytes:
    """A row per variant and problem, in UTF-8 with a byte-order mark and with the language's separator."""
    style = record.appearance.style
    results = results or [results_of(variant, style) for variant in record.variants]
    file = io.StringIO()
    writer = csv.writer(file, delimiter=style.settings["csv_separator"])
    header = ("variant", "student_id", "name", "task", "kind", "points", "answer", "pivots")
    writer.writerow(style.plain(f"exam.column.{name}") for name in header)
    for variant, rows in zip(record.variants, results, strict=True):
        student = variant.student
        who = [as_text(value or "") for value in (variant.id, student and student.id, student and student.name)]
        for number, ((exercise, _, points, _), row) in enumerate(zip(variant.tasks, rows, strict=True), 1):
            worth = "" if points is None else style.decimal(points)
            spelt = (as_text(plain(row[name]).replace("\u00a0", " ")) for name in ("answer", "pivots"))
            writer.writerow([*who, number, exercise.kind, worth, *spelt])
    return file.getvalue().encode("utf-8-sig")


def as_text(value: str) -> str:
    """A cell that a spreadsheet keeps as it is.

    Quotes do not stop Excel from converting, and ="…" spoils the file for other readers. A tab at the end does stop
    it, shows nowhere and is stripped like any blank. Only what would run as a formula gets a visible apostrophe.
    """
    value = clean(value).strip()
    if value.startswith(("=", "+", "-", "@")):
        return "'" + value
    return value + "\t" if _CONVERTED.fullmatch(value) else value


def _named(results: list[Row], variant: Variant, own: str, *, above: bool) -> list[Row]:
    """The rows with their variant, and with the student in a row `above` them or in a column beside them.

    `own` says how the student's sheet differs.
    """
    student, who = variant.student, []
    if student and above:
        results = [{"answer": joined(DOT, filter(None, (bold(student_name(student)), own)))}, *results]
    elif student:
        who = [student.name, student.id or ""] if len(results) > 1 else [student_name(student)]
        who = [*filter(None, who), own] if own else who
        results = [*results, *[{}] * (len(who) - len(results))]
    return [
        {**row, "variant": (variant.id,) if i else bold(variant.id), "student": text(*who[i : i + 1])}
        for i, row in enumerate(results)
    ]


def _table(variants: Sequence[Variant], results: Sequence[list[Row]], appearance: Appearance) -> tuple[Block, ...]:
    style = appearance.style
    # Long answers need the width that a column of names would take.
    above = any(text_width(row["answer"]) > 2 * _NARROW for group in results for row in group)
    groups = [
        _named(group, variant, own_sheet(variant.student, appearance, style), above=above)
        for group, variant in zip(results, variants, strict=True)
    ]
    rows = [dict.fromkeys(_COLUMNS, ()) | row for group in groups for row in group]
    rules = {0, *accumulate(map(len, groups), initial=1)}
    columns = [name for name in _COLUMNS if any(row[name] for row in rows)]
    align = "".join(
        "c" if name in ("variant", "task") else "p" if any(text_width(row[name]) > _NARROW for row in rows) else "l"
        for name in columns
    )
    header = tuple(Cell(bold(style.say(f"exam.column.{name}"))) for name in columns)
    cells = (header, *(tuple(Cell(row[name]) for name in columns) for row in rows))
    legend = [Paragraph(style.say("exam.pivots.legend"), small=True)] if "pivots" in columns else []
    return (*legend, Table(cells, align, frozenset(rules), long=True))
