"""How the search for one problem spends its tries: small and choosy ones first, large and lenient ones last."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from math import gcd
from typing import NamedTuple

from simplexam.construct.plan import Plan, Row, draw_plan
from simplexam.construct.promises import is_presentable
from simplexam.construct.reveal import search
from simplexam.construct.shape import Shape
from simplexam.construct.swarm import Ints
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream

# The last round's tries, times the rows and the steps of each.
LAST_ROUND = 3_000
# How many of one try's problems are looked at, and how many of those the engine may solve.
LONGLIST = 64
SHORTLIST = 6


class Round(NamedTuple):
    """Tries with a swarm of `size` problems and about `width` new columns at a step."""

    tries: int
    size: int
    width: int
    strain: int = 0
    direct: bool = False


def candidates(shape: Shape, stream: Stream) -> Iterator[Problem]:
    """Problems very likely to keep the promises, until the budget for one problem is spent."""
    for tries, size, width, strain, direct in rounds(shape, stream):
        for _ in range(tries):
            plan = draw_plan(shape, stream, strain, direct)
            yield from _shortlist(plan, search(plan, stream, size, width), stream, lenient=strain == 2)


def rounds(shape: Shape, stream: Stream) -> Iterator[Round]:
    side = min(shape.variables, shape.constraints)
    # Left to itself, the search mostly finds paths that undo a step, which are the rarer kind in textbooks.
    if shape.pivots <= side and shape.outcome != "redundant":
        if shape.numbers == "integer":
            if stream.chance(1, 2):
                yield Round(2, 24, 192, direct=True)
        elif stream.chance(2, 3):
            yield Round(4, 24, 192, direct=True)
    yield Round(4, 24, 64 if shape.pivots < 4 else 160)
    yield Round(6, 64, 192)
    yield Round(6, 200, 192)
    yield Round(10, 500, 192, strain=1)
    yield Round(LAST_ROUND // ((shape.variables + shape.constraints) // 2 * (shape.pivots + 1)), 1500, 256, strain=2)


def _shortlist(plan: Plan, found: Ints, stream: Stream, *, lenient: bool) -> Iterator[Problem]:
    untidy: list[tuple[list[int], list[Row]]] = []
    room = SHORTLIST
    for k in stream.raw(found.shape[-1]).argsort(kind="stable")[:LONGLIST]:
        objective, rows = plan.printed(found[:, :, k].tolist())
        if not is_presentable(plan.shape, [entries for entries, _, _ in rows]):
            continue
        if _is_tidy(rows):
            yield Problem.of(plan.shape.sense, objective, rows)
            room -= 1
            if not room:
                return
        elif lenient:
            untidy.append((objective, rows))
    for objective, rows in untidy[:room]:
        yield Problem.of(plan.shape.sense, objective, rows)


def _is_tidy(rows: list[Row]) -> bool:
    """Matters of taste: no row asks to be divided or negated, no equation fixes a variable, no column repeats."""
    for entries, relation, b in rows:
        if gcd(b, *entries) > 1 or max(entries) <= 0 or (relation == "=" and entries.count(0) == len(entries) - 1):
            return False
    return all(p != q for p, q in combinations(zip(*(entries for entries, _, _ in rows), strict=True), 2))
