"""Errors, remarks, warnings and progress labels in the teacher's language. What has no translation stays English."""

import re
from collections.abc import Callable

from simplexam.document.phrasebook import translated
from simplexam.model.errors import Message, Place, SimplexamError, Spelling

# Unicode keeps this character for a program's own use. Between two of them stands the number of a finished piece.
_HELD = "\ufdd0"


def in_language(error: SimplexamError, lang: str, spelling: Spelling) -> str:
    """What `error.worded(spelling)` says: the place, the field and the cause."""
    if lang == "en" or _HELD in str(error):
        return error.worded(spelling)
    finished: list[str] = []

    def held(piece: str) -> str:
        """Whatever the spelling, the catalogue sees a mention in backticks."""
        finished.append(piece)
        return f"`{_HELD}{len(finished) - 1}{_HELD}`"

    cause = _with_errors(error.cause, lambda inner: held(in_language(inner, lang, spelling)))
    english = error.but(cause=cause, field=None, place=None).worded(lambda *field: held(spelling(*field)))
    words = re.sub(f"`{_HELD}(\\d+){_HELD}`", lambda piece: finished[int(piece[1])], translated(english, lang))
    return error.but(cause=words, place=Place(_place(error.place or Place(), lang))).worded(spelling)


def text_in_language(text: str, lang: str) -> str:
    """A remark, a warning or a progress label. It keeps its indentation."""
    words = text.lstrip()
    return text[: len(text) - len(words)] + translated(words, lang)


def _with_errors(cause: Message | SimplexamError | str, worded: Callable[[SimplexamError], str]) -> Message | str:
    """An error inside another has a place and a spelling of its own, so it is worded first."""
    if isinstance(cause, SimplexamError):
        return worded(cause)
    if not isinstance(cause, Message):
        return cause
    inner = {name: slot for name, slot in cause.slots.items() if isinstance(slot, Message | SimplexamError)}
    return Message(cause.template, **cause.slots | {name: _with_errors(slot, worded) for name, slot in inner.items()})


def _place(place: Place, lang: str) -> str:
    parts = (translated(part, lang, "place") for part in (str(Place("", place.line, place.column)), place.within))
    return ", ".join(filter(None, (place.file, *parts)))
