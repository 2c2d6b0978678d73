"""How the answer is read off the last tableau: the original variables, a ray, or the multipliers of a proof."""

from collections.abc import Iterator

from simplexam.document import maths
from simplexam.document.text import Math, Text
from simplexam.explain.symbols import equals
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import ZERO, BigM, large_enough


def ray_or_proof(view: PhaseView) -> list[Text]:
    """The sentences between the last stage and the boxed conclusion; none for an optimum."""
    trace = view.trace
    if trace.status == "infeasible":
        return [*_multipliers(view)]
    if trace.status == "unbounded":
        return [_growing_m(view)] if view.phase.column is None else [*_edge(view, view.phase.column)]
    return []


def substituted_back(view: PhaseView) -> Text:
    """The optimum in the problem's own variables, where the tableau has others."""
    variables, values = view.form.variables, view.trace.last.values()
    replaced = [j for j, variable in enumerate(variables) if variable.structural and variable.role != "own"]
    if not replaced or _depends_on_m(view):
        return ()
    own, x = view.symbols.own, view.trace.optimum.x
    found = [equals(view.names[j], values[j]) for j in replaced]
    results = [equals(own[k], x[k]) for k in sorted({variables[j].source for j in replaced})]
    return view.say("reading.back", values=view.style.listing(found), results=view.style.listing(results))


def _depends_on_m(view: PhaseView) -> bool:
    return any(isinstance(x, BigM) for x in view.point(view.trace.last))


def along_edge(view: PhaseView, column: int) -> list[str]:
    """Each basic variable of the last tableau, when the variable of `column` is t."""
    last, t = view.trace.last, view.symbols.parameter
    return [
        f"{view.names[j]} = {maths.linear([(value, ''), (-entry, t)])}"
        for j, value, entry in zip(last.basis, last.rhs, last.column(column), strict=True)
    ]


def _edge(view: PhaseView, column: int) -> Iterator[Text]:
    t = Math(view.symbols.parameter)
    yield view.say("reading.edge", name=view.name(column), t=t)
    if values := along_edge(view, column):
        yield view.say("reading.basic", values=view.style.listing(map(Math, values)), t=t)


def _growing_m(view: PhaseView) -> Text:
    least = large_enough(view.trace.last.rhs)
    m = maths.linear([(least, ""), (1, view.symbols.parameter)])
    return view.say("reading.cap", least=least, m=Math(m))


def _multipliers(view: PhaseView) -> Iterator[Text]:
    """The contradictory rows as a combination of the initial equations, which are rows of B⁻¹."""
    form, last, row = view.form, view.trace.last, view.phase.row
    rows = [i for i, j in enumerate(last.basis) if j in last.barred] if row is None else [row]
    weights = [sum((last.rows[i][j] for i in rows), ZERO) for j in form.start]
    used = [origin for origin, weight in zip(form.origins, weights, strict=True) if weight]
    # The box speaks of the problem's constraints, and a bound or half an equation is none of them.
    if any(origin.kind != "constraint" for origin in used) or any(bound.is_empty for bound in form.problem.bounds):
        return
    names = view.naming([last.basis[i] for i in rows])
    yield view.say("reading.combination", weights=Math(maths.row(weights)), **names)
    yield view.say("reading.under" if view.layout == "tableau" and not view.given else "reading.inverse")
    yield view.say("reading.opposite" if row is None else "reading.same")
    if any(origin.sign < 0 for origin in used):
        yield view.say("reading.negated")
