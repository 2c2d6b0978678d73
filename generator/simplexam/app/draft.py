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


class _Moment(NamedTuple):
    """A state to return to, with what the typed files that have changed since then held."""

    state: DraftState
    files: dict[str, bytes]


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
        # The field that took the last change, if that was a keystroke.
        self.typed_in: str | None = None
        self._history: list[_Moment] = []
        self._undone: list[_Moment] = []
        self._overwritten: dict[str, bytes] = {}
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
    def can_redo(self) -> bool:
        return bool(self._undone)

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
        if state != self.state or self._overwritten:
            if typed_in is None or typed_in != self.typed_in:
                self._history = [*self._history[-_MOST_UNDONE:], _Moment(self.state, self._overwritten)]
            self.state, self.typed_in, self._undone, self._overwritten = state, typed_in, [], {}
            self.layout = token_hex(4) if reshapes else self.layout
        self.keep()

    def undo(self) -> None:
        self._travel(self._history, self._undone)

    def redo(self) -> None:
        self._travel(self._undone, self._history)

    def forget(self, built: tuple[Replacement, ...]) -> None:
        """Swaps that a record now holds can no longer be undone."""

        def without(state: DraftState) -> DraftState:
            return state._replace(unwanted=tuple(one for one in state.unwanted if one not in built))

        self.state, self.typed_in, self._undone = without(self.state), None, []
        earlier = (_Moment(without(state), files) for state, files in self._history)
        self._history = [moment for moment in earlier if moment != (self.state, {})]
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
        data = text.encode()
        # A file that two problems name is not one problem's to change.
        if name and self.state.text.count(name) == 1 and self._is_own(name):
            self._overwritten |= self._rewrite({name: data})
        else:
            name = self.home.add(name or usual, data, shared=False)
            self._own[name] = sha256(data).hexdigest()
        return name

    def keep(self) -> None:
        kept = {**self.state._asdict(), "saved": self.saved, "seen": self._seen, "seed": self.seed}
        self.home.write(self._file, json.dumps(kept | {"settings": self.settings, "own": self._own}).encode())

    def _travel(self, source: list[_Moment], target: list[_Moment]) -> None:
        if source:
            target.append(_Moment(self.state, self._rewrite(source[-1].files)))
            self.state, self.typed_in, self.layout = source.pop().state, None, token_hex(4)
            self.keep()

    def _rewrite(self, files: dict[str, bytes]) -> dict[str, bytes]:
        """Write those that are still the app's own, and return what they held."""
        before = {name: (self.home.path / name).read_bytes() for name in files if self._is_own(name)}
        for name in before:
            self.home.write(self.home.path / name, files[name])
            self._own[name] = sha256(files[name]).hexdigest()
        return before

    def _is_own(self, name: str) -> bool:
        path = self.home.path / name
        is_there = name in self._own and self.home.holds(path) and path.is_file()
        return is_there and self._own[name] == _checksum(path.read_bytes())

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
        self.state, self.layout = self.state._replace(text=self.saved), token_hex(4)
        self.typed_in, self._history, self._undone = None, [], []


def _checksum(data: bytes | None) -> str | None:
    return None if data is None else sha256(data).hexdigest()
