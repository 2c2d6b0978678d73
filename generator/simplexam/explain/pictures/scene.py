"""The picture of a problem in two variables: its lines, region, level line, optimum and named points."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise, product
from math import ceil, dist, floor
from typing import NamedTuple

from simplexam.document import maths
from simplexam.document.figure import Area, Dot, Figure, Line, Point
from simplexam.document.text import Math
from simplexam.explain.pictures.axes import APART, Window, paper, window_round
from simplexam.explain.pictures.canvas import SPECK, Canvas, Illegible
from simplexam.explain.pictures.geometry import between
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols
from simplexam.model.numbers import ZERO, Vector, moved, vector
from simplexam.model.problem import Constraint, Problem
from simplexam.simplex import plane

MAX_LINES = 10
# In centimetres: the side of a picture in a key, and the shortest piece of a line that has room for its label.
SIDE = 6.5
_SHORTEST = 0.9


class Scene(NamedTuple):
    """What to draw over the lines and the region. Names are TeX.

    `level` is the objective's value on the level line, and `optimal` says that it is the optimum. A `ray` is a
    point and a direction. `cap` is the artificial constraint. `parts` of the region are darker, and what sets them
    apart are named `cuts`. An integer problem shows its feasible points.
    """

    problem: Problem
    points: Sequence[tuple[Vector, str]] = ()
    path: Sequence[Vector] = ()
    level: Fraction | None = None
    optimal: bool = False
    ray: tuple[Vector, Vector] | None = None
    cap: Constraint | None = None
    parts: Sequence[Problem] = ()
    cuts: Sequence[tuple[Constraint, str]] = ()


def numbered(points: Sequence[Vector | None]) -> list[tuple[Vector, str]]:
    """Each point once, as P with the numbers of all its places in the list."""
    numbers: dict[Vector, list[str]] = {}
    for number, point in enumerate(points, 1):
        if point:
            numbers.setdefault(point, []).append(str(number))
    return [(point, maths.indexed("P", ",".join(found))) for point, found in numbers.items()]


def windows(problem: Problem, points: Iterable[Vector], side: float) -> Iterable[Window]:
    """Windows that hold the points, the most telling first: with every line and vertex, with the vertices, alone."""
    region = plane.region(problem)
    needed, origin = [*points], (ZERO, ZERO)
    whole = [*needed, *region.vertices]
    feet = [_foot(boundary.row) for boundary in plane.boundaries(problem)]
    ahead = [foot for foot in feet if min(foot) >= 0 or not region.vertices]
    views = [[*whole, *ahead, origin], [*whole, origin], whole, [*needed, origin], needed]
    if not region.vertices:
        cuts = [cut for boundary in plane.boundaries(problem) for cut in _intercepts(boundary.row) if min(cut) >= 0]
        # A long axis would crowd a short path along the other, so the lines may be met on one axis only.
        on_axes = [[*needed, *(cut for cut in cuts if not cut[k]), origin] for k in (0, 1)]
        views = [[*needed, *feet, *cuts, origin], views[0], *on_axes, *views[1:]]
    spare = 1 if region.vertices and not region.rays else 3
    margins = ((1, spare), (1, spare + 2), (3, spare + 2))
    return dict.fromkeys(window_round(view, side, *margin) for view in views if view for margin in margins)


def _foot(row: Constraint) -> Vector:
    """A point of a line near the origin."""
    cuts = _intercepts(row)
    forward = [cut for cut in cuts if min(cut) >= 0] or cuts
    return tuple(sum(values, ZERO) / len(forward) for values in zip(*forward, strict=True))


def _intercepts(row: Constraint) -> list[Vector]:
    a, b = row.coefficients
    return [*([(row.rhs / a, ZERO)] if a else []), *([(ZERO, row.rhs / b)] if b else [])]


def chord(row: Constraint, window: Window) -> tuple[Point, Point] | None:
    """The piece of a line within the window; None if there is too little of it to name."""
    ends = [window.at(end) for end in sorted(plane.clipped(window.corners(), row._replace(relation="=")))]
    if len(ends) < 2 or dist(ends[0], ends[-1]) < _SHORTEST:
        return None
    return ends[0], ends[-1]


def drawn(scene: Scene, candidates: Iterable[Window], style: Style) -> tuple[Window, Figure]:
    """The picture in the first window where no points crowd and every label finds room. Raises Illegible if none."""
    reason = Illegible("its lines and vertices do not fit into one picture")
    for window in candidates:
        try:
            return window, _figure(scene, window, style)
        except Illegible as error:
            reason = error
    raise reason


def _figure(scene: Scene, window: Window, style: Style) -> Figure:
    problem = scene.problem
    symbols = Symbols(problem, style.notation)
    spots = window.spots(point for point, _ in scene.points)
    canvas = paper(window, symbols.own, style)
    region = _shade(canvas, problem, window, 0.93 if scene.cuts else 0.86)
    for part in scene.parts:
        _shade(canvas, part, window, 0.76)
    lines = _lines(canvas, scene, window, symbols)
    level = None
    if scene.level is not None and any(problem.objective):
        row = Constraint(problem.objective, "=", scene.level - problem.constant)
        if not (level := chord(row, window)):
            raise Illegible("the level line only grazes the picture")
        # Dashes must show where they lie on a constraint's line.
        canvas.line(Line(level, 1.5 if any(level == ends for ends, _, _ in lines) else 0.9, dash="dashed"))
        if scene.optimal:
            _optimum(canvas, plane.clipped(region, row), window)
    _moves(canvas, scene, window)
    _lattice(canvas, problem, window)
    for spot, (point, _) in zip(spots, scene.points, strict=True):
        feasible = problem.allows(point)
        best = feasible and scene.optimal and problem.value(point) == scene.level
        canvas.dot(Dot(spot, 0.11 if best else 0.07, hollow=not feasible))

    def label(canvas: Canvas) -> None:
        for spot, (_, name) in zip(spots, scene.points, strict=True):
            canvas.name_point(spot, (Math(name),), 9)
        if level:
            better = window.towards(tuple(problem.sign * cost for cost in problem.objective))
            canvas.point_away(*level, better, (problem.sense,))
            value = str(scene.level)
            canvas.name_line(
                *level, (Math(f"{symbols.objective} = {value}" if len(value) < 10 else symbols.objective),)
            )
        for ends, name, side in sorted(lines, key=lambda line: dist(*line[0])):
            canvas.name_line(*ends, (Math(name),), side)

    return canvas.labelled(label)


def _shade(canvas: Canvas, problem: Problem, window: Window, grey: float) -> list[Vector]:
    region = window.corners()
    for row in (*problem.constraints, *(line.row for line in plane.boundaries(problem) if line.number is None)):
        region = plane.clipped(region, row)
    outline = tuple(map(window.at, region))
    if len(outline) > 2:
        canvas.areas.append(Area(outline, grey))
    elif len(outline) == 2:
        canvas.line(Line(outline, 4.0, grey - 0.14))
    return region


def _lattice(canvas: Canvas, problem: Problem, window: Window) -> None:
    if len(problem.integer) == 2 and max(window.x.step, window.y.step) <= 1:
        low, _, high, _ = window.corners()
        for point in map(vector, product(*(range(ceil(a), floor(b) + 1) for a, b in zip(low, high, strict=True)))):
            if window.shows(point) and problem.allows(point):
                canvas.dot(Dot(window.at(point), SPECK))


def _lines(
    canvas: Canvas, scene: Scene, window: Window, symbols: Symbols
) -> list[tuple[tuple[Point, Point], str, Point | None]]:
    """Draws the boundary lines, and returns each with its name and its feasible side."""
    rows = [(line.row, line_name(line, symbols)) for line in plane.boundaries(scene.problem) if not is_axis(line)]
    if len(rows) > MAX_LINES:
        raise Illegible(f"it has more than {MAX_LINES} lines")
    lines = []
    for row, name in (*rows, *([(scene.cap, "M")] if scene.cap else [])):
        if ends := chord(row, window):
            canvas.line(Line(ends, 0.7, dash="dotted" if row is scene.cap else "solid"))
            inward = row.coefficients if row.relation == ">=" else row.negated().coefficients
            lines.append((ends, name, None if row.relation == "=" else window.towards(inward)))
    for row, name in scene.cuts:
        if ends := chord(row, window):
            canvas.line(Line(ends, 1.3))
            lines.append((ends, name, None))
    return lines


def is_axis(line: plane.Boundary) -> bool:
    return line.number is None and not line.row.rhs


def line_name(line: plane.Boundary, symbols: Symbols) -> str:
    """(2) for a constraint, and x₁ = 4 for a bound."""
    if line.number:
        return f"({line.number})"
    return f"{symbols.own[0 if line.row.coefficients[0] else 1]} = {line.row.rhs}"


def _optimum(canvas: Canvas, ends: Sequence[Vector], window: Window) -> None:
    """An optimal edge is thick, with an arrow wherever it leaves the picture."""
    if len(ends) == 2 and dist(*(spots := (window.at(ends[0]), window.at(ends[1])))) > APART:
        for end, spot in zip(ends, spots, strict=True):
            canvas.line(Line((between(*spots, 0.5), spot), 2.4, arrow=not window.shows(end)))


def _moves(canvas: Canvas, scene: Scene, window: Window) -> None:
    for start, end in pairwise(map(window.at, scene.path)):
        if start != end:
            canvas.line(Line((start, between(end, start, 0.09 / dist(start, end))), 1.6, arrow=True))
    if scene.ray:
        point, way = scene.ray
        low, _, high, _ = window.corners()
        reach = min(
            ((top if d > 0 else bottom) - p) / d for p, d, bottom, top in zip(point, way, low, high, strict=True) if d
        )
        tip = moved(point, way, reach)
        canvas.line(Line((window.at(point), window.at(tip)), 1.6, arrow=True))
