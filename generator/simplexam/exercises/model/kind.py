"""A story to model, and not to solve."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from types import MappingProxyType

from simplexam.exercises.kind import Kind, patiently
from simplexam.exercises.model.exercise import ModelExercise
from simplexam.exercises.model.scenario import Scenario
from simplexam.exercises.model.search import conditions_for
from simplexam.exercises.model.settings import FAMILIES, SETTINGS
from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import Order
from simplexam.model.stream import Stream

# Far more stories in a row than any order needs.
PATIENCE = 2000


class ModelKind(Kind):
    name = "model"
    summary = "A story with conditions in words: write the programme, do not solve it"
    exercise = ModelExercise
    levels = ("nice",)
    rules = ("dantzig",)
    variables = range(3, 9)
    constraints = range(1, 6)
    size = (4, 4)
    options = MappingProxyType(
        {"family": ("any", *FAMILIES), "setting": ("any", *SETTINGS), "data": ("numbers", "symbols")}
    )

    def resolve(self, order: Order) -> Order:
        story = self._fitting(order)[0]
        filled = replace(
            order,
            variables=order.variables or story.size[0],
            constraints=order.constraints or story.size[1],
            sense=story.sense,
            options=_options(story),
        )
        return super().resolve(filled)

    def draws(self, order: Order, stream: Stream) -> Iterator[ModelExercise]:
        setting = SETTINGS[order.options["setting"]]
        stories = (setting.drawn(order.variables or 0, stream) for _ in count())
        found = (self._completed(story, order.constraints or 0, stream) for story in stories)
        yield from filter(None, patiently(found, bool, PATIENCE))
        raise SearchError.saying("found no story in which every condition matters; lower `constraints`")

    def deck(self, order: Order, stream: Stream) -> list[Order]:
        """Every family once, or every setting of the only one."""
        stories = stream.shuffled(self._fitting(order))
        if len(families := {story.family: story for story in stories}) > 1:
            stories = stream.shuffled(families.values())
        return [replace(order, options=_options(story)) for story in stories]

    def _completed(self, story: Scenario, conditions: int, stream: Stream) -> ModelExercise | None:
        """With conditions that lead to a worse optimum, and to one that is fit to print."""
        if not (found := conditions_for(story, conditions, stream)):
            return None
        exercise = ModelExercise(self.name, story, found.conditions)
        is_nice = all(x.denominator <= story.denominator for x in exercise.result())
        is_worse = -exercise.problem.sign * exercise.value > found.cost_without
        return exercise if is_nice and (is_worse or story.many_optima) else None

    def _fitting(self, order: Order) -> list[type[Scenario]]:
        """The settings that the order allows. The refusal names the first field that leaves none."""
        asked = super().resolve(order)
        # A setting that is named brings its own sort of data.
        is_open = asked.options["setting"] != "any" and "data" not in order.named_options
        offers: list[tuple[str, object, Callable[[type[Scenario]], Sequence[object]]]] = [
            ("options.setting", asked.options["setting"], lambda story: [story.setting]),
            ("options.data", None if is_open else asked.options["data"], lambda story: [story.data]),
            ("options.family", asked.options["family"], lambda story: [story.family]),
            ("sense", order.sense and asked.sense, lambda story: [story.sense]),
            ("variables", order.variables, lambda story: story.sizes),
            ("constraints", order.constraints, lambda story: range(1, len(story.pools) + 1)),
        ]
        stories = list(SETTINGS.values())
        for field, value, offer in offers:
            left = [story for story in stories if value in (None, "any", *offer(story))]
            if not left:
                offered = ", ".join(sorted({str(one) for story in stories for one in offer(story)}))
                names = " and ".join(filter(None, (", ".join(s.setting for s in stories[:-1]), stories[-1].setting)))
                whose = f"the settings {names} offer" if stories[1:] else f"the setting {names} offers"
                raise InputError.saying(f"`{field}={value}`: {whose} only {offered}")
            stories = left
        return stories


def _options(story: type[Scenario]) -> dict[str, str]:
    return {"family": story.family, "setting": story.setting, "data": story.data}


KIND = ModelKind()
