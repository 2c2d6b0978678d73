"""Exercises on a problem and its dual with one optimum each, of which the sheet gives a part."""

from dataclasses import dataclass
from functools import cached_property

from simplexam.document.blocks import Block, Keep
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.complementary_slackness.key import SlacknessKey
from simplexam.exercises.complementary_slackness.solve import optimal_partner, tested
from simplexam.exercises.complementary_slackness.tasks import dual_step, partner_steps, tightness_step, value_step
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.steps import Blank, Numbers, Step, numbers
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, equals
from simplexam.model.errors import require, verify
from simplexam.model.numbers import Vector, strings
from simplexam.model.serial import Json, problem_to_json
from simplexam.simplex.duality import Partner, dual_of, partner
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class OptimalPair(LinearExercise):
    @staticmethod
    def obstacle(trace: Trace) -> str | None:
        """Why neither optimum can be found from the other, if so."""
        if trace.status != "optimal":
            return f"it is {trace.status}, and the task needs an optimum"
        x, _, y = trace.optimum
        if not partner(trace.problem, x):
            return "its optimum is degenerate, or no constraint is tight there"
        if not partner(dual_of(trace.problem), y):
            return "the optimum of its dual is degenerate, so complementary slackness leaves the primal one open"
        return None

    @cached_property
    def partners(self) -> tuple[Partner, Partner]:
        """x as found from y, and y as found from x."""
        require(self.obstacle(self.trace) is None, "one optimum each of the problem and its dual, not degenerate")
        x, _, y = self.trace.optimum
        found = optimal_partner(dual_of(self.problem), y), optimal_partner(self.problem, x)
        verify((found[0].y, found[1].y) == (x, y), "the simplex method finds the same two optima")
        return found

    @property
    def pair(self) -> tuple[Vector, Vector]:
        return self.partners[0].y, self.partners[1].y

    def answer(self) -> Json:
        (x, y), dual = self.pair, problem_to_json(dual_of(self.problem))
        return {"dual": dual, "x": strings(x), "y": strings(y), "value": str(self.problem.value(x))}

    def brief(self, style: Style) -> Text:
        key, (x, y) = SlacknessKey(self.problem, style), self.pair
        return joined("; ", [*key.points(x, y).values(), key.common(self.problem.value(x))])


class FromDual(OptimalPair):
    """The dual optimum is given."""

    def wording(self, style: Style) -> Text:
        symbols = DualSymbols(self.problem, style)
        return style.say("complementary-slackness.from_dual.task", y=symbols.at(self.pair[1]), name=symbols.any)

    def solution(self, style: Style) -> list[Block]:
        key = SlacknessKey(self.problem, style, from_dual=True)
        return [*key.dual(), *key.from_optimum(*self.pair, self.partners[0])]

    def brief(self, style: Style) -> Text:
        symbols, x = DualSymbols(self.problem, style).primal, self.pair[0]
        return joined("; ", [Math(symbols.at(x)), equals(symbols.objective, self.problem.value(x))])

    def steps(self, style: Style) -> list[Step]:
        key, (x, y) = SlacknessKey(self.problem, style, from_dual=True), self.pair
        found = partner_steps(key, self.partners[0])
        return [dual_step(self.problem, style), tightness_step(key, y), *found, value_step(key, self.problem.value(x))]

    def copyable_answer(self) -> Json:
        return {name: value for name, value in self.answer().items() if name in ("x", "value")}

    def data(self) -> Json:
        return {"task": "from-dual", "y": strings(self.pair[1])}


class KnownZeros(OptimalPair):
    """Of the two optima only the zeros are given."""

    def wording(self, style: Style) -> Text:
        say, sentences = style.topic("complementary-slackness.zeros_known"), []
        for side, key, found in self._sides(style):
            zeros = _zeros(key, found)
            sentences.append(say(f"{side}.{'some' if zeros else 'none'}", zeros=zeros or (), name=key.symbols.any))
        return passage(*sentences, say("task"))

    def solution(self, style: Style) -> list[Block]:
        key, (x, y) = SlacknessKey(self.problem, style), self.pair
        say, blocks = style.topic("complementary-slackness.zeros_known"), [*key.dual(), prose(key.pair_theorem())]
        for (side, one, found), known in zip(self._sides(style), (y, x), strict=True):
            zeros = _zeros(one, found)
            lead = [say(f"{side}.title"), say("given", zeros=zeros) if zeros else ()]
            equations = one.equations(known, found.tight, found.support, *lead)
            blocks += [Keep((*equations, one.solved(found))), *one.remaining(found)]
        return [*blocks, *key.ending(x, y, "zeros_known")]

    def steps(self, style: Style) -> list[Step]:
        say, steps = style.topic("complementary-slackness.zeros_known"), [dual_step(self.problem, style)]
        for side, key, found in self._sides(style):
            unknown = [(Math(name), one) for name, one in zip(key.sought_names, found.y, strict=True) if one]
            asked = tuple(Blank(say("question", name=name), one) for name, one in unknown)
            lefts = numbers(key.left_sides(not key.from_dual), tested(key.known, found).values())
            steps.append(Step(say(f"{side}.found"), 3, (Numbers(key.sought_letter, found.y),), asked))
            steps.append(Step(say(f"{side}.tested"), 1, (lefts,) * bool(lefts.values)))
        return [*steps, value_step(key, self.problem.value(self.pair[0]))]

    def copyable_answer(self) -> Json:
        return {name: value for name, value in self.answer().items() if name != "dual"}

    def data(self) -> Json:
        x, y = ([k for k, value in enumerate(point, 1) if not value] for point in self.pair)
        return {"task": "complete", "hidden": "values", "zero_x": x, "zero_y": y}

    def _sides(self, style: Style) -> list[tuple[str, SlacknessKey, Partner]]:
        """Each optimum, with the key that tells how it is found."""
        keys = SlacknessKey(self.problem, style, from_dual=True), SlacknessKey(self.problem, style)
        return list(zip(("primal", "dual"), keys, self.partners, strict=True))


def _zeros(key: SlacknessKey, found: Partner) -> Math | None:
    names = [name for name, value in zip(key.sought_names, found.y, strict=True) if not value]
    return Math(" = ".join([*names, "0"])) if names else None
