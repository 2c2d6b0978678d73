"""A resolved order as the searches take it."""

from typing import Any

from simplexam.model.errors import InputError
from simplexam.model.order import Order
from simplexam.search.shape import Shape
from simplexam.simplex.trace import Settings


def settings_of(order: Order, method: str) -> Settings:
    return Settings(method, order.rule or "dantzig", order.ties or "index")


def plain_shape(order: Order, method: str = "primal") -> Shape:
    """The order as it stands, for a search that makes its own checks."""
    names = ("variables", "constraints", "pivots", "sense", "outcome", "numbers", "rule", "ties", "any_pivot")
    given = {name: value for name in names if (value := getattr(order, name)) is not None}
    return Shape(method, **given, thorough=order.thorough).outlined(order.outline)


def path_shape(order: Order, method: str, **changes: Any) -> Shape:
    """With the usual number of pivots, unless the order names one. Refuses what `search.build` cannot make."""
    from simplexam.search import build

    shape = plain_shape(order, method)._replace(**changes)
    if order.pivots is None and "pivots" not in changes:
        shape = shape._replace(pivots=build.default_pivots(shape))
    build.check(shape)
    return shape


def refuse_pivoting(order: Order, task: str) -> None:
    rule = order.unusual_rule()
    if field := "pivots" if order.pivots is not None else rule:
        raise InputError.saying(f"`{field}` does not apply to `options.task={task}`, which has no pivots")
