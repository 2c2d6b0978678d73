"""Finds the short paths that `search/reach.py` would allow and no search meets, and prints `templates/reach.toml`.

    python benchmarks/reach.py [--jobs N] > reach.toml

A length counts as out of reach if a search spends its whole budget on it. That takes some 20 s each time, and about
an hour of CPU time in all.
"""

import argparse
import sys
from itertools import groupby, product
from multiprocessing import Pool

from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import LEVELS
from simplexam.model.stream import Stream
from simplexam.search import build, reach
from simplexam.search.shape import Shape

METHODS = ("primal", "dual-simplex", "two-phase", "big-m")
SIZES = ((2, 2), (3, 2), (2, 3), (3, 3))
OUTCOMES = ("optimal", "degenerate", "alternative", "unbounded", "infeasible")
# Nobody is asked for more by hand.
LONGEST = 6


def most(shape: Shape) -> int | None:
    """The longest path that is found, if a longer one is not."""
    failed = False
    for pivots in range(LONGEST, 0, -1):
        try:
            next(build.problems(shape._replace(pivots=pivots), Stream("reach")))
        except InputError:
            continue
        except SearchError:
            failed = True
        else:
            return pivots if failed else None
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--jobs", type=int)
    shapes = [
        Shape(method, n, m, outcome=outcome, numbers=numbers)
        for method, (n, m), outcome, numbers in product(METHODS, SIZES, OUTCOMES, LEVELS)
    ]
    with Pool(parser.parse_args().jobs) as pool:
        for shape, found in zip(shapes, pool.imap(most, shapes), strict=True):
            print(shape.method, shape.variables, shape.constraints, shape.outcome, shape.numbers, found, flush=True)


if __name__ == "__main__":
    main()
