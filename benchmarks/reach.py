"""Tries the longest paths that the estimate allows, and writes those that are not found to search/reach.toml.

    python benchmarks/reach.py [--method M ...] [--size 2x3 ...] [--rule R ...] [--numbers L ...] [--jobs N]

Without options it tries again what the file lists, as is due after a change to a search or a promise. With any, it
tries every such order. Each that is not found takes one to three minutes of CPU time.
"""

import argparse
from contextlib import suppress
from itertools import product
from math import inf
from multiprocessing import Pool

from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import LEVELS
from simplexam.model.stream import Stream
from simplexam.search import build, reach
from simplexam.search.shape import Shape

METHODS = ("primal", "dual-simplex", "two-phase", "big-m", "auxiliary", "artificial-constraint", "bounded")
OUTCOMES = ("optimal", "degenerate", "alternative", "unbounded", "infeasible", "redundant")
LONGEST = 7
# The work of a first try, which takes about a second.
GLANCE = 2_000_000
# One whole search misses some orders that mostly succeed.
SEARCHES = 3
HEAD = """\
# Written by benchmarks/reach.py. For a method, rule, outcome and level: the most pivots at variables x constraints.
# Three searches, each to the end of its budget, found no problem with one more.
"""

# A line of the file, and a size.
Cell = tuple[str, str]


def allowed(shape: Shape) -> bool:
    with suppress(InputError):
        build.check(shape)
        return True
    return False


def is_found(shape: Shape, work: float, turn: int = 0) -> bool:
    """Every other turn has the opposite sense."""
    stream = Stream("reach", *shape[:4], *shape[5:8], work, *[turn] * bool(turn))
    if turn % 2:
        shape = shape._replace(sense="max" if shape.sense == "min" else "min")
    with suppress(SearchError), stream.allowing(work):
        return bool(next(build.problems(shape, stream)))
    return False


def most(cell: Cell) -> tuple[Cell, int | None]:
    """Glances go down from the longest path until one is found. From there, whole searches go up until all fail."""
    reach.trials().clear()
    (method, rule, outcome, level), (n, m) = cell[0].split(), map(int, cell[1].split("x"))
    shape = Shape(method, n, m, 1, "min" if method == "dual-simplex" else "max", outcome, level, rule)
    if method == "bounded":
        shape = shape._replace(bounds="upper", both_moves=True)
    missed = []
    for pivots in range(LONGEST, build.default_pivots(shape), -1):
        if allowed(longer := shape._replace(pivots=pivots)):
            if is_found(longer, GLANCE):
                break
            missed.insert(0, longer)
    for longer in missed:
        if not any(is_found(longer, inf, turn) for turn in range(SEARCHES)):
            return cell, longer.pivots - 1
    return cell, None


def write(table: dict[Cell, int | None]) -> None:
    lines: dict[str, list[str]] = {}
    for (order, size), pivots in sorted(table.items()):
        if pivots is not None:
            lines.setdefault(order, []).append(f"{size} = {pivots}")
    body = "".join(f'"{order}" = {{ {", ".join(sizes)} }}\n' for order, sizes in lines.items())
    reach.TRIALS.write_text(HEAD + body, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    usual = {"method": METHODS, "rule": ("dantzig", "bland", "greatest"), "numbers": LEVELS}
    for name, choices in usual.items():
        parser.add_argument(f"--{name}", nargs="+", choices=choices)
    parser.add_argument("--size", nargs="+")
    parser.add_argument("--jobs", type=int)
    given = parser.parse_args()
    table = {(order, size): pivots for order, sizes in reach.trials().items() for size, pivots in sizes.items()}
    cells = list(table)
    if given.size or any(getattr(given, name) for name in usual):
        methods, rules, levels = (getattr(given, name) or choices for name, choices in usual.items())
        orders = map(" ".join, product(methods, rules, OUTCOMES, levels))
        cells = list(product(orders, given.size or ("2x2", "2x3", "3x2", "3x3")))
    with Pool(given.jobs) as pool:
        for cell, pivots in pool.imap_unordered(most, cells):
            if pivots != table.get(cell):
                print(*cell, f"{table.get(cell)} -> {pivots}", flush=True)
                table[cell] = pivots
                write(table)


if __name__ == "__main__":
    main()
