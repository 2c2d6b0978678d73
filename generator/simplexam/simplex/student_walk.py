"""Any method, run on the numbers and the pivots that a student wrote."""

from collections.abc import Callable, Sequence
from typing import NoReturn

from simplexam.model.numbers import Number
from simplexam.simplex import dual, primal
from simplexam.simplex.basis import Position
from simplexam.simplex.big_m import penalised_climb
from simplexam.simplex.methods import METHODS
from simplexam.simplex.optimal_set import neutral_columns, step_aside
from simplexam.simplex.slips import Bookkeeping
from simplexam.simplex.student_work import StudentTableau, StudentWork, ending_of
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Path, Phase, SimplexStep, Trace
from simplexam.simplex.walk import Fault, Walk

# Is given a tableau's number, its phase and the tableau, and returns the entries that the student wrote in it.
Entries = Callable[[int, Phase, Tableau], Sequence[tuple[Position, Number]]]
# With a spoilt unit column or inverse a basis may come back with other numbers, so the work may still end by itself.
_MOST_RETURNS = 3


class _Illegal(Exception):
    """The method has met a given pivot that it would refuse."""

    def __init__(self, fault: Fault | None) -> None:
        self.fault = fault


class _DeadEnd(Exception):
    """The rule cannot go on. Its argument is the work's ending."""


def student_work(key: Trace, entries: Entries, path: Path = (), *, as_written: bool = False) -> StudentWork:
    """The work from the key's first tableau, along the student's `path` and then by the key's rule."""
    return _StudentWalk(key, entries, path, as_written).work()


class _StudentWalk(Walk):
    """It passes each tableau through the student's hands before the method sees it."""

    def __init__(self, key: Trace, entries: Entries, path: Path, as_written: bool) -> None:
        super().__init__(key.form, key.settings._replace(path=path or key.settings.path))
        self._key, self._entries, self._own_path, self._as_written = key, entries, bool(path), as_written
        self._method = METHODS[key.settings.method]
        self._phases: list[Phase] = []
        self._tableaux: list[StudentTableau] = []

    def work(self) -> StudentWork:
        form, first = self.form, self._key.phases[0]
        try:
            phase = self._run(first._replace(steps=()))
            if phase.goal == "feasibility" and not phase.last.artificial_in_use():
                start = self._tableaux[-1].kept.priced(form.costs, form.constant)
                phase = self._run(Phase("objective", form.costs, start, ()))
            ending = ending_of(phase, dual=self._method.dual)
        except _DeadEnd as end:
            self._phases.append(self._so_far())
            ending = end.args[0]
        return StudentWork(form, tuple(self._phases), tuple(self._tableaux), ending)

    def take(self, step: SimplexStep, fault: Fault | None = None, *, aside: bool = False) -> None:
        here = self._tableaux[-1]
        after = self._books.after(here.kept, step)
        if after is None:
            self._tableaux[-1] = here._replace(step=step, fault=fault)
            raise _DeadEnd("singular")
        self._tableaux[-1] = here._replace(step=step._replace(after=after), fault=fault, aside=aside)
        written = self._write(after)
        if fault or aside or self._tableaux[-1].is_wrong or here.kept != here.written:
            # A basis that comes back with other numbers is no cycle.
            self._seen.clear()
        super().take(step._replace(after=written))
        if (earlier := self._steps[-1].repeats) is not None and step.rule.name == "bland" and not step.forced:
            returns = sum(one.repeats is not None for one in self._steps)
            if _numbers(self._steps[earlier].before) == _numbers(written) or returns > _MOST_RETURNS:
                raise _DeadEnd("cycling")

    def refuse(self, reason: str, fault: Fault | None = None) -> NoReturn:
        if not self._own_path or (fault and self._as_written):
            raise _Illegal(fault)
        super().refuse(reason, fault)

    def _run(self, phase: Phase) -> Phase:
        """One phase. The method is taken up again after each illegal pivot, and after a step to another optimum."""
        layout = self._method.layout if self.form.matrix else "tableau"
        self._books = Bookkeeping(self.form, layout, phase)
        self.begin(self._write(phase.first))
        while True:
            try:
                phase = self._to_the_end()
                if phase.goal == "feasibility" and not phase.last.artificial_in_use():
                    break
                if step := self._aside(phase):
                    self.take(step, aside=True)
                    continue
                self.finish()
                break
            except _Illegal as illegal:
                if self._own_path and illegal.fault:
                    self.take(self._as_given(illegal.fault), illegal.fault)
                else:
                    # A path that the task prescribed does not fit the student's numbers, so the rule takes over.
                    self._path.clear()
        self._phases.append(phase)
        return phase

    def _to_the_end(self) -> Phase:
        phase = self._books.phase
        if phase.goal == "feasibility":
            try:
                if not self._steps:
                    primal.enter_auxiliary(self)
            except ZeroDivisionError:
                raise _DeadEnd("zero_auxiliary") from None
            endless = primal.phase_one(self, phase.costs)
            return self._so_far(endless if self.tableau.artificial_in_use() else None)
        if not self._method.dual:
            return self._so_far((penalised_climb if phase.goal == "penalty" else primal.climb)(self))
        capped = self.form.is_capped
        if capped and not self._steps and not self.tableau.is_dual_feasible():
            try:
                step = dual.cap_step(self)
            except ZeroDivisionError:
                raise _DeadEnd("zero_pivot") from None
            self.take(step)
            self.anchor()
        return dual.repair(self)

    def _so_far(self, column: int | None = None) -> Phase:
        return self.phase(self._books.phase.goal, self._books.phase.costs, column)

    def _aside(self, phase: Phase) -> SimplexStep | None:
        """The step to another optimum that the student chose, or else the one that a key would show."""
        if ending_of(phase, dual=self._method.dual) != "optimal":
            return None
        if wanted := self.wanted():
            return primal.step_between(self, *wanted) if wanted[0] in neutral_columns(self.tableau) else None
        if any(one.aside for one in self._tableaux):
            return None
        return step_aside(self.form, self.tableau, self.settings.ties)

    def _write(self, due: Tableau) -> Tableau:
        entries = self._entries(len(self._tableaux) + 1, self._books.phase, due)
        self._tableaux.append(StudentTableau(len(self._phases), *self._books.miswritten(due, entries)))
        return self._tableaux[-1].written

    def _as_given(self, fault: Fault) -> SimplexStep:
        """The next pivot of the student's path, whatever the method thinks of it, unless it cannot be made at all."""
        tableau, columns = self.tableau, [variable.number for variable in self.form.variables]
        try:
            self.wanted()
        except _Illegal:
            if self._books.phase.goal == "objective" or not self._books.is_whole:
                self._impossible("the variable that enters is artificial, and has no column here")
        enters, leaves = map(columns.index, self._path[0])
        ratios = tableau.ratios(enters)
        if enters == leaves:
            return SimplexStep("flip", tableau, tableau.flip(enters), None, enters, self.rule, ratios, forced=True)
        row = tableau.basis.index(leaves)
        if not tableau.rows[row][enters]:
            self._impossible("the pivot element is 0, and no tableau follows from a division by zero")
        after = tableau.pivot(row, enters, to_upper=any(ratio.upper and ratio.row == row for ratio in ratios))
        if fault.startswith("dual"):
            return SimplexStep("dual", tableau, after, row, enters, self.rule, tableau.dual_ratios(row), forced=True)
        tested = ratios if fault in ("element", "ratio") else ()
        return SimplexStep("primal", tableau, after, row, enters, self.rule, tested, forced=True)

    def _impossible(self, reason: str) -> NoReturn:
        self.refuse(f"{reason}, so it cannot be carried out even as written")


def _numbers(tableau: Tableau) -> object:
    """All that decides the next pivots, whatever the order of the rows."""
    return set(zip(tableau.basis, tableau.rows, tableau.rhs, strict=True)), tableau.reduced
