import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from operator import mul

import pytest

import simplexam
from faults import spoil
from given_pages import STYLES, assert_told, fractions
from oracle import highs, is_implied, random_problem
from printed import questions, sentences, sheet
from refusals import refused
from simplexam.document.blocks import Table, walk
from simplexam.exam.tells import features
from simplexam.exercises.inspection import solve
from simplexam.exercises.inspection.kind import KIND, TASKS
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import Place
from simplexam.model.order import Order
from simplexam.publish.tasks import in_sequence
from simplexam.simplex.certificates import Farkas, Ray
from simplexam.simplex.duality import dual_of

EN = Style("en")


@cache
def drawn(count, task="decide", **order):
    return simplexam.generate(count, seed=1, kind=KIND.name, options={"task": task}, **order)


def assert_proved(exercise):
    """The answer as a marker would check it, and as HiGHS finds it."""
    problem, answer = exercise.problem, exercise.answer()
    status, value = highs(problem)
    assert (answer["status"], answer["dual"]) == (status, highs(dual_of(problem))[0])
    x = fractions(answer.get("point", ()))
    assert status == "infeasible" or problem.allows(x)
    if status == "optimal":
        y = fractions(answer["dual_point"])
        assert dual_of(problem).allows(y) and Fraction(answer["reached"]) == problem.value(x)
        assert Fraction(answer["bound"]) == sum(map(mul, y, problem.rhs)) + problem.constant
        low, high = sorted(fractions([answer["reached"], answer["bound"]]))
        assert low - 1e-7 <= value <= high + 1e-7
    elif status == "unbounded":
        far = tuple(a + 10**6 * d for a, d in zip(x, fractions(answer["direction"]), strict=True))
        assert problem.allows(far) and problem.sign * problem.value(far) > 10**4
    else:
        y = fractions(answer["multipliers"])
        assert all(
            not a or r == "=" or (a > 0) == (r == "<=") for a, (_, r, _) in zip(y, problem.constraints, strict=True)
        )
        left = tuple(sum(map(mul, y, problem.column(j))) for j in range(problem.n))
        total = problem.constraints[0]._replace(coefficients=left, relation="<=", rhs=sum(map(mul, y, problem.rhs)))
        assert highs(replace(problem, constraints=(total,)))[0] == "infeasible"


@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize("outcome", KIND.outcomes)
def test_a_small_certificate_settles_the_problem_and_no_single_line_does(outcome, sense):
    for exercise in drawn(5, outcome=outcome, sense=sense):
        problem, answer = exercise.problem, exercise.answer()
        assert_proved(exercise)
        assert answer["status"] == outcome and not problem.allows((Fraction(0),) * 3)
        assert max(map(abs, fractions(answer.get("point", ["0"])))) <= 4
        name = {"optimal": "dual_point", "unbounded": "direction", "infeasible": "multipliers"}[outcome]
        sizes = sorted(abs(a) for a in fractions(answer[name]) if a)
        assert sizes[-1] <= 2 and len(sizes) >= (3 if outcome == "infeasible" else 2)
        for i, row in enumerate(problem.constraints):
            assert outcome == "infeasible" or not is_implied(problem, i, {0, 1, 2} - {i})
            assert outcome != "optimal" or highs(replace(problem, constraints=(row,)))[0] == "unbounded"
    assert_told(exercise)


@pytest.mark.parametrize("sense", ["max", "min"])
def test_a_claim_is_judged_by_bounds_that_meet(sense):
    verdicts = set()
    for exercise in drawn(10, "claim", sense=sense):
        answer, excess = exercise.answer(), exercise.claim - round(highs(exercise.problem)[1])
        assert_proved(exercise)
        assert answer["reached"] == answer["bound"] and abs(excess) <= 2
        assert answer["claim"] == ("high" if excess > 0 else "low" if excess else "right")
        value, question = questions(exercise, EN)
        assert value.answer == exercise.claim - excess
        assert question.options[question.answer] in sentences(exercise.solution(EN)[-1:]).rpartition("claimed value")[2]
        verdicts.add(answer["claim"])
    assert len(verdicts) == 3
    assert_told(exercise)


@pytest.mark.parametrize("task", ["bound", "ray", "contradiction"])
def test_a_task_that_names_the_outcome_takes_no_other_and_leaves_a_machine_nothing(task):
    (exercise,) = drawn(1, task)
    assert exercise.trace.status == TASKS[task] and not questions(exercise, EN)
    assert_told(exercise)
    with refused(simplexam.InputError, match="tells the student the outcome"):
        drawn(1, task, outcome="mixed")


def test_the_outcomes_of_one_hand_look_alike():
    exercises = drawn(3, outcome="mixed")
    assert {exercise.trace.status for exercise in exercises} == set(KIND.outcomes)
    assert all(features(exercise, EN) == features(exercises[0], EN) for exercise in exercises)
    for style in STYLES[::5]:
        assert len({tuple(b for b in walk(sheet(e, style)) if not isinstance(b, Table))[1] for e in exercises}) == 1
        assert len({e.wording(style) for e in exercises}) == 1
        assert not any(questions(e, style) for e in exercises)


def test_the_key_says_once_that_any_certificate_counts_and_how_to_check_it():
    exercises = [*drawn(5, outcome="optimal", sense="max")[:2], *drawn(5, outcome="unbounded", sense="max")[:2]]
    key = sentences(in_sequence([e.statement(EN) for e in exercises], EN, [e.solution(EN) for e in exercises]))
    assert [key.count(words) for words in ("any valid one earns", "check a bound", "student’s direction")] == [1, 1, 1]


def test_a_teachers_problem_gets_a_certificate_or_a_reason():
    source, seen = random.Random(3), set()
    for _ in range(80):
        try:
            exercise = KIND.adopt(random_problem(source, 3), Order())
        except simplexam.InputError as error:
            assert (
                "small whole numbers" in str(error) or "no dual variables" in str(error) or "more than 8" in str(error)
            )
            continue
        assert_proved(exercise)
        if (case := (exercise.answer()["status"], exercise.answer()["dual"])) not in seen:
            assert_told(exercise)
        seen.add(case)
    assert len(seen) == 4


def test_the_claim_on_a_teachers_problem_lies_beyond_the_bound():
    problem = simplexam.parse("min 3x + 2y + 1; 2x + y >= 5; x + y >= 3")
    exercise = KIND.adopt(problem, Order(options={"task": "claim"}))
    assert (exercise.claim, exercise.answer()["bound"], exercise.answer()["claim"]) == (8, "9", "low")
    with refused(simplexam.InputError, match="this one is optimal"):
        KIND.adopt(problem, Order(options={"task": "ray"}))


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ({"pivots": 2}, "does not apply"),
        ({"rule": "bland"}, "offers only"),
        ({"ties": "row"}, "offers only"),
        ({"numbers": "fractions"}, "offers only"),
        ({"task": "claim", "variables": 2, "constraints": 4}, "3 or more"),
    ],
)
def test_an_order_that_makes_no_sense_is_refused(order, message):
    with refused(simplexam.InputError, match=message):
        drawn(1, **order)


@pytest.mark.parametrize(
    ("task", "changes", "cause"),
    [
        ("bound", {"direction": ["1", "1", "1"]}, "two witnesses"),
        ("bound", {"point": ["0", "0", "0"]}, "the point is feasible"),
        ("bound", {"dual_point": ["0", "0", "0"]}, "the sum bounds the objective"),
        ("ray", {"direction": ["0", "0", "0"]}, "that of a ray"),
        ("contradiction", {"multipliers": ["0", "0", "0"]}, "the sum is a contradiction"),
        ("ray", {"task": "bound"}, "the one that the task names"),
        ("bound", {"claim": "3"}, "a claim exactly where"),
    ],
)
def test_a_damaged_record_is_refused(task, changes, cause):
    stored = drawn(1, task)[0].to_json()
    with pytest.raises(simplexam.InputError, match=cause):
        exercise_from_json(stored | {"data": stored["data"] | changes}, Place("record"))


def test_a_claim_that_the_bounds_leave_open_is_damage():
    loose = next(e for e in drawn(5, outcome="optimal", sense="max") if e.argument.reached < e.argument.bound)
    stored = loose.to_json()
    stored["data"] |= {"task": "claim", "claim": stored["answer"]["bound"]}
    with pytest.raises(simplexam.InputError, match="decide the claim"):
        exercise_from_json(stored, Place("record"))


def test_a_result_that_the_simplex_method_contradicts_is_stopped():
    (exercise,) = drawn(1, "bound")
    for result, claim in (
        (Farkas(()), "the same outcome"),
        (exercise.trace.optimum._replace(value=Fraction(999)), "lies between"),
    ):
        with pytest.raises(simplexam.VerificationError, match=claim):
            replace(exercise, trace=replace(exercise.trace, result=result)).answer()


@pytest.mark.parametrize("side", ["certificate", "dual"])
def test_a_wrong_certificate_is_stopped(side, monkeypatch):
    (exercise,) = drawn(1, "ray")
    zero = (Fraction(0),) * 3
    wrong = Ray(exercise.witnesses.point, zero) if side == "certificate" else Farkas(zero)
    spoil(solve, "Proof", lambda proof: proof._replace(**{side: wrong}))(monkeypatch)
    with pytest.raises(simplexam.VerificationError, match="improves" if side == "certificate" else "contradiction"):
        replace(exercise).answer()
