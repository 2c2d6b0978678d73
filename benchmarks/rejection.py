"""The baseline for the constructor: draw whole problems, and discard those that break a promise.

    python benchmarks/rejection.py SIZE COUNT [SEED]

Prints COUNT all-integer SIZE×SIZE problems that take SIZE pivots under the largest-coefficient rule, as one JSON
object a line, and the rate on standard error. It works in plain integers, leaves a draw at the first broken promise,
and imports nothing from simplexam.
"""

import argparse
import json
import random
import sys
import time
from collections.abc import Iterator
from itertools import combinations

# The numbers that the constructor draws from at these sizes.
WEIGHTS = {-2: 1, -1: 3, 0: 5, 1: 16, 2: 14, 3: 10, 4: 6, 5: 4, 6: 2, 7: 1, 8: 1}
ENTRIES = [entry for entry, weight in WEIGHTS.items() for _ in range(weight)]
COSTS = range(1, 13)
RIGHT_SIDES = range(2, 33)
MAX_ENTRY = 99
MAX_OBJECTIVE = 999

Matrix = list[list[int]]


def walks_nicely(matrix: Matrix, rhs: list[int], costs: list[int]) -> bool:
    """Whether the condensed tableaux keep the promises. Every pivot must be 1, so nothing is ever divided."""
    size = len(costs)
    rows = [[*row, b] for row, b in zip(matrix, rhs, strict=True)]
    gains = [*costs, 0]
    real_tests = 0
    for _ in range(size):
        open_gains = gains[:size]
        best = max(open_gains)
        if best <= 0 or open_gains.count(best) > 1:
            return False
        column = open_gains.index(best)
        stops = [row for row in rows if row[column] > 0]
        lead = min((row for row in stops if row[column] == 1), key=lambda row: row[size], default=None)
        if lead is None or any(row[size] <= row[column] * lead[size] for row in stops if row is not lead):
            return False
        real_tests += len(stops) > 1
        for row in (*rows, gains):
            if row is not lead and (factor := row[column]):
                row[:] = [a - factor * b for a, b in zip(row, lead, strict=True)]
                row[column] = -factor
        if -gains[size] > MAX_OBJECTIVE or any(abs(a) > MAX_ENTRY for row in (*rows, gains[:size]) for a in row):
            return False
    return max(gains[:size]) < 0 and 2 * real_tests >= size


def looks_right(matrix: Matrix) -> bool:
    entries = [a for row in matrix for a in row]
    zeros = entries.count(0)
    pairs = list(combinations(range(len(matrix)), 2))
    return (
        3 * zeros <= len(entries)
        and 2 * sum(a < 0 for a in entries) < len(entries) - zeros
        and all(map(any, zip(*matrix, strict=True)))
        and not any(all(p[i] * q[j] == p[j] * q[i] for i, j in pairs) for p, q in combinations(matrix, 2))
    )


def sample(size: int, seed: int) -> Iterator[tuple[Matrix, list[int], list[int]]]:
    draw = random.Random(seed).choices
    while True:
        matrix = [draw(ENTRIES, k=size) for _ in range(size)]
        rhs, costs = draw(RIGHT_SIDES, k=size), draw(COSTS, k=size)
        if walks_nicely(matrix, rhs, costs) and looks_right(matrix):
            yield matrix, rhs, costs


def main() -> None:
    parser = argparse.ArgumentParser(description="Find all-integer problems by rejection sampling.")
    parser.add_argument("size", type=int, choices=range(2, 7))
    parser.add_argument("count", type=int)
    parser.add_argument("seed", type=int, nargs="?", default=1)
    arguments = parser.parse_args()
    start = time.process_time()
    for _, (matrix, rhs, costs) in zip(range(arguments.count), sample(arguments.size, arguments.seed), strict=False):
        rows = [
            {"coefficients": list(map(str, row)), "relation": "<=", "rhs": str(b)}
            for row, b in zip(matrix, rhs, strict=True)
        ]
        print(json.dumps({"sense": "max", "objective": list(map(str, costs)), "constraints": rows}))
    seconds = time.process_time() - start
    print(f"{arguments.count} problems in {seconds:.2f} s of CPU time", file=sys.stderr)


if __name__ == "__main__":
    main()
