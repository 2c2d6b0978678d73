"""Every constraint matters, as HiGHS judges it."""

import random
from dataclasses import replace
from itertools import combinations, permutations

import pytest

import simplexam
from oracle import highs, is_implied, random_problem
from simplexam.exercises.registry import NAMES, named
from simplexam.model.stream import Stream
from simplexam.search import mending
from simplexam.search.needed_rows import System
from simplexam.search.shape import Shape
from simplexam.simplex.methods import solve

# These differ from the primal and the dual method in their layout alone.
LAYOUTS = ("condensed", "revised", "product-form", "lu", "lu-dual", "big-m")


def redundant(problem):
    return [i for i in range(problem.m) if is_implied(problem, i, [k for k in range(problem.m) if k != i])]


def implied_by_one(problem):
    return [i for i, k in permutations(range(problem.m), 2) if is_implied(problem, i, [k])]


def test_integers_and_highs_agree_on_any_problem():
    draw, verdicts = random.Random(1), []
    for problem in (random_problem(draw) for _ in range(300)):
        if problem.m > 1:
            system, others = System.of(problem), range(1, problem.m)
            assert system.is_feasible(range(problem.m)) == (highs(problem)[0] != "infeasible")
            verdicts.append(system.implies(others, 0))
            assert verdicts[-1] == is_implied(problem, 0, others)
    assert 30 < sum(verdicts) < len(verdicts) - 30


@pytest.mark.parametrize(
    ("name", "outcome"), [(name, outcome) for name in NAMES if name not in LAYOUTS for outcome in named(name).outcomes]
)
def test_every_row_matters_unless_the_outcome_calls_for_one_that_does_not(name, outcome):
    for exercise in simplexam.generate(4, seed=3, kind=name, outcome=outcome):
        problem = exercise.problem
        equations = [i for i, row in enumerate(problem.constraints) if row.relation == "="]
        if outcome == "infeasible":
            pairs = combinations(problem.constraints, 2)
            assert all(highs(replace(problem, constraints=pair))[0] != "infeasible" for pair in pairs)
        elif (name, outcome) == ("dual-simplex", "cycling"):
            assert len(redundant(problem)) == 1
            continue
        elif outcome == "redundant" or name in ("transportation", "assignment"):
            # In a balanced table, the supplies add up to the same equation as the demands.
            assert set(redundant(problem)) <= set(equations)
        else:
            assert len(redundant(problem)) <= (outcome == "degenerate" and problem.n - len(equations) <= 2)
        assert not implied_by_one(problem)


@pytest.mark.parametrize("kind", ["primal", "two-phase", "dual-simplex", "graphical", "from-basis", "dual"])
@pytest.mark.parametrize("constraints", [3, 4, 5])
def test_two_variables_have_room_for_four_rows(kind, constraints):
    for exercise in simplexam.generate(4, seed=1, kind=kind, variables=2, constraints=constraints):
        equations = any(row.relation == "=" for row in exercise.problem.constraints)
        assert not implied_by_one(exercise.problem)
        assert constraints > 4 or (equations and constraints > 3) or not redundant(exercise.problem)


def test_a_mended_row_matters_and_leaves_the_path_alone():
    problem = simplexam.parse("max 5x1 + 3x2; x1 + 0x2 <= 4; x1 + x2 <= 12; x1 + 2x2 <= 40")
    trace = solve(problem)
    for seed in range(10):
        mended = mending.mended(Shape(variables=2, pivots=2), trace, Stream(seed))
        assert redundant(problem) == [2] and not redundant(mended) and mended.constraints[:2] == problem.constraints[:2]
        assert (solve(mended).pivots, solve(mended).optimum.x) == (trace.pivots, trace.optimum.x)


def test_a_mended_row_keeps_the_ratio_tests_real():
    trace = solve(simplexam.parse("max 8x1 + x2 + 7x3; 2x1 + 2x2 + x3 <= 27; x1 + x2 <= 4; 5x1 + 2x2 + x3 <= 25"))
    shape = Shape(variables=3, constraints=3, pivots=3, numbers="integer")
    for seed in range(10):
        mended = mending.mended(shape, trace, Stream(seed))
        assert not redundant(mended) and sum(len(step.ratios) > 1 for step in solve(mended).steps) >= 2
