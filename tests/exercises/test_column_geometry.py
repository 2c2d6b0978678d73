from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import simplexam
from figures import faults, figures, labels
from oracle import agrees_with_highs
from printed import number, sheet, tables
from refusals import refused
from simplexam.document.notation import presets
from simplexam.exercises.batch import batch
from simplexam.exercises.column_geometry.kind import KIND
from simplexam.exercises.column_geometry.solve import Columns, check_moves
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.model.errors import InputError, VerificationError
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.simplex.basis import tableau_of
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Settings

CS = Style("cs")


def drawn(count, **fields):
    return list(batch(Order(kind="column-geometry", **fields), count, 7))


def on_points(sense, a, c, b):
    return Problem.of(sense, c, [(a, "=", b), ([1] * len(a), "=", 1)])


@pytest.mark.parametrize("sense", KIND.senses)
@pytest.mark.parametrize("rule", KIND.rules)
@pytest.mark.parametrize("outcome", KIND.outcomes)
def test_the_pivots_are_those_of_the_tableau_method(outcome, rule, sense):
    for exercise in drawn(3, outcome=outcome, rule=rule, sense=sense):
        problem, answer = exercise.problem, exercise.answer()
        left, right = exercise.data()["start"]
        # Phase I is steered to the first segment; the artificial variables are 7 and 8.
        trace = solve(problem, Settings("two-phase", rule, path=((left, 8), (right, 7))))
        assert [list(pair) for pair in trace.pivots[2:]] == answer["pivots"] and len(answer["pivots"]) == 2
        assert agrees_with_highs(problem, "optimal", answer["value"])
        assert ("points" in answer) == (outcome == "alternative")
        assert (0 in trace.last.rhs) == (outcome == "degenerate")
        assert all(Fraction(value).denominator == 1 for value in answer["values"])
        assert all(b.denominator <= 6 for tableau in trace.phases[1].tableaux for b in tableau.rhs)
        rows = figures(exercise.solution(CS))
        assert not any(map(faults, rows))
        assert sum(labels(row).count("P_{6}") for row in rows) == 3


@pytest.mark.parametrize(("variables", "pivots"), [(4, 1), (4, 2), (5, 3), (8, 3)])
def test_sizes(variables, pivots):
    for exercise in drawn(2, variables=variables, pivots=pivots, numbers="fractions"):
        assert (exercise.problem.n, len(exercise.answer()["pivots"])) == (variables, pivots)
        assert not any(map(faults, figures([*sheet(exercise, CS), *exercise.solution(CS)])))


def test_own_problems_with_ties_and_negative_numbers():
    random, taken = Random(3), 0
    for _ in range(50):
        a, c = ([random.randint(-3, 3) for _ in range(5)] for _ in "ac")
        problem = on_points(random.choice(KIND.senses), a, c, random.randint(-2, 2))
        try:
            exercise = KIND.adopt(problem, Order(rule=random.choice(KIND.rules)))
        except InputError:
            continue
        assert agrees_with_highs(problem, "optimal", exercise.answer()["value"])
        assert not any(map(faults, figures(exercise.solution(CS))))
        taken += 1
    assert taken > 25


def test_three_bases_mostly_stand_side_by_side():
    assert sum(len(figures(exercise.solution(CS))) == 1 for exercise in drawn(10)) >= 8


def test_a_wrong_walk_fails_the_check():
    problem = on_points("max", [1, 7, 3, 6], [1, 1, 5, 8], 4)
    first, *others = Columns.of(problem).walk((0, 1), "dantzig")
    check_moves(solve(problem), (first, *others))
    for wrong in ((first._replace(leaves=0), *others), (first,)):
        with pytest.raises(VerificationError):
            check_moves(solve(problem), wrong)


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (on_points("max", [1, 2, 3], [1, 5, 2], 9), "no segment crosses"),
        (Problem.of("max", [1, 2, 3], [([1, 2, 3], "<=", 2)]), "two equations"),
        (replace(on_points("max", [1, 2, 3], [1, 5, 2], 2), constant=Fraction(1)), "constant"),
    ],
)
def test_unsuitable_problems_are_refused(problem, cause):
    with pytest.raises(InputError, match=cause):
        KIND.adopt(problem, Order())


@pytest.mark.parametrize(
    "fields", [{"numbers": "integer"}, {"variables": 4, "pivots": 3}, {"pivots": 3, "rule": "greatest"}, {"pivots": 4}]
)
def test_orders_out_of_reach_are_refused(fields):
    with refused(InputError, match=r"--numbers|--pivots"):
        KIND.resolve(Order(**fields))


@pytest.mark.parametrize("notation", presets())
@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_reduced_costs_are_those_of_the_notations_tableau(notation, sense):
    (exercise,), style = simplexam.generate(seed=1, kind="column-geometry", sense=sense), Style("en", notation)
    view = PhaseView(exercise.trace, style)
    for move, (_, *lines) in zip(exercise.moves, tables(exercise.solution(style)), strict=True):
        tableau, (c, z, reduced) = tableau_of(exercise.trace.form, move.ends), ([*map(number, r[1:])] for r in lines)
        assert reduced == [view.reduced(tableau, j) for j in range(exercise.problem.n) if j not in move.ends]
        sign = {"z_{j} - c_{j}": 1, "c_{j} - z_{j}": -1}[lines[-1][0]]
        assert reduced == [sign * (height - cost) for height, cost in zip(z, c, strict=True)]
