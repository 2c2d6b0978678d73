"""The transportation problem: what may be ordered, and how many steps each size has room for."""

from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.kind import Kind
from simplexam.exercises.transportation import search
from simplexam.exercises.transportation.exercise import STOPS, STORIES, Transportation
from simplexam.exercises.transportation.starts import STARTS
from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.model.transport import TransportTable

_PROHIBITED = ("none", "one", "two")


class TransportationKind(Kind):
    name = "transportation"
    summary = "A transportation problem: a starting plan, then the u–v method table by table"
    exercise = Transportation
    outcomes = ("optimal", "degenerate", "alternative")
    levels = ("nice", "integer")
    rules = ("dantzig",)
    senses = ("min",)
    size = (4, 3)
    takes = frozenset({"pivots"})
    options = MappingProxyType(
        {
            "start": STARTS,
            "stop": STOPS,
            "balance": ("balanced", "surplus", "shortage"),
            "prohibited": _PROHIBITED,
            "story": ("none", "yes"),
        }
    )

    def resolve(self, order: Order) -> Order:
        order = super().resolve(order)
        self._check_method(order)
        wanted, stops = _wanted(order), order.options["stop"] == "start"
        size = f"{wanted.m}×{wanted.n}"
        if min(wanted.m, wanted.n) < 3 and (order.outcome != "optimal" or wanted.prohibited):
            wish = (
                f"options.prohibited={order.options['prohibited']}" if wanted.prohibited else f"outcome={order.outcome}"
            )
            raise InputError.saying(f"`{wish}` needs at least 3 `constraints` and 3 `variables`, not {size}")
        if stops and order.pivots is not None:
            raise InputError.saying("`pivots` does not apply to `options.stop=start`, which has no steps")
        if stops and order.outcome == "alternative":
            raise InputError.saying("`outcome=alternative` needs `options.stop=end`, as it shows only at the optimum")
        if stops:
            return order
        most = search.most_steps(wanted)
        if order.pivots is not None and not 0 <= order.pivots <= most:
            raise InputError.saying(
                f"`pivots={order.pivots}`: this {size} table with `options.start={wanted.start}` "
                f"takes 0 to {most} steps"
            )
        usual = min(most, 1 if wanted.start == "vogel" else 2)
        return replace(order, pivots=usual if order.pivots is None else order.pivots)

    def draws(self, order: Order, stream: Stream) -> Iterator[Transportation]:
        for table in search.tables(_wanted(order), stream):
            story = stream.choice(STORIES) if order.options["story"] == "yes" else None
            yield Transportation(self.name, table, order.options["start"], order.options["stop"], story)
        raise SearchError.saying("found no such transportation table; try a larger size or fewer `pivots`")

    def alike(self, order: Order, model: Exercise, stream: Stream) -> Iterator[Exercise]:
        """Tables of one size all look alike."""
        return self.draws(order, stream)

    def adopt(self, problem: Problem, order: Order) -> Transportation:
        table, options = problem.structure, self.options_of(order)
        if not isinstance(table, TransportTable):
            self.refuse_problem("it needs a table of costs with supplies and demands")
        self.refuse_drawing(options, ("balance", "prohibited", "story"))
        if table.plan is not None and "start" not in order.named_options:
            options["start"] = "given"
        if table.plan is None and options["start"] == "given":
            raise InputError.saying("`options.start=given` needs a table with a plan")
        self._check_method(replace(order, options=options))
        return Transportation(self.name, table, options["start"], options["stop"])

    def _check_method(self, order: Order) -> None:
        self.refuse_pivot_rules(order)
        if (order.options["start"], order.options["stop"]) == ("given", "start"):
            raise InputError.saying("`options.stop=start` leaves nothing to do with `options.start=given`")


def _wanted(order: Order) -> search.TableOrder:
    return search.TableOrder(
        order.constraints or 0,
        order.variables or 0,
        order.options["start"],
        order.pivots,
        str(order.outcome),
        order.options["balance"],
        _PROHIBITED.index(order.options["prohibited"]),
        5 if order.numbers == "nice" else 1,
    )


KIND = TransportationKind()
