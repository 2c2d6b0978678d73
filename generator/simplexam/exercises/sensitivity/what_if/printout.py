"""A solver's report: the solution, its prices, and how far each number may move."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Table, cell, grid
from simplexam.exercises.sensitivity.solve import Range
from simplexam.exercises.sensitivity.tasks import Ranges
from simplexam.exercises.sensitivity.what_if.words import StoryOfChanges, is_decimal
from simplexam.explain.dual_values import checked_duals
from simplexam.explain.style import prose
from simplexam.model.numbers import dot
from simplexam.simplex.trace import Trace


class ReportLine(NamedTuple):
    """A product with its amount, reduced cost and cost; or a row with its slack, shadow price and right-hand side."""

    value: Fraction
    price: Fraction
    found: Range

    def allowance(self, change: Fraction) -> Fraction | None:
        """How far the number may move in the direction of this change. None is without end."""
        end = self.found.changes[change > 0]
        return None if end is None else abs(end)

    def covers(self, change: Fraction) -> bool:
        allowed = self.allowance(change)
        return allowed is None or abs(change) <= allowed


@dataclass(frozen=True)
class Printout:
    trace: Trace

    @cached_property
    def ranges(self) -> tuple[Ranges, Ranges]:
        return Ranges.every(self.trace)

    @cached_property
    def products(self) -> list[ReportLine]:
        problem, (x, _, y) = self.trace.problem, self.trace.optimum
        found = self.ranges[1].found
        return [ReportLine(x[j], c - dot(y, problem.column(j)), found[j]) for j, c in enumerate(problem.objective)]

    @cached_property
    def rows(self) -> list[ReportLine]:
        rows, (x, _, y), found = self.trace.problem.constraints, self.trace.optimum, self.ranges[0].found
        return [ReportLine(abs(b - dot(a, x)), y[i], found[i]) for i, (a, _, b) in enumerate(rows)]

    @property
    def is_exact(self) -> bool:
        """Whether nothing is rounded but the allowances."""
        numbers = (number for line in (*self.products, *self.rows) for number in (line.value, line.price))
        return all(map(is_decimal, (*numbers, self.trace.optimum.value)))

    def shown(self, story: StoryOfChanges) -> list[Block]:
        checked_duals(self.trace)
        ends = [end for ranges in self.ranges for one in ranges.checked.values() for end in one.changes if end]
        value = cell(story.figure(self.trace.optimum.value)).text
        legend = [story.style.topic("what-if.report").once("legend")]
        legend += [story.say("report.rounded")] * (not all(map(is_decimal, ends)))
        relations = [maths.RELATIONS[row.relation] + " " for row in self.trace.problem.constraints]
        products = [Cell(story.name_of_product(j)) for j in range(len(self.products))]
        rows = [Cell(story.name_of_row(i)) for i in range(len(self.rows))]
        return [
            prose(story.say("report.intro", objective=story.objective(), value=value), *legend),
            _table(story, ("variable", "value", "reduced", "cost"), products, self.products, [""] * len(products)),
            _table(story, ("constraint", "slack", "price", "rhs"), rows, self.rows, relations),
        ]


def _table(
    story: StoryOfChanges, heads: tuple[str, ...], names: list[Cell], lines: list[ReportLine], relations: list[str]
) -> Table:
    rows = [[story.style.cell(f"what-if.table.{key}") for key in (*heads, "increase", "decrease")]]
    for name, line, relation in zip(names, lines, relations, strict=True):
        allowed = (r"\infty" if end is None else story.figure(abs(end)) for end in reversed(line.found.changes))
        numbers = story.figure(line.value), story.figure(line.price), relation + story.figure(line.found.current)
        rows.append([name, *map(cell, (*numbers, *allowed))])
    return grid(rows, "lccccc")
