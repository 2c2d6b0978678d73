"""Dashes and arrowheads, so that a line looks the same in every engine."""

from math import dist

from simplexam.document.figure import Area, Line, Point, Shape

# The lengths of a stroke and of the gap after it, in points.
DASHES = {"dashed": (3.0, 2.5), "dotted": (0.7, 1.6)}


def strokes(shape: Shape) -> list[Shape]:
    """What an engine draws for a shape. An arrow is a line that ends inside a filled head."""
    if isinstance(shape, Line | Area) and not shape.points:
        return []
    if not (isinstance(shape, Line) and shape.arrow) or len(set(shape.points[-2:])) < 2:
        return [shape]
    tail, tip = shape.points[-2:]
    length = dist(tail, tip)
    size = min(shape.head, length) / length
    dx, dy = (tip[0] - tail[0]) * size, (tip[1] - tail[1]) * size

    def behind(back: float, aside: float = 0.0) -> Point:
        return tip[0] - back * dx - aside * dy, tip[1] - back * dy + aside * dx

    head = Area((tip, behind(1, 0.36), behind(0.72), behind(1, -0.36)), shape.grey)
    return [shape._replace(points=(*shape.points[:-1], behind(0.65))), head]
