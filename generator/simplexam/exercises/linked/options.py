"""The options that belong to the parts, beside those of the kind that draws the problem."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from simplexam.exercises.sensitivity import amendments
from simplexam.model.errors import InputError, one_of
from simplexam.model.order import Order

RESULTS = ("own", "stated")
_WHOLE_RUN = {"start": "slack", "stop": "end"}
_OWN = {"results": RESULTS, **amendments.OPTIONS}


def offered(parts: Sequence[str]) -> dict[str, tuple[str, ...]]:
    return dict(_OWN) if "changes" in parts else {"results": RESULTS}


def chosen(order: Order, parts: Sequence[str]) -> dict[str, str]:
    """Each of them, as ordered or by default."""
    given, options = _given(order), offered(parts)
    for name in sorted(given.keys() & _OWN.keys() - options.keys()):
        raise InputError.saying(f"`options.{name}` belongs to the part changes; add it to `parts`")
    return {name: one_of(f"options.{name}", given.get(name, words[0]), words) for name, words in options.items()}


def alone(order: Order) -> Order:
    """As the kind that draws the problem takes it."""
    options = {name: value for name, value in order.options.items() if name.strip().lower() not in _OWN}
    return replace(order, parts=(), options=options, work=None)


def check_excerpt(order: Order, parts: Sequence[str], from_optimum: Sequence[str]) -> None:
    """A simplex kind may start late or stop early, but not stop before a part that goes on from its end."""
    given = _given(order)
    changed = [name for name, usual in _WHOLE_RUN.items() if given.get(name, usual).strip().lower() != usual]
    if changed and "solve" not in parts:
        raise InputError.saying(
            f"`options.{changed[0]}` shortens the part solve; add it to `parts`, or leave out the option"
        )
    if "stop" in changed and from_optimum:
        raise InputError.saying(
            f"`options.stop` ends the solution before the optimum, which the part {from_optimum[0]} needs; "
            "leave out the option or the part"
        )


def _given(order: Order) -> Mapping[str, str]:
    return {name.strip().lower(): value for name, value in order.options.items()}
