"""One problem for all the seats: its plan, its draws, and the swaps made before any of it was printed."""

from collections.abc import Callable, Sequence
from functools import cache, partial

from simplexam.exam.spec.avoid import Replacement, digest
from simplexam.exam.spec.problems import SpecProblem
from simplexam.exam.variants.dealing import Seat
from simplexam.exam.variants.drawing import Drawn, draw, spent
from simplexam.exam.variants.earlier import Kept
from simplexam.exam.variants.looks import FairLooks, with_looks
from simplexam.exam.variants.plan import Plan, calibrate
from simplexam.exam.variants.replacing import Bars
from simplexam.exam.workers import Workers


def planned(
    entry: SpecProblem, asked: Plan, seed: int, kept: Kept | None, workers: Workers, *, draws: bool = True
) -> Plan:
    """The plan with its targets. Only one that `draws` needs looks."""
    alike = with_looks(asked, seed, entry.id, workers) if draws else asked
    calibrated = cache(partial(calibrate, entry, alike, seed, workers))
    return kept.aimed(alike, calibrated) if kept else calibrated()


def dealt(
    entry: SpecProblem,
    plan: Plan,
    seed: int,
    seats: Sequence[Seat],
    kept: Kept | None,
    bars: Bars,
    workers: Workers,
    unwanted: Sequence[Replacement] = (),
    progress: Callable[[int], None] = lambda done: None,
) -> tuple[list[Drawn], list[Replacement]]:
    """Each seat's exercise, and those of the `unwanted` that were dealt and so drawn again, one after another."""
    held, barred, taken = dict(kept.drawn if kept else {}), bars.digests, []
    deal = partial(draw, plan, seed, entry.id, seats, looks=FairLooks(plan, seed, entry.id, workers))
    drawn = deal(held, workers, progress, barred=barred, again=bars.again(entry))
    places = {seat.label: k for k, seat in enumerate(seats)}
    for one in unwanted:
        k = places.get(one.variant)
        if k is None or (one.problem, one.digest) != (entry.id, digest(drawn[k].exercise)):
            continue
        if len(spent(plan, barred | {one.digest})) < len(plan):
            barred |= {one.digest}
            held |= {seat.key: own for seat, own in zip(seats, drawn, strict=True)}
            drawn = deal(held, workers, barred=barred, again={seats[k].key})
            taken.append(one)
    return drawn, taken
