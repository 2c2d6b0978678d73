"""What the sheet and the key of a transportation problem show."""

import pytest

import simplexam
from printed import questions
from simplexam.document.blocks import TEXT_WIDTH, Section, walk
from simplexam.document.figure import Figure, Label, Line
from simplexam.document.notation import notation_from, preset
from simplexam.exam.grading.displays import displays
from simplexam.exam.paper.work_space import drawn_tables
from simplexam.exercises.transportation.kind import KIND
from simplexam.explain.pictures.geometry import extent
from simplexam.explain.style import Style
from simplexam.model.errors import Place
from simplexam.model.order import Order
from simplexam.model.transport import TransportTable
from simplexam.render.literal import literals
from simplexam.render.terminal import plain, to_terminal

ENGLISH = Style("en")


def own(start="north-west", **fields):
    data = {
        "costs": [[10, 2, 20, 11], [12, 7, 9, 20], [4, 14, 16, 18]],
        "supply": [15, 25, 10],
        "demand": [5, 15, 15, 15],
    }
    table = TransportTable.from_json({"transportation": data | fields})
    return KIND.adopt(table.posed(), Order(options={"start": start}))


def told(exercise, style=ENGLISH):
    return to_terminal([*exercise.statement(style), *exercise.solution(style)], width=10_000)


def figures(exercise):
    return [block for block in walk(exercise.solution(ENGLISH)) if isinstance(block, Figure)]


def labels(figure):
    return [shape for shape in figure.shapes if isinstance(shape, Label)]


@pytest.mark.parametrize(
    ("switches", "sign"),
    [
        ({}, 1),
        ({"base": "cb"}, 1),
        ({"base": "rohn"}, -1),
        ({"base": "top"}, -1),
        ({"base": "dictionary"}, -1),
        ({"transport_sign": "c − u − v"}, -1),
        ({"base": "top", "transport_sign": "u+v-c"}, 1),
    ],
)
def test_the_sign_of_the_test_follows_the_notation(switches, sign):
    notation = notation_from(switches, Place())
    expected = ("uᵢ + vⱼ − cᵢⱼ", "largest positive reduced cost is 9", "[9]")
    if sign < 0:
        expected = ("cᵢⱼ − uᵢ − vⱼ", "most negative reduced cost is −9", "[−9]")
    assert all(words in told(own(), Style("en", notation)) for words in expected)
    assert notation_from(notation.to_json(), Place()) == notation


def test_a_preset_is_recorded_without_the_switch():
    assert "transport_sign" not in preset("top").to_json()


def test_each_loop_is_drawn_with_a_sign_at_every_corner():
    exercise = own()
    for figure, one in zip(figures(exercise), exercise.worked.tables, strict=True):
        corners = len(one.shift.loop) if one.shift else 0
        signs = [plain(label.text) for label in labels(figure) if plain(label.text) in ("+θ", "−θ")]
        loops = [shape.points for shape in figure.shapes if isinstance(shape, Line) and shape.grey]
        assert signs == ["+θ", "−θ"] * (corners // 2) and list(map(len, loops)) == [corners + 1] * bool(corners)
    titles = [plain(display.title) for display in displays(exercise.solution(ENGLISH))]
    assert [title.split() for title in titles] == [["Table", f"{k}."] for k in range(1, len(figures(exercise)) + 1)]


def test_vogels_differences_stand_round_by_round():
    lines = [line.replace("│", " ").split() for line in to_terminal(figures(own("vogel"))[:1]).splitlines()]
    assert ["Δ₁", "6", "5", "7", "7"] in lines and ["S₃", "5", "5", "10", "[10]", "2", "2"] in lines


def test_long_numbers_do_not_collide():
    exercise = own(
        "vogel", costs=[["1234.5", "M", -20, 11], [12, "M", "M", 20], ["M", 14, 16, "M"]], supply=[1500, 2, 1]
    )
    for figure in figures(exercise):
        boxes = [
            (*label.centre, *extent(label.text, label.size))
            for label in labels(figure)
            if not set("θΔ") & set(plain(label.text))
        ]
        for k, (x, y, width, height) in enumerate(boxes):
            assert width / 2 < x < figure.width - width / 2
            assert all(2 * abs(x - a) > width + w or 2 * abs(y - b) > height + h for a, b, w, h in boxes[:k])


def test_decimal_data_stay_decimal():
    exercise = own(costs=[["2.5"]], supply=["0.1"], demand=["0.1"])
    assert "= 0,25" in told(exercise, Style("cs")) and "= 0.25" in told(exercise)
    assert "= 1/3" in told(own(costs=[["1/3"]], supply=[1], demand=[1]))


@pytest.mark.parametrize("name", [r"A & $x$ \b {0} **c**", "very long " * 20 + "name"])
def test_names_stay_text(name):
    exercise = own(suppliers=[name, "B", "C"])
    blocks = (*exercise.statement(ENGLISH), *exercise.solution(ENGLISH))
    assert any(name in literal for literal in literals(Section("", blocks)))
    assert (name in to_terminal(exercise.solution(ENGLISH), width=10_000)) == (len(name) < 30)


def test_the_sheet_betrays_neither_the_steps_nor_the_outcome():
    def look(pivots, outcome):
        (exercise,) = simplexam.generate(seed=1, kind="transportation", pivots=pivots, outcome=outcome)
        rows, prompts = drawn_tables(exercise.empty_tables(ENGLISH), 1), questions(exercise, ENGLISH)
        assert len(rows) == 2 and all(row.width <= TEXT_WIDTH for row in rows)
        return exercise.wording(ENGLISH), exercise.work_space(), *(question.prompt for question in prompts)

    assert len({look(*order) for order in enumerate(("optimal", "degenerate", "alternative", "optimal"))}) == 1
