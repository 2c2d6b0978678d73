"""How a tableau follows from its basis: all of it through B⁻¹, or blank by blank."""

from __future__ import annotations

from collections.abc import Sequence

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, Paragraph, formula, listed
from simplexam.document.text import Math
from simplexam.engine.blanks import Deduction
from simplexam.engine.factors import basis_matrix, transposed
from simplexam.engine.given import Place, entry, inversion, standing
from simplexam.engine.tableau import Tableau
from simplexam.explain.given import Given
from simplexam.explain.statement import system
from simplexam.explain.voice import prose
from simplexam.model.errors import verify
from simplexam.model.numbers import Matrix, dot, finite

LETTERS = (r"\alpha", r"\beta", r"\gamma", r"\delta", r"\varepsilon", r"\lambda", r"\mu")


def letters(blanks: Sequence[Place]) -> dict[Place, str]:
    return dict(zip(blanks, LETTERS, strict=False))


def through_inverse(frame: Given, tableau: Tableau) -> list[Block]:
    form, y, size = frame.form, frame.symbols.dual, len(tableau.basis)
    stages = inversion(basis_matrix(form, tableau))
    inverse = tuple(row[size:] for row in stages[-1])
    verify(inverse == tableau.inverse(form), "elimination gives the inverse that the tableau holds")
    costs = [form.costs[j] * frame.sign for j in tableau.basis]
    prices = [dot(costs, column) for column in transposed(inverse)]
    constant = maths.linear([(1, "c_B x_B"), (frame.constant, "")])
    value = maths.products(costs, [finite(x) for x in tableau.rhs])
    values = listed(
        f"x_B = B^{{-1}} b = {maths.matrix(inverse)} {maths.column(form.rhs)} = {maths.column(tableau.rhs)}",
        f"{y} = c_B B^{{-1}} = {maths.row(costs)}\\, B^{{-1}} = {maths.row(prices)}",
        f"{frame.objective} = {constant} = {value}{constant.removeprefix('c_B x_B')} = "
        + maths.number(frame.value(tableau)),
    )
    rule = f"{y}\\, a_j - c_j" if frame.row_sign > 0 else f"c_j - {y}\\, a_j"
    columns: list[Block] = []
    for j in tableau.non_basic():
        worth, cost = maths.products(prices, form.column(j)), frame.cost(j)
        total = (
            f"{worth} - {maths.factor(cost)}" if frame.row_sign > 0 else rf"{maths.number(cost)} - \left({worth}\right)"
        )
        image = f"B^{{-1}} {maths.column(form.column(j))} = {maths.column(tableau.column(j))}"
        reduced = f"{frame.reduced_name(str(j + 1))} = {total} = {maths.number(frame.reduced(tableau, j))}"
        columns.append(listed(rf"{frame.names[j]}{{:}} \quad {image}", reduced))
    first, *later = map(_augmented, stages)
    basis = frame.listing(tableau.basis)
    return [
        _equations(frame),
        Keep((prose(frame.tell("invert", basis=basis)), formula(first, *(rf"\to {stage}" for stage in later)))),
        Keep((prose(frame.tell("values", y=Math(y))), values)),
        Keep((prose(frame.tell("columns", rule=Math(f"{frame.reduced_name()} = {rule}"))), columns[0])),
        *columns[1:],
    ]


def deductions(frame: Given, tableau: Tableau, blanks: Sequence[Place], chain: Sequence[Deduction]) -> list[Block]:
    """Each blank from its identity. The identities are in z_j − c_j and +z of the objective that the page optimises."""
    names, y = letters(blanks), Math(frame.symbols.dual)
    prices = Math(f"{y.tex} = c_B B^{{-1}}" if frame.row_sign > 0 else f"-{y.tex} = -c_B B^{{-1}}")
    notes = [frame.tell("laws.intro", y=y, prices=prices)]
    if frame.negated:
        notes.append(frame.tell("laws.negated", stated=Math(frame.stated_objective)))
    if frame.writing == "tableau" and frame.row_sign < 0:
        notes.append(frame.tell("laws.row"))
    if frame.writing == "tableau" and frame.corner_sign < 0:
        notes.append(frame.tell("laws.corner"))
    blocks: list[Block] = [prose(*notes, frame.tell("laws.pick"))]
    for sought, _, (law, left, products, cost) in chain:

        def written(place: Place, *, first: bool = False, sought: Place = sought) -> str:
            sign = frame.sign if place.row is None else 1
            if place != sought:
                return (maths.number if first else maths.factor)(entry(frame.form, tableau, place) * sign)
            turned = f"-{names[place]}" if first else f"(-{names[place]})"
            return names[place] if sign == frame.printed_sign(place) else turned

        terms = [rf"{written(a, first=not k)} \cdot {written(b)}" for k, (a, b) in enumerate(products)]
        equation = f"{written(left, first=True)} = " + " + ".join(terms) + (f" - {written(cost)}" if cost else "")
        result = rf"\Rightarrow \quad {names[sought]} = {maths.number(frame.printed(tableau, sought))}"
        side = "right" if left.column is None else "column"
        reason = frame.tell(f"laws.{law}.{side}", row=(left.row or 0) + 1, name=frame.name(left.column or 0), y=y)
        blocks.append(Keep((prose(reason), formula(equation, result))))
    return [*blocks, prose(frame.tell("laws.unique"))]


def verdict(frame: Given, tableau: Tableau) -> Paragraph:
    found = standing(tableau)
    negative = [tableau.basis[i] for i in tableau.infeasible_rows()]
    culprit = [*negative, *tableau.improving_columns(), 0][0]
    return prose(
        frame.tell(f"verdict.{found}", name=frame.name(culprit)),
        frame.tell("verdict.solution", point=frame.solution(tableau), value=frame.worth(tableau)),
    )


def _equations(frame: Given) -> Block:
    form = frame.form
    sentences = [frame.tell("equations")]
    if any(origin.sign < 0 for origin in form.origins):
        sentences.append(frame.tell("turned"))
    if frame.negated:
        sentences.append(frame.tell("laws.negated", stated=Math(frame.stated_objective)))
    rows = [([row[j] for j in frame.columns], "=", rhs) for row, rhs in zip(form.matrix, form.rhs, strict=True)]
    goal = (frame.sense, frame.objective, [frame.cost(j) for j in frame.columns], frame.constant)
    return Keep((prose(*sentences), system(frame.voice, [frame.names[j] for j in frame.columns], rows, (), goal)))


def _augmented(stage: Matrix) -> str:
    size = len(stage)
    return maths.matrix([*row[:size], "|", *row[size:]] for row in stage)
