"""A teacher's own problem, handed only to a kind that respects all of it."""

from collections.abc import Mapping
from dataclasses import replace

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import kind_for, named
from simplexam.model.errors import InputError, one_of
from simplexam.model.order import INTEGER_METHODS, NICKNAMES, OWN_METHODS, Order, own_method
from simplexam.model.problem import Problem
from simplexam.simplex.methods import ALIASES, METHODS


def by_own_method(problem: Problem, method: str, order: Order, start: str | None) -> Exercise:
    """What `solve` does where the problem or the `method` is not one for the simplex method alone."""
    if start is not None:
        if own_method(problem) != "transportation":
            raise InputError.saying("`start` is the first plan of a transportation problem, and this is none")
        start = one_of("start", start, named("transportation").options["start"])
        if order.options.get("start", start) != start:
            raise InputError.saying("`start` and `options.start` say different things; keep one")
        order = replace(order, options={**order.options, "start": start})
    word = one_of("method", method, ("auto", *METHODS, *ALIASES, *OWN_METHODS), NICKNAMES)
    if not own_method(problem) and word not in OWN_METHODS:
        raise InputError.saying("`options` do not apply to the simplex method")
    kind = None if word == "auto" else word if word in OWN_METHODS else "primal"
    return adopted(problem, replace(order, kind=kind), "method", word)


def ensure_simplex_only(given: Mapping[str, object]) -> None:
    for name in filter(given.get, given):
        raise InputError.saying("`{name}` belongs to the simplex method, which does not solve this problem", name=name)


def adopted(problem: Problem, order: Order, field: str = "kind", word: str | None = None) -> Exercise:
    """A task on a teacher's own problem. No kind may ignore a part of it.

    The teacher named the kind by this `word` in this `field`.
    """
    word = word or order.kind
    kind, usual = kind_for(order, problem), own_method(problem)
    fitting = INTEGER_METHODS if usual in INTEGER_METHODS else (usual,)
    if usual and order.parts:
        raise InputError.saying(
            "`parts` need a plain linear programme, and this one is for `kind={usual}`", usual=usual
        )
    if usual in INTEGER_METHODS and kind.name not in fitting:
        raise InputError.saying(
            "the problem has integer variables, which `{field}={name}` cannot ensure. "
            "Use `{field}=branch-and-bound`, `{field}=gomory`, or `relax=true` to drop that condition",
            field=field,
            name=word,
        )
    if usual and kind.name not in fitting:
        raise InputError.saying(
            "this problem is for `{field}={usual}`, not for `{field}={name}`", field=field, usual=usual, name=word
        )
    if not usual and kind.name in INTEGER_METHODS:
        raise InputError.saying(
            "`{field}={name}` needs integer variables, and the problem has none; declare them, as in 'x, y integer'",
            field=field,
            name=kind.name,
        )
    return kind.adopt(problem, order)
