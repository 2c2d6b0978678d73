"""A start from a basis that the teacher names."""

from collections.abc import Sequence
from typing import NoReturn

from simplexam.model.errors import InputError, Message
from simplexam.model.problem import Problem
from simplexam.model.standard import StandardForm, standard_form
from simplexam.simplex import factors
from simplexam.simplex.basis import checked_tableau
from simplexam.simplex.factors import Eta
from simplexam.simplex.tableau import Tableau


def given_form(problem: Problem, *, keep_bounds: bool = False) -> StandardForm:
    """The same equations for the primal and the dual method. Artificial columns only keep B⁻¹, and are never shown."""
    return standard_form(problem, dual=True, keep_bounds=keep_bounds, split=False)


def given_tableau(form: StandardForm, numbers: Sequence[int], *, in_etas: bool = False) -> Tableau:
    """The tableau of these variables. Its rows are in their order, or `in_etas` in that of the product form."""
    order, _ = eliminated(form, numbers)
    return checked_tableau(form, order if in_etas else _columns(form, numbers))


def eliminated(form: StandardForm, numbers: Sequence[int]) -> tuple[list[int], list[Eta]]:
    """The basis row by row, and the elementary matrices that lead to it from the unit columns.

    A variable takes the row of its place in the list where it can, and a whole pivot comes before a fraction.
    """
    wanted, basis, etas = _columns(form, numbers), list(form.start), list[Eta]()
    while missing := [j for j in wanted if j not in basis]:
        images = {j: factors.forward(etas, form.column(j))[-1] for j in missing}
        places = [(i, j) for j in missing for i, k in enumerate(basis) if k not in wanted and images[j][i]]
        if not places:
            _refuse(f"its matrix is singular: the column of {_name(form, missing[0])} is a combination of the others")
        row, j = min(places, key=lambda at: (wanted[at[0]] != at[1], images[at[1]][at[0]].denominator, at[0]))
        etas.append(factors.eta_for(images[j], row))
        basis[row] = j
    return basis, etas


def infeasibility(form: StandardForm, tableau: Tableau) -> str | None:
    """Why the basis is not feasible, if it is not."""
    for j, value in zip(tableau.basis, tableau.rhs, strict=True):
        if value < 0:
            return f"{_name(form, j)} is {value}"
        if (limit := tableau.upper[j]) is not None and value > limit:
            return f"{_name(form, j)} is {value - limit} above its upper bound"
    return None


def ensure_start(form: StandardForm, tableau: Tableau, *, dual: bool) -> None:
    """Refuse a basis from which the primal or the `dual` method cannot start, and name the one that can."""
    broken, improving = infeasibility(form, tableau), tableau.improving_columns()
    if not (improving if dual else broken):
        return
    not_primal = f"not feasible ({broken})"
    not_dual = f"not dual feasible ({_name(form, improving[0])} improves the objective)" if improving else ""
    if broken and improving:
        _refuse(f"it is {not_primal} and {not_dual}, so no method starts from it")
    if dual:
        _refuse(f"it is {not_dual}, but feasible; use `method=primal`")
    if any(limit is not None for limit in form.upper):
        _refuse(f"it is {not_primal} with every non-basic variable at its lower bound")
    _refuse(f"it is {not_primal}, but dual feasible; use `method=dual-simplex`")


def _columns(form: StandardForm, numbers: Sequence[int]) -> list[int]:
    known = {one.number: j for j, one in enumerate(form.variables) if one.role != "artificial"}
    for number in numbers:
        if number not in known:
            _refuse(f"there is no variable {number}; the variables are {', '.join(map(str, known))}")
        if numbers.count(number) > 1:
            _refuse(f"variable {number} is listed twice")
    if len(numbers) != len(form.rhs):
        bounds = ", those of the upper bounds included" * form.has_bound_rows
        _refuse(f"expected one variable for each row{bounds}, so {len(form.rhs)}, and found {len(numbers)}")
    return [known[number] for number in numbers]


def _name(form: StandardForm, column: int) -> str:
    return f"variable {form.variables[column].number}"


def _refuse(cause: str) -> NoReturn:
    raise InputError(Message(cause), "basis")
