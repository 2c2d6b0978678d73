"""Draws a table, then changes a few entries at a time until the method takes the ordered number of adjustments."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from simplexam.exercises.assignment import solve
from simplexam.model.stream import Stream

_LEAST, _MOST = 3, 24
# How many changes one table gets.
_CHANGES = 150


class TableWish(NamedTuple):
    size: tuple[int, int]
    maximise: bool
    adjustments: int
    optima: int
    prohibited: int


def attempt(wish: TableWish, stream: Stream) -> solve.Square | None:
    m, n = wish.size
    cells = stream.shuffled((i, j) for i in range(m) for j in range(n))
    barred, free = cells[: wish.prohibited], cells[wish.prohibited :]
    costs = [[None if (i, j) in barred else stream.between(_LEAST, _MOST) for j in range(n)] for i in range(m)]
    missed = _misses(costs, wish)
    for _ in range(_CHANGES):
        if not missed:
            return costs
        trial = [list(row) for row in costs]
        for i, j in (stream.choice(free) for _ in range(3)):
            trial[i][j] = stream.between(_LEAST, _MOST)
        if (misses := _misses(trial, wish)) <= missed:
            costs, missed = trial, misses
    return None


def _misses(costs: solve.Square, wish: TableWish) -> int:
    """How far a table is from the wish. The dearer questions wait until the count of adjustments is right."""
    stages = solve.hungarian(square := solve.prepared(costs, wish.maximise))
    first, last = stages[0], stages[-1]
    if len(last.boxed) < len(square):
        return 100
    if astray := abs(len(stages) - 1 - wish.adjustments):
        return 3 + astray
    zeros = solve.zeros_of(solve.reduced(square, last.u, last.v))
    # A dummy row leaves nothing to subtract from the columns.
    is_dull = not any(first.v) and wish.size[0] >= wish.size[1]
    is_steady = _always_takes(wish.adjustments, square, first.u, first.v)
    return is_dull + (not is_steady) + (len(_assignments(zeros, wish.size)) != wish.optima)


def _always_takes(count: int, square: solve.Square, u: Sequence[int], v: Sequence[int]) -> bool:
    """Whether so many adjustments are left, whichever smallest covers a student draws."""
    current = solve.reduced(square, u, v)
    zeros = solve.zeros_of(current)
    size = len(solve.most_independent(zeros, {}))
    if size == len(square) or not count:
        return size == len(square) and not count
    return all(
        _always_takes(count - 1, square, *solve.adjusted(u, v, lines, lines.least_uncovered(current) or 0))
        for lines in _covers(zeros, size)
    )


def _covers(zeros: solve.Zeros, size: int) -> Iterator[solve.CoverLines]:
    for count in range(size + 1):
        for rows in combinations(range(len(zeros)), count):
            columns = frozenset(j for i, row in enumerate(zeros) if i not in rows for j in row)
            if count + len(columns) == size:
                yield solve.CoverLines(frozenset(rows), columns)


def _assignments(zeros: solve.Zeros, size: tuple[int, int]) -> set[tuple[int, ...]]:
    """All of them, as the column of each real row. The dummy columns count as one."""
    partial: list[tuple[int, ...]] = [()]
    for row in zeros:
        partial = [(*chosen, j) for chosen in partial for j in row if j not in chosen]
    return {tuple(min(j, size[1]) for j in chosen[: size[0]]) for chosen in partial}
