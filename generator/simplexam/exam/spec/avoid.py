"""The problems of earlier records, which an exam must not set again."""

from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from simplexam.exercises.exercise import Exercise
from simplexam.model.errors import InputError, Place
from simplexam.publish.exchange import record_at
from simplexam.publish.record import Record, damaged, record_data, record_from_json

MAX_AVOIDED = 100


class Replacement(NamedTuple):
    """An exercise that was taken back: the variant's label, the problem's id, and the exercise's `digest`."""

    variant: str
    problem: str
    digest: str


def digest(exercise: Exercise) -> str:
    """Equal for one programme in any order of rows and columns, whatever is asked about it. Records keep these."""
    return sha256((exercise.problem or exercise).fingerprint().encode()).hexdigest()[:16]


def replacements(record: Record) -> tuple[Replacement, ...]:
    return tuple(
        Replacement(*(str(item[name]) for name in Replacement._fields)) for item in record.details.get("replaced", ())
    )


def problems_in(paths: Iterable[Path | str]) -> frozenset[str]:
    """The digests of all that these records hold or have taken back. A folder stands for its record."""
    files = dict.fromkeys(map(record_at, paths))
    if len(files) > MAX_AVOIDED:
        raise InputError(f"expected at most {MAX_AVOIDED} records, found {len(files):,}")
    found: set[str] = set()
    for file in files:
        record = record_from_json(record_data(file), str(file))
        found |= set(map(digest, record.exercises))
        try:
            found |= {one.digest for one in replacements(record)}
        except (LookupError, TypeError):
            raise damaged("its details.replaced hold the wrong type of value", Place(str(file))) from None
    return frozenset(found)
