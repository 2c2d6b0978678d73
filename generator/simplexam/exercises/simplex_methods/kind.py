"""The kinds that say "solve this problem by that method"."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.kind import Kind, patiently
from simplexam.exercises.shared import own_problem, pivoting
from simplexam.exercises.shared.shapes import path_shape, settings_of
from simplexam.exercises.simplex_methods import layout_numbers
from simplexam.exercises.steps import Step
from simplexam.explain import worked_solution
from simplexam.explain.conclusion import brief
from simplexam.explain.own_problem import own_key, own_result
from simplexam.explain.preparation import artificial_constraint
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.model.errors import InputError, Message, SearchError, one_of
from simplexam.model.order import LEVELS, OUTCOMES, Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.search.shape import Shape
from simplexam.simplex.methods import ALIASES, METHODS, solve
from simplexam.simplex.trace import Trace

# The outcomes that each family of methods can reach.
FROM_SLACKS = ("optimal", "degenerate", "alternative", "unbounded", "cycling")
WITH_PHASE_ONE = ("optimal", "degenerate", "alternative", "unbounded", "infeasible", "redundant")
DUAL = ("optimal", "degenerate", "infeasible", "cycling")
BOUNDED = ("optimal", "degenerate", "alternative", "unbounded", "infeasible")

# How many problems with nice tableaux may be passed over for what their layout writes down besides.
PATIENCE = 2000
IN_OUTLINE = 8


@dataclass(frozen=True)
class Solving(LinearExercise):
    space = 14.0

    def wording(self, style: Style) -> Text:
        """The method, the rule and what to hand in."""
        trace, name = self.trace, self.kind
        if name == "lower-bounds" and not any(variable.role == "shifted" for variable in trace.form.variables):
            name = "primal"
        view = PhaseView(trace, style)
        say = view.topic("task")
        sentences = [say(f"method.{name}", name=Math(view.symbols.auxiliary))]
        if cap := artificial_constraint(view):
            sentences += [say("cap", inequality=cap), say.once("cap_pivot")]
        sentences.append(pivoting.instructions(trace, style))
        if trace.settings.path:
            sentences.append(_path_sentence(view))
        return joined(" ", [*sentences, say("goal")])

    def solution(self, style: Style) -> list[Block]:
        return worked_solution.tell(self.trace, style)

    def answer(self) -> Json:
        return pivoting.answer(self.trace)

    def brief(self, style: Style) -> Text:
        return brief(self.trace, style)

    def steps(self, style: Style) -> list[Step]:
        return pivoting.steps(self.trace, style)

    def on_screen(self, style: Style, assumed: Sequence[int], relaxed: Sequence[str], *, stepwise: bool) -> list[Block]:
        """What `solve` shows of a teacher's own problem: its key, or only the result."""
        if stepwise:
            return own_key(self.trace, style, self.trace.reason, assumed, relaxed, figures=False)
        return own_result(self.trace, style, assumed, relaxed)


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
        self.options = {"escape": ("bland", "lexicographic")} if "cycling" in outcomes else options

    @property
    def mixture(self) -> tuple[str, ...]:
        # Among problems with bounds, a ≥ row or a variable without a bound would give the outcome away.
        return ("optimal", "degenerate", "alternative") if self.method == "bounded" else super().mixture

    def resolve(self, order: Order) -> Order:
        if order.like is not None:
            return self._resolve_like(order, order.like)
        outcome = one_of("outcome", order.outcome or self.outcomes[0], OUTCOMES)
        if outcome == "cycling":
            from simplexam.search.cycling.cyclic import default_size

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
        shape = self._shape(order)
        return order if outcome == "cycling" else replace(order, pivots=shape.pivots)

    def draws(self, order: Order, stream: Stream) -> Iterator[Solving]:
        from simplexam.search import build

        shape, escape = self._shape(order), order.options.get("escape", "bland")
        traces = (
            trace if escape == trace.settings.escape else solve(trace.problem, trace.settings._replace(escape=escape))
            for trace in build.problems(shape, stream)
        )
        for trace in patiently(
            traces, partial(layout_numbers.is_nice, shape), IN_OUTLINE if shape.outline else PATIENCE
        ):
            yield Solving(self.name, trace)
        lacking = "factors" if METHODS[self.method].layout != "tableau" else "numbers at its second optimum"
        raise SearchError.saying(
            f"found no {self.name} problem with nice {lacking}; "
            "try `numbers=fractions`, more `variables` or fewer `pivots`"
        )

    def adopt(self, problem: Problem, order: Order) -> Solving:
        return Solving(self.name, own_problem.printable(self.solved(problem, order)))

    def solved(self, problem: Problem, order: Order) -> Trace:
        escape = self.options_of(order).get("escape", "bland")
        return solve(problem, settings_of(order, self.method)._replace(escape=escape))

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
        Simplex("auxiliary", "Phase I with the single variable x0 and a forced first pivot", BOUNDED),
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
        Simplex("lower-bounds", "Lower bounds removed by substitution", BOUNDED),
        Simplex(
            "upper-bounds",
            "Upper bounds kept out of the tableau",
            BOUNDED,
            bounds=("upper", "both"),
            moves=("both", "any"),
        ),
    )
}


def exercise_for(trace: Trace) -> Solving:
    """A solved problem as an exercise of the kind that its method belongs to."""
    method = trace.settings.method
    if method == "primal" and trace.form.artificial:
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


def _shape_like(model: Problem, order: Order, method: str) -> Shape:
    from simplexam.search import build, like

    numbers = one_of("numbers", order.numbers or "nice", LEVELS)
    shape = like.shape_of(model, settings_of(order, method), numbers)._replace(any_pivot=order.any_pivot)
    build.check(shape)
    return shape


def _path_sentence(view: PhaseView) -> Text:
    """The steps that the teacher prescribed."""
    trace, style, name = view.trace, view.style, view.name
    moves = [
        style.say(
            f"task.path_{'flip' if s.action == 'flip' else 'pivot'}", enters=name(s.column), leaves=name(s.leaving)
        )
        for s in trace.steps
        if s.forced
    ]
    return style.say("task.path", pivots=joined(", ", moves))
