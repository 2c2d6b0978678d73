"""Places for the nodes on a grid, such that straight arcs neither cross nor crowd."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from math import inf
from random import Random

from simplexam.document.figure import Point
from simplexam.exercises.max_flow.solve import Ends

# A column and a row. A step between columns is as long as `STRETCH` steps between rows.
GridPlace = tuple[int, int]
Segment = tuple[GridPlace, GridPlace]
STRETCH = 3
MOST_COLUMNS, ROWS = 6, range(-3, 4)
MOST_NODES = 14
# In steps between rows: how near an arc may pass a node that is not its own.
_CLEARANCE = 0.9
# The squared cosine of the sharpest angle between two arcs, about 17°.
_SHARPEST = 0.915
_FAULT = 400
_FEWEST_STARTS, _STARTS, _SWEEPS, _WORK = 6, 18, 6, 250_000


@lru_cache(1 << 16)
def clash(one: Segment, other: Segment) -> bool:
    """Whether two arcs cross, meet at a sharp angle, or pass close by one another's ends."""
    if shared := set(one) & set(other):
        corner = shared.pop()
        (a, b), (c, d) = (_vector(corner, ends[ends[0] == corner]) for ends in (one, other))
        along = a * c + b * d
        if along > 0 and along * along > _SHARPEST * (a * a + b * b) * (c * c + d * d):
            return True
    elif crosses(one, other):
        return True
    return any(grazes(one, end) for end in other) or any(grazes(other, end) for end in one)


def crosses(one: Sequence[Point], other: Sequence[Point]) -> bool:
    return separates(one, other) and separates(other, one)


def separates(line: Sequence[Point], pair: Sequence[Point]) -> bool:
    """Whether two points lie on opposite sides of the line through two others."""
    (x, y), (u, v) = line
    first, second = ((u - x) * (b - y) - (v - y) * (a - x) for a, b in pair)
    return first * second < 0


def grazes(segment: Segment, place: GridPlace, clearance: float = _CLEARANCE) -> bool:
    if place in segment:
        return False
    (a, b), (c, d) = _vector(*segment), _vector(segment[0], place)
    length = a * a + b * b
    return 0 <= a * c + b * d <= length and (a * d - b * c) ** 2 < clearance**2 * length


def is_clean(ends: Sequence[Ends], places: Sequence[GridPlace]) -> bool:
    segments = [(places[u], places[v]) for u, v in _links(ends)]
    apart = not any(_touch(*pair) for pair in combinations(places, 2))
    return apart and not any(clash(*pair) for pair in combinations(segments, 2))


@lru_cache(64)
def layouts(size: int, ends: tuple[Ends, ...]) -> list[tuple[GridPlace, ...]]:
    """What a short search with a fixed seed finds, the neatest first. The flow goes from left to right."""
    links = _links(ends)
    # Euler's formula limits the edges of a plane graph.
    if size > MOST_NODES or len(links) > max(3 * size - 6, 1):
        return []
    random, search, found = Random(0), _Search(size, ends), list[tuple[GridPlace, ...]]()
    for start in range(_STARTS):
        if search.work > _WORK or (found and start >= _FEWEST_STARTS):
            break
        columns = min(2 + size // 3 + start % 3, MOST_COLUMNS)
        places = search.improved(_scattered(size, links, columns, random))
        found += [places] * is_clean(ends, places)
    return sorted(found, key=lambda places: sum(search.cost(node, places) for node in range(size)))


class _Search:
    """`work` counts the arcs compared, so that a graph without a clean drawing is soon given up."""

    def __init__(self, size: int, ends: Sequence[Ends]) -> None:
        links, self.work = _links(ends), 0
        self._own = [[link for link in links if node in link] for node in range(size)]
        self._rest = [[link for link in links if node not in link] for node in range(size)]
        self._arcs = [[arc for arc in ends if node in arc] for node in range(size)]

    def improved(self, places: list[GridPlace]) -> tuple[GridPlace, ...]:
        """Two nodes change places wherever that helps, and each in turn moves to its best free place."""
        inner, grid = range(1, len(places) - 1), [(x, y) for x in range(1, places[-1][0]) for y in ROWS]
        for _ in range(_SWEEPS):
            before = places
            for u, v in (pair for pair in combinations(inner, 2) if before[pair[0]][0] == before[pair[1]][0]):
                swapped = [places[{u: v, v: u}.get(node, node)] for node in range(len(places))]
                least = self.cost(u, places) + self.cost(v, places)
                places = swapped if self.cost(u, swapped, least) + self.cost(v, swapped, least) < least else places
            for node in inner:
                least = self.cost(node, places)
                for place in [place for place in grid if place not in places]:
                    trial = [*places[:node], place, *places[node + 1 :]]
                    if (cost := self.cost(node, trial, least)) < least:
                        places, least = trial, cost
            if places == before or self.work > _WORK:
                break
        return tuple(places)

    def cost(self, node: int, places: Sequence[GridPlace], limit: float = inf) -> float:
        """Faults weigh most; then arcs that are long, cramped, or lead to the left. It stops counting at the limit."""
        own = [(places[u], places[v]) for u, v in self._own[node]]
        cost = sum(_strain(own)) + 6 * sum(places[head][0] < places[tail][0] for tail, head in self._arcs[node])
        cost += _FAULT * (sum(_touch(places[node], place) for place in places) - 1)
        others = [(places[u], places[v]) for u, v in self._rest[node]]
        for one in own:
            if cost >= limit:
                break
            self.work += len(others)
            cost += _FAULT * sum(clash(one, other) for other in others if _may_meet(one, other))
            others.append(one)
        return cost


def _scattered(size: int, links: Sequence[Ends], columns: int, random: Random) -> list[GridPlace]:
    """Each node in a random row, and in a column near its distance from the source."""
    depths = {0: 0}
    for depth in range(size):
        near = (v for link in links for u, v in (link, link[::-1]) if depths.get(u) == depth)
        depths = dict.fromkeys(near, depth + 1) | depths
    free = [(x, y) for x in range(1, columns - 1) for y in ROWS]
    places = [(0, 0)]
    for node in range(1, size - 1):
        _, place = min((abs(x - depths.get(node, size)) + random.random(), (x, y)) for x, y in free)
        free.remove(place)
        places.append(place)
    return [*places, (columns - 1, 0)]


def _may_meet(one: Segment, other: Segment) -> bool:
    """Whether they share a column, or the space between two."""
    ((a, _), (b, _)), ((c, _), (d, _)) = one, other
    return not ((a < c and a < d and b < c and b < d) or (a > c and a > d and b > c and b > d))


def _strain(segments: Sequence[Segment]) -> Iterator[float]:
    for segment in segments:
        a, b = _vector(*segment)
        yield a * a + b * b + 60 / (a * a + b * b)


def _links(ends: Sequence[Ends]) -> list[Ends]:
    """The pairs of nodes that an arc joins, whichever way."""
    return sorted({(min(pair), max(pair)) for pair in ends})


def _touch(one: GridPlace, other: GridPlace) -> bool:
    return one[0] == other[0] and abs(one[1] - other[1]) < 2


def _vector(start: GridPlace, end: GridPlace) -> tuple[int, int]:
    return STRETCH * (end[0] - start[0]), end[1] - start[1]
