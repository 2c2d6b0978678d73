"""Exercises of `mixed`, whose look says nothing about their outcome.

The look is drawn first, and is kept only if every outcome has an exercise with it. The outcome comes second, and is
drawn within that look. Mostly a look is cheap, and one that a quick search finds nothing in is left for the next. Where
looks are dear, or only two outcomes are left, the searches become thorough.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, cycle, islice
from math import inf

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.kind import Kind
from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import Order
from simplexam.model.stream import Stream

# A look is dear to find and leaves room for countless problems, so a worksheet has only so many.
LOOKS = 8
# The outcomes that ask most of a problem come first, and the first gives the look.
DEMANDING = ("unbounded", "infeasible", "alternative", "degenerate", "optimal")
# How many models are tried for the first look and for each other one, dear ones counting for more; and at most.
FIRST, OTHER, MODELS = 250, 40, 100
# How many of them an outcome may fail before its first success, and how many at least if they are dear.
HOPELESS, FEWEST = 40, 12
# How many searches pairs of outcomes get before there is no mixture.
PAIRS = 6
# How many searches in a row may fail before a look is left for the next.
TRIES = 150
# The rest is in a stream's `work`. A dear model counts as one more for each such part.
PART = 100_000
# After so much for a look, or for an exercise, the searches become thorough.
FOR_LOOK, FOR_EXERCISE = 1_500_000, 500_000
# The most for one model, and for one search in its look.
FOR_MODEL, FOR_SEARCH = 6_000_000, 1_000_000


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
    blending = [order for order in orders if kind.blends(order)]
    left = list(blending)
    while len(left) > 1:
        # The fewer the outcomes, the fewer models it takes to suit them all.
        candidates = FIRST // (1 + len(blending) - len(left))
        if isinstance(found := _search(kind, left, stream, candidates, HOPELESS), Exercise):
            return found, tuple(left)
        left.remove(found)
    # An outcome may have been left out for the sake of one that then failed too.
    pairs = sorted(combinations(blending, 2), key=lambda pair: -sum(map(_ease, pair)))
    for pair in islice(cycle(pairs), PAIRS):
        if isinstance(found := _search(kind, pair, stream, FIRST // 4, FIRST), Exercise):
            return found, pair
    raise SearchError.saying("`outcome=mixed`: no two outcomes look alike at this size; try a larger one")


def another_look(kind: Kind, orders: Sequence[Order], stream: Stream) -> Exercise | None:
    found = _search(kind, orders, stream, OTHER, OTHER)
    return found if isinstance(found, Exercise) else None


def resembling(
    kind: Kind, order: Order, looks: Iterable[Exercise], stream: Stream, fits: Callable[[Exercise], bool] = bool
) -> Iterator[Exercise]:
    """Exercises of one outcome that `fits` accepts, with the first look for as long as it has any."""
    for model in looks:
        while found := next(_fitting(kind, order, model, stream, fits, TRIES), None):
            yield found
    raise SearchError.saying(f"found no more `outcome={order.outcome}` that looks like the others; try another size")


def relative(kind: Kind, orders: Sequence[Order], look: Exercise, stream: Stream) -> Exercise | None:
    """A look with the same counts as this one and other sizes. It is quick to find, and likely to suit as well."""
    return _one(kind, stream.choice(orders), look, stream)


def is_rich(kind: Kind, order: Order, look: Exercise, stream: Stream, fits: Callable[[Exercise], bool]) -> bool:
    """Whether the look has so many exercises that `fits` accepts that `resembling` will hardly ever leave it."""
    return len(list(islice(_fitting(kind, order, look, stream, fits, TRIES // 8), 2))) == 2


def _fitting(
    kind: Kind, order: Order, look: Exercise, stream: Stream, fits: Callable[[Exercise], bool], tries: int
) -> Iterator[Exercise]:
    # A quick search that fails at its first step does hardly any work.
    found = (_one(kind, order, look, stream, FOR_EXERCISE if k < TRIES // 4 else 0) for k in range(tries))
    return filter(fits, filter(None, found))


def _search(kind: Kind, orders: Sequence[Order], stream: Stream, candidates: int, patience: int) -> Exercise | Order:
    """An exercise such that each order has others like it; or else the order that stands in the way."""
    turns = sorted(orders, key=_ease)
    giver, failures = turns[0], Counter[str | None]()
    # How many more models each outcome gets at least, unless it has had a success in another's look.
    chances: dict[str | None, float] = {order.outcome: FEWEST for order in orders}
    models = {order.outcome: kind.draws(order, stream) for order in orders}
    turns.append(turns.pop(0))
    begun = stream.work
    for tried in range(MODELS):
        if failures.total() >= candidates:
            break
        # An outcome that only a thorough search finds slows every exercise, so cheap looks rather do without it.
        is_dear = (start := stream.work) - begun > tried * PART or len(orders) == 2
        quick = FOR_LOOK if is_dear else inf
        if start > quick:
            # The outcome that fails the most knows best what look it needs.
            giver = max(turns, key=lambda order: failures[order.outcome])
        try:
            with stream.allowing(FOR_MODEL):
                model = next(models[giver.outcome])
        except SearchError:
            return giver
        for order in turns:
            if not _has_one(kind, order, model, stream, stream.work - start, quick):
                break
            if order is not giver:
                chances[order.outcome] = inf
        else:
            return model
        failures[order.outcome] += 1 + (stream.work - start) // PART
        chances[order.outcome] -= 1
        if chances[order.outcome] <= 0 and failures[order.outcome] >= patience:
            return order
        # The next look most likely fails at the same outcome.
        turns.insert(0, turns.pop(turns.index(order)))
    return max(orders, key=lambda order: failures[order.outcome])


def _ease(order: Order) -> int:
    return DEMANDING.index(str(order.outcome))


def _has_one(kind: Kind, order: Order, model: Exercise, stream: Stream, price: int, quick: float) -> bool:
    """Once the searches are thorough, they get as much work as the model has cost so far."""
    end = stream.work + price
    for _ in range(TRIES):
        if _one(kind, order, model, stream, quick):
            return True
        if not quick < stream.work < end:
            break
    return False


def _one(kind: Kind, order: Order, model: Exercise, stream: Stream, quick: float = FOR_EXERCISE) -> Exercise | None:
    """One search. Past the `quick` work most are thorough; the two sorts miss different problems."""
    thorough = stream.work > quick and stream.chance(5, 6)
    # The search refuses relations that leave no room for its outcome.
    with suppress(SearchError, InputError), stream.allowing(FOR_SEARCH):
        return next(kind.alike(replace(order, thorough=thorough), model, stream), None)
    return None
