"""What a figure is made of: shapes in centimetres, y upwards, drawn in order, in black, grey and white."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from simplexam.document.text import Text

Point = tuple[float, float]
# The unit of type and of the width of lines, in centimetres.
POINT = 2.54 / 72


class Line(NamedTuple):
    """A polyline. `width` is in points, `grey` runs from 0 (black) to 1 (white); an arrow ends at the last point."""

    points: tuple[Point, ...]
    width: float = 0.6
    grey: float = 0.0
    dash: Literal["solid", "dashed", "dotted"] = "solid"
    arrow: bool = False

    @property
    def head(self) -> float:
        """The length of an arrow's head."""
        return (4 + 2.5 * self.width) * POINT


class Area(NamedTuple):
    """A filled polygon without an outline."""

    points: tuple[Point, ...]
    grey: float = 0.88


class Dot(NamedTuple):
    """A black disc, or a white one with a black rim."""

    centre: Point
    radius: float = 0.06
    hollow: bool = False


class Label(NamedTuple):
    """Text centred on a point, at a fixed size in points whatever the document's font size."""

    centre: Point
    text: Text
    size: float = 8.0


Shape = Line | Area | Dot | Label


class Figure(NamedTuple):
    """A centred drawing. Every shape lies within (0, 0) to (width, height).

    A drawn table has the blocks that stand `instead` of it where nothing is drawn, as in a terminal.
    """

    width: float
    height: float
    shapes: tuple[Shape, ...]
    # Blocks, which are defined after figures.
    instead: tuple[Any, ...] = ()

    def scaled(self, factor: float) -> Figure:
        """With its labels, its dots and the width of its lines."""

        def at(point: Point) -> Point:
            return factor * point[0], factor * point[1]

        def scaled(shape: Shape) -> Shape:
            match shape:
                case Line(points, width):
                    return shape._replace(points=tuple(map(at, points)), width=factor * width)
                case Area(points):
                    return shape._replace(points=tuple(map(at, points)))
                case Dot(centre, radius):
                    return shape._replace(centre=at(centre), radius=factor * radius)
                case Label(centre, _, size):
                    return shape._replace(centre=at(centre), size=round(factor * size, 1))

        return Figure(factor * self.width, factor * self.height, tuple(map(scaled, self.shapes)), self.instead)
