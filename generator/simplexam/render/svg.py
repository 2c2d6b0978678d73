"""A figure as SVG."""

from collections.abc import Sequence
from html import escape

from simplexam.document.figure import POINT, Area, Dot, Figure, Label, Line, Point, Shape
from simplexam.render.strokes import DASHES, strokes
from simplexam.render.unicode import plain

# Type that suits paper is too small for a screen.
_PIXELS_A_POINT = 1.8


def to_svg(figure: Figure) -> str:
    width, height = figure.width / POINT, figure.height / POINT
    drawn = ("".join(_shape(part, figure.height) for part in strokes(shape)) for shape in figure.shapes)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.1f} {height:.1f}" '
            f'width="{width * _PIXELS_A_POINT:.0f}" height="{height * _PIXELS_A_POINT:.0f}" '
            'font-family="serif" text-anchor="middle" stroke-linejoin="round">',
            '<rect width="100%" height="100%" fill="#fff"/>',
            *filter(None, drawn),
            "</svg>",
        ]
    )


def _shape(shape: Shape, height: float) -> str:
    def at(point: Point) -> tuple[str, str]:
        return f"{point[0] / POINT:.2f}", f"{(height - point[1]) / POINT:.2f}"

    def path(points: Sequence[Point]) -> str:
        return " ".join(",".join(at(point)) for point in points)

    match shape:
        case Line():
            pen = f'stroke="{_ink(shape.grey)}" stroke-width="{shape.width:g}"'
            if shape.dash in DASHES:
                pen += ' stroke-dasharray="{} {}"'.format(*DASHES[shape.dash])
            return f'<polyline points="{path(shape.points)}" fill="none" {pen}/>'
        case Area(points, grey):
            return f'<polygon points="{path(points)}" fill="{_ink(grey)}"/>'
        case Dot(centre, radius, hollow):
            x, y = at(centre)
            paint = f'fill="{_ink(hollow)}" stroke="#000" stroke-width="0.6"'
            return f'<circle cx="{x}" cy="{y}" r="{radius / POINT:.2f}" {paint}/>'
        case Label(centre, text, size):
            x, y = at(centre)
            return f'<text x="{x}" y="{y}" dy="0.33em" font-size="{size:g}">{escape(plain(text))}</text>'


def _ink(grey: float) -> str:
    return "#" + f"{round(255 * grey):02x}" * 3
