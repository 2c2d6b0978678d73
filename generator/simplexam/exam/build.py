"""Building an exam from its specification."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from simplexam.exam import remarks
from simplexam.exam.printing import Outputs, check_outputs, print_exam
from simplexam.exam.spec.appearance import changed
from simplexam.exam.spec.avoid import Replacement, problems_in
from simplexam.exam.spec.load import MAX_VARIANTS, Audience, Spec, load_spec
from simplexam.exam.spec.problems import SpecProblem
from simplexam.exam.spec.questions import misprints
from simplexam.exam.variants import dealing
from simplexam.exam.variants.column import dealt, planned
from simplexam.exam.variants.dealing import Seat
from simplexam.exam.variants.earlier import Earlier, earlier_run, remembered
from simplexam.exam.variants.plan import Plan, resolve
from simplexam.exam.variants.replacing import Bars, Swap, bars_for, seed_to_replace_in
from simplexam.exam.variants.spread import report
from simplexam.exam.workers import Workers, jobs_for
from simplexam.model.errors import InputError
from simplexam.publish.files import Progress, Run, silent
from simplexam.publish.folder import claimed
from simplexam.publish.record import Record, Student, Variant

USUAL_VARIANTS = 2
MAX_EXERCISES = 40_000
# What a helper process has loaded before it takes any work.
PRELOAD = ("simplexam.exam.variants.drawing", "simplexam.search.build", "numpy.random", "simplexam.exam.printing")


def build_exam(
    spec_path: Path | str,
    *,
    variants: int | None = None,
    roster: Path | str | None = None,
    name_column: str | None = None,
    id_column: str | None = None,
    spare: int | None = None,
    seed: int | None = None,
    replace: Sequence[str | Replacement] | str | None = None,
    avoid: Sequence[Path | str] | Path | str | None = None,
    moodle: bool = False,
    moodle_steps: bool = False,
    split: bool = False,
    duplex: bool | None = None,
    templates: Path | str | None = None,
    jobs: int | None = None,
    lang: str | None = None,
    notation: str | Path | None = None,
    engine: str = "auto",
    out: Path | str | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Run:
    """Draw a variant for every student, and write the sheet, the key, the answers, the marks and the record.

    What is None comes from the specification. The notes of the result give the spread of each problem. `replace` names
    problems of the exam in `out` to draw again, as in "C:2". No problem of the records in `avoid` is drawn.
    """
    check_outputs(engine, split)
    spec = load_spec(Path(spec_path))
    appearance = changed(spec.appearance, lang, notation, templates or spec.templates)
    asked = Audience(variants, Path(roster) if roster else None, name_column, id_column, spare)
    students, lettered = audience(spec, asked)
    listed = [replace] if isinstance(replace, str) else replace or ()
    # The app names the very exercises that the teacher turned down in its preview, printed or not.
    unwanted = [one for one in listed if isinstance(one, Replacement)]
    replace = [one for one in listed if isinstance(one, str)]
    avoided = spec.avoided | problems_in([avoid] if isinstance(avoid, str | os.PathLike) else avoid or ())
    stated = spec.seed if seed is None else seed
    if replace and stated is None and not out:
        raise InputError.saying(
            "`replace` must know which exam to change, and {spec} has no seed; add the exam's `seed`, or its `out`",
            spec=spec_path,
        )
    seed = spec.seed_unless(seed)
    name = [Path(spec_path).stem, str(seed), *[appearance.lang] * (appearance.lang != spec.appearance.lang)]
    out = Path(out or Path("output", "-".join(name)))
    heading = spec.heading if duplex is None else spec.heading._replace(duplex=duplex)
    mixed = sum((one.order.outcome or "").lower() == "mixed" for entry in spec.entries for one in entry.alternatives)
    # The looks of a mixture take as long to find as a hundred exercises.
    jobs = jobs_for(jobs, (len(students) + lettered) * len(spec.entries) + 100 * mixed)
    with Workers(jobs, PRELOAD) as workers, claimed(out, force) as folder:
        problems = [(entry, resolve(entry)) for entry in spec.entries]
        seed = seed_to_replace_in(folder, stated) if replace else seed
        earlier = earlier_run(folder, seed, students)
        present = [*dealing.named(students, earlier.labels), *dealing.lettered(lettered)]
        bars = bars_for(folder, earlier, present, problems, replace, avoided)
        blank = Record("exam", seed, spec.title, appearance, {"head": heading.to_json()}, ())
        record, bars, notes = _drawn(
            blank, seed, problems, present, earlier, bars, unwanted, workers, progress or silent
        )
        outputs = Outputs(folder, engine, moodle or moodle_steps, split, may_grow=True, moodle_steps=moodle_steps)
        run = print_exam(record, outputs, workers, progress or silent)
        printed = {swap[:2]: swap for swap in bars.swaps if swap.seat.key in earlier.seats}
        swaps = list(printed.values())
        notes += [*remarks.seated(present), *remarks.kept(earlier, present, spec.entries, swaps)]
        notes += remarks.avoided(bars, record, problems)
        # If other problems have changed too, the pages of the swapped ones are not all that must be printed again.
        before = [task.id for task in folder.earlier.variants[0].tasks] if swaps and folder.earlier else []
        if before == [entry.id for entry in spec.entries if earlier.kept(entry)] and len(before) == len(spec.entries):
            notes += remarks.swapped(swaps, present, run)
    notes += remarks.untranslated(record, spec.appearance.lang)
    notes += misprints("instructions", heading.instructions)
    notes += remarks.guessable(seed)
    if stated is None:
        notes.append(f"To draw the same problems next time, put seed = {seed} at the top of {spec_path}.")
    return run._replace(notes=(*notes, *run.notes))


def audience(spec: Spec, asked: Audience) -> tuple[list[Student], int]:
    """The students, and the number of lettered variants."""
    if asked.variants is not None and asked.roster:
        raise InputError.saying(
            "`variants` and `roster` exclude each other; `spare` adds sheets without a name to a roster"
        )
    for option, number, least in (("variants", asked.variants, 1), ("spare", asked.spare, 0)):
        if number is not None and not least <= number <= MAX_VARIANTS:
            raise InputError(f"expected {least} to {MAX_VARIANTS:,}, found {number}", option, number)
    usual = spec.audience
    roster = asked.roster or (usual.roster if asked.variants is None else None)
    lettered = (usual.spare or 0) if asked.spare is None else asked.spare
    students = []
    if roster:
        from simplexam.exam.spec.roster import read_roster

        name, identifier = asked.name_column or usual.name_column, asked.id_column or usual.id_column
        students = list(read_roster(roster, name_column=name, id_column=identifier))
    elif asked.name_column or asked.id_column:
        raise InputError.saying("`name_column` and `id_column` go only with `roster`")
    else:
        lettered += asked.variants or usual.variants or USUAL_VARIANTS
    total = len(students) + lettered
    if total > MAX_VARIANTS or total * len(spec.entries) > MAX_EXERCISES:
        raise InputError(
            f"an exam may have {MAX_VARIANTS:,} variants and {MAX_EXERCISES:,} exercises in all; "
            f"this one has {total:,} and {total * len(spec.entries):,}"
        )
    return students, lettered


def _drawn(
    blank: Record,
    seed: int,
    problems: Sequence[tuple[SpecProblem, Plan]],
    present: Sequence[Seat],
    earlier: Earlier,
    bars: Bars,
    unwanted: Sequence[Replacement],
    workers: Workers,
    progress: Progress,
) -> tuple[Record, Bars, list[str]]:
    """The record with its variants, the bars with the swaps of the `unwanted`, and the report on each problem."""

    def advance(before: int, done: int) -> None:
        progress("Drawing problems", before + done, len(problems) * len(present))

    columns, details, notes, swaps = [], [], [], list(bars.swaps)
    seats = {seat.label: seat for seat in present}
    for k, (entry, asked) in enumerate(problems):
        advance(k * len(present), 0)
        kept, again = earlier.kept(entry), bars.again(entry) or any(one.problem == entry.id for one in unwanted)
        is_dealt = kept and not again and all(seat.key in kept.drawn for seat in present)
        plan = planned(entry, asked, seed, kept, workers, draws=not is_dealt)
        advanced = partial(advance, k * len(present))
        drawn, taken = dealt(entry, plan, seed, present, kept, bars, workers, unwanted, advanced)
        swaps += [Swap(seats[one.variant], k + 1, one) for one in taken]
        columns.append([entry.item(one.exercise, one.alternative) for one in drawn])
        details.append(remembered(entry, plan, present, drawn))
        notes += report(k + 1, entry, asked, plan, drawn)
    rows = zip(present, zip(*columns, strict=True), strict=True)
    variants = tuple(Variant(seat.label, seat.student, tasks) for seat, tasks in rows)
    bars = bars._replace(swaps=tuple(swaps))
    record = blank._replace(details={**blank.details, **bars.to_json(), "problems": details}, variants=variants)
    return record, bars, notes
