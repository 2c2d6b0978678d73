"""Problems for squared paper: a region, the objective, and the lines that the outcome adds."""

from collections.abc import Sequence
from functools import cache
from itertools import chain
from math import lcm

from simplexam.exercises.graphical import regions
from simplexam.exercises.graphical.regions import Corner, Half, Pair, PolygonShape
from simplexam.model.errors import SearchError
from simplexam.model.outline import drawn_from, lie_in
from simplexam.model.problem import Problem, Relation
from simplexam.model.stream import Stream
from simplexam.search import needed_rows
from simplexam.search.promises import has_the_look
from simplexam.search.shape import Shape

TRIES = 20_000
IN_OUTLINE = 16
_LINES = 25
_COSTS = [(a, b) for a in range(-5, 10) for b in range(-5, 10) if a and b and max(a, b) > 0]


def problem(shape: PolygonShape, stream: Stream) -> Problem:
    """Raises SearchError when the budget runs out."""
    judged = Shape("primal", 2, shape.constraints, pivots=2, outcome=shape.outcome, outline=shape.outline)
    last = [shape.outcome] * (shape.outcome in ("degenerate", "infeasible"))
    edges = min(shape.constraints - len(last), needed_rows.ROOM[2])
    roles = ["idle"] * (shape.constraints - len(last) - edges) + last
    for _ in range(IN_OUTLINE * max(shape.constraints - 2, 1) if shape.outline else TRIES):
        closely = shape.thorough and stream.chance(2, 3)
        offers = regions.offers(shape.outline, stream, closely=closely) if shape.outline else [[]] * shape.constraints
        if shape.outline and not all(offers):
            continue
        found = (
            regions.among(offers[:edges], shape.denominator, stream)
            if shape.outline
            else regions.by_cuts(edges, shape, stream)
        )
        for halves in found:
            if not _suits(halves, shape) or not (goal := _objective(halves, shape, stream)):
                continue
            added = (
                _add(halves, role, goal, offer, judged, stream)
                for role, offer in zip(roles, offers[edges:], strict=True)
            )
            if all(added) and _is_dense(halves[2:]):
                drawn = Problem.of(shape.sense, goal[0], map(_row, stream.shuffled(halves[2:])))
                if has_the_look(judged, drawn):
                    return drawn
    raise SearchError.saying("found no such problem on the grid; try fewer `constraints`")


def _suits(halves: Sequence[Half], shape: PolygonShape) -> bool:
    endless = bool(regions.rays_of(halves))
    if shape.outcome != "infeasible" and shape.endless not in (None, endless):
        return False
    # An edge without an end must be seen to run on.
    return (
        not endless
        or shape.outcome == "infeasible"
        or all(max(x, y) <= (regions.SIDE - 1) * d for (x, y, d), _, _ in regions.corners_of(halves))
    )


def _objective(halves: Sequence[Half], shape: PolygonShape, stream: Stream) -> tuple[Pair, Corner] | None:
    """Costs that give the outcome, and the best vertex."""
    sign = 1 if shape.sense == "max" else -1
    corners, rays = regions.corners_of(halves), regions.rays_of(halves)
    for _ in range(12 if rays or shape.outcome != "unbounded" else 0):
        if shape.outcome == "alternative":
            a, b, _ = stream.choice(halves[2:])
            factor = sign * stream.between(1 if shape.outline else 2, 4)
            p, q = factor * a, factor * b
            if not (p and q and 0 < max(p, q) <= 12 and min(p, q) >= -12):
                continue
            if shape.outline and not lie_in(shape.outline.costs, (p, q)):
                continue
        else:
            p, q = drawn_from(shape.outline.costs, stream) if shape.outline else stream.choice(_COSTS)
        growth = max((sign * (p * x + q * y) for x, y in rays), default=-1)
        has_the_end = (growth > 0) == (shape.outcome == "unbounded") and shape.ray in (None, growth == 0)
        if not (has_the_end or shape.outcome == "infeasible"):
            continue
        if shape.outcome != "alternative" and regions.is_parallel((p, q), halves):
            continue
        # Equal quotients of integers give equal floats.
        values = [sign * (p * x + q * y) / d for (x, y, d), _, _ in corners]
        best, first_line, _ = corners[values.index(max(values))]
        if shape.outcome == "infeasible":
            return (p, q), best
        if shape.denominator > 1 and (best[2] == 1 if growth <= 0 else all(c[2] == 1 for c, _, _ in corners)):
            continue
        # Mostly the optimum should take two equations to find, and it is never the origin.
        on_axis = first_line < 2 and shape.outcome in ("optimal", "degenerate") and shape.constraints > 2
        if growth > 0 or (best[:2] != (0, 0) and (not on_axis or stream.chance(1, 12))):
            return (p, q), best
    return None


def _add(
    halves: list[Half], role: str, goal: tuple[Pair, Corner], offer: Sequence[Half], judged: Shape, stream: Stream
) -> bool:
    """Append a line that is `idle`, touches the region in the best vertex only, or shuts the whole region out."""
    (costs, best), side = goal, -1 if role == "infeasible" else 1
    corners, rays = [corner for corner, _, _ in regions.corners_of(halves)], regions.rays_of(halves)
    # In whole numbers, as fractions are slow.
    scale = lcm(*(d for _, _, d in corners))
    *points, (u, v) = [(x * scale // d, y * scale // d) for x, y, d in (*corners, best)]

    @cache
    def places(a: int, b: int) -> Sequence[int]:
        """The right-hand sides that a line with this normal may have."""
        a, b = side * a, side * b
        if any(a * x + b * y >= 0 for x, y in rays) or regions.is_parallel((a, b), [*halves[2:], (*costs, 0)]):
            return ()
        top, size = max(a * x + b * y for x, y in points), max(abs(a), abs(b))
        is_touch = top == a * u + b * v and top % scale == 0 and a * b != 0
        gaps = range(is_touch) if role == "degenerate" else range(size, size * 5 // 2 + 1)
        least = -(-top // scale)
        return [side * (least + gap) for gap in gaps]

    normals = (stream.choice(regions.NORMALS) for _ in range(0 if offer else _LINES))
    drawn = ((a, b, stream.choice(places(a, b))) for a, b in normals if places(a, b))
    for half in chain(stream.shuffled((a, b, c) for a, b, c in offer if c in places(a, b)), drawn):
        system = needed_rows.System([([p, q], "<=", r) for p, q, r in (*halves[2:], half)])
        if regions.is_drawable(half) and needed_rows.keeps(judged, system):
            halves.append(half)
            return True
    return False


def _is_dense(halves: Sequence[Half]) -> bool:
    return 3 * sum(not a * b for a, b, _ in halves) <= len(halves) + 1


def _row(half: Half) -> tuple[Pair, Relation, int]:
    a, b, c = half
    return ((a, b), "<=", c) if c > 0 else ((-a, -b), ">=", -c)
