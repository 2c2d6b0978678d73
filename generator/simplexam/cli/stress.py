"""The command that tries an exam out."""

import json
from collections.abc import Iterator
from typing import Annotated, Any

from typer import Exit, Option

from simplexam.cli import options as o
from simplexam.cli import report
from simplexam.cli.exams import Jobs, Spec

_MOST_MESSAGES = 5


def stress(
    spec: Spec,
    variants: Annotated[int, Option("--variants", "--count", metavar="N", help="How many variants to draw.")] = 200,
    seed: o.Seed = None,
    jobs: Jobs = None,
    as_json: Annotated[bool, Option("--json", help="Print the report as JSON.")] = False,
) -> None:
    """Try an exam out on many variants; write no files.

    The exit code is 1 if any variant fails.

    \b
    Examples:
      simplexam stress exam.toml
      simplexam stress exam.toml --variants 2000 --json
    """
    from simplexam.exam.stress import stress

    with report.progress_bar() as progress:
        found = stress(spec, variants, seed, jobs, progress)
    failed = sum(failure["count"] for problem in found["problems"] for failure in problem["failures"])
    if as_json:
        print(json.dumps(found, indent=2, ensure_ascii=False))
    else:
        for number, problem in enumerate(found["problems"], 1):
            print(f"Problem {number} ({problem['id']})", *(f"  {line}" for line in _lines(problem)), "", sep="\n")
        print("Repeats are counted here; `exam` draws again instead, as long as different answers exist.")
        print(f"Seed {found['seed']}: {failed:,} of {variants * len(found['problems']):,} exercises failed.")
    if failed:
        raise Exit(1)


def _lines(problem: dict[str, Any]) -> Iterator[str]:
    from simplexam.exam.variants.spread import spread

    failures, seconds, variants = problem["failures"], problem["seconds"], problem["variants"]
    yield f"Failures: {sum(failure['count'] for failure in failures):,} of {variants:,} variants"
    yield from (f"  {failure['count']:,}× {failure['message']}" for failure in failures[:_MOST_MESSAGES])
    if len(failures) > _MOST_MESSAGES:
        yield "  … and others, which --json lists"
    yield f"Time: {seconds:.1f} s, {1000 * seconds / variants:.0f} ms a variant"
    yield f"Distinct problems: {problem['distinct_problems']:,}; distinct answers: {problem['distinct_answers']:,}"
    if (work := problem["work"]) and work["max"]:
        yield f"Work: {spread(work['min'], work['median'], work['max'])}"
    if tell := problem["tell"]:
        yield (
            f"Strongest tell: {tell['feature']}, which gives {tell['outcome']} away with a balanced accuracy of "
            f"{tell['accuracy']:.2f} (a coin has 0.5; with few variants, chance alone gives more)"
        )
    if positions := problem["pivot_positions"]:
        yield "Pivot positions, by row and entering variable:"
        yield from _table({(one["row"], one["column"]): one["count"] for one in positions})


def _table(counts: dict[tuple[int | None, int], int]) -> Iterator[str]:
    columns = range(1, max(column for _, column in counts) + 1)
    rows: list[int | None] = [*range(1, max(row or 0 for row, _ in counts) + 1)]
    rows += [None] * any(row is None for row, _ in counts)
    yield " " * 10 + "".join(f"{column:>7}" for column in columns)
    for row in rows:
        label = "no pivot" if row is None else f"row {row}"
        yield f"  {label:<8}" + "".join(f"{counts.get((row, column), 0):>7}" for column in columns)
