"""Places for the nodes on a grid, such that straight arcs neither cross nor crowd."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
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
_FEWEST_STARTS, _STARTS, _SWEEPS = 6, 18, 6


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
    random, found = Random(0), list[tuple[GridPlace, ...]]()
    for start in range(_STARTS):
        if found and start >= _FEWEST_STARTS:
            break
        columns = min(2 + size // 3 + start % 3, MOST_COLUMNS)
        places = _improved(_scattered(size, links, columns, random), ends)
        found += [places] * is_clean(ends, places)
    return sorted(found, key=lambda places: sum(_cost(node, places, ends, links) for node in range(size)))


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


def _improved(places: list[GridPlace], ends: Sequence[Ends]) -> tuple[GridPlace, ...]:
    """Each node in turn moves to its best free place, and two change places wherever that helps."""
    links, inner = _links(ends), range(1, len(places) - 1)
    grid = [(x, y) for x in range(1, places[-1][0]) for y in ROWS]
    for _ in range(_SWEEPS):
        before = places
        for pair in combinations(inner, 2):
            swapped = [places[sum(pair) - node if node in pair else node] for node in range(len(places))]
            places = min((sum(_cost(node, one, ends, links) for node in pair), one) for one in (places, swapped))[1]
        for node in inner:
            free = [place for place in grid if place == places[node] or place not in places]
            trials = [[*places[:node], place, *places[node + 1 :]] for place in free]
            places = min((_cost(node, trial, ends, links), trial) for trial in trials)[1]
        if places == before:
            break
    return tuple(places)


def _cost(node: int, places: Sequence[GridPlace], ends: Sequence[Ends], links: Sequence[Ends]) -> float:
    """Faults weigh most; then arcs that are long, cramped, or lead to the left."""
    own = [(places[u], places[v]) for u, v in links if node in (u, v)]
    rest = [(places[u], places[v]) for u, v in links if node not in (u, v)]
    faults = sum(clash(one, other) for k, one in enumerate(own) for other in (*own[:k], *rest))
    faults += sum(_touch(places[node], place) for place in places) - 1
    leftwards = sum(places[head][0] < places[tail][0] for tail, head in ends if node in (tail, head))
    return _FAULT * faults + 6 * leftwards + sum(_strain(own))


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
