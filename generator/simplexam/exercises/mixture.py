"""Exercises of `mixed`, whose look says nothing about their outcome.

The look is drawn first, and is kept only if every outcome has an exercise with it. The outcome comes second, and is
drawn within that look.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.kind import Kind
from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import Order
from simplexam.model.stream import Stream

# A look is dear to find and leaves room for countless problems, so a worksheet or an exam has only so many.
LOOKS = 8
# The outcomes that ask most of a problem come first, and the first gives the look.
DEMANDING = ("unbounded", "infeasible", "alternative", "degenerate", "optimal")
# How many looks may fail before one is found, and how many searches in a row before a look is left for the next.
CANDIDATES = 500
TRIES = 60
_ADVICE = "try `numbers=fractions`, another size or other `pivots`"


def look(kind: Kind, orders: Sequence[Order], stream: Stream) -> Exercise:
    """An exercise such that each of the orders has others like it."""
    first, *others = sorted(orders, key=lambda order: DEMANDING.index(str(order.outcome)))
    others.append(first)
    for model in islice(kind.draws(first, stream), CANDIDATES):
        if (failed := next((order for order in others if not _one(kind, order, model, stream)), None)) is None:
            return model
        # The next look most likely fails at the same outcome.
        others.sort(key=lambda order: order is not failed)
    raise SearchError.saying(f"found no look that suits every outcome of `outcome=mixed`; {_ADVICE}")


def resembling(
    kind: Kind, order: Order, looks: Iterable[Exercise], stream: Stream, fits: Callable[[Exercise], bool] = bool
) -> Iterator[Exercise]:
    """Exercises of one outcome that `fits` accepts, with the first look for as long as it has any."""
    for model in looks:
        while found := next((e for _ in range(TRIES) if (e := _one(kind, order, model, stream)) and fits(e)), None):
            yield found
    raise SearchError.saying(f"found no more `outcome={order.outcome}` that looks like the other outcomes; {_ADVICE}")


def _one(kind: Kind, order: Order, model: Exercise, stream: Stream) -> Exercise | None:
    # The search refuses relations that leave no room for its outcome.
    with suppress(SearchError, InputError):
        return next(kind.alike(order, model, stream), None)
    return None
