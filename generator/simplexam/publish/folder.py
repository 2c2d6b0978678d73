"""The output folder. One run at a time writes to it, nothing in it is replaced unasked, and no record is destroyed."""

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import cached_property
from hashlib import sha256
from pathlib import Path, PurePosixPath
from typing import Any

from simplexam.model.errors import InputError, Message, Place, unwritable
from simplexam.publish.exchange import RECORD, STAGING, exchange, settle, write_durably
from simplexam.publish.loss import Loss, contains, loss
from simplexam.publish.marks_file import MARKS, MarksFile
from simplexam.publish.record import Record, record_data, record_from_json

# The checksums of what we wrote, by which a file edited since is told apart.
MANIFEST = ".simplexam.json"
LOCK = ".simplexam.lock"
PREVIOUS = "previous"
PRACTICE = "practice.html"
_ADVICE = "choose another `out`, or add `force=true` to overwrite it"


class OutputFolder:
    """A folder that this run has `claimed`, with what an earlier run left in it.

    `earlier` is that run's record, and `data` its JSON, unless there is none or it has `damage`.
    With `spare_record` it stays in place.
    """

    def __init__(self, path: Path, force: bool = False) -> None:
        self.path, self.force, self.spare_record = path, force, False
        self.earlier: Record | None = None
        self.damage: InputError | None = None
        self.data: Any = None
        self.marks = MarksFile(path, self._written.get(MARKS))
        try:
            if os.path.exists(path / RECORD):
                self.data = record_data(path / RECORD)
                self.earlier = record_from_json(self.data, str(path / RECORD))
            elif RECORD in self._written and self._keys():
                raise InputError("the record is missing", place=Place(str(path / RECORD)))
        except InputError as error:
            self.damage = error

    def holds(self, record: object) -> bool:
        """Whether the earlier run's record is this JSON."""
        return bool(self.data == record)

    def check(self, files: Mapping[str, bytes], later: Iterable[str] = (), *, may_grow: bool = False) -> None:
        """Unless forced, refuse a folder that holds a different run, or a file that we did not write as it is.

        `later` names files whose content is not known yet. With `may_grow`, a sequel is not a different run.
        """
        if self.force:
            return
        same_run = self._has(RECORD, files[RECORD])
        if self.damage and (os.path.exists(self.path / RECORD) or not self._was(files[RECORD])):
            raise self._damaged(files[RECORD])
        if not same_run and (lost := self._loss(files[RECORD])) and (lost.cause or not may_grow):
            raise InputError.saying(
                f"{{folder}} holds a different run: {{counted}}{' ({cause})' if lost.cause else ''}; {_ADVICE}, "
                f"which keeps its record in {PREVIOUS}/",
                folder=self.path,
                counted=lost.counted(),
                cause=lost.cause,
            )
        spared = (RECORD, MARKS) if self._has_marks() else (RECORD,)
        for name in dict.fromkeys([*files, *later, *(() if same_run else self._left())]):
            path = self.path / name
            if name not in spared and path.exists():
                found = path.read_bytes()
                if found != files.get(name) and self._written.get(name) != _checksum(found):
                    raise InputError.saying(
                        f"{{path}} was edited, or was not written by this run; {_ADVICE}", path=path
                    )

    def write(self, files: Mapping[str, bytes]) -> list[str]:
        """Write all the files or none, and return notes on what became of the earlier run's."""
        if self.spare_record:
            files = {**files, RECORD: (self.path / RECORD).read_bytes()}
        same_run, written = self._has(RECORD, files[RECORD]), self._written
        notes = [] if same_run else self._keep_earlier(files[RECORD])
        # Files of a different run go, lest they be printed.
        earlier = dict.fromkeys([*self._left(), *[MARKS] * self._has_marks()])
        stale = [name for name in earlier if not same_run and name not in files and (self.path / name).is_file()]
        if MARKS in stale or (MARKS in files and not self._has(MARKS, files[MARKS])):
            notes += self._keep_marks()
        if self.marks.is_left:
            files = {name: data for name, data in files.items() if name != MARKS}
            stale = [name for name in stale if name != MARKS]
        # The teacher's own file, such as a logo, must not become ours to remove.
        ours = {name: data for name, data in files.items() if name in (RECORD, *written) or not self._has(name, data)}
        sums = {**(written if same_run else {}), **{name: _checksum(data) for name, data in ours.items()}}
        if self.marks.is_left and MARKS in written:
            sums[MARKS] = written[MARKS]
        elif self.marks.is_merged:
            # With a checksum it would pass for an empty workbook, which the next run may overwrite.
            sums.pop(MARKS, None)
            ours = {name: data for name, data in ours.items() if name != MARKS or data != self.marks.edited}
        exchange(self.path, {**ours, MANIFEST: json.dumps(sums, indent=1, sort_keys=True).encode()}, stale)
        if names := dict.fromkeys(name.partition("/")[0] for name in stale):
            notes.append(f"Removed what was left of the earlier run: {', '.join(names)}.")
        return notes

    def keep_sources(self, files: Mapping[str, bytes]) -> Path:
        """Save the sources of a failed run without touching an earlier one, and say where."""
        taken = self._written or any((self.path / name).exists() for name in files)
        settle(path := self.path / "failed" if taken else self.path)
        OutputFolder(path).write({name: data for name, data in files.items() if name != MARKS})
        return path

    @cached_property
    def _written(self) -> dict[str, str]:
        try:
            sums = dict(json.loads((self.path / MANIFEST).read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}
        return {name: value for name, value in sums.items() if _is_output(name)}

    def _left(self) -> list[str]:
        """The earlier run's files. Its practice page holds answers, so it is known even without the manifest."""
        return [*self._written, *[PRACTICE] * bool(self.earlier and self.earlier.has_practice)]

    def _has(self, name: str, data: bytes) -> bool:
        path = self.path / name
        return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data

    def _has_marks(self) -> bool:
        """Whether a marks.xlsx here is an exam's, and not some other file of that name."""
        return self.marks.is_merged or MARKS in self._written or bool(self.earlier and self.earlier.purpose == "exam")

    def _keep_marks(self) -> list[str]:
        """Before the workbook is replaced or removed. Even a merge can lose what only a spreadsheet understands."""
        if obstacle := self.marks.obstacle():
            self.marks.is_left = True
            return [f"Warning: {MARKS} is not brought up to date, as {obstacle}. The next run catches up."]
        return [] if self.marks.edited is None else [f"Your {MARKS}, as it was, is kept as {_keep(self.marks.path)}."]

    def _keys(self) -> list[str]:
        return [name for name in ("key.pdf", "key.tex") if (self.path / name).is_file()]

    def _loss(self, record: bytes) -> Loss | None:
        return loss(self.data, json.loads(record)) if self.earlier else None

    def _was(self, record: bytes) -> bool:
        """Whether the folder's record was this one before it was damaged."""
        return self._written.get(RECORD) == _checksum(record)

    def _damaged(self, record: bytes) -> InputError:
        if self._was(record):
            advice = Message("This run makes the very same record, so `force=true` mends it, and no problem changes")
        else:
            remains = (self.path / RECORD).read_bytes()[:200] if (self.path / RECORD).is_file() else b""
            seed = re.search(rb'"seed": (-?\d+),', remains)
            other = seed and int(seed[1]) != json.loads(record)["seed"]
            advice = Message(
                "Nothing else can print that run again, so restore it from a copy, or choose another `out`. "
                + ("Its seed was {seed}. " if other else "")
                + f"With `force=true` all the problems may change; what is left of it goes to {PREVIOUS}/",
                seed=seed and int(seed[1]),
            )
        return InputError.saying("{damage}. {advice}", damage=self.damage, advice=advice)

    def _keep_earlier(self, record: bytes) -> list[str]:
        """Copy a record that the new one does not contain. Without a sound record, the key is all that is left."""
        if not self.damage and (not self.earlier or contains(json.loads(record), self.data)):
            return []
        names = [RECORD] * (self.path / RECORD).is_file()
        names += self._keys()[:1] if self.damage and not self._was(record) else []
        kept = " and ".join(str(_keep(self.path / name)) for name in names)
        if lost := not self.damage and self._loss(record):
            changes = f": {lost.counted('did')}" if lost.changed or lost.dropped else ""
            return [f"Replaced the earlier run{changes}. Its record is kept as {kept}."]
        return [f"The earlier record was damaged or missing. What was left is kept as {kept}."] if kept else []


@contextmanager
def claimed(path: Path, force: bool = False) -> Iterator[OutputFolder]:
    """The folder for this run alone. The system holds the lock, so it ends with the process, however that ends."""
    from filelock import FileLock, Timeout

    made = [folder for folder in (path, *path.parents) if not os.path.exists(folder)]
    try:
        path.mkdir(parents=True, exist_ok=True)
        with FileLock(path / LOCK, timeout=1):
            try:
                settle(path)
                yield OutputFolder(path, force)
            finally:
                with suppress(OSError):
                    (path / LOCK).unlink()
    except Timeout:
        raise InputError.saying(
            "another run is writing to {folder}; wait until it ends, or choose another `out`", folder=path
        ) from None
    except OSError as error:
        raise unwritable(error, path) from None
    finally:
        with suppress(OSError):
            for folder in made:
                folder.rmdir()


def _keep(path: Path) -> Path:
    """A copy in previous/, named by the time of the file and by its content."""
    data, folder = path.read_bytes(), path.parent / PREVIOUS
    ending = f"-{_checksum(data)[:6]}{path.suffix}"
    for copy in folder.glob(f"*{ending}"):
        if copy.read_bytes() == data:
            return copy
    copy = folder / f"{path.stem}-{datetime.fromtimestamp(path.stat().st_mtime):%Y-%m-%d-%H%M}{ending}"
    write_durably(copy, data)
    return copy


def _is_output(name: object) -> bool:
    """An edited manifest must not make us remove a file outside the folder, or a kept record."""
    if not isinstance(name, str) or set(name) & set("\\:\0"):
        return False
    path = PurePosixPath(name)
    return bool(path.parts) and not path.is_absolute() and not {"..", PREVIOUS, STAGING} & set(path.parts)


def _checksum(data: bytes) -> str:
    return sha256(data).hexdigest()
