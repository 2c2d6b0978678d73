"""Scenarios and conditions as JSON. The annotation of a field says how it is written, and what it may hold."""

from dataclasses import fields
from typing import Any, TypeVar, get_args, get_origin

from simplexam.exercises.model.scenario import Item, PerItem, Scenario, StoryCondition, source_of
from simplexam.model.errors import require
from simplexam.model.serial import Json, list_in

T = TypeVar("T", bound=Scenario | StoryCondition[Any])

LARGEST = 10_000


def fields_to_json(value: Scenario | StoryCondition[Any]) -> Json:
    return {one.name: _written(getattr(value, one.name), one.type) for one in fields(value)}


def scenario_from_json(setting: type[Scenario], data: Json) -> Scenario:
    size = len(data["names"])
    story = _read_fields(setting, data, size, setting.nouns, setting.signed)
    require(len(set(story.names)) == size > 0, "the items are different")
    require(story.is_sound() and story.extent in story.sizes, "the data suit the story")
    return story


def condition_from_json(story: Scenario, data: Json) -> StoryCondition[Any]:
    types = {one.name: one for pool in story.pools for one in pool}
    require(data["type"] in types, "the story knows the condition")
    condition = _read_fields(types[data["type"]], data, 0, len(story.names), False)
    items = [getattr(condition, one.name) for one in fields(condition) if one.type == Item]
    require(len(set(items)) == len(items), "the items are different")
    require(not condition.symmetric or items == sorted(items), "the items are in the order of the table")
    require(condition.is_sound(story), "the condition suits the story")
    return condition


def _written(value: Any, annotation: object) -> Any:
    if isinstance(value, tuple):
        return [_written(entry, _entry_type(annotation)) for entry in value]
    return value + 1 if annotation == Item else str(value)


def _entry_type(annotation: object) -> object:
    return int if annotation == PerItem else get_args(annotation)[0]


def _read_fields(cls: type[T], data: Json, size: int, items: int, signed: bool) -> T:
    def read(value: Any, annotation: object, name: str) -> Any:
        if annotation == PerItem or get_origin(annotation) is tuple:
            require(annotation != PerItem or len(value) == size, "an entry for each item")
            return tuple(read(entry, _entry_type(annotation), name) for entry in list_in(value, f"data, {name}"))
        require(type(value) in (int, str), "a whole number")
        number, source = int(value), source_of(annotation)
        if annotation == Item:
            require(1 <= number <= items, "the item exists")
            return number - 1
        allowed = source if isinstance(source, tuple) else range(-LARGEST if signed else 0, LARGEST + 1)
        require(number in allowed, "a number that the story can tell")
        return number

    values: Any = {one.name: read(data[one.name], one.type, one.name) for one in fields(cls)}
    return cls(**values)
