"""`task=reduce` and `task=equations`: discard what is dominated, and solve the rest from its equations."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Keep, Table, cell, listed
from simplexam.document.text import Text
from simplexam.exercises.game import dominance, key, planting
from simplexam.exercises.game.dominance import Discard, GameReduction
from simplexam.exercises.game.equalising import equaliser
from simplexam.exercises.game.exercise import GameSizes, PencilTask, square_sizes
from simplexam.exercises.game.solve import SIDES, Equilibrium, Game, part
from simplexam.exercises.steps import Step, numbers
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import equals
from simplexam.model.errors import require
from simplexam.model.numbers import Vector
from simplexam.model.serial import Json
from simplexam.model.stream import Stream


@dataclass(frozen=True)
class GameByHand(PencilTask):
    """A game that dominance leaves square, with every remaining line in use."""

    discards_weight: ClassVar[int] = 1
    # Whether a mixture of two lines may beat a third.
    mixtures = True

    @cached_property
    def reduction(self) -> GameReduction:
        return dominance.reduction(self.game.whole, mixtures=self.mixtures)

    def found(self) -> Equilibrium:
        discards, rows, columns = self.reduction
        for discard in discards:
            discard.check(self.game)
        require(len(rows) == len(columns) > 1, "dominance leaves a square game")
        weights = equaliser(self.game.whole, rows, columns)
        require(weights.mixes == len(rows), "every remaining strategy is in use")
        require(self.game.is_strict(found := weights.normalised()), "one optimal strategy for each player")
        return found

    def solution(self, style: Style) -> list[Block]:
        found, discards = self.equilibrium, self.reduction.discards
        check = [key.check(self.game, found, style)] if discards else []
        return [*self._reduced(style), *self._equalised(style), *check, key.conclusion(found, style)]

    def copyable_answer(self) -> Json:
        return self.equilibrium.to_json()

    def steps(self, style: Style) -> list[Step]:
        (discards, rows, columns), say = self.reduction, style.topic("game-tasks.award")
        square = part(self.game.whole, rows, columns)
        # Each player's equations are written out, and every elimination rewrites them.
        system = (numbers("A", *Game.of(square).payoffs),) * 2 * (len(rows) - 1)
        compared = numbers("A", *(line for discard in discards for line in self._worked_out(discard)))
        steps = [Step(say("discards"), self.discards_weight, (compared,))] if discards else []
        return [*steps, Step(say("equations"), 1, system), *self.solution_steps(style)]

    def _worked_out(self, discard: Discard) -> list[Vector]:
        own, better = discard.compared(self.game)
        return [own, discard.shares, better] if discard.by[1:] else [own]

    def _reduced(self, style: Style) -> list[Block]:
        (discards, rows, columns), say = self.reduction, style.topic("game-tasks.reduce")
        if not discards:
            return []
        reasons = Table(tuple(self._reason(discard, style) for discard in discards), "ll")
        head = (Cell(), *(cell(maths.indexed("q", j + 1)) for j in columns))
        body = ((cell(maths.indexed("p", i + 1)), *(cell(str(self.game.payoffs[i][j])) for j in columns)) for i in rows)
        rest = Table((head, *body), "c" + "r" * len(columns), frozenset({1}), frozenset({1}))
        return [Keep((prose(say.once("rule"), say("order")), reasons)), Keep((prose(say("rest")), rest))]

    def _reason(self, discard: Discard, style: Style) -> tuple[Cell, Cell]:
        side, line, by, shares, left = discard
        own, better = discard.compared(self.game)
        parts = (maths.row(self.game.lines(side)[k][place] for place in left) for k in by)
        mixture = maths.linear(zip(shares, parts, strict=True)) + " = " if by[1:] else ""
        relation = maths.RELATIONS["<=" if side == "row" else ">="]
        words = style.cell(f"game-tasks.reduce.{side}", line=line + 1, **style.numbering(by))
        return words, cell(f"{maths.row(own)} {relation} {mixture}{maths.row(better)}")

    def _equalised(self, style: Style) -> list[Block]:
        (_, rows, columns), found, say = self.reduction, self.equilibrium, style.topic("game-tasks.equations")
        blocks: list[Block] = []
        for side, letter, shares in zip(SIDES, "pq", (found.row, found.column), strict=True):
            system = listed(*key.equations(self.game.whole, side, rows, columns))
            values = (f"{maths.indexed(letter, k)} = {maths.number(a)}" for k, a in enumerate(shares, 1) if a)
            opening = prose(say.once("rule") if side == "row" else (), say(side))
            blocks.append(Keep((opening, system, prose(say("solved")), listed(*values, equals("v", found.value).tex))))
        return [*blocks, prose(say("optimal"))]


@dataclass(frozen=True)
class ReducibleGame(GameByHand):
    """`mixtures` says that the task allows them. A drawn game then needs one."""

    mixtures: bool
    task = "reduce"
    discards_weight = 4
    sizes = GameSizes(
        [(m, n) for m in range(2, 8) for n in range(2, 8) if 5 <= m + n <= 10],
        (4, 3),
        "2 to 7 rows and columns, 5 to 10 of them together",
    )
    space = 11.0

    @classmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self | None:
        extra, mixtures = m + n - 4, options["dominance"] != "pure"
        needed = max(1, (extra + 1) // 3) * mixtures
        maker = planting.dominated(stream.shuffled(k < needed for k in range(extra)), stream)

        if not (planted := planting.grown(2, m, n, maker, stream)):
            return None
        reduction = dominance.reduction(planted[0], mixtures=mixtures)
        fits = len(reduction.discards) == extra and reduction.mixtures == needed
        return cls.on(planted[0], mixtures) if fits else None

    def wording(self, style: Style) -> Text:
        return style.say(f"game-tasks.reduce.task.{'mixtures' if self.mixtures else 'pure'}")

    def answer(self) -> Json:
        discards = [
            {"side": one.side, "line": one.line + 1, "by": [k + 1 for k in one.by], "shares": [*map(str, one.shares)]}
            for one in self.reduction.discards
        ]
        return super().answer() | {"discarded": discards}

    def data(self) -> Json:
        return super().data() | {"mixtures": self.mixtures}

    @classmethod
    def own_fields(cls, data: Json) -> tuple[bool]:
        return (data["mixtures"] is True,)


@dataclass(frozen=True)
class FullyMixedGame(GameByHand):
    task = "equations"
    sizes = square_sizes(2, 3, 3)
    space = 11.0

    @classmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self:
        return cls.on(planting.core(m, stream))

    def check_data(self) -> None:
        super().check_data()
        require(not self.reduction.discards, "no strategy is dominated")
