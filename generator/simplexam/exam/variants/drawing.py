"""Drawing one problem for every seat: fair, all different, and the same with any number of workers."""

import json
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from simplexam.exam.spec.avoid import digest
from simplexam.exam.variants.dealing import Seat, deal
from simplexam.exam.variants.fairness import Measure, measure
from simplexam.exam.variants.looks import FairLooks
from simplexam.exam.variants.plan import LOOKS, Plan, ResolvedOrder
from simplexam.exam.workers import Workers
from simplexam.exercises.exercise import Exercise
from simplexam.model.errors import SearchError
from simplexam.model.stream import Stream

# How many exercises may miss the target before one meets it.
TRIES = 1500
# How many fair candidates must all repeat an answer before answers may repeat once more.
PATIENCE = 60
# Once they do, so many are still compared, in case one has a rarer answer.
GLANCE = 4
_SEATS_AT_ONCE = 96


class Drawn(NamedTuple):
    """An exercise, the alternative that it stands for, and what the variants are compared by."""

    exercise: Exercise
    alternative: int
    measure: Measure
    fingerprint: str
    answer: str

    def is_in(self, barred: Collection[str]) -> bool:
        return bool(barred) and digest(self.exercise) in barred


class Lot(NamedTuple):
    """One draw for one seat. With the plan, the seed and the problem's id, it decides the exercise that comes out."""

    seat: str
    alternative: int
    outcome: int
    look: int = 0
    attempt: int = 0

    @property
    def turn(self) -> int:
        """Which look of `mixed` it takes. Each attempt has the next."""
        return (self.look + self.attempt) % LOOKS


def described(exercise: Exercise, alternative: int) -> Drawn:
    answer = json.dumps(exercise.copyable_answer(), sort_keys=True)
    return Drawn(exercise, alternative, measure(exercise), exercise.fingerprint(), answer)


def candidate(shared: tuple[Plan, int, str], lot: Lot) -> Drawn | SearchError:
    """The first exercise of the lot's stream that meets the target. A failure counts only if the lot is needed."""
    plan, seed, problem = shared
    ordered = plan[lot.alternative][lot.outcome]
    if ordered.own:
        return described(ordered.own, lot.alternative)
    try:
        for exercise in islice(ordered.draws(Stream(seed, lot.seat, problem, lot.attempt), lot.turn), TRIES):
            if ordered.admits(exercise):
                return described(exercise, lot.alternative)
    except SearchError as error:
        return error
    return SearchError(
        f"none of {TRIES:,} exercises took the same work as the other variants; "
        "try another seed, size or number of pivots",
        place=ordered.source.place(),
    )


def spent(plan: Plan, barred: Collection[str]) -> list[int]:
    """The alternatives that are the teacher's own and barred. They are dealt only if there is no other."""
    return [k for k, orders in enumerate(plan) if (own := orders[0].own) and digest(own) in barred]


def lots(
    plan: Plan, seed: int, problem: str, seats: Sequence[Seat], held: Mapping[str, int], barred: Collection[str]
) -> list[Lot]:
    """Each seat's first lot. `held` has the alternatives that some were dealt before."""
    alternatives = deal(seats, len(plan), Stream(seed, "deal", problem), held, spent(plan, barred))
    turns: Counter[int] = Counter()
    dealt = []
    for seat, alternative in zip(seats, alternatives, strict=True):
        outcomes, outcome, look = len(plan[alternative]), 0, 0
        if outcomes > 1 and seat.student:
            outcome = Stream(seed, seat.key, problem, "outcome").below(outcomes)
            look = Stream(seed, seat.key, problem, "look").below(LOOKS)
        elif outcomes > 1:
            # Lettered seats are only ever added at the end, so they can be dealt like cards.
            hand, card = divmod(turns[alternative], outcomes)
            outcome = Stream(seed, "outcomes", problem, alternative, hand).shuffled(range(outcomes))[card]
            look = turns[alternative] % LOOKS
            turns[alternative] += 1
        dealt.append(Lot(seat.key, alternative, outcome, look))
    return dealt


def draw(
    plan: Plan,
    seed: int,
    problem: str,
    seats: Sequence[Seat],
    kept: Mapping[str, Drawn],
    workers: Workers,
    progress: Callable[[int], None] = lambda done: None,
    *,
    looks: FairLooks,
    barred: Collection[str] = (),
    again: Collection[str] = (),
) -> list[Drawn]:
    """One for each seat. What is `kept` from an earlier run stays, and the other seats choose in their order.

    Nobody draws a problem whose digest is `barred`. The seats whose keys are in `again` give theirs back, and keep
    their alternative unless it is the teacher's own.
    """
    had = {seat.key: kept[seat.key] for seat in seats if seat.key in kept}
    chosen = {key: drawn for key, drawn in had.items() if key not in again}
    held = {key: one.alternative for key, one in had.items() if key in chosen or not plan[one.alternative][0].own}
    waiting = [lot for lot in lots(plan, seed, problem, seats, held, barred) if lot.seat not in chosen]
    dealer = _Dealer((plan, seed, problem), looks, workers, barred)
    # A student who has left the list may have seen the sheet, so that problem is not given to another.
    for drawn in kept.values():
        dealer.give(drawn)
    for start in range(0, len(waiting), _SEATS_AT_ONCE):
        block = waiting[start : start + _SEATS_AT_ONCE]
        dealer.prepare(block, lambda done: progress(len(chosen) + done))
        for lot in block:
            chosen[lot.seat] = dealer.choose(lot)
    progress(len(seats))
    return [chosen[seat.key] for seat in seats]


class _Dealer:
    """Remembers what has been given out. Drawing ahead saves time and changes no choice."""

    def __init__(
        self, shared: tuple[Plan, int, str], looks: FairLooks, workers: Workers, barred: Collection[str]
    ) -> None:
        self.shared, self.looks, self.workers, self.barred = shared, looks, workers, barred
        self.ready: dict[Lot, Drawn | SearchError] = {}
        self.fingerprints: set[str] = set()
        self.answers: Counter[str] = Counter()
        # How often an answer to an order may have been given already.
        self.allowed: Counter[tuple[int, int]] = Counter()
        self.given = 0

    def give(self, drawn: Drawn) -> Drawn:
        self.fingerprints.add(drawn.fingerprint)
        self.answers[drawn.answer] += 1
        self.given += 1
        return drawn

    def prepare(self, block: Sequence[Lot], progress: Callable[[int], None]) -> None:
        """Draw side by side what these seats will probably look at."""
        self.ready.clear()
        self._fetch(block, progress)
        answers = set(self.answers)
        for attempt in range(1, GLANCE):
            again = []
            for lot in block:
                if isinstance(drawn := self.ready[lot], Drawn) and not self._order(lot).own:
                    again += [lot._replace(attempt=attempt)] * (drawn.answer in answers or drawn.is_in(self.barred))
                    answers.add(drawn.answer)
            self._fetch(block := again)

    def choose(self, lot: Lot) -> Drawn:
        """The first new problem with a new answer; where answers have run out, the one with the rarest."""
        ordered, allowed = self._order(lot), self.allowed[lot.alternative, lot.outcome]
        best: Drawn | None = None
        met_barred = False
        for attempt in range(PATIENCE):
            drawn = self._candidate(lot._replace(attempt=attempt))
            if ordered.own:
                return self.give(drawn)
            if drawn.is_in(self.barred):
                met_barred = True
            elif drawn.fingerprint not in self.fingerprints and (not best or self._uses(drawn) < self._uses(best)):
                best = drawn
            if best and self._uses(best) <= (allowed if attempt + 1 >= GLANCE else 0):
                return self.give(best)
        if best is None:
            besides = " besides those avoided or replaced" * met_barred
            raise SearchError(
                f"found only {self.given} different problems of equal work{besides}; ask for fewer variants, "
                "or allow more problems with a larger size or other numbers",
                place=ordered.source.place(),
            )
        self.allowed[lot.alternative, lot.outcome] = self._uses(best)
        return self.give(best)

    def _order(self, lot: Lot) -> ResolvedOrder:
        return self.shared[0][lot.alternative][lot.outcome]

    def _uses(self, drawn: Drawn) -> int:
        return self.answers[drawn.answer]

    def _candidate(self, lot: Lot) -> Drawn:
        if lot not in self.ready:
            ahead = 1 if self.workers.jobs == 1 else max(1, lot.attempt // 2)
            self._fetch([lot._replace(attempt=lot.attempt + k) for k in range(ahead)])
        drawn = self.ready.pop(lot)
        if isinstance(drawn, SearchError):
            raise drawn
        return drawn

    def _fetch(self, wanted: Sequence[Lot], progress: Callable[[int], None] = lambda done: None) -> None:
        shared = self.looks.reaching((lot.alternative, lot.turn) for lot in wanted), *self.shared[1:]
        self.ready.update(zip(wanted, self.workers.map(candidate, shared, wanted, progress), strict=True))
