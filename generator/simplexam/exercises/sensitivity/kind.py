"""What an order for a sensitivity analysis may ask, and how its problem and its changes are drawn."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from types import MappingProxyType

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.formulation.search import SETTINGS
from simplexam.exercises.kind import Kind
from simplexam.exercises.sensitivity import amendments
from simplexam.exercises.sensitivity.amendments import Amendments, ChangesAsked
from simplexam.exercises.sensitivity.analysis import Analysis
from simplexam.exercises.sensitivity.search import Proposals
from simplexam.exercises.sensitivity.solve import ensure_ranges, obstacle
from simplexam.exercises.sensitivity.tasks import AllRanges
from simplexam.exercises.sensitivity.what_if import orders as reports
from simplexam.exercises.sensitivity.what_if.exercise import ReportExercise
from simplexam.exercises.shared import own_problem
from simplexam.exercises.shared.vertex_problems import PLAIN_FIRST, is_nice, solved, vertex_shape
from simplexam.model.errors import InputError
from simplexam.model.numbers import Vector
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.search.by_solution import from_vertex
from simplexam.search.by_solution.from_vertex import VertexShape
from simplexam.simplex.optimal_set import neutral_columns
from simplexam.simplex.trace import Trace

_ADVICE = {"constraint": "use `options.ask=ranges`", "rhs": "try another value of `options.rhs`"}


class Sensitivity(Kind):
    name = "sensitivity"
    summary = "Shadow prices, ranges of b and c, changes of the problem, and a solver's report"
    exercise = Analysis
    options = MappingProxyType(
        {
            "ask": ("all", "ranges", "variable", "constraint", "changes", "rhs", "direction", "report"),
            "ranges": ("all", "one"),
            "relations": PLAIN_FIRST,
            **amendments.OPTIONS,
            "given": ("tableau", "basis"),
            "setting": ("any", *SETTINGS),
        }
    )

    def options_of(self, order: Order) -> dict[str, str]:
        """A `setting` alone asks for a report. The question that `ask` names gets the usual value of its option."""
        options = self.with_task(order, {"setting": ("report",)}, "ask")
        ask = options["ask"]
        if ask in ("rhs", "direction") and options[ask] == "auto":
            options[ask] = "any" if ask == "rhs" else "both"
        unused = [name for name in self.options if name not in ("ask", "setting")] if ask == "report" else []
        unused += ["ranges"] * (ask in ("rhs", "direction"))
        for name in unused:
            if options[name] != self.options[name][0]:
                raise InputError.saying(f"`options.{name}={options[name]}` does not apply to `options.ask={ask}`")
        return options

    def resolve(self, order: Order) -> Order:
        if (options := self.options_of(order))["ask"] == "report":
            return reports.checked(super().resolve(reports.with_defaults(order, options["setting"])))
        _shape(order := super().resolve(order))
        return order

    def for_exam(self, order: Order) -> Order:
        return replace(order, options=amendments.settled(order.options))

    def deck(self, order: Order, stream: Stream) -> list[Order]:
        """Every setting of a report once."""
        options = self.options_of(order)
        if (options["ask"], options["setting"]) != ("report", "any"):
            return []
        return [replace(order, options={**options, "setting": name}) for name in stream.shuffled(SETTINGS)]

    def draws(self, order: Order, stream: Stream) -> Iterator[Exercise]:
        if order.options["ask"] == "report":
            yield from reports.draws(self.name, order, stream)
        shape = _shape(order)
        while True:
            wanted = _wanted(order.options, stream)
            for problem, _ in from_vertex.problems(shape, stream):
                trace, level = solved(problem, order), shape.numbers
                if obstacle(trace) or neutral_columns(trace.last) or not is_nice(level, trace):
                    continue
                if shape.ranges and not AllRanges(trace).is_nice(level):
                    continue
                if (found := Amendments.drawn(wanted, Proposals(trace, stream), level)) is not None:
                    yield self._exercise(trace, order.options, found, stream)
                    break

    def adopt(self, problem: Problem, order: Order) -> Analysis:
        if (options := self.options_of(order))["ask"] == "report":
            raise InputError.saying("`options.ask=report` asks in a story's words, and a problem from a file has none")
        ensure_ranges(trace := own_problem.with_a_dual(problem, order))
        stream = Stream(self.name, problem.fingerprint())
        wanted = _wanted(amendments.settled(options), stream)
        return self._exercise(trace, options, Amendments.adopted(wanted, Proposals(trace, stream), _ADVICE), stream)

    def restore(self, stored: Json) -> Exercise:
        return (ReportExercise if "story" in stored["data"] else Analysis).from_json(self.name, stored)

    def _exercise(self, trace: Trace, options: Mapping[str, str], found: Amendments, stream: Stream) -> Analysis:
        def asked(values: Vector) -> tuple[int, ...]:
            every = tuple(range(len(values))) if options["ask"] in ("all", "ranges") else ()
            # A row with slack, or a variable at zero, has a range that takes no work.
            telling = [k for k in every if values[k]] or every
            return (stream.choice(telling),) if every and options["ranges"] == "one" else every

        return Analysis(self.name, trace, asked(trace.optimum.duals), asked(trace.optimum.x), found, options["given"])


def _shape(order: Order) -> VertexShape:
    options = order.options
    # A ratio test in a row, and a parameter with two limits, need two non-basic columns.
    spare = 2 if _adds(options["ask"], "constraint") or options["direction"] in ("costs", "both") else 1
    return vertex_shape(order, ranges=options["ask"] in ("all", "ranges"), spare=spare)


def _wanted(options: Mapping[str, str], stream: Stream) -> ChangesAsked:
    ask = options["ask"]
    return ChangesAsked.of(options, stream, variable=_adds(ask, "variable"), constraint=_adds(ask, "constraint"))


def _adds(ask: str, what: str) -> bool:
    return ask in ("all", "changes", what)


KIND = Sensitivity()
