"""What one try of the search aims at: the rows, the length of phase I, and the sizes of the numbers.

The search knows one problem, a maximisation with positive right-hand sides that the primal method solves. A plan
says how that problem is printed: with rows negated, with a dependent equation added or, for the dual method,
transposed.
"""

from typing import NamedTuple

from simplexam.model.outline import Outline, Range, signs_of, times
from simplexam.model.problem import MIRRORED, Relation
from simplexam.model.stream import Stream
from simplexam.search.integers import Row, dot
from simplexam.search.needed_rows import ROOM
from simplexam.search.promises import is_balanced
from simplexam.search.shape import Shape

LARGEST_ENTRY = 9
AT_MOST: Relation = "<="


def _table(weights: dict[int, int]) -> tuple[int, ...]:
    return tuple(value for value, weight in weights.items() for _ in range(weight))


_PLAIN = _table({-2: 1, -1: 3, 0: 5, 1: 16, 2: 14, 3: 10, 4: 6, 5: 4, 6: 2, 7: 1, 8: 1})
_SMALL = _table({-2: 2, -1: 6, 0: 12, 1: 22, 2: 12, 3: 6, 4: 2, 5: 1})
_SIGNED = _table({-4: 1, -3: 3, -2: 7, -1: 11, 0: 4, 1: 14, 2: 11, 3: 7, 4: 3, 5: 2})
_WIDE = _table({-3: 1, -2: 2, -1: 3, 0: 6, 1: 12, 2: 8, 3: 7, 4: 6, 5: 6, 6: 4, 7: 3, 8: 3, 9: 2})


class PathPlan(NamedTuple):
    """`relations` are those of the rows once their right-hand sides are positive.

    Phase I takes the first `feasible_after` steps and counts each row's artificial variable `weights` times. Step
    `tie_at` has a tie in the ratio test. `ending` is an outcome: optimal, alternative, unbounded or infeasible.
    On a `direct` path no variable both enters and leaves. A `lenient` plan accepts a row with a common factor.

    A column's entries are drawn from `entries`, or from its own ranges in `columns`, then multiplied by its
    `column_signs` and by `row_signs`. The matrix may have `zeros` zeros and `negatives` negative entries, and must have
    them if `exact`. `negated` are the printed rows with a negative right-hand side. `dependent` is the index of a
    printed equation that is the sum of the other rows times `weights` − 1.
    """

    shape: Shape
    dual: bool
    relations: tuple[Relation, ...]
    weights: tuple[int, ...]
    feasible_after: int
    tie_at: int | None
    ending: str
    direct: bool
    lenient: bool
    entries: tuple[int, ...]
    row_signs: tuple[int, ...]
    column_signs: tuple[int, ...]
    costs: tuple[Range, ...]
    rhs: tuple[Range, ...]
    zeros: int
    negatives: int
    negated: frozenset[int]
    dependent: int | None = None
    columns: tuple[tuple[Range, ...], ...] = ()
    exact: bool = False

    @property
    def m(self) -> int:
        return len(self.relations)

    @property
    def n(self) -> int:
        return len(self.costs)

    def printed(self, data: list[list[int]]) -> tuple[list[int], list[Row]]:
        """The objective and the rows for `data`: the matrix, with the right-hand sides last and the costs below."""
        sign = 1 if self.shape.sense == "max" else -1
        rows: list[Row]
        if self.dual:
            *columns, rhs = map(list, zip(*data, strict=True))
            objective = [-sign * b for b in rhs[:-1]]
            rows = [(column[:-1], ">=", column[-1]) for column in columns]
            turned = {j for j, side in enumerate(self.column_signs) if side < 0}
        else:
            objective = [sign * c for c in data[-1][:-1]]
            rows = [(row[:-1], relation, row[-1]) for row, relation in zip(data, self.relations, strict=False)]
            if self.dependent is not None:
                shares = [max(weight - 1, 0) for weight in self.weights]
                total = [dot(shares, column) for column in zip(*data[:-1], strict=True)]
                rows.insert(self.dependent, (total[:-1], "=", total[-1]))
            turned = set(self.negated)
        for i in turned:
            entries, relation, b = rows[i]
            rows[i] = [-a for a in entries], MIRRORED[relation], -b
        return objective, rows


def draw_plan(shape: Shape, stream: Stream, effort: int, direct: bool) -> PathPlan:
    """A plan for an order that `limits.check` allows. As `effort` grows from 0 to 2, the numbers get rougher."""
    cells = shape.variables * shape.constraints
    size = max(min(shape.variables, shape.constraints), shape.pivots)
    ending = shape.outcome if shape.outcome in ("alternative", "unbounded", "infeasible") else "optimal"
    largest_cost = stream.choice((9, 9, 12)) + 4 * max(size - 3, 0) + 4 * stream.below(effort + 1)
    largest_rhs = min(stream.choice((16, 24, 32)) + 10 * max(size - 3, 0) + 12 * stream.below(effort + 1), 90)
    plan = PathPlan(
        shape=shape,
        dual=shape.dual,
        relations=(AT_MOST,) * shape.constraints,
        weights=(0,) * shape.constraints,
        feasible_after=0,
        tie_at=stream.choice(shape.tie_steps) if shape.outcome == "degenerate" else None,
        ending=ending,
        direct=direct,
        lenient=effort == 2,
        entries=_entries(shape, stream, effort),
        row_signs=tuple(-1 if i in shape.negative_rhs else 1 for i in range(shape.constraints)),
        column_signs=(1,) * shape.variables,
        costs=_costs(shape, stream, effort, largest_cost),
        rhs=((2, largest_rhs),) * shape.constraints,
        zeros=cells // 3,
        negatives=_negatives(shape, effort),
        negated=shape.negative_rhs,
    )
    if shape.dual:
        plan = _transposed(plan, stream, effort, largest_cost)
    elif shape.phased:
        plan = _phased(plan, stream, effort)
    if shape.outline:
        return _outlined(plan, shape.outline)
    if ending == "unbounded" and is_balanced(shape) and (not shape.phased or stream.chance(effort, 3)):
        return _chequered(plan, stream)
    return plan


def _outlined(plan: PathPlan, outline: Outline) -> PathPlan:
    """The outline's ranges, as they are in the problem that the search knows."""
    sign = 1 if plan.shape.sense == "max" else -1
    if plan.dual:
        columns, costs = outline.cells, tuple(map(times, outline.rhs, plan.column_signs))
        rhs = tuple(times(ends, -sign) for ends in outline.costs)
    else:
        columns, costs = tuple(zip(*outline.cells, strict=True)), tuple(times(ends, sign) for ends in outline.costs)
        rhs = tuple(map(times, outline.rhs, plan.row_signs))
    if columns:
        return plan._replace(costs=costs, rhs=rhs, columns=columns, negatives=plan.m * plan.n**2)
    zeros, negatives = signs_of(outline.entries)
    return plan._replace(costs=costs, rhs=rhs, entries=outline.palette, zeros=zeros, negatives=negatives, exact=True)


def _negatives(shape: Shape, effort: int) -> int:
    """How many entries of the matrix may be negative."""
    cells = shape.variables * shape.constraints
    if shape.non_negative:
        return 0
    if is_balanced(shape):
        return cells // 2
    if effort == 2:
        return (cells - 1) // 2
    return cells // 3 if effort or shape.outcome == "unbounded" else cells // 4


def _entries(shape: Shape, stream: Stream, effort: int) -> tuple[int, ...]:
    side = min(shape.variables, shape.constraints)
    if effort and stream.chance(1, 2):
        table = stream.choice((_PLAIN, _SMALL, _SIGNED, _WIDE))
    elif shape.outcome == "unbounded":
        table = _SIGNED
    elif side == 2:
        table = stream.choice((_PLAIN, _WIDE))
    else:
        table = _SMALL if min(side, shape.pivots) > 4 else _PLAIN
    return tuple(a for a in table if a >= 0) if shape.non_negative else table


def _costs(shape: Shape, stream: Stream, effort: int, largest: int) -> tuple[Range, ...]:
    """Mostly one sign, and now and then a column or two that may have the other."""
    n, spends = shape.variables, shape.sense == "min" and shape.phased
    usual, wider = ((-largest, -1), (-largest, 6)) if spends else ((1, largest), (-6, largest))
    costs = [usual] * n
    if shape.non_negative:
        return tuple(costs)
    if shape.outcome == "unbounded":
        mixed = spends or n == shape.constraints == 2 or stream.chance(1, 2)
    else:
        mixed = stream.chance(effort + (n > 2), 8 if spends else 4)
    if mixed:
        for j in stream.shuffled(range(n))[: max(1, (n - 1) // 2)]:
            costs[j] = wider
    elif shape.rule == "bland" and not shape.phased and n > 2 and stream.chance(1, 2):
        # With gains only, Bland's rule would always begin in the first column.
        costs[0] = (-4, -1)
    return tuple(costs)


def _chequered(plan: PathPlan, stream: Stream) -> PathPlan:
    """One positive and one negative entry in every row, which chance alone seldom gives."""
    return plan._replace(
        entries=tuple(a for a in _PLAIN if a > 0),
        row_signs=tuple(stream.choice((1, -1)) for _ in plan.relations),
        column_signs=(1, -1),
    )


def _transposed(plan: PathPlan, stream: Stream, effort: int, largest_cost: int) -> PathPlan:
    """The dual method on a problem takes the steps of the primal method on its dual."""
    shape = plan.shape
    if shape.relations:
        signs = [1 if relation == ">=" else -1 for relation in shape.relations]
    else:
        needs_ceiling = shape.outcome == "infeasible"
        ceilings = stream.between(1, shape.constraints // 2) if needs_ceiling or stream.chance(1, 3) else 0
        signs = stream.shuffled([-1] * ceilings + [1] * (shape.constraints - ceilings))
    rhs_signs = [-sign if i in shape.negative_rhs else sign for i, sign in enumerate(signs)]
    largest = plan.rhs[0][1]
    return plan._replace(
        relations=(AT_MOST,) * shape.variables,
        weights=(0,) * shape.variables,
        ending="unbounded" if plan.ending == "infeasible" else plan.ending,
        row_signs=(1,) * shape.variables,
        column_signs=tuple(signs),
        costs=tuple((1, largest) if sign > 0 else (-largest, -1) for sign in rhs_signs),
        rhs=((1, largest_cost + 3 * max(shape.pivots - 2, 0) * (1 + effort)),) * shape.variables,
    )


def _phased(plan: PathPlan, stream: Stream, effort: int) -> PathPlan:
    """The plan with rows that need artificial variables, and with the length of phase I."""
    shape = plan.shape
    relations = shape.start_relations or _relations(shape, stream, effort)
    negated = shape.negative_rhs
    if shape.relations is None and not negated and not shape.non_negative and stream.chance(1, 5):
        negated = frozenset({stream.below(shape.constraints)})
    signs = [-1 if i in negated else 1 for i in range(shape.constraints)]
    weights = [int(relation != "<=") for relation in relations]
    dependent = None
    if shape.outcome == "redundant":
        dependent, first, second, *_ = stream.shuffled(i for i, r in enumerate(relations) if r == "=")
        weights[first] += stream.choice((1, 1, 2))
        weights[second] += 1
        del relations[dependent], weights[dependent], signs[dependent]
    artificial = sum(map(bool, weights))
    if shape.outcome == "infeasible":
        feasible_after = shape.pivots
    elif shape.feasible_after:
        feasible_after = shape.feasible_after
    else:
        no_room = relations.count("=") == shape.variables or (effort == 2 and stream.chance(1, 3))
        latest = max(artificial, shape.pivots - (not no_room))
        feasible_after = stream.between(artificial, latest)
        if not effort:
            feasible_after = min(feasible_after, stream.between(artificial, latest))
    return plan._replace(
        relations=tuple(relations),
        weights=tuple(weights),
        rhs=plan.rhs[: len(relations)],
        feasible_after=feasible_after,
        # A row that is mostly positive in print and negated here could never bind.
        entries=_SIGNED if negated and not shape.non_negative else plan.entries,
        row_signs=tuple(signs),
        negated=negated,
        dependent=dependent,
    )


def _relations(shape: Shape, stream: Stream, effort: int) -> list[Relation]:
    """A mixture that leaves a pivot for phase II wherever the order has room for one."""
    m, spare = shape.constraints, int(shape.outcome == "redundant")
    rows: list[Relation] = ["=", "=", "="] if spare else []
    phase_two = shape.outcome != "infeasible" and not (effort == 2 and stream.chance(1, 4))
    most = max(1, min(m - spare, shape.pivots - phase_two)) + spare
    if m > 2 and shape.outcome != "unbounded" and not stream.chance(1 + effort, 6):
        most = min(most, m - 1)
    wanted = max(stream.between(1, most), stream.between(1, most))
    while len(rows) < wanted:
        # One more equation must leave room for the other rows to matter.
        left = shape.variables - (rows.count("=") - spare) - 1
        room = left > 0 and m - rows.count("=") - 1 <= ROOM.get(left, m)
        rows.append("=" if room and stream.chance(1, 4 if shape.variables == 2 else 2 + rows.count("=")) else ">=")
    rows.extend([AT_MOST] * (m - len(rows)))
    return stream.shuffled(rows)
