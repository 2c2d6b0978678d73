"""Orders that chance alone hardly ever meets: each is built on purpose, or refused at once."""

from dataclasses import asdict

import pytest

import independent
from simplexam import generate
from simplexam.exercises.batch import batch, resolved
from simplexam.exercises.dual import sketch_search
from simplexam.exercises.linked import kind as linked
from simplexam.exercises.sensitivity.tasks import AllRanges
from simplexam.model.errors import InputError
from simplexam.model.order import Order
from simplexam.search import promises
from simplexam.search.by_solution import from_basis, from_vertex
from simplexam.search.needed_rows import System
from simplexam.search.shape import Shape
from simplexam.simplex.optimal_set import optimal_set


def drawn(order, count=2):
    exercises = list(batch(order, count, 1))
    for exercise in exercises:
        independent.check(exercise.to_json(), asdict(resolved(order)[1][0]))
    return exercises


@pytest.mark.parametrize(
    "order",
    [
        Order(None, 6, 6, numbers="integer", parts=("solve", "ranges")),
        Order("dual-simplex", 5, 5, numbers="integer", parts=("solve", "ranges")),
        Order(numbers="integer", parts=("model", "solve", "dual", "ranges"), options={"setting": "joinery"}),
    ],
)
def test_whole_ranges_are_fitted_to_a_problem(order, monkeypatch):
    monkeypatch.setattr(linked, "PATIENCE", 80)
    for exercise in drawn(order):
        assert AllRanges(exercise.trace).is_nice("integer") and not any(promises.numbers("integer", exercise.trace))
        assert len(exercise.trace.pivots) == resolved(order)[1][0].pivots


def test_whole_ranges_leave_a_given_basis_feasible():
    order = Order(None, 3, 4, 1, numbers="integer", parts=("solve", "ranges"), options={"start": "given"})
    assert all(exercise.trace.phases[0].first.is_feasible() for exercise in batch(order, 4, 1))


@pytest.mark.parametrize(
    "order",
    [
        Order("sensitivity", 3, 6, numbers="integer"),
        Order("optimal-set", 2, 6, numbers="integer", options={"set": "ray"}),
    ],
)
def test_many_rows_are_fitted_round_a_vertex_on_a_small_budget(order, monkeypatch):
    monkeypatch.setattr(from_vertex, "PATTERNS", 1)
    monkeypatch.setattr(from_basis, "TRIES", 1000)
    for exercise in drawn(order):
        system, rows = System.of(exercise.problem), range(6)
        assert not any(system.implies([k], i) for i in rows for k in rows if k != i)
        assert promises.has_the_look(Shape(variables=order.variables, constraints=6), exercise.problem)


def test_a_repeated_row_leaves_one_fractional_dual_optimum_on_a_small_budget(monkeypatch):
    monkeypatch.setattr(from_vertex, "PATTERNS", 1)
    options = {"task": "all-duals", "answer": "yes", "repeated": "yes"}
    for exercise in drawn(Order("complementary-slackness", numbers="fractions", options=options), 8):
        assert exercise.line.is_unique and any(y.denominator > 1 for y in exercise.line.points[0])


def test_a_story_in_the_plane_reaches_its_optimal_edge_in_phase_one():
    order = Order("formulation", 2, 3, sense="min", outcome="alternative", options={"method": "two-phase"})
    assert resolved(order)[1][0].pivots == 2


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        (Order("dual", 4, 2, 1), "would not matter"),
        (Order("formulation", 4, 2, outcome="degenerate", rule="greatest", options={"method": "big-m"}), "two columns"),
        (Order("formulation", 2, 3, 3, "min", "alternative", options={"method": "two-phase"}), "in 2 pivots"),
    ],
)
def test_an_order_without_problems_is_refused(order, reason):
    with pytest.raises(InputError, match=reason):
        resolved(order)


def test_a_sketched_dual_with_a_maximum_needs_no_long_search(monkeypatch):
    monkeypatch.setattr(sketch_search, "TRIES", 600)
    assert len(generate(12, seed=1, kind="dual", sense="min", options={"ask": "sketch", "dual": "optimal"})) == 12


def test_a_story_that_ends_in_a_dual_tie_has_a_whole_second_optimum(monkeypatch):
    monkeypatch.setattr("simplexam.exercises.formulation.search.STORIES", 0)
    monkeypatch.setattr("simplexam.exercises.formulation.search.THOROUGH", 0)
    exercises = drawn(Order("formulation", 2, 4, outcome="degenerate", options={"setting": "diet"}))
    points = [point for exercise in exercises for point in optimal_set(exercise.trace).points]
    assert len(points) > 2 and all(x.denominator == 1 for point in points for x in point)
