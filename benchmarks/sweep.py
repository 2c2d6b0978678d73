"""Draws every kind with every outcome, level and rule that it offers, and checks each answer a second time.

    python benchmarks/sweep.py [KIND ...] [--count N] [--seed 1] [--jobs N] [--sizes] [--pivots] [--own] [--weigh]

Each exercise also takes a random sense, tie convention and kind options, and goes through tests/independent/. Every
tenth of an order also goes through the checks of `simplexam stress`, in a random language and notation.

The whole sweep has 200,000 exercises. A kind named alone draws the very ones that it has there, unless `--count` gives
another number for the kinds named. `--sizes` draws the size too, and `--pivots` the number of steps. `--own` solves a
teacher's awkward problems instead. `--weigh` keeps the costs measured in this run, by which later ones share their
exercises. Exits with 1 after a fault, or if no check has read some field of an answer.
"""

import argparse
import json
import random
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from decimal import Decimal
from functools import partial
from itertools import groupby, repeat
from math import ceil
from multiprocessing import Pool
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from orders import STYLES, accepted, name_of, offered, options, varied

from simplexam.exam.stress import rehearse
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import NAMES, kind_for
from simplexam.explain.style import Style
from simplexam.model.order import Order
from simplexam.model.stream import Stream
from simplexam.publish.record import SheetItem
from simplexam.render.terminal import to_terminal

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
import independent
from awkward import AWKWARD, solved

WHOLE = 200_000
# The fewest exercises of an order and of a kind in the whole sweep. Another count scales them.
ORDER_FLOOR, KIND_FLOOR = 12, 1_500
REHEARSED = 10
# A search starts slowly, so up to so many exercises come from one. An order still has `ORDER_FLOOR` searches or more.
LONGEST_BATCH = 8
# CPU milliseconds for an exercise. They are kept rather than measured afresh, so that a seed draws the same again.
COSTS = Path(__file__).with_name("sweep_costs.json")


class Batch(NamedTuple):
    """Exercises of one order with the same other choices. They are numbered through the order."""

    order: Order
    numbers: range


class Tally(NamedTuple):
    order: Order
    drawn: int
    seconds: float
    faults: list[str]
    unchecked: set[str]
    # The seconds of the slowest draw, and its order.
    slowest: tuple[float, str]


def group_of(order: Order) -> str:
    """Orders that differ only in the rule have one cost."""
    return f"{order.outcome or ','.join(order.parts)} {order.numbers}"


def costs_of(orders: list[Order]) -> list[float]:
    known = json.loads(COSTS.read_text(encoding="utf-8"))
    tables = [known.get(name_of(order)) or {"": 20} for order in orders]
    return [table.get(group_of(order)) or fmean(table.values()) for order, table in zip(orders, tables, strict=True)]


def dealt(weights: list[float], floors: list[int], total: float) -> list[int]:
    """Counts in inverse proportion to the weights, or their floors, that just reach the total."""

    def counts(level: float) -> list[int]:
        return [max(floor, int(level / weight)) for weight, floor in zip(weights, floors, strict=True)]

    low, high = 0.0, (total + 1) * max(weights)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if sum(counts(middle)) >= total else (middle, high)
    return counts(high)


def shares(orders: list[Order], count: int) -> list[int]:
    """Above the floors, what costs half as much gets four times as many. A kind's orders divide its share."""
    costs, offers = costs_of(orders), Counter(map(name_of, orders))
    scale = min(count / WHOLE * (len(NAMES) + 1) / len(offers), count / (ORDER_FLOOR * len(orders)))
    floors: list[int] = []
    for _, kind in groupby(zip(orders, costs, strict=True), lambda pair: name_of(pair[0])):
        own = [cost**2 for _, cost in kind]
        floors += dealt(own, [ceil(ORDER_FLOOR * scale)] * len(own), KIND_FLOOR * scale)
    weights = [cost**2 * offers[name_of(order)] for order, cost in zip(orders, costs, strict=True)]
    return dealt(weights, floors, count)


def batches(order: Order, count: int) -> Iterator[Batch]:
    length = min(LONGEST_BATCH, max(1, count // ORDER_FLOOR))
    return (Batch(order, range(first, min(first + length, count))) for first in range(0, count, length))


def examine(exercise: Exercise, order: Order | None, style: Style | None) -> list[str]:
    """The fields of the answer that went unchecked. With a style, the exercise is also rehearsed."""
    stored = exercise.to_json()
    unchecked = independent.check(stored, order and asdict(order))
    if exercise.kind == "branch-and-bound" and exercise.is_worked and not exercise.too_large():
        independent.check_printed_tree(stored, to_terminal(exercise.solution(Style("en")), width=200))
    if style and not exercise.too_large():
        rehearse(SheetItem(exercise, "1", Decimal(10)), style)
    return unchecked


def sweep(batch: Batch, seed: int, sizes: bool, pivots: bool, own: bool) -> Tally:
    order, numbers = batch
    kind, start, faults, unchecked, slowest = kind_for(order), time.process_time(), [], set(), (0.0, "")
    label = f"{seed} {options(order)} {numbers[0]}"
    draw, exercises, drawn = random.Random(label), None, 0
    turn = random.Random(options(order)).randrange(REHEARSED)
    complete = None if own else varied(kind, order, draw, sizes, pivots)
    for drawn, number in enumerate(numbers, 1):
        before, exercise = time.process_time(), None
        if own:
            problem, choices = AWKWARD[kind.name](draw)
            source = f"{json.dumps(problem)} with {choices}"
        else:
            source = f"{options(complete)}, draw {drawn} from Stream({label!r})"
        try:
            if own:
                exercise = solved(problem, choices)
            else:
                exercise = next(exercises := exercises or kind.draws(complete, Stream(label)))
            slowest = max(slowest, (time.process_time() - before, source))
            style = draw.choice(STYLES) if number % REHEARSED == turn else None
            unchecked.update(examine(exercise, complete, style))
        except Exception as error:
            faults.append(f"{source}: {type(error).__name__}: {error}")
            if exercise is None and not own:
                break
    return Tally(order, drawn, time.process_time() - start, faults, unchecked, slowest)


def watched(tallies: Iterable[Tally], total: int) -> Iterator[Tally]:
    """Prints the faults as they come, and the progress twice a minute. Ctrl-C ends it with what has been done."""
    drawn, seconds, faults, shown = 0, 0.0, 0, time.monotonic()
    try:
        for tally in tallies:
            drawn, seconds, faults = drawn + tally.drawn, seconds + tally.seconds, faults + len(tally.faults)
            for fault in tally.faults:
                print(fault, flush=True)
            if time.monotonic() > shown + 30:
                shown, done = time.monotonic(), f"{drawn:,} of {total:,} in {seconds / 60:.1f} CPU minutes"
                print(f"{done}, {faults} faults; now {name_of(tally.order)}", file=sys.stderr, flush=True)
            yield tally
    except KeyboardInterrupt:
        print(f"Interrupted after {drawn:,} of {total:,}")


def totals(tallies: list[Tally], key: Callable[[Order], object]) -> dict:
    """The exercises, the faults and the milliseconds of one exercise, for each key."""
    drawn, faults, seconds = Counter(), Counter(), Counter()
    for tally in tallies:
        drawn[name := key(tally.order)] += tally.drawn
        faults[name] += len(tally.faults)
        seconds[name] += tally.seconds
    return {name: (drawn[name], faults[name], 1000 * seconds[name] / drawn[name]) for name in drawn}


def weigh(tallies: list[Tally]) -> None:
    known = json.loads(COSTS.read_text(encoding="utf-8"))
    for (name, group), (_, _, cost) in totals(tallies, lambda order: (name_of(order), group_of(order))).items():
        known.setdefault(name, {})[group] = ceil(cost)
    lines = (f"{json.dumps(name)}: {json.dumps(known[name], sort_keys=True)}" for name in sorted(known))
    COSTS.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def report(tallies: list[Tally]) -> bool:
    """Prints the table, and tells whether all is well."""
    print("\n| Kind | Exercises | Faults | CPU ms each |\n|---|---|---|---|")
    for name, (drawn, faults, cost) in (totals(tallies, name_of) | totals(tallies, lambda _: "all")).items():
        print(f"| {name} | {drawn:,} | {faults} | {cost:.0f} |")
    print("\nThe slowest draws:")
    for spent, source in sorted((tally.slowest for tally in tallies), reverse=True)[:8]:
        print(f"  {spent:.1f} s  {source}")
    unchecked = sorted({(name_of(tally.order), path) for tally in tallies for path in tally.unchecked})
    for name, path in unchecked:
        print(f"Unchecked in {name}: {path}")
    return not unchecked and not any(tally.faults for tally in tallies)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help="a kind, or `parts` for linked parts")
    parser.add_argument("--count", type=int, help="exercises in all, at least")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int)
    for flag in ("--sizes", "--pivots", "--own", "--weigh"):
        parser.add_argument(flag, action="store_true")
    arguments = parser.parse_args()
    known = list(AWKWARD) if arguments.own else [*NAMES, "parts"]
    if not set(names := dict.fromkeys(arguments.kinds or known)) <= set(known):
        parser.error(f"the kinds are {', '.join(known)}")
    if arguments.weigh and (arguments.own or arguments.sizes or arguments.pivots):
        parser.error("--weigh measures the default sizes only")
    if arguments.own:
        plan = list(zip(map(Order, names), repeat(ceil((arguments.count or 10_000) / len(names)))))
    else:
        every = list(offered(names if arguments.count else known))
        orders = list(filter(accepted, every))
        plan = list(zip(orders, shares(orders, arguments.count or WHOLE), strict=True))
        plan = [(order, count) for order, count in plan if name_of(order) in names]
        refused = sum(name_of(order) in names for order in every) - len(plan)
        print(f"{len(plan):,} orders, each with {min(n for _, n in plan)} or more; {refused} more are refused at once")
        minutes = sum(cost * n for cost, (_, n) in zip(costs_of([o for o, _ in plan]), plan, strict=True)) / 60_000
        print(f"By the kept costs, {minutes:.1f} CPU minutes at the default sizes", file=sys.stderr, flush=True)
    total = sum(count for _, count in plan)
    work = partial(sweep, **{name: getattr(arguments, name) for name in ("seed", "sizes", "pivots", "own")})
    with Pool(arguments.jobs, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        done = pool.imap_unordered(work, (batch for share in plan for batch in batches(*share)), chunksize=4)
        tallies = list(watched(done, total))
    if arguments.weigh:
        weigh(tallies)
    sys.exit(0 if report(tallies) and sum(tally.drawn for tally in tallies) == total else 1)


if __name__ == "__main__":
    main()
