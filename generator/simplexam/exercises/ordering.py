"""An order as the API and the commands take it, and as a worksheet's record holds it."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypedDict

from simplexam.model.errors import InputError, suggestion
from simplexam.model.order import FIELDS, Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, problem_to_json
from simplexam.readers.load import load_problem


class ShapeOptions(TypedDict, total=False):
    """The SHAPE options of the commands. What is left out, or None, is left to the kind."""

    kind: Sequence[str] | str | None
    variables: int | None
    constraints: int | None
    pivots: int | None
    sense: str | None
    outcome: str | None
    numbers: str | None
    rule: str | None
    ties: str | None
    any_pivot: bool
    like: Problem | Path | str | None
    parts: Sequence[str] | str | None
    options: Mapping[str, str] | None


def order_from(shape: ShapeOptions) -> Order:
    given: dict[str, Any] = {name: value for name, value in shape.items() if value is not None}
    for name in given:
        if name not in FIELDS:
            raise InputError(f"unknown option. {suggestion(name, FIELDS)}", name)
    if "like" in given and not isinstance(given["like"], Problem):
        given["like"] = load_problem(given["like"]).problem
    given["parts"] = _words(given.get("parts", ()), r"[,\s]+")
    if "kind" in given:
        given["kind"] = ",".join(_words(given["kind"], ","))
    return Order(**given)


def order_to_json(order: Order) -> Json:
    data = {name: getattr(order, name) for name in FIELDS}
    return data | {"like": order.like and problem_to_json(order.like), "options": dict(order.options)}


def _words(listed: Sequence[str] | str, separator: str) -> tuple[str, ...]:
    pieces = [listed] if isinstance(listed, str) else listed
    return tuple(word.strip() for piece in pieces for word in re.split(separator, piece) if word.strip())
