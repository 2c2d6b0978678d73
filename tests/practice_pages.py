"""A practice page of given exercises, and its formulas as plain text."""

import html
import re

from simplexam.document.notation import preset
from simplexam.publish.practice.page import practice_page
from simplexam.publish.record import Appearance, Record, SheetItem, Variant


def written(path, exercises, lang="en", notation=None, title=None):
    """The address of the page."""
    variant = Variant("A", None, tuple(SheetItem(exercise, str(k)) for k, exercise in enumerate(exercises)))
    record = Record("worksheet", 1, title, Appearance(lang, notation or preset("standard")), {}, (variant,))
    path.write_bytes(practice_page(record))
    return path.as_uri()


def flat(markup):
    """Such as −3/2x1."""
    return "".join(html.unescape(re.sub("<[^>]*>", "", re.sub(r"<mfrac><mn>(\d+)", r"\1/", markup))).split())
