"""The proof that a problem has no optimum, read off its last tableau, and what it means for the dual."""

from typing import cast

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, Paragraph, Table, cell, listed
from simplexam.document.text import Math, Text
from simplexam.exercises.farkas.solve import Proof
from simplexam.exercises.shared.weighted_sum import multiple, sum_table
from simplexam.explain import dual_values
from simplexam.explain.conclusion import contradiction, half_line, value_along
from simplexam.explain.read_off import along_edge
from simplexam.explain.statement import dual_statement, substituted
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, Symbols
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import Vector, finite
from simplexam.model.problem import NON_NEGATIVE, Constraint, Problem
from simplexam.simplex.certificates import Farkas, Ray, combination, status_of
from simplexam.simplex.duality import dual_of
from simplexam.simplex.trace import Trace


def tell(trace: Trace, proof: Proof, style: Style) -> list[Block]:
    """What follows the last tableau."""
    problem, certificate = trace.problem, proof.certificate
    if isinstance(certificate, Ray):
        working = _ray(PhaseView(trace, style), certificate)
        consequence: list[Block] = [style.paragraph(f"farkas.dual.unbounded.{problem.sense}")]
    else:
        working = [*_multipliers(PhaseView(trace, style), certificate), _weighted_sum(problem, certificate, style)]
        consequence = _dual_of_infeasible(problem, proof, style)
    remark = Paragraph(style.say(f"farkas.result.others.{status_of(certificate)}"), small=True)
    return [
        style.heading("farkas.title.proof"),
        *working,
        style.heading("farkas.title.dual"),
        *consequence,
        Boxed((prose(*_verdict(problem, proof, style)), remark)),
    ]


def ray_of(problem: Problem, ray: Ray, style: Style) -> Math:
    symbols = Symbols(problem, style.notation)
    return Math(half_line(symbols.point, ray, symbols.parameter))


def _scaled(style: Style, key: str, read: Vector, used: Vector, name: str) -> Text:
    if read == used:
        return ()
    factor = next(a / b for a, b in zip(used, read, strict=True) if b)
    return style.say(f"farkas.{key}.scaled", factor=factor, vector=Math(f"{name} = {maths.row(used)}"))


def _multipliers(view: PhaseView, proof: Farkas) -> list[Block]:
    """Phase I still shows the artificial columns, so every row has a column to read from."""
    trace, style, form = view.trace, view.style, view.form
    y, columns, symbols = trace.result[0], dual_values.slacks(trace), DualSymbols(trace.problem, style)
    sentences = [style.say("farkas.read.lead", y=symbols.any), *dual_values.reading_rules(view, list(columns), 1)]
    for i in (i for i in range(trace.problem.m) if i not in columns):
        columns[i] = form.start[i]
        sentences += _equation_rule(view, i, symbols.own[i])
    table = dual_values.reading_table(view, dict(sorted(columns.items())), y)
    scaled = _scaled(style, "read", y, proof.multipliers, symbols.letter)
    return [Keep((prose(*sentences), table)), *([prose(scaled)] if scaled else [])]


def _equation_rule(view: PhaseView, i: int, y: str) -> list[Text]:
    """An equation has no slack. Its first basic variable serves as one, once its own cost is out of the way."""
    j, turn = view.form.start[i], view.form.origins[i].sign
    cost, printed = finite(view.phase.costs[j]), finite(view.reduced(view.trace.last, j))
    factor, correction = view.as_reduced(turn), view.as_reduced(cost)
    verify(factor * (printed + correction) == view.trace.result[0][i], "the first basis's reduced cost gives y")
    freed = maths.linear([(1, "r"), (correction, "")])
    rule = freed if factor > 0 else f"-{maths.bracketed(freed) if cost else freed}"
    say = view.style.topic("farkas.read", number=i + 1, name=view.name(j), w=Math(view.objective))
    origin = "included" if view.row_is_negated else "subtracted"
    return [
        say("artificial" if cost else "unit"),
        say(f"cost.{origin}", cost=finite(view.cost(j)), freed=Math(freed)) if cost else (),
        say("turned" if turn < 0 else "equation", rule=Math(f"{y} = {rule}")),
    ]


def _weighted_sum(problem: Problem, proof: Farkas, style: Style) -> Block:
    lines = [
        (style.cell("farkas.sum.row", number=i, factor=Math(maths.factor(y))), multiple(row, y))
        for i, (y, row) in enumerate(zip(proof.multipliers, problem.constraints, strict=True), 1)
        if y
    ]
    left, right = combination(problem, proof.multipliers)
    total = style.cell("farkas.sum.total"), Constraint(left, "<=", right)
    table = sum_table([*lines, total], Symbols(problem, style.notation).own)
    plain = all(bound == NON_NEGATIVE for bound in problem.bounds)
    reason = "false" if not any(left) else "non_negative" if plain else "signs"
    return Keep((style.paragraph("farkas.sum.lead"), table, style.paragraph(f"farkas.sum.{reason}", right=right)))


def _ray(view: PhaseView, ray: Ray) -> list[Block]:
    trace, style, problem, symbols = view.trace, view.style, view.trace.problem, view.symbols
    column, t = cast(int, view.phase.column), symbols.parameter
    moving, read = along_edge(view, column), trace.form.direction(trace.last.edge(column))
    start = Math(symbols.at(ray.point))
    found = style.say("farkas.ray.found", point=start, direction=Math(f"d = {maths.row(read)}"))
    labelled = [
        (style.cell("farkas.ray.row", number=i, relation=Math(maths.RELATIONS[relation])), a, b)
        for i, (a, relation, b) in enumerate(problem.constraints, 1)
    ]
    at_start = Table(tuple((label, cell(substituted(a, ray.point, b))) for label, a, b in labelled), "ll")
    rows = [(label, cell(substituted(a, ray.direction))) for label, a, _ in labelled]
    rows.append((style.cell("farkas.ray.objective"), cell(substituted(problem.objective, ray.direction))))
    lead = style.paragraph(f"farkas.ray.lead.{view.writing}", name=view.name(column), t=Math(t))
    check = prose(_scaled(style, "ray", read, ray.direction, "d"), style.say("farkas.ray.check"))
    return [
        Keep((lead, listed(*moving)) if moving else (lead,)),
        Keep((prose(found, style.say("farkas.ray.start")), at_start)),
        Keep((check, Table(tuple(rows), "ll"), style.paragraph(f"farkas.ray.end.{problem.sense}"))),
    ]


def _dual_of_infeasible(problem: Problem, proof: Proof, style: Style) -> list[Block]:
    symbols, dual, found = DualSymbols(problem, style), dual_of(problem), proof.dual
    stated = Keep((style.paragraph("farkas.dual.infeasible"), *dual_statement(problem, style).blocks))
    if isinstance(found, Farkas):
        multipliers, inequality = Math(maths.row(found.multipliers)), contradiction(dual, found, symbols.own)
        return [stated, style.paragraph("farkas.dual.both", multipliers=multipliers, inequality=inequality)]
    t, point = symbols.primal.parameter, Math(maths.row(found.point))
    ray, value = Math(half_line(symbols.letter, found, t)), value_along(dual, found, symbols.objective, t)
    return [stated, style.paragraph(f"farkas.dual.ray.{problem.sense}", point=point, ray=ray, t=Math(t), value=value)]


def _verdict(problem: Problem, proof: Proof, style: Style) -> list[Text]:
    symbols, certificate = DualSymbols(problem, style), proof.certificate
    if isinstance(certificate, Ray):
        t = symbols.primal.parameter
        ray, value = ray_of(problem, certificate, style), value_along(problem, certificate, symbols.primal.objective, t)
        return [style.say(f"farkas.result.unbounded.{problem.sense}", t=Math(t), ray=ray, value=value)]
    inequality = contradiction(problem, certificate, symbols.primal.own)
    return [
        style.say("farkas.result.infeasible", y=symbols.at(certificate.multipliers), inequality=inequality),
        style.say(f"farkas.result.dual.{status_of(proof.dual)}"),
    ]
