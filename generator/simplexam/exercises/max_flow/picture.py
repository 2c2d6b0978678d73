"""A network drawn: each label stands in a gap of its own arc, and a dashed line shows a cut."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from math import dist
from typing import NamedTuple

from simplexam.document.blocks import TEXT_WIDTH
from simplexam.document.figure import Area, Figure, Label, Line, Point, Shape
from simplexam.document.text import Text
from simplexam.exercises.max_flow.fence import Fence, Gate
from simplexam.exercises.max_flow.layout import GridPlace, crosses
from simplexam.exercises.max_flow.solve import Ends
from simplexam.explain.pictures.geometry import Box, between, box_round, capsule, extent, inside, overlap, shifted

# In centimetres: the steps between columns and between rows, from the tightest.
_SPACINGS = ((2.7, 1.0), (3.1, 1.1), (3.5, 1.25), (3.9, 1.4), (3.1, 1.6), (5.0, 1.6))
_RADIUS, _PADDING = 0.3, 0.06
# The least that is seen of an arc before its label, and after it with the arrowhead.
_TAIL, _HEAD = 0.2, 0.38
_NODE_SIZE, _ARC_SIZE, _CAPTION_SIZE = 10.0, 9.0, 8.0


class _Arrow(NamedTuple):
    """The whole way from centre to centre, the pieces before and after the label, and the label's box."""

    route: tuple[Point, ...]
    tail: tuple[Point, ...]
    head: tuple[Point, ...]
    box: Box


def picture(
    places: Sequence[GridPlace],
    ends: Sequence[Ends],
    names: Sequence[Text],
    labels: Sequence[Text],
    side: frozenset[int] = frozenset(),
) -> Figure | None:
    """None if something would collide. The nodes of `side` are shaded, and the arcs that leave them are thick."""
    unfenced = None
    for across, down in _SPACINGS:
        centres = [(across * x, down * y) for x, y in places]
        nodes = [_node_box(centre, name) for centre, name in zip(centres, names, strict=True)]
        arrows = [_arrow(nodes[u], nodes[v], text, (v, u) in ends) for (u, v), text in zip(ends, labels, strict=True)]
        if not _is_legible(nodes, arrows, ends):
            continue
        shapes: list[Shape] = []
        for (u, v), arrow, text in zip(ends, arrows, labels, strict=True):
            width = 1.6 if u in side and v not in side else 0.6
            label = Label(_centre(arrow.box), text, _ARC_SIZE)
            shapes += [Line(arrow.tail, width), Line(arrow.head, width, arrow=True), label]
        for node, (box, name) in enumerate(zip(nodes, names, strict=True)):
            rim = capsule(_centre(box), (box[2] - box[0]) / 2, _RADIUS, 14)
            shapes += [*[Area(rim, 0.8)] * (node in side), Line(rim), Label(_centre(box), name, _NODE_SIZE)]
        cut = [_gates(arrow) for (u, v), arrow in zip(ends, arrows, strict=True) if (u in side) != (v in side)]
        strokes = [part for arrow in arrows for part in pairwise(arrow.route)]
        boxes = [*(arrow.box for arrow in arrows), *(part for box in nodes for part in _filling(box))]
        if fence := Fence(strokes, boxes).through(cut):
            shapes.append(Line(fence, 0.9, dash="dashed"))
        figure = _framed(shapes, [arrow.box for arrow in arrows])
        if figure.width <= TEXT_WIDTH:
            if fence or not cut:
                return figure
            unfenced = unfenced or figure
    return unfenced


def captioned(figure: Figure, caption: Text) -> Figure:
    """With a line under it that says how to read it, and that goes wherever the picture does."""
    width = max(figure.width, extent(caption, _CAPTION_SIZE)[0] + 0.2)
    shapes = (shifted(shape, (width - figure.width) / 2, 0.5) for shape in figure.shapes)
    return Figure(width, figure.height + 0.5, (*shapes, Label((width / 2, 0.2), caption, _CAPTION_SIZE)))


def _node_box(centre: Point, name: Text) -> Box:
    return box_round(centre, max(2 * _RADIUS, extent(name, _NODE_SIZE)[0] + 0.24), 2 * _RADIUS)


def _filling(box: Box) -> list[Box]:
    """Two boxes that cover a node, and leave its corners free."""
    cut = 0.35 * _RADIUS
    return [(box[0] + cut, box[1], box[2] - cut, box[3]), (box[0], box[1] + cut, box[2], box[3] - cut)]


def _arrow(start: Box, end: Box, label: Text, is_twin: bool) -> _Arrow:
    """Of two opposite arcs each bends to its right, so far that their labels pass each other."""
    a, b = _centre(start), _centre(end)
    across, up = (size / 2 + _PADDING for size in extent(label, _ARC_SIZE))
    right = ((b[1] - a[1]) / dist(a, b), (a[0] - b[0]) / dist(a, b))
    bend = is_twin * max(abs(right[0]) * across + abs(right[1]) * up + 0.05, 0.3)

    def at(share: float) -> Point:
        (x, y), aside = between(a, b, share), 4 * bend * share * (1 - share)
        return x + aside * right[0], y + aside * right[1]

    def leaves(box: Box, within: float, beyond: float, *, is_round: bool) -> float:
        for _ in range(10):
            middle = (within + beyond) / 2
            x, y = at(middle)
            nearest = (min(max(x, box[0] + _RADIUS), box[2] - _RADIUS), _centre(box)[1])
            is_in = dist((x, y), nearest) < _RADIUS if is_round else box[0] < x < box[2] and box[1] < y < box[3]
            within, beyond = (middle, beyond) if is_in else (within, middle)
        return beyond

    def piece(first: float, last: float, parts: int) -> tuple[Point, ...]:
        count = parts if is_twin else 1
        return tuple(at(first + max(last - first, 0) * k / count) for k in range(count + 1))

    first, last = leaves(start, 0, 1, is_round=True), leaves(end, 1, 0, is_round=True)
    middle = 0.53 * first + 0.47 * last
    box = box_round(at(middle), 2 * across, 2 * up)
    before, after = (leaves(box, middle, way, is_round=False) for way in (0, 1))
    return _Arrow(piece(0, 1, 7), piece(first, before, 3), piece(after, last, 2), box)


def _is_legible(nodes: Sequence[Box], arrows: Sequence[_Arrow], ends: Sequence[Ends]) -> bool:
    if any(dist(one.tail[0], one.tail[-1]) < _TAIL or dist(one.head[0], one.head[-1]) < _HEAD for one in arrows):
        return False
    boxes = [*nodes, *(arrow.box for arrow in arrows)]
    if any(overlap(a, b) for a, b in combinations(boxes, 2)):
        return False
    for k, arrow in enumerate(arrows):
        foreign = [box for j, box in enumerate(boxes) if j not in (*ends[k], len(nodes) + k)]
        if any(inside(*part, box, 0.03) for part in pairwise(arrow.route) for box in foreign):
            return False
    parts = [[*pairwise(arrow.route)] for arrow in arrows]
    return not any(crosses(a, b) for one, other in combinations(parts, 2) for a in one for b in other if {*a} - {*b})


def _gates(arrow: _Arrow) -> list[Gate]:
    """Where a line may cross an arc: before its label, or between the label and the arrowhead."""
    return [Gate.across(arrow.tail[-2], arrow.tail[-1], 0.6), Gate.across(arrow.head[0], arrow.head[1], 0.3)]


def _framed(shapes: Sequence[Shape], boxes: Sequence[Box]) -> Figure:
    points = [point for shape in shapes if isinstance(shape, Line) for point in shape.points]
    xs, ys = zip(*points, *(box[:2] for box in boxes), *(box[2:] for box in boxes), strict=True)
    left, bottom = min(xs) - 0.1, min(ys) - 0.1
    moved = tuple(shifted(shape, -left, -bottom) for shape in shapes)
    return Figure(max(xs) + 0.1 - left, max(ys) + 0.1 - bottom, moved)


def _centre(box: Box) -> Point:
    return between(box[:2], box[2:], 0.5)
