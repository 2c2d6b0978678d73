"""How a search ends: with a problem whose exact solution keeps every promise, or with advice on what to relax."""

from collections.abc import Callable, Iterable, Iterator

from simplexam.model.errors import SearchError
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search import any_pivot, mending, needed_rows, promises
from simplexam.search.shape import Shape
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Trace

# The work of solving and judging a problem, for each cell of each tableau.
SOLVING = 100

# Names the promises that a solution breaks.
Judge = Callable[[Shape, Trace], Iterator[str]]
# Close relatives that a search proposes.
Family = Iterable[Problem]


def accepted(
    shape: Shape, problem: Problem, broken: Judge = promises.broken, mend: Stream | None = None
) -> Trace | None:
    """The solution of a problem that a search proposes; None if it breaks a promise.

    With a stream to `mend` by, rows that do not matter are replaced first.
    """
    trace = solve(problem, shape.settings)
    fault = next(iter(broken(shape, trace)), None)
    if fault == needed_rows.PROMISE and mend and (other := mending.mended(shape, trace, mend)):
        return accepted(shape, other, broken)
    return None if fault or (shape.any_pivot and not any_pivot.holds(trace)) else trace


def endless(
    shape: Shape,
    search: Callable[[], Iterable[Family]],
    stream: Stream,
    broken: Judge = promises.broken,
    usual_pivots: int | None = None,
) -> Iterator[Trace]:
    """The accepted problems of a search's first family that has any, then those of a new search, until one has none.

    A family of several is dear to find. Whoever passes over its first problem gets the others almost for nothing.
    """
    given: list[Problem] = []
    while True:
        for family in search():
            found: list[Problem] = []
            for problem in family:
                stream.spend(SOLVING * shape.variables * shape.constraints * (shape.pivots + 2))
                if problem not in (*given, *found) and (trace := accepted(shape, problem, broken, stream)):
                    found.append(problem)
                    yield trace
            if found:
                given = found
                break
        else:
            raise exhausted(shape, usual_pivots)


def exhausted(shape: Shape, usual_pivots: int | None = None) -> SearchError:
    """The error for a spent budget, with the three changes that are most likely to help."""
    like = shape.pattern is not None
    helps = {
        f"`pivots={usual_pivots}`": usual_pivots not in (None, shape.pivots),
        "leaving out `any_pivot`": shape.any_pivot,
        "`numbers=fractions`": shape.numbers != "fractions",
        "`rule=dantzig`": shape.rule != "dantzig",
        "`outcome=optimal`": shape.outcome != "optimal" and not like,
        "another problem for `like`" if like else "other `pivots`, `variables` or `constraints`": True,
    }
    advice = ", or ".join([change for change, applies in helps.items() if applies][:3])
    size = f"{shape.variables} variables, {shape.constraints} constraints"
    wanted = "the outline of `like`" if like else f"{size}, `pivots={shape.pivots}`, `outcome={shape.outcome}`"
    found = f"found no {shape.method} problem with {wanted} and `numbers={shape.numbers}`"
    return SearchError.saying(f"{found} within the search budget; try {advice}")
