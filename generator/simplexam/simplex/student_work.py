"""A student's work with its mistakes in it. Nothing here is checked against the problem, or is its solution."""

from typing import NamedTuple

from simplexam.model.numbers import BigM, Number, large_enough, split, strings, substitute, with_m
from simplexam.model.serial import Json
from simplexam.model.standard import StandardForm
from simplexam.simplex.slips import Slip
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Phase, SimplexStep
from simplexam.simplex.walk import Fault

CONCLUSIONS = ("optimal", "unbounded", "infeasible")


class StudentTableau(NamedTuple):
    """One tableau of the work, in the phase with this index, and the step from it.

    `written` has all its `slips`, and `kept` those that the layout carries on. The step leads to the next tableau as
    it is before any slip. It may have a `fault`, or go `aside` from an optimum to another.
    """

    phase: int
    kept: Tableau
    written: Tableau
    slips: tuple[Slip, ...]
    step: SimplexStep | None = None
    fault: Fault | None = None
    aside: bool = False

    @property
    def is_wrong(self) -> bool:
        return any(slip.is_wrong for slip in self.slips)


class StudentWork(NamedTuple):
    """`ending` is one of CONCLUSIONS, "cycling", or a word for why the last tableau allows no conclusion."""

    form: StandardForm
    phases: tuple[Phase, ...]
    tableaux: tuple[StudentTableau, ...]
    ending: str

    @property
    def status(self) -> str:
        return self.ending if self.ending in (*CONCLUSIONS, "cycling") else "stuck"

    @property
    def is_wrong(self) -> bool:
        return any(one.is_wrong or one.fault for one in self.tableaux)

    @property
    def since(self) -> int:
        """The index of the tableau with the first slip or after the first fault; with neither, after the given path."""
        numbered = list(enumerate(self.tableaux))
        marked = [k + (not one.slips) for k, one in numbered if one.slips or one.fault]
        return min(marked, default=max((k + 1 for k, one in numbered if one.step and one.step.forced), default=0))

    @property
    def decisive(self) -> int:
        """The index of the tableau that gives the answer. One that only shows a second optimum does not."""
        last = len(self.tableaux) - 1
        before = self.tableaux[last - 1]
        return last - bool(before.aside and before.step and not before.step.forced and not self.tableaux[last].slips)

    def reading(self) -> tuple[list[Number], Number] | None:
        """The point and the value that the student reads off, if the work ends with any."""
        if self.status not in ("optimal", "stuck") or self.phases[-1].goal == "feasibility":
            return None
        last = self.tableaux[self.decisive].written
        values = last.values()
        if self.status == "optimal":
            values = tuple(substitute(value, large_enough(values)) for value in values)
        parts = [split(value) for value in values]
        x = map(with_m, self.form.point([plain for plain, _ in parts]), self.form.direction([m for _, m in parts]))
        return list(x), last.value * self.form.problem.sign

    def to_json(self) -> Json:
        read, variables = self.reading(), self.form.variables
        steps = [one.step for one in self.tableaux[self.since : self.decisive]]
        return {
            "status": self.status,
            "value": read and str(read[1]),
            "x": read and strings(read[0]),
            "pivots": [
                [variables[step.column].number, variables[step.leaving].number]
                for step in steps
                if step and step.action != "drop"
            ],
        }


def out_of_bounds(tableau: Tableau) -> list[int]:
    """The basic variables that are negative, or above their upper bound."""
    limits = (tableau.upper[j] for j in tableau.basis)
    rows = zip(tableau.basis, tableau.rhs, limits, strict=True)
    return [j for j, value, limit in rows if value < 0 or (limit is not None and value > limit)]


def ending_of(phase: Phase, *, dual: bool) -> str:
    """What follows from the tableau at which the method has stopped, if its numbers do not contradict each other."""
    last = phase.last
    if phase.row is not None:
        return "infeasible"
    if out_of_bounds(last):
        return "out_of_bounds"
    if last.artificial_in_use():
        improving = [
            j for j in last.improving_columns() if phase.goal != "penalty" or isinstance(last.reduced[j], BigM)
        ]
        short = split(last.value)[1] < 0 if phase.goal == "penalty" else last.value < 0
        return "infeasible" if short and not improving else "artificial"
    if dual and not last.is_dual_feasible():
        return "not_optimal"
    if isinstance(last.value, BigM) and phase.column is None:
        return "unbounded" if dual and last.value > 0 else "stray_m"
    return "optimal" if phase.column is None else "unbounded"
