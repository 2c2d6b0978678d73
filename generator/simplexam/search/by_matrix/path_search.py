"""Finds costs and right-hand sides that lead a method along a nice path through a drawn matrix.

With the matrix fixed, the rule's choice depends on the costs alone and the ratio test on the data alone (in the dual
method the other way round). So one walk over the tree of pivots, with a sample of each, tries every pair of the two.
"""

from collections.abc import Iterator
from itertools import islice
from math import gcd
from typing import NamedTuple

import numpy as np

from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search.by_matrix.symbolic_tableau import Stop, SymbolicTableau
from simplexam.search.by_matrix.vector_sample import SCALE, Array, Requirement, VectorSample, is_nice
from simplexam.search.needed_rows import is_long_proof_due
from simplexam.search.open_problem import OpenProblem
from simplexam.search.promises import MAX_DENOMINATOR, lone_ratios
from simplexam.simplex.methods import METHODS, form_for

PAIRED = 32
# How many pairs of costs and data are looked at for one path.
PAIRS = 6


class Contest(NamedTuple):
    """A choice under the rule `greatest`, which depends on costs and right-hand sides at once.

    `gains` has a row for each column, the winner first. Each column's ratios, `distances` over `rates`, begin at its
    entry of `starts`.
    """

    gains: Array
    distances: Array
    rates: Array
    starts: list[int]


class Node(NamedTuple):
    """A tableau on a path, with the numbers that lead to it.

    `chooser` is the sample that decides the rule's choice, and `limiter` the one that decides the ratio test.
    `left` counts the steps to go, `owed` names the events that the path still lacks, and `spare` is how many more
    ratio tests may have a single candidate.
    """

    tableau: SymbolicTableau
    chooser: VectorSample
    limiter: VectorSample
    left: int
    owed: frozenset[str]
    spare: int
    contests: tuple[Contest, ...] = ()


class PathSearch:
    """The search through one matrix. It only proposes: the exact solution decides. `work` counts what it has tried."""

    def __init__(self, drawn: OpenProblem, stream: Stream, budget: int) -> None:
        self.drawn, self.shape, self.stream, self.budget = drawn, drawn.shape, stream, budget
        self.work = 0
        self.dual = self.shape.dual
        self.capped = self.shape.method == "artificial-constraint"
        self.denominator = MAX_DENOMINATOR[self.shape.numbers]
        self.vertex_denominator = 1 if self.shape.numbers == "nice" else self.denominator
        # Any numbers within the ranges give the same standard form; the costs decide on the artificial constraint.
        costs = [low for low, _ in drawn.costs]
        self.form = form_for(drawn.problem(costs, [low for low, _ in drawn.data]), METHODS[self.shape.method])
        self.artificial = self.form.artificial
        self.real = [j for j in range(len(self.form.variables)) if j not in self.artificial]

    def proposals(self) -> Iterator[Problem]:
        root = self._root()
        for end in self._visit(root) if root else ():
            pairs = filter(None, (self._pair(end) for _ in range(PAIRS)))
            drawn = (self.drawn.problem(*(pair[::-1] if self.dual else pair)) for pair in pairs)
            yield from islice(filter(self._is_tidy, drawn), 1)

    def _is_tidy(self, problem: Problem) -> bool:
        """No row asks to be divided, and the numbers lie in the outline."""
        self.work += 1
        rows = ((b.numerator, *(a.numerator for a in row)) for row, _, b in problem.constraints)
        return all(gcd(*row) == 1 for row in rows) and (not self.shape.outline or self.shape.outline.admits(problem))

    def _root(self) -> Node | None:
        shape, tableau = self.shape, SymbolicTableau.first(self.form)
        if self.capped != (self.form.origins[-1].kind == "cap"):
            return None
        costs: VectorSample | None = VectorSample.within(self.drawn.costs, self.denominator, self.stream)
        data: VectorSample | None = VectorSample.within(self.drawn.data, self.vertex_denominator, self.stream)
        columns = [j for j in self.real if j not in tableau.basis]
        if shape.outcome == "unbounded" and costs:
            rows = tableau.body[:-1] if self.capped else tableau.body
            endless = [j for j in columns if self.form.upper[j] is None and rows[:, j].max() <= 0]
            costs = costs.where(Requirement(positive=tableau.reduced[endless]))
        if self.capped and costs:
            column = max(columns, key=lambda j, point=costs.points[:, 0]: -tableau.reduced[j] @ point)  # type: ignore[misc]
            tableau = tableau.after(Stop(len(tableau.basis) - 1, column, SCALE))
        if self.form.auxiliary is not None and data:
            row = int((tableau.values @ data.points[:, 0]).argmin())
            data = data.where(Requirement(positive=np.delete(tableau.values - tableau.values[row], row, axis=0)))
            tableau = tableau.after(Stop(row, self.form.auxiliary, SCALE))
        if self.dual and costs:
            costs = costs.where(Requirement(positive=_non_trivial(tableau.reduced)))
        if not costs or not data:
            return None
        owed = {"tie"} if shape.outcome == "degenerate" else set()
        owed |= {"flip", "upper"} if shape.both_moves else set()
        owed |= {"division"} if shape.numbers != "integer" else set()
        steps = shape.pivots - shape.forced
        chooser, limiter = (data, costs) if self.dual else (costs, data)
        return Node(tableau, chooser, limiter, steps, frozenset(owed), lone_ratios(shape, steps))

    def _visit(self, node: Node) -> Iterator[Node]:
        """The ends of the nice paths that go on from this node."""
        tableau = node.tableau
        self.work += 2
        pending = self._pending(tableau)
        if self.dual:
            gains = -tableau.values
            stops = [tableau.dual_stops(i) for i in range(len(tableau.basis))]
            numbers = list(tableau.basis)
            required = Requirement(non_zero=_non_trivial(gains), shown=gains)
        else:
            numbers = [j for j in self.real if j not in tableau.basis]
            gains = -tableau.reduced[numbers]
            if pending and self.shape.method != "big-m":
                gains[:, :-1] = 0
            stops = [tableau.primal_stops(j) for j in numbers]
            required = Requirement(shown=gains)
        if node.left:
            required = required._replace(positive=_non_trivial(-gains[[not found for found in stops]]))
        chooser = node.chooser.where(required)
        if not chooser:
            return
        node = node._replace(chooser=chooser.refilled(self.stream))
        if not node.left:
            yield from self._ends(node, gains, stops, numbers, pending)
            return
        node = node._replace(limiter=node.limiter.refilled(self.stream))
        for k in self.stream.shuffled(range(len(stops))):
            usable = [stop for stop in stops[k] if self._may_take(node, stop, len(stops[k]), pending)]
            if usable and (chosen := self._choose(node, gains, stops, numbers, k)):
                for stop in self.stream.shuffled(usable):
                    if self.work > self.budget:
                        return
                    for child in self._take(chosen, stop, stops[k]):
                        yield from self._visit(child)

    def _pending(self, tableau: SymbolicTableau) -> int:
        """How many artificial variables must still leave. One in a dependent row stays."""
        return sum(bool(tableau.body[i, self.real].any()) for i, j in enumerate(tableau.basis) if j in self.artificial)

    def _choose(self, node: Node, gains: Array, stops: list[list[Stop]], numbers: list[int], k: int) -> Node | None:
        """Keep the points at which the rule picks candidate k."""
        self.work += 1
        if self.shape.rule == "bland":
            forms = np.concatenate((gains[k : k + 1], _non_trivial(-gains[[j < numbers[k] for j in numbers]])))
        elif self.shape.rule == "greatest":
            forms = gains[k : k + 1]
        else:
            forms = gains[k] - gains
            forms[k] = gains[k]
        chooser = node.chooser.where(Requirement(positive=forms))
        if not chooser:
            return None
        if self.shape.rule == "greatest" and stops[k]:
            order = [k, *(other for other, found in enumerate(stops) if found and other != k)]
            every = [stop for other in order for stop in stops[other]]
            starts = [every.index(stops[other][0]) for other in order]
            rates = np.array([[stop.rate] for stop in every])
            contest = Contest(gains[order], node.tableau.distances(every, self.dual), rates, starts)
            node = node._replace(contests=(*node.contests, contest))
        return node._replace(chooser=chooser)

    def _may_take(self, node: Node, stop: Stop, candidates: int, pending: int) -> bool:
        """What can be told of a step without making it."""
        level, tableau = self.shape.numbers, node.tableau
        if (level == "nice" and stop.rate % SCALE) or (level == "integer" and stop.rate != SCALE):
            return False
        if not node.left:
            return True
        if candidates == 1 and not node.spare:
            return False
        owed = node.owed - self._events(tableau, stop)
        if len(owed & {"flip", "upper"}) >= node.left or (node.left == 1 and "division" in owed):
            return False
        pending -= tableau.leaving(stop) in self.artificial
        if self.shape.outcome == "infeasible":
            return self.dual or pending > 0
        if self.form.auxiliary in tableau.basis:
            return node.left - 1 > self.shape.phase_two[0] if pending else node.left - 1 in self.shape.phase_two
        if self.capped and node.left == 1:
            # The optimum is finite exactly when the artificial constraint ends up slack.
            cap = len(self.form.variables) - 1
            slack = stop.column == cap or (cap in tableau.basis and tableau.leaving(stop) != cap)
            return slack != (self.shape.outcome == "unbounded")
        return pending - (self.shape.outcome == "redundant") < node.left

    @staticmethod
    def _events(tableau: SymbolicTableau, stop: Stop) -> set[str]:
        if stop.row is None:
            return {"flip"}
        events = {"division"} if stop.rate != SCALE else set()
        return events | {"upper"} if stop.upper != (tableau.leaving(stop) in tableau.flipped) else events

    def _take(self, node: Node, stop: Stop, stops: list[Stop]) -> Iterator[Node]:
        """The nodes in which `stop` wins the ratio test: after a tie, if one is owed, and outright."""
        self.work += 2
        tableau, after = node.tableau, node.tableau.after(stop)
        if not is_nice(after.body, self.denominator).all():
            return
        # Along a ray the coefficients of M sum to 1, so they cannot be integers unless the ray is a single column.
        of_m = self.denominator if self.shape.outcome == "unbounded" else self.vertex_denominator
        if self.capped and not is_nice(after.values[:, -1], of_m).all():
            return
        if self.artificial and self._invites_return(after):
            return
        own = stops.index(stop)
        distances = tableau.distances(stops, self.dual)
        margins = distances * stop.rate - np.array([[other.rate] for other in stops]) * distances[own]
        others = [k for k in range(len(stops)) if k != own]
        # Whom the lexicographic rule prefers is left to the exact solution.
        unranked = self.shape.rule == "lexicographic"
        losers = [k for k in others if unranked or self._rank(tableau, stops[k]) > self._rank(tableau, stop)]
        step = self.shape.pivots - node.left
        ties: list[int | None] = [] if "tie" in node.owed and step == self.shape.tie_steps[-1] else [None]
        if "tie" in node.owed and losers:
            ties = self.stream.shuffled([*ties, self.stream.choice(losers)])
        if self.shape.outcome == "redundant":
            ties = [k for k in others if not after.body[stops[k].row, self.real].any()][:1] or ties  # type: ignore[assignment]
        for tie in ties:
            required = Requirement(
                positive=margins[[k for k in others if k != tie]],
                zero=None if tie is None else margins[tie : tie + 1],
                shown=after.reduced if self.dual else after.values,
            )
            if limiter := node.limiter.where(required):
                owed = node.owed - self._events(tableau, stop) - ({"tie"} if tie is not None else set())
                spare = node.spare - (not others)
                child = Node(after, node.chooser, limiter, node.left - 1, owed, spare, node.contests)
                if not child.contests or self._pair(child):
                    yield child

    def _invites_return(self, tableau: SymbolicTableau) -> bool:
        return bool(tableau.reduced[list(self.artificial), -1].min() < 0)

    def _rank(self, tableau: SymbolicTableau, stop: Stop) -> int:
        """The smaller rank wins a tie."""
        if self.dual:
            return stop.column
        if stop.row is None or tableau.basis[stop.row] == self.form.auxiliary:
            return -1
        return stop.row if self.shape.ties == "row" and self.shape.rule != "bland" else tableau.basis[stop.row]

    def _ends(
        self, node: Node, gains: Array, stops: list[list[Stop]], numbers: list[int], pending: int
    ) -> Iterator[Node]:
        """The ways in which the last tableau shows the ordered outcome."""
        outcome = self.shape.outcome
        if not self.dual and bool(pending) != (outcome == "infeasible"):
            return
        if pending and self._is_short(
            node.tableau.body[[j in self.artificial for j in node.tableau.basis]].sum(axis=0)
        ):
            return
        if outcome == ("infeasible" if self.dual else "unbounded"):
            for k, found in enumerate(stops):
                if found or (self.dual and self._is_short(node.tableau.body[k])):
                    continue
                if chosen := self._choose(node, gains, stops, numbers, k):
                    yield chosen
        elif outcome == "alternative":
            for k in self.stream.shuffled(range(len(stops))):
                required = Requirement(positive=_non_trivial(-np.delete(gains, k, axis=0)), zero=gains[k : k + 1])
                if chooser := node.chooser.where(required):
                    for stop in stops[k]:
                        if self._may_take(node, stop, len(stops[k]), pending):
                            yield from self._take(node._replace(chooser=chooser), stop, stops[k])
        elif chooser := node.chooser.where(Requirement(positive=_non_trivial(-gains))):
            yield node._replace(chooser=chooser)

    def _is_short(self, proof: Array) -> bool:
        """Whether this contradictory row adds up fewer constraints than the order calls for."""
        return is_long_proof_due(self.shape) and int(np.count_nonzero(proof[list(self.form.start)])) < 3

    def _pair(self, node: Node) -> tuple[list[int], list[int]] | None:
        """A point of each sample such that the two together win every contest."""
        self.work += len(node.contests)
        first, second = (
            sample.points[:, self.stream.raw(PAIRED) % sample.points.shape[1]]
            for sample in (node.chooser, node.limiter)
        )
        wins = np.ones((PAIRED, PAIRED), dtype=np.bool_)
        for gains, distances, rates, starts in node.contests:
            # Single divisions and products of floats are rounded alike on every machine.
            lengths = np.minimum.reduceat(distances @ second / rates, starts)
            totals = (gains @ first)[:, :, None] * lengths[:, None, :]
            wins &= (totals[0] > totals[1:]).all(axis=0)
        i, k = divmod(int(wins.argmax()), PAIRED)
        return (first[:-1, i].tolist(), second[:-1, k].tolist()) if wins[i, k] else None


def _non_trivial(forms: Array) -> Array:
    """Without the forms that are zero whatever the numbers, like the price of a basic free variable's other half."""
    return forms[forms.any(axis=1)]
