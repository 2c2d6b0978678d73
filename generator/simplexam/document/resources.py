"""The data files under templates/."""

import tomllib
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

ROOT = Path(str(import_module("simplexam.templates").__file__)).parent


@cache
def load(*parts: str) -> dict[str, Any]:
    """A TOML file, read once. Do not change what it returns."""
    return tomllib.loads(ROOT.joinpath(*parts).read_text(encoding="utf-8"))


def names(folder: str) -> list[str]:
    """The files and folders in a folder, without their suffixes."""
    return sorted(path.stem for path in (ROOT / folder).iterdir() if not path.name.startswith(("_", ".")))
