"""The ways in which a student solves the relaxations of a tree, and the tree that comes of each."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import floor
from typing import Any

from simplexam.model.errors import verify
from simplexam.model.numbers import ONE, ZERO, dot
from simplexam.model.problem import Problem
from simplexam.simplex.added_rows import with_row
from simplexam.simplex.branching import SearchTree, TreeRules, grain
from simplexam.simplex.certificates import Farkas, Optimum, Result, check
from simplexam.simplex.narrowing import Branch
from simplexam.simplex.optimal_set import neutral_columns
from simplexam.simplex.trace import Trace

AnyTree = SearchTree[Any]


@dataclass(frozen=True, slots=True)
class ByDualSteps:
    """A relaxation whose branch is one more row of its parent's last tableau."""

    trace: Trace

    @property
    def result(self) -> Result:
        return self.trace.result

    @property
    def effort(self) -> int:
        return len(self.trace.tableaux) * len(self.trace.form.rhs) * len(self.trace.form.costs)

    @property
    def is_unique(self) -> bool:
        return not neutral_columns(self.trace.last)

    def under(self, branch: Branch) -> ByDualSteps:
        return ByDualSteps(with_row(self.trace, branch.row(self.trace.problem.n)))


@dataclass(frozen=True, slots=True)
class ByRatios:
    """A knapsack's relaxation: after the least amounts, the items go in by their value per unit of weight.

    `room` is what the least amounts leave. `critical` is the first item that does not fit in full.
    """

    problem: Problem
    result: Result
    room: Fraction
    critical: int | None = None
    effort: int = 0

    @classmethod
    def of(cls, problem: Problem) -> ByRatios:
        (weights, _, capacity), x = problem.constraints[0], [low or ZERO for low, _ in problem.bounds]
        left = room = capacity - dot(weights, x)
        found = cls(problem, Farkas((ONE,)), room)
        if room >= 0:
            critical, price = None, ZERO
            for j in by_ratio(problem):
                high = problem.bounds[j].upper
                if high is None or (high - x[j]) * weights[j] > left:
                    critical, price = j, ratio(problem, j)
                    x[j] += left / weights[j]
                    break
                left, x[j] = left - (high - x[j]) * weights[j], high
            found = cls(problem, Optimum(tuple(x), problem.value(tuple(x)), (price,)), room, critical)
        check(problem, found.result)
        return found

    @property
    def is_unique(self) -> bool:
        return len({ratio(self.problem, j) for j in range(self.problem.n)}) == self.problem.n

    def under(self, branch: Branch) -> ByRatios:
        return self.of(branch.narrowed(self.problem))


def is_knapsack(problem: Problem) -> bool:
    """Whole amounts from zero, with positive values and weights, in one ≤ row that the empty load meets."""
    if (problem.sense, problem.m, len(problem.integer)) != ("max", 1, problem.n):
        return False
    weights, relation, capacity = problem.constraints[0]
    ranges = all(low == 0 and (high is None or high == floor(high) > 0) for low, high in problem.bounds)
    return relation == "<=" and ranges and min(*weights, *problem.objective, capacity) > 0


def ratio(problem: Problem, j: int) -> Fraction:
    return problem.objective[j] / problem.constraints[0].coefficients[j]


def by_ratio(problem: Problem) -> list[int]:
    """The items, the best first, and the first of equals."""
    return sorted(range(problem.n), key=lambda j: -ratio(problem, j))


def rounds_bounds(problem: Problem) -> bool:
    """Whether the objective is plainly whole at every integer point."""
    step = grain(problem)
    return bool(step) and step.denominator == problem.constant.denominator == 1


def grown(problem: Problem, root: Any, rules: TreeRules, most: int) -> AnyTree:
    """The tree as a student grows it, who rounds bounds to whole numbers and no further."""
    return SearchTree(problem, root, rules, ONE if rounds_bounds(problem) else ZERO, most)


def has_no_rival(tree: AnyTree) -> bool:
    """Whether every node that its bound closed is strictly worse than the optimum."""
    if not tree.best:
        return False
    best, sign = tree.best.optimum.value, tree.problem.sign
    return all(sign * (tree.bound(node) - best) < 0 for node in tree.nodes if node.fate == "bound")


def check_tree(tree: AnyTree) -> None:
    """The leaves hold every integer point between them, and none holds a better one than the best."""
    problem, best = tree.problem, tree.best and tree.best.optimum
    verify(not best or problem.allows(best.x), "the best point is feasible")
    for node in tree.nodes:
        if sides := sorted(child.branch for child in tree.children(node) if child.branch):
            j, _, limit = sides[0]
            both = [Branch(j, "<=", limit), Branch(j, ">=", limit + 1)]
            verify(sides == both and j in problem.integer and limit.denominator == 1, "a branching loses no point")
        elif isinstance(found := node.relaxation.result, Optimum):
            gain = problem.sign * (found.value - best.value) if best else ONE
            verify(gain <= 0 or (gain < 1 and rounds_bounds(problem)), "no leaf promises a better point")
