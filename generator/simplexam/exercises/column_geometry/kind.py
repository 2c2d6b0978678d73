"""The simplex method drawn in the plane of the columns."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import combinations, islice, permutations
from typing import Self

from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.column_geometry import key, search
from simplexam.exercises.column_geometry.key import point_name
from simplexam.exercises.column_geometry.solve import Columns, Move, Segment, check_moves
from simplexam.exercises.exercise import Exercise, LinearExercise, linear
from simplexam.exercises.kind import Kind, patiently
from simplexam.exercises.shared import pivoting
from simplexam.exercises.shared.shapes import plain_shape
from simplexam.exercises.steps import Blank, Drawing, Numbers, Step, numbers
from simplexam.explain.conclusion import optima_in_brief
from simplexam.explain.pictures.axes import paper
from simplexam.explain.pictures.canvas import why_illegible
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols
from simplexam.model.errors import InputError, SearchError, require
from simplexam.model.order import RULES, Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.simplex.methods import solve
from simplexam.simplex.optimal_set import OptimalSet, check_same, optimal_set
from simplexam.simplex.trace import Settings, Trace

MAX_PIVOTS = 3
MAX_POINTS = 10
# How many problems in a row may be passed over because their labels find no room.
PATIENCE = 100
LOOK_ALIKES = 12


@dataclass(frozen=True)
class SegmentWalk(LinearExercise):
    """The simplex method as a walk from segment to segment. `start` is the first basis."""

    start: Segment
    space = 6.0

    @cached_property
    def columns(self) -> Columns:
        return Columns.of(self.problem)

    @cached_property
    def moves(self) -> tuple[Move, ...]:
        rule = self.trace.settings.rule
        require(_misfit(self.problem) is None and rule in KIND.rules, "the problem suits the geometry of columns")
        require(self.columns.crosses(self.start), "the first segment crosses the line")
        moves = tuple(self.columns.walk(self.start, rule))
        check_moves(self.trace, moves)
        return moves

    @cached_property
    def best(self) -> OptimalSet:
        """The solutions of all segments that lie in the last line, the last basis first."""
        last, columns = self.moves[-1].ends, self.columns
        crossing = filter(columns.crosses, permutations(columns.level(last), 2))
        best = OptimalSet(tuple(dict.fromkeys(map(columns.solution, (last, *crossing)))), ())
        check_same(best, optimal_set(self.trace))
        return best

    def wording(self, style: Style) -> Text:
        say, rule = style.topic("column-geometry.task"), f"{self.trace.settings.rule}.{self.problem.sense}"
        return passage(
            say("draw", segment=key.segment_name(self.start)), say(rule), pivoting.tie_rule("index", style), say("goal")
        )

    def paper(self, style: Style) -> list[Block]:
        return [paper(key.window(self.columns, 1), key.AXES, style).figure()]

    def solution(self, style: Style) -> list[Block]:
        return key.tell(self.problem, self.moves, self.best, self.trace.settings.rule, style)

    def answer(self) -> Json:
        return {
            **pivoting.optimal_answer(self.problem, self.best),
            "bases": [[j + 1 for j in move.ends] for move in self.moves],
            "values": [str(self.columns.value(move.ends)) for move in self.moves],
            "pivots": [[enters + 1, leaves + 1] for enters, leaves in self._pivots()],
        }

    def brief(self, style: Style) -> Text:
        path = Math(r" \to ".join(key.segment_name(move.ends).tex for move in self.moves))
        return joined("; ", [path, optima_in_brief(self.problem, self.best, style)])

    def steps(self, style: Style) -> list[Step]:
        z = Symbols(self.problem, style.notation).objective

        def basis(move: Move) -> tuple[Numbers, Numbers, Drawing]:
            """The weights, the value, and a look at each other point."""
            weights = numbers("x_B", map(self.columns.solution(move.ends).__getitem__, move.ends))
            return weights, numbers(z, [self.columns.value(move.ends)]), Drawing(self.problem.n - 2)

        first = Blank(style.say("column-geometry.question", z=Math(z)), self.columns.value(self.moves[0].ends))
        steps = [Step(style.say("column-geometry.award"), 3, basis(self.moves[0]), (first,))]
        for k, (j, i) in enumerate(self._pivots(), 1):
            name = style.say("task.award.pivot", number=k, enters=point_name(j), leaves=point_name(i))
            steps.append(Step(name, 2, basis(self.moves[k])))
        # The task promises an optimum, so the choice among verdicts is left out.
        end = pivoting.conclusion(self.trace, style)
        return [*steps, end._replace(asked=end.asked[1:])]

    def data(self) -> Json:
        return {"start": [j + 1 for j in self.start]}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        left, right = (range(1, trace.problem.n + 1).index(number) for number in data["start"])
        exercise = cls(kind, trace, (left, right))
        exercise.answer()  # Refuses a problem or a start that has no walk to draw.
        require(not _illegibility(trace.problem, exercise.start, trace.settings.rule), "the picture is legible")
        return exercise

    def _pivots(self) -> list[tuple[int, int]]:
        return [
            (move.enters, move.leaves) for move in self.moves if move.enters is not None and move.leaves is not None
        ]


class ColumnGeometry(Kind):
    name = "column-geometry"
    summary = "Columns as points, bases as segments, and the pivots drawn"
    exercise = SegmentWalk
    outcomes = ("optimal", "degenerate", "alternative")
    # Weights that add up to 1 are fractions.
    levels = ("nice", "fractions")
    rules = ("dantzig", "bland", "greatest")
    variables = range(4, 9)
    constraints = range(2, 3)
    size = (6, 2)
    takes = frozenset({"pivots"})

    def resolve(self, order: Order) -> Order:
        if (order.numbers or "").strip().lower() == "integer":
            raise InputError.saying(f"`numbers=integer`: in the kind {self.name} two weights add up to 1; use nice")
        order = super().resolve(order)
        if order.ties == "row" and order.outcome == "degenerate":
            raise InputError.saying("`ties=row`: a picture has no rows, so a tie goes to the smallest index")
        spare = (order.variables or 6) - 2 - (order.outcome == "alternative")
        pivots = min(2, spare) if order.pivots is None else order.pivots
        if not 1 <= pivots <= MAX_PIVOTS:
            raise InputError(f"the kind {self.name} takes 1 to {MAX_PIVOTS}, not {pivots}", "pivots")
        if pivots == MAX_PIVOTS and order.rule == "greatest":
            raise InputError.saying(
                f"`pivots={pivots}`: on so small a grid `rule=greatest` is done sooner; ask for 1 or 2"
            )
        if pivots > spare:
            needed = (order.variables or 6) + pivots - spare
            raise InputError.saying(
                f"`pivots={pivots}`: each pivot brings in a new point, so `variables` must be {needed} or more"
            )
        return replace(order, pivots=pivots)

    def draws(self, order: Order, stream: Stream) -> Iterator[SegmentWalk]:
        shape, rule = plain_shape(order), str(order.rule)
        drawn = iter(partial(search.problem, shape, stream), None)
        for problem, start in patiently(drawn, lambda found: not _illegibility(*found, rule), PATIENCE):
            yield self._exercise(problem, start, rule)
        raise SearchError.saying("found no points whose picture is legible; try fewer `variables`")

    def alike(self, order: Order, model: Exercise, stream: Stream) -> Iterator[SegmentWalk]:
        """All numbers are positive and on the grid, so only the height of the points could tell."""
        height = sum(linear(model).problem.objective, Fraction(0))
        drawn = islice(self.draws(order, stream), LOOK_ALIKES)
        return (
            exercise for exercise in drawn if 2 * abs(sum(exercise.problem.objective, -height)) <= exercise.problem.n
        )

    def adopt(self, problem: Problem, order: Order) -> SegmentWalk:
        rule = self.offered("rule", order.rule, RULES, self.rules)
        if len(problem.constraints) == 2 and not _is_convexity(problem):
            problem = replace(problem, constraints=problem.constraints[::-1])
        if misfit := _misfit(problem):
            self.refuse_problem(misfit)
        columns = Columns.of(problem)
        pairs = [ends for i, k in combinations(range(problem.n), 2) for ends in ((i, k), (k, i))]
        if not (starts := list(filter(columns.crosses, pairs))):
            raise InputError(
                f"the kind {self.name} needs a first basis, and no segment crosses the line a = {columns.b}"
            )
        # The worst segment leaves the most to do.
        start = min(starts, key=lambda ends: columns.sign * columns.value(ends))
        if reason := _illegibility(problem, start, rule):
            raise InputError(f"the kind {self.name} cannot draw this problem legibly: {reason}")
        return self._exercise(problem, start, rule)

    def _exercise(self, problem: Problem, start: Segment, rule: str) -> SegmentWalk:
        return SegmentWalk(self.name, solve(problem, Settings("two-phase", rule)), start)


def _is_convexity(problem: Problem) -> bool:
    return {*problem.constraints[1].coefficients, problem.constraints[1].rhs} == {1}


def _misfit(problem: Problem) -> str | None:
    if [row.relation for row in problem.constraints] != ["=", "="] or not _is_convexity(problem):
        return "it needs two equations, one of which says that the variables add up to 1"
    if not problem.is_non_negative:
        return "every variable must be non-negative and have no other bound"
    if not 3 <= problem.n <= MAX_POINTS:
        return f"it needs 3 to {MAX_POINTS} variables and has {problem.n}"
    return "the objective is a height in the picture, so it can have no constant" if problem.constant else None


def _illegibility(problem: Problem, start: Segment, rule: str) -> str | None:
    columns = Columns.of(problem)
    return why_illegible(lambda: key.pictures(columns, list(columns.walk(start, rule)), Style("cs")))


KIND = ColumnGeometry()
