"""`task=saddle`: the lower and the upper value, and all saddle points if there are any."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import NamedTuple, Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, listed
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.game import key, planting
from simplexam.exercises.game.exercise import PencilTask, any_sizes, wants_yes
from simplexam.exercises.game.solve import Equilibrium, Game, transposed
from simplexam.exercises.steps import Blank, Numbers, Step, numbers
from simplexam.explain.style import Style, prose
from simplexam.model.errors import verify
from simplexam.model.numbers import strings, unit
from simplexam.model.serial import Json
from simplexam.model.stream import Stream


class PurePlay(NamedTuple):
    """What each player secures without mixing, and the saddle points."""

    lower: Fraction
    upper: Fraction
    points: list[tuple[int, int]]


def pure_play(game: Game) -> PurePlay:
    minima, maxima = game.row_minima, game.column_maxima
    points = [(i, j) for i, j in product(*map(range, game.size)) if minima[i] == maxima[j]]
    return PurePlay(max(minima), min(maxima), points)


@dataclass(frozen=True)
class SaddleGame(PencilTask):
    task = "saddle"
    sizes = any_sizes(6, (4, 4))
    space = 5.0

    @classmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self:
        """Without a saddle point the two values lie close, or the spread of the payoffs would tell."""
        gaps, values = (0,) if wants_yes(options, stream) else (1, 2), planting.payoff_range(2, stream)
        while True:
            rows = planting.entries(m, n, values, stream)
            columns = transposed(rows)
            differ = all(len(set(map(tuple, lines))) == len(lines) for lines in (rows, columns))
            if min(map(max, columns)) - max(map(min, rows)) in gaps and differ:
                return cls.on(rows)

    @cached_property
    def pure(self) -> PurePlay:
        value, found, rows = self.by_simplex.value, pure_play(self.game), self.game.payoffs
        columns = self.game.lines("column")
        # The definitions, without the table of extremes: the best payoff that a whole line keeps to.
        lower = max(a for row in rows for a in row if all(a <= b for b in row))
        upper = min(a for column in columns for a in column if all(a >= b for b in column))
        verify(found.lower == lower <= value <= upper == found.upper, "the lower and the upper value")
        cells = product(*map(range, self.game.size))
        stable = [(i, j) for i, j in cells if all(a >= value >= b for a, b in product(rows[i], columns[j]))]
        verify(found.points == stable, "the saddle points are the pure equilibria")
        return found

    def found(self) -> Equilibrium:
        (i, j), (m, n) = self.pure.points[0], self.game.size
        return Equilibrium(unit(i, m), unit(j, n), self.pure.lower)

    def solution(self, style: Style) -> list[Block]:
        lower, upper, points = self.pure
        say = style.topic("game-tasks.saddle", lower=lower, upper=upper)
        table = Keep((prose(say.once("rule"), say("values")), key.extremes(self.game, style, points)))
        if not points:
            return [table, Boxed((prose(say("none")),))]
        rows, columns = (sorted(set(lines)) for lines in zip(*points, strict=True))
        result = say(
            "found",
            count=len(points),
            points=style.listing(self._named()),
            rows=key.lines_named("row", rows, style),
            columns=key.lines_named("column", columns, style),
        )
        return [table, Boxed((prose(result), listed(*(one.tex for one in key.results(self.equilibrium)))))]

    def answer(self) -> Json:
        lower, upper, points = self.pure
        bounds = {"lower": str(lower), "upper": str(upper), "saddle_points": [[i + 1, j + 1] for i, j in points]}
        return bounds | (super().answer() if points else {})

    def copyable_answer(self) -> Json:
        """Without a saddle point the answers alone are few, and an exam that keeps them apart would shun that case."""
        return {"minima": strings(self.game.row_minima), "maxima": strings(self.game.column_maxima)}

    def brief(self, style: Style) -> Text:
        lower, upper, points = self.pure
        say = style.topic("game-tasks.saddle.brief", lower=lower, upper=upper)
        return say("found", count=len(points), points=joined(", ", self._named())) if points else say("none")

    def steps(self, style: Style) -> list[Step]:
        (lower, upper, points), say = self.pure, style.topic("game-tasks.saddle")
        row, column = (Fraction(k + 1) for k in points[0]) if points else (None, None)
        where = Blank(say("question.row"), row), Blank(say("question.column"), column)
        minima = Numbers(r"\min", self.game.row_minima), numbers(r"\underline{v}", [lower])
        maxima = Numbers(r"\max", self.game.column_maxima), numbers(r"\overline{v}", [upper])
        return [
            Step(say("award.lower"), 1, minima, (Blank(say("question.lower"), lower),)),
            Step(say("award.upper"), 1, maxima, (Blank(say("question.upper"), upper),)),
            Step(say("award.points"), 2, (), (Blank(say("question.count"), Fraction(len(points))), *where)),
        ]

    def _named(self) -> list[Math]:
        return [Math(maths.indexed("a", f"{i + 1}{j + 1}")) for i, j in self.pure.points]
