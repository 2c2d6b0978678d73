"""The primal simplex method, with phase I and with upper bounds."""

from collections.abc import Sequence

from simplexam.model.numbers import ONE, ZERO, Number
from simplexam.simplex import rules
from simplexam.simplex.tableau import Ratio, Tableau
from simplexam.simplex.trace import Phase, SimplexStep
from simplexam.simplex.walk import Walk


def two_phase(walk: Walk) -> tuple[Phase, ...]:
    """Phase I where the form has artificial variables, one for each row or a single x₀; then phase II."""
    form = walk.form
    tableau = Tableau.first(form)
    phases: tuple[Phase, ...] = ()
    if tableau.barred:
        costs = tuple(-ONE if j in tableau.barred else ZERO for j in range(len(form.costs)))
        walk.begin(tableau.priced(costs))
        enter_auxiliary(walk)
        phase_one(walk, costs)
        phases = (walk.phase("feasibility", costs),)
        if walk.tableau.artificial_in_use():
            return phases
        tableau = walk.tableau.priced(form.costs, form.constant)
    walk.begin(tableau)
    endless = climb(walk)
    return (*phases, walk.phase("objective", form.costs, column=endless))


def enter_auxiliary(walk: Walk) -> None:
    """The forced first pivot of the auxiliary problem. Only the most negative row makes every row feasible."""
    tableau, column, rule = walk.tableau, walk.form.auxiliary, walk.rule
    if column is None or tableau.is_feasible():
        return
    rows = rules.dual_leaving(tableau, rules.Rule("dantzig", "index" if rule.name == "bland" else rule.ties, tableau))
    rivals = tuple(tableau.basis[i] for i in rows)
    wanted = walk.wanted(column)
    if wanted and (wanted[0] != column or wanted[1] not in rivals):
        due = f"{walk.name(column)} enters, and the most negative basic variable ({walk.name(rivals[0])}) leaves"
        walk.refuse(f"in the first pivot of the auxiliary problem {due}", "auxiliary")
    row = tableau.basis.index(wanted[1]) if wanted else rows[0]
    after = tableau.pivot(row, column)
    walk.take(SimplexStep("auxiliary", tableau, after, row, column, rule, (), rivals, forced=bool(wanted)))
    walk.anchor()


def climb(walk: Walk) -> int | None:
    """Pivot until the tableau is optimal, or return an improving column that nothing stops."""
    while columns := walk.tableau.improving_columns():
        step = choose(walk, columns)
        if isinstance(step, int):
            return step
        walk.take(step)
    return None


def choose(walk: Walk, columns: list[int]) -> SimplexStep | int:
    """The next step among these columns, or the chosen column if nothing stops it."""
    tableau = walk.tableau
    if wanted := walk.wanted():
        return _follow(walk, *wanted)
    rivals = rules.entering(tableau, columns, walk.rule)
    step = step_in(tableau, rivals[0], walk.rule)
    if step is None:
        return rivals[0]
    return step._replace(rivals=tuple(rivals)) if rivals[1:] else step


def step_in(tableau: Tableau, column: int, rule: rules.Rule) -> SimplexStep | None:
    """The step in which `column` enters; None if nothing stops it."""
    ratios = tableau.ratios(column)
    return _step(tableau, column, rules.leaving(tableau, ratios, rule)[0], ratios, rule) if ratios else None


def _step(tableau: Tableau, column: int, stop: Ratio, ratios: tuple[Ratio, ...], rule: rules.Rule) -> SimplexStep:
    tied = tuple(ratio.variable for ratio in ratios if ratio is stop or ratio.value == stop.value)
    if stop.row is None:
        return SimplexStep("flip", tableau, tableau.flip(column), None, column, rule, ratios, (column,), tied)
    after = tableau.pivot(stop.row, column, to_upper=stop.upper)
    return SimplexStep("primal", tableau, after, stop.row, column, rule, ratios, (column,), tied)


def _follow(walk: Walk, enters: int, leaves: int) -> SimplexStep:
    """The step that the given path wants, if it is legal."""
    if enters not in walk.tableau.improving_columns():
        walk.refuse(f"{walk.name(enters)} does not improve the objective", "column")
    return step_between(walk, enters, leaves)


def step_between(walk: Walk, enters: int, leaves: int) -> SimplexStep:
    """The step that the given path wants, if it keeps to the ratio test."""
    tableau = walk.tableau
    ratios = tableau.ratios(enters)
    stop = next((ratio for ratio in ratios if ratio.variable == leaves), None)
    if stop is None:
        element = tableau.rows[tableau.basis.index(leaves)][enters]
        walk.refuse(f"the pivot element would be {element}, so that row takes no part in the ratio test", "element")
    walk.refuse_unless_smallest(stop, ratios, "the next solution would be infeasible", "ratio")
    return _step(tableau, enters, stop, ratios, walk.rule)._replace(forced=True)


def phase_one(walk: Walk, costs: Sequence[Number]) -> int | None:
    """Climb, then remove the artificial variables if they have come to zero. Returns what `climb` does."""
    endless = climb(walk)
    while not walk.tableau.artificial_in_use() and (
        left := [j for j in walk.tableau.basis if j in walk.tableau.barred]
    ):
        walk.take(_removal(walk, left[0], costs))
    return endless


def _removal(walk: Walk, artificial: int, costs: Sequence[Number]) -> SimplexStep:
    """Pivot out an artificial variable left basic at zero, or drop its row as dependent."""
    tableau = walk.tableau
    row = tableau.basis.index(artificial)
    entries = tableau.rows[row]
    columns = [j for j in tableau.non_basic() if entries[j]]
    if not columns:
        return SimplexStep("drop", tableau, tableau.without_row(row).priced(costs), row, artificial, walk.rule)
    column = min(columns, key=lambda j: (entries[j] < 0, j))
    if wanted := walk.wanted():
        if wanted[1] != artificial or wanted[0] not in columns:
            walk.refuse(f"the artificial {walk.name(artificial)} must leave now, on a non-zero entry", "expel")
        column = wanted[0]
    after = tableau.pivot(row, column)
    return SimplexStep("expel", tableau, after, row, column, walk.rule, (), tuple(columns), forced=bool(wanted))
