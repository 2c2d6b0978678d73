"""How the search for one problem spends its tries: small and choosy ones first, large and lenient ones last."""

from collections.abc import Iterable, Iterator
from itertools import combinations, repeat
from math import gcd
from operator import itemgetter
from typing import NamedTuple

from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search import needed_rows, open_problem, verdict
from simplexam.search.by_breeding.attempts import bred
from simplexam.search.by_path import limits
from simplexam.search.by_path.plan import PathPlan, draw_plan
from simplexam.search.integers import Row, Rows
from simplexam.search.promises import is_balanced, is_presentable
from simplexam.search.shape import Shape
from simplexam.simplex.trace import Trace

GROWING_TRIES = 16
# The last round's tries, times the rows and the steps of each.
LAST_ROUND = 3_000
# How many of one try's problems are looked at, and how many of those are solved exactly.
LONGLIST = 64
SHORTLIST = 6
# After so many with a row to mend, mending is cheaper than looking on, and keeps the rarer paths.
MENDED = 3
# How many searches aim at the work that is hinted at.
AIMED = 8
# In the large rounds, breeding has a turn after so many tries. It draws at most so many matrices to start from.
BREEDING = 2
FRAMES = 100


class Round(NamedTuple):
    """So many tries, each with a batch of `size` problems and about `width` new columns at a step."""

    tries: int
    size: int
    width: int
    effort: int = 0
    direct: bool = False


def problems(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Endless problems. Those of one batch are close relatives and cheap, so a search gives only one of them."""
    return verdict.endless(shape, lambda: _candidates(shape, stream), stream, usual_pivots=limits.default_pivots(shape))


def _candidates(shape: Shape, stream: Stream) -> Iterator[verdict.Family]:
    """Problems very likely to keep the promises, until the budget for one problem is spent."""
    # The forecast knows no M, and no dependent row.
    if shape.work and shape.method != "big-m" and shape.outcome != "redundant":
        for _ in range(AIMED):
            yield from _searched(shape, stream, shape.work)
    yield from _searched(shape, stream, None)


def _searched(shape: Shape, stream: Stream, work: range | None) -> Iterator[verdict.Family]:
    """One search. It ends at a batch that has only problems of other `work`, so that later rounds gain no weight."""
    # NumPy is slow to import, and checking an order does without it.
    from simplexam.search.by_path import grow, lazy_columns

    # Left to itself, `lazy_columns` mostly finds paths that undo a step, which are the rarer kind in textbooks.
    # Direct paths alone would end in the same few bases. With pivots other than 1 it finds more of them.
    odds = 2 if shape.numbers == "integer" else 4
    direct = stream.chance(1, odds) and shape.pivots <= min(shape.variables, shape.constraints)
    if direct and grow.applies(shape):
        plan = draw_plan(shape, stream, 0, direct)
        yield from zip(_shortlist(plan, zip(grow.grown(plan, stream, GROWING_TRIES), repeat(0))))
        direct = False
    for tries, size, width, effort, only_direct in _rounds(shape, direct):
        for turn in range(tries):
            if effort and turn % BREEDING == 0:
                yield _bred(draw_plan(shape, stream, turn // BREEDING % 3, False), stream)
            plan = draw_plan(shape, stream, effort, only_direct)
            found, pivot_rows, forecast = lazy_columns.search(plan, stream, size, width)
            if work and found.size:
                digits = forecast()
                fits = (work.start <= digits) & (digits < work.stop)
                found, pivot_rows = found[:, :, fits], pivot_rows[fits]
                if not found.size:
                    return
            order = stream.raw(found.shape[-1]).argsort(kind="stable")[:LONGLIST]
            yield from zip(_shortlist(plan, ((found[:, :, k].tolist(), int(pivot_rows[k])) for k in order)))


def _bred(plan: PathPlan, stream: Stream) -> Iterator[Problem]:
    """From one line of descent, with the relations and the signs of the right-hand sides that the plan has."""
    _, rows = plan.printed([*[[1] * (plan.n + 1)] * plan.m, [*(high for _, high in plan.costs), 0]])
    negative = frozenset(i for i, (_, _, b) in enumerate(rows) if b < 0)
    framed = plan.shape._replace(relations=tuple(relation for _, relation, _ in rows), negative_rhs=negative)
    if drawn := next(filter(None, (open_problem.draw(framed, effort, stream) for effort in range(FRAMES))), None):
        yield from bred(plan.shape, drawn, stream)


def _rounds(shape: Shape, direct: bool) -> Iterator[Round]:
    if shape.outline:
        # Another outline is cheaper than a long search in this one.
        yield Round(1 if shape.outline.cells else 4, 96, 192)
        return
    if direct and shape.outcome != "redundant":
        yield Round(3, 24, 192, direct=True)
    yield Round(4, 48, 96) if shape.phased else Round(4, 16, 192)
    yield Round(6, 64, 192)
    yield Round(6, 200, 192)
    yield Round(10, 500, 192, effort=1)
    yield Round(LAST_ROUND // ((shape.variables + shape.constraints) // 2 * (shape.pivots + 1)), 1500, 256, effort=2)


def _shortlist(plan: PathPlan, found: Iterable[tuple[Rows, int]]) -> Iterator[Problem]:
    """The few problems that are worth solving: those with no flaw, then those with a row to mend, then untidy ones.

    Each comes with a bit for the rows that are known to hold a pivot.
    """
    shape, room = plan.shape, SHORTLIST
    flawed: list[tuple[bool, list[int], list[Row]]] = []
    for data, pivot_rows in found:
        objective, rows = plan.printed(data)
        tidy = _is_tidy(rows)
        if not (tidy or plan.lenient) or not is_presentable([entries for entries, _, _ in rows], is_balanced(shape)):
            continue
        spare = []
        if suspects := _unmet(plan, pivot_rows):
            if needed_rows.has_short_proof(shape, system := needed_rows.System(rows)):
                continue
            spare = [rows[i] for i in needed_rows.needless(shape, system, suspects)]
        if tidy and not spare:
            yield Problem.of(shape.sense, objective, rows)
            room -= 1
        elif shape.dual or all(relation == ("<=" if b > 0 else ">=") for _, relation, b in spare):
            # A row that the start breaks has a part in the path, so it cannot be mended.
            flawed.append((not tidy, objective, rows))
        if not room or sum(not untidy for untidy, _, _ in flawed) >= MENDED:
            break
    for _, objective, rows in sorted(flawed, key=itemgetter(0))[:room]:
        yield Problem.of(shape.sense, objective, rows)


def _unmet(plan: PathPlan, pivot_rows: int) -> list[int]:
    """The rows that may not matter. From a feasible start, a row with a pivot is met at a vertex."""
    shape = plan.shape
    is_feasible = not (shape.phased or shape.dual)
    if is_feasible and plan.direct and shape.pivots == shape.constraints:
        return []
    met = pivot_rows if is_feasible and plan.tie_at is None else 0
    return [i for i in range(shape.constraints) if not met >> i & 1]


def _is_tidy(rows: list[Row]) -> bool:
    """Matters of taste: no row asks to be divided or negated, no equation fixes a variable, no column repeats."""
    for entries, relation, b in rows:
        if gcd(b, *entries) > 1 or max(entries) <= 0 or (relation == "=" and entries.count(0) == len(entries) - 1):
            return False
    return all(p != q for p, q in combinations(zip(*(entries for entries, _, _ in rows), strict=True), 2))
