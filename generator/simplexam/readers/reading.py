"""What a reader returns."""

from typing import Literal, NamedTuple

from simplexam.model.problem import Problem

Format = Literal["json", "text", "cplex", "lpsolve", "mps"]


class Reading(NamedTuple):
    """A problem, and what the teacher must be told about how it was understood.

    `assumed` holds the indices of variables taken as non-negative because typed text stated no sign, and
    `relaxed` the names of integer variables taken as continuous.
    """

    problem: Problem
    format: Format
    assumed: tuple[int, ...] = ()
    relaxed: tuple[str, ...] = ()
