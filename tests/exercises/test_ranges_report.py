"""The ranges that `solve` adds, compared with HiGHS on the changed problems."""

import random
from collections import Counter
from fractions import Fraction

import pytest

import simplexam
from oracle import highs, random_problem
from simplexam.exercises.sensitivity.solve import with_cost, with_rhs
from simplexam.explain.style import Style
from simplexam.model.problem import Problem
from simplexam.render.terminal import to_terminal
from simplexam.simplex.optimal_set import neutral_columns


def probes(now, found):
    """Values of one number, each with whether it lies in the range."""
    for way, end in ((-1, found["low"]), (1, found["high"])):
        yield from [(now + 50 * way, True)] if end is None else [(Fraction(end), True), (Fraction(end) + way, False)]


def holds(problem, value):
    status, found = highs(problem)
    return status == "optimal" and abs(found - value) < 1e-6


@pytest.mark.parametrize("method", ["auto", "two-phase", "big-m", "dual-simplex", "bounded", "lu"])
def test_the_prices_and_the_point_hold_within_the_ranges_and_no_further(method):
    draw, seen = random.Random(method), Counter()
    for _ in range(150):
        problem = random_problem(draw)
        exercise = simplexam.solve(problem, method=method, ranges=True)
        data = exercise.to_json()
        found = data.pop("ranges")
        assert data == simplexam.solve(problem, method=method).to_json()
        assert "{" not in to_terminal(exercise.report(Style(draw.choice(["cs", "en"]))))
        if found is None:
            assert data["solution"]["status"] != "optimal"
            continue
        x, value = tuple(map(Fraction, found["x"])), Fraction(data["solution"]["value"])
        # With another optimal basis, the prices or the point may outlast this one.
        only = not found["degenerate"] and not neutral_columns(exercise.ranged.last)
        seen[only] += 1
        for i, (now, price) in enumerate(zip(problem.rhs, map(Fraction, found["duals"]), strict=True)):
            for b, inside in probes(now, found["rhs"][i]):
                assert not (inside or only) or holds(with_rhs(problem, i, b), value + price * (b - now)) == inside
        for j, now in enumerate(problem.objective):
            for c, inside in probes(now, found["costs"][j]):
                changed = with_cost(problem, j, c)
                assert not (inside or only) or holds(changed, changed.value(x)) == inside
    assert min(seen[True], seen[False]) > 5


def test_a_free_variable_may_change_its_sign_and_a_bounded_one_stops_at_its_bound():
    problem = Problem.of("max", [1, 3], [([1, 1], "<=", 4)], [(None, 6), (0, 2)])
    free = Problem.of("max", [1, 3], [([1, 1], "<=", 4)], [(None, None), (0, 2)])
    for method in ("bounded", "two-phase", "dual-simplex"):
        found, other = (simplexam.solve(one, method=method, ranges=True).to_json()["ranges"] for one in (problem, free))
        assert found["rhs"] == [{"index": 1, "low": None, "high": "8"}]
        assert other["rhs"] == [{"index": 1, "low": None, "high": None}]
        assert found["costs"] == [{"index": 1, "low": "0", "high": "3"}, {"index": 2, "low": "1", "high": None}]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("max x + y; x + 2y <= 3; 2x + y <= 3; x <= 1", "This vertex is degenerate"),
        ("max x + y; x - y <= 3", "no ranges: the objective is unbounded"),
        ("max x; x + y <= 1; x + y >= 2", "no ranges: the problem is infeasible"),
        ("max 2x + y; x + y = 1; 2x + 2y = 2", "none of their right-hand sides can change alone"),
    ],
)
def test_the_report_says_what_limits_it(text, said):
    exercise = simplexam.solve(simplexam.parse(text), ranges=True)
    assert said in to_terminal(exercise.report(Style("en")), width=1000)
