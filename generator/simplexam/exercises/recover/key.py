"""The key: the pivots back to the slack basis, the problem that it shows, and the way to a target value."""

from collections.abc import Sequence
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, Table, listed
from simplexam.document.text import Math, bold
from simplexam.exercises.recover.solve import Increase, prices
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.layouts import tables
from simplexam.explain.layouts.fitting import fitted
from simplexam.explain.layouts.tableau import Layout
from simplexam.explain.layouts.tables import UNMARKED, Marks
from simplexam.explain.statement import objective_of, statement, system
from simplexam.explain.style import prose
from simplexam.explain.symbols import equals
from simplexam.model.numbers import unit
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import SimplexStep


def shown(view: GivenView, tableau: Tableau, marks: Marks = UNMARKED) -> Table:
    """Without the costs that some notations put in the margin: they are what the student is to find."""
    return tables.show(view, tableau, marks, costs=False)


def recovery(view: GivenView, steps: Sequence[SimplexStep]) -> list[Block]:
    blocks: list[Block] = [prose(view.tell.once("plan"), view.tell.once("any_order"), *Layout().procedure(view))]
    for number, step in enumerate(steps, 1):
        names = {"enters": view.name(step.column), "leaves": view.name(step.leaving)}
        element = step.before.column(step.column)[step.before.basis.index(step.leaving)]
        lead = prose(bold(view.title(number)), view.tell("step", **names, element=element))
        blocks.append(Keep((lead, *fitted(shown(view, step.before, Marks.of(step))))))
    problem = view.form.problem
    arrived = prose(bold(view.title(len(steps) + 1)), view.tell("arrived"))
    equations = [((*a, *unit(i, problem.m)), "=", b) for i, (a, _, b) in enumerate(problem.constraints)]
    goal = Math(f"{view.stated_objective} = {objective_of(problem, view.symbols.own)}")
    sign = view.tell("opposite") if view.as_reduced(problem.sign) > 0 else view.tell("same")
    return [
        *blocks,
        Keep((arrived, shown(view, steps[-1].after))),
        Keep(
            (
                prose(bold(view.tell("back")), view.tell("equations")),
                *system(view.style, [view.names[j] for j in view.columns], equations).blocks,
            )
        ),
        prose(view.tell("objective", goal=goal, stated=Math(view.stated_objective), how=sign), view.tell("slacks")),
    ]


def to_the_target(view: GivenView, target: Fraction, found: Increase) -> list[Block]:
    trace, problem, y = view.trace, view.form.problem, prices(view.trace)
    last, gap = trace.last, abs(target - trace.optimum.value)
    amount = Math(f"{view.style.quotient(gap, y[found.row])} = {maths.number(found.amount)}")
    slack, size = problem.n + found.row, maths.number(found.amount)
    values = [
        rf"{view.names[j]} = {maths.number(b)} {'-' if a < 0 else '+'} {maths.number(abs(a))} \cdot {size}"
        f" = {maths.number(found.x[j])}"
        for j, b, a in zip(last.basis, last.rhs, last.column(slack), strict=True)
    ]
    rates = view.style.listing(Math(maths.number(price)) for price in y)
    choice = view.tell("target.choice", now=view.worth(last), gap=gap, number=found.row + 1, amount=amount)
    return [
        prose(view.tell("target.prices", prices=rates), choice),
        Keep((prose(view.tell("target.column", name=view.name(slack))), listed(*values))),
        prose(view.tell("target.feasible")),
    ]


def box(view: GivenView, target: Fraction | None, found: Increase | None) -> Boxed:
    problem = view.form.problem
    blocks = [prose(view.tell("result")), *statement(problem, view.style).blocks]
    if found and target is not None:
        point, value = Math(view.symbols.at(found.x[: problem.n])), equals(view.stated_objective, target)
        blocks.append(
            prose(view.tell("target.result", number=found.row + 1, amount=found.amount, point=point, value=value))
        )
    return Boxed(tuple(blocks))
