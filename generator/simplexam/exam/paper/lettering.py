"""Text that the fonts lack. A student's sheet gets a line to write the name on; any other text stops the run."""

from collections.abc import Callable
from typing import NamedTuple

from simplexam.exam.spec.heading import heading_of
from simplexam.exam.wording import student_name
from simplexam.model.errors import Message, mistake_in
from simplexam.publish.record import Record, Student, Variant
from simplexam.render.literal import clean
from simplexam.render.typst import fonts

_MOST_WARNINGS = 20


class Lettering(NamedTuple):
    """The record as the .tex files and as the PDFs show it, and what to tell the teacher.

    `beyond_tex` holds the names that only the PDFs have, which bear on the choice of an engine.
    """

    tex: Record
    pdf: Record
    beyond_tex: tuple[str, ...]
    notes: tuple[str, ...]


def lettering(record: Record, engine: str) -> Lettering:
    """`engine` is the one that was asked for."""
    engine = engine.strip().lower()
    if engine != "none":
        _check_heading(record, engine)
    tex = _shown(record, fonts.by_pdflatex if engine == "latex" else fonts.by_lualatex)
    pdf = tex if engine in ("latex", "none") else _shown(record, fonts.by_typst)
    notes, only_in_pdf = [], []
    for true, in_tex, in_pdf in zip(record.variants, tex.variants, pdf.variants, strict=True):
        if true.student and in_pdf.student != true.student:
            notes.append(_warning(true, true.student, in_pdf.student, engine))
        if in_pdf.student and in_tex.student != in_pdf.student:
            only_in_pdf.append(student_name(in_pdf.student))
    if more := len(notes[_MOST_WARNINGS:]):
        notes[_MOST_WARNINGS:] = [f"Warning: the same goes for {more} more; answers.csv has every variant's student."]
    if only_in_pdf:
        others = f" and {len(only_in_pdf) - 1} more" * (len(only_in_pdf) > 1)
        notes.append(f"The PDFs name {clean(only_in_pdf[0])}{others}; the .tex files leave out what LaTeX cannot set.")
    return Lettering(tex, pdf, tuple(only_in_pdf), tuple(notes))


def _shown(record: Record, printable: Callable[[str], bool]) -> Record:
    def shown(student: Student | None) -> Student | None:
        if student is None:
            return None
        code, name = (text if text and printable(text) else None for text in (student.id, student.name))
        if (code, name) == (student.id or None, student.name or None):
            return student
        return student._replace(id=code, name=name or "") if code or name or student.lang or student.font_size else None

    # One trial of all names is far quicker than one of each.
    if printable(" ".join(student_name(one.student) for one in record.variants if one.student)):
        return record
    return record._replace(variants=tuple(one._replace(student=shown(one.student)) for one in record.variants))


def _warning(variant: Variant, true: Student, shown: Student | None, engine: str) -> str:
    code, name, *_ = shown or Student(None, "")
    lost = " and ".join(["name"] * (name != true.name) + ["ID"] * (code != (true.id or None)))
    cause = {"latex": "pdflatex cannot set", "none": "LaTeX cannot set"}.get(
        engine, "no font on this computer can print"
    )
    advice = "let Typst make the PDFs" if engine in ("latex", "none") else "install a font for its script and run again"
    return (
        f"Warning: {cause} the {lost} of {clean(student_name(true))}, so variant {variant.id} has an empty line "
        f"for it. Write it in by hand, or {advice}."
    )


def _check_heading(record: Record, engine: str) -> None:
    for field, text in {"title": record.title, **heading_of(record)._asdict()}.items():
        if not isinstance(text, str) or fonts.by_pdflatex(text):
            continue
        if cause := fonts.lacking(text):
            raise mistake_in(field, cause)
        if engine == "latex":
            character = next(one for one in clean(text) if not fonts.by_pdflatex(one))
            slots = {"character": fonts.described(character), "text": fonts.around(character, clean(text))}
            template = "`engine=latex`: pdflatex cannot set {character} in '{text}'; use `engine=auto` or typst"
            raise mistake_in(field, Message(template, **slots))
