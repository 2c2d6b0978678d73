"""Draws a plane network in columns, then changes one capacity at a time until its solution is as ordered."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from string import ascii_lowercase
from typing import NamedTuple

from simplexam.exercises.max_flow.layout import GridPlace, clash, grazes
from simplexam.exercises.max_flow.solve import Digraph, Ends, FlowRun
from simplexam.model.network import Arc, Network
from simplexam.model.numbers import vector
from simplexam.model.stream import Stream

# The rows that the nodes of one column may take, from the top.
_COLUMNS = ((0,), (1, -1), (2, -2), (2, 0), (0, -2), (2, 0, -2))
_LEAST, _MOST = 2, 16
# In steps between rows: how far an arc keeps from other nodes, so that the longest labels find room.
_ROOM = 1.3
# How many changes one network gets, and how many trials to show that it may need a backward arc.
_CHANGES, _GLANCES = 120, 12


class FlowWish(NamedTuple):
    """`inner` counts the nodes between the source and the sink. `start` is zero, given, or bounded from below."""

    inner: int
    arcs: int
    paths: int
    start: str
    backward: bool
    unique: bool


class PlacedNetwork(NamedTuple):
    network: Network
    places: tuple[GridPlace, ...]


def attempt(wish: FlowWish, stream: Stream) -> PlacedNetwork | None:
    frame = stream.choice(stream.choice(_frames(wish.inner, wish.arcs)))
    # Were the nodes named from the top, the rule would take the uppermost path, and that never has to go back.
    places = tuple(sorted(stream.shuffled(frame), key=lambda place: place[0]))
    graph = _graph(frame, places, wish.arcs, stream)
    if not graph or (wish.backward and wish.start == "zero" and not _can_mislead(graph, stream)):
        return None
    flow = [0] * wish.arcs if wish.start == "zero" else _some_flow(graph, stream)
    if max(flow) >= _MOST:
        return None
    lower = [stream.between(amount // 3, amount) * (wish.start == "bounded") for amount in flow]
    upper = [_capacity(amount, stream) for amount in flow]
    missed = _misses(FlowRun(graph, lower, flow, upper), wish)
    for _ in range(_CHANGES):
        if not missed:
            names = ("s", *ascii_lowercase[: wish.inner], "t")
            rows = zip(graph.ends, upper, lower, strict=True)
            arcs = tuple(Arc(names[u], names[v], Fraction(most), Fraction(least)) for (u, v), most, least in rows)
            return PlacedNetwork(Network(arcs, "s", "t", vector(flow) if any(flow) else None), places)
        trial = list(upper)
        for arc in (stream.below(wish.arcs), stream.below(wish.arcs)):
            trial[arc] = _capacity(flow[arc], stream)
        if (misses := _misses(FlowRun(graph, lower, flow, trial), wish)) <= missed:
            upper, missed = trial, misses
    return None


def _misses(run: FlowRun[int], wish: FlowWish) -> int:
    """How far a solution is from the wish, and from one worth setting: a cut in the middle, and little idle."""
    turns = any(one.goes_back for one in run.paths)
    faults = [
        turns != wish.backward,
        wish.backward and not run.needs_backward_arc(),
        bool(run.undecided) == wish.unique,
        len(run.source_side) == 1,
        len(run.sink_side) == 1 and wish.unique,
        not run.bottlenecks,
        2 * sum(one.increment == 1 for one in run.paths) > max(wish.paths - 1, 1),
        wish.start == "bounded" and not any(run.lower[arc] for arc in run.crossing(run.source_side)[1]),
    ]
    idle = sum(not any(one.flow[arc] for one in run.rounds) for arc in range(wish.arcs))
    # A few paths cannot cover a large network.
    allowed = max(1 + wish.arcs // 12, wish.arcs - 2 * wish.paths - 1)
    return abs(len(run.paths) - wish.paths) + sum(faults) + max(idle - allowed, 0)


def _can_mislead(graph: Digraph, stream: Stream) -> bool:
    """A quick look at whether the first paths may block later ones. Tiny capacities show it soonest."""
    zero = [0] * len(graph.ends)
    trials = ([stream.between(1, 2) for _ in zero] for _ in range(_GLANCES))
    return any(one.goes_back for upper in trials for one in graph.augmented(zero, zero, upper))


def _capacity(flow: int, stream: Stream) -> int:
    if flow and stream.chance(1, 4):
        return max(flow, _LEAST)
    return stream.between(max(flow + 1, _LEAST), _MOST)


def _some_flow(graph: Digraph, stream: Stream) -> list[int]:
    """Small amounts sent along random walks. A walk that comes back to a node is left out."""
    flow = [0] * len(graph.ends)
    for _ in range(len(flow) // 3 + 1):
        walk, seen = list[int](), [0]
        while seen[-1] not in (graph.sink, *seen[:-1]):
            leaving = [arc for arc, (tail, _) in enumerate(graph.ends) if tail == seen[-1]]
            walk.append(stream.choice([arc for arc in leaving if not flow[arc]] or leaving))
            seen.append(graph.ends[walk[-1]][1])
        amount = stream.between(1, 4) * (seen[-1] == graph.sink)
        for arc in walk:
            flow[arc] += amount
    return flow if any(flow) else [_MOST]


@cache
def _frames(inner: int, arcs: int) -> list[list[tuple[GridPlace, ...]]]:
    """The ways to place the nodes that leave room for the arcs, grouped by how many stand in each column."""
    groups: dict[tuple[int, ...], list[tuple[GridPlace, ...]]] = {}
    for columns in (columns for count in (2, 3) for columns in product(_COLUMNS, repeat=count)):
        heights = tuple(map(len, columns))
        # The source and the sink face columns that are centred on them.
        if sum(heights) == inner and all(len(rows) > 1 and not sum(rows) for rows in (columns[0], columns[-1])):
            places = tuple((x, y) for x, rows in enumerate([(0,), *columns, (0,)]) for y in rows)
            if len(_plane(places, _candidates(places))) >= arcs:
                groups.setdefault(heights, []).append(places)
    return list(groups.values())


@cache
def _candidates(places: tuple[GridPlace, ...]) -> list[Ends]:
    """The pairs of nodes that see each other nearby. Only a level arc between inner nodes may skip a column."""

    def is_near(u: int, v: int) -> bool:
        across, down = places[v][0] - places[u][0], abs(places[v][1] - places[u][1])
        return across <= 1 or (across == 2 and not down and u > 0 and v < len(places) - 1)

    pairs = [pair for pair in combinations(range(len(places)), 2) if is_near(*pair)]
    return [(u, v) for u, v in pairs if not any(grazes((places[u], places[v]), place, _ROOM) for place in places)]


def _plane(places: tuple[GridPlace, ...], pairs: list[Ends]) -> list[Ends]:
    """Each of the pairs that does not clash with one taken before it."""
    taken: list[Ends] = []
    for u, v in pairs:
        if not any(clash((places[u], places[v]), (places[a], places[b])) for a, b in taken):
            taken.append((u, v))
    return taken


def _graph(frame: tuple[GridPlace, ...], places: tuple[GridPlace, ...], arcs: int, stream: Stream) -> Digraph | None:
    """Most arcs lead to the right, and every node lies on a way from the source to the sink."""
    plane, sink = _plane(frame, stream.shuffled(_candidates(frame))), len(places) - 1
    links = [(places.index(frame[u]), places.index(frame[v])) for u, v in plane]
    while len(links) > arcs:
        degrees = Counter(node for link in links for node in link)
        spare = [link for link in links if link[0] > 0 and link[1] < sink]
        weakest = {link: min(degrees[link[0]], degrees[link[1]], 4) for link in spare}
        best = max(weakest.values())
        links.remove(stream.choice([link for link in spare if weakest[link] == best]))
    if len(links) < arcs:
        return None
    graph = Digraph(len(places), sorted(_directed(links, places, stream)))
    return graph if _is_connected(graph) else None


def _directed(links: list[Ends], places: tuple[GridPlace, ...], stream: Stream) -> Iterator[Ends]:
    for u, v in links:
        turned = u > 0 and v < len(places) - 1 and stream.chance(1, 2 if places[u][0] == places[v][0] else 5)
        yield (v, u) if turned else (u, v)


def _is_connected(graph: Digraph) -> bool:
    for start, ends in ((0, graph.ends), (graph.sink, [(head, tail) for tail, head in graph.ends])):
        reached = {start}
        while new := {head for tail, head in ends if tail in reached} - reached:
            reached |= new
        if len(reached) <= graph.sink:
            return False
    return True
