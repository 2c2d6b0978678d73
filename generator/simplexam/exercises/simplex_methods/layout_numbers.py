"""Nice numbers in what a layout writes down besides the tableau's own entries."""

from collections.abc import Iterator

from simplexam.model.numbers import Number, finite
from simplexam.search import promises
from simplexam.search.shape import Shape
from simplexam.simplex import factors
from simplexam.simplex.given_basis import eliminated
from simplexam.simplex.methods import METHODS
from simplexam.simplex.optimal_set import alternative_step
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import SimplexStep, Trace


def is_nice(shape: Shape, trace: Trace) -> bool:
    """Whether factors, intermediate vectors and the way to a second optimum keep the limits of the level."""
    method = METHODS[shape.method]
    if shape.outcome == "cycling":
        return True
    if method.dual and not promises.is_second_optimum_nice(shape, trace):
        return False
    if method.layout not in ("product-form", "lu"):
        return True
    return promises.are_nice(shape.numbers, _product_form(trace) if method.layout == "product-form" else _lu(trace))


def _stages(trace: Trace) -> Iterator[tuple[Tableau, tuple[Number, ...], SimplexStep | None]]:
    """Each tableau of the key, with the costs of its basic variables and the step taken from it."""
    extra = alternative_step(trace)
    for phase in trace.phases:
        steps = [*phase.steps, extra] if extra and phase is trace.phases[-1] else phase.steps
        tableaux = (phase.first, *(step.after for step in steps))
        for tableau, step in zip(tableaux, (*steps, None), strict=True):
            yield tableau, tuple(phase.costs[j] for j in tableau.basis), step


def _product_form(trace: Trace) -> Iterator[Number]:
    etas = eliminated(trace.form, trace.settings.basis)[1] if trace.settings.basis else []
    for eta in etas:
        yield from eta.vector
    for _, costs, step in _stages(trace):
        for row in factors.backward(etas, tuple(map(finite, costs))):
            yield from row
        if step:
            etas = factors.etas_after(etas, step)


def _lu(trace: Trace) -> Iterator[Number]:
    form = trace.form
    for tableau, costs, step in _stages(trace):
        lu = factors.factorise(factors.basis_matrix(form, tableau))
        vectors = [*lu.lower, *lu.upper, lu.solve([form.rhs[i] for i in tableau.origins])[0]]
        vectors.append(lu.solve_transposed(costs)[0])
        if step and step.action == "dual" and step.row is not None:
            vectors.append(lu.solve_transposed(factors.identity(len(costs))[step.row])[0])
        elif step:
            vectors.append(lu.solve(factors.original_column(form, tableau, step.column))[0])
        for entries in vectors:
            yield from entries
