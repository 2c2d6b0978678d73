import json
import re
from fractions import Fraction

import pytest

import simplexam
from oracle import agrees_with_highs
from printed import sheet
from refusals import refused
from simplexam.document import resources
from simplexam.document.blocks import Boxed, Table, walk
from simplexam.document.catalogue import languages
from simplexam.document.text import Math
from simplexam.exercises.formulation.conditions import sort_of
from simplexam.exercises.formulation.kind import KIND, SETTINGS
from simplexam.exercises.formulation.tasks import StoryExercise
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import Place
from simplexam.model.problem import Problem
from simplexam.render.terminal import plain


def words(text):
    return " ".join(plain(text).split())


def answer_in_words(exercise, lang):
    box = [block for block in walk(exercise.solution(Style(lang))) if isinstance(block, Boxed)][-1]
    return " ".join(words(paragraph.text) for paragraph in box.blocks)


def story(setting, products, names, problem):
    data = {"setting": setting, "products": products, "resources": names, "products_in": "columns"}
    return StoryExercise.from_data("formulation", simplexam.solve(problem).trace, data)


def read_back(exercise):
    """The problem that a student gets from the English sheet alone."""
    _, table, limits = exercise.story(Style("en")).told()
    lines = [[words(cell.text) for cell in row] for row in table.rows]
    if re.search(r"\(.*\)", lines[0][-1]):
        lines = list(zip(*lines, strict=True))
    names, *body = (line[1:] for line in lines)
    *sentences, question = words(limits.text).split(". ")
    in_table = re.search("CZK|thousands", lines[-1][0])
    costs = body.pop() if in_table else re.findall(r"\d+", sentences.pop(0))

    def unit(subject):
        (found,) = [name for name in names if re.search(rf" {name[:-1]}", f" {subject}")]
        return [int(name == found) for name in names]

    rows, waiting = [], iter(body)
    for sentence in sentences:
        relation = ">=" if "at least" in sentence.lower() else "=" if "exactly" in sentence else "<="
        if ratio := re.search(r", (.*) exceed (twice|three times|)(.*) by \D*(\d+)", sentence):
            factor = {"": 1, "twice": 2, "three times": 3}[ratio[2]]
            row = [a - factor * b for a, b in zip(unit(ratio[1]), unit(ratio[3]), strict=True)]
            rows.append((row, relation, ratio[4]))
            continue
        for amount, subject in re.findall(r"(\d+) ([^\d]*)", sentence):
            is_total = re.search("in all|The whole", sentence)
            rows.append((next(waiting, None) or ([1] * len(names) if is_total else unit(subject)), relation, amount))
    return Problem.of("max" if re.search("greatest|most", question) else "min", costs, rows)


@pytest.mark.parametrize("method", ["auto", "two-phase"])
@pytest.mark.parametrize("setting", SETTINGS)
def test_the_sheet_says_the_problem_that_the_key_solves(setting, method):
    options = {"setting": setting, "method": method}
    for exercise in simplexam.generate(6, seed=setting.count("i"), kind="formulation", options=options):
        answer = exercise.answer()
        assert read_back(exercise) == exercise.problem
        assert agrees_with_highs(exercise.problem, answer["status"], answer["value"])
        for lang in languages():
            total = Fraction(answer["value"]) * SETTINGS[setting]["scale"]
            assert str(total) in re.sub(r"(?<=\d)[ ,](?=\d{3})", "", answer_in_words(exercise, lang))


@pytest.mark.parametrize(
    ("sense", "method", "outcome"),
    [
        (sense, method, outcome)
        for sense, natural in (("max", "primal"), ("min", "dual-simplex"))
        for method in (natural, "big-m")
        for outcome in KIND.outcomes
        if method == "big-m" or (outcome != "infeasible" and (sense, outcome) != ("min", "alternative"))
    ],
)
def test_every_outcome_is_told_in_words(sense, method, outcome):
    (exercise,) = simplexam.generate(
        seed=1, kind="formulation", sense=sense, outcome=outcome, options={"method": method}
    )
    told = answer_in_words(exercise, "en")
    assert read_back(exercise) == exercise.problem and exercise.trace.settings.method == method
    assert ("no such plan" in told, "Second:" in told) == (outcome == "infeasible", outcome == "alternative")


@pytest.mark.parametrize(("variables", "constraints"), [(2, 2), (2, 5), (5, 2), (5, 5)])
@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_smallest_and_largest_stories(sense, variables, constraints):
    (exercise,) = simplexam.generate(
        seed=2, kind="formulation", sense=sense, variables=variables, constraints=constraints
    )
    assert read_back(exercise) == exercise.problem
    assert (exercise.problem.n, exercise.problem.m) == (variables, constraints)


def test_czech_pieces_and_units_follow_their_numbers():
    rows = [([1, 0, 0, 1], "<=", 1), ([0, 1, 0, 2], "<=", 3), ([0, 0, 1, 1], "<=", 5), ([1, 1, 1, 1], "<=", 10)]
    exercise = story(
        "joinery",
        ["chair", "table", "bench", "stool"],
        ["lathe", "oak", "sander", "router"],
        Problem.of("max", [3, 9, 5, 1], rows),
    )
    assert "1 hodinu práce soustruhu, 3 metry dubových prken, 5 hodin práce brusky a 10 hodin" in words(
        exercise.story(Style("cs")).told()[-1].text
    )
    assert answer_in_words(exercise, "cs") == (
        "Odpověď. Truhlárna má vyrobit 1 židli, 3 stoly a 5 lavic. Zisk pak činí 5 500 Kč. "
        "Od výroby stoliček upustí. Rezerva činí 1 hodinu práce frézky."
    )
    assert "1 chair, 3 tables and 5 benches" in answer_in_words(exercise, "en")


def test_a_fraction_takes_the_genitive_singular():
    problem = Problem.of("max", [1, 2], [([3, 1], "<=", 7), ([0, 1], "<=", 2)])
    told = answer_in_words(story("production", ["filler", "varnish"], ["mill", None], problem), "cs")
    assert "5/3 tuny tmelu a 2 tuny laku" in told and "5 667" in told


@pytest.mark.parametrize("lang", languages())
def test_every_language_measures_the_same_things(lang):
    stories = resources.load("texts", lang, "stories.toml")
    for name, english in SETTINGS.items():
        setting = stories[english["sense"]][name]
        assert all(setting[key] == english[key] for key in ("scale", "unit", "whole"))
        assert min(len(setting["products"]), len(setting["resources"])) > KIND.variables[-1]
        for key, item in setting["resources"].items():
            assert item["unit"] == english["resources"][key]["unit"] and "symbol" in stories["unit"][item["unit"]]
        for item in (*setting["products"].values(), *setting["resources"].values()):
            forms = item.get("amount") or stories["unit"][item.get("unit", setting["unit"])]["amount"]
            needed = {"one", "other"} | ({"few"} if "amount" in item else {"few", "many"}) if lang == "cs" else {"one"}
            assert needed <= forms.keys() and ("amount" not in item or setting["whole"])


def test_a_batch_varies_its_stories():
    exercises = simplexam.generate(60, seed=3, kind="formulation")
    problems, casts = [one.problem for one in exercises], [one.cast for one in exercises]
    assert {cast.setting for cast in casts} == set(SETTINGS)
    assert {exercise.trace.settings.method for exercise in exercises} == {"primal", "dual-simplex", "two-phase"}
    assert sum(len({row.relation for row in problem.constraints}) > 1 for problem in problems) >= 20
    assert {cast.worth_in for cast in casts} == {"table", "text"} and all(None in cast.resources for cast in casts)
    assert {sort_of(problem.constraints[-1]) for problem in problems} == {"ratio", "total", "single"}
    for problem, cast, exercise in zip(problems, casts, exercises, strict=True):
        setting = SETTINGS[cast.setting]
        ((least, _), (_, most)), (low, high) = setting["uses"], setting["limits"]
        assert all(
            low <= b <= high and least <= min(filter(None, a)) <= max(a) <= most for a, _, b in problem.constraints[:2]
        )
        assert setting["worths"][0][0] <= min(problem.objective) <= max(problem.objective) <= setting["worths"][1][1]
        assert max(exercise.trace.optimum.x) <= setting["most"]
    assert len({(*exercise.data()["products"], *exercise.data()["resources"]) for exercise in exercises}) == 60
    tables = [next(b for b in walk(sheet(e, Style("cs"))) if isinstance(b, Table)) for e in exercises]
    assert {"(" in words(table.rows[0][-1].text) for table in tables} == {True, False}


@pytest.mark.parametrize(
    ("order", "settings"), [({"kind": "formulation", "sense": "min"}, 4), ({"parts": "model,solve"}, 10)], ids=str
)
def test_a_worksheet_uses_every_setting_before_it_repeats_one(order, settings):
    names = [exercise.data()["setting"] for exercise in simplexam.generate(2 * settings, seed=5, **order)]
    assert len(set(names[:settings])) == len(set(names[settings:])) == settings


def test_czech_says_a_ratio_and_a_total_and_the_key_turns_the_ratio_into_its_row():
    rows = [([2, 1, 3], "<=", 38), ([0, -2, 1], ">=", 1), ([1, 1, 1], "<=", 22)]
    exercise = story("joinery", ["stool", "table", "chair"], ["oak", None, None], Problem.of("max", [2, 9, 4], rows))
    told = exercise.story(Style("cs"))
    assert (
        "musí být počet židlí alespoň o 1 kus větší než dvojnásobek počtu stolů. "
        "Celkem má truhlárna vyrobit nejvýše 22 kusů nábytku."
    ) in words(told.told()[-1].text)
    assert Math(r"x_{3} \ge 2 x_{2} + 1") in told.about_rows().text


def test_fractions_never_cut_a_piece():
    exercises = simplexam.generate(20, seed=4, kind="formulation", numbers="fractions")
    assert not any(SETTINGS[exercise.data()["setting"]]["whole"] for exercise in exercises)


@pytest.mark.parametrize(
    "change",
    [
        {"setting": "diet"},
        {"products": ["table"] * 3},
        {"resources": [None] * 3},
        {"resources": []},
        {"worth_in": "air"},
    ],
    ids=str,
)
def test_a_record_whose_story_does_not_fit_is_refused(change):
    (exercise,) = simplexam.generate(seed=1, kind="formulation", options={"setting": "joinery"})
    data = json.loads(json.dumps(exercise.to_json()))
    with pytest.raises(simplexam.InputError, match="damaged"):
        exercise_from_json({**data, "data": data["data"] | change}, Place("record"))


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        ({"options": {"setting": "diet"}, "sense": "max"}, "is a min problem"),
        ({"options": {"setting": "joinery"}, "numbers": "fractions"}, "whole pieces"),
        ({"options": {"setting": "deit"}}, "Did you mean 'diet'"),
        ({"options": {"method": "primal"}, "sense": "min"}, "use dual-simplex"),
        ({"options": {"method": "primal"}, "outcome": "infeasible"}, "both ways"),
        ({"options": {"method": "big-m"}, "outcome": "alternative", "variables": 2, "constraints": 2}, "third"),
        ({"sense": "min", "outcome": "alternative"}, "method=two-phase"),
        ({"outcome": "unbounded"}, "offers only"),
    ],
)
def test_refusals(order, reason):
    with refused(simplexam.InputError, match=reason):
        simplexam.generate(seed=1, kind="formulation", **order)
