from dataclasses import replace
from fractions import Fraction
from math import dist
from random import Random

import pytest

import simplexam
from figures import faults, figures, labels, of_type
from oracle import random_problem
from simplexam.document.blocks import Paragraph, walk
from simplexam.document.figure import Dot, Figure, Label, Line
from simplexam.explain import worked_solution
from simplexam.explain.pictures.axes import Axis, Window, paper
from simplexam.explain.pictures.canvas import Canvas
from simplexam.explain.pictures.path import path_plot
from simplexam.explain.style import Style
from simplexam.model.problem import Problem
from simplexam.render.unicode import plain
from simplexam.simplex.methods import METHODS, solve
from simplexam.simplex.trace import Settings

EN = Style("en")
WYNDOR = Problem.of("max", [3, 5], [([1, 0], "<=", 4), ([0, 2], "<=", 12), ([3, 2], "<=", 18)])


def caption(blocks):
    return plain(blocks[0].blocks[0].text).replace("\u00a0", " ")


def origin(figure):
    across, up, *_ = (line for line in of_type(figure, Line) if line.arrow)
    return up.points[0][0], across.points[0][1]


def test_the_numbers_stand_along_the_axes_wherever_those_are():
    figure = paper(Window(Axis(-4, 6), Axis(-3, 5), 0.65), ("a", "b"), EN).figure()
    (left, level), across, up = origin(figure), [], []
    for name, label in zip(labels(figure), of_type(figure, Label), strict=True):
        x, y = label.centre[0] - left, label.centre[1] - level
        if name not in "ab0":
            along, aside, found = (x, y, across) if abs(x) > abs(y) else (y, x, up)
            assert along == pytest.approx(0.65 * int(name)) and -0.45 < aside < 0
            found.append(int(name))
    assert (across, up) == ([-3, -2, -1, *range(1, 7)], [-2, -1, *range(1, 6)])
    assert labels(figure).count("0") == 1 and not faults(figure)


def test_no_stub_of_the_grid_looks_like_a_minus_sign():
    figure = paper(Window(Axis(-1, 11), Axis(-1, 11), 0.65), ("a", "b"), EN).figure()
    assert min(dist(*line.points) for line in of_type(figure, Line)) > 0.45


def test_a_label_takes_the_place_of_a_number_only_for_want_of_room():
    def named(*crowd):
        canvas = Canvas(3, 3)
        canvas.ticks += [Label(centre, ("7",), 7) for centre in crowd]
        figure = canvas.labelled(lambda canvas: canvas.name_point((1.5, 1.5), ("A",)))
        assert "A" in labels(figure) and not faults(figure)
        return len(crowd) - labels(figure).count("7")

    assert named((1.7, 1.7)) == 0
    assert named(*((0.2 * i, 0.3 * k) for i in range(16) for k in range(11))) > 0


def test_the_check_sees_overlaps_and_strikes():
    shapes = (Label((1, 1), ("one",)), Label((1.2, 1), ("two",)), Label((2, 2), ("far",)), Line(((0, 0), (3, 3))))
    assert {"one overlaps two", "far is struck"} <= set(faults(Figure(4, 4, shapes)))
    assert not faults(Figure(4, 4, (Label((1, 2), ("free",)), shapes[-1])))


def test_dots_stand_at_the_vertices_of_the_path():
    (figure,) = figures(path_plot(solve(WYNDOR), EN))
    ticks = list(zip(labels(figure), of_type(figure, Label), strict=True))

    left, level = origin(figure)

    def at(x, y):
        below = min((tick.centre for name, tick in ticks if name == str(x)), key=lambda centre: centre[1])
        beside = min(tick.centre for name, tick in ticks if name == str(y))
        return pytest.approx((below[0] if x else left, beside[1] if y else level))

    assert [dot.centre for dot in of_type(figure, Dot)] == [at(0, 0), at(0, 6), at(2, 6)]
    assert {"P_{1}", "P_{2}", "P_{3}", "(1)", "(2)", "(3)", "z = 36", "max"} <= set(labels(figure))


@pytest.mark.parametrize("method", METHODS)
def test_points_are_numbered_as_the_key_numbers_its_steps(method):
    problem = Problem.of("max", [1, 2], [([1, 1], ">=", 2), ([1, 2], "<=", 8), ([1, -1], "<=", 2)])
    trace = solve(problem, Settings(method))
    blocks = path_plot(trace, EN)
    numbers = [int(k) for name in labels(figures(blocks)[0]) if name[0] == "P" for k in name[3:-1].split(",")]
    unit = caption(blocks).split("solution in ")[1].split()[0].capitalize()
    texts = [plain(block.text) for block in walk(worked_solution.stages(trace, EN)) if isinstance(block, Paragraph)]
    assert sorted(numbers) == list(range(1, sum(text.startswith(unit) for text in texts) + 1))


def test_any_problem_gives_a_clean_figure_or_none():
    random, drawn, total = Random(4), 0, 150
    problems = (problem for problem in iter(lambda: random_problem(random), None) if problem.n == 2)
    for _, problem in zip(range(total), problems, strict=False):
        scales = [Fraction(random.choice([1, 1, 1, 7, 2500, 10**40]), random.choice([1, 1, 3, 10**9])) for _ in "xy"]
        if random.random() < 0.4:
            rows = [
                row._replace(coefficients=tuple(a * s for a, s in zip(row.coefficients, scales, strict=True)))
                for row in problem.constraints
            ]
            problem = replace(problem, constraints=tuple(rows), names=random.choice([None, ("chairs", "tables")]))
        for figure in figures(path_plot(solve(problem, Settings(random.choice(list(METHODS)))), Style("cs"))):
            assert not faults(figure), problem
            drawn += 1
    assert drawn > 0.8 * total


@pytest.mark.parametrize(
    ("problem", "method", "words"),
    [
        (Problem.of("max", [1, 1], [([1, 1], "<=", 2), ([1, 2], ">=", 8)]), "auto", "no point meets"),
        (Problem.of("max", [1, 1], [([1, -1], "<=", 2)]), "auto", "without end"),
        (Problem.of("min", [2, 3], [([1, 1], ">=", 4), ([1, 3], ">=", 6)]), "auto", "Hollow points"),
        (Problem.of("max", [1, 1], [([1, 1], "=", 4), ([1, -1], "=", 0)]), "auto", "Only one point"),
        (Problem.of("max", [5, 1], [([900, 1], "<=", 90000), ([1, 0], "<=", 60)]), "auto", "through the optimum"),
        (WYNDOR, "artificial-constraint", "constraint is dotted"),
    ],
)
def test_the_caption_fits_the_picture(problem, method, words):
    assert words in caption(path_plot(solve(problem, Settings(method)), EN))


def test_an_infeasible_problem_is_drawn_with_the_lines_that_contradict_each_other():
    exercises = simplexam.generate(15, seed=2, kind="two-phase", variables=2, outcome="infeasible")
    drawn = [(e.trace, figure) for e in exercises for figure in figures(path_plot(e.trace, EN))]
    assert len(drawn) > 12
    for trace, figure in drawn:
        assert {f"({i})" for i, y in enumerate(trace.result.multipliers, 1) if y} <= set(labels(figure))


def test_nothing_is_drawn_where_nothing_could_be_read():
    assert path_plot(solve(Problem.of("max", [1, 1, 1], [([1, 1, 1], "<=", 1)])), EN) == []
    crowded = Problem.of("max", [2, 1], [([1, 0], "<=", 1000), ([3, 1], "<=", 3001), ([0, 1], "<=", 2000)])
    assert path_plot(solve(crowded), EN) == []
