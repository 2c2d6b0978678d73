"""Several different exercises for one order."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, islice

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.kind import Kind
from simplexam.exercises.mixture import Looks
from simplexam.exercises.registry import NAMES, kind_for, named
from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import MAX_COUNT, Order
from simplexam.model.stream import Stream

# How many repeats in a row show that an order has run out of different exercises.
PATIENCE = 200


def resolved(order: Order) -> tuple[Kind, tuple[Order, ...]]:
    """The kind, and the complete order; for `mixed`, one per outcome, all of one size and number of pivots."""
    with order.blamed():
        kind, mixed = kind_for(order), (order.outcome or "").strip().lower() == "mixed"
        return kind, _mixture(kind, order) if mixed else (kind.resolve(order),)


def _mixture(kind: Kind, order: Order) -> tuple[Order, ...]:
    if len(kind.mixture) < 2:
        raise InputError.saying(f"`outcome=mixed`: the kind {kind.name} has only the outcome {kind.outcomes[0]}")
    alone, refusal = _each_outcome(kind, order)
    spreads = [
        _each_outcome(kind, replace(order, variables=o.variables, constraints=o.constraints, pivots=o.pivots))[0]
        for o in alone
    ]
    # With fewer pivots than usual, a problem without an optimum has rows that play no part.
    least = max((one.pivots or 0 for one in alone if one.outcome in ("unbounded", "infeasible")), default=0)
    spreads.sort(key=lambda spread: ((spread[0].pivots or 0) < least, spread[0].pivots or 0))
    best = max((spread for spread in spreads if sum(map(kind.blends, spread)) > 1), key=len, default=())
    if not best:
        raise refusal or InputError.saying("`outcome=mixed`: no two outcomes fit one size and number of pivots")
    return best


def batch(order: Order, count: int, seed: int) -> Iterator[Exercise]:
    """`count` exercises, no two alike. A longer batch from the same seed begins with the shorter one."""
    _check(count)
    kind, orders = resolved(order)
    seen: set[str] = set()
    deck: list[tuple[Order, ...]] = []
    dealer = Stream(seed, "deck")
    looks: dict[str, Looks] = {}
    for number in range(1, count + 1):
        deck = deck or _deck(kind, order, orders, dealer)
        outcomes, stream = deck.pop(), Stream(seed, "A", number)
        if len(outcomes) > 1 and repr(outcomes) not in looks:
            looks[repr(outcomes)] = Looks(kind, outcomes, Stream(seed, "looks", len(looks)))
        drawn = looks[repr(outcomes)].next_draws(stream) if len(outcomes) > 1 else kind.draws(outcomes[0], stream)
        for exercise in islice(drawn, PATIENCE):
            if (mark := exercise.fingerprint()) not in seen:
                seen.add(mark)
                yield exercise
                break
        else:
            raise SearchError.saying(
                f"found only {len(seen)} different exercises for this order; lower `count`, or allow more with "
                "a larger size or another `numbers`"
            )


def assorted(order: Order, count: int, seed: int) -> Iterator[Exercise]:
    """A batch whose `kind` may be a list, such as "primal,dual", or "all". The kinds take turns, and each gets one."""
    listed = (order.kind or "").split(",")
    names = [name for word in listed for name in (NAMES if word.lower() == "all" else [word])]
    if len(names) == 1:
        return batch(order, count, seed)
    names = [named(name).name for name in names]
    # With one seed, the layouts of one method would all get the same problem.
    seeds = {name: Stream(seed, "all", name).below(2**31) if len(set(names)) > 1 else seed for name in names}
    _check(count)
    turns = list(islice(cycle(names), max(count, len(names))))
    batches = {name: batch(replace(order, kind=name), turns.count(name), seeds[name]) for name in names}
    return (next(batches[name]) for name in turns)


def _deck(kind: Kind, given: Order, orders: tuple[Order, ...], stream: Stream) -> list[tuple[Order, ...]]:
    """The kind's cards, resolved, without those that it refuses or that lack an outcome."""
    cards = []
    for card in kind.deck(given, stream):
        with suppress(InputError):
            cards.append(resolved(card)[1])
    return [card for card in cards if len(card) == len(orders)] or [orders]


def _check(count: int) -> None:
    if not 1 <= count <= MAX_COUNT:
        raise InputError(f"expected 1 to {MAX_COUNT}, found {count}", "count", count)


def _each_outcome(kind: Kind, order: Order) -> tuple[tuple[Order, ...], InputError | None]:
    """The outcomes that the order allows, and the first refusal of another."""
    orders, refusal = [], None
    for outcome in kind.mixture:
        try:
            orders.append(kind.resolve(replace(order, outcome=outcome)))
        except InputError as error:
            refusal = refusal or error
    return tuple(orders), refusal
