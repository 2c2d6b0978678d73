"""The key of the graphical method: the lines, the picture, the vertices and the conclusion."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from string import ascii_uppercase

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, cell, grid
from simplexam.document.figure import Figure
from simplexam.document.text import Math, Text, bold, joined
from simplexam.exercises.graphical.conflict import Conflict, conflict, limit
from simplexam.exercises.graphical.solve import GraphicalSolution
from simplexam.exercises.shared.weighted_sum import sum_table
from simplexam.explain.conclusion import optima, unboundedness
from simplexam.explain.pictures.axes import Axis, Window
from simplexam.explain.pictures.scene import Scene, chord, drawn, is_axis, line_name, windows
from simplexam.explain.statement import inequality, objective_of
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols
from simplexam.model.numbers import ZERO, Vector, dot, vector
from simplexam.model.problem import Constraint, Problem
from simplexam.simplex import plane
from simplexam.simplex.certificates import Farkas, Ray
from simplexam.simplex.optimal_set import OptimalSet

# The grid of every drawn problem, whatever its outcome.
USUAL = Window(Axis(-1, 11), Axis(-1, 11), 0.65)
_TEST_POINTS = (vector((0, 0)), vector((1, 0)), vector((0, 1)))


def picture(problem: Problem, found: GraphicalSolution, style: Style, *, usual: bool = False) -> tuple[Window, Figure]:
    vertices, result = found.region.vertices, found.result
    scene = Scene(problem, list(zip(vertices, ascii_uppercase, strict=False)))
    if isinstance(result, OptimalSet):
        scene = scene._replace(level=problem.value(result.points[0]), optimal=True)
    elif isinstance(result, Ray):
        scene = scene._replace(level=problem.value(result.point), ray=result)
    return whole_picture(scene, style, usual=usual)


def whole_picture(scene: Scene, style: Style, *, usual: bool) -> tuple[Window, Figure]:
    """With every line and vertex, in the usual window if it will do, else in a fitted one. Raises Illegible if none."""
    problem, vertices = scene.problem, plane.region(scene.problem).vertices

    def shows_all(window: Window) -> bool:
        return all(map(window.shows, vertices)) and all(chord(line.row, window) for line in plane.boundaries(problem))

    return drawn(scene, filter(shows_all, _windows(problem, usual)), style)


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


def tell(problem: Problem, found: GraphicalSolution, style: Style) -> list[Block]:
    symbols = Symbols(problem, style.notation)
    window, figure = picture(problem, found, style)
    legend = [bold(style.say("graphical.region.title")), style.topic("graphical.region").once("arrows")]
    legend.append(style.say(f"graphical.region.{'point' if found.region.is_point else found.extent}"))
    blocks: list[Block] = [_lines(problem, window, symbols, style), Keep((prose(*legend), figure))]
    result = found.result
    if isinstance(result, Farkas):
        return [*blocks, *_emptiness(conflict(problem, result), symbols, style)]
    box = unboundedness(problem, result, style) if isinstance(result, Ray) else optima(problem, result, style)
    ending = Keep((prose(*_sliding(problem, found, symbols, style)), Boxed(tuple(box))))
    return [*blocks, _vertices(problem, found, symbols, style), ending]


def _lines(problem: Problem, window: Window, symbols: Symbols, style: Style) -> Keep:
    rows = [[style.cell(f"graphical.head.{name}") for name in ("constraint", "line", "points", "test", "side")]]
    for line in plane.boundaries(problem):
        if is_axis(line):
            continue
        a, relation, b = line.row
        test = next(point for point in _TEST_POINTS if not line.holds(point))
        holds = "holds" if line.row.allows(test) else "fails"
        claim = Math(f"{maths.number(dot(a, test))} {maths.RELATIONS[relation]} {maths.number(b)}")
        sides = [style.cell(f"graphical.test.{holds}", claim=claim)]
        sides.append(style.cell(f"graphical.side.{holds}", point=Math(maths.row(test))))
        rows.append(
            [
                cell(f"({line.number})") if line.number else style.cell("graphical.bound"),
                cell(_equation(line.row, symbols)),
                cell(r",\; ".join(map(maths.row, ruler_points(line.row, window)))),
                *([Cell(), style.cell("graphical.side.equation")] if relation == "=" else sides),
            ]
        )
    return Keep((prose(*_opening("lines", style)), grid(rows, "cccll")))


def _opening(step: str, style: Style) -> tuple[Text, Text]:
    """A step's title, and how it is done."""
    say = style.topic(f"graphical.{step}")
    return bold(say("title")), say.once("how")


def _emptiness(found: Conflict, symbols: Symbols, style: Style) -> Iterator[Block]:
    say = style.topic("graphical.conflict", variable=Math(symbols.own[found.variable]))

    def stated(row: Constraint) -> Math:
        return Math(inequality(row, symbols.own))

    def name(line: plane.Boundary) -> Math:
        return Math(f"({line.number})") if line.number else stated(line.row)

    lead = [say("lead", names=style.listing(map(name, found.conditions))), say.once("how")]
    for step in found.steps:
        lead.append(
            say(
                "pair",
                names=style.listing(map(name, step.pair)),
                coefficients=style.listing(
                    Math(maths.number(one.row.coefficients[found.variable])) for one in step.pair
                ),
                factors=style.listing(Math(maths.number(factor)) for factor in step.factors),
            )
        )
        labels = [
            Cell(say("row", factor=Math(maths.factor(factor)), name=name(line)))
            for line, factor in zip(step.pair, step.factors, strict=True)
        ]
        table = sum_table([*zip(labels, step.multiples, strict=True), (Cell(say("total")), step.total)], symbols.own)
        after = [say("so", limit=stated(limit(step.total)))] * (limit(step.total) != step.total)
        after += [say("parallel")] * (not any(step.total.coefficients))
        after += [say("given", limit=stated(limit(row))) for row in found.untouched]
        yield Keep((prose(*lead), table, *[prose(*after)] * bool(after)))
        lead = []
    claims = style.listing(map(stated, found.remains))
    yield Boxed((prose(say("verdict", claims=claims, count=len(found.remains))),))


def _vertices(problem: Problem, found: GraphicalSolution, symbols: Symbols, style: Style) -> Keep:
    rows = [[style.cell(f"graphical.head.{name}") for name in ("vertex", "meeting")]]
    rows[0] += [cell(maths.row(symbols.own)), cell(symbols.objective)]
    best = found.result.points if isinstance(found.result, OptimalSet) else ()
    remarks = []
    for vertex, letter in zip(found.region.vertices, ascii_uppercase, strict=False):
        lines = [line for line in plane.boundaries(problem) if line.holds(vertex)]
        meeting = Cell(joined(", ", [Math(line_name(line, symbols)) for line in lines]))
        value = cell(maths.number(problem.value(vertex)), "line" if vertex in best else "plain")
        rows.append([cell(letter), meeting, cell(maths.row(vertex)), value])
        if len(lines) > 2:
            remarks.append(style.say("graphical.degenerate", vertex=Math(letter)))
    lead = prose(*_opening("vertices", style), _example(problem, found, best, style), *remarks)
    return Keep((lead, grid(rows, "cccr")))


def _example(problem: Problem, found: GraphicalSolution, best: Sequence[Vector], style: Style) -> Text:
    """The system behind one vertex: an optimal one off the axes, if there is such."""
    vertex = max(found.region.vertices, key=lambda v: (all(v), v in best, any(v)))
    rows = [line.row for line in plane.boundaries(problem) if line.holds(vertex)]
    pair = next(pair for pair in combinations(rows, 2) if plane.crossing(*pair))
    first, second = (Math(_equation(row, Symbols(problem, style.notation))) for row in pair)
    name = Math(f"{_letter(found, vertex).tex} = {maths.row(vertex)}")
    return style.say("graphical.example", first=first, second=second, vertex=name)


def _equation(row: Constraint, symbols: Symbols) -> str:
    return inequality(row._replace(relation="="), symbols.own)


def _letter(found: GraphicalSolution, vertex: Vector) -> Math:
    return Math(ascii_uppercase[found.region.vertices.index(vertex)])


def _sliding(problem: Problem, found: GraphicalSolution, symbols: Symbols, style: Style) -> Iterator[Text]:
    result = found.result
    function = objective_of(problem, symbols.own)
    way = Math(maths.row(problem.sign * cost for cost in problem.objective))
    yield style.say(f"graphical.slide.{problem.sense}", function=Math(function), direction=way)
    if isinstance(result, Ray):
        direction = Math(maths.row(result.direction))
        yield style.say("graphical.end.endless", vertex=_letter(found, result.point), direction=direction)
    elif isinstance(result, OptimalSet):
        first, last = (_letter(found, result.points[k]) for k in (0, -1))
        key = "ray" if result.rays else "vertex" if result.is_unique else "edge"
        direction = Math("".join(map(maths.row, result.rays)))
        yield style.say(f"graphical.end.{key}", first=first, last=last, direction=direction)
        if found.region.rays and not result.rays:
            yield style.say(f"graphical.end.despite.{problem.sense}")
