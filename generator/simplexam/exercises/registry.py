"""The kinds by name. A kind's folder is loaded when it is first asked for."""

from functools import cache
from importlib import import_module
from typing import cast

from simplexam.exercises.kind import Kind
from simplexam.exercises.simplex_methods.kind import KINDS as SIMPLEX
from simplexam.exercises.simplex_methods.kind import usual_kind
from simplexam.model.errors import InputError, one_of
from simplexam.model.order import NICKNAMES, Order, own_method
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
    "assignment",
    "max-flow",
    "parametric",
    "model",
    "transportation",
    "branch-and-bound",
    "gomory",
)


@cache
def named(name: str) -> Kind:
    name = one_of("kind", name, NAMES, NICKNAMES)
    return SIMPLEX.get(name) or cast(Kind, import_module(f"{__package__}.{name.replace('-', '_')}.kind").KIND)


def kind_for(order: Order, own: Problem | None = None) -> Kind:
    """The kind that an order names, or else the one that its other fields or the teacher's `own` problem call for."""
    if order.like and (name := own_method(order.like)):
        raise InputError.saying(
            "`like` imitates a plain linear programme; for more problems like this one, order `kind={name}`", name=name
        )
    if order.parts:
        from simplexam.exercises.linked.kind import linked

        return linked(None if order.kind is None else named(order.kind).name, order.parts)
    name = own_method(own) if own and order.kind is None else order.kind
    return usual_kind(order, own) if name is None else named(name)
