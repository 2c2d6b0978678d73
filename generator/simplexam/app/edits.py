"""What a keystroke or a click does to the specification. A wrong value is written too, for the reader to judge."""

import datetime
import re
from contextlib import suppress

from simplexam.app.draft import Draft
from simplexam.app.fields import CONTROLS, OFFERS, SIZES, kind_of, offers, options_of, parts_of
from simplexam.app.spec_text import SpecText
from simplexam.app.words import Wording, refusal
from simplexam.exam.spec.load import MAX_PROBLEMS
from simplexam.exam.spec.table import word
from simplexam.exercises.linked.parts import PARTS
from simplexam.exercises.registry import named

_CHOSEN = (*OFFERS, *SIZES, "ties", "kind", "lang", "notation", "paper", "room", "font_size")
_USUAL_POINTS, _PART_POINTS = 10, 4
_USUAL_PARTS = {"model": 4, "solve": 8, "dual": 4}
_EXAMPLE = "max 3x + 2y\nx + y <= 4\nx + 3y <= 6\nx <= 3\nx, y >= 0\n"


def address(form: SpecText, name: str) -> tuple[int | None, str]:
    """The problem and the key that a field's name stands for."""
    found = re.fullmatch(r"(?:(\d{1,2})\.)?(\w+(?:\.[\w-]{1,60})?)", name, re.ASCII)
    if not found or (found[1] and int(found[1]) >= len(form)):
        raise refusal("stale")
    return int(found[1]) if found[1] else None, found[2]


def is_typed(name: str) -> bool:
    """Whether the field takes keystrokes rather than clicks."""
    return CONTROLS.get(name.rpartition(".")[2], "flag") != "flag" or ".parts." in name


def set_field(draft: Draft, form: SpecText, name: str, text: str) -> None:
    problem, key = address(form, name)
    table, (group, _, inner) = form.table(problem), key.partition(".")
    own = "like" if "like" in table else "file"
    if key == "names":
        typed = text.strip() and draft.typed_file(_name(table.get("roster")), "students.txt", text)
        set_file(form, None, "roster", typed or None)
    elif key == "source":
        form.set(problem, [own], draft.typed_file(_name(table.get(own)), "problem.txt", text))
    elif key == "mode" and text in ("file", "like") and own in table:
        form.set(problem, [own], None)
        form.set(problem, [text], table[own])
        _drop_unoffered(form, problem)
    elif group in ("part", "parts") and inner:
        _set_part(form, problem, inner, text, is_box=group == "part")
    elif group == "options" and inner:
        form.set(problem, [group, inner], text or None)
    elif CONTROLS.get(key) == "upload" and not text:
        set_file(form, problem, key, None)
    elif key in _CHOSEN or CONTROLS.get(key, "upload") != "upload":
        # An empty question is still a question.
        form.set(problem, [key], text if key == "text" else _typed(CONTROLS.get(key, "whole"), text))
        if key == "kind":
            _drop_unoffered(form, problem)
    else:
        raise refusal("stale")


def set_file(form: SpecText, problem: int | None, key: str, name: str | None) -> None:
    """A new file takes with it the keys that went with the old one."""
    if name is None or name != form.table(problem).get(key):
        others = {"roster": ("name_column", "id_column", "variants" if name else "spare")}
        for other in others.get(key, ("picture_width",) * (key == "picture" and name is None)):
            form.set(problem, [other], None)
        form.set(problem, [key], name)


def add_problem(draft: Draft, form: SpecText, what: str, say: Wording) -> None:
    """`what` is a kind, or parts, own or question. The problem has points unless the others have none."""
    if len(form) >= MAX_PROBLEMS:
        raise refusal("too_many", most=MAX_PROBLEMS)
    tables = [form.table(k) for k in range(len(form))]
    has_points = not tables or any("points" in table or any(parts_of(table).values()) for table in tables)
    points = {"points": _USUAL_POINTS} if has_points else {}
    if what == "parts":
        form.append({"parts": _USUAL_PARTS if has_points else list(_USUAL_PARTS)})
    elif what == "own":
        form.append({"file": draft.typed_file(None, "problem.txt", _EXAMPLE), **points})
    elif what == "question":
        form.append({"text": say("example_question"), **points})
    else:
        form.append({"kind": named(what).name, **points})


def move_problem(form: SpecText, problem: int, to: int) -> None:
    if to in range(len(form)):
        form.exchange(problem, to)


def _name(value: object) -> str | None:
    return value if isinstance(value, str) and value else None


def _typed(control: str, text: str) -> object:
    """The value that the text spells, or else the text."""
    short = text.strip()
    if not short:
        return None
    if control == "flag":
        return True
    if control in ("whole", "number") and re.fullmatch(r"-?[0-9]{1,19}", short):
        return int(short)
    if control == "number" and re.fullmatch(r"[0-9]{1,6}[.,][0-9]{1,6}", short):
        return float(short.replace(",", "."))
    with suppress(ValueError):
        return datetime.date.fromisoformat(short) if control == "date" else text
    return text


def _set_part(form: SpecText, problem: int | None, part: str, text: str, *, is_box: bool) -> None:
    parts = parts_of(form.table(problem))
    had_points = any(parts.values())
    if not is_box:
        parts[part] = _typed("number", text)
    elif text:
        parts.setdefault(part, _PART_POINTS if had_points else None)
        parts = {name: parts[name] for name in dict.fromkeys([*PARTS, *parts]) if name in parts}
    elif len(parts) > 1:
        parts.pop(part, None)
    if any(points is not None for points in parts.values()):
        form.set(problem, ["parts"], {name: "" if points is None else points for name, points in parts.items()})
        # The sum of the parts stands for it.
        form.set(problem, ["points"], None)
    else:
        form.set(problem, ["parts"], list(parts))
    if is_box:
        _drop_unoffered(form, problem)


def _drop_unoffered(form: SpecText, problem: int | None) -> None:
    """After a change of the kind, the choices that the new one does not have."""
    table = form.table(problem)
    if (kind := kind_of(table)) is None:
        return
    offered = offers(kind, table)
    given = {key: table[key] for key in offered if key in table} | options_of(table)
    for key, value in given.items():
        if (words := offered.get(key)) is None or (words and word(value) not in words):
            form.set(problem, key.split(".", 1), None)
