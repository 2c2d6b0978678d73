"""The simplex method in the geometry of columns, for Σ a_j x_j = b, Σ x_j = 1, x ≥ 0.

Column j is the point (a_j, c_j), and a basis is a segment across the line a = b. Integers stay integers here as
long as they can, which keeps the search for problems quick.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from simplexam.model.errors import verify
from simplexam.model.numbers import ZERO, Vector, finite
from simplexam.model.problem import Problem
from simplexam.simplex.basis import tableau_of
from simplexam.simplex.trace import Trace

Rational = int | Fraction
# The left and the right end.
Segment = tuple[int, int]


class Move(NamedTuple):
    """A basis and the pivot made in it. `rivals` tie for entering, and `tied` for leaving."""

    ends: Segment
    improving: tuple[int, ...]
    enters: int | None = None
    leaves: int | None = None
    rivals: tuple[int, ...] = ()
    tied: bool = False


class Columns(NamedTuple):
    """The points (a_j, c_j) and the line a = `b`. `sign` is 1 for a maximum and −1 for a minimum."""

    points: tuple[tuple[Rational, Rational], ...]
    b: Rational
    sign: int = 1

    @classmethod
    def of(cls, problem: Problem) -> Columns:
        first = problem.constraints[0]
        return cls(tuple(zip(first.coefficients, problem.objective, strict=True)), first.rhs, problem.sign)

    def width(self, ends: Segment) -> Rational:
        return self.points[ends[1]][0] - self.points[ends[0]][0]

    def slope(self, ends: Segment) -> Fraction:
        return Fraction(self.points[ends[1]][1] - self.points[ends[0]][1], self.width(ends))

    def height(self, ends: Segment, a: Rational) -> Fraction:
        """Of the line through the segment. At a = b it is the objective's value."""
        left, low = self.points[ends[0]]
        return low + self.slope(ends) * (a - left)

    def value(self, ends: Segment) -> Fraction:
        return self.height(ends, self.b)

    def gap(self, ends: Segment, j: int) -> Fraction:
        """How far a point lies above the line through the segment: its c_j − z_j."""
        return Fraction(self.scaled_gaps(ends)[j], self.width(ends))

    def scaled_gaps(self, ends: Segment) -> list[Rational]:
        """The gaps times the width."""
        (left, low), (right, high) = self.points[ends[0]], self.points[ends[1]]
        return [(c - low) * (right - left) - (high - low) * (a - left) for a, c in self.points]

    def level(self, ends: Segment) -> list[int]:
        """The points on the line through the segment, its ends among them."""
        return [j for j, gap in enumerate(self.scaled_gaps(ends)) if not gap]

    def solution(self, ends: Segment) -> Vector:
        """The weights that balance the two ends at a = b."""
        share = Fraction(self.b - self.points[ends[0]][0], self.width(ends))
        return tuple(1 - share if j == ends[0] else share if j == ends[1] else ZERO for j in range(len(self.points)))

    def crosses(self, ends: Segment) -> bool:
        return self.points[ends[0]][0] <= self.b <= self.points[ends[1]][0] and self.width(ends) > 0

    def exchanges(self, ends: Segment, j: int) -> list[tuple[int, Segment]]:
        """Each end that the point can replace, the smallest index first, with the segment that results."""
        found = []
        for leaves, stays in sorted((ends, ends[::-1])):
            after = (j, stays) if self.points[j][0] < self.points[stays][0] else (stays, j)
            # The point must pull weight from the end that leaves, as a positive pivot does.
            pulls = (self.points[j][0] - self.points[stays][0]) * (self.points[leaves][0] - self.points[stays][0]) > 0
            if pulls and self.crosses(after):
                found.append((leaves, after))
        return found

    def entered(self, ends: Segment, j: int) -> Segment:
        return self.exchanges(ends, j)[0][1]

    def walk(self, ends: Segment, rule: str) -> Iterator[Move]:
        """Every basis from `ends` to the optimum. With two rows no rule can cycle."""
        while True:
            gaps = [self.sign * gap for gap in self.scaled_gaps(ends)]
            improving = tuple(j for j, gap in enumerate(gaps) if gap > 0)
            if not improving:
                yield Move(ends, ())
                return
            merits: dict[int, Rational] = {j: -j if rule == "bland" else gaps[j] for j in improving}
            if rule == "greatest":
                merits = {j: self.sign * self.value(self.entered(ends, j)) for j in improving}
            best = max(merits.values())
            rivals = tuple(j for j in improving if merits[j] == best)
            (leaves, after), *others = self.exchanges(ends, rivals[0])
            yield Move(ends, improving, rivals[0], leaves, rivals, bool(others))
            ends = after


def check_moves(trace: Trace, moves: tuple[Move, ...]) -> None:
    """Every segment must say what the tableau of its basis says, and the last must reach the known optimum."""
    problem, columns = trace.problem, Columns.of(trace.problem)
    for move in moves:
        tableau = tableau_of(trace.form, move.ends)
        x = columns.solution(move.ends)
        verify(tableau.values()[: problem.n] == x and problem.allows(x), "the weights are the basic solution")
        verify(columns.value(move.ends) == problem.value(x), "the height is the value")
        gaps = [-problem.sign * columns.gap(move.ends, j) for j in range(problem.n)]
        verify(list(tableau.reduced[: problem.n]) == gaps, "the gaps are the reduced costs")
        if move.enters is not None:
            first = min(tableau.ratios(move.enters), key=lambda ratio: (finite(ratio.value), ratio.variable))
            verify(first.variable == move.leaves, "the end that leaves wins the ratio test")
    verify(trace.status == "optimal" and trace.optimum.value == problem.value(x), "the last segment is optimal")
