"""Phase I with the single variable x₀."""

from fractions import Fraction
from random import Random

import pytest

import simplexam
from oracle import highs, random_problem
from printed import sentences, sheet
from simplexam.document.notation import presets
from simplexam.explain.style import Style
from simplexam.model.errors import InputError
from simplexam.model.order import RULES, TIES
from simplexam.model.problem import Problem
from simplexam.render.terminal import to_terminal

BOOK = Problem.of("max", [1, -1, 1], [([2, -1, 2], "<=", 4), ([2, -3, 1], "<=", -5), ([-1, 1, -2], "<=", -1)])
# After the forced pivot, x₃ in the first row ties with x₀ in the second.
TIED = Problem.of("max", [1, 1], [([1, 1], "<=", 2), ([2, 1], ">=", 4)])


def solved(problem, **options):
    return simplexam.solve(problem, method="auxiliary", **options)


def test_the_textbook_path():
    trace = solved(BOOK).trace
    assert trace.pivots == ((0, 5), (2, 6), (3, 0), (6, 4))
    assert [tableau.value for tableau in trace.phases[0].tableaux] == [0, -5, -2, 0]
    assert trace.optimum.value == Fraction(3, 5)


@pytest.mark.parametrize("ties", TIES)
@pytest.mark.parametrize("rule", RULES)
def test_x0_leaves_whenever_it_ties(rule, ties):
    exercise = solved(TIED, rule=rule, ties=ties)
    assert exercise.trace.pivots[:2] == ((0, 4), (1, 0)) and len(exercise.trace.steps[1].tied) == 2
    assert "x₀ leaves whenever it can" in sentences(exercise.solution(Style("en")))


def test_phase_one_ends_at_the_least_x0_that_highs_finds():
    random, infeasible = Random("x0"), 0
    for _ in range(150):
        problem = random_problem(random)
        if not problem.is_non_negative or any(row.relation == "=" for row in problem.constraints):
            continue
        rows = [([*a, -1 if relation == "<=" else 1], relation, b) for a, relation, b in problem.constraints]
        _, least = highs(Problem.of("min", [0] * problem.n + [1], rows))
        first = solved(problem, rule=random.choice(RULES)).trace.phases[0]
        assert (-first.last.value if first.goal == "feasibility" else 0) == pytest.approx(least)
        infeasible += least > 0
    assert infeasible > 3


def test_the_first_pivot_is_forced():
    assert solved(BOOK, pivots="x0/x5").trace.pivots == solved(BOOK).trace.pivots
    for pivots in ("0:6", "2:5"):
        with pytest.raises(InputError, match=r"variable 0 enters, and the most negative basic variable \(variable 5\)"):
            solved(BOOK, pivots=pivots)
    page = sentences(solved(BOOK, pivots="0:6", as_written=True).page(Style("en"), (), ()))
    assert "x₀ must enter, in place of the most negative" in page and page.count("should have noticed that x₅") == 1
    assert "should have noticed" not in sentences(solved(BOOK, slip="1:1,b=5").page(Style("en"), (), ()))


@pytest.mark.parametrize("notation", presets())
def test_every_notation_calls_it_x0(notation):
    exercise, style = solved(BOOK), Style("cs", notation)
    assert "x₀" in to_terminal(sheet(exercise, style)) and "w = −x₀" in sentences(exercise.solution(style))


def test_a_teachers_own_x0_keeps_its_name():
    exercise = solved(simplexam.parse("min x0 + x1; x0 + 2x1 >= 2"))
    assert "w = −a₀" in sentences(exercise.solution(Style("en")))


def test_a_feasible_start_needs_no_auxiliary_problem():
    exercise = solved(Problem.of("max", [1], [([2], "<=", 4)]))
    assert len(exercise.trace.phases) == 1 and "no auxiliary problem" in sentences(exercise.solution(Style("en")))


def test_a_drawn_problem_has_a_row_to_choose_and_a_second_phase():
    for exercise in simplexam.generate(6, seed=1, kind="auxiliary"):
        first, second = exercise.trace.phases
        assert len(first.first.infeasible_rows()) == 2 and len(first.steps[0].rivals) == 1 and second.steps
        assert all(b.denominator == 1 for tableau in exercise.trace.tableaux for b in tableau.rhs)


def test_an_infeasible_problem_in_integers_is_refused():
    with pytest.raises(InputError, match="sum to 1"):
        simplexam.generate(kind="auxiliary", outcome="infeasible", numbers="integer")
