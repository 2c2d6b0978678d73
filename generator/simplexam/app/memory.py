"""What the preview keeps, so that a change costs only the work that it calls for."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from threading import Lock
from typing import Any, TypeVar

from simplexam.exam.workers import Workers

T = TypeVar("T")
# Says that nobody waits for the answer any more.
IsStale = Callable[[], bool]


class Abandoned(Exception):
    """Nobody waits for this work any more."""


class Memory:
    """The values that were used last. Two threads may make the same one, so that neither waits for the other."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, Lock()
        self._values: OrderedDict[Hashable, Any] = OrderedDict()

    def find(self, key: Hashable) -> Any:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
            return self._values.get(key)

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        value: T | None = self.find(key)
        if value is None:
            self.put(key, value := make())
        return value

    def put(self, key: Hashable, value: object) -> None:
        with self._lock:
            self._values[key] = value
            self._values.move_to_end(key)
            if len(self._values) > self._size:
                self._values.popitem(last=False)


class Notebook:
    """The results of the work on one problem. Within it, a function and an item decide a result."""

    def __init__(self) -> None:
        self._results: dict[Hashable, Any] = {}
        self._locks: dict[Hashable, Lock] = {}

    def result(self, function: Callable[[Any, Any], T], shared: Any, item: Hashable, is_stale: IsStale) -> T:
        key = function, item
        if key not in self._results:
            if is_stale():
                raise Abandoned
            # An earlier request may still be at this very item.
            with self._locks.setdefault(key, Lock()):
                if key not in self._results:
                    self._results[key] = function(shared, item)
        found: T = self._results[key]
        return found


class Thrifty(Workers):
    """Works in the caller's thread, and stops when nobody waits. A later request goes on from the `notebook`."""

    def __init__(self, notebook: Notebook, is_stale: IsStale) -> None:
        super().__init__()
        self._notebook, self._is_stale = notebook, is_stale

    def map(
        self, function: Callable[[Any, Any], T], shared: Any, items: Sequence[Any], progress: object = None
    ) -> list[T]:
        return [self._notebook.result(function, shared, item, self._is_stale) for item in items]
