"""Breeding proposes what the exact solution accepts, and reaches orders that the other searches miss."""

from contextlib import suppress
from itertools import count, islice

import pytest

import simplexam
from simplexam.model.errors import SearchError
from simplexam.model.outline import Outline
from simplexam.model.problem import Bound
from simplexam.model.stream import Stream
from simplexam.search import build, needed_rows, open_problem, promises
from simplexam.search.by_breeding.lineage import generations
from simplexam.search.by_matrix import artificial_constraint
from simplexam.search.shape import Shape
from simplexam.simplex.methods import solve

AT_MOST, MIXED, DEMANDS = ("<=",) * 3, ("<=", ">=", "<="), (">=", "<=", ">=")
UPPER = Shape("bounded", 3, 3, 4, bounds="upper", both_moves=True, relations=AT_MOST)


@pytest.mark.parametrize(
    "shape",
    [
        Shape(pivots=4, rule="bland", relations=AT_MOST),
        Shape(outcome="unbounded", numbers="fractions", rule="greatest", relations=AT_MOST),
        Shape(outcome="alternative", numbers="integer", non_negative=True, relations=AT_MOST),
        Shape(outcome="degenerate", ties="row", tie_within=range(1, 2), relations=AT_MOST),
        Shape("two-phase", sense="min", relations=("=", ">=", "<="), feasible_after=2),
        Shape("two-phase", 4, outcome="redundant", relations=("=",) * 3),
        Shape("big-m", outcome="infeasible", relations=DEMANDS),
        Shape("auxiliary", pivots=4, relations=DEMANDS),
        Shape("dual-simplex", sense="min", outcome="infeasible", relations=DEMANDS),
        Shape("dual-simplex", 2, 3, 2, "min", "degenerate", relations=(">=",) * 3, all_optima=True),
        Shape("artificial-constraint", relations=MIXED),
        Shape("artificial-constraint", outcome="unbounded", relations=DEMANDS),
        UPPER,
        UPPER._replace(variables=4, outcome="infeasible", relations=DEMANDS),
    ],
    ids=lambda shape: f"{shape.method}-{shape.outcome}",
)
def test_a_faultless_child_keeps_the_promises(shape):
    stream = Stream(1)
    pattern = shape.both_moves and (Bound(0, 2),) * shape.variables
    frames = filter(None, (open_problem.draw(shape._replace(pattern=pattern or None), k, stream) for k in count()))
    children = filter(None, (child for frame in islice(frames, 20) for child in generations(shape, frame, stream)))
    judge = artificial_constraint.broken if shape.method == "artificial-constraint" else promises.broken
    # Breeding sees only a row that follows from a single other one.
    broken = [set(judge(shape, solve(child, shape.settings))) - {needed_rows.PROMISE} for child in islice(children, 4)]
    assert broken == [set()] * 4


@pytest.mark.parametrize(
    "order",
    [
        {"kind": "upper-bounds", "outcome": "infeasible", "numbers": "integer", "variables": 5},
        {"kind": "auxiliary", "outcome": "degenerate", "numbers": "integer"},
        {"kind": "primal", "variables": 2, "outcome": "degenerate", "options": {"stop": "one-step"}},
        {"kind": "two-phase", "constraints": 2, "outcome": "degenerate", "options": {"stop": "phase-1"}},
    ],
    ids=lambda order: order["kind"],
)
def test_a_cramped_order_needs_little_of_the_budget(order, monkeypatch):
    monkeypatch.setattr("simplexam.search.by_matrix.attempts.BUDGET", 20_000)
    monkeypatch.setattr("simplexam.exercises.simplex_methods.kind.EXCERPTS", 10)
    assert len({exercise.fingerprint() for exercise in simplexam.generate(count=3, seed=1, **order)}) == 3


@pytest.mark.parametrize("outcome", ["optimal", "degenerate"])
@pytest.mark.parametrize(
    "shape",
    [
        Shape("two-phase", 3, 4),
        Shape("dual-simplex", sense="min"),
        Shape("artificial-constraint"),
        Shape("bounded", bounds="lower"),
        Shape("bounded", bounds="both"),
    ],
    ids=lambda shape: f"{shape.method}-{shape.bounds}",
)
def test_a_thorough_search_keeps_to_the_outline_of_another_outcome(shape, outcome):
    stream, found = Stream(1), []
    for model in islice(build.problems(shape._replace(outcome="degenerate"), stream), 4):
        outline = Outline.near(model.problem)
        with suppress(SearchError):
            ordered = shape._replace(outcome=outcome, thorough=True).outlined(outline)
            found.append((next(build.problems(ordered, stream)), model.problem))
    assert found
    for trace, model in found:
        entries, others = ([a for row in problem.matrix for a in row] for problem in (trace.problem, model))
        assert entries.count(0) == others.count(0) and sum(a < 0 for a in entries) == sum(a < 0 for a in others)
        assert any(len(step.tied) > 1 for step in trace.steps) == (outcome == "degenerate")
