"""Matrix games with no saddle point, no dominated strategy and one optimal strategy for each player."""

from collections.abc import Iterator

from simplexam.exercises.game.solve import Game
from simplexam.model.errors import InputError, Message, SearchError
from simplexam.model.numbers import vector
from simplexam.model.stream import Stream
from simplexam.search import needed_rows, promises
from simplexam.search.shape import Shape
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Trace


def usual_pivots(shape: Shape) -> int:
    """With so many there are plenty of games. Under `greatest` hardly any takes more."""
    return max(2, min(shape.constraints, shape.variables) - 1)


def _plan(shape: Shape, exact: bool, stream: Stream) -> tuple[Shape, int]:
    """The shape with its pivots, and how many strategies each player is to mix."""
    side = min(shape.constraints, shape.variables)
    if shape.rule == "greatest":
        # A pivot that adds no strategy takes one back, which this rule hardly ever does.
        pivots = shape.pivots if exact else stream.between(2, usual_pivots(shape))
        return shape._replace(pivots=pivots), pivots
    if exact:
        # Fully mixed games are few. Were they the typical ones, an exam would ask for their work and run out.
        most = min(shape.pivots, usual_pivots(shape))
        return shape, shape.pivots if shape.pivots == side and stream.chance(1, 5) else stream.between(2, most)
    support = stream.between(2, most := min(3, side))
    return shape._replace(pivots=most if stream.chance(1, 4) else support), support


def check(shape: Shape) -> None:
    side = min(shape.constraints, shape.variables)
    if shape.pivots < 2:
        raise InputError("a game solved in one pivot has a saddle point; ask for at least 2", "pivots")
    if shape.pivots > side:
        raise InputError(
            Message(
                f"a {shape.constraints}×{shape.variables} game is drawn with at most {side}, not {shape.pivots}; "
                "lower `pivots`, or raise `variables` and `constraints`"
            ),
            "pivots",
        )
    if shape.rule == "greatest" and shape.pivots > (usual := usual_pivots(shape)):
        raise InputError(
            Message(
                "under `rule=greatest`, hardly any game of this size with small denominators takes more than "
                f"{usual}; lower `pivots`, or change the rule"
            ),
            "pivots",
        )


def games(ordered: Shape, stream: Stream, *, exact: bool) -> Iterator[tuple[Game, Trace]]:
    """Games without end, each with its solved programme. Their payoffs have both signs.

    Unless the number of pivots is to be `exact`, it varies with the support.
    """
    # NumPy is slow to import, and checking an order does without it.
    from simplexam.exercises.game.payoffs import candidates

    while True:
        shape, support = _plan(ordered, exact, stream)
        for matrix in candidates(shape, support, stream):
            if not (shifts := _balancing_shifts(matrix)):
                continue
            shift = stream.choice(shifts)
            game = Game(tuple(vector(a - shift for a in row) for row in matrix))
            trace = solve(game.programme(), shape.settings)
            if _keeps_promises(shape, trace):
                yield game, trace
                break
        else:
            raise SearchError.saying(
                f"found no {shape.constraints}×{shape.variables} game with `pivots={shape.pivots}` "
                "within the search budget; try `rule=dantzig`, or 3 `variables` and 3 `constraints`"
            )


def _balancing_shifts(matrix: list[list[int]]) -> list[int]:
    """The numbers to take off that give the rarer sign a quarter of the payoffs, or else as many as can be."""
    entries = [a for row in matrix for a in row]
    rarer = {k: min(sum(a < k for a in entries), sum(a > k for a in entries)) for k in range(2, max(entries))}
    enough = min(len(entries) // 4, max(rarer.values(), default=0))
    return [shift for shift, count in rarer.items() if count >= enough]


def _keeps_promises(shape: Shape, trace: Trace) -> bool:
    """All costs are 1, so the first choice by coefficient is a tie. The task says how to break it."""
    (phase,) = trace.phases
    first, *later = phase.steps
    steps = (first._replace(rivals=(first.column,)), *later)
    untied = Trace(trace.form, trace.settings, (phase._replace(steps=steps),), trace.result)
    # With small denominators, four rows have no room to matter against two columns.
    excused = needed_rows.PROMISE if (shape.constraints, shape.variables) == (4, 2) else None
    return all(promise == excused for promise in promises.broken(shape, untied))
