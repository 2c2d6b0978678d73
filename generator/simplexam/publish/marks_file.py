"""The one file of an output folder that is there to be edited: the workbook of marks."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

MARKS = "marks.xlsx"
# What Excel and LibreOffice put beside a file that they have open.
_LOCKS = (f"~${MARKS}", f".~lock.{MARKS}#")


class MarksFile:
    """`edited` is what a run found there, unless that was nothing or a workbook of ours that nobody has saved.

    Whoever carries its content over into the run's new workbook sets `is_merged`. The folder sets `is_left` if the
    new one could not be put in its place.
    """

    def __init__(self, folder: Path, checksum: str | None) -> None:
        self.path, self._checksum = folder / MARKS, checksum
        self.edited = self._edited()
        self.is_merged = self.is_left = False

    def obstacle(self) -> str | None:
        """Why the file must stay as it is for now."""
        if self._edited() != self.edited:
            return "it was saved during this run"
        if not self.path.exists():
            return None
        if locks := [name for name in _LOCKS if os.path.lexists(self.path.with_name(name))]:
            return f"it is open in a spreadsheet; close it (or delete {locks[0]}, if that was left behind)"
        try:
            self.path.open("r+b").close()
        except OSError as error:
            return f"it cannot be written to ({error.strerror}); close it if it is open"
        return None

    def _edited(self) -> bytes | None:
        with suppress(OSError):
            data = self.path.read_bytes()
            return None if sha256(data).hexdigest() == self._checksum else data
        return None
