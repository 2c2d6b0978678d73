"""The looks that the outcomes of `mixed` share in an exam. Like the plan, they never depend on the students."""

from collections.abc import Iterable, Sequence

from simplexam.exam.variants.plan import LOOKS, Plan, ResolvedOrder
from simplexam.exam.workers import Workers
from simplexam.exercises import mixture
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import kind_for
from simplexam.model.errors import SearchError
from simplexam.model.stream import Stream

# How many looks a plan is calibrated by.
FIRST = 6
# How many are tried for fairness from scratch, and then among the relatives of the fair ones.
FRESH, RELATIVES = 36, 24

Outcomes = tuple[ResolvedOrder, ...]
Labels = tuple[int | str, ...]
# A look that has been tried: the look if it is fair, else the outcome that it failed, if it was found at all.
Tried = Exercise | str | None


def with_looks(plan: Plan, seed: int, problem: str, workers: Workers) -> Plan:
    """The plan without the outcomes that cannot look like the others, and with looks to calibrate it by."""
    return tuple(
        _first(orders, (seed, "looks", problem, k), workers) if len(orders) > 1 else orders
        for k, orders in enumerate(plan)
    )


def with_fair_looks(plan: Plan, seed: int, problem: str, workers: Workers) -> Plan:
    """With all the fair looks that any variant could need."""
    return FairLooks(plan, seed, problem, workers).reaching((k, LOOKS - 1) for k in range(len(plan)))


class FairLooks:
    """Looks in which every outcome meets its target. Any other would fall to some outcomes only.

    They are dear, and so are found as they are needed. They come in the same order however many are asked for.
    """

    def __init__(self, plan: Plan, seed: int, problem: str, workers: Workers) -> None:
        self._plan, self._labels, self._workers = plan, (seed, "fair looks", problem), workers
        self._tried: list[list[Tried]] = [[] for _ in plan]

    def reaching(self, turns: Iterable[tuple[int, int]]) -> Plan:
        """The plan with the look of each of these turns. A turn comes with its alternative."""
        for k, turn in sorted(set(turns), reverse=True):
            if self._plan[k][0].looks:
                self._find(k, turn + 1)
        return tuple(
            tuple(one._replace(fair=_fair(tried)) for one in orders)
            for orders, tried in zip(self._plan, self._tried, strict=True)
        )

    def _find(self, alternative: int, count: int) -> None:
        tried, labels = self._tried[alternative], (*self._labels, alternative)
        while (missing := count - len(_fair(tried))) > 0 and len(tried) < FRESH + RELATIVES:
            end = min(len(tried) + max(missing, self._workers.jobs), FRESH + RELATIVES * (len(tried) >= FRESH))
            # The next look most likely fails at the same outcome.
            failed = [one for one in tried if isinstance(one, str)]
            hardest = sorted(self._plan[alternative], key=lambda one: -failed.count(str(one.order.outcome)))
            shared = self._plan[alternative], hardest, _fair(tried[:FRESH])
            tried += self._workers.map(_tried, shared, [(labels, number) for number in range(len(tried), end)])


def _first(orders: Outcomes, labels: Labels, workers: Workers) -> Outcomes:
    (found,) = workers.map(_shared_look, orders, [labels])
    if isinstance(found, SearchError):
        raise found
    first, orders = found
    others = workers.map(_new_look, orders, [(*labels, number) for number in range(1, FIRST)])
    return tuple(one._replace(looks=(first, *filter(None, others))) for one in orders)


def _shared_look(orders: Outcomes, labels: Labels) -> tuple[Exercise, Outcomes] | SearchError:
    """A failure is returned, as the app's preview remembers only results, and would repeat the long search."""
    source, given, *_ = orders[0]
    try:
        with source.blamed(), given.blamed():
            look, shared = mixture.first_look(kind_for(given), [one.order for one in orders], Stream(*labels))
    except SearchError as error:
        return error
    return look, tuple(one for one in orders if one.order in shared)


def _new_look(orders: Outcomes, labels: Labels) -> Exercise | None:
    with orders[0].source.blamed():
        return mixture.another_look(kind_for(orders[0].given), [one.order for one in orders], Stream(*labels))


def _tried(shared: tuple[Outcomes, Sequence[ResolvedOrder], Sequence[Exercise]], item: tuple[Labels, int]) -> Tried:
    """A look that the orders have, a relative of a fair one, or a new one."""
    (orders, hardest, fair), (labels, number) = shared, item
    kind, stream = kind_for(orders[0].given), Stream(*labels, number)
    look: Exercise | None
    if number < len(orders[0].looks):
        look = orders[0].looks[number]
    elif fair and number >= FRESH:
        look = mixture.relative(kind, [one.order for one in orders], stream.choice(fair), stream)
    else:
        look = _new_look(orders, stream.labels)
    for one in hardest:
        # Each outcome has a stream of its own, so their order changes only the time.
        outcome = str(one.order.outcome)
        if look and not mixture.is_rich(kind, one.aimed, look, stream.child(outcome), one.admits):
            return outcome
    return look


def _fair(tried: Iterable[Tried]) -> tuple[Exercise, ...]:
    return tuple(one for one in tried if isinstance(one, Exercise))
