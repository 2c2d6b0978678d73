"""A second opinion on every answer, from an exercise's JSON alone and by code that shares nothing with simplexam.

It follows docs/kinds/ and the rules that a sheet states.
"""

from . import (
    assignment,
    dual_tasks,
    forms,
    game,
    given_tableau,
    integer,
    max_flow,
    model,
    parametric,
    parts,
    sensitivity,
    simplex,
    transportation,
)
from .fields import Wrong, unread, watched
from .integer import check_printed_tree
from .programme import Programme, check_solution
from .run import check_run

__all__ = ["OTHER_METHODS", "SIMPLEX_RUNS", "Wrong", "check", "check_printed_tree"]

METHODS = (
    "primal two-phase big-m auxiliary dual-simplex artificial-constraint condensed revised product-form lu lu-dual"
)
# The kinds whose `solution` is one run of the simplex method.
SIMPLEX_RUNS = {
    **dict.fromkeys([*METHODS.split(), "lower-bounds", "upper-bounds", "formulation"], simplex.check),
    "column-geometry": simplex.check_column_geometry,
    "graphical": forms.check_graphical,
    "standard-form": forms.check_standard_form,
    "basic-solutions": given_tableau.check_bases,
    "from-basis": given_tableau.check_from_basis,
    "read-tableau": given_tableau.check_reading,
    "tableau-parameters": given_tableau.check_parameters,
    "optimal-set": given_tableau.check_optimal_set,
    "recover": given_tableau.check_recovery,
    "dual": dual_tasks.check_dual,
    "complementary-slackness": dual_tasks.check_slackness,
    "farkas": dual_tasks.check_farkas,
    "inspection": dual_tasks.check_inspection,
    "sensitivity": sensitivity.check,
    "game": game.check,
}
OTHER_METHODS = {
    "transportation": transportation.check,
    "assignment": assignment.check,
    "max-flow": max_flow.check,
    "branch-and-bound": integer.check_tree,
    "gomory": integer.check_cuts,
    "parametric": parametric.check,
    "model": model.check,
}


def check(exercise, order=None):
    """Raises `Wrong` at a false field, and returns the paths of the answer's fields that no check has read.

    With the complete `order` of a drawn exercise, as a dict, it also checks what the `OTHER_METHODS` promise.
    """
    exercise = watched(exercise)
    kind, solution, data, answer = (exercise[name] for name in ("kind", "solution", "data", "answer"))
    problem = Programme.of(exercise["problem"])
    check_solution(problem, solution)
    if kind in OTHER_METHODS:
        OTHER_METHODS[kind](problem, solution, data, answer, order)
    elif kind in SIMPLEX_RUNS:
        check_run(problem, solution, exercise["settings"])
        (parts.check if exercise["parts"] else SIMPLEX_RUNS[kind])(exercise, problem, data, answer)
    return sorted(set(unread(answer, "answer")))
