"""Many partly known problems that take their simplex steps together, in integer arrays.

The last axis of every array runs over the problems. A tableau is stored times the determinant of its basis, which
makes it integer. That determinant never exceeds the level's largest denominator, so no denominator needs a check.
A problem whose numbers outgrow the promises is dropped at once. That keeps a stored entry under 2¹⁴ and a new
column's under 2¹⁷, and so every product here within 63 bits.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simplexam.model.stream import Stream
from simplexam.search.by_path.plan import PathPlan
from simplexam.search.promises import MAX_DENOMINATOR, MAX_NUMERATOR, MAX_OBJECTIVE

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

ENDLESS = 1 << 60
# Binary places that tell any two quotients of tableau entries apart.
PLACES = 20
# The rows of `TableauBatch.tally` count the columns drawn, their zeros and negative entries, the ratio tests with one
# candidate and the pivots that leave fractions. The last has a bit for each row that has held a pivot.
KNOWN, ZEROS, NEGATIVES, LONE_RATIOS, FRACTIONS, PIVOT_ROWS = range(6)


class TableauBatch(NamedTuple):
    """`tableau` has the constraints, the objective and, with a phase I, its objective; `data` is its first state.

    The columns are the variables, one slack for each row, and the right-hand side. An equation's slack never enters
    and only keeps B⁻¹; artificial variables have no column. A variable not yet drawn has a zero column, and
    `order` says which comes next. `free` marks the columns that may enter, `basis` holds −1 for an artificial
    variable, and `parent` is each problem's index in the last `EarlierChoice`.
    """

    tableau: Ints
    determinant: Ints
    data: Ints
    order: Ints
    basis: Ints
    free: Ints
    tally: Ints
    parent: Ints

    @property
    def size(self) -> int:
        return len(self.parent)

    def take(self, chosen: Ints) -> TableauBatch:
        return TableauBatch(*[array.take(chosen, axis=-1) for array in self])


class EarlierChoice(NamedTuple):
    """A choice already made, which a column added later must not upset.

    `score` is what `rule` saw in the winner, in the objective's `row`. The end of the path counts as a choice too:
    there no gain may reach `score`.
    """

    batch: TableauBatch
    row: int
    rule: str
    score: Ints


def first_batch(plan: PathPlan, stream: Stream, size: int) -> TableauBatch:
    """Problems of which only the right-hand sides are known."""
    m, n = plan.m, plan.n
    draws = stream.raw(m + n, size)
    data = np.zeros((m + 1, n + 1, size), np.int64)
    low, high = np.array(plan.rhs).T[:, :, None]
    data[:m, n] = low + draws[:m] % (high - low + 1)
    tableau = np.zeros((m + 1 + bool(plan.feasible_after), n + m + 1, size), np.int64)
    tableau[:m, -1] = data[:m, n]
    basis = np.full((m, size), -1, np.int64)
    free = np.zeros((n + m + 1, size), np.int64)
    for i, (relation, weight) in enumerate(zip(plan.relations, plan.weights, strict=True)):
        tableau[i, n + i] = -1 if relation == ">=" else 1
        if weight:
            tableau[-1] -= weight * tableau[i]
            free[n + i] = relation == ">="
        else:
            basis[i] = n + i
    order = draws[m:].argsort(axis=0, kind="stable")
    tally = np.zeros((6, size), np.int64)
    return TableauBatch(tableau, np.ones(size, np.int64), data, order, basis, free, tally, np.arange(size))


def objective_row(plan: PathPlan, step: int) -> int:
    return plan.m + (step < plan.feasible_after or plan.ending == "infeasible")


def ranks(plan: PathPlan) -> Ints:
    """Bland's order of the columns. The slacks of a transposed problem are the printed variables."""
    columns = np.arange(plan.n + plan.m + 1)
    return (columns + plan.m) % (plan.n + plan.m) if plan.dual else columns


def gains(batch: TableauBatch, row: int) -> Ints:
    """Zero for a column that cannot enter."""
    return np.asarray(-batch.tableau[row] * batch.free)


def is_nice_pivot(plan: PathPlan, element: Ints, determinant: Ints) -> Mask:
    """A stored pivot element is the next determinant."""
    level = plan.shape.numbers
    if level == "integer":
        return np.equal(element, 1)
    small = (element > 0) & (element <= MAX_DENOMINATOR[level])
    return small & (element % determinant.astype(element.dtype) == 0) if level == "nice" else small


def choose(plan: PathPlan, batch: TableauBatch, row: int) -> tuple[Ints, Ints, Mask]:
    """The rule's entering column, its score, and whether it improves and wins alone."""
    scores = gain = gains(batch, row)
    body = batch.tableau[: plan.m]
    if plan.shape.rule == "bland":
        scores = (gain > 0) * (len(gain) - ranks(plan))[:, None]
    elif plan.shape.rule == "greatest":
        whole = (gain * body[:, -1:] << PLACES) // np.maximum(body, 1) + 1
        scores = (gain > 0) * np.where(body > 0, whole, ENDLESS).min(axis=0)
    best = scores.max(axis=0)
    return scores.argmax(axis=0), best, (best > 0) & ((scores == best).sum(axis=0) == 1)


def advance(plan: PathPlan, batch: TableauBatch, step: int, room: int) -> tuple[EarlierChoice, TableauBatch]:
    """Take one step, and keep at most `room` of the problems that keep every promise in it.

    The step after the last one leads to a second optimum.
    """
    m, shape, everyone = plan.m, plan.shape, np.arange(batch.size)
    row, tableau, determinant = objective_row(plan, step), batch.tableau, batch.determinant
    if step < shape.pivots:
        rule = shape.rule
        entering, score, good = choose(plan, batch, row)
    else:
        rule, score = "dantzig", np.zeros_like(determinant)
        level = (tableau[row] <= 0) & (batch.free > 0)
        entering = level.argmax(axis=0)
        good = (level.sum(axis=0) == 1) & (tableau[row, entering, everyone] == 0)
    if plan.ending == "unbounded":
        good &= ~((gains(batch, row) > 0) & (tableau[:m].max(axis=0) <= 0)).any(axis=0)
    column = tableau[:, entering, everyone]
    leaving = _leaving(plan, batch, column[:m])
    element = column[leaving, everyone]
    good &= is_nice_pivot(plan, element, determinant)
    if plan.direct and step < shape.pivots:
        good &= (batch.tally[PIVOT_ROWS] >> leaving & 1 == 0) & ~_starts_basic(plan)[entering]
    lead = tableau[leaving, :, everyone].T

    # The right-hand side and the objective row decide. Both are a factor `determinant` too large here.
    rhs = tableau[:, -1] * element - column * lead[-1]
    reduced = tableau[row] * element - column[row] * lead
    good &= _is_good_vertex(plan, rhs, step)
    if step < plan.feasible_after:
        remaining = (batch.basis < 0).sum(axis=0) - (batch.basis[leaving, everyone] < 0)
        good &= (remaining == 0) == (step == plan.feasible_after - 1 and plan.ending != "infeasible")
    if shape.numbers == "nice":
        whole = reduced[plan.n :] if plan.dual else rhs[:m]
        good &= ~(whole % np.maximum(element * determinant, 1)).any(axis=0)
        good &= plan.dual or lead[-1] % np.maximum(element, 1) == 0
    if plan.dual and plan.tie_at is None:
        good &= ((reduced == 0) * batch.free).sum(axis=0) == 1
    if row > m:
        for i, weight in enumerate(plan.weights):
            if weight:
                price = -reduced[plan.n + i] if plan.relations[i] == ">=" else reduced[plan.n + i]
                good &= price + weight * element * determinant >= 0
    lone = batch.tally[LONE_RATIOS]
    # In phase I, the dependent equation may give the second ratio.
    if step < shape.pivots and (plan.dependent is None or row == m):
        lone = lone + ((column[:m] > 0).sum(axis=0) == 1)
        good &= lone <= shape.pivots // 2
    if step == shape.pivots - 1:
        if shape.numbers != "integer":
            good &= (element > 1) | (batch.tally[FRACTIONS] > 0)
        if plan.ending != "unbounded":
            final = objective_row(plan, step + 1)
            last = reduced if final == row else tableau[final] * element - column[final] * lead
            good &= (last * batch.free).min(axis=0) >= 0
            if plan.ending == "optimal":
                good &= ((last == 0) * batch.free).sum(axis=0) == 1

    kept = thinned(good.nonzero()[0], room)
    before, everyone = batch.take(kept), np.arange(len(kept))
    entering, leaving, element, lead = entering[kept], leaving[kept], element[kept], lead[:, kept]
    tableau = (before.tableau * element - column[:, None, kept] * lead) // before.determinant
    tableau[leaving, :, everyone] = lead.T
    basis, free, tally = before.basis.copy(), before.free.copy(), before.tally.copy()
    free[basis[leaving, everyone], everyone] = 1
    free[entering, everyone] = free[-1] = 0
    basis[leaving, everyone] = entering
    tally[LONE_RATIOS] = lone[kept]
    tally[FRACTIONS] += element > 1
    tally[PIVOT_ROWS] |= 1 << leaving
    after = TableauBatch(tableau, element, before.data, before.order, basis, free, tally, everyone)
    small = _is_small(plan, after)
    return EarlierChoice(before, row, rule, score[kept]), after if small.all() else after.take(small.nonzero()[0])


def thinned(chosen: Ints, room: int) -> Ints:
    """An even sample. Relatives are neighbours, so every family keeps its share."""
    return chosen if len(chosen) <= room else chosen[np.arange(room) * len(chosen) // room]


def _leaving(plan: PathPlan, batch: TableauBatch, column: Ints) -> Ints:
    """The row of the smallest ratio. Where the lexicographic rule breaks a tie, this is only a good guess."""
    shape, rhs = plan.shape, batch.tableau[: plan.m, -1]
    steepness = (column << 36) // np.maximum(rhs << 12, 1)
    if plan.tie_at is None:
        return np.asarray(steepness.argmax(axis=0))
    turn = np.arange(plan.m)[:, None]
    if shape.rule == "lexicographic":
        turn = -turn
    elif plan.dual or shape.ties == "index" or shape.rule == "bland":
        turn = np.where(batch.basis < 0, plan.n + plan.m + turn, ranks(plan)[batch.basis])
    return np.asarray(((steepness << 6) - turn).argmax(axis=0))


def _starts_basic(plan: PathPlan) -> Mask:
    return np.array([False] * plan.n + [relation == "<=" for relation in plan.relations] + [False])


def _is_good_vertex(plan: PathPlan, rhs: Ints, step: int) -> Mask:
    """`rhs` has a zero in the pivot row, and one more for each tie."""
    zeros = (rhs[: plan.m] == 0).sum(axis=0)
    if plan.tie_at is None or step < plan.tie_at:
        return np.asarray(zeros == 1)
    return np.asarray(zeros == 2 if step == plan.tie_at else zeros <= 2)


def _is_small(plan: PathPlan, batch: TableauBatch) -> Mask:
    """Entries known to be integers are judged by their value, the others as if nothing cancelled."""
    m, sizes = plan.m, np.abs(batch.tableau)
    if plan.shape.numbers == "nice":
        whole = sizes[m] if plan.dual else sizes[:, -1]
        whole //= batch.determinant
    small: Mask = sizes[m, -1] <= MAX_OBJECTIVE
    sizes[m, -1] = 0
    small &= sizes.max(axis=(0, 1)) <= MAX_NUMERATOR
    return small
