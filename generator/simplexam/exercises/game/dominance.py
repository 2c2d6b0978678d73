"""Discarding, one after another, the strategies that another strategy or a mixture of two is at least as good as."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations
from typing import NamedTuple

from simplexam.exercises.game.solve import SIDES, Game, Payoffs, exchanged, part
from simplexam.model.errors import verify
from simplexam.model.numbers import ONE, Vector, dot

# The proportions in which a student would try to mix two lines, the simplest first.
PROPORTIONS = ((1, 1), (1, 2), (2, 1), (1, 3), (3, 1))


class Discard(NamedTuple):
    """A row or a column, the lines `by` that beat it with their `shares`, and the other player's lines still `left`."""

    side: str
    line: int
    by: tuple[int, ...]
    shares: Vector
    left: tuple[int, ...]

    def compared(self, game: Game) -> tuple[Vector, Vector]:
        """The line and what beats it, in the places that are left."""
        lines = game.lines(self.side)
        better = tuple(dot(self.shares, (lines[k][place] for k in self.by)) for place in self.left)
        return tuple(lines[self.line][place] for place in self.left), better

    def check(self, game: Game) -> None:
        sign = 1 if self.side == "row" else -1
        holds = all(sign * own <= sign * better for own, better in zip(*self.compared(game), strict=True))
        verify(holds and sum(self.shares) == 1 and self.line not in self.by, "a discarded strategy is dominated")


class GameReduction(NamedTuple):
    discards: list[Discard]
    rows: list[int]
    columns: list[int]

    @property
    def mixtures(self) -> int:
        return sum(len(discard.by) > 1 for discard in self.discards)


def reduction(payoffs: Payoffs, *, mixtures: bool) -> GameReduction:
    """As a student goes about it: rows before columns, and a mixture only when no single line will do."""
    left = {"row": list(range(len(payoffs))), "column": list(range(len(payoffs[0])))}
    discards = []
    while discard := next(_discards(payoffs, left, mixtures), None):
        discards.append(discard)
        left[discard.side].remove(discard.line)
    return GameReduction(discards, left["row"], left["column"])


def is_beaten(line: Sequence[int], other: Sequence[int]) -> bool:
    return all(a <= b for a, b in zip(line, other, strict=True))


def has_dominated(payoffs: Payoffs) -> bool:
    """Whether a single row or column beats another."""
    return any(is_beaten(*pair) for lines in (payoffs, exchanged(payoffs)) for pair in permutations(lines, 2))


def _discards(payoffs: Payoffs, left: dict[str, list[int]], mixtures: bool) -> Iterator[Discard]:
    rest = part(payoffs, left["row"], left["column"])
    for search in (_by_one, _by_two)[: 1 + mixtures]:
        for side, other, lines in zip(SIDES, SIDES[::-1], (rest, exchanged(rest)), strict=True):
            for line, by, shares in search(lines):
                yield Discard(side, left[side][line], tuple(left[side][k] for k in by), shares, tuple(left[other]))


def _by_one(lines: Payoffs) -> Iterator[tuple[int, tuple[int, ...], Vector]]:
    return ((i, (k,), (ONE,)) for i, k in permutations(range(len(lines)), 2) if is_beaten(lines[i], lines[k]))


def _by_two(lines: Payoffs) -> Iterator[tuple[int, tuple[int, ...], Vector]]:
    for a, b in PROPORTIONS:
        for i, line in enumerate(lines):
            for j, k in combinations((k for k in range(len(lines)) if k != i), 2):
                if all((a + b) * own <= a * x + b * y for own, x, y in zip(line, lines[j], lines[k], strict=True)):
                    yield i, (j, k), (Fraction(a, a + b), Fraction(b, a + b))
