"""What all the tasks on a game share: the payoffs, their programme, the record, and the steps to a solution."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, formula
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.game import key
from simplexam.exercises.game.solve import OPPONENT, Equilibrium, Game, Payoffs, canonical
from simplexam.exercises.steps import Blank, Numbers, Step, numbers
from simplexam.explain.style import Style, prose
from simplexam.model.errors import require
from simplexam.model.numbers import parse_vector, strings
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Trace

# Rows and columns.
GameSize = tuple[int, int]


class GameSizes(NamedTuple):
    """The sizes that a task takes, the usual one, and how an error words them."""

    allowed: list[GameSize]
    usual: GameSize
    words: str


def any_sizes(most: int, usual: GameSize) -> GameSizes:
    sides = range(2, most + 1)
    return GameSizes([(m, n) for m in sides for n in sides], usual, f"2 to {most} rows and columns")


def square_sizes(least: int, most: int, usual: int) -> GameSizes:
    words = f"a square matrix of {least} to {most} rows"
    return GameSizes([(n, n) for n in range(least, most + 1)], (usual, usual), words)


def narrow_sizes(most: int, usual: GameSize) -> GameSizes:
    allowed = [(2, 2), *(size for n in range(3, most + 1) for size in ((2, n), (n, 2)))]
    return GameSizes(allowed, usual, f"2 rows and 2 to {most} columns, or the other way round")


@dataclass(frozen=True)
class GameTask(LinearExercise):
    """By default the task ends with the value and both strategies, which a subclass has `found` in its own way."""

    game: Game
    task: ClassVar[str]
    sizes: ClassVar[GameSizes]

    @property
    def programme(self) -> Problem:
        return self.game.programme()

    def check_data(self) -> None:
        require(self.programme == self.problem, "the programme belongs to the game")
        require(self.game.size in self.sizes.allowed, self.sizes.words)

    @cached_property
    def by_simplex(self) -> Equilibrium:
        self.check_data()
        return self.game.equilibrium(self.trace.optimum)

    def found(self) -> Equilibrium:
        return self.by_simplex

    @cached_property
    def equilibrium(self) -> Equilibrium:
        self.check_data()
        return self.game.proved(self.found())

    def letters(self, style: Style) -> tuple[str, str]:
        """The names of the row and the column player's strategies."""
        return "p", "q"

    def matrix(self) -> Block:
        return formula(f"A = {maths.matrix(self.game.payoffs)}")

    def given(self, style: Style) -> list[Block]:
        return [style.paragraph("game.task.given"), self.matrix()]

    def wording(self, style: Style) -> Text:
        return style.say(f"game-tasks.{self.task}.task")

    def statement(self, style: Style) -> list[Block]:
        return [Keep((*self.given(style), prose(self.wording(style))))]

    def answer(self) -> Json:
        return self.equilibrium.to_json()

    def brief(self, style: Style) -> Text:
        return joined("; ", key.results(self.equilibrium, *self.letters(style)))

    def strategy_step(self, side: str, style: Style) -> Step:
        (p, q), say = self.letters(style), style.topic("game")
        letter, shares = p if side == "row" else q, self.equilibrium.of(side)
        asked = tuple(Blank(say(f"question.{side}", number=k), share) for k, share in enumerate(shares, 1))
        return Step(say("award.strategy", name=Math(letter)), 1, (Numbers(letter, shares),), asked)

    def value_step(self, name: Text, style: Style) -> Step:
        value = self.equilibrium.value
        return Step(name, 1, (numbers("v", [value]),), (Blank(style.say("game.question.value"), value),))

    def data(self) -> Json:
        return {"payoffs": list(map(strings, self.game.payoffs)), "shift": str(self.game.shift)}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        return cls(kind, trace, Game(tuple(map(parse_vector, data["payoffs"]))), *cls.own_fields(data))

    @classmethod
    def own_fields(cls, data: Json) -> tuple[Any, ...]:
        """The fields that a subclass adds, from a record."""
        return ()


@dataclass(frozen=True)
class PencilTask(GameTask):
    """A task without tableaux. The student never sees its programme solved."""

    @classmethod
    @abstractmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self | None:
        """One try at a game of m rows and n columns."""

    @classmethod
    def on(cls, payoffs: Payoffs, *fields: Any) -> Self:
        game = Game.of(payoffs)
        return cls("game", solve(game.programme()), game, *fields)

    def solution_steps(self, style: Style, first: str = "row") -> list[Step]:
        value = self.value_step(style.say("game-tasks.award.value"), style)
        return [*(self.strategy_step(side, style)._replace(weight=2) for side in (first, OPPONENT[first])), value]

    def fingerprint(self) -> str:
        return f"{self.task} {canonical(self.game.payoffs)}"

    def data(self) -> Json:
        return {"task": self.task, **super().data()}


def wants_yes(options: Mapping[str, str], stream: Stream) -> bool:
    return stream.chance(1, 2) if options["verdict"] == "any" else options["verdict"] == "yes"
