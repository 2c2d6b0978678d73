"""The promise that every constraint matters, decided in plain integers so that a search can ask it early."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import lcm

from simplexam.model.problem import NON_NEGATIVE, Bound, Problem, Relation
from simplexam.search.integers import Row, Rows, dot, is_solvable
from simplexam.search.shape import Shape
from simplexam.simplex.basis import on_a_bound
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Trace

PROMISE = "every constraint matters"
# The most inequalities that all can matter, by the dimension that the equations leave.
ROOM = {0: 0, 1: 2, 2: 4}
# Larger than any determinant, so that one part in it turns ≤ into <.
_FINE = 1 << 80
_SIDES: dict[Relation, tuple[int, ...]] = {"<=": (1,), ">=": (-1,), "=": (1, -1)}


class System:
    """Constraints as rows a·x ≤ b, b last, in variables x ≥ 0. An equation has two such `halves`.

    Each variable is measured from a bound, which must be an integer, and a free one is split.
    """

    def __init__(self, rows: Sequence[Row], bounds: Sequence[Bound] = ()) -> None:
        self._offsets = [int((high if low is None else low) or 0) for low, high in bounds]
        self._columns = [
            (j, turn)
            for j, (low, high) in enumerate(bounds or [NON_NEGATIVE] * len(rows[0][0]))
            for turn in ((1,) if low is not None else (-1,) if high is not None else (1, -1))
        ]
        self._limits = [
            [*(int(j == k) for j, _ in self._columns), int(high - low) * _FINE]
            for k, (low, high) in enumerate(bounds)
            if low is not None and high is not None
        ]
        self.halves = list(map(self.halved, rows))

    @classmethod
    def of(cls, problem: Problem) -> "System":
        rows: list[Row] = []
        for coefficients, relation, rhs in problem.constraints:
            ratios = [a.as_integer_ratio() for a in (*coefficients, rhs)]
            scale = lcm(*[below for _, below in ratios])
            *row, b = [above * scale // below for above, below in ratios]
            rows.append((row, relation, b))
        return cls(rows, () if problem.is_non_negative else problem.bounds)

    def halved(self, row: Row) -> Rows:
        entries, relation, b = row
        whole = [*[entries[j] * turn for j, turn in self._columns], (b - dot(entries, self._offsets)) * _FINE]
        return [[side * a for a in whole] for side in _SIDES[relation]]

    def is_feasible(self, rows: Sequence[int]) -> bool:
        return is_solvable(self._chosen(rows))

    def implies(self, rows: Sequence[int], i: int, *, loosely: bool = False) -> bool:
        """Whether row i holds wherever these rows do; if `loosely`, with room to spare."""
        given = self._chosen(rows)
        opposites = ([*(-a for a in half[:-1]), -half[-1] - (not loosely)] for half in self.halves[i])
        return not any(is_solvable([opposite, *given]) for opposite in opposites)

    def _chosen(self, rows: Sequence[int]) -> Rows:
        return [*(half for i in rows for half in self.halves[i]), *self._limits]


def keeps(shape: Shape, system: System, suspects: Iterable[int] | None = None) -> bool:
    """Whether the constraints keep the promise, as far as the order's outcome and size allow it."""
    return not has_short_proof(shape, system) and next(needless(shape, system, suspects), None) is None


def holds(shape: Shape, trace: Trace) -> bool:
    """The same for a solved problem."""
    return not (suspects := unmet(trace)) or keeps(shape, System.of(trace.problem), suspects)


def unmet(trace: Trace) -> set[int]:
    """The rows that need a test. One that is tight at a vertex which is not degenerate surely matters."""
    form, suspects = trace.form, set(range(trace.problem.m))
    owners = {j: form.variables[j].source for j in form.slacks}
    for tableau in reversed(trace.tableaux):
        met = suspects.difference(map(owners.get, tableau.basis))
        if met and tableau.barred.isdisjoint(tableau.basis) and _is_strictly_feasible(tableau):
            suspects -= met
    return suspects


def has_short_proof(shape: Shape, system: System) -> bool:
    """Whether two rows contradict each other, where the order has the rows and the pivots for a longer proof."""
    if not is_long_proof_due(shape):
        return False
    return not all(map(system.is_feasible, combinations(range(len(system.halves)), 2)))


def is_long_proof_due(shape: Shape) -> bool:
    return 0 < proof_pivots(shape) <= shape.pivots


def proof_pivots(shape: Shape) -> int:
    """The steps that a proof from three rows takes, or 0 if none is due. Each brings in one row at most."""
    has_room = shape.constraints > 2 and not (shape.both_moves and shape.variables < 4)
    if shape.outcome != "infeasible" or not has_room or _is_roundabout(shape):
        return 0
    return 2 + shape.forced


def needless(shape: Shape, system: System, suspects: Iterable[int] | None = None) -> Iterator[int]:
    """The rows that the problem could do without, except those that its outcome or its size calls for."""
    if is_excused(shape):
        return
    every = range(len(system.halves))
    # Whatever follows from a contradiction says nothing about the row.
    singly = shape.outcome == "infeasible" or is_crowded(shape)
    for i in every if suspects is None else suspects:
        others = [k for k in every if k != i]
        if (shape.outcome == "redundant" and len(system.halves[i]) == 2) or not (singly or system.implies(others, i)):
            continue
        strictly = not singly and (not _is_touched(shape) or system.implies(others, i, loosely=True))
        if strictly or any(system.implies([k], i, loosely=is_touched_on_an_axis(shape)) for k in others):
            yield i


def _is_touched(shape: Shape) -> bool:
    """In the plane, a degenerate vertex lies on a third line that only touches the region."""
    return shape.outcome == "degenerate" and not shape.dual and dimension(shape) <= 2


def is_touched_on_an_axis(shape: Shape) -> bool:
    """There, a single other row implies that line."""
    return _is_touched(shape) and (shape.constraints == 2 or shape.tie_steps == range(1))


def dimension(shape: Shape) -> int:
    """What is left of the variables after the equations that the order itself fixes."""
    return max(shape.variables - _equations(shape) + (shape.outcome == "redundant"), 0)


def is_crowded(shape: Shape) -> bool:
    """Whether the order has more inequalities than its region has room for sides."""
    return shape.constraints - _equations(shape) > ROOM.get(dimension(shape), shape.constraints)


def is_excused(shape: Shape) -> bool:
    """Whether the order leaves no way round a row that a single other one implies."""
    if _is_roundabout(shape):
        return True
    if shape.relations and (shape.phased or shape.pattern) and not shape.outline and dimension(shape) <= 1:
        # A teacher's model fixes the relations and the path, and a line has only two ends.
        return True
    if shape.bounds in ("upper", "both"):
        return is_crowded(shape) or (shape.outcome == "infeasible" and shape.variables == 2)
    # A row that loses the only ratio test is never met along the ray, so the winner implies it.
    at_once = (shape.outcome, shape.pivots, shape.variables) == ("unbounded", 1, 2) and not shape.phased
    return at_once or (shape.forced and is_crowded(shape))


def _is_roundabout(shape: Shape) -> bool:
    """A long path in the plane, to a contradiction or in a story, meets rows that do not matter."""
    usual = 2 + (shape.forced or (shape.non_negative and shape.phased and shape.sense == "min"))
    return shape.variables == 2 and shape.pivots > usual and (shape.outcome == "infeasible" or shape.non_negative)


def _equations(shape: Shape) -> int:
    return shape.relations.count("=") if shape.relations else 3 * (shape.outcome == "redundant")


def _is_strictly_feasible(tableau: Tableau) -> bool:
    return tableau.is_feasible() and not on_a_bound(tableau)
