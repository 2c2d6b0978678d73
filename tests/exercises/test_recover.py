from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import simplexam
from faults import moved, spoil
from given_pages import STYLES, as_matrix, assert_nice, assert_told, fractions, printed_tableau, textbook_tableau
from oracle import highs
from printed import questions, sentences, sheet, tables
from refusals import refused
from simplexam.exercises.recover import kind, solve
from simplexam.exercises.recover.kind import KIND
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import Place, VerificationError
from simplexam.model.order import Order
from simplexam.model.serial import problem_from_json, problem_to_json

EN = Style("en")
WYNDOR = "max 3x + 5y; x <= 4; 2y <= 12; 3x + 2y <= 18"


@cache
def drawn(count, ask="problem", **order):
    return simplexam.generate(count, seed=1, kind=KIND.name, options={"ask": ask}, **order)


def adopted(text, ask="problem", **order):
    return KIND.adopt(simplexam.parse(text), Order(options={"ask": ask}, **order))


def with_more(problem, i, amount):
    rows = list(problem.constraints)
    rows[i] = rows[i]._replace(rhs=rows[i].rhs + amount)
    return replace(problem, constraints=tuple(rows))


@pytest.mark.parametrize(("pivots", "level"), [(1, "nice"), (2, "nice"), (2, "integer"), (2, "fractions"), (3, "nice")])
@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_printed_tableau_determines_the_problem(pivots, level, sense):
    for exercise in drawn(2, pivots=pivots, numbers=level, sense=sense):
        shown, answer, problem = printed_tableau(sheet(exercise, EN)), exercise.answer(), exercise.problem
        assert shown == as_matrix(exercise.data()["tableau"])
        assert_nice(shown, level)
        # The slack columns hold the inverse of the basis.
        body = shown[:3, 3:6].inv() * shown[:3, :]
        costs = shown[3, 3:6] * body - shown[3, :]
        assert body[:, :3].tolist() == list(map(list, problem.matrix)) and list(body[:, 6]) == list(problem.rhs)
        assert list(costs) == [*problem.objective, 0, 0, 0, 0] and problem_from_json(answer["problem"]) == problem
        assert len(answer["pivots"]) == pivots and highs(problem)[1] == pytest.approx(float(shown[3, 6]))
        rows = [number for a, _, b in problem.constraints for number in (*a, b)]
        assert [question.answer for question in questions(exercise, EN)] == [*problem.objective, *rows]


def test_every_tableau_of_the_key_belongs_to_the_problem():
    (exercise,) = drawn(1, pivots=3)
    basis = exercise.data()["tableau"]["basis"]
    for (enters, leaves), step in zip(exercise.answer()["pivots"], exercise.way_back, strict=True):
        basis[basis.index(leaves)] = enters
        rows = [[*row, b] for row, b in zip(step.after.rows, step.after.rhs, strict=True)]
        assert textbook_tableau(exercise.problem, basis).tolist() == [*rows, [*step.after.reduced, step.after.value]]
    assert sorted(basis) == [4, 5, 6]


def test_no_notation_shows_the_costs():
    (exercise,) = drawn(1)
    for style in STYLES:
        (table,) = tables(sheet(exercise, style))
        assert len(table) == 4 + (style.notation.form == "tableau") and "c_B" not in table[0]


@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_key_reads_the_objective_with_the_sign_of_its_notation(sense):
    (exercise,) = drawn(1, "target", sense=sense)
    assert_told(exercise)
    for notation in ("standard", "rohn", "top"):
        key = exercise.solution(Style("en", notation))
        first = [table for table in tables(key) if table[0][-1] == "b"][-1]
        row = next(row for row in first if "z" in row[0])
        sign = -1 if "with the opposite signs" in sentences(key) else 1
        assert [sign * int(entry) for entry in row[1:4]] == list(exercise.problem.objective)


@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_increase_is_the_smallest_that_reaches_the_target(sense):
    for exercise in drawn(6, "target", sense=sense):
        problem, found, target = exercise.problem, exercise.answer()["increase"], exercise.target
        row, amount = found["constraint"] - 1, Fraction(found["amount"])
        assert amount.denominator == target.denominator == 1 < amount
        assert with_more(problem, row, amount).allows(x := fractions(found["x"])) and problem.value(x) == target
        for i in range(3):
            less = amount - Fraction(i == row, 100)
            assert problem.sign * (target - highs(with_more(problem, i, less))[1]) > 1e-5


@pytest.mark.parametrize("text", [WYNDOR, "min 2a - b + 7; -a - b <= -2; b - a <= 1; a + 2b <= 9"])
def test_a_teachers_problem_is_adopted(text):
    exercise = adopted(text, "target")
    assert problem_from_json(exercise.answer()["problem"]) == simplexam.parse(text)
    assert_told(exercise)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("max x + y; x + y <= 4; x - y >= 1", "must be a <= inequality"),
        ("max x + y; x - y <= 4", "no optimal tableau"),
        ("min x + y; x + y <= 4", "shows the problem"),
        ("max x + y; x + y <= 4; 0 <= x <= 3", "other bounds"),
        ("max x + y; x <= 4; y <= 2", "largest shadow price"),
    ],
)
def test_a_problem_that_cannot_be_recovered_is_refused(text, message):
    with refused(simplexam.InputError, match=message):
        adopted(text, "target")


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ({"pivots": 0}, "1 to 3 pivots back"),
        ({"pivots": 3, "variables": 2}, "1 to 2 pivots back"),
        ({"rule": "bland"}, "offers only"),
        ({"ties": "row"}, "offers only"),
        ({"outcome": "mixed"}, "only the outcome optimal"),
    ],
)
def test_an_order_that_makes_no_sense_is_refused(order, message):
    with refused(simplexam.InputError, match=message):
        drawn(1, **order)


@pytest.mark.parametrize(
    ("text", "target", "cause"),
    [
        (WYNDOR, "30", "the last basis reaches the target"),
        (WYNDOR, "300", "the last basis reaches the target"),
        ("max x + y; x <= 4; y <= 2", "9", "the largest shadow price"),
        ("min x + y; x + y <= 4", "9", "can be recovered"),
    ],
)
def test_a_damaged_record_is_refused(text, target, cause):
    stored = adopted(WYNDOR, "target").to_json()
    stored["problem"], stored["data"]["target"] = problem_to_json(simplexam.parse(text)), target
    if text != WYNDOR and "max" in text:
        stored["data"]["tableau"] = adopted(text).data()["tableau"]
    with pytest.raises(simplexam.InputError, match=cause):
        exercise_from_json(stored, Place("record"))


@pytest.mark.parametrize(
    ("fault", "claim"),
    [
        (spoil(solve, "read_problem", lambda read: replace(read, constant=Fraction(1))), "ends at the problem"),
        (spoil(solve, "dearest_row", lambda _: 2), "only this right-hand side"),
        (spoil(solve, "raised", lambda found: found._replace(x=moved(found.x))), "the new point reaches"),
    ],
)
def test_a_fault_stops_the_answer_the_key_and_the_brief(fault, claim, monkeypatch):
    exercise = kind.LostProblem(KIND.name, adopted(WYNDOR).trace, Fraction(39))
    fault(monkeypatch)
    for output in (lambda e: e.answer(), lambda e: e.solution(EN), lambda e: e.brief(EN)):
        with pytest.raises(VerificationError, match=claim):
            output(replace(exercise))
