"""Whether random orders succeed or are refused at once. Each draws one exercise, as `simplexam generate` does.

    python benchmarks/budget.py [KIND ...] [--count 4000] [--seed 1] [--jobs N] [--pivots] [--mixed] [--usual-size]

An order takes any size, outcome, level, rule, sense and options that `simplexam kinds` lists. `--pivots` also sets
their number, and `--mixed` keeps to that outcome. What is found goes through tests/independent/. Exits with 1 if an
answer is wrong, or if a search spends its budget or is still at it after a limit of CPU time.
"""

import argparse
import random
import signal
import sys
import time
from collections import Counter
from dataclasses import replace
from multiprocessing import Pool
from pathlib import Path

from orders import offered, options

from simplexam.exercises.batch import batch
from simplexam.exercises.registry import NAMES, kind_for
from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import TIES, Order

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
import independent

# In seconds of CPU time.
AT_ONCE, LIMIT = 2, 30


class Overtime(BaseException):
    """No search catches it."""


def drawn(name: str, draw: random.Random, arguments: argparse.Namespace) -> Order:
    order = draw.choice(list(offered([name])))
    kind = kind_for(order)
    names = draw.sample(sorted(kind.options), min(len(kind.options), draw.choice((0, 0, 1, 1, 2))))
    chosen = {name: draw.choice(kind.options[name]) for name in names}
    order = replace(order, sense=draw.choice((None, *kind.senses)), ties=draw.choice((None, *TIES)), options=chosen)
    if not arguments.usual_size:
        order = replace(order, variables=draw.choice(kind.variables), constraints=draw.choice(kind.constraints))
    if arguments.mixed or (len(kind.mixture) > 1 and not draw.randrange(1 + len(kind.outcomes))):
        order = replace(order, outcome="mixed")
    return replace(order, pivots=draw.randint(1, 6)) if arguments.pivots and "pivots" in kind.takes else order


def tried(job: tuple[Order, int]) -> tuple[str, str]:
    """How the order ends, and a line about it."""

    def stop(*_: object) -> None:
        raise Overtime

    order, seed = job
    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, LIMIT)
    start, cause = time.process_time(), ""
    try:
        exercise = next(batch(order, 1, seed))
        end = "found"
    except SearchError as error:
        end, cause = "failed", f": {error}"
    except InputError:
        end = "refused"
    except Overtime:
        end = "unfinished"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    seconds = time.process_time() - start
    try:
        if end == "found":
            independent.check(exercise.to_json())
    except independent.Wrong as error:
        end, cause = "wrong", f": {error}"
    end += " slowly" * (seconds > AT_ONCE and end in ("found", "refused"))
    return end, f"{end} after {seconds:.1f} s: {options(order)} --seed {seed}{cause}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kinds", nargs="*", metavar="KIND", default=[*NAMES, "parts"])
    parser.add_argument("--count", type=int, default=4000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int)
    for flag in ("--pivots", "--mixed", "--usual-size"):
        parser.add_argument(flag, action="store_true")
    arguments = parser.parse_args()
    draw, ends = random.Random(arguments.seed), Counter()
    jobs = [(drawn(draw.choice(arguments.kinds), draw, arguments), seed) for seed in range(arguments.count)]
    with Pool(arguments.jobs) as pool:
        for end, line in pool.imap_unordered(tried, jobs, chunksize=4):
            ends[end] += 1
            if end not in ("found", "refused"):
                print(line, flush=True)
    print(", ".join(f"{count:,} {end}" for end, count in ends.most_common()))
    sys.exit(1 if ends["wrong"] or ends["failed"] or ends["unfinished"] else 0)


if __name__ == "__main__":
    main()
