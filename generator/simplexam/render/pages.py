"""The page templates, from templates/pages/ or from a teacher's folder."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from simplexam.document import resources
from simplexam.document.blocks import Document, Page, Section
from simplexam.model.errors import InputError, Place, suggestion
from simplexam.readers.decoding import read_text

if TYPE_CHECKING:
    from jinja2 import Environment

FOLDER = resources.ROOT / "pages"
MAX_TEMPLATE = 1_000_000


def template_files() -> list[Path]:
    """The templates that a teacher may copy and override. Names that start with _ are ours alone."""
    return sorted(path for path in FOLDER.glob("*.j2") if not path.name.startswith("_"))


def fill(document: Document, suffix: str, templates: Path | None, variables: Mapping[str, Any], **private: Any) -> str:
    """The source of a document. `private` reaches only the set-up code, so that it is free to change."""
    from jinja2 import TemplateError

    page = document.page
    shared = {"role": document.role, "lang": document.lang, "paper": page.paper, "font_size": page.font_size}
    setup = _built_in().get_template(f"_setup.{suffix}.j2").render(shared, page=page, **private).rstrip()
    public = {**shared, **variables, "setup": setup, "font_size": max(10, page.font_size)}
    name = f"{document.role}.{suffix}.j2"
    if templates is None:
        return _built_in().get_template(name).render(public)
    templates_in(templates)
    if document.role == "grading" and not (templates / name).is_file():
        # The templates may be older than this role.
        public["role"] = "key"
    try:
        source = _environment(templates).get_template(name).render(public)
    except InputError:
        raise
    except Exception as error:  # A teacher's expression can raise anything.
        cause = error.message if isinstance(error, TemplateError) else error
        raise InputError(str(cause or type(error).__name__), place=_place(error, templates)) from None
    if any(section["own"] and section["begin"] not in source for section in variables["sections"]):
        cause = "a page template must print section.begin, which sets the font size and the language of a variant"
        raise InputError(cause, "templates", place=Place(str(templates / name)))
    return source


def stated_size(section: Section, page: Page) -> int | None:
    """The size that a section sets for itself, whatever the template says. Templates know only LaTeX's three."""
    return section.font_size or (None if page.font_size in (10, 11, 12) else page.font_size)


def needs_begin(section: Section, page: Page) -> bool:
    """Whether a student would get the wrong size or language from a template without the section's `begin`."""
    return bool(section.lang or section.font_size or page.zoom > 1)


def templates_in(folder: Path) -> list[Path]:
    """The templates in a teacher's folder. At least one must take the place of one of ours."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder; `simplexam init --templates` makes one", "templates", folder)
    paths = sorted(path for path in folder.glob("*.j2") if not path.name.startswith("."))
    known = [path.name for path in template_files()]
    if not any(path.name in known for path in paths):
        found = paths[0].name if paths else ""
        raise InputError(f"{folder} holds no page template. {suggestion(found, known)}", "templates", folder)
    return paths


def _place(error: Exception, templates: Path) -> Place:
    # Jinja adds a frame for each template to the traceback, for syntax errors too.
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".j2")]
    theirs = [frame for frame in frames if Path(frame.filename).is_relative_to(templates)] or frames
    return Place(theirs[-1].filename, theirs[-1].lineno) if theirs else Place(str(templates))


@cache
def _built_in() -> Environment:
    return _environment(None)


def _environment(templates: Path | None) -> Environment:
    from jinja2 import FunctionLoader, StrictUndefined, TemplateNotFound
    from jinja2.sandbox import SandboxedEnvironment

    def load(name: str) -> tuple[str, str, Callable[[], bool]]:
        if Path(name).name == name and name.endswith(".j2"):
            for folder in filter(None, (templates, FOLDER)):
                if (folder / name).is_file():
                    return read_text(folder / name, MAX_TEMPLATE), str(folder / name), lambda: True
        raise TemplateNotFound(name, f"there is no template {name!r}")

    return SandboxedEnvironment(
        loader=FunctionLoader(load),
        undefined=StrictUndefined,
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
