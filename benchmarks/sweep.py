"""Draws every kind with every outcome, level and rule that it offers, and checks each answer a second time.

    python benchmarks/sweep.py [--count 100000] [--seed 1] [--jobs N] [--sizes] [--pivots] [--own] [KIND ...]

Each exercise also takes a random sense, tie convention and kind options. It goes through tests/independent/, and
through the checks of `simplexam stress` in a random language and notation. `--sizes` draws the size too, and `--pivots`
the number of steps. `--own` solves a teacher's awkward problems instead. Exits with 1 after a fault, or if no check has
read some field of an answer.
"""

import argparse
import json
import random
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, replace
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
from simplexam.publish.record import SheetItem
from simplexam.render.terminal import to_terminal

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
import independent
from awkward import AWKWARD, solved

LINKED = ("model,solve,dual,ranges", "solve,dual", "solve,ranges", "model,solve", "standard-form,solve,changes")
LINKED += ("model,graphical,dual,slackness", "graphical,ranges", "dual,slackness,changes")
STYLES = [Style(lang, notation) for lang in languages() for notation in presets()]


class Tally(NamedTuple):
    order: Order
    drawn: int
    seconds: float
    faults: list[str]
    unchecked: set[str]
    # The seconds of the slowest draw, and its order.
    slowest: tuple[float, str]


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


def varied(kind: Kind, order: Order, draw: random.Random, sizes: bool, pivots: bool) -> Order:
    """The order with the other choices drawn, as far as the kind accepts them."""
    for _ in range(20):
        # Most options of a kind with several tasks exclude each other, so few are set at once.
        names = draw.sample(sorted(kind.options), min(len(kind.options), draw.choice((0, 1, 1, 1, 2, 2, 3))))
        options = {name: draw.choice(kind.options[name]) for name in names}
        other = replace(order, sense=draw.choice(kind.senses), ties=draw.choice(TIES), options=options)
        if sizes:
            other = replace(other, variables=draw.choice(kind.variables), constraints=draw.choice(kind.constraints))
        if pivots and "pivots" in kind.takes and draw.random() < 0.5:
            other = replace(other, pivots=draw.randrange(7))
        if complete := accepted(other):
            return complete
    return kind.resolve(order)


def examine(exercise: Exercise, order: Order | None, style: Style) -> list[str]:
    """The fields of the answer that went unchecked."""
    unchecked = independent.check(exercise.to_json(), order and asdict(order))
    if not exercise.too_large():
        rehearse(SheetItem(exercise, "1", Decimal(10)), style)
        if exercise.kind == "branch-and-bound" and exercise.is_worked:
            key = to_terminal(exercise.solution(Style("en")), width=200)
            independent.check_printed_tree(exercise.to_json(), key)
    return unchecked


def sweep(job: tuple[Order, int], seed: int, sizes: bool, pivots: bool, own: bool) -> Tally:
    order, count = job
    kind, start, faults, unchecked, slowest = kind_for(order), time.process_time(), [], set(), (0.0, "")
    for number in range(count):
        label = f"{seed} {options(order)} {number}"
        draw, before, complete = random.Random(label), time.process_time(), None
        if own:
            problem, choices = AWKWARD[kind.name](draw)
            source = f"{json.dumps(problem)} with {choices}"
        else:
            complete = varied(kind, order, draw, sizes, pivots)
            source = f"{options(complete)}, Stream({label!r})"
        try:
            exercise = solved(problem, choices) if own else next(kind.draws(complete, Stream(label)))
            slowest = max(slowest, (time.process_time() - before, source))
            unchecked.update(examine(exercise, complete, draw.choice(STYLES)))
        except Exception as error:
            faults.append(f"{source}: {type(error).__name__}: {error}")
    return Tally(order, count, time.process_time() - start, faults, unchecked, slowest)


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
    parser.add_argument("--pivots", action="store_true")
    parser.add_argument("--own", action="store_true")
    arguments = parser.parse_args()
    names = arguments.kinds
    every = [Order(name) for name in names if name in AWKWARD] if arguments.own else list(offered(names))
    orders = list(filter(accepted, every))
    if not orders:
        parser.error(f"--own takes {', '.join(AWKWARD)}")
    choices = {name: getattr(arguments, name) for name in ("seed", "sizes", "pivots", "own")}
    # Each kind gets an equal share, however many orders it offers.
    offers = Counter(order.kind for order in orders)
    jobs = [(order, -(-arguments.count // (len(offers) * offers[order.kind]))) for order in orders]
    tallies = []
    with Pool(arguments.jobs) as pool:
        for tally in pool.imap(partial(sweep, **choices), jobs):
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
    print("\nThe slowest draws:")
    for spent, source in sorted((tally.slowest for tally in tallies), reverse=True)[:8]:
        print(f"  {spent:.1f} s  {source}")
    unchecked = sorted({(tally.order.kind or "linked parts", path) for tally in tallies for path in tally.unchecked})
    for name, path in unchecked:
        print(f"Unchecked in {name}: {path}")
    sys.exit(1 if faults["all"] or unchecked else 0)


if __name__ == "__main__":
    main()
