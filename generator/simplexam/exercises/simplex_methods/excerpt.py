"""A task that starts late or stops early is cut from a whole solution, which keeps all the promises about a path."""

from dataclasses import replace
from typing import NamedTuple

from simplexam.exercises.shared.shapes import path_shape
from simplexam.model.errors import InputError, Message
from simplexam.model.order import Order
from simplexam.search.reach import keeps_artificial_in_a_tie
from simplexam.search.shape import Shape
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Trace

# The outcomes that a task can show before it stops.
_SHOWN = {
    "setup": ("optimal",),
    "phase-1": ("optimal", "degenerate", "infeasible", "redundant"),
    "one-step": ("optimal", "degenerate", "unbounded", "infeasible"),
}
_UNSEEN = {
    "setup": "nothing is solved, so no outcome shows",
    "phase-1": "that shows only in phase II",
    "one-step": "one step does not show it",
}


class Excerpt(NamedTuple):
    """Of a solution of the `shape`, the student makes `pivots` steps after `skipped` others. None: no step is asked."""

    shape: Shape
    skipped: int
    pivots: int | None
    is_one_step: bool = False

    def cut(self, whole: Trace) -> Trace | None:
        """The solution from the student's start, if the student's own steps have what the order asks for."""
        start, count = whole.tableaux[self.skipped], self.pivots or 0
        trace = from_basis_of(whole, self.skipped) if self.skipped else whole
        own = trace.steps[:count]
        if self.shape.outcome == "degenerate" and not (
            any(len(step.tied) > 1 for step in own) and all(len(step.tied) < 2 for step in whole.steps[: self.skipped])
        ):
            return None
        # In the plane, the last step of the dual method never has a choice.
        if self.is_one_step and own and len(own[0].ratios) < 2 and self.shape.variables > 2:
            return None
        # The lexicographic rule starts afresh from a given basis, and may then go another way.
        is_the_rest = trace.pivots == whole.pivots[self.skipped :]
        return trace if is_the_rest and len(set(start.basis) - set(whole.form.start)) == self.skipped else None


def is_partial(order: Order) -> bool:
    return order.options.get("start") == "given" or order.options.get("stop", "end") != "end"


def excerpt_for(order: Order, method: str) -> Excerpt:
    """For an order whose `pivots`, if any, are the student's own. Refuses what cannot be made."""
    given, stop, outcome = order.options.get("start") == "given", order.options["stop"], str(order.outcome)
    if outcome not in _SHOWN.get(stop, (outcome,)):
        raise InputError.saying(f"`outcome={outcome}` does not go with `options.stop={stop}`: {_UNSEEN[stop]}")
    usual = path_shape(replace(order, pivots=None), method)
    side = min(usual.variables, usual.constraints)
    tested = "variables" if usual.dual else "constraints"
    if given and outcome == "degenerate" and getattr(usual, tested) < 3:
        raise InputError.saying(
            f"`outcome=degenerate` with `options.start=given` needs `{tested}` 3 or more, for a later tie"
        )
    if stop == "setup":
        if order.pivots is not None:
            raise InputError.saying("`pivots` does not go with `options.stop=setup`: the student makes none")
        return Excerpt(usual, 0, None)
    if stop == "one-step":
        return _one_step(order, usual, (1 + (side > 2)) * given)
    if order.pivots is not None and order.pivots < 1 + usual.forced:
        raise InputError(f"the student makes at least {1 + usual.forced}, not {order.pivots}", "pivots")
    if stop == "phase-1" and outcome == "infeasible":
        shape = path_shape(order, method)
        return Excerpt(shape, 0, shape.pivots)
    pivots = order.pivots or max(usual.pivots - 1, 1 + (usual.forced or outcome == "redundant"))
    if stop == "phase-1":
        if outcome == "redundant" and min(pivots, usual.variables - 1) < 2:
            raise InputError.saying(
                "`outcome=redundant` with `options.stop=phase-1` needs `pivots` 2 or more and `variables` 3 or more"
            )
        is_stuck = outcome == "degenerate" and keeps_artificial_in_a_tie(usual)
        if is_stuck and pivots == 1:
            if order.pivots:
                raise InputError.saying(
                    "`outcome=degenerate` with `options.stop=phase-1` needs `pivots` 2 or more: a tie that goes to "
                    "the smaller index leaves the artificial variable in the basis"
                )
            pivots = 2
        # After such a tie in two rows, the largest coefficient seldom has a nice pivot left for phase II.
        is_all = is_stuck and (usual.constraints, usual.rule) == (2, "dantzig")
        whole = replace(order, pivots=pivots)
        shape = path_shape(whole, method) if is_all else _longer(order, method, pivots, 1, "of phase II")
        return Excerpt(shape._replace(feasible_after=pivots, tie_within=range(pivots)), 0, pivots)
    # Two variables make a basis worth inverting, where the size leaves the room for them. A long dual path
    # seldom has a tie near its end.
    skipped = 1 + (side > 2 and pivots + usual.dual < side)
    shape = _longer(order, method, pivots, skipped, "before the given basis")
    return Excerpt(shape._replace(tie_within=range(skipped, shape.pivots)), skipped, pivots)


def from_basis_of(trace: Trace, index: int) -> Trace:
    """Solved again from the basis of one of its tableaux."""
    basis = trace.form.numbers(trace.tableaux[index].basis)
    return solve(trace.problem, trace.settings._replace(basis=tuple(basis)))


def started_midway(trace: Trace) -> Trace | None:
    """A teacher's own problem from the middle one of the bases that leave the student something to do."""
    form, phase = trace.form, trace.phases[-1]
    if phase.goal != "objective" or len(phase.last.rows) < len(form.rhs):
        return None
    if any(origin.kind in ("cap", "twin") for origin in form.origins):
        return None
    earlier = len(trace.tableaux) - len(phase.tableaux)
    places = [earlier + k for k, tableau in enumerate(phase.tableaux) if set(tableau.basis) != set(form.start)]
    places = places[:-1] if trace.status == "optimal" else places
    return from_basis_of(trace, places[(len(places) - 1) // 2]) if places else None


def _one_step(order: Order, usual: Shape, skipped: int) -> Excerpt:
    pivots = int(usual.outcome not in ("unbounded", "infeasible"))
    if order.pivots not in (None, pivots):
        raise InputError.saying("`pivots` does not go with `options.stop=one-step`, which is one iteration")
    if not pivots and not skipped:
        raise InputError.saying(
            f"`outcome={usual.outcome}` with `options.stop=one-step` needs `options.start=given`: "
            "the slack basis never shows it"
        )
    if not pivots:
        return Excerpt(usual, usual.pivots, 0)
    shape = path_shape(replace(order, pivots=max(usual.pivots, skipped + 1)), usual.method)
    return Excerpt(shape._replace(tie_within=range(skipped, skipped + 1)), skipped, 1, is_one_step=True)


def _longer(order: Order, method: str, pivots: int, more: int, where: str) -> Shape:
    try:
        return path_shape(replace(order, pivots=pivots + more), method)
    except InputError as error:
        if error.field != "pivots":
            raise
        cause = Message(f"{{cause}} (these numbers include {more} {where})", cause=error.cause)
        raise error.but(cause=cause) from None
