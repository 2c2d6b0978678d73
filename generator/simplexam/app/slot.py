"""One problem of the variant that the preview shows: the build's exercise, or a sample while that is being drawn."""

from collections.abc import Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from threading import Thread
from time import monotonic
from typing import NamedTuple

from simplexam.app.memory import Abandoned, IsStale, Notebook, Thrifty
from simplexam.exam.spec.avoid import Replacement, digest
from simplexam.exam.spec.problems import SpecProblem
from simplexam.exam.variants.column import dealt, planned
from simplexam.exam.variants.dealing import Seat
from simplexam.exam.variants.drawing import Drawn, Lot, candidate, lots, spent
from simplexam.exam.variants.earlier import Kept
from simplexam.exam.variants.plan import Plan
from simplexam.exam.variants.replacing import Bars
from simplexam.model.errors import SearchError

# Draws differ much in time, so waiting is worth a try while there is room for so many like the first.
_DRAWS = 4


class Filling(NamedTuple):
    """`swap` is what a click would take back, if there is another exercise to be had."""

    drawn: Drawn
    swap: Replacement | None = None
    is_sample: bool = False


class VariantSlot(NamedTuple):
    """The problem `entry` on the sheet of the seat at a `place`. The rest is what the build would draw it from."""

    entry: SpecProblem
    asked: Plan
    seed: int
    seats: Sequence[Seat]
    place: int
    kept: Kept | None
    bars: Bars
    unwanted: Sequence[Replacement]
    notebook: Notebook

    def exact(self, is_stale: IsStale) -> Filling:
        drawn, taken = self._dealt(Thrifty(self.notebook, is_stale))
        own = Replacement(self.seats[self.place].label, self.entry.id, digest(drawn.exercise))
        barred = self.bars.digests | {one.digest for one in (own, *taken)}
        return Filling(drawn, own if len(spent(self.asked, barred)) < len(self.asked) else None)

    def by(self, deadline: float, is_stale: IsStale) -> Filling:
        """The exact one if it is drawn by then, else a sample."""
        with suppress(Abandoned):
            return self.exact(lambda: True)
        label = self.seats[self.place].label
        is_swapped = any(one[:2] == (label, self.entry.id) for one in self.unwanted)
        # A sample could be the very problem that was turned down, and the teacher's own needs none.
        if is_swapped or all(orders[0].own for orders in self.asked):
            return self.exact(is_stale)
        start, sample = monotonic(), self._sample(is_stale)
        if sample is None:
            return self.exact(is_stale)
        # The exact one takes a dozen draws like the sample, and far more for the looks of `mixed`.
        if all(len(orders) == 1 for orders in self.asked) and start + _DRAWS * (monotonic() - start) < deadline:
            with suppress(Abandoned):
                return self._awaited(deadline, is_stale)
        return sample

    def _awaited(self, deadline: float, is_stale: IsStale) -> Filling:
        """In a thread of its own, as a single search cannot be broken off. What it finds late is still noted."""
        found: Future[Filling] = Future()

        def work() -> None:
            try:
                found.set_result(self.exact(lambda: monotonic() >= deadline or is_stale()))
            except Exception as error:
                found.set_exception(error)

        Thread(target=work, daemon=True).start()
        if not wait([found], deadline - monotonic()).done:
            raise Abandoned
        return found.result()

    def _sample(self, is_stale: IsStale) -> Filling | None:
        """The seat's first draw, whatever its work and its look."""
        lot = lots(self.asked, self.seed, self.entry.id, self.seats, {}, self.bars.digests)[self.place]
        drawn = self.notebook.result(_first_draw, (self.asked, self.seed, self.entry.id), lot, is_stale)
        return Filling(drawn, is_sample=True) if isinstance(drawn, Drawn) else None

    def _dealt(self, workers: Thrifty) -> tuple[Drawn, list[Replacement]]:
        entry, seats, held = self.entry, self.seats, self.kept.drawn if self.kept else {}
        if not any(one.problem == entry.id for one in self.unwanted):
            if seats[self.place].key in held and not self.bars.again(entry):
                return held[seats[self.place].key], []
            # Seats choose in their order, so those further down matter only if they have a problem already.
            seats = [one for k, one in enumerate(seats) if k <= self.place or one.key in held]
        plan = planned(entry, self.asked, self.seed, self.kept, workers)
        drawn, taken = dealt(entry, plan, self.seed, seats, self.kept, self.bars, workers, self.unwanted)
        return drawn[self.place], taken


def _first_draw(shared: tuple[Plan, int, str], lot: Lot) -> Drawn | SearchError:
    """Under a name of its own, or the notebook would take it for the lot's fair exercise."""
    return candidate(shared, lot)
