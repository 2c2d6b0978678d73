"""The worked key by tableaux: the run for one t, the parameter's row or column, and each critical value."""

from collections.abc import Iterator
from typing import NamedTuple

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, Paragraph, formula
from simplexam.document.text import Math, Text, bold
from simplexam.exercises.parametric import summary
from simplexam.exercises.parametric.display import WithParameter
from simplexam.exercises.parametric.pieces import ParameterPiece, margin, root, slopes_of, where_non_negative
from simplexam.exercises.parametric.solve import UP, CriticalValue, Sweep, conditions, point_of, row_slopes, weights
from simplexam.explain import reasons
from simplexam.explain.conclusion import infeasibility
from simplexam.explain.layouts.tableau import Layout
from simplexam.explain.layouts.tables import Marks
from simplexam.explain.legend import introduction
from simplexam.explain.preparation import to_equations
from simplexam.explain.style import prose
from simplexam.explain.view import PhaseView
from simplexam.explain.worked_solution import plain_stages
from simplexam.model.numbers import Number, dot, split, with_m
from simplexam.model.problem import FREE
from simplexam.simplex.certificates import Farkas, Ray
from simplexam.simplex.tableau import Tableau


class TableauVisit(NamedTuple):
    """A tableau with t, its number in the key, and how it is left. The first is shown `again` to go downwards."""

    tableau: Tableau
    number: int
    crossing: CriticalValue | None
    again: bool = False


def visits(sweep: Sweep) -> list[TableauVisit]:
    if sweep.first is None:
        return []
    number = first = len(sweep.trace.tableaux) + 1
    found = [TableauVisit(sweep.first, first, None)]
    for crossing in sweep.crossings:
        if crossing.before is found[-1].tableau and not found[-1].crossing:
            found[-1] = found[-1]._replace(crossing=crossing)
        else:
            found.append(TableauVisit(sweep.first, first, crossing, again=True))
        if crossing.step:
            found.append(TableauVisit(crossing.step.after, number := number + 1, None))
    return found


def tell(sweep: Sweep, page: WithParameter) -> list[Block]:
    view, say = PhaseView(sweep.trace, page.style), page.say
    blocks: list[Block] = []
    if sweep.endless:
        gain = dot(page.posed.base.objective, sweep.endless)
        blocks.append(prose(say("endless", direction=Math(maths.row(sweep.endless)), gain=gain)))
    if sweep.start != page.posed.origin:
        blocks.append(prose(say("moved", origin=page.posed.origin, value=sweep.start)))
    blocks += [_opened(say("title.start", value=sweep.start), to_equations(view)), *_start(view)]
    if sweep.first is None:
        first, *others = (prose(*_no_optimum(sweep, piece, page)) for piece in sweep.found)
        blocks += [_opened(say("title.others"), first), *others]
    else:
        derivation, legend = _extension(sweep, sweep.first, view, page)
        blocks += [_opened(say("title.others"), derivation), legend]
        blocks += (_stage(sweep, visit, view, page) for visit in visits(sweep))
    return [*blocks, *summary.ending(sweep, page)]


def _opened(title: Text, block: Block) -> Block:
    """With a title in bold before its first sentence."""
    if isinstance(block, Keep):
        return Keep((_opened(title, block.blocks[0]), *block.blocks[1:]))
    assert isinstance(block, Paragraph)
    return prose(bold(title), block.text)


def _start(whole: PhaseView) -> Iterator[Block]:
    """An ordinary run, which does not look for other optima."""
    trace, style, number = whole.trace, whole.style, 1
    for position, phase in enumerate(trace.phases):
        view = PhaseView(trace, style, phase)
        if trace.phases[0].goal == "feasibility":
            yield style.heading("simplex.phase.second_title" if position else "simplex.phase.first_title")
        yield from introduction(view, Layout(), first=not position)
        yield from plain_stages(view, number)
        number += len(phase.tableaux)


def _extension(sweep: Sweep, first: Tableau, view: PhaseView, page: WithParameter) -> list[Block]:
    """Where the parameter's row or column comes from, and how to read and transform it."""
    posed, form = sweep.worked, view.form
    say = view.style.topic("parametric.extend", posed.moving, view.writing, t=Math(page.t), z=Math(view.objective))
    legend = [say.once("legend", posed.moving, view.writing, page.t), say.once("why", posed.moving, page.t)]
    if sweep.pivots:
        family = "dual" if posed.moving == "rhs" else "primal"
        if not view.trace.steps or view.dual != (family == "dual"):
            legend.append(view.say.once(f"legend.ratios.{family}", view.writing))
        legend += [] if view.trace.steps else Layout().procedure(view)
    if posed.moving == "rhs":
        slopes = row_slopes(posed, form)
        inverse = maths.matrix(weights(form, first, i) for i in range(len(first.rows)))
        shown = f"{view.symbols.matrix}^{{-1}} d = {inverse} {maths.column(slopes)} = "
        shown += maths.column(slopes_of(first.rhs))
        lead = say("how", matrix=Math(view.symbols.matrix))
        displayed = [formula(shown)] if first.rows else []
    else:
        turn = view.as_objective(posed.base.sign)
        stated = maths.linear(zip((turn * d for d in posed.slopes), page.symbols.own, strict=True))
        free = [(split(view.slope(first, j))[1], view.names[j]) for j in first.non_basic()]
        priced = maths.linear([(split(view.value(first))[1], ""), *free])
        lead, displayed = say("how"), [formula(stated if stated == priced else f"{stated} = {priced}")]
    shifted = Math(f"a + k ({maths.linear([(1, page.t), (-sweep.start, '')])})")
    back = say("back", value=sweep.start, number=shifted) if sweep.start else ()
    return [Keep((prose(lead), *displayed)), prose(back, *legend)]


def _stage(sweep: Sweep, visit: TableauVisit, view: PhaseView, page: WithParameter) -> Keep:
    tableau, crossing, say = visit.tableau, visit.crossing, page.say
    if visit.again:
        sentences = [bold(say(f"again.{view.writing}", number=visit.number))]
    else:
        point = Math(f"{page.symbols.point} = {page.row(point_of(view.form, tableau))}")
        value = Math(page.number(tableau.value * page.posed.base.sign))
        state = say("state.point", point=point) if sweep.endless else say("state.optimum", point=point, value=value)
        sentences = [bold(view.title(visit.number)), state, _conditions(sweep, tableau, view, page)]
    marks = Marks()
    if crossing:
        j, rhs = crossing.failing[0], page.posed.moving == "rhs"
        marks = Marks(tableau.basis.index(j)) if rhs else Marks(column=j)
        marks = Marks.of(crossing.step) if crossing.step else marks
        sentences += _leaving(crossing, view, page)
    return Keep((prose(*sentences), *page.tableau(view, tableau, marks)))


def _conditions(sweep: Sweep, tableau: Tableau, view: PhaseView, page: WithParameter) -> Text:
    sign = 1 if page.posed.moving == "rhs" else view.as_reduced(1)
    relation = maths.RELATIONS[">=" if sign > 0 else "<="]
    moving = [test for test in conditions(sweep.worked, tableau).values() if split(test)[1]]
    span = page.within(sweep.span_of(tableau))
    if not moving:
        return page.say("conditions.none", span=span)
    listed = page.style.listing(Math(f"{page.number(test * sign)} {relation} 0") for test in moving)
    key = "so" if where_non_negative(moving, FREE) == sweep.span_of(tableau) else "limited"
    return page.say("conditions.some", conditions=listed, so=page.say(f"conditions.{key}", span=span))


def _leaving(crossing: CriticalValue, view: PhaseView, page: WithParameter) -> Iterator[Text]:
    beyond = Math(f"{page.t} {'>' if crossing.way == UP else '<'} {maths.number(crossing.t)}")
    versions = page.posed.moving, view.improving, view.writing, page.posed.base.sense
    say = page.style.topic("parametric.cross", *versions, beyond=beyond, name=view.name(crossing.failing[0]))
    yield say("fails", **view.naming(crossing.failing))
    if crossing.failing[1:]:
        yield say("tie")
    if crossing.step:
        yield say("moves")
        yield from reasons.second_choice(view, crossing.step)
    else:
        yield say("stuck")
        yield say("none")


def _no_optimum(sweep: Sweep, piece: ParameterPiece, page: WithParameter) -> Iterator[Text]:
    """A proof in the problem's own terms, where no tableau carries t."""
    posed, proof, say = sweep.worked, piece.proof, page.say
    if proof is None:
        yield say("proof.only", value=sweep.start)
        return
    size: Number = margin(posed, proof)
    constant, slope = split(size)
    where = say("proof.always")
    if slope:
        where = say("proof.beyond", beyond=Math(f"{page.t} {'>' if slope > 0 else '<'} {maths.number(root(size))}"))
    if isinstance(proof, Ray):
        ray = {"point": Math(maths.row(proof.point)), "direction": Math(maths.row(proof.direction))}
        yield say("proof.ray", gain=Math(page.number(size * posed.base.sign)), where=where, **ray)
    elif not slope:
        # The contradiction is the same for every t.
        yield from (
            block.text for block in infeasibility(posed.base, proof, page.style) if isinstance(block, Paragraph)
        )
        yield say("proof.fixed")
    else:
        yield _contradiction(proof, constant, where, sweep, page)


def _contradiction(proof: Farkas, constant: Number, where: Text, sweep: Sweep, page: WithParameter) -> Text:
    base, y = sweep.worked.base, proof.multipliers
    right = dot(y, base.rhs)
    left = maths.linear((dot(y, base.column(j)), name) for j, name in enumerate(page.symbols.own))
    side = page.number(with_m(right, dot(y, sweep.worked.slopes)))
    total = {"multipliers": Math(maths.row(y)), "inequality": Math(rf"{left} \le {side}")}
    return page.say("proof.sum", floor=constant + right, where=where, **total)
