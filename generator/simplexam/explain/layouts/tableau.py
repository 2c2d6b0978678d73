"""What a student writes down at each step: the full tableau, the dictionary or the condensed tableau."""

from typing import NamedTuple

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, formula
from simplexam.document.text import Math, Text
from simplexam.explain.layouts import tables
from simplexam.explain.layouts.fitting import fitted
from simplexam.explain.layouts.tables import Marks
from simplexam.explain.style import prose
from simplexam.explain.view import PhaseView
from simplexam.simplex.factors import eta_of
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import SimplexStep


class Stage(NamedTuple):
    """One tableau of the key. Its sentences are the `lead`, and the `first` and `second` choice of the pivot.

    A layout that works from B⁻¹ arrives at the numbers of `tableau`. `written` is what a student had in their place.
    """

    view: PhaseView
    tableau: Tableau
    marks: Marks
    lead: list[Text]
    first: list[Text]
    second: list[Text]
    written: Tableau | None = None


class Layout:
    """The full tableau or the dictionary. A layout sees the stages of one solution in order."""

    # Whether a stage is short enough to be kept on one page.
    whole = True

    def legend(self, view: PhaseView) -> list[Text]:
        """How to read the page."""
        if view.writing == "dictionary":
            return [objective_row(view)]
        return [objective_row(view), view.say.once("legend.symbols", view.scope, priced=Math(view.worth_name()))]

    def procedure(self, view: PhaseView) -> list[Text]:
        """How one tableau is made from the one before."""
        sentences = [view.say.once("legend.operations", view.writing)]
        if view.bounded:
            sentences.append(view.say.once("legend.bounded_values"))
        elif view.corner_is_apart:
            sentences.append(view.say.once("legend.corner_apart"))
        return sentences

    def formulas(self, view: PhaseView) -> list[Block]:
        """What the procedure displays."""
        return []

    def stage(self, stage: Stage) -> list[Block]:
        view, step = stage.view, stage.marks.step
        table = tables.show(view, stage.tableau, stage.marks)
        blocks = [prose(*stage.lead, *stage.first, *stage.second), *([table] if table.tight else fitted(table))]
        if view.bounded and step and step.action in ("primal", "flip") and step.before.rows:
            blocks.append(_new_values(view, step))
        return blocks

    def arrival(self, stage: Stage) -> list[Block]:
        """A stage at which the task stops, without the work that prepares another step."""
        return self.stage(stage)

    def kept(self, stage: list[Block]) -> list[Block]:
        return [Keep(tuple(stage))] if self.whole else stage

    def closing(self, view: PhaseView) -> list[Block]:
        """What follows the last stage."""
        return []


class Condensed(Layout):
    """Only the non-basic columns. The leaving variable takes the entering one's place."""

    def __init__(self) -> None:
        self._order: list[int] | None = None

    def legend(self, view: PhaseView) -> list[Text]:
        return [*super().legend(view), view.topic("layouts").once("condensed.columns")]

    def procedure(self, view: PhaseView) -> list[Text]:
        return [*super().procedure(view), view.topic("layouts").once("condensed.legend")]

    def stage(self, stage: Stage) -> list[Block]:
        view, tableau, step = stage.view, stage.tableau, stage.marks.step
        if self._order is None:
            self._order = [j for j in view.columns if j not in tableau.basis]
        columns = [tables.column_of(view, tableau, j) for j in self._order if j in view.columns]
        second = stage.second
        if step and step.action != "drop":
            self._order[self._order.index(step.column)] = step.leaving
            body, cost = eta_of(step).vector, view.reduced(step.after, step.leaving)
            eta = Math(maths.row((cost, *body) if view.notation.objective_row == "top" else (*body, cost)))
            second = [*second, view.style.say("layouts.condensed.eta", name=view.name(step.leaving), eta=eta)]
        table = tables.framed(view, tableau, [columns, [tables.rhs_of(view, tableau)]], stage.marks)
        return [prose(*stage.lead, *stage.first, *second), *fitted(table)]


def objective_row(view: PhaseView) -> Text:
    """What the objective row holds."""
    if view.writing == "dictionary":
        return view.say.once("legend.row.dictionary")
    key = "negated" if view.negated else "minus" if view.corner_is_negated else "plus"
    names = {"costs": Math(view.reduced_name()), "corner": Math(view.corner_label(view.objective))}
    return view.say.once(f"legend.row.{key}", view.scope, **names)


def _new_values(view: PhaseView, step: SimplexStep) -> Block:
    """Under upper bounds the values follow from the length of the step, not from the row operations."""
    before, after = step.before, step.after.values()
    falls = step.column in before.at_upper
    sign, length = ("+", before.bound(step.column) - after[step.column]) if falls else ("-", after[step.column])
    basic = maths.row(view.names[j] for j in before.basis)
    change = rf"{sign} {maths.factor(length)} \cdot {maths.row(before.column(step.column))}"
    objective = view.value(step.after)
    return formula(
        f"{basic} = {maths.row(before.rhs)} {change} = {maths.row(after[j] for j in before.basis)},",
        f"{view.names[step.column]} = {maths.number(after[step.column])},",
        rf"{view.objective} = {maths.number(view.value(before))} {'+' if view.sense == 'max' else '-'} "
        rf"{maths.factor(length)} \cdot {maths.factor(before.gain(step.column))} = {maths.number(objective)}",
    )
