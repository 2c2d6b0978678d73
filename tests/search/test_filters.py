"""The filters that a search hardly ever trips. Each is handed what it must turn down."""

from dataclasses import replace
from itertools import chain
from types import SimpleNamespace

import pytest

import simplexam
from simplexam.exercises.column_geometry import search as column_geometry
from simplexam.exercises.column_geometry.solve import Columns
from simplexam.exercises.dual.tasks import SolvingDual, WritingDual
from simplexam.exercises.sensitivity import search as sensitivity
from simplexam.exercises.sensitivity.resume import after_constraint
from simplexam.exercises.sensitivity.tasks import AllRanges
from simplexam.exercises.shared import vertex_problems
from simplexam.exercises.simplex_methods import layout_numbers
from simplexam.model.numbers import vector
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search import build, like
from simplexam.search.by_matrix import artificial_constraint
from simplexam.search.by_path import attempts
from simplexam.search.by_solution import from_basis, from_vertex
from simplexam.search.shape import Shape
from simplexam.simplex.methods import solve
from simplexam.simplex.optimal_set import neutral_columns
from simplexam.simplex.trace import Settings

GOOD = "max 3x1 + 4x2; x1 + x2 <= 4; x1 + 2x2 <= 6"
FRACTIONAL = "max 3x1 + 3x2; 2x1 + x2 <= 4; x1 + 2x2 <= 6"
DEGENERATE = "max 3x1 + 4x2; x1 + x2 <= 3; x1 + 2x2 <= 6"
SEGMENT = "max 3x1 + 3x2; x1 + x2 <= 4; x1 + 2x2 <= 6"
UNBOUNDED = "max 3x1 + 4x2; x1 - x2 <= 4; -2x1 + x2 <= 6"
# Its last tableau is whole, and the price of its equation is 1/7.
SEVENTHS = "max x1 - x2; 7x1 + 7x2 = 14; x1 + 2x2 <= 6"


def solved(text, method="two-phase"):
    return solve(simplexam.parse(text), Settings(method))


def first(kind, **order):
    return simplexam.generate(seed=1, kind=kind, **order)[0]


def propose(monkeypatch, module, name, proposal):
    """Let an endless search begin with this."""
    search = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *order: chain([proposal], search(*order)))


@pytest.mark.parametrize(
    ("row", "tidy"),
    [
        (([2, 3], "<=", 6), True),
        (([2, 4], "<=", 6), False),
        (([-2, -3], "<=", -6), False),
        (([0, 3], "=", 7), False),
        (([3, 3], "<=", 7), False),
    ],
)
def test_an_untidy_problem_is_not_proposed(row, tidy):
    assert attempts._is_tidy([([1, 1], "<=", 4), row]) == tidy


def test_a_problem_does_not_come_twice_in_a_row(monkeypatch):
    problems = build.problems(Shape(), Stream(1))
    problem = next(build.problems(Shape(), Stream(2))).problem
    propose(monkeypatch, attempts, "_candidates", [problem])
    assert next(problems).problem == problem != next(problems).problem


def test_a_look_alike_is_judged_after_its_substitution(monkeypatch):
    order = {"like": simplexam.parse("max x1 + 3x2; 2x1 + x2 <= 9; x1 + 2x2 <= 6")}
    bad = first("primal", **order).problem
    monkeypatch.setattr(like, "broken", lambda _, trace: ["a promise"] * (trace.problem == bad))
    assert first("primal", **order).problem != bad


def test_the_artificial_constraint_needs_an_infeasible_start(monkeypatch):
    monkeypatch.setattr(artificial_constraint, "attempts", SimpleNamespace(problems=lambda *given: given[-1]))
    judge = artificial_constraint.problems(shape := Shape("artificial-constraint"), Stream(1))
    assert "a start that is not primal feasible" in judge(shape, solved(GOOD, shape.method))


@pytest.mark.parametrize(
    ("text", "level", "nice"),
    [
        (GOOD, "nice", True),
        (FRACTIONAL, "nice", False),
        (FRACTIONAL, "fractions", True),
        (DEGENERATE, "nice", False),
        (SEVENTHS, "nice", False),
        (SEVENTHS, "fractions", True),
    ],
)
def test_a_last_tableau_and_its_prices_keep_the_level(text, level, nice):
    assert vertex_problems.is_nice(level, solved(text)) == nice


@pytest.mark.parametrize(
    ("task", "text", "suits"),
    [
        (SolvingDual, GOOD, True),
        (SolvingDual, UNBOUNDED, False),
        (SolvingDual, DEGENERATE, False),
        (SolvingDual, SEVENTHS, False),
        (SolvingDual, GOOD + "; 0 <= x1 <= 9", False),
        (SolvingDual, "max 0x1 - x2; x1 + x2 = 4", False),
        (WritingDual, "max -x1; x1 >= 0", False),
        (AllRanges, GOOD, True),
        (AllRanges, GOOD + "; 0 <= x1 <= 9", False),
        (AllRanges, "max x1 - x2; 7x1 + 7x2 = 14", False),
    ],
)
def test_a_part_suits_only_a_problem_with_one_nice_answer(task, text, suits):
    assert task(solved(text, "bounded")).suits() == suits


@pytest.mark.parametrize(
    ("kind", "options", "good", "bad"),
    [
        ("dual", {}, GOOD, UNBOUNDED),
        ("dual", {}, GOOD, FRACTIONAL),
        ("sensitivity", {"ask": "variable"}, GOOD, UNBOUNDED),
        ("sensitivity", {"ask": "variable"}, GOOD, SEGMENT),
        ("sensitivity", {"ask": "variable"}, GOOD, FRACTIONAL),
        # At the point (0, 3), the dual constraint of x₁ is met with room to spare, or exactly.
        ("complementary-slackness", {"answer": "yes"}, GOOD.replace("3x1", "x1"), GOOD.replace("3x1", "2x1")),
    ],
)
def test_a_kind_passes_over_a_vertex_that_does_not_suit(monkeypatch, kind, options, good, bad):
    for text in (good, bad):
        propose(monkeypatch, from_vertex, "problems", (simplexam.parse(text), vector([0, 3])))
    assert first(kind, options=options).problem == simplexam.parse(good)


@pytest.mark.parametrize(
    ("text", "level", "case", "fits"),
    [
        (GOOD, "integer", "optimal", True),
        (GOOD, "fractions", "optimal", False),
        ("max 3x1 + 4x2; x1 + x2 <= 400; x1 + 2x2 <= 600", "integer", "optimal", False),
        (SEGMENT, "integer", "segment", True),
        (SEGMENT, "integer", "optimal", False),
        (GOOD, "integer", "segment", False),
        (SEGMENT, "integer", "ray", False),
    ],
)
def test_a_given_tableau_shows_its_case_and_its_level(text, level, case, fits):
    tableau = solved(text).last
    assert (from_basis._is_nice(level, tableau) and from_basis._is_case(level, case, tableau)) == fits


def test_a_given_tableau_is_judged(monkeypatch):
    _, bad = from_basis.draw(Shape(), "optimal", Stream(1))
    monkeypatch.setattr(from_basis, "_is_nice", lambda _, tableau: tableau != bad)
    assert from_basis.draw(Shape(), "optimal", Stream(1))[1] != bad


def test_an_added_constraint_is_judged_by_its_repair(monkeypatch):
    traces = [exercise.trace for exercise in simplexam.generate(8, seed=1, kind="sensitivity")]
    monkeypatch.setattr(sensitivity, "_looks_nice", lambda *_: True)
    for trace, seed in ((trace, seed) for trace in traces for seed in range(6)):
        if cut := sensitivity.constraint(sensitivity.Proposals(trace, Stream(seed)), "fractions"):
            after = after_constraint(trace, cut)
            assert after.status == "optimal" and len(after.steps) == 1 and not neutral_columns(after.last)


def test_a_new_variable_is_new_and_has_a_price():
    trace = solved("max x1 + x2; x1 + 2x2 <= 4; 2x1 + x2 <= 5")
    for seed in range(40):
        column, cost = sensitivity.variable(sensitivity.Proposals(trace, Stream(seed)))
        assert cost > 0 and column not in ((1, 2), (2, 1))


@pytest.mark.parametrize("method", ["product-form", "lu"])
def test_factors_are_held_to_the_level(method):
    trace = solved(FRACTIONAL, method)
    assert [layout_numbers.is_nice(Shape(method, numbers=level), trace) for level in ("nice", "integer")] == [
        True,
        False,
    ]


@pytest.mark.parametrize(("third", "nice"), [(3, True), (1, False)])
def test_the_dual_method_may_end_with_two_optimal_vertices_but_not_three(third, nice):
    trace = solved(f"min 2x1 + 2x2 + {2 * third}x3; 2x1 + 2x2 + 2x3 >= 4", "dual-simplex")
    assert layout_numbers.is_nice(Shape("dual-simplex", outcome="degenerate"), trace) == nice


@pytest.mark.parametrize(("rhs", "accepted"), [(3, True), (300, False)])
def test_a_proof_of_infeasibility_has_small_numbers(monkeypatch, rhs, accepted):
    trace = solved(f"max x1 + x2; x1 + x2 <= 1; x1 + x2 >= {rhs}")
    propose(monkeypatch, build, "problems", trace)
    assert (first("farkas").problem == trace.problem) == accepted


def test_a_tableau_to_read_is_not_one_of_slacks_alone(monkeypatch):
    trace = solved("max x1 + 3x2; 2x1 + x2 <= 9; x1 + 2x2 <= 6", "primal")
    (phase,) = trace.phases
    idle = phase.steps[0]._replace(after=phase.first)
    propose(monkeypatch, build, "problems", replace(trace, phases=(phase._replace(steps=(idle, *phase.steps)),)))
    assert first("read-tableau", variables=2, constraints=2).problem != trace.problem


def test_points_too_close_to_label_are_passed_over(monkeypatch):
    search = column_geometry.problem
    crowd = Problem.of("max", [1, 1, "101/100", "102/100", 900], [([1, 9, 1, 1, 900], "=", 4), ([1] * 5, "=", 1)])
    proposals = [(crowd, (0, 1))]
    monkeypatch.setattr(column_geometry, "problem", lambda *order: proposals.pop() if proposals else search(*order))
    assert first("column-geometry").problem != crowd and not proposals


@pytest.mark.parametrize(
    ("more", "order", "fits"),
    [
        ([], {}, True),
        ([], {"pivots": 2}, False),
        ([], {"outcome": "degenerate"}, False),
        # More points: one that leaves the rule no choice, a rival, one on the first line, and one far below it.
        ([(2, 0)], {}, False),
        ([(5, 2)], {}, True),
        ([(5, 2), (2, 1)], {}, False),
        ([(5, 2), (2, -100)], {}, False),
    ],
)
def test_points_lead_along_the_ordered_path(more, order, fits):
    columns = Columns(((1, 1), (5, 1), (4, 4), *more), 3)
    moves = list(columns.walk((0, 1), "dantzig"))
    shape = Shape(variables=len(columns.points), pivots=1)._replace(**order)
    assert column_geometry._is_as_ordered(columns, moves, shape) == fits
