"""Vectors and matrices as lists of exact numbers, and intervals."""

from fractions import Fraction

from .fields import expect

# Nothing that follows from small data lies as far out, or as close to something else.
FAR = Fraction(10) ** 30
NEAR = 1 / FAR
ZERO, ONE = Fraction(0), Fraction(1)


def dot(a, b):
    return sum([p * q for p, q in zip(a, b, strict=True) if p and q], ZERO)


def along(point, direction, t=1):
    return [p + t * d if d else p for p, d in zip(point, direction, strict=True)]


def times(factor, vector):
    return [factor * entry for entry in vector]


def unit(n, j):
    return [ONE if k == j else ZERO for k in range(n)]


def columns(matrix):
    return [list(column) for column in zip(*matrix, strict=True)]


def direction(vector):
    """Equal for positive multiples of a vector."""
    size = max(map(abs, vector)) or 1
    return tuple(Fraction(entry) / size for entry in vector)


def pivot(rows, i, j):
    element = Fraction(rows[i][j])
    row = rows[i] = [entry / element if entry else ZERO for entry in rows[i]]
    support = [(k, entry) for k, entry in enumerate(row) if entry]
    for k, other in enumerate(rows):
        if k != i and (factor := other[j]):
            changed = rows[k] = list(other)
            for column, entry in support:
                changed[column] -= factor * entry


def reduced(matrix, basis):
    """The rows with unit columns at `basis`, in its order, then the rest. None if those columns are dependent."""
    rows = list(matrix)
    for i, j in enumerate(basis):
        k = next((k for k in range(i, len(rows)) if rows[k][j]), None)
        if k is None:
            return None
        rows[i], rows[k] = rows[k], rows[i]
        pivot(rows, i, j)
    return rows


def inverse(matrix):
    n = len(matrix)
    rows = reduced([[*row, *unit(n, i)] for i, row in enumerate(matrix)], range(n))
    return rows and [row[n:] for row in rows]


def whole(number):
    return number.denominator == 1


def denominator(numbers):
    return max(number.denominator for number in numbers)


def samples(low, high):
    """The ends of an interval, with a far point for a missing one, and points inside it."""
    ends = (-FAR if low is None else low, FAR if high is None else high)
    return ends, [ends[0] + NEAR, sum(ends) / 2, ends[1] - NEAR] if ends[0] < ends[1] else [ends[0]]


def check_range(holds, low, high, within=(None, None)):
    """That a convex set of numbers is this closed interval."""
    ends, _ = samples(low, high)
    expect(ends[0] <= ends[1] and all(map(holds, ends)), f"the range reaches from {low} to {high}")
    for end, limit, side in zip((low, high), within, (-1, 1), strict=True):
        expect(end == limit or (end is not None and not holds(end + side * NEAR)), f"the range ends at {end}")
