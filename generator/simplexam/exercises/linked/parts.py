"""The parts by name, and the orders in which they make sense."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from simplexam.model.errors import InputError, suggestion


class Part(NamedTuple):
    """`space` is centimetres to work in. `needs` is what it starts from: the "optimum", or the last "tableau"."""

    space: float
    spellings: tuple[str, ...]
    needs: str | None = None


# Any of them make sense in this order.
PARTS = {
    "model": Part(4.0, ("a", "formulation", "formulate", "modelling", "modeling")),
    "standard-form": Part(5.0, ("standard", "form")),
    "graphical": Part(4.0, ("graph", "graphically")),
    "solve": Part(14.0, ("b", "solution", "simplex")),
    "dual": Part(5.0, ("c", "duality")),
    "slackness": Part(6.0, ("complementary-slackness", "complementarity"), "optimum"),
    "ranges": Part(7.0, ("d", "range", "ranging", "sensitivity"), "tableau"),
    "changes": Part(10.0, ("change",), "tableau"),
}
ALL = ("model", "solve", "dual", "ranges")
SOLUTIONS = ("graphical", "solve")


def spelt(words: Sequence[str]) -> tuple[str, ...]:
    """The parts by their own names, or an error that says which list would work."""
    if [word.strip().lower() for word in words] == ["all"]:
        return ALL
    parts = tuple(map(_named, words))
    if not parts:
        raise InputError(f"name at least one of {', '.join(PARTS)}", "parts")
    # Points are given in the order of the parts, so sorting them quietly would move the points.
    for fault in filter(None, (_fault(*pair) for pair in combinations(parts, 2))):
        raise InputError(f"{fault}; write {','.join(part for part in PARTS if part in parts)}", "parts")
    return parts


def _fault(first: str, second: str) -> str | None:
    """Why one part cannot come before the other."""
    if first == second:
        return "a part is named twice"
    if second == "model":
        return f"{first} works on the model, so it cannot come before it"
    if (first, second) == ("solve", "standard-form"):
        return "the simplex method starts from the standard form, so solve cannot come before it"
    if (first, second) == ("slackness", "dual"):
        return "the conditions of slackness are written from the dual, so they cannot come before it"
    if PARTS[first].needs and second in SOLUTIONS:
        return f"{first} needs the optimum, and to state it would give away the answer to {second}"
    return None


def _named(word: str) -> str:
    plain = word.strip().lower().removesuffix(")").replace("_", "-")
    for name, part in PARTS.items():
        if plain == name or plain in part.spellings:
            return name
    raise InputError(f"unknown part {word[:60]!r}. {suggestion(plain, PARTS)}", "parts", word)
