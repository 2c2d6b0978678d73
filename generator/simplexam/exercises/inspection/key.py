"""The key: what to look for, the certificate with its check, and how to mark another one."""

from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, Paragraph, formula
from simplexam.document.text import Math, Text, bold
from simplexam.exercises.farkas import proofs
from simplexam.exercises.farkas.solve import Proof
from simplexam.exercises.inspection.solve import Bracket
from simplexam.exercises.shared.weighted_sum import added, multiple, summed
from simplexam.explain.statement import objective_of
from simplexam.explain.style import Style, Topic, prose
from simplexam.explain.symbols import DualSymbols, Symbols, equals
from simplexam.model.numbers import Vector
from simplexam.model.problem import Constraint, Problem
from simplexam.simplex.certificates import Ray


def topic(problem: Problem, style: Style) -> Topic:
    return style.topic("inspection", problem.sense, z=Math(Symbols(problem, style.notation).objective))


def no_optimum(problem: Problem, proof: Proof, style: Style) -> list[Block]:
    say, certificate = topic(problem, style), proof.certificate
    if isinstance(certificate, Ray):
        lead = say("ray", direction=Math(f"d = {maths.row(certificate.direction)}"))
        working = [_point(problem, certificate.point, style), proofs.along(problem, certificate.direction, style, lead)]
        checks = ["point", "ray"]
    else:
        lead = say("contradiction", y=DualSymbols(problem, style).at(certificate.multipliers))
        working, checks = [proofs.refutation(problem, certificate, style, lead)], ["contradiction", "dual"]
    ending = _ending(say, checks, *proofs.verdict(problem, proof, style))
    return [*working, style.heading("inspection.title"), *proofs.for_the_dual(problem, proof, style), ending]


def optimum(problem: Problem, found: Bracket, claim: Fraction | None, style: Style) -> list[Block]:
    say, symbols = topic(problem, style), DualSymbols(problem, style)
    names = {"point": Math(symbols.primal.at(found.point)), "y": symbols.at(found.multipliers)}
    working = [_point(problem, found.point, style, best=claim is not None), _bound(problem, found, style)]
    between = say("result.between", **names, range=enclosure(found, symbols.primal.objective))
    if claim is None:
        dual: list[Block] = [style.heading("inspection.title"), prose(say("dual", **names, bound=found.bound))]
        return [*working, *dual, _ending(say, ["point", "bound"], say("result.optimal"), between, say("result.dual"))]
    verdict = bold(say(f"result.{found.judge(claim)}", claim=claim))
    return [*working, _ending(say, ["point", "bound", "claim"], verdict, between)]


def enclosure(found: Bracket, z: str) -> Math:
    """3 ≤ z* ≤ 7, or z* = 7."""
    low, high = sorted((found.reached, found.bound))
    best = f"{z}^{{*}}"
    return equals(best, low) if low == high else Math(rf"{maths.number(low)} \le {best} \le {maths.number(high)}")


def total(problem: Problem, multipliers: Vector) -> Constraint:
    return added([multiple(row, y) for row, y in zip(problem.constraints, multipliers, strict=True) if y])


def _point(problem: Problem, point: Vector, style: Style, *, best: bool = False) -> Block:
    symbols = Symbols(problem, style.notation)
    names = {"point": Math(symbols.at(point)), "value": equals(symbols.objective, problem.value(point))}
    lead = topic(problem, style)("point.best" if best else "point.any", **names)
    return Keep((prose(lead, style.say("inspection.point.check")), proofs.at_point(problem, point, style)))


def _bound(problem: Problem, found: Bracket, style: Style) -> Block:
    say, symbols, row = topic(problem, style), DualSymbols(problem, style), total(problem, found.multipliers)
    own, same = symbols.primal.own, row.coefficients == problem.objective
    larger = [] if same else [maths.linear([*zip(row.coefficients, own, strict=True), (problem.constant, "")])]
    chain = (r" \le " if problem.sense == "max" else r" \ge ").join(
        [f"{symbols.primal.objective} = {objective_of(problem, own)}", *larger, maths.number(found.bound)]
    )
    signs = "non_negative" if problem.is_non_negative else "signs"
    lead = prose(
        say(f"bound.aim.{signs}", y=symbols.at(found.multipliers)),
        say("bound.turn") if min(found.multipliers) < 0 else (),
    )
    reason = prose(say("bound.same" if same else f"bound.{signs}"))
    return Keep((lead, summed(problem, found.multipliers, row, style), reason, formula(chain + ".")))


def _ending(say: Topic, checks: list[str], *verdict: Text) -> Block:
    """The marker's notes are conventions, and a box keeps all its sentences, so they stand above it."""
    notes = prose(say.once("marking.any"), *(say.once(f"marking.{name}") for name in checks))
    return Keep((Paragraph(notes.text, small=True), Boxed((prose(*verdict),))))
