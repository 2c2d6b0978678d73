"""What every method does between its choices: follow a given path, notice a cycle, keep within limits."""

from collections import deque
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NoReturn

from simplexam.model.errors import InputError, Message
from simplexam.model.numbers import Number
from simplexam.model.standard import StandardForm
from simplexam.simplex.rules import Rule, smallest
from simplexam.simplex.tableau import Ratio, Tableau
from simplexam.simplex.trace import Goal, Phase, Settings, SimplexStep

MAX_PIVOTS = 2_000
MAX_EFFORT = 6_000_000
MAX_BITS = 6_000

# What is wrong with a pivot that is illegal, but that could be carried out.
Fault = Literal[
    "column",
    "element",
    "ratio",
    "dual_row",
    "dual_element",
    "dual_ratio",
    "artificial",
    "expel",
    "cap",
    "auxiliary",
    "ended",
]


class Walk:
    """A solution under way: the current tableau, the rule in force, and what is left of a teacher's given path."""

    def __init__(self, form: StandardForm, settings: Settings) -> None:
        self.form = form
        self.settings = settings
        self._path = deque(settings.path)
        self._rule_name = settings.rule
        self._pivots = 0
        self._effort = 0

    def begin(self, tableau: Tableau) -> None:
        """Start a phase."""
        self._first = self.tableau = tableau
        self._steps: list[SimplexStep] = []
        self.anchor()

    def phase(self, goal: Goal, costs: tuple[Number, ...], column: int | None = None, row: int | None = None) -> Phase:
        """The steps since `begin`."""
        return Phase(goal, costs, self._first, tuple(self._steps), column, row)

    def anchor(self) -> None:
        """Let the rule start afresh from the current tableau."""
        self.rule = Rule(self._rule_name, self.settings.ties, self.tableau, self.form.auxiliary)
        self._seen = {self._state(self.tableau): len(self._steps)}

    def take(self, step: SimplexStep) -> None:
        """Make a step. When a basis repeats, a rule that cannot cycle takes over."""
        self._count(step)
        state = self._state(step.after)
        earlier = self._seen.get(state) if step.action in ("primal", "dual") else None
        self._steps.append(step if earlier is None else step._replace(repeats=earlier))
        self.tableau = step.after
        if step.forced:
            self._path.popleft()
        if earlier is None:
            self._seen[state] = len(self._steps)
        else:
            # Bland's rule is the last resort: the perturbation does not cover a variable at its upper bound.
            failed = self._rule_name in (self.settings.escape, "bland")
            self._rule_name = "bland" if failed else self.settings.escape
            self.anchor()

    def wanted(self, admitted: int | None = None) -> tuple[int, int] | None:
        """The columns that the given path wants to enter and to leave next, if it goes on.

        `admitted` is an artificial variable that may enter.
        """
        if not self._path:
            return None
        numbers = [variable.number for variable in self.form.variables]
        for number in self._path[0]:
            if number not in numbers:
                self.refuse(f"there is no variable {number}; the variables are {', '.join(map(str, numbers))}")
        enters, leaves = (numbers.index(number) for number in self._path[0])
        if enters in self.tableau.basis:
            self.refuse(f"{self.name(enters)} is already basic")
        if leaves not in self.tableau.basis and (leaves != enters or self.tableau.upper[enters] is None):
            self.refuse(f"{self.name(leaves)} is not basic, so it cannot leave")
        if enters in self.tableau.barred and enters != admitted:
            self.refuse(f"{self.name(enters)} is artificial and does not return to the basis", "artificial")
        return enters, leaves

    def refuse_unless_smallest(self, stop: Ratio, ratios: Sequence[Ratio], harm: str, fault: Fault) -> None:
        """The given path must keep to the ratio test, or it would do this `harm`."""
        best = smallest(ratios)[0]
        if stop.value != best.value:
            least = f"{self.name(best.variable)} has {best.value}"
            self.refuse(f"its ratio {stop.value} is not the smallest ({least}), so {harm}", fault)

    def finish(self) -> None:
        if self._path:
            self.refuse("the method has already ended", "ended")

    def name(self, column: int) -> str:
        return f"variable {self.form.variables[column].number}"

    def refuse(self, reason: str, fault: Fault | None = None) -> NoReturn:
        position = len(self.settings.path) - len(self._path) + 1
        enters, leaves = self._path[0]
        error = InputError(f"pivot {position} ({enters}:{leaves}) is illegal: {reason}", "pivots")
        hint = Message("{cause}; `as_written=true` carries it out all the same", cause=error.cause)
        raise error.but(cause=hint) if fault else error

    @staticmethod
    def _state(tableau: Tableau) -> tuple[frozenset[int], frozenset[int]]:
        return frozenset(tableau.basis), tableau.at_upper

    def _count(self, step: SimplexStep) -> None:
        """Effort is counted in changed cells, weighted by their length, so the limit is the same everywhere."""
        self._pivots += 1
        bits = 0
        if step.row is not None and step.action != "drop":
            parts = map(Fraction.as_integer_ratio, step.after.rows[step.row])
            lead = [above.bit_length() + below.bit_length() for above, below in parts if above]
            bits, changed = max(lead, default=0), 1 + sum(map(bool, step.before.column(step.column)))
            self._effort += len(lead) * changed * (1 + bits // 400) ** 2
        if self._pivots > MAX_PIVOTS:
            raise InputError.saying(f"the problem takes more than {MAX_PIVOTS} pivots; try another `rule`")
        if self._effort > MAX_EFFORT or bits > MAX_BITS:
            raise InputError(
                f"the problem is too large for exact tableaux: after {self._pivots} pivots the arithmetic has "
                "passed its limit. Use a floating-point solver for it"
            )
