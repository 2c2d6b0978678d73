"""A solved problem gets one more inequality as the last row of its tableau, and the dual method goes on."""

from dataclasses import replace

from simplexam.model.numbers import ONE, ZERO, less, minus_product
from simplexam.model.problem import Constraint, Problem
from simplexam.model.standard import Origin, Variable, in_new_variables, standard_form
from simplexam.simplex.dual import repair
from simplexam.simplex.methods import certified, natural_method, solve
from simplexam.simplex.trace import Settings, Trace
from simplexam.simplex.walk import Walk


def relaxed(problem: Problem, rule: str, ties: str) -> Trace:
    """The relaxation, solved by the natural method among those that keep every upper bound as a row."""
    problem = problem.relaxation()
    method, _ = natural_method(problem)
    if method == "bounded":
        method = "two-phase" if standard_form(problem).artificial else "primal"
    return solve(problem, Settings(method, rule, ties))


def with_row(trace: Trace, inequality: Constraint) -> Trace:
    """Every row and column keeps its place and its number, and the new slack is the last column."""
    form, last = trace.form, trace.last
    sign, width, height = 1 if inequality.relation == "<=" else -1, len(form.costs), len(form.rhs)
    own = [variable for variable in form.variables if variable.structural]
    a, _, b = in_new_variables(inequality if sign > 0 else inequality.negated(), own, form.offsets)
    row = (*a, *(ZERO,) * (width - len(own)), ONE)
    wider = replace(
        form,
        problem=replace(form.problem, constraints=(*form.problem.constraints, inequality)),
        variables=(*form.variables, Variable("slack", height, form.problem.n + width - len(own) + 1)),
        matrix=(*((*old, ZERO) for old in form.matrix), row),
        rhs=(*form.rhs, b),
        costs=(*form.costs, ZERO),
        origins=(*form.origins, Origin("constraint", form.problem.m, sign)),
        upper=(*form.upper, None),
        start=(*form.start, width),
        appended=form.appended + 1,
    )
    rows, side = [(*old, ZERO) for old in last.rows], wider.rhs[-1]
    for j, old, value in zip(last.basis, rows, last.rhs, strict=True):
        if factor := row[j]:
            row = tuple(minus_product(entry, factor, other) for entry, other in zip(row, old, strict=True))
            side = less(side, factor, value)
    settings = trace.settings._replace(method="dual-simplex")
    walk = Walk(wider, settings)
    walk.begin(
        replace(
            last,
            rows=(*rows, row),
            rhs=(*last.rhs, side),
            basis=(*last.basis, width),
            reduced=(*last.reduced, ZERO),
            origins=(*last.origins, height),
            upper=wider.upper,
        )
    )
    return certified(wider, settings, (repair(walk),))
