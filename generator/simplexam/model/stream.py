"""Seeded randomness that is the same on every machine and in every release of NumPy."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from math import inf, prod
from typing import TYPE_CHECKING, TypeVar

from simplexam.model.errors import SearchError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

T = TypeVar("T")
# A number drawn by itself stands for as much work as so many in an array.
_SINGLE = 10


class Stream:
    """Draws derived from raw bits, because NumPy keeps only its bit generators stable.

    The same labels, such as (seed, variant, problem id), give the same stream.

    A search draws numbers about as fast as it does anything else. So their count measures its `work`, roughly, but
    alike on every machine: a million take about half a second.
    """

    def __init__(self, *labels: int | str) -> None:
        # Both are slow to import, and `solve` never draws.
        from hashlib import sha256

        from numpy.random import PCG64

        self.labels = labels
        self.work, self._limit = 0, inf
        digest = sha256("\x1f".join(map(str, labels)).encode()).digest()
        self._bits = PCG64(int.from_bytes(digest[:16], "big"))

    def child(self, *labels: int | str) -> Stream:
        """A stream of its own, whatever has been drawn from this one."""
        return Stream(*self.labels, *labels)

    @contextmanager
    def allowing(self, work: float) -> Iterator[None]:
        """A search that draws from this stream ends in a SearchError once it has done so much more work."""
        outer, self._limit = self._limit, min(self._limit, self.work + work)
        try:
            yield
        finally:
            self._limit = outer

    def below(self, limit: int) -> int:
        self.spend(_SINGLE)
        return int(self._bits.random_raw()) % limit

    def between(self, low: int, high: int) -> int:
        """Both ends included."""
        return low + self.below(high - low + 1)

    def chance(self, numerator: int, denominator: int) -> bool:
        return self.below(denominator) < numerator

    def choice(self, items: Sequence[T]) -> T:
        return items[self.below(len(items))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        result = list(items)
        for i in range(len(result) - 1, 0, -1):
            k = self.below(i + 1)
            result[i], result[k] = result[k], result[i]
        return result

    def raw(self, *shape: int) -> NDArray[np.int64]:
        """An array of non-negative 63-bit integers; take it modulo what you need."""
        self.spend(prod(shape))
        return (self._bits.random_raw(shape) >> 1).view("int64")

    def spend(self, work: int) -> None:
        """Also for work that draws nothing."""
        self.work += work
        if self.work > self._limit:
            raise SearchError("the search has spent its budget")
