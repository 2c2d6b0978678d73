"""What each problem's variants are drawn from. A plan depends on the seed and the problem, never on the students."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice
from typing import NamedTuple

from simplexam.exam.spec.problems import Alternative, SpecProblem
from simplexam.exam.spec.table import TableSource
from simplexam.exam.variants.fairness import TOLERANCE, Form, Measure, Sample, Target, common_targets, measure
from simplexam.exam.workers import Workers
from simplexam.exercises import mixture
from simplexam.exercises.adoption import adopted
from simplexam.exercises.batch import resolved
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import kind_for
from simplexam.exercises.shared.own_problem import ensure_printable
from simplexam.model.errors import SearchError
from simplexam.model.order import Order
from simplexam.model.stream import Stream

# The size of a sample, and how much of it a target must admit. Each step is taken only if the one before fails.
_STEPS = ((12, 3), (36, 6), (96, 10), (96, 5))
# A search that fails once in thousands must not stop an exam.
_RESTARTS = 2
# An exam's work takes larger numbers in some outcomes of `mixed` than in others. Only among so many looks does that
# vanish.
LOOKS = 10
# So many exercises come from a search that aims at the target. If all miss, its aim is off.
_AIMED = 12
_UNCOUNTED = Target(Form(0, 0, None), 0)


class ResolvedOrder(NamedTuple):
    """One outcome of one alternative: the order as given and as resolved, or else the teacher's `own` exercise.

    The outcomes of `mixed` share their `looks`, and the `fair` ones in which each of them meets the target.
    """

    source: TableSource
    given: Order
    order: Order
    own: Exercise | None = None
    target: Target | None = None
    looks: tuple[Exercise, ...] = ()
    fair: tuple[Exercise, ...] = ()

    @property
    def aimed(self) -> Order:
        return replace(self.order, work=self.target.work) if self.target else self.order

    def draws(self, stream: Stream, turn: int = 0) -> Iterator[Exercise]:
        """Exercises without end. They meet the target only if they have a look to keep to meanwhile.

        That is the fair look whose `turn` it is. It never falls back on later ones, which may not be found yet.
        """
        kind = kind_for(self.given)
        with self.source.blamed(), self.order.blamed():
            if self.looks:
                looks = [*self.fair[turn % (len(self.fair) or 1) :: -1], *stream.shuffled(self.looks)]
                yield from mixture.resembling(kind, self.aimed, looks * (1 + _RESTARTS), stream, self.admits)
            if self.target:
                with suppress(SearchError):
                    yield from islice(kind.draws(self.aimed, stream.child("aimed")), _AIMED)
            for restart in range(_RESTARTS + 1):
                try:
                    yield from kind.draws(self.order, stream.child(restart) if restart else stream)
                except SearchError:
                    if restart == _RESTARTS:
                        raise

    def admits(self, exercise: Exercise) -> bool:
        return self.target is None or self.target.admits(measure(exercise))


# The orders of a problem: for each alternative, one for each outcome.
Plan = tuple[tuple[ResolvedOrder, ...], ...]


def resolve(entry: SpecProblem) -> Plan:
    """The orders, still without targets. Refuses what a kind cannot meet."""
    return tuple(map(_orders, entry.alternatives))


def calibrate(entry: SpecProblem, plan: Plan, seed: int, workers: Workers) -> Plan:
    """Give the orders their targets: one band of work for all if there is one, else one for each alternative."""
    # Nobody can count the work of a teacher's own question, so it has no say in the others'.
    counted = [a for a, alternative in enumerate(entry.alternatives) if not alternative.question]
    aimed = {a: _aimed(orders, _UNCOUNTED) for a, orders in enumerate(plan)}
    aimed |= zip(counted, _calibrated(plan, counted, seed, entry.id, workers) if counted else (), strict=True)
    return tuple(aimed.values())


def _calibrated(plan: Plan, counted: Sequence[int], seed: int, problem: str, workers: Workers) -> Plan:
    samples: dict[tuple[int, int], list[Measure]] = {(a, o): [] for a in counted for o in range(len(plan[a]))}
    for size, hits in _STEPS:
        wanted = [(a, o, k) for (a, o), sample in samples.items() for k in range(len(sample), size)]
        for (a, o, _), found in zip(wanted, workers.map(_sampled, (plan, seed, problem), wanted), strict=True):
            samples[a, o].append(found)
        grouped = [[samples[a, o] for o in range(len(plan[a]))] for a in counted]
        if targets := common_targets(grouped, hits):
            return tuple(_aimed(plan[a], target) for a, target in zip(counted, targets, strict=True))
    return tuple(_alone(plan[a], outcomes) for a, outcomes in zip(counted, grouped, strict=True))


def _orders(alternative: Alternative) -> tuple[ResolvedOrder, ...]:
    source, order = alternative.source, alternative.order
    if alternative.question:
        return (ResolvedOrder(source, order, order, alternative.question.exercise),)
    with source.blamed(), order.blamed():
        if alternative.own is None:
            kind, orders = resolved(order)
            return tuple(ResolvedOrder(source, order, kind.for_exam(complete)) for complete in orders)
        exercise = ensure_printable(adopted(alternative.own.problem, order))
    return (ResolvedOrder(source, order, replace(order, kind=exercise.kind), exercise),)


def _sampled(shared: tuple[Plan, int, str], item: tuple[int, int, int]) -> Measure:
    (plan, seed, problem), (alternative, outcome, _) = shared, item
    ordered = plan[alternative][outcome]
    return measure(ordered.own or next(ordered.draws(Stream(seed, "calibration", problem, *item))))


def _alone(orders: Sequence[ResolvedOrder], samples: Sequence[Sample]) -> tuple[ResolvedOrder, ...]:
    """One alternative by itself, with as many outcomes of `mixed` as can take the same work."""
    if len(orders) == 1:
        return _aimed(orders, next(found for hits in (20, 10, 5, 1) if (found := common_targets([samples], hits)))[0])
    for size in range(len(orders), 1, -1):
        for chosen in combinations(range(len(orders)), size):
            if targets := common_targets([[samples[k] for k in chosen]], _STEPS[-1][1]):
                return _aimed([orders[k] for k in chosen], targets[0])
    raise SearchError(
        f"no two outcomes of mixed take the same work within {TOLERANCE} %, so the variants "
        "would be unfair; name one outcome, or try another size or number of pivots",
        place=orders[0].source.place(),
    )


def _aimed(orders: Sequence[ResolvedOrder], target: Target) -> tuple[ResolvedOrder, ...]:
    return tuple(ordered._replace(target=target) for ordered in orders)
