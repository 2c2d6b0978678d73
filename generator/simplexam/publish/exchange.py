"""Replacing one run's files by another's, so that a folder never shows files of both, even if the process is killed.

The new files wait in a hidden folder. The old ones move there too, then the record is replaced in one step, and only
then do the new ones move in. So whatever lies beside a record belongs to it.
"""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from shutil import rmtree

RECORD = "record.json"
STAGING = ".simplexam-staging"


def record_at(path: Path | str) -> Path:
    """A folder stands for its record."""
    return Path(path, RECORD) if os.path.isdir(path) else Path(path)


def exchange(folder: Path, files: Mapping[str, bytes], stale: Iterable[str] = ()) -> None:
    """Write `files`, the record among them, and remove the `stale` ones."""
    new, old = folder / STAGING / "new", folder / STAGING / "old"
    for name in files:
        if (folder / name).exists():
            # A file that a viewer holds open on Windows must stop the run before anything is moved.
            (folder / name).open("r+b").close()
    try:
        write_durably(new / RECORD, files[RECORD])
        for name in files.keys() - {RECORD}:
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            (new / name).write_bytes(files[name])
        for name in (*files, *stale):
            if name != RECORD and (folder / name).exists():
                _move(folder / name, old / name)
        os.replace(new / RECORD, folder / RECORD)
        settle(folder)
    except BaseException:
        settle(folder)
        raise
    for parent in {(folder / name).parent for name in stale} - {folder}:
        with suppress(OSError):
            parent.rmdir()


def settle(folder: Path) -> None:
    """End an exchange that was cut short: undo it if the record is still the old one, and finish it otherwise."""
    staging = folder / STAGING
    if not staging.is_dir():
        return
    undone = (staging / "new" / RECORD).exists()
    kept = staging / ("old" if undone else "new")
    for path in sorted(kept.rglob("*")):
        if not path.is_dir():
            _move(path, folder / path.relative_to(kept))
    if undone:
        # The record goes last, or a second interruption would make the rest look like a run to finish.
        for path in sorted((staging / "new").rglob("*"), key=lambda path: path.name == RECORD):
            if not path.is_dir():
                path.unlink()
    rmtree(staging)


def write_durably(path: Path, data: bytes) -> None:
    """For a record, which must outlast a power cut."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    os.replace(source, target)
