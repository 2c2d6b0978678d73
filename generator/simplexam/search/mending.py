"""Rows that a solution never meets, moved or drawn again until they cut the region."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice, repeat
from math import floor, gcd, lcm

from simplexam.model import numbers
from simplexam.model.numbers import BigM, Vector, primitive, split, vector
from simplexam.model.outline import drawn_from, times
from simplexam.model.problem import Constraint, Problem
from simplexam.model.stream import Stream
from simplexam.search.integers import dot
from simplexam.search.needed_rows import System, has_short_proof, keeps, needless
from simplexam.search.promises import MAX_NUMERATOR
from simplexam.search.shape import Shape
from simplexam.simplex.certificates import Ray
from simplexam.simplex.optimal_set import alternative_step
from simplexam.simplex.trace import Trace

# For each row.
TRIES = 30
_SIZES = (1, 1, 1, 2, 2, 2, 3, 3, 4, 5)


def mended(shape: Shape, trace: Trace, stream: Stream) -> Problem | None:
    """A problem in which every row matters, and which very likely has the same solution."""
    rows, system, points = list(trace.problem.constraints), System.of(trace.problem), _points(shape, trace)
    if not points:
        return None
    if has_short_proof(shape, system):
        return _with_longer_proof(shape, trace.problem, points, stream)
    spare = set(needless(shape, system))
    if not all(_is_idle(rows[i], points) for i in spare):
        return None
    ray = [int(d) for d in primitive(trace.result.direction)] if isinstance(trace.result, Ray) else []
    scale = lcm(*(x.denominator for point in points for x in point))
    whole = [[int(x * scale) for x in point] for point in points]
    for i in sorted(spare):
        if i not in spare:
            continue
        relation, side = rows[i].relation, 1 if rows[i].relation == "<=" else -1
        low, high = shape.outline.rhs[i] if shape.outline else times((1, MAX_NUMERATOR), rows[i].rhs.numerator)
        for entries in islice(_coefficients(shape, i, rows[i], stream), TRIES):
            b = side * (max(side * dot(entries, x) for x in whole) // scale + stream.between(1, 2))
            b = max(b, low) if side > 0 else min(b, high)
            if low <= b <= high and gcd(b, *entries) == 1 and side * dot(entries, ray) <= 0:
                system.halves[i] = system.halved((entries, relation, b))
                if i not in needless(shape, system, [i]) and (left := set(needless(shape, system))) < spare:
                    rows[i], spare = Constraint(vector(entries), relation, Fraction(b)), left
                    break
        else:
            return None
    return replace(trace.problem, constraints=tuple(rows))


def _with_longer_proof(shape: Shape, problem: Problem, points: list[Vector], stream: Stream) -> Problem | None:
    """The rows that the path never meets are moved near to it, so that only all rows together keep them out of reach.

    Phase I sees only the sum of two such rows, so they may also trade coefficients.
    """
    broken = [i for i, row in enumerate(problem.constraints) if not any(map(row.allows, points))]
    for attempt in range(TRIES if broken[1:] and not shape.dual else 1):
        rows = list(problem.constraints)
        trade = [stream.between(-2, 2) if attempt else 0 for _ in problem.objective]
        for i, way in zip(broken, chain((1, -1), repeat(0)), strict=False):
            side = 1 if rows[i].rhs > numbers.dot(rows[i].coefficients, points[0]) else -1
            entries = [int(a) + way * side * change for a, change in zip(rows[i].coefficients, trade, strict=True)]
            b = side * (floor(max(side * numbers.dot(vector(entries), x) for x in points)) + stream.between(1, 2))
            if b * rows[i].rhs <= 0 or gcd(b, *entries) > 1 or sum(map(bool, entries)) < 2:
                break
            rows[i] = Constraint(vector(entries), rows[i].relation, Fraction(b))
        else:
            if keeps(shape, System.of(other := replace(problem, constraints=tuple(rows)))):
                return other
    return None


def _coefficients(shape: Shape, i: int, old: Constraint, stream: Stream) -> Iterator[list[int]]:
    """The row's own, then others with as many zeros and minus signs."""
    yield (own := [int(a) for a in old.coefficients])
    while shape.outline and shape.outline.cells:
        yield drawn_from(shape.outline.cells[i], stream)
    while True:
        yield stream.shuffled(((a > 0) - (a < 0)) * stream.choice(_SIZES) for a in own)


def _points(shape: Shape, trace: Trace) -> list[Vector]:
    """Where a new row must hold. The dual method passes points that break rows, so only its last one counts."""
    extra = alternative_step(trace)
    tableaux = [*(trace.tableaux[-1:] if shape.dual else trace.tableaux), *([extra.after] if extra else [])]
    values = [tableau.values() for tableau in tableaux]
    if shape.outcome == "unbounded" and any(isinstance(x, BigM) for x in values[-1]):
        return []
    return [trace.form.point([split(x)[0] for x in point]) for point in values]


def _is_idle(row: Constraint, points: list[Vector]) -> bool:
    return all(row.allows(x) and numbers.dot(row.coefficients, x) != row.rhs for x in points)
