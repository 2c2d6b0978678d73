"""The ranges of right-hand sides and of costs, worked from a last tableau."""

from __future__ import annotations

from collections.abc import Mapping

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Keep, Table, cell, listed
from simplexam.document.text import NBSP, Math, Text, joined
from simplexam.engine import factors, ranging
from simplexam.engine.ranging import Range
from simplexam.explain import tables
from simplexam.explain.duals import slacks
from simplexam.explain.frame import Frame
from simplexam.explain.voice import Voice, prose
from simplexam.model.errors import verify
from simplexam.model.numbers import dot

DELTA = r"\Delta"


def memberships(voice: Voice, letter: str, found: Mapping[int, Range]) -> list[str]:
    """b_1 ∈ [2, 8], …"""
    return [rf"{maths.indexed(letter, k + 1)} \in {voice.interval(*one.ends)}" for k, one in found.items()]


def full_tableau(frame: Frame) -> list[Block]:
    """The layouts that keep B⁻¹ or its factors never wrote down the tableau that the ranges are read from."""
    if frame.layout in ("tableau", "dictionary", "condensed"):
        return []
    return [Keep((frame.voice.paragraph("sensitivity.full_tableau"), tables.show(frame, frame.trace.last)))]


def of_rhs(frame: Frame, found: Mapping[int, Range], *lead: Text) -> list[Block]:
    voice, trace = frame.voice, frame.trace
    columns = slacks(trace)
    present = {trace.problem.constraints[i].relation for i in found}
    sentences = [*lead, voice.say("sensitivity.rhs.idea")]
    for relation, turn in (("<=", 1), (">=", -1)):
        if relation in present:
            way = "add" if (turn > 0) == (frame.writing == "tableau") else "subtract"
            sentences.append(
                voice.say(f"sensitivity.rhs.{frame.writing}.{way}", relation=Math(maths.RELATIONS[relation]))
            )
    if any(columns.get(i) in trace.last.basis for i in found):
        sentences.append(voice.say("sensitivity.rhs.basic"))
    blocks: list[Block] = []
    if equations := [i for i in found if i not in columns]:
        blocks.append(_by_basis_matrix(frame, equations, sentences))
        sentences = []
    sources = {i: cell(frame.names[columns[i]] if i in columns else f"d_{{{i + 1}}}") for i in found}
    table = _table(voice, "b", found, sources, 1)
    return [*blocks, Keep((prose(*sentences, voice.say("sensitivity.rhs.condition")), table))]


def of_costs(frame: Frame, found: Mapping[int, Range], *lead: Text) -> list[Block]:
    voice, basis = frame.voice, frame.trace.last.basis
    # Which way a printed reduced cost moves with the stated cost of its own variable.
    own = frame.row_sign * (1 if frame.negated else -1)
    sentences = [*lead, voice.say("sensitivity.cost.idea")]
    if frame.negated:
        sentences.append(voice.say("sensitivity.cost.negated", z=Math(frame.objective)))
    if any(j not in basis for j in found):
        sentences.append(voice.say(f"sensitivity.cost.non_basic.{'add' if own > 0 else 'subtract'}"))
    if any(j in basis for j in found):
        way = "add" if (own < 0) == (frame.writing == "tableau") else "subtract"
        sentences.append(voice.say(f"sensitivity.cost.{frame.writing}.{way}"))
    sentences.append(voice.say(f"sensitivity.cost.condition.{frame.improving}"))
    if pinned := ranging.pinned(frame.trace):
        sentences.append(voice.say("sensitivity.cost.pinned", names=frame.listing(pinned)))
    sources = {j: voice.cell(f"sensitivity.table.{'basic' if j in basis else 'non_basic'}") for j in found}
    table = _table(voice, "c", found, sources, frame.sign * frame.row_sign)
    return [Keep((prose(*sentences), table))]


def _by_basis_matrix(frame: Frame, equations: list[int], lead: list[Text]) -> Block:
    """An equation has no slack, and phase II shows no artificial column."""
    trace = frame.trace
    matrix = factors.basis_matrix(trace.form, trace.last)
    parts = [f"B = {maths.matrix(matrix)}"]
    for i in equations:
        change, rates, name = ranging.unit_change(trace, i), ranging.rhs_rates(trace, i), f"d_{{{i + 1}}}"
        verify(tuple(dot(row, rates) for row in matrix) == change, "the rates solve the basis's system")
        parts.append(rf"B {name} = {maths.column(change)} \Rightarrow {name} = {maths.column(rates)}")
    sentence = frame.voice.say("sensitivity.rhs.equation", basis=frame.listing(trace.last.basis))
    if any(origin.sign < 0 for origin in trace.form.origins):
        sentence = joined(" ", [sentence, frame.voice.say("sensitivity.rhs.turned")])
    return Keep((prose(*lead, sentence), listed(*parts)))


def _table(voice: Voice, letter: str, found: Mapping[int, Range], sources: Mapping[int, Cell], sign: int) -> Table:
    """One line a number. `sign` turns the engine's conditions into those of the page."""
    relation = maths.RELATIONS[">=" if sign > 0 else "<="]
    heads = [voice.cell(f"sensitivity.table.{key}") for key in ("now", f"source_{letter}", "conditions")]
    rows = [(*heads, cell(DELTA), voice.cell("sensitivity.table.range"))]
    for k, one in found.items():
        conditions = [
            Math(f"{maths.linear([(value * sign, ''), (rate * sign, DELTA)])} {relation} 0")
            for value, rate in one.conditions
        ]
        rows.append(
            (
                cell(f"{maths.indexed(letter, k + 1)} = {maths.number(one.current)}"),
                sources[k],
                Cell(joined(f",{NBSP} ", conditions)) if conditions else voice.cell("sensitivity.table.none"),
                cell(voice.interval(*one.changes)),
                cell(voice.interval(*one.ends)),
            )
        )
    wraps = max(len(one.conditions) for one in found.values()) > 3
    return Table(tuple(rows), f"lc{'p' if wraps else 'l'}cc", frozenset({0, 1, len(rows)}), frozenset(range(6)))
