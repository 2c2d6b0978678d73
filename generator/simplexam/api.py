"""The public functions. The commands are thin wrappers around them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Unpack, cast

from simplexam.document.notation import Notation
from simplexam.exercises.exercise import Exercise, LinearExercise, programme_of
from simplexam.exercises.ordering import ShapeOptions, order_from, order_to_json
from simplexam.exercises.shared import own_problem
from simplexam.exercises.simplex_methods.kind import exercise_for
from simplexam.model.errors import InputError, one_of
from simplexam.model.order import OWN_METHODS, Order, own_method
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.readers.escapes import control_character
from simplexam.readers.load import Reading, load_problem, read_problem
from simplexam.simplex import methods
from simplexam.simplex.trace import Settings

if TYPE_CHECKING:
    from simplexam.publish.files import Progress, Run
    from simplexam.publish.record import Appearance, Record

MAX_SHEET = 500


def kinds() -> list[Json]:
    """Every kind, with the outcomes, levels, rules, sizes and options that it offers."""
    from simplexam.exercises.registry import NAMES, named

    return [named(name).describe() for name in NAMES]


def parse(text: str, *, relax: bool = False) -> Problem:
    """A problem from text in any format that `solve` reads."""
    return read_problem(text, "text", relax=relax).problem


def generate(
    count: int = 1, *, seed: int | None = None, progress: Progress | None = None, **shape: Unpack[ShapeOptions]
) -> list[Exercise]:
    """`count` different exercises. The same seed gives the same ones."""
    return list(drawn(order_from(shape), count, fresh_seed() if seed is None else seed, progress))


def solve(
    problem: Problem | Path | str,
    *,
    method: str = "auto",
    rule: str = "dantzig",
    ties: str = "index",
    basis: Iterable[int | str] | str = (),
    pivots: Iterable[tuple[int, int]] | str = (),
    escape: str = "bland",
    relax: bool = False,
    ranges: bool = False,
    slip: Iterable[str] | str = (),
    as_written: bool = False,
    notation: str | Path | Notation = "standard",
    start: str | None = None,
    options: Mapping[str, str] | None = None,
) -> Exercise:
    """Solve a problem, or the one in a file. `pivots` are (entering, leaving) pairs to follow before the rule.

    With a `slip` or `as_written` they are a student's, whose work is followed through beside the true solution.
    `basis` holds the variables to start from. Slips and the names of variables are read in the `notation`.
    A table, a network, a parameter or integer variables call for the method of their kind, which takes its `options`.
    """
    if not isinstance(problem, Problem):
        problem = load_problem(problem).problem
    problem = problem.relaxation() if relax else problem
    if start is not None or options or has_own_method(problem, method):
        from simplexam.exercises.adoption import by_own_method, ensure_simplex_only

        if has_own_method(problem, method):
            of_simplex = {"basis": basis, "pivots": pivots, "ranges": ranges, "slip": slip, "as_written": as_written}
            ensure_simplex_only(of_simplex | {"escape": escape != "bland"})
        return by_own_method(problem, method, Order(rule=rule, ties=ties, options=options or {}), start)
    settings = Settings(method, rule, ties, (), escape)
    if listed := basis if isinstance(basis, str) else ",".join(map(str, basis)):
        from simplexam.publish.pivots import read_basis

        settings = settings._replace(basis=read_basis(listed, problem, _notation(notation)))
    slips = (slip,) if isinstance(slip, str) else tuple(slip)
    if isinstance(pivots, str):
        from simplexam.publish.pivots import read_pivots

        pivots = read_pivots(pivots, problem, settings, _notation(notation))
    path = tuple((enters, leaves) for enters, leaves in pivots)
    if slips or as_written:
        from simplexam.publish.follow_through import FollowThrough, Mistakes
        from simplexam.publish.record import Variant

        ensure_no_ranges(ranges)
        variant = Variant.of([exercise_for(methods.solve(problem, settings))])
        return FollowThrough.of(variant, Mistakes(slips, path, as_written, _notation(notation)))
    exercise = exercise_for(methods.solve(problem, settings._replace(path=path)))
    if not ranges:
        return exercise
    from simplexam.exercises.sensitivity.report import SolvingWithRanges

    return SolvingWithRanges(exercise.kind, exercise.trace)


def has_own_method(problem: Problem, method: str) -> bool:
    return bool(own_method(problem)) or method.strip().lower() in OWN_METHODS


def ensure_no_ranges(ranges: bool) -> None:
    if ranges:
        raise InputError.saying(
            "`ranges=true` belongs to the true solution; ask for it without `slip` and `as_written=true`"
        )


def worksheet(
    count: int = 6,
    *,
    seed: int | None = None,
    title: str | None = None,
    lang: str = "en",
    notation: str | Path = "standard",
    paper: str = "a4",
    answers: bool = False,
    practice: bool = False,
    engine: str = "auto",
    out: Path | str | None = None,
    force: bool = False,
    progress: Progress | None = None,
    **shape: Unpack[ShapeOptions],
) -> Run:
    """Write a sheet and its key. With `answers` the sheet ends in a page of short answers.

    `practice` also writes practice.html, where a student solves the exercises in a browser.
    """
    from simplexam.publish.record import Record, Variant
    from simplexam.render.pdf import ENGINES

    if not 1 <= count <= MAX_SHEET:
        raise InputError(f"a worksheet holds 1 to {MAX_SHEET} exercises, not {count}", "count")
    appearance, order, title = _look(lang, notation, paper), order_from(shape), _title(title)
    one_of("engine", engine, ENGINES)
    seed = fresh_seed() if seed is None else seed
    exercises = list(drawn(order, count, seed, progress))
    names = list(dict.fromkeys(exercise.kind for exercise in exercises))
    name = "all" if order.kind == "all" else "+".join(names) if len(names) <= 3 else "several"
    folder = Path(out or f"output/{name}-{appearance.lang}-{seed}")
    extras = {name: True for name, asked in (("answers", answers), ("practice", practice)) if asked}
    details: Json = {"order": order_to_json(order), **extras}
    record = Record("worksheet", seed, title, appearance, details, (Variant.of(exercises),))
    return _publish(record, folder, engine, force, progress)


def write_key(
    exercise: Exercise,
    out: Path | str,
    *,
    title: str | None = None,
    lang: str = "en",
    notation: str | Path | Notation | None = None,
    paper: str = "a4",
    engine: str = "auto",
    force: bool = False,
    reading: Reading | None = None,
) -> Run:
    """Write the sheet and the key of a problem from `solve`. `reading` adds what the reader had to assume.

    For a follow-through the key is the student's work, by default in the notation of its slips.
    """
    from simplexam.exercises.sensitivity.report import SolvingWithRanges
    from simplexam.publish.follow_through import FollowThrough
    from simplexam.publish.record import Record, Variant

    programme_of(own_problem.ensure_printable(exercise))
    details: Json = {
        "reason": own_problem.printable(exercise.trace).reason if isinstance(exercise, LinearExercise) else None,
        "assumed": list(reading.assumed if reading else ()),
        "relaxed": list(reading.relaxed if reading else ()),
    }
    variant = Variant.of([exercise])
    if isinstance(exercise, FollowThrough):
        variant, notation = exercise.variant, notation or exercise.mistakes.notation
        details["follow_through"] = exercise.mistakes.to_json()
    elif isinstance(exercise, SolvingWithRanges):
        variant, details["ranges"] = Variant.of([exercise_for(exercise.trace)]), True
    record = Record("solution", None, _title(title), _look(lang, notation or "standard", paper), details, (variant,))
    return _publish(record, Path(out), engine, force, None)


def fresh_seed() -> int:
    from secrets import randbelow

    return 100_000 + randbelow(900_000)


def _title(title: str | None) -> str | None:
    if cause := control_character(title or "", "\n"):
        raise InputError(f"{cause}; write a backslash in single quotes, or in Python as r'…'", "title", title)
    return title


def drawn(order: Order, count: int, seed: int, progress: Progress | None) -> Iterator[Exercise]:
    from simplexam.exercises.batch import assorted

    for number, exercise in enumerate(assorted(order, count, seed), 1):
        if progress:
            progress("Drawing problems", number, max(count, number))
        yield exercise


def _notation(notation: str | Path | Notation) -> Notation:
    from simplexam.readers.toml import load_notation

    return notation if isinstance(notation, Notation) else load_notation(notation)


def _look(lang: str, notation: str | Path | Notation, paper: str) -> Appearance:
    from simplexam.document.catalogue import languages
    from simplexam.publish.record import PAPERS, Appearance, Paper

    size = cast(Paper, one_of("paper", paper, PAPERS))
    return Appearance(one_of("lang", lang, languages()), _notation(notation), size)


def _publish(record: Record, out: Path, engine: str, force: bool, progress: Progress | None) -> Run:
    from simplexam.publish.files import publish, silent
    from simplexam.publish.folder import claimed
    from simplexam.publish.worksheet import documents

    with claimed(out, force) as folder:
        if "follow_through" in record.details and folder.earlier and folder.earlier.purpose != "solution":
            raise InputError.saying(
                "{folder} holds the {purpose} itself, which a student's work never replaces; "
                "choose another `out`, such as {inside}",
                folder=out,
                purpose=folder.earlier.purpose,
                inside=out / "follow-through",
            )
        return publish(record, documents(record), folder, engine, progress or silent)
