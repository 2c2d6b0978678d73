"""Each promise is broken by an example, and each search heeds the verdict.

The searches seldom propose a bad problem, so drawing problems alone would not show that a check had gone.
"""

import inspect
import re

import pytest

import simplexam
from simplexam.model.errors import SearchError
from simplexam.model.outline import Outline
from simplexam.model.stream import Stream
from simplexam.search import any_pivot, build, like, promises, verdict
from simplexam.search.by_matrix import artificial_constraint
from simplexam.search.cycling import cyclic
from simplexam.search.shape import Shape
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Settings

GOOD = "max x1 + 3x2; 2x1 + x2 <= 9; x1 + 2x2 <= 6"
CYCLE = "max 10x1 - 57x2 - 9x3 - 24x4; 0.5x1 - 5.5x2 - 2.5x3 + 9x4 <= 0; 0.5x1 - 1.5x2 - 0.5x3 + x4 <= 0; x1 + x2 <= 1"

DUAL = {"method": "dual-simplex"}
MOVES = {"method": "bounded", "both_moves": True}


def phased(outcome="optimal"):
    return {"method": "two-phase", "outcome": outcome}


# A promise, a problem that breaks it, and what was ordered besides the problem's own size and number of pivots.
EXAMPLES = [
    ("the number of pivots", GOOD, {"pivots": 2}),
    ("the outcome", GOOD, {"outcome": "unbounded"}),
    ("the length of phase I", "max x1 + 3x2; x1 + x2 >= 2; x1 + 2x2 <= 6", {**phased(), "feasible_after": 2}),
    ("a pivot in phase II", "min x1 + x2; 2x1 + x2 >= 4; x1 + 3x2 >= 3", {"method": "auxiliary"}),
    ("small denominators", "max 3x1 + 2x2; 7x1 + x2 <= 14; x1 + 2x2 <= 15", {}),
    ("small denominators", GOOD, {"numbers": "integer"}),
    ("small denominators", "max x1 + 3x2; 2x1 + x2 <= 9; x1 + 13x2 <= 6", {"numbers": "fractions"}),
    ("small numerators", "max 3x1 + 2x2; 2x1 + x2 <= 200; x1 + 2x2 <= 250", {}),
    ("small numerators", "max x1 + 3x2; 2x1 + x2 <= 100; x1 + 2x2 <= 6", {}),
    ("a small objective value", "max x1 + 25x2; 2x1 + x2 <= 90; x1 + 2x2 <= 80", {}),
    ("integer vertices", "max 3x1 + 2x2; 2x1 + x2 <= 7; x1 + 2x2 <= 8", {}),
    ("integer pivots", "max 3x1 + 2x2; 2x1 + x2 <= 8; x1 + 2x2 <= 10", {}),
    ("integer pivots", "max 4x1 + 2x2; 2x1 + x2 <= 8; x1 + 2x2 <= 10", {"outcome": "alternative"}),
    ("a pivot other than ±1", "max 3x1 + 2x2; x1 + x2 <= 8; x1 + 0x2 <= 5", {}),
    ("a fraction somewhere", "max x1 + 3x2; x1 + x2 <= 2; x1 + 2x2 <= 6", {"numbers": "fractions"}),
    ("integer data", GOOD + ".5", {}),
    ("no zero row or column", GOOD + "; 0x1 + 0x2 <= 2", {}),
    ("no zero row or column", "min 4x1 + 4x2 + 4x3; 2x1 + x2 >= 2; -2x1 + x2 <= 6", DUAL),
    ("at most a third of the matrix zero", "max 3x1 + 2x2; 2x1 + 0x2 <= 8; 0x1 + 2x2 <= 5", {}),
    ("mostly positive coefficients", "min x1 + 4x2; 2x1 + 2x2 >= 8; -2x1 - x2 <= 8", DUAL),
    ("no proportional rows", "max 3x1 + 2x2; 2x1 + x2 <= 8; 4x1 + 2x2 <= 20", {}),
    ("a dependent equation exactly when ordered", "max x1 + x2; 3x1 = 3; 2x1 + x2 = 6; 5x1 + x2 = 9", phased()),
    ("a dependent equation exactly when ordered", "max x1 + x2; 3x1 = 3; 2x1 + x2 = 6", phased("redundant")),
    ("no artificial variable left at zero", "max 4x1 + 3x2; 3x1 + 3x2 = 6; 2x1 = 4; 5x1 + 3x2 = 10", phased()),
    ("a second optimal vertex", GOOD, {"outcome": "alternative"}),
    ("a second optimal vertex", "max 2x1 - 2x2; x1 - x2 <= 2; 2x1 - 3x2 <= 9", {"outcome": "alternative"}),
    ("a second optimal vertex", "max 2x1 + x2; 2x1 + x2 <= 4; x1 + x2 <= 4", {"outcome": "alternative"}),
    ("a second optimal vertex", "max x1 + x2 + x3; x1 + x2 + x3 <= 1; x1 + 2x2 + 3x3 <= 9", {"outcome": "alternative"}),
    ("a unique optimum", "max 4x1 + 2x2; 2x1 + x2 <= 8; x1 + 2x2 <= 10", {}),
    ("no single row gives infeasibility away", "max 2x1 + 4x2; -x1 - x2 >= 6; x1 + 2x2 = 2", phased("infeasible")),
    (
        "unboundedness is not visible in the first tableau",
        "max x1 + x2; 2x1 - 2x2 >= 2; x1 - 2x2 <= 4",
        phased("unbounded"),
    ),
    ("no cycle", CYCLE, {}),
    ("no tie in the rule's choice", "max 3x1 + 3x2; 2x1 + x2 <= 8; x1 + 2x2 <= 10", {}),
    ("a tie in the ratio test, after a start that is not degenerate", GOOD, {"outcome": "degenerate"}),
    (
        "a tie in the ratio test, after a start that is not degenerate",
        "max 3x1 + 3x2; x1 + x2 = 0; 2x1 - x2 = 0",
        phased("degenerate"),
    ),
    (
        "no tie but the dependent equation's",
        "max 4x1 + 2x2 + 2x3; x1 + x2 + 2x3 = 4; 2x2 + 2x3 = 4; x1 + 3x2 + 4x3 = 8",
        phased("redundant"),
    ),
    ("no tie but the dependent equation's", "max 2x1 + 2x2; x1 + x2 = 2; 3x1 = 0; 4x1 + x2 = 2", phased("redundant")),
    ("no tie in the ratio test", "max 3x1 + 2x2; 2x1 + x2 <= 8; x1 + 2x2 <= 4", {}),
    ("no degenerate vertex", "min 3x1 + 2x2; x1 + 2x2 >= 4; -2x1 + x2 <= 2", DUAL),
    ("no dual degenerate tableau", "min 0x1 + 2x2; x1 + 2x2 >= 4; 2x1 + x2 <= 3", DUAL),
    ("a nice way to the second optimum", "min x1 + 2x2; x1 + 2x2 >= 5; x1 + x2 <= 9", DUAL | {"all_optima": True}),
    ("a real ratio test in half of the steps", "max 3x1 + 2x2; 2x1 + 0x2 <= 8; 0x1 + 2x2 <= 5", {}),
    (
        "infeasibility shows only in the last tableau",
        "min 3x1 + x2 + 4x3; x1 + x2 + x3 <= 2; 2x1 + 2x2 + x3 >= 6; -2x1 + x3 >= 2",
        {**DUAL, "outcome": "infeasible"},
    ),
    ("unboundedness shows only in the last tableau", "max 4x1 + 3x2; x1 - x2 <= 6", {"outcome": "unbounded"}),
    (
        "no tie in the last choice",
        "min 2x1 + 2x2; 2x1 + x2 >= 4; 3x1 + 2x2 <= 1; -x1 + 3x2 >= 3",
        {**DUAL, "outcome": "infeasible"},
    ),
    ("no tie in the last choice", "max 4x1 + 2x2; x1 + 2x2 >= 2; 2x1 >= 6", phased("unbounded")),
    (
        "no artificial variable wants to return",
        "max 3x1 + 3x2; -2x1 + 2x2 >= 2; x1 + x2 >= 6; -2x1 + 3x2 = 4",
        phased("infeasible"),
    ),
    ("a start from slack and artificial variables", "max x1 + 3x2; x1 + 2x2 = 6; 0x1 + 3x2 <= 6", {}),
    ("an artificial variable", GOOD, phased()),
    ("the start that the method is for", GOOD, DUAL),
    ("the start that the method is for", "min x1 + x2; x1 + 2x2 >= 4", {"method": "artificial-constraint"}),
    ("a move to a bound without a pivot", GOOD + "; 0 <= x1 <= 9; 0 <= x2 <= 9", MOVES),
    ("a variable that leaves at its upper bound", GOOD + "; 0 <= x1 <= 9; 0 <= x2 <= 1", MOVES),
    ("the outline", GOOD, {"outline": Outline.near(simplexam.parse(GOOD.replace("<= 9", "<= 30")))}),
    ("the outline", GOOD, {"outline": Outline.near(simplexam.parse(GOOD.replace("2x1 + x2", "2x1 - x2")))}),
    ("the outline", GOOD, {"outline": Outline.near(simplexam.parse(GOOD.replace("3x2;", "9x2;")))}),
    ("the outline", GOOD, {"outline": Outline.near(simplexam.parse(GOOD.replace("<= 9", ">= 9")))}),
    ("every constraint matters", GOOD + "; x1 + x2 <= 7", {}),
    ("every constraint matters", GOOD + "; 3x1 + 2x2 <= 14", {}),
    ("every constraint matters", GOOD + "; x1 + 3x2 >= 10", phased("infeasible") | {"pivots": 2}),
    ("no negative data", GOOD.replace("2x1 + x2", "2x1 - x2"), {"non_negative": True}),
    ("no negative data", GOOD.replace("max x1", "max 0x1"), {"non_negative": True}),
]

CYCLING_EXAMPLES = [
    ("one cycle, back to the first tableau", GOOD, {}),
    ("a short way out", CYCLE, {"pivots": 7, "pattern": ((0, None),) * 4}),
    ("a unique optimum that is not degenerate", "max x1 + x2; x1 - x2 <= 1", {}),
    ("a unique optimum that is not degenerate", "max 2x1 + x2; 2x1 + x2 <= 2", {}),
    ("a unique optimum that is not degenerate", "max 2x1 - x2; x1 + x2 <= 0", {}),
    ("no tie in the rule's choice", "max 3x1 + 3x2; 2x1 + x2 <= 8; x1 + 2x2 <= 10", {}),
    ("small denominators", "max 3x1 + x2; 3x1 + 2x2 <= 3", {}),
    ("small numerators", "max x1; x1 + x2 <= 61", {}),
    ("small numerators", "max 10x1; x1 + x2 <= 10", {}),
    ("every constraint matters", GOOD + "; x1 + x2 <= 7", {}),
    ("an integer answer", "max 2x1; 2x1 + x2 <= 1", {}),
]

LIKE_EXAMPLES = [
    ("a start without artificial variables", "max x1 + 3x2; 2x1 + x2 >= 2; x1 + 2x2 <= 6", {}),
    ("mostly positive coefficients", GOOD, {"negative_rhs": frozenset({0})}),
    ("at most a third of the matrix zero", "max 3x1 + 2x2; 2x1 + 0x2 <= 8; 0x1 + 2x2 <= 5", {}),
    ("integer pivots", "max 3x1 + 2x2; 2x1 + x2 <= 8; x1 + 2x2 <= 10", {}),
    ("the outcome", "max 4x1 + 2x2; 2x1 + x2 <= 8; x1 + 2x2 <= 10; x2 free", {}),
]


def verdict_on(text, judge=promises.broken, **order):
    problem = simplexam.parse(text)
    trace = solve(problem, Settings(order.get("method", "primal")))
    shape = Shape(variables=problem.n, constraints=problem.m, pivots=len(trace.pivots), sense=problem.sense)
    return list(judge(shape._replace(**order), trace))


def test_a_good_problem_breaks_nothing():
    assert verdict_on(GOOD) == verdict_on(GOOD, non_negative=True) == verdict_on(GOOD, like.broken) == []


@pytest.mark.parametrize(
    ("judge", "promise", "text", "order"),
    [
        pytest.param(module.broken, *example, id=f"{module.__name__.rpartition('.')[2]}: {example[0]}")
        for module, examples in ((promises, EXAMPLES), (cyclic, CYCLING_EXAMPLES), (like, LIKE_EXAMPLES))
        for example in examples
    ],
)
def test_a_broken_promise_is_noticed(judge, promise, text, order):
    assert promise in verdict_on(text, judge, **order)


@pytest.mark.parametrize(
    ("module", "examples"), [(promises, EXAMPLES), (cyclic, CYCLING_EXAMPLES), (like, LIKE_EXAMPLES)]
)
def test_every_promise_has_an_example(module, examples):
    named = set(re.findall(r'yield "(.*)"', inspect.getsource(module)))
    assert named and named <= {promise for promise, _, _ in examples}


@pytest.mark.parametrize(
    ("text", "small"),
    [
        ("max x1; x1 + 99x2 <= 9", True),
        ("max x1; x1 + 100x2 <= 9", False),
        ("max x1; 7x1 + x2 <= 7", False),
        ("max 37x1; x1 + x2 <= 27", True),
        ("max 40x1; x1 + x2 <= 25", False),
    ],
)
def test_the_limits_of_a_single_tableau(text, small):
    assert promises.is_small("nice", solve(simplexam.parse(text), Settings("primal")).last) == small


@pytest.mark.parametrize(("rhs", "broken"), [(4, False), (5, True)])
def test_on_the_way_to_a_ray_only_multiples_of_m_may_be_fractions(rhs, broken):
    text, order = f"max 2x1 + x2; x1 - x2 <= {rhs}; x1 + 2x2 >= 2", {"method": "artificial-constraint"}
    assert "integer vertices" in verdict_on(text, outcome="unbounded", **order)
    assert (
        "integer vertices" in verdict_on(text, artificial_constraint.broken, outcome="unbounded", **order)
    ) == broken


ORDERS = [
    {"kind": "primal"},
    {"kind": "lower-bounds"},
    {"kind": "upper-bounds"},
    {"kind": "artificial-constraint"},
    {"like": simplexam.parse(GOOD)},
    {"like": simplexam.parse(GOOD + "; 0 <= x1 <= 9; 0 <= x2 <= 9")},
]


def first(order):
    return simplexam.generate(seed=1, **order)[0].problem


@pytest.mark.parametrize(
    "order",
    [*ORDERS, {"kind": "game"}, {"kind": "farkas"}, {"kind": "read-tableau", "options": {"bounds": "upper"}}],
)
def test_a_search_passes_over_a_problem_that_breaks_a_promise(monkeypatch, order):
    bad = first(order)
    monkeypatch.setattr(promises, "_method", lambda _, trace: ["a promise"] * (trace.problem == bad))
    assert first(order) != bad


@pytest.mark.parametrize("order", ORDERS)
def test_a_search_passes_over_a_problem_with_a_bad_path(monkeypatch, order):
    bad = first(order := {**order, "any_pivot": True})
    monkeypatch.setattr(any_pivot, "holds", lambda trace: trace.problem != bad)
    assert first(order) != bad


@pytest.mark.parametrize("escape", ["bland", "lexicographic"])
def test_both_ways_out_of_a_cycle_are_judged(monkeypatch, escape):
    shape, judge = Shape(variables=4, outcome="cycling"), cyclic.broken
    bad = next(build.problems(shape, Stream(1))).problem

    def strict(shape, trace):
        return ["a promise"] if (trace.problem, trace.settings.escape) == (bad, escape) else judge(shape, trace)

    monkeypatch.setattr(cyclic, "broken", strict)
    assert next(build.problems(shape, Stream(1))).problem != bad


def test_a_family_is_used_up_before_a_new_search_begins():
    texts = [GOOD, GOOD + "; x1 + x2 <= 70", GOOD.replace("<= 6", "<= 8"), GOOD.replace("<= 6", "<= 10")]
    first, bad, second, later = map(simplexam.parse, texts)
    searches = iter([[[bad], [first, bad, first, second], [later]], [[second], [later]], [[bad]]])
    traces = verdict.endless(
        Shape(variables=2, constraints=2, pivots=1), lambda: next(searches), Stream(1), no_third_row
    )
    assert [next(traces).problem for _ in range(3)] == [first, second, later]
    with pytest.raises(SearchError, match="search budget"):
        next(traces)


def no_third_row(shape, trace):
    return ["a promise"] * (trace.problem.m > 2)
