"""The dual simplex method, with the artificial constraint for a start that is not dual feasible."""

from simplexam.simplex import rules
from simplexam.simplex.tableau import Ratio, Tableau
from simplexam.simplex.trace import Phase, SimplexStep
from simplexam.simplex.walk import Walk


def dual_simplex(walk: Walk) -> tuple[Phase, ...]:
    walk.begin(Tableau.first(walk.form))
    if not walk.tableau.is_dual_feasible():
        walk.take(cap_step(walk))
        walk.anchor()
    return (repair(walk),)


def repair(walk: Walk) -> Phase:
    """Pivot until the tableau is feasible, or until a row with a negative right-hand side has no negative entry."""
    while not walk.tableau.is_feasible():
        tableau = walk.tableau
        if wanted := walk.wanted():
            walk.take(_follow(walk, *wanted))
            continue
        rows = rules.dual_leaving(tableau, walk.rule)
        ratios = tableau.dual_ratios(rows[0])
        if not ratios:
            return walk.phase("objective", walk.form.costs, row=rows[0])
        stop = rules.dual_entering(tableau, ratios, walk.rule)[0]
        walk.take(_step(walk, rows[0], stop, ratios)._replace(rivals=tuple(tableau.basis[i] for i in rows)))
    return walk.phase("objective", walk.form.costs)


def _step(walk: Walk, row: int, stop: Ratio, ratios: tuple[Ratio, ...]) -> SimplexStep:
    tableau = walk.tableau
    tied = tuple(ratio.variable for ratio in ratios if ratio.value == stop.value)
    after = tableau.pivot(row, stop.variable)
    return SimplexStep("dual", tableau, after, row, stop.variable, walk.rule, ratios, (tableau.basis[row],), tied)


def cap_step(walk: Walk) -> SimplexStep:
    """The pivot in the artificial constraint. Only the most improving column makes the tableau dual feasible."""
    tableau = walk.tableau
    row = len(tableau.rows) - 1
    rivals = rules.entering(tableau, tableau.improving_columns(), walk.rule._replace(name="dantzig"))
    wanted = walk.wanted()
    if wanted and (wanted[0] not in rivals or wanted[1] != tableau.basis[row]):
        walk.refuse(
            f"the first pivot lies in the artificial constraint ({walk.name(tableau.basis[row])}), "
            f"in the most improving column ({walk.name(rivals[0])})",
            "cap",
        )
    column = wanted[0] if wanted else rivals[0]
    after = tableau.pivot(row, column)
    return SimplexStep("cap", tableau, after, row, column, walk.rule, (), tuple(rivals), forced=bool(wanted))


def _follow(walk: Walk, enters: int, leaves: int) -> SimplexStep:
    tableau = walk.tableau
    row = tableau.basis.index(leaves)
    if tableau.rhs[row] >= 0:
        walk.refuse(f"{walk.name(leaves)} is {tableau.rhs[row]}, and only a negative variable leaves", "dual_row")
    ratios = tableau.dual_ratios(row)
    stop = next((ratio for ratio in ratios if ratio.variable == enters), None)
    if stop is None:
        walk.refuse(f"the pivot element would be {tableau.rows[row][enters]}, and it must be negative", "dual_element")
    walk.refuse_unless_smallest(stop, ratios, "the next tableau would not be dual feasible", "dual_ratio")
    return _step(walk, row, stop, ratios)._replace(forced=True)
