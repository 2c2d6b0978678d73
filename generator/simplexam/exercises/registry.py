"""The kinds by name. A kind's folder is loaded when it is first asked for."""

from functools import cache
from importlib import import_module
from typing import cast

from simplexam.exercises.kind import Kind
from simplexam.exercises.simplex_methods.kind import KINDS as SIMPLEX
from simplexam.exercises.simplex_methods.kind import usual_kind
from simplexam.model.errors import one_of
from simplexam.model.order import NICKNAMES, Order
from simplexam.model.problem import Problem

# Each of these has a folder of its name, with underscores for hyphens, whose kind.py defines KIND.
NAMES = (
    *SIMPLEX,
    "graphical",
    "formulation",
    "standard-form",
    "basic-solutions",
    "from-basis",
    "read-tableau",
    "tableau-parameters",
    "optimal-set",
    "dual",
    "complementary-slackness",
    "farkas",
    "sensitivity",
    "game",
    "column-geometry",
    "inspection",
    "recover",
)


@cache
def named(name: str) -> Kind:
    name = one_of("kind", name, NAMES, NICKNAMES)
    return SIMPLEX.get(name) or cast(Kind, import_module(f"{__package__}.{name.replace('-', '_')}.kind").KIND)


def kind_for(order: Order, own: Problem | None = None) -> Kind:
    """The kind that an order names, or else the one that its other fields or the teacher's `own` problem call for."""
    if order.parts:
        from simplexam.exercises.linked.kind import linked

        return linked(None if order.kind is None else named(order.kind).name, order.parts)
    return usual_kind(order, own) if order.kind is None else named(order.kind)
