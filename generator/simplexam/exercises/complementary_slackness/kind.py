"""What may be ordered of complementary slackness."""

from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType

from simplexam.exercises.complementary_slackness import search
from simplexam.exercises.complementary_slackness.all_duals import AllDuals
from simplexam.exercises.complementary_slackness.hidden_costs import HiddenCosts, ways_to_hide
from simplexam.exercises.complementary_slackness.optimal_pair import FromDual, KnownZeros, OptimalPair
from simplexam.exercises.complementary_slackness.point_test import PointTest, own_point
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared import own_problem
from simplexam.exercises.shared.vertex_problems import PLAIN_FIRST, solved, vertex_shape
from simplexam.model.errors import InputError, Place, one_of
from simplexam.model.order import Order
from simplexam.model.problem import FREE, Problem
from simplexam.model.serial import Json, word_in
from simplexam.model.stream import Stream
from simplexam.simplex.trace import Trace

TASKS: dict[str, type[Exercise]] = {
    "test": PointTest,
    "from-dual": FromDual,
    "complete": KnownZeros,
    "all-duals": AllDuals,
}
HIDDEN: dict[str, type[Exercise]] = {"values": KnownZeros, "costs": HiddenCosts}
# The tasks that each option is for. Without a task, the option chooses the first.
MEANT_FOR = {"hidden": ("complete",), "repeated": ("all-duals",), "answer": ("test", "all-duals")}


class ComplementarySlackness(Kind):
    name = "complementary-slackness"
    summary = "Test a point by complementary slackness, or find optima and hidden data by it"
    exercise = PointTest
    size = (4, 3)
    options = MappingProxyType(
        {
            "task": tuple(TASKS),
            "answer": ("any", "yes", "no"),
            "hidden": ("any", *HIDDEN),
            "repeated": ("no", "yes"),
            "relations": PLAIN_FIRST,
            "signs": PLAIN_FIRST,
        }
    )

    def options_of(self, order: Order) -> dict[str, str]:
        return self.with_task(order, MEANT_FOR)

    def resolve(self, order: Order) -> Order:
        options = self.options_of(order)
        if order.constraints is None and (options["task"] == "all-duals" or options["hidden"] == "costs"):
            # Three constraints are tight then, and one should be left with slack.
            order = replace(order, constraints=4)
        shape = vertex_shape(order := super().resolve(order))
        if options["task"] == "all-duals":
            if shape.constraints < (least := 4 if shape.relations == "every" else 3):
                also = " with `options.relations=every`" * (least == 4)
                raise InputError.saying(f"`options.task=all-duals`{also} needs `constraints` {least} or more")
            if shape.variables == 2 and shape.numbers == "fractions":
                raise InputError.saying("`options.task=all-duals` with `numbers=fractions` needs `variables` 3 or more")
        return order

    def for_exam(self, order: Order) -> Order:
        return _hiding(order, "values") if self._leaves_a_choice(order) else order

    def deck(self, order: Order, stream: Stream) -> list[Order]:
        given = replace(order, options=self.options_of(order))
        return [_hiding(given, what) for what in stream.shuffled(HIDDEN)] if self._leaves_a_choice(given) else []

    def draws(self, order: Order, stream: Stream) -> Iterator[Exercise]:
        draw = {"test": self._test, "all-duals": self._all_duals}.get(order.options["task"], self._pair)
        while True:
            yield draw(order, stream)

    def adopt(self, problem: Problem, order: Order) -> Exercise:
        options, trace = self.options_of(order), own_problem.with_a_dual(problem, order)
        stream = Stream(self.name, problem.fingerprint())
        if options["task"] == "test":
            return PointTest(self.name, trace, own_point(trace, options["answer"], stream))
        if reason := (AllDuals if options["task"] == "all-duals" else OptimalPair).obstacle(trace):
            self.refuse_problem(reason)
        if options["task"] == "all-duals":
            return self._own_duals(trace, options)
        if options["hidden"] != "costs":
            return (FromDual if options["task"] == "from-dual" else KnownZeros)(self.name, trace)
        if not (ways := _best_ways(trace) or list(ways_to_hide(trace))):
            self.refuse_problem("to hide a cost, the optimum needs two variables and a dual value that are not zero")
        return HiddenCosts(self.name, trace, *stream.choice(ways))

    def restore(self, stored: Json) -> Exercise:
        data = stored["data"]
        task = one_of(Place(within="data, task"), dict(data).get("task", "test"), TASKS)
        if task == "complete":
            return HIDDEN[word_in(data, "hidden", HIDDEN)].from_json(self.name, stored)
        return TASKS[task].from_json(self.name, stored)

    def _leaves_a_choice(self, order: Order) -> bool:
        return (order.options["task"], order.options["hidden"]) == ("complete", "any")

    def _test(self, order: Order, stream: Stream) -> PointTest:
        shape = vertex_shape(order, optimal=_is_yes(order, stream))
        drawn = (PointTest(self.name, solved(problem, order), x) for problem, x in search.clear_vertices(shape, stream))
        # With free variables some patterns are bounded only if the point is optimal, which would tell.
        return next(one for one in drawn if one.trace.status == "optimal" or FREE in one.problem.bounds)

    def _pair(self, order: Order, stream: Stream) -> OptimalPair:
        traces = (solved(problem, order) for problem, _ in search.clear_vertices(vertex_shape(order), stream))
        if order.options["hidden"] == "costs":
            trace = next(filter(_best_ways, traces))
            return HiddenCosts(self.name, trace, *stream.choice(_best_ways(trace)))
        return (FromDual if order.options["task"] == "from-dual" else KnownZeros)(self.name, next(traces))

    def _all_duals(self, order: Order, stream: Stream) -> AllDuals:
        unique, repeated = _is_yes(order, stream), order.options["repeated"] == "yes"
        problem, x = search.degenerate(vertex_shape(order), stream, unique=unique, repeated=repeated)
        return AllDuals(self.name, solved(problem, order), x)

    def _own_duals(self, trace: Trace, options: dict[str, str]) -> AllDuals:
        if options["repeated"] == "yes":
            raise InputError.saying("`options.repeated=yes` does not apply to your own problem, whose rows are given")
        exercise = AllDuals(self.name, trace, trace.optimum.x)
        if options["answer"] == ("no" if exercise.line.is_unique else "yes"):
            has = "one optimum" if exercise.line.is_unique else "many optima"
            raise InputError.saying(f"`options.answer={options['answer']}`: the dual of this problem has {has}")
        return exercise


def _is_yes(order: Order, stream: Stream) -> bool:
    """The answer is settled before the search, or the one that is easier to build would prevail."""
    return {"yes": True, "no": False}.get(order.options["answer"], stream.chance(1, 2))


def _hiding(order: Order, what: str) -> Order:
    return replace(order, options={**order.options, "hidden": what})


def _best_ways(trace: Trace) -> list[tuple[int, int]]:
    """Those in which every hidden cost depends on the hidden price, and the known cost on another price as well."""
    problem, (x, _, y) = trace.problem, trace.optimum
    return [
        (i, j)
        for i, j in ways_to_hide(trace)
        if all(a for a, value in zip(problem.matrix[i], x, strict=True) if value)
        and sum(bool(a * price) for a, price in zip(problem.column(j), y, strict=True)) > 1
    ]


KIND = ComplementarySlackness()
