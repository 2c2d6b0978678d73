"""The ranges of right-hand sides and of costs, worked from a last tableau."""

from collections.abc import Iterable, Mapping

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Keep, Table, cell, listed
from simplexam.document.text import NBSP, Math, Text, convention, joined
from simplexam.exercises.sensitivity import solve
from simplexam.exercises.sensitivity.solve import Range
from simplexam.explain.dual_values import inequalities, slacks
from simplexam.explain.layouts import tables
from simplexam.explain.style import Style, Topic, prose
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import matrix_times
from simplexam.simplex import factors

DELTA = r"\Delta"


def memberships(style: Style, letter: str, found: Mapping[int, Range]) -> list[str]:
    """b_1 ∈ [2, 8], …"""
    return [rf"{maths.indexed(letter, k + 1)} \in {style.interval(*one.ends)}" for k, one in found.items()]


def conditions_of(found: Range, sign: int, letter: str = DELTA) -> list[Math]:
    """4 − 2Δ ≥ 0, … `sign` turns the computed conditions into those of the page."""
    relation = maths.RELATIONS[">=" if sign > 0 else "<="]
    sums = (maths.linear([(value * sign, ""), (rate * sign, letter)]) for value, rate in found.conditions)
    return [Math(f"{one} {relation} 0") for one in sums]


def full_tableau(view: PhaseView) -> list[Block]:
    """The layouts that keep B⁻¹ or its factors never wrote down the tableau that the ranges are read from."""
    if not view.prices_columns:
        return []
    return [Keep((prose(view.topic("sensitivity")("full_tableau")), tables.show(view, view.trace.last)))]


def of_rhs(view: PhaseView, found: Mapping[int, Range], *lead: Text) -> list[Block]:
    trace, say, columns = view.trace, view.topic("sensitivity.rhs"), slacks(view.trace)
    present = {trace.problem.constraints[i].relation for i in found}
    sentences = [*lead, convention(f"rhs.{sorted(present)}", say("idea"), *_slack_rules(view, say, found))]
    if any(columns.get(i) in trace.last.basis for i in found):
        sentences.append(say.once("basic"))
    blocks: list[Block] = []
    if equations := [i for i in found if i not in columns]:
        blocks.append(_by_basis_matrix(view, equations, sentences))
        sentences = []
    sources = {i: cell(view.names[columns[i]] if i in columns else f"d_{{{i + 1}}}") for i in found}
    return [*blocks, Keep((prose(*sentences, say.once("condition")), _table(view.style, "b", found, sources, 1)))]


def of_costs(view: PhaseView, found: Mapping[int, Range], *lead: Text) -> list[Block]:
    style, say, basis = view.style, view.topic("sensitivity.cost"), view.trace.last.basis
    sentences = [*lead, *cost_rules(view)]
    if pinned := solve.pinned(view.trace):
        sentences.append(say("pinned", names=view.listing(pinned)))
    sources = {j: style.cell(f"sensitivity.table.{'basic' if j in basis else 'non_basic'}") for j in found}
    return [Keep((prose(*sentences), _table(style, "c", found, sources, view.as_reduced(1))))]


def cost_rules(view: PhaseView) -> list[Text]:
    """How a change of one cost moves the reduced costs, and how far they may go."""
    say = view.topic("sensitivity.cost")
    # Which way a printed reduced cost moves with the stated cost of its own variable.
    own = view.as_reduced(-view.trace.problem.sign)
    rules = say(_way("non_basic", own)), say(_way(view.writing, view.as_entry(-own)))
    how = convention(f"costs.{view.scope}", say("idea"), say("negated") if view.negated else (), *rules)
    return [how, say.once("condition", view.sense, when=view.say("legend.when"))]


def inverse_rules(view: PhaseView) -> list[Text]:
    """Where the columns of B⁻¹ stand in the last tableau."""
    say, present = view.topic("sensitivity.inverse"), {row.relation for row in view.trace.problem.constraints}
    rules = _slack_rules(view, say, range(view.trace.problem.m))
    rules += [say("basic")] * (view.writing == "dictionary") + [say("equation")] * ("=" in present)
    return [convention(f"inverse.{sorted(present)}", say("idea"), *rules)]


def _slack_rules(view: PhaseView, say: Topic, rows: Iterable[int]) -> list[Text]:
    """Whether the column of a slack is added or subtracted, for each relation among these constraints."""
    present = inequalities(view.trace.problem, rows)
    return [say(_way(view.writing, view.as_entry(turn)), relation=relation) for relation, turn in present]


def _way(key: str, sign: int) -> str:
    return f"{key}.{'add' if sign > 0 else 'subtract'}"


def _by_basis_matrix(view: PhaseView, equations: list[int], lead: list[Text]) -> Block:
    """An equation has no slack, and phase II shows no artificial column."""
    trace = view.trace
    matrix = factors.basis_matrix(trace.form, trace.last)
    parts = [f"{view.symbols.matrix} = {maths.matrix(matrix)}"]
    for i in equations:
        change, rates, name = solve.row_changes(trace, i), solve.rhs_rates(trace, i), f"d_{{{i + 1}}}"
        verify(matrix_times(matrix, rates) == change, "the rates solve the basis's system")
        parts.append(
            rf"{view.symbols.matrix} {name} = {maths.column(change)} \Rightarrow {name} = {maths.column(rates)}"
        )
    say = view.topic("sensitivity.rhs")
    turned = say("turned") if any(origin.sign < 0 for origin in trace.form.origins) else ()
    return Keep((prose(*lead, say("equation", basis=view.listing(trace.last.basis)), turned), listed(*parts)))


def _table(style: Style, letter: str, found: Mapping[int, Range], sources: Mapping[int, Cell], sign: int) -> Table:
    """One line a number."""
    heads = [style.cell(f"sensitivity.table.{key}") for key in ("now", f"source_{letter}", "conditions")]
    rows = [(*heads, cell(DELTA), style.cell("sensitivity.table.range"))]
    for k, one in found.items():
        conditions = conditions_of(one, sign)
        rows.append(
            (
                cell(f"{maths.indexed(letter, k + 1)} = {maths.number(one.current)}"),
                sources[k],
                Cell(joined(f",{NBSP} ", conditions)) if conditions else style.cell("sensitivity.table.none"),
                cell(style.interval(*one.changes)),
                cell(style.interval(*one.ends)),
            )
        )
    wraps = max(len(one.conditions) for one in found.values()) > 3
    return Table(tuple(rows), f"lc{'p' if wraps else 'l'}cc", frozenset({0, 1, len(rows)}), frozenset(range(6)))
