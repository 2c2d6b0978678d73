"""The speed targets, each a ratio of whole processes measured side by side. Needs Linux, pdflatex and Chromium.

    python benchmarks/run.py [generate] [large] [kinds] [start] [preview] [exam] [scale]

Prints a Markdown table, and exits with 1 if a target is missed.
"""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
SIMPLEXAM = str(Path(sys.executable).parent / "simplexam")
# A user's Python keeps its bytecode.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
PROBLEM = "max 3x1 + 2x2 + 4x3\nx1 + x2 + 2x3 <= 4\n2x1 + 3x3 <= 5\n2x1 + x2 + 3x3 <= 7\n"
EXAM = 'title = "Test"\nlang = "cs"\nseed = 7\n' + "".join(
    f'\n[[problem]]\nkind = "{kind}"\npoints = 10\n' for kind in ("primal", "two-phase", "dual-simplex", "revised")
)
ENGINES = {"latex": "LaTeX", "typst": "Typst"}


class Row(NamedTuple):
    work: str
    measured: str
    against: str
    result: str
    target: str
    met: bool


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def timed(*command: object, one_core: bool = False, memory: bool = False) -> Cost:
    """Wall time, and on request the peak of the resident memory of the process and all its descendants together."""
    pin = (lambda: os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})) if one_core else None
    start, peak = time.perf_counter(), 0.0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(list(map(str, command)), env=ENVIRONMENT, preexec_fn=pin, **quiet) as process:
        while memory and process.poll() is None:
            peak = max(peak, resident(process.pid))
            time.sleep(0.05)
    if process.returncode:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return Cost(time.perf_counter() - start, peak)


def resident(pid: int) -> float:
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = [
            int(c) for task in Path(f"/proc/{pid}/task").iterdir() for c in (task / "children").read_text().split()
        ]
    except OSError:
        return 0.0
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6 + sum(map(resident, children))


def compared(work: str, seconds: float, rival: str, theirs: float, target: float) -> Row:
    ratio = seconds / theirs
    return Row(work, f"{seconds:.2f} s", f"{rival}, {theirs:.2f} s", f"{ratio:.2f}×", f"≤ {target}×", ratio <= target)


def drawing(size: int, count: int, numbers: str, seed: int = 1) -> float:
    shape = f"--variables {size} --constraints {size} --pivots {size} --numbers {numbers} --count {count} --seed {seed}"
    return timed(SIMPLEXAM, "generate", *shape.split(), "--json", one_core=True).seconds


def generate() -> Iterator[Row]:
    for size, count, sample, repeats, target in ((3, 1000, 100, 5, 30), (4, 300, 6, 1, 200)):
        rival = (sys.executable, HERE / "rejection.py", size, sample)
        rounds = [(drawing(size, count, "integer"), timed(*rival, one_core=True).seconds) for _ in range(repeats)]
        ours, theirs = (n / median(times) for n, times in zip((count, sample), zip(*rounds, strict=True), strict=True))
        work = f"{count:,} all-integer {size}×{size} problems with {size} pivots, one core"
        against = f"rejection sampling, {theirs:.2f}/s over {sample} problems"
        yield Row(work, f"{ours:.0f}/s", against, f"{ours / theirs:.0f}×", f"≥ {target}×", ours >= target * theirs)


def large() -> Iterator[Row]:
    for size, numbers in ((5, "integer"), (6, "nice")):
        times = [drawing(size, 20, numbers, seed) for seed in (1, 2, 3)]
        work = f"20 `{numbers}` {size}×{size} problems with {size} pivots, seeds 1 to 3"
        # A spent budget fails the command, which ends the benchmark.
        yield Row(work, f"{min(times):.1f} to {max(times):.1f} s", "the default budget", "found", "found", True)


def kinds() -> Iterator[Row]:
    def hundred(kind: str, seed: int) -> float:
        return timed(SIMPLEXAM, "generate", "--kind", kind, "--count", 100, "--seed", seed, "--json").seconds

    names = [kind["name"] for kind in json.loads(subprocess.check_output([SIMPLEXAM, "kinds", "--json"]))]
    first = {name: hundred(name, 1) for name in names}
    # The slowest are timed again, in turn with `primal`.
    slowest = sorted(names, key=first.__getitem__)[-3:]
    rounds = [[hundred(name, seed) for name in ("primal", *slowest)] for seed in (1, 2, 3)]
    primal, *others = map(median, zip(*rounds, strict=True))
    seconds, name = max(zip(others, slowest, strict=True))
    yield compared(f"100 exercises of the slowest kind, `{name}`", seconds, "100 of `primal`", primal, 10)


def start() -> Iterator[Row]:
    Path("problem.txt").write_text(PROBLEM)
    commands = [(sys.executable, "-c", "import typer"), (SIMPLEXAM, "--help"), (SIMPLEXAM, "solve", "problem.txt")]
    rounds = [[timed(*command).seconds for command in commands] for _ in range(21)]
    bare, *ours = map(median, zip(*rounds, strict=True))
    for work, seconds, target in zip(("`--help`", "`solve` of a 3×3"), ours, (2, 3), strict=True):
        yield compared(work, seconds, "`import typer`", bare, target)


def preview() -> Iterator[Row]:
    from preview import preview_seconds

    def solving() -> list[float]:
        return [timed(SIMPLEXAM, "solve", "problem.txt").seconds for _ in range(7)]

    Path("problem.txt").write_text(PROBLEM)
    before, changes = solving(), preview_seconds()
    name = max(changes, key=changes.__getitem__)
    work = f"The app's new sheet after the slowest of {len(changes)} changes ({name})"
    yield compared(work, changes[name], "`solve` of a 3×3", median(before + solving()), 2)


def built(variants: int, engine: str, *, memory: bool = False) -> Cost:
    Path("exam.toml").write_text(EXAM)
    shutil.rmtree("out", ignore_errors=True)
    return timed(
        SIMPLEXAM, "exam", "exam.toml", "--variants", variants, "--engine", engine, "--out", "out", memory=memory
    )


def exam() -> Iterator[Row]:
    rounds = []
    for _ in range(5):
        latex = built(30, "latex").seconds
        passes = [timed("pdflatex", "-interaction=batchmode", file).seconds for file in Path("out").glob("*.tex")]
        rounds.append((sum(passes), latex, built(30, "typst").seconds))
    bare, *ours = map(median, zip(*rounds, strict=True))
    for name, seconds, target in zip(ENGINES.values(), ours, (1.25, 2), strict=True):
        yield compared(f"Exam of 30 variants × 4 problems, every file, {name}", seconds, "bare pdflatex", bare, target)


def scale() -> Iterator[Row]:
    for engine, name in ENGINES.items():
        # A machine's speed drifts, so the short runs stand on both sides of the long one, and are watched alike.
        costs = [built(variants, engine, memory=True) for variants in (30, 30, 30, 300, 30, 30, 30)]
        seconds, megabytes = costs.pop(3)
        small = median(cost.seconds for cost in costs)
        yield Row(
            f"The exam with 300 variants, {name}",
            f"{seconds:.1f} s, {megabytes:.0f} MB",
            f"30 variants, {small:.2f} s",
            f"{seconds / small:.1f}×",
            "≤ 11×, < 500 MB",
            seconds <= 11 * small and megabytes < 500,
        )


def main() -> None:
    groups: dict[str, Callable[[], Iterator[Row]]] = {
        group.__name__: group for group in (generate, large, kinds, start, preview, exam, scale)
    }
    if unknown := set(sys.argv[1:]) - set(groups):
        sys.exit(f"unknown benchmark {', '.join(sorted(unknown))}; choose from {', '.join(groups)}")
    print("| Work | Measured | Against | Result | Target |\n|---|---|---|---|---|")
    met = True
    with TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in sys.argv[1:] or groups:
            for row in groups[name]():
                print(f"| {' | '.join(row[:5])}{'' if row.met else ', **missed**'} |", flush=True)
                met &= row.met
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
