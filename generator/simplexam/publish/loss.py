"""What would be lost if one record replaced another. Both are sound, and given as JSON."""

from typing import Any, NamedTuple

from simplexam.model.errors import Message
from simplexam.model.serial import Json

# What a student sees of an exercise follows from these fields.
_POSED = ("kind", "problem", "settings", "parts", "data")


class Loss(NamedTuple):
    """Of `total` variants, so many would get other problems and so many none.

    `cause` is the first reason why the new record is no mere sequel to the old one; None if it is one.
    """

    total: int
    changed: int
    dropped: int
    noun: str
    cause: Message | str | None

    def counted(self, would: str = "would") -> str:
        """`would` is "did" once it has happened."""
        change, go = ("would change", "would be lost") if would == "would" else ("changed", "were left out")
        if self.total == 1 and self.noun == "variants":
            return f"its problems {change}" if self.changed + self.dropped else f"none of its problems {change}"
        if self.dropped and not self.changed:
            return f"the problems of {self.dropped} of its {self._all()} {go}"
        changed = f"the problems of {self.changed} of its {self._all()} {change}"
        return f"{changed}, and those of {self.dropped} {go}" if self.dropped else changed

    def _all(self) -> str:
        return f"{self.total} {self.noun}"


def loss(old: Json, new: Json) -> Loss:
    """A sequel may add variants and problems, and change points, the heading and the spelling of a name.

    It may also lack the exercises that it lists as newly replaced.
    """
    before, after = ({variant["id"]: variant for variant in record["variants"]} for record in (old, new))
    moved = _renumbered(before, after)
    missing = {label: _missing(variant, after[label]) for label, variant in before.items() if label in after}
    changed = [label for label, problems in missing.items() if problems or label in moved]
    dropped = [label for label in before if label not in after]
    replaced = _replaced(new)[len(_replaced(old)) :]
    unasked = [name for label, problems in missing.items() for name in problems if (label, name) not in replaced]
    cause: Message | str | None = None
    if old["purpose"] != new["purpose"]:
        cause = f"it is {'an' if old['purpose'] == 'exam' else 'a'} {old['purpose']}"
    elif old["seed"] != new["seed"]:
        cause = Message("it has the seed {seed}, and with `seed={seed}` everyone keeps theirs", seed=old["seed"])
    elif dropped:
        name = _name(before[dropped[0]])
        cause = f"its variant {dropped[0]}{f' for {name}' if name else ''} would be lost"
    elif moved:
        cause = f"{_name(before[moved[0]])} had another ID; keep the IDs as they were"
    elif unasked:
        cause = f"its problem {unasked[0]} would be lost"
    elif (old["lang"], old["notation"]) != (new["lang"], new["notation"]):
        cause = "it has another language or notation"
    # Spare sheets are nobody's.
    counted = {label for label, variant in before.items() if variant["student"]} or set(before)
    noun = "students" if any(map(_name, before.values())) else "variants"
    if not counted & {*changed, *dropped} and (changed or dropped):
        counted, noun = set(before), "variants"
    return Loss(len(counted), len(counted.intersection(changed)), len(counted.intersection(dropped)), noun, cause)


def contains(new: Any, old: Any) -> bool:
    """Whether nothing at all of `old` is missing from `new`. Objects in a list are matched by their `id`."""
    if isinstance(old, list) and isinstance(new, list) and all(isinstance(a, dict) and "id" in a for a in old + new):
        old, new = ({str(item["id"]): item for item in items} for items in (old, new))
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and contains(new[key], value) for key, value in old.items())
    return bool(old == new)


def _name(variant: Json) -> str | None:
    return variant["student"]["name"] if variant["student"] else None


def _replaced(record: Json) -> list[tuple[object, object]]:
    listed = dict(record["details"]).get("replaced")
    items = listed if isinstance(listed, list) else []
    return [(item.get("variant"), item.get("problem")) for item in items if isinstance(item, dict)]


def _missing(old: Json, new: Json) -> list[str]:
    """The ids of the old variant's problems that the new one lacks."""
    posed = [[exercise[field] for field in _POSED] for exercise in new["exercises"]]
    return [exercise["id"] for exercise in old["exercises"] if [exercise[field] for field in _POSED] not in posed]


def _renumbered(before: dict[str, Json], after: dict[str, Json]) -> list[str]:
    """Where the IDs are row numbers, a late student moves everyone below to a neighbour's problems."""
    old, new = ({label: _name(variant) for label, variant in variants.items()} for variants in (before, after))
    arrived = {name for label, name in new.items() if old.get(label) != name}
    return [label for label, name in old.items() if name and new.get(label, name) != name and name in arrived]
