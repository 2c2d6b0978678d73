"""A variable, a constraint or new right-hand sides for a solved problem, and the pivots that follow."""

from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, formula, listed
from simplexam.document.text import Math, Text
from simplexam.exercises.sensitivity import key_ranges
from simplexam.exercises.sensitivity.solve import NewVariable, inverse
from simplexam.explain import all_optima, legend, reasons
from simplexam.explain.added_row import last_row, solved_for
from simplexam.explain.layouts import tables
from simplexam.explain.layouts.tableau import Layout
from simplexam.explain.layouts.tables import Marks
from simplexam.explain.phase import ending
from simplexam.explain.statement import substituted
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, Symbols, equals
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import Number, Vector, matrix_times
from simplexam.simplex.trace import Trace


def letters(trace: Trace, style: Style) -> dict[str, Math]:
    """The new variable, its column and its cost. The next index would be a slack's, so it gets 0."""
    is_taken = maths.indexed("x", 0) in Symbols(trace.problem, style.notation).own
    index = r"\ast" if is_taken or trace.settings.method == "auxiliary" else "0"
    return {letter: Math(maths.indexed(letter, index)) for letter in "xac"}


class WiderSymbols(Symbols):
    """The letters of a problem, with the new variable before its own."""

    def __init__(self, trace: Trace, style: Style) -> None:
        super().__init__(trace.problem, style.notation)
        self.own = (letters(trace, style)["x"].tex, *self.own)

    @property
    def point(self) -> str:
        return maths.row(self.own)


def wider_view(trace: Trace, after: Trace, style: Style) -> PhaseView:
    """`after` has one more variable than `trace`. All the others keep their names."""
    view, before = PhaseView(after, style), PhaseView(trace, style)
    view.symbols = WiderSymbols(trace, style)
    view.names = (view.symbols.own[0], *before.names[: len(view.columns) - 1], *view.names[len(view.columns) :])
    return view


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


def entering(trace: Trace, view: PhaseView, *, every: bool) -> list[Block]:
    """The new column and the primal method. `view` is of the wider problem; `every` asks for all its optima."""
    say, names = view.topic("sensitivity.variable"), letters(trace, view.style)
    column = _times_inverse(trace, view, names["a"].tex, view.trace.problem.column(0), view.phase.first.column(0))
    rules = key_ranges.inverse_rules(PhaseView(trace, view.style))
    blocks = [Keep((prose(*rules, say("column", **names)), formula(column))), *_pivots(view, say("append", **names))]
    return blocks + (all_optima.argument(view, view.style.say("result.all.title"), say("place")) if every else [])


def right_sides(trace: Trace, after: Trace, style: Style, lead: Text) -> list[Block]:
    """`after` starts from the last basis of `trace`, with other right-hand sides."""
    view, first, b = PhaseView(after, style), after.phases[0].first, after.problem.rhs
    say, y = view.topic("sensitivity.new_rhs"), trace.optimum.duals
    values = f"{maths.column(view.names[j] for j in first.basis)} = {_times_inverse(trace, view, 'b', b, first.rhs)}"
    constant = maths.plus(trace.problem.constant)
    priced = rf"{DualSymbols(trace.problem, style).letter}^{{\top}} b{constant} = {maths.products(y, b)}{constant}"
    value = say("value", value=equals(f"{view.stated_objective} = {priced}", first.value * trace.problem.sign))
    opening = Keep((prose(lead, *key_ranges.inverse_rules(view), say("values")), formula(values)))
    if not after.steps:
        return [opening, prose(value, say("feasible"))]
    return [opening, *_pivots(view, value, say("infeasible"))]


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
    used = [solved_for(view, first, i) for i, j in enumerate(first.basis) if j < len(a) and a[j]]
    opening = Keep((prose(*sentences, say("substitute")), listed(*used))) if used else prose(*sentences)
    return [opening, *_pivots(view, say("row", row=Math(last_row(view, first))))]


def _times_inverse(trace: Trace, view: PhaseView, name: str, given: Vector, found: tuple[Number, ...]) -> str:
    """B⁻¹a, written out."""
    matrix = inverse(trace)
    verify(matrix_times(matrix, given) == found, "B⁻¹ gives the column of the tableau")
    product = f"{maths.matrix(matrix)} {maths.column(given)}"
    return f"{view.symbols.matrix}^{{-1}} {name} = {product} = {maths.column(found)}"


def _pivots(view: PhaseView, *lead: Text) -> list[Block]:
    after = view.trace
    blocks: list[Block] = [prose(*lead, *legend.ratio_test(view), *Layout().procedure(view))]
    for step in after.steps:
        choices = prose(*reasons.first_choice(view, step), *reasons.second_choice(view, step))
        blocks.append(Keep((choices, tables.show(view, step.before, Marks.of(step)))))
    return [*blocks, Keep((prose(*ending(view)), tables.show(view, after.last)))]


def new_optimum(after: Trace, style: Style) -> dict[str, Math]:
    symbols, optimum = Symbols(after.problem, style.notation), after.optimum
    return {"point": Math(symbols.at(optimum.x)), "value": equals(symbols.objective, optimum.value)}
