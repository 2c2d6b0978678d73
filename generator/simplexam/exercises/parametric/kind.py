"""Parametric programming: which tasks may be ordered, and with which options."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import islice
from types import MappingProxyType
from typing import cast

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.kind import Kind
from simplexam.exercises.parametric import story
from simplexam.exercises.parametric.exercise import ParametricExercise, ParametricSimplex
from simplexam.exercises.parametric.in_plane import IntervalsInPlane, TaskInPlane, obstacle
from simplexam.exercises.parametric.shape import SweepShape
from simplexam.exercises.parametric.solve import swept
from simplexam.exercises.parametric.which_costs import OptimalVertex, UnboundedCosts
from simplexam.exercises.shared.shapes import refuse_pivoting
from simplexam.model.errors import InputError, SearchError
from simplexam.model.numbers import ZERO
from simplexam.model.order import RULES, TIES, Order
from simplexam.model.parameter import MOVING, Moving, ParametricProblem
from simplexam.model.problem import Problem, Sense
from simplexam.model.serial import Json, word_in
from simplexam.model.stream import Stream
from simplexam.simplex import plane

_CLASSES: tuple[type[ParametricExercise], ...] = (ParametricSimplex, IntervalsInPlane, OptimalVertex, UnboundedCosts)
TASKS = {one.task: one for one in _CLASSES}
_TABLES = ("solve", "graphical")
# The tasks that each further option belongs to. Given without a task, it orders the first of them.
_OWNERS = {"costs": ("vertex", "unbounded"), "parameter": ("solve",), "story": ("solve",)}
_OWNERS |= dict.fromkeys(("critical", "end", "range"), _TABLES)
# The parameter that each end needs.
_ENDS = {"unbounded": "objective", "infeasible": "rhs"}
# How many attempts may fail in a row.
BUDGET = 40_000
# An order is within reach if two of so many attempts succeed: by tableaux, and in the plane.
_TRIAL, _PLANE_TRIAL = 200, 50


class Parametric(Kind):
    name = "parametric"
    summary = "A parameter in the costs or the right-hand sides: critical values, intervals and the graph of z(t)"
    exercise = ParametricSimplex
    levels = ("nice", "fractions")
    variables = range(2, 5)
    constraints = range(2, 5)
    takes = frozenset({"pivots"})
    options = MappingProxyType(
        {
            "task": tuple(TASKS),
            "parameter": MOVING,
            "critical": ("auto", "1", "2", "3", "4"),
            "end": ("auto", "optimal", *_ENDS, "both"),
            "range": ("auto", "non-negative", "whole"),
            "story": ("none", "yes"),
            "costs": ("moving", "general"),
        }
    )

    def resolve(self, order: Order) -> Order:
        options = self.with_task(order, _OWNERS)
        if options["end"] == "infeasible" and options["task"] == "solve" and "parameter" not in order.named_options:
            options["parameter"] = "rhs"
        if options["task"] != "solve":
            refuse_pivoting(order, options["task"])
            if order.variables not in (None, 2):
                raise InputError.saying(f"`options.task={options['task']}` needs `variables=2`")
            order = replace(order, variables=2)
        full = super().resolve(replace(order, options=options))
        if options["costs"] == "general" and full.numbers != "nice":
            raise InputError.saying("`numbers=fractions` asks for fractional values of t, and general costs have no t")
        if options["task"] in _TABLES:
            full = replace(full, options=_settled(options, str(full.sense)))
        for one in _completions(order, full):
            if _is_within_reach(_shape(one)):
                return one
        raise _out_of_reach(full)

    def draws(self, order: Order, stream: Stream) -> Iterator[ParametricExercise]:
        shape = _shape(order)
        while found := next(filter(None, (_attempt(shape, stream) for _ in range(BUDGET))), None):
            yield found
        raise SearchError.saying("found no such problem; try another `options.critical` or size")

    def adopt(self, problem: Problem, order: Order) -> Exercise:
        options, posed = self.with_task(order, _OWNERS), problem.structure
        task, general = options["task"], options["costs"] == "general"
        self.refuse_drawing(options, ("critical", "end", "range", "story"))
        if general:
            posed = ParametricProblem(replace(problem, structure=None), "objective", (ZERO,) * problem.n)
        if not isinstance(posed, ParametricProblem):
            self.refuse_problem("it has no parameter. Write it as JSON, with the field 'parameter'")
        if "parameter" in order.named_options and options["parameter"] != posed.moving:
            raise InputError.saying(
                f"`options.parameter={options['parameter']}`: this problem has t in '{posed.moving}'"
            )
        if task == "solve":
            return ParametricSimplex(self.name, posed, swept(posed, order.rule or RULES[0], order.ties or TIES[0]))
        refuse_pivoting(order, task)
        return self._in_plane(posed, task, general)

    def _in_plane(self, posed: ParametricProblem, task: str, general: bool) -> TaskInPlane:
        """The vertex in question is the first that is optimal in `programme`."""
        if reason := obstacle(posed):
            self.refuse_problem(reason)
        exercise: TaskInPlane = IntervalsInPlane(self.name, posed, sweep := swept(posed))
        if task == "unbounded":
            exercise = UnboundedCosts(self.name, posed, sweep, general)
        elif task == "vertex":
            problem = exercise.problem
            if isinstance(best := exercise.result(), str):
                self.refuse_problem("it is unbounded as it stands, so it has no optimal vertex to ask about")
            vertex = next(one for one in plane.region(posed.base).vertices if problem.value(one) == problem.value(best))
            exercise = OptimalVertex(self.name, posed, sweep, general, vertex)
        if reason := exercise.illegibility("cs") or exercise.illegibility("en"):
            self.refuse_problem(f"its picture would not be legible, as {reason}")
        return exercise

    def restore(self, stored: Json) -> Exercise:
        return TASKS[word_in(stored["data"], "task", TASKS)].from_json(self.name, stored)


def _settled(options: dict[str, str], sense: str) -> dict[str, str]:
    """The options with nothing left on `auto`. Refuses those that contradict each other."""
    moving, end, span, told = options["parameter"], options["end"], options["range"], options["story"] == "yes"
    by_tableaux = options["task"] == "solve"
    # A stock of a maximum, or a cost of a minimum, ends the optima as it falls.
    falls = by_tableaux and (sense == "max") == (moving == "rhs")
    lacking = "infeasible" if moving == "rhs" else "unbounded"
    if span == "auto":
        span = "whole" if end == "both" or not by_tableaux else "non-negative"
    if end == "auto":
        end = lacking if falls and (span == "whole" or moving == "rhs") else "optimal"
    if _ENDS.get(end, moving) != moving:
        needs = f"`options.parameter={_ENDS[end]}`" if by_tableaux else "`options.task=solve`"
        raise InputError.saying(f"`options.end={end}` needs {needs}: with t in '{moving}' an end can only be {lacking}")
    if end == "both" and not by_tableaux:
        raise InputError.saying("`options.end=both` needs `options.task=solve`")
    if end == "both" and span != "whole":
        raise InputError.saying("`options.end=both` needs `options.range=whole`")
    if falls and (span, end) == ("whole", "optimal"):
        raise InputError.saying(
            f"`options.end=optimal`: over `options.range=whole`, a {sense} problem with t in '{moving}' has an "
            f"{lacking} end"
        )
    if told and span == "whole":
        raise InputError.saying("`options.story=yes` needs `options.range=non-negative`, and one end only")
    if told and end != "optimal" and (sense, moving) != ("max", "rhs"):
        raise InputError.saying(
            f"`options.end={end}`: a story has no negative data, so only the stocks of a maximum can end its optima"
        )
    critical = options["critical"] if options["critical"] != "auto" else "3" if end == "both" else "2"
    if (end, critical) == ("both", "1"):
        raise InputError.saying("`options.critical=1`: two ends without an optimum need 2 critical values or more")
    return options | {"end": end, "range": span, "critical": critical}


def _gaps(order: Order) -> int:
    return {"auto": 0, "optimal": 0, "both": 2}.get(order.options["end"], 1)


def _later_pivots(order: Order) -> int:
    """One at each critical value that has an optimum on both sides."""
    return int(order.options["critical"]) - _gaps(order)


def _completions(given: Order, full: Order) -> Iterator[Order]:
    """The order with the usual size and pivots first, and then with others where it leaves them open."""
    if full.options["task"] != "solve":
        critical = _shape(full).critical
        if critical <= (m := given.constraints or max(3, critical)):
            yield replace(full, constraints=m)
        return
    later, narrow = _later_pivots(full), (4, 2) if full.sense == "max" else (2, 4)
    sizes = dict.fromkeys((given.variables or n, given.constraints or m) for n, m in ((3, 3), narrow))
    most = max(map(min, sizes))
    if given.pivots is not None and not later < given.pivots <= later + most:
        raise InputError.saying(
            f"`pivots={given.pivots}`: the critical values take {later} and the start 1 to {most}, so order "
            f"{later + 1} to {later + most}, or another `options.critical`"
        )
    for n, m in sizes:
        totals = (later + 2, later + 1) if given.pivots is None else (given.pivots,)
        yield from (replace(full, variables=n, constraints=m, pivots=k) for k in totals if k - later <= min(n, m))


def _shape(order: Order) -> SweepShape:
    options = order.options
    return SweepShape(
        order.variables or 2,
        order.constraints or 2,
        cast(Sense, order.sense),
        cast(Moving, options["parameter"]),
        start=order.pivots - _later_pivots(order) if order.pivots else 0,
        critical=0 if options["critical"] == "auto" else int(options["critical"]),
        gaps=_gaps(order),
        whole=options["range"] != "non-negative",
        story=options["story"] == "yes",
        numbers=str(order.numbers),
        rule=str(order.rule),
        ties=str(order.ties),
        task=options["task"],
        general=options["costs"] == "general",
    )


def _attempt(shape: SweepShape, stream: Stream) -> ParametricExercise | None:
    # The searches need NumPy, which `solve` does without.
    from simplexam.exercises.parametric import plane_search, search

    if shape.task != "solve":
        return plane_search.attempt(Parametric.name, shape, stream)
    if not (sweep := search.attempt(shape, stream)):
        return None
    told = story.drawn_cast(sweep.worked.base, sweep.trace.optimum.x, stream) if shape.story else None
    return None if shape.story and not told else ParametricSimplex(Parametric.name, sweep.worked, sweep, told)


@cache
def _is_within_reach(shape: SweepShape) -> bool:
    """Many orders have no problem at all, for reasons of geometry. A short trial with a fixed seed tells them apart."""
    stream = Stream("parametric", "trial")
    attempts = (_attempt(shape, stream) for _ in range(_TRIAL if shape.task == "solve" else _PLANE_TRIAL))
    return len(list(islice(filter(None, attempts), 2))) == 2


def _out_of_reach(order: Order) -> InputError:
    if order.options["task"] not in _TABLES:
        return InputError.saying("`constraints`: such a region is out of reach; try another number")
    others = "`pivots`, `variables` or `constraints`" if order.options["task"] == "solve" else "`constraints`"
    return InputError.saying(
        f"`options.critical={order.options['critical']}` is out of reach with this size, range and end; "
        f"try another number, or other {others}"
    )


KIND = Parametric()
