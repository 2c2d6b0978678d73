"""Where `solve` takes its problem from: a file, standard input, or one place in a record."""

import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from simplexam.document.notation import Notation
from simplexam.exercises.exercise import LinearExercise, programme_of
from simplexam.model.errors import InputError
from simplexam.readers.decoding import read_bytes
from simplexam.readers.load import MAX_BYTES, Reading, read_problem
from simplexam.simplex.trace import Settings

if TYPE_CHECKING:
    from simplexam.publish.record import Variant

# By its first fields, which a record that is cut short still has. UTF-16 has lost its zero bytes.
_RECORD = rb'[\s\x80-\xff]*\{(?:\s*"format"[^,]*,\s*"purpose"|(?s:.*)"variants"\s*:\s*\[)'


class Usual(NamedTuple):
    """What to use unless the options say otherwise. `variant` is a record's, cut down to the chosen task."""

    lang: str = "en"
    notation: Notation | str = "standard"
    paper: str = "a4"
    variant: "Variant | None" = None


def read_source(file: str, relax: bool, variant: str | None, problem: str | None) -> tuple[Reading, Settings, Usual]:
    if file != "-" and os.path.isfile(inside := os.path.join(file, "record.json")):
        file = inside
    if variant is None and problem is None:
        place = "standard input" if file == "-" else file
        data = sys.stdin.buffer.read(MAX_BYTES + 1) if file == "-" else read_bytes(file, MAX_BYTES)
        if not re.match(_RECORD, data[:MAX_BYTES].replace(b"\0", b"")):
            return read_problem(data, place, relax=relax), Settings(), Usual()
    if file == "-":
        raise InputError("a record is read from its file, not from standard input")
    from simplexam.publish import record
    from simplexam.publish.lookup import one_task

    chosen = one_task(record.record_data(Path(file)), file, variant, problem)
    (only,), look = chosen.variants, chosen.appearance
    exercise = only.tasks[0].exercise
    settings = exercise.trace.settings if isinstance(exercise, LinearExercise) else Settings()
    reading = Reading(programme_of(exercise), "json")
    return reading.relaxation() if relax else reading, settings, Usual(look.lang, look.notation, look.paper, only)
