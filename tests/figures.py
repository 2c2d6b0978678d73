"""What is wrong with a figure, judged from its shapes alone and with the renderer's idea of a text's width."""

from itertools import combinations, pairwise

from simplexam.document.blocks import walk
from simplexam.document.figure import POINT, Area, Dot, Figure, Label, Line
from simplexam.render.extent import text_width
from simplexam.render.strokes import strokes as drawn

# The renderer's widths are generous: a digit is 0.5 em wide, and it says 0.58.
TRUE_WIDTH = 0.8
TEXT_WIDTH = 17.0


def figures(blocks):
    return [block for block in walk(blocks) if isinstance(block, Figure)]


def labels(figure):
    return ["".join(getattr(span, "tex", str(span)) for span in shape.text) for shape in of_type(figure, Label)]


def of_type(figure, kind):
    return [shape for shape in figure.shapes if isinstance(shape, kind)]


def _box(label):
    em = label.size * POINT
    return label.centre, TRUE_WIDTH * text_width(label.text) * em / 2, em / 2


def _strikes(start, end, pad, box):
    """A segment misses a box if one of three axes separates them."""
    (x, y), across, up = box
    dx, dy = (end[0] - start[0]) / 2, (end[1] - start[1]) / 2
    mx, my = start[0] + dx - x, start[1] + dy - y
    across, up = across + pad, up + pad
    if abs(mx) > across + abs(dx) or abs(my) > up + abs(dy):
        return False
    return abs(mx * dy - my * dx) <= across * abs(dy) + up * abs(dx)


def faults(figure):
    boxes = list(zip(labels(figure), map(_box, of_type(figure, Label)), strict=True))
    strokes = [(dot.centre, dot.centre, dot.radius) for dot in of_type(figure, Dot)]
    for line in of_type(figure, Line):
        for shape in drawn(line):
            if isinstance(shape, Line):
                strokes += [(*piece, line.width * POINT / 2) for piece in pairwise(shape.points)]
            else:
                strokes += [(*piece, 0) for piece in pairwise((*shape.points, shape.points[0]))]
    found = [f"{name} is struck" for name, box in boxes if any(_strikes(*stroke, box) for stroke in strokes)]
    for (one, ((x, y), a, b)), (other, ((u, v), c, d)) in combinations(boxes, 2):
        if abs(x - u) < a + c and abs(y - v) < b + d:
            found.append(f"{one} overlaps {other}")
    points = [point for shape in of_type(figure, Line | Area) for point in shape.points]
    points += [(x + side * a, y + side * b) for _, ((x, y), a, b) in boxes for side in (1, -1)]
    if not all(0 <= x <= figure.width and 0 <= y <= figure.height for x, y in points):
        found.append("something lies outside")
    return found + ["it is wider than the text"] * (figure.width > TEXT_WIDTH)
