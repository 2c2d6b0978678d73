"""A variable or a constraint added to a solved problem."""

from __future__ import annotations

from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, listed
from simplexam.document.text import Math, Text
from simplexam.engine.ranging import NewVariable
from simplexam.engine.tableau import Tableau
from simplexam.engine.trace import Trace
from simplexam.explain import reasons, tables
from simplexam.explain.duals import DualSymbols, substituted
from simplexam.explain.frame import Frame
from simplexam.explain.layouts import Layout
from simplexam.explain.symbols import Symbols
from simplexam.explain.tables import Marks
from simplexam.explain.voice import Voice, prose


def letters(trace: Trace, voice: Voice) -> dict[str, Math]:
    """The new variable, its column and its cost. The next index would be a slack's, so it gets 0."""
    index = r"\ast" if maths.indexed("x", 0) in Symbols(trace.problem, voice.notation).own else "0"
    return {letter: Math(maths.indexed(letter, index)) for letter in "xac"}


def idle_costs(trace: Trace, new: NewVariable, voice: Voice) -> Math:
    """The costs at which the basis stays optimal."""
    worth = new.worth(trace)
    ends: tuple[Fraction | None, Fraction | None] = (None, worth) if trace.problem.sense == "max" else (worth, None)
    return Math(rf"{letters(trace, voice)['c'].tex} \in {voice.interval(*ends)}")


def variable_verdict(trace: Trace, new: NewVariable, voice: Voice) -> Text:
    key = "enters" if new.enters(trace) else "stays"
    return voice.say(f"sensitivity.result.{key}", costs=idle_costs(trace, new, voice), **letters(trace, voice))


def variable(trace: Trace, new: NewVariable, voice: Voice, lead: Text) -> list[Block]:
    frame, names, worth = Frame(trace, voice), letters(trace, voice), new.worth(trace)
    product = rf"{DualSymbols(trace.problem, voice).letter}^{{\top}} {names['a'].tex}"
    sign = trace.problem.sign * frame.sign * frame.row_sign
    left, right = (worth, new.cost) if sign > 0 else (new.cost, worth)
    return [
        prose(
            lead,
            voice.say(
                "sensitivity.variable.price",
                worth=Math(f"{product} = {maths.products(trace.optimum.duals, new.column)} = {maths.number(worth)}"),
                reduced=Math(f"{maths.number(left)} - {maths.factor(right)} = {maths.number(left - right)}"),
                x=names["x"],
            ),
            voice.say(f"sensitivity.variable.{'enters' if new.enters(trace) else 'stays'}.{frame.improving}"),
            voice.say(f"sensitivity.variable.limit.{trace.problem.sense}", worth=worth, c=names["c"]),
        )
    ]


def constraint(trace: Trace, after: Trace, voice: Voice, lead: Text) -> list[Block]:
    """`after` is the dual method on the problem with one more row."""
    frame, cut, x = Frame(after, voice), after.problem.constraints[-1], trace.optimum.x
    a, _, b = cut if cut.relation == "<=" else cut.negated()
    slack = frame.names[after.phases[0].first.basis[-1]]
    terms = list(zip(a, frame.symbols.own, strict=True))
    equation = f"{maths.linear([*terms, (1, slack)])} = {maths.number(b)}"
    if frame.writing == "dictionary":
        equation = f"{slack} = {maths.linear([(b, ''), *((-entry, name) for entry, name in terms)])}"
    breach = substituted(cut.coefficients, x, cut.rhs)
    turned = cut.relation == ">=" and frame.writing == "tableau"
    sentences = [
        lead,
        voice.say("sensitivity.constraint.broken", breach=Math(breach)),
        voice.say(
            f"sensitivity.constraint.{'turned' if turned else 'slack'}", equation=Math(equation), name=Math(slack)
        ),
        voice.say(f"sensitivity.constraint.substitute.{frame.writing}"),
    ]
    first = after.phases[0].first
    used = [i for i, j in enumerate(first.basis) if j < len(a) and a[j]]
    result = voice.say(f"sensitivity.constraint.row.{frame.writing}", row=Math(_new_row(frame, first)))
    blocks: list[Block] = [
        Keep((prose(*sentences), listed(*(_solved_for(frame, first, i) for i in used))))
        if used
        else prose(*sentences[:-1]),
        prose(result, frame.say("legend.ratios.dual"), *Layout().procedure(frame)),
    ]
    for step in after.steps:
        choices = prose(*reasons.first_choice(frame, step), *reasons.second_choice(frame, step))
        blocks.append(Keep((choices, tables.show(frame, step.before, Marks.of(step)))))
    return [*blocks, Keep((prose(*reasons.ending(frame)), tables.show(frame, after.last)))]


def new_optimum(after: Trace, voice: Voice) -> dict[str, Math]:
    symbols, optimum = Symbols(after.problem, voice.notation), after.optimum
    return {"point": Math(symbols.at(optimum.x)), "value": Math(f"{symbols.objective} = {maths.number(optimum.value)}")}


def _solved_for(frame: Frame, tableau: Tableau, row: int) -> str:
    """A row as the value of its basic variable."""
    others = [(-tableau.rows[row][j], frame.names[j]) for j in tableau.non_basic()]
    return f"{frame.names[tableau.basis[row]]} = {maths.linear([(tableau.rhs[row], ''), *others])}"


def _new_row(frame: Frame, tableau: Tableau) -> str:
    if frame.writing == "dictionary":
        return _solved_for(frame, tableau, -1)
    left = maths.linear((tableau.rows[-1][j], frame.names[j]) for j in frame.columns)
    return f"{left} = {maths.number(tableau.rhs[-1])}"
