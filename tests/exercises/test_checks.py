"""A fault in a kind's arithmetic stops its key, its answer and its brief answer, under the claim that it breaks."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest

from faults import moved, spoil, stored
from simplexam import parse
from simplexam.exercises.basic_solutions import kind as bases_kind
from simplexam.exercises.basic_solutions import solve as bases
from simplexam.exercises.column_geometry import kind as geometry_kind
from simplexam.exercises.column_geometry.solve import Columns, Move
from simplexam.exercises.complementary_slackness import point_test as slackness
from simplexam.exercises.dual import tasks as dual
from simplexam.exercises.farkas import solve as farkas
from simplexam.exercises.formulation.tasks import Answering, Modelling
from simplexam.exercises.from_basis import kind as from_basis
from simplexam.exercises.graphical import solve as graphical
from simplexam.exercises.optimal_set import kind as optimal_set_kind
from simplexam.exercises.sensitivity import solve as ranging
from simplexam.exercises.serial import exercise_from_json
from simplexam.exercises.standard_form import kind as conversion
from simplexam.exercises.standard_form.solve import check_conversion, convert
from simplexam.exercises.tableau_parameters.solve import Family, Interval
from simplexam.explain.style import Style
from simplexam.model.errors import Place, VerificationError
from simplexam.model.numbers import vector
from simplexam.model.problem import FREE
from simplexam.simplex import basis, methods, plane
from simplexam.simplex.certificates import Farkas, Ray
from simplexam.simplex.methods import solve
from simplexam.simplex.tableau import Tableau

STYLE = Style("en")
OUTPUTS = {
    "solution": lambda task: task.solution(STYLE),
    "answer": lambda task: task.answer(),
    "brief": lambda task: task.brief(STYLE),
}
AXES = tuple(map(vector, ([1, 0], [0, 1], [-1, 0], [0, -1])))
SAME_SET = "the simplex method finds the same optimal set"
CORNER = "the corner holds the objective's value"


def restored(name):
    """Without the checked values that reading the record has cached."""
    return replace(exercise_from_json(stored(name), Place()))


def assert_stopped(make, claim, outputs=OUTPUTS):
    for name in outputs:
        with pytest.raises(VerificationError, match=re.escape(claim)):
            OUTPUTS[name](make())


def off_by_one(tableau):
    return replace(tableau, value=tableau.value + 1)


def one_more_point(found):
    return found._replace(points=(*found.points, moved(found.points[0])))


def higher_value(optimum):
    return optimum._replace(value=optimum.value + 1)


def other_duals(optimum):
    return optimum._replace(duals=moved(optimum.duals))


def infeasible(_):
    return Farkas(())


def other_verdict(found):
    return found._replace(wrong_signs=(0,) * found.is_feasible, wrong_rows=())


def wider(found):
    return found._replace(conditions=())


def narrower(found):
    return found._replace(conditions=tuple(one._replace(value=one.value / 2) for one in found.conditions))


def unbounded_dual(problem):
    """With the signs of its variables dropped, and a single constraint left."""
    return replace(problem, bounds=(FREE,) * problem.n, constraints=problem.constraints[:1])


def other_result(**changes):
    return lambda found: found._replace(result=replace(found.result, **changes))


def other_end_leaves(moves):
    first, *others = moves
    return [first._replace(leaves=sum(first.ends) - first.leaves), *others]


# The claim, the exercise, and a function that goes wrong.
WRONG_FUNCTIONS = [
    ("a basis has a non-zero determinant", "basic-solutions", spoil(bases, "solve_system", lambda _: None)),
    (
        "a basic solution solves the equations",
        "basic-solutions",
        spoil(bases, "solve_system", lambda x: x and moved(x)),
    ),
    (
        "a non-negative solution is feasible",
        "basic-solutions",
        spoil(bases, "with_slacks", lambda rows: [(*row[:-1], -row[-1]) for row in rows]),
    ),
    (SAME_SET, "basic-solutions", spoil(bases_kind, "optimal_set", one_more_point)),
    ("the weights are the basic solution", "column-geometry", spoil(Columns, "solution", moved)),
    ("the height is the value", "column-geometry", spoil(Columns, "height", lambda height: height + 1)),
    ("the gaps are the reduced costs", "column-geometry", spoil(Columns, "gap", lambda gap: -gap)),
    ("the end that leaves wins the ratio test", "column-geometry", spoil(Columns, "walk", other_end_leaves)),
    ("the last segment is optimal", "column-geometry", spoil(Columns, "walk", lambda moves: [next(moves)])),
    (SAME_SET, "column-geometry", spoil(geometry_kind, "optimal_set", one_more_point)),
    (
        "complementary points have equal values",
        "complementary-slackness",
        spoil(slackness, "partner", lambda found: found._replace(y=moved(found.y))),
    ),
    (
        "the simplex method agrees about the point",
        "complementary-slackness",
        spoil(slackness, "partner", other_verdict),
    ),
    ("strong duality", "dual dual", spoil(dual, "dual_of", lambda problem: replace(problem, constant=Fraction(1)))),
    ("strong duality", "dual dual", spoil(dual, "dual_of", unbounded_dual)),
    (
        "the ray starts at a feasible point",
        "farkas infeasible",
        spoil(farkas, "_feasible", lambda y: (Fraction(-99),) * len(y)),
    ),
    (CORNER, "from-basis rebuild", spoil(basis, "tableau_of", off_by_one)),
    (CORNER, "from-basis blanks", spoil(basis, "tableau_of", off_by_one)),
    ("a region without vertices is empty", "graphical", spoil(plane, "region", lambda _: plane.Region((), ()))),
    ("the ray stays feasible", "graphical", spoil(plane, "region", lambda region: region._replace(rays=AXES))),
    (SAME_SET, "graphical", spoil(graphical, "optimal_set", one_more_point)),
    ("a multiplier's sign", "graphical infeasible", spoil(graphical, "primitive", lambda y: tuple(-a for a in y))),
    (
        "no three constraints",
        "graphical infeasible",
        spoil(graphical, "solve", lambda trace: replace(trace, result=None)),
    ),
    (CORNER, "optimal-set", spoil(basis, "tableau_of", off_by_one)),
    ("the optimum has the stated value", "optimal-set", spoil(methods, "read_result", higher_value)),
    (SAME_SET, "optimal-set", spoil(optimal_set_kind, "_listed", one_more_point)),
    ("a range of b", "sensitivity", spoil(ranging, "rhs_range", wider)),
    ("a range of b", "sensitivity", spoil(ranging, "rhs_range", narrower)),
    ("a range of c", "sensitivity", spoil(ranging, "cost_range", wider)),
    ("a range of c", "sensitivity", spoil(ranging, "cost_range", narrower)),
    ("a range of b", "primal solve,ranges", spoil(ranging, "rhs_range", wider)),
    ("decides about the new variable", "sensitivity", spoil(ranging.NewVariable, "enters", lambda enters: not enters)),
    ("the optimum has the stated value", "sensitivity", spoil(methods, "read_result", higher_value)),
    ("the objective is kept", "standard-form", spoil(conversion, "convert", other_result(constant=Fraction(1, 7)))),
    (
        "each constraint is kept",
        "standard-form",
        spoil(conversion, "convert", lambda found: found._replace(rows=found.rows[::-1])),
    ),
    (
        "SymPy solves the inequalities alike",
        "tableau-parameters",
        spoil(Family, "region", lambda region: {**region, "alpha": (Interval(),)}),
    ),
    ("a limit holds on both of its sides", "tableau-parameters", spoil(Family, "has", lambda has: not has)),
]

# The claim, the exercise, and what becomes of the result of its simplex method.
WRONG_RESULTS = [
    ("the last segment is optimal", "column-geometry", infeasible),
    ("strong duality", "dual optimum", other_duals),
    ("the duality theorem", "dual dual", infeasible),
    (
        "the ray starts at a feasible point",
        "farkas unbounded",
        lambda ray: ray._replace(point=(Fraction(-1),) * len(ray.point)),
    ),
    ("the strategies are distributions", "game", other_duals),
    ("the strategies are distributions", "game", lambda best: best._replace(duals=(2 * best.value, -best.value, 0))),
    ("the minimax inequalities", "game", lambda best: best._replace(duals=(best.value, 0, 0))),
    ("the minimax inequalities", "game", lambda best: best._replace(x=(best.value, 0, 0))),
    ("the best vertex is optimal", "graphical", higher_value),
    ("the best vertex is optimal", "graphical", infeasible),
    ("both problems end alike", "standard-form", infeasible),
    ("the optimum is kept", "standard-form", higher_value),
]


@pytest.fixture(autouse=True)
def no_bases_are_remembered():
    yield
    bases.choices.cache_clear()


@pytest.mark.parametrize(("claim", "name", "fault"), WRONG_FUNCTIONS)
def test_a_wrong_function_is_caught(claim, name, fault, monkeypatch):
    exercise = restored(name)
    bases.choices.cache_clear()
    fault(monkeypatch)
    assert_stopped(lambda: replace(exercise), claim)


@pytest.mark.parametrize(("claim", "name", "change"), WRONG_RESULTS)
def test_a_wrong_result_is_caught(claim, name, change):
    exercise = restored(name)
    trace = replace(exercise.trace, result=change(exercise.trace.result))
    assert_stopped(lambda: replace(exercise, trace=trace), claim)


@pytest.mark.parametrize("question", [0, 3], ids=["prices", "variable"])
def test_a_question_of_an_analysis_checks_the_prices_by_itself(question):
    exercise = restored("sensitivity")
    trace = replace(exercise.trace, result=other_duals(exercise.trace.result))
    assert_stopped(lambda: replace(exercise, trace=trace).tasks[question], "strong duality")


def test_a_problem_and_its_dual_are_not_both_unbounded(monkeypatch):
    trace = replace(restored("dual dual").trace, result=Ray((), ()))
    spoil(dual, "dual_of", unbounded_dual)(monkeypatch)
    assert_stopped(lambda: dual.WritingDual(trace), "the duality theorem")


def test_a_segment_beside_the_line_is_no_basis(monkeypatch):
    exercise = restored("column-geometry")
    columns, indices = exercise.columns, range(exercise.problem.n)
    ends = next((i, k) for i in indices for k in indices if columns.width((i, k)) > 0 and not columns.crosses((i, k)))
    monkeypatch.setattr(Columns, "walk", lambda *_: [Move(ends, ())])
    assert_stopped(lambda: replace(exercise), "the weights are the basic solution")


def test_the_weights_of_another_segment_are_caught(monkeypatch):
    exercise = restored("column-geometry")
    spoil(Columns, "solution", lambda _: exercise.trace.optimum.x)(monkeypatch)
    assert_stopped(lambda: replace(exercise), "the weights are the basic solution")


def test_a_wrong_deduction_is_caught(monkeypatch):
    exercise = restored("from-basis blanks")
    spoil(from_basis, "deduce", lambda chain: [*chain[:-1], chain[-1]._replace(value=chain[-1].value + 1)])(monkeypatch)
    # The brief answer reads the numbers from the checked tableau, and deduces nothing.
    assert_stopped(lambda: replace(exercise), "the blanks get their numbers back", ["solution", "answer"])


def test_a_wrong_inverse_is_caught(monkeypatch):
    exercise = restored("from-basis rebuild")
    spoil(Tableau, "inverse", lambda rows: rows[::-1])(monkeypatch)
    assert_stopped(lambda: replace(exercise), "B times B⁻¹ is the identity", ["answer"])


def test_a_wrong_tableau_after_the_given_one_is_caught():
    exercise = restored("read-tableau")
    (phase,) = exercise.trace.phases
    *steps, last = phase.steps
    trace = replace(
        exercise.trace, phases=(phase._replace(steps=(*steps, last._replace(after=off_by_one(last.after)))),)
    )
    assert_stopped(lambda: replace(exercise, trace=trace), CORNER)


def test_a_wrong_tableau_under_the_parameters_is_caught():
    exercise = restored("tableau-parameters")
    family = replace(exercise.family, tableau=off_by_one(exercise.family.tableau))
    assert_stopped(lambda: replace(exercise, family=family), CORNER)


def test_a_conversion_that_loses_a_constraint_is_caught():
    lossy = convert(parse("max x + y; x + y <= 1"), "equations", "max")
    with pytest.raises(VerificationError, match="the optimum is kept"):
        check_conversion(lossy, solve(parse("max x + y; x + y <= 1; x - y <= 0")))


@pytest.mark.parametrize("task", [lambda whole: whole, Modelling, Answering], ids=["whole", "model", "solve"])
def test_no_part_of_a_story_is_told_with_a_product_missing(task):
    exercise = restored("formulation")
    cast = exercise.cast._replace(products=exercise.cast.products[1:])
    assert_stopped(lambda: task(replace(exercise, cast=cast)), "a product for each variable")
