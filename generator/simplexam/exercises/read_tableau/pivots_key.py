"""The key to `task=pivots`: the ratio tests, the harm of the marked pivot, the rule's choice and what it brings."""

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Table, cell, grid
from simplexam.document.text import Math, Text, bold, joined
from simplexam.exercises.read_tableau.legal import Outlook, Spot, ratio_at
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.layouts import tables
from simplexam.explain.style import prose
from simplexam.explain.symbols import equals
from simplexam.explain.view import PhaseView
from simplexam.simplex import rules
from simplexam.simplex.tableau import Ratio, Tableau


def tell(view: GivenView, marked: Spot, found: Outlook) -> list[Block]:
    tableau, say = found.step.before, view.topic("read-tableau.pivots")
    improving = tableau.improving_columns()
    endless = [j for j in improving if not tableau.ratios(j)]
    lead = prose(
        bold("a)"),
        say("improving", **view.naming(improving)),
        view.say.once("legend.ratios.primal", view.writing),
        say.once("smallest"),
    )
    after = [say("endless", **view.naming(endless))] if endless else []
    summary = say(
        "summary",
        legal=pairs(view, tableau, found.legal),
        fault=view.style.plain(f"read-tableau.pivots.fault.{found.fault}"),
        chosen=pairs(view, tableau, [chosen(found)]),
        next=outcome(view, found),
    )
    return [
        Keep((lead, _tests(view, tableau, found.legal))),
        *([prose(*after)] if after else []),
        prose(bold("b)"), _harm(view, tableau, marked, found.fault)),
        prose(bold("c)"), *_choice(view, found)),
        Keep((prose(bold("d)"), *_forecast(view, found)), Boxed((prose(summary),)))),
    ]


def chosen(found: Outlook) -> Spot:
    return Spot(found.step.before.basis.index(found.step.leaving), found.step.column)


def pairs(view: PhaseView, tableau: Tableau, spots: list[Spot] | tuple[Spot, ...]) -> Text:
    """Each as (entering, leaving)."""
    return joined(", ", (Math(maths.row((view.names[j], view.names[tableau.basis[i]]))) for i, j in spots))


def outcome(view: PhaseView, found: Outlook) -> Text:
    value = view.stated_value(found.value * view.form.problem.sign)
    return view.topic("read-tableau.pivots")(f"next.{'degenerate' if found.zeros else 'plain'}", value=value)


def _division(view: PhaseView, tableau: Tableau, ratio: Ratio) -> str:
    return f"{tables.written_ratio(view, tableau, ratio)} = {maths.number(ratio.value)}"


def _tests(view: PhaseView, tableau: Tableau, legal: tuple[Spot, ...]) -> Table:
    """The ratios, laid out like the tableau, with those of the legal pivots framed."""
    columns = tableau.improving_columns()
    ratios = {(r.row, j): _division(view, tableau, r) for j in columns for r in tableau.ratios(j)}
    rows = [[view.style.cell("read-tableau.pivots.corner"), *(cell(view.names[j]) for j in columns)]]
    for i, basic in enumerate(tableau.basis):
        marks = ((ratios.get((i, j)), (i, j) in legal) for j in columns)
        cells = (cell(tex, "pivot" if wins else "plain") if tex else Cell(("–",)) for tex, wins in marks)
        rows.append([cell(view.names[basic]), *cells])
    return grid(rows, "c" * (1 + len(columns)))


def _harm(view: PhaseView, tableau: Tableau, marked: Spot, fault: str) -> Text:
    (i, j), entry = marked, tableau.rows[marked.row][marked.column]
    say, length = view.topic("read-tableau.pivots.harm", enters=view.name(j)), ratio_at(tableau, marked)
    if fault == "column":
        return say(fault, cost=view.reduced(tableau, j), loss=length * tableau.reduced[j])
    if fault == "sign":
        return say(fault, entry=view.as_entry(entry), leaves=view.name(tableau.basis[i]), length=length)
    least = rules.smallest(tableau.ratios(j))[0]
    fall = rf"{maths.number(least.distance)} - {maths.number(least.rate)} \cdot {maths.number(length)}"
    value = Math(f"{view.names[least.variable]} = {fall} = {maths.number(least.distance - least.rate * length)}")
    return say(fault, length=length, least=least.value, value=value)


def _choice(view: PhaseView, found: Outlook) -> list[Text]:
    step, say = found.step, view.topic("read-tableau.pivots")
    tableau, enters, rule = step.before, view.name(step.column), step.rule.name
    gains = []
    for j in tableau.improving_columns() if rule == "greatest" else ():
        length = rules.smallest(tableau.ratios(j))[0].value
        product = rf"{maths.number(tableau.gain(j))} \cdot {maths.number(length)}"
        gains.append(say("gain", product=equals(product, tableau.gain(j) * length), name=view.name(j)))
    cost, listed = view.reduced(tableau, step.column), view.style.listing(gains) if gains else ()
    ties = "row" if step.rule.ties == "row" and rule != "bland" else "index"
    return [
        say("rivals", names=view.listing(step.rivals)) if len(step.rivals) > 1 else (),
        say(f"enters.{rule}", name=enters, cost=cost, gains=listed),
        say(
            f"leaves.{ties if len(step.tied) > 1 else 'only'}",
            name=view.name(step.leaving),
            names=view.listing(step.tied),
        ),
    ]


def _forecast(view: PhaseView, found: Outlook) -> list[Text]:
    step, say = found.step, view.topic("read-tableau.pivots")
    tableau, length = step.before, maths.number(found.length)
    change = rf"{'+' if view.sense == 'max' else '-'} {maths.number(tableau.gain(step.column))} \cdot {length}"
    before, after = maths.number(view.value(tableau)), maths.number(view.as_objective(found.value))
    others = [
        Math(
            rf"{view.names[j]} = {maths.number(b)} {'+' if a < 0 else '-'} {maths.number(abs(a))} \cdot {length}"
            f" = {maths.number(b - a * found.length)}"
        )
        for j, b, a in zip(tableau.basis, tableau.rhs, tableau.column(step.column), strict=True)
        if j != step.leaving
    ]
    values = view.style.listing([Math(f"{view.names[step.column]} = {length}"), *others])
    return [
        say("value", length=found.length, value=Math(f"{view.objective} = {before} {change} = {after}")),
        say("basic", values=values),
        say("zeros", **view.naming(found.zeros)) if found.zeros else say("no_zeros"),
    ]
