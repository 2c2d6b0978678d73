"""The kinds that say "solve this problem by that method"."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from simplexam.exercises.exercise import Exercise, linear
from simplexam.exercises.kind import Kind, patiently
from simplexam.exercises.shared import own_problem
from simplexam.exercises.shared.shapes import path_shape, settings_of
from simplexam.exercises.simplex_methods import layout_numbers
from simplexam.exercises.simplex_methods.excerpt import excerpt_for, is_partial, started_midway
from simplexam.exercises.simplex_methods.options import offered, screened
from simplexam.exercises.simplex_methods.solving import Solving
from simplexam.model.errors import InputError, Message, SearchError, one_of, require
from simplexam.model.order import LEVELS, OUTCOMES, Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.search.shape import Shape
from simplexam.simplex.methods import ALIASES, METHODS, solve
from simplexam.simplex.trace import Trace

__all__ = ["KINDS", "Simplex", "Solving", "exercise_for", "usual_kind"]

# The outcomes that each family of methods can reach.
FROM_SLACKS = ("optimal", "degenerate", "alternative", "unbounded", "cycling")
WITH_PHASE_ONE = ("optimal", "degenerate", "alternative", "unbounded", "infeasible", "redundant")
DUAL = ("optimal", "degenerate", "infeasible", "cycling")
INEQUALITIES = ("optimal", "degenerate", "alternative", "unbounded", "infeasible")

# How many problems with nice tableaux may be passed over for what their layout writes down besides.
PATIENCE = 2000
IN_OUTLINE = 8
# The same for a task that starts late or stops early. Its longer path is dearer to find.
EXCERPTS = 400


class Simplex(Kind):
    exercise = Solving
    takes = frozenset({"pivots", "any_pivot", "like"})

    def __init__(self, name: str, summary: str, outcomes: tuple[str, ...], **options: tuple[str, ...]) -> None:
        self.name, self.summary, self.outcomes, self.method = name, summary, outcomes, ALIASES.get(name, name)
        if outcomes == DUAL:
            self.senses = ("min", "max")
        if name == "upper-bounds":
            # With more leeway, `alternative` would show by costs that lie close together.
            self.close_costs = True
        self.options = ({"escape": ("bland", "lexicographic")} if "cycling" in outcomes else options) | offered(name)

    @property
    def mixture(self) -> tuple[str, ...]:
        if self.method == "auxiliary":
            # Few looks allow a tie or a second optimum in so short a path, and they take minutes to find.
            return ("optimal", "unbounded", "infeasible")
        # Among problems with bounds, a ≥ row or a variable without a bound would give the outcome away.
        return ("optimal", "degenerate", "alternative") if self.method == "bounded" else super().mixture

    def options_of(self, order: Order) -> dict[str, str]:
        return super().options_of(replace(order, options=screened(self.name, order.options)))

    def resolve(self, order: Order) -> Order:
        order = replace(order, options=self.options_of(order))
        if order.like is not None:
            self._ensure_whole(order, "`like` imitates a whole solution")
            return self._resolve_like(order, order.like)
        outcome = one_of("outcome", order.outcome or self.outcomes[0], OUTCOMES)
        if outcome == "cycling":
            from simplexam.search.cycling.cyclic import default_size

            self._ensure_whole(order, "`outcome=cycling` is a whole path from the first basis")
            if order.pivots is not None:
                raise InputError.saying("`pivots` does not go with `outcome=cycling`: the cycle decides their number")
            n, m = default_size(self.method)
            order = replace(order, variables=order.variables or n, constraints=order.constraints or m)
        elif outcome in ("unbounded", "infeasible") and self.name == "upper-bounds":
            order = replace(order, variables=order.variables or 4)
        if outcome not in self.outcomes and self.method != "bounded":
            # The search knows why this method cannot end that way.
            path_shape(Order(outcome=outcome), self.method)
        order = super().resolve(order)
        if is_partial(order):
            return replace(order, pivots=excerpt_for(order, self.method).pivots)
        shape = self._shape(order)
        return order if outcome == "cycling" else replace(order, pivots=shape.pivots)

    def draws(self, order: Order, stream: Stream) -> Iterator[Solving]:
        from simplexam.search import build

        excerpt = excerpt_for(order, self.method) if is_partial(order) else None
        # The search counts the work of the whole solution and of nothing else.
        work = None if order.options.get("unbounded") == "point" else order.work
        shape = excerpt.shape if excerpt else self._shape(order)._replace(work=work)
        if shape.dual and shape.outcome == "degenerate" and not (shape.outline or shape.pattern or shape.forced):
            # In the plane, hardly any problem of the quick search has a nice way there.
            shape = shape._replace(all_optima=True)
        escape = order.options.get("escape", "bland")
        traces = (
            trace if escape == trace.settings.escape else solve(trace.problem, trace.settings._replace(escape=escape))
            for trace in build.problems(shape, stream)
        )
        cut = map(excerpt.cut, traces) if excerpt else traces
        patience = IN_OUTLINE if shape.outline else EXCERPTS if excerpt else PATIENCE
        for trace in filter(None, patiently(cut, partial(_is_nice, shape), patience)):
            yield self._exercise(trace, order.options)
        lacking = "factors" if METHODS[self.method].layout != "tableau" else "numbers at its second optimum"
        raise SearchError.saying(
            f"found no {self.name} problem with {'such a start and stop' if excerpt else f'nice {lacking}'}; "
            "try `numbers=fractions`, more `variables` or fewer `pivots`"
        )

    def blends(self, order: Order) -> bool:
        # A tie soon after a given basis shows by the smallest cost, so it looks like no other outcome.
        return (order.outcome, order.options.get("start"), order.options.get("stop")) != ("degenerate", "given", "end")

    def redrawn(self, order: Order, model: Exercise, problem: Problem) -> Solving | None:
        from simplexam.search import verdict

        if is_partial(order):
            return None
        if not _is_nice(shape := self._shape(order), verdict.accepted(shape, problem)):
            return None
        return self._exercise(solve(problem, linear(model).trace.settings), order.options)

    def adopt(self, problem: Problem, order: Order) -> Solving:
        exercise = self._exercise(own_problem.printable(self.solved(problem, order)), self.options_of(order))
        if reason := exercise.stretch.obstacle():
            raise InputError.saying(f"`options.stop={exercise.stop}` does not suit this problem: {reason}")
        return exercise

    def solved(self, problem: Problem, order: Order) -> Trace:
        options = self.options_of(order)
        trace = solve(problem, settings_of(order, self.method)._replace(escape=options.get("escape", "bland")))
        if options.get("start") != "given":
            return trace
        if not (midway := started_midway(trace)):
            raise InputError.saying(
                "`options.start=given` does not suit this problem: its solution passes no basis of the problem "
                "itself between the first and the optimum"
            )
        return midway

    def restore(self, stored: Json) -> Solving:
        exercise = Solving.from_json(self.name, stored)
        asked = exercise.data().items()
        require(all(value in self.options.get(name, ()) for name, value in asked), "the kind offers its options")
        return exercise

    def _exercise(self, trace: Trace, options: Mapping[str, str]) -> Solving:
        inverse, far = options.get("inverse") == "given", options.get("unbounded") == "point"
        return Solving(self.name, trace, stop=options.get("stop", "end"), inverse=inverse, far=far)

    def _ensure_whole(self, order: Order, reason: str) -> None:
        if is_partial(order):
            option = "start=given" if order.options.get("start") == "given" else f"stop={order.options['stop']}"
            raise InputError.saying(f"{reason}, so it does not go with `options.{option}`")

    def _shape(self, order: Order) -> Shape:
        if order.like is not None:
            return _shape_like(order.like, order, self.method)
        if self.method != "bounded":
            return path_shape(order, self.method)
        both_moves = order.options.get("moves") == "both"
        return path_shape(order, self.method, bounds=order.options.get("bounds", "lower"), both_moves=both_moves)

    def _resolve_like(self, order: Order, model: Problem) -> Order:
        shape = _shape_like(model, order, self.method)
        if shape.method != self.method:
            raise InputError(Message(f"this problem calls for `kind={shape.method}`, not {self.name}"), "like")
        taken = {name: getattr(shape, name) for name in ("variables", "constraints", "pivots", "sense", "outcome")}
        for name, found in taken.items():
            given = getattr(order, name)
            if given is not None and str(given).lower() != str(found):
                raise InputError.saying(
                    f"`{name}={{given}}` contradicts `like`, whose problem has {found}", given=given
                )
        return replace(super().resolve(replace(order, outcome=None)), **taken)


KINDS = {
    kind.name: kind
    for kind in (
        Simplex("primal", "The simplex method from the slack variables", FROM_SLACKS),
        Simplex("two-phase", "Phase I with artificial variables, then phase II", WITH_PHASE_ONE),
        Simplex("big-m", "One phase, with a symbolic penalty M", WITH_PHASE_ONE),
        Simplex("auxiliary", "Phase I with the single variable x0 and a forced first pivot", INEQUALITIES),
        Simplex("dual-simplex", "The dual method from a dual feasible start", DUAL),
        Simplex(
            "artificial-constraint",
            "The dual method from a start that is not dual feasible",
            ("optimal", "unbounded", "infeasible", "degenerate"),
        ),
        Simplex("condensed", "Tableaux of the non-basic columns only", FROM_SLACKS),
        Simplex("revised", "The revised method, with a table of the inverse basis", FROM_SLACKS),
        Simplex("product-form", "The inverse basis as a product of elementary matrices", FROM_SLACKS),
        Simplex("lu", "Three systems a step by LU factorisation, and the rank-one update", FROM_SLACKS),
        Simplex("lu-dual", "The dual method by LU factorisation", DUAL),
        Simplex("lower-bounds", "Lower bounds removed by substitution", INEQUALITIES),
        Simplex(
            "upper-bounds",
            "Upper bounds kept out of the tableau",
            INEQUALITIES,
            bounds=("upper", "both"),
            moves=("both", "any"),
        ),
    )
}


def exercise_for(trace: Trace) -> Solving:
    """A solved problem as an exercise of the kind that its method belongs to."""
    method = trace.settings.method
    if method == "primal" and trace.phases[0].goal == "feasibility":
        method = "two-phase"
    if METHODS[method].keep_bounds:
        method = "upper-bounds" if any(limit is not None for limit in trace.form.upper) else "lower-bounds"
    return Solving(method, trace)


def usual_kind(order: Order, own: Problem | None = None) -> Simplex:
    """For an order that names no kind: the method that suits the teacher's problem, or else the outcome."""
    if model := own or order.like:
        return KINDS[exercise_for(solve(model, settings_of(order, "auto"))).kind]
    needs_phase_one = (order.outcome or "").strip().lower() in ("infeasible", "redundant", "mixed")
    return KINDS["two-phase" if needs_phase_one else "primal"]


def _is_nice(shape: Shape, trace: Trace | None) -> bool:
    return trace is not None and layout_numbers.is_nice(shape, trace)


def _shape_like(model: Problem, order: Order, method: str) -> Shape:
    from simplexam.search import build, like

    numbers = one_of("numbers", order.numbers or "nice", LEVELS)
    shape = like.shape_of(model, settings_of(order, method), numbers)._replace(any_pivot=order.any_pivot)
    build.check(shape)
    return shape
