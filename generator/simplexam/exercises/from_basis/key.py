"""How a tableau follows from its basis: all of it through B⁻¹, or blank by blank."""

from collections.abc import Sequence

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Keep, Paragraph, Table, cell, formula, listed
from simplexam.document.text import Math, convention
from simplexam.exercises.from_basis.solve import Deduction, inversion
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.layouts.letters import Lettered
from simplexam.explain.layouts.tables import index_of
from simplexam.explain.statement import ranges, system
from simplexam.explain.style import prose
from simplexam.model.errors import verify
from simplexam.model.numbers import dot, finite
from simplexam.simplex.basis import Position, entry, standing
from simplexam.simplex.factors import basis_matrix, transposed
from simplexam.simplex.tableau import Tableau

LETTERS = (r"\alpha", r"\beta", r"\gamma", r"\delta", r"\varepsilon", r"\lambda", r"\mu")


def letters(blanks: Sequence[Position]) -> dict[Position, str]:
    return dict(zip(blanks, LETTERS, strict=False))


def problem_with(lettered: Lettered) -> list[Block]:
    """A problem of ≤ rows, with letters."""
    view = lettered.view
    problem, style = view.form.problem, view.style

    def left(i: int | None) -> list[Cell]:
        return lettered.sum([Position(i, j, "problem") for j in range(problem.n)], leading=True)

    goal = [style.cell(f"problem.{problem.sense}"), cell(rf"\quad {view.stated_objective} = {{}}")]
    lines = [(*goal, *left(None), Cell(), Cell())]
    for i in range(problem.m):
        right = cell(lettered.number(Position(i, None, "problem")))
        lines.append((Cell() if i else style.cell("problem.subject_to"), Cell(), *left(i), cell(r"{} \le {}"), right))
    table = Table(tuple(lines), "lrr" + "cr" * problem.n, tight=True)
    return [table, listed(*ranges(view.symbols.own, problem.bounds))]


def through_inverse(view: GivenView, tableau: Tableau) -> list[Block]:
    form, size = view.form, len(tableau.basis)
    y, c_b, inverted = view.y + r"^{\top}", view.c + r"^{\top}_B", view.symbols.matrix + "^{-1}"
    stages = inversion(basis_matrix(form, tableau))
    inverse = tuple(row[size:] for row in stages[-1])
    verify(inverse == tableau.inverse(form), "elimination gives the inverse that the tableau holds")
    costs = [view.as_objective(form.costs[j]) for j in tableau.basis]
    prices = [dot(costs, column) for column in transposed(inverse)]
    constant = maths.linear([(1, f"{c_b} x_B"), (view.constant, "")])
    value = maths.products(costs, [finite(x) for x in tableau.rhs])
    values = listed(
        f"x_B = {inverted} b = {maths.matrix(inverse)} {maths.column(form.rhs)} = {maths.column(tableau.rhs)}",
        f"{y} = {c_b} {inverted} = {maths.row(costs)}\\, {inverted} = {maths.row(prices)}",
        f"{view.objective} = {constant} = {value}{constant.removeprefix(f'{c_b} x_B')} = "
        + maths.number(view.value(tableau)),
    )
    rule = view.difference(f"{y} a_j", f"{view.c}_j")
    columns: list[Block] = []
    for j in tableau.non_basic():
        worth = maths.products(prices, form.column(j))
        total = view.worked_difference(worth, view.cost(j), lambda tex: rf"\left({tex}\right)")
        image = f"{inverted} {maths.column(form.column(j))} = {maths.column(tableau.column(j))}"
        reduced = f"{view.reduced_name(index_of(view, j))} = {total} = {maths.number(view.reduced(tableau, j))}"
        columns.append(listed(rf"{view.names[j]}{{:}} \quad {image}", reduced))
    # The space after an arrow matches that between two parts of a formula.
    first, *later = (maths.augmented(stage, size) for stage in stages)
    basis = view.listing(tableau.basis)
    return [
        _equations(view),
        Keep((prose(view.tell("invert", basis=basis)), formula(first, *(rf"\to \qquad {stage}" for stage in later)))),
        Keep((prose(view.tell("values")), values)),
        Keep((prose(view.tell("columns", rule=Math(f"{view.reduced_name()} = {rule}"))), columns[0])),
        *columns[1:],
    ]


def deductions(
    view: GivenView, tableau: Tableau, blanks: Sequence[Position], chain: Sequence[Deduction]
) -> list[Block]:
    """Each blank from its identity. The identities are in z_j − c_j and +z of the objective that the page optimises."""
    names, say = letters(blanks), view.tell
    y, c_b = (view.row_label(name) for name in (view.y + r"^{\top}", view.c + r"^{\top}_B"))
    plain = Math(f"{view.worth_name()} - {view.c}_j")
    prices = Math(f"{y} = {c_b} {view.symbols.matrix}^{{-1}}")
    notes = [say("laws.negated", stated=Math(view.stated_objective))] if view.negated else []
    laws = [say("laws.intro", prices=prices, difference=plain)]
    if view.writing == "tableau" and view.row_is_negated:
        laws.append(say("laws.row", costs=Math(view.reduced_name())))
    if view.corner_is_negated:
        laws.append(say("laws.corner"))
    blocks: list[Block] = [prose(*notes, convention(f"laws.{view.scope}", *laws), say("laws.pick"))]
    for sought, _, (law, left, products, cost) in chain:

        def written(at: Position, *, first: bool = False, sought: Position = sought) -> str:
            sign = view.as_objective(1) if at.row is None else 1
            if at != sought:
                return (maths.number if first else maths.factor)(entry(view.form, tableau, at) * sign)
            turned = f"-{names[at]}" if first else f"(-{names[at]})"
            return names[at] if sign == view.printed_sign(at) else turned

        terms = [rf"{written(a, first=not k)} \cdot {written(b)}" for k, (a, b) in enumerate(products)]
        equation = f"{written(left, first=True)} = " + " + ".join(terms) + (f" - {written(cost)}" if cost else "")
        result = rf"\Rightarrow \quad {names[sought]} = {maths.number(view.printed(tableau, sought))}"
        side = "right" if left.column is None else "column"
        reason = view.tell(
            f"laws.{law}.{side}", row=(left.row or 0) + 1, name=view.name(left.column or 0), difference=plain
        )
        blocks.append(Keep((prose(reason), formula(equation, result))))
    return [*blocks, prose(view.tell("laws.unique"))]


def verdict(view: GivenView, tableau: Tableau) -> Paragraph:
    found = standing(tableau)
    negative = [tableau.basis[i] for i in tableau.infeasible_rows()]
    culprit = [*negative, *tableau.improving_columns(), 0][0]
    return prose(
        view.tell(f"verdict.{found}", name=view.name(culprit)),
        view.tell("verdict.solution", point=view.solution(tableau), value=view.worth(tableau)),
    )


def _equations(view: GivenView) -> Block:
    form = view.form
    sentences = [view.tell("equations")]
    if any(origin.sign < 0 for origin in form.origins):
        sentences.append(view.tell("turned"))
    if view.negated:
        sentences.append(view.tell("laws.negated", stated=Math(view.stated_objective)))
    rows = [([row[j] for j in view.columns], "=", rhs) for row, rhs in zip(form.matrix, form.rhs, strict=True)]
    goal = (view.sense, view.objective, [view.cost(j) for j in view.columns], view.constant)
    return Keep((prose(*sentences), system(view.style, [view.names[j] for j in view.columns], rows, (), goal)))
