"""What "nice" means, decided from the exact solution alone. docs/generator.md states these promises to the teacher."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations

from simplexam.model.numbers import BigM, Number, finite, sign_of
from simplexam.model.problem import Problem
from simplexam.search import needed_rows
from simplexam.search.integers import dot
from simplexam.search.shape import Shape
from simplexam.simplex import rules
from simplexam.simplex.basis import on_a_bound
from simplexam.simplex.methods import METHODS
from simplexam.simplex.optimal_set import alternative_step, neutral_columns, optimal_set
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Phase, SimplexStep, Trace

MAX_DENOMINATOR = {"nice": 6, "integer": 1, "fractions": 12}
MAX_NUMERATOR = 99
MAX_OBJECTIVE = 999


def broken(shape: Shape, trace: Trace) -> Iterator[str]:
    """Every promise that this solution breaks, cheapest checks first. Cycling has its own, in `cycling`."""
    if len(trace.pivots) != shape.pivots:
        yield "the number of pivots"
    if trace.status != (shape.outcome if shape.outcome in ("unbounded", "infeasible") else "optimal"):
        yield "the outcome"
        return
    extra = alternative_step(trace) if shape.outcome == "alternative" else None
    yield from _outcome(shape, trace, extra)
    yield from _choices(shape, trace)
    yield from numbers(shape.numbers, trace, extra)
    yield from _data(shape, trace.problem)
    yield from _method(shape, trace)
    if shape.all_optima and not is_second_optimum_nice(shape, trace):
        yield "a nice way to the second optimum"
    if not needed_rows.holds(shape, trace):
        yield needed_rows.PROMISE


def numbers(level: str, trace: Trace, extra: SimplexStep | None = None) -> Iterator[str]:
    """The level's promises for every tableau of the key, the extra pivot to a second optimum included."""
    every_column = METHODS[trace.settings.method].layout != "tableau"
    shown = [(t, every_column or phase.goal != "objective") for phase in trace.phases for t in phase.tableaux]
    if extra:
        shown.append((extra.after, shown[-1][1]))
    body = parts([a for tableau, with_artificial in shown for a in entries(tableau, with_artificial)])
    vertices = parts([b for tableau, _ in shown for b in tableau.rhs])
    values = parts([tableau.value for tableau, _ in shown])
    numerators, denominators = zip(*body, *vertices, strict=True)
    largest = max(*denominators, *[below for _, below in values])
    if largest > MAX_DENOMINATOR[level]:
        yield "small denominators"
    if max(map(abs, numerators)) > MAX_NUMERATOR:
        yield "small numerators"
    if any(abs(above) > MAX_OBJECTIVE for above, _ in values):
        yield "a small objective value"
    if level == "nice":
        if any(below > 1 for _, below in vertices | values):
            yield "integer vertices"
        pivots = [element for step in trace.steps if (element := _element(step))]
        if any(element.denominator > 1 for element in [*pivots, extra and _element(extra)] if element):
            yield "integer pivots"
        if all(abs(element) == 1 for element in pivots):
            yield "a pivot other than ±1"
    if level == "fractions" and largest == 1:
        yield "a fraction somewhere"


def is_second_optimum_nice(shape: Shape, trace: Trace) -> bool:
    """A dual degenerate end may have more optima. The key must reach them all by one nice pivot."""
    if trace.status != "optimal":
        return True
    found = optimal_set(trace)
    if found is None or found.is_unique:
        return found is not None
    extra = alternative_step(trace)
    if extra is None or (len(found.points), len(found.rays)) != (2, 0):
        return False
    return not any(numbers(shape.numbers, trace, extra))


def are_nice(level: str, values: Iterable[Number]) -> bool:
    """Whether these numbers keep the level's limits on numerators and denominators."""
    limit = MAX_DENOMINATOR[level]
    return all(a.denominator <= limit and abs(a.numerator) <= MAX_NUMERATOR for a in map(finite, values))


def is_small(level: str, tableau: Tableau) -> bool:
    """Whether one tableau keeps the level's limits."""
    value = finite(tableau.value)
    return are_nice(level, (*entries(tableau), *tableau.rhs)) and abs(value.numerator) <= MAX_OBJECTIVE


def entries(tableau: Tableau, with_artificial: bool = False) -> list[Number]:
    """The non-basic columns with their reduced costs. A basic column is a unit one, and needs no check."""
    hidden = () if with_artificial else tableau.barred
    columns = [j for j in range(len(tableau.reduced)) if j not in hidden and j not in tableau.basis]
    return [row[j] for row in (*tableau.rows, tableau.reduced) for j in columns]


def parts(values: Iterable[Number]) -> set[tuple[int, int]]:
    """The numerators and denominators that occur, those of a multiple of M included."""
    return {part.as_integer_ratio() for a in values for part in ((a.constant, a.m) if isinstance(a, BigM) else (a,))}


def is_balanced(shape: Shape) -> bool:
    """Whether half of the coefficients may be negative.

    In the plane, a ray off the axes needs one in every ≤ row. Two ≥ rows contradict each other only with one in
    every column. An outline may be that of either.
    """
    if shape.outline and shape.variables == 2:
        return True
    if shape.outcome == "infeasible":
        return _only_demands(shape)
    return shape.outcome == "unbounded" and shape.variables == 2


def _only_demands(shape: Shape) -> bool:
    return set(shape.relations or ()) == {">="} and not shape.negative_rhs and not shape.outline


def lone_ratios(shape: Shape, steps: int) -> int:
    """How many ratio tests may have a single candidate. Opposed ≥ rows in the plane never offer two."""
    return steps if shape.outcome == "infeasible" and shape.variables == 2 and _only_demands(shape) else steps // 2


def signs(coefficients: list[int], balanced: bool) -> Iterator[str]:
    """The promises about zeros and minus signs that these coefficients break."""
    zeros = coefficients.count(0)
    if 3 * zeros > len(coefficients):
        yield "at most a third of the matrix zero"
    if 2 * sum(a < 0 for a in coefficients) >= len(coefficients) - zeros + balanced:
        yield "mostly positive coefficients"


def is_presentable(matrix: list[list[int]], balanced: bool = False) -> bool:
    """Whether a matrix keeps the promises about it, which a search can ask before it solves anything."""
    return not any(_matrix(matrix, balanced))


def has_the_look(shape: Shape, problem: Problem) -> bool:
    """For a search that walks no path: the problem lies in the order's outline, and every constraint matters."""
    fits = not shape.outline or shape.outline.admits(problem)
    return fits and needed_rows.keeps(shape, needed_rows.System.of(problem))


def has_dependent_row(trace: Trace) -> bool:
    """Whether a row was dropped or, under big M, ends with an artificial variable and nothing else."""
    last = trace.last
    artificial = (row for row, j in zip(last.rows, last.basis, strict=True) if j in last.barred)
    empty = any(not any(row[j] for j in last.non_basic()) for row in artificial)
    return len(last.rows) < len(trace.form.rhs) or (empty and trace.status == "optimal")


def _data(shape: Shape, problem: Problem) -> Iterator[str]:
    if {a.denominator for row in (*problem.matrix, problem.rhs, problem.objective) for a in row} != {1}:
        yield "integer data"
    if shape.outline and not shape.outline.admits(problem):
        yield "the outline"
    yield from _matrix([[a.numerator for a in row] for row in problem.matrix], is_balanced(shape))


def _matrix(matrix: list[list[int]], balanced: bool) -> Iterator[str]:
    if not all(map(any, matrix)) or not all(map(any, zip(*matrix, strict=True))):
        yield "no zero row or column"
    yield from signs([a for row in matrix for a in row], balanced)
    if any(dot(p, q) ** 2 == dot(p, p) * dot(q, q) for p, q in combinations(matrix, 2)):
        yield "no proportional rows"


def _outcome(shape: Shape, trace: Trace, extra: SimplexStep | None) -> Iterator[str]:
    if (shape.outcome == "redundant") != has_dependent_row(trace):
        yield "a dependent equation exactly when ordered"
    if any(step.action == "expel" for step in trace.steps) and shape.outcome != "degenerate":
        yield "no artificial variable left at zero"
    if trace.status == "optimal":
        neutral = len(neutral_columns(trace.last))
        if shape.outcome == "alternative":
            if neutral != 1 or extra is None or len(extra.tied) > 1:
                yield "a second optimal vertex"
        elif neutral and not (shape.outcome == "degenerate" and shape.dual):
            yield "a unique optimum"
    if shape.outcome == "infeasible":
        for row in trace.problem.constraints:
            for side in (row, row.negated()):
                if side.relation != ">=" and side.rhs < 0 and all(a >= 0 for a in side.coefficients):
                    yield "no single row gives infeasibility away"
    if shape.outcome == "unbounded":
        first = Tableau.first(trace.form)
        real_rows = [i for i, origin in enumerate(trace.form.origins) if origin.kind != "cap"]
        for j in first.improving_columns():
            if first.upper[j] is None and all(first.rows[i][j] <= 0 for i in real_rows):
                yield "unboundedness is not visible in the first tableau"


def _choices(shape: Shape, trace: Trace) -> Iterator[str]:
    """Every student who follows the rule writes the same tableaux, and stops at the same one."""
    steps = [step for step in trace.steps if step.action in ("primal", "dual", "flip")]
    if trace.cycled:
        yield "no cycle"
    if any(len(step.rivals) > 1 for step in trace.steps if step.action != "expel"):
        yield "no tie in the rule's choice"
    ties = sum(len(step.tied) > 1 for step in steps)
    if shape.outcome == "degenerate":
        if not ties or (neutral_columns if shape.dual else on_a_bound)(trace.phases[0].first):
            yield "a tie in the ratio test, after a start that is not degenerate"
    elif shape.outcome == "redundant":
        last = trace.last
        if ties > 1 or any(not b for b, j in zip(last.rhs, last.basis, strict=True) if j not in last.barred):
            yield "no tie but the dependent equation's"
    else:
        if ties:
            yield "no tie in the ratio test"
        if any(map(on_a_bound, trace.tableaux)):
            yield "no degenerate vertex"
        if shape.dual and any(map(neutral_columns, trace.tableaux)):
            yield "no dual degenerate tableau"
    choices = len(trace.pivots) - sum(step.action in ("cap", "auxiliary") for step in trace.steps)
    if choices - sum(len(step.ratios) > 1 for step in steps) > lone_ratios(shape, choices):
        yield "a real ratio test in half of the steps"
    for phase in trace.phases:
        yield from _ends(phase, rules.Rule(shape.rule, shape.ties, phase.first), trace.status)


def _ends(phase: Phase, rule: rules.Rule, status: str) -> Iterator[str]:
    last = phase.last
    # A hopeless row or an endless column would contradict an optimum.
    for step in phase.steps if status != "optimal" else ():
        before = step.before
        if step.action == "dual" and not all(before.dual_ratios(i) for i in before.infeasible_rows()):
            yield "infeasibility shows only in the last tableau"
        if step.action in ("primal", "flip") and not all(before.ratios(j) for j in before.improving_columns()):
            yield "unboundedness shows only in the last tableau"
    if phase.row is not None and len(rules.dual_leaving(last, rule)) > 1:
        yield "no tie in the last choice"
    if phase.column is not None and len(rules.entering(last, last.improving_columns(), rule)) > 1:
        yield "no tie in the last choice"
    if phase.goal != "objective" and any(sign_of(t.reduced[j]) < 0 for t in phase.tableaux for j in t.barred):
        # Some courses let an artificial variable return. Their students must get the same tableaux.
        yield "no artificial variable wants to return"


def _method(shape: Shape, trace: Trace) -> Iterator[str]:
    """The problem calls for the method it was made for."""
    form = trace.form
    if any(form.variables[j].structural for j in form.start) and (shape.relations is None or shape.outline):
        yield "a start from slack and artificial variables"
    if (shape.phased or shape.method == "auxiliary") and not form.artificial:
        yield "an artificial variable"
    if shape.feasible_after not in (None, sum(step.action != "drop" for step in trace.phases[0].steps)):
        yield "the length of phase I"
    if shape.method == "auxiliary" and trace.phases[1:] and len(trace.phases[1].steps) not in shape.phase_two:
        yield "a pivot in phase II"
    if shape.dual and (shape.method == "artificial-constraint") != (form.origins[-1].kind == "cap"):
        yield "the start that the method is for"
    if shape.both_moves:
        if not any(step.action == "flip" for step in trace.steps):
            yield "a move to a bound without a pivot"
        if not any(step.action == "primal" and step.leaving in step.after.at_upper for step in trace.steps):
            yield "a variable that leaves at its upper bound"
    if shape.non_negative and (min(map(min, trace.problem.matrix)) < 0 or min(trace.problem.objective) <= 0):
        yield "no negative data"


def _element(step: SimplexStep) -> Fraction | None:
    return None if step.row is None or step.action == "drop" else step.before.rows[step.row][step.column]
