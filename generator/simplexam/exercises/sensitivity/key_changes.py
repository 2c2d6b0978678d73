"""A variable or a constraint added to a solved problem."""

from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, listed
from simplexam.document.text import Math, Text
from simplexam.exercises.sensitivity.solve import NewVariable
from simplexam.explain import reasons
from simplexam.explain.layouts import tables
from simplexam.explain.layouts.tableau import Layout
from simplexam.explain.layouts.tables import Marks
from simplexam.explain.statement import substituted
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, Symbols, equals
from simplexam.explain.view import PhaseView
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Trace


def letters(trace: Trace, style: Style) -> dict[str, Math]:
    """The new variable, its column and its cost. The next index would be a slack's, so it gets 0."""
    index = r"\ast" if maths.indexed("x", 0) in Symbols(trace.problem, style.notation).own else "0"
    return {letter: Math(maths.indexed(letter, index)) for letter in "xac"}


def idle_costs(trace: Trace, new: NewVariable, style: Style) -> Math:
    """The costs at which the basis stays optimal."""
    worth = new.worth(trace)
    ends: tuple[Fraction | None, Fraction | None] = (None, worth) if trace.problem.sense == "max" else (worth, None)
    return Math(rf"{letters(trace, style)['c'].tex} \in {style.interval(*ends)}")


def variable_verdict(trace: Trace, new: NewVariable, style: Style) -> Text:
    key = "enters" if new.enters(trace) else "stays"
    return style.say(f"sensitivity.result.{key}", costs=idle_costs(trace, new, style), **letters(trace, style))


def variable(trace: Trace, new: NewVariable, style: Style, lead: Text) -> list[Block]:
    view, names, worth = PhaseView(trace, style), letters(trace, style), new.worth(trace)
    product = rf"{DualSymbols(trace.problem, style).letter}^{{\top}} {names['a'].tex}"
    total = equals(f"{product} = {maths.products(trace.optimum.duals, new.column)}", worth)
    left, right = view.stated_difference(worth, new.cost)
    reduced = equals(f"{maths.number(left)} - {maths.factor(right)}", left - right)
    say = view.topic("sensitivity.variable")
    price = say("price", worth=total, reduced=reduced, x=names["x"])
    limit = say(f"limit.{trace.problem.sense}", worth=worth, c=names["c"])
    return [prose(lead, price, say("enters" if new.enters(trace) else "stays"), limit)]


def constraint(trace: Trace, after: Trace, style: Style, lead: Text) -> list[Block]:
    """`after` is the dual method on the problem with one more row."""
    view, cut, x = PhaseView(after, style), after.problem.constraints[-1], trace.optimum.x
    a, _, b = cut if cut.relation == "<=" else cut.negated()
    slack = view.names[after.phases[0].first.basis[-1]]
    terms = list(zip(a, view.symbols.own, strict=True))
    equation = f"{maths.linear([*terms, (1, slack)])} = {maths.number(b)}"
    if view.writing == "dictionary":
        equation = f"{slack} = {maths.linear([(b, ''), *((-entry, name) for entry, name in terms)])}"
    say, first = view.topic("sensitivity.constraint"), after.phases[0].first
    turned = cut.relation == ">=" and view.writing == "tableau"
    sentences = [
        lead,
        say("broken", breach=Math(substituted(cut.coefficients, x, cut.rhs))),
        say("turned" if turned else "slack", equation=Math(equation), name=Math(slack)),
    ]
    used = [_solved_for(view, first, i) for i, j in enumerate(first.basis) if j < len(a) and a[j]]
    blocks: list[Block] = [
        Keep((prose(*sentences, say("substitute")), listed(*used))) if used else prose(*sentences),
        prose(
            say("row", row=Math(_new_row(view, first))),
            view.say.once("legend.ratios.dual", view.writing),
            *Layout().procedure(view),
        ),
    ]
    for step in after.steps:
        choices = prose(*reasons.first_choice(view, step), *reasons.second_choice(view, step))
        blocks.append(Keep((choices, tables.show(view, step.before, Marks.of(step)))))
    return [*blocks, Keep((prose(*reasons.ending(view)), tables.show(view, after.last)))]


def new_optimum(after: Trace, style: Style) -> dict[str, Math]:
    symbols, optimum = Symbols(after.problem, style.notation), after.optimum
    return {"point": Math(symbols.at(optimum.x)), "value": equals(symbols.objective, optimum.value)}


def _solved_for(view: PhaseView, tableau: Tableau, row: int) -> str:
    """A row as the value of its basic variable."""
    others = [(-tableau.rows[row][j], view.names[j]) for j in tableau.non_basic()]
    return f"{view.names[tableau.basis[row]]} = {maths.linear([(tableau.rhs[row], ''), *others])}"


def _new_row(view: PhaseView, tableau: Tableau) -> str:
    if view.writing == "dictionary":
        return _solved_for(view, tableau, -1)
    left = maths.linear((tableau.rows[-1][j], view.names[j]) for j in view.columns)
    return f"{left} = {maths.number(tableau.rhs[-1])}"
