"""Points for the geometry of columns: first the segments of the path, then points that leave the path as it is."""

from itertools import islice
from math import gcd

from simplexam.exercises.column_geometry.solve import Columns, Move, Segment
from simplexam.model.errors import SearchError
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search.promises import are_nice
from simplexam.search.shape import Shape

# Both coordinates of every point lie within 1 to SIDE.
SIDE = 10
TRIES = 20_000
_PICKS = 60

Point = tuple[int, int]


def problem(shape: Shape, stream: Stream) -> tuple[Problem, Segment]:
    """The problem and the ends of its first basis. Raises SearchError when the budget runs out."""
    for _ in range(TRIES):
        b = stream.between(3, SIDE - 2)
        path = _path(shape, b, stream)
        points = path and _filled(path, b, shape, stream)
        if not points:
            continue
        order = _numbering(shape, stream)
        columns = Columns(tuple(points[j] for j in order), b)
        moves = list(islice(columns.walk((order.index(0), order.index(1)), shape.rule), shape.pivots + 2))
        if _is_as_ordered(columns, moves, shape):
            a, heights = zip(*(points[j] for j in order), strict=True)
            costs = heights if shape.sense == "max" else [SIDE + 1 - c for c in heights]
            return Problem.of(shape.sense, costs, [(a, "=", b), ([1] * len(a), "=", 1)]), moves[0].ends
    raise SearchError.saying(
        "found no such points on the grid; try fewer `pivots`, more `variables` or `numbers=fractions`"
    )


def _numbering(shape: Shape, stream: Stream) -> list[int]:
    """Under Bland's rule the points of the path must be numbered in the order in which they enter."""
    order = stream.shuffled(range(shape.variables))
    if shape.rule != "bland":
        return order
    entering = range(2, 2 + shape.pivots)
    in_turn = iter(entering)
    return [next(in_turn) if j in entering else j for j in order]


def _above(segment: tuple[Point, Point], point: Point) -> int:
    """How far the point lies above the segment's line, times the segment's width."""
    (left, low), (right, high) = segment
    return (point[1] - low) * (right - left) - (high - low) * (point[0] - left)


def _is_nice(segment: tuple[Point, Point], b: int, numbers: str) -> bool:
    (left, low), (right, high) = segment
    width = right - left
    if numbers == "fractions":
        return width > 1
    return (
        width > 1
        and (high - low) * (b - left) % width == 0
        and width <= 6 * gcd(b - left, width)
        and width <= 6 * gcd(high - low, width)
    )


def _is_apart(point: Point, points: list[Point]) -> bool:
    return all(abs(point[0] - a) + abs(point[1] - c) > 1 for a, c in points) and (
        sum(point[0] == a for a, _ in points) < 2
    )


def _path(shape: Shape, b: int, stream: Stream) -> tuple[list[Point], list[tuple[Point, Point]]] | None:
    """The two first ends and each point that enters, and the segments. The objective is maximised."""
    segment = (stream.between(1, b - 1), stream.between(1, 6)), (stream.between(b + 1, SIDE), stream.between(1, 6))
    if not _is_nice(segment, b, shape.numbers):
        return None
    points, segments = [*segment], [segment]
    for step in range(1, shape.pivots + 1):
        on_line = shape.outcome == "degenerate" and step == shape.pivots
        for _ in range(_PICKS):
            point = (b if on_line else stream.between(1, SIDE), stream.between(1, SIDE))
            after = (point, segment[1]) if point[0] < b else (segment[0], point)
            if (
                (point[0] == b) == on_line
                and _above(segment, point) > 0
                and _is_nice(after, b, shape.numbers)
                and _is_apart(point, points)
                and _waits(point, points[2:], segments, shape.rule)
            ):
                segment = after
                points.append(point)
                segments.append(segment)
                break
        else:
            return None
    return points, segments


def _waits(point: Point, entering: list[Point], segments: list[tuple[Point, Point]], rule: str) -> bool:
    """The point lies on none of the lines, and under the largest coefficient it is never the first choice."""
    return all(
        _above(segment, point) != 0 and (rule != "dantzig" or _above(segment, point) < _above(segment, chosen))
        for segment, chosen in zip(segments, entering, strict=False)
    )


def _filled(path: tuple[list[Point], list[tuple[Point, Point]]], b: int, shape: Shape, stream: Stream) -> list[Point]:
    """The path's points, and more that never enter; none if the grid has no room for them."""
    points, segments = path
    entering = points[2:]
    candidates = [(a, c) for a in range(1, SIDE + 1) for c in range(1, SIDE + 1) if a != b]
    level = [point for point in candidates if not _above(segments[-1], point)]
    below = [point for point in candidates if _above(segments[-1], point) < 0]
    while len(points) < shape.variables:
        pool = level if shape.outcome == "alternative" and len(points) == 2 + shape.pivots else below
        picks = (stream.choice(pool) for _ in range(10 * bool(pool)))
        point = next((p for p in picks if _is_apart(p, points) and _waits(p, entering, segments, shape.rule)), None)
        if not point:
            return []
        points = [*points, point]
    return points


def _is_as_ordered(columns: Columns, moves: list[Move], shape: Shape) -> bool:
    if len(moves) != shape.pivots + 1 or any(len(move.rivals) > 1 for move in moves):
        return False
    zeros = [columns.scaled_gaps(move.ends).count(0) - 2 for move in moves]
    if zeros != [0] * shape.pivots + [shape.outcome == "alternative"]:
        return False
    if any(move.tied for move in moves) != (shape.outcome == "degenerate"):
        return False
    # The rule should decide something, wherever there are points enough for that.
    if shape.variables > shape.pivots + 2 and all(len(move.improving) < 2 for move in moves):
        return False
    segments = [move.ends for move in moves]
    if shape.outcome == "alternative":
        neutral = next(j for j in columns.level(segments[-1]) if j not in segments[-1])
        segments.append(columns.entered(segments[-1], neutral))
    fractional = any(columns.value(ends).denominator > 1 for ends in segments)
    numbers = [x for ends in segments for x in (*columns.solution(ends), columns.slope(ends))]
    numbers += [columns.gap(move.ends, j) for move in moves for j in range(shape.variables)]
    numbers += [columns.height(move.ends, a) for move in moves for a, _ in columns.points]
    if shape.rule == "greatest":
        numbers += [columns.value(columns.entered(move.ends, j)) for move in moves for j in move.improving]
    return fractional == (shape.numbers == "fractions") and are_nice(shape.numbers, numbers)
