"""A teacher's own problem, from a file in any of the formats."""

from __future__ import annotations

from pathlib import Path

from simplexam.model.errors import InputError
from simplexam.model.serial import problem_from_json
from simplexam.readers.decoding import check_size, decode, normalise, read_bytes, read_json
from simplexam.readers.reading import Reading

__all__ = ["MAX_BYTES", "Reading", "load_problem", "read_problem"]

MAX_BYTES = 2_000_000


def load_problem(path: Path | str, *, relax: bool = False) -> Reading:
    return read_problem(read_bytes(path, MAX_BYTES), str(path), relax=relax)


def read_problem(data: bytes | str, place: str, *, relax: bool = False) -> Reading:
    """Read a problem in the format that its content shows. `place` names the source in errors."""
    check_size(len(data), MAX_BYTES, place)
    text = decode(data, place) if isinstance(data, bytes) else normalise(data, place)
    return _from_json(text, place)


def _from_json(text: str, place: str) -> Reading:
    data = read_json(text, place)
    if isinstance(data, list):
        if len(data) != 1:
            raise InputError(f"{place}: expected one problem, but the list holds {len(data)}")
        data = data[0]
    if isinstance(data, dict):
        data = next((value for key, value in data.items() if key.strip().lower() == "problem"), data)
    try:
        return Reading(problem_from_json(data), "json")
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
