"""Both optimal mixed strategies and the value of a matrix game, by the simplex method."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, formula
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.game import key, search
from simplexam.exercises.game.solve import Equilibrium, Game
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared import pivoting
from simplexam.exercises.shared.shapes import plain_shape
from simplexam.exercises.steps import Blank, Numbers, Step, numbers
from simplexam.explain.style import Style, prose
from simplexam.model.errors import InputError, one_of, require
from simplexam.model.numbers import Vector, parse_number, strings
from simplexam.model.order import LEVELS, Order
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class GameExercise(LinearExercise):
    game: Game
    space = 16.0

    @cached_property
    def equilibrium(self) -> Equilibrium:
        require(self.game.programme() == self.problem, "the programme belongs to the game")
        require(max(self.game.row_minima) < min(self.game.column_maxima), "the game has no saddle point")
        return self.game.equilibrium(self.trace.optimum)

    def wording(self, style: Style) -> Text:
        say, (p, q) = style.topic("game.task"), map(Math, key.strategy_letters(self.problem, style))
        return joined(" ", [say("goal", p=p, q=q), say("method"), pivoting.instructions(self.trace, style)])

    def statement(self, style: Style) -> list[Block]:
        payoffs = formula(f"A = {maths.matrix(self.game.payoffs)}")
        return [Keep((style.paragraph("game.task.given"), payoffs, prose(self.wording(style))))]

    def solution(self, style: Style) -> list[Block]:
        return key.tell(self.game, self.equilibrium, self.trace, style)

    def answer(self) -> Json:
        row, column, value = self.equilibrium
        return {"value": str(value), "row_strategy": strings(row), "column_strategy": strings(column)}

    def brief(self, style: Style) -> Text:
        return joined("; ", key.results(self.equilibrium, self.problem, style))

    def steps(self, style: Style) -> list[Step]:
        (row, column, value), (p, q) = self.equilibrium, key.strategy_letters(self.problem, style)
        (start, *pivots, _), say = pivoting.steps(self.trace, style), style.topic("game")

        def strategy(side: str, letter: str, shares: Vector) -> Step:
            asked = tuple(Blank(say(f"question.{side}", number=k), share) for k, share in enumerate(shares, 1))
            return Step(say("award.strategy", name=Math(letter)), 1, (Numbers(letter, shares),), asked)

        return [
            Step(say("award.saddle")),
            Step(say("award.programmes"), 1, (numbers(r"\bar{A}", *self.problem.matrix),)),
            Step(say("award.start"), 1, start.written),
            *pivots,
            strategy("column", q, column),
            strategy("row", p, row),
            Step(say("award.value"), 1, (numbers("v", [value]),), (Blank(say("question.value"), value),)),
        ]

    def fingerprint(self) -> str:
        """All costs are equal, so the programme's own fingerprint cannot tell its columns apart."""
        orders = permutations(zip(*self.problem.matrix, strict=True))
        return min(str(sorted(map(strings, zip(*columns, strict=True)))) for columns in orders)

    def data(self) -> Json:
        return {"payoffs": list(map(strings, self.game.payoffs)), "shift": str(self.game.shift)}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        return cls(kind, trace, Game(tuple(tuple(map(parse_number, row)) for row in data["payoffs"])))


class MatrixGame(Kind):
    name = "game"
    summary = "A matrix game without a saddle point: both mixed strategies and the value"
    exercise = GameExercise
    levels = ("fractions",)
    senses = ("max",)
    variables = range(2, 5)
    constraints = range(2, 5)
    takes = frozenset({"pivots"})

    def resolve(self, order: Order) -> Order:
        if (level := one_of("numbers", order.numbers or "fractions", LEVELS)) != "fractions":
            raise InputError.saying(
                f"`numbers={level}` promises whole vertices, but the variables of a game are scaled probabilities "
                "between 0 and 1, and whole pivots with denominators up to 6 would start every game alike; "
                "the kind game offers only fractions, with denominators up to 12: "
                "write that, or leave the option out"
            )
        order = super().resolve(order)
        if order.pivots is not None:
            search.check(plain_shape(order))
        return order

    def for_exam(self, order: Order) -> Order:
        """Fully mixed games are too few for a class, and could be the only ones with the work that the variants get."""
        return replace(order, pivots=order.pivots or search.usual_pivots(plain_shape(order)))

    def draws(self, order: Order, stream: Stream) -> Iterator[GameExercise]:
        for game, trace in search.games(plain_shape(order), stream, exact=order.pivots is not None):
            yield GameExercise(self.name, trace, game)


KIND = MatrixGame()
