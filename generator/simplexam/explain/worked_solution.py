"""A whole solution, told from the equations to the boxed conclusion."""

from collections.abc import Iterator, Sequence
from itertools import islice

from simplexam.document.blocks import Block, Boxed, Keep
from simplexam.document.text import bold
from simplexam.explain import all_optima, given_start, read_off
from simplexam.explain.conclusion import conclusion
from simplexam.explain.layouts.lu import Factorised
from simplexam.explain.layouts.revised import ProductForm, Revised
from simplexam.explain.layouts.tableau import Condensed, Layout, Stage
from simplexam.explain.layouts.tables import Marks
from simplexam.explain.legend import introduction
from simplexam.explain.phase import ending, explained, state
from simplexam.explain.preparation import equations, opening, to_equations
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.simplex.optimal_set import alternative_step
from simplexam.simplex.trace import Trace

_LAYOUTS: dict[str, type[Layout]] = {
    "condensed": Condensed,
    "revised": Revised,
    "product-form": ProductForm,
    "lu": Factorised,
}


def layout_of(view: PhaseView) -> Layout:
    return _LAYOUTS.get(view.layout, Layout)()


def tell(trace: Trace, style: Style, *, figures: bool = True, remarks: Sequence[Block] = ()) -> list[Block]:
    """The key to one problem, after its statement. `remarks` end its box."""
    view = PhaseView(trace, style)
    *earlier, last = stages(trace, style)
    reading = read_off.ray_or_proof(view)
    end = [last, prose(*reading)] if reading else [last]
    if figure := plot(trace, style) if figures else []:
        earlier, end = [*earlier, *end, *figure[:-1]], figure[-1:]
    # The box reads the last tableau, so it does not open a page alone.
    box = Boxed((*conclusion(trace, style).blocks, *remarks))
    return [to_equations(view), *given_start.derivation(view), *earlier, Keep((*end, box))]


def beginning(trace: Trace, style: Style, moves: int | None = None) -> list[Block]:
    """A key up to the end of its first phase, or only to the tableau after so many `moves`. It has no box."""
    view = PhaseView(trace, style, trace.phases[0])
    layout, whole = layout_of(view), PhaseView(trace, style)
    blocks = [to_equations(whole), *given_start.derivation(whole)]
    if moves == 0:
        # The equations so far lack x₀.
        own = [equations(view, view.columns)] if view.auxiliary else []
        blocks += [Keep((prose(*opening(view)), *own)), prose(*layout.legend(view))]
    else:
        blocks += introduction(view, layout, first=True)
    for number, stage in enumerate(islice(explained(view, 1), moves), 1):
        blocks += layout.kept(layout.stage(_titled(stage, number)))
    if moves is not None:
        last = view.phase.tableaux[moves]
        stage = _titled(Stage(view, last, Marks(), [state(view, last)], [], []), moves + 1)
        blocks += layout.kept(layout.arrival(stage))
    return blocks


def plot(trace: Trace, style: Style) -> list[Block]:
    """The path through the plane, for a problem in two variables."""
    if trace.problem.n != 2:
        return []
    # The geometry is slow to load, and most keys need none.
    from simplexam.explain.pictures.path import path_plot

    return path_plot(trace, style)


def stages(trace: Trace, style: Style, *, introduced: bool = True) -> Iterator[Block]:
    """Every tableau with its reasons, numbered through both phases. Each phase may be `introduced` by its legend."""
    layout, number = layout_of(PhaseView(trace, style)), 0
    for position, phase in enumerate(trace.phases):
        view = PhaseView(trace, style, phase)
        yield from phase_heading(view, position)
        if introduced:
            yield from introduction(view, layout, first=not position)
        for stage in explained(view, number + 1):
            number += 1
            yield from layout.kept(layout.stage(_titled(stage, number)))
    yield from layout.closing(view)
    if trace.status == "optimal" and all_optima.movable(view):
        # A step to a second optimum comes after the tableau that the argument reads.
        place = view.place(number - bool(alternative_step(trace)))
        yield from all_optima.argument(view, style.say("result.all.title"), place)


def phase_heading(view: PhaseView, position: int) -> list[Block]:
    """Nothing if the method has no phase I."""
    if view.trace.phases[0].goal != "feasibility":
        return []
    return [view.style.heading("simplex.phase.second_title" if position else "simplex.phase.first_title")]


def plain_stages(view: PhaseView, start: int) -> list[Block]:
    """The tableaux of a phase, numbered from `start`, where any optimum will do: the last says nothing of others."""
    phase = view.phase
    marks = Marks(phase.row, phase.column)
    last = Stage(view, phase.last, marks, [state(view, phase.last)], ending(view), [])
    told = enumerate((*islice(explained(view, start), len(phase.steps)), last), start)
    return [Keep(tuple(Layout().stage(_titled(stage, number)))) for number, stage in told]


def _titled(stage: Stage, number: int) -> Stage:
    return stage._replace(lead=[bold(stage.view.title(number)), *stage.lead])
