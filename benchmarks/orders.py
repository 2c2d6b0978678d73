"""Every order that the kinds offer, and the other choices drawn at random."""

import random
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product

from simplexam.document.catalogue import languages
from simplexam.document.notation import presets
from simplexam.exercises.kind import Kind
from simplexam.exercises.registry import kind_for, named
from simplexam.explain.style import Style
from simplexam.model.errors import InputError
from simplexam.model.order import LEVELS, RULES, TIES, Order

LINKED = ("model,solve,dual,ranges", "solve,dual", "solve,ranges", "model,solve", "standard-form,solve,changes")
LINKED += ("model,graphical,dual,slackness", "graphical,ranges", "dual,slackness,changes")
STYLES = [Style(lang, notation) for lang in languages() for notation in presets()]


def name_of(order: Order) -> str:
    return order.kind or "parts"


def offered(names: Iterable[str]) -> Iterator[Order]:
    for name in names:
        if name == "parts":
            for parts, level, rule in product(LINKED, LEVELS, RULES):
                yield Order(parts=tuple(parts.split(",")), numbers=level, rule=rule)
        else:
            kind = named(name)
            for outcome, level, rule in product(kind.outcomes, kind.levels, kind.rules):
                yield Order(name, outcome=outcome, numbers=level, rule=rule)


def accepted(order: Order) -> Order | None:
    """The complete order, or None if it is refused at once."""
    try:
        return kind_for(order).resolve(order)
    except InputError:
        return None


def varied(kind: Kind, order: Order, draw: random.Random, sizes: bool, pivots: bool) -> Order:
    """The order with the other choices drawn, as far as the kind accepts them."""
    for _ in range(20):
        # Most options of a kind with several tasks exclude each other, so few are set at once.
        names = draw.sample(sorted(kind.options), min(len(kind.options), draw.choice((0, 1, 1, 1, 2, 2, 3))))
        options = {name: draw.choice(kind.options[name]) for name in names}
        other = replace(order, sense=draw.choice(kind.senses), ties=draw.choice(TIES), options=options)
        if sizes:
            other = replace(other, variables=draw.choice(kind.variables), constraints=draw.choice(kind.constraints))
        if pivots and "pivots" in kind.takes and draw.random() < 0.5:
            other = replace(other, pivots=draw.randrange(7))
        if complete := accepted(other):
            return complete
    return kind.resolve(order)


def options(order: Order) -> str:
    names = ("kind", "outcome", "numbers", "rule", "sense", "ties", "variables", "constraints", "pivots")
    words = [f"--{name} {getattr(order, name)}" for name in names if getattr(order, name) is not None]
    words += [f"--parts {','.join(order.parts)}"] * bool(order.parts)
    return " ".join([*words, *(f"--option {name}={value}" for name, value in order.options.items())])
