"""How many digits a student will compute, told for a whole batch before any of it is solved.

It is exact but for a digit or two in a transposed problem. It only saves time: whoever needs a certain amount of work
measures the finished exercise.
"""

from collections.abc import Sequence

import numpy as np

from simplexam.search.by_path.plan import PathPlan
from simplexam.search.by_path.tableau_batch import EarlierChoice, Ints, TableauBatch, objective_row

_TENS = 10 ** np.arange(1, 9)


def digits(plan: PathPlan, choices: Sequence[EarlierChoice], parent: Ints, data: Ints) -> Ints:
    """For each finished problem: `data` are its numbers, and `parent` its place in the last of the `choices`."""
    m, n = plan.m, plan.n
    path: list[TableauBatch] = []
    for batch, *_ in reversed(choices):
        path.insert(0, batch.take(parent))
        parent = path[0].parent
    # The axes are the tableau, its row, its column and the problem. The slack columns hold B⁻¹, which gives the rest.
    slacks = np.array([batch.tableau[:, n:-1] for batch in path])
    below = np.array([batch.determinant for batch in path])[:, None, None]
    signs = np.array([-1 if relation == ">=" else 1 for relation in plan.relations])[:, None, None]
    others = np.einsum("tijk,jck->tick", slacks, data[:m] * signs)
    others[:, m] -= data[m] * below[:, 0]
    above = np.concatenate((others, slacks), axis=2)
    common = np.gcd(above, below)
    sizes = _length(np.abs(above) // common) + _length(below // common) * (below > common)
    changed = above[1:] * below[:-1] != above[:-1] * below[1:]
    if plan.dual:
        # The pivot row is the student's pivot column, and every entry of that is written anew.
        pivot_rows = np.diff([batch.basis for batch in path], axis=0) != 0
        changed[:, :m] |= pivot_rows[:, :, None] & (above[1:, :m] != 0)
    # How often each column is on the page: an artificial variable has one in phase I, and an equation no slack.
    later = np.array([1] * (n + 1) + [relation != "=" for relation in plan.relations])
    earlier = later + np.array([0] * (n + 1) + [weight > 0 for weight in plan.weights])
    total = np.zeros(data.shape[-1], np.int64)
    for step, cells in enumerate(changed * sizes[1:]):
        row = objective_row(plan, step)
        total += (later if row == m else earlier) @ (cells[:m].sum(axis=0) + cells[row])
    if (end := plan.feasible_after) and plan.ending != "infeasible":
        total += later @ ((above[end, m] != above[end, m + 1]) * sizes[end, m])
    return total


def _length(numbers: Ints) -> Ints:
    return np.asarray(np.searchsorted(_TENS, numbers, side="right") + 1)
