"""The worked key: each labelling with its path, and the cut that proves the last flow greatest."""

from collections.abc import Iterator
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, formula
from simplexam.document.text import Math, Text, bold, joined, text
from simplexam.exercises.max_flow.proof import Run
from simplexam.exercises.max_flow.solve import Labelling
from simplexam.exercises.max_flow.view import NetworkView
from simplexam.explain.style import Style, prose
from simplexam.model.numbers import ZERO


def paths(view: NetworkView, run: Run, style: Style) -> Iterator[Block]:
    network, say = view.network, style.topic("max-flow.key")
    value = network.value(network.start)
    reserves = say.once("reserve_bounded", "lower") if network.has_lower_bounds else say.once("reserve")
    yield prose(say.once("labels"), reserves, say("given", value=value) if network.flow else say("zero"))
    for number, (one, after) in enumerate(zip(run.paths, run.rounds[1:], strict=True), 1):
        value += one.increment
        reserve_list = r",\, ".join(maths.number(label.reserve) for label in one.path)
        least = rf"\min\left\{{{reserve_list}\right\}} = " * (len(one.path) > 1)
        backward = [view.arc(label.arc) for label in one.path if label.sign < 0]
        changed = (
            text(view.arc(label.arc), ":\u00a0", Math(maths.number(after.flow[label.arc]))) for label in one.path
        )
        yield Keep(
            (
                prose(bold(say("path", number=number)), say("labelled", labels=_labels(view, one))),
                formula(
                    route(view, one) + ",",
                    rf"\delta = {least}{maths.number(one.increment)},",
                    f"|f| = {maths.number(value)}",
                ),
                prose(
                    say("backward", arcs=style.listing(backward), count=len(backward)) if backward else (),
                    say("changed", flows=joined("; ", changed)),
                ),
            )
        )


def route(view: NetworkView, one: Labelling[Fraction]) -> str:
    """Each arrow points as its arc does."""
    hops = (rf"{view.names[hop.previous]} \{'right' if hop.sign > 0 else 'left'}arrow" for hop in one.path)
    return " ".join([*hops, view.names[-1]])


def cut(view: NetworkView, run: Run, style: Style) -> Iterator[Block]:
    say, last, side = style.topic("max-flow.key"), run.rounds[-1], run.source_side
    found = say("labelled", labels=_labels(view, last)) if last.labels else say("none_labelled")
    end = say("stuck", sink=view.node(run.graph.sink), side=view.node_set(side))
    yield Keep((prose(bold(say("cut")), found, end), *view.shown(run.flow, style, side)))
    leaving, entering = ([view.arc(arc) for arc in arcs] for arcs in run.crossing(side))
    bound = "at_lower" if view.network.has_lower_bounds else "empty"
    reasons = prose(
        say("leaving", arcs=style.listing(leaving), count=len(leaving)) if leaving else say("none_leaving"),
        say(f"entering.{bound}", arcs=style.listing(entering), count=len(entering)) if entering else (),
        say("capacity"),
    )
    yield Keep((reasons, formula(f"c(S) = {capacity(run, side)} = |f|")))
    yield prose(say("proved"))


def capacity(run: Run, side: frozenset[int]) -> str:
    """The capacity of a cut, added up."""
    leaving, entering = run.crossing(side)
    terms = [(run.upper[arc], "") for arc in leaving] + [(-run.lower[arc], "") for arc in entering]
    total, written = maths.number(sum((amount for amount, _ in terms), ZERO)), maths.linear(terms)
    return total if written == total else f"{written} = {total}"


def _labels(view: NetworkView, one: Labelling[Fraction]) -> Text:
    def label(node: int) -> Math:
        previous, _, sign, _ = one.labels[node]
        parts = (view.names[previous], "{+}" if sign > 0 else "{-}", one.available(node))
        return Math(rf"{view.names[node]}\,{maths.row(parts)}")

    return joined(", ", map(label, one.labels))
