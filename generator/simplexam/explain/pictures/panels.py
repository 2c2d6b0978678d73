"""Small pictures of an integer problem in the plane, two in a row: one for each branching or cut."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import ceil, floor

from simplexam.document.figure import Figure, Label
from simplexam.document.text import Text, bold
from simplexam.explain.pictures.axes import Axis, Window, paper, window_round
from simplexam.explain.pictures.canvas import Illegible
from simplexam.explain.pictures.geometry import shifted, side_by_side
from simplexam.explain.pictures.scene import MAX_LINES, SIDE, Scene, drawn, windows
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols
from simplexam.model.numbers import ZERO, Vector
from simplexam.model.problem import Problem
from simplexam.simplex import plane

# The grid of every drawn problem.
_USUAL = Window(Axis(-1, 11), Axis(-1, 11), 0.6)
# In centimetres.
_SIDE, _BETWEEN, _CAPTION = 6.8, 0.3, 0.5


def is_planar(problem: Problem) -> bool:
    """Whether it has two variables, few enough lines, and a vertex."""
    return problem.n == 2 and problem.m <= MAX_LINES and bool(plane.region(problem.relaxation()).vertices)


def squared_paper(problem: Problem, style: Style) -> list[Figure]:
    """A grid that holds the region, if one can be drawn."""
    vertices = plane.region(problem.relaxation()).vertices
    window = _USUAL if all(map(_USUAL.shows, vertices)) else next(iter(windows(problem.relaxation(), (), SIDE)))
    with suppress(Illegible):
        return [paper(window, Symbols(problem, style.notation).own, style).figure()]
    return []


def panels(scenes: Sequence[tuple[Scene, Text]], style: Style) -> list[Figure]:
    """Each scene over its caption, in the window of the first if it can be read there.

    A crowded one gives up its level line, then its first point, and at last its place.
    """
    found: list[Figure] = []
    for scene, caption in scenes:
        for plainer in (scene, scene._replace(level=None), scene._replace(level=None, points=scene.points[1:])):
            with suppress(Illegible):
                found.append(_captioned(drawn(plainer, _windows(scene, scenes[0][0].problem), style)[1], caption))
                break
    rows = [side_by_side(found[start : start + 2], _BETWEEN) for start in range(0, len(found), 2)]
    # A terminal would leave the legend of the pictures unexplained.
    return [first._replace(instead=(style.paragraph("integer.pictures"),)) for first in rows[:1]] + rows[1:]


def _windows(scene: Scene, first: Problem) -> Iterator[Window]:
    """Ever closer to the scene's points. The whole numbers round them keep a close-up from being stretched."""
    points, origin = [point for point, _ in scene.points], (ZERO, ZERO)
    whole, own = (plane.region(problem.relaxation()) for problem in (first, scene.problem))
    near = [tuple(Fraction(rounded(value)) for value in point) for point in points for rounded in (floor, ceil)]
    views: tuple[Sequence[Vector], ...] = ([*whole.vertices, origin], [*own.vertices, origin], own.vertices, near, [])
    for view, spare in product(views, (2, 3) if own.rays else (1, 2)):
        window = window_round([*view, *points], _SIDE, 1, spare)
        yield window._replace(cell=_SIDE / max(window.x.cells, window.y.cells))


def _captioned(figure: Figure, caption: Text) -> Figure:
    raised = (shifted(shape, 0, _CAPTION) for shape in figure.shapes)
    label = Label((figure.width / 2, _CAPTION / 2), bold(caption), 9)
    return Figure(figure.width, figure.height + _CAPTION, (*raised, label))
