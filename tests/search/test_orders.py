"""Refusals, budgets, seeds and variety."""

from collections import Counter
from itertools import islice
from math import gcd
from operator import mul

import pytest

from refusals import refused
from simplexam.model.errors import InputError, SearchError
from simplexam.model.stream import Stream
from simplexam.search import build, verdict
from simplexam.search.shape import Shape

UPPER = Shape("bounded", pivots=4, bounds="upper", both_moves=True)
EACH_SEARCH = [
    Shape(),
    Shape("two-phase", sense="min"),
    Shape("dual-simplex", sense="min"),
    Shape("artificial-constraint"),
    Shape("bounded", bounds="lower"),
    UPPER,
    Shape(variables=4, outcome="cycling"),
]


def draw(shape, count, seed=1):
    return list(islice(build.problems(shape, Stream(seed)), count))


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        (Shape("primal", 2, 2, 6), "--pivots.*at most 3, not 6"),
        (Shape(pivots=0), "--pivots.*at least 1"),
        (Shape("primal", 6, 6, 13), "--pivots.*at most 12"),
        (Shape("primal", 4, 4, 9), "--pivots.*at most 8, not 9; try --numbers fractions, or --rule bland, or"),
        (Shape("primal", 2, 5, 6, rule="bland"), "at most 5, not 6; try --numbers fractions, or other"),
        (Shape("primal", 2, 2, 2, outcome="alternative", rule="greatest"), "at most 1, not 2"),
        (Shape("primal", 6, 2, 3, numbers="integer"), "at most 2, not 3"),
        (Shape("two-phase", 4, 2, 3, numbers="integer"), "at most 2, not 3"),
        (Shape("dual-simplex", 2, 6, 3, numbers="integer"), "at most 2, not 3"),
        (Shape("two-phase", 4, 2, 2, outcome="infeasible", rule="greatest"), "at most 1, not 2"),
        (Shape("bounded", 4, 2, 2, outcome="infeasible", bounds="lower"), "at most 1, not 2"),
        (Shape("big-m", pivots=1, outcome="degenerate"), "--outcome degenerate needs at least 2"),
        (Shape("artificial-constraint", pivots=2, outcome="degenerate"), "--outcome degenerate needs at least 3"),
        (Shape(variables=7), "--variables: expected 2 to 6"),
        (Shape(constraints=1), "--constraints: expected 2 to 6"),
        (Shape(numbers="tidy"), "--numbers"),
        (Shape(outcome="infeasible"), "use --kind two-phase"),
        (Shape("dual-simplex", outcome="unbounded"), "use --kind artificial-constraint"),
        (Shape("two-phase", 3, 2, outcome="redundant"), "--constraints 3 or more"),
        (Shape("two-phase", pivots=1, outcome="redundant"), "2 artificial variables must leave"),
        (Shape(sense="min", non_negative=True), "--sense"),
        (Shape("artificial-constraint", outcome="unbounded", numbers="integer"), "use --numbers nice"),
        (Shape("bounded", 2, 2, 6, bounds="lower"), "at most 3, not 6"),
        (UPPER._replace(pivots=2), "at least 3"),
        (UPPER._replace(variables=2, outcome="alternative"), "--variables: use at least 3"),
        (Shape(variables=4, any_pivot=True), "--any-pivot works up to 3"),
        (Shape(variables=4, outcome="cycling", rule="bland"), "never cycles"),
        (Shape(variables=4, outcome="cycling", numbers="integer"), "--numbers integer"),
        (Shape(outcome="cycling"), "takes 4 to 6 variables"),
    ],
)
def test_an_impossible_order_is_refused_before_any_draw(shape, message):
    with refused(InputError, match=message):
        build.problems(shape, None)


@pytest.mark.parametrize(
    "shape",
    [
        Shape("primal", 4, 2, 3, numbers="integer", rule="bland"),
        Shape("two-phase", 4, 2, 3),
        Shape("two-phase", 3, 2, 2, outcome="infeasible", numbers="fractions"),
        Shape("big-m", pivots=1, outcome="degenerate", ties="row"),
        Shape("artificial-constraint", pivots=2, outcome="degenerate", rule="lexicographic"),
    ],
)
def test_an_order_beside_a_refused_one_is_met(shape):
    assert len(draw(shape, 1)[0].pivots) == shape.pivots


def test_a_spent_budget_says_what_to_relax(monkeypatch):
    monkeypatch.setattr("simplexam.search.by_path.attempts.LAST_ROUND", 0)
    monkeypatch.setattr("simplexam.search.by_breeding.lineage.STALE", 0)
    with refused(SearchError, match=r"--pivots 10.*try --pivots 4, or --numbers fractions"):
        draw(Shape("primal", 6, 6, 10, numbers="integer"), 1)


def test_a_spent_search_by_matrix_says_what_to_relax(monkeypatch):
    monkeypatch.setattr("simplexam.search.by_matrix.attempts.BUDGET", 500)
    with refused(SearchError, match=r"try --numbers fractions.*--pivots"):
        draw(UPPER._replace(pivots=8, numbers="integer"), 1)


@pytest.mark.parametrize("shape", EACH_SEARCH)
def test_the_seed_decides_the_problems(shape):
    first, again, other = ([trace.problem for trace in draw(shape, 3, seed)] for seed in (1, 1, 2))
    assert first == again
    assert not set(first) & set(other)


@pytest.mark.parametrize("shape", [*EACH_SEARCH[:3], Shape(numbers="integer")])
def test_nothing_can_be_guessed_from_position(shape):
    # As in an exam, each problem is the first of its own stream.
    traces = [draw(shape, 1, seed)[0] for seed in range(120)]
    assert len({trace.problem.fingerprint() for trace in traces}) >= 119
    for positions in ([t.steps[0].column for t in traces], [t.steps[0].row for t in traces]):
        assert min(Counter(positions)[k] for k in range(3)) >= 20
    bases = Counter(frozenset(trace.last.basis) for trace in traces)
    assert len(bases) >= 7 and max(bases.values()) <= 80
    returning = sum(bool({j for j, _ in t.pivots} & {j for _, j in t.pivots}) for t in traces)
    assert 12 <= returning <= 108


@pytest.mark.parametrize(
    ("order", "advice"),
    [
        (Shape(numbers="fractions"), "; try other --pivots, --variables or --constraints$"),
        (Shape(any_pivot=True, rule="greatest"), "leaving out --any-pivot, or --numbers fractions, or --rule dantzig$"),
        (Shape(outcome="degenerate", pattern=()), "--like .*try --numbers fractions, or another problem for --like$"),
    ],
)
def test_the_advice_names_only_what_can_be_relaxed(order, advice):
    with refused(SearchError, match=advice):
        raise verdict.exhausted(order)


@pytest.mark.parametrize("shape", EACH_SEARCH[:-1])
def test_no_row_asks_to_be_divided_or_negated(shape):
    by_path = shape in EACH_SEARCH[:3]
    for trace in draw(shape._replace(variables=2, pivots=shape.pivots - 1), 25):
        # Lower bounds are judged as the student meets them, after the substitution.
        lows = [low if shape.bounds == "lower" else 0 for low, _ in trace.problem.bounds]
        for entries, relation, b in trace.problem.constraints:
            assert gcd(int(b - sum(map(mul, entries, lows))), *map(int, entries)) == 1
            assert not by_path or (max(entries) > 0 and (relation != "=" or all(entries)))
        assert not by_path or trace.problem.column(0) != trace.problem.column(1)
