"""Problems with two constraints whose dual fits squared paper: the dual's region is drawn first, then its objective.

The objective is a `gain` to maximise. At an optimum it is a sum of the two normals there, weighted by the primal's x.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import cast

from simplexam.exercises.dual.by_sketch import sketch_of
from simplexam.exercises.graphical import regions
from simplexam.exercises.graphical.regions import Half, Pair, PolygonShape
from simplexam.model.errors import SearchError
from simplexam.model.order import Order
from simplexam.model.problem import Problem, Relation, Sense
from simplexam.model.stream import Stream
from simplexam.search.needed_rows import ROOM
from simplexam.simplex.duality import dual_of

MOST_LINES = ROOM[2]
TRIES = 20_000
_WEIGHTS = range(1, 7)
_LARGEST = 24
_SMALL = [(p, q) for p in range(-9, 10) for q in range(-9, 10) if p and q]


def problem(order: Order, stream: Stream) -> Problem:
    """With `dual=any` the end is settled first, and a problem is kept only if it has a twin with the other end."""
    wanted = order.options["dual"]
    sense: Sense = "min" if order.sense == "max" else "max"
    bounded = wanted == "optimal" or (wanted == "any" and stream.chance(1, 2))
    # Positive gains hardly ever have a maximum in a region without end.
    endless = wanted != "optimal" or (sense == "min" and stream.chance(5, 6))
    shape = PolygonShape(
        order.variables or 3, sense, "optimal", endless, False, 6 if order.numbers == "fractions" else 1
    )
    for _ in range(TRIES):
        for halves in regions.by_cuts(shape.constraints, shape, stream):
            if _suits(halves, shape) and (found := _choices(halves, shape, wanted, bounded=bounded)):
                region, gain = stream.choice(found)
                dual = _dual(stream.shuffled(region[2:]), gain, sense)
                if not sketch_of(replace(dual, names=("y1", "y2"))).illegibility("en", usual=True):
                    return dual_of(dual)
    raise SearchError.saying("found no problem whose dual makes a clear sketch; try fewer `variables`")


def _dual(lines: Sequence[Half], gain: Pair, sense: Sense) -> Problem:
    """With its rows turned so that every variable of the primal is non-negative."""
    turn, relation = (1, "<=") if sense == "max" else (-1, ">=")
    rows = [((turn * a, turn * b), cast(Relation, relation), turn * c) for a, b, c in lines]
    return Problem.of(sense, [turn * g for g in gain], rows)


def _suits(halves: Sequence[Half], shape: PolygonShape) -> bool:
    """No row of the primal is a mere bound, most of its costs are positive, and an endless edge is seen to run on."""
    lines, corners = halves[2:], [corner for corner, _, _ in regions.corners_of(halves)]
    turn, room = 1 if shape.sense == "max" else -1, regions.SIDE - bool(regions.rays_of(halves))
    return (
        all(sum(bool(line[i]) for line in lines) > 1 for i in (0, 1))
        and sum(not a * b for a, b, _ in lines) <= 1
        and 2 * sum(turn * c < 0 for _, _, c in lines) <= len(lines)
        and all(max(x, y) <= room * d for x, y, d in corners)
        and (shape.denominator == 1 or any(d > 1 for _, _, d in corners))
    )


def _choices(halves: list[Half], shape: PolygonShape, wanted: str, *, bounded: bool) -> list[tuple[list[Half], Pair]]:
    """Regions with their gains. Twins differ only in the slope of an endless edge."""
    turn = 1 if shape.sense == "max" else -1
    gains = _SMALL if wanted == "unbounded" else _with_an_optimum(halves, shape)
    # The right-hand sides of the primal are not both negative, and in a plain problem with an optimum neither is.
    gains = [gain for gain in gains if (min if wanted == "optimal" else max)(turn * g for g in gain) > 0]
    if wanted != "any":
        return [(halves, gain) for gain in gains if wanted == "optimal" or _is_endless(halves, gain)]
    gains = [gain for gain in gains if gain[0] * gain[1] < 0]
    twins = list(_tilted(halves)) if gains else []
    return [(halves if bounded else twin, gain) for twin in twins for gain in gains if _is_endless(twin, gain)]


def _with_an_optimum(halves: Sequence[Half], shape: PolygonShape) -> list[Pair]:
    """The optimum lies off the axes, so both constraints of the primal are tight."""
    gains = [
        (u * halves[i][0] + v * halves[k][0], u * halves[i][1] + v * halves[k][1])
        for (_, _, d), i, k in regions.corners_of(halves)
        if min(i, k) > 1 and (d > 1) == (shape.denominator > 1)
        for u, v in product(_WEIGHTS, repeat=2)
    ]
    return [
        gain for gain in gains if all(0 < abs(g) <= _LARGEST for g in gain) and not regions.is_parallel(gain, halves)
    ]


def _is_endless(halves: Sequence[Half], gain: Pair) -> bool:
    """It grows along a ray, but not along an axis, where one constraint of the primal would be infeasible alone."""
    rays = [(x, y) for x, y in regions.rays_of(halves) if gain[0] * x + gain[1] * y > 0]
    return bool(rays) and all(map(all, rays)) and not regions.is_parallel(gain, halves)


def _tilted(halves: list[Half]) -> Iterator[list[Half]]:
    """The region with one line turned about its only vertex. Its numbers keep their signs and about their sizes."""
    corners = regions.corners_of(halves)
    for k, (a, b, c) in enumerate(halves):
        ends = [corner for corner, *lines in corners if k in lines]
        if len(ends) > 1 or a * b >= 0:
            continue
        (x, y, d), others = ends[0], [*halves[:k], *halves[k + 1 :]]
        for p, q in regions.NORMALS:
            r, rest = divmod(p * x + q * y, d)
            alike = min(p * a, q * b, r * c) > 0 and abs(r - c) <= 2 + abs(c) // 3
            if alike and not rest and regions.is_drawable((p, q, r)):
                twin = [*halves[:k], (p, q, r), *halves[k + 1 :]]
                if not regions.is_parallel((p, q), others) and regions.corners_of(twin) == corners:
                    yield twin
