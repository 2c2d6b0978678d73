"""Fresh problems that resemble a teacher's own."""

from collections.abc import Iterator

from simplexam.model.errors import InputError, Message
from simplexam.model.order import SIZES
from simplexam.model.problem import FREE, NON_NEGATIVE, Problem
from simplexam.model.stream import Stream
from simplexam.search import open_problem, promises, substitutions
from simplexam.search.by_matrix import artificial_constraint, attempts, auxiliary
from simplexam.search.shape import Shape
from simplexam.simplex.basis import on_a_bound
from simplexam.simplex.methods import METHODS, solve
from simplexam.simplex.optimal_set import optimal_set
from simplexam.simplex.trace import Settings, Trace


def shape_of(problem: Problem, settings: Settings, numbers: str = "nice") -> Shape:
    """The order that this problem meets under these settings. Its method is the one that the solution really used."""
    if problem.n not in SIZES or problem.m not in SIZES:
        raise InputError(
            f"problems are built with {SIZES[0]} to {SIZES[-1]} variables and as many constraints, "
            f"and this one has {problem.n} and {problem.m}",
            "like",
        )
    for number, bound in enumerate(problem.bounds, 1):
        if bound.is_empty:
            raise InputError(f"the lower bound of variable {number} is above its upper bound", "like")
    trace = solve(problem, settings._replace(path=()))
    if not trace.pivots:
        raise InputError(
            "the first tableau of this problem is already the last, so there is nothing to imitate", "like"
        )
    method = _method(trace)
    lower = any(bound.lower for bound in problem.bounds)
    upper = any(limit is not None for limit in trace.form.upper)
    return Shape(
        method=method,
        variables=problem.n,
        constraints=problem.m,
        pivots=len(trace.pivots),
        sense=problem.sense,
        outcome=_outcome(trace),
        numbers=numbers,
        rule=trace.settings.rule,
        ties=trace.settings.ties,
        bounds=("none", "lower", "upper", "both")[lower + 2 * upper] if method == "bounded" else "none",
        relations=tuple(row.relation for row in problem.constraints),
        negative_rhs=frozenset(i for i, b in enumerate(problem.rhs) if b < 0),
        pattern=problem.bounds,
    )


def check(shape: Shape) -> None:
    """Refuse an order that cannot be imitated."""
    if shape.relations is None or shape.pattern is None:
        raise InputError.saying("`like` needs the relations and the bounds of a problem")
    attempts.check(shape, "like")
    if shape.outcome == "redundant" and shape.relations.count("=") < 3:
        raise InputError("with fewer than three equations, a dependent one would be a multiple of another", "like")
    if shape.method == "auxiliary":
        auxiliary.check_numbers(shape)
        if "=" in shape.relations:
            cause = Message("the auxiliary problem splits an equation into two rows that tie; use `kind=two-phase`")
            raise InputError(cause, "like")
    if shape.method == "artificial-constraint":
        artificial_constraint.check_numbers(shape)


def problems(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Endless nice problems with this size, sense, relations, bounds pattern, outcome and number of pivots."""
    standard = substitutions.standard_shape(shape)
    while standard and (trace := substitutions.find(shape, standard, stream, broken)):
        yield trace

    def draw(effort: int) -> open_problem.OpenProblem | None:
        return open_problem.draw(shape, effort, stream, _units(shape, effort, stream))

    # What the quicker search has missed is seldom there, so the slower one does not look for long.
    yield from attempts.problems(shape, stream, draw, broken, brief=standard is not None)


def broken(shape: Shape, trace: Trace) -> Iterator[str]:
    """The usual promises, except where the teacher's own pattern rules one out."""
    if shape.method == "primal" and trace.form.artificial:
        yield "a start without artificial variables"
    replaced = {"at most a third of the matrix zero", "mostly positive coefficients"}
    yield from _signs(shape, trace)
    if FREE in trace.problem.bounds:
        # While one half of a free variable is basic, the other half has the reduced cost zero.
        replaced |= {"a unique optimum", "a second optimal vertex", "no dual degenerate tableau"}
    if any(origin.kind == "twin" for origin in trace.form.origins):
        # Of the two halves of an equation, one keeps its slack in the basis at zero.
        replaced.add("no degenerate vertex")
    judge = artificial_constraint.broken if shape.method == "artificial-constraint" else promises.broken
    yield from (promise for promise in judge(shape, trace) if promise not in replaced)
    if _outcome(trace) != shape.outcome:
        yield "the outcome"


def _signs(shape: Shape, trace: Trace) -> Iterator[str]:
    """The matrix is judged without its unit columns, and with right-hand sides and variables turned positive."""
    problem, form = trace.problem, trace.form
    units = {form.variables[j].source for j in form.start if form.variables[j].structural}
    turns = [open_problem.turn_of(bound) for bound in problem.bounds]
    entries = [
        a.numerator * turns[j] * (-1 if i in shape.negative_rhs else 1)
        for i, row in enumerate(problem.matrix)
        for j, a in enumerate(row)
        if j not in units
    ]
    return promises.signs(entries, promises.is_balanced(shape))


def _units(shape: Shape, effort: int, stream: Stream) -> list[int]:
    """The rows that get a unit column: all that need one in the primal method, and as few as may be in phase I."""
    equations, demands = ([i for i, r in enumerate(shape.start_relations) if r == sort] for sort in ("=", ">="))
    rows = stream.shuffled(equations) + ([] if shape.dual else stream.shuffled(demands))
    most = min(len(rows) - shape.phased, shape.variables - 1)
    if shape.outcome == "redundant":
        count = 0
    elif effort > open_problem.PATIENCE and stream.chance(1, 2):
        count = stream.between(0, max(most, 0))
    elif shape.method == "primal":
        count = len(equations) if any(bound != NON_NEGATIVE for bound in shape.pattern or ()) else most
    elif shape.phased or len(rows) > len(equations) or len(rows) > shape.variables - 2:
        count = 0
    else:
        count = most
    return sorted(rows[: min(count, shape.variables - 1)])


def _method(trace: Trace) -> str:
    """The method that the first tableau calls for, which may not be the one that was asked."""
    method, form = trace.settings.method, trace.form
    if METHODS[method].dual:
        if form.origins[-1].kind == "cap":
            return "artificial-constraint"
        return "dual-simplex" if method == "artificial-constraint" else method
    if method in ("primal", "two-phase", "big-m", "auxiliary"):
        return "primal" if not form.artificial else "two-phase" if method == "primal" else method
    return method


def _outcome(trace: Trace) -> str:
    """What the student meets. The dual method has no `alternative`: there a second optimum is dual degeneracy."""
    if trace.cycled:
        return "cycling"
    if trace.status != "optimal":
        return trace.status
    if promises.has_dependent_row(trace):
        return "redundant"
    dual, optima = METHODS[trace.settings.method].dual, optimal_set(trace)
    if optima is None or not optima.is_unique:
        return "degenerate" if dual else "alternative"
    tied = any(len(step.tied) > 1 for step in trace.steps)
    return "degenerate" if tied or (not dual and any(map(on_a_bound, trace.tableaux))) else "optimal"
