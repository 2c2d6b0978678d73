"""A teacher's own problem, solved as a kind needs it, or refused."""

from collections.abc import Collection

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.shared.shapes import settings_of
from simplexam.explain.page_limits import unprintable
from simplexam.model.errors import InputError, require
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.simplex.duality import bounds_as_rows, dual_of
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Trace


def printable(trace: Trace) -> Trace:
    _refuse(unprintable(trace))
    return trace


def ensure_printable(exercise: Exercise) -> Exercise:
    _refuse(exercise.too_large())
    return exercise


def _refuse(reason: str | None) -> None:
    if reason:
        raise InputError(f"the problem is too large for a printed key: {reason}")


def with_a_dual(problem: Problem, order: Order) -> Trace:
    """Solved with its bounds as constraints, since each of them has a dual variable."""
    problem = bounds_as_rows(problem)
    dual_of(problem)  # Refuses a problem that has no dual.
    return printable(solve(problem, settings_of(order, "two-phase")))


def with_tableaux(kind: str, problem: Problem, order: Order) -> Trace:
    """Solved, for a kind that prints a tableau in its task."""
    ensure_tableaux(kind, trace := solve(problem, settings_of(order, "primal")))
    return printable(trace)


def ensure_tableaux(kind: str, trace: Trace, methods: Collection[str] = ("primal",), ranges: str = "x >= 0") -> None:
    """Refuse a problem without a feasible tableau in its own variables. `ranges` says which bounds the kind takes."""
    problem, method = trace.problem, trace.settings.method
    require(method in methods, "the method suits the kind")
    for j, (low, high) in enumerate(problem.bounds):
        if low != 0 or (high is not None and not (method == "bounded" and high > 0)):
            name = problem.labels[j]
            raise InputError(f"the kind {kind} needs {ranges} of every variable, but {name} has other bounds")
    if trace.phases[-1].goal != "objective":
        raise InputError(f"the problem is infeasible, so the kind {kind} has no feasible tableau to show")
    if not problem.m or len(trace.last.rows) < problem.m or not trace.last.non_basic():
        raise InputError(f"the kind {kind} needs independent constraints, at least one, and a non-basic variable")
