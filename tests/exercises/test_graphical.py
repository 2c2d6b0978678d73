import re
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice
from random import Random

import pytest

from figures import faults, figures, labels
from given_pages import assert_damage_refused, expression
from oracle import agrees_with_highs, highs, random_problem
from printed import is_told, sheet, tables
from refusals import refused
from simplexam.exercises.batch import batch
from simplexam.exercises.graphical.conflict import conflict
from simplexam.exercises.graphical.key import USUAL, ruler_points
from simplexam.exercises.graphical.kind import KIND
from simplexam.explain.statement import inequality
from simplexam.explain.style import Style
from simplexam.model.errors import InputError
from simplexam.model.numbers import vector
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.simplex import plane

CS = Style("cs")


def drawn(count, **fields):
    return list(batch(Order(kind="graphical", **fields), count, 7))


@pytest.mark.parametrize("sense", KIND.senses)
@pytest.mark.parametrize(
    ("outcome", "options", "points", "rays", "endless"),
    [
        ("optimal", {"region": "bounded"}, 1, 0, False),
        ("optimal", {"region": "unbounded"}, 1, 0, True),
        ("degenerate", {"region": "bounded"}, 1, 0, False),
        ("alternative", {"optima": "edge", "region": "bounded"}, 2, 0, False),
        ("alternative", {"optima": "ray"}, 1, 1, True),
        ("unbounded", {}, 0, 0, True),
        ("infeasible", {}, 0, 0, False),
    ],
)
def test_every_outcome_is_as_ordered_and_legible(sense, outcome, options, points, rays, endless):
    for exercise in drawn(8, sense=sense, outcome=outcome, options=options):
        problem, answer = exercise.problem, exercise.answer()
        assert agrees_with_highs(problem, answer["status"], answer.get("value"))
        assert answer["status"] == ("optimal" if points else outcome)
        assert (len(answer.get("points", [0] * ("x" in answer))), len(answer.get("rays", []))) == (points, rays)
        farthest, _ = highs(replace(problem, sense="max", objective=vector((1, 1))))
        assert (farthest == "unbounded") == endless == bool(exercise.data()["rays"])
        vertices = [vector(vertex) for vertex in exercise.data()["vertices"]]
        assert all(x in range(11) for vertex in vertices for x in vertex)
        crowded = [v for v in vertices if sum(line.holds(v) for line in plane.boundaries(problem)) > 2]
        assert crowded == ([vector(answer["x"])] if outcome == "degenerate" else [])
        for row in problem.constraints:
            ends = ruler_points(row, USUAL)
            assert len(set(ends)) == 2 and all(x in range(11) for end in ends for x in end)
            assert all(map(row._replace(relation="=").allows, ends))
        (figure,) = figures(exercise.solution(CS))
        assert not faults(figure)
        assert {"(1)", "(2)", "(3)", *"ABCDE"[: len(vertices)]} <= set(labels(figure))


@pytest.mark.parametrize("constraints", KIND.constraints)
def test_the_sheet_is_the_same_for_all_outcomes(constraints):
    exercises = [drawn(1, outcome=outcome, constraints=constraints)[0] for outcome in KIND.outcomes]
    assert {exercise.problem.m for exercise in exercises} == {constraints}
    tasks = [sheet(exercise, CS) for exercise in exercises]
    assert len({(task[0].blocks[0], *figures(task)) for task in tasks}) == 1
    assert not faults(figures(tasks[0])[0]) and not figures(exercises[0].statement(CS))
    assert not any(faults(figures(exercise.solution(CS))[0]) for exercise in exercises)


def test_a_limit_on_one_variable_is_the_exception_and_lies_inside_the_grid():
    single = [[b for row, _, b in one.problem.constraints if 0 in row] for one in drawn(40)]
    limits = {b for found in single for b in found}
    assert 0 < sum(map(bool, single)) <= 12 and len(limits) > 2 and max(limits) < 10


def test_fractions_put_the_optimum_off_the_lattice():
    for exercise in drawn(5, numbers="fractions"):
        assert 1 < max(Fraction(x).denominator for x in exercise.answer()["x"]) <= 12


def test_own_problems_are_solved_or_refused():
    random, taken = Random(2), 0
    for problem in (problem for _ in range(300) if (problem := random_problem(random)).n == 2):
        try:
            exercise = KIND.adopt(problem, Order())
        except InputError:
            continue
        answer = exercise.answer()
        assert agrees_with_highs(problem, answer["status"], answer.get("value"))
        assert not any(map(faults, figures([*sheet(exercise, CS), *exercise.solution(CS)])))
        taken += 1
    assert taken > 25


def test_large_numbers_get_a_grid_of_their_own():
    exercise = KIND.adopt(Problem.of("max", [40, 30], [([2, 1], "<=", 1000), ([1, 1], "<=", 800)]), Order())
    assert exercise.answer() == {"status": "optimal", "value": "26000", "x": ["200", "600"]}
    assert "800" in labels(figures(sheet(exercise, CS))[0])


@pytest.mark.parametrize(
    "fields",
    [
        {"outcome": "unbounded", "options": {"region": "bounded"}},
        {"outcome": "infeasible", "options": {"region": "unbounded"}},
        {"outcome": "optimal", "options": {"optima": "ray"}},
        {"options": {"optima": "ray", "region": "bounded"}},
    ],
)
def test_contradictory_options_are_refused(fields):
    with refused(InputError, match="--option"):
        KIND.resolve(Order(**fields))


def test_vertices_of_another_problem_are_not_printed():
    one, other = drawn(2)
    assert_damage_refused(one, lambda data: data.update(other.data()))


def printed_row(tex):
    """A printed linear condition in x₁ and x₂, as a function that is zero on its line, and its relation."""
    left, relation, right = re.split(r"(\\le(?!f)|\\ge|=)", re.sub(r"x_\{1\}", r"\\u ", tex).replace("x_{2}", r"\v "))
    return expression(left) - expression(right), relation


def empty_regions():
    random, ranges = Random(3), [(0, None)] * 4 + [(None, None), (None, 0), (1, 4)]
    while True:
        rows = [
            (random.choices(range(-3, 5), k=2), random.choice(["<=", ">="] * 3 + ["="]), random.randint(-3, 12))
            for _ in range(random.randint(1, 4))
        ]
        problem = Problem.of("max", [1, 2], rows, random.choices(ranges, k=2))
        if highs(problem)[0] == "infeasible":
            with suppress(InputError):
                yield KIND.adopt(problem, Order())


def test_the_key_derives_the_contradiction_of_an_empty_region():
    seen = set()
    for exercise in islice(empty_regions(), 70):
        found, key = conflict(exercise.problem, exercise.found.result), exercise.solution(Style("en"))
        rows = [line.row for line in found.conditions]
        for size in (len(rows), len(rows) - 1):
            for part in combinations(rows, size):
                status, _ = highs(Problem.of("max", [0, 0], part, [(None, None)] * 2))
                assert (status == "infeasible") == (size == len(rows))
        for step, table in zip(found.steps, tables(key)[1:], strict=True):
            *multiples, (total, _) = (printed_row(" ".join(row[2:])) for row in table)
            for line, row, (printed, relation) in zip(step.pair, table, multiples, strict=False):
                factor = expression(row[0].split("·")[0].replace("−", "-"))
                given, stated = printed_row(inequality(line.row, ("x_{1}", "x_{2}")))
                assert printed == factor * given and relation == ("=" if stated == "=" else r"\le")
                assert stated == "=" or (factor > 0) == (stated == r"\le")
            assert total == multiples[0][0] + multiples[1][0] and len(total.free_symbols) < 2
        assert highs(Problem.of("max", [0, 0], found.remains, [(None, None)] * 2))[0] == "infeasible"
        assert is_told(exercise)
        seen.add((sum(bool(line.number) for line in found.conditions), len(rows)))
    assert seen == {(1, 2), (1, 3), (2, 2), (2, 3), (3, 3)}
