"""The solver of mixed integer programmes, against HiGHS."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from oracle import agrees_with_highs, random_integer_problem
from simplexam.model.errors import InputError, VerificationError
from simplexam.model.problem import Problem
from simplexam.simplex import branching, narrowing
from simplexam.simplex.branching import integer_optimum


def whole(*arguments):
    problem = Problem.of(*arguments)
    return replace(problem, integer=tuple(range(problem.n)))


def test_random_problems_agree_with_highs():
    random, seen = Random(1), Counter()
    for _ in range(250):
        problem = random_integer_problem(random)
        found = integer_optimum(problem)
        status = found if isinstance(found, str) else "optimal"
        seen[status] += 1
        assert status != "optimal" or problem.allows(found)
        assert agrees_with_highs(problem, status, status == "optimal" and problem.value(found)), problem
    assert len(seen) == 3


def test_an_unbounded_relaxation_may_hide_an_infeasible_problem():
    assert integer_optimum(whole("max", [1, 0], [([0, 2], "=", 1)])) == "infeasible"
    assert integer_optimum(whole("max", [1, 1], [([3, -5], "=", 1)])) == "unbounded"


def test_fractional_bounds_of_an_integer_variable_are_respected():
    assert integer_optimum(whole("max", [1, -1], [], [(0, "5/2"), ("-3/2", None)])) == (2, -1)
    assert integer_optimum(whole("max", [1], [], [("1/2", "1/2")])) == "infeasible"


def test_an_endless_tree_ends_at_the_limit(monkeypatch):
    monkeypatch.setattr(branching, "MAX_NODES", 200)
    with pytest.raises(InputError, match=r"limit of 200 nodes.*relax"):
        integer_optimum(whole("min", [1, 1], [([2, -2], "=", 1)]))
    monkeypatch.setattr(branching, "MAX_EFFORT", 500)
    with pytest.raises(InputError, match=r"limit of exact arithmetic.*relax"):
        integer_optimum(whole("min", [1, 1], [([2, -2], "=", 1)]))


def test_a_node_that_is_wrongly_called_infeasible_is_caught(monkeypatch):
    monkeypatch.setattr(narrowing, "_repaired", lambda tableau: (tableau, tableau.rows[0], 0))
    with pytest.raises(VerificationError):
        integer_optimum(whole("max", [5, 4], [([1, 1], "<=", 5), ([10, 6], "<=", 45)]))
