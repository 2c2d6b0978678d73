"""`task=programme`: one player's linear programme with the value as a variable, and what it measures."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed
from simplexam.document.text import Math, Text
from simplexam.exercises.game import planting
from simplexam.exercises.game.dominance import has_dominated
from simplexam.exercises.game.exercise import PencilTask, any_sizes
from simplexam.exercises.game.solve import OPPONENT, SIDES, Equilibrium, Game
from simplexam.exercises.steps import Step, numbers, without_zeros
from simplexam.explain.statement import in_a_line, statement
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols
from simplexam.model.problem import FREE, NON_NEGATIVE, Problem, Relation
from simplexam.model.serial import Json, problem_to_json, word_in
from simplexam.model.stream import Stream
from simplexam.simplex.methods import solve


def programme_of(game: Game, player: str) -> Problem:
    """The probabilities and v, with a constraint for each line of the other player."""
    is_row, replies = player == "row", game.lines(OPPONENT[player])
    size = len(replies[0])
    relation: Relation = ">=" if is_row else "<="
    rows: list[tuple[list[Fraction | int], Relation, int]] = [([*line, -1], relation, 0) for line in replies]
    rows.append(([*[1] * size, 0], "=", 1))
    problem = Problem.of("max" if is_row else "min", [0] * size + [1], rows, [*[NON_NEGATIVE] * size, FREE])
    return replace(problem, names=(*(f"{'p' if is_row else 'q'}{k + 1}" for k in range(size)), "v"))


@dataclass(frozen=True)
class PlayersProgramme(PencilTask):
    player: str
    task = "programme"
    sizes = any_sizes(5, (3, 4))
    space = 7.0

    @classmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self | None:

        planted = planting.grown(2, m, n, planting.rivals(Fraction(1, 12), Fraction(4), stream), stream)
        if not planted or has_dominated(planted[0]):
            return None
        game, player = Game.of(planted[0]), stream.choice(SIDES) if options["player"] == "any" else options["player"]
        return cls("game", solve(programme_of(game, player)), game, player)

    @property
    def programme(self) -> Problem:
        return programme_of(self.game, self.player)

    @cached_property
    def by_simplex(self) -> Equilibrium:
        self.check_data()
        return self.game.equilibrium(solve(self.game.programme()).optimum)

    def found(self) -> Equilibrium:
        """The programme's optimum, beside the other player's strategy from the shifted game."""
        (*shares, _), value = self.trace.optimum.x, self.trace.optimum.value
        row, column, _ = self.by_simplex
        if self.player == "row":
            return Equilibrium(tuple(shares), column, value)
        return Equilibrium(row, tuple(shares), value)

    def wording(self, style: Style) -> Text:
        return style.say(f"game-tasks.programme.task.{self.player}")

    def solution(self, style: Style) -> list[Block]:
        say, found = style.topic("game-tasks.programme", self.player), self.equilibrium
        shares = Math(maths.row(found.of(self.player)))
        return [
            prose(say("variables"), say("constraints"), say("free")),
            prose(say("aside", shares=shares, value=found.value)),
            Boxed((*statement(self.problem, style).blocks, prose(say("meaning")))),
        ]

    def answer(self) -> Json:
        return {"player": self.player, "programme": problem_to_json(self.problem), **super().answer()}

    def copyable_answer(self) -> Json:
        return problem_to_json(self.problem)

    def brief(self, style: Style) -> Text:
        # The programme is printed only once its optimum has been shown to solve the game.
        self.answer()
        return in_a_line(self.problem, Symbols(self.problem, style.notation).own)

    def steps(self, style: Style) -> list[Step]:
        say, (*replies, total) = style.topic("game-tasks.programme.award"), self.problem.matrix
        return [
            Step(say("objective")),
            Step(say("replies"), 2, (without_zeros(numbers("A", *replies)),)),
            Step(say("signs"), 1, (without_zeros(numbers("e", total)),)),
            Step(say("meaning")),
        ]

    def fingerprint(self) -> str:
        return f"{self.player} {super().fingerprint()}"

    def data(self) -> Json:
        return super().data() | {"player": self.player}

    @classmethod
    def own_fields(cls, data: Json) -> tuple[str]:
        return (word_in(data, "player", SIDES),)
