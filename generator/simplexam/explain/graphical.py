"""The key of the graphical method: the lines, the picture, the vertices and the conclusion."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from string import ascii_uppercase

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, cell, grid
from simplexam.document.figure import Figure
from simplexam.document.text import Math, Text, bold, joined
from simplexam.engine import plane
from simplexam.engine.certificates import Farkas, Ray
from simplexam.engine.graphical import Reading
from simplexam.engine.optimal_set import OptimalSet
from simplexam.explain.axes import Axis, Window
from simplexam.explain.canvas import Illegible
from simplexam.explain.conclusion import described_set, infeasibility, unboundedness
from simplexam.explain.scene import Scene, chord, drawn, is_axis, line_name, windows
from simplexam.explain.symbols import Symbols
from simplexam.explain.voice import Voice, prose
from simplexam.model.numbers import ZERO, Vector, dot, vector
from simplexam.model.problem import Constraint, Problem

# The grid of every drawn problem, whatever its outcome.
USUAL = Window(Axis(-1, 11), Axis(-1, 11), 0.65)
_TEST_POINTS = (vector((0, 0)), vector((1, 0)), vector((0, 1)))


def picture(problem: Problem, reading: Reading, voice: Voice, *, usual: bool = False) -> tuple[Window, Figure]:
    """The usual window if it will do, else one fitted to the problem. Raises Illegible if none will."""
    vertices, result = reading.region.vertices, reading.result
    scene = Scene(problem, list(zip(vertices, ascii_uppercase, strict=False)))
    if isinstance(result, OptimalSet):
        scene = scene._replace(level=problem.value(result.points[0]), optimal=True)
    elif isinstance(result, Ray):
        scene = scene._replace(level=problem.value(result.point), ray=result)
    reason = Illegible("its lines and vertices do not fit into one picture")
    for window in _windows(problem, usual):
        if all(map(window.shows, vertices)) and all(chord(line.row, window) for line in plane.boundaries(problem)):
            try:
                return window, drawn(scene, window, voice)
            except Illegible as error:
                reason = error
    raise reason


def _windows(problem: Problem, usual: bool) -> Iterator[Window]:
    yield USUAL
    if not usual:
        yield from windows(problem, plane.region(problem).vertices, USUAL.cell * USUAL.x.cells)


def ruler_points(row: Constraint, window: Window) -> list[Vector]:
    """Two points to draw a line through: on the grid's crossings if it can be, then on an axis, then far apart."""
    (a, b), (x, y, _) = row.coefficients, window
    xs, ys = ([k * axis.step for k in range(axis.first + 1, axis.last)] for axis in (x, y))
    line: list[Vector] = [(u, (row.rhs - a * u) / b) for u in xs] if b else []
    line += [((row.rhs - b * v) / a, v) for v in ys] if a else []
    lattice = {point for point in line if point[0] in xs and point[1] in ys}
    points = sorted(lattice if len(lattice) > 1 else set(filter(window.shows, line)))
    if len(points) < 2:
        points = sorted(plane.clipped(window.corners(), row._replace(relation="=")))
    on_axes = [point for point in points if ZERO in point]
    return on_axes if len(on_axes) == 2 else [points[0], points[-1]]


def tell(problem: Problem, reading: Reading, voice: Voice) -> list[Block]:
    symbols = Symbols(problem, voice.notation)
    window, figure = picture(problem, reading, voice)
    legend = [bold(voice.say("graphical.region.title")), voice.say("graphical.region.arrows")]
    legend.append(voice.say(f"graphical.region.{'point' if reading.region.is_point else reading.extent}"))
    blocks: list[Block] = [_lines(problem, window, symbols, voice), Keep((prose(*legend), figure))]
    if isinstance(reading.result, Farkas):
        return [*blocks, Boxed(tuple(infeasibility(problem, reading.result, voice)))]
    blocks.append(_vertices(problem, reading, symbols, voice))
    box = Boxed(tuple(_conclusion(problem, reading.result, symbols, voice)))
    return [*blocks, Keep((prose(*_sliding(problem, reading, symbols, voice)), box))]


def _lines(problem: Problem, window: Window, symbols: Symbols, voice: Voice) -> Keep:
    rows = [[voice.cell(f"graphical.head.{name}") for name in ("constraint", "line", "points", "test", "side")]]
    for line in plane.boundaries(problem):
        if is_axis(line):
            continue
        a, relation, b = line.row
        test = next(point for point in _TEST_POINTS if not line.holds(point))
        holds = "holds" if line.row.allows(test) else "fails"
        claim = Math(f"{maths.number(dot(a, test))} {maths.RELATIONS[relation]} {maths.number(b)}")
        sides = [voice.cell(f"graphical.test.{holds}", claim=claim)]
        sides.append(voice.cell(f"graphical.side.{holds}", point=Math(maths.row(test))))
        rows.append(
            [
                cell(f"({line.number})") if line.number else voice.cell("graphical.bound"),
                cell(f"{maths.linear(zip(a, symbols.own, strict=True))} = {maths.number(b)}"),
                cell(r",\; ".join(map(maths.row, ruler_points(line.row, window)))),
                *([Cell(), voice.cell("graphical.side.equation")] if relation == "=" else sides),
            ]
        )
    return Keep((voice.paragraph("graphical.lines"), grid(rows, "cccll")))


def _vertices(problem: Problem, reading: Reading, symbols: Symbols, voice: Voice) -> Keep:
    rows = [[voice.cell(f"graphical.head.{name}") for name in ("vertex", "meeting")]]
    rows[0] += [cell(maths.row(symbols.own)), cell(symbols.objective)]
    best = reading.result.points if isinstance(reading.result, OptimalSet) else ()
    remarks = []
    for vertex, letter in zip(reading.region.vertices, ascii_uppercase, strict=False):
        lines = [line for line in plane.boundaries(problem) if line.holds(vertex)]
        meeting = Cell(joined(", ", [Math(line_name(line, symbols)) for line in lines]))
        value = cell(maths.number(problem.value(vertex)), "line" if vertex in best else "plain")
        rows.append([cell(letter), meeting, cell(maths.row(vertex)), value])
        if len(lines) > 2:
            remarks.append(voice.say("graphical.degenerate", vertex=Math(letter)))
    lead = prose(voice.say("graphical.vertices"), _example(problem, reading, symbols, voice), *remarks)
    return Keep((lead, grid(rows, "cccr")))


def _example(problem: Problem, reading: Reading, symbols: Symbols, voice: Voice) -> Text:
    """The system behind one vertex: an optimal one off the axes, if there is such."""
    vertices = reading.region.vertices
    best = reading.result.points if isinstance(reading.result, OptimalSet) else ()
    vertex = max(vertices, key=lambda v: (all(v), v in best, any(v)))
    rows = [line.row for line in plane.boundaries(problem) if line.holds(vertex)]
    first, second = (
        Math(f"{maths.linear(zip(row.coefficients, symbols.own, strict=True))} = {maths.number(row.rhs)}")
        for row in next(pair for pair in combinations(rows, 2) if plane.crossing(*pair))
    )
    name = Math(f"{_letter(reading, vertex).tex} = {maths.row(vertex)}")
    return voice.say("graphical.example", first=first, second=second, vertex=name)


def _letter(reading: Reading, vertex: Vector) -> Math:
    return Math(ascii_uppercase[reading.region.vertices.index(vertex)])


def _sliding(problem: Problem, reading: Reading, symbols: Symbols, voice: Voice) -> Iterator[Text]:
    result = reading.result
    function = maths.linear([*zip(problem.objective, symbols.own, strict=True), (problem.constant, "")])
    way = Math(maths.row(problem.sign * cost for cost in problem.objective))
    yield voice.say(f"graphical.slide.{problem.sense}", function=Math(function), direction=way)
    if isinstance(result, Ray):
        direction = Math(maths.row(result.direction))
        yield voice.say("graphical.end.endless", vertex=_letter(reading, result.point), direction=direction)
    elif isinstance(result, OptimalSet):
        first, last = (_letter(reading, result.points[k]) for k in (0, -1))
        key = "ray" if result.rays else "vertex" if result.is_unique else "edge"
        direction = Math("".join(map(maths.row, result.rays)))
        yield voice.say(f"graphical.end.{key}", first=first, last=last, direction=direction)
        if reading.region.rays and not result.rays:
            yield voice.say(f"graphical.end.despite.{problem.sense}")


def _conclusion(problem: Problem, result: OptimalSet | Ray, symbols: Symbols, voice: Voice) -> list[Block]:
    if isinstance(result, Ray):
        return unboundedness(problem, result, voice)
    return optima(problem, result, symbols, voice)


def optima(problem: Problem, found: OptimalSet, symbols: Symbols, voice: Voice) -> list[Block]:
    """The contents of the box for a known optimal set."""
    value = Math(f"{symbols.objective} = {maths.number(problem.value(found.points[0]))}")
    if found.is_unique:
        point = Math(symbols.at(found.points[0]))
        return [voice.paragraph(f"result.unique.{problem.sense}", point=point, value=value)]
    kind, blocks = described_set(found, symbols)
    return [prose(voice.say(f"result.many.{problem.sense}", value=value), voice.say(f"result.set.{kind}")), *blocks]


def optima_in_brief(problem: Problem, found: OptimalSet, voice: Voice) -> Text:
    symbols = Symbols(problem, voice.notation)
    value = problem.value(found.points[0])
    parts: list[Math | Text] = [Math(f"{symbols.objective} = {maths.number(value)}")]
    parts += [] if found.is_unique else [voice.say("result.brief.many")]
    parts += [Math(symbols.at(point)) for point in found.points]
    parts += [voice.say("result.brief.direction", direction=Math(maths.row(way))) for way in found.rays]
    return joined("; ", parts)
