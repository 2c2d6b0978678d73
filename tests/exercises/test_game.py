import json
from collections import Counter
from fractions import Fraction
from itertools import permutations

import pytest

import simplexam
from exams import built
from oracle import highs
from simplexam.document.notation import presets
from simplexam.exercises.game.solve import Game
from simplexam.exercises.game.tasks.simplex import GameExercise
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.model.errors import Place, VerificationError
from simplexam.model.numbers import vector
from simplexam.model.order import RULES
from simplexam.model.problem import Problem
from simplexam.render.terminal import to_terminal
from simplexam.simplex.methods import solve

ORDERS = [
    *({"constraints": m, "variables": n} for m in (2, 3, 4) for n in (2, 3, 4)),
    *({"rule": rule} for rule in RULES),
    *({"rule": rule, "pivots": 3} for rule in ("dantzig", "bland")),
    {"pivots": 2},
    {"pivots": 4, "constraints": 4, "variables": 4},
]
PENNIES = Game((vector([1, -1]), vector([-1, 1])))


@pytest.mark.parametrize("order", ORDERS, ids=str)
def test_the_strategies_meet_the_minimax_inequalities(order):
    for exercise in simplexam.generate(3, seed=1, kind="game", **order):
        data = json.loads(json.dumps(exercise.to_json()))
        rows = [vector(row) for row in data["data"]["payoffs"]]
        columns = list(zip(*rows, strict=True))
        p, q = (vector(data["answer"][f"{side}_strategy"]) for side in ("row", "column"))
        value = Fraction(data["answer"]["value"])
        assert sum(p) == sum(q) == 1 and min(p + q) >= 0
        assert all(sum(a * x for a, x in zip(column, p, strict=True)) >= value for column in columns)
        assert all(sum(a * y for a, y in zip(row, q, strict=True)) <= value for row in rows)
        assert max(map(min, rows)) < value < min(map(max, columns))
        assert (len(rows), len(columns)) == (order.get("constraints", 3), order.get("variables", 3))
        most = 2 if order.get("rule") == "greatest" else min(3, len(rows), len(columns))
        assert order.get("pivots", 2) <= len(data["solution"]["pivots"]) <= order.get("pivots", most)


def test_highs_finds_the_same_value_without_a_shift():
    for exercise in simplexam.generate(10, seed=2, kind="game"):
        rows = [([*row, -1], "<=", 0) for row in exercise.data()["payoffs"]]
        direct = Problem.of("min", [0, 0, 0, 1], [*rows, ([1, 1, 1, 0], "=", 1)], [(0, None)] * 3 + [(None, None)])
        assert highs(direct)[1] == pytest.approx(float(Fraction(exercise.answer()["value"])))


def test_games_are_varied_undominated_and_fit_for_pencil():
    exercises = simplexam.generate(60, seed=3, kind="game")
    assert len({json.dumps(exercise.answer()) for exercise in exercises}) > 50
    for exercise in exercises:
        rows = [vector(row) for row in exercise.data()["payoffs"]]
        assert min(map(min, rows)) < 0 < max(map(max, rows))
        for lines in (rows, list(zip(*rows, strict=True))):
            assert all(any(a > b for a, b in zip(one, other, strict=True)) for one, other in permutations(lines, 2))
        for tableau in exercise.trace.tableaux:
            assert max(a.denominator for row in (*tableau.rows, tableau.rhs, tableau.reduced) for a in row) <= 12
        assert all(len(step.rivals) == len(step.tied) == 1 for step in exercise.trace.steps[1:])


@pytest.mark.parametrize(
    ("size", "pivots", "supports"), [(3, None, {2, 3}), (3, 2, {2}), (4, None, {2, 3}), (4, 4, {2, 3, 4})]
)
def test_a_batch_has_a_good_share_of_every_support(size, pivots, supports):
    exercises = simplexam.generate(30, seed=6, kind="game", variables=size, constraints=size, pivots=pivots)
    found = Counter(sum(share != "0" for share in exercise.answer()["row_strategy"]) for exercise in exercises)
    assert set(found) == supports and min(found.values()) >= (2 if pivots else 6)


@pytest.mark.parametrize(("m", "n"), [(3, 2), (2, 3), (3, 3), (3, 4), (4, 3), (4, 4)])
def test_no_mixture_dominates_a_strategy(m, n):
    for exercise in simplexam.generate(6, seed=7, kind="game", constraints=m, variables=n):
        payoffs = exercise.game.payoffs
        for lines in (payoffs, [[-a for a in column] for column in zip(*payoffs, strict=True)]):
            for k, line in enumerate(lines):
                others = [other for i, other in enumerate(lines) if i != k]
                as_good = [(column, ">=", a) for column, a in zip(zip(*others, strict=True), line, strict=True)]
                mixture = Problem.of("max", [0] * len(others), [*as_good, ([1] * len(others), "=", 1)])
                assert highs(mixture)[0] == "infeasible"


def test_the_variants_of_an_exam_do_not_depend_on_the_few_fully_mixed_games(tmp_path):
    for seed in (1, 2, 3):
        _, record = built(tmp_path, '[[problem]]\nkind = "game"\n', str(seed), variants=4, seed=seed)
        assert {
            len(exercise["solution"]["pivots"]) for variant in record["variants"] for exercise in variant["exercises"]
        } == {2}


def test_only_a_reordered_game_is_the_same_game():
    def fingerprint(*rows):
        game = Game(tuple(map(vector, rows)))
        return GameExercise("game", solve(game.programme()), game).fingerprint()

    one = fingerprint([1, 2, 3], [3, 1, 2], [2, 4, 1])
    assert one == fingerprint([1, 3, 2], [2, 1, 3], [4, 2, 1]) != fingerprint([1, 2, 3], [3, 2, 1], [2, 4, 1])


def test_most_games_have_several_payoffs_of_each_sign():
    # A fully mixed game has so narrow a range of payoffs that there may be no choice of shift.
    exercises = (e for e in simplexam.generate(50, seed=5, kind="game") if not all(e.equilibrium.row))
    games = [[Fraction(a) for row in e.data()["payoffs"] for a in row] for e in exercises][:20]
    assert sum(min(sum(a < 0 for a in game), sum(a > 0 for a in game)) > 1 for game in games) > 17


def test_matching_pennies_is_fair():
    assert PENNIES.equilibrium(solve(PENNIES.programme()).optimum) == (*[vector(["1/2", "1/2"])] * 2, 0)


def test_a_wrong_strategy_is_not_printed():
    optimum = solve(PENNIES.programme()).optimum
    with pytest.raises(VerificationError, match="minimax"):
        PENNIES.equilibrium(optimum._replace(duals=(optimum.value, Fraction(0))))


@pytest.mark.parametrize("notation", presets())
def test_the_key_changes_the_sign_exactly_where_the_page_shows_minus_the_duals(notation):
    (exercise,), style = simplexam.generate(seed=4, kind="game"), Style("en", notation)
    trace = exercise.trace
    shown = tuple(PhaseView(trace, style).reduced(trace.last, j) for j in trace.form.start)
    told = " ".join(to_terminal(exercise.solution(style)).split())
    assert ("with their signs changed" in told) == (shown != trace.optimum.duals)


def test_a_record_with_other_payoffs_is_refused():
    data = json.loads(json.dumps(simplexam.generate(seed=1, kind="game")[0].to_json()))
    data["data"]["payoffs"][0][0] = "40"
    with pytest.raises(simplexam.InputError, match="damaged"):
        exercise_from_json(data, Place("record"))


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        ({"numbers": "integer"}, "scaled probabilities"),
        ({"pivots": 1}, "saddle point"),
        ({"pivots": 4}, "at most 3"),
        ({"pivots": 3, "rule": "greatest"}, "more than 2"),
        ({"variables": 5}, "2 to 4"),
        ({"sense": "min"}, "only max"),
    ],
)
def test_refusals(order, reason):
    with pytest.raises(simplexam.InputError, match=reason):
        simplexam.generate(seed=1, kind="game", **order)
