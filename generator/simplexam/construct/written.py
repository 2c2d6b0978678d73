"""Nice numbers in what a layout writes down besides the tableau's own entries."""

from __future__ import annotations

from collections.abc import Iterator

from simplexam.construct.promises import MAX_DENOMINATOR, MAX_NUMERATOR
from simplexam.construct.shape import Shape
from simplexam.engine import factors
from simplexam.engine.methods import METHODS
from simplexam.engine.tableau import Tableau
from simplexam.engine.trace import Step, Trace
from simplexam.model.numbers import Number, finite


def is_nice(shape: Shape, trace: Trace) -> bool:
    """Whether η-vectors, triangular factors and intermediate vectors keep the limits of the level."""
    layout = METHODS[shape.method].layout
    if layout not in ("product-form", "lu") or shape.outcome == "cycling":
        return True
    limit = MAX_DENOMINATOR[shape.numbers]
    numbers = map(finite, _product_form(trace) if layout == "product-form" else _lu(trace))
    return all(a.denominator <= limit and abs(a.numerator) <= MAX_NUMERATOR for a in numbers)


def _stages(trace: Trace) -> Iterator[tuple[Tableau, tuple[Number, ...], Step | None]]:
    for phase in trace.phases:
        for tableau, step in zip(phase.tableaux, (*phase.steps, None), strict=True):
            yield tableau, tuple(phase.costs[j] for j in tableau.basis), step


def _product_form(trace: Trace) -> Iterator[Number]:
    etas: list[factors.Eta] = []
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
