"""Exact numbers: fractions, and fractions with a symbolic large M."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache, total_ordering
from math import gcd, lcm
from typing import TypeVar

from simplexam.model.errors import InputError

Vector = tuple[Fraction, ...]
Matrix = tuple[Vector, ...]

ZERO = Fraction(0)
ONE = Fraction(1)
MAX_DIGITS = 60
MAX_EXPONENT = 60

_NUMBER = re.compile(r"[+-]?(?:\d+/(?P<below>\d+)|(?:\d+\.?\d*|\.\d+)(?:[eE](?P<power>[+-]?\d+))?)", re.ASCII)


def parse_number(text: str) -> Fraction:
    """Read an integer, a fraction or a decimal exactly. The caller adds the place to an error."""
    text = text.strip().replace("−", "-")
    if sum(character.isdigit() for character in text) > MAX_DIGITS:
        raise InputError(f"a number may have at most {MAX_DIGITS} digits")
    match = _NUMBER.fullmatch(text)
    if not match:
        raise InputError(f"expected a number such as 3, -1/2 or 0.25, found {text[:40]!r}")
    if match["below"] and not int(match["below"]):
        raise InputError(f"{text} divides by zero")
    if match["power"] and abs(int(match["power"])) > MAX_EXPONENT:
        raise InputError(f"an exponent must lie within ±{MAX_EXPONENT}, found {text}")
    return Fraction(text)


def parse_vector(texts: Iterable[str]) -> Vector:
    return tuple(map(parse_number, texts))


# A Fraction is slow to make, and an exercise uses the same few over and over.
_shared = lru_cache(maxsize=8192)(Fraction)
_LONG = 1 << 30


def vector(values: Iterable[int | str | Fraction]) -> Vector:
    """Trusted values as exact ones."""
    return tuple([_shared(value, 1) if type(value) is int else Fraction(value) for value in values])


def strings(values: Iterable[Number]) -> list[str]:
    """Numbers as JSON carries them."""
    return [str(value) for value in values]


def strings_or_nulls(values: Iterable[Number | None]) -> list[str | None]:
    """The same for limits, where None is no limit."""
    return [None if value is None else str(value) for value in values]


def unit(j: int, size: int) -> Vector:
    return tuple(ONE if k == j else ZERO for k in range(size))


def primitive(numbers: Sequence[Fraction]) -> Vector:
    """The shortest positive multiple in integers of a vector that is not zero."""
    common = lcm(*(number.denominator for number in numbers))
    whole = [int(number * common) for number in numbers]
    divisor = gcd(*whole)
    return vector(number // divisor for number in whole)


def dot(left: Iterable[Fraction], right: Iterable[Fraction]) -> Fraction:
    """Summed in integers and reduced once, which is far quicker than adding fractions."""
    above, below = 0, 1
    for a, b in zip(left, right, strict=True):
        p, q = a.as_integer_ratio()
        if p:
            r, s = b.as_integer_ratio()
            common = lcm(below, q * s)
            above, below = above * (common // below) + p * r * (common // (q * s)), common
    return _shared(above, below)


def matrix_times(matrix: Iterable[Iterable[Fraction]], column: Sequence[Fraction]) -> Vector:
    return tuple(dot(row, column) for row in matrix)


def moved(start: Vector, direction: Vector, distance: Fraction) -> Vector:
    return tuple(value + distance * rate if rate else value for value, rate in zip(start, direction, strict=True))


def minus_product(a: Fraction, factor: Fraction, b: Fraction) -> Fraction:
    """a − factor·b, the step of every row operation. Short numbers are reduced once instead of twice."""
    (p, q), (r, s), (t, u) = a.as_integer_ratio(), factor.as_integer_ratio(), b.as_integer_ratio()
    below = s * u
    return _shared(p * below - r * t * q, q * below) if below < _LONG else a - factor * b


@total_ordering
class BigM:
    """`constant + m·M`, where M exceeds any number it is compared with. `m` is never zero."""

    __slots__ = ("constant", "m")

    def __init__(self, constant: Fraction, m: Fraction) -> None:
        self.constant = constant
        self.m = m

    def __add__(self, other: Number | int) -> Number:
        constant, m = split(other)
        return with_m(self.constant + constant, self.m + m)

    __radd__ = __add__

    def __neg__(self) -> BigM:
        return BigM(-self.constant, -self.m)

    def __sub__(self, other: Number | int) -> Number:
        return self + -other

    def __rsub__(self, other: Number | int) -> Number:
        return -self + other

    def __mul__(self, other: Number | int) -> Number:
        factor = finite(other)
        return with_m(self.constant * factor, self.m * factor)

    __rmul__ = __mul__

    def __truediv__(self, other: Fraction) -> Number:
        return BigM(self.constant / other, self.m / other)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BigM) and (self.constant, self.m) == (other.constant, other.m)

    def __lt__(self, other: Number | int) -> bool:
        constant, m = split(other)
        return (self.m, self.constant) < (m, constant)

    def __hash__(self) -> int:
        return hash((self.constant, self.m))

    def __repr__(self) -> str:
        size = "" if abs(self.m) == 1 else str(abs(self.m))
        sign = "-" if self.m < 0 else "+" if self.constant else ""
        return f"{self.constant or ''}{sign}{size}M"


Number = Fraction | BigM
N = TypeVar("N", Fraction, Number)
M = BigM(ZERO, ONE)


def sign_of(number: Number | int) -> int:
    """An integer of the same sign, which is far quicker to compare with zero."""
    return (number.m if isinstance(number, BigM) else number).numerator


def signed(sign: int, number: N) -> N:
    """The number times ±1, without the cost of a product."""
    return number if sign > 0 else -number


def plus(a: N, b: N) -> N:
    """A sum that is quick where a term is zero, as one mostly is."""
    return a + b if a and b else a or b


def less(a: Number, factor: Number, b: Number) -> Number:
    """a − factor·b, for numbers that may depend on M."""
    if isinstance(a, BigM) or isinstance(factor, BigM) or isinstance(b, BigM):
        return a - factor * b
    return minus_product(a, factor, b)


def quotient(a: N, b: Fraction) -> N:
    if isinstance(a, BigM):
        return a / b
    (p, q), (r, s) = a.as_integer_ratio(), b.as_integer_ratio()
    return _shared(p * s, q * r) if q * s < _LONG else a / b


def with_m(constant: Fraction, m: Fraction) -> Number:
    return BigM(constant, m) if m else constant


def split(number: Number | int) -> tuple[Fraction, Fraction]:
    """The constant and the coefficient of M."""
    if isinstance(number, BigM):
        return number.constant, number.m
    return Fraction(number) if isinstance(number, int) else number, ZERO


def finite(number: Number | int) -> Fraction:
    """A number known to be free of M."""
    if isinstance(number, BigM):
        raise TypeError(f"{number} depends on M")
    return Fraction(number) if isinstance(number, int) else number


def magnitude(number: Number | int) -> Number:
    exact = Fraction(number) if isinstance(number, int) else number
    return -exact if sign_of(exact) < 0 else exact


def large_enough(numbers: Iterable[Number]) -> Fraction:
    """The least M ≥ 0 at which every number that grows with M is non-negative."""
    return max([ZERO, *(-n.constant / n.m for n in numbers if isinstance(n, BigM) and n.m > 0)])


def substitute(number: Number, m: Fraction) -> Fraction:
    return number.constant + number.m * m if isinstance(number, BigM) else number
