"""A tableau with several legal pivots, drawn as the student sees it. Its problem is found by pivoting back."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, islice
from typing import NamedTuple

from simplexam.exercises.read_tableau.legal import FAULTS, Spot, chosen_step, foreseen, ratio_at, traps
from simplexam.exercises.recover.solve import read_problem, way_back
from simplexam.model.errors import SearchError
from simplexam.model.numbers import ZERO, Vector, unit
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.search.shape import Shape
from simplexam.simplex import rules
from simplexam.simplex.methods import solve
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Trace

TRIES, SAMPLE, REDRAWS = 100_000, 60, 4
_ENTRIES = (-3, -2, -1, -1, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5)
_VALUES = (2, 3, 4, 4, 5, 6, 6, 8, 8, 9, 10, 12, 12, 15)
# A multiple of every entry, so that ratios compare as integers.
_COMMON = 60


class Retreat(NamedTuple):
    """These columns, as slacks with these `values`, replace the basic variables of these rows in the first basis."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    values: tuple[int, ...]


def draw(shape: Shape, stream: Stream) -> tuple[Trace, Tableau, Spot]:
    """A problem, its tableau and an illegal entry. The answers come first, so that the easy ones are no commoner."""
    fault, degenerates = stream.choice(FAULTS), stream.chance(1, 2)
    for columns, rhs in islice(_bodies(shape, stream), TRIES):
        retreats = list(_retreats(columns, rhs))
        for _ in range(REDRAWS if retreats else 0):
            if not (tableau := _tableau(shape, columns, rhs, stream.choice(retreats), stream)):
                continue
            marks = [spot for spot, reason in traps(tableau).items() if reason == fault]
            marks = [spot for spot in marks if promises.are_nice(shape.numbers, [ratio_at(tableau, spot)])]
            if not marks:
                break
            if _is_worth_asking(shape, tableau, marks[0], degenerates):
                if trace := _behind(shape, tableau):
                    return trace, tableau, stream.choice(marks)
                break
    raise SearchError.saying("found no tableau with such pivots; try other `numbers` or a smaller size")


def _improving(shape: Shape) -> int:
    return min(shape.variables - 1, 3)


def _bodies(shape: Shape, stream: Stream) -> Iterator[tuple[list[list[int]], list[int]]]:
    """The non-basic columns, the improving ones first, and the basic values. One column has a tie, or a value is 0."""
    winners = [1 if shape.outcome == "degenerate" else 2, 1, 0 if shape.outcome == "unbounded" else 1]
    counts = [*winners[: _improving(shape)], *[None] * (shape.variables - _improving(shape))]
    while True:
        rhs = [stream.choice(_VALUES) for _ in range(shape.constraints)]
        if shape.outcome == "degenerate":
            rhs[stream.below(len(rhs))] = 0
        drawn = [[_ENTRIES[k] for k in row] for row in (stream.raw(SAMPLE, len(rhs)) % len(_ENTRIES)).tolist()]
        pools = {count: [one for one in drawn if _has_winners(shape, one, rhs, count)] for count in {*counts} - {0}}
        pools[0] = [[-abs(a) for a in column] for column in pools[None]]
        for _ in range(SAMPLE // 4 if all(pools.values()) else 0):
            columns = [stream.choice(pools[count]) for count in counts]
            if len(set(map(tuple, columns))) == len(columns):
                yield columns, rhs


def _has_winners(shape: Shape, column: list[int], rhs: list[int], count: int | None) -> bool:
    """Whether so many rows share the smallest ratio, and it is whole. None is any number, for a column with no test."""
    ratios = [_COMMON * b // a for a, b in zip(column, rhs, strict=True) if a > 0]
    if column.count(0) > len(column) // 3:
        return False
    if count is None:
        return bool(ratios)
    whole = {"integer": ratios, "nice": sorted(ratios)[:1], "fractions": []}[shape.numbers]
    return len(ratios) > 1 and ratios.count(min(ratios)) == count and not any(ratio % _COMMON for ratio in whole)


def _retreats(columns: list[list[int]], rhs: list[int]) -> Iterator[Retreat]:
    """The ways to a first basis with whole data and b > 0, two pivots back."""
    for i, k in combinations(range(len(rhs)), 2):
        for (u, first), (v, second) in combinations(enumerate(columns), 2):
            if abs(determinant := first[i] * second[k] - second[i] * first[k]) != 1:
                continue
            s = determinant * (rhs[i] * second[k] - second[i] * rhs[k])
            t = determinant * (first[i] * rhs[k] - rhs[i] * first[k])
            rest = (
                b - p * s - q * t for r, (b, p, q) in enumerate(zip(rhs, first, second, strict=True)) if r not in (i, k)
            )
            if min(s, t, *rest) > 0:
                yield Retreat((i, k), (u, v), (s, t))


def _tableau(shape: Shape, columns: list[list[int]], rhs: list[int], back: Retreat, stream: Stream) -> Tableau | None:
    """With reduced costs and names for the variables; None if the objective would be worse than at the origin."""
    n, m = shape.variables, shape.constraints
    sizes = stream.shuffled(range(1, 8))
    reduced = [-sizes[k] if k < _improving(shape) else sizes[k] for k in range(n)]
    if (value := sum(reduced[k] * s for k, s in zip(back.columns, back.values, strict=True))) <= 0:
        return None
    own, slacks = stream.shuffled(range(n)), stream.shuffled(n + i for i in back.rows)
    free = [slacks.pop() if k in back.columns else own.pop() for k in range(n)]
    basis = tuple(own.pop() if i in back.rows else n + i for i in range(m))
    # Measuring a variable of the problem in a larger unit brings fractions to its row, and keeps the data whole.
    units = [stream.between(2, 3) if shape.numbers == "fractions" and j < n else 1 for j in basis]

    def line(entries: list[int], below: int, rest: Vector) -> Vector:
        return tuple(Fraction(entries[free.index(j)], below) if j in free else rest[j] for j in range(n + m))

    rows = tuple(line([column[i] for column in columns], units[i], unit(basis[i], n + m)) for i in range(m))
    costs, sides = line(reduced, 1, (ZERO,) * (n + m)), tuple(map(Fraction, rhs, units))
    return Tableau(rows, sides, basis, costs, Fraction(value), tuple(range(m)), frozenset(), (None,) * (n + m))


def _is_worth_asking(shape: Shape, tableau: Tableau, marked: Spot, degenerates: bool) -> bool:
    """The next solution is as was drawn, and the best-known other rule would choose another column."""
    step = chosen_step(tableau, shape.settings)
    if not step or len(step.rivals) > 1:
        return False
    other = rules.Rule("bland" if shape.rule == "dantzig" else "dantzig", shape.ties, tableau)
    return (
        bool(foreseen(tableau, marked, step).zeros) == degenerates
        and rules.entering(tableau, tableau.improving_columns(), other)[0] != step.column
        and tableau.value <= promises.MAX_NUMERATOR
        and (shape.numbers != "fractions" or not promises.is_small("integer", tableau))
    )


def _behind(shape: Shape, tableau: Tableau) -> Trace | None:
    """The problem of this tableau, if it has the outcome and needs all its rows."""
    blank = Problem.of(shape.sense, [0] * shape.variables, [])
    problem = read_problem(way_back(tableau, shape.variables)[-1].after, blank)
    if not promises.has_the_look(shape, problem):
        return None
    trace = solve(problem, shape.settings)
    return trace if (trace.status == "unbounded") == (shape.outcome == "unbounded") else None
