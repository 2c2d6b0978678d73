"""The proof that a problem has no optimum, read off its last tableau, and what it means for the dual."""

from __future__ import annotations

from fractions import Fraction
from typing import cast

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Paragraph, Table, cell, listed
from simplexam.document.text import Math, Text
from simplexam.engine.certificates import Farkas, Ray, combination, status_of
from simplexam.engine.duality import dual_of
from simplexam.engine.no_optimum import Proof
from simplexam.engine.trace import Trace
from simplexam.explain import duals
from simplexam.explain.duals import DualSymbols, substituted
from simplexam.explain.frame import Frame
from simplexam.explain.statement import terms
from simplexam.explain.voice import Voice, prose
from simplexam.model.errors import verify
from simplexam.model.numbers import Vector, dot, finite
from simplexam.model.problem import NON_NEGATIVE, Problem


def tell(trace: Trace, proof: Proof, voice: Voice) -> list[Block]:
    """What follows the last tableau."""
    problem, certificate = trace.problem, proof.certificate
    if isinstance(certificate, Ray):
        working = _ray(Frame(trace, voice), certificate)
        consequence: list[Block] = [voice.paragraph(f"farkas.dual.unbounded.{problem.sense}")]
    else:
        working = [*_multipliers(Frame(trace, voice), certificate), _contradiction(problem, certificate, voice)]
        consequence = _dual_of_infeasible(problem, proof, voice)
    remark = Paragraph(voice.say(f"farkas.result.others.{status_of(certificate)}"), small=True)
    return [
        voice.heading("farkas.title.proof"),
        *working,
        voice.heading("farkas.title.dual"),
        *consequence,
        Boxed((prose(*_verdict(problem, proof, voice)), remark)),
    ]


def ray_of(problem: Problem, ray: Ray, voice: Voice) -> Math:
    symbols = DualSymbols(problem, voice).primal
    return Math(rf"{symbols.at(ray.point)} + {symbols.parameter} \cdot {maths.row(ray.direction)}")


def _scaled(voice: Voice, key: str, read: Vector, used: Vector, name: str) -> Text:
    if read == used:
        return ()
    factor = next(a / b for a, b in zip(used, read, strict=True) if b)
    return voice.say(f"farkas.{key}.scaled", factor=factor, vector=Math(f"{name} = {maths.row(used)}"))


def _multipliers(frame: Frame, proof: Farkas) -> list[Block]:
    """Phase I still shows the artificial columns, so every row has a column to read from."""
    trace, voice, form = frame.trace, frame.voice, frame.form
    y, columns, symbols = trace.result[0], duals.slacks(trace), DualSymbols(trace.problem, voice)
    sentences = [voice.say("farkas.read.lead", y=symbols.any), *duals.reading_rules(frame, list(columns), 1)]
    for i in (i for i in range(trace.problem.m) if i not in columns):
        columns[i] = j = form.start[i]
        turn, cost = form.origins[i].sign, finite(frame.phase.costs[j])
        factor, printed = turn * frame.sign * frame.row_sign, finite(frame.reduced(trace.last, j))
        verify(factor * printed + turn * cost == y[i], "the first basis's reduced cost gives the multiplier")
        rule = Math(f"{symbols.own[i]} = {maths.linear([(factor, 'r'), (turn * cost, '')])}")
        sentences.append(voice.say("farkas.read.equation", number=i + 1, rule=rule, name=frame.name(j)))
    table = duals.reading_table(frame, dict(sorted(columns.items())), y)
    scaled = _scaled(voice, "read", y, proof.multipliers, symbols.letter)
    return [Keep((prose(*sentences), table)), *([prose(scaled)] if scaled else [])]


def _contradiction(problem: Problem, proof: Farkas, voice: Voice) -> Block:
    own = DualSymbols(problem, voice).primal.own

    def line(label: Cell, left: Vector, relation: str, right: Fraction) -> tuple[Cell, ...]:
        return (
            label,
            cell(r"\quad"),
            *terms(left, own),
            cell(f"{{}} {maths.RELATIONS[relation]} {{}}"),
            cell(maths.number(right)),
        )

    rows = [
        line(
            voice.cell("farkas.sum.row", number=i, factor=Math(maths.factor(y))),
            tuple(y * a for a in row.coefficients),
            "=" if row.relation == "=" else "<=",
            y * row.rhs,
        )
        for i, (y, row) in enumerate(zip(proof.multipliers, problem.constraints, strict=True), 1)
        if y
    ]
    left, right = combination(problem, proof.multipliers)
    total = line(voice.cell("farkas.sum.total"), left, "<=", right)
    table = Table((*rows, total), "llr" + "cr" * problem.n, frozenset({len(rows)}), tight=True)
    plain = all(bound == NON_NEGATIVE for bound in problem.bounds)
    reason = "false" if not any(left) else "non_negative" if plain else "signs"
    return Keep((voice.paragraph("farkas.sum.lead"), table, voice.paragraph(f"farkas.sum.{reason}", right=right)))


def _ray(frame: Frame, ray: Ray) -> list[Block]:
    trace, voice, problem, symbols = frame.trace, frame.voice, frame.trace.problem, frame.symbols
    column, last, t = cast(int, frame.phase.column), trace.last, symbols.parameter
    edge = last.edge(column)
    moving = [
        f"{frame.names[j]} = {maths.linear([(value, ''), (edge[j], t)])}"
        for j, value in zip(last.basis, last.rhs, strict=True)
    ]
    read = trace.form.direction(edge)
    start = Math(symbols.at(ray.point))
    found = voice.say("farkas.ray.found", point=start, direction=Math(f"d = {maths.row(read)}"))
    labelled = [
        (voice.cell("farkas.ray.row", number=i, relation=Math(maths.RELATIONS[relation])), a, b)
        for i, (a, relation, b) in enumerate(problem.constraints, 1)
    ]
    at_start = Table(tuple((label, cell(substituted(a, ray.point, b))) for label, a, b in labelled), "ll")
    rows = [(label, cell(substituted(a, ray.direction))) for label, a, _ in labelled]
    rows.append((voice.cell("farkas.ray.objective"), cell(substituted(problem.objective, ray.direction))))
    lead = voice.paragraph(f"farkas.ray.lead.{frame.writing}", name=frame.name(column), t=Math(t))
    check = prose(_scaled(voice, "ray", read, ray.direction, "d"), voice.say("farkas.ray.check"))
    return [
        Keep((lead, listed(*moving)) if moving else (lead,)),
        Keep((prose(found, voice.say("farkas.ray.start")), at_start)),
        Keep((check, Table(tuple(rows), "ll"), voice.paragraph(f"farkas.ray.end.{problem.sense}"))),
    ]


def _dual_of_infeasible(problem: Problem, proof: Proof, voice: Voice) -> list[Block]:
    symbols, other = DualSymbols(problem, voice), proof.dual
    blocks: list[Block] = [
        Keep((voice.paragraph("farkas.dual.infeasible"), *duals.dual_statement(problem, voice).blocks))
    ]
    if isinstance(other, Farkas):
        left, right = combination(dual_of(problem), other.multipliers)
        inequality = Math(rf"{maths.linear(zip(left, symbols.own, strict=True))} \le {maths.number(right)}")
        multipliers = Math(maths.row(other.multipliers))
        return [*blocks, voice.paragraph("farkas.dual.both", multipliers=multipliers, inequality=inequality)]
    t = symbols.primal.parameter
    value = maths.linear(
        [(dot(problem.rhs, other.point) + problem.constant, ""), (dot(problem.rhs, other.direction), t)]
    )
    sentence = voice.paragraph(
        f"farkas.dual.ray.{problem.sense}",
        point=Math(maths.row(other.point)),
        ray=Math(rf"{symbols.at(other.point).tex} + {t} \cdot {maths.row(other.direction)}"),
        t=Math(t),
        value=Math(f"{symbols.objective} = {value}"),
    )
    return [*blocks, sentence]


def _verdict(problem: Problem, proof: Proof, voice: Voice) -> list[Text]:
    symbols, certificate = DualSymbols(problem, voice), proof.certificate
    if isinstance(certificate, Ray):
        t = symbols.primal.parameter
        value = maths.linear(
            [(problem.value(certificate.point), ""), (dot(problem.objective, certificate.direction), t)]
        )
        arguments = {"ray": ray_of(problem, certificate, voice), "value": Math(f"{symbols.primal.objective} = {value}")}
        return [voice.say(f"farkas.result.unbounded.{problem.sense}", t=Math(t), **arguments)]
    left, right = combination(problem, certificate.multipliers)
    inequality = Math(rf"{maths.linear(zip(left, symbols.primal.own, strict=True))} \le {maths.number(right)}")
    return [
        voice.say("farkas.result.infeasible", y=symbols.at(certificate.multipliers), inequality=inequality),
        voice.say(f"farkas.result.dual.{status_of(proof.dual)}"),
    ]
