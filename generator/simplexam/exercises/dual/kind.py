"""Write the dual; then read its optimum off the primal's last tableau, or solve the primal through it."""

from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType

from simplexam.exercises.dual import by_sketch, simplex_search, sketch_search
from simplexam.exercises.dual.by_simplex import PivotingDual
from simplexam.exercises.dual.exercise import ASKS, DualExercise, ThroughDual
from simplexam.exercises.dual.tasks import SolvingDual
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared import own_problem
from simplexam.exercises.shared.vertex_problems import is_nice, solved, vertex_shape
from simplexam.model.errors import InputError
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search.by_solution import from_vertex
from simplexam.simplex.trace import Trace

PIVOTED = ("simplex", "range")
THROUGH_DUAL = (*PIVOTED, "sketch")
_MIXES = ("relations", "signs")


class Dual(Kind):
    name = "dual"
    summary = "Write the dual, and read its optimum off the last tableau or solve the problem through it"
    exercise = DualExercise
    takes = frozenset({"pivots"})
    options = MappingProxyType(
        {
            "ask": ASKS,
            "dual": ("any", "optimal", "unbounded"),
            "relations": from_vertex.MIXES,
            "signs": from_vertex.MIXES,
        }
    )

    def options_of(self, order: Order) -> dict[str, str]:
        chosen, given = self.with_task(order, {"dual": ("sketch",)}, "ask"), order.named_options
        if "ask" not in given and chosen["dual"] == "any" and order.pivots is not None:
            chosen["ask"] = "simplex"
        ask = chosen["ask"]
        for name in _MIXES if ask in THROUGH_DUAL else ():
            if name in given and chosen[name] != "plain":
                raise InputError.saying(f"`options.ask={ask}` takes only `options.{name}=plain`, not {chosen[name]}")
            chosen[name] = "plain"
        return chosen

    def resolve(self, order: Order) -> Order:
        ask = self.options_of(order)["ask"]
        if order.pivots is not None and ask not in PIVOTED:
            raise InputError.saying("`pivots` does not apply to the kind dual without `options.ask=simplex` or range")
        if ask in PIVOTED:
            return self._for_simplex(super().resolve(replace(order, sense=order.sense or "min")))
        if ask == "sketch":
            return self._for_sketch(super().resolve(replace(order, constraints=order.constraints or 2)))
        vertex_shape(order := super().resolve(order))
        return order

    def for_exam(self, order: Order) -> Order:
        """An unbounded dual spares the student the search for the primal optimum."""
        is_open = (order.options["ask"], order.options["dual"]) == ("sketch", "any")
        return replace(order, options={**order.options, "dual": "optimal"}) if is_open else order

    def draws(self, order: Order, stream: Stream) -> Iterator[DualExercise]:
        ask = order.options["ask"]
        if ask in PIVOTED:
            for problem, cost in simplex_search.minima(order, stream, ranged=ask == "range"):
                yield ThroughDual(self.name, solved(problem, order), ask, cost)
        while ask == "sketch":
            yield ThroughDual(self.name, solved(sketch_search.problem(order, stream), order), ask)
        shape = vertex_shape(order)
        while True:
            traces = (solved(problem, order) for problem, _ in from_vertex.problems(shape, stream))
            trace = next(trace for trace in traces if SolvingDual(trace).suits() and is_nice(shape.numbers, trace))
            yield DualExercise(self.name, trace, ask)

    def adopt(self, problem: Problem, order: Order) -> DualExercise:
        options, trace = self.options_of(order), own_problem.with_a_dual(problem, order)
        if (ask := options["ask"]) in THROUGH_DUAL:
            return self._through_own(trace, ask, options["dual"])
        if ask == "optimum" and trace.status != "optimal":
            raise InputError.saying(
                f"this problem is {trace.status}, so its dual has no optimum; "
                "use `options.ask=dual`, or the kind farkas"
            )
        return DualExercise(self.name, trace, ask)

    def _for_simplex(self, order: Order) -> Order:
        if order.sense != "min":
            raise InputError.saying(
                f"`options.ask={order.options['ask']}` needs `sense=min`: "
                "the primal method starts from the slack variables only in the dual of a minimum"
            )
        if (order.constraints or 0) > (order.variables or 0) + 1:
            raise InputError.saying(
                f"`options.ask={order.options['ask']}` takes at most one more of `constraints` than of `variables`: "
                "with more, some constraint would not matter"
            )
        if (order.constraints, order.pivots) == (2, 1):
            raise InputError.saying(
                "`pivots=1` needs `constraints` 3 or more: of two, the one left with slack would not matter"
            )
        return replace(order, pivots=simplex_search.dual_shape(order).pivots)

    def _for_sketch(self, order: Order) -> Order:
        if order.constraints != 2:
            raise InputError.saying("`options.ask=sketch` needs `constraints=2`, one for each variable of the dual")
        if order.variables not in range(2, (most := sketch_search.MOST_LINES) + 1):
            raise InputError.saying(f"`options.ask=sketch` takes `variables` up to {most}, one for each line to draw")
        return order

    def _through_own(self, trace: Trace, ask: str, wanted: str) -> ThroughDual:
        if reason := ThroughDual.obstacle(ask, trace):
            self.refuse_problem(reason)
        if ask != "sketch":
            own_problem.printable(PivotingDual(trace).run())
            basic = [j for j, value in enumerate(trace.optimum.x) if value]
            cost = Stream(self.name, trace.problem.fingerprint()).choice(basic) if ask == "range" else None
            return ThroughDual(self.name, trace, ask, cost)
        if reason := by_sketch.undrawable(trace.problem):
            self.refuse_problem(reason)
        status = "optimal" if trace.status == "optimal" else "unbounded"
        if wanted not in ("any", status):
            raise InputError.saying(f"`options.dual={wanted}`: the dual of this problem is {status}")
        return ThroughDual(self.name, trace, ask)


KIND = Dual()
