"""A story to model, solve and answer in words."""

from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.formulation import search
from simplexam.exercises.formulation.search import SETTINGS
from simplexam.exercises.formulation.tasks import METHODS, NATURAL, PHASED, StoryExercise
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared.shapes import path_shape, plain_shape
from simplexam.model.errors import InputError, Message
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search.shape import Shape


class Formulation(Kind):
    name = "formulation"
    summary = "A story to model, solve and answer in words"
    exercise = StoryExercise
    outcomes = ("optimal", "degenerate", "alternative", "infeasible")
    variables = range(2, 6)
    constraints = range(2, 6)
    takes = frozenset({"pivots"})
    options = MappingProxyType({"setting": ("any", *SETTINGS), "method": ("auto", *METHODS)})

    @property
    def mixture(self) -> tuple[str, ...]:
        # An infeasible story needs limits both ways, which would give it away.
        return ("optimal", "degenerate", "alternative")

    def resolve(self, order: Order) -> Order:
        options = self.options_of(order)
        setting, method = options["setting"], options["method"]
        implied = SETTINGS[setting]["sense"] if setting != "any" else "min" if method == "dual-simplex" else None
        order = super().resolve(replace(order, sense=order.sense or implied))
        if not _fitting(order):
            raise InputError(_misfit(order))
        order = replace(order, options={**options, "method": _method(order)})
        return replace(order, pivots=_shape(order).pivots)

    def draws(self, order: Order, stream: Stream) -> Iterator[StoryExercise]:
        for trace, cast in search.stories(_shape(order), stream.choice(_fitting(order)), stream):
            yield StoryExercise(self.name, trace, cast)

    def alike(self, order: Order, model: Exercise, stream: Stream) -> Iterator[StoryExercise]:
        assert isinstance(model, StoryExercise)
        for trace in search.retold(_shape(order), model.cast, model.trace, stream):
            yield StoryExercise(self.name, trace, model.cast)

    def redrawn(self, order: Order, model: Exercise, problem: Problem) -> StoryExercise | None:
        assert isinstance(model, StoryExercise)
        trace = search.with_other_numbers(_shape(order), model.cast, model.problem, problem)
        return StoryExercise(self.name, trace, model.cast) if trace else None

    def deck(self, order: Order, stream: Stream) -> list[Order]:
        """Every setting once. Where the order names neither sense nor method, half of the maxima need two phases."""
        options = self.options_of(order)
        if options["setting"] != "any":
            return []
        is_open = options["method"] == "auto" and not order.sense and order.kind not in METHODS
        cards = [replace(order, options={**options, "setting": name}) for name in stream.shuffled(SETTINGS)]
        maxima = [k for k, card in enumerate(cards) if SETTINGS[card.options["setting"]]["sense"] == "max"]
        for k in maxima[::2] if is_open else ():
            cards[k] = replace(cards[k], options={**cards[k].options, "method": "two-phase"})
        return cards


def _fitting(order: Order) -> list[str]:
    """The settings that the order allows."""
    return [
        name
        for name, setting in SETTINGS.items()
        if order.options["setting"] in ("any", name)
        and setting["sense"] == order.sense
        and not (setting["whole"] and order.numbers == "fractions")
    ]


def _misfit(order: Order) -> Message:
    name, others = order.options["setting"], ", ".join(_fitting(replace(order, options={"setting": "any"})))
    fault = "counts whole pieces; leave out `numbers=fractions`"
    if (sense := SETTINGS[name]["sense"]) != order.sense:
        fault = f"is a {sense} problem; leave out `sense={order.sense}`"
    return Message(f"`options.setting={name}` {fault}, or choose from: {others}")


def _method(order: Order) -> str:
    method, natural = order.options["method"], NATURAL[order.sense or "max"]
    if method == "auto":
        method = "two-phase" if order.outcome == "infeasible" else natural
    if method in PHASED:
        return method
    if method != natural:
        raise InputError.saying(
            f"`options.method={method}` cannot start a {order.sense} story; use {natural} or two-phase"
        )
    if order.outcome == "infeasible":
        raise InputError.saying(
            "`outcome=infeasible` needs a story with limits both ways; use `options.method=two-phase`"
        )
    if order.outcome == "alternative" and method == "dual-simplex":
        raise InputError.saying(
            "`outcome=alternative` would force a tie in the dual simplex method; use `options.method=two-phase`"
        )
    return method


def _shape(order: Order) -> Shape:
    method = order.options["method"]
    relations = search.relations(plain_shape(order, method))
    shape = path_shape(order, method, relations=relations, non_negative=True, all_optima=method == "dual-simplex")
    ends_in_a_tie = order.outcome == "degenerate" or (order.outcome, order.sense) == ("alternative", "max")
    if method in PHASED and ends_in_a_tie and (shape.rule, shape.constraints) == ("greatest", 2):
        raise InputError.saying(
            f"`outcome={order.outcome}` with `rule=greatest` needs `constraints` 3 or more in a story with a phase I: "
            "with two, the rule could not choose between two columns"
        )
    if method in PHASED and order.outcome == "alternative":
        if (order.sense, shape.variables, shape.constraints) == ("max", 2, 2):
            raise InputError.saying(
                f"`outcome=alternative`: a max story for {method} needs a third variable or a third constraint"
            )
        if (order.sense, shape.variables, relations.count(">="), shape.numbers) == ("min", 2, 2, "nice"):
            # Phase I ends where the two needs meet, which is an end of the optimal edge.
            if order.pivots == 3:
                raise InputError.saying("`pivots=3`: this story reaches its optimal edge in 2 pivots, or else in 4")
            return shape._replace(pivots=order.pivots or 2)
        if order.pivots is None and relations != (">=", "<="):
            # An optimal edge is hardly ever reached by the pivots of phase I alone.
            return shape._replace(pivots=max(shape.pivots, relations.count(">=") + 1))
    return shape


KIND = Formulation()
