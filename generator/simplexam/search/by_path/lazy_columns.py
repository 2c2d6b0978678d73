"""The simplex method run on problems whose columns are decided only when the path needs them.

A column added late must have lost every earlier choice and should win the next one. Both are bounds on its cost,
so the cost is drawn between them instead of being guessed.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from simplexam.model.stream import Stream
from simplexam.search.by_path import forecast
from simplexam.search.by_path.plan import LARGEST_ENTRY, PathPlan
from simplexam.search.by_path.tableau_batch import (
    ENDLESS,
    KNOWN,
    NEGATIVES,
    PIVOT_ROWS,
    PLACES,
    ZEROS,
    EarlierChoice,
    Ints,
    Mask,
    TableauBatch,
    advance,
    choose,
    first_batch,
    gains,
    is_nice_pivot,
    objective_row,
    ranks,
    thinned,
)

# How many extended problems try a step, for each one that the batch can hold.
EXTENSIONS = 6


class Found(NamedTuple):
    """The data of some problems, with a bit for each row that has held a pivot. `digits` forecasts the work of each."""

    data: Ints
    pivot_rows: Ints
    digits: Callable[[], Ints]


def search(plan: PathPlan, stream: Stream, size: int, width: int) -> Found:
    """Problems that follow the plan, from a batch of `size` that tries `width` columns at each step."""
    searched = _Search(plan, stream, size, width)
    batch = searched.run()
    digits = partial(forecast.digits, plan, searched.choices, batch.parent, batch.data)
    return Found(batch.data, batch.tally[PIVOT_ROWS], digits)


class _Search:
    def __init__(self, plan: PathPlan, stream: Stream, size: int, width: int) -> None:
        self.plan, self.stream, self.size, self.width = plan, stream, size, width
        self.choices: list[EarlierChoice] = []
        self.entries = np.array(plan.entries)
        self.costs = np.array(plan.costs).T
        self.column_signs = np.array(plan.column_signs)
        self.row_signs = np.array(plan.row_signs)[:, None]
        self.slack_signs = np.array([[-1 if relation == ">=" else 1] for relation in plan.relations])
        # The zeros and negative entries that a problem may have with its next column, by the columns that it has.
        # Zeros make steps easy, so the first columns would use up the share of the later ones.
        shares = [min(known + 2, plan.n) for known in range(plan.n)]
        self.allowed = np.array(
            [[-(-total * share // plan.n) for share in shares] for total in (plan.zeros, plan.negatives)]
        )

    def run(self) -> TableauBatch:
        plan, pivots = self.plan, self.plan.shape.pivots
        batch = first_batch(plan, self.stream, self.size)
        for step in range(pivots + (plan.ending == "alternative")):
            batch = self._extended(batch, step, "pivot" if step < pivots else "neutral")
            choice, batch = advance(plan, batch, step, self.size)
            if not batch.size:
                return batch
            self.choices.append(choice)
        if plan.ending != "alternative":
            batch = self._ended(batch)
        while batch.size and batch.tally[KNOWN].min() < plan.n:
            batch = self._extended(batch, pivots, "idle")
        # A nearer row would change what a whole step gains. A transposed problem has its costs on the right.
        is_free = not (plan.dual or plan.shape.outline or plan.shape.rule == "greatest")
        return self._tightened(batch) if is_free else batch

    def _tightened(self, batch: TableauBatch) -> TableauBatch:
        """The problems, with each row that the path never meets moved near to it, where it is likelier to matter."""
        m, parent = self.plan.m, batch.parent
        room = (batch.tableau[:m, -1] - 1) // batch.determinant
        for earlier, *_ in reversed(self.choices):
            room = np.minimum(room, ((earlier.tableau[:m, -1] - 1) // earlier.determinant).take(parent, axis=1))
            parent = earlier.parent[parent]
        idle = (batch.tally[PIVOT_ROWS] >> np.arange(m)[:, None] & 1 == 0) & (np.array(self.plan.weights) == 0)[:, None]
        batch.data[:m, -1] -= idle * np.maximum(room - 1 - self.stream.raw(m, 1) % 2, 0)
        return batch

    def _ended(self, batch: TableauBatch) -> TableauBatch:
        """Record the last tableau as a choice that no later column may win. An unbounded one gets its ray first."""
        plan, pivots = self.plan, self.plan.shape.pivots
        row = objective_row(plan, pivots)
        if plan.ending == "unbounded":
            batch = self._extended(batch, pivots, "endless")
            entering, score, good = choose(plan, batch, row)
            good &= batch.tableau[: plan.m, entering, np.arange(batch.size)].max(axis=0) <= 0
            kept = thinned(good.nonzero()[0], self.size)
            choice = EarlierChoice(batch.take(kept), row, plan.shape.rule, np.minimum(score[kept], 1 << 44))
        else:
            choice = EarlierChoice(batch, row, "dantzig", np.full(batch.size, int(plan.ending == "infeasible")))
        self.choices.append(choice)
        return choice.batch._replace(parent=np.arange(choice.batch.size))

    def _extended(self, batch: TableauBatch, step: int, role: str) -> TableauBatch:
        """Problems with one more column, then those that may go on as they are.

        The column's `role` is to be the next `pivot`, to lead to a second optimum (`neutral`), to be `endless`, or
        never to enter (`idle`).
        """
        plan, m, n = self.plan, self.plan.m, self.plan.n
        known = batch.tally[KNOWN]
        unfinished = (known < n).nonzero()[0]
        index = batch.order[known[unfinished], unfinished]
        owner, printed, counts = self._candidates(batch, unfinished, index, role)
        index, owner = index[owner], unfinished[owner]
        column = printed * self.row_signs * self.column_signs[index]
        weights = column * self.slack_signs
        current = np.einsum("ijk,jk->ik", batch.tableau[:, n:-1].take(owner, axis=-1), weights)
        determinant = batch.determinant[owner]

        low, high = self.costs.take(index, axis=1)
        high = self._highest_cost(batch.parent[owner], weights, index, high)
        row = objective_row(plan, step)
        good = np.ones(len(owner), np.bool_)
        if role == "neutral":
            good = current[m] % determinant == 0
            low, high = np.maximum(low, current[m] // determinant), np.minimum(high, current[m] // determinant)
        elif role != "idle":
            by_gain = plan.shape.rule in ("dantzig", "lexicographic")
            rival = gains(batch, row).max(axis=0)[owner] if by_gain else 0
            if row == m:
                if plan.direct and role == "pivot":
                    # Gains tend to shrink along a direct path, so each leaves room for those still to come.
                    rival = np.maximum(rival, (plan.shape.pivots - step - 1) * determinant)
                low = np.maximum(low, (current[m] + rival) // determinant + 1)
            else:
                good = -current[row] > rival
        draws = self.stream.raw(2 if plan.direct and role == "pivot" and row == m else 1, len(owner))
        cost = low + (draws % np.maximum(high - low + 1, 1)).max(axis=0)
        current[m] -= cost * determinant
        good &= (cost <= high) & (cost != 0)
        new = thinned(good.nonzero()[0], self.size * (1 if role == "idle" else EXTENSIONS))

        old = known == n if role == "idle" else known > 0
        result = batch.take(np.concatenate((owner[new], old.nonzero()[0])))
        index, slots = index[new], np.arange(len(new))
        result.tableau[:, index, slots] = current.take(new, axis=1)
        result.data[:m, index, slots] = column.take(new, axis=1)
        result.data[m, index, slots] = cost[new]
        result.free[index, slots] = 1
        result.tally[KNOWN, : len(new)] += 1
        result.tally[ZEROS : NEGATIVES + 1, : len(new)] += counts.take(new, axis=1)
        return result

    def _candidates(self, batch: TableauBatch, unfinished: Ints, index: Ints, role: str) -> tuple[Ints, Ints, Ints]:
        """Pairs of an unfinished problem and a column as printed, with the column's zeros and negative entries."""
        draws = self.stream.raw(self.plan.m, self._width(len(unfinished), role))
        if not self.plan.columns:
            return self._paired(batch, unfinished, index, role, self.entries[draws % len(self.entries)])
        found = []
        for j, (low, high) in enumerate(np.array(self.plan.columns).transpose(0, 2, 1)[..., None]):
            if (own := (index == j).nonzero()[0]).size or not j:
                # Small entries make nice pivots, so the lesser of two draws is taken.
                pool = low + np.minimum(draws % (high - low + 1), (draws >> 20) % (high - low + 1))
                owner, *drawn = self._paired(batch, unfinished[own], index[own], role, pool)
                found.append((own[owner], *drawn))
        owner, printed, counts = (np.concatenate(part, axis=-1) for part in zip(*found, strict=True))
        return owner, printed, counts

    def _paired(
        self, batch: TableauBatch, unfinished: Ints, index: Ints, role: str, pool: Ints
    ) -> tuple[Ints, Ints, Ints]:
        plan, m, n, width = self.plan, self.plan.m, self.plan.n, pool.shape[1]
        counts = np.array((pool == 0, pool < 0)).sum(axis=1)
        tally = batch.tally.take(unfinished, axis=1)[..., None]
        zeros, negatives = self.allowed.take(tally[KNOWN], axis=1) - tally[ZEROS : NEGATIVES + 1]
        good: Mask = (counts[0] <= np.minimum(zeros, m - 1)) & (counts[1] <= negatives)
        if plan.exact:
            # Nor may the first columns leave more than their share to the later ones.
            for sort, total in enumerate((plan.zeros, plan.negatives)):
                later = n - 1 - tally[KNOWN]
                good &= counts[sort] >= total - tally[ZEROS + sort] - later * (total // n + 1)
        if plan.feasible_after:
            # A unit column would stand in for its row's artificial variable.
            good &= (counts[0] < m - 1) | ((np.array(plan.weights) == 1) @ (pool * self.row_signs) != 1)
        if plan.dependent is not None:
            total = np.maximum(np.array(plan.weights) - 1, 0) @ (pool * self.row_signs)
            good &= np.abs(total) <= LARGEST_ENTRY
        if role != "idle":
            good &= self._may_enter(batch, unfinished, index, pool, role)
        pairs = good.ravel().nonzero()[0]
        if role == "idle" or not self.choices:
            pairs = thinned(pairs, EXTENSIONS * self.size)
        owner, drawn = np.divmod(pairs, width)
        return owner, pool.take(drawn, axis=1), counts.take(drawn, axis=1)

    def _may_enter(self, batch: TableauBatch, unfinished: Ints, index: Ints, pool: Ints, role: str) -> Mask:
        """A rough ratio test of every column in every problem; `advance` makes the exact one.

        Most of the time goes here, hence 32 bits: an entry is at most 6 · 9 · 99, and a weight at most 2¹⁸.
        """
        plan = self.plan
        body = batch.tableau[: plan.m, plan.n :].take(unfinished, axis=-1)
        inverse = (body[:, :-1] * self.column_signs[index]).astype(np.int32)
        signed = (pool * (self.row_signs * self.slack_signs)).astype(np.int32)
        columns = np.einsum("ijp,jk->ipk", inverse, signed)
        if role == "endless":
            return np.asarray(columns.max(axis=0) <= 0)
        steep = columns * ((1 << 18) // np.maximum(2 * body[:, -1, :, None], 1)).astype(np.int32)
        stops = steep == steep.max(axis=0)
        if len(self.choices) == plan.tie_at and role == "pivot":
            sides = body[:, -1, :, None].astype(np.int32)
            winner, its_side = (columns * stops).max(axis=0), (sides * stops).max(axis=0)
            stops &= (columns * its_side == sides * winner).sum(axis=0) > 1
        if plan.direct and role == "pivot":
            stops &= batch.tally[PIVOT_ROWS, unfinished, None] >> np.arange(plan.m)[:, None, None] & 1 == 0
        return is_nice_pivot(plan, (columns * stops).max(axis=0), batch.determinant[unfinished, None])

    def _width(self, problems: int, role: str) -> int:
        """How many columns to try. Fit ones grow rare along the path, and a dwindling batch can afford more."""
        halvings = 2 if role == "idle" else max(3 - 2 * len(self.choices), 0)
        return min(self.width * self.size // max(problems, 1), 8 * self.width) >> halvings

    def _highest_cost(self, parent: Ints, weights: Ints, index: Ints, high: Ints) -> Ints:
        """The highest cost at which each column loses every earlier choice; far too low if it wins one of phase I."""
        plan, m, n = self.plan, self.plan.m, self.plan.n
        for batch, row, rule, score in reversed(self.choices):
            price = np.einsum("jk,jk->k", batch.tableau[row, n:-1].take(parent, axis=-1), weights)
            limit = score[parent]
            if rule == "bland":
                limit = np.where(n + m + 1 - ranks(plan)[index] > limit, 1, ENDLESS)
            visible = plan.ending == "unbounded" and batch is not self._last_of_path()
            if rule == "greatest" or visible:
                body = batch.tableau[:m, n:].take(parent, axis=-1)
                column = np.einsum("ijk,jk->ik", body[:, :-1], weights)
                if rule == "greatest":
                    reach = -((1 - limit) * column // np.maximum(body[:, -1] << PLACES, 1))
                    limit = np.maximum(reach.max(axis=0), 1)
                if visible:
                    limit = np.where(column.max(axis=0) > 0, limit, 1)
            if row == m:
                high = np.minimum(high, (price + limit - 1) // batch.determinant[parent])
            else:
                high = np.where(-price < limit, high, -ENDLESS)
            parent = batch.parent[parent]
        return high

    def _last_of_path(self) -> TableauBatch | None:
        return self.choices[-1].batch if len(self.choices) > self.plan.shape.pivots else None
