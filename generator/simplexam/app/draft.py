"""The teacher's work, which is kept beside the specification until it is sound enough to be saved in it."""

import json
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from secrets import token_hex
from typing import NamedTuple

from simplexam.app.folder import HomeFolder
from simplexam.exam.spec.avoid import Replacement
from simplexam.exam.spec.seeds import fresh_seed
from simplexam.model.errors import InputError
from simplexam.readers.decoding import decode, read_bytes
from simplexam.readers.toml import MAX_BYTES

_MOST_UNDONE = 100
_MAX_DRAFT = 5_000_000


class DraftState(NamedTuple):
    """The specification, and the exercises that were swapped since the last build."""

    text: str = ""
    unwanted: tuple[Replacement, ...] = ()


class Draft:
    """`saved` is the file's text as the app last read or wrote it.

    `layout` changes whenever a problem's number may come to mean another problem. `settings` are the app's own.
    """

    def __init__(self, home: HomeFolder, path: Path) -> None:
        self.home, self.path, self._file = home, path, path.with_name(f".{path.name}.draft")
        self.state, self.saved, self.layout = DraftState(), "", token_hex(4)
        self.settings: dict[str, str] = {}
        # For a specification without a seed, until an edit or a build writes it there.
        self.seed = fresh_seed()
        self._history: list[DraftState] = []
        self._typed_in: str | None = None
        self._seen: str | None = None
        # The checksums of the files that were typed in here.
        self._own: dict[str, str] = {}
        self._restore()
        self.follow_disk()

    @property
    def is_saved(self) -> bool:
        return self.state.text == self.saved

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    @property
    def has_conflict(self) -> bool:
        """Whether the file has changed on disk, and the draft too."""
        return not self.is_saved and _checksum(self._on_disk()) not in (self._seen, None)

    def follow_disk(self) -> None:
        """Take over a file that has changed on disk, unless that would lose work."""
        data = self._on_disk()
        if data is None:
            self.saved, self._seen = "", None
        elif _checksum(data) != self._seen and (self.is_saved or self._text(data) == self.state.text):
            self._adopt(data)

    def change(self, state: DraftState, typed_in: str | None = None, *, reshapes: bool = False) -> None:
        """Keystrokes `typed_in` one field are undone together."""
        if state != self.state:
            if typed_in is None or typed_in != self._typed_in:
                self._history = [*self._history[-_MOST_UNDONE:], self.state]
            self.state, self._typed_in = state, typed_in
            self.layout = token_hex(4) if reshapes else self.layout
        self.keep()

    def undo(self) -> None:
        if self._history:
            self.state, self._typed_in, self.layout = self._history.pop(), None, token_hex(4)
            self.keep()

    def forget(self, built: tuple[Replacement, ...]) -> None:
        """Swaps that a record now holds can no longer be undone."""

        def without(state: DraftState) -> DraftState:
            return state._replace(unwanted=tuple(one for one in state.unwanted if one not in built))

        self.state = without(self.state)
        self._history = [state for state in map(without, self._history) if state != self.state]
        self.keep()

    def save(self) -> None:
        """Write the specification, unless it has changed on disk."""
        before = self._on_disk()
        if self.is_saved or _checksum(before) not in (self._seen, None):
            return
        data = self.state.text.replace("\n", "\r\n" if b"\r\n" in (before or b"") else "\n").encode()
        self.home.write(self.path, data)
        self.saved, self._seen = self.state.text, _checksum(data)
        self.keep()

    def settle(self, *, mine: bool) -> str:
        """End a conflict. The version that loses is kept in a file, whose name is returned."""
        data = self._on_disk() or b""
        copy = self.home.add(f"{self.path.stem}-copy.toml", data if mine else self.state.text.encode())
        if mine:
            self.saved, self._seen = self._text(data), _checksum(data)
        else:
            self._adopt(data)
        self.keep()
        return copy

    def typed_file(self, name: str | None, usual: str, text: str) -> str:
        """Save typed text and return the file's name, which is still `name` only if nobody else has written that."""
        data, path = text.encode(), self.home.path / (name or usual)
        if name in self._own and self.home.holds(path) and path.is_file() and self._is_own(path):
            self.home.write(path, data)
        else:
            path = self.home.path / self.home.add(name or usual, data, shared=False)
        self._own[path.name] = sha256(data).hexdigest()
        return path.name

    def keep(self) -> None:
        kept = {**self.state._asdict(), "saved": self.saved, "seen": self._seen, "seed": self.seed}
        self.home.write(self._file, json.dumps(kept | {"settings": self.settings, "own": self._own}).encode())

    def _is_own(self, path: Path) -> bool:
        """A file that two problems name is not one problem's to change."""
        return self._own.get(path.name) == _checksum(path.read_bytes()) and self.state.text.count(path.name) == 1

    def _restore(self) -> None:
        self.home.inside(self._file)
        with suppress(InputError, ValueError, LookupError, TypeError, AttributeError):
            kept = json.loads(read_bytes(self._file, _MAX_DRAFT))
            unwanted = tuple(Replacement(*map(str, one)) for one in kept["unwanted"])
            settings, own = ({key: str(value) for key, value in kept[name].items()} for name in ("settings", "own"))
            if kept["text"] == kept["saved"] and not self.path.exists():
                # The teacher has deleted the exam, to begin another.
                self.settings = settings
                return
            self.saved, self._seen, self.seed = str(kept["saved"]), kept["seen"], int(kept["seed"])
            self.state, self.settings, self._own = DraftState(str(kept["text"]), unwanted), settings, own

    def _on_disk(self) -> bytes | None:
        self.home.inside(self.path)
        return read_bytes(self.path, MAX_BYTES) if self.path.exists() else None

    def _text(self, data: bytes) -> str:
        return decode(data, str(self.path))

    def _adopt(self, data: bytes) -> None:
        self.saved, self._seen = self._text(data), _checksum(data)
        self.state, self._history, self.layout = self.state._replace(text=self.saved), [], token_hex(4)


def _checksum(data: bytes | None) -> str | None:
    return None if data is None else sha256(data).hexdigest()
