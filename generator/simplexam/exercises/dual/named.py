"""The dual as a problem to solve in its own right."""

from dataclasses import dataclass, replace

from simplexam.exercises.dual.tasks import WritingDual
from simplexam.explain.style import Style
from simplexam.explain.symbols import DualSymbols, Symbols
from simplexam.model.problem import Problem
from simplexam.simplex.duality import dual_of


def named_dual(problem: Problem, style: Style) -> Problem:
    """The dual in the letter that the notation has for its variables."""
    letter = DualSymbols(problem, style).letter
    return replace(dual_of(problem), names=tuple(f"{letter}{i}" for i in range(1, problem.m + 1)))


def objectives(problem: Problem, style: Style) -> tuple[str, str]:
    """The letters of the primal and the dual objective. The one that is solved is z, as in every other key."""
    return DualSymbols(problem, style).objective, Symbols(named_dual(problem, style), style.notation).objective


def taken_letter(problem: Problem) -> str | None:
    """A variable of the teacher's whose letter the solution of the dual needs."""
    return next((name for name in problem.names or () if name.rstrip("0123456789⁺⁻'") in ("z", "s")), None)


@dataclass(frozen=True)
class WritingDualToSolve(WritingDual):
    def objective(self, style: Style) -> str:
        return objectives(self.trace.problem, style)[1]
