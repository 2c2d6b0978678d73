"""The file itself: the statements as HTML, all else as JSON, and the styles and scripts inline."""

import json
import re
from collections.abc import Iterator, Sequence
from hashlib import sha256

from jinja2 import Environment, StrictUndefined

from simplexam.document import resources
from simplexam.document.blocks import Block, Boxed, Formula, Heading, Items, Keep, Paragraph, Table
from simplexam.document.conventions import Conventions, without_conventions
from simplexam.document.figure import Figure
from simplexam.exercises.exercise import Exercise
from simplexam.explain.style import Style
from simplexam.model.serial import Json
from simplexam.publish.practice.activities import activities
from simplexam.publish.record import Record
from simplexam.publish.tasks import stated
from simplexam.render.literal import clean
from simplexam.render.web import phrase, to_web

_STYLES = ("page", "blocks", "board")
# Each uses only those before it.
_SCRIPTS = ("fraction", "simplex", "rule", "html", "questions", "tableau", "advice", "board", "page")


def practice_page(record: Record) -> bytes:
    style = record.appearance.style
    statements, tasks = zip(*(_task(one, k, style) for k, one in enumerate(record.exercises, 1)), strict=True)
    data = {"words": _words("practice", style), "divide": style.settings["divide"], "tasks": tasks}
    # Without <, no text can end the script that holds it.
    embedded = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c")
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(_source("page.html.j2"))
    return template.render(
        lang=style.lang,
        title=clean(record.title or style.plain("page.worksheet")),
        say=style.plain,
        statements=statements,
        data=embedded,
        # The browser keeps a student's work under this name, apart from that on any other page.
        digest=sha256((embedded + "".join(statements)).encode()).hexdigest()[:16],
        styles=_source(*(f"{name}.css" for name in _STYLES)),
        scripts=_source(*(f"{name}.js" for name in _SCRIPTS)),
    ).encode()


def _task(exercise: Exercise, number: int, style: Style) -> tuple[str, Json]:
    said, figure = Conventions(), style.plain("practice.figure")
    statement = said.statement(stated(exercise, number, style, key=True))
    key = [to_web(portion, figure) for portion in portions(said.solution(exercise.solution(style)))]
    task = {"activities": list(activities(exercise, style)), "key": key, "brief": phrase(exercise.brief(style))}
    return to_web(statement, figure), task


def portions(blocks: Sequence[Block]) -> list[list[Block]]:
    """A key in the pieces that are uncovered one by one. A heading or a legend comes with what follows it."""
    found: list[list[Block]] = []
    for block in _unboxed(blocks):
        leads = found and all(isinstance(one, Heading) for one in without_conventions(found[-1]))
        if leads or (found and isinstance(block, Formula | Table | Figure | Items)):
            found[-1].append(block)
        else:
            found.append([block])
    return found


def _unboxed(blocks: Sequence[Block]) -> Iterator[Block]:
    """On paper the conclusion is kept with the step before it. Here it is a step of its own."""
    for block in blocks:
        match block:
            case Keep((*_, Boxed()) as inner, 0):
                yield from _unboxed(inner)
            case Paragraph(()) | Keep(()):
                pass
            case _:
                yield block


def _words(key: str, style: Style) -> Json | str:
    """The sentences under a key as HTML, with their {slots} left for the script."""
    entry = style.lookup(key)
    if isinstance(entry, dict):
        return {name: _words(f"{key}.{name}", style) for name in entry}
    return phrase(style.say(key, **{slot: f"{{{slot}}}" for slot in re.findall(r"\{(\w+)\}", entry)}))


def _source(*names: str) -> str:
    return "\n".join((resources.ROOT / "practice" / name).read_text(encoding="utf-8") for name in names)
