"""All optimal solutions, found by pivoting on zero reduced costs."""

from collections.abc import Sequence
from typing import NamedTuple

from simplexam.model.errors import verify
from simplexam.model.numbers import BigM, Vector, dot, primitive, split
from simplexam.model.standard import StandardForm
from simplexam.simplex import rules
from simplexam.simplex.basis import values_of
from simplexam.simplex.certificates import is_direction
from simplexam.simplex.methods import solve
from simplexam.simplex.primal import step_in
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Settings, SimplexStep, Trace

MAX_BASES = 200


class OptimalSet(NamedTuple):
    """The convex combinations of `points`, plus non-negative multiples of `rays`."""

    points: tuple[Vector, ...]
    rays: tuple[Vector, ...]

    @property
    def is_unique(self) -> bool:
        return len(self.points) == 1 and not self.rays


def neutral_columns(tableau: Tableau) -> list[int]:
    """The non-basic columns that leave the objective as it is."""
    return [j for j in tableau.non_basic() if not tableau.reduced[j]]


def optimal_set(trace: Trace) -> OptimalSet | None:
    """The whole optimal set of a problem with an optimum; None if it has too many bases to list."""
    problem, optimum = trace.problem, trace.optimum
    if not neutral_columns(trace.last):
        return OptimalSet((optimum.x,), ())
    if not _is_plain(trace.last):
        trace = solve(problem, Settings("two-phase"))
    form = trace.form
    points: dict[Vector, None] = {}
    rays: dict[Vector, Vector] = {}
    queue, seen = [trace.last], {frozenset(trace.last.basis)}
    for tableau in queue:
        points[form.point(values_of(tableau))] = None
        for j in neutral_columns(tableau):
            ratios = tableau.ratios(j)
            if not ratios and any(ray := form.direction(tableau.edge(j))):
                rays.setdefault(primitive(ray), ray)
            for ratio in rules.smallest(ratios) if ratios else ():
                basis = frozenset(tableau.basis) ^ {j, ratio.variable}
                if ratio.row is not None and basis not in seen:
                    seen.add(basis)
                    queue.append(tableau.pivot(ratio.row, j))
        if len(seen) > MAX_BASES:
            return None
    ordered = sorted(points, key=lambda point: point != optimum.x)
    found = OptimalSet(_without_inner(ordered, tuple(rays)), tuple(rays.values()))
    for point in found.points:
        verify(problem.allows(point) and problem.value(point) == optimum.value, "every listed point is optimal")
    for ray in found.rays:
        verify(is_direction(problem, ray) and not dot(problem.objective, ray), "every listed ray is optimal")
    return found


def check_same(found: OptimalSet, pivoted: OptimalSet | None) -> None:
    """Verify an optimal set that was found another way against that of the simplex method."""

    def as_sets(one: OptimalSet) -> tuple[set[Vector], set[Vector]]:
        return set(one.points), set(map(primitive, one.rays))

    verify(pivoted is not None and as_sets(found) == as_sets(pivoted), "the simplex method finds the same optimal set")


def alternative_step(trace: Trace) -> SimplexStep | None:
    """The extra pivot that shows a second optimal vertex, where a single one does."""
    return step_aside(trace.form, trace.last, trace.settings.ties) if trace.status == "optimal" else None


def step_aside(form: StandardForm, last: Tableau, ties: str) -> SimplexStep | None:
    """The first step from an optimal tableau that keeps the value and changes the point."""
    if (here := _vertex(form, last)) is None:
        return None
    for j in neutral_columns(last):
        step = step_in(last, j, rules.Rule("dantzig", ties, last))
        if step and _vertex(form, step.after) not in (None, here):
            return step
    return None


def _vertex(form: StandardForm, tableau: Tableau) -> Vector | None:
    """The tableau's point; None if it depends on the M of an artificial constraint."""
    constants, slopes = zip(*map(split, tableau.values()), strict=True) if tableau.upper else ((), ())
    return None if any(form.direction(slopes)) else form.point(constants)


def _is_plain(tableau: Tableau) -> bool:
    """No bounds kept aside and no artificial constraint: the bases of this tableau are the problem's."""
    return all(limit is None for limit in tableau.upper) and not any(isinstance(b, BigM) for b in tableau.rhs)


def _without_inner(points: Sequence[Vector], rays: Sequence[Vector]) -> tuple[Vector, ...]:
    """Drop points inside a segment or a ray: a split free variable has a basis wherever it crosses zero."""
    kept = list(points)
    for point in reversed(points):
        towards = {primitive([a - b for a, b in zip(other, point, strict=True)]) for other in kept if other != point}
        if any(tuple(-entry for entry in way) in towards | set(rays) for way in towards):
            kept.remove(point)
    return tuple(kept)
