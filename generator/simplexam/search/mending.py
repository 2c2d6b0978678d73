"""Rows that a solution never meets, moved or drawn again until they cut the region."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice, repeat
from math import floor, gcd, lcm
from operator import sub

from simplexam.model import numbers
from simplexam.model.numbers import ZERO, BigM, Vector, finite, primitive, split, vector
from simplexam.model.outline import drawn_from, times
from simplexam.model.problem import Constraint, Problem
from simplexam.model.stream import Stream
from simplexam.search.integers import Rows, dot
from simplexam.search.needed_rows import System, has_short_proof, needless, unmet
from simplexam.search.promises import MAX_NUMERATOR, lone_ratios
from simplexam.search.shape import Shape
from simplexam.simplex.certificates import Ray
from simplexam.simplex.optimal_set import alternative_step
from simplexam.simplex.trace import Trace

# For each row.
TRIES = 30
_SIZES = (1, 1, 1, 2, 2, 2, 3, 3, 4, 5)


def mended(shape: Shape, trace: Trace, stream: Stream) -> Problem | None:
    """A problem in which every row matters, and which very likely has the same solution."""
    problem, points = trace.problem, _points(shape, trace)
    if not points:
        return None
    nearer = _nearer(shape, problem, points, stream) if shape.outcome == "infeasible" else ()
    suspects = unmet(trace)
    for other in chain([problem], nearer):
        rows, system = list(other.constraints), System.of(other)
        spare = set(needless(shape, system, suspects))
        if not has_short_proof(shape, system) and all(_is_idle(rows[i], points) for i in spare):
            break
    else:
        return None
    ray = [int(d) for d in primitive(trace.result.direction)] if isinstance(trace.result, Ray) else []
    # Each point ends in how far a row may be broken there.
    marks = [*((*point, ZERO) for point in points), *(_passed(trace) if shape.dual else ())]
    scale = lcm(*[x.denominator for mark in marks for x in mark])
    whole = [[x.numerator * scale // x.denominator for x in mark] for mark in marks]
    for i in sorted(spare):
        if i not in spare:
            continue
        relation, side = rows[i].relation, 1 if rows[i].relation == "<=" else -1
        low, high = shape.outline.rhs[i] if shape.outline else times((1, MAX_NUMERATOR), rows[i].rhs.numerator)
        moves, needed = _ratio_tests(shape, trace, i, whole)
        for entries in islice(_coefficients(shape, i, rows[i], stream), TRIES):
            if sum(side * dot(entries, move) > 0 for move in moves) < needed:
                continue
            b = side * (max(side * dot(entries, x) - x[-1] for x in whole) // scale + stream.between(1, 2))
            b = max(b, low) if side > 0 else min(b, high)
            if low <= b <= high and gcd(b, *entries) == 1 and side * dot(entries, ray) <= 0:
                system.halves[i] = system.halved((entries, relation, b))
                if i in needless(shape, system, [i]) or has_short_proof(shape, system):
                    continue
                if (left := set(needless(shape, system, suspects - {i}))) < spare:
                    rows[i], spare = Constraint(vector(entries), relation, Fraction(b)), left
                    break
        else:
            return None
    return replace(trace.problem, constraints=tuple(rows))


def _ratio_tests(shape: Shape, trace: Trace, i: int, points: Rows) -> tuple[Rows, int]:
    """The moves whose ratio test has one candidate without row i, and in how many the row must give a second.

    It gives one where the move takes up its slack. `points` are those of the tableaux.
    """
    if shape.dual:
        return [], 0
    slacks = [j for j in trace.form.slacks if trace.form.variables[j].source == i]
    moves, lone = [], 0
    for tableau, start, end in zip(trace.tableaux, points, points[1:], strict=False):
        for step in trace.steps:
            if step.before is tableau and start != end and sum(r.variable not in slacks for r in step.ratios) == 1:
                moves.append(list(map(sub, end, start)))
                lone += len(step.ratios) == 1
    return moves, len(moves) - max(lone, lone_ratios(shape, shape.pivots))


def _nearer(shape: Shape, problem: Problem, points: list[Vector], stream: Stream) -> Iterator[Problem]:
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
            yield replace(problem, constraints=tuple(rows))


def _coefficients(shape: Shape, i: int, old: Constraint, stream: Stream) -> Iterator[list[int]]:
    """The row's own, then others. An outline has counted the zeros and the minus signs."""
    yield (own := [a.numerator for a in old.coefficients])
    while shape.outline and shape.outline.cells:
        yield drawn_from(shape.outline.cells[i], stream)
    while True:
        signs = [(a > 0) - (a < 0) for a in own]
        if not (shape.outline or shape.non_negative) and stream.chance(1, 2):
            signs[0] = -1 if max(signs[1:]) > 0 else 1
        yield stream.shuffled(sign * stream.choice(_SIZES) for sign in signs)


def _points(shape: Shape, trace: Trace) -> list[Vector]:
    """Where a new row must hold. The dual method passes points that break rows, so only its last one counts."""
    extra = alternative_step(trace)
    tableaux = [*(trace.tableaux[-1:] if shape.dual else trace.tableaux), *([extra.after] if extra else [])]
    values = [tableau.values() for tableau in tableaux]
    if shape.outcome == "unbounded" and any(isinstance(x, BigM) for x in values[-1]):
        return []
    return [trace.form.point([split(x)[0] for x in point]) for point in values]


def _passed(trace: Trace) -> Iterator[Vector]:
    """The dual method's earlier points. A row is passed over there if it is broken by less than the chosen one."""
    for step in trace.steps:
        values = step.before.values()
        if not any(isinstance(x, BigM) for x in values):
            yield *trace.form.point([finite(x) for x in values]), -finite(values[step.leaving])


def _is_idle(row: Constraint, points: list[Vector]) -> bool:
    return all(row.allows(x) and numbers.dot(row.coefficients, x) != row.rhs for x in points)
