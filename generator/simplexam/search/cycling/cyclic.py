"""Problems on which the largest-coefficient rule returns to its first basis, in the primal or the dual method."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd, lcm

from simplexam.model.errors import InputError, SearchError
from simplexam.model.numbers import dot, finite, vector
from simplexam.model.order import SIZES
from simplexam.model.problem import NON_NEGATIVE, Constraint, Problem
from simplexam.model.stream import Stream
from simplexam.search import needed_rows, promises
from simplexam.search.cycling import rings
from simplexam.search.shape import Shape
from simplexam.search.verdict import accepted
from simplexam.simplex.methods import METHODS, solve
from simplexam.simplex.optimal_set import neutral_columns
from simplexam.simplex.trace import Settings, Trace

CYCLING_METHODS = ("primal", "condensed", "revised", "product-form", "lu", "dual-simplex", "lu-dual")

# The limits of a cycling problem. They hold in every tableau, on both ways out of the cycle.
CYCLE_DENOMINATOR = 2
MAX_DENOMINATOR = 6
MAX_NUMERATOR = 60
MAX_OBJECTIVE = 99
MAX_ESCAPE = 5
# The largest cost or right-hand side that is drawn for the cycle and the row that bounds it.
MAX_DATUM = 24

BUDGET = 40_000
ESCAPE = Settings("primal", "bland")


def default_size(method: str) -> tuple[int, int]:
    """The smallest (variables, constraints) that are built."""
    return (3, 4) if METHODS[method].dual else (4, 3)


def check(shape: Shape) -> None:
    """Refuse an order that cannot cycle, or not with these numbers."""
    if obstacle := _obstacle(shape):
        raise InputError.saying(obstacle)


def _obstacle(shape: Shape) -> str | None:
    if shape.method not in CYCLING_METHODS:
        return f"`outcome=cycling` is built for {', '.join(CYCLING_METHODS)}, not for {shape.method}"
    if shape.rule in ("bland", "lexicographic"):
        return f"`rule={shape.rule}` never cycles; `outcome=cycling` needs `rule=dantzig`"
    if shape.rule != "dantzig":
        return (
            f"`rule={shape.rule}` sees no gain in any step of a cycle, so every choice would be a tie; "
            "`outcome=cycling` needs `rule=dantzig`"
        )
    if shape.numbers == "integer":
        return (
            "`numbers=integer` does not go with `outcome=cycling`: the cycle needs an entry between 0 and 1 at "
            "every other pivot. With `numbers=nice` it has only halves"
        )
    if shape.non_negative:
        return "`outcome=cycling` needs negative coefficients, and this order allows none"
    if "=" in (shape.relations or ()) or any(bound != NON_NEGATIVE for bound in shape.pattern or ()):
        return "`outcome=cycling` is built with inequalities and non-negative variables only"
    n, m = default_size(shape.method)
    if n <= shape.variables <= SIZES[-1] and m <= shape.constraints <= SIZES[-1]:
        return None
    cycle, finite_by = ("constraints", "variable") if shape.dual else ("variables", "constraint")
    return (
        f"`outcome=cycling` takes {n} to {SIZES[-1]} variables and {m} to {SIZES[-1]} constraints, not "
        f"{shape.variables} and {shape.constraints}: the cycle uses four {cycle} and two {finite_by}s, and a "
        f"third {finite_by} gives the problem an optimum"
    )


def problems(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Endless problems that cycle."""
    while True:
        yield _next(shape, stream)


def _next(shape: Shape, stream: Stream) -> Trace:
    for _ in range(BUDGET):
        if (primal := _draw(shape, stream)) and (trace := accepted(shape, _printed(primal, shape), broken, stream)):
            other = solve(trace.problem, shape.settings._replace(escape="lexicographic"))
            if not any(broken(shape._replace(pivots=len(other.steps)), other)):
                return trace
    size = "{} variables and {} constraints".format(*default_size(shape.method))
    length = f" and {shape.pivots} pivots" if shape.pattern else ""
    raise SearchError.saying(f"found no cycling problem of this size{length}; try {size}, or `numbers=fractions`")


def broken(shape: Shape, trace: Trace) -> Iterator[str]:
    """Every promise about a cycling problem that this solution breaks."""
    steps = trace.steps
    if [(k, step.repeats) for k, step in enumerate(steps, 1) if step.repeats is not None] != [(rings.LENGTH, 0)]:
        yield "one cycle, back to the first tableau"
    # A problem like a teacher's own takes as many pivots as that one, however many they are.
    if len(steps) != shape.pivots if shape.pattern else len(steps) > rings.LENGTH + MAX_ESCAPE:
        yield "a short way out"
    if trace.status != "optimal" or neutral_columns(trace.last) or not all(trace.last.rhs):
        yield "a unique optimum that is not degenerate"
        return
    if any(len(step.rivals) > 1 for step in steps):
        yield "no tie in the rule's choice"
    for k, tableau in enumerate(trace.tableaux):
        entries = [finite(a) for a in (*promises.entries(tableau), *tableau.rhs)]
        value = finite(tableau.value)
        largest = CYCLE_DENOMINATOR if k <= rings.LENGTH else MAX_DENOMINATOR
        if any(a.denominator > largest for a in (*entries, value)):
            yield "small denominators"
        if any(abs(a.numerator) > MAX_NUMERATOR for a in entries) or abs(value.numerator) > MAX_OBJECTIVE:
            yield "small numerators"
    if shape.numbers == "nice" and any(a.denominator > 1 for a in (*trace.optimum.x, trace.optimum.value)):
        yield "an integer answer"
    # The dual method's cycle has a row that another implies, and leaves no room for a sixth.
    if len(list(needed_rows.needless(shape, needed_rows.System.of(trace.problem)))) > shape.dual * (
        1 + (shape.constraints > 5)
    ):
        yield needed_rows.PROMISE


def _draw(shape: Shape, stream: Stream) -> Problem | None:
    """A maximisation that cycles in the primal method, and whose answer passes a first look."""
    dual, whole = shape.dual, shape.numbers == "nice"
    n, m = (shape.constraints, shape.variables) if dual else (shape.variables, shape.constraints)
    columns = rings.draw(n, stream)
    if columns is None:
        return None
    # A tie goes to the smaller index, and it is the older variable that must leave.
    order = stream.shuffled(range(n))
    for older in (0, 2):
        first, second = sorted((order.index(older), order.index(older + 1)))
        order[first], order[second] = older, older + 1
    costs = [columns[j].cost for j in order]
    rows = [Constraint(tuple(Fraction(columns[j].entries[0][i], 2) for j in order), "<=", Fraction(0)) for i in (0, 1)]
    limit = [stream.choice((1, 1, 1, 1, 2, 2, 3, 0, 0)) for _ in order]
    bounds = (NON_NEGATIVE,) * n
    unit = solve(Problem("max", vector(costs), (*rows, Constraint(vector(limit), "<=", Fraction(1))), bounds), ESCAPE)
    if unit.status != "optimal" or neutral_columns(unit.last) or not all(unit.last.rhs):
        return None
    if any(a.denominator > MAX_DENOMINATOR for row in unit.last.rows for a in row):
        return None
    # The optimum grows in proportion to the one right-hand side that is not zero, and the duals to the costs.
    x = unit.optimum.x
    size = (lcm(*(a.denominator for a in x)) if whole and not dual else 1) * stream.between(1, 9)
    if dual:
        factor = lcm(*(a.denominator for a in unit.optimum.duals)) if whole else 1
        costs = [cost * factor for cost in costs]
    if max(size, *map(abs, costs)) > MAX_DATUM:
        return None
    if gcd(size, *limit) > 1 and not dual:
        return None
    rows.append(Constraint(vector(limit), "<=", Fraction(size)))
    while len(rows) < m:
        loose = [stream.choice((1, 1, 1, 2, 0)) for _ in order]
        used = size * dot(vector(loose), x)
        rows.append(Constraint(vector(loose), "<=", Fraction(int(used) + stream.between(1, 8))))
    if len({row.coefficients for row in rows}) < m or any(n - row.coefficients.count(0) < 2 for row in rows):
        return None
    problem = Problem("max", vector(costs), tuple(rows), bounds)
    return problem if len({problem.column(j) for j in range(n)}) == n else None


def _printed(primal: Problem, shape: Shape) -> Problem:
    """The dual method on the dual problem makes the very steps of the primal method on the primal one."""
    rows, costs = list(primal.constraints), primal.objective
    if shape.dual:
        rows = [Constraint(primal.column(j), ">=", cost) for j, cost in enumerate(costs)]
        rows = [row.negated() if row.rhs < 0 or max(row.coefficients) <= 0 else row for row in rows]
        costs = tuple(-b for b in primal.rhs)
    if shape.relations:
        rows = [row if row.relation == r else row.negated() for row, r in zip(rows, shape.relations, strict=True)]
    sign = 1 if shape.sense == "max" else -1
    return Problem(shape.sense, tuple(sign * cost for cost in costs), tuple(rows), (NON_NEGATIVE,) * len(costs))
