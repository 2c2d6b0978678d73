"""Testing a point by complementary slackness."""

from simplexam.document.blocks import Block, Boxed, Cell, Keep, Table, cell
from simplexam.document.text import Math, Text
from simplexam.explain.statement import (
    compared,
    dual_convention,
    dual_statement,
    inequality,
    ranges,
    substituted,
    system,
)
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, equals
from simplexam.model.numbers import ZERO, Vector
from simplexam.model.problem import FREE, Problem
from simplexam.simplex.duality import Partner, dual_of


def tell(problem: Problem, x: Vector, found: Partner, style: Style) -> list[Block]:
    return [
        _feasibility(problem, x, found, style),
        Keep((style.paragraph("complementary-slackness.dual"), *dual_statement(problem, style).blocks)),
        *dual_convention(problem, style),
        _equations(problem, x, found, style),
        *_remaining(problem, found, style),
        Boxed((prose(_verdict(problem, x, found, style)),)),
    ]


def faults(problem: Problem, found: Partner, style: Style) -> Text:
    """The conditions of the dual that y breaks."""
    dual, own = dual_of(problem), DualSymbols(problem, style).own
    signs = [ranges([own[i]], [dual.bounds[i]])[0] for i in found.wrong_signs]
    rows = [inequality(dual.constraints[j], own) for j in found.wrong_rows]
    return style.listing(map(Math, [*signs, *rows]))


def _feasibility(problem: Problem, x: Vector, found: Partner, style: Style) -> Block:
    rows = []
    for i, (a, _, b) in enumerate(problem.constraints):
        state = style.cell(f"complementary-slackness.table.{'tight' if i in found.tight else 'slack'}")
        label = style.cell("complementary-slackness.table.row", number=i + 1)
        rows.append((label, cell(substituted(a, x, b)), state))
    return Keep((style.paragraph("complementary-slackness.feasible"), Table(tuple(rows), "lll")))


def _equations(problem: Problem, x: Vector, found: Partner, style: Style) -> Block:
    symbols = DualSymbols(problem, style)
    sentences = [style.topic("complementary-slackness").once("theorem", y=Math(symbols.letter))]
    if slack := [i for i in range(problem.m) if i not in found.tight]:
        zeros = Math(" = ".join(symbols.own[i] for i in slack) + " = 0")
        sentences.append(style.say("complementary-slackness.zeros", zeros=zeros, **style.numbering(slack)))
    names = style.listing(Math(symbols.primal.own[j]) for j in found.support)
    key = "support" if all(x[j] for j in found.support) else "support_or_free"
    sentences.append(style.say(f"complementary-slackness.{key}", names=names, count=len(found.support)))
    equations = [([problem.matrix[i][j] for i in found.tight], "=", problem.objective[j]) for j in found.support]
    table = system(style, [symbols.own[i] for i in found.tight], equations).blocks
    result = style.paragraph("complementary-slackness.solved", point=symbols.at(found.y))
    return Keep((prose(*sentences), *table, result))


def _remaining(problem: Problem, found: Partner, style: Style) -> list[Block]:
    """Every condition that the equations did not enforce, whether or not an earlier one has failed."""
    dual, own, y = dual_of(problem), DualSymbols(problem, style).own, found.y

    def line(condition: str, value: str, fails: bool) -> tuple[Cell, ...]:
        verdict = style.cell(f"complementary-slackness.table.{'fails' if fails else 'holds'}")
        return Cell((Math(condition), ":")), cell(value), verdict

    rows = [
        line(ranges([own[i]], [dual.bounds[i]])[0], compared(y[i], ZERO), i in found.wrong_signs)
        for i in found.tight
        if dual.bounds[i] != FREE
    ]
    rows += [
        line(inequality(row, own), substituted(row.coefficients, y, row.rhs), j in found.wrong_rows)
        for j, row in enumerate(dual.constraints)
        if j not in found.support
    ]
    if not rows:
        return []
    return [Keep((style.paragraph("complementary-slackness.remaining"), Table(tuple(rows), "lll")))]


def _verdict(problem: Problem, x: Vector, found: Partner, style: Style) -> Text:
    symbols = DualSymbols(problem, style)
    points = {"x": Math(symbols.primal.at(x)), "y": symbols.at(found.y)}
    if not found.is_feasible:
        return style.say("complementary-slackness.result.no", faults=faults(problem, found, style), **points)
    value = equals(f"{symbols.primal.objective} = {symbols.objective}", problem.value(x))
    return style.say("complementary-slackness.result.yes", value=value, **points)
