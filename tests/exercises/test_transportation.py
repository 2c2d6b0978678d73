"""The transportation problem: its mathematics against published results and HiGHS, its orders, and its record."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

import simplexam
from oracle import agrees_with_highs, highs
from simplexam.exercises.serial import exercise_from_json
from simplexam.exercises.transportation import certificate, search, solve, starts
from simplexam.exercises.transportation.kind import KIND
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.model.order import Order
from simplexam.model.problem import Constraint
from simplexam.model.transport import TransportTable
from simplexam.render.terminal import to_terminal

METHODS = ("north-west", "least-cost", "vogel")
# Taha, Operations Research: An Introduction, example 5.3-1.
TAHA = [[10, 2, 20, 11], [12, 7, 9, 20], [4, 14, 16, 18]], [15, 25, 10], [5, 15, 15, 15]
# The others are from Rosetta Code. Each has its optimum, and what each method may start at under some rule for ties.
PUBLISHED = [
    (TAHA, 435, [[520], [475], [475]]),
    (([[3, 5, 7], [3, 2, 5]], [25, 35], [20, 30, 10]), 180, [[185], [180, 190], [180]]),
    (
        ([[10, 30, 25, 15], [20, 15, 20, 10], [10, 30, 20, 20], [30, 40, 35, 45]], [14, 10, 15, 12], [10, 15, 12, 15]),
        1000,
        [[1220], [1060, 1070, 1075, 1090, 1095, 1105], [1005]],
    ),
    (
        ([[4, 6, 8, 8], [6, 8, 6, 7], [5, 7, 6, 8]], [40, 60, 50], [20, 30, 50, 50]),
        920,
        [[980], [930, 960], [920, 930, 960]],
    ),
]


def table(costs, supply, demand, **more):
    return TransportTable.from_json({"transportation": {"costs": costs, "supply": supply, "demand": demand, **more}})


def own(given, **options):
    return KIND.adopt(given.posed(), Order(options=options))


def drawn(count=1, seed=1, outcome=None, pivots=None, size=(3, 4), numbers=None, **options):
    order = {"outcome": outcome, "pivots": pivots, "constraints": size[0], "variables": size[1], "numbers": numbers}
    return simplexam.generate(count, seed=seed, kind="transportation", options=options, **order)


def awkward(draw):
    """With ties, zeros, fractions, negative costs and prohibited routes."""
    m, n = draw.randint(1, 4), draw.randint(1, 4)
    costs = [draw.choices([1, 1, 2, 2, 3, 0, -1, "1/2", None], k=n) for _ in range(m)]
    amounts = draw.choice([[1], [1, 2, 2, 4], [0, 1, 2, "3/2"]])
    return table(costs, draw.choices(amounts, k=m), draw.choices(amounts, k=n))


def has_another_optimum(exercise):
    """A basic plan is the only one with its zeros, so another optimum ships where it does not, or leaves more over."""
    problem, x = exercise.problem, exercise.result()
    tight = [row for row in problem.constraints if sum(map(Fraction.__mul__, row.coefficients, x)) == row.rhs]
    gain = [(x[j] == 0) - sum(row.coefficients[j] for row in tight) for j in range(problem.n)]
    optimal = (*problem.constraints, Constraint(problem.objective, "=", problem.value(x)))
    _, most = highs(replace(problem, sense="max", objective=tuple(gain), constraints=optimal))
    return most > sum(a * b for a, b in zip(gain, x, strict=True)) + 1e-6


@pytest.mark.parametrize(("data", "value", "start_values"), PUBLISHED)
def test_published_results(data, value, start_values):
    for start, allowed in zip(METHODS, start_values, strict=True):
        solution = own(table(*data), start=start).to_json()["solution"]
        assert solution["value"] == str(value) and int(solution["start_value"]) in allowed


def test_any_table_agrees_with_highs_and_is_told():
    draw, seen = random.Random(1), set()
    for k in range(90):
        exercise = own(awkward(draw), start=METHODS[k % 3])
        stored = json.loads(json.dumps(exercise.to_json()))
        status, another = stored["solution"]["status"], bool(stored["answer"].get("another"))
        assert agrees_with_highs(exercise.problem, status, stored["solution"]["value"])
        assert status == "infeasible" or another == has_another_optimum(exercise)
        assert exercise_from_json(stored, Place()).to_json() == stored
        style = Style(("cs", "en")[k % 2], ("standard", "top")[k // 2 % 2])
        assert to_terminal([*exercise.statement(style), *exercise.solution(style)]) and exercise.steps(style)
        seen.add((status, another, 0 in exercise.worked.tables[-1].tests.values()))
    assert {("optimal", True, True), ("optimal", False, True), ("optimal", False, False)} < seen


def test_another_optimum_may_need_two_empty_cells_at_once():
    plan = [[1, 0, None], [None, 1, None], [None, 0, 1]]
    exercise = own(table([[1, 1, 1], [9, 1, 9], [1, 1, 1]], [1, 1, 1], [1, 1, 1], plan=plan))
    assert exercise.answer()["another"] == [["0", "0", "1"], ["0", "1", "0"], ["1", "0", "0"]]


def test_a_prohibited_route_leaves_the_start_without_a_value():
    solution = own(table([["M", 1], [1, "-"]], [1, 2], [2, 1])).to_json()["solution"]
    assert (solution["start_value"], solution["value"]) == (None, "3")
    assert own(table([[None, 1], [1, 1]], [2, 1], [2, 1])).result() == "infeasible"


def test_blands_rule_takes_over_when_a_basis_comes_back(monkeypatch):
    """No table is known to cycle under our rule for ties, so the first step is made to change nothing."""
    sound, stalls = solve.LoopShift.applied, [True]
    monkeypatch.setattr(
        solve.LoopShift, "applied", lambda shift, plan: plan if stalls and stalls.pop() else sound(shift, plan)
    )
    exercise = own(table(*TAHA))
    assert [shift.loop[0] for shift in exercise.worked.shifts[:2]] == [(2, 0), (0, 3)]
    assert exercise.answer()["value"] == "435" and "Bland" in to_terminal(exercise.solution(Style("en")), width=999)


def test_a_given_plan_is_the_start_unless_another_is_named():
    given = table([[1, 2, 5], [3, 1, 4]], [5, 9], [5, 3, 2], plan=[[5, None, 0], [None, 3, 2]])
    assert own(given).worked.first.plan == {(0, 0): 5, (0, 2): 0, (1, 1): 3, (1, 2): 2, (1, 3): 4}
    assert (own(given).start, own(given, start="vogel").start) == ("given", "vogel")


def test_a_table_too_large_for_a_key_is_solved():
    draw = random.Random(2)
    large = own(table([[draw.randint(1, 50) for _ in range(20)] for _ in range(20)], [1] * 20, [1] * 20))
    assert "20×20" in large.too_large() and agrees_with_highs(large.problem, "optimal", large.answer()["value"])
    assert "cm" in own(table([[10**40] * 3] * 2, [1, 2], [1, 1, 1])).too_large()
    assert own(table(*TAHA)).too_large() is None


def test_a_reordered_table_has_the_same_fingerprint():
    costs, supply, demand = TAHA
    turned = table([row[::-1] for row in costs[::-1]], supply[::-1], demand[::-1])
    other = table(costs, supply[::-1], demand)
    assert own(table(*TAHA)).fingerprint() == own(turned).fingerprint() != own(other).fingerprint()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"costs": [[1, 2], [3]]}, "costs, row 2: expected an entry for each demand: 2, found 1"),
        ({"costs": [[1, 2]]}, "costs: expected a row for each supply"),
        ({"costs": [[1, 2], [3, "x"]]}, "costs, row 2, entry 2: expected a number"),
        ({"supply": [3, -1]}, "supply, entry 2: an amount cannot be negative"),
        ({"demand": []}, "demand: expected at least one"),
        ({"supply": [1] * 21, "demand": [1] * 20}, "this one is 21×20"),
        ({"suplpy": 1}, "Did you mean 'supply'"),
        ({"customers": ["A"]}, "customers: expected a name for each demand"),
        ({"suppliers": ["A", None]}, "suppliers: expected a list of non-empty strings"),
        ({"plan": [[2, 0], [0, 1]]}, "plan, row 2: it adds up to 1, but the supply is 2"),
        ({"plan": [[3, -1], [-1, 3]]}, "plan, row 1, entry 2: an amount cannot be negative"),
        ({"plan": [[1, 1], [1, 1]]}, "plan, row 2, entry 2: this cell closes a loop"),
        ({"plan": [[1, 0], [1, 0]], "demand": [2, 0]}, "closes a loop"),
        ({"plan": [[2, 0], [0, 2]], "costs": [["M", 1], [1, 1]]}, "this route is prohibited"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(change, message):
    with pytest.raises(InputError, match=message):
        table(**{"costs": [[1, 2], [3, 4]], "supply": [2, 2], "demand": [2, 2], **change})


@pytest.mark.parametrize(("start", "outcome"), list(product(starts.STARTS, KIND.outcomes)))
def test_a_drawn_table_keeps_its_promises(start, outcome):
    for pivots, (balance, sign), prohibited in zip(
        (2, 0, 1), {"balanced": 0, "surplus": 1, "shortage": -1}.items(), ("none", "one", "two"), strict=True
    ):
        (exercise,) = drawn(outcome=outcome, pivots=pivots, start=start, balance=balance, prohibited=prohibited)
        given, worked = exercise.table, exercise.worked
        assert exercise.dimensions == (4, 3) and (given.surplus > 0) - (given.surplus < 0) == sign
        assert sum(row.count(None) for row in given.costs) == ("none", "one", "two").index(prohibited)
        assert all(amount > 0 and amount % 5 == 0 for amount in (*given.supply, *given.demand))
        assert len(worked.shifts) == pivots and (worked.first_cost > worked.least_cost) == (pivots > 0)
        assert exercise.findings()["start_value"] and not any(one.is_tied for one in worked.tables)
        assert not any(one.tied for one in worked.first.allocations if worked.balanced.cost(one.route))
        zeros = [0 in one.plan.values() for one in worked.tables]
        assert (zeros[0] and zeros[-1]) if outcome == "degenerate" else not any(zeros)
        assert has_another_optimum(exercise) == (outcome == "alternative")


@pytest.mark.parametrize(("start", "size"), list(product(starts.STARTS, [(2, 2), (2, 4), (3, 3), (5, 5)])))
def test_the_most_steps_are_met_and_one_more_is_refused(start, size):
    most = search.most_steps(search.TableOrder(*size, start, None, "optimal", "balanced", 0, 1))
    (exercise,) = drawn(pivots=most, size=size, start=start, numbers="integer")
    assert exercise.answer()["pivots"] == most
    with pytest.raises(InputError, match=f"takes 0 to {most} steps"):
        drawn(pivots=most + 1, size=size, start=start)


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ({"stop": "start", "pivots": 1}, "has no steps"),
        ({"stop": "start", "outcome": "alternative"}, "only at the optimum"),
        ({"stop": "start", "start": "given"}, "nothing to do"),
        ({"size": (2, 4), "outcome": "degenerate"}, "at least 3"),
        ({"size": (2, 4), "prohibited": "one"}, "at least 3"),
    ],
)
def test_an_order_that_cannot_be_met_is_refused(order, message):
    with pytest.raises(InputError, match=message):
        drawn(**order)


@pytest.mark.parametrize(
    ("order", "message"),
    [
        (Order(options={"story": "yes"}), "does not apply to your own"),
        (Order(options={"start": "given"}), "needs a table with a plan"),
        (Order(rule="bland"), "does not apply"),
        (Order(ties="row"), "does not apply"),
    ],
)
def test_what_does_not_apply_to_an_own_table_is_refused(order, message):
    with pytest.raises(InputError, match=message):
        KIND.adopt(table(*TAHA).posed(), order)


def test_a_record_without_its_given_plan_is_damaged():
    stored = drawn()[0].to_json()
    stored["data"]["start"] = "given"
    with pytest.raises(InputError, match="a plan is given"):
        exercise_from_json(stored, Place())


@pytest.mark.parametrize(
    ("module", "name", "fault", "claim"),
    [
        (starts, "completed", lambda found: found._replace(plan={**found.plan, (0, 0): 4}), "keeps to the supplies"),
        (solve, "tables", lambda found: [next(found)._replace(shift=None)], "a solution of the dual"),
        (solve, "potentials", lambda found: ([u - 99 for u in found[0]], found[1]), "what the potentials allow"),
        (solve, "to_another_optimum", lambda found: None, "no other plan"),
        (solve, "to_another_optimum", lambda found: found._replace(theta=0, emptied=found.loop), "another plan has"),
    ],
)
def test_a_wrong_answer_fails_its_check(monkeypatch, module, name, fault, claim):
    sound = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: fault(sound(*given)))
    with pytest.raises(VerificationError, match=claim):
        own(table([[5, 1, 1], [1, 2, 2]], [5, 6], [3, 4, 4])).answer()


def test_potentials_that_reward_unused_supply_prove_nothing():
    given = table([[1], [2]], [1, 1], [1])
    with pytest.raises(VerificationError, match="a solution of the dual"):
        certificate.check_optimal(given, {(1, 0): 1}, [0, 1], [1, 0])
