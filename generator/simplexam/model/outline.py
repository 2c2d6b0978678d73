"""How a problem looks before it is solved: its relations, and the sign and size of each number."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from simplexam.model.problem import Bound, Problem, Relation
from simplexam.model.stream import Stream

# The lowest and the highest value of an integer.
Range = tuple[int, int]


class Outline(NamedTuple):
    """A range for each right-hand side and each cost, which leaves no sign open.

    The matrix has a range for each of its `cells`, or else as many zeros and minus signs as there are in `entries`,
    in any places.
    """

    relations: tuple[Relation, ...]
    rhs: tuple[Range, ...]
    costs: tuple[Range, ...]
    bounds: tuple[Bound, ...]
    entries: tuple[int, ...] = ()
    cells: tuple[tuple[Range, ...], ...] = ()

    @classmethod
    def near(cls, problem: Problem, close_costs: bool = False) -> Outline:
        """The same relations, signs and bounds, and numbers of about the same size.

        `close_costs` differ by a seventh and not by a third, and the smallest and the largest stay as they are.
        """
        costs = [around(cost, 7 if close_costs else 3) for cost in problem.objective]
        for cost in (min(problem.objective, key=abs), max(problem.objective, key=abs)) if close_costs else ():
            costs[problem.objective.index(cost)] = int(cost), int(cost)
        return cls(
            tuple(row.relation for row in problem.constraints),
            tuple(map(around, problem.rhs)),
            tuple(costs),
            problem.bounds,
            tuple(int(a) for row in problem.matrix for a in row),
        )

    @property
    def offsets(self) -> list[int]:
        """The lower bounds, from which the variables are measured."""
        return [int(bound.lower or 0) for bound in self.bounds]

    @property
    def palette(self) -> tuple[int, ...]:
        """Numbers to draw a matrix from: mostly the entries, and their neighbours."""
        return tuple(a + step if a * (a + step) > 0 else a for a in self.entries for step in (-1, 0, 0, 1))

    def matrix(self, stream: Stream, *, closely: bool = False) -> list[list[int]]:
        """The `entries` in other places, some changed to a neighbour.

        `closely` leaves them where they are. Those places are known to allow a problem, as most others do not.
        """
        palette, n, places = self.palette, len(self.costs), range(len(self.entries))
        entries = [palette[4 * k + stream.below(4)] for k in (places if closely else stream.shuffled(places))]
        return [entries[k : k + n] for k in range(0, len(entries), n)]

    def shuffled_rhs(self, stream: Stream) -> list[Range]:
        """The ranges of the right-hand sides in another order. Each row keeps its sign."""
        piles = {sign: stream.shuffled(ends for ends in self.rhs if (ends[0] > 0) == sign) for sign in (True, False)}
        return [piles[low > 0].pop() for low, _ in self.rhs]

    def admits(self, problem: Problem) -> bool:
        """Without cells, any number may take the range of any other of its sort."""
        if self.cells:
            ranges, numbers = (*self.cells, self.rhs, self.costs), (*problem.matrix, problem.rhs, problem.objective)
            return all(map(lie_in, ranges, numbers))
        return (
            sorted(row.relation for row in problem.constraints) == sorted(self.relations)
            and lie_in(sorted(self.rhs), sorted(problem.rhs))
            and lie_in(sorted(self.costs), sorted(problem.objective))
            and signs_of(a for row in problem.matrix for a in row) == signs_of(self.entries)
        )


def signs_of(numbers: Iterable[Fraction | int]) -> tuple[int, int]:
    """How many are zero, and how many negative."""
    lesser = [a for a in numbers if a <= 0]
    return lesser.count(0), len(lesser) - lesser.count(0)


def lie_in(ranges: Iterable[Range], numbers: Iterable[Fraction | int]) -> bool:
    return all(low <= number <= high for (low, high), number in zip(ranges, numbers, strict=True))


def drawn_from(ranges: Iterable[Range], stream: Stream) -> list[int]:
    return [stream.between(*ends) for ends in ranges]


def times(ends: Range, sign: int) -> Range:
    return ends if sign > 0 else (-ends[1], -ends[0])


def around(number: Fraction, parts: int = 3) -> Range:
    """The numbers of the same sign within one of so many `parts` of this one, and at least its neighbours."""
    size = int(abs(number))
    reach = max(1, (size + 1) // parts)
    return times((max(size - reach, 1), size + reach), 1 if number > 0 else -1) if size else (0, 0)
