"""`task=graphical`: a game of two rows or two columns, solved from a picture."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, formula, listed
from simplexam.document.text import Math, Text
from simplexam.exercises.game import envelope, key, planting
from simplexam.exercises.game.dominance import has_dominated
from simplexam.exercises.game.envelope import Envelope
from simplexam.exercises.game.equalising import equaliser
from simplexam.exercises.game.exercise import PencilTask, narrow_sizes
from simplexam.exercises.game.solve import OPPONENT, Equilibrium
from simplexam.exercises.steps import Drawing, Step, numbers
from simplexam.explain.style import Style, prose
from simplexam.model.errors import require, verify
from simplexam.model.numbers import vector
from simplexam.model.stream import Stream

# What a pencil can tell apart: the other segments from the best point, in payoff, and two corners, in probability.
_CLEAR, _APART = Fraction(1, 2), Fraction(1, 10)


@dataclass(frozen=True)
class PicturedGame(PencilTask):
    task = "graphical"
    sizes = narrow_sizes(6, (2, 4))
    space = 6.0

    @classmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self | None:

        if not (planted := planting.grown(2, m, n, planting.rivals(_CLEAR, Fraction(4), stream), stream)):
            return None
        shape = Envelope.of(planted[0])
        # On a nearly level segment, both ends look like the best point.
        if any(abs(shape.lines[k][0] - shape.lines[k][1]) < 2 for k in shape.through(*shape.best())):
            return None
        corners = [x for x, _ in shape.corners()]
        # With a third segment on the envelope there is a wrong corner to choose.
        fits = len(corners) > min(3, max(m, n)) and all(b - a >= _APART for a, b in pairwise(corners))
        return cls.on(planted[0]) if fits else None

    @cached_property
    def envelope(self) -> Envelope:
        payoffs = self.game.whole
        require(not has_dominated(payoffs), "no strategy is dominated")
        require(max(map(max, payoffs)) - min(map(min, payoffs)) <= envelope.MAX_SPAN, "the picture is legible")
        return Envelope.of(payoffs)

    @cached_property
    def used(self) -> tuple[list[int], list[int]]:
        """The rows and the columns."""
        lines = self.envelope.through(*self.envelope.best())
        require(len(lines) == 2, "two segments meet at the best point")
        return ([0, 1], lines) if self.envelope.side == "row" else (lines, [0, 1])

    def found(self) -> Equilibrium:
        weights = equaliser(self.game.whole, *self.used)
        require(weights.mixes == 2, "one optimal strategy for each player")
        found = weights.normalised()
        verify(self.envelope.best() == (found.of(self.envelope.side)[0], found.value), "the picture shows the optimum")
        return found

    def wording(self, style: Style) -> Text:
        return style.say(f"game-tasks.graphical.task.{self.envelope.side}")

    def paper(self, style: Style) -> list[Block]:
        return [envelope.paper(self.envelope, style)[1].figure()]

    def solution(self, style: Style) -> list[Block]:
        found, shape, (x, value) = self.equilibrium, self.envelope, self.envelope.best()
        other = OPPONENT[shape.side]
        say, meeting = style.topic("game-tasks.graphical", shape.side), shape.through(x, value)
        names = [maths.indexed("g", k + 1) for k in range(len(shape.lines))]
        sums = [maths.linear([(second, ""), (first - second, shape.variable)]) for first, second in shape.lines]
        one, two = meeting
        solved = f"{shape.variable} = {maths.number(x)},", f"v = {maths.number(value)}"
        crossing = formula(f"{sums[one]} = {sums[two]}", r"\Rightarrow", *solved)
        letter, shares = "q" if other == "column" else "p", found.of(other)
        reply = formula(
            r",\quad ".join(key.equations(self.game.whole, other, *self.used)),
            r"\Rightarrow",
            r",\quad ".join(f"{maths.indexed(letter, k + 1)} = {maths.number(shares[k])}" for k in meeting),
        )
        return [
            Keep((prose(say("lines")), listed(*(f"{g} = {total}" for g, total in zip(names, sums, strict=True))))),
            Keep((prose(say("envelope")), envelope.picture(shape, names, style))),
            Keep((prose(say("best", one=Math(names[one]), two=Math(names[two]))), crossing)),
            Keep((prose(say("reply", **style.numbering(meeting))), reply)),
            key.check(self.game, found, style),
            key.conclusion(found, style),
        ]

    def steps(self, style: Style) -> list[Step]:
        shape, say = self.envelope, style.topic("game-tasks.graphical.award")
        sums = numbers("g", *(vector([second, first - second]) for first, second in shape.lines))
        return [
            Step(say("lines"), 3, (sums, Drawing(len(shape.lines)))),
            Step(say("envelope"), 2, (Drawing(len(shape.corners())),)),
            *self.solution_steps(style, shape.side),
        ]
