"""`task=general`: a guessing game on n places round a circle, solved for every n by its symmetry."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, formula, listed
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.game import stories
from simplexam.exercises.game.exercise import PencilTask, square_sizes
from simplexam.exercises.game.solve import Equilibrium, Game, Payoffs
from simplexam.exercises.game.tasks.rules import matrix_step
from simplexam.exercises.steps import Blank, Step, numbers
from simplexam.explain.style import Style, Topic, prose
from simplexam.model.errors import require, verify
from simplexam.model.numbers import vector
from simplexam.model.serial import Json
from simplexam.model.stream import Stream

# The size at which Moodle asks for the general formula's value.
_ASKED = 25
# The most places at which a game may still favour the row player. The check builds that matrix.
_MOST = 24


class CircleGuessing(NamedTuple):
    """What a guess wins if it is right, and if it is one place short; and what any other guess costs."""

    hit: int
    near: int
    fine: int

    def payoffs(self, n: int) -> Payoffs:
        return [[{0: self.hit, 1: self.near}.get((j - i) % n, -self.fine) for j in range(n)] for i in range(n)]

    @property
    def surplus(self) -> int:
        """Any line adds up to this, less n fines."""
        return self.hit + self.near + 2 * self.fine

    @property
    def last_favourable(self) -> int:
        return (self.surplus - 1) // self.fine

    def solved(self, n: int) -> Equilibrium:
        uniform = (Fraction(1, n),) * n
        return Equilibrium(uniform, uniform, Fraction(self.surplus, n) - self.fine)


@dataclass(frozen=True)
class GameOfAnySize(PencilTask):
    story: CircleGuessing
    task = "general"
    sizes = square_sizes(3, 5, 4)
    space = 11.0

    @classmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self | None:
        story = CircleGuessing(stream.between(3, 20), stream.between(1, 9), stream.between(1, 9))
        fits = story.near < story.hit and 3 <= story.last_favourable <= _MOST
        return cls.on(story.payoffs(n), story) if fits else None

    def check_data(self) -> None:
        super().check_data()
        require(Game.of(self.story.payoffs(self.game.size[0])) == self.game, "the payoffs follow from the rules")
        require(3 <= self.story.last_favourable <= _MOST, "the advantage changes sides at a small size")

    def found(self) -> Equilibrium:
        return self.story.solved(self.game.size[0])

    @cached_property
    def last(self) -> int:
        """The largest n that favours the row player, once the formula is proved on both sides of it."""
        story, last = self.story, self.story.last_favourable
        before, after = (Game.of(story.payoffs(n)).proved(story.solved(n)).value for n in (last, last + 1))
        verify(before > 0 >= after, "the advantage changes sides")
        return last

    def given(self, style: Style) -> list[Block]:
        return [prose(self._say(style)("rules"))]

    def wording(self, style: Style) -> Text:
        return self._say(style)("task")

    def solution(self, style: Style) -> list[Block]:
        value, (hit, near, fine), say = self.equilibrium.value, self.story, self._say(style)
        average = rf"\frac{{{hit} + {near} - {maths.term(fine, '(n - 2)')}}}{{n}} = {self._formula}"
        threshold = Fraction(self.story.surplus, fine)
        result = listed(r"p = q = \left(\frac{1}{n},\, \dots,\, \frac{1}{n}\right)", f"v = {self._formula}")
        return [
            Keep((prose(say("matrix")), self.matrix())),
            Keep((prose(say("symmetry")), formula(average))),
            prose(say("optimal"), say("sign", threshold=threshold)),
            Boxed((prose(say("result")), result, prose(say("cases", value=value, last=self.last)))),
        ]

    def answer(self) -> Json:
        general = {"over_n": str(self.story.surplus), "constant": str(-self.story.fine)}
        return super().answer() | {"general_value": general, "last_favourable": self.last}

    def brief(self, style: Style) -> Text:
        uniform, general = Math(r"p_{i} = q_{i} = \frac{1}{n}"), Math(f"v = {self._formula}")
        return joined("; ", [uniform, general, self._say(style)("brief", value=self.equilibrium.value, last=self.last)])

    def steps(self, style: Style) -> list[Step]:
        story, say, value = self.story, self._say(style), self.equilibrium.value
        asked = tuple(Blank(say("question.value", n=n), story.solved(n).value) for n in (self.game.size[0], _ASKED))
        last = Fraction(story.last_favourable)
        return [
            matrix_step(self.game, style),
            Step(say("award.symmetry"), 3),
            Step(say("award.value"), 2, (numbers("v", vector([story.surplus, story.fine, value])),), asked),
            Step(say("award.sign"), 2, (numbers("n", [last]),), (Blank(say("question.last"), last),)),
        ]

    def data(self) -> Json:
        return super().data() | {"story": self.story._asdict()}

    @classmethod
    def own_fields(cls, data: Json) -> tuple[CircleGuessing]:
        return (CircleGuessing(*stories.amounts([data["story"][name] for name in CircleGuessing._fields])),)

    @property
    def _formula(self) -> str:
        return rf"\frac{{{self.story.surplus}}}{{n}} - {self.story.fine}"

    def _say(self, style: Style) -> Topic:
        return style.topic("game-rules.general", size=self.game.size[0], **self.story._asdict())
