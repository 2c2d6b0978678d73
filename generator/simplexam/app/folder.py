"""The one folder that the app reads and writes."""

import os
import re
import shutil
from itertools import count, islice
from pathlib import Path
from secrets import token_hex
from unicodedata import normalize

from simplexam.app.words import refusal
from simplexam.model.errors import unwritable
from simplexam.publish.exchange import write_durably

# What tells a file from its earlier self, without reading it.
Stamp = tuple[int, int] | None
_DEVICES = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)\d")


def stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


class HomeFolder:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()

    def holds(self, path: Path) -> bool:
        """Whether it lies here once every link is followed."""
        return Path(os.path.realpath(path)).is_relative_to(self.path)

    def inside(self, path: Path, *, deep: bool = False) -> list[Path]:
        """The path and, of a folder, its files; `deep` adds those further down. None may lead out."""
        found = [path]
        if self.holds(path):
            for folder, folders, files in islice(os.walk(path), None if deep else 1):
                found += [Path(folder, name) for name in (*folders, *files)]
        for one in found:
            # A pipe or a device would never end, and a linked folder hides what it holds from this walk.
            is_odd = os.path.exists(one) and not (one.is_file() or one.is_dir())
            leads_out = not self.holds(one) if one == path else os.path.islink(one) and (deep or not self.holds(one))
            if is_odd or leads_out:
                raise refusal("outside", name=str(one.relative_to(self.path) if self.path in one.parents else one))
        return found

    def write(self, path: Path, data: bytes) -> None:
        """The whole file or none of it."""
        self.inside(path)
        target = path.resolve()
        staged = target.with_name(f".{token_hex(6)}.tmp")
        try:
            write_durably(staged, data)
            if target.exists():
                # Replacing would pass over a file's protection against writing.
                target.open("r+b").close()
                shutil.copymode(target, staged)
            os.replace(staged, target)
        except OSError as error:
            staged.unlink(missing_ok=True)
            raise unwritable(OSError(error.errno, error.strerror), path) from None

    def add(self, wanted: str, data: bytes, *, shared: bool = True) -> str:
        """Save under a name like the one `wanted`, and never over another file. A `shared` one may exist already."""
        given = Path(normalize("NFC", wanted).replace("\\", "/"))
        stem = re.sub(r"[^\w-]+", "-", given.stem).strip("-")[:60] or "file"
        stem += "-file" * bool(_DEVICES.fullmatch(stem))
        suffix = given.suffix.lower() if re.fullmatch(r"\.[A-Za-z0-9]{1,8}", given.suffix) else ".txt"
        for number in count(1):
            path = self.path / f"{stem}{f'-{number}' * (number > 1)}{suffix}"
            if not os.path.lexists(path):
                self.write(path, data)
                break
            if shared and self.has(path, data):
                break
        return path.name

    def has(self, path: Path, data: bytes) -> bool:
        return self.holds(path) and path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
