"""How a parametric solution ends: the graph of z(t), the table of intervals, and what a machine can ask of them."""

from contextlib import suppress
from fractions import Fraction
from math import ceil

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, cell, grid, listed
from simplexam.document.figure import Area, Dot, Figure, Line
from simplexam.document.text import Math, Text, bold, joined, text
from simplexam.exercises.parametric.display import WithParameter
from simplexam.exercises.parametric.pieces import ParameterPiece
from simplexam.exercises.parametric.solve import Sweep
from simplexam.exercises.shared.spans import is_point
from simplexam.exercises.steps import Blank, Drawing, Step, choice, numbers
from simplexam.explain.page_limits import MAX_COLUMNS
from simplexam.explain.pictures.axes import Window, paper, window_round
from simplexam.explain.pictures.canvas import Canvas, Illegible
from simplexam.explain.style import prose
from simplexam.model.numbers import ZERO, Vector, split, substitute
from simplexam.model.parameter import nearest

STATUSES = ("optimal", "unbounded", "infeasible")
# In centimetres.
_SIDE = 6.5


def ending(sweep: Sweep, page: WithParameter) -> list[Block]:
    return [*_graph(sweep, page), Boxed(_table(sweep, page))]


def interval(sweep: Sweep, piece: ParameterPiece, page: WithParameter) -> Math:
    """An end belongs to it unless the status is another there."""
    return page.within(piece.span, [t is not None and sweep.piece_at(t).status == piece.status for t in piece.span])


def brief(sweep: Sweep, page: WithParameter) -> Text:
    """A long solution is left to JSON."""

    def result(piece: ParameterPiece) -> Text:
        if piece.status != "optimal":
            return page.say(f"status.{piece.status}")
        point = [Math(f"{page.symbols.point} = {page.row(piece.x)}")] * (len(piece.x) <= MAX_COLUMNS)
        return joined(", ", [*point, Math(f"{page.z} = {page.number(piece.value)}")])

    return joined("; ", (text(interval(sweep, piece, page), ": ", result(piece)) for piece in sweep.intervals))


def steps(sweep: Sweep, page: WithParameter) -> list[Step]:
    """The questions are the same whatever the intervals."""
    say, critical, origin = page.say, sweep.critical, sweep.worked.origin

    def value(t: Fraction | None) -> Fraction | None:
        optimal = t is not None and sweep.piece_at(t).status == "optimal"
        return substitute(sweep.piece_at(t).value, t) if t is not None and optimal else None

    least, greatest = min(critical, default=None), max(critical, default=None)
    asked = (
        Blank(say("question.origin", value=origin), value(origin)),
        Blank(say("question.count"), Fraction(len(critical))),
        Blank(say("question.least"), least),
        Blank(say("question.greatest"), greatest),
        Blank(say("question.value"), value(greatest)),
        choice(say("question.last"), page.style, "parametric.verdict", STATUSES, sweep.pieces[-1].status),
    )
    optimal = [piece for piece in sweep.pieces if piece.status == "optimal"]
    formulas = numbers(f"{page.z}({page.t})", *(split(piece.value) for piece in optimal))
    found = [Step(say("award.table"), 2, (numbers(page.t, critical), formulas), asked)]
    return found + [Step(say("award.graph"), 1, (Drawing(len(optimal) + 1),))] * bool(optimal)


def _table(sweep: Sweep, page: WithParameter) -> tuple[Block, ...]:
    say, critical = page.say, sweep.critical
    rows = [[Cell(say("table.interval")), Cell(say("table.solution", x=Math(page.symbols.point)))]]
    rows[0].append(cell(f"{page.z}({page.t})"))
    for piece in sweep.intervals:
        cells = [cell(page.row(piece.x)), cell(page.number(piece.value))]
        none = [] if piece.status == "optimal" else [Cell(say(f"status.{piece.status}")), Cell(("–",))]
        rows.append([Cell((interval(sweep, piece, page),)), *(none or cells)])
    values = page.style.listing(Math(page.number(t)) for t in critical) if critical else ()
    lead = [say("result.critical", values=values, count=len(critical)) if critical else say("result.none")]
    if page.posed.moving == "objective" and sum(piece.status == "optimal" for piece in sweep.intervals) > 1:
        lead.append(say("result.shared"))
    return prose(bold(say("result.title")), *lead), grid(rows, "lcc")


def _graph(sweep: Sweep, page: WithParameter) -> list[Block]:
    """Nothing if there is no line to draw, or no room to read it."""
    optimal = [piece for piece in sweep.pieces if piece.status == "optimal" and not is_point(piece.span)]
    with suppress(Illegible):
        if optimal:
            figure, say = _figure(sweep, optimal, page), page.say
            sentences = [bold(say("graph.title")), say("graph.shape" if optimal[1:] else "graph.linear")]
            sentences += [say("graph.grey")] * (len(optimal) < len(sweep.pieces))
            return [Keep((prose(*sentences), figure))]
    return []


def _figure(sweep: Sweep, optimal: list[ParameterPiece], page: WithParameter) -> Figure:
    span = sweep.worked.span
    marked = [*sweep.critical, sweep.worked.origin, *(t for t in span if t is not None)]
    reach = max(2, ceil((max(marked) - min(marked)) / 3))
    left, right = nearest(span, min(marked) - reach), nearest(span, max(marked) + reach)
    ends = [(nearest(piece.span, t), piece) for piece in optimal for t in (left, right)]
    points: list[Vector] = list(dict.fromkeys((t, substitute(piece.value, t)) for t, piece in ends))
    shown = [*points, (left, points[0][1]), (right, points[0][1])]
    window = window_round(shown, _SIDE, below=int(left != ZERO or min(z for _, z in points) <= ZERO))
    canvas = paper(window, (page.t, page.z), page.style)
    _shade(canvas, window, sweep)
    canvas.line(Line(tuple(map(window.at, points)), 1.6))
    for piece, end, (inner, tip) in ((optimal[0], 0, points[1::-1]), (optimal[-1], 1, points[-2:])):
        if piece.span[end] is None:
            canvas.line(Line((window.at(inner), window.at(tip)), 1.6, arrow=True))
    corners = [point for point in points if point[0] in marked]
    for spot in (spots := list(map(window.at, corners))):
        canvas.dot(Dot(spot, 0.08))

    def label(canvas: Canvas) -> None:
        between = page.style.settings["interval"]["between"]
        for spot, (t, z) in zip(spots, corners, strict=True):
            with suppress(Illegible):
                canvas.name_point(spot, (Math(rf"({t}{between}\, {z})"),))

    values = [f"{page.z}({maths.number(t)}) = {maths.number(z)}" for t, z in corners]
    return canvas.labelled(label)._replace(instead=(listed(*values),) if values else ())


def _shade(canvas: Canvas, window: Window, sweep: Sweep) -> None:
    """A band for each interval without an optimum."""
    (left, bottom), _, (right, top), _ = window.corners()
    for piece in sweep.pieces:
        if piece.status != "optimal":
            low, high = nearest(piece.span, left), nearest(piece.span, right)
            canvas.areas.append(Area(tuple(map(window.at, ((low, bottom), (high, bottom), (high, top), (low, top))))))
