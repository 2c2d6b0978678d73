"""A certificate checked against the problem as stated, wherever it came from, and what it means for the dual."""

from dataclasses import replace

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, Table, cell
from simplexam.document.text import Math, Text
from simplexam.exercises.farkas.solve import Proof
from simplexam.exercises.shared.weighted_sum import implied, summed
from simplexam.explain.conclusion import contradiction, half_line, value_along
from simplexam.explain.statement import dual_statement, substituted
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, Symbols
from simplexam.model.numbers import ZERO, Vector
from simplexam.model.problem import Problem
from simplexam.simplex.certificates import Farkas, Ray, status_of
from simplexam.simplex.duality import dual_of


def ray_of(problem: Problem, ray: Ray, style: Style) -> Math:
    symbols = Symbols(problem, style.notation)
    return Math(half_line(symbols.point, ray, symbols.parameter))


def at_point(problem: Problem, point: Vector, style: Style) -> Table:
    """Each constraint with the point substituted."""
    rows = []
    for i, (a, relation, b) in enumerate(problem.constraints, 1):
        label = style.cell("farkas.ray.row", number=i, relation=Math(maths.RELATIONS[relation]))
        rows.append((label, cell(substituted(a, point, b))))
    return Table(tuple(rows), "ll")


def along(problem: Problem, direction: Vector, style: Style, lead: Text) -> Block:
    """The check of a ray's direction."""
    cone = replace(problem, constraints=tuple(row._replace(rhs=ZERO) for row in problem.constraints))
    objective = style.cell("farkas.ray.objective"), cell(substituted(problem.objective, direction))
    table = Table((*at_point(cone, direction, style).rows, objective), "ll")
    return Keep((prose(lead, style.say("farkas.ray.check")), table, style.paragraph(f"farkas.ray.end.{problem.sense}")))


def refutation(problem: Problem, proof: Farkas, style: Style, lead: Text = ()) -> Block:
    total = implied(problem, proof.multipliers)
    reason = "false" if not any(total.coefficients) else "non_negative" if problem.is_non_negative else "signs"
    end = style.paragraph(f"farkas.sum.{reason}", right=total.rhs)
    return Keep((prose(lead, style.say("farkas.sum.lead")), summed(problem, proof.multipliers, total, style), end))


def for_the_dual(problem: Problem, proof: Proof, style: Style) -> list[Block]:
    if isinstance(proof.certificate, Ray):
        return [style.paragraph(f"farkas.dual.unbounded.{problem.sense}")]
    symbols, dual, found = DualSymbols(problem, style), dual_of(problem), proof.dual
    stated = Keep((style.paragraph("farkas.dual.infeasible"), *dual_statement(problem, style).blocks))
    if isinstance(found, Farkas):
        multipliers, inequality = Math(maths.row(found.multipliers)), contradiction(dual, found, symbols.own)
        return [stated, style.paragraph("farkas.dual.both", multipliers=multipliers, inequality=inequality)]
    t, point = symbols.primal.parameter, Math(maths.row(found.point))
    ray, value = Math(half_line(symbols.letter, found, t)), value_along(dual, found, symbols.objective, t)
    return [stated, style.paragraph(f"farkas.dual.ray.{problem.sense}", point=point, ray=ray, t=Math(t), value=value)]


def verdict(problem: Problem, proof: Proof, style: Style) -> list[Text]:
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
