"""Proofs by divisibility that a programme has no integer point. Branching may never end on such a programme."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from math import ceil
from typing import NamedTuple

from simplexam.model.errors import verify
from simplexam.model.numbers import Vector, dot, primitive, unit
from simplexam.model.problem import Problem

# Equations are combined only while they have at most so many coefficients.
MAX_COMBINED = 1000


class WholeGap(NamedTuple):
    """`left`·x is whole at every integer point, and the constraints hold it between two neighbouring integers.

    With the multipliers `below` they add up to `left`·x ≥ `low`, and with those `above` to `left`·x ≤ `high`.
    """

    left: Vector
    low: Fraction
    high: Fraction
    below: Vector
    above: Vector


def find_gap(problem: Problem) -> WholeGap | None:
    """From one equation, from two parallel inequalities, or else from a sum of equations."""
    for below, above in chain(_bands(problem), _sums(problem)):
        left = tuple(dot(below, problem.column(j)) for j in range(problem.n))
        check_gap(problem, gap := WholeGap(left, dot(below, problem.rhs), dot(above, problem.rhs), below, above))
        return gap
    return None


def check_gap(problem: Problem, gap: WholeGap) -> None:
    whole = all(a.denominator == 1 if j in problem.integer else not a for j, a in enumerate(gap.left))
    verify(whole and gap.high < ceil(gap.low), "a whole expression has no whole value to take")
    for weights, end, way in ((gap.below, gap.low, 1), (gap.above, gap.high, -1)):
        turns = ({">=": 1, "<=": -1, "=": 0}[row.relation] for row in problem.constraints)
        verify(all(way * y * turn >= 0 for y, turn in zip(weights, turns, strict=True)), "the signs point one way")
        total = [dot(weights, column) for column in (*map(problem.column, range(problem.n)), problem.rhs)]
        verify(total == [*gap.left, end], "the constraints add up to the limit")


def _bands(problem: Problem) -> Iterator[tuple[Vector, Vector]]:
    """The test of the greatest common divisor, on the tightest limits that the rows set to one left side."""
    tightest: dict[tuple[Vector, str], tuple[Fraction, int, Fraction]] = {}
    real = set(range(problem.n)).difference(problem.integer)
    for i, (entries, relation, rhs) in enumerate(problem.constraints):
        if not any(entries) or any(entries[j] for j in real):
            continue
        left = primitive(entries)
        lead = next(j for j, a in enumerate(left) if a)
        left = left if left[lead] > 0 else tuple(-a for a in left)
        y = left[lead] / entries[lead]
        for side, way in ((">=", 1), ("<=", -1)):
            if relation == "=" or (relation == side) == (y > 0):
                limit = way * y * rhs, i, y
                tightest[left, side] = max(limit, tightest.get((left, side), limit))
    for (left, side), (low, i, y) in tightest.items():
        if side == ">=" and (left, "<=") in tightest:
            negated, k, w = tightest[left, "<="]
            if low <= -negated < ceil(low):
                yield tuple(y * a for a in unit(i, problem.m)), tuple(w * a for a in unit(k, problem.m))


def _sums(problem: Problem) -> Iterator[tuple[Vector, Vector]]:
    """By Kronecker's theorem, equations without a whole solution have a sum that shows it.

    A row holds its coefficients, its right side and the multipliers that made it. Real variables are eliminated first.
    """
    n, m = problem.n, problem.m
    rows = [[*a, b, *unit(i, m)] for i, (a, relation, b) in enumerate(problem.constraints) if relation == "="]
    if len(rows) * n > MAX_COMBINED:
        return
    for j in (j for j in range(n) if j not in problem.integer):
        if lead := next((row for row in rows if row[j]), None):
            rows = _without(j, lead, rows)
    while rows := [row for row in rows if any(row[:n])]:
        j, lead = _isolated(rows, n), rows[0]
        if (lead[n] / lead[j]).denominator > 1:
            weights = tuple(y / lead[j] for y in lead[n + 1 :])
            way = 1 if dot(weights, problem.rhs) > 0 else -1
            yield (weights := tuple(way * y for y in weights)), weights
        rows = _without(j, lead, rows)


def _isolated(rows: Sequence[list[Fraction]], n: int) -> int:
    """The one column that Euclid's algorithm leaves in the first row. Its steps change whole variables for others."""
    while True:
        j, *others = sorted((j for j in range(n) if rows[0][j]), key=lambda j: abs(rows[0][j]))
        if not others:
            return j
        for k in others:
            times = rows[0][k] // rows[0][j]
            for row in rows:
                row[k] -= times * row[j]


def _without(j: int, lead: list[Fraction], rows: Sequence[list[Fraction]]) -> list[list[Fraction]]:
    return [[a - row[j] / lead[j] * b for a, b in zip(row, lead, strict=True)] for row in rows if row is not lead]
