"""A basis to start from: how a task names it, and how the key gets from it to the first solution."""

from collections.abc import Sequence

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, listed
from simplexam.document.text import Math, Text, joined
from simplexam.explain.layouts.revised import eta_product
from simplexam.explain.style import prose
from simplexam.explain.symbols import substitutions
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import finite, matrix_times
from simplexam.simplex import factors
from simplexam.simplex.given_basis import eliminated


def basis_row(view: PhaseView, basis: Sequence[int]) -> Math:
    """(x_2, x_5, x_1). The order is that of the rows, and of the columns of B."""
    return Math(maths.row(view.names[j] for j in basis))


def instructions(view: PhaseView) -> list[Text]:
    """All that gives the variables of the basis their meaning, and the basis itself."""
    if not view.given:
        return []
    form, say, sentences = view.form, view.topic("start.task"), list[Text]()
    # Any other substitution is the student's to find, and may be the answer to an earlier part.
    basic = {form.variables[j].source for j in view.trace.first.basis if form.variables[j].structural}
    if named := [one for j, (_, one) in substitutions(form, view.symbols.own, view.names).items() if j in basic]:
        sentences.append(say("substitute", equations=view.style.listing(named)))
    if form.has_bound_rows:
        sentences.append(say("bound_rows"))
    if any(origin.sign < 0 for origin in form.origins):
        sentences.append(say("at_most"))
    if form.slacks:
        sentences.append(say("slacks", **view.naming(form.slacks)))
    return [*sentences, say("dual" if view.dual else "primal", basis=basis_row(view, view.trace.first.basis))]


def stated_inverse(view: PhaseView) -> list[Block]:
    """B⁻¹ for the task's statement."""
    return [prose(_lead(view)), listed(*_inverse(view))]


def inverse_in_a_line(view: PhaseView) -> Text:
    """The same for a part, which has only words."""
    return joined(" ", [_lead(view), (*joined(", ", map(Math, _inverse(view))), ".")])


def derivation(view: PhaseView) -> list[Block]:
    """B, B⁻¹ and the basic solution. Nothing if the method finds its own start."""
    if not view.given:
        return []
    first, name, say = view.trace.first, view.symbols.matrix, view.topic("start.key")
    values = matrix_times(first.inverse(view.form), [*map(finite, view.form.rhs)])
    verify(values == first.rhs, "B⁻¹b is the basic solution")
    shown = [f"{name} = {maths.matrix(factors.basis_matrix(view.form, first))}", *_inverse(view)]
    shown.append(f"x_B = {name}^{{-1}} b = {maths.column(values)}")
    sentences = [say("basis", basis=basis_row(view, first.basis))]
    if view.layout == "product-form" and (entered := _entered(view)):
        sentences.append(say("etas", **view.naming(entered)))
    if not view.prices_columns:
        sentences.append(say("rows"))
    return [Keep((prose(*sentences), listed(*shown)))]


def _entered(view: PhaseView) -> list[int]:
    """The variable that each elementary matrix of the given basis brings in."""
    basis, etas = eliminated(view.form, view.trace.settings.basis)
    return [basis[eta.row] for eta in etas]


def _lead(view: PhaseView) -> Text:
    return view.topic("start.task")("etas" if view.layout == "product-form" and _entered(view) else "inverse")


def _inverse(view: PhaseView) -> list[str]:
    """As a matrix, or in the product form as elementary matrices."""
    first, name = view.trace.first, view.symbols.matrix + "^{-1}"
    inverse, (_, etas) = first.inverse(view.form), eliminated(view.form, view.trace.settings.basis)
    identity = factors.identity(len(inverse))
    verify(factors.product(inverse, factors.basis_matrix(view.form, first)) == identity, "B⁻¹ is the inverse of B")
    if view.layout != "product-form" or not etas:
        return [f"{name} = {maths.matrix(inverse)}"]
    product = factors.transposed(tuple(factors.forward(etas, column)[-1] for column in identity))
    verify(product == inverse, "the elementary matrices give B⁻¹")
    each = [f"E_{{{k}}} = {maths.matrix(eta.matrix())}" for k, eta in enumerate(etas, 1)]
    return [*each, f"{name} = {eta_product(len(etas), 1)}"]
