"""Branch and bound: the tree that given rules grow, and through it the optimum of any mixed integer programme."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from heapq import heappop, heappush
from itertools import product
from math import floor, gcd, lcm
from typing import Generic, Literal, NamedTuple, TypeVar

from simplexam.model.errors import InputError, verify
from simplexam.model.numbers import ONE, ZERO, Vector
from simplexam.model.problem import Problem
from simplexam.simplex.certificates import Optimum, Ray
from simplexam.simplex.narrowing import Branch, Narrowed, Relaxation

MAX_NODES = 10_000
MAX_EFFORT = 2_000_000
# A dive among equal bounds pauses at this depth, because in an unbounded region it might never end.
DIVE = 40

R = TypeVar("R", bound=Relaxation)
Fate = Literal["branched", "infeasible", "integer", "bound"]


class TreeRules(NamedTuple):
    """`branching` takes the `first` fractional variable, or the most `fractional` one and the first of equals.

    The `search` goes in `depth`. Or it solves both sides at once and goes on from the `best` bound, the later of
    equals; `dive` does the same with rounded bounds, which is quickest. The first `side` is `down` (≤) or `up` (≥).
    """

    branching: str = "first"
    search: str = "depth"
    side: str = "down"


@dataclass(slots=True)
class Subproblem(Generic[R]):
    """Nodes count from 1 in the order of solving. `rival` is the best integer node at the time of its `fate`.

    An `integer` node is better than its rival. One that `waited` was closed only after later nodes had been solved.
    """

    number: int
    parent: Subproblem[R] | None
    branch: Branch | None
    relaxation: R
    depth: int = 0
    fate: Fate = "branched"
    rival: Subproblem[R] | None = None
    waited: bool = False

    @property
    def optimum(self) -> Optimum:
        """Of a node known to have one."""
        if not isinstance(result := self.relaxation.result, Optimum):
            raise ValueError(f"node {self.number} has no optimum")
        return result

    @property
    def branches(self) -> list[Branch]:
        """From the root down."""
        return [*self.parent.branches, self.branch] if self.parent and self.branch else []


def fractional(problem: Problem, x: Vector) -> list[int]:
    """The variables that should be whole and are not."""
    return [j for j in problem.integer if x[j].denominator != 1]


def roundings(problem: Problem, x: Vector) -> Iterator[Vector]:
    """The points that come of rounding each fractional variable either way."""
    loose = fractional(problem, x)
    return product(*((a - a % 1, a + -a % 1) if j in loose else (a,) for j, a in enumerate(x)))


def off_whole(value: Fraction) -> Fraction:
    """The distance to the nearest whole number."""
    return min(value % 1, -value % 1)


def grain(problem: Problem) -> Fraction:
    """What all values of the objective at integer points differ by multiples of; zero if there is no such number."""
    costs = {j: cost for j, cost in enumerate(problem.objective) if cost}
    if not costs.keys() <= set(problem.integer):
        return ZERO
    return Fraction(gcd(*(c.numerator for c in costs.values())), lcm(*(c.denominator for c in costs.values())))


class SearchTree(Generic[R]):
    """The search from a `root` that is not unbounded. It is `complete` unless it had to stop at `most` nodes.

    A bound counts only in whole multiples of `step`, unless that is zero.
    """

    def __init__(self, problem: Problem, root: R, rules: TreeRules, step: Fraction, most: int) -> None:
        self.problem, self.rules, self.step = problem, rules, step
        self.nodes: list[Subproblem[R]] = []
        self.best: Subproblem[R] | None = None
        self._most, self._effort = most, 0
        first = self._add(None, None, root)
        self.complete = self._in_depth(first) if rules.search == "depth" else self._by_bound(first)

    def bound(self, node: Subproblem[R]) -> Fraction:
        """The best value that an integer point of the node might have."""
        value, problem = node.optimum.value, self.problem
        if not self.step:
            return value
        return problem.constant + problem.sign * self.step * floor(
            problem.sign * (value - problem.constant) / self.step
        )

    def sides(self, node: Subproblem[R]) -> tuple[Branch, Branch]:
        """In the order of solving."""
        x = node.optimum.x
        j = max(fractional(self.problem, x), key=lambda j: 0 if self.rules.branching == "first" else off_whole(x[j]))
        below = Fraction(floor(x[j]))
        down, up = Branch(j, "<=", below), Branch(j, ">=", below + ONE)
        return (down, up) if self.rules.side == "down" else (up, down)

    def children(self, node: Subproblem[R]) -> list[Subproblem[R]]:
        return [other for other in self.nodes if other.parent is node]

    def _in_depth(self, root: Subproblem[R]) -> bool:
        waiting: list[tuple[Subproblem[R], Branch]] = []
        node = root
        while True:
            if node.fate == "branched":
                waiting += [(node, branch) for branch in reversed(self.sides(node))]
            if not waiting or self._is_spent(1):
                return not waiting
            parent, branch = waiting.pop()
            node = self._add(parent, branch, parent.relaxation.under(branch))

    def _by_bound(self, root: Subproblem[R]) -> bool:
        waiting: list[tuple[Fraction, int, int, Subproblem[R]]] = []
        fresh, dive = [root], self.rules.search == "dive"
        while True:
            for node in fresh:
                if node.fate == "branched":
                    bound = self.bound(node) if dive else node.optimum.value
                    heappush(waiting, (-self.problem.sign * bound, dive * node.depth // DIVE, -node.number, node))
            if not waiting:
                return True
            node, fresh = heappop(waiting)[-1], []
            node.rival = self.best
            if not self._promises(node):
                node.fate, node.waited = "bound", True
            elif self._is_spent(2):
                return False
            else:
                fresh = [self._add(node, branch, node.relaxation.under(branch)) for branch in self.sides(node)]

    def _add(self, parent: Subproblem[R] | None, branch: Branch | None, relaxation: R) -> Subproblem[R]:
        node = Subproblem(
            len(self.nodes) + 1, parent, branch, relaxation, parent.depth + 1 if parent else 0, rival=self.best
        )
        self.nodes.append(node)
        self._effort += relaxation.effort
        verify(not isinstance(relaxation.result, Ray), "a part of a bounded problem is bounded")
        if not isinstance(relaxation.result, Optimum):
            node.fate = "infeasible"
        elif not self._promises(node):
            node.fate = "bound"
        elif not fractional(self.problem, node.optimum.x):
            verify(self.problem.allows(node.optimum.x), "the integer point is feasible")
            node.fate, self.best = "integer", node
        return node

    def _promises(self, node: Subproblem[R]) -> bool:
        return not self.best or self.problem.sign * (self.bound(node) - self.best.optimum.value) > 0

    def _is_spent(self, more: int) -> bool:
        return len(self.nodes) + more > self._most or self._effort > MAX_EFFORT


def integer_optimum(problem: Problem) -> Vector | Literal["infeasible", "unbounded"]:
    """An optimal point, or why there is none. The certificate of every node's relaxation is checked.

    Raises InputError past `MAX_NODES` nodes, or `MAX_EFFORT` computed entries.
    """
    root = Narrowed.root(problem)
    if isinstance(root.result, Ray):
        return "infeasible" if isinstance(integer_optimum(levelled(problem)), str) else "unbounded"
    tree = SearchTree(problem, root, TreeRules("fractional", "dive"), grain(problem), MAX_NODES)
    if not tree.complete:
        limit = (
            f"{MAX_NODES} nodes" if len(tree.nodes) + 2 > MAX_NODES else f"exact arithmetic at node {len(tree.nodes)}"
        )
        raise InputError.saying(
            f"branch and bound reached its limit of {limit} without an answer. Give the integer variables "
            "tighter bounds, or use `relax=true` to solve the problem without them being whole"
        )
    return tree.best.optimum.x if tree.best else "infeasible"


def levelled(problem: Problem) -> Problem:
    """With no objective. If the relaxation is unbounded, one integer point proves the problem unbounded too."""
    return replace(problem, objective=(ZERO,) * problem.n)
