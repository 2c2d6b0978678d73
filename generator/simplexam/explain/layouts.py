"""What a student writes down at each step: the full tableau, the dictionary or the condensed tableau."""

from __future__ import annotations

from typing import NamedTuple

from simplexam.document import maths
from simplexam.document.blocks import Block, formula
from simplexam.document.text import Math, Text
from simplexam.engine import rules
from simplexam.engine.factors import eta_of
from simplexam.engine.tableau import Tableau
from simplexam.engine.trace import Step
from simplexam.explain import tables
from simplexam.explain.fitting import fitted
from simplexam.explain.frame import Frame
from simplexam.explain.tables import Marks
from simplexam.explain.voice import prose


class Stage(NamedTuple):
    """One tableau of the key, with the sentences that lead into it and give its two choices."""

    frame: Frame
    tableau: Tableau
    marks: Marks
    lead: list[Text]
    first: list[Text]
    second: list[Text]


class Layout:
    """The full tableau or the dictionary. A layout sees the stages of one solution in order."""

    # Whether a stage is short enough to be kept on one page.
    whole = True

    def legend(self, frame: Frame) -> list[Text]:
        """How to read the page, said once."""
        sentences = [frame.say("legend.costs", costs=Math(frame.reduced_name()))]
        if frame.writing == "tableau":
            sentences.append(frame.say("legend.corner", corner=Math("-" * (frame.corner_sign < 0) + frame.objective)))
        return sentences

    def procedure(self, frame: Frame) -> list[Text]:
        """How one tableau is made from the one before, said once."""
        sentences = [frame.say("legend.operations")]
        if frame.bounded:
            sentences.append(frame.say("legend.bounded_values"))
        elif frame.writing == "tableau" and frame.row_sign != frame.corner_sign:
            sentences.append(frame.say("legend.corner_apart"))
        return sentences

    def stage(self, stage: Stage) -> list[Block]:
        frame, step = stage.frame, stage.marks.step
        table = tables.show(frame, stage.tableau, stage.marks)
        blocks = [prose(*stage.lead, *stage.first, *stage.second), *([table] if table.tight else fitted(table))]
        if frame.bounded and step and step.ratios and step.before.rows:
            blocks.append(_new_values(frame, step))
        return blocks

    def closing(self, frame: Frame) -> list[Block]:
        return []


class Condensed(Layout):
    """Only the non-basic columns. The leaving variable takes the entering one's place."""

    def __init__(self) -> None:
        self._order: list[int] | None = None

    def legend(self, frame: Frame) -> list[Text]:
        return [frame.voice.say("layouts.condensed.columns"), *super().legend(frame)]

    def procedure(self, frame: Frame) -> list[Text]:
        apart = [frame.say("legend.corner_apart")] if frame.row_sign != frame.corner_sign else []
        return [frame.voice.say("layouts.condensed.legend"), frame.say("legend.operations"), *apart]

    def stage(self, stage: Stage) -> list[Block]:
        frame, tableau, step = stage.frame, stage.tableau, stage.marks.step
        if self._order is None:
            self._order = [j for j in frame.columns if j not in tableau.basis]
        columns = [tables.column_of(frame, tableau, j) for j in self._order if j in frame.columns]
        second = stage.second
        if step and step.action != "drop":
            self._order[self._order.index(step.column)] = step.leaving
            eta = Math(maths.row(eta_of(step).vector))
            second = [*second, frame.voice.say("layouts.condensed.eta", name=frame.name(step.leaving), eta=eta)]
        table = tables.framed(frame, tableau, [columns, [tables.rhs_of(frame, tableau)]], stage.marks)
        return [prose(*stage.lead, *stage.first, *second), *fitted(table)]


def _new_values(frame: Frame, step: Step) -> Block:
    """Under upper bounds the values follow from the length of the step, not from the row operations."""
    before, length = step.before, rules.smallest(step.ratios)[0].value
    after = step.after.values()
    sign = "+" if step.column in before.at_upper else "-"
    basic = maths.row(frame.names[j] for j in before.basis)
    change = rf"{sign} {maths.number(length)} \cdot {maths.row(before.column(step.column))}"
    objective = frame.value(step.after)
    return formula(
        f"{basic} = {maths.row(before.rhs)} {change} = {maths.row(after[j] for j in before.basis)},",
        f"{frame.names[step.column]} = {maths.number(after[step.column])},",
        rf"{frame.objective} = {maths.number(frame.value(before))} {'+' if frame.sign > 0 else '-'} "
        rf"{maths.number(length)} \cdot {maths.number(before.gain(step.column))} = {maths.number(objective)}",
    )
