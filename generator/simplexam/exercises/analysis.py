"""The questions of a sensitivity analysis. Each is one item of the task, the key and the answer."""

from __future__ import annotations

from abc import ABC, abstractmethod
from fractions import Fraction
from functools import cached_property
from operator import mul

from simplexam.construct import planted
from simplexam.document import maths
from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, joined
from simplexam.engine import ranging
from simplexam.engine.duality import dual_of
from simplexam.engine.ranging import NewVariable, Range
from simplexam.engine.trace import Trace
from simplexam.exercises import pivoting
from simplexam.exercises.exercise import Award, Blank, Choice
from simplexam.exercises.pivoting import digits
from simplexam.explain import changes, duals, ranges
from simplexam.explain.duals import DualSymbols
from simplexam.explain.frame import Frame
from simplexam.explain.voice import Voice
from simplexam.model.errors import verify
from simplexam.model.numbers import strings
from simplexam.model.problem import Constraint
from simplexam.model.serial import Json


class Item(ABC):
    """The methods mean what they do in `Kind`. `lead` opens the working, and `result` is its line in the box."""

    topic: str

    def __init__(self, trace: Trace) -> None:
        self.trace = trace

    @abstractmethod
    def task(self, voice: Voice) -> Text: ...

    @abstractmethod
    def working(self, voice: Voice, lead: Text) -> list[Block]: ...

    @abstractmethod
    def brief(self, voice: Voice) -> Text: ...

    @abstractmethod
    def answer(self) -> Json: ...

    @abstractmethod
    def questions(self, voice: Voice) -> list[Blank | Choice]: ...

    @abstractmethod
    def awards(self, voice: Voice) -> list[Award]: ...

    @abstractmethod
    def work(self) -> int: ...

    def result(self, voice: Voice) -> Text:
        return voice.say(f"sensitivity.result.{self.topic}", answer=self.brief(voice))


class Prices(Item):
    topic = "prices"

    def task(self, voice: Voice) -> Text:
        symbols = DualSymbols(self.trace.problem, voice)
        return voice.say("sensitivity.task.prices", y=symbols.any, z=Math(symbols.primal.objective))

    def working(self, voice: Voice, lead: Text) -> list[Block]:
        return duals.prices(self.trace, voice, lead)

    def brief(self, voice: Voice) -> Text:
        return (DualSymbols(self.trace.problem, voice).at(duals.checked_duals(self.trace)),)

    def answer(self) -> Json:
        return {"shadow_prices": strings(duals.checked_duals(self.trace))}

    def questions(self, voice: Voice) -> list[Blank | Choice]:
        prices = enumerate(duals.checked_duals(self.trace), 1)
        return [Blank(voice.say("sensitivity.question.price", number=i), price) for i, price in prices]

    def awards(self, voice: Voice) -> list[Award]:
        return [Award(voice.say("sensitivity.award.prices"), 2)]

    def work(self) -> int:
        return digits(self.trace.optimum.duals)


class Ranges(Item):
    """The ranges of the right-hand sides or the costs with these indices."""

    def __init__(self, trace: Trace, topic: str, indices: list[int]) -> None:
        super().__init__(trace)
        self.topic, self.indices, self.letter = topic, indices, "b" if topic == "rhs" else "c"

    def task(self, voice: Voice) -> Text:
        names = voice.listing(self._name(k) for k in self.indices)
        return voice.say(f"sensitivity.task.{self.topic}", names=names, count=len(self.indices))

    def working(self, voice: Voice, lead: Text) -> list[Block]:
        tell = ranges.of_rhs if self.topic == "rhs" else ranges.of_costs
        return tell(Frame(self.trace, voice), self._checked(), lead)

    def brief(self, voice: Voice) -> Text:
        return joined(", ", map(Math, ranges.memberships(voice, self.letter, self._checked())))

    def answer(self) -> Json:
        ends = {k: [None if end is None else str(end) for end in one.ends] for k, one in self._checked().items()}
        return {self.topic: [{"index": k + 1, "low": low, "high": high} for k, (low, high) in ends.items()]}

    def questions(self, voice: Voice) -> list[Blank | Choice]:
        return [
            Blank(voice.say(f"sensitivity.question.{side}", name=self._name(k)), end)
            for k, one in self._checked().items()
            for side, end in zip(("low", "high"), one.ends, strict=True)
        ]

    def awards(self, voice: Voice) -> list[Award]:
        weight = 1 if len(self.indices) > 1 else 2
        return [Award(voice.say("sensitivity.award.range", name=self._name(k)), weight) for k in self.indices]

    def work(self) -> int:
        return digits(self._written())

    def is_nice(self, level: str) -> bool:
        rates = [condition.rate for one in self._found() for condition in one.conditions]
        return planted.are_nice(level, (*rates, *self._written()))

    def _written(self) -> list[Fraction]:
        """The quotient of each condition, and the ends."""
        found = self._found()
        limits = [condition.limit for one in found for condition in one.conditions]
        return [*limits, *(end for one in found for end in one.ends if end is not None)]

    def _found(self) -> list[Range]:
        find = ranging.rhs_range if self.topic == "rhs" else ranging.cost_range
        return [find(self.trace, k) for k in self.indices]

    def _checked(self) -> dict[int, Range]:
        find = ranging.checked_rhs_range if self.topic == "rhs" else ranging.checked_cost_range
        return {k: find(self.trace, k) for k in self.indices}

    def _name(self, k: int) -> Math:
        return Math(maths.indexed(self.letter, k + 1))


class AddedVariable(Item):
    topic = "variable"

    def __init__(self, trace: Trace, new: NewVariable) -> None:
        super().__init__(trace)
        self.new = new

    def task(self, voice: Voice) -> Text:
        column = Math(maths.row(self.new.column) + r"^{\top}")
        names = changes.letters(self.trace, voice)
        return voice.say("sensitivity.task.variable", column=column, cost=self.new.cost, **names)

    def working(self, voice: Voice, lead: Text) -> list[Block]:
        self._check()
        return changes.variable(self.trace, self.new, voice, lead)

    def result(self, voice: Voice) -> Text:
        return changes.variable_verdict(self.trace, self.new, voice)

    def brief(self, voice: Voice) -> Text:
        key = "enters" if self.new.enters(self.trace) else "stays"
        costs, names = changes.idle_costs(self.trace, self.new, voice), changes.letters(self.trace, voice)
        return voice.say(f"sensitivity.brief.{key}", costs=costs, x=names["x"])

    def answer(self) -> Json:
        self._check()
        return {"variable": {"enters": self.new.enters(self.trace), "break_even": str(self.new.worth(self.trace))}}

    def questions(self, voice: Voice) -> list[Blank | Choice]:
        names = changes.letters(self.trace, voice)
        options = tuple(voice.plain(f"sensitivity.option.{key}") for key in ("stays", "enters"))
        return [
            Choice(voice.say("sensitivity.question.variable", **names), options, int(self.new.enters(self.trace))),
            Blank(voice.say("sensitivity.question.break_even", **names), self.new.worth(self.trace)),
        ]

    def awards(self, voice: Voice) -> list[Award]:
        return [Award(voice.say("sensitivity.award.variable"), 2)]

    def work(self) -> int:
        worth, products = self.new.worth(self.trace), map(mul, self.new.column, self.trace.optimum.duals)
        return digits([*products, worth, worth - self.new.cost])

    def _check(self) -> None:
        wider = ranging.with_variable(self.trace.problem, self.new)
        stays = dual_of(wider).allows(duals.checked_duals(self.trace))
        verify(stays != self.new.enters(self.trace), "the new dual constraint decides about the new variable")


class AddedConstraint(Item):
    topic = "constraint"

    def __init__(self, trace: Trace, cut: Constraint) -> None:
        super().__init__(trace)
        self.cut = cut

    @cached_property
    def after(self) -> Trace:
        verify(not self.cut.allows(self.trace.optimum.x), "the new constraint cuts the optimum off")
        return ranging.repaired(self.trace, self.cut)

    def task(self, voice: Voice) -> Text:
        names = DualSymbols(self.trace.problem, voice).primal.own
        return voice.say("sensitivity.task.constraint", inequality=Math(duals.inequality(self.cut, names)))

    def working(self, voice: Voice, lead: Text) -> list[Block]:
        return changes.constraint(self.trace, self.after, voice, lead)

    def result(self, voice: Voice) -> Text:
        return voice.say("sensitivity.result.constraint", **changes.new_optimum(self.after, voice))

    def brief(self, voice: Voice) -> Text:
        return voice.say("sensitivity.brief.constraint", **changes.new_optimum(self.after, voice))

    def answer(self) -> Json:
        optimum = self.after.optimum
        return {"constraint": {"x": strings(optimum.x), "value": str(optimum.value)}}

    def questions(self, voice: Voice) -> list[Blank | Choice]:
        return [Blank(voice.say("sensitivity.question.value"), self.after.optimum.value)]

    def awards(self, voice: Voice) -> list[Award]:
        return [Award(voice.say(f"sensitivity.award.{key}"), 2) for key in ("row", "repair")]

    def work(self) -> int:
        first = self.after.phases[0].first
        return digits([*(first.rows[-1][j] for j in first.non_basic()), first.rhs[-1]]) + pivoting.work(self.after)
