"""Problems with two constraints whose dual fits squared paper: the dual's region is drawn first, then its objective.

The objective is a `gain` to maximise. At an optimum it is a sum of the two normals there, weighted by the primal's x.
"""

from collections.abc import Sequence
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
    """With `dual=any` the end is settled first, and a region is kept only if alike objectives lead to both ends."""
    wanted = order.options["dual"]
    sense: Sense = "min" if order.sense == "max" else "max"
    bounded = wanted == "optimal" or (wanted == "any" and stream.chance(1, 2))
    endless = wanted != "optimal" or stream.chance(5 if sense == "min" else 1, 6)
    shape = PolygonShape(
        order.variables or 3, sense, "optimal", endless, False, 6 if order.numbers == "fractions" else 1
    )
    for _ in range(TRIES):
        for halves in regions.by_cuts(shape.constraints, shape, stream):
            gains = _gains(halves, shape, wanted, bounded=bounded) if _suits(halves, shape) else []
            if gains:
                dual = _dual(stream.shuffled(halves[2:]), stream.choice(gains), sense)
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


def _gains(halves: Sequence[Half], shape: PolygonShape, wanted: str, *, bounded: bool) -> list[Pair]:
    turn = 1 if shape.sense == "max" else -1
    if wanted == "unbounded":
        return [gain for gain in _SMALL if max(turn * g for g in gain) > 0 and _is_endless(halves, gain)]
    optimal = [gain for gain in _with_an_optimum(halves, shape) if max(turn * g for g in gain) > 0]
    if wanted == "optimal":
        return [gain for gain in optimal if min(turn * g for g in gain) > 0]
    pairs = [(gain, twin) for gain in optimal for twin in _near(gain) if _is_endless(halves, twin)]
    return [pair[not bounded] for pair in pairs]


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


def _near(gain: Pair) -> list[Pair]:
    """The same signs, and sizes within about a third, the same one being the larger."""
    first, second = (
        [g + step for step in range(-1 - abs(g) // 3, 2 + abs(g) // 3) if g * (g + step) > 0] for g in gain
    )
    return [(p, q) for p, q in product(first, second) if (p + q) * sum(gain) > 0 and abs(p + q - sum(gain)) <= 3]
