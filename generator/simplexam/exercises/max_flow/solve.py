"""Ford and Fulkerson's labelling, always along the first of the shortest paths. Nodes and arcs are numbers here."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

# The search runs in integers, which are far quicker.
Amount = TypeVar("Amount", int, Fraction)
Ends = tuple[int, int]


class NodeLabel(NamedTuple, Generic[Amount]):
    """How a node was reached: along the `arc` (`sign` 1) or against it (−1), with the `reserve` of that arc."""

    previous: int
    arc: int
    sign: int
    reserve: Amount


class Labelling(NamedTuple, Generic[Amount]):
    """One search from the `flow`. The `path` to the sink is empty if there is none."""

    flow: tuple[Amount, ...]
    labels: dict[int, NodeLabel[Amount]]
    path: tuple[NodeLabel[Amount], ...]

    @property
    def increment(self) -> Amount:
        return min(label.reserve for label in self.path)

    @property
    def goes_back(self) -> bool:
        return any(label.sign < 0 for label in self.path)

    def available(self, node: int) -> Amount:
        """The least reserve on the way to a labelled node."""
        label = self.labels[node]
        return min(label.reserve, self.available(label.previous)) if label.previous else label.reserve


class Digraph:
    """Node 0 is the source and the last one the sink. A lower number comes first wherever there is a choice."""

    def __init__(self, size: int, ends: Sequence[Ends]) -> None:
        self.sink, self.ends = size - 1, ends
        self._moves: list[list[tuple[int, int, int]]] = [[] for _ in range(size)]
        for arc, (tail, head) in enumerate(ends):
            self._moves[tail].append((head, 1, arc))
            self._moves[head].append((tail, -1, arc))
        for moves in self._moves:
            moves.sort(key=lambda move: (move[0], -move[1]))

    def labels(
        self, lower: Sequence[Amount], flow: Sequence[Amount], upper: Sequence[Amount], from_sink: bool = False
    ) -> dict[int, NodeLabel[Amount]]:
        """Breadth first, until the other end is reached. `from_sink` finds the nodes that can still send to it."""
        start, goal = (self.sink, 0) if from_sink else (0, self.sink)
        found: dict[int, NodeLabel[Amount]] = {}
        queue = [start]
        for node in queue:
            for other, sign, arc in self._moves[node]:
                if other != start and other not in found:
                    reserve = upper[arc] - flow[arc] if (sign > 0) != from_sink else flow[arc] - lower[arc]
                    if reserve:
                        found[other] = NodeLabel(node, arc, sign, reserve)
                        queue.append(other)
            if goal in found:
                break
        return found

    def augmented(
        self, lower: Sequence[Amount], start: Sequence[Amount], upper: Sequence[Amount]
    ) -> list[Labelling[Amount]]:
        """Every labelling. The last one has a maximum flow and no path."""
        flow: list[Amount] = list(start)
        rounds: list[Labelling[Amount]] = []
        while self.sink in (labels := self.labels(lower, flow, upper)):
            path = [labels[self.sink]]
            while path[0].previous:
                path.insert(0, labels[path[0].previous])
            rounds.append(Labelling(tuple(flow), labels, tuple(path)))
            increment = rounds[-1].increment
            for label in path:
                flow[label.arc] += label.sign * increment
        rounds.append(Labelling(tuple(flow), labels, ()))
        return rounds

    def between(self, tails: frozenset[int], heads: frozenset[int]) -> list[int]:
        """The arcs from one set of nodes to another."""
        return [arc for arc, (tail, head) in enumerate(self.ends) if tail in tails and head in heads]

    def others(self, nodes: frozenset[int]) -> frozenset[int]:
        return frozenset(range(self.sink + 1)) - nodes


class FlowRun(Generic[Amount]):
    """The method carried to its end, and the cuts that it shows."""

    def __init__(
        self, graph: Digraph, lower: Sequence[Amount], start: Sequence[Amount], upper: Sequence[Amount]
    ) -> None:
        self.graph = graph
        self.lower: Sequence[Amount] = lower
        self.upper: Sequence[Amount] = upper
        self.rounds: list[Labelling[Amount]] = graph.augmented(lower, start, upper)
        self.paths: list[Labelling[Amount]] = self.rounds[:-1]
        self.flow: tuple[Amount, ...] = self.rounds[-1].flow
        # The source's side of a minimum cut holds at least these nodes, and the sink's side at least those.
        self.source_side = frozenset({0, *self.rounds[-1].labels})
        self.sink_side = frozenset({graph.sink, *graph.labels(lower, self.flow, upper, from_sink=True)})

    @property
    def undecided(self) -> frozenset[int]:
        """The nodes that change sides between minimum cuts."""
        return self.graph.others(self.source_side | self.sink_side)

    @property
    def bottlenecks(self) -> list[int]:
        """The arcs whose capacity alone, if raised, raises the maximum."""
        return self.graph.between(self.source_side, self.sink_side)

    def crossing(self, side: frozenset[int]) -> tuple[list[int], list[int]]:
        """The arcs that leave the source's side of a cut, and those that enter it."""
        rest = self.graph.others(side)
        return self.graph.between(side, rest), self.graph.between(rest, side)

    def needs_backward_arc(self) -> bool:
        """Whether, where the method first goes against an arc, no choice of forward paths would reach the maximum."""
        turn = next((k for k, one in enumerate(self.paths) if one.goes_back), None)
        if turn is None:
            return False
        flow = self.paths[turn].flow
        forward = self.graph.augmented(flow, flow, self.upper)[:-1]
        return sum(one.increment for one in forward) < sum(one.increment for one in self.paths[turn:])
