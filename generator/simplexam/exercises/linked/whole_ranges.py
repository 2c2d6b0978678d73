"""Other right-hand sides and costs for a problem in whole tableaux, with which its ranges are whole too.

A limit of a range is a basic value or a reduced cost over an entry of the last tableau. So those numbers are moved to
multiples of their entries, and b and c follow. By chance alone, hardly any large problem has such ranges.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import lcm

from simplexam.exercises.sensitivity.solve import has_one_basis, inverse
from simplexam.model.numbers import ONE, Vector, dot, finite
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search.promises import are_nice
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Trace

# For the right-hand sides, and again for the costs.
TRIES = 12
# A multiple of more than this would make the data large.
MAX_STEP = 30

# For each column of the last tableau, what its value or its reduced cost is multiplied by.
Factors = dict[int, Fraction]


def refitted(trace: Trace, stream: Stream) -> Problem | None:
    """A problem with the same pivots, if a few tries find one. A given first basis might not stay feasible."""
    if trace.settings.basis or not has_one_basis(trace):
        return None
    last, own = trace.last, [trace.form.variables[j].structural for j in trace.last.basis]
    values = {j: (finite(b), _step(row)) for j, b, row in zip(last.basis, last.rhs, inverse(trace), strict=True)}
    prices = {
        j: (finite(last.reduced[j]), _step(a for a, counts in zip(last.column(j), own, strict=True) if counts))
        for j in last.non_basic()
    }
    if max(step for _, step in (*values.values(), *prices.values())) > MAX_STEP:
        return None
    fitted = _first(trace, _with_values, _factors(values, stream))
    fitted = fitted and _first(fitted, _with_prices, _factors(prices, stream))
    return fitted.problem if fitted else None


def _step(entries: Iterable[Fraction]) -> int:
    return lcm(*(a.numerator for a in entries if a))


def _factors(numbers: dict[int, tuple[Fraction, int]], stream: Stream) -> Iterator[Factors]:
    """Each number goes to a neighbouring multiple of its step. In the later tries, all grow first."""
    for k in range(TRIES):
        growth = 1 + Fraction(k // 3, 2)
        yield {j: max(1, (a * growth + stream.below(step)) // step) * step / a for j, (a, step) in numbers.items()}


def _first(trace: Trace, build: Callable[[Trace, Factors], Problem], tries: Iterable[Factors]) -> Trace | None:
    bases = [tableau.basis for tableau in trace.tableaux]
    for problem in dict.fromkeys(build(trace, factors) for factors in tries):
        pairs = zip((*problem.rhs, *problem.objective), (*trace.problem.rhs, *trace.problem.objective), strict=True)
        if all(new * old > 0 and are_nice("integer", [new]) for new, old in pairs):
            found = solve(problem, trace.settings)
            if found.status == "optimal" and [tableau.basis for tableau in found.tableaux] == bases:
                return found
    return None


def _with_values(trace: Trace, factors: Factors) -> Problem:
    problem, x = trace.problem, trace.optimum.x
    of_variables, of_rows = _by_source(trace, factors)
    moved = [a * factor for a, factor in zip(x, of_variables, strict=True)]
    rows = (
        row._replace(rhs=dot(row.coefficients, moved) + (row.rhs - dot(row.coefficients, x)) * factor)
        for row, factor in zip(problem.constraints, of_rows, strict=True)
    )
    return replace(problem, constraints=tuple(rows))


def _with_prices(trace: Trace, factors: Factors) -> Problem:
    problem, y = trace.problem, trace.optimum.duals
    of_variables, of_rows = _by_source(trace, factors)
    moved = [a * factor for a, factor in zip(y, of_rows, strict=True)]
    costs = (
        dot(problem.column(j), moved) + (cost - dot(problem.column(j), y)) * factor
        for j, (cost, factor) in enumerate(zip(problem.objective, of_variables, strict=True))
    )
    return replace(problem, objective=tuple(costs))


def _by_source(trace: Trace, factors: Factors) -> tuple[Vector, Vector]:
    """Those of the problem's variables, and those of its rows' slacks."""
    found = {(one.structural, one.source): factors[j] for j, one in enumerate(trace.form.variables) if j in factors}
    own, slacks = (
        tuple(found.get((is_own, k), ONE) for k in range(count))
        for is_own, count in ((True, trace.problem.n), (False, trace.problem.m))
    )
    return own, slacks
