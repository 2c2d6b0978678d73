"""`task=symmetric`: a skew-symmetric game has the value 0, and its optimal strategy solves Ap ≤ 0."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Table, cell, formula, listed
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.game.dominance import has_dominated
from simplexam.exercises.game.equalising import are_nice
from simplexam.exercises.game.exercise import PencilTask, square_sizes
from simplexam.exercises.game.planting import LARGEST
from simplexam.exercises.game.solve import Equilibrium, Game, Payoffs, exchanged, support
from simplexam.exercises.steps import Step, numbers, without_zeros
from simplexam.explain.statement import system
from simplexam.explain.style import Style, prose
from simplexam.model.errors import require
from simplexam.model.numbers import ZERO, Vector, primitive, vector
from simplexam.model.stream import Stream


def cycles(payoffs: Payoffs) -> list[Vector]:
    """For any three strategies that beat one another in a ring: the weights that make their three rows zero."""
    found = []
    for i, j, k in combinations(range(len(payoffs)), 3):
        weights = {i: payoffs[j][k], j: payoffs[k][i], k: payoffs[i][j]}
        if min(weights.values()) * max(weights.values()) > 0:
            found.append(primitive(vector(abs(weights.get(line, 0)) for line in range(len(payoffs)))))
    return found


@dataclass(frozen=True)
class SymmetricGame(PencilTask):
    task = "symmetric"
    sizes = square_sizes(3, 5, 4)
    space = 11.0

    @classmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self | None:
        payoffs, largest = [[0] * n for _ in range(n)], LARGEST if n == 3 else 6
        for i, j in combinations(range(n), 2):
            payoffs[i][j] = stream.between(1, largest) * stream.choice((1, -1))
            payoffs[j][i] = -payoffs[i][j]
        if has_dominated(payoffs):
            return None
        for weights in cycles(payoffs):
            losses = Game.of(payoffs).losses(weights)
            if sum(loss < 0 for loss in losses) == n - 3 and are_nice([int(w) for w in weights if w]):
                return cls.on(payoffs)
        return None

    @cached_property
    def candidates(self) -> list[Vector]:
        payoffs = self.game.whole
        require(exchanged(payoffs) == payoffs, "a skew-symmetric matrix")
        require(all(row.count(0) == 1 for row in payoffs), "no zero off the diagonal")
        return cycles(payoffs)

    def found(self) -> Equilibrium:
        solving = [weights for weights in self.candidates if max(self.game.losses(weights)) <= 0]
        require(bool(solving), "an optimal strategy mixes three lines")
        shares = tuple(Fraction(weight, sum(solving[0])) for weight in solving[0])
        require(self.game.is_strict(found := Equilibrium(shares, shares, ZERO)), "one optimal strategy")
        return found

    def solution(self, style: Style) -> list[Block]:
        shares, say, n = self.equilibrium.row, style.topic("game-tasks.symmetric"), len(self.game.payoffs)
        names = [maths.indexed("p", k + 1) for k in range(n)]
        inequalities = system(style, names, [(row, "<=", ZERO) for row in self.game.payoffs])
        head = (style.cell("game-tasks.symmetric.triple"), cell("w"), cell(r"(A w)^{\top}"), cell(r"A w \le 0"))
        table = Table((head, *(self._tried(weights, style) for weights in self.candidates)), "cccc", frozenset({1}))
        unused = [k for k in range(n) if not shares[k]]
        excluded = say("unused", **style.numbering(unused)) if unused else ()
        return [
            prose(say("skew"), say.once("value")),
            Keep((prose(say("system")), *inequalities.blocks, listed(" + ".join(names) + " = 1", r"p \ge 0"))),
            Keep((prose(say.once("cycles"), say("tried")), table)),
            prose(say("scaled"), excluded, say("unique", **style.numbering(support(shares)))),
            Boxed((prose(say("result")), formula(f"p = q = {maths.row(shares)}"))),
        ]

    def brief(self, style: Style) -> Text:
        return joined("; ", [Math("v = 0"), Math(f"p = q = {maths.row(self.equilibrium.row)}")])

    def steps(self, style: Style) -> list[Step]:
        say = style.topic("game-tasks.symmetric.award")
        tried = numbers("w", *(part for weights in self.candidates for part in (weights, self.game.losses(weights))))
        return [
            Step(say("value"), 3),
            Step(say("system"), 1, (without_zeros(numbers("A", *self.game.payoffs)),)),
            Step(say("solving"), 3, (without_zeros(tried),)),
            self.strategy_step("row", style),
            Step(say("unique"), 2),
        ]

    def _tried(self, weights: Vector, style: Style) -> tuple[Cell, ...]:
        losses, lines = self.game.losses(weights), r",\, ".join(str(k + 1) for k in support(weights))
        verdict = style.cell("task.yes" if max(losses) <= 0 else "task.no")
        return cell(lines), cell(maths.row(weights)), cell(maths.row(losses)), verdict
