"""The way in: problems that behave as ordered, each accepted on the engine's own trace."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import Protocol, cast

from simplexam.construct import limits, promises
from simplexam.construct.shape import Shape
from simplexam.engine.methods import METHODS, solve
from simplexam.engine.trace import Trace
from simplexam.model.errors import InputError, SearchError, one_of
from simplexam.model.order import LEVELS, OUTCOMES, RULES, SENSES, SIZES, TIES
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream


class Constructor(Protocol):
    """A module that builds the orders which the general search does not."""

    def check(self, shape: Shape) -> None: ...
    def default_pivots(self, shape: Shape) -> int: ...
    def problems(self, shape: Shape, stream: Stream) -> Iterator[Trace]: ...


def check(shape: Shape) -> None:
    """Refuse an order that is impossible or past a limit, with the reason and the option to change."""
    _check_fields(shape)
    if shape.any_pivot:
        _module("any_pivot").check(shape)
    (_special(shape) or limits).check(shape)


def default_pivots(shape: Shape) -> int:
    """A usual number of pivots that is within reach for the other fields of `shape`."""
    _check_fields(shape)
    special = _special(shape)
    return (special if special and hasattr(special, "default_pivots") else limits).default_pivots(shape)


def problems(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Solved problems without end. Raises SearchError when the budget for the next one runs out."""
    check(shape)
    special = _special(shape)
    if special is None:
        return _general(shape, stream)
    traces = special.problems(shape, stream)
    return _with_any_pivot(shape, traces) if shape.any_pivot else traces


def accepted(shape: Shape, candidates: Iterable[Problem]) -> Iterator[Trace]:
    """The candidates that keep every promise when the engine solves them from scratch."""
    for problem in candidates:
        trace = solve(problem, shape.settings)
        if next(promises.broken(shape, trace), None) is None and (not shape.any_pivot or _allows_any_pivot(trace)):
            yield trace


def exhausted(shape: Shape) -> SearchError:
    """The error for a spent budget, with the options whose change is most likely to help."""
    usual = default_pivots(shape)
    advice = []
    if shape.pivots != usual:
        advice.append(f"--pivots {usual}")
    if shape.any_pivot:
        advice.append("leaving out --any-pivot")
    if shape.numbers != "fractions":
        advice.append("--numbers fractions")
    if shape.rule == "greatest":
        advice.append("--rule dantzig")
    if shape.outcome != "optimal":
        advice.append("--outcome optimal")
    advice.append("other --variables and --constraints")
    return SearchError(
        f"found no {shape.method} problem with {shape.variables} variables, {shape.constraints} constraints, "
        f"--pivots {shape.pivots}, --outcome {shape.outcome} and --numbers {shape.numbers} within the search "
        f"budget; try {', or '.join(advice[:3])}"
    )


def _general(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Each problem comes from a search of its own, as the problems of one swarm are close relatives."""
    # NumPy is slow to import, and `check` does without it.
    from simplexam.construct.budget import candidates

    last = None
    while True:
        fresh = (problem for problem in candidates(shape, stream) if problem != last)
        trace = next(accepted(shape, fresh), None)
        if trace is None:
            raise exhausted(shape)
        last = trace.problem
        yield trace


def _with_any_pivot(shape: Shape, traces: Iterator[Trace]) -> Iterator[Trace]:
    misses = 0
    for trace in traces:
        misses += 1
        if _allows_any_pivot(trace):
            misses = 0
            yield trace
        elif misses == 300:
            raise exhausted(shape)


def _allows_any_pivot(trace: Trace) -> bool:
    return bool(import_module("simplexam.construct.any_pivot").holds(trace))


def _special(shape: Shape) -> Constructor | None:
    if shape.outcome == "cycling":
        return _module("cycling")
    if shape.pattern is not None:
        return _module("like")
    name = {"bounded": "bounded", "artificial-constraint": "capped"}.get(shape.method)
    return _module(name) if name else None


def _module(name: str) -> Constructor:
    return cast(Constructor, import_module(f"simplexam.construct.{name}"))


def _check_fields(shape: Shape) -> None:
    for option, word, choices in (
        ("method", shape.method, tuple(METHODS)),
        ("--sense", shape.sense, SENSES),
        ("--outcome", shape.outcome, tuple(outcome for outcome in OUTCOMES if outcome != "mixed")),
        ("--numbers", shape.numbers, LEVELS),
        ("--rule", shape.rule, RULES),
        ("--ties", shape.ties, TIES),
    ):
        if word not in choices:
            raise InputError(f"{option}: write {one_of(option, word, choices)!r}, not {word!r}")
    if shape.outcome == "cycling" or shape.pattern is not None:
        return
    for option, size in (("--variables", shape.variables), ("--constraints", shape.constraints)):
        if size not in SIZES:
            raise InputError(f"{option}: expected {SIZES[0]} to {SIZES[-1]}, found {size}")
    if shape.relations is not None and len(shape.relations) != shape.constraints:
        raise InputError(f"--constraints: {len(shape.relations)} relations for {shape.constraints} constraints")
    if not shape.negative_rhs <= set(range(shape.constraints)):
        raise InputError("--constraints: a negative right-hand side is ordered for a row that does not exist")
