"""A drawing that finds room for its labels: none overlaps another, a dot or a line."""

from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import suppress
from copy import copy
from itertools import pairwise
from math import cos, dist, pi, sin

from simplexam.document.figure import POINT, Area, Dot, Figure, Label, Line, Point, Shape
from simplexam.document.text import Text
from simplexam.explain.pictures.geometry import Box, between, box_round, extent, inside, overlap, shifted

# A segment, and how far a label must keep from it.
Stroke = tuple[Point, Point, float]

ARROW = 0.32
# In centimetres: the radius of a dot that is too small to be taken for a named one.
SPECK = 0.035
_GAP = 0.03
_SIZE = 8.0
# In points. A thinner line leaves a gap for a number on an axis, and a thicker one hides the number.
_THICK = 1.6
# In centimetres. A shorter piece of a line beside a number would read as a minus sign.
_STUB = 0.45
_COMPASS = [(cos(k * pi / 8), sin(k * pi / 8)) for k in (2, 6, 14, 10, 4, 0, 8, 12, 1, 3, 5, 7, 9, 11, 13, 15)]
_ALONG = sorted((k / 40 for k in range(2, 39)), key=lambda share: (-abs(share - 0.5), -share))


class Illegible(Exception):
    """The picture cannot be drawn so that it can be read. The message says why."""


def why_illegible(draw: Callable[[], object]) -> str | None:
    """Why a picture cannot be drawn, if it cannot."""
    try:
        draw()
    except Illegible as error:
        return str(error)
    return None


def _moved(point: Point, way: Point, length: float) -> Point:
    return point[0] + length * way[0], point[1] + length * way[1]


def _label_box(label: Label) -> Box:
    return box_round(label.centre, *extent(label.text, label.size))


def _widened(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1], box[2] + margin, box[3]


def _strokes(line: Line) -> Iterator[Stroke]:
    yield from ((start, end, _GAP + line.width * POINT / 2) for start, end in pairwise(line.points))
    if line.arrow:
        tail, tip = line.points[-2:]
        back = between(tip, tail, min(1, line.head / dist(tail, tip)))
        yield back, between(back, tip, 0.6), _GAP + 0.36 * line.head


def _gives_way(line: Line) -> bool:
    return not line.arrow and line.width < _THICK


def _broken(line: Line, boxes: Sequence[Box]) -> Iterator[Line]:
    """The pieces of a line that lie outside the boxes."""
    for start, end in pairwise(line.points):
        gaps, reached = filter(None, (inside(start, end, box, _GAP) for box in boxes)), 0.0
        for enters, leaves in (*sorted(gaps), (1.0, 1.0)):
            if enters > reached:
                yield line._replace(points=(between(start, end, reached), between(start, end, enters)))
            reached = max(reached, leaves)


class Canvas:
    """Draw the lines and dots first and label them afterwards. The grid gives way to the labels.

    `ticks` are the numbers along the axes, the most wanted first. Those that find no room are left out.
    """

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.areas: list[Area] = []
        self.grid: list[tuple[Point, Point]] = []
        self.ticks: list[Label] = []
        self._lines: list[Line] = []
        self._dots: list[Dot] = []
        self._labels: list[Label] = []
        self._boxes: list[Box] = []
        self._strokes: list[Stroke] = []

    def line(self, line: Line) -> None:
        self._lines.append(line)
        self._strokes += _strokes(line)

    def dot(self, dot: Dot) -> None:
        self._dots.append(dot)
        self._strokes.append((dot.centre, dot.centre, _GAP + dot.radius))

    def put(self, centre: Point, text: Text, size: float = _SIZE) -> None:
        """A label at a place known to be free, such as the margin."""
        self._labels.append(Label(centre, text, size))
        self._boxes.append(box_round(centre, *extent(text, size)))

    def name_point(self, point: Point, text: Text, size: float = _SIZE) -> None:
        """A label nearer to this dot than to any other, or else joined to it by a thin line."""
        width, height = extent(text, size)
        others = [dot.centre for dot in self._dots if dot.centre != point and dot.radius > SPECK]
        for reach in (0.13, 0.2, 0.28, 0.5, 0.75, 1.0):
            for way in _COMPASS:
                tip = _moved(point, way, reach)
                edge = min(width / max(abs(way[0]), 1e-6), height / max(abs(way[1]), 1e-6)) / 2
                centre = _moved(tip, way, edge)
                if not self._is_free(box_round(centre, width, height)):
                    continue
                if reach >= 0.5:
                    leader = (_moved(point, way, 0.1), _moved(tip, way, -0.07))
                    if not self._can_draw(*leader, 0.05):
                        continue
                    self.line(Line(leader, 0.3))
                elif any(dist(centre, other) < 1.15 * dist(centre, point) for other in others):
                    continue
                return self.put(centre, text, size)
        raise Illegible("there is no room to name a point")

    def name_line(self, start: Point, end: Point, text: Text, side: Point | None = None) -> None:
        """A label beside a line, as far from other lines as may be. A short arrow points to the `side`."""
        width, height = extent(text, _SIZE)
        own = self._along(start, end)
        for clearance, reach in ((0.3, 0.0), (0.15, 0.0), (0.07, 0.0), (0.0, 0.0), (0.0, 0.3), (0.0, 0.6)):
            for foot, way in self._places(start, end, side):
                centre = _moved(foot, way, reach + self._offset(way, width, height))
                leader = (foot, _moved(foot, way, reach))
                if not self._is_free(box_round(centre, width, height), clearance, own):
                    continue
                if reach and not self._can_draw(*leader, 0.05):
                    continue
                if side:
                    tip = _moved(foot, way, -ARROW)
                    if not self._can_draw(foot, tip, 0.12) or not self._is_clear(foot, tip, clearance, own):
                        continue
                    self.line(Line((foot, tip), 0.5, arrow=True))
                if reach:
                    self.line(Line(leader, 0.3))
                return self.put(centre, text)
        raise Illegible("there is no room to name a line")

    def point_away(self, start: Point, end: Point, side: Point, text: Text) -> None:
        """A long arrow square to a line, with a label at its tip."""
        width, height = extent(text, _SIZE)
        own = self._along(start, end)
        for length, clearance in ((0.9, 0.2), (0.9, 0.05), (0.5, 0.05), (0.9, 0.0), (0.5, 0.0)):
            for foot, way in reversed(list(self._places(start, end, side))):
                tip = _moved(foot, way, -length)
                centre = _moved(tip, way, -self._offset(way, width, height) - 0.06)
                if (
                    self._is_free(box_round(centre, width, height))
                    and self._can_draw(foot, tip, 0.13)
                    and self._is_clear(foot, tip, clearance, own)
                ):
                    self.line(Line((foot, tip), 1.0, arrow=True))
                    return self.put(centre, text)
        raise Illegible("there is no room for the objective's arrow")

    def labelled(self, label: "Callable[[Canvas], None]") -> Figure:
        """The figure, once `label` has named its parts: clear of the ticks if there is room, else over them."""
        with suppress(Illegible):
            trial = copy(self)
            trial._lines, trial._labels, trial._strokes = [*self._lines], [*self._labels], [*self._strokes]
            # With a margin, or a label would squeeze in between two numbers and look like a third.
            trial._boxes = [*self._boxes, *(_widened(_label_box(tick), 0.1) for tick in self.ticks)]
            label(trial)
            return trial.figure()
        label(self)
        return self.figure()

    def figure(self) -> Figure:
        """Everything drawn, with margins just wide enough for the labels."""
        ticks, boxes = self._free_ticks(), [*map(_label_box, self._labels)]
        gaps = [*map(_label_box, ticks)]
        # The grid keeps further from a number, or it would swallow a minus sign.
        wide = [_widened(box, 0.06) for box in gaps]
        grid = [piece for ends in self.grid for piece in _broken(Line(ends, 0.25, 0.72), boxes + wide)]
        grid = [piece for piece in grid if dist(*piece.points) > _STUB]
        lines = [piece for line in self._lines for piece in self._pieces(line, gaps)]
        shapes: list[Shape] = [*self.areas, *grid, *lines, *self._dots, *self._labels, *ticks]
        boxes += [*gaps, (0.0, 0.0, self.width, self.height)]
        left, bottom = (min(box[k] for box in boxes) - 0.1 for k in (0, 1))
        right, top = (max(box[k] for box in boxes) + 0.1 for k in (2, 3))
        return Figure(right - left, top - bottom, tuple(shifted(shape, -left, -bottom) for shape in shapes))

    def _pieces(self, line: Line, gaps: Sequence[Box]) -> list[Line]:
        """A line with gaps for the ticks. A stub stays only if a label may belong to it."""
        if not _gives_way(line) or not any(inside(*ends, box, _GAP) for ends in pairwise(line.points) for box in gaps):
            return [line]
        named = [*map(_label_box, self._labels)]
        return [
            piece
            for piece in _broken(line, gaps)
            if dist(*piece.points) > _STUB or any(inside(piece.points[0], piece.points[1], box, _STUB) for box in named)
        ]

    def _free_ticks(self) -> list[Label]:
        strokes = [stroke for line in self._lines if not _gives_way(line) for stroke in _strokes(line)]
        strokes += [(dot.centre, dot.centre, _GAP + dot.radius) for dot in self._dots]
        free, taken = [], [*map(_label_box, self._labels)]
        for tick in self.ticks:
            box = _label_box(tick)
            if not any(inside(a, b, box, pad) for a, b, pad in strokes) and not any(
                overlap(box, b, _GAP) for b in taken
            ):
                free.append(tick)
                taken.append(box)
        return free

    @staticmethod
    def _offset(way: Point, width: float, height: float) -> float:
        return abs(way[0]) * (width / 2 + 0.08) + abs(way[1]) * (height / 2 + 0.08)

    @staticmethod
    def _places(start: Point, end: Point, side: Point | None) -> Iterator[tuple[Point, Point]]:
        """Points of a line, from its ends inwards, each with a unit normal that points away from `side`."""
        length = dist(start, end)
        normal = ((start[1] - end[1]) / length, (end[0] - start[0]) / length)
        ways = [normal, (-normal[0], -normal[1])]
        ways = [way for way in ways if side is None or way[0] * side[0] + way[1] * side[1] < 0]
        return ((between(start, end, share), way) for share in _ALONG for way in ways)

    def _along(self, start: Point, end: Point) -> set[tuple[Point, Point]]:
        """The strokes that lie in a line. Its label may come close to them."""

        def is_on(point: Point) -> bool:
            return dist(start, point) + dist(point, end) - dist(start, end) < 1e-7

        return {(a, b) for a, b, _ in self._strokes if a != b and is_on(a) and is_on(b)}

    def _within(self, box: Box) -> bool:
        return min(box[0], box[1], self.width - box[2], self.height - box[3]) > _GAP

    def _is_free(self, box: Box, clearance: float = 0.0, own: Container[tuple[Point, Point]] = ()) -> bool:
        return (
            self._within(box)
            and not any(inside(a, b, box, pad if (a, b) in own else pad + clearance) for a, b, pad in self._strokes)
            and not any(overlap(box, other, _GAP) for other in self._boxes)
        )

    def _can_draw(self, start: Point, end: Point, pad: float) -> bool:
        return self._within(box_round(end, 0, 0)) and not any(inside(start, end, box, pad) for box in self._boxes)

    def _is_clear(self, start: Point, end: Point, clearance: float, own: Container[tuple[Point, Point]]) -> bool:
        box = (min(start[0], end[0]), min(start[1], end[1]), max(start[0], end[0]), max(start[1], end[1]))
        return not clearance or not any(
            inside(a, b, box, clearance / 2) for a, b, _ in self._strokes if (a, b) not in own
        )
