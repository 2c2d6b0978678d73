"""Positive payoff matrices whose programme max Σy, Ay ≤ 1 can be pivoted by hand.

With every cost and right-hand side fixed at 1 only the matrix is free, and the denominators are its minors. So a
population of matrices is pivoted at once in integers, and the ones that come closest are varied.
"""

from collections.abc import Iterator
from functools import cache
from itertools import permutations, product

import numpy as np
from numpy.typing import NDArray

from simplexam.model.stream import Stream
from simplexam.search.promises import MAX_DENOMINATOR
from simplexam.search.shape import Shape

# The last axis counts the matrices.
Batch = NDArray[np.int64]

# The largest payoff in one try, by the support. Small ones succeed sooner; large ones bring variety. The last
# denominator is a minor of the support's size, so only small payoffs keep a larger one down.
SPANS = {2: (5, 6, 7, 8, 9, 10, 11, 12), 3: (3, 4, 5, 6), 4: (3, 4)}
POPULATION = 384
PARENTS = 24
GENERATIONS = 14
RESTARTS = 400
# By the number of a player's strategies: the denominator of the mixtures that are tried against the other player.
_FINENESS = {2: 24, 3: 9, 4: 5}


def candidates(shape: Shape, support: int, stream: Stream) -> Iterator[list[list[int]]]:
    """Matrices with least entry 1 that are likely to keep the promises, until the budget for one is spent.

    Each player is to mix `support` strategies.
    """
    everyone = np.arange(POPULATION)
    for _ in range(RESTARTS):
        span = stream.choice(SPANS[support])
        matrices = 1 + stream.raw(shape.constraints, shape.variables, POPULATION) % span
        for _ in range(GENERATIONS):
            matrices -= matrices.min(axis=(0, 1)) - 1
            faults = _faults(matrices, shape, support)
            best = faults.argsort(kind="stable")[:PARENTS]
            if not faults[best[0]]:
                yield matrices[:, :, best[0]].tolist()
                break
            matrices = matrices[:, :, best[everyone % PARENTS]]
            for row, column, entry in stream.raw(2, 3, POPULATION):
                matrices[row % shape.constraints, column % shape.variables, everyone] = 1 + entry % span


@cache
def _mixtures(strategies: int) -> NDArray[np.float32]:
    total = _FINENESS[strategies]
    return np.array([mix for mix in product(range(total + 1), repeat=strategies) if sum(mix) == total], np.float32)


def _dominated(matrices: Batch, unused: NDArray[np.bool_]) -> Batch:
    """How many rows may be dominated by a mixture of others. Only one that is `unused` in the optimum can be."""
    m, n, _ = matrices.shape
    if (m, n) == (4, 2):
        # Four lines that all touch the upper envelope need large denominators, so here a mixture may dominate.
        return _count(np.array([(first <= second).all(axis=0) for first, second in permutations(matrices, 2)]))
    # A row is safe once it is the only best reply to some mixture. Floats multiply faster, and are exact this small.
    gains = _mixtures(n) @ matrices.astype(np.float32)
    best = gains == gains.max(axis=0)
    safe = (best & (best.sum(axis=0, dtype=np.int8) == 1)).any(axis=1)
    return _count(unused & ~safe)


def _count(flags: NDArray[np.bool_]) -> Batch:
    total: Batch = flags.sum(axis=0)
    return total


def _faults(matrices: Batch, shape: Shape, support: int) -> Batch:
    """How far the ordered number of pivots is from a clean path with small denominators to the ordered support.

    The tableau holds the non-basic columns times the determinant of the basis, so every division is exact.
    """
    m, n, size = matrices.shape
    everyone = np.arange(size)
    tableau = np.ones((m + 1, n + 1, size), np.int64)
    tableau[:m, :n], tableau[m, :n], tableau[m, n] = matrices, -1, 0
    determinant, faults = np.ones(size, np.int64), np.zeros(size, np.int64)
    labels = np.repeat(np.arange(n + m)[:, None], size, axis=1)
    for step in range(shape.pivots):
        merit = _merit(tableau, labels[:n], shape.rule)
        column = merit.argmax(axis=0)
        # All costs are 1, so the first choice by coefficient is always a tie.
        if step or shape.rule == "greatest":
            faults += (merit == merit.max(axis=0)).sum(axis=0) > 1
        entering = tableau[:, column, everyone]
        faults += 4 * (entering[m] >= 0)
        row = _ratios(tableau[:m, n], entering[:m]).argmin(axis=0)
        lead, pivot = tableau[row, :, everyone].T, np.maximum(entering[row, everyone], 1)
        tableau = (tableau * pivot - entering[:, None] * lead) // determinant
        tableau[row, :, everyone] = lead.T
        tableau[:, column, everyone] = -entering
        tableau[row, column, everyone] = determinant
        labels[column, everyone], labels[n + row, everyone] = labels[n + row, everyone], labels[column, everyone]
        determinant = pivot
        faults += (tableau[:m, n] <= 0).sum(axis=0)
        common = np.gcd(np.gcd.reduce(tableau[m]), np.gcd.reduce(tableau[:, n]))
        # Larger denominators count for more, which gives the search a slope to follow.
        faults += (determinant // np.gcd(common, determinant) - 1) // MAX_DENOMINATOR[shape.numbers]
    faults += (tableau[m, :n] <= 0).sum(axis=0)
    basic = (labels[n:, None] == np.arange(n + m)[:, None]).any(axis=0)
    faults += 2 * abs(basic[:n].sum(axis=0) - support)
    if support < m:
        faults += _dominated(matrices, basic[n:])
    if support < n:
        faults += _dominated(-matrices.swapaxes(0, 1), ~basic[:n])
    return faults


def _ratios(sides: Batch, entries: Batch) -> NDArray[np.float64]:
    """The ratio test. Floats only rank the candidates; the exact solution decides."""
    return np.where(entries > 0, sides / np.maximum(entries, 1), 1e9)


def _merit(tableau: Batch, labels: Batch, rule: str) -> NDArray[np.float64]:
    """What the rule maximises over the columns."""
    gains = -tableau[-1, :-1].astype(np.float64)
    if rule == "bland":
        return np.where(gains > 0, -labels, -np.inf)
    return gains * _ratios(tableau[:-1, -1:], tableau[:-1, :-1]).min(axis=0) if rule == "greatest" else gains
