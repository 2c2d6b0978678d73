"""The [[problem]] tables of a specification."""

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from hashlib import sha256
from typing import Any, NamedTuple

from simplexam.exam.spec import questions
from simplexam.exam.spec.questions import SpecQuestion, read_question
from simplexam.exam.spec.table import SpecTable, TableSource, plain, word
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.own_question import NAME as TEXT
from simplexam.exercises.registry import NAMES, named
from simplexam.model.order import FIELDS, LEVELS, OUTCOMES, RULES, SENSES, TIES, Order
from simplexam.model.serial import problem_to_json
from simplexam.publish.record import SheetItem
from simplexam.readers.load import Reading, load_problem

MAX_ALTERNATIVES = 20
_WORDS = {"kind": NAMES, "sense": SENSES, "outcome": OUTCOMES, "numbers": LEVELS, "rule": RULES, "ties": TIES}
_COUNTS = ("variables", "constraints", "pivots")
_DRAWN = (*_COUNTS, "sense", "outcome", "numbers", "any_pivot", "like")
_ORDER_KEYS = (*_WORDS, *_COUNTS, "any_pivot", "options", "parts", "like", "file", "relax")
KEYS = ("id", "points", *_ORDER_KEYS, *questions.KEYS, "alternatives")
OPTIONS_ONLY = {
    name: f"this is no key of the file; add --{name} to the command"
    for name in ("moodle", "split", "engine", "out", "force", "jobs")
} | {"practice": "a practice page holds the answers, so an exam never has one; `simplexam worksheet` writes it"}
# Fair guesses, for which the nearest spelling would mislead.
_GUESSES = {
    "method": 'unknown key. The method is the kind, as in kind = "revised"',
    "type": 'unknown key. Write kind, as in kind = "primal"',
    "size": "unknown key. Write variables = 3 and constraints = 3",
    "steps": "unknown key. Write pivots, as in pivots = 3",
    "count": "unknown key. Each [[problem]] is one task; repeat it for more",
    "question": "unknown key. Write text, as in text = 'Define a basic solution.'",
    "answer": "unknown key. The model answer to your own text is its solution",
    **dict.fromkeys(("image", "figure"), 'unknown key. Write picture, as in picture = "region.png"'),
}


class Alternative(NamedTuple):
    """One thing that a problem may be. `reading` is the file named by `like` or, without `order.like`, by `file`.

    A `question` of the teacher's own orders nothing but its kind.
    """

    source: TableSource
    order: Order
    reading: Reading | None
    part_points: tuple[Decimal, ...]
    question: SpecQuestion | None = None

    @property
    def own(self) -> Reading | None:
        """The teacher's problem, where it is set as it stands."""
        return self.reading if self.order.like is None else None


class SpecProblem(NamedTuple):
    """A problem of the exam. `signature` changes with whatever bears on the draws, so not with points."""

    id: str
    points: Decimal | None
    alternatives: tuple[Alternative, ...]
    signature: str

    def item(self, exercise: Exercise, alternative: int) -> SheetItem:
        """A question that was dealt earlier takes its model answer from the specification of today."""
        chosen = self.alternatives[alternative]
        return SheetItem(
            chosen.question.exercise if chosen.question else exercise, self.id, self.points, chosen.part_points
        )

    @property
    def pictures(self) -> dict[str, bytes]:
        return {name: png for one in self.alternatives if one.question for name, png in one.question.pictures.items()}


def read_entries(tables: Sequence[SpecTable], exam_keys: Sequence[str]) -> tuple[SpecProblem, ...]:
    misplaced = dict.fromkeys(exam_keys, "this key belongs to the whole exam; move it above the first [[problem]]")
    entries: list[SpecProblem] = []
    twins: Counter[str] = Counter()
    for table in tables:
        _allow(table, KEYS, misplaced | OPTIONS_ONLY)
        alternatives = tuple(map(_alternative, _alternative_tables(table)))
        signature = _signature(alternatives)
        name = _id(table)
        if name is None:
            # An id that came from the position would change when a problem is put before this one.
            twins[signature] += 1
            name = f"{_title(alternatives[0].order)}-{signature[:4]}"
            name += f"-{twins[signature]}" if twins[signature] > 1 else ""
        if any(word(entry.id) == word(name) for entry in entries):
            raise table.error("id", f"another problem has the id {name!r}; give this one an id of its own")
        entries.append(SpecProblem(name, _points(table, alternatives), alternatives, signature))
    if any(entry.points for entry in entries):
        for entry, table in zip(entries, tables, strict=True):
            if entry.points is None:
                raise table.error("", "the points are missing; give points to every problem or to none")
    return tuple(entries)


def _allow(table: SpecTable, keys: Sequence[str], misplaced: Mapping[str, str]) -> None:
    kind = None if word(table.data.get("kind")) == TEXT else table.choice("kind", NAMES)
    strangers = kind and not set(table.data) <= set(keys)
    options = named(kind).options if kind and strangers else {}
    advice = {name: f'write it as options = {{ {name} = "{values[0]}" }}' for name, values in options.items()}
    table.allow(keys, {**_GUESSES, **misplaced, **advice})


def _id(table: SpecTable) -> str | None:
    if "id" not in table:
        return None
    name = table.name("id", 40)
    if not name or not name.isprintable():
        raise table.expected("id", "a short name on one line")
    return name


def _title(order: Order) -> str:
    return order.kind or ("parts" if order.parts else "problem")


def _alternative_tables(table: SpecTable) -> list[SpecTable]:
    """Each with the keys of the problem that it does not set itself."""
    if "alternatives" not in table:
        return [table]
    listed = table.data["alternatives"]
    if not isinstance(listed, list) or not listed or not all(isinstance(item, str | dict) for item in listed):
        raise table.expected("alternatives", 'a list such as [{ kind = "primal" }, { kind = "revised" }]')
    if len(listed) > MAX_ALTERNATIVES:
        raise table.error("alternatives", f"a problem may have at most {MAX_ALTERNATIVES}")
    misplaced = dict.fromkeys(KEYS, "this key belongs to the problem, not to one of its alternatives")
    tables = []
    for number, item in enumerate(listed, 1):
        if isinstance(item, str) and len(item.split()) > 2:
            raise table.error("alternatives", "write a question of your own as { text = 'Define a vertex.' }")
        own = SpecTable({"kind": item} if isinstance(item, str) else item, table.origin.inside(f"alternative {number}"))
        _allow(own, (*_ORDER_KEYS, *questions.KEYS), misplaced)
        # Where texts stand among drawn problems, each sort takes only its own keys from the problem.
        mixed = any(isinstance(other, dict) and "text" in map(word, other) for other in listed)
        foreign = () if not mixed else _ORDER_KEYS if "text" in own else questions.KEYS[1:]
        inherited = {key: value for key, value in table.data.items() if key not in foreign}
        tables.append(SpecTable({**inherited, **own.data}, own.origin))
    return tables


def _alternative(table: SpecTable) -> Alternative:
    if question := read_question(table):
        for key in _ORDER_KEYS:
            if key in table and (key, word(table.data[key])) != ("kind", TEXT):
                raise table.error(key, "this does not go with text, which is set as it stands")
        return Alternative(table.origin, Order(TEXT), None, (), question)
    given: dict[str, Any] = {key: table.choice(key, choices) for key, choices in _WORDS.items()}
    given |= {key: table.integer(key, 0, 99) for key in _COUNTS}
    parts = _parts(table)
    reading = _reading(table)
    options = table.table("options").data
    order = Order(
        any_pivot=bool(table.flag("any_pivot")),
        like=reading.problem if reading and "like" in table else None,
        parts=tuple(parts),
        options={name.replace("_", "-"): word(options[name]) for name in sorted(options)},
        **given,
    )
    points = tuple(value for value in parts.values() if value is not None)
    if points and len(points) < len(parts):
        raise table.error("parts", "give points to every part or to none")
    if points and "all" in map(word, parts):
        raise table.error("parts", "name each part with its points, such as { model = 3, solve = 5 }")
    return Alternative(table.origin, order, reading, points)


def _reading(table: SpecTable) -> Reading | None:
    key = "file" if "file" in table else "like"
    for drawn in _DRAWN:
        if key == "file" and drawn in table:
            raise table.error(drawn, "this does not go with file, whose problem is set as it stands")
    relax, path = table.flag("relax"), table.path(key)
    if path is None:
        if relax:
            raise table.error("relax", "this goes only with file or like")
        return None
    with table.origin.blamed(key):
        return load_problem(path, relax=bool(relax))


def _parts(table: SpecTable) -> dict[str, Decimal | None]:
    """From a table of points by part, or from a list of names or of tables."""
    given = table.data.get("parts", [])
    if isinstance(given, dict):
        points = table.table("parts")
        return {name: points.points(name) for name in points.data}
    listed = re.findall(r"[^,\s]+", given) if isinstance(given, str) else given
    if not isinstance(listed, list) or not all(isinstance(item, str | dict) for item in listed):
        raise table.expected("parts", "the parts with their points, such as { model = 3, solve = 5 }")
    parts: dict[str, Decimal | None] = {}
    for number, item in enumerate(listed, 1):
        part = SpecTable({"name": item} if isinstance(item, str) else item, table.origin.inside(f"part {number}"))
        part.allow(("name", "points"), {})
        name = word(part.text("name") or "")
        if not name or name in parts:
            raise part.error("name", f"the part {name!r} is listed twice" if name else "the name is missing")
        parts[name] = part.points("points")
    return parts


def _points(table: SpecTable, alternatives: Sequence[Alternative]) -> Decimal | None:
    points = table.points("points")
    for alternative in alternatives:
        if alternative.part_points:
            total = plain(sum(alternative.part_points, Decimal()))
            if points is not None and total != points:
                raise table.error("points", f"the parts add up to {total} points, but the problem has {points}")
            points = total
    return points


def _signature(alternatives: Sequence[Alternative]) -> str:
    """Keys that were left out do not count, so a key added in a later release changes no id."""
    contents = []
    for alternative in alternatives:
        given = {name: getattr(alternative.order, name) for name in FIELDS}
        given |= {"like": bool(given["like"]), "problem": alternative.reading}
        content = {key: value for key, value in given.items() if value or type(value) is int}
        if alternative.reading:
            problem = alternative.reading.problem
            content["problem"] = problem.structure.to_json() if problem.structure else problem_to_json(problem)
        if alternative.question:
            content |= alternative.question.exercise.data()
        contents.append(content)
    return sha256(json.dumps(contents, sort_keys=True).encode()).hexdigest()[:16]
