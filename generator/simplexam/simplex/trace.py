"""The record of a solution: every tableau, every choice and its reasons."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from simplexam.model.numbers import Number, strings
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.standard import StandardForm
from simplexam.simplex.certificates import Optimum, Result, status_of
from simplexam.simplex.rules import Rule
from simplexam.simplex.tableau import Ratio, Tableau

Path = tuple[tuple[int, int], ...]
Goal = Literal["feasibility", "objective", "penalty"]


class Settings(NamedTuple):
    """How to solve. `path` holds (entering, leaving) numbers to follow first; `escape` ends a cycle.

    `basis` holds the numbers of the variables to start from, row by row; without it the method finds its own start.
    """

    method: str = "auto"
    rule: str = "dantzig"
    ties: str = "index"
    path: Path = ()
    escape: str = "bland"
    basis: tuple[int, ...] = ()

    def to_json(self) -> Json:
        stored = {"method": self.method, "rule": self.rule, "ties": self.ties, "path": [*map(list, self.path)]}
        return stored | {"escape": self.escape} | ({"basis": list(self.basis)} if self.basis else {})

    @classmethod
    def from_json(cls, stored: Json) -> "Settings":
        path = tuple((int(enters), int(leaves)) for enters, leaves in stored["path"])
        basis = tuple(map(int, stored.get("basis", ())))
        return cls(stored["method"], stored["rule"], stored["ties"], path, stored["escape"], basis)


class SimplexStep(NamedTuple):
    """One move from a tableau to the next.

    A `flip` moves a variable to its other bound and has no row. `expel` pivots out an artificial variable
    left at zero, and `drop` removes its dependent row (`column` is then that variable). `cap` is the pivot
    in the artificial constraint, and `auxiliary` the one by which x₀ enters.

    `rivals` are the variables tied in the rule's first choice (entering, or leaving in the dual method) and
    `tied` those tied in the ratio test; both include the winner. `repeats` is the index, within the phase, of
    the earlier tableau that has the basis of `after`. `endless` is an improving column that was passed over
    because it has no positive entry while an artificial variable is positive.
    """

    action: Literal["primal", "dual", "flip", "expel", "drop", "cap", "auxiliary"]
    before: Tableau
    after: Tableau
    row: int | None
    column: int
    rule: Rule
    ratios: tuple[Ratio, ...] = ()
    rivals: tuple[int, ...] = ()
    tied: tuple[int, ...] = ()
    forced: bool = False
    repeats: int | None = None
    endless: int | None = None

    @property
    def leaving(self) -> int:
        return self.column if self.row is None else self.before.basis[self.row]


class Phase(NamedTuple):
    """Steps under one objective: the artificial variables' sum, the problem's own, or both through M.

    `costs` is that objective as a maximisation. `column` is the improving column that shows the problem unbounded,
    and `row` the row in which the dual method finds it infeasible.
    """

    goal: Goal
    costs: tuple[Number, ...]
    first: Tableau
    steps: tuple[SimplexStep, ...]
    column: int | None = None
    row: int | None = None

    @property
    def last(self) -> Tableau:
        return self.steps[-1].after if self.steps else self.first

    @property
    def tableaux(self) -> tuple[Tableau, ...]:
        return (self.first, *[step.after for step in self.steps])


@dataclass(frozen=True, slots=True)
class Trace:
    """A solved problem. Its certificate has been checked. `reason` says why `auto` took this method."""

    form: StandardForm
    settings: Settings
    phases: tuple[Phase, ...]
    result: Result
    reason: str | None = field(default=None, compare=False)

    @property
    def problem(self) -> Problem:
        return self.form.problem

    @property
    def status(self) -> str:
        return status_of(self.result)

    @property
    def first(self) -> Tableau:
        return self.phases[0].first

    @property
    def last(self) -> Tableau:
        return self.phases[-1].last

    @property
    def steps(self) -> tuple[SimplexStep, ...]:
        return sum([phase.steps for phase in self.phases], ())

    @property
    def tableaux(self) -> tuple[Tableau, ...]:
        return sum([phase.tableaux for phase in self.phases], ())

    @property
    def pivots(self) -> Path:
        """(entering, leaving) by their public numbers. A move to the other bound is (j, j)."""
        variables = self.form.variables
        return tuple(
            (variables[step.column].number, variables[step.leaving].number)
            for step in self.steps
            if step.action != "drop"
        )

    @property
    def cycled(self) -> bool:
        return any(step.repeats is not None for step in self.steps)

    @property
    def optimum(self) -> Optimum:
        """The result of a problem known to have an optimum."""
        if not isinstance(self.result, Optimum):
            raise ValueError(f"the problem is {self.status}")
        return self.result

    def to_json(self) -> Json:
        result = self.result
        optimum = result if isinstance(result, Optimum) else None
        certificate = {"duals": result.duals} if isinstance(result, Optimum) else result._asdict()
        last = self.phases[-1]
        return {
            "status": self.status,
            "value": optimum and str(optimum.value),
            "x": optimum and strings(optimum.x),
            "duals": optimum and strings(optimum.duals),
            "start": self.form.numbers(self.first.basis),
            "pivots": [list(pair) for pair in self.pivots],
            "cycled": self.cycled,
            "method": self.settings.method,
            "objective_values": []
            if last.goal == "feasibility"
            else strings(tableau.value * self.problem.sign for tableau in last.tableaux),
            "certificate": {name: strings(values) for name, values in certificate.items()},
        }
