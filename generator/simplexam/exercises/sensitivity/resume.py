"""The simplex method taken up again from the last basis, once the problem has changed."""

from collections.abc import Sequence
from dataclasses import replace

from simplexam.exercises.sensitivity.solve import NewVariable, with_right_sides, with_variable
from simplexam.model.numbers import Vector
from simplexam.model.problem import Constraint, Problem
from simplexam.model.standard import standard_form
from simplexam.simplex.basis import tableau_of
from simplexam.simplex.dual import repair
from simplexam.simplex.methods import certified
from simplexam.simplex.primal import climb
from simplexam.simplex.trace import Trace
from simplexam.simplex.walk import Walk


def after_constraint(trace: Trace, inequality: Constraint) -> Trace:
    """The dual method from the last basis and the slack of one more inequality."""
    problem = replace(trace.problem, constraints=(*trace.problem.constraints, inequality))
    slack = len(trace.form.variables) - len(trace.form.artificial)
    return _resumed(trace, problem, (*trace.last.basis, slack), "dual-simplex")


def after_rhs(trace: Trace, rhs: Vector) -> Trace:
    """The dual method, which takes no step if the last basis is still feasible."""
    return _resumed(trace, with_right_sides(trace.problem, rhs), trace.last.basis, "dual-simplex")


def after_variable(trace: Trace, new: NewVariable) -> Trace:
    """The primal method. The new variable is the first column."""
    return _resumed(trace, with_variable(trace.problem, new), [j + 1 for j in trace.last.basis], "primal")


def _resumed(trace: Trace, problem: Problem, basis: Sequence[int], method: str) -> Trace:
    form, settings = standard_form(problem), trace.settings._replace(method=method, path=(), basis=())
    walk = Walk(form, settings)
    walk.begin(tableau_of(form, basis))
    if method == "dual-simplex":
        return certified(form, settings, (repair(walk),))
    endless = climb(walk)
    return certified(form, settings, (walk.phase("objective", form.costs, column=endless),))
