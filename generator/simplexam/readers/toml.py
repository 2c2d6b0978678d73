"""TOML files as people save them, and a teacher's own notation."""

from __future__ import annotations

import tomllib
from pathlib import Path
from typing import Any

from simplexam.document.notation import Notation, notation_from, preset
from simplexam.model.errors import InputError
from simplexam.readers.decoding import decode, read_bytes

MAX_BYTES = 200_000


def load_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path, MAX_BYTES), str(path))
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None


def load_notation(name: str | Path, folder: Path = Path()) -> Notation:
    """A preset by its name, or a .toml file, looked for in `folder`."""
    if not str(name).lower().endswith(".toml"):
        return preset(str(name))
    return notation_from(load_toml(folder / name), str(name))
