"""The values of a parameter t at which some numbers a + b·t are not negative. Each number is the pair (a, b)."""

from collections.abc import Sequence
from fractions import Fraction

from simplexam.model.numbers import ZERO
from simplexam.model.problem import FREE, Bound

Pairs = Sequence[tuple[Fraction | int, Fraction | int]]


def limits(numbers: Pairs, within: Bound = FREE) -> Bound:
    """What those that depend on t allow. It may be empty."""
    low, high = within
    for a, b in numbers:
        if b > 0:
            low = Fraction(-a, b) if low is None else max(low, Fraction(-a, b))
        elif b < 0:
            high = Fraction(-a, b) if high is None else min(high, Fraction(-a, b))
    return Bound(low, high)


def allowed(numbers: Pairs, within: Bound = FREE) -> Bound | None:
    """What all of them allow; None if that is nothing."""
    if any(a < 0 for a, b in numbers if not b):
        return None
    return None if (span := limits(numbers, within)).is_empty else span


def is_point(span: Bound) -> bool:
    return span.lower is not None and span.lower == span.upper


def inside(span: Bound) -> Fraction:
    """A point that is no end of the interval, unless there is no other."""
    low, high = span
    if low is None:
        return ZERO if high is None else high - 1
    return low + 1 if high is None else (low + high) / 2
