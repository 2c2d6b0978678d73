import json
from fractions import Fraction
from itertools import combinations, permutations
from random import Random

import pytest

import simplexam
from figures import faults, figures, of_type
from oracle import agrees_with_highs
from printed import questions
from simplexam.document.figure import Area
from simplexam.exercises.assignment import solve
from simplexam.exercises.assignment.kind import KIND
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.assignment import AssignmentTable
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.model.order import Order
from simplexam.render.terminal import plain, to_terminal

EN = Style("en")
ORDERS = [
    {},
    {"variables": 3},
    {"variables": 4, "pivots": 3, "sense": "max", "outcome": "alternative"},
    {"constraints": 3, "variables": 5, "sense": "max", "options": {"story": "yes"}},
    {"constraints": 5, "variables": 4, "pivots": 1, "options": {"prohibited": "two"}},
    {"pivots": 0, "outcome": "alternative"},
]
# From the documentation of OR-Tools.
WORKERS = [[90, 80, 75, 70], [35, 85, 55, 65], [125, 95, 90, 95], [45, 110, 95, 115], [50, 100, 90, 100]]


def own(costs, sense="min", **names):
    return KIND.adopt(
        AssignmentTable.from_json({"assignment": {"costs": costs, "sense": sense, **names}}).posed(), Order()
    )


def optima(table):
    """By enumeration, in the order that the key promises."""
    m, n = table.size
    orders = dict.fromkeys(tuple(min(j, n) for j in order[:m]) for order in permutations(range(max(m, n))))
    totals = {}
    for order in sorted(orders):
        pairs = tuple((i + 1, j + 1) for i, j in enumerate(order) if j < n)
        if None not in (costs := [table.costs[i - 1][j - 1] for i, j in pairs]):
            totals[pairs] = sum(costs)
    best = {"min": min, "max": max}[table.sense](totals.values(), default=None)
    return [list(map(list, pairs)) for pairs, total in totals.items() if total == best]


def smallest_covers(square):
    """With the most rows first."""
    size = len(square)
    zeros = [(i, j) for i in range(size) for j in range(size) if square[i][j] == 0]
    for count in range(size + 1):
        lines = combinations(range(2 * size), count)
        if found := [set(some) for some in lines if all(i in some or size + j in some for i, j in zeros)]:
            return sorted(found, key=lambda some: sum(line >= size for line in some))


def by_pencil(table):
    """The square after the reductions, as the task words them."""
    m, n = table.size
    top = max(cost for row in table.costs for cost in row if cost is not None)
    rows = [[10**6 if a is None else top - a if table.sense == "max" else a for a in row] for row in table.costs]
    square = [row + [0] * (m - n) for row in rows] + [[0] * n] * (n - m)
    for _ in range(2):
        square = list(zip(*([a - min(row) for a in row] for row in square), strict=True))
    return square


def adjusted(square, cover):
    size = len(square)
    lines = [[(i in cover) + (size + j in cover) for j in range(size)] for i in range(size)]
    least = min(square[i][j] for i in range(size) for j in range(size) if not lines[i][j])
    return [[square[i][j] + least * (lines[i][j] - 1) for j in range(size)] for i in range(size)]


def counts(square):
    """The numbers of adjustments over every choice of covers."""
    covers = smallest_covers(square)
    return {0} if len(covers[0]) == len(square) else {1 + k for one in covers for k in counts(adjusted(square, one))}


@pytest.mark.parametrize("given", ORDERS, ids=str)
def test_a_drawn_table_is_as_ordered_under_any_covers(given):
    order = KIND.resolve(Order(**given))
    for exercise in simplexam.generate(6, seed=1, kind="assignment", **given):
        table, answer, square = exercise.table, exercise.answer(), by_pencil(exercise.table)
        assert (table.size, table.sense) == ((order.constraints, order.variables), order.sense)
        assert optima(table) == [answer["pairs"], *[answer["other"]] * (order.outcome == "alternative")]
        assert counts(square) == {order.pivots} == {answer["adjustments"]}
        assert sum(row.count(None) for row in table.costs) == 2 * (order.options["prohibited"] == "two")
        for stage in exercise.run.stages[:-1]:
            cover = smallest_covers(square)[0]
            assert cover == {*stage.lines.rows, *(len(square) + j for j in stage.lines.columns)}
            square = adjusted(square, cover)
        assert [[a if a < 10**5 else None for a in row] for row in square] == exercise.run.entries(
            exercise.run.stages[-1]
        )


def test_any_table_is_solved_told_and_recorded():
    random, met = Random(1), set()
    for _ in range(90):
        m, n = random.randint(1, 5), random.randint(1, 5)
        entries = random.choice([[0, 1, 2], ["-", "M", None, 3, -1], [-12, "7/3", "0.5", 4, 9, 140, None]])
        exercise = own([random.choices(entries, k=n) for _ in range(m)], random.choice(["min", "max"]))
        stored, best = json.loads(json.dumps(exercise.to_json())), optima(exercise.table)
        answer = stored["answer"]
        assert agrees_with_highs(exercise.problem, stored["solution"]["status"], stored["solution"]["value"])
        if best:
            assert answer["pairs"] == best[0] and answer["other"] in (best[1:] or [None])
            assert sum(map(Fraction, answer["u"] + answer["v"])) == Fraction(answer["value"])
        met.add(min(len(best), 2))
        style = Style(random.choice(["cs", "en"]))
        blocks = [*exercise.statement(style), *exercise.solution(style)]
        assert to_terminal(blocks) and exercise.brief(style) and exercise.steps(style)
        assert not any(map(faults, figures(blocks))) and exercise_from_json(stored, Place()) == exercise
    assert met == {0, 1, 2}


def test_a_published_table_has_its_lines_drawn_and_written():
    exercise = own(WORKERS, rows=["Ann", "Bob", "Cy & Co", "Di", "Ed"])
    assert plain(exercise.brief(EN)).split()[:7] == ["z", "=", "265;", "Ann", "→", "B₄,", "Bob"]
    lines, key = exercise.run.stages[0].lines, exercise.solution(EN)
    bands = len(lines.rows) + len(lines.columns)
    assert len(of_type(figures(key)[1], Area)) == bands + len(lines.rows) * len(lines.columns)
    text = to_terminal(key).split("Cover")[1]
    assert text.count("←") + text.count("↑") == text.count("[0]") == bands < 5


def test_long_names_stand_under_the_table():
    exercise = own([[1, 2], [2, 1]], rows=["the first of our two warehouses", "x"], columns=["y", "y"])
    assert "A₁: the first of our two warehouses" in " ".join(to_terminal(exercise.statement(EN)).split())
    assert " ".join(plain(exercise.brief(EN)).split()) == "z = 2; A₁ → B₁, A₂ → B₂; unique"


def test_too_few_partners_are_named():
    exercise = own([[1, "-", "-"], [2, "-", "-"], [3, 4, 5]])
    assert exercise.answer() == {"status": "infeasible", "rows": [1, 2], "columns": [1]}
    assert "A₁ and A₂ may be paired only with B₁" in plain(exercise.brief(EN))


@pytest.mark.parametrize(("m", "n"), [(20, 20), (50, 8), (2, 198)])
def test_a_large_table_is_solved_without_a_key(m, n):
    random = Random(m)
    exercise = own([[random.randint(-99, 99) for _ in range(n)] for _ in range(m)])
    assert "a key holds" in exercise.too_large() and agrees_with_highs(exercise.problem, "optimal", exercise.value)


def test_mixed_keeps_its_secret():
    exercises = simplexam.generate(4, seed=1, kind="assignment", outcome="mixed")
    assert {bool(exercise.answer()["other"]) for exercise in exercises} == {True, False}
    assert len({(e.wording(EN), e.work_space(), *(q.prompt for q in questions(e, EN))) for e in exercises}) == 1


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"costs": [[1, 2], [3]]}, "row 2: 1 entries, but row 1 has 2"),
        ({"costs": [[1, "x"]]}, "row 1, entry 2"),
        ({"costs": []}, "at least one row"),
        ({"costs": [[1] * 21] * 20}, "this one is 20×21"),
        ({"costs": [[1]], "sense": "best"}, "unknown value 'best'"),
        ({"costs": [[1]], "rows": ["a", "b"]}, "2 names for 1 rows"),
    ],
)
def test_a_mistake_in_a_table_is_named(fields, cause):
    with pytest.raises(InputError, match=cause):
        own(**fields)


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ({"variables": 3, "pivots": 2}, "0 to 1 adjustments"),
        ({"variables": 3, "constraints": 6}, "differ by at most 2"),
        ({"rule": "bland"}, "does not apply"),
    ],
)
def test_an_order_that_cannot_be_met_is_refused(order, cause):
    with pytest.raises(InputError, match=cause):
        simplexam.generate(kind="assignment", **order)


@pytest.mark.parametrize(
    ("costs", "name", "wrong", "claim"),
    [
        ([[1, 2], [2, 1]], "boxed", {0: 1, 1: 0}, "dual's bound"),
        ([[1, 2], [2, 1]], "boxed", {0: 0, 1: 0}, "permitted assignment"),
        ([[1, 2], [2, 1]], "duals", ((2, 0), (0, 0)), "feasible in the dual"),
        ([[1, 2]], "duals", ((0,), (1, 0)), "feasible in the dual"),
        ([[1, 1], [1, 1]], "other_assignments", [], "is unique"),
        ([[1, 2], [2, 1]], "other_assignments", [{0: 1, 1: 0}], "as good"),
        ([[1, 2], [2, 1]], "most_independent", {0: 0}, "too few partners"),
    ],
)
def test_a_wrong_answer_fails_its_check(costs, name, wrong, claim, monkeypatch):
    exercise = own(costs)
    if name == "other_assignments":
        monkeypatch.setattr(solve, name, lambda *_: iter(wrong))
    elif name == "most_independent":
        exercise.run.stages[-1] = exercise.run.stages[-1]._replace(boxed=wrong)
    else:
        vars(exercise.run)[name] = wrong
    with pytest.raises(VerificationError, match=claim):
        exercise.answer()


def test_a_wrong_sum_of_reductions_is_not_printed():
    stages = (exercise := own(WORKERS)).run.stages
    stages[0] = stages[0]._replace(least=stages[0].least + 1)
    with pytest.raises(VerificationError, match="adds up"):
        exercise.solution(EN)


def test_a_damaged_record_is_refused():
    stored = own(WORKERS).to_json()
    stored["data"]["assignment"]["sense"] = "max"
    with pytest.raises(InputError, match="belongs to the table"):
        exercise_from_json(stored, Place("record"))


def test_decimal_data_stay_decimal_in_the_table_the_key_and_the_answer():
    exercise, style = own([["12.3", "10.9", 14], ["11.8", "10.1", 15], [13, "9.4", "16.25"]], "max"), Style("cs")
    told = to_terminal([*exercise.statement(style), *exercise.solution(style)])
    assert "16,25" in told and "z = 38,95" in told and "/" not in told and "38,95" in plain(exercise.brief(style))
