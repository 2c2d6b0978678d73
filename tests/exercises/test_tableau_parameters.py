import re
import subprocess
import sys
from fractions import Fraction
from itertools import product

import pytest
import sympy

import simplexam
from given_pages import STYLES, assert_damage_refused, assert_told, expression, printed_tableau
from printed import sentences, sheet
from simplexam.document.blocks import Formula, walk
from simplexam.exercises.tableau_parameters import search
from simplexam.exercises.tableau_parameters.kind import KIND
from simplexam.exercises.tableau_parameters.solve import PARAMETERS, PROPERTIES, Family, checked_region
from simplexam.explain.style import Style
from simplexam.model.errors import VerificationError
from simplexam.model.stream import Stream
from simplexam.search.shape import Shape

STEP = Fraction(1, 100)


def drawn(count, **shape):
    return simplexam.generate(count, seed=1, kind=KIND.name, **shape)


def properties(rows, sign, enters, leaving_row):
    """What a student says of a tableau of numbers."""
    *body, objective = rows
    improving = [j for j, cost in enumerate(objective[:-1]) if cost * sign < 0]
    ratios = {i: row[-1] / row[enters] for i, row in enumerate(body) if row[enters] > 0}
    found = {
        "feasible": True,
        "degenerate": any(row[-1] == 0 for row in body),
        "optimal": not improving,
        "unbounded": any(all(row[j] <= 0 for row in body) for j in improving),
        "pivot": enters in improving and [i for i in ratios if ratios[i] == min(ratios.values())] == [leaving_row],
    }
    return {name: holds and all(row[-1] >= 0 for row in body) for name, holds in found.items()}


def within(value, interval):
    low, high = (Fraction(interval[end] or far) for end, far in (("low", -999), ("high", 999)))
    return low < value < high or value in [
        end for end, shut in zip((low, high), interval["closed"], strict=True) if shut
    ]


@pytest.mark.parametrize(
    "shape",
    [{}, {"sense": "min"}, {"numbers": "fractions"}, {"variables": 2}, {"variables": 4, "constraints": 2}],
)
def test_the_answer_holds_at_each_limit_and_on_both_sides_of_it(shape):
    for exercise in drawn(2, **shape):
        answer, shown = exercise.answer(), printed_tableau(sheet(exercise, Style("en")))
        letters = [expression("\\" + name) for name in PARAMETERS]
        cells = [
            [[Fraction(str(part)) for part in (e.as_coeff_Add()[0], *map(e.coeff, letters))] for e in row]
            for row in shown.tolist()
        ]
        probes = []
        for name in PARAMETERS:
            ends = {i[end] for region in answer.values() for i in region.get(name, ()) for end in ("low", "high")}
            assert "fractions" in shape.values() or not any("/" in end for end in ends if end)
            probes.append([Fraction(end) + side for end in ends if end for side in (-STEP, 0, STEP)])
        enters, leaves = exercise.data()["pivot"]
        row, seen = exercise.data()["tableau"]["basis"].index(leaves), set()
        for values in product(*probes):
            rows = [[c + sum(k * v for k, v in zip(ks, values, strict=True) if k) for c, *ks in r] for r in cells]
            at = dict(zip(PARAMETERS, values, strict=True))
            claimed = {
                name: all(any(within(at[key], i) for i in union) for key, union in region.items())
                for name, region in answer.items()
            }
            assert claimed == properties(rows, exercise.problem.sign, enters - 1, row)
            seen |= {name for name in claimed if claimed[name]}
        assert seen == set(PROPERTIES)


@pytest.mark.parametrize("sense", ["max", "min"])
def test_each_printed_equivalence_holds_in_every_notation(sense):
    exercise, checked = drawn(1, sense=sense)[0], 0
    for style in STYLES[:5]:
        formulas = [block for block in walk(exercise.solution(style)) if isinstance(block, Formula)]
        for part in (part.tex.rstrip(",") for block in formulas for part in block.parts if "arrow" in part.tex):
            stated, solved = (re.split(r" (\\ge|\\le|<|>|=) ", side) for side in part.split(r" \;\Leftrightarrow\; "))
            letter, limit = expression(solved[0]), expression(solved[2])
            gap = expression(stated[0]) - expression(stated[2])
            turned = {r"\ge": r"\le", r"\le": r"\ge", "<": ">", ">": "<", "=": "="}[stated[1]]
            assert gap.subs(letter, limit) == 0 and solved[1] == (stated[1] if gap.coeff(letter) > 0 else turned)
            checked += 1
    assert checked >= 30
    assert_told(exercise)


def slack_determinant(exercise):
    n, m = exercise.problem.n, exercise.problem.m
    return sympy.expand(printed_tableau(sheet(exercise, Style("en")))[:m, n : n + m].det())


@pytest.mark.parametrize(("n", "m"), [(2, 3), (2, 4), (3, 2), (3, 3), (4, 4), (6, 3)])
def test_the_slack_columns_are_independent_for_every_gamma(n, m):
    for exercise in drawn(6, variables=n, constraints=m):
        assert slack_determinant(exercise).is_nonzero
        assert "dependent" not in sentences(exercise.solution(Style("en")))


def test_a_stored_tableau_that_can_be_singular_opens_and_its_key_says_where(monkeypatch):
    with monkeypatch.context() as unchecked:
        unchecked.setattr(Family, "singular_at", None)
        exercise = next(e for e in drawn(10, variables=2) if slack_determinant(e).free_symbols)
    (root,) = sympy.solve(slack_determinant(exercise))
    assert f"At γ = {root} the columns".replace("-", "−") in sentences(exercise.solution(Style("en")))
    assert_told(exercise)


def test_a_wrong_limit_is_caught(monkeypatch):
    _, family, _ = search.family(Shape(), Stream(1))
    (right,) = family.region("feasible")["alpha"]
    monkeypatch.setattr(Family, "region", lambda *_: {"alpha": (right._replace(high_closed=False),)})
    with pytest.raises(VerificationError, match="SymPy"):
        checked_region(family, "feasible")


def test_drawing_does_not_load_sympy():
    code = "import sys, simplexam; simplexam.generate(kind='tableau-parameters'); sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_smallest_size_and_a_damaged_record_are_refused():
    with pytest.raises(simplexam.InputError, match="3 or more"):
        drawn(1, variables=2, constraints=2)
    assert_damage_refused(drawn(1)[0], lambda data: data["unknowns"][0].update(constant="77"))
