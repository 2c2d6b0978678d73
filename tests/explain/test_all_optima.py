"""The argument that a key has found every optimum, checked as printed against the problem itself."""

import random
import re
from dataclasses import replace
from fractions import Fraction

import pytest

from oracle import random_problem
from printed import sentences, tables
from simplexam.document.notation import presets
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.explain.worked_solution import tell
from simplexam.model.errors import VerificationError
from simplexam.model.numbers import BigM
from simplexam.model.problem import Problem
from simplexam.render.unicode import to_unicode
from simplexam.simplex.methods import METHODS, solve
from simplexam.simplex.optimal_set import OptimalSet, optimal_set
from simplexam.simplex.trace import Settings


def told(problem, method="primal", notation="standard"):
    return sentences(tell(solve(problem, Settings(method)), Style("en", notation)))


def evaluated(formula, values):
    """A printed sum, such as 17 − 8/3 x₅ − 2(4 − x₁), at these values of its variables."""
    for k, name in enumerate(sorted(values, key=len, reverse=True)):
        formula = formula.replace(name, f"v{chr(65 + k)}")
    formula = re.sub(r"(?<=\d) ?(?=[v(])", "*", formula.replace("−", "-"))
    named = {f"v{chr(65 + k)}": values[name] for k, name in enumerate(sorted(values, key=len, reverse=True))}
    return eval(re.sub(r"\d+", r"F(\g<0>)", formula), {"F": Fraction, **named})


def tied_problems(draw, method):
    """Solved problems whose objective is parallel to a constraint, and so often has many optima."""
    for _ in range(120):
        problem = random_problem(draw)
        if problem.constraints:
            problem = replace(problem, objective=draw.choice(problem.constraints).coefficients)
        if (trace := solve(problem, Settings(method))).status == "optimal":
            yield trace


@pytest.mark.parametrize("method", METHODS)
def test_many_optima_always_come_with_an_argument_whose_objective_holds_at_every_basis(method):
    draw, argued = random.Random(method), 0
    for trace in tied_problems(draw, method):
        view = PhaseView(trace, Style("en", draw.choice(presets())))
        text = sentences(tell(trace, view.style, figures=False))
        if not optimal_set(trace).is_unique:
            assert "All optima." in text and "only optimum" not in text
        found = re.search(r"every feasible solution has z′? = (.*?)\. ", text)
        if not found or "M" in found[1]:
            continue
        argued += 1
        for tableau in trace.phases[-1].tableaux:
            x = tableau.values()
            if not any(isinstance(value, BigM) or (value and j in tableau.barred) for j, value in enumerate(x)):
                values = dict(zip(map(to_unicode, view.names), x, strict=True))
                assert evaluated(found[1], values) == view.value(tableau), found[1]
    assert argued >= 8


@pytest.mark.parametrize("method", ["primal", "condensed", "revised", "product-form", "lu", "artificial-constraint"])
def test_a_segment_is_argued_from_the_first_optimal_basis(method):
    text = told(Problem.of("max", [2, 2], [([1, 1], "<=", 4), ([1, 0], "<=", 3)]), method)
    assert "z = 8 − 2x₃." in text and "exactly when x₃ = 0." in text
    assert re.search(r"exactly 0 ≤ x₄ ≤ 3\. At x₄ = 0 .* \(3, 1\), and at x₄ = 3 .* \(0, 4\)", text)
    assert re.search(r"reduced costs in (\w+ \d)", text)[1] == re.findall(r"(\w+ \d)\. (?:We|Here)", text)[-2].lower()


def test_a_ray_and_a_blocked_move_are_argued():
    ray = told(Problem.of("max", [1, -2], [([1, -2], "<=", 3)]), "revised")
    assert "every x₂ ≥ 0" in ray and "(3, 0), and raising x₂ by one moves us by the vector (2, 1)" in ray
    assert "B⁻¹a₂" in ray
    blocked = told(Problem.of("max", [1, 0], [([1, 0], "<=", 2), ([1, 1], "<=", 2)]))
    assert "x₄ is zero and would turn negative if x₂ grew" in blocked


def test_a_variable_at_its_upper_bound_is_held_there_or_comes_down():
    problem = Problem.of("max", [3, 1, 1], [([1, 1, 1], "<=", 7)], [(0, 2), (0, 4), (0, 3)])
    blocks = tell(solve(problem, Settings("bounded")), Style("en"))
    text = sentences(blocks)
    assert "z = 11 − 2(2 − x₁) − x₄." in text and "exactly when x₁ = 2 and x₄ = 0." in text
    assert "exactly 2 ≤ x₂ ≤ 4. At x₂ = 2 we get the vertex x = (2, 2, 3)" in text
    (condition,) = tables(blocks)[-1]
    assert "".join(map(to_unicode, condition)).replace(" ", "") == "x₃=5−x₂∈[0,3]⇒x₂≥2"


def test_the_second_part_of_a_free_variable_is_no_other_optimum():
    text = told(Problem.of("max", [1], [([1], "<=", 2)], [(None, None)]))
    assert "both parts of a free variable alike" in text and "All optima" not in text


def test_moves_that_block_each_other_leave_one_point():
    problem = Problem.of("max", [1, 0, 0], [([1, 0, 0], "<=", 2), ([1, 1, 1], "<=", 2)])
    assert "x₂ and x₃ may grow" in told(problem) and "only the point x = (2, 0, 0)" in told(problem)
    assert "only the point" not in told(Problem.of("max", [1, 1, 1], [([1, 1, 1], "<=", 2)]))


@pytest.mark.parametrize(
    "rows", [[([1, 0], "<=", 2)], [([1, 0], "<=", 2), ([1, 1], "<=", 2)], [([1, 0], "<=", 2), ([1, 1], "<=", 3)]]
)
def test_an_argument_that_pivoting_contradicts_stops_the_key(rows, monkeypatch):
    monkeypatch.setattr("simplexam.explain.all_optima.optimal_set", lambda _: OptimalSet(((9, 9),), ()))
    with pytest.raises(VerificationError):
        told(Problem.of("max", [1, 0], rows))
