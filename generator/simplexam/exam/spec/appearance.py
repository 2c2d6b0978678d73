"""The options that change how an exam looks, and a teacher's own templates."""

from pathlib import Path

from simplexam.document.catalogue import languages
from simplexam.model.errors import InputError, one_of
from simplexam.publish.record import Appearance, Student
from simplexam.readers.decoding import read_text
from simplexam.readers.toml import load_notation
from simplexam.render.pages import MAX_TEMPLATE, templates_in

MAX_TEMPLATES = 50


def changed(
    appearance: Appearance, lang: str | None, notation: str | Path | None, templates: Path | str | None
) -> Appearance:
    """What is None stays as it is."""
    return appearance._replace(
        lang=appearance.lang if lang is None else one_of("lang", lang, languages()),
        notation=appearance.notation if notation is None else load_notation(notation),
        templates=appearance.templates if templates is None else _templates(Path(templates)),
    )


def appearance_for(student: Student | None, appearance: Appearance) -> Appearance:
    """That of one sheet. A student's own language and size hold whatever the exam's are."""
    if student is None:
        return appearance
    return appearance._replace(
        lang=student.lang or appearance.lang, font_size=student.font_size or appearance.font_size
    )


def _templates(folder: Path) -> dict[str, str]:
    """By file name. The record keeps them, so that `rebuild` needs no folder."""
    paths = templates_in(folder)
    if len(paths) > MAX_TEMPLATES:
        raise InputError(f"{folder} may hold at most {MAX_TEMPLATES} templates", "templates", folder)
    return {path.name: read_text(path, MAX_TEMPLATE) for path in paths}
