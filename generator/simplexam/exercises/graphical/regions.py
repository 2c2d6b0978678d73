"""Regions on squared paper: the quadrant, cut by lines that meet in nice points."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, product
from math import gcd
from typing import NamedTuple

from simplexam.model.outline import Outline, Range
from simplexam.model.problem import Relation, Sense
from simplexam.model.stream import Stream

# Every vertex lies within 0 to SIDE on both axes.
SIDE = 10
_SAMPLE = 600
_CUTS = 25
_LARGEST = 5
NORMALS = [(a, b) for a in range(-_LARGEST, _LARGEST + 1) for b in range(-_LARGEST, _LARGEST + 1) if gcd(a, b) == 1]

# a·x + b·y ≤ c as (a, b, c), and the point (x/d, y/d) as (x, y, d).
Half = tuple[int, int, int]
Corner = tuple[int, int, int]
Pair = tuple[int, int]
_EVEN = frozenset(product(range(0, SIDE + 1, 2), repeat=2))
_QUADRANT: list[Half] = [(-1, 0, 0), (0, -1, 0)]


class PolygonShape(NamedTuple):
    """`endless` asks for an unbounded region and `ray` for an optimal ray; None leaves it open.

    Vertices have at most this `denominator`.
    """

    constraints: int
    sense: Sense
    outcome: str
    endless: bool | None
    ray: bool | None
    denominator: int
    outline: Outline | None = None
    thorough: bool = False


def by_cuts(count: int, shape: PolygonShape, stream: Stream) -> Iterator[list[Half]]:
    """The quadrant and `count` half-planes, each with an edge of its own; nothing if this try comes to no end."""
    halves = _QUADRANT
    for _ in range(count):
        rim = _rim(halves)
        for _ in range(_CUTS):
            cut = _cut(rim, shape, stream)
            if not cut or not is_drawable(cut) or (shape.endless and not rays_of([*halves, cut])):
                continue
            if not is_parallel(cut[:2], halves[2:]) and _is_clear([*halves, cut], shape.denominator):
                halves = [*halves, cut]
                break
        else:
            return
    if _is_roomy(halves):
        yield halves


def offers(outline: Outline, stream: Stream, *, closely: bool) -> list[list[Half]]:
    """For each constraint, the lines that it may be, once the outline's zeros and minus signs have their places."""
    signs = [_signs(*row) for row in outline.matrix(stream, closely=closely)]
    rhs = outline.rhs if closely else outline.shuffled_rhs(stream)
    return stream.shuffled(map(_lines, signs, outline.relations, rhs))


def among(offered: Sequence[Sequence[Half]], denominator: int, stream: Stream) -> Iterator[list[Half]]:
    """Such regions with a line of each offer. Few choices have nice vertices, so many are tried at once."""
    # NumPy is slow to import, and printing a record does without it.
    import numpy as np

    chosen = np.array(_QUADRANT, np.int16)[:, :, None]
    for lines in offered:
        old, new = stream.raw(2, _SAMPLE)
        added = np.array(lines, np.int16).T.take(new % len(lines), axis=1)
        chosen = np.concatenate((chosen.take(old % chosen.shape[2], axis=2), added[None]))
        (a, b, c), (i, k) = chosen.transpose(1, 0, 2), np.triu_indices(len(chosen), 1)
        # The axes are the lines, their crossings and the choices.
        d = a[i] * b[k] - b[i] * a[k]
        x, y, d = np.sign(d) * np.array([c[i] * b[k] - b[i] * c[k], a[i] * c[k] - c[i] * a[k], d])
        slack = c[:, None] * d - a[:, None] * x - b[:, None] * y
        is_vertex = (d > 0) & (slack.min(axis=0) >= 0)
        # A third line through a vertex would count as an edge.
        has_edge = ((slack == 0) & is_vertex & ((slack == 0).sum(axis=0, dtype=np.int8) == 2)).any(axis=1)
        kept = has_edge[2:].all(axis=0).nonzero()[0]
        x, y, d, is_vertex = (array[:, kept] for array in (x, y, d, is_vertex))
        is_nice = (d <= denominator * np.gcd(np.gcd(x, y), d)) & (np.maximum(x, y) <= SIDE * d)
        if not (chosen := chosen[:, :, kept[(is_nice | ~is_vertex).all(axis=0)]]).size:
            return
    for column in range(min(chosen.shape[2], _CUTS)):
        halves: list[Half] = list(map(tuple, chosen[:, :, column].tolist()))
        apart = not any(is_parallel(halves[k][:2], halves[2:k]) for k in range(3, len(halves)))
        if apart and _is_roomy(halves) and _is_clear(halves, denominator):
            yield halves


def _signs(a: int, b: int) -> Pair:
    return (a > 0) - (a < 0), (b > 0) - (b < 0)


@cache
def _lines(signs: Pair, relation: Relation, rhs: Range) -> list[Half]:
    side, sides = 1 if relation == "<=" else -1, range(rhs[0], rhs[1] + 1)
    lines = ((side * a, side * b, side * c) for a, b in NORMALS if _signs(a, b) == signs for c in sides)
    return list(filter(is_drawable, lines))


def _is_roomy(halves: Sequence[Half]) -> bool:
    return len(_EVEN.intersection(*map(_inside, halves))) >= 6


def _rim(halves: Sequence[Half]) -> list[Pair]:
    """The lattice points on the boundary of the region's visible part."""
    margins, inside = [(1, 0, SIDE), (0, 1, SIDE)], frozenset.intersection(*map(_inside, halves))
    return [point for half in (*halves, *margins) for point in _lattice(half) if point in inside]


@cache
def _lattice(half: Half) -> list[Pair]:
    a, b, c = half
    return [(x, y) for x in range(SIDE + 1) for y in range(SIDE + 1) if a * x + b * y == c]


@cache
def _inside(half: Half) -> frozenset[Pair]:
    return frozenset((x, y) for x, y in product(range(SIDE + 1), repeat=2) if _holds([half], (x, y, 1)))


def _cut(rim: Sequence[Pair], shape: PolygonShape, stream: Stream) -> Half | None:
    (x, y), (u, v) = stream.choice(rim), stream.choice(rim)
    common = gcd(v - y, x - u)
    # A limit on one variable is the exception, and one on the margin of the grid would look like that margin.
    if not common or ((x == u or y == v) and (SIDE in (x * (x == u), y * (y == v)) or stream.below(3))):
        return None
    a, b = (v - y) // common, (x - u) // common
    c = a * x + b * y + (stream.between(-1, 1) if shape.denominator > 1 else 0)
    if (a, b) not in NORMALS:
        return None
    # Most constraints of a bounded maximum keep the origin, as they do in a textbook.
    keeps_origin = stream.chance(3 if shape.sense == "max" and not shape.endless else 2, 4)
    return (a, b, c) if (c > 0) == keeps_origin else (-a, -b, -c)


@cache
def is_drawable(half: Half) -> bool:
    """The line misses the origin, and a ruler can be laid on two lattice points well apart."""
    points = _lattice(half)
    spread = max(abs(p - q) for p, q in zip(points[0], points[-1], strict=True)) if points else 0
    return 0 < abs(half[2]) <= 60 and spread >= 3


def _holds(halves: Sequence[Half], corner: Corner) -> bool:
    x, y, d = corner
    # The innermost loop of the search, where `all` is slower.
    for a, b, c in halves:  # noqa: SIM110
        if a * x + b * y > c * d:
            return False
    return True


def corners_of(halves: Sequence[Half]) -> list[tuple[Corner, int, int]]:
    """Each vertex with the two lines that meet in it; a degenerate one comes several times."""
    found = []
    for (i, (a, b, c)), (k, (p, q, r)) in combinations(enumerate(halves), 2):
        if d := a * q - b * p:
            x, y = c * q - b * r, a * r - c * p
            common = gcd(x, y, d) * (1 if d > 0 else -1)
            if _holds(halves, corner := (x // common, y // common, d // common)):
                found.append((corner, i, k))
    return found


def rays_of(halves: Sequence[Half]) -> list[Pair]:
    return [way for a, b, _ in halves for way in ((b, -a), (-b, a)) if _holds(halves, (*way, 0))]


def _is_clear(halves: Sequence[Half], denominator: int) -> bool:
    """The vertices are nice, on the grid and apart, and every constraint has an edge."""
    corners = corners_of(halves)
    points = [corner for corner, _, _ in corners]
    return (
        all(d <= denominator and max(x, y) <= SIDE * d for x, y, d in points)
        and {line for _, i, k in corners for line in (i, k)} >= set(range(2, len(halves)))
        and all(
            (x * e - u * d) ** 2 + (y * e - v * d) ** 2 >= (d * e) ** 2
            for (x, y, d), (u, v, e) in combinations(points, 2)
        )
    )


def is_parallel(normal: Pair, halves: Sequence[Half]) -> bool:
    """Whether the eye would take a line with this normal for parallel to one of the others: within about 7°."""
    p, q = normal
    return any(64 * (a * q - b * p) ** 2 < (a * a + b * b) * (p * p + q * q) for a, b, _ in halves)
