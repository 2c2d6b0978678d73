"""Dashes and arrowheads, so that a line looks the same in every engine."""

from __future__ import annotations

from math import dist

from simplexam.document.figure import Line, Point

POINT = 2.54 / 72
# The lengths of a stroke and of the gap after it, in points.
DASHES = {"dashed": (3.0, 2.5), "dotted": (0.7, 1.6)}


def arrowhead(line: Line) -> tuple[tuple[Point, ...], tuple[Point, ...]]:
    """The line's points, ending inside its arrowhead, and the outline of that head, which is empty without one."""
    if not line.arrow or len(line.points) < 2 or line.points[-1] == line.points[-2]:
        return line.points, ()
    tail, tip = line.points[-2:]
    length = dist(tail, tip)
    size = min((4 + 2.5 * line.width) * POINT, length) / length
    dx, dy = (tip[0] - tail[0]) * size, (tip[1] - tail[1]) * size

    def behind(back: float, aside: float = 0.0) -> Point:
        return tip[0] - back * dx - aside * dy, tip[1] - back * dy + aside * dx

    return (*line.points[:-1], behind(0.65)), (tip, behind(1, 0.36), behind(0.72), behind(1, -0.36))
