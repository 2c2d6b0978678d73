"""The big-M method: one phase, in which every artificial variable costs a symbolic M."""

from simplexam.model.numbers import BigM, M
from simplexam.simplex.primal import choose
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Phase
from simplexam.simplex.walk import Walk


def big_m(walk: Walk) -> tuple[Phase, ...]:
    form = walk.form
    artificial = form.artificial
    costs = tuple(-M if j in artificial else cost for j, cost in enumerate(form.costs))
    walk.begin(Tableau.first(form).priced(costs, form.constant))
    endless = penalised_climb(walk)
    return (walk.phase("penalty" if artificial else "objective", costs, column=endless),)


def penalised_climb(walk: Walk) -> int | None:
    """Like `climb`, but a column that nothing stops is passed over while an artificial variable is positive."""
    endless: int | None = None
    doubtful = False
    while True:
        tableau = walk.tableau
        columns = tableau.improving_columns()
        infeasible = tableau.artificial_in_use()
        if doubtful and infeasible:
            # An endless column proves nothing yet. Only feasibility is left to decide, so only M counts.
            columns = [j for j in columns if isinstance(tableau.reduced[j], BigM)]
        if not columns:
            return endless
        step = choose(walk, columns)
        if not isinstance(step, int):
            walk.take(step._replace(endless=endless))
            endless = None
            continue
        endless = step
        if doubtful or not infeasible:
            return endless
        doubtful = True
        walk.anchor()
