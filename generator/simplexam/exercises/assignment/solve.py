"""The Hungarian method on a square of integers, in which None is a prohibited pair."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

Square = Sequence[Sequence[int | None]]
# For each row, the columns of its zeros.
Zeros = Sequence[Sequence[int]]
# The row of each column that has a boxed zero.
Matching = dict[int, int]


class CoverLines(NamedTuple):
    rows: frozenset[int]
    columns: frozenset[int]

    def least_uncovered(self, square: Square) -> int | None:
        rows = (row for i, row in enumerate(square) if i not in self.rows)
        return min(
            (a for row in rows for j, a in enumerate(row) if j not in self.columns and a is not None), default=None
        )


class CoveredSquare(NamedTuple):
    """A square of the method: the first one less `u` in each row and `v` in each column.

    The last has no `least` uncovered entry: its zeros suffice, or all that is uncovered is prohibited.
    """

    u: tuple[int, ...]
    v: tuple[int, ...]
    boxed: Matching
    lines: CoverLines
    least: int | None


def prepared(costs: Square, maximise: bool) -> list[list[int | None]]:
    """Profits subtracted from the largest of them, and then dummy lines of zeros."""
    top, size = largest(costs), max(len(costs), len(costs[0]))
    rows = [[top - a if maximise and a is not None else a for a in row] for row in costs]
    return [row + [0] * (size - len(row)) for row in rows] + [[0] * size for _ in range(size - len(rows))]


def largest(costs: Square) -> int:
    return max((a for row in costs for a in row if a is not None), default=0)


def reduced(square: Square, u: Sequence[int], v: Sequence[int]) -> list[list[int | None]]:
    return [
        [None if a is None else a - off - other for a, other in zip(row, v, strict=True)]
        for row, off in zip(square, u, strict=True)
    ]


def minima(square: Square) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Those of the rows, and then those that are left in the columns."""

    def least(lines: Square) -> tuple[int, ...]:
        return tuple(min((a for a in line if a is not None), default=0) for line in lines)

    u = least(square)
    return u, least(list(zip(*reduced(square, u, [0] * len(u)), strict=True)))


def zeros_of(square: Square) -> list[list[int]]:
    return [[j for j, a in enumerate(row) if a == 0] for row in square]


def hungarian(square: Square) -> list[CoveredSquare]:
    """Every square after the reductions. Of the smallest covers it takes the one with the most rows."""
    (u, v), stages, boxed = minima(square), list[CoveredSquare](), Matching()
    while True:
        current = reduced(square, u, v)
        boxed = most_independent(zeros := zeros_of(current), boxed)
        lines = _cover(zeros, boxed)
        stages.append(CoveredSquare(u, v, boxed, lines, least := lines.least_uncovered(current)))
        if least is None:
            return stages
        u, v = adjusted(u, v, lines, least)


def adjusted(
    u: Sequence[int], v: Sequence[int], lines: CoverLines, least: int
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Subtracting from the uncovered rows and adding to the covered columns is what the textbook's rule comes to."""
    return (
        tuple(off + least * (i not in lines.rows) for i, off in enumerate(u)),
        tuple(off - least * (j in lines.columns) for j, off in enumerate(v)),
    )


def most_independent(zeros: Zeros, start: Matching) -> Matching:
    """A largest set of zeros with no two in a line, grown from a given one. Rows with few zeros choose first."""
    boxed = dict(start)

    def place(i: int, tried: set[int]) -> bool:
        for j in sorted(zeros[i], key=boxed.__contains__):
            if j not in tried:
                tried.add(j)
                if j not in boxed or place(boxed[j], tried):
                    boxed[j] = i
                    return True
        return False

    for i in sorted(set(range(len(zeros))) - set(start.values()), key=lambda i: (len(zeros[i]), i)):
        place(i, set())
    return boxed


def first_assignment(zeros: Zeros, boxed: Matching, size: tuple[int, int]) -> Matching:
    """Of the assignments on zeros, the one with the lowest column for row 1, then for row 2, and so on."""
    left = list(zeros)
    for i in range(size[0]):
        own = next(j for j, row in boxed.items() if row == i)
        better = (_completed([*left[:i], [j], *left[i + 1 :]], boxed) for j in zeros[i] if j < min(own, size[1]))
        boxed = next(filter(None, better), boxed)
        own = next(j for j, row in boxed.items() if row == i)
        # Any dummy column will do for a row that stays out.
        left[i] = [own] if own < size[1] else range(size[1], len(zeros))
    return boxed


def other_assignments(zeros: Zeros, boxed: Matching, size: tuple[int, int]) -> Iterator[Matching]:
    """For each real pair, an assignment on zeros without it, where there is one."""
    for i, j in real_pairs(boxed, size):
        if other := _completed([*zeros[:i], [k for k in zeros[i] if k != j], *zeros[i + 1 :]], boxed):
            yield other


def real_pairs(boxed: Matching, size: tuple[int, int]) -> list[tuple[int, int]]:
    return sorted((i, j) for j, i in boxed.items() if i < size[0] and j < size[1])


def _completed(zeros: Zeros, boxed: Matching) -> Matching | None:
    """A whole assignment on these zeros, which keeps as much of an old one as it can."""
    found = most_independent(zeros, {j: i for j, i in boxed.items() if j in zeros[i]})
    return found if len(found) == len(zeros) else None


def _cover(zeros: Zeros, boxed: Matching) -> CoverLines:
    """König's marking: rows without a box, the columns of their zeros, the rows boxed in those, and so on."""
    marked, columns = sorted(set(range(len(zeros))) - set(boxed.values())), set[int]()
    for i in marked:
        marked += [boxed[j] for j in zeros[i] if j not in columns]
        columns.update(zeros[i])
    return CoverLines(frozenset(range(len(zeros))).difference(marked), frozenset(columns))
