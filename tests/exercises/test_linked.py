import json
from dataclasses import replace
from fractions import Fraction

import pytest

import simplexam
from oracle import agrees_with_highs
from printed import questions
from simplexam.document.blocks import Boxed, Heading, walk
from simplexam.document.notation import presets
from simplexam.exercises.batch import resolved
from simplexam.exercises.registry import kind_for
from simplexam.exercises.serial import exercise_from_json
from simplexam.exercises.steps import Pivot, WrittenTableau, work, written
from simplexam.explain.style import Style
from simplexam.model.errors import Place
from simplexam.model.order import Order
from simplexam.model.serial import constraint_from_json, problem_from_json
from simplexam.publish.tasks import solved, stated
from simplexam.render.terminal import plain, to_terminal

SUBSETS = [
    "model",
    "solve",
    "dual",
    "model,solve",
    "model,dual",
    "solve,dual",
    "solve,ranges",
    "model,solve,dual",
    "model,solve,ranges",
    "solve,dual,ranges",
    "model,solve,dual,ranges",
    "model,graphical,dual,slackness",
    "model,standard-form,graphical,solve,dual,slackness,ranges,changes",
    "model,dual,slackness",
    "model,ranges",
    "standard-form,solve",
    "standard-form,dual",
    "graphical,solve",
    "graphical,changes,ranges",
    "dual,solve,changes",
    "solve,ranges,dual",
    "slackness",
]


def adopted(text, parts, kind=None):
    order = Order(kind=kind, parts=tuple(parts.split(",")))
    return kind_for(order).adopt(simplexam.parse(text), order)


@pytest.mark.parametrize("listed", SUBSETS)
def test_every_part_has_its_wording_heading_box_answer_and_awards(listed):
    parts = listed.split(",")
    (exercise,) = simplexam.generate(seed=1, parts=listed)
    data = json.loads(json.dumps(exercise.to_json()))
    bases = {"model": "formulation", "solve": "primal", "graphical": "graphical", "standard-form": "standard-form"}
    assert data["kind"] == next((kind for part, kind in bases.items() if part in parts), "primal")
    assert data["parts"] == list(data["answer"]) == parts
    again = exercise_from_json(data, Place("record"))
    labels = [f"{letter})" for letter in "abcdefgh"[: len(parts)]]
    for position, notation in enumerate(presets()):
        style = Style(("cs", "en")[position % 2], notation)
        key = solved(exercise, style)
        assert key == solved(again, style) and to_terminal([*stated(exercise, 1, style), *key])
        assert [plain(block.text)[:2] for block in key if isinstance(block, Heading)] == labels
        assert sum(isinstance(block, Boxed) for block in walk(key)) == len(exercise.parts) == len(parts)
    assert list(dict.fromkeys(award.part for award in exercise.steps(style))) == parts
    asked = [label for label, part in zip(labels, parts, strict=True) if part != "standard-form"]
    assert sorted({plain(question.prompt)[:2] for question in questions(exercise, style)}) == asked
    assert all(label in plain(exercise.brief(style)) for label in labels)
    assert bool(written(exercise.plain_steps, Pivot)) == ("solve" in parts)
    assert written(exercise.plain_steps, WrittenTableau) or "solve" not in parts


def sheet_of(exercise):
    return " ".join(to_terminal(stated(exercise, 1, Style("en"))).split())


@pytest.mark.parametrize(
    ("parts", "results", "states"),
    [
        ("model,solve,dual,ranges", "own", []),
        ("model,solve,dual,ranges", "stated", ["model", "tableau"]),
        ("model,ranges", "own", ["tableau"]),
        ("graphical,ranges", "own", []),
        ("graphical,ranges", "stated", ["tableau"]),
        ("solve,slackness", "own", []),
        ("solve,slackness", "stated", ["optimum"]),
        ("dual,slackness", "own", ["optimum"]),
        ("slackness,ranges", "own", ["optimum"]),
    ],
)
def test_a_result_is_stated_only_if_nobody_finds_it_or_the_teacher_asks(parts, results, states):
    (exercise,) = simplexam.generate(seed=1, parts=parts, options={"results": results})
    sheet, point = sheet_of(exercise), f"({', '.join(map(str, exercise.trace.optimum.x))})"
    signs = {"model": "with this model", "tableau": "use the last tableau", "optimum": point}
    assert [what for what, sign in signs.items() if sign in sheet] == states
    assert sheet_of(exercise_from_json(exercise.to_json(), Place("record"))) == sheet
    asked = {step.part for step in exercise.plain_steps if step.asked}
    assert not (states and asked & {"solve", "graphical"}) and not ("model" in states and "model" in asked)


@pytest.mark.parametrize("kind", ["primal", "two-phase", "big-m", "dual-simplex", "revised", "lu-dual", "condensed"])
def test_slackness_and_changes_agree_with_highs(kind):
    for exercise in simplexam.generate(2, seed=3, kind=kind, parts="solve,dual,slackness,changes"):
        problem, answer, data = exercise.problem, exercise.answer(), exercise.data()["changes"]
        y, dual = tuple(map(Fraction, answer["slackness"]["y"])), problem_from_json(answer["dual"]["dual"])
        assert dual.allows(y) and agrees_with_highs(problem, "optimal", dual.value(y))
        cut = replace(problem, constraints=(*problem.constraints, constraint_from_json(data["constraint"], "")))
        assert agrees_with_highs(cut, "optimal", Fraction(answer["changes"]["constraint"]["value"]))
        assert all(to_terminal(solved(exercise, Style("cs", notation))) for notation in presets())


def test_a_conversion_before_the_simplex_method_has_a_sign_to_remove():
    for exercise in simplexam.generate(4, seed=1, parts="standard-form,solve", kind="primal", outcome="mixed"):
        assert [bound.upper for bound in exercise.problem.bounds].count(0) == 1
        converted = problem_from_json(exercise.answer()["standard-form"]["problem"])
        assert agrees_with_highs(converted, exercise.trace.status, exercise.to_json()["solution"]["value"])


@pytest.mark.parametrize(
    ("kind", "story"),
    [
        *((kind, story) for kind in ("primal", "dual-simplex", "two-phase", "big-m") for story in ("", "model,")),
        *((kind, "") for kind in ("condensed", "revised", "product-form", "lu", "lu-dual")),
    ],
)
def test_the_parts_agree_with_highs_on_one_problem(kind, story):
    for exercise in simplexam.generate(2, seed=2, kind=kind, parts=story + "solve,dual,ranges"):
        problem, answer = exercise.problem, exercise.answer()
        value = Fraction(answer["solve"]["value"])
        assert exercise.trace.settings.method == kind and agrees_with_highs(problem, "optimal", value)
        assert agrees_with_highs(problem_from_json(answer["dual"]["dual"]), "optimal", value)
        for span, price in zip(answer["ranges"]["rhs"], answer["dual"]["y"], strict=True):
            rows, i = list(problem.constraints), span["index"] - 1
            rows[i] = rows[i]._replace(rhs=Fraction(span["low"] or span["high"]))
            moved = value + Fraction(price) * (rows[i].rhs - problem.rhs[i])
            assert agrees_with_highs(replace(problem, constraints=tuple(rows)), "optimal", moved)


@pytest.mark.parametrize(("kind", "letter"), [("revised", "y"), ("lu-dual", "y"), ("condensed", None)])
def test_the_dual_points_to_the_prices_that_the_method_computed(kind, letter):
    (exercise,) = simplexam.generate(seed=1, kind=kind, parts="solve,dual")
    told = " ".join(to_terminal(solved(exercise, Style("en"))).split())
    assert (f"The prices {letter} of" in told) == ("same numbers" in told) == bool(letter)


def test_whole_ranges_after_a_phase_one_get_another_pivot_unless_the_number_is_ordered():
    order = Order(kind="two-phase", sense="min", numbers="integer", parts=("all",))
    orders = (order, replace(order, parts=("model", "solve")), replace(order, pivots=3))
    assert [resolved(one)[1][0].pivots for one in orders] == [4, 3, 3]


def test_each_part_adds_work():
    (exercise,) = simplexam.generate(seed=3, parts="all")
    shorter = [replace(exercise, names=exercise.names[:count]) for count in range(1, 5)]
    works = [work(one.plain_steps) for one in shorter]
    assert works == sorted(set(works))


@pytest.mark.parametrize("spelling", ["a,b,c,d", "A) B) C) D)", "Formulation, solution, duality, sensitivity", "all"])
def test_other_spellings_draw_the_same_exercise(spelling):
    assert simplexam.generate(seed=1, parts=spelling) == simplexam.generate(seed=1, parts="model,solve,dual,ranges")


@pytest.mark.parametrize(
    "order",
    [Order(kind="two-phase", parts=("a", "b")), Order(outcome="infeasible", parts=("solve",)), Order(parts=("all",))],
)
def test_resolving_twice_changes_nothing(order):
    kind, (complete,) = resolved(order)
    assert kind.resolve(complete) == resolved(complete)[1][0] == complete


def test_a_teachers_problem_is_solved_by_the_method_it_calls_for():
    exercise = adopted("min 2x + 3y; x + y >= 4; x + 3y >= 6", "solve,dual,ranges")
    answer = exercise.to_json()["answer"]
    assert (exercise.kind, answer["solve"]["x"], answer["dual"]["y"]) == ("dual-simplex", ["3", "1"], ["3/2", "1/2"])
    assert adopted("min 2x + 3y; x + y >= 4; x + 3y >= 6", "solve,dual", "big-m").trace.settings.method == "big-m"


@pytest.mark.parametrize(
    ("text", "parts", "reason"),
    [
        ("max x + y; x + y <= 4", "model,solve", "no story"),
        ("max x + y; x - y <= 4", "solve,dual", "unbounded"),
        ("max x - y; x + y <= 4; x - y <= 2; y free", "solve,ranges", "non-negative"),
        ("max x + y + z; x + y + z <= 4", "graphical,solve", "needs 2 variables"),
        ("max x + y; x + y <= 4; x <= 3", "graphical,ranges", "single optimum"),
    ],
)
def test_a_teachers_problem_that_does_not_fit_is_refused(text, parts, reason):
    with pytest.raises(simplexam.InputError, match=reason):
        adopted(text, parts)


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        ({"parts": "solve,rnages"}, "Did you mean 'ranges'"),
        ({"parts": "solve,model"}, "works on the model.*write model,solve"),
        ({"parts": "solve,standard-form"}, "starts from the standard form"),
        ({"parts": "slackness,dual"}, "written from the dual"),
        ({"parts": "changes,graphical"}, "give away the answer to graphical"),
        ({"parts": "graphical,solve", "variables": 3}, "needs 2 variables"),
        ({"parts": "dual,solve", "options": {"results": "stated"}}, "none of these parts"),
        ({"parts": "graphical,solve", "kind": "graphical"}, "not with graphical"),
        ({"parts": "solve,b"}, "named twice"),
        ({"parts": "solve,ranges", "options": {"rhs": "any"}}, "belongs to the part changes"),
        ({"parts": "solve,dual", "options": {"stop": "one-step"}}, "before the optimum, which the part dual needs"),
        ({"parts": "model,solve,ranges", "options": {"stop": "setup"}}, "which the part ranges needs"),
        ({"parts": "dual", "options": {"stop": "one-step"}}, "shortens the part solve"),
        ({"parts": "ranges", "options": {"start": "given"}}, "shortens the part solve"),
        ({"parts": "ranges,solve"}, "write solve,ranges"),
        ({"parts": "solve", "kind": "formulation"}, "add the part model"),
        ({"parts": "solve", "kind": "game"}, "not with game"),
        ({"parts": "solve,dual", "kind": "upper-bounds"}, "not with upper-bounds"),
        ({"parts": "model,solve", "kind": "lu"}, "not with lu"),
        ({"parts": "model,solve", "kind": "big-m", "options": {"method": "primal"}}, "contradicts"),
        ({"parts": "solve,dual", "outcome": "unbounded"}, "single optimum"),
        ({"parts": "all", "outcome": "mixed"}, "only the outcome optimal"),
    ],
)
def test_refusals(order, reason):
    with pytest.raises(simplexam.InputError, match=reason):
        simplexam.generate(seed=1, **order)


def test_a_new_variable_enters_a_minimum_with_negative_costs():
    (exercise,) = simplexam.generate(seed=1, parts="solve,changes", sense="min", options={"variable": "pivot"})
    assert exercise.answer()["changes"]["variable"]["enters"]
