"""The keys of a problem that is the teacher's own text."""

from collections.abc import Iterator
from hashlib import sha256
from typing import NamedTuple

from simplexam.document.blocks import Image
from simplexam.document.markup import has_columns, marked_up, stray_markup
from simplexam.exam.spec.table import SpecTable, word
from simplexam.exercises import own_question as own
from simplexam.exercises.own_question import OwnQuestion
from simplexam.readers.decoding import read_bytes
from simplexam.render.literal import clean
from simplexam.render.picture import rasterised

KEYS = ("text", "solution", "picture", "picture_width", "space")
MAX_PICTURE = 20_000_000
# In centimetres: the frame that a picture fills unless it has a width.
_FRAME = (12, 7)


class SpecQuestion(NamedTuple):
    """`pictures` are the files that the exercise refers to."""

    exercise: OwnQuestion
    pictures: dict[str, bytes]


def read_question(table: SpecTable) -> SpecQuestion | None:
    """None for a problem without `text`."""
    for key, needed in (*((key, "text") for key in KEYS), ("picture_width", "picture")):
        if key in table and needed not in table:
            raise table.error(key, f"this goes only with {needed}")
    if "text" not in table:
        if word(table.data.get("kind")) == own.NAME:
            raise table.error("kind", "write the question itself, as in text = 'Define a basic solution.'")
        return None
    if not (text := markup(table, "text", own.LONGEST_TEXT)):
        raise table.error("text", "the question is empty")
    image, pictures = _picture(table)
    room = table.length("space", 0, own.MOST_ROOM)
    solution = markup(table, "solution", own.LONGEST_SOLUTION)
    return SpecQuestion(
        OwnQuestion(own.NAME, text, image, solution, OwnQuestion.space if room is None else room), pictures
    )


def markup(table: SpecTable, key: str, longest: int) -> str:
    """A text whose formulas are sound. Its first line keeps its indentation, which tells the levels of a list."""
    if not table.text(key, longest):
        return ""
    source = str(table.data[key]).lstrip("\r\n").rstrip()
    with table.origin.blamed(key):
        marked_up(source)
    return source


def misprints(key: str, source: str) -> Iterator[str]:
    """Warnings of what will not print as the teacher meant it."""
    if found := stray_markup(source):
        yield f"Warning: {clean(found)} in the {key} stands outside any $…$, and is printed as it was typed."
    if has_columns(source):
        yield (
            f"Warning: columns lined up by spaces or tabs in the {key} will not print so. "
            r"Write a table as $$\begin{array}{c|cc} & A & B \\ \hline S & 3 & 4 \end{array}$$."
        )


def _picture(table: SpecTable) -> tuple[Image | None, dict[str, bytes]]:
    """It is named by the teacher's file and its width, which another release of Typst does not change."""
    path, width = table.path("picture"), table.length("picture_width", 1, own.WIDEST)
    if path is None:
        return None, {}
    with table.origin.blamed("picture"):
        content = read_bytes(path, MAX_PICTURE)
        png, *size = rasterised(content, *((width, own.TALLEST) if width else _FRAME))
    name = f"picture-{sha256(f'{width}'.encode() + content).hexdigest()[:10]}.png"
    return Image(name, *size), {name: png}
