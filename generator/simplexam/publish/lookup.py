"""Finding one variant or one exercise in a record."""

import re
import unicodedata
from collections.abc import Sequence

from simplexam.model.errors import InputError, Place
from simplexam.model.serial import Json
from simplexam.publish.record import Record, check_labels, folded, record_from_json


def one_variant(data: object, place: str, wanted: str | None) -> Record:
    """The record cut down to the variant with this id, student's ID or student's name. The others are not solved."""
    variants = data.get("variants") if isinstance(data, dict) else None
    if isinstance(data, dict) and isinstance(variants, list) and all(isinstance(v, dict) for v in variants):
        check_labels(variants, Place(place))
        students: list[Json] = [v["student"] if isinstance(v.get("student"), dict) else {} for v in variants]
        labels = [[v.get("id") for v in variants], *([s.get(key) for s in students] for key in ("id", "name"))]
        data = {**data, "variants": [variants[_position("variant", wanted, labels, place, labels[2])]]}
    return record_from_json(data, place)


def one_task(data: object, place: str, variant: str | None, problem: str | None) -> Record:
    """The record cut down to one task, whose id becomes its number on the sheet.

    `problem` is an id or such a number. Either choice may be left out where there is only one.
    """
    record = one_variant(data, place, variant)
    tasks = record.variants[0].tasks
    labels: list[Sequence[object]] = [[task.id for task in tasks], range(1, len(tasks) + 1)]
    position = _position("problem", problem, labels, place)
    task = tasks[position]._replace(id=str(position + 1))
    return record._replace(variants=(record.variants[0]._replace(tasks=(task,)),))


def _position(
    option: str, wanted: str | None, labels: Sequence[Sequence[object]], place: str, people: Sequence[object] = ()
) -> int:
    """The index that `wanted` names, by the first list of labels that has it, or else by words of a person's name."""
    ids = labels[0]

    def listed(indices: Sequence[int]) -> str:
        shown = (f"{ids[k]} ({str(people[k])[:40]})" if people and people[k] else str(ids[k]) for k in indices[:12])
        return ", ".join(shown) + ", …" * (len(indices) > 12)

    choices = listed(range(len(ids)))
    if wanted is None:
        if len(ids) == 1:
            return 0
        raise InputError.saying(
            f"{{file}} is a record; say which {option} with `{option}`: {{choices}}", file=place, choices=choices
        )
    fits = [
        [k for k, name in enumerate(names) if name is not None and folded(name) == folded(wanted)] for names in labels
    ]
    # A variant's letter that does not exist must not pick a student by an initial.
    if len(wanted.strip()) > 2 and (asked := words(wanted)):
        fits.append([k for k, name in enumerate(people) if name is not None and asked <= words(name)])
    for found in filter(None, fits):
        if len(found) > 1:
            raise InputError(f"{wanted!r} fits several: {listed(found)}", option, wanted)
        return found[0]
    raise InputError(f"{place} has no {option} {wanted[:60]!r}; it has {choices}", option, wanted)


def words(name: object) -> set[str]:
    """Without accents, and in any order: a roster may have `Nováková, Jana`."""
    letters = unicodedata.normalize("NFKD", str(name)).casefold()
    return set(re.findall(r"\w+", "".join(letter for letter in letters if not unicodedata.combining(letter))))
