"""Drawing many variants of an exam's problems, to see how they behave before a student gets one."""

import json
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from simplexam.document.blocks import Document, Section
from simplexam.exam import tells
from simplexam.exam.grading.marking import marking_table
from simplexam.exam.spec.load import Spec, load_spec
from simplexam.exam.spec.problems import SpecProblem
from simplexam.exam.variants.column import planned
from simplexam.exam.variants.dealing import lettered
from simplexam.exam.variants.drawing import PATIENCE, Drawn, Lot, candidate, lots
from simplexam.exam.variants.looks import with_fair_looks
from simplexam.exam.variants.plan import Plan, resolve
from simplexam.exam.wording import posed
from simplexam.exam.workers import Workers, jobs_for
from simplexam.exercises.serial import exercise_from_json
from simplexam.exercises.steps import Pivot, written
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, SearchError, verify
from simplexam.model.serial import Json
from simplexam.publish.files import Progress, silent
from simplexam.publish.record import Appearance, SheetItem
from simplexam.publish.scheme import scheme
from simplexam.publish.tasks import solved
from simplexam.render.latex.source import to_latex

MAX_VARIANTS = 100_000

# A pivot's row from 1, or None for a move to the other bound; and the entering variable's number.
PivotPosition = tuple[int | None, int]


class Trial(NamedTuple):
    """What is kept of one variant. Only those of `mixed` have an `outcome` to keep secret, and `features`."""

    fingerprint: str
    answer: str
    work: int
    positions: tuple[PivotPosition, ...]
    outcome: str = ""
    features: tells.Features | None = None


class Finding(NamedTuple):
    """One problem of the exam. `failures` counts the variants by their message."""

    id: str
    seconds: float
    trials: tuple[Trial, ...]
    failures: Counter[str]

    def to_json(self) -> Json:
        works = [trial.work for trial in self.trials]
        positions = Counter(position for trial in self.trials for position in trial.positions)
        tell = tells.strongest([(trial.outcome, trial.features) for trial in self.trials if trial.features])
        return {
            "id": self.id,
            "variants": len(self.trials) + self.failures.total(),
            "failures": [{"message": message, "count": count} for message, count in self.failures.most_common()],
            "seconds": round(self.seconds, 3),
            "distinct_problems": len({trial.fingerprint for trial in self.trials}),
            "distinct_answers": len({trial.answer for trial in self.trials}),
            "work": {"min": min(works), "median": median(works), "max": max(works)} if works else None,
            "tell": tell and tell._asdict(),
            "pivot_positions": [
                {"row": row, "column": column, "count": positions[row, column]}
                for row, column in sorted(positions, key=lambda position: (position[0] or 0, position[1]))
            ],
        }


def stress(spec_path: Path, variants: int, seed: int | None, jobs: int | None, progress: Progress | None) -> Json:
    """The report, as JSON.

    Each variant is its first fair exercise that is not avoided. An exam draws again after a repeat; here it counts.
    """
    if not 1 <= variants <= MAX_VARIANTS:
        raise InputError(f"expected 1 to {MAX_VARIANTS:,}, found {variants}", "variants")
    spec = load_spec(spec_path)
    seed = spec.seed_unless(seed)
    plans = [resolve(entry) for entry in spec.entries]

    def advance(before: int, done: int) -> None:
        (progress or silent)("Trying variants", before + done, variants * len(plans))

    with Workers(jobs_for(jobs, variants * len(plans)), [__name__]) as workers:
        findings = [
            _finding(entry, plan, spec, seed, variants, workers, partial(advance, k * variants)).to_json()
            for k, (entry, plan) in enumerate(zip(spec.entries, plans, strict=True))
        ]
    return {"seed": seed, "problems": findings}


def rehearse(item: SheetItem, style: Style) -> None:
    """Do with an exercise all that an exam does, short of the PDF. Raises whatever would stop the exam."""
    data = json.loads(json.dumps(item.exercise.to_json()))
    item = item._replace(exercise=exercise_from_json(data, Place("record")))
    verify(item.exercise.to_json() == data, "the record reads back the same")
    key = (*posed(item, 1, style), *solved(item.exercise, style), *marking_table(item, style))
    to_latex(Document("key", "", style.lang, (Section("", key, (item.exercise.brief(style),)),)))
    verify(sum(line.points for line in scheme(item, style)) == (item.points or 0), "the marking scheme adds up")


def _finding(
    entry: SpecProblem,
    asked: Plan,
    spec: Spec,
    seed: int,
    variants: int,
    workers: Workers,
    progress: Callable[[int], None],
) -> Finding:
    start = time.perf_counter()
    try:
        plan = with_fair_looks(planned(entry, asked, seed, None, workers), seed, entry.id, workers)
    except SearchError as error:
        return Finding(entry.id, time.perf_counter() - start, (), Counter({str(error): variants}))
    dealt = lots(plan, seed, entry.id, lettered(variants), {}, spec.avoided)
    shared = (plan, seed, entry, spec.appearance._replace(templates={}, pictures={}), spec.avoided)
    results = workers.map(_trial, shared, dealt, progress)
    trials = tuple(result for result in results if isinstance(result, Trial))
    failures = Counter(result for result in results if isinstance(result, str))
    return Finding(entry.id, time.perf_counter() - start, trials, failures)


def _trial(shared: tuple[Plan, int, SpecProblem, Appearance, frozenset[str]], lot: Lot) -> Trial | str:
    """The variant, or why it failed. Finding a fault of any kind is the purpose, so none ends the run."""
    plan, seed, entry, appearance, avoided = shared
    ordered = plan[lot.alternative][lot.outcome]
    try:
        tries = (candidate((plan, seed, entry.id), lot._replace(attempt=attempt)) for attempt in range(PATIENCE))
        drawn = next((one for one in tries if ordered.own or not (isinstance(one, Drawn) and one.is_in(avoided))), None)
        if not isinstance(drawn, Drawn):
            return str(drawn or f"{PATIENCE} problems in a row were among those avoided")
        rehearse(entry.item(drawn.exercise, drawn.alternative), appearance.style)
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    positions = [(pivot.row, pivot.variable) for pivot in written(drawn.exercise.plain_steps, Pivot)]
    trial = Trial(drawn.fingerprint, drawn.answer, drawn.measure.work, tuple(positions))
    if not ordered.looks:
        return trial
    return trial._replace(outcome=str(ordered.order.outcome), features=tells.features(drawn.exercise, appearance.style))
