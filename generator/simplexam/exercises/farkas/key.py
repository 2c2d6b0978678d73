"""The proof that a problem has no optimum, read off its last tableau, and what it means for the dual."""

from collections.abc import Iterable
from typing import cast

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, Paragraph, listed
from simplexam.document.text import Math, Text
from simplexam.exercises.farkas import proofs
from simplexam.exercises.farkas.solve import Proof
from simplexam.explain import dual_values
from simplexam.explain.read_off import along_edge
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import Vector, finite
from simplexam.simplex.certificates import Farkas, Ray, status_of
from simplexam.simplex.trace import Trace


def tell(trace: Trace, proof: Proof, style: Style) -> list[Block]:
    """What follows the last tableau."""
    problem, certificate = trace.problem, proof.certificate
    if isinstance(certificate, Ray):
        working = _ray(PhaseView(trace, style), certificate)
    else:
        working = [*_multipliers(PhaseView(trace, style), certificate), proofs.refutation(problem, certificate, style)]
    remark = Paragraph(style.say(f"farkas.result.others.{status_of(certificate)}"), small=True)
    return [
        style.heading("farkas.title.proof"),
        *working,
        style.heading("farkas.title.dual"),
        *proofs.for_the_dual(problem, proof, style),
        Boxed((prose(*proofs.verdict(problem, proof, style)), remark)),
    ]


def _scaled(style: Style, key: str, read: Vector, used: Vector, name: str) -> Text:
    if read == used:
        return ()
    factor = next(a / b for a, b in zip(used, read, strict=True) if b)
    return style.say(f"farkas.{key}.scaled", factor=factor, vector=Math(f"{name} = {maths.row(used)}"))


def _multipliers(view: PhaseView, proof: Farkas) -> list[Block]:
    """Phase I still shows the artificial columns, so every row has a column to read from."""
    trace, style, form = view.trace, view.style, view.form
    y, columns, symbols = trace.result[0], dual_values.slacks(trace), DualSymbols(trace.problem, style)
    sentences = [style.say("farkas.read.lead", y=symbols.any), *_slack_rules(view, columns, symbols.any)]
    for i in (i for i in range(trace.problem.m) if i not in columns):
        columns[i] = form.start[i]
        sentences += _equation_rule(view, i, symbols.own[i])
    table = dual_values.reading_table(view, dict(sorted(columns.items())), y)
    scaled = _scaled(style, "read", y, proof.multipliers, symbols.letter)
    return [Keep((prose(*sentences), table)), *([prose(scaled)] if scaled else [])]


def _slack_rules(view: PhaseView, rows: Iterable[int], y: Math) -> list[Text]:
    """Phase I always minimises, so one rule for each relation serves a whole key."""
    say = view.style.topic("farkas.read", y=y)
    return [
        say.once("same" if view.as_reduced(turn) > 0 else "opposite", relation=relation)
        for relation, turn in dual_values.inequalities(view.trace.problem, rows)
    ]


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


def _ray(view: PhaseView, ray: Ray) -> list[Block]:
    trace, style, problem, symbols = view.trace, view.style, view.trace.problem, view.symbols
    column, t = cast(int, view.phase.column), symbols.parameter
    moving, read = along_edge(view, column), trace.form.direction(trace.last.edge(column))
    start = Math(symbols.at(ray.point))
    found = style.say("farkas.ray.found", point=start, direction=Math(f"d = {maths.row(read)}"))
    lead = style.paragraph(f"farkas.ray.lead.{view.writing}", name=view.name(column), t=Math(t))
    return [
        Keep((lead, listed(*moving)) if moving else (lead,)),
        Keep((prose(found, style.say("farkas.ray.start")), proofs.at_point(problem, ray.point, style))),
        proofs.along(problem, ray.direction, style, _scaled(style, "ray", read, ray.direction, "d")),
    ]
