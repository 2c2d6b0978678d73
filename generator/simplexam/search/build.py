"""The way in: picks the search that suits an order."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from simplexam.model.errors import InputError, one_of
from simplexam.model.order import LEVELS, OUTCOMES, RULES, SENSES, SIZES, TIES
from simplexam.model.stream import Stream
from simplexam.search import any_pivot, bounded, like, needed_rows, promises, reach
from simplexam.search.by_breeding.attempts import in_outline
from simplexam.search.by_matrix import artificial_constraint, auxiliary
from simplexam.search.by_path import attempts, limits
from simplexam.search.cycling import cyclic
from simplexam.search.shape import Shape
from simplexam.simplex.methods import METHODS
from simplexam.simplex.trace import Trace


class _Search(NamedTuple):
    check: Callable[[Shape], None]
    problems: Callable[[Shape, Stream], Iterator[Trace]]
    default_pivots: Callable[[Shape], int] = limits.default_pivots


# Every exercise of a batch asks about the same order.
@lru_cache
def check(shape: Shape) -> None:
    """Refuse an order that is impossible or past a limit, with the reason and the field to change."""
    _check_fields(shape)
    if shape.any_pivot:
        any_pivot.check(shape)
    _search_for(shape).check(shape)
    # A teacher's own problem shows that its path exists, and a cycle takes the pivots it needs.
    if shape.pattern is None and shape.outcome != "cycling":
        reach.check(bounded.unshifted(shape) if shape.bounds == "lower" else shape, default_pivots(shape))


def default_pivots(shape: Shape) -> int:
    """A usual number of pivots that is within reach for the other fields of `shape`."""
    _check_fields(shape)
    return max(_search_for(shape).default_pivots(shape), needed_rows.proof_pivots(shape._replace(pivots=1)))


def problems(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Solved problems without end. Raises SearchError when the budget for the next one runs out."""
    check(shape)
    if shape.outline and shape.thorough:
        broken = artificial_constraint.with_its_start if shape.method == "artificial-constraint" else promises.broken
        return in_outline(shape, shape.outline, stream, broken)
    return _search_for(shape).problems(shape, stream)


def _search_for(shape: Shape) -> _Search:
    if shape.outcome == "cycling":
        return _Search(cyclic.check, cyclic.problems)
    if shape.pattern is not None:
        return _Search(like.check, like.problems)
    if shape.method == "bounded":
        return _Search(bounded.check, bounded.problems, bounded.default_pivots)
    if shape.method == "auxiliary":
        return _Search(auxiliary.check, auxiliary.problems, auxiliary.default_pivots)
    if shape.method == "artificial-constraint":
        return _Search(
            artificial_constraint.check, artificial_constraint.problems, artificial_constraint.default_pivots
        )
    return _Search(limits.check, attempts.problems)


def _check_fields(shape: Shape) -> None:
    for field, word, choices in (
        ("method", shape.method, tuple(METHODS)),
        ("sense", shape.sense, SENSES),
        ("outcome", shape.outcome, tuple(outcome for outcome in OUTCOMES if outcome != "mixed")),
        ("numbers", shape.numbers, LEVELS),
        ("rule", shape.rule, RULES),
        ("ties", shape.ties, TIES),
    ):
        if word not in choices:
            raise InputError(f"write {one_of(field, word, choices)!r}, not {word!r}", field, word)
    if shape.outcome == "cycling":
        return
    for field, size in (("variables", shape.variables), ("constraints", shape.constraints)):
        if size not in SIZES:
            raise InputError(f"expected {SIZES[0]} to {SIZES[-1]}, found {size}", field, size)
    if shape.relations is not None and len(shape.relations) != shape.constraints:
        raise InputError(f"{len(shape.relations)} relations for {shape.constraints} constraints", "constraints")
    if not shape.negative_rhs <= set(range(shape.constraints)):
        raise InputError("a negative right-hand side is ordered for a row that does not exist", "constraints")
