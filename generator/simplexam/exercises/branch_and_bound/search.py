"""Problems whose tree has the ordered number of nodes, no ties, and an optimum that rounding does not find."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from simplexam.exercises.branch_and_bound.solve import AnyTree
from simplexam.model.numbers import ONE, ZERO
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search.integer_problems import IntegerShape, candidates, is_a_rounding
from simplexam.search.whole_tableau import Blemish, WholeTableau
from simplexam.simplex.branching import SearchTree, TreeRules, fractional, off_whole
from simplexam.simplex.certificates import Farkas, Optimum, Result
from simplexam.simplex.narrowing import Branch


class _Trial(NamedTuple):
    """A relaxation without a certificate, as a maximum. The exercise solves it again, with one."""

    tableau: WholeTableau
    result: Result
    effort: int = 0

    @classmethod
    def of(cls, tableau: WholeTableau) -> _Trial:
        return cls(tableau, Optimum(tableau.point(), Fraction(tableau.rows[0][0], tableau.determinant), ()))

    def under(self, branch: Branch) -> _Trial:
        tableau, sign = self.tableau, -1 if branch.relation == "<=" else 1
        row = [sign * a for a in tableau.rows[tableau.basis.index(branch.variable)]]
        row[0] -= sign * branch.limit.numerator * tableau.determinant
        return self.of(after) if (after := tableau.with_row(row)) else _Trial(tableau, Farkas(()))


class _Load(NamedTuple):
    """The same for a knapsack. Its `goods`, each a value and a weight, are in the order of their ratios."""

    goods: list[tuple[int, int]]
    capacity: int
    limit: int
    fixed: dict[int, int]
    result: Result
    effort: int = 0

    @classmethod
    def of(cls, goods: list[tuple[int, int]], capacity: int, limit: int, *fixed: tuple[int, int]) -> _Load:
        taken = dict(fixed)
        room = capacity - sum(goods[j][1] * amount for j, amount in fixed)
        if room < 0:
            return cls(goods, capacity, limit, taken, Farkas(()))
        x, whole, part = [], 0, ZERO
        for j, (value, weight) in enumerate(goods):
            packed = taken[j] * weight if j in taken else min(room, weight)
            room -= 0 if j in taken else packed
            if 0 < packed < weight:
                if weight > limit * gcd(weight, packed):
                    raise Blemish
                part = Fraction(value * packed, weight)
            whole += value * (packed == weight)
            x.append(ONE if packed == weight else Fraction(packed, weight) if packed else ZERO)
        return cls(goods, capacity, limit, taken, Optimum(tuple(x), part + whole, ()))

    def under(self, branch: Branch) -> _Load:
        return self.of(self.goods, self.capacity, self.limit, *self.fixed.items(), (branch.variable, int(branch.limit)))


def programmes(shape: IntegerShape, rules: TreeRules, nodes: int, stream: Stream) -> Iterator[Problem]:
    # Other shapes have too few trees that close a fractional node.
    frame, early = _frame(shape.variables), (shape.variables, shape.sense) == (2, "max")
    for one in candidates(shape, stream):
        try:
            tree = SearchTree(frame, _Trial.of(one.root), rules, ONE, nodes)
        except Blemish:
            continue
        if is_instructive(tree, nodes, early=early) and one.is_presentable():
            yield one.problem()


def knapsacks(items: int, limit: int, rules: TreeRules, nodes: int, stream: Stream) -> Iterator[Problem]:
    """The ratios differ, and are whole or halves; also thirds and quarters if denominators may exceed 6."""
    frame = _frame(items)
    while True:
        twelfths: dict[int, int] = {}
        while len(twelfths) < items:
            weight = stream.between(2, max(9, limit))
            below = next(k for k in ((2, 1) if limit <= 6 else (4, 3, 2, 1)) if weight % k == 0)
            if [*twelfths.values()].count(weight) < 1 + (items > 5):
                twelfths.setdefault(12 * stream.between(below + 1, (items + 2) * below) // below, weight)
        goods = [(share * weight // 12, weight) for share, weight in sorted(twelfths.items(), reverse=True)]
        values, weights = zip(*goods, strict=True)
        capacity = sum(weights) * stream.between(35, 70) // 100
        if capacity <= max(weights) or gcd(*values) > 1 or gcd(*weights) > 1:
            continue
        with suppress(Blemish):
            if is_instructive(SearchTree(frame, _Load.of(goods, capacity, limit), rules, ONE, nodes), nodes):
                values, weights = zip(*stream.shuffled(goods), strict=True)
                problem = Problem.of("max", values, [(weights, "<=", capacity)], [(ZERO, ONE)] * items)
                yield replace(problem, integer=frame.integer)


def _frame(n: int) -> Problem:
    """All that a tree asks of its problem is which variables are whole, and which way is better."""
    return replace(Problem.of("max", [0] * n, []), integer=tuple(range(n)))


def is_instructive(tree: AnyTree, nodes: int, *, early: bool = True) -> bool:
    """A bound closes some node; if `early`, one that would otherwise be branched.

    Each such bound is worse than the best so far even unrounded. So the optimum is unique, and a course that does not
    round its bounds grows the same tree.
    """
    if len(tree.nodes) != nodes or not tree.complete or not tree.best:
        return False
    problem, closed = tree.problem, [node for node in tree.nodes if node.fate == "bound"]
    if is_a_rounding(tree.best.optimum.x, tree.nodes[0].optimum.x):
        return False
    if not any(fractional(problem, node.optimum.x) or not early for node in closed):
        return False
    if any(node.rival and problem.sign * (node.optimum.value - node.rival.optimum.value) >= 0 for node in closed):
        return False
    opened = [node.optimum for node in tree.nodes if node.fate == "branched" or node.waited]
    if tree.rules.search == "best" and len({optimum.value for optimum in opened}) < len(opened):
        return False
    gaps = (sorted(off_whole(x[j]) for j in fractional(problem, x))[-2:] for x, _, _ in opened)
    return tree.rules.branching == "first" or all(len(set(two)) == len(two) for two in gaps)
