import pytest

import simplexam
from given_pages import (
    STYLES,
    as_matrix,
    assert_damage_refused,
    assert_told,
    fractions,
    printed_tableau,
    textbook_tableau,
)
from oracle import agrees_with_highs
from printed import sheet
from refusals import refused
from simplexam.document.blocks import Table
from simplexam.exercises.read_tableau.kind import KIND
from simplexam.explain.style import Style
from simplexam.model.order import Order


def drawn(count, **shape):
    return simplexam.generate(count, seed=1, kind=KIND.name, **shape)


@pytest.mark.parametrize("outcome", KIND.outcomes)
def test_the_given_tableau_is_read_classified_and_finished(outcome):
    exercises = drawn(4, outcome=outcome)
    for exercise in exercises:
        answer, tableau = exercise.answer(), exercise.data()["tableau"]
        shown = printed_tableau(sheet(exercise, Style("en")))
        assert shown == as_matrix(tableau)
        if outcome != "infeasible":
            assert shown == textbook_tableau(exercise.problem, tableau["basis"])
        given, x = answer["given"], fractions(answer["given"]["x"])
        assert [x[j - 1] for j in tableau["basis"]] == list(shown[:-1, -1])
        assert given["value"] == str(exercise.problem.value(x[:3]))
        assert given["feasible"] == exercise.problem.allows(x[:3]) == (outcome != "infeasible")
        assert given["degenerate"] == (outcome == "degenerate") and not given["optimal"]
        assert len(answer["pivots"]) == 1 and ("points" in answer) == (outcome == "alternative")
        assert agrees_with_highs(exercise.problem, answer["status"], answer.get("value"))
    assert_told(exercises[0])


@pytest.mark.parametrize("outcome", ["optimal", "degenerate"])
def test_under_upper_bounds_a_variable_sits_at_its_bound(outcome):
    exercises = drawn(3, outcome=outcome, options={"bounds": "upper"})
    for exercise in exercises:
        answer, problem = exercise.answer(), exercise.problem
        x, at_upper = fractions(answer["given"]["x"])[: problem.n], exercise.data()["tableau"]["at_upper"]
        assert at_upper and all(x[j - 1] == problem.bounds[j - 1].upper for j in at_upper)
        assert problem.allows(x) and str(problem.value(x)) == answer["given"]["value"]
        assert agrees_with_highs(problem, answer["status"], answer["value"])
    assert_told(exercises[0])


@pytest.mark.parametrize("left", [0, 2, 3, 4])
def test_pivots_counts_the_steps_that_are_left(left):
    answer = drawn(1, pivots=left)[0].answer()
    assert len(answer["pivots"]) == left and answer["given"]["optimal"] == (left == 0)


def test_an_optimal_point_that_fails_the_test_is_remarked_on():
    found = set()
    for exercise in drawn(12, outcome="degenerate"):
        answer = exercise.answer()
        stalled = answer["given"]["value"] == answer["value"]
        assert ("optimal already" in str(exercise.solution(Style("en")))) == stalled
        found.add(stalled)
    assert found == {True, False}


def test_the_wording_does_not_tell_the_outcome():
    exercises = drawn(4, outcome="mixed")
    assert {exercise.trace.status for exercise in exercises} == {"optimal", "unbounded"}
    for style in STYLES:
        assert len({tuple(b for b in sheet(e, style) if not isinstance(b, Table)) for e in exercises}) == 1


def test_the_bounds_do_not_tell_the_outcome():
    # At this size, about half of the seeds find no look that a ray shares, and leave that outcome out.
    exercises = simplexam.generate(4, seed=2, kind=KIND.name, outcome="mixed", options={"bounds": "upper"})
    assert {exercise.trace.status for exercise in exercises} == {"optimal", "unbounded"}
    for exercise in exercises:
        assert sorted(bound.upper is None for bound in exercise.problem.bounds) == [False, False, True, True]


def test_the_task_does_not_tell_that_the_tableau_is_infeasible():
    exercise, style = drawn(1, options={"method": "dual"})[0], Style("en")
    task = str(sheet(exercise, style))
    assert "If the basis is feasible" in task and "If it is not feasible" in task
    assert all(style.plain(f"task.rule.{family}.dantzig") in task for family in ("primal", "dual"))


def test_the_size_grows_with_the_steps_unless_it_is_given():
    for shape, size in (({}, (4, 3)), ({"variables": 3}, (3, 3)), ({"options": {"method": "dual"}}, (3, 4))):
        order = KIND.resolve(Order(pivots=3, **shape))
        assert (order.variables, order.constraints) == size and KIND.resolve(order) == order


@pytest.mark.parametrize(
    "text",
    [
        "max 3x1 + 2x2; 2x1 + x2 <= 10; x1 + 3x2 <= 15",
        "min 2a + 3b + c + 4; a + b + c = 6; a - b >= -2; a + 2b >= 5",
        "max 3x1 + 2x2; 2x1 + x2 <= 10; 0 <= x1 <= 4; 0 <= x2 <= 7",
    ],
)
def test_a_teachers_problem_is_adopted(text):
    exercise = KIND.adopt(simplexam.parse(text), Order())
    answer = exercise.answer()
    assert agrees_with_highs(exercise.problem, answer["status"], answer["value"])
    assert_told(exercise)


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ({"outcome": "infeasible", "options": {"method": "primal"}}, "method=dual"),
        ({"options": {"method": "dual", "bounds": "upper"}}, "does not go with"),
        ({"outcome": "unbounded", "options": {"method": "dual"}}, "only optimal and infeasible"),
        ({"pivots": -1}, "0 or more"),
        ({"pivots": 20}, "steps that are left"),
    ],
)
def test_an_impossible_order_is_refused(shape, message):
    with refused(simplexam.InputError, match=message):
        drawn(1, **shape)


def test_a_damaged_record_is_refused():
    assert_damage_refused(drawn(1)[0], lambda data: data.update(made=0))
