"""The output folder. Nothing in it is lost unasked, and no file in it is ever half written."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from simplexam.model.errors import InputError

RECORD = "record.json"
# The checksums of what we wrote, by which a file edited since is told apart.
MANIFEST = ".simplexam.json"


def check(folder: Path, record: bytes, names: Iterable[str]) -> None:
    """Refuse a folder that holds a different run, or one of these files in a form that we did not write."""
    written = _manifest(folder)
    advice = "choose another --out, or add --force to overwrite it"
    try:
        if (folder / RECORD).exists() and (folder / RECORD).read_bytes() != record:
            raise InputError(f"{folder} holds a different run; {advice}")
        for name in names:
            path = folder / name
            if name != RECORD and path.exists() and written.get(name) != _checksum(path.read_bytes()):
                raise InputError(f"{path} was edited, or was not written by this run; {advice}")
    except OSError as error:
        raise _refusal(folder, error) from None


def write(folder: Path, files: Mapping[str, bytes]) -> None:
    """Stage every file, then move them all into place. Files left from a different run go, lest they be printed."""
    written = _manifest(folder)
    try:
        same_run = (folder / RECORD).is_file() and (folder / RECORD).read_bytes() == files.get(RECORD)
        stale = [] if same_run else [name for name in written if name not in files]
        sums = {**(written if same_run else {}), **{name: _checksum(data) for name, data in files.items()}}
        everything = {**files, MANIFEST: json.dumps(sums, indent=1, sort_keys=True).encode()}
        for name in everything:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            if (folder / name).exists():
                # A file that a viewer holds open on Windows must stop the run before anything is replaced.
                (folder / name).open("r+b").close()
        with TemporaryDirectory(prefix=".staging-", dir=folder) as staging:
            for number, data in enumerate(everything.values()):
                Path(staging, str(number)).write_bytes(data)
            for name in stale:
                (folder / name).unlink(missing_ok=True)
            for number, name in enumerate(everything):
                os.replace(Path(staging, str(number)), folder / name)
    except OSError as error:
        raise _refusal(folder, error) from None


def keep_sources(folder: Path, files: Mapping[str, bytes]) -> Path:
    """Save the sources of a failed run without touching an earlier one, and say where."""
    if any((folder / name).exists() for name in files):
        folder /= "failed"
    write(folder, files)
    return folder


def _manifest(folder: Path) -> dict[str, str]:
    try:
        sums = dict(json.loads((folder / MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
    return {name: value for name, value in sums.items() if _is_inside(name)}


def _is_inside(name: object) -> bool:
    if not isinstance(name, str) or set(name) & set("\\:\0"):
        return False
    path = PurePosixPath(name)
    return bool(path.parts) and not path.is_absolute() and ".." not in path.parts


def _checksum(data: bytes) -> str:
    return sha256(data).hexdigest()


def _refusal(folder: Path, error: OSError) -> InputError:
    cause = "it is a file, not a folder" if isinstance(error, FileExistsError) else error.strerror
    return InputError(f"cannot write to {error.filename or folder}: {cause}")
