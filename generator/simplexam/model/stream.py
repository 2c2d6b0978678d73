"""Seeded randomness that is the same on every machine and in every release of NumPy."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

T = TypeVar("T")


class Stream:
    """Draws derived from raw bits, because NumPy keeps only its bit generators stable.

    The same labels, such as (seed, variant, problem id), give the same stream.
    """

    def __init__(self, *labels: int | str) -> None:
        # Both are slow to import, and `solve` never draws.
        from hashlib import sha256

        from numpy.random import PCG64

        self.labels = labels
        digest = sha256("\x1f".join(map(str, labels)).encode()).digest()
        self._bits = PCG64(int.from_bytes(digest[:16], "big"))

    def child(self, *labels: int | str) -> Stream:
        """A stream of its own, whatever has been drawn from this one."""
        return Stream(*self.labels, *labels)

    def below(self, limit: int) -> int:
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
        return (self._bits.random_raw(shape) >> 1).view("int64")
