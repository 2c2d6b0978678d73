"""A brood solved all at once, with a count of the promises that each path breaks.

Every method is run as the primal one. The dual method is that on the transposed problem, where the artificial
constraint becomes the x₀ of the auxiliary problem at the cost M. An upper bound is a row like any other.
"""

import numpy as np
from numpy.typing import NDArray

from simplexam.search.by_breeding.brood import OBJECTIVE, PENALTY, Brood, Reals
from simplexam.search.promises import MAX_DENOMINATOR, MAX_NUMERATOR, MAX_OBJECTIVE, lone_ratios

Mask = NDArray[np.bool_]
Places = NDArray[np.intp]

# Stands for M.
BIG = 1e5


def rehearsed(brood: Brood, faults: Reals, worst: float) -> tuple[Places, Reals]:
    """The problems that have no more than the `worst` faults once those of the path are added, and their faults.

    A path that should have ended goes on in the least bad column, so that a near miss counts as one.
    """
    rehearsal = _Rehearsal(brood, faults)
    with np.errstate(all="ignore"):
        rehearsal.run(worst)
    return rehearsal.alive, rehearsal.faults


class _Rehearsal:
    """`table` holds the condensed tableaux times their `determinant`; its last axis runs over the problems.

    `basic` and `free` label its rows and columns: twice the variable's index, plus 1 for its distance from the upper
    bound. Labels from `artificial` on are artificial variables, and in the dual method the artificial constraint.
    """

    def __init__(self, brood: Brood, faults: Reals) -> None:
        self.shape = shape = brood.frame.shape
        size = brood.genes.shape[-1]
        self.each, self.artificial = np.arange(size), 2 * (shape.variables + shape.constraints)
        self.table, basic, free = brood.first_tableaux(self.artificial)
        self.basic, self.free = (
            np.repeat(np.array(labels, np.int8)[:, None], size, axis=1) for labels in (basic, free)
        )
        self.determinant, self.faults = np.ones(size, np.float32), faults
        self.alive = self.each
        self.has_artificial = max(*basic, *free) >= self.artificial
        self.one_phase = shape.method in ("big-m", "artificial-constraint")
        swapped = {"infeasible": "unbounded", "unbounded": "infeasible"} if shape.dual else {}
        self.ending = swapped.get(shape.outcome, shape.outcome)
        # A step that is none counts the more, the earlier it comes.
        self.weight = 1
        # The column of the variable that has just left.
        self.last = np.full(size, -1)
        self.seen = {event: np.zeros(size, np.int8) for event in ("tie", "lone", "division", "flip", "upper", "phase")}

    def run(self, worst: float) -> None:
        shape, seen = self.shape, self.seen
        if shape.outcome == "unbounded":
            self._count(self._is_ray_visible())
        if shape.forced:
            self._force()
        for step in range(shape.forced, shape.pivots):
            self.weight = 1 + shape.pivots - step
            seen["phase"] += self.has_artificial and self._pending()
            self._step(self._entering(), step)
            if 4 * np.count_nonzero(self.faults > worst) > len(self.each):
                self._keep(worst)
        self.weight = 1
        self._end()
        self.faults += np.maximum(seen["lone"] - lone_ratios(shape, shape.pivots - shape.forced), 0)
        owed = ["tie"] * (shape.outcome == "degenerate") + ["division"] * (shape.numbers != "integer")
        for event in owed + ["flip", "upper"] * shape.both_moves:
            self._count(seen[event] == 0)
        left = shape.pivots - shape.forced - seen["phase"]
        if self.ending != "infeasible" and (shape.feasible_after or shape.method == "auxiliary"):
            self.faults += np.abs(left - left.clip(shape.phase_two[0], shape.phase_two[-1]))
        self._keep(worst)

    def _keep(self, worst: float) -> None:
        kept = (self.faults <= worst).nonzero()[0]
        for name in ("table", "basic", "free", "determinant", "faults", "last", "alive"):
            setattr(self, name, getattr(self, name).take(kept, axis=-1))
        self.seen.update({event: counts[kept] for event, counts in self.seen.items()})
        self.each = np.arange(len(kept))

    def _count(self, broken: Mask | np.bool_) -> None:
        self.faults += broken

    def _is_ray_visible(self) -> Mask:
        body = self.table[:OBJECTIVE, : -1 - self.shape.forced]
        if self.shape.dual:
            return np.asarray(((self.table[:OBJECTIVE, -1] < 0) & (body.min(axis=1) >= 0)).any(axis=0))
        return np.asarray(((self.table[OBJECTIVE, : body.shape[1]] < 0) & (body.max(axis=0) <= 0)).any(axis=0))

    def _force(self) -> None:
        rhs = self.table[:OBJECTIVE, -1]
        least = rhs.min(axis=0)
        self._count((least >= 0) | ((rhs == least).sum(axis=0) > 1))
        entering = np.full(len(self.each), len(self.free) - 1)
        self._pivot_on_negative(rhs.argmin(axis=0), entering)

    def _pending(self) -> Mask:
        """Whether an artificial variable must still leave. That of a dependent equation stays."""
        return np.asarray((self.basic >= self.artificial).sum(axis=0) > (self.ending == "redundant"))

    def _gains(self) -> NDArray[np.float64]:
        gains = -self.table[OBJECTIVE, :-1].astype(np.float64)
        if self.has_artificial:
            penalty, barred = self.table[PENALTY, :-1], self.free >= self.artificial
            gains = gains * (self.one_phase or ~self._pending()) - BIG * penalty.astype(np.float64)
            self._count((barred & (gains > 0 if self.one_phase else penalty < 0)).any(axis=0))
            gains[barred] = -np.inf
        if self.shape.dual and self.ending != "degenerate":
            self._count((gains == 0).any(axis=0))
        return gains

    def _entering(self, *, endless: bool = False) -> Places:
        rule, body, gains = self.shape.rule, self.table[:OBJECTIVE], self._gains()
        scores = gains
        if rule == "bland":
            scores = np.where(gains > 0, 99 - self.free, gains)
        elif rule == "greatest":
            steepest = (body[:, :-1] / np.maximum(body[:, -1:], np.float32(1e-3))).max(axis=0)
            scores = np.where(gains > 0, gains / np.maximum(steepest, 1e-9), gains)
        if self.ending == "unbounded" and (rule == "greatest" or not endless):
            self._count(((gains > 0) & (body[:, :-1].max(axis=0) <= 0)).sum(axis=0) > endless)
        scores[np.arange(len(scores))[:, None] == self.last] = -np.inf
        best = scores.max(axis=0)
        self._count((scores == best).sum(axis=0) != 1)
        self.faults += np.where(best > 0, 0, self.weight + 2 - 8 / np.fmax(4 - best / self.determinant, 4))
        return np.asarray(scores.argmax(axis=0))

    def _step(self, entering: Places, step: int) -> None:
        shape, seen, each = self.shape, self.seen, self.each
        column = self.table[:, entering, each]
        rates = column[:OBJECTIVE]
        steepness = rates / np.maximum(self.table[:OBJECTIVE, -1], np.float32(1e-3))
        tied, enters = steepness == steepness.max(axis=0), self.free[entering, each]
        leaving = (np.where(tied, self._ranks(enters), 99) if self.ending == "degenerate" else ~tied).argmin(axis=0)
        element, leaves = rates[leaving, each], self.basic[leaving, each]
        stopped = element > 0
        self.faults += (self.weight + 2) * ~stopped
        element = np.where(stopped, element, self.determinant)
        if self.ending == "degenerate" and step >= shape.tie_steps[0]:
            seen["tie"] += (tied.sum(axis=0) > 1) & (step in shape.tie_steps)
        elif self.ending == "redundant":
            self._count((tied.sum(axis=0) > 1) & (tied & (self.basic < self.artificial)).any(axis=0))
        else:
            self._count(tied.sum(axis=0) > 1)
        if step < shape.pivots:
            seen["lone"] += (rates > 0).sum(axis=0) == 1
            seen["division"] += element != self.determinant
            seen["flip"] += leaves ^ enters == 1
            seen["upper"] += (leaves & 1 == 1) & (leaves ^ enters != 1)
        before = self.determinant
        self._pivot(leaving, entering, column, element)
        self._judge_numbers(before)

    def _ranks(self, enters: NDArray[np.int8]) -> NDArray[np.int8]:
        """The smaller rank wins a tie. For the lexicographic rule this is only a good guess."""
        shape, ranks = self.shape, self.basic
        rows = np.arange(len(ranks), dtype=np.int8)[:, None]
        if shape.rule == "lexicographic":
            ranks = 50 - (self.basic if shape.dual and shape.forced else rows)
        elif shape.ties == "row" and shape.rule != "bland" and not shape.dual:
            ranks = rows
        eager = (self.basic ^ enters == 1) | ((self.basic >= self.artificial) & (shape.method == "auxiliary"))
        return np.where(eager, np.int8(-1), ranks)

    def _pivot(self, leaving: Places, entering: Places, column: Reals, element: Reals) -> None:
        table, each = self.table, self.each
        lead = table[leaving, :, each].T.copy()
        table *= element
        table -= column[:, None] * lead
        table /= self.determinant
        table[leaving, :, each] = lead.T
        table[:, entering, each] = -column
        table[leaving, entering, each] = self.determinant
        self.basic[leaving, each], self.free[entering, each] = self.free[entering, each], self.basic[leaving, each]
        self.determinant, self.last = element, entering

    def _pivot_on_negative(self, leaving: Places, entering: Places) -> None:
        column, before = self.table[:, entering, self.each], self.determinant
        self._pivot(leaving, entering, column, column[leaving, self.each])
        self.table, self.determinant = -self.table, -self.determinant
        self._judge_numbers(before)

    def _judge_numbers(self, determinant_before: Reals) -> None:
        """Entries that must be integers are judged by their value, the others as if nothing cancelled."""
        shape, sizes = self.shape, np.abs(self.table)
        self.faults += _excess(self.determinant, MAX_DENOMINATOR[shape.numbers])
        if shape.numbers == "nice":
            self._count(_is_fraction(self.determinant / determinant_before))
            # Along a ray, the multiples of M are fractions.
            whole = sizes[OBJECTIVE : PENALTY if self.ending == "infeasible" else None] if shape.dual else sizes[:, -1:]
            whole /= self.determinant
            self._count(_is_fraction(whole).any(axis=(0, 1)))
        sizes[OBJECTIVE:, -1] *= MAX_NUMERATOR / MAX_OBJECTIVE
        self.faults += _excess(sizes.max(axis=(0, 1)), MAX_NUMERATOR)

    def _end(self) -> None:
        if self.has_artificial and not (self.shape.dual and self.ending == "unbounded"):
            self.faults += self._pending() != (self.ending == "infeasible")
        if self.ending == "unbounded":
            entering = self._entering(endless=True)
            self.faults += (self.table[:OBJECTIVE, entering, self.each] > 0).sum(axis=0)
            return
        gains = self._gains()
        self.faults += (gains > 0).sum(axis=0)
        if self.ending == "alternative":
            self._count((gains == 0).sum(axis=0) != 1)
            self._step(gains.argmax(axis=0), self.shape.pivots)
        elif self.ending != "infeasible" and not self.shape.dual:
            self._count((gains == 0).any(axis=0))
        elif self.shape.dual and self.ending == "degenerate":
            self._step_aside()

    def _step_aside(self) -> None:
        """Where the dual method ends with a zero reduced cost, the pivot to the second optimum."""
        table, before = self.table, self.faults.copy()
        level = table[:OBJECTIVE, -1] == 0
        leaving = level.argmax(axis=0)
        steepness = -table[leaving, :-1, self.each].T / np.maximum(table[OBJECTIVE, :-1], np.float32(1e-3))
        self._count((level.sum(axis=0) > 1) | ~(steepness.max(axis=0) > 0))
        self._pivot_on_negative(leaving, steepness.argmax(axis=0))
        self.faults = np.where(level.any(axis=0), self.faults, before)


def _excess(values: Reals, limit: int) -> Reals:
    """No fault within the limit, and beyond it from one to two."""
    return np.where(values <= limit, np.float32(0), 2 - limit / np.fmin(values, 1e9))


def _is_fraction(values: Reals) -> Mask:
    return np.not_equal(values, np.rint(values))
