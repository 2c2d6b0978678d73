"""Exercises of `mixed`, whose look says nothing about their outcome.

The look is drawn first, and is kept only if every outcome has an exercise with it. The outcome comes second, and is
drawn within that look.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.kind import Kind
from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import Order
from simplexam.model.stream import Stream

# A look is dear to find and leaves room for countless problems, so a worksheet has only so many.
LOOKS = 8
# The outcomes that ask most of a problem come first, and the first gives the look.
DEMANDING = ("unbounded", "infeasible", "alternative", "degenerate", "optimal")
# How many models are tried for the first look, for each other one, and before the search gives up.
FIRST, OTHER, LAST = 100, 30, 1000
# How many of them an outcome may fail before its first success.
HOPELESS = 40
# How many searches in a row may fail before a look is left for the next.
TRIES = 150


class Looks:
    """Those of one worksheet, found as they are needed. Each hand of outcomes takes the next."""

    def __init__(self, kind: Kind, orders: Sequence[Order], stream: Stream) -> None:
        first, self.orders = first_look(kind, orders, stream)
        self._kind, self._stream = kind, stream
        self._found: dict[int, Exercise] = {0: first}
        self._hand: list[Order] = []
        self._turn = -1

    def next_draws(self, stream: Stream) -> Iterator[Exercise]:
        """Exercises of the next outcome. They are dealt like cards, so that even a short sheet has a spread."""
        if not self._hand:
            self._hand, self._turn = stream.shuffled(self.orders), self._turn + 1
        looks = (self._look((self._turn + k) % LOOKS) for k in range(LOOKS))
        return resembling(self._kind, self._hand.pop(), looks, stream)

    def _look(self, k: int) -> Exercise:
        if k not in self._found:
            self._found[k] = another_look(self._kind, self.orders, self._stream.child(k)) or self._found[0]
        return self._found[k]


def first_look(kind: Kind, orders: Sequence[Order], stream: Stream) -> tuple[Exercise, tuple[Order, ...]]:
    """A look, and the outcomes that share it. At some sizes an outcome cannot look like the others, and is left out."""
    left = [order for order in orders if kind.blends(order)]
    while len(left) > 1:
        # Without one of the last two there would be no mixture.
        found = _search(kind, left, stream, *((FIRST, HOPELESS) if left[2:] else (LAST, LAST)))
        if isinstance(found, Exercise):
            return found, tuple(left)
        left.remove(found)
    raise SearchError.saying("`outcome=mixed`: no two outcomes look alike at this size; try a larger one")


def another_look(kind: Kind, orders: Sequence[Order], stream: Stream) -> Exercise | None:
    found = _search(kind, orders, stream, OTHER, OTHER)
    return found if isinstance(found, Exercise) else None


def resembling(
    kind: Kind, order: Order, looks: Iterable[Exercise], stream: Stream, fits: Callable[[Exercise], bool] = bool
) -> Iterator[Exercise]:
    """Exercises of one outcome that `fits` accepts, with the first look for as long as it has any."""
    for model in looks:
        while found := next((e for _ in range(TRIES) if (e := _one(kind, order, model, stream)) and fits(e)), None):
            yield found
    raise SearchError.saying(f"found no more `outcome={order.outcome}` that looks like the others; try another size")


def relative(kind: Kind, orders: Sequence[Order], look: Exercise, stream: Stream) -> Exercise | None:
    """A look with the same counts as this one and other sizes. It is quick to find, and likely to suit as well."""
    return _one(kind, stream.choice(orders), look, stream)


def is_rich(kind: Kind, order: Order, look: Exercise, stream: Stream, fits: Callable[[Exercise], bool]) -> bool:
    """Whether the look has so many exercises that `fits` accepts that `resembling` will hardly ever leave it."""
    found = filter(fits, filter(None, (_one(kind, order, look, stream) for _ in range(TRIES // 8))))
    return len(list(islice(found, 2))) == 2


def _search(kind: Kind, orders: Sequence[Order], stream: Stream, candidates: int, patience: int) -> Exercise | Order:
    """An exercise such that each order has others like it; or else the order that stands in the way."""
    turns = sorted(orders, key=lambda order: DEMANDING.index(str(order.outcome)))
    models, met, failures = kind.draws(turns[0], stream), set[str | None](), Counter[str | None]()
    turns.append(turns.pop(0))
    for model in islice(models, candidates):
        for order in turns:
            if not _one(kind, order, model, stream):
                break
            met.add(order.outcome)
        else:
            return model
        failures[order.outcome] += 1
        if order.outcome not in met and failures[order.outcome] >= patience:
            return order
        # The next look most likely fails at the same outcome.
        turns.insert(0, turns.pop(turns.index(order)))
    return max(orders, key=lambda order: failures[order.outcome])


def _one(kind: Kind, order: Order, model: Exercise, stream: Stream) -> Exercise | None:
    # The search refuses relations that leave no room for its outcome.
    with suppress(SearchError, InputError):
        return next(kind.alike(order, model, stream), None)
    return None
