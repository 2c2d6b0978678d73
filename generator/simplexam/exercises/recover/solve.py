"""The way back from a last tableau to its problem, and the right-hand side to raise for a target value."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from simplexam.exercises.sensitivity.solve import with_rhs
from simplexam.model.errors import require, verify
from simplexam.model.numbers import Vector, finite
from simplexam.model.problem import Constraint, Problem
from simplexam.search.promises import entries
from simplexam.simplex.basis import values_of
from simplexam.simplex.methods import solve
from simplexam.simplex.rules import Rule
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import SimplexStep, Trace


class Increase(NamedTuple):
    """Raising the right-hand side of `row` by `amount` moves the optimum to `x`, slacks included."""

    row: int
    amount: Fraction
    x: Vector


def way_back(last: Tableau, n: int) -> tuple[SimplexStep, ...]:
    """Each pivot trades one of the first n variables for a slack: in its own row if it can, and with short numbers."""
    steps: list[SimplexStep] = []
    tableau, rule = last, Rule("dantzig", "index", last)
    while rows := [i for i, j in enumerate(tableau.basis) if j < n]:
        places = [(i, j) for i in rows for j in tableau.non_basic() if j >= n and tableau.rows[i][j]]
        # Like the pivot that expels an artificial variable, it needs no ratio test.
        moves = [SimplexStep("expel", tableau, tableau.pivot(i, j), i, j, rule) for i, j in places]
        steps.append(min(moves, key=lambda move: (move.row != move.column - n, _length(move.after))))
        tableau = steps[-1].after
    return tuple(steps)


def read_problem(first: Tableau, like: Problem) -> Problem:
    """What a tableau of the slack basis says. Only the sense, the signs and the names are taken from `like`."""
    rows = sorted(zip(first.basis, first.rows, first.rhs, strict=True))
    return replace(
        like,
        objective=tuple(-like.sign * finite(cost) for cost in first.reduced[: like.n]),
        constraints=tuple(Constraint(row[: like.n], "<=", finite(b)) for _, row, b in rows),
        constant=like.sign * finite(first.value),
    )


def checked_way_back(trace: Trace) -> tuple[SimplexStep, ...]:
    steps = way_back(trace.last, trace.problem.n)
    verify(read_problem(steps[-1].after, trace.problem) == trace.problem, "the way back ends at the problem")
    return steps


def prices(trace: Trace) -> Vector:
    """By how much a unit more of each right-hand side improves the objective, at most."""
    return tuple(map(finite, trace.last.reduced[trace.problem.n :][: trace.problem.m]))


def dearest_row(trace: Trace) -> int | None:
    """The row with the largest price, if that is positive and no other row has it."""
    best = max(y := prices(trace))
    return y.index(best) if best > 0 and y.count(best) == 1 else None


def raised(trace: Trace, row: int, amount: Fraction) -> Increase:
    """Under the last basis, feasible or not. The slack's column is that of B⁻¹."""
    last = trace.last
    moved = tuple(b + amount * a for b, a in zip(last.rhs, last.column(trace.problem.n + row), strict=True))
    return Increase(row, amount, values_of(replace(last, rhs=moved)))


def checked_increase(trace: Trace, target: Fraction) -> Increase:
    """The smallest increase of one right-hand side that reaches the target, verified by solving afresh."""
    problem, row = trace.problem, dearest_row(trace)
    require(row is not None, "one constraint has the largest shadow price")
    assert row is not None
    found = raised(trace, row, problem.sign * (target - trace.optimum.value) / prices(trace)[row])
    require(found.amount > 0 and min(found.x) >= 0, "the last basis reaches the target")
    for i, b in enumerate(problem.rhs):
        changed = with_rhs(problem, i, b + found.amount)
        short = problem.sign * (target - solve(changed).optimum.value)
        verify(short == 0 if i == found.row else short > 0, "only this right-hand side reaches the target so soon")
        x = found.x[: problem.n]
        verify(i != found.row or (changed.allows(x) and changed.value(x) == target), "the new point reaches the target")
    return found


def _length(tableau: Tableau) -> int:
    return sum(len(str(abs(finite(a)))) for a in (*entries(tableau), *tableau.rhs, tableau.value))
