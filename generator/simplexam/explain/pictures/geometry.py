"""Points, boxes and outlines on the page, in centimetres, and how much room a label takes."""

import re
from collections.abc import Sequence
from math import cos, pi, sin

from simplexam.document.figure import POINT, Area, Figure, Line, Point, Shape
from simplexam.document.text import Math, Text

# Left, bottom, right and top.
Box = tuple[float, float, float, float]
_SCRIPT = re.compile(r"[_^]\{([^{}]*)\}")
_WIDTHS = {"=": 1.35, "-": 0.85, "(": 0.42, ")": 0.42, ",": 0.45, ".": 0.3, " ": 0.0, "m": 0.9, "w": 0.8}


def extent(text: Text, size: float) -> Point:
    """The width and height of a label in centimetres, guessed generously."""
    ems = 0.0
    for span in text:
        if isinstance(span, Math):
            scripts = "".join(_SCRIPT.findall(span.tex))
            body = re.sub(r"\\(?:text\w*|mathrm|,)?|[{}]", "", _SCRIPT.sub("", span.tex))
            ems += _ems(body) + 0.8 * _ems(scripts) + 0.3 * body.count(" ") * (r"\text" in span.tex)
        elif isinstance(span, str):
            ems += _ems(span.replace(" ", "."))
        else:
            ems += 1.15 * extent(span.text, 1 / POINT)[0]
    return ems * size * POINT, 1.05 * size * POINT


def _ems(letters: str) -> float:
    return sum(_WIDTHS.get(c, 0.55 if c.isdigit() or c.islower() else 1.05 if c in "MW" else 0.82) for c in letters)


def inside(start: Point, end: Point, box: Box, margin: float) -> tuple[float, float] | None:
    """The shares of a segment's length between which it runs through the widened box."""
    first, last = 0.0, 1.0
    for k in (0, 1):
        low, high, change = box[k] - margin - start[k], box[k + 2] + margin - start[k], end[k] - start[k]
        if abs(change) > 1e-9:
            enters, leaves = (low / change, high / change) if change > 0 else (high / change, low / change)
            first, last = max(first, enters), min(last, leaves)
            if first > last:
                return None
        elif low > 0 or high < 0:
            return None
    return first, last


def between(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def box_round(centre: Point, width: float, height: float) -> Box:
    return centre[0] - width / 2, centre[1] - height / 2, centre[0] + width / 2, centre[1] + height / 2


def capsule(centre: Point, across: float, radius: float, steps: int) -> tuple[Point, ...]:
    """A closed outline: two half circles of so many `steps`, drawn apart to reach `across` to either side."""
    turns = [(way, pi * (k / steps - 0.5)) for way in (1, -1) for k in range(steps + 1)]
    offsets = [(way * (across - radius + radius * cos(turn)), way * radius * sin(turn)) for way, turn in turns]
    return tuple((centre[0] + x, centre[1] + y) for x, y in (*offsets, offsets[0]))


def overlap(one: Box, other: Box, gap: float = 0.0) -> bool:
    return all(one[k] < other[k + 2] + gap and other[k] < one[k + 2] + gap for k in (0, 1))


def shifted(shape: Shape, right: float, up: float) -> Shape:
    if isinstance(shape, Line | Area):
        return shape._replace(points=tuple((x + right, y + up) for x, y in shape.points))
    return shape._replace(centre=(shape.centre[0] + right, shape.centre[1] + up))


def side_by_side(figures: Sequence[Figure], gap: float) -> Figure:
    shapes: list[Shape] = []
    left = 0.0
    for figure in figures:
        shapes += [shifted(shape, left, 0.0) for shape in figure.shapes]
        left += figure.width + gap
    return Figure(left - gap, max(figure.height for figure in figures), tuple(shapes))
