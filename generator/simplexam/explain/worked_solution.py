"""A whole solution, told from the equations to the boxed conclusion."""

from collections.abc import Iterator

from simplexam.document.blocks import Block, Keep
from simplexam.document.text import bold
from simplexam.explain import all_optima, read_off, reasons
from simplexam.explain.conclusion import conclusion
from simplexam.explain.layouts.lu import Factorised
from simplexam.explain.layouts.revised import ProductForm, Revised
from simplexam.explain.layouts.tableau import Condensed, Layout
from simplexam.explain.legend import introduction
from simplexam.explain.preparation import to_equations
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.simplex.optimal_set import alternative_step
from simplexam.simplex.trace import Trace

LAYOUTS: dict[str, type[Layout]] = {
    "condensed": Condensed,
    "revised": Revised,
    "product-form": ProductForm,
    "lu": Factorised,
}


def tell(trace: Trace, style: Style, *, figures: bool = True) -> list[Block]:
    """The key to one problem, after its statement."""
    view = PhaseView(trace, style)
    *earlier, last = stages(trace, style)
    reading = read_off.ray_or_proof(view)
    ending = [last, prose(*reading)] if reading else [last]
    if figure := plot(trace, style) if figures else []:
        earlier, ending = [*earlier, *ending, *figure[:-1]], figure[-1:]
    # The box reads the last tableau, so it does not open a page alone.
    return [to_equations(view), *earlier, Keep((*ending, conclusion(trace, style)))]


def plot(trace: Trace, style: Style) -> list[Block]:
    """The path through the plane, for a problem in two variables."""
    if trace.problem.n != 2:
        return []
    # The geometry is slow to load, and most keys need none.
    from simplexam.explain.pictures.path import path_plot

    return path_plot(trace, style)


def stages(trace: Trace, style: Style, *, introduced: bool = True) -> Iterator[Block]:
    """Every tableau with its reasons, numbered through both phases. Each phase may be `introduced` by its legend."""
    layout, number = LAYOUTS.get(PhaseView(trace, style).layout, Layout)(), 0
    for position, phase in enumerate(trace.phases):
        view = PhaseView(trace, style, phase)
        if trace.phases[0].goal == "feasibility":
            yield style.heading("simplex.phase.second_title" if position else "simplex.phase.first_title")
        if introduced:
            yield from introduction(view, layout, first=not position)
        for stage in reasons.explained(view, number + 1):
            number += 1
            title = bold(view.say(f"title.{view.unit}", number=number))
            blocks = layout.stage(stage._replace(lead=[title, *stage.lead]))
            yield from [Keep(tuple(blocks))] if layout.whole else blocks
    yield from layout.closing(view)
    if trace.status == "optimal" and all_optima.movable(view):
        # A step to a second optimum comes after the tableau that the argument reads.
        place = view.say(f"place.{view.unit}", number=number - bool(alternative_step(trace)))
        yield from all_optima.argument(view, style.say("result.all.title"), place)
