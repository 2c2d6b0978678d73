"""Why there is no other optimum: which variables an optimum holds at a bound, and how far the others can go."""

from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, Table, cell
from simplexam.document.text import Math, Text
from simplexam.explain.statement import terms
from simplexam.explain.style import prose
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import ZERO, BigM, Number, finite, large_enough, moved
from simplexam.simplex import rules
from simplexam.simplex.optimal_set import OptimalSet, check_same, neutral_columns, optimal_set
from simplexam.simplex.tableau import Ratio


def movable(view: PhaseView) -> list[int]:
    """The non-basic columns with a zero reduced cost, but for the second part of a free variable that is basic."""
    last = view.trace.last
    split = {view.form.variables[j].source for j in last.basis if _is_part(view, j)}
    return [j for j in neutral_columns(last) if not (_is_part(view, j) and view.form.variables[j].source in split)]


def argument(view: PhaseView, lead: Text, place: Text) -> list[Block]:
    """From the last tableau of the trace, which is optimal and stands in the `place`, to the whole optimal set."""
    last, say, free = view.trace.last, view.topic("result.all"), movable(view)
    costly = [j for j in last.non_basic() if last.reduced[j]]
    sentences = [lead, say("objective", place=place, objective=_objective(view, costly))]
    if costly:
        sentences.append(say("forced_bounded" if view.bounded else "forced", values=_held(view, costly)))
    if not free:
        return [prose(*sentences, say("determined"))]
    if free == [len(last.reduced) - 1] and any(isinstance(value, BigM) for value in last.rhs):
        cap = say("cap", name=view.name(free[0]), least=large_enough(last.rhs))
        return [prose(*sentences, cap, _one_point(view))]
    rows = _limiting_rows(view)
    ratios = [ratio for ratio in last.ratios(free[0]) if ratio.row is None or ratio.row in rows]
    reach = (_one_point(view) or say("several")) if free[1:] else _reach(view, free[0], ratios)
    if len(rows) < len(last.rows) and any(_is_part(view, j) for j in last.basis):
        sentences.append(say("unlimited"))
    sentences.append(say("free_bounded" if view.bounded else "free", **view.naming(free)))
    if not rows:
        return [prose(*sentences[:-1], say("alone", **view.naming(free)), reach)]
    return [Keep((prose(*sentences), _conditions(view, free, rows, [] if free[1:] else ratios))), prose(reach)]


def _one_point(view: PhaseView) -> Text:
    """That the conditions lead nowhere, if so: moves may be blocked, or shift only the parts of a free variable."""
    found = optimal_set(view.trace)
    if not (found and found.is_unique):
        return ()
    return view.topic("result.all")("one_point", point=Math(view.symbols.at(found.points[0])))


def _is_part(view: PhaseView, j: int) -> bool:
    return view.form.variables[j].role in ("positive", "negative")


def _limiting_rows(view: PhaseView) -> list[int]:
    """A free variable may take any value, and so may the slack of the artificial constraint."""
    form, last = view.form, view.trace.last
    cap = len(form.variables) - 1 if form.is_capped else None
    return [i for i, j in enumerate(last.basis) if j != cap and not _is_part(view, j)]


def _objective(view: PhaseView, costly: list[int]) -> Math:
    """z = 17 − 2x_5 − 3(4 − x_1): each variable by its distance from the bound where it sits."""
    last = view.trace.last
    slopes = [
        (-view.slope(last, j), maths.bracketed(f"{maths.number(last.bound(j))} - {view.names[j]}"))
        if j in last.at_upper
        else (view.slope(last, j), view.names[j])
        for j in costly
    ]
    return Math(f"{view.objective} = {maths.linear([(view.value(last), ''), *slopes])}")


def _held(view: PhaseView, costly: list[int]) -> Text:
    """x_5 = x_6 = 0 and x_1 = 4."""
    values, groups = view.trace.last.values(), dict[Number, list[str]]()
    for j in costly:
        groups.setdefault(values[j], []).append(view.names[j])
    return view.style.listing(Math(" = ".join([*names, maths.number(value)])) for value, names in groups.items())


def _conditions(view: PhaseView, free: list[int], rows: list[int], ratios: list[Ratio]) -> Table:
    """The basic variables in the free ones. A line with a ratio ends in the limit that it sets."""
    last, names = view.trace.last, [view.names[j] for j in free]
    values, relation = last.values(), maths.RELATIONS[">=" if free[0] in last.at_upper else "<="]
    ends = {ratio.row: maths.number(_value_at(view, free[0], ratio.value)) for ratio in ratios}
    limits = {row: rf"\quad \Rightarrow \quad {names[0]} {relation} {end}" for row, end in ends.items()}
    lines = []
    for i in rows:
        j, constant = last.basis[i], last.rhs[i]
        for k in free:
            constant += last.rows[i][k] * finite(values[k])
        upper = last.upper[j]
        condition = r"{} \ge 0" if upper is None else rf"{{}} \in {view.style.interval(ZERO, upper)}"
        lines.append(
            (
                *map(cell, (view.names[j], "{}={}", maths.number(constant))),
                *terms([-last.rows[i][k] for k in free], names, leading=False),
                *map(cell, (condition, limits.get(i, ""))),
            )
        )
    return Table(tuple(lines), "rcr" + "cr" * len(free) + "ll", tight=True)


def _value_at(view: PhaseView, j: int, distance: Number) -> Fraction:
    """The value of a non-basic variable that has left its bound by this distance."""
    last = view.trace.last
    return last.bound(j) - finite(distance) if j in last.at_upper else finite(distance)


def _reach(view: PhaseView, j: int, ratios: list[Ratio]) -> Text:
    """How far the one free variable can move, and where that leads."""
    trace, say, name = view.trace, view.topic("result.all"), view.name(j)
    start, way, now = trace.optimum.x, view.form.direction(trace.last.edge(j)), _value_at(view, j, ZERO)
    if not ratios:
        check_same(OptimalSet((start,), (way,)), optimal_set(trace))
        return say("ray", name=name, point=Math(view.symbols.at(start)), direction=Math(maths.row(way)))
    stop = rules.smallest(ratios)[0]
    if not stop.value:
        verify(optimal_set(trace) == OptimalSet((start,), ()), "an optimum that cannot move is the only one")
        return say(
            "blocked_bounded" if view.bounded else "blocked", name=name, basic=view.name(stop.variable), value=now
        )
    then = _value_at(view, j, stop.value)
    end = moved(start, way, then - now)
    check_same(OptimalSet((start, end), ()), optimal_set(trace))
    (low, first), (high, second) = sorted([(now, start), (then, end)])
    points = {"first": Math(view.symbols.at(first)), "second": Math(view.symbols.at(second))}
    key = "segment" if trace.last.upper[j] is None else "segment_bounded"
    return say(key, name=name, low=low, high=high, **points)
