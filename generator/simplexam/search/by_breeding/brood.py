"""Many problems with the same relations and bounds, and the faults that show in their data."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simplexam.model.outline import signs_of
from simplexam.model.problem import Problem
from simplexam.search import needed_rows
from simplexam.search.open_problem import OpenProblem
from simplexam.search.promises import MAX_NUMERATOR, is_balanced

Ints = NDArray[np.int16]
# They hold integers, which are exact in a problem with small numbers and do not overflow in any other.
Reals = NDArray[np.float32]

# The last two rows of a tableau.
OBJECTIVE, PENALTY = -2, -1
# Stands for a missing bound.
_FAR = 1000


class Brood(NamedTuple):
    """The last axis of `genes` runs over problems like `frame`.

    Each has its matrix with the right-hand sides on the right, then a row of costs, and one of the widths of the
    variables' ranges.
    """

    frame: OpenProblem
    genes: Ints

    @property
    def parts(self) -> tuple[Ints, Ints, Ints, Ints]:
        """The matrix, the costs, the right-hand sides and the widths of the variables' ranges."""
        return self.genes[:-2, :-1], self.genes[-2, :-1], self.genes[:-2, -1], self.genes[-1, :-1]

    @property
    def turns(self) -> Ints:
        """What makes each row's right-hand side positive."""
        return np.array([[1 if low > 0 else -1] for low, _ in self.frame.data[: len(self.frame.matrix)]], np.int16)

    @property
    def sides(self) -> Ints:
        """What makes each inequality a ≤, and 0 for an equation."""
        return np.array([[(r == "<=") - (r == ">=")] for r in self.frame.relations], np.int16)

    def take(self, chosen: NDArray[np.intp]) -> Brood:
        return Brood(self.frame, self.genes.take(chosen, axis=-1))

    def problem(self, k: int) -> Problem:
        matrix, costs, rhs, widths = (part[..., k].tolist() for part in self.parts)
        return self.frame._replace(matrix=matrix).problem(costs, rhs + widths)

    def first_tableaux(self, artificial: int) -> tuple[Reals, list[int], list[int]]:
        """Condensed, with the labels that the rehearsal gives to their rows and columns."""
        shape, (matrix, costs, rhs, widths) = self.frame.shape, self.parts
        m, n, size = matrix.shape
        signs = self.sides if shape.dual or shape.forced else self.turns
        matrix, rhs, costs = matrix * signs[:, None], rhs * signs, costs * (-1 if shape.sense == "max" else 1)
        basic, free = list(range(2 * n, 2 * (n + m), 2)), list(range(0, 2 * n, 2))
        if shape.dual:
            matrix, rhs, costs, basic, free, m, n = -matrix.transpose(1, 0, 2), costs, rhs, free, basic, n, m
        kinds = (self.sides * signs)[:, 0]
        demands, lacking = (kinds < 0).nonzero()[0], (kinds <= 0).nonzero()[0]
        bounded = [j for j, bound in enumerate(self.frame.pattern) if bound.upper is not None]
        free += [basic[i] for i in demands] + [artificial] * shape.forced
        basic = [artificial + 2 * i if i in lacking else label for i, label in enumerate(basic)]
        basic += [2 * j + 1 for j in bounded]
        table = np.zeros((len(basic) + 2, len(free) + 1, size), np.float32)
        table[:m, :n], table[:m, -1], table[OBJECTIVE, :n] = matrix, rhs, costs
        table[demands, n + np.arange(len(demands))] = -1
        table[m + np.arange(len(bounded)), bounded], table[m:OBJECTIVE, -1] = 1, widths[bounded]
        table[PENALTY] -= table[lacking].sum(axis=0)
        if shape.forced:
            table[:m, -2], table[PENALTY, -2] = -1, 1
        return table, basic, free

    def faults(self) -> Ints:
        """How often each problem breaks a promise about the data, or looks untidy."""
        shape, (matrix, costs, rhs, _) = self.frame.shape, self.parts
        m, n = shape.constraints, shape.variables
        used = matrix != 0
        in_row, in_column = used.sum(axis=1, dtype=np.int16), used.sum(axis=0, dtype=np.int16)
        filled, negative = in_row.sum(axis=0), (matrix < 0).sum(axis=(0, 1), dtype=np.int16)
        faults = np.maximum(m * n - m * n // 3 - filled, 0)
        faults += np.maximum(negative - (filled + is_balanced(shape) - 1) // 2, 0)
        is_story = bool(shape.outline and shape.outline.cells)
        if shape.outline and not is_story:
            zeros, negatives = signs_of(shape.outline.entries)
            faults += np.abs(m * n - filled - zeros) + np.abs(negative - negatives)
        printed = rhs + (matrix * np.array(self.frame.offsets, np.int16)[:, None]).sum(axis=1, dtype=np.int16)
        if shape.outline and any(self.frame.offsets):
            low, high = np.array(sorted(shape.outline.rhs)).T[..., None]
            faults += (np.sort(printed, axis=0).clip(low, high) != np.sort(printed, axis=0)).sum(axis=0)
        signs = np.array([[-1 if i in shape.negative_rhs else 1] for i in range(m)])
        turned, first = matrix * self.turns[:, None], np.triu_indices(m, 1)
        squares = (matrix * matrix).sum(axis=1, dtype=np.int32)
        products = (matrix[first[0]] * matrix[first[1]]).sum(axis=1, dtype=np.int32)
        flaws = [
            (printed * signs <= 0) | (printed > MAX_NUMERATOR),
            (turned.max(axis=1) <= 0) | (matrix.max(axis=1) <= 0),
            (in_column == 0) | (costs == 0),
            products * products == squares[first[0]] * squares[first[1]],
        ]
        if not is_story:
            # No row asks to be divided, and only in the plane may one be a mere bound.
            flaws.append(np.gcd(np.gcd.reduce(matrix, axis=1), printed) > 1)
            flaws.append(in_row < 1 + ((self.sides == 0) | (n > 2) | (shape.method == "bounded")))
        if not (shape.dual or shape.forced):
            # A unit column would stand in for its row's artificial variable.
            flaws.append((in_column == 1) & (turned[(self.sides * self.turns <= 0)[:, 0]] == 1).any(axis=0))
        return np.asarray(faults + np.concatenate(flaws).sum(axis=0, dtype=np.int16))

    def idle_rows(self) -> Ints:
        """How often an inequality follows from one other row or, where a longer proof is due, contradicts it."""
        shape, (matrix, _, rhs, widths), sides = self.frame.shape, self.parts, self.sides[:, 0].tolist()
        halves = [(i, side) for i, own in enumerate(sides) for side in ((own,) if own else (1, -1))]
        pairs = []
        for (i, own), (k, other) in product(halves, repeat=2):
            if i < k and needed_rows.is_long_proof_due(shape):
                pairs.append((i, -own, k, other))
            if i != k and sides[i] and not needed_rows.is_excused(shape):
                pairs.append((i, own, k, other))
        rows = np.concatenate((matrix, rhs[:, None]), axis=1).astype(np.float32)
        which, signs = np.array(pairs, np.int8).reshape(-1, 2, 2).T
        first, second = rows[which] * signs[..., None, None]
        # The first row follows if, less some multiple of the second, it holds everywhere between the bounds. The best
        # multiple cancels a coefficient, or is 0, or is very large.
        reach, least = np.where(widths, widths, _FAR).astype(np.float32), np.float32(_FAR)
        cancelling = (first / np.where(second, second, 1)).clip(0)[:, :-1, None].swapaxes(0, 1)
        for multiple in (0, _FAR, *cancelling):
            rest = first - multiple * second
            least = np.minimum(least, (rest[:, :-1].clip(0) * reach).sum(axis=1) - rest[:, -1])
        tolerance = -0.01 if needed_rows.is_touched_on_an_axis(shape) else 0.01
        return np.asarray((least < tolerance).sum(axis=0), np.int16)
