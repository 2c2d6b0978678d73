"""The line that shows a cut: from outside to outside, across the arcs of the cut, and touching nothing else."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from math import dist
from typing import NamedTuple

from simplexam.document.figure import Point
from simplexam.exercises.max_flow.layout import crosses
from simplexam.explain.pictures.geometry import Box, between, inside

Polyline = tuple[Point, ...]
# In centimetres: half the stroke that crosses an arc, and how far the line goes on at its ends.
_REACH, _OVERHANG = 0.1, 0.55
# A line through more arcs than this would not be read as one cut.
_LONGEST_CUT = 9


class Gate(NamedTuple):
    """A short stroke square across an arc."""

    entry: Point
    exit: Point

    @staticmethod
    def across(start: Point, end: Point, share: float) -> "Gate":
        return Gate(*(_aside(start, end, share, way) for way in (_REACH, -_REACH)))

    def turned(self) -> "Gate":
        return Gate(self.exit, self.entry)


class Fence:
    def __init__(self, strokes: Sequence[tuple[Point, Point]], boxes: Sequence[Box]) -> None:
        self._strokes, self._boxes = strokes, boxes
        self._links: dict[tuple[Point, Point], Polyline] = {}

    def through(self, cut: Sequence[Sequence[Gate]]) -> Polyline | None:
        """A short line through one gate of each arc, if there is one."""
        if len(cut) > _LONGEST_CUT:
            return None
        gates = [(arc, way) for arc, own in enumerate(cut) for gate in own for way in (gate, gate.turned())]
        queue: list[tuple[float, Polyline, frozenset[int]]] = []
        for arc, gate in gates:
            if tip := self._way_out(gate.turned()):
                heappush(queue, (0.0, (tip, *gate), frozenset({arc})))
        seen = set()
        while queue:
            length, line, crossed = heappop(queue)
            if (line[-1], crossed) in seen:
                continue
            seen.add((line[-1], crossed))
            if len(crossed) == len(cut) and (tip := self._way_out(Gate(*line[-2:]))):
                return _rounded((*line, tip))
            for arc, gate in gates:
                if arc not in crossed and (link := self._link(line[-1], gate.entry)):
                    more = sum(dist(*part) for part in pairwise(link))
                    heappush(queue, (length + more, (*line, *link[1:], gate.exit), crossed | {arc}))
        return None

    def _way_out(self, gate: Gate) -> Point | None:
        """The end of a short stroke beyond a gate, straight on or else up or down, from which the way out is free."""
        (x, y), (u, v) = gate
        tips = [between(*gate, 1 + _OVERHANG / (2 * _REACH)), (u, v + (_OVERHANG if v > y else -_OVERHANG))]
        tips.append(between(tips[0], tips[1], 0.5) if u != x else tips[0])
        return next((tip for tip in tips if self._is_open(gate.exit, between(gate.exit, tip, 40))), None)

    def _link(self, start: Point, end: Point) -> Polyline:
        """Straight, or with one bend round a label or a node. Empty if neither will do."""
        if (start, end) not in self._links:
            free = (line for line in self._tried(start, end) if all(self._is_open(*part) for part in pairwise(line)))
            self._links[start, end] = next(free, ())
        return self._links[start, end]

    def _tried(self, start: Point, end: Point) -> Iterator[Polyline]:
        yield start, end
        # No bend gets round a whole arc.
        if dist(start, end) and not any(crosses((start, end), stroke) for stroke in self._strokes):
            for way in (0.2, -0.2, 0.4, -0.4, 0.7, -0.7):
                yield from ((start, _aside(start, end, share, way), end) for share in (0.5, 0.2, 0.8))

    def _is_open(self, start: Point, end: Point) -> bool:
        if any(crosses((start, end), stroke) for stroke in self._strokes):
            return False
        return not any(inside(start, end, box, 0.015) for box in self._boxes)


def _aside(start: Point, end: Point, share: float, distance: float) -> Point:
    (x, y), scale = between(start, end, share), distance / dist(start, end)
    return x + scale * (end[1] - start[1]), y + scale * (start[0] - end[0])


def _rounded(line: Polyline) -> Polyline:
    """With each corner cut off a little."""
    points = []
    for start, end in pairwise(line):
        share = min(0.3, 0.15 / max(dist(start, end), 0.01))
        points += [between(start, end, share), between(end, start, share)]
    return (line[0], *points[1:-1], line[-1])
