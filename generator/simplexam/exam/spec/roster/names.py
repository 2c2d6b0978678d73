"""From the cells of a name and an ID to a student: what is no part of a name is taken off, or refused."""

import re
from collections import Counter
from collections.abc import Mapping

from simplexam.exam.spec.roster.cells import CODE, EMAIL, TIME, counts_up, digits, most, name_words
from simplexam.model.errors import InputError, Place
from simplexam.publish.record import Student

MAX_LENGTH = 200

# Students by the number of their row.
Listed = Mapping[int, Student]

_LIST_MARK = re.compile(r"^(?:[0-9]{1,4}[.)] ?|[-–•*] )(?=[^\W\d]|\d{3})")
_BETWEEN = r"[-–—\s,;:|/#=~，；：、]"
_ID = r"(?:(?i:u[čc]o|id):? )?(?P<id>[A-Za-z]*+\d[A-Za-z\d]*+(?:[-/]\d++)*+)"
_ID_FIRST = re.compile(rf"[(\[]?{_ID}[)\]]?{_BETWEEN}++(?P<name>.+)")
_ID_LAST = re.compile(rf"(?P<name>.+?){_BETWEEN}++[(\[]?{_ID}[)\]]?")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202d\u202e]")
_DAMAGED = re.compile("[\ud800-\udfff\ufffd]")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-ZÁ-Ž/0_]{3,}[!?]|NENÍ_K_DISPOZICI)")


def check_characters(student: Student, place: Place) -> None:
    name, code = student.name, student.id or ""
    if not name:
        raise InputError("the name is missing; fill it in or delete the row", place=place)
    if max(len(name), len(code)) > MAX_LENGTH:
        raise InputError(f"a name or an ID may have at most {MAX_LENGTH} characters", place=place)
    if control := _CONTROL.search(name + code):
        cause = f"the name or the ID holds the control character U+{ord(control[0]):04X}; type it again"
        raise InputError(cause, place=place)
    if _DAMAGED.search(name + code):
        raise InputError("the name or the ID has a damaged character; type it again", place=place)
    if re.search(r"\?{3}|[A-Za-z]\?[a-z]|^[? ]+$", name) and re.fullmatch(r"(?:[^\W\d_]|[ ?,.'-])+", name):
        raise InputError(f"letters of {name!r} were lost in saving; save the roster as XLSX or CSV UTF-8", place=place)
    if error := _SPREADSHEET_ERROR.search(f"{name} {code}"):
        raise InputError(f"a spreadsheet has left the error {error[0]} in the name or the ID", place=place)
    if re.fullmatch(r"\d(?:[.,]\d+)?[eE]\+\d+", code):
        raise InputError(f"a spreadsheet has rounded the ID to {code}; export the column as text", place=place)
    if re.fullmatch(r"\d{4}-\d\d-\d\d 00:00:00", code):
        raise InputError("a spreadsheet has turned the ID into a date; format the column as text", place=place)


def unnumbered(students: Listed) -> Listed:
    """A list's numbers change with a late student, and problems are drawn from the names."""
    names = [student.name for student in students.values()]
    if len(names) > 1 and counts_up(name.partition(" ")[0] for name in names) and all(" " in name for name in names):
        return {row: student._replace(name=student.name.partition(" ")[2]) for row, student in students.items()}
    if not most(map(_LIST_MARK.match, names)):
        return students
    return {row: student._replace(name=_LIST_MARK.sub("", student.name)) for row, student in students.items()}


def separated(students: Listed) -> Listed:
    """Without the e-mail addresses, and with the IDs, that were typed into the same cell as the names."""
    students = {row: student._replace(name=_without_email(student.name)) for row, student in students.items()}
    splits = {row: _split(student) for row, student in students.items()}
    found = [split for split in splits.values() if split]
    names = Counter((split or students[row]).name for row, split in splits.items())
    # A short number is an ID if everyone has one and it does not tell namesakes apart, as in `Student 12`.
    everyone = len(found) == len(splits) == len({split.id for split in found}) and 2 * len(names) > len(found) > 1
    everyone = everyone and most(digits(split.id or "") > 1 and name_words(split.name) for split in found)
    everyone = everyone and most(digits(split.id or "") > 2 or name_words(split.name) > 1 for split in found)
    return {
        row: split if split and (everyone or (digits(split.id or "") > 4 and names[split.name] < 3)) else students[row]
        for row, split in splits.items()
    }


def _without_email(name: str) -> str:
    """And without a separator that was left at the end of the line."""
    if EMAIL.search(name):
        return re.sub(rf"[<(\[]?{EMAIL.pattern}[>)\]]?", "", name).strip('-–,;:| "') or name
    return name.rstrip(",; ") or name


def _split(student: Student) -> Student | None:
    for pattern in (_ID_FIRST, _ID_LAST):
        match = pattern.fullmatch(student.name)
        if match and student.id in (None, match["id"]) and name_words(match["name"].title()):
            return Student(match["id"], match["name"])
    return None


def doubts(students: Listed) -> tuple[int, str] | None:
    """The first row whose name is likely something else, and why."""
    # A number may tell namesakes apart.
    stems = Counter(re.sub(r"[\W\d]", "", student.name) for student in students.values())
    for row, (_, name, *_) in students.items():
        if separator := re.search(r"[;|]|:", TIME.sub("", name)):
            return row, f"it holds {separator[0]!r}, which does not separate the other rows"
        whole = CODE.fullmatch(name) or EMAIL.fullmatch(name)
        if re.search(r"\d{4}", name) and not whole and stems[re.sub(r"[\W\d]", "", name)] < 2:
            return row, "it holds a long number or a date"
        if sum(name_words(part) > 1 for part in name.split(",")) > 2:
            return row, "it holds several names"
    return None
