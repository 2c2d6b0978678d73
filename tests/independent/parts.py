"""Linked parts, each of which answers as a kind does."""

from . import dual_tasks, forms, sensitivity, simplex
from .fields import same
from .programme import Programme


def check(exercise, problem, data, answer):
    for part in exercise["parts"]:
        found = answer[part]
        if part == "model":
            same(Programme.of(found), problem, "the model")
        elif part == "graphical":
            forms.check_picture(problem, found)
        elif part == "solve":
            simplex.check(exercise, problem, data, found)
        else:
            CHECKS[part](exercise, problem, data.get(part, {}), found)


CHECKS = {
    "standard-form": forms.check_standard_form,
    "dual": dual_tasks.check_dual,
    "slackness": dual_tasks.check_dual,
    "ranges": sensitivity.check,
    "changes": sensitivity.check,
}
