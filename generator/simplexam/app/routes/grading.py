"""Grading: a student's problems with their points, and a mistake followed through. The address holds it all."""

import re
from base64 import b64encode
from collections.abc import Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from simplexam.app import following
from simplexam.app.desk import Desk
from simplexam.app.folder import Stamp, stamp
from simplexam.app.routes.shared import act, page, the_desk, wording
from simplexam.document.blocks import Block, Image, walk
from simplexam.document.text import Math, Text
from simplexam.exam.wording import posed, student_name
from simplexam.exercises.task import label
from simplexam.explain import student_tableaux
from simplexam.explain.style import Style
from simplexam.model.errors import InputError
from simplexam.publish.exchange import RECORD
from simplexam.publish.follow_through import FollowThrough
from simplexam.publish.lookup import words
from simplexam.publish.record import Record, Variant, record_data, record_from_json
from simplexam.publish.scheme import scheme
from simplexam.publish.tasks import solved, together
from simplexam.render.unicode import plain
from simplexam.render.web import phrase, to_web
from simplexam.simplex import trace

pages = Blueprint("grading", __name__)
_MOST_LISTED = 60
_MOST_MISTAKES = 40


@pages.route("/grade", methods=["GET", "POST"])
def grade() -> ResponseReturnValue:
    with (desk := the_desk()).lock:
        act({})
        exams, own = _exams(desk), desk.out / RECORD
    name = request.args.get("exam") or next(iter(exams), "")
    if name and name not in exams:
        abort(404)
    record = _record(exams[name], stamp(exams[name])) if name else None
    if record is None or record.purpose != "exam":
        return page("grade", exams=list(exams), exam=name, found=None)
    query = request.args.get("find", "")
    found = [one for one in record.variants if _fits(one, query)]
    wanted = request.args.get("variant")
    variant = next((one for one in record.variants if one.id == wanted), found[0] if len(found) == 1 else None)
    link = partial(url_for, ".grade", exam=name, find=query or None)
    return page(
        "grade",
        exams=list(exams),
        exam=name,
        is_other=exams[name] != own,
        query=query,
        found=found[:_MOST_LISTED],
        more=len(found[_MOST_LISTED:]),
        variant=variant,
        link=link,
        student_name=student_name,
        **(_paper(record, variant) if variant else {"number": 1}),
    )


def _exams(desk: Desk) -> dict[str, Path]:
    """The records under the app's folder, this exam's first and then the newest."""
    home = desk.home
    paths = [path for folder in ("output/*", "*") for path in home.path.glob(f"{folder}/{RECORD}")]
    paths = [path for path in paths if home.holds(path) and path.is_file()]
    paths.sort(key=lambda path: (path.parent != desk.out, -path.stat().st_mtime))
    return {path.parent.relative_to(home.path).as_posix(): path for path in paths}


@lru_cache(2)
def _record(path: Path, seen: Stamp) -> Record:
    return record_from_json(record_data(path), str(path))


def _fits(variant: Variant, query: str) -> bool:
    """Each typed word begins a word of the name, the ID or the label, with or without accents."""
    known = words(f"{variant.id} {student_name(variant.student) if variant.student else ''}")
    return all(any(word.startswith(typed) for word in known) for typed in words(query))


def _paper(record: Record, variant: Variant) -> dict[str, Any]:
    """One problem of the variant, in the exam's language, as its key has it."""
    style, figure = record.appearance.style, wording()("grade.figure")
    number = min(max(request.args.get("problem", 1, int), 1), len(variant.tasks))
    task = variant.tasks[number - 1]
    alone = variant._replace(tasks=(task._replace(id=str(number)),))
    letters: dict[str | None, str] = {part: f"{label(k)} " for k, part in enumerate(task.exercise.parts)}
    lines = [(line.part, line.text, style.decimal(line.points)) for line in scheme(task, style)]
    lines = lines or [(step.part, step.name, "") for step in task.exercise.steps(style)]

    def blocks(shown: Sequence[Block]) -> Markup:
        return Markup(to_web(shown, figure))

    def said(text: Text | Math) -> Markup:
        return Markup(phrase((text,) if isinstance(text, Math) else text))

    statement, pngs = together([posed(task, number, style, key=True)[1:]], style)[1][0], record.appearance.pictures
    values = {
        "number": number,
        "style": style,
        "said": said,
        "spoken": lambda one: plain((one,)),
        "statement": blocks(statement),
        "pictures": [b64encode(pngs[one.file]).decode() for one in walk(statement) if isinstance(one, Image)],
        "steps": [((letters.get(part, ""), *name), points) for part, name, points in lines],
        "answer": task.exercise.brief(style),
        "solution": blocks(solved(task.exercise, style)),
        "grids": None,
    }
    if following.can_follow(alone):
        follow, error = _followed(alone, style)
        slips, path = follow.mistakes.slips, follow.mistakes.pivots
        is_followed = bool(slips or path)
        values |= {
            "grids": list(following.grids(follow, style)),
            "slips": slips,
            "path": path,
            "pivots": lambda pairs: ",".join(f"{enters}:{leaves}" for enters, leaves in pairs) or None,
            "error": error and wording().error(error, placed=False),
            "cell": request.args.get("cell", "") if error or "written" not in request.args else "",
            "written": request.args.get("written", ""),
            "slips_up_to": lambda tableau: [slip for slip in slips if _tableau(slip) <= tableau],
            "follow": is_followed and blocks(follow.page(style, (), (), stepwise=False)),
            "reasons": is_followed and blocks(student_tableaux.followed(follow.key, follow.work, style)),
        }
    return values


def _followed(variant: Variant, style: Style) -> tuple[FollowThrough, InputError | None]:
    """What was just typed may be refused. A slip further on that no longer has a place is dropped."""
    args = request.args
    slips = args.getlist("slip")[:_MOST_MISTAKES]
    pairs = re.findall(r"(-?\d{1,4}):(-?\d{1,4})", args.get("pivots", ""), re.ASCII)[:_MOST_MISTAKES]
    path = tuple((int(enters), int(leaves)) for enters, leaves in pairs)
    if "written" not in args:
        return _patiently(variant, style, slips, path)
    cell, written = args.get("cell", ""), args["written"].strip()[:60]
    others = [slip for slip in slips if not slip.startswith(f"{cell}=")]
    if not written:
        return _patiently(variant, style, others, path)[0], None
    newest = f"{cell}={written}"
    earlier = [slip for slip in others if _tableau(slip) <= _tableau(newest)]
    try:
        following.followed(variant, style, [*earlier, newest], path[: _tableau(newest) - 1])
    except InputError as error:
        cause = error.cause.removeprefix(f"{newest[:60]}: ") if isinstance(error.cause, str) else error.cause
        return _patiently(variant, style, slips, path)[0], error.but(cause=cause)
    return _patiently(variant, style, [*others, newest], path)


def _patiently(
    variant: Variant, style: Style, slips: Sequence[str], path: trace.Path
) -> tuple[FollowThrough, InputError | None]:
    """Without the last slips and pivots, as far as they must go, and why the first went."""
    slips, refusal = sorted(slips, key=_tableau), None
    while True:
        try:
            return following.followed(variant, style, slips, path), refusal
        except InputError as error:
            if not slips and not path:
                raise
            refusal = refusal or error
            slips, path = (slips[:-1], path) if slips and (error.field == "slip" or not path) else (slips, path[:-1])


def _tableau(slip: str) -> int:
    return int(found[0]) if (found := re.match(r"[0-9]{1,4}", slip)) else 0
