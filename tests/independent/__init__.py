"""A second opinion on every answer, from an exercise's JSON alone and by code that shares nothing with simplexam.

It follows docs/kinds/ and the rules that a sheet states.
"""

from . import assignment, integer, max_flow, model, parametric, transportation
from .fields import Wrong, unread, watched
from .integer import check_printed_tree
from .programme import Programme, check_solution

__all__ = ["CHECKS", "Wrong", "check", "check_printed_tree"]

CHECKS = {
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

    With the complete `order` of a drawn exercise, as a dict, it also checks what the kind promises.
    """
    exercise = watched(exercise)
    problem, solution, answer = Programme.of(exercise["problem"]), exercise["solution"], exercise["answer"]
    check_solution(problem, solution)
    if kind := CHECKS.get(exercise["kind"]):
        kind(problem, solution, exercise["data"], answer, order)
    return sorted(set(unread(answer, "answer")))
