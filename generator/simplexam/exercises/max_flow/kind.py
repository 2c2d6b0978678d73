"""Networks to order: their sizes, the number of paths, the start and the further questions."""

from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType

from simplexam.exercises.kind import Kind
from simplexam.exercises.max_flow import search
from simplexam.exercises.max_flow.exercise import STORIES, GreatestFlow
from simplexam.exercises.max_flow.questions import QUESTIONS
from simplexam.model.errors import InputError, SearchError
from simplexam.model.network import Network
from simplexam.model.order import RULES, Order
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream

# For each start: the fewest, the usual and the most paths.
_PATHS = {"zero": (2, 4, 6), "given": (1, 3, 5), "bounded": (1, 3, 4)}
# For each number of inner nodes, the numbers of arcs that connect them well and need not cross.
_ARCS = {inner: range(2 * inner, min(3 * inner - 3, 2 * inner + 3) + 1) for inner in range(4, 9)}
_BUDGET = 50_000


class MaximumFlow(Kind):
    name = "max-flow"
    summary = "The greatest flow through a drawn network by augmenting paths, proved by a minimum cut"
    exercise = GreatestFlow
    levels = ("nice", "integer")
    rules = RULES[:1]
    senses = ("max",)
    variables = range(8, 20)
    constraints = range(4, 9)
    size = (11, 5)
    takes = frozenset({"pivots"})
    options = MappingProxyType(
        {"start": tuple(_PATHS), "backward": ("any", "yes", "no"), "ask": tuple(QUESTIONS), "story": ("none", "yes")}
    )

    def resolve(self, order: Order) -> Order:
        self.refuse_pivot_rules(order)
        given, order = order, super().resolve(order)
        arcs, inner = _size(given.variables, given.constraints)
        fewest, usual, most = _PATHS[start := order.options["start"]]
        most = min(most, arcs - inner - 1)
        paths = min(usual, most) if order.pivots is None else order.pivots
        if not fewest <= paths <= most:
            raise InputError.saying(
                f"`pivots={paths}`: with {arcs} arcs, {inner} inner nodes and `options.start={start}`, "
                f"a network takes {fewest} to {most} augmenting paths"
            )
        order = replace(order, variables=arcs, constraints=inner, pivots=paths)
        if order.options["backward"] == "yes" and not _may_go_back(order):
            raise InputError.saying(
                "`options.backward=yes` needs `pivots` 3 or more and `variables` 9 or more, or `options.start=given`"
            )
        return order

    def for_exam(self, order: Order) -> Order:
        """A backward arc is a difficulty that no count of digits shows, so all variants need one or none does."""
        if order.options["backward"] != "any":
            return order
        return replace(order, options={**order.options, "backward": "yes" if _may_go_back(order) else "no"})

    def draws(self, order: Order, stream: Stream) -> Iterator[GreatestFlow]:
        options = order.options
        while True:
            toss = options["backward"] == "any" and _may_go_back(order) and stream.chance(1, 2)
            # With one minimum cut, the arcs worth raising would be simply those of the cut.
            unique = options["ask"] == "none" or (options["ask"] != "raise" and stream.chance(1, 2))
            sizes = order.constraints or 0, order.variables or 0, order.pivots or 0
            wish = search.FlowWish(*sizes, options["start"], toss or options["backward"] == "yes", unique)
            found = next(filter(None, (search.attempt(wish, stream) for _ in range(_BUDGET))), None)
            if found is None:
                raise SearchError.saying("found no such network; try fewer `pivots`")
            story = stream.choice(STORIES) if options["story"] == "yes" else None
            yield GreatestFlow(self.name, *found, options["ask"], story)

    def adopt(self, problem: Problem, order: Order) -> GreatestFlow:
        if not isinstance(problem.structure, Network):
            self.refuse_problem('it needs a network, written in JSON as {"network": {"arcs", "from", "to"}}')
        self.refuse_pivot_rules(order)
        options = self.options_of(order)
        self.refuse_drawing(options, ("start", "backward", "story"))
        return GreatestFlow(self.name, problem.structure, ask=options["ask"])


def _size(arcs: int | None, inner: int | None) -> tuple[int, int]:
    """Either size suggests the other."""
    if inner is None:
        inner = 5 if arcs is None else min(_ARCS, key=lambda k: (arcs not in _ARCS[k], abs(2 * k + 1 - arcs)))
    allowed = _ARCS[inner]
    if arcs is not None and arcs not in allowed:
        raise InputError.saying(
            f"`variables={arcs}` counts the arcs, and a network with `constraints={inner}` nodes between its source "
            f"and its sink has {allowed[0]} to {allowed[-1]}"
        )
    return arcs or 2 * inner + 1, inner


def _may_go_back(order: Order) -> bool:
    return order.options["start"] != "zero" or ((order.pivots or 0) >= 3 and (order.variables or 0) >= 9)


KIND = MaximumFlow()
