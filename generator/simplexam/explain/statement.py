"""A problem or its dual on the page, aligned by its signs; and a single constraint in a line of text."""

from collections.abc import Sequence
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Keep, Mark, Paragraph, Table, cell, listed
from simplexam.document.text import Math, Text, joined
from simplexam.explain.style import Style
from simplexam.explain.symbols import DualSymbols, Symbols
from simplexam.model.numbers import ONE, ZERO, Number, Vector, dot, magnitude
from simplexam.model.problem import NON_POSITIVE, Bound, Constraint, Problem
from simplexam.simplex.duality import dual_of

Equation = tuple[Sequence[Number], str, Number]


def statement(problem: Problem, style: Style, names: Sequence[str] | None = None, objective: str | None = None) -> Keep:
    """The problem as stated. `names` and `objective` are TeX, for a problem in other letters, such as a dual."""
    symbols = Symbols(problem, style.notation)
    names = names or symbols.own
    goal = (problem.sense, objective or symbols.objective, problem.objective, problem.constant)
    return system(style, names, problem.constraints, ranges(names, problem.bounds, problem.integer), goal)


def dual_statement(problem: Problem, style: Style) -> Keep:
    symbols = DualSymbols(problem, style)
    return statement(dual_of(problem), style, symbols.own, symbols.objective)


def dual_convention(problem: Problem, style: Style) -> list[Block]:
    """For the marker: some courses turn a row round first, to keep its dual variable non-negative."""
    turned = NON_POSITIVE in dual_of(problem).bounds
    return [Paragraph(style.topic("dual.make").once("convention"), small=True)] if turned else []


def system(
    style: Style,
    names: Sequence[str],
    rows: Sequence[Equation],
    signs: Sequence[str] = (),
    goal: tuple[str, str, Sequence[Number], Fraction] | None = None,
) -> Keep:
    """Rows under one another. `goal` is the sense, the objective's name, its coefficients and its constant."""
    lines = []
    if goal:
        sense, name, costs, constant = goal
        tail = [cell("{}-{}" if constant < 0 else "{}+{}"), cell(maths.number(abs(constant)))] if constant else []
        head = [style.cell(f"problem.{sense}"), cell(rf"\quad {name} = {{}}")]
        cells = terms(costs, names)
        end = 1 + max(k for k, one in enumerate(cells) if one.text)
        lines.append((*head, *cells[:end], *(tail or [Cell(), Cell()]), *cells[end:]))
    for i, (coefficients, relation, rhs) in enumerate(rows):
        head = [style.cell("problem.subject_to") if i == 0 else Cell(), Cell()] if goal else []
        sides = [cell(f"{{}} {maths.RELATIONS[relation]} {{}}"), cell(maths.number(rhs))]
        lines.append((*head, *terms(coefficients, names), *sides))
    align = ("lr" if goal else "") + "r" + "cr" * max(len(names), 1)
    blocks: list[Block] = [Table(tuple(lines), align, tight=True)] if lines else []
    if signs:
        blocks.append(listed(*signs))
    return Keep(tuple(blocks))


def terms(
    coefficients: Sequence[Number], names: Sequence[str], *, leading: bool = True, marks: Sequence[Mark] = ()
) -> list[Cell]:
    """A sum as cells: sign, term, sign, term… A `leading` sum has no first sign cell, and no plus in front."""
    cells: list[Cell] = []
    first = leading
    for j, (coefficient, name) in enumerate(zip(coefficients, names, strict=True)):
        sign, term = "", ""
        if coefficient:
            sign, term = "{}-{}" if coefficient < 0 else "{}+{}", maths.term(magnitude(coefficient), name)
            if first:
                sign, term, first = "", "-" * (coefficient < 0) + term, False
        cells += [cell(sign), cell(term, marks[j] if marks else "plain")]
    if first:
        cells[-1:] = [cell("0")] if cells else [Cell(), cell("0")]
    return cells[1:] if leading else cells


def ranges(names: Sequence[str], bounds: Sequence[Bound], integer: Sequence[int] = ()) -> list[str]:
    """The variables' ranges; those that share a sign condition are listed together."""
    groups: dict[Bound | int, list[int]] = {}
    binary = [j for j in integer if bounds[j] == Bound(ZERO, ONE)]
    whole = [j for j in integer if j not in binary]
    for j, bound in enumerate(bounds):
        shared = bound in ((ZERO, None), (None, ZERO), (None, None))
        if j not in binary and not (j in whole and bound == (None, None)):
            groups.setdefault(bound if shared else j, []).append(j)
    parts = []
    for members in groups.values():
        low, high = bounds[members[0]]
        listed = r",\, ".join(names[j] for j in members)
        if low is None:
            parts.append(listed + (r" \in \mathbb{R}" if high is None else rf" \le {maths.number(high)}"))
        elif high is None or low == high:
            parts.append(listed + (r" \ge " if high is None else " = ") + maths.number(low))
        else:
            parts.append(rf"{maths.number(low)} \le {listed} \le {maths.number(high)}")
    for members, domain in ((whole, r"\mathbb{Z}"), (binary, r"\{0, 1\}")):
        if members:
            parts.append(r",\, ".join(names[j] for j in members) + rf" \in {domain}")
    return parts


def objective_of(problem: Problem, names: Sequence[str]) -> str:
    return maths.linear([*zip(problem.objective, names, strict=True), (problem.constant, "")])


def in_a_line(problem: Problem, names: Sequence[str]) -> Text:
    """The whole problem as running text."""
    goal, rows = objective_of(problem, names), [inequality(row, names) for row in problem.constraints]
    signs = ranges(names, problem.bounds, problem.integer)
    return joined("; ", map(Math, [rf"\{problem.sense}\; {goal}", *rows, *signs]))


def inequality(row: Constraint, names: Sequence[str]) -> str:
    """A constraint in a line of text."""
    left = maths.linear(zip(row.coefficients, names, strict=True))
    return f"{left} {maths.RELATIONS[row.relation]} {maths.number(row.rhs)}"


def compared(left: Fraction, right: Fraction) -> str:
    """A number, and how it compares with another if they differ."""
    return maths.number(left) + ("" if left == right else f" {'<' if left < right else '>'} {maths.number(right)}")


def substituted(coefficients: Vector, point: Vector, rhs: Fraction = ZERO) -> str:
    """A left side worked out at a point, and compared with the right side."""
    return f"{maths.products(coefficients, point)} = {compared(dot(coefficients, point), rhs)}"
