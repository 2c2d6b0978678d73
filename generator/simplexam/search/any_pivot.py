"""The promise to a student who ignores the rule: every legal path has small denominators."""

from collections.abc import Iterator

from simplexam.model.errors import InputError
from simplexam.search import promises
from simplexam.search.shape import Shape
from simplexam.simplex import rules
from simplexam.simplex.methods import METHODS
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Trace

MAX_SIZE = 3
MAX_DENOMINATOR = 12


def check(shape: Shape) -> None:
    """Refuse an order for which the promise cannot be made."""
    if shape.outcome == "cycling":
        raise InputError.saying(
            "`any_pivot` does not go with `outcome=cycling`: only the stated rule leads round the cycle"
        )
    if max(shape.variables, shape.constraints) > MAX_SIZE:
        raise InputError.saying(
            f"`any_pivot` works up to {MAX_SIZE} variables and {MAX_SIZE} constraints, and this order has "
            f"{shape.variables} and {shape.constraints}: a larger problem has too many paths to keep them all nice"
        )


def holds(trace: Trace) -> bool:
    """No tableau that legal pivots can reach, in either phase, has a denominator above 12."""
    method, form, start = METHODS[trace.settings.method], trace.form, trace.phases[0]
    # The first pivot of the auxiliary problem leaves no choice.
    queue = [(start.tableaux[form.auxiliary is not None], start.goal)]
    seen = set()
    for tableau, goal in queue:
        state = (frozenset(tableau.basis), tableau.at_upper, goal)
        if state in seen:
            continue
        seen.add(state)
        shown = promises.entries(tableau, with_artificial=goal != "objective" or method.layout != "tableau")
        if any(below > MAX_DENOMINATOR for _, below in promises.parts((*shown, *tableau.rhs, tableau.value))):
            return False
        following = list(_dual_moves(tableau) if method.dual else _primal_moves(tableau))
        if goal == "feasibility" and not tableau.value:
            exits = list(_artificial_exits(tableau))
            following += exits
            if not exits:
                queue.append((tableau.priced(form.costs, form.constant), "objective"))
        queue += [(after, goal) for after in following]
    return True


def _primal_moves(tableau: Tableau) -> Iterator[Tableau]:
    for j in tableau.improving_columns():
        ratios = tableau.ratios(j)
        for stop in rules.smallest(ratios) if ratios else ():
            yield tableau.flip(j) if stop.row is None else tableau.pivot(stop.row, j, to_upper=stop.upper)


def _dual_moves(tableau: Tableau) -> Iterator[Tableau]:
    if columns := tableau.improving_columns():
        # The pivot in the artificial constraint leaves no choice: only the best column restores dual feasibility.
        for j in rules.entering(tableau, columns, rules.Rule("dantzig", "index", tableau)):
            yield tableau.pivot(len(tableau.rows) - 1, j)
        return
    for i in tableau.infeasible_rows():
        ratios = tableau.dual_ratios(i)
        for stop in rules.smallest(ratios) if ratios else ():
            yield tableau.pivot(i, stop.variable)


def _artificial_exits(tableau: Tableau) -> Iterator[Tableau]:
    """An artificial variable left at zero may leave on any non-zero entry."""
    for i, basic in enumerate(tableau.basis):
        if basic in tableau.barred:
            yield from (tableau.pivot(i, j) for j in tableau.non_basic() if tableau.rows[i][j])
