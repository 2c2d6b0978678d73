"""`task=check`: whether two given strategies are an equilibrium, and all the best replies to each."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, formula, listed
from simplexam.document.text import Text, joined
from simplexam.exercises.game import key, planting
from simplexam.exercises.game.dominance import has_dominated
from simplexam.exercises.game.exercise import PencilTask, any_sizes, wants_yes
from simplexam.exercises.game.solve import (
    SIDES,
    Equilibrium,
    Game,
    Payoffs,
    canonical,
    exchanged,
    is_distribution,
    support,
)
from simplexam.exercises.steps import Blank, Numbers, Step, numbers, yes_or_no
from simplexam.explain.style import Style, prose
from simplexam.model.errors import require, verify
from simplexam.model.numbers import ZERO, Vector, dot, parse_vector, strings, unit
from simplexam.model.serial import Json
from simplexam.model.stream import Stream

_TRIES = 30


class BestReplies(NamedTuple):
    """One player's best lines against the other's strategy, and the payoff that they bring."""

    lines: list[int]
    payoff: Fraction


def best_replies(game: Game, row: Vector, column: Vector) -> tuple[BestReplies, BestReplies]:
    losses, gains = game.losses(column), game.gains(row)
    most, least = max(losses), min(gains)
    return (
        BestReplies([i for i, a in enumerate(losses) if a == most], most),
        BestReplies([j for j, a in enumerate(gains) if a == least], least),
    )


@dataclass(frozen=True)
class ClaimedEquilibrium(PencilTask):
    row: Vector
    column: Vector
    task = "check"
    sizes = any_sizes(5, (3, 4))
    space = 8.0

    @classmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self | None:
        """The strategies come first and the verdict second, so their look tells nothing."""
        size = stream.between(2, min(3, m, n))

        planted = planting.grown(size, m, n, planting.rivals(ZERO, Fraction(2), stream), stream)
        if not planted or has_dominated(planted[0]) or not (wrong := _spoilt(*planted, stream)):
            return None
        payoffs, (row, column, _) = planted
        return cls.on(payoffs if wants_yes(options, stream) else wrong, row, column)

    def check_data(self) -> None:
        super().check_data()
        fits = (len(self.row), len(self.column)) == self.game.size
        require(fits and is_distribution(self.row) and is_distribution(self.column), "two mixed strategies")

    @cached_property
    def replies(self) -> tuple[BestReplies, BestReplies]:
        self.check_data()
        m, n = self.game.size
        rows, columns = best_replies(self.game, self.row, self.column)
        tried = (
            (rows, [self._expected(unit(i, m), self.column) for i in range(m)], 1),
            (columns, [self._expected(self.row, unit(j, n)) for j in range(n)], -1),
        )
        for (lines, best), payoffs, sign in tried:
            holds = all(a == best if k in lines else sign * a < sign * best for k, a in enumerate(payoffs))
            verify(holds and bool(lines), "the best replies")
        return rows, columns

    @cached_property
    def payoff(self) -> Fraction:
        return self._expected(self.row, self.column)

    @property
    def holds(self) -> bool:
        return self.replies[0].payoff == self.replies[1].payoff

    def found(self) -> Equilibrium:
        return Equilibrium(self.row, self.column, self.payoff)

    def given(self, style: Style) -> list[Block]:
        claim = f"p = {maths.row(self.row)}", f"q = {maths.row(self.column)}"
        return [*super().given(style), style.paragraph("game-tasks.check.claim"), listed(*claim)]

    def solution(self, style: Style) -> list[Block]:
        rows, columns = self.replies
        say = style.topic("game-tasks.check", payoff=self.payoff, most=rows.payoff, least=columns.payoff)
        pairs = [(share, a) for share, a in zip(self.row, self.game.losses(self.column), strict=True) if share]
        product = rf"p^{{\top}} A q = {maths.products(*zip(*pairs, strict=True))} = {maths.number(self.payoff)}"
        reasons, best = [], []
        for side, (lines, payoff) in zip(SIDES, self.replies, strict=True):
            reasons.append(say(f"{'stays' if payoff == self.payoff else 'leaves'}.{side}", line=lines[0] + 1))
            best.append(say(f"replies.{side}", **style.numbering(lines)))
        return [
            Keep((prose(say("vectors")), key.expectations(self.game, self.found()))),
            Keep((prose(say("payoff")), formula(product))),
            prose(say.once("rule"), *reasons),
            Boxed((prose(say("yes" if self.holds else "no"), *best),)),
        ]

    def answer(self) -> Json:
        rows, columns = self.replies
        return {
            "equilibrium": self.holds,
            "payoff": str(self.payoff),
            "best_rows": [i + 1 for i in rows.lines],
            "best_columns": [j + 1 for j in columns.lines],
            "lower": str(columns.payoff),
            "upper": str(rows.payoff),
        } | (super().answer() if self.holds else {})

    def brief(self, style: Style) -> Text:
        say = style.topic("game-tasks.check.brief", payoff=self.payoff)
        return say("yes" if self.holds else "no", replies=joined("; ", self._named(style)))

    def steps(self, style: Style) -> list[Step]:
        say, steps = style.topic("game-tasks.check"), []
        vectors = Numbers("A q", self.game.losses(self.column)), Numbers(r"p^{\top} A", self.game.gains(self.row))
        for side, vector, (lines, best) in zip(SIDES, vectors, self.replies, strict=True):
            places = range(len(vector.values))
            which = (yes_or_no(say(f"question.is_best.{side}", line=k + 1), style, k in lines) for k in places)
            steps.append(Step(say(f"award.{side}"), 3, (vector,), (Blank(say(f"question.best.{side}"), best), *which)))
        payoff = numbers(r"p^{\top} A q", [self.payoff])
        return [
            *steps,
            Step(say("award.payoff"), 1, (payoff,), (Blank(say("question.payoff"), self.payoff),)),
            Step(say("award.verdict"), 3, (), (yes_or_no(say("question.verdict"), style, self.holds),)),
        ]

    def fingerprint(self) -> str:
        rows = zip(self.row, self.game.payoffs, strict=True)
        return canonical([f"{p} {q} {a}" for q, a in zip(self.column, row, strict=True)] for p, row in rows)

    def data(self) -> Json:
        return super().data() | {"row_strategy": strings(self.row), "column_strategy": strings(self.column)}

    @classmethod
    def own_fields(cls, data: Json) -> tuple[Vector, Vector]:
        return parse_vector(data["row_strategy"]), parse_vector(data["column_strategy"])

    def _expected(self, row: Vector, column: Vector) -> Fraction:
        return dot((p * q for p in row for q in column), (a for line in self.game.payoffs for a in line))

    def _named(self, style: Style) -> list[Text]:
        return [key.lines_named(side, best.lines, style) for side, best in zip(SIDES, self.replies, strict=True)]


def _spoilt(payoffs: Payoffs, found: Equilibrium, stream: Stream) -> Payoffs | None:
    """The game with one line changed, so that the equilibrium is lost and the expected payoff stays as simple."""
    low, high = min(map(min, payoffs)), max(map(max, payoffs))
    for _ in range(_TRIES):
        if stream.chance(1, 2):
            changed = _with_another_row(payoffs, found.row, found.column, stream)
        else:
            changed = exchanged(_with_another_row(exchanged(payoffs), found.column, found.row, stream))
        if low <= min(map(min, changed)) and max(map(max, changed)) <= high and not has_dominated(changed):
            rows, columns = best_replies(Game.of(changed), found.row, found.column)
            if rows.payoff != columns.payoff:
                return changed
    return None


def _with_another_row(payoffs: Payoffs, own: Vector, other: Vector, stream: Stream) -> Payoffs:
    """An unused row may come to earn more. A row in use earns the same, but spreads it otherwise over two columns."""
    changed, i = [list(row) for row in payoffs], stream.below(len(own))
    j, k, *_ = stream.shuffled(support(other))
    if own[i]:
        less, more = (other[j] / other[k]).as_integer_ratio()
        changed[i][j] += more
        changed[i][k] -= less
    else:
        changed[i][j] += stream.between(1, 4)
    return changed
