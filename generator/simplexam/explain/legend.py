"""What a key says before the first tableau of a phase. All but the phase's objective are conventions."""

from simplexam.document.blocks import Block
from simplexam.document.text import Text
from simplexam.explain.layouts.tableau import Layout
from simplexam.explain.preparation import opening
from simplexam.explain.style import prose
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import BigM
from simplexam.simplex.optimal_set import alternative_step


def introduction(view: PhaseView, layout: Layout, *, first: bool) -> list[Block]:
    """The phase's objective, how to read the page, and how to make a step."""
    steps = view.trace.steps or alternative_step(view.trace)
    symbols, procedure = layout.legend(view) if first else [], _test(view)
    if first and steps:
        procedure += [*ratio_test(view), *layout.procedure(view)]
    parts = [symbols, procedure] if view.prices_columns else [[*symbols, *procedure]]
    paragraphs = [prose(*part) for part in ([*opening(view)], *parts) if any(part)]
    return [*paragraphs, *(layout.formulas(view) if first and steps else [])]


def ratio_test(view: PhaseView) -> list[Text]:
    """Under upper bounds each step spells its own test out."""
    family = "dual" if view.dual else "primal"
    sentences = [] if view.bounded else [view.say.once(f"legend.ratios.{family}", view.writing)]
    if view.trace.settings.rule == "greatest":
        sentences.append(view.say.once(f"legend.greatest.{family}"))
    return sentences


def _test(view: PhaseView) -> list[Text]:
    say, family = view.say, "dual" if view.dual else "bounded" if view.bounded else "primal"
    sentences = [say.once(f"legend.optimal.{family}", view.sense, when=say("legend.when"))]
    if view.phase.goal == "penalty":
        sentences.append(say.once("legend.penalty"))
    if any(isinstance(number, BigM) for number in (*view.phase.costs, *view.form.rhs)):
        sentences.append(say.once("legend.compare_m"))
    if view.prices_columns and view.phase.goal == "feasibility":
        sentences.append(say.once("artificial.no_return"))
    return sentences
