"""A key works out what it prints as the student does, and stops where that differs from the solved tableau."""

import re
from dataclasses import replace

import pytest

from simplexam.exercises.farkas import key as farkas
from simplexam.exercises.farkas.solve import proof_of
from simplexam.exercises.from_basis.key import through_inverse
from simplexam.exercises.sensitivity import key_ranges
from simplexam.exercises.sensitivity.solve import rhs_range
from simplexam.explain import dual_values
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.explain.worked_solution import tell
from simplexam.model.errors import VerificationError
from simplexam.model.problem import Problem
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Settings

EN = Style("en")
# Its pivots bring in x₂ and then x₁.
PLAIN = Problem.of("max", [3, 5, 1], [([2, 1, 3], "<=", 8), ([1, 2, 3], "<=", 10)])
# The slack x₃ stays basic, so no step looks at its column.
LOOSE = Problem.of("max", [1], [([2], "<=", 4), ([1], "<=", 9)])
COVERING = Problem.of("min", [2, 3, 9], [([2, 1, 1], ">=", 4), ([1, 2, 1], ">=", 5)])
WITH_EQUATION = Problem.of("max", [3, 5], [([2, 1], "<=", 8), ([2, 3], "=", 12)])
INFEASIBLE = Problem.of("max", [1, 1], [([1, 1], "<=", 1), ([2, 3], "=", 9)])


def one_more(value, field, *rest):
    """A copy of a frozen value in which the number at this path of fields and indices is larger by one."""
    old = value[field] if isinstance(field, int) else getattr(value, field)
    new = one_more(old, *rest) if rest else old + 1
    if isinstance(field, int):
        field %= len(value)
        return (*value[:field], new, *value[field + 1 :])
    return value._replace(**{field: new}) if isinstance(value, tuple) else replace(value, **{field: new})


def key(trace):
    return tell(trace, EN, figures=False)


def prices(trace):
    return dual_values.prices(trace, EN)


def equations(trace):
    return dual_values.equations_for(trace, [1])


def proof(trace):
    return farkas.tell(trace, proof_of(trace), EN)


def inverse(trace):
    return through_inverse(GivenView(trace, EN, "from-basis"), trace.last)


def ranges(trace):
    return key_ranges.of_rhs(PhaseView(trace, EN), {1: rhs_range(trace, 1)})


FIRST = ("phases", 0, "steps", 0, "before")
SECOND = ("phases", 0, "steps", 0, "after")
LAST = ("phases", -1, "steps", -1, "after")

FAULTS = [
    ("pricing gives the tableau's reduced cost", key, PLAIN, "revised", (*FIRST, "reduced", 0)),
    ("B⁻¹ times the column is the tableau's column", key, PLAIN, "revised", (*FIRST, "rows", 0, 1)),
    ("the η-vectors give the tableau's column", key, PLAIN, "product-form", (*FIRST, "rows", 0, 1)),
    ("the last η-vector updates b", key, PLAIN, "product-form", (*SECOND, "rhs", 0)),
    ("the elementary matrices give B⁻¹", key, LOOSE, "product-form", ("form", "matrix", 1, 2)),
    ("the factors give the basic solution", key, PLAIN, "lu", (*FIRST, "rhs", 0)),
    ("the factors give the entering column", key, PLAIN, "lu", (*FIRST, "rows", 0, 1)),
    ("the factors give the pivot row", key, COVERING, "lu-dual", (*FIRST, "rows", 1, 2)),
    ("the rank-one update gives the new inverse", key, PLAIN, "lu", (*SECOND, "rows", 0, 4)),
    ("strong duality", dual_values.checked_duals, PLAIN, "primal", ("result", "duals", 0)),
    ("a slack's reduced cost gives the dual variable", prices, PLAIN, "primal", (*LAST, "reduced", 3)),
    ("a basic variable's dual constraint is tight", equations, WITH_EQUATION, "primal", ("result", "duals", 1)),
    ("the first basis's reduced cost gives y", proof, INFEASIBLE, "primal", (*LAST, "reduced", 3)),
    ("elimination gives the inverse that the tableau holds", inverse, PLAIN, "primal", (*LAST, "rows", 0, 3)),
    ("the rates solve the basis's system", ranges, WITH_EQUATION, "primal", ("form", "matrix", 1, 1)),
]


@pytest.mark.parametrize(("claim", "write", "problem", "method", "path"), FAULTS, ids=[fault[0] for fault in FAULTS])
def test_one_wrong_number_stops_the_key(claim, write, problem, method, path):
    trace = solve(problem, Settings(method))
    assert write(trace)
    with pytest.raises(VerificationError, match=re.escape(claim)):
        write(one_more(trace, *path))
