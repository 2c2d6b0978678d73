"""record.json: everything that a run drew and was told, so that its pages can be made again."""

import json
import re
from base64 import b64decode, b64encode
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, cast, get_args
from unicodedata import normalize

from simplexam.document.blocks import PICTURE_FILE, Page
from simplexam.document.catalogue import languages
from simplexam.document.notation import Notation, notation_from
from simplexam.exercises.exercise import Exercise, programme_of
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style, style_for
from simplexam.model.errors import InputError, Message, Place, one_of
from simplexam.model.serial import Json
from simplexam.readers.decoding import decode, read_bytes, read_json

# Each format holds all that the one before it does. docs/json.md says what each added.
FORMAT = 2
# How every record that we write begins.
HEAD = b'{\n "format": '
MAX_BYTES = 200_000_000
FONT_SIZES = range(10, 25)
_OUR_PDFS = ("sheet.pdf", "key.pdf", "answers.pdf", "grading.pdf")
Purpose = Literal["worksheet", "solution", "exam"]
Paper = Literal["a4", "letter"]
PAPERS = get_args(Paper)


class Student(NamedTuple):
    """`lang` and `font_size` are None unless this student's sheet differs from the exam's."""

    id: str | None
    name: str
    lang: str | None = None
    font_size: int | None = None


class SheetItem(NamedTuple):
    """An exercise in its place on a sheet. `part_points` follows `exercise.parts`."""

    exercise: Exercise
    id: str
    points: Decimal | None = None
    part_points: tuple[Decimal, ...] = ()


class Variant(NamedTuple):
    id: str
    student: Student | None
    tasks: tuple[SheetItem, ...]

    @classmethod
    def of(cls, exercises: Sequence[Exercise]) -> "Variant":
        """The only one of a worksheet or a solution."""
        return cls("A", None, tuple(SheetItem(exercise, str(k)) for k, exercise in enumerate(exercises, 1)))


class Appearance(NamedTuple):
    """`logo` is a file name and its content; a teacher's own `templates` and `pictures` are by file name."""

    lang: str
    notation: Notation
    paper: Paper = "a4"
    font_size: int = 11
    logo: tuple[str, bytes] | None = None
    templates: Mapping[str, str] = MappingProxyType({})
    pictures: Mapping[str, bytes] = MappingProxyType({})

    @property
    def style(self) -> Style:
        return style_for(self.lang, self.notation)

    @property
    def page(self) -> Page:
        return Page(self.paper, self.font_size, self.logo[0] if self.logo else None)


class Record(NamedTuple):
    """Without a `title` the pages take the language's own. `details` holds what only this `purpose` needs.

    A record that is read keeps its `format`, so it is printed and written again as it was meant.
    """

    purpose: Purpose
    seed: int | None
    title: str | None
    appearance: Appearance
    details: Json
    variants: tuple[Variant, ...]
    format: int = FORMAT

    @property
    def exercises(self) -> list[Exercise]:
        return [task.exercise for variant in self.variants for task in variant.tasks]

    @property
    def has_practice(self) -> bool:
        """The practice page holds the answers, so only a worksheet has one, whatever a record says."""
        return self.purpose == "worksheet" and bool(self.details.get("practice"))


def record_bytes(record: Record) -> bytes:
    """The file, with one exercise to a line."""
    appearance = record.appearance
    pictures = {name: b64encode(png).decode() for name, png in appearance.pictures.items()}
    head = {
        "format": record.format,
        "purpose": record.purpose,
        "seed": record.seed,
        "title": record.title,
        "lang": appearance.lang,
        "notation": appearance.notation.to_json(),
        "paper": appearance.paper,
        "font_size": appearance.font_size,
        "logo": appearance.logo and {"name": appearance.logo[0], "base64": b64encode(appearance.logo[1]).decode()},
        "templates": dict(appearance.templates),
        **({"pictures": pictures} if pictures else {}),
        "details": record.details,
    }
    fields = "".join(f" {_dump(key)}: {_dump(value)},\n" for key, value in head.items())
    variants = ",\n".join(map(_variant_text, record.variants))
    return f'{{\n{fields} "variants": [\n{variants}\n ]\n}}\n'.encode()


def damaged(cause: Message | str, place: Place | None) -> InputError:
    return InputError(Message("the record is damaged; {cause}", cause=cause), place=place)


def record_data(path: Path) -> Any:
    """The file as JSON, not yet checked."""
    data = read_bytes(path, MAX_BYTES)
    if ours := data.startswith(HEAD):
        # A text may hold these as they are, but decoding would take them for line ends or for binary data.
        data = re.sub(rb"\x7f|\xc2[\x80-\x9f]|\xe2\x80[\xa8\xa9]", lambda m: b"\\u%04x" % ord(m[0].decode()), data)
    try:
        return read_json(decode(data, str(path)), str(path))
    except InputError as error:
        raise (damaged(error.cause, error.place) if ours or "record" in path.name else error) from None


def check_labels(variants: Sequence[Json], place: Place) -> None:
    """A label that stands twice would get one student another's key."""
    students = [variant["student"] for variant in variants if isinstance(variant.get("student"), dict)]
    for what, labels, key in (
        ("variants have the label", [str(variant.get("id")) for variant in variants], folded),
        ("students have the ID", [str(student["id"]) for student in students if student.get("id")], str),
    ):
        counts = Counter(map(key, labels))
        if repeated := [label for label in labels if counts[key(label)] > 1]:
            raise damaged(f"two {what} {repeated[0][:60]!r}", place)


def folded(label: object) -> str:
    """As labels are compared."""
    return " ".join(normalize("NFC", str(label)).casefold().split())


def record_from_json(data: object, file: str) -> Record:
    place = Place(file)
    if not isinstance(data, dict) or not {"format", "variants"} <= data.keys():
        raise InputError("this is not a record; expected the record.json of an earlier run", place=place)
    if data["format"] not in range(1, FORMAT + 1):
        found = str(data["format"])[:20]
        raise InputError(f"this release reads records of format 1 to {FORMAT}, not {found}", place=place)
    try:
        logo, seed, title = data["logo"], data["seed"], data["title"]
        appearance = Appearance(
            one_of(place.inside("lang"), data["lang"], languages()),
            notation_from(data["notation"], place.inside("notation")),
            cast(Paper, one_of(place.inside("paper"), data["paper"], PAPERS)),
            _font_size(data["font_size"], place),
            _logo(logo, place) if logo else None,
            {str(name): str(source) for name, source in data["templates"].items()},
            {name: _picture(name, encoded, place) for name, encoded in data.get("pictures", {}).items()},
        )
        purpose = cast(Purpose, one_of(place.inside("purpose"), data["purpose"], ("worksheet", "solution", "exam")))
        check_labels(data["variants"], place)
        variants = tuple(_variant(variant, place) for variant in data["variants"])
        if not variants or not all(variant.tasks for variant in variants):
            raise damaged("it has no variant, or a variant without exercises", place)
        shown = (task.exercise.pictures for variant in variants for task in variant.tasks)
        if missing := {name for names in shown for name in names} - appearance.pictures.keys():
            raise damaged(f"the picture {min(missing)} is missing", place)
        details = dict(data["details"])
        if purpose == "solution":
            _check_solution(details, variants[0].tasks[0].exercise)
        seed = None if seed is None else int(seed)
        return Record(purpose, seed, title and str(title), appearance, details, variants, int(data["format"]))
    except InputError as error:
        raise (error if "is damaged" in str(error) else damaged(error.cause, error.place)) from None
    except KeyError as error:
        raise damaged(f"the field {error} is missing", place) from None
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError):
        raise damaged("a field holds the wrong type of value", place) from None


def _font_size(size: object, place: Place) -> int:
    return int(one_of(place.inside("font_size"), str(size), tuple(map(str, FONT_SIZES))))


def _student(data: Json, place: Place) -> Student:
    lang, size = data.get("lang"), data.get("font_size")
    return Student(
        None if data["id"] is None else str(data["id"]),
        str(data["name"]),
        None if lang is None else one_of(place.inside("lang"), lang, languages()),
        None if size is None else _font_size(size, place),
    )


def _logo(data: Json, place: Place) -> tuple[str, bytes]:
    # The name becomes that of a file in the output folder.
    if not re.fullmatch(r"[\w-]{1,60}\.(?:png|jpg|pdf)", data["name"]) or data["name"] in _OUR_PDFS:
        raise InputError(f"expected a name such as logo.png, found {data['name'][:60]!r}", place=place.inside("logo"))
    return data["name"], b64decode(data["base64"])


def _picture(name: str, encoded: str, place: Place) -> bytes:
    png = b64decode(encoded)
    if not re.fullmatch(PICTURE_FILE, name) or not png.startswith(b"\x89PNG"):
        raise InputError(f"{name[:60]!r} is not a picture of a question", place=place.inside("pictures"))
    return png


def _check_solution(details: Json, exercise: Exercise) -> None:
    if not all(j in range(programme_of(exercise).n) and type(j) is int for j in details["assumed"]):
        raise ValueError("assumed")
    if not all(isinstance(name, str) for name in details["relaxed"]):
        raise ValueError("relaxed")


def _dump(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _variant_text(variant: Variant) -> str:
    student = variant.student and {
        name: value for name, value in variant.student._asdict().items() if value or name in ("id", "name")
    }
    tasks = ",\n".join(f"   {_dump(_task_json(task))}" for task in variant.tasks)
    return f'  {{"id": {_dump(variant.id)}, "student": {_dump(student)}, "exercises": [\n{tasks}\n  ]}}'


def _task_json(task: SheetItem) -> Json:
    points = None if task.points is None else str(task.points)
    part_points = list(map(str, task.part_points))
    return {"id": task.id, "points": points, "part_points": part_points, **task.exercise.to_json()}


def _task(data: Json, place: Place) -> SheetItem:
    exercise = exercise_from_json(data, place)
    points = None if data["points"] is None else _points(data["points"], place)
    part_points = tuple(_points(value, place) for value in data["part_points"])
    if part_points and (len(part_points) != len(exercise.parts) or sum(part_points) > (points or 0)):
        raise InputError("the points of the parts do not fit the exercise", place=place)
    return SheetItem(exercise, str(data["id"]), points, part_points)


def _points(value: object, place: Place) -> Decimal:
    if not re.fullmatch(r"[0-9]{1,5}(?:\.[0-9]{1,4})?", str(value)):
        raise InputError(f"expected a number of points, found {str(value)[:40]!r}", place=place)
    return Decimal(str(value))


def _variant(data: Json, place: Place) -> Variant:
    student = data["student"]
    tasks = tuple(
        _task(entry, place.inside(f"variant {data['id']}, exercise {number}"))
        for number, entry in enumerate(data["exercises"], 1)
    )
    if len({task.id for task in tasks}) < len(tasks):
        raise damaged("two exercises have the same id", place.inside(f"variant {data['id']}"))
    return Variant(str(data["id"]), _student(student, place) if student else None, tasks)
