"""The ranges of b and c for a teacher's own problem, whatever its form and whichever method solved it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, cell, grid
from simplexam.document.text import Math
from simplexam.exercises.sensitivity import solve
from simplexam.exercises.sensitivity.solve import Range
from simplexam.exercises.sensitivity.tasks import Ranges
from simplexam.exercises.simplex_methods.kind import Solving
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import strings
from simplexam.model.serial import Json
from simplexam.simplex import methods
from simplexam.simplex.basis import on_a_bound
from simplexam.simplex.trace import Trace


@dataclass(frozen=True)
class SolvingWithRanges(Solving):
    """A solved problem whose JSON and key also give the ranges."""

    @cached_property
    def ranged(self) -> Trace:
        """The solution whose last basis is ranged. One that rests on M is no basis of the problem itself."""
        trace, last = self.trace, self.trace.last
        capped = trace.form.is_capped and len(last.reduced) - 1 not in last.basis
        if capped or last.barred & set(last.basis):
            return methods.solve(trace.problem, trace.settings._replace(method="two-phase", path=()))
        return trace

    @cached_property
    def ranges(self) -> tuple[Ranges, Ranges]:
        return Ranges.every(self.ranged)

    @property
    def is_degenerate(self) -> bool:
        """Neither a free variable at zero counts, nor the slack of an equation that the dual method has split."""
        trace = self.ranged
        at_zero = set(on_a_bound(trace.last)) - set(solve.free_parts(trace))
        # Of the two slacks of such an equation, one is always basic.
        return len(at_zero) > len(solve.pinned(trace)) // 2

    def to_json(self) -> Json:
        if self.trace.status != "optimal":
            return super().to_json() | {"ranges": None}
        (rhs, costs), optimum = self.ranges, self.ranged.optimum
        vertex = {"x": strings(optimum.x), "duals": strings(optimum.duals), "degenerate": self.is_degenerate}
        return super().to_json() | {"ranges": {**rhs.answer(), **costs.answer(), **vertex}}

    def on_screen(self, style: Style, assumed: Sequence[int], relaxed: Sequence[str], *, stepwise: bool) -> list[Block]:
        return [*super().on_screen(style, assumed, relaxed, stepwise=stepwise), *self.report(style)]

    def report(self, style: Style) -> list[Block]:
        """The section that follows the key."""
        say, heading = style.topic("ranges"), style.heading("ranges.title")
        if self.trace.status != "optimal":
            return [heading, prose(say(f"none.{self.trace.status}"))]
        trace, (rhs, costs) = self.ranged, self.ranges
        view, optimum = PhaseView(trace, style), trace.optimum
        sentences = [say("meaning", point=Math(view.symbols.at(optimum.x)))]
        sentences += [say("solved_again")] * (trace is not self.trace) + [say("degenerate")] * self.is_degenerate
        sentences += [say("dependent")] * (len(trace.last.rows) < len(trace.form.matrix))

        def table(letter: str, found: dict[int, Range], beside: list[str]) -> list[Block]:
            head = [cell(""), *(style.cell(f"ranges.table.{key}") for key in ("now", "range", "change", letter))]
            rows = []
            for k, one in found.items():
                spans = style.interval(*one.ends), style.interval(*one.changes)
                rows.append([maths.indexed(letter, k + 1), maths.number(one.current), *spans, beside[k]])
            return [grid([head, *(list(map(cell, row)) for row in rows)], "ccccc")] if rows else []

        values = [f"{name} = {maths.number(x)}" for name, x in zip(view.symbols.own, optimum.x, strict=True)]
        prices = list(map(maths.number, optimum.duals))
        first, *others = table("b", rhs.checked, prices) + table("c", costs.checked, values)
        return [heading, Keep((prose(*sentences), first)), *others]
