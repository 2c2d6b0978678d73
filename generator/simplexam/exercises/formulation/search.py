"""The cast and the conditions of a story come first, and then a problem whose numbers suit them."""

from collections.abc import Iterator, Sequence, Set
from contextlib import suppress
from itertools import islice, permutations
from operator import lt
from typing import Any, NamedTuple

from simplexam.document import resources
from simplexam.exercises.formulation import conditions
from simplexam.model.errors import InputError, SearchError
from simplexam.model.numbers import Vector
from simplexam.model.order import SENSES
from simplexam.model.outline import Outline, Range, around
from simplexam.model.problem import NON_NEGATIVE, Problem, Relation
from simplexam.model.stream import Stream
from simplexam.search import build, verdict
from simplexam.search.by_path.limits import is_cramped
from simplexam.search.shape import Shape
from simplexam.simplex.optimal_set import optimal_set
from simplexam.simplex.trace import Trace

# How many stories are tried with the setting's own ranges, and as many again with small numbers allowed everywhere.
STORIES = 80
# How many more get a thorough search.
THOROUGH = 8
# How many problems of one story may be passed over for their plan.
TRIES = 3
# How many resources, with their units, fit across a page.
ACROSS = 3
# Every setting with its sense. What is drawn from is the same in all languages.
SETTINGS: dict[str, dict[str, Any]] = {
    name: {**setting, **resources.load("magnitudes.toml")[name], "sense": sense}
    for sense in SENSES
    for name, setting in resources.load("texts", "en", "stories.toml")[sense].items()
}


class Cast(NamedTuple):
    """A product for each variable and a resource for each row; None for a row that is one of the `conditions`.

    `products_in` is "columns" or "rows" of the story's table, and `worth_in` is "table" or "text".
    """

    setting: str
    products: tuple[str, ...]
    resources: tuple[str | None, ...]
    products_in: str
    worth_in: str = "table"


def relations(shape: Shape) -> tuple[Relation, ...]:
    """Stocks for a maximum and needs for a minimum; a story for two phases ends with limits the other way.

    There each need brings an artificial variable and a pivot to remove it, so needs are kept few. Where every pivot
    must be 1, one of two needs would imply the other.
    """
    sense, constraints = shape.sense, shape.constraints
    needs = int(shape.phased) if sense == "max" else constraints
    if sense == "min" and shape.phased:
        needs = 1 if is_cramped(shape) else (constraints + 1) // 2
    rows: list[Relation] = [">=" if i < needs else "<=" for i in range(constraints)]
    return tuple(rows if sense == "min" else reversed(rows))


def stories(shape: Shape, name: str, stream: Stream) -> Iterator[tuple[Trace, Cast]]:
    """Solved problems without end, each with the cast of its story in the named setting."""
    while True:
        for attempt in range(2 * STORIES + THOROUGH):
            # Without an entry of 1 there is no pivot of 1.
            cast, outline = drawn_story(shape, name, shape.numbers == "integer" or attempt >= STORIES, stream)
            if trace := next(_plausible(shape._replace(thorough=attempt >= 2 * STORIES), cast, outline, stream), None):
                yield trace, cast
                break
        else:
            # Some orders leave no room for a condition or for the setting's ranges.
            trace, cast = next(build.problems(shape, stream)), _cast(shape, name, 0, stream)
            by_price = sorted(cast.products, key=list(SETTINGS[name]["products"]).index)
            columns = sorted(range(shape.variables), key=trace.problem.objective.__getitem__)
            yield trace, cast._replace(products=tuple(by_price[columns.index(j)] for j in range(shape.variables)))


def retold(shape: Shape, cast: Cast, model: Trace, stream: Stream) -> Iterator[Trace]:
    """A few problems for the same story as `model`, with numbers of about the same size and no flaw that it lacks."""
    uses = [_between(cast, "uses", product) for product in cast.products]
    cells = tuple(
        tuple(
            (min(low, int(a)), max(high, int(a))) if a and name else (int(a), int(a))
            for a, (low, high) in zip(row, uses, strict=True)
        )
        for row, name in zip(model.problem.matrix, cast.resources, strict=True)
    )
    outline = Outline.near(model.problem)._replace(cells=cells)
    return _plausible(shape, cast, outline, stream, _flaws(shape, cast, model))


def with_other_numbers(shape: Shape, cast: Cast, model: Problem, problem: Problem) -> Trace | None:
    """The solution, if these right-hand sides and costs are near the model's, and keep the promises."""
    cells = tuple(tuple((int(a), int(a)) for a in row) for row in model.matrix)
    rhs, costs = (tuple(around(a, 2) for a in numbers) for numbers in (model.rhs, model.objective))
    outline = Outline.near(model)._replace(rhs=rhs, costs=costs, cells=cells)
    trace = verdict.accepted(shape._replace(non_negative=False).outlined(outline), problem)
    return trace if trace and not _flaws(shape, cast, trace) else None


def drawn_story(shape: Shape, name: str, small: bool, stream: Stream) -> tuple[Cast, Outline]:
    setting, n, m = SETTINGS[name], shape.variables, shape.constraints
    # The table keeps two rows, or now and then one in the smallest story.
    count = stream.between(1, (m - 1) // 2 + (m == 4)) if m > 2 else stream.below(2)
    cast, given = _cast(shape, name, count, stream), list(shape.relations or ())
    if shape.phased and given.count(">=") > 1 and given[-1] == "<=" and stream.chance(5, 6):
        # One need is a condition, and the table has limits both ways.
        given.append(given.pop(0))
    # In phase I a total leads to a tie, or to a pivot between 0 and 1.
    sorts = stream.shuffled(sort for sort in conditions.SORTS if not (shape.phased and sort == "total"))
    uses = [
        (1, min(high, max(3, low + 1))) if small else (low, high)
        for low, high in (_between(cast, "uses", one) for one in cast.products)
    ]
    # Two products need less than three.
    limits = (setting["limits"][0] * min(n, 3) // 3, setting["limits"][1] * min(n, 3) // 3)
    rows = [conditions.RowOutline(_with_a_gap(uses, stream), r, limits) for r in given[: m - count]]
    for sort, relation in zip(sorts, given[m - count :], strict=False):
        if shape.dual and m > 2:
            relation = stream.choice(("<=", "<=", ">="))
        elif shape.phased and (sort, relation) == ("ratio", ">=") and n > 2 and stream.chance(1, 2):
            relation = "="
        rows.append(conditions.drawn(sort, relation, n, setting["most"], stream))
    if stream.chance(1, 3) or any(row.cells == ((1, 1),) * n for row in rows):
        cast = cast._replace(worth_in="text")
    cells, its_relations, rhs = zip(*rows, strict=True)
    costs = tuple(_between(cast, "worths", product) for product in cast.products)
    return cast, Outline(its_relations, rhs, costs, (NON_NEGATIVE,) * n, cells=cells)


def _cast(shape: Shape, name: str, conditions: int, stream: Stream) -> Cast:
    setting, in_table = SETTINGS[name], shape.constraints - conditions
    rows = (*stream.shuffled(setting["resources"])[:in_table], *[None] * conditions)
    layout = stream.choice(("columns", "rows")) if in_table <= ACROSS else "columns"
    return Cast(name, tuple(stream.shuffled(setting["products"])[: shape.variables]), rows, layout)


def _between(cast: Cast, what: str, product: str) -> Range:
    """A product's range, by its place between the cheapest and the dearest one."""
    setting = SETTINGS[cast.setting]
    place, last = list(setting["products"]).index(product), len(setting["products"]) - 1
    low, high = (
        cheap + ((dear - cheap) * place + last // 2) // last for cheap, dear in zip(*setting[what], strict=True)
    )
    return low, high


def _with_a_gap(uses: Sequence[Range], stream: Stream) -> tuple[Range, ...]:
    """Now and then a product does without a resource, unless it always takes a good deal of each."""
    gap = stream.below(4 * len(uses)) if len(uses) > 2 else None
    return tuple((0, 0) if j == gap and low == 1 else (low, high) for j, (low, high) in enumerate(uses))


def _plausible(
    shape: Shape, cast: Cast, outline: Outline, stream: Stream, excused: Set[str] = frozenset()
) -> Iterator[Trace]:
    """A few problems within the outline whose table and plan make sense."""
    with suppress(SearchError, InputError):
        for trace in islice(build.problems(shape._replace(non_negative=False).outlined(outline), stream), TRIES):
            if _flaws(shape, cast, trace) <= excused:
                yield trace


def _flaws(shape: Shape, cast: Cast, trace: Trace) -> set[str]:
    """What makes no sense in the story. Only an order that leaves no room for a sensible one gets such a story."""
    table = [row for row, name in zip(trace.problem.matrix, cast.resources, strict=True) if name]
    flaws = {"an unsound table": not is_sound(table, trace.problem)}
    if trace.status == "optimal":
        plan, found = trace.optimum.x, optimal_set(trace)
        flaws |= {
            "a single product": sum(map(bool, plan)) < min(2, shape.pivots),
            "too much of a product": max(plan) > SETTINGS[cast.setting]["most"],
            "a second best plan": found is None or (not found.is_unique and shape.outcome != "alternative"),
        }
    return {flaw for flaw, shows in flaws.items() if shows}


def is_sound(table: Sequence[Vector], problem: Problem) -> bool:
    """Every product has some of a resource, and a dearer one never has less of all."""
    products = list(zip(problem.objective, zip(*table, strict=True), strict=True))
    poorer = (all(map(lt, dear, cheap)) for (high, dear), (low, cheap) in permutations(products, 2) if high > low)
    return all(any(column) for _, column in products) and (len(table) < 2 or not any(poorer))
