"""Draws every kind with every outcome, level and rule that it offers, and checks each result against HiGHS.

    python benchmarks/sweep.py [--count 100000] [--seed 1] [--jobs N] [--sizes] [KIND ...]

Each exercise also takes a random sense, tie convention and kind options, and goes through the checks of
`simplexam stress` in a random language and notation. `--sizes` draws the size too. Exits with 1 after any fault.
"""

import argparse
import random
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import product
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

from simplexam.document.catalogue import languages
from simplexam.document.notation import presets
from simplexam.exam.stress import rehearse
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.kind import Kind
from simplexam.exercises.registry import NAMES, kind_for, named
from simplexam.explain.style import Style
from simplexam.model.errors import InputError
from simplexam.model.order import LEVELS, RULES, TIES, Order
from simplexam.model.stream import Stream

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from oracle import agrees_with_highs
from simplexam.publish.record import SheetItem

LINKED = ("model,solve,dual,ranges", "solve,dual", "solve,ranges", "model,solve", "standard-form,solve,changes")
LINKED += ("model,graphical,dual,slackness", "graphical,ranges", "dual,slackness,changes")
STYLES = [Style(lang, notation) for lang in languages() for notation in presets()]


class Tally(NamedTuple):
    order: Order
    drawn: int
    seconds: float
    faults: list[str]


def offered(names: list[str]) -> Iterator[Order]:
    for name in names:
        if name == "parts":
            for parts, level, rule in product(LINKED, LEVELS, RULES):
                yield Order(parts=tuple(parts.split(",")), numbers=level, rule=rule)
        else:
            kind = named(name)
            for outcome, level, rule in product(kind.outcomes, kind.levels, kind.rules):
                yield Order(name, outcome=outcome, numbers=level, rule=rule)


def accepted(order: Order) -> Order | None:
    """The complete order, or None if it is refused at once."""
    try:
        return kind_for(order).resolve(order)
    except InputError:
        return None


def varied(kind: Kind, order: Order, draw: random.Random, sizes: bool) -> Order:
    """The order with the other choices drawn, as far as the kind accepts them."""
    for _ in range(5):
        # Most options of a kind with several tasks exclude each other, so few are set at once.
        names = draw.sample(sorted(kind.options), min(len(kind.options), draw.choice((0, 1, 1, 1, 2, 2, 3))))
        options = {name: draw.choice(kind.options[name]) for name in names}
        other = replace(order, sense=draw.choice(kind.senses), ties=draw.choice(TIES), options=options)
        if sizes:
            other = replace(other, variables=draw.choice(kind.variables), constraints=draw.choice(kind.constraints))
        if complete := accepted(other):
            return complete
    return kind.resolve(order)


def examine(exercise: Exercise, style: Style) -> None:
    solution = exercise.trace.to_json()
    if not agrees_with_highs(exercise.problem, solution["status"], solution["value"]):
        raise AssertionError("HiGHS disagrees")
    rehearse(SheetItem(exercise, "1", Decimal(10)), style)


def sweep(order: Order, count: int, seed: int, sizes: bool) -> Tally:
    kind, start, faults = kind_for(order), time.process_time(), []
    for number in range(count):
        label = f"{seed} {options(order)} {number}"
        draw = random.Random(label)
        complete = varied(kind, order, draw, sizes)
        try:
            examine(next(kind.draws(complete, Stream(label))), draw.choice(STYLES))
        except Exception as error:
            faults.append(f"{options(complete)}, Stream({label!r}): {type(error).__name__}: {error}")
    return Tally(order, count, time.process_time() - start, faults)


def options(order: Order) -> str:
    names = ("kind", "outcome", "numbers", "rule", "sense", "ties", "variables", "constraints", "pivots")
    words = [f"--{name} {getattr(order, name)}" for name in names if getattr(order, name) is not None]
    words += [f"--parts {','.join(order.parts)}"] * bool(order.parts)
    return " ".join([*words, *(f"--option {name}={value}" for name, value in order.options.items())])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("kinds", nargs="*", default=[*NAMES, "parts"])
    parser.add_argument("--count", type=int, default=100_000, help="exercises in all, at least")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--sizes", action="store_true")
    arguments = parser.parse_args()
    every = list(offered(arguments.kinds))
    orders = list(filter(accepted, every))
    job = partial(sweep, count=-(-arguments.count // len(orders)), seed=arguments.seed, sizes=arguments.sizes)
    tallies = []
    with Pool(arguments.jobs) as pool:
        for tally in pool.imap(job, orders):
            tallies.append(tally)
            for fault in tally.faults:
                print(fault, flush=True)
    drawn, seconds, faults = Counter(), Counter(), Counter()
    for tally in tallies:
        for name in (tally.order.kind or "linked parts", "all"):
            drawn[name] += tally.drawn
            seconds[name] += tally.seconds
            faults[name] += len(tally.faults)
    print(f"{len(orders)} orders; {len(every) - len(orders)} more are refused at once\n")
    print("| Kind | Exercises | Faults | CPU ms each |\n|---|---|---|---|")
    for name in sorted(drawn, key=lambda name: name == "all"):
        print(f"| {name} | {drawn[name]:,} | {faults[name]} | {1000 * seconds[name] / drawn[name]:.0f} |")
    print("\nThe slowest orders:")
    for tally in sorted(tallies, key=lambda tally: -tally.seconds)[:8]:
        print(f"  {1000 * tally.seconds / tally.drawn:.0f} ms  {options(tally.order)}")
    sys.exit(1 if faults["all"] else 0)


if __name__ == "__main__":
    main()
