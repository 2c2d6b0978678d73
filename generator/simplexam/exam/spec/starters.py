"""What `init` writes: a commented specification, and a copy of the page templates."""

from collections.abc import Mapping
from pathlib import Path

from simplexam.document import resources
from simplexam.exam.spec.seeds import fresh_seed
from simplexam.model.errors import InputError, one_of, unwritable
from simplexam.render.pages import template_files

STARTERS = ("test", "final", "written", "worksheet")
TEMPLATES = "page-templates"


def starter_text(name: str, lang: str) -> str:
    """With a seed of its own: one that all teachers shared would let a student print the key."""
    lang = one_of("lang", lang, resources.names("starters"))
    path = resources.ROOT / "starters" / lang / f"{one_of('starter', name, STARTERS)}.toml"
    seed = fresh_seed()
    return path.read_text(encoding="utf-8").replace("\nseed = 1\n", f"\nseed = {seed}\n")


def write_starter(path: Path, name: str, lang: str, force: bool = False) -> None:
    if path.suffix.lower() == ".json":
        raise InputError(f"{path} is a name for a record, not for a specification; name a .toml file")
    _write({path: starter_text(name, lang).encode()}, force)


def copy_templates(folder: Path, force: bool = False) -> list[Path]:
    files = {folder / path.name: path.read_bytes() for path in template_files()}
    _write(files, force)
    return list(files)


def _write(files: Mapping[Path, bytes], force: bool) -> None:
    try:
        for path in files:
            if path.is_dir():
                raise InputError(f"{path} is a folder; name a file, such as {path / 'exam.toml'}")
            if path.exists() and not force:
                raise InputError.saying(
                    "{path} exists already; choose another name, or add `force=true` to overwrite it", path=path
                )
        for path, data in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
    except OSError as error:
        raise unwritable(error, path) from None
