"""The key in the geometry of columns: a picture and a table for each segment."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import dist
from typing import cast

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, Table, cell, grid
from simplexam.document.figure import Dot, Figure, Line
from simplexam.document.text import Math, Text, bold, convention
from simplexam.exercises.column_geometry.solve import Columns, Move, Segment
from simplexam.explain.conclusion import optima
from simplexam.explain.pictures.axes import Axis, Window, paper, window_round
from simplexam.explain.pictures.canvas import Canvas, Illegible
from simplexam.explain.pictures.geometry import between, side_by_side
from simplexam.explain.pictures.scene import chord
from simplexam.explain.signs import Signs
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols, basis_name, equals
from simplexam.model.numbers import ONE, ZERO, vector
from simplexam.model.problem import Constraint, Problem
from simplexam.simplex.optimal_set import OptimalSet

AXES = ("a", "c")
_USUAL = Axis(0, 11)
# The side of a picture in centimetres, by the number of pictures in a row. The sheet has one.
_SIDES = {1: 6.6, 2: 5.5, 3: 4.25}


def point_name(j: int) -> Math:
    return Math(maths.indexed("P", j + 1))


def segment_name(ends: Segment) -> Math:
    return Math(" ".join(point_name(j).tex for j in ends))


def window(columns: Columns, abreast: int) -> Window:
    side = _SIDES[abreast]
    points = [vector(point) for point in columns.points]
    usual = Window(_USUAL, _USUAL, side / _USUAL.cells)
    if all(map(usual.shows, points)) and max(map(max, points)) > 3:
        return usual
    return window_round(points, side)


def pictures(columns: Columns, moves: Sequence[Move], style: Style) -> list[Figure]:
    """A picture for each basis, three or two in a row. Raises Illegible if they cannot be read even when larger."""
    if len(moves) % 3 == 0:
        with suppress(Illegible):
            return _rows(columns, moves, 3, style)
    return _rows(columns, moves, 2, style)


def _rows(columns: Columns, moves: Sequence[Move], abreast: int, style: Style) -> list[Figure]:
    panels = [_panel(columns, move, k, window(columns, abreast), style) for k, move in enumerate(moves, 1)]
    rows = [side_by_side(panels[k : k + abreast], 0.6 if abreast == 2 else 0.1) for k in range(0, len(moves), abreast)]
    if any(row.width > 16.9 for row in rows):
        raise Illegible("the numbers on an axis are too long")
    return rows


def _panel(columns: Columns, move: Move, number: int, shown: Window, style: Style) -> Figure:
    canvas = paper(shown, AXES, style)
    spots = shown.spots(map(vector, columns.points))
    ends, b = move.ends, Fraction(columns.b)
    upright = chord(Constraint((ONE, ZERO), "=", b), shown)
    through = chord(Constraint((-columns.slope(ends), ONE), "=", columns.height(ends, 0)), shown)
    if not upright or not through:
        raise Illegible("a line only grazes the picture")
    canvas.line(Line(upright, 0.7, dash="dashed"))
    canvas.line(Line(through, 0.4))
    canvas.line(Line((spots[ends[0]], spots[ends[1]]), 1.8))
    if move.enters is not None:
        a, spot = columns.points[move.enters][0], spots[move.enters]
        x, y = shown.at(vector((a, columns.height(ends, a))))
        foot = (x, min(max(y, 0.0), canvas.height))
        if dist(foot, spot) > 0.2:
            canvas.line(Line((foot, between(spot, foot, 0.08 / dist(foot, spot))), 0.9, arrow=True))
    for spot in spots:
        canvas.dot(Dot(spot, 0.06))
    if (crossing := shown.at((b, columns.height(ends, b)))) not in spots:
        canvas.dot(Dot(crossing, 0.07, hollow=True))
    canvas.put((canvas.width / 2, -0.7), bold(style.say("column-geometry.panel", number=number)), 9)

    def label(canvas: Canvas) -> None:
        for j, spot in enumerate(spots):
            canvas.name_point(spot, (point_name(j),))

    return canvas.labelled(label)


def tell(problem: Problem, moves: Sequence[Move], best: OptimalSet, rule: str, style: Style) -> list[Block]:
    columns, symbols = Columns.of(problem), Symbols(problem, style.notation)
    points = style.listing(Math(f"{point_name(j).tex} = {maths.row(point)}") for j, point in enumerate(columns.points))
    b, z, signs = columns.b, Math(symbols.objective), Signs(style.notation, problem.sense)
    say = style.topic("column-geometry", problem.sense, z=z)
    cost = say("cost", difference=Math(_difference(signs, problem.sign)))
    lead = prose(
        say("points", points=points),
        say("idea", b=b),
        convention("column-geometry.cost", cost, say("better"), say("negated") if signs.negated else ()),
    )
    first, *others = pictures(columns, moves, style)
    blocks: list[Block] = [lead, Keep((prose(say.once("legend")), first)), *others]
    for number, move in enumerate(moves, 1):
        choice = _ending(columns, move, best, style) if move.enters is None else _pivot(columns, move, rule, style)
        state = _state(columns, move, number, symbols, style)
        blocks.append(Keep((prose(*state), _costs(columns, move, signs), prose(*choice))))
    return [*blocks, Boxed(tuple(optima(problem, best, style)))]


def _state(columns: Columns, move: Move, number: int, symbols: Symbols, style: Style) -> list[Text]:
    ends, x = move.ends, columns.solution(move.ends)
    names = [symbols.own[j] for j in sorted(ends)]
    balance = maths.linear((Fraction(columns.points[j][0]), symbols.own[j]) for j in sorted(ends))
    return [
        bold(style.say("column-geometry.title", number=number)),
        style.say(
            "column-geometry.state",
            segment=segment_name(ends),
            basis=Math(basis_name(sorted(ends), symbols.own, style)),
            balance=equals(balance, columns.b),
            total=Math(" + ".join(names) + " = 1"),
            weights=style.listing(equals(symbols.own[j], x[j]) for j in sorted(ends)),
            value=equals(symbols.objective, columns.value(ends)),
            line=Math(maths.linear([(columns.slope(ends), "a"), (columns.height(ends, 0), "")])),
        ),
    ]


def _difference(signs: Signs, sign: int) -> str:
    """The reduced cost as the notation's tableau would hold it, in z_j and c_j of the objective as stated."""
    return "z_{j} - c_{j}" if signs.as_reduced(sign) > 0 else "c_{j} - z_{j}"


def _costs(columns: Columns, move: Move, signs: Signs) -> Table:
    lines = [[cell(head) for head in ("", "c_{j}", "z_{j}", _difference(signs, columns.sign))]]
    for j, (a, c) in enumerate(columns.points):
        if j not in move.ends:
            numbers = (c, columns.height(move.ends, a), signs.as_reduced(-columns.sign * columns.gap(move.ends, j)))
            entries = [point_name(j).tex, *map(maths.number, numbers)]
            lines.append([cell(entry, "line" if j == move.enters else "plain") for entry in entries])
    return grid(list(zip(*lines, strict=True)), "c" + "r" * (len(lines) - 1))


def _pivot(columns: Columns, move: Move, rule: str, style: Style) -> list[Text]:
    enters, leaves = cast(int, move.enters), cast(int, move.leaves)
    sense = "max" if columns.sign > 0 else "min"
    say = style.topic("column-geometry", sense, enters=point_name(enters), leaves=point_name(leaves))
    if len(move.improving) == 1:
        sentences = [say("only")]
    else:
        reached = {j: columns.value(columns.entered(move.ends, j)) for j in move.improving}
        values = style.listing(say("value", value=value, name=point_name(j)) for j, value in reached.items())
        sentences = [say("several", names=style.listing(map(point_name, reached))), say(f"enter.{rule}", values=values)]
    if len(move.rivals) > 1:
        sentences.append(style.say("simplex.tie.first.index", names=style.listing(map(point_name, move.rivals))))
    sides = [(columns.points[j][0] - columns.b) for j in (enters, leaves)]
    key = "tied" if move.tied else "same" if sides[0] * sides[1] > 0 else "across"
    return [*sentences, say(f"leave.{key}", b=columns.b)]


def _ending(columns: Columns, move: Move, best: OptimalSet, style: Style) -> list[Text]:
    sentences = [style.say(f"column-geometry.optimal.{'max' if columns.sign > 0 else 'min'}")]
    level = [point_name(j) for j in columns.level(move.ends) if j not in move.ends]
    if not level:
        return [*sentences, style.say("column-geometry.unique")]
    sentences.append(style.say("column-geometry.level", names=style.listing(level), count=len(level)))
    return [*sentences, style.say(f"column-geometry.{'blocked' if best.is_unique else 'more'}", b=columns.b)]
