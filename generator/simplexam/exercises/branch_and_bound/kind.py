"""Branch and bound: which trees may be ordered, and how a teacher's own problem is shown."""

from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType

from simplexam.exercises.branch_and_bound.exercise import TREE_OPTIONS, BranchingExercise, tree_rules, ways
from simplexam.exercises.shared.integer_kind import SHARED_OPTIONS, IntegerKind
from simplexam.model.errors import InputError
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream

# For each way to solve the relaxations: the numbers of variables and of constraints, the usual one first.
SIZES = {"picture": ((2,), (2, 3)), "dual": ((2, 3), (2, 3)), "knapsack": ((5, 4, 6, 7), (1,))}
_NEEDS = {
    "picture": "`options.relaxations=picture` needs two variables, at most 10 constraints and a region with a vertex",
    "knapsack": "`options.relaxations=knapsack` needs a maximum over whole amounts from zero, "
    "with positive values and weights in one <= constraint",
}


class BranchAndBound(IntegerKind):
    name = "branch-and-bound"
    summary = "An integer programme by branch and bound: the tree, with relaxations by picture, dual steps or ratios"
    exercise = BranchingExercise
    variables = range(2, 8)
    constraints = range(1, 4)
    options = MappingProxyType(
        {"relaxations": tuple(SIZES), "nodes": ("5", "7", "9"), **TREE_OPTIONS, **SHARED_OPTIONS}
    )

    def resolve(self, order: Order) -> Order:
        options = self.options_of(order)
        if "relaxations" not in order.named_options:
            is_knapsack = order.constraints == 1 or (order.variables or 0) > 3
            needs_tableaux = order.variables == 3 or _asks_for_tableaux(order, options)
            options["relaxations"] = "knapsack" if is_knapsack else "dual" if needs_tableaux else "picture"
        way = options["relaxations"]
        _refuse_what_is_idle(order, options, way)
        if order.pivots is not None:
            if order.pivots not in (2, 3, 4):
                raise InputError.saying(
                    f"`pivots={order.pivots}`: here it counts branchings, and 2, 3 or 4 of them make "
                    "5, 7 or 9 `options.nodes`"
                )
            if "nodes" in order.named_options and options["nodes"] != str(2 * order.pivots + 1):
                raise InputError.saying(f"`pivots={order.pivots}` contradicts `options.nodes={options['nodes']}`")
            options["nodes"] = str(2 * order.pivots + 1)
        n, m = (
            sizes[0] if size is None else size
            for size, sizes in zip((order.variables, order.constraints), SIZES[way], strict=True)
        )
        for field, size, sizes in zip(("variables", "constraints"), (n, m), SIZES[way], strict=True):
            if size not in sizes:
                allowed = ", ".join(map(str, sorted(sizes)))
                raise InputError.saying(f"`{field}={size}`: `options.relaxations={way}` takes only {allowed}")
        pivots = int(options["nodes"]) // 2
        order = super().resolve(replace(order, variables=n, constraints=m, pivots=pivots, options=options))
        if way == "knapsack" and order.sense == "min":
            raise InputError.saying("`sense=min` does not apply to `options.relaxations=knapsack`")
        return order

    def draws(self, order: Order, stream: Stream) -> Iterator[BranchingExercise]:
        from simplexam.exercises.branch_and_bound import search

        way, nodes, rules = order.options["relaxations"], int(order.options["nodes"]), tree_rules(order.options)
        shape = self.shape_of(order, tableaux=way == "dual")
        if way == "knapsack":
            family, problems = way, search.knapsacks(shape.variables, shape.limit, rules, nodes, stream)
        else:
            family, problems = shape.sense, search.programmes(shape, rules, nodes, stream)
        for problem in problems:
            yield BranchingExercise(self.name, problem, *self.drawn_fields(order, family, stream), way, rules)

    def adopt(self, problem: Problem, order: Order) -> BranchingExercise:
        """In the first way whose key fits, unless the order names one."""
        fields, options, able = self.own_fields(problem, order), self.options_of(order), ways(problem)
        if "nodes" in order.named_options:
            raise InputError.saying("`options.nodes` does not apply to your own problem")
        if "relaxations" in order.named_options:
            if (way := options["relaxations"]) not in able:
                raise InputError.saying(_NEEDS[way])
            _refuse_what_is_idle(order, options, way)
            able = [way]
        elif _asks_for_tableaux(order, options):
            able = ["dual"]
        for way in able:
            exercise = BranchingExercise(self.name, problem, *fields, way, tree_rules(options))
            if not exercise.obstacle:
                break
        return self.solved(exercise)


def _asks_for_tableaux(order: Order, options: dict[str, str]) -> str:
    """The field that needs tableaux, if one does."""
    if options["start"] == "given":
        return "options.start=given"
    if (order.ties or "index").strip().lower() != "index":
        return "ties"
    return "rule" if (order.rule or "dantzig").strip().lower() != "dantzig" else ""


def _refuse_what_is_idle(order: Order, options: dict[str, str], way: str) -> None:
    if way != "dual" and (field := _asks_for_tableaux(order, options)):
        raise InputError.saying(f"`{field}` needs `options.relaxations=dual`, not {way}")
    if way == "knapsack" and options["branching"] != "first":
        raise InputError.saying("`options.branching` has no choice to make: a knapsack has one fractional variable")


KIND = BranchAndBound()
