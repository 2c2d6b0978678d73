"""The strongest tell of `mixed` for each kind, over the variants of an exam.

    python benchmarks/tells.py [--count 400] [--seed 1] [KIND ...]

Prints a Markdown table, and exits with 1 if a threshold reaches a balanced accuracy of 0.65.
"""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from simplexam.exam.stress import stress
from simplexam.exercises.registry import NAMES, named

LIMIT = 0.65


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("kinds", nargs="*", default=[name for name in NAMES if len(named(name).mixture) > 1])
    parser.add_argument("--count", type=int, default=400)
    parser.add_argument("--seed", type=int, default=1)
    arguments, kept = parser.parse_args(), True
    print("| Kind | Feature | Outcome | Accuracy | Failures | Seconds |\n|---|---|---|---|---|---|")
    with TemporaryDirectory() as scratch:
        spec = Path(scratch, "exam.toml")
        for kind in arguments.kinds:
            spec.write_text(f'[[problem]]\nkind = "{kind}"\noutcome = "mixed"\n')
            (found,) = stress(spec, arguments.count, arguments.seed, None, None)["problems"]
            failures = sum(failure["count"] for failure in found["failures"])
            feature, outcome, accuracy = found["tell"].values() if found["tell"] else ("", "", 1)
            print(
                f"| {kind} | {feature} | {outcome} | {accuracy:.2f} | {failures} | {found['seconds']:.0f} |", flush=True
            )
            kept &= accuracy < LIMIT and not failures
    sys.exit(0 if kept else 1)


if __name__ == "__main__":
    main()
