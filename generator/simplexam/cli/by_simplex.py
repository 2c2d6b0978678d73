"""`solve` by the simplex method: the options of the command laid over the settings of a record."""

from typing import TYPE_CHECKING, NamedTuple

from simplexam import api
from simplexam.cli import report
from simplexam.document.notation import Notation
from simplexam.exercises.exercise import Exercise, linear
from simplexam.explain.page_limits import unprintable
from simplexam.model.problem import Problem
from simplexam.publish.pivots import read_basis, read_pivots
from simplexam.simplex.methods import STARTERS
from simplexam.simplex.trace import Settings

if TYPE_CHECKING:
    from simplexam.publish.record import Variant


class SimplexOptions(NamedTuple):
    """As typed, under their names in `api.solve`."""

    method: str | None
    rule: str | None
    ties: str | None
    escape: str | None
    basis: str | None
    pivots: str
    ranges: bool
    slip: tuple[str, ...]
    as_written: bool


def by_simplex(
    problem: Problem, asked: SimplexOptions, recorded: Settings, variant: "Variant | None", notation: Notation
) -> tuple[Exercise, str | None]:
    """The solution or the follow-through, and why it has no printed key, if it has none."""
    method, rule, ties, escape, basis, pivots, ranges, slip, as_written = asked
    # The record's method may be one that finds its own start.
    usual = "auto" if basis is not None and recorded.method in STARTERS else recorded.method
    settings = Settings(method or usual, rule or recorded.rule, ties or recorded.ties, escape=escape or recorded.escape)
    if basis is not None:
        settings = settings._replace(basis=read_basis(basis, problem, notation))
    elif settings.method.strip().lower() not in STARTERS:
        settings = settings._replace(basis=recorded.basis)
    path = read_pivots(pivots, problem, settings, notation)
    changed = bool(method or rule or ties or basis)
    follows = bool(slip or as_written)
    exercise = api.solve(
        problem,
        method=settings.method,
        rule=settings.rule,
        ties=settings.ties,
        basis=settings.basis,
        pivots=(not follows and path) or (() if changed else recorded.path),
        escape=settings.escape,
        ranges=ranges,
    )
    obstacle = unprintable(linear(exercise).trace)
    if follows:
        from simplexam.publish.follow_through import FollowThrough, Mistakes

        api.ensure_no_ranges(ranges)
        graded = _graded(exercise, variant, method_named=bool(method))
        followed = FollowThrough.of(graded, Mistakes(slip, path, as_written, notation))
        return followed, obstacle or followed.obstacle
    if variant and (stop := variant.tasks[0].exercise.data().get("stop")):
        report.note(f"The task stops early (stop={stop}); this is the whole solution.")
    return exercise, obstacle


def _graded(solved: Exercise, recorded: "Variant | None", *, method_named: bool) -> "Variant":
    """The task whose key the student's work is held against: the record's, unless the options solve it another way."""
    from simplexam.publish.follow_through import numbered_part
    from simplexam.publish.record import SheetItem, Variant

    if recorded is None:
        return Variant.of([solved])
    (task,) = recorded.tasks
    same_way = linear(task.exercise).trace.settings == linear(solved).trace.settings
    if numbered_part(task.exercise) is not None if same_way and method_named else same_way:
        return recorded
    if task.points:
        report.note("The record's key goes another way, so its points are left out.")
    return recorded._replace(tasks=(SheetItem(solved, task.id),))
