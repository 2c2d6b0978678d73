"""An edited record gives a sound exercise, or an error that names its place. It is never taken for a fault of ours."""

import copy
import re
from random import Random

import pytest

import simplexam
from faults import RELEASED, stored
from simplexam import parse
from simplexam.document.notation import presets
from simplexam.exercises.registry import NAMES
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place
from simplexam.model.order import RULES
from simplexam.model.serial import problem_to_json
from simplexam.publish.tasks import solved, stated
from simplexam.render.terminal import to_terminal
from simplexam.simplex import optimal_set
from simplexam.simplex.methods import METHODS

PLACE = Place("record.json", within="exercise 2")
EDITS_OF_EACH = 12
ANYTHING = [None, True, -1, 0, 99, "0", "1/2", "1e40", "x", "", [], {}]
WORDS = {
    "method": list(METHODS),
    "rule": RULES,
    "relation": ["<=", ">=", "="],
    "sense": ["max", "min"],
    "bounds": [[None, None], [None, "0"], ["1", "0"], ["2", None], ["0", "9"]],
    "parts": [["solve"], ["dual"], ["model", "solve"], ["solve", "dual", "ranges"]],
}


def problem(text):
    return problem_to_json(parse(text))


def story(text, resources=("mint", "apple")):
    """Edits that put a problem in two variables under the released story about drinks."""
    return {"problem": problem(text), "data.products": ["lagoon", "dew"], "data.resources": list(resources)}


def blank(row, column, table="tableau"):
    return {"in": table, "row": row, "column": column}


def owner_of(exercise, path):
    for key in path[:-1]:
        exercise = exercise[key]
    return exercise


# The cause, the released exercise, and the new values by their paths.
DAMAGE = [
    ("the problem suits a list of bases", "basic-solutions", {"problem.bounds.0": [None, None]}),
    ("the problem suits the geometry of columns", "column-geometry", {"problem.constant": "5"}),
    ("the problem suits the geometry of columns", "column-geometry", {"settings.rule": "lexicographic"}),
    ("the first segment crosses the line", "column-geometry", {"data.start": [2, 6]}),
    (
        "the picture is legible",
        "column-geometry",
        {"problem": problem("max x + y + 2z; x + y + 5z = 3; x + y + z = 1"), "data.start": [1, 3]},
    ),
    ("data, point: expected a feasible vertex", "complementary-slackness", {"data.point.0": "1"}),
    ("the method suits the kind", "farkas", {"settings.method": "big-m"}),
    ("a product for each variable", "formulation", {"data.products.0": "dew"}),
    ("a product for each variable", "formulation", {"data.products.0": "chair"}),
    ("a product for each variable", "formulation", {"data.products": ["lagoon", "dew"]}),
    ("a resource for each row of the table", "formulation", {"data.resources.0": "apple"}),
    ("the story can be told", "formulation", {"data.products_in": "boxes"}),
    ("the story can be told", "formulation", {"settings.method": "lu"}),
    ("the story's objective", "formulation", {"problem.sense": "min"}),
    ("the story's objective", "formulation", {"problem.constant": "5"}),
    ("the story's quantities", "formulation", {"problem.bounds.0": ["0", "9"]}),
    ("the story's quantities", "formulation", story("max x + y; x + y >= 1; x + 2y >= 1")),
    ("the story's limits", "formulation", {"problem.constraints.0.relation": "="}),
    ("the story's limits", "formulation", {"data.resources.0": None}),
    ("one or two best plans", "formulation", story("max -x - y; x + y <= 1; x + 2y <= 3")),
    ("one or two best plans", "formulation", story("max x - y; x - y <= 1; x - 2y <= 3")),
    (
        "one or two best plans",
        "formulation",
        {"problem": problem("max x + y + z; x + y + z <= 1; x + y <= 5; y + z <= 5")},
    ),
    ("the value is a sum of money", "formulation", {"problem.objective.0": "1e40"}),
    (
        "whole pieces",
        "formulation joinery",
        {"problem": problem("max x + 0y + 0z; 2x + y + z <= 1; x + y <= 5; y + z <= 5")},
    ),
    ("a basis has one variable for each row", "from-basis", {"data.basis": [4, 3]}),
    ("a basis has one variable for each row", "from-basis", {"data.basis": [4, 3, 2, 2]}),
    ("a basis has one variable for each row", "from-basis", {"data.basis": [4, 3, 7]}),
    (
        "the columns of a basis are independent",
        "from-basis",
        {"problem": problem("max x + y; x + y <= 1; 2x + 2y <= 3"), "data.basis": [1, 2]},
    ),
    ("the method suits the kind", "from-basis", {"settings.method": "dual-simplex"}),
    ("x1 has other bounds", "from-basis blanks", {"problem.bounds.0": ["2", None]}),
    ("the slacks are the first basis", "from-basis blanks", {"problem.constant": "5"}),
    ("a position exists", "from-basis blanks", {"data.blanks.0.in": "margin"}),
    ("a position exists", "from-basis blanks", {"data.blanks.0.row": 0}),
    ("the programme belongs to the game", "game", {"data.payoffs.0.0": "1"}),
    (
        "the game has no saddle point",
        "game",
        {
            "problem": problem("max a + b; a + 2b <= 1; 3a + 4b <= 1") | {"names": ["y1", "y2"]},
            "data": {"payoffs": [["1", "2"], ["3", "4"]], "shift": "0"},
        },
    ),
    ("the problem suits the graphical method", "graphical", {"problem.objective": ["0", "0"]}),
    ("the problem suits the graphical method", "graphical", {"problem": problem("max x + y; x + y <= 1; x, y free")}),
    ("the picture is legible", "graphical", {"problem": problem("max x + y; x + y <= 1000; x + y >= 999.999")}),
    ("the given tableau is optimal", "optimal-set", {"data.tableau.basis": [4, 5, 6]}),
    ("the method suits the kind", "optimal-set", {"settings.method": "bounded"}),
    ("the given tableau is one of the solution", "read-tableau", {"data.made": -1}),
    ("the given tableau is one of the solution", "read-tableau", {"data.made": 9}),
    ("the method suits the kind", "read-tableau", {"settings.method": "product-form"}),
    ("whose start is dual feasible", "read-tableau", {"settings.method": "dual-simplex"}),
    (
        "the new inequality cuts the optimum off",
        "sensitivity",
        {"data.constraint.rhs": "1000", "data.constraint.relation": "<="},
    ),
    ("the new inequality cuts the optimum off", "sensitivity", {"data.constraint.relation": "="}),
    ("no sensitivity analysis is possible", "sensitivity", {"problem.bounds.0": ["0", "99"]}),
    ("no sensitivity analysis is possible", "primal solve,ranges", {"problem.bounds.0": ["0", "99"]}),
    ("the form is a known one", "standard-form", {"data.form": "canonical"}),
    ("the method suits the kind", "tableau-parameters", {"settings.method": "big-m"}),
    ("each parameter stands in its own part", "tableau-parameters", {"data.unknowns.0.parameter": "beta"}),
    ("each parameter stands in its own part", "tableau-parameters", {"data.unknowns.0.slope": "0"}),
    ("the values give the problem", "tableau-parameters", {"data.values.alpha": "77"}),
    ("the pivot is a known positive number", "tableau-parameters", {"data.pivot": [2, 4]}),
    ("some values have the property", "tableau-parameters", {"problem.sense": "min"}),
    ("the stored data follow from the problem", "read-tableau", {"data.tableau.rhs.0": "77"}),
    ("the stored data follow from the problem", "game", {"data.shift": "77"}),
    ("the parts go with the kind", "formulation model", {"kind": "primal"}),
]


def assert_refused(exercise, cause):
    with pytest.raises(InputError, match=rf"^record\.json, exercise 2.*{re.escape(cause)}"):
        exercise_from_json(exercise, PLACE)


@pytest.mark.parametrize(("cause", "name", "edits"), DAMAGE)
def test_damage_is_refused_with_its_cause(cause, name, edits):
    exercise = stored(name)
    for dotted, value in edits.items():
        path = [int(key) if key.isdigit() else key for key in dotted.split(".")]
        owner_of(exercise, path)[path[-1]] = value
    assert_refused(exercise, cause)


@pytest.mark.parametrize(
    ("cause", "blanks"),
    [
        ("each blank has a letter", [blank(1, 2)] * 2),
        ("each blank has a letter", [blank(i, j) for i in (1, 2) for j in (1, 2, 3, 4)]),
        # The first row is slack, so its right-hand side and its slack's value can grow together.
        ("every blank is uniquely determined", [blank(1, None), blank(1, None, "problem")]),
    ],
)
def test_blanks_are_refused_even_with_a_tableau_to_match(cause, blanks):
    exercise = stored("from-basis blanks")
    sound = exercise_from_json(exercise, PLACE)
    exercise["data"] = sound.from_data(sound.kind, sound.trace, exercise["data"] | {"blanks": blanks}).data()
    assert_refused(exercise, cause)


def test_an_optimal_set_that_is_too_large_to_list_is_refused(monkeypatch):
    monkeypatch.setattr(optimal_set, "MAX_BASES", 0)
    assert_refused(stored("optimal-set"), "too many optimal bases")


def paths(value, path):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths(value[key], (*path, key))


def edit(exercise, random):
    """Change one field, most often to a value that could stand there, and return its path."""
    field = random.choice(["problem", "problem", "settings", "parts", *["data"] * 3 * bool(exercise["data"])])
    path = random.choice(list(paths(exercise[field], (field,))))
    owner, key = owner_of(exercise, path), path[-1]
    old = owner[key]
    if random.random() < 0.2:
        owner[key] = random.choice(ANYTHING)
    elif path[-2:-1] == ("bounds",) or (key in WORDS and key != "bounds"):
        owner[key] = random.choice(WORDS.get(key, WORDS["bounds"]))
    elif isinstance(old, list) and old:
        owner[key] = random.choice([old[1:], old + old[:1], old[::-1]])
    elif isinstance(old, dict):
        del owner[key]
    else:
        number = random.randint(-2, 7)
        owner[key] = number if isinstance(old, int) else str(number)
    return path


@pytest.mark.parametrize("kind", NAMES)
def test_any_edit_gives_a_sound_exercise_or_names_its_place(kind):
    random, refused = Random(kind), []
    sound = [one for one in RELEASED if one["kind"] == kind] or [simplexam.generate(seed=1, kind=kind)[0].to_json()]
    for exercise in [copy.deepcopy(one) for one in sound for _ in range(EDITS_OF_EACH)]:
        path = edit(exercise, random)
        try:
            again = exercise_from_json(exercise, PLACE)
        except InputError as error:
            assert str(error).startswith(str(PLACE)), path
            refused.append(path)
            continue
        style = Style(random.choice(("cs", "en")), random.choice(presets()))
        assert to_terminal([*stated(again, 1, style), *solved(again, style)]), path
        assert again.brief(style) and again.steps(style), path
        assert exercise_from_json(again.to_json(), PLACE) == again, path
    assert refused
