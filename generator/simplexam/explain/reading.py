"""How the answer is read off the last tableau: the original variables, a ray, or the multipliers of a proof."""

from __future__ import annotations

from simplexam.document import maths
from simplexam.document.text import Math, Text
from simplexam.engine.optimal_set import alternative_step, neutral_columns
from simplexam.explain.frame import Frame
from simplexam.model.numbers import ZERO, BigM, large_enough


def derivation(frame: Frame) -> list[Text]:
    """The sentences between the last stage and the boxed conclusion; none for an optimum that the stage shows."""
    trace, last = frame.trace, frame.trace.last
    if trace.status == "infeasible":
        return _multipliers(frame)
    if trace.status == "unbounded":
        return _growing_m(frame) if frame.phase.column is None else _edge(frame, frame.phase.column)
    if _depends_on_m(frame) or alternative_step(trace):
        return []
    for j in neutral_columns(last):
        if not last.ratios(j) and any(frame.form.direction(last.edge(j))):
            return [frame.say("reading.level", name=frame.name(j)), *_edge(frame, j)]
    return []


def substituted_back(frame: Frame) -> Text:
    """The optimum in the problem's own variables, where the tableau has others."""
    variables, values = frame.form.variables, frame.trace.last.values()
    replaced = [j for j, variable in enumerate(variables) if variable.structural and variable.role != "own"]
    if not replaced or _depends_on_m(frame):
        return ()
    own, x = frame.symbols.own, frame.trace.optimum.x
    found = [Math(f"{frame.names[j]} = {maths.number(values[j])}") for j in replaced]
    results = [Math(f"{own[k]} = {maths.number(x[k])}") for k in sorted({variables[j].source for j in replaced})]
    return frame.say("reading.back", values=frame.voice.listing(found), results=frame.voice.listing(results))


def _depends_on_m(frame: Frame) -> bool:
    return any(isinstance(x, BigM) for x in frame.point(frame.trace.last))


def _edge(frame: Frame, column: int) -> list[Text]:
    last, t = frame.trace.last, frame.symbols.parameter
    values = [
        Math(f"{frame.names[j]} = {maths.linear([(value, ''), (-entry, t)])}")
        for j, value, entry in zip(last.basis, last.rhs, last.column(column), strict=True)
    ]
    sentences = [frame.say("reading.edge", name=frame.name(column), t=Math(t))]
    if values:
        sentences.append(frame.say("reading.basic", values=frame.voice.listing(values), t=Math(t)))
    return sentences


def _growing_m(frame: Frame) -> list[Text]:
    least = large_enough(frame.trace.last.rhs)
    m = maths.linear([(least, ""), (1, frame.symbols.parameter)])
    return [frame.say("reading.cap", least=least, m=Math(m))]


def _multipliers(frame: Frame) -> list[Text]:
    """The contradictory rows as a combination of the initial equations, which are rows of B⁻¹."""
    form, last, hopeless = frame.form, frame.trace.last, frame.phase.row
    rows = [i for i, j in enumerate(last.basis) if j in last.barred] if hopeless is None else [hopeless]
    weights = [sum((last.rows[i][j] for i in rows), ZERO) for j in form.start]
    used = [origin for origin, weight in zip(form.origins, weights, strict=True) if weight]
    # The box speaks of the problem's constraints, and a bound or half an equation is none of them.
    if any(origin.kind != "constraint" for origin in used) or any(bound.is_empty for bound in form.problem.bounds):
        return []
    names = frame.listing(last.basis[i] for i in rows)
    sentences = [
        frame.say("reading.combination", names=names, weights=Math(maths.row(weights)), count=len(rows)),
        frame.say("reading.under" if frame.layout in ("tableau", "dictionary") else "reading.inverse"),
        frame.say("reading.opposite" if hopeless is None else "reading.same"),
    ]
    if any(origin.sign < 0 for origin in used):
        sentences.append(frame.say("reading.negated"))
    return sentences
